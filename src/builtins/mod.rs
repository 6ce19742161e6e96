//! The procedures, constants and library macros that every program starts with.

mod arguments;
mod budget;
mod characters;
mod control;
mod cs61a;
mod declare;
mod demand;
mod eopl;
mod equivalence;
mod htdp;
mod input;
mod lazy;
mod lists;
mod numbers;
mod output;
mod plai;
mod plai_typed;
mod plait;
mod ports;
mod racket;
mod records;
mod simply;
mod strings;
mod system;
mod table;
mod tables;
mod variants;
mod vectors;

pub use declare::{
    Body, Control, Declaration, Declares, Inline, Native, Section, constant, declare, kept_help,
    native, predicate,
};
pub use demand::{Demand, takes_promises};
pub use table::{
    Builtin, arity_of, builtin, changed_argument, is_internal, name_of, named, public_name, table,
};

/// Every section, in the order of the reference. Each module lists its own.
static SECTIONS: &[&[Section]] = &[
    numbers::SECTIONS,
    equivalence::SECTIONS,
    lists::SECTIONS,
    vectors::SECTIONS,
    characters::SECTIONS,
    strings::SECTIONS,
    tables::SECTIONS,
    ports::SECTIONS,
    input::SECTIONS,
    output::SECTIONS,
    system::SECTIONS,
    control::SECTIONS,
    records::SECTIONS,
    variants::SECTIONS,
    racket::SECTIONS,
    cs61a::SECTIONS,
    lazy::SECTIONS,
    plai::SECTIONS,
    plait::SECTIONS,
    plai_typed::SECTIONS,
    eopl::SECTIONS,
    htdp::SECTIONS,
    simply::SECTIONS,
];
