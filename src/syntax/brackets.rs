//! Locates bracket errors. A missing bracket is detected only at the end of the text, but the indentation shows where
//! the author meant it to be.

use super::lexer::{Lexer, Token};
use super::{Datum, SyntaxError};

#[derive(Clone, Copy)]
struct Bracket {
    at: usize,
    closer: char,
    line: usize,
    column: usize,
    /// A line of its contents that is indented less than this contradicts the bracket.
    min_indent: usize,
    /// The indentation of the line that it opens on.
    line_indent: usize,
    /// The number of tokens that follow it on that line.
    tokens_on_line: usize,
    takes_body: bool,
}

/// A line whose indentation contradicts a bracket.
struct Conflict {
    bracket: Bracket,
    /// Where the bracket was closed, if it was.
    closed_at: usize,
    line: usize,
}

/// The result of comparing a form's brackets with its indentation.
#[derive(Default)]
struct IndentScan {
    open: Vec<Bracket>,
    /// The first line that is indented as if an open bracket were closed.
    left_open: Option<Conflict>,
    /// The first line that is indented as if a closed bracket were open.
    closed_early: Option<Conflict>,
}

/// A place in the text, as an editor shows it.
struct Cursor {
    at: usize,
    line: usize,
    column: usize,
}

impl Cursor {
    fn at(text: &str, at: usize) -> Self {
        let mut cursor = Self { at: 0, line: 1, column: 0 };
        cursor.advance(text, at);
        cursor
    }

    fn advance(&mut self, text: &str, to: usize) {
        for (index, c) in text[self.at..to].char_indices() {
            match c {
                '\n' if text[..self.at + index].ends_with('\r') => {}
                '\n' | '\r' => (self.line, self.column) = (self.line + 1, 0),
                '\t' => self.column = (self.column / 8 + 1) * 8,
                '\u{feff}' => {}
                _ => self.column += 1,
            }
        }
        self.at = to;
    }
}

/// Whether a form with this head is often begun in mid-line and continued further left.
fn takes_body(head: &str) -> bool {
    matches!(head.split(['*', '-', '/']).next(), Some("let" | "letrec" | "for"))
        || matches!(head, "lambda" | "λ" | "begin" | "cond" | "case" | "match" | "syntax-rules")
}

impl IndentScan {
    /// Scans again the tokens from `start` up to, but not including, the lexer's last token.
    fn of(lexer: &Lexer, start: usize) -> Self {
        let end = lexer.start;
        let mut lexer = Lexer { at: start, ..lexer.clone() };
        let mut scan = Self::default();
        let mut cursor = Cursor::at(lexer.text, start);
        let (mut last_line, mut line_indent, mut just_closed) = (0, 0, None);
        while let Ok(token) = lexer.token()
            && lexer.start < end
        {
            cursor.advance(lexer.text, lexer.start);
            let Cursor { line, column, .. } = cursor;
            if line != last_line && !matches!(token, Token::Close(_)) {
                line_indent = column;
                scan.check_indent(line, column, just_closed);
            }
            just_closed = None;
            if let Some(bracket) = scan.open.last_mut().filter(|bracket| bracket.line == line) {
                bracket.tokens_on_line += 1;
                if let (1, Token::Atom(Datum::Symbol(head))) = (bracket.tokens_on_line, &token) {
                    bracket.takes_body = takes_body(head.name());
                }
            }
            match token {
                Token::Open(_, closer) => scan.open.push(Bracket {
                    at: lexer.at - 1,
                    closer,
                    line,
                    column,
                    min_indent: column + 1,
                    line_indent,
                    tokens_on_line: 0,
                    takes_body: false,
                }),
                Token::Close(_) => just_closed = scan.open.pop().map(|open| (open, lexer.start)),
                _ => {}
            }
            cursor.advance(lexer.text, lexer.at);
            last_line = cursor.line;
        }
        scan
    }

    fn check_indent(&mut self, line: usize, indent: usize, just_closed: Option<(Bracket, usize)>) {
        if let Some(bracket) = self.open.last_mut() {
            if bracket.takes_body || bracket.tokens_on_line <= 1 {
                bracket.min_indent = bracket.line_indent + 1;
            }
            if indent < bracket.min_indent {
                self.left_open.get_or_insert(Conflict { bracket: *bracket, closed_at: 0, line });
            }
        }
        if let Some((bracket, closed_at)) = just_closed
            && indent > bracket.column
        {
            self.closed_early.get_or_insert(Conflict { bracket, closed_at, line });
        }
    }
}

fn error_at(lexer: &Lexer, at: usize, message: String) -> SyntaxError {
    SyntaxError::new(lexer.span_of(at, at + 1), message)
}

/// The start of the form that opens at `at`, such as `(define (f x)`.
fn opening(lexer: &Lexer, at: usize) -> String {
    super::spelling::cut(Lexer { at, ..lexer.clone() }.take_line().trim_end(), 30)
}

/// The error for a text that ends inside the form that begins at `start`.
pub(super) fn unclosed(lexer: &Lexer, start: usize) -> SyntaxError {
    let IndentScan { open, left_open, .. } = IndentScan::of(lexer, start);
    let (bracket, hint) = match (left_open, open.last()) {
        (Some(Conflict { bracket, line, .. }), _) => {
            let closer = bracket.closer;
            (bracket, format!("By the indentation, the {closer} belongs before line {line}."))
        }
        (None, Some(&bracket)) => {
            let missing: String = open.iter().rev().map(|bracket| bracket.closer).collect();
            let missing = super::spelling::cut(&missing, 20);
            (bracket, format!("Adding {missing} at the end would balance the brackets."))
        }
        (None, None) => return lexer.error("The text ends too soon."),
    };
    let form = opening(lexer, bracket.at);
    let message = format!("A {} is missing, so this is never closed: {form}", bracket.closer);
    error_at(lexer, bracket.at, message).hint(hint)
}

/// The error for a closing bracket with no opener. The intended form begins at `start` or later.
pub(super) fn stray(lexer: &Lexer, start: usize, closer: char) -> SyntaxError {
    let Some(Conflict { bracket, closed_at, line }) = IndentScan::of(lexer, start).closed_early
    else {
        let error = lexer.error(&format!("This {closer} is extra: it has nothing to close."));
        return error.hint("Remove it, or add the opening bracket that it was meant for.");
    };
    let message = format!(
        "There is an extra {closer}, probably this one: it closes {}",
        opening(lexer, bracket.at)
    );
    let left_over = Cursor::at(lexer.text, lexer.start).line;
    error_at(lexer, closed_at, message).hint(format!(
        "Line {line} is indented as if that form went on, and a {closer} is left over on line \
         {left_over}."
    ))
}

/// The error for the closing bracket `found`, when the bracket at `opener` needs `wanted`.
pub(super) fn mismatched(lexer: &Lexer, opener: usize, wanted: char, found: char) -> SyntaxError {
    let line = Cursor::at(lexer.text, opener).line;
    let bracket = &lexer.text[opener..=opener];
    let message = format!("This {found} does not match the {bracket} on line {line}.");
    let form = opening(lexer, opener);
    lexer.error(&message).hint(format!("A {wanted} must come first, to close {form}"))
}
