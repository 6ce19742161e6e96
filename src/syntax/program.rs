//! The reader's entry points: for a program, for library code and for the `read` procedure.

use super::lexer::{Lexer, ReadError};
use super::parser::Parser;
use super::transcript::Transcript;
use super::{Origin, Span, Syntax, SyntaxError, header};
use crate::languages::{Dialect, Language, RACKET, SCHEME};

/// The most bytes that one source text may have.
pub const MAX_SOURCE: usize = 8 << 20;

/// A whole source text, read.
#[derive(Debug)]
pub struct Program {
    pub forms: Vec<Syntax>,
    /// The language that it names, or else the one that was asked for.
    pub language: &'static Language,
    /// Whether the forms were wrapped in one `module` form, which named the language.
    pub is_wrapped: bool,
}

/// The result of reading one datum from the start of a text.
#[derive(Debug)]
pub enum Read {
    /// A datum, and the bytes that it took up.
    Datum(Syntax, usize),
    /// The start of a datum, with the error to give if no more text comes.
    Incomplete(SyntaxError),
    /// Only white space and comments.
    End,
    /// An error that further input cannot fix.
    Error(SyntaxError),
}

/// Reads a learner's text, whose number is `source`. Accepts `#lang` headers, pasted REPL sessions and typographic
/// quotes.
pub fn read_program(
    text: &str,
    source: u32,
    language: impl Into<&'static Language>,
) -> Result<Program, SyntaxError> {
    read_all(text, source, language.into()).map_err(|failure| failure.error)
}

/// False if `text` ends inside a form, string or comment, so that a REPL should ask for another line.
pub fn is_complete(text: &str, dialect: Dialect) -> bool {
    is_complete_in(text, dialect.into())
}

/// [`is_complete`] for any language.
pub fn is_complete_in(text: &str, language: &'static Language) -> bool {
    !read_all(text, 0, language).is_err_and(|failure| failure.is_incomplete)
}

/// Reads built-in code, which has no place in the learner's texts.
pub fn read_library(text: &str) -> Result<Vec<Syntax>, SyntaxError> {
    let lexer = Lexer::new(text, Span::NONE.source, &SCHEME);
    let mut parser = Parser::new(lexer, Origin::System);
    let mut forms = Vec::new();
    while let Some(form) = parser.datum().map_err(|failure| failure.error)? {
        forms.push(form);
    }
    Ok(forms)
}

/// Reads one datum, for the `read` procedure.
pub fn read_datum(text: &str, language: impl Into<&'static Language>) -> Read {
    let mut parser =
        Parser::new(Lexer::new(text, Span::NONE.source, language.into()), Origin::System);
    match parser.datum() {
        Ok(Some(datum)) => Read::Datum(datum, parser.lexer.at),
        Ok(None) => Read::End,
        Err(ReadError { error, is_incomplete: true }) => Read::Incomplete(error),
        Err(ReadError { error, .. }) => Read::Error(error),
    }
}

fn read_all(text: &str, source: u32, language: &'static Language) -> Result<Program, ReadError> {
    if text.len() > MAX_SOURCE {
        let span = Span { source, ..Span::NONE };
        let error = SyntaxError::limit(span, "This text is over the source size limit of 8 MB.");
        return Err(error.hint("This limit is fixed. Split the program into files.").into());
    }
    let mut start = Lexer::new(text, source, language);
    let language = header::read(&mut start)?.unwrap_or(language);
    let mut lexer = Lexer::new(text, source, language);
    lexer.accepts_typography = true;
    let mut parser = Parser::new(lexer, Origin::Written);
    let mut transcript = Transcript::default();
    let mut forms = Vec::new();
    loop {
        transcript.skip_answer(&mut parser.lexer);
        // Files that were pasted one after another repeat their header.
        match header::read(&mut parser.lexer)? {
            Some(named) if named == language => continue,
            Some(_) => return Err(header::misplaced(&parser.lexer).into()),
            None if transcript.skip_prompt(&mut parser.lexer) => continue,
            None => {}
        }
        let Some(form) = parser.datum()? else { break };
        forms.push(form);
    }
    Ok(with_required_language(without_wrapper(Program { forms, language, is_wrapped: false })))
}

/// Extracts the forms of a program that consists of one `(L3 ...)`, `(L4 ...)` or `(module name racket ...)`.
fn without_wrapper(program: Program) -> Program {
    let [form] = &program.forms[..] else { return program };
    match form.items() {
        Some([head, forms @ ..]) if head.is_named("L3") || head.is_named("L4") => {
            Program { forms: forms.to_vec(), ..program }
        }
        Some([head, _, language, forms @ ..]) if head.is_named("module") => {
            match Language::of_module_path(&language.to_text(60)) {
                Some(language) => Program { forms: forms.to_vec(), language, is_wrapped: true },
                None => program,
            }
        }
        _ => program,
    }
}

/// Gives a program in plain Scheme or Racket the language that one of its `require`s picks.
fn with_required_language(program: Program) -> Program {
    if ![&SCHEME, &RACKET].contains(&program.language.libraries[0]) {
        return program;
    }
    let requires = program.forms.iter().filter_map(|f| f.operands_of(&["require", "#%require"]));
    let required = requires.flatten().find_map(header::language_picked_by);
    Program { language: required.unwrap_or(program.language), ..program }
}
