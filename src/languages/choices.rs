//! The columns of the table of languages: each choice on which the languages differ.

use serde::{Deserialize, Serialize};

use crate::number::Notation;

/// A family of languages, named after its first. [`Language`] has the full table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Dialect {
    /// R7RS-small, with the names that SICP and MIT Scheme add.
    #[default]
    Scheme,
    /// The part of Racket that courses teach.
    Racket,
    /// Berkeley's course dialect.
    Cs61a,
}

/// One row of the table of languages. It settles what the Schemes in use disagree on.
#[non_exhaustive]
pub struct Language {
    /// Its name in options and in snapshots.
    pub name: &'static str,
    /// Its name in menus.
    pub title: &'static str,
    /// The `dialect` that a snapshot reports.
    pub dialect: Dialect,
    /// The words that pick it after `#lang`.
    pub headers: &'static [&'static str],
    /// The libraries whose `require` picks it, in a text that would be plain Scheme or Racket.
    pub(crate) required_as: &'static [&'static str],
    /// The collections that a program can `require` besides Racket's. Each of their names is built in, or reported as
    /// unsupported.
    pub(crate) collections: &'static [&'static str],
    /// The languages whose libraries of built-ins a name is looked for in, in order.
    pub libraries: &'static [&'static Language],
    pub(crate) reader: Reader,
    pub(crate) printer: Printer,
    /// Whether a text with its header is a module: it has a scope of its own when it is required,
    /// its imports and macros come first, and it may have submodules.
    pub(crate) has_modules: bool,
    /// Whether such a text prints the value of each top-level expression.
    pub(crate) prints_values: bool,
    /// Whether a top-level `begin` in a module is spliced, so that each of its forms is a top-level form.
    pub(crate) splices_begin: bool,
    /// Whether a top-level definition that shadows a standard keyword also shadows it in earlier forms.
    pub(crate) definitions_hide_keywords: bool,
    /// Whether its programs run in the `lazy` model, whichever was asked for.
    pub(crate) is_lazy: bool,
    /// Whether `define` is an expression whose value is the name.
    pub(crate) define_returns_name: bool,
    /// Whether a local name is found in the parent frame until its `define` is reached.
    pub(crate) binds_when_defined: bool,
    /// Whether `eval` works in its caller's frame, as opposed to the top level.
    pub(crate) evals_in_caller: bool,
    /// Whether `letrec` fills each placeholder as soon as it has the value, as `letrec*` does.
    pub(crate) letrec_fills_in_order: bool,
    /// Whether a definition in a clause of `cond` or `case`, or in a `when`, is local to it.
    pub(crate) clauses_are_bodies: bool,
    /// Whether only a `#:name` that is written in a call names an argument, as opposed to any keyword.
    pub(crate) keywords_are_syntax: bool,
    /// Whether `(cond (else))` is legal, and gives `#t`.
    pub(crate) allows_empty_else: bool,
    /// The built-in with which `case` compares.
    pub(crate) case_compares_with: &'static str,
    /// Whether string literals with the same text are one object.
    pub(crate) interns_strings: bool,
    /// Whether a product with an exact zero is exact, even if another factor is a float.
    pub(crate) exact_zero_absorbs: bool,
    /// Whether `mcons` makes a type of its own, as opposed to a pair.
    pub(crate) has_mutable_pairs: bool,
    /// Whether a program in another language may `require` its library by one of its `headers`.
    pub(crate) is_library: bool,
    /// Whether a module provides all that it defines.
    pub(crate) provides_all: bool,
    /// Whether definitions and parameters may have types, which are read and not checked.
    pub(crate) has_annotations: bool,
    /// Whether a `cond` or `case` that finds no clause calls `%no-clause` in its library.
    pub(crate) clauses_must_match: bool,
    /// Whether every struct is equal to others by its fields, and prints them.
    pub(crate) structs_are_transparent: bool,
    /// Whether every struct has a setter for each field.
    pub(crate) structs_are_mutable: bool,
    /// Whether `check-expect` and its kin run after the rest of a text, and end with a summary.
    pub(crate) checks_run_last: bool,
}

/// How text is read. `write` follows the same rules, so that its output reads back.
#[derive(Clone, Copy)]
pub(crate) struct Reader {
    pub escapes: Escapes,
    /// Whether symbols are read in lower case.
    pub folds_case: bool,
    /// Whether a name may hold a quote mark or a comma, as `x'` does.
    pub quotes_in_names: bool,
    /// Whether `true`, `false` and `nil` are literals, as opposed to variables.
    pub word_literals: bool,
    /// Whether `0.1` is exact, so that an inexact number is written `#i0.1`.
    pub exact_decimals: bool,
}

/// The convention for escapes and character names in strings, symbols and byte strings.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Escapes {
    /// `"\x41;"`, `#\null`, `#u8(65)`
    R7rs,
    /// `"\u0041"`, `#\nul`, `#"A"`
    Racket,
}

/// How values are printed.
#[derive(Clone, Copy)]
pub(crate) struct Printer {
    /// Whether the top level shows an expression that makes the value, such as `'(1 2)`.
    pub as_expression: bool,
    /// Whether pictures and sentences show data as such expressions, and not as `write` does.
    pub draws_expressions: bool,
    /// How such an expression spells data.
    pub expressions: Expressions,
    /// The text of false, then of true.
    pub booleans: [&'static str; 2],
    pub numbers: Notation,
    pub void: &'static str,
    pub environment: &'static str,
    /// The text before a record type's name.
    pub record_type: &'static str,
    pub procedures: Procedures,
    pub promises: Promises,
    /// Whether a stream shows the items computed so far, as MIT Scheme's `{1 2 ...}` does.
    pub streams_in_braces: bool,
    /// Whether an error object is shown as an `exn:fail` structure.
    pub errors_as_structs: bool,
}

/// How an expression that makes a value is spelt.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Expressions {
    /// With a quote where that will do: `'(1 2)`, `(posn 1 2)`.
    Quoted,
    /// With constructors alone: `(list 1 2)`, `(make-posn 1 2)`, `(lambda (a1) ...)`.
    Constructors,
    /// As `Constructors`, but without `list`: `(cons 1 (cons 2 '()))`.
    Conses,
}

/// How procedures are printed.
#[derive(Clone, Copy)]
pub(crate) struct Procedures {
    /// Whether the learner's own are shown as their source.
    pub as_source: bool,
    /// The text before and after a name.
    pub named: [&'static str; 2],
    pub anonymous: &'static str,
    pub continuation: &'static str,
}

/// How promises are printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Promises {
    /// `#<promise>`
    Opaque,
    /// `#<promise!3>` once it is forced.
    WithValue,
    /// `#[promise (not forced)]`
    WithState,
}
