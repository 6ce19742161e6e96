//! The printer. It does not recurse, it labels cycles, and its cost is bounded by the length asked for.

mod atoms;
mod compound;
mod sharing;
mod tables;
mod writer;

pub use atoms::procedure_name;
pub use tables::sort_by_key;

use crate::runtime::Context;
use crate::value::Value;

/// How a value is spelt. The details follow the language of the text being run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// As `write`: the text reads back, and only cycles have datum labels.
    Write,
    /// As `Write`, with labels on every shared object.
    Shared,
    /// As `Write`, with the fields of opaque structs too. Programs never see this.
    Inspect,
    /// As `display`: strings and characters have no quotes or escapes.
    Display,
    /// As the top level shows it: an expression that makes the value, or in most languages `Write`.
    Print,
}

/// The text of a value, cut with `…` to at most `max_chars` characters.
pub fn to_text(cx: &Context, value: Value, style: Style, max_chars: usize) -> String {
    let as_expression = cx.world.language.printer.as_expression;
    let style = if style == Style::Print && !as_expression { Style::Write } else { style };
    writer::write(cx, value, style, max_chars)
}

/// The text of a value in a picture or a sentence, which is in the `usual` style unless the
/// language draws its data as expressions.
pub fn to_drawn_text(cx: &Context, value: Value, usual: Style, max_chars: usize) -> String {
    match cx.world.language.printer.draws_expressions
        && value.is_pointer()
        && !cx.heap.is_procedure(value)
    {
        true => writer::write(cx, value, Style::Print, max_chars),
        false => to_text(cx, value, usual, max_chars),
    }
}

/// A value as an error message shows it.
pub fn brief(cx: &Context, value: Value) -> String {
    to_text(cx, value, Style::Print, 60)
}
