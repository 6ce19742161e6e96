//! The language of *Programming Languages: Application and Interpretation*: Racket with datatypes
//! and tests.

use super::racket::raise_error;
use super::{Declaration, Section, native};
use crate::languages::PLAI;

pub(super) const SECTIONS: &[Section] = &[Section {
    title: "PLAI",
    language: &PLAI,
    declarations: DECLARATIONS,
    library: include_str!("library.scm"),
}];

const DECLARATIONS: &[Declaration] = &[native(
    "(error name-or-message value ...)",
    "Raises an error, of the one kind that test/exn accepts.",
    |cx, args| raise_error(cx, args, "exn:fail:plai"),
)];
