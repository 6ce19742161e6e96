//! The special forms that every Scheme has.

mod binding;
mod conditional;
mod definition;
mod guarded;
mod letrec;
mod library;
mod macros;
mod procedure;
mod quotation;
mod record;

pub(super) use letrec::Letrec;
pub(super) use library::{Export, builtin_exports, import_names};

use super::Keyword;

pub(super) static KEYWORDS: &[&[Keyword]] = &[
    definition::KEYWORDS,
    procedure::KEYWORDS,
    binding::KEYWORDS,
    conditional::KEYWORDS,
    guarded::KEYWORDS,
    quotation::KEYWORDS,
    record::KEYWORDS,
    macros::KEYWORDS,
    library::KEYWORDS,
];
