//! The equivalence predicates, booleans and symbols.

use super::arguments::{Answer, string, symbol_name, truth};
use super::{Declaration, Demand, Inline, Section, constant, native, predicate};
use crate::languages::SCHEME;
use crate::runtime::{BuiltinError, Equivalence};
use crate::value::Value;

pub(super) const SECTIONS: &[Section] = &[Section {
    title: "Equality, booleans and symbols",
    language: &SCHEME,
    declarations: EQUIVALENCE,
    library: include_str!("library/equivalence.scm"),
}];

const EQUIVALENCE: &[Declaration] = &[
    predicate("(eq? a b)", "Whether both are the very same object.", |_, args| {
        truth(args[0] == args[1])
    })
    .inlined(Inline::Same),
    predicate("(eqv? a b)", "Whether both are the same object, or the same number.", |cx, args| {
        truth(cx.same(Equivalence::Eqv, args[0], args[1]))
    })
    .inlined(Inline::Alike),
    native("(equal? a b)", "Whether both have the same shape and contents.", |cx, args| {
        truth(cx.same(Equivalence::Equal, args[0], args[1]))
    })
    .inlined(Inline::Alike),
    constant("true", "The same as #t.", Value::TRUE),
    constant("false", "The same as #f.", Value::FALSE),
    native("(not|false? value)", "Whether the value is #f.", |_, args| truth(!args[0].is_true()))
        .reading(Demand::Surface)
        .inlined(Inline::Is(Value::FALSE)),
    predicate("(boolean? value)", "Whether the value is #t or #f.", |_, args| {
        truth(is_boolean(args[0]))
    }),
    predicate("(boolean=? a b more ...)", "Whether the booleans are all the same.", |_, args| {
        all_same(args, "a boolean", is_boolean)
    }),
    predicate(
        "(default-object? value)",
        "Whether an #!optional parameter was left out.",
        |_, args| truth(args[0] == Value::DEFAULT),
    ),
    predicate("(symbol? value)", "Whether the value is a symbol.", |_, args| {
        truth(args[0].as_symbol().is_some())
    })
    .inlined(Inline::IsSymbol),
    predicate("(symbol=? a b more ...)", "Whether the symbols are all the same.", |_, args| {
        all_same(args, "a symbol", |value| value.as_symbol().is_some())
    }),
    native("(symbol->string symbol)", "The symbol's name.", |cx, args| {
        let name = symbol_name(cx, args[0])?;
        Ok(cx.heap.string(&name))
    }),
    native("(string->symbol|intern string)", "The symbol with this name.", |cx, args| {
        let name = string(cx, args[0])?;
        cx.reserve((cx.symbols.bytes() + name.len()) as u64, 1)?;
        cx.pay(name.len());
        Ok(cx.symbol(&name))
    }),
    native("(%procedure value)", "", |cx, args| {
        if cx.heap.is_procedure(args[0]) {
            Ok(args[0])
        } else {
            Err(BuiltinError::wrong_type("a procedure", args[0]))
        }
    }),
];

fn is_boolean(value: Value) -> bool {
    value == Value::TRUE || value == Value::FALSE
}

fn all_same(args: &[Value], wanted: &'static str, test: fn(Value) -> bool) -> Answer {
    match args.iter().find(|&&value| !test(value)) {
        Some(&wrong) => Err(BuiltinError::wrong_type(wanted, wrong)),
        None => truth(args.iter().all(|&value| value == args[0])),
    }
}
