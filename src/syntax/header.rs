//! The `#lang` line, and the headers that DrRacket writes in its place.

use super::lexer::{Lexer, ReadError, is_delimiter, is_space};
use super::parser::Parser;
use super::spelling::cut;
use super::{Datum, Origin, Syntax, SyntaxError};
use crate::languages::{Dialect, LANGUAGES, Language, SCHEME};

/// The language that a text names in its `#lang` line or DrRacket header, if it is one of ours.
pub fn language_of(text: &str) -> Option<&'static Language> {
    read(&mut Lexer::new(text, 0, &SCHEME)).ok().flatten()
}

/// The family of the language that [`language_of`] finds.
pub fn dialect_of(text: &str) -> Option<Dialect> {
    language_of(text).map(|language| language.dialect)
}

/// The language that a `require` of this module path picks: `berkeley`, `(planet dyoo/simply-scheme:2)`
/// or `(lib "name.ss" "collection")`.
pub(crate) fn language_picked_by(path: &Syntax) -> Option<&'static Language> {
    let named = match path.items() {
        Some([head, named, ..]) if head.is_named("planet") || head.is_named("lib") => named,
        _ => path.ident().and(Some(path))?,
    };
    let name: &str = match named.datum() {
        Datum::Str(name) => name,
        _ => named.ident()?.name(),
    };
    let name = name.split([':', '.']).next()?;
    LANGUAGES.iter().copied().find(|row| row.required_as.contains(&name))
}

/// Skips comments, then consumes a header if one comes next, and returns the language that it names.
pub(super) fn read(lexer: &mut Lexer) -> Result<Option<&'static Language>, ReadError> {
    lexer.skip_blanks()?;
    if lexer.eat("#lang") {
        Ok(Some(language(lexer)?))
    } else if lexer.rest().starts_with("WXME0") || lexer.eat("#reader") {
        drracket(lexer).map(Some)
    } else {
        Ok(None)
    }
}

fn word<'a>(lexer: &mut Lexer<'a>) -> &'a str {
    lexer.take_while(|c| is_space(c) && c != '\n' && c != '\r');
    lexer.take_while(|c| !is_delimiter(c))
}

fn language(lexer: &mut Lexer) -> Result<&'static Language, SyntaxError> {
    let name = word(lexer);
    let found = match name {
        // A package's path ends in a version, which makes no difference.
        "planet" => {
            let package = word(lexer).split(':').next().unwrap_or("");
            Language::of_header(&format!("planet {package}"))
        }
        _ => Language::of_header(name),
    };
    found.ok_or_else(|| {
        let message = match name {
            "" => "#lang needs the name of a language after it.".to_owned(),
            _ => format!("{} is not supported.", cut(&lexer.text[lexer.start..lexer.at], 60)),
        };
        let known: Vec<_> =
            LANGUAGES.iter().filter_map(|row| row.headers.first().copied()).collect();
        lexer.error(&message).hint(format!("The languages here are {}.", known.join(", ")))
    })
}

/// Reads `#reader(lib "htdp-beginner-reader.ss" "lang")((modname a) ...)`, after the `#reader`.
fn drracket(lexer: &mut Lexer) -> Result<&'static Language, ReadError> {
    let mut line = lexer.clone();
    let rest = super::spelling::prefix(line.take_line(), 80);
    if rest.contains("WXME") || rest.contains("wxme") {
        let message = "This text is in DrRacket's WXME format, which is read only from a file.";
        let hint = "Open the file itself. Or in DrRacket, choose File > Save Other > Save \
                    Definitions As Text.";
        return Err(lexer.error(message).hint(hint).into());
    }
    let language = rest.split(['"', '.']).nth(1).and_then(Language::of_header);
    let language = language.ok_or_else(|| lexer.error("This #reader is not supported."))?;
    let mut parser = Parser::new(lexer.clone(), Origin::Written);
    parser.datum()?;
    parser.datum()?;
    lexer.at = parser.lexer.at;
    Ok(language)
}

/// The error for a header, which is the last token, that follows code.
pub(super) fn misplaced(lexer: &Lexer) -> SyntaxError {
    lexer
        .error(&format!("{} must come before all code.", lexer.excerpt()))
        .hint("Move it to the first line, or remove it.")
}
