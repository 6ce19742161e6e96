//! The procedures on numbers.

/// Returns early where the arguments need none of the numeric tower.
macro_rules! fast_path {
    ($args:ident, $pattern:pat => $value:expr) => {
        if let $pattern = *$args
            && let Some(value) = $value
        {
            return Ok(value);
        }
    };
}

mod arithmetic;
mod comparison;
mod conversion;
mod fast;
mod functions;
mod operands;

use super::{Declaration, Section};
use crate::languages::SCHEME;

const fn section(title: &'static str, declarations: &'static [Declaration]) -> Section {
    Section { title, language: &SCHEME, declarations, library: "" }
}

pub(super) const SECTIONS: &[Section] = &[
    section("Numbers: kinds and order", comparison::DECLARATIONS),
    Section {
        library: include_str!("../library/numbers.scm"),
        ..section("Numbers: arithmetic", arithmetic::DECLARATIONS)
    },
    section("Numbers: powers, angles and bits", functions::DECLARATIONS),
    section("Numbers: rounding, conversion and chance", conversion::DECLARATIONS),
];
