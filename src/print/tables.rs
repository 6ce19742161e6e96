//! Hash tables and sets, as Racket shows them.

use std::cmp::Ordering;

use super::compound::Piece::{self, Part, Text};
use crate::runtime::{Context, TableKind};
use crate::value::Value;

/// Orders entries as Racket prints them, unless a key is of a kind that has no order.
pub fn sort_by_key(cx: &Context, entries: &mut [(Value, Value)]) {
    let rank = |key: Value| match key {
        Value::FALSE => Some(0),
        Value::TRUE => Some(1),
        Value::NIL => Some(5),
        _ if key.as_char().is_some() => Some(2),
        _ if key.as_symbol().is_some() => Some(3),
        _ if key.as_fixnum().is_some() || key.as_float().is_some() => Some(4),
        _ => cx.heap.text(key).map(|_| 6),
    };
    let name = |key: Value| key.as_symbol().map(|symbol| cx.symbols.name(symbol));
    let size = |key: Value| key.as_fixnum().map(|n| n as f64).or(key.as_float()).unwrap_or(0.0);
    let compare = |a: Value, b: Value| -> Ordering {
        (rank(a), a.as_char(), name(a), cx.heap.text(a))
            .cmp(&(rank(b), b.as_char(), name(b), cx.heap.text(b)))
            .then(size(a).total_cmp(&size(b)))
    };
    if entries.iter().all(|entry| rank(entry.0).is_some()) {
        entries.sort_unstable_by(|a, b| compare(a.0, b.0));
    }
}

/// The pieces of a table, as far as its first `limit` entries.
pub(super) fn pieces(
    cx: &Context,
    table: Value,
    kind: TableKind,
    as_call: bool,
    limit: usize,
) -> Vec<Piece> {
    let family = ["eq", "eqv", ""][kind.equivalence as usize];
    let mut pieces = match (kind.set, as_call) {
        (true, _) => {
            let title = if kind.immutable { "set" } else { "mutable-set" };
            let [open, colon] = if as_call { ["(", ""] } else { ["#<", ":"] };
            [open, title, family, colon].map(Text).to_vec()
        }
        (false, true) => ["(hash", family].map(Text).to_vec(),
        (false, false) => ["#hash", family, "("].map(Text).to_vec(),
    };
    // Listing the entries takes time in proportion to the table, which is too slow for a short text.
    let mut entries = Vec::new();
    if cx.table_len(table) <= limit.max(64) {
        entries = cx.table_entries(table);
        sort_by_key(cx, &mut entries);
    } else {
        pieces.push(Text(if kind.set || as_call { " …" } else { "…" }));
    }
    for (index, (key, value)) in entries.into_iter().enumerate() {
        match (kind.set, as_call) {
            (true, _) => pieces.extend([Text(" "), Part(key)]),
            (false, true) => pieces.extend([Text(" "), Part(key), Text(" "), Part(value)]),
            (false, false) => {
                let open = Text(if index == 0 { "(" } else { " (" });
                pieces.extend([open, Part(key), Text(" . "), Part(value), Text(")")]);
            }
        }
    }
    pieces.push(Text(if kind.set && !as_call { ">" } else { ")" }));
    pieces
}
