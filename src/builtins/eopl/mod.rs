//! The language of *Essentials of Programming Languages*. Plain Scheme sees these names too,
//! because the courses that use the book on Chez Scheme load them.

use super::racket::raise_error;
use super::{Declaration, Section, native};
use crate::languages::EOPL;

pub(super) const SECTIONS: &[Section] = &[
    Section {
        title: "EOPL",
        language: &EOPL,
        declarations: DECLARATIONS,
        library: include_str!("library.scm"),
    },
    Section {
        title: "EOPL: SLLGEN",
        language: &EOPL,
        declarations: &[],
        library: include_str!("sllgen.scm"),
    },
];

const DECLARATIONS: &[Declaration] = &[native(
    "(eopl:error name-or-message value ...)",
    "Raises an error. After a name come a template and the values that fill it.",
    |cx, args| raise_error(cx, args, "exn:fail"),
)];
