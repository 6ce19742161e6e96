//! The lexer: splits source text into tokens.

use super::{
    BOX_LITERAL, Datum, Ident, PREGEXP_LITERAL, REGEXP_LITERAL, Span, SyntaxError, header,
};
use crate::languages::{Escapes, Language};
use crate::number::Number;

/// The kind of datum that an opening bracket starts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum BracketKind {
    List,
    Vector,
    Bytes,
    /// A list with this symbol put at its head.
    Marked(&'static str),
}

pub(super) enum Token {
    /// An opening bracket, with the bracket that must close it.
    Open(BracketKind, char),
    Close(char),
    Dot,
    /// `'` and its like, with the symbol that it stands for.
    Prefix(&'static str),
    /// `#;`
    DatumComment,
    Label(u32),
    Atom(Datum),
    End,
}

/// A syntax error, and whether more input could fix it.
pub(super) struct ReadError {
    pub error: SyntaxError,
    /// Whether the text ended too early, so that a REPL should ask for another line.
    pub is_incomplete: bool,
}

impl From<SyntaxError> for ReadError {
    fn from(error: SyntaxError) -> Self {
        Self { error, is_incomplete: false }
    }
}

impl ReadError {
    pub fn incomplete(error: SyntaxError) -> Self {
        Self { error, is_incomplete: true }
    }
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub at: usize,
    /// Where the last token began.
    pub start: usize,
    pub source: u32,
    pub language: &'static Language,
    pub folds_case: bool,
    /// Whether to read curly quotes, typographic dashes and ligatures, as in code copied from a PDF, as ASCII.
    pub accepts_typography: bool,
    /// The start of the first string that seems to have run past a forgotten closing quote.
    pub runaway_string: Option<usize>,
}

/// White space, with the invisible characters that come along when code is copied from a page.
pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{2060}' | '\u{1a}')
}

pub(super) fn is_delimiter(c: char) -> bool {
    is_space(c) || matches!(c, '(' | ')' | '[' | ']' | '{' | '}' | '"' | ';')
}

fn closer_of(opener: char) -> Option<char> {
    match opener {
        '(' => Some(')'),
        '[' => Some(']'),
        '{' => Some('}'),
        _ => None,
    }
}

