//! plait, the typed successor of plai. The expander drops its annotations, and checks no types.

use super::arguments::Answer;
use super::{Declaration, Demand, Section, native};
use crate::languages::PLAIT;
use crate::runtime::{Context, Register};
use crate::value::{Kind, Value, marks};

pub(super) const SECTIONS: &[Section] = &[Section {
    title: "plait",
    language: &PLAIT,
    declarations: DECLARATIONS,
    library: include_str!("library.scm"),
}];

const DECLARATIONS: &[Declaration] = &[
    native("(none)", "The Optionof that holds no value.", |cx, _| option(cx, "none", &[])),
    native("(some value)", "The Optionof that holds the value.", |cx, args| {
        option(cx, "some", args)
    }),
    native("(pair first second)", "A tuple of two values.", tuple),
    native("(values value ...)", "A tuple of the values.", tuple).reading(Demand::Surface),
    native(
        "(symbol->s-exp|number->s-exp|string->s-exp|boolean->s-exp|%s-exp value)",
        "The value as an S-expression.",
        |cx, args| {
            let record_type =
                library_type(cx, "s-exp", &["content"], Value::FALSE, marks::S_EXPRESSION);
            Ok(cx.heap.object(Kind::Record, &[record_type, args[0]]))
        },
    ),
    // In plai-typed, an S-expression is its own content.
    native("(%content s-exp)", "", |cx, args| {
        Ok(cx.heap.s_expression_content(args[0]).unwrap_or(args[0]))
    }),
];

fn option(cx: &mut Context, variant: &str, fields: &[Value]) -> Answer {
    let datatype = library_type(cx, "Optionof", &[], Value::FALSE, 0);
    let record_type = library_type(cx, variant, &["v"][..fields.len()], datatype, 0);
    Ok(cx.heap.object(Kind::Record, &[&[record_type], fields].concat()))
}

fn tuple(cx: &mut Context, items: &[Value]) -> Answer {
    let labels: Vec<_> = (1..=items.len()).map(|position| position.to_string()).collect();
    let labels: Vec<_> = labels.iter().map(String::as_str).collect();
    let record_type = library_type(cx, "values", &labels, Value::FALSE, marks::PRINTS_AS_CALL);
    Ok(cx.heap.object(Kind::Record, &[&[record_type], items].concat()))
}

/// The record type with this name and number of fields. Each is made once, because `equal?`
/// compares the types of records by identity.
fn library_type(cx: &mut Context, name: &str, labels: &[&str], parent: Value, mark: u32) -> Value {
    let key = cx.symbol(&format!("{name}/{}", labels.len()));
    if let Some(known) = cx.lookup(Register::Library, key) {
        return known;
    }
    let labels: Vec<_> = labels.iter().map(|label| cx.symbol(label)).collect();
    let fields = [cx.symbol(name), cx.heap.object(Kind::Vector, &labels), parent];
    let record_type = cx.heap.object(Kind::RecordType, &fields);
    cx.heap.set_mark(record_type, mark | marks::STRUCT | marks::TRANSPARENT | marks::LIBRARY);
    cx.set_library_state(key, record_type);
    record_type
}
