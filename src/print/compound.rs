//! Splits a compound value into its parts and the punctuation around them.

use super::Style;
use crate::languages::{Expressions, Promises};
use crate::runtime::Context;
use crate::value::{Kind, Value, marks};

/// A piece of a value's text.
#[derive(Clone, Copy)]
pub(super) enum Piece {
    Text(&'static str),
    /// A symbol or a string, written without quotes.
    Name(Value),
    Part(Value),
    /// The items of a long vector from an index on, each after a space.
    Items(Value, usize),
}

use Piece::{Items, Name, Part, Text};

/// How many items of a vector are turned into pieces at once. The rest follow one by one.
const BATCH: usize = 64;

/// The most items of a stream that are shown, since a stream may be cyclic.
const STREAM_ITEMS: usize = 100;

/// Whether Racket shows this object as a call of its constructor, whatever it holds.
pub(super) fn prints_as_call(cx: &Context, value: Value) -> bool {
    let heap = &cx.heap;
    match heap.kind(value) {
        Some(Kind::Pair) => heap.mark(value) == marks::MUTABLE_PAIR,
        Some(Kind::Record) => {
            let mark = heap.mark(heap.fields(value)[0]);
            mark & marks::TRANSPARENT != 0 && mark & marks::PRINTS_AS_TEXT == 0
        }
        Some(Kind::Table) => cx.table_kind(value).is_some_and(|kind| kind.set),
        Some(Kind::Condition | Kind::Values) => true,
        _ => false,
    }
}

/// Whether this is a pair that is shown as MIT Scheme does, by the items computed so far: `{1 2 ...}`.
pub(super) fn is_stream(cx: &Context, value: Value) -> bool {
    cx.world.language.printer.streams_in_braces
        && cx.heap.pair(value).is_some_and(|(_, cdr)| cx.heap.is(cdr, Kind::Promise))
        && cx.heap.mark(value) != marks::LAZY_PAIR
}

fn stream_pieces(cx: &Context, stream: Value, limit: usize) -> Vec<Piece> {
    let (mut pieces, mut rest) = (Vec::new(), stream);
    for _ in 0..limit.min(STREAM_ITEMS) {
        let Some((item, promise)) = cx.heap.pair(rest) else { break };
        pieces.extend([Text(if rest == stream { "{" } else { " " }), Part(item)]);
        match *cx.heap.fields(promise) {
            [Value::TRUE, next] if is_stream(cx, next) && next != stream => rest = next,
            [Value::TRUE, Value::NIL] => return [&pieces[..], &[Text("}")]].concat(),
            [Value::TRUE, end] if end != stream => {
                return [&pieces[..], &[Text(" . "), Part(end), Text("}")]].concat();
            }
            _ => break,
        }
    }
    pieces.push(Text(" ...}"));
    pieces
}

/// The pieces of any object but a plain pair, as far as its first `limit` parts; none if it is an atom.
/// In `Style::Print` they spell an expression that makes it.
pub(super) fn pieces(cx: &Context, value: Value, style: Style, limit: usize) -> Vec<Piece> {
    let (heap, as_call) = (&cx.heap, style == Style::Print);
    let printer = &cx.world.language.printer;
    let Some(kind) = heap.kind(value) else { return Vec::new() };
    if let Some(kind) = cx.table_kind(value) {
        return super::tables::pieces(cx, value, kind, as_call, limit);
    }
    let spaced = |head: &[Piece], parts: &[Value], joined: bool, end| {
        let mut pieces = head.to_vec();
        for (index, &part) in parts.iter().take(limit).enumerate() {
            pieces.extend([Text(if joined && index == 0 { "" } else { " " }), Part(part)]);
        }
        pieces.push(Text(end));
        pieces
    };
    match kind {
        Kind::Pair if is_stream(cx, value) => stream_pieces(cx, value, limit),
        Kind::Vector => {
            let items = heap.fields(value);
            let head = Text(if as_call { "(vector" } else { "#(" });
            let mut pieces = spaced(&[head], &items[..items.len().min(BATCH)], !as_call, ")");
            if items.len() > BATCH {
                pieces.insert(pieces.len() - 1, Items(value, BATCH));
            }
            pieces
        }
        Kind::Box if as_call => spaced(&[Text("(box")], heap.fields(value), false, ")"),
        Kind::Box => spaced(&[Text("#&")], heap.fields(value), true, ""),
        Kind::Values => spaced(&[], heap.fields(value), true, ""),
        Kind::RecordType => {
            vec![Text(printer.record_type), Name(heap.fields(value)[0]), Text(">")]
        }
        Kind::Condition if printer.errors_as_structs => {
            let open = Text(if as_call { "(exn:fail" } else { "#(struct:exn:fail" });
            spaced(&[open], &heap.fields(value)[1..2], false, " #<continuation-mark-set>)")
        }
        Kind::Condition => {
            let mut parts = vec![heap.fields(value)[1]];
            let mut irritants = heap.fields(value)[2];
            while let Some((car, cdr)) =
                heap.pair(irritants).filter(|_| parts.len() < limit.min(99))
            {
                parts.push(car);
                irritants = cdr;
            }
            spaced(&[Text("#<error")], &parts, false, ">")
        }
        Kind::Record => {
            let (record_type, fields) = (heap.fields(value)[0], &heap.fields(value)[1..]);
            let (name, mark) = (Name(heap.fields(record_type)[0]), heap.mark(record_type));
            if mark & marks::S_EXPRESSION != 0 {
                spaced(&[Text("`")], fields, true, "")
            } else if let Some(&text) = fields.first().filter(|_| mark & marks::PRINTS_AS_TEXT != 0)
            {
                vec![Name(text)]
            } else if mark & marks::TRANSPARENT != 0 {
                let opening =
                    match (as_call || mark & marks::PRINTS_AS_CALL != 0, printer.expressions) {
                        (false, _) => "#(struct:",
                        (true, Expressions::Quoted) => "(",
                        (true, _) => "(make-",
                    };
                spaced(&[Text(opening), name], fields, false, ")")
            } else if mark & marks::STRUCT != 0 && style != Style::Inspect {
                vec![Text("#<"), name, Text(">")]
            } else {
                let mut pieces = vec![Text("#<"), name];
                let labels = heap.fields(heap.fields(record_type)[1]);
                for (&label, &field) in labels.iter().zip(fields).take(limit) {
                    pieces.extend([Text(" "), Name(label), Text(": "), Part(field)]);
                }
                pieces.push(Text(">"));
                pieces
            }
        }
        Kind::Promise
            if printer.promises == Promises::WithValue && heap.fields(value)[0].is_true() =>
        {
            vec![Text("#<promise!"), Part(heap.fields(value)[1]), Text(">")]
        }
        _ => Vec::new(),
    }
}
