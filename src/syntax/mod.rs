//! The reader, and the syntax objects that it builds from source text.
//!
//! Racket's literals that [`Datum`] has no case for are read as lists with a marker at the head:
//! see [`HASH_LITERAL`], [`BOX_LITERAL`] and [`REGEXP_LITERAL`].

mod brackets;
mod datum;
mod error;
mod header;
mod lexer;
mod literals;
mod parser;
mod program;
mod shape;
mod source;
pub mod spelling;
mod text;
mod transcript;

pub use datum::{Alias, Datum, Ident, Name, Origin, Span, Syntax, with_primes};
pub use error::SyntaxError;
pub(crate) use header::language_picked_by;
pub use header::{dialect_of, language_of};
pub use parser::MAX_NESTING;
pub use program::{
    MAX_SOURCE, Program, Read, is_complete, is_complete_in, read_datum, read_library, read_program,
};
pub use source::{Location, SourceText};

/// `#hash((a . 1))` is read as `(#%hash (a . 1))`, and `#hasheq` and `#hasheqv` likewise.
pub const HASH_LITERAL: &str = "#%hash";
/// `#&x` is read as `(#%box x)`.
pub const BOX_LITERAL: &str = "#%box";
/// `#rx"a"` is read as `(#%regexp "a")`.
pub const REGEXP_LITERAL: &str = "#%regexp";
/// `#px"a"` is read as `(#%pregexp "a")`.
pub const PREGEXP_LITERAL: &str = "#%pregexp";
