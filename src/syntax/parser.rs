//! The parser: builds syntax from tokens, with an explicit stack in place of recursion.

use rustc_hash::FxHashSet;

use super::lexer::{BracketKind, Lexer, ReadError, Token};
use super::{Datum, Ident, Origin, Span, Syntax, SyntaxError, brackets};
use crate::number::Number;

/// How deep brackets and quotes may nest in source text.
pub const MAX_NESTING: usize = 10_000;

/// A bracket whose items are being read.
struct Open {
    kind: BracketKind,
    closer: char,
    items: Vec<Syntax>,
    /// Each dot, with the number of items before it.
    dots: Vec<(usize, Span)>,
}

/// An unfinished construct on the parser's stack, such as an open list or a quote mark.
enum Unfinished {
    Bracket(Open),
    Prefix(&'static str),
    DatumComment,
    Label(u32),
}

pub(super) struct Parser<'a> {
    pub lexer: Lexer<'a>,
    origin: Origin,
    /// The unfinished constructs, outermost first, each with the byte range of its token.
    stack: Vec<(Unfinished, usize, usize)>,
    labels: FxHashSet<u32>,
    /// The start of the last unindented top-level form. The search for a bracket error begins here.
    scan_start: usize,
}

impl<'a> Parser<'a> {
    pub fn new(lexer: Lexer<'a>, origin: Origin) -> Self {
        Self {
            scan_start: lexer.at,
            lexer,
            origin,
            stack: Vec::new(),
            labels: FxHashSet::default(),
        }
    }

    /// The next datum, or `None` at the end of the text.
    pub fn datum(&mut self) -> Result<Option<Syntax>, ReadError> {
        self.labels = FxHashSet::default();
        loop {
            let token = self.lexer.token()?;
            if self.stack.is_empty() && matches!(token, Token::Open(..)) {
                let before = &self.lexer.text[..self.lexer.start];
                if before.ends_with(['\n', '\r']) {
                    self.scan_start = self.lexer.start;
                }
            }
            let finished = match token {
                Token::Open(kind, closer) => {
                    let open = Open { kind, closer, items: Vec::new(), dots: Vec::new() };
                    self.push(Unfinished::Bracket(open))?
                }
                Token::Prefix(name) => self.push(Unfinished::Prefix(name))?,
                Token::DatumComment => self.push(Unfinished::DatumComment)?,
                Token::Label(label) => {
                    self.labels.insert(label);
                    self.push(Unfinished::Label(label))?
                }
                Token::Dot => self.dot()?,
                Token::Atom(Datum::LabelRef(label)) if !self.labels.contains(&label) => {
                    let message = format!("#{label}# has no #{label}= before it.");
                    return Err(self.lexer.error(&message).into());
                }
                Token::Atom(datum @ Datum::Number(_))
                    if self.lexer.language.reader.exact_decimals
                        && !self.lexer.excerpt().contains('/') =>
                {
                    Some(Syntax::decimal(datum, self.lexer.span(), self.origin))
                }
                Token::Atom(datum) => Some(self.node(datum, self.lexer.start)),
                Token::Close(closer) => Some(self.close(closer)?),
                Token::End if self.stack.is_empty() => return Ok(None),
                Token::End => return Err(ReadError::incomplete(self.unfinished())),
            };
            if let Some(whole) = finished.and_then(|finished| self.attach(finished)) {
                return Ok(Some(whole));
            }
        }
    }

    /// A node that runs from `start` to the end of the last token.
    fn node(&self, datum: Datum, start: usize) -> Syntax {
        Syntax::new(datum, self.lexer.span_of(start, self.lexer.at), self.origin)
    }

    fn marker(&self, name: &str, start: usize, end: usize) -> Syntax {
        let symbol = Datum::Symbol(Ident::Plain(name.into()));
        Syntax::new(symbol, self.lexer.span_of(start, end), self.origin)
    }

    fn push(&mut self, construct: Unfinished) -> Result<Option<Syntax>, SyntaxError> {
        if self.stack.len() >= MAX_NESTING {
            let message = "Brackets and quotes nest past the nesting limit of 10,000 levels.";
            let error = SyntaxError::limit(self.lexer.span(), message);
            return Err(error.hint("This limit is fixed. Build deeper data with a loop."));
        }
        self.stack.push((construct, self.lexer.start, self.lexer.at));
        Ok(None)
    }