fn symbol(name: &str) -> Token {
    Token::Atom(Datum::Symbol(Ident::Plain(name.into())))
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, source: u32, language: &'static Language) -> Self {
        Self {
            text,
            at: 0,
            start: 0,
            source,
            language,
            folds_case: language.reader.folds_case,
            accepts_typography: false,
            runaway_string: None,
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        match *self.text.as_bytes().get(self.at)? {
            ascii @ ..0x80 => Some(ascii.into()),
            _ => self.rest().chars().next(),
        }
    }

    pub fn take(&mut self) -> Option<char> {
        let c = self.peek()?;
        self.at += c.len_utf8();
        Some(c)
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        if found {
            self.at += prefix.len();
        }
        found
    }

    pub fn take_while(&mut self, wanted: fn(char) -> bool) -> &'a str {
        let start = self.at;
        while let Some(c) = self.peek().filter(|&c| wanted(c)) {
            self.at += c.len_utf8();
        }
        &self.text[start..self.at]
    }

    /// Takes the rest of the line, without its ending.
    pub fn take_line(&mut self) -> &'a str {
        self.take_while(|c| c != '\n' && c != '\r')
    }

    /// Takes one line ending of any convention.
    pub fn eat_line_end(&mut self) -> bool {
        self.eat("\r\n") || self.eat("\n") || self.eat("\r")
    }

    pub fn span_of(&self, start: usize, end: usize) -> Span {
        if self.source == Span::NONE.source {
            return Span::NONE;
        }
        Span { source: self.source, start: start as u32, end: end as u32, copy: 0 }
    }

    /// The span of the last token.
    pub fn span(&self) -> Span {
        self.span_of(self.start, self.at)
    }

    /// An error at the last token.
    pub fn error(&self, message: &str) -> SyntaxError {
        SyntaxError::new(self.span(), message)
    }

    /// The last token, cut to fit in a message.
    pub fn excerpt(&self) -> String {
        super::spelling::cut(&self.text[self.start..self.at], 40)
    }

    /// Skips white space and comments, except `#;`.
    pub fn skip_blanks(&mut self) -> Result<(), ReadError> {
        loop {
            self.take_while(is_space);
            self.start = self.at;
            if !matches!(self.peek(), Some(';' | '#')) {
                return Ok(());
            } else if self.eat(";") {
                self.take_line();
            } else if self.eat("#|") {
                self.skip_block_comment()?;
            } else if self.eat("#!/") || self.eat("#! ") {
                self.skip_script_line();
            } else if self.eat("#!fold-case") {
                self.folds_case = true;
            } else if self.eat("#!no-fold-case") {
                self.folds_case = false;
            } else if !(self.eat("#!r6rs") || self.eat("#!r7rs")) {
                return Ok(());
            }
        }
    }

    /// Guile's scripts close their first line with `!#` a line or two below.
    fn skip_script_line(&mut self) {
        self.take_line();
        let mut ahead = self.clone();
        for _ in 0..4 {
            ahead.eat_line_end();
            if ahead.take_line().trim_end() == "!#" {
                self.at = ahead.at;
                return;
            }
        }
    }

    fn skip_block_comment(&mut self) -> Result<(), ReadError> {
        let mut depth = 1;
        while depth > 0 {
            if self.eat("|#") {
                depth -= 1;
            } else if self.eat("#|") {
                depth += 1;
            } else if self.take().is_none() {
                let span = self.span_of(self.start, self.start + 2);
                let error = SyntaxError::new(span, "This #| comment is never closed.");
                return Err(ReadError::incomplete(error.hint("End it with |#.")));
            }
        }
        Ok(())
    }

    pub fn token(&mut self) -> Result<Token, ReadError> {
        self.skip_blanks()?;
        let Some(c) = self.take() else { return Ok(Token::End) };
        if let Some(closer) = closer_of(c) {
            return Ok(Token::Open(BracketKind::List, closer));
        }
        Ok(match c {
            ')' | ']' | '}' => Token::Close(c),
            '\'' => Token::Prefix("quote"),
            '‘' | '’' | '´' if self.accepts_typography => Token::Prefix("quote"),
            '`' => Token::Prefix("quasiquote"),
            ',' if self.eat("@") => Token::Prefix("unquote-splicing"),
            ',' => Token::Prefix("unquote"),
            '"' => Token::Atom(Datum::Str(self.string(false)?.into())),
            '“' | '”' | '„' if self.accepts_typography => {
                Token::Atom(Datum::Str(self.string(true)?.into()))
            }
            '#' => self.after_hash()?,
            '\0' => {
                let error = self.error("This text has a NUL character in it.");
                return Err(error.hint("It may be UTF-16 or not text. Save it as UTF-8.").into());
            }
            _ => {
                self.at = self.start;
                self.word()?
            }
        })
    }

    /// Takes a symbol's characters, and says whether any of them was escaped.
    fn name(&mut self) -> Result<(String, bool), ReadError> {
        let (mut name, mut is_escaped) = (String::new(), false);
        while let Some(c) = self.peek() {
            let ends = match c {
                // Guile and MIT Scheme allow these in a name, as in `x'`.
                '\'' | '`' | ',' => {
                    !self.language.reader.quotes_in_names || self.rest()[1..].starts_with('(')
                }
                '“' => self.accepts_typography,
                _ => c == '\0' || is_delimiter(c),
            };
            if ends {
                break;
            }
            self.take();
            match c {
                '|' => {
                    is_escaped = true;
                    self.barred(&mut name)?;
                }
                '\\' if self.language.reader.escapes == Escapes::Racket => {
                    is_escaped = true;
                    name.extend(self.take());
                }
                '−' | '–' if self.accepts_typography => name.push('-'),
                '∗' if self.accepts_typography => name.push('*'),
                'ﬁ' if self.accepts_typography => name.push_str("fi"),
                'ﬂ' if self.accepts_typography => name.push_str("fl"),
                'ﬀ' if self.accepts_typography => name.push_str("ff"),
                _ if self.folds_case => name.extend(c.to_lowercase()),
                _ => name.push(c),
            }
        }
        Ok((name, is_escaped))
    }

    fn number(&self, text: &str) -> Result<Option<Token>, SyntaxError> {
        // Decimals are exact in source text only, not for `read`. Infinities and NaNs, spelt with an n, stay inexact.
        let is_exact = self.language.reader.exact_decimals
            && self.span().is_some()
            && !text.contains(['#', 'n', 'N']);
        match Number::parse(&[if is_exact { "#e" } else { "" }, text].concat(), 10) {
            Ok(number) => Ok(number.map(|number| Token::Atom(Datum::Number(number)))),
            Err(why) => {
                let error = self.error(&format!("{} cannot be read: {why}.", self.excerpt()));
                Err(SyntaxError { is_limit: why.is_limit(), ..error })
            }
        }
    }

    fn word(&mut self) -> Result<Token, ReadError> {
        let (name, is_escaped) = self.name()?;
        if is_escaped {
            return Ok(symbol(&name));
        }
        if name.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '+' | '-' | '.'))
            && let Some(number) = self.number(&name)?
        {
            return Ok(number);
        }
        Ok(match (name.as_str(), self.language.reader.word_literals) {
            (".", _) => Token::Dot,
            ("true", true) => Token::Atom(Datum::Bool(true)),
            ("false", true) => Token::Atom(Datum::Bool(false)),
            ("nil", true) => Token::Atom(Datum::List(Vec::new(), None)),
            _ => symbol(&name),
        })
    }

    fn after_hash(&mut self) -> Result<Token, ReadError> {
        const PREFIXES: [(&str, &str); 5] = [
            ("'", "syntax"),
            ("`", "quasisyntax"),
            (",@", "unsyntax-splicing"),
            (",", "unsyntax"),
            ("&", BOX_LITERAL),
        ];
        if let Some((_, name)) = PREFIXES.iter().find(|(mark, _)| self.eat(mark)) {
            return Ok(Token::Prefix(name));
        }
        if self.eat(";") {
            Ok(Token::DatumComment)
        } else if self.eat("\\") {
            Ok(Token::Atom(Datum::Char(self.character()?)))
        } else if self.eat(":") {
            Ok(Token::Atom(Datum::Keyword(self.name()?.0.into())))
        } else if self.eat("\"") {
            Ok(Token::Atom(Datum::Bytes(self.byte_string()?.into())))
        } else if self.eat("<<") {
            Ok(Token::Atom(Datum::Str(self.here_string()?.into())))
        } else if self.peek().is_some_and(|c| c.is_ascii_digit()) {
            self.label()
        } else {
            self.hash_word()
        }
    }

    fn label(&mut self) -> Result<Token, ReadError> {
        match (self.take_while(|c| c.is_ascii_digit()).parse(), self.take()) {
            (Ok(label), Some('=')) => Ok(Token::Label(label)),
            (Ok(label), Some('#')) => Ok(Token::Atom(Datum::LabelRef(label))),
            _ => Err(self.unknown_hash().into()),
        }
    }

    fn hash_word(&mut self) -> Result<Token, ReadError> {
        self.take_while(|c| !is_delimiter(c) && !matches!(c, '\'' | '`' | ','));
        let written = &self.text[self.start..self.at];
        let word = written.to_ascii_lowercase();
        let kind = match word.as_str() {
            "#t" | "#true" => return Ok(Token::Atom(Datum::Bool(true))),
            "#f" | "#false" => return Ok(Token::Atom(Datum::Bool(false))),
            "#rx" => return Ok(Token::Prefix(REGEXP_LITERAL)),
            "#px" => return Ok(Token::Prefix(PREGEXP_LITERAL)),
            "#rx#" | "#px#" => return Ok(Token::Prefix("byte-regexp")),
            // These stand for the pictures in a WXME file, and are refused only if evaluated.
            "#<image>" | "#<snip>" => return Ok(symbol(written)),
            "#lang" | "#reader" => return Err(header::misplaced(self).into()),
            "#" => BracketKind::Vector,
            "#u8" | "#vu8" => BracketKind::Bytes,
            "#hash" => BracketKind::Marked("#%hash"),
            "#hasheq" => BracketKind::Marked("#%hasheq"),
            "#hasheqv" => BracketKind::Marked("#%hasheqv"),
            "#s" => return Err(self.error("Prefab structures, #s(…), are not supported.").into()),
            _ if word.starts_with("#!") || word.starts_with("#%") => return Ok(symbol(written)),
            _ => return Ok(self.number(written)?.ok_or_else(|| self.unknown_hash())?),
        };
        let closer = self.peek().and_then(closer_of).ok_or_else(|| self.unknown_hash())?;
        self.take();
        Ok(Token::Open(kind, closer))
    }

    fn unknown_hash(&self) -> SyntaxError {
        let word = self.excerpt();
        let hint = match word.as_bytes().get(1) {
            None => "A comment starts with ; in Scheme.",
            Some(b'<') => "That is how a value prints. It cannot be read back as code.",
            Some(b'/') => "A character is written with a backslash, as in #\\a.",
            Some(b'x' | b'b' | b'o' | b'd' | b'e' | b'i') => {
                "It starts like a number, but is none."
            }
            _ => "After # comes t, f, a character as in #\\a, or a vector as in #(1 2).",
        };
        self.error(&format!("{word} cannot be read.")).hint(hint)
    }
}
