//! Prints the values that have no printed parts: numbers, symbols, strings, procedures and so on.

use std::fmt::Write;

use super::Style;
use crate::languages::{Escapes, Expressions, Language, Promises};
use crate::number::Number;
use crate::runtime::Context;
use crate::syntax::Origin;
use crate::syntax::spelling::{prefix, write_bytes, write_char, write_quoted, write_symbol};
use crate::value::{Blob, Kind, Value, marks};

/// Appends a value that has no parts to show, or at least its first `limit` characters.
pub(super) fn write(cx: &Context, out: &mut String, value: Value, style: Style, limit: usize) {
    let (heap, language) = (&cx.heap, cx.world.language);
    let is_display = style == Style::Display;
    if let Some(symbol) = value.as_symbol() {
        let name = prefix(cx.symbols.name(symbol), limit);
        if is_display { out.push_str(name) } else { write_symbol(out, name, language) }
    } else if let Some(number) = heap.as_number(value) {
        write_number(out, &number, language, is_display, limit);
    } else if let Some(text) = heap.text(value) {
        let mut chars = text.iter().copied().take(limit);
        if is_display { out.extend(chars) } else { write_quoted(out, &mut chars, '"', language) }
    } else if let Some(c) = value.as_char() {
        if is_display { out.push(c) } else { write_char(out, c, language) }
    } else if let Some(name) = value.as_keyword() {
        out.extend(["#:", prefix(cx.symbols.name(name), limit)]);
    } else if let Some(Blob::Bytes(bytes)) = heap.blob(value) {
        let bytes = &bytes[..bytes.len().min(limit)];
        if is_display && language.reader.escapes == Escapes::Racket {
            out.push_str(&String::from_utf8_lossy(bytes));
        } else {
            write_bytes(out, bytes, language);
        }
    } else if let Some(procedure) = value.as_code() {
        out.push_str(&cx.procedures[procedure as usize].source.to_text(limit));
    } else if heap.is_procedure(value)
        && style == Style::Print
        && language.printer.expressions != Expressions::Quoted
    {
        write_procedure_expression(cx, out, value, limit);
    } else if heap.is_procedure(value) {
        write_procedure(cx, out, value, limit);
    } else {
        out.push_str(fixed_text(cx, value));
    }
}

fn fixed_text(cx: &Context, value: Value) -> &'static str {
    let printer = &cx.world.language.printer;
    match (value, cx.heap.kind(value)) {
        (Value::TRUE, _) => printer.booleans[1],
        (Value::FALSE, _) => printer.booleans[0],
        (Value::NIL, _) => "()",
        (Value::VOID, _) => printer.void,
        (Value::EOF, _) => "#<eof>",
        (Value::ENVIRONMENT, _) => printer.environment,
        (Value::DEFAULT, _) => "#!default",
        (Value::UNSET, _) => "#<unassigned>",
        (_, Some(Kind::Pair)) if cx.heap.mark(value) == marks::LAZY_PAIR => "#<stream>",
        (_, Some(Kind::Thunk)) => "#<promise>",
        (_, Some(Kind::Promise)) if printer.promises != Promises::WithState => "#<promise>",
        (_, Some(Kind::Promise)) if cx.heap.fields(value)[0].is_true() => "#[promise (forced)]",
        (_, Some(Kind::Promise)) => "#[promise (not forced)]",
        (_, Some(Kind::Port)) if cx.heap.mark(value) & 1 == 0 => "#<input-port>",
        (_, Some(Kind::Port)) => "#<output-port>",
        _ => "#<object>",
    }
}

fn write_number(
    out: &mut String,
    number: &Number,
    language: &'static Language,
    is_display: bool,
    limit: usize,
) {
    // The leading digits of a bignum cost as much as all of them, which is too slow for a short text.
    let bytes = number.byte_size();
    if bytes > 2048 && bytes > limit {
        let _ = write!(out, "#<number of about {} digits>", bytes as u64 * 2408 / 100_000 * 100);
        return;
    }
    out.push_str(&match language.reader.exact_decimals && !is_display {
        true => number.to_exact_decimal_text(),
        false => number.to_text(10, language.printer.numbers),
    });
}

/// The name of a procedure, if it has one.
pub fn procedure_name(cx: &Context, procedure: Value) -> Option<&str> {
    if let Some(index) = procedure.as_builtin() {
        Some((cx.builtin_name)(index))
    } else if procedure.is_closure() {
        cx.procedures.get(cx.heap.mark(procedure) as usize)?.name.as_deref()
    } else {
        let name = cx.heap.fields_of(procedure, Kind::Bound)?.get(1)?.as_symbol()?;
        Some(cx.symbols.name(name))
    }
}

fn write_procedure(cx: &Context, out: &mut String, procedure: Value, limit: usize) {
    let info = procedure.is_closure().then(|| cx.procedures.get(cx.heap.mark(procedure) as usize));
    let source = info.flatten().map(|info| &info.source);
    let name = procedure_name(cx, procedure).map(|name| prefix(name, limit));
    let style = &cx.world.language.printer.procedures;
    match (source, name) {
        (Some(source), _) if style.as_source && source.origin() != Origin::System => {
            out.push_str(&source.to_plain_text(limit))
        }
        (_, Some(name)) => out.extend([style.named[0], name, style.named[1]]),
        _ if cx.heap.is(procedure, Kind::Continuation) => out.push_str(style.continuation),
        _ => out.push_str(style.anonymous),
    }
}

/// A built-in's name, or a `lambda` with as many parameters as the procedure needs.
fn write_procedure_expression(cx: &Context, out: &mut String, procedure: Value, limit: usize) {
    if !procedure.is_closure() {
        return out.push_str(prefix(procedure_name(cx, procedure).unwrap_or("..."), limit));
    }
    let count = cx.procedures.get(cx.heap.mark(procedure) as usize).map_or(0, |info| info.min);
    out.push_str("(lambda (");
    for number in 1..=count.min(limit) {
        let _ = write!(out, "{}a{number}", if number == 1 { "" } else { " " });
    }
    out.push_str(") ...)");
}