    /// Adds a finished datum to the innermost unfinished construct. Returns it if it is top-level.
    fn attach(&mut self, mut finished: Syntax) -> Option<Syntax> {
        loop {
            if let Some((Unfinished::Bracket(open), ..)) = self.stack.last_mut() {
                open.items.push(finished);
                return None;
            }
            finished = match self.stack.pop() {
                None => return Some(finished),
                Some((Unfinished::Prefix(name), start, end)) => self
                    .node(Datum::List(vec![self.marker(name, start, end), finished], None), start),
                Some((Unfinished::Label(label), start, _)) => {
                    self.node(Datum::Label(label, finished), start)
                }
                Some(_) => return None,
            };
        }
    }

    fn dot(&mut self) -> Result<Option<Syntax>, SyntaxError> {
        match self.stack.last_mut() {
            Some((Unfinished::Bracket(open), ..)) if open.kind == BracketKind::List => {
                open.dots.push((open.items.len(), self.lexer.span()));
                Ok(None)
            }
            _ => Err(misplaced_dot(self.lexer.span())),
        }
    }

    fn close(&mut self, closer: char) -> Result<Syntax, SyntaxError> {
        let (Open { kind, mut items, dots, .. }, start, end) = match self.stack.pop() {
            None => return Err(brackets::stray(&self.lexer, self.scan_start, closer)),
            Some((Unfinished::Bracket(open), start, end)) if open.closer == closer => {
                (open, start, end)
            }
            Some((Unfinished::Bracket(open), _, end)) => {
                return Err(brackets::mismatched(&self.lexer, end - 1, open.closer, closer));
            }
            Some((_, start, end)) => return Err(self.nothing_after(start, end)),
        };
        let datum = match (kind, &dots[..]) {
            (BracketKind::List, []) => Datum::List(items, None),
            (BracketKind::List, &[(before, _)]) if before > 0 && before + 1 == items.len() => {
                let tail = items.pop();
                let span = self.lexer.span_of(start, self.lexer.at);
                return Ok(Syntax::list(items, tail, span, self.origin));
            }
            // Racket's infix: `(a . < . b)` is `(< a b)`.
            (BracketKind::List, &[(before, _), (after, _)])
                if before > 0 && after == before + 1 && after < items.len() =>
            {
                let operator = items.remove(before);
                items.insert(0, operator);
                Datum::List(items, None)
            }
            (BracketKind::List, &[.., (_, span)]) => return Err(misplaced_dot(span)),
            (BracketKind::Vector, _) => Datum::Vector(items),
            (BracketKind::Bytes, _) => {
                let bytes: Result<Vec<u8>, _> = items.iter().map(byte).collect();
                Datum::Bytes(bytes?.into())
            }
            (BracketKind::Marked(name), _) => {
                items.insert(0, self.marker(name, start, end - 1));
                Datum::List(items, None)
            }
        };
        Ok(self.node(datum, start))
    }

    fn nothing_after(&self, start: usize, end: usize) -> SyntaxError {
        let sign = super::spelling::cut(&self.lexer.text[start..end], 20);
        let error = SyntaxError::new(
            self.lexer.span_of(start, end),
            format!("Nothing follows this {sign}."),
        );
        match sign.as_str() {
            "'" | "’" => {
                error.hint("A quote goes only in front: 'a or '(1 2). A string is \"a\".")
            }
            "," => error.hint("Items are separated by spaces, not by commas."),
            _ => error,
        }
    }

    fn unfinished(&self) -> SyntaxError {
        let is_bracket = |entry: &&(Unfinished, _, _)| matches!(entry.0, Unfinished::Bracket(_));
        match (self.stack.iter().find(is_bracket), self.stack.last()) {
            (Some(&(_, start, _)), _) => brackets::unclosed(&self.lexer, start),
            (None, Some(&(_, start, end))) => self.nothing_after(start, end),
            (None, None) => self.lexer.error("The text ends too soon."),
        }
    }
}

fn byte(item: &Syntax) -> Result<u8, SyntaxError> {
    match item.datum() {
        Datum::Number(Number::Int(byte @ 0..=255)) => Ok(*byte as u8),
        _ => {
            let message = format!("A bytevector holds 0 to 255, not {}.", item.to_text(40));
            Err(SyntaxError::new(item.span(), message))
        }
    }
}

fn misplaced_dot(span: Span) -> SyntaxError {
    SyntaxError::new(span, "This . is out of place.")
        .hint("A dot goes just before the last item of a list, as in (a . b) or (a b . rest).")
}
