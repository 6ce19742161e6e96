//! How characters, strings and symbols are written so that they read back.

use std::fmt::Write;

use super::lexer::{is_delimiter, is_space};
use crate::languages::{Escapes, Language};
use crate::number::Number;

/// Each named character, with its name in R7RS and in Racket. One of the two may be missing.
const CHARACTERS: [(char, &str, &str); 11] = [
    (' ', "space", "space"),
    ('\n', "newline", "newline"),
    ('\t', "tab", "tab"),
    ('\r', "return", "return"),
    ('\0', "null", "nul"),
    ('\u{7}', "alarm", ""),
    ('\u{8}', "backspace", "backspace"),
    ('\u{b}', "", "vtab"),
    ('\u{c}', "", "page"),
    ('\u{1b}', "escape", ""),
    ('\u{7f}', "delete", "rubout"),
];

/// The character with this lower-case name in any of the languages.
pub fn char_named(name: &str) -> Option<char> {
    match name {
        "" => None,
        "linefeed" | "nl" => Some('\n'),
        "altmode" | "esc" => Some('\u{1b}'),
        _ => CHARACTERS.iter().find(|row| row.1 == name || row.2 == name).map(|row| row.0),
    }
}

/// The sign that abbreviates `(name x)`, if there is one.
pub fn abbreviation(name: &str) -> Option<&'static str> {
    match name {
        "quote" => Some("'"),
        "quasiquote" => Some("`"),
        "unquote" => Some(","),
        "unquote-splicing" => Some(",@"),
        super::REGEXP_LITERAL => Some("#rx"),
        super::PREGEXP_LITERAL => Some("#px"),
        _ => None,
    }
}

/// The first `count` characters of `text`, at a cost bounded by `count`.
pub fn prefix(text: &str, count: usize) -> &str {
    if text.len() <= count {
        return text;
    }
    text.char_indices().nth(count).map_or(text, |(end, _)| &text[..end])
}

/// `text` if it has at most `max` characters, else its start and `…` in that many.
pub fn cut(text: &str, max: usize) -> String {
    if prefix(text, max).len() == text.len() {
        return text.to_owned();
    }
    [prefix(text, max.saturating_sub(1)), "…"].concat()
}

/// Appends a character as `write` spells it.
pub fn write_char(out: &mut String, c: char, language: &'static Language) {
    let is_racket = language.reader.escapes == Escapes::Racket;
    let row = CHARACTERS.iter().find(|row| row.0 == c);
    let name = row.map_or("", |row| if is_racket { row.2 } else { row.1 });
    out.push_str("#\\");
    if !name.is_empty() {
        out.push_str(name);
    } else if !c.is_control() && !is_space(c) {
        out.push(c);
    } else if is_racket {
        let _ = write!(out, "u{:04X}", c as u32);
    } else {
        let _ = write!(out, "x{:x}", c as u32);
    }
}

/// The character that follows the backslash, if `c` has a short escape between two `quote`s.
fn escape_letter(c: char, quote: char, language: &'static Language) -> Option<char> {
    let is_racket = language.reader.escapes == Escapes::Racket;
    match c {
        '\n' => Some('n'),
        '\t' => Some('t'),
        '\r' => Some('r'),
        '\u{7}' => Some('a'),
        '\u{8}' => Some('b'),
        '\u{b}' if is_racket => Some('v'),
        '\u{c}' if is_racket => Some('f'),
        '\u{1b}' if is_racket => Some('e'),
        _ => (c == quote || c == '\\').then_some(c),
    }
}

/// Appends characters between two `quote`s, with escapes.
pub fn write_quoted(
    out: &mut String,
    text: &mut dyn Iterator<Item = char>,
    quote: char,
    language: &'static Language,
) {
    out.push(quote);
    for c in text {
        if let Some(letter) = escape_letter(c, quote, language) {
            out.extend(['\\', letter]);
        } else if !c.is_control() {
            out.push(c);
        } else if language.reader.escapes == Escapes::Racket {
            let _ = write!(out, "\\u{:04X}", c as u32);
        } else {
            let _ = write!(out, "\\x{:x};", c as u32);
        }
    }
    out.push(quote);
}

/// Appends a bytevector as `write` spells it.
pub fn write_bytes(out: &mut String, bytes: &[u8], language: &'static Language) {
    if language.reader.escapes == Escapes::R7rs {
        out.push_str("#u8(");
        for (index, byte) in bytes.iter().enumerate() {
            let _ = write!(out, "{}{byte}", if index == 0 { "" } else { " " });
        }
        return out.push(')');
    }
    out.push_str("#\"");
    for (index, &byte) in bytes.iter().enumerate() {
        match escape_letter(byte.into(), '"', language) {
            Some(letter) => out.extend(['\\', letter]),
            None if (b' '..=b'~').contains(&byte) => out.push(byte.into()),
            None => {
                // A short octal escape would absorb a digit that follows it.
                let width = if matches!(bytes.get(index + 1), Some(b'0'..=b'7')) { 3 } else { 1 };
                let _ = write!(out, "\\{byte:0width$o}");
            }
        }
    }
    out.push('"');
}

fn needs_bars(name: &str, language: &'static Language) -> bool {
    let is_special = |c| is_delimiter(c) || c.is_control() || matches!(c, '|' | '\\');
    let is_quote = |c| matches!(c, '\'' | '`' | ',');
    match name.as_bytes() {
        [] | [b'.'] | [b'\'' | b'`' | b',', ..] => true,
        _ if name
            .chars()
            .any(|c| is_special(c) || (is_quote(c) && !language.reader.quotes_in_names)) =>
        {
            true
        }
        [b'#', rest @ ..] => !matches!(rest, [b'%' | b'!', _, ..]),
        [b'0'..=b'9' | b'+' | b'-' | b'.', ..] => {
            // R7RS reserves every name that starts like an infinity or a NaN.
            let start = prefix(name, 6).to_ascii_lowercase();
            matches!(&start[1..], "inf.0" | "nan.0") || !matches!(Number::parse(name, 10), Ok(None))
        }
        _ => false,
    }
}

/// Appends a symbol as `write` spells it.
pub fn write_symbol(out: &mut String, name: &str, language: &'static Language) {
    if !needs_bars(name, language) {
        out.push_str(name);
    } else if language.reader.escapes == Escapes::R7rs {
        write_quoted(out, &mut name.chars(), '|', language);
    } else {
        // Racket has no escapes between bars, so a bar itself is written outside them.
        out.push('|');
        for c in name.chars() {
            if c == '|' { out.push_str("|\\||") } else { out.push(c) }
        }
        out.push('|');
    }
}
