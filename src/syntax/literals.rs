//! The part of the lexer that reads strings, characters and `|symbols|`, with their escapes.

use super::SyntaxError;
use super::lexer::{Lexer, ReadError, is_delimiter};
use super::spelling::char_named;
use crate::languages::Escapes;

fn from_digits(digits: &str, radix: u32) -> Option<char> {
    let is_plain = !digits.starts_with('+');
    u32::from_str_radix(digits, radix).ok().filter(|_| is_plain).and_then(char::from_u32)
}

impl Lexer<'_> {
    /// Reads a string whose opening quote has been taken. Every line ending becomes `\n`.
    pub fn string(&mut self, is_curly: bool) -> Result<String, ReadError> {
        let mut text = String::new();
        let mut spans_code = false;
        loop {
            if self.eat_line_end() {
                spans_code |= text.ends_with(')');
                text.push('\n');
                continue;
            }
            match self.take() {
                None => return Err(ReadError::incomplete(self.unclosed_string())),
                Some('"') => break,
                Some('”' | '“') if is_curly => break,
                Some('\\') => self.escape(&mut text)?,
                Some(c) => text.push(c),
            }
        }
        if spans_code && self.peek().is_some_and(|c| !matches!(c, ')' | ']' | '\n' | '\r')) {
            self.runaway_string.get_or_insert(self.start);
        }
        Ok(text)
    }

    /// Reads Racket's `#"bytes"`, after the opening quote.
    pub fn byte_string(&mut self) -> Result<Vec<u8>, ReadError> {
        let text = self.string(false)?;
        let too_large = |c| self.error(&format!("A byte string holds 0 to 255, not {c}.")).into();
        text.chars().map(|c| u8::try_from(c).map_err(|_| too_large(c))).collect()
    }

    /// One forgotten quote swaps code and strings from there on, so the first suspect string is blamed.
    pub fn unclosed_string(&self) -> SyntaxError {
        let mut line = self.clone();
        line.start = self.runaway_string.unwrap_or(self.start);
        line.at = line.start;
        let hint = if line.take_line().contains('”') {
            "A curly quote ” does not end a string that starts with a straight one. Type \" instead."
        } else {
            "Add a \" where the string should end."
        };
        line.error("This string is never closed.").hint(hint)
    }

    /// Reads the part of a symbol after a `|`, up to the next.
    pub fn barred(&mut self, name: &mut String) -> Result<(), ReadError> {
        let bar = self.span_of(self.at - 1, self.at);
        loop {
            match self.take() {
                Some('|') => return Ok(()),
                Some('\\') if self.language.reader.escapes == Escapes::R7rs => self.escape(name)?,
                Some(c) => name.push(c),
                None => {
                    let error = SyntaxError::new(bar, "This | starts a name that is never closed.");
                    return Err(ReadError::incomplete(
                        error.hint("Bars come in pairs: |two words|."),
                    ));
                }
            }
        }
    }

    /// Reads Racket's `#<<END` string, after the `#<<`.
    pub fn here_string(&mut self) -> Result<String, ReadError> {
        let terminator = self.take_line();
        let error = self.error("This #<< string is never closed.");
        let mut text = String::new();
        while self.eat_line_end() {
            let line = self.take_line();
            if line == terminator {
                text.pop();
                return Ok(text);
            }
            text.push_str(line);
            text.push('\n');
        }
        Err(ReadError::incomplete(
            error.hint("End it with a line that repeats the word after #<<."),
        ))
    }

    /// Reads what follows a backslash. At the end of the text, it leaves the error to its caller.
    fn escape(&mut self, text: &mut String) -> Result<(), SyntaxError> {
        let start = self.at - 1;
        self.take_while(|c| c == ' ' || c == '\t');
        if self.eat_line_end() {
            if self.language.reader.escapes == Escapes::R7rs {
                self.take_while(|c| c == ' ' || c == '\t');
            }
            return Ok(());
        }
        self.at = start + 1;
        let Some(c) = self.take() else { return Ok(()) };
        let escaped = match c {
            'a' => Some('\u{7}'),
            'b' => Some('\u{8}'),
            'e' => Some('\u{1b}'),
            'f' => Some('\u{c}'),
            'n' => Some('\n'),
            'r' => Some('\r'),
            't' => Some('\t'),
            'v' => Some('\u{b}'),
            '"' | '\\' | '|' | '\'' => Some(c),
            'x' | 'X' => self.hex_escape(),
            'u' => self.digits(16, 4),
            'U' => self.digits(16, 8),
            '0'..='7' => {
                self.at -= 1;
                self.digits(8, 3)
            }
            _ => None,
        };
        let Some(escaped) = escaped else {
            if self.runaway_string.is_some() {
                return Err(self.unclosed_string());
            }
            let message = format!("{} is not an escape in a string.", &self.text[start..self.at]);
            let error = SyntaxError::new(self.span_of(start, self.at), message);
            return Err(error.hint("For a backslash itself, write two: \\\\."));
        };
        text.push(escaped);
        Ok(())
    }

    /// R7RS ends `\x41;` with a semicolon; Racket and Guile take two digits.
    fn hex_escape(&mut self) -> Option<char> {
        let mut ahead = self.clone();
        let digits = ahead.take_while(|c| c.is_ascii_hexdigit());
        if self.language.reader.escapes == Escapes::R7rs && digits.len() <= 16 && ahead.eat(";") {
            self.at = ahead.at;
            return from_digits(digits, 16);
        }
        self.digits(16, 2)
    }

    fn digits(&mut self, radix: u32, max_digits: usize) -> Option<char> {
        let rest = self.rest();
        let count = rest.chars().take(max_digits).take_while(|c| c.is_digit(radix)).count();
        self.at += count;
        from_digits(&rest[..count], radix)
    }

    /// Reads a character, after the `#\`.
    pub fn character(&mut self) -> Result<char, ReadError> {
        let start = self.at;
        if self.eat_line_end() {
            return Ok('\n');
        }
        let Some(first) = self.take() else {
            return Err(ReadError::incomplete(self.error("A character must follow #\\.")));
        };
        if !first.is_ascii_alphabetic() {
            return Ok(first);
        }
        if self.take_while(|c| !is_delimiter(c) && !matches!(c, '#' | '\'' | ',')).is_empty() {
            return Ok(first);
        }
        let name = self.text[start..self.at].to_ascii_lowercase();
        let code = name.strip_prefix("u+").or_else(|| name.strip_prefix(['x', 'u']));
        char_named(&name).or_else(|| from_digits(code?, 16)).ok_or_else(|| {
            self.error(&format!("{} is not the name of a character.", self.excerpt()))
                .hint("A character is one letter, as in #\\a, or a name such as #\\space.")
                .into()
        })
    }
}
