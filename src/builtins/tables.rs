//! Hash tables: the operations on which the MIT, SRFI 69 and Racket names are built.

use super::arguments::{Answer, symbol_name};
use super::{Declaration, Section, native};
use crate::languages::SCHEME;
use crate::runtime::{BuiltinError, Context, Equivalence, TableKind};
use crate::value::Value;

pub(super) const SECTIONS: &[Section] = &[Section {
    title: "Hash tables",
    language: &SCHEME,
    declarations: TABLES,
    library: include_str!("library/tables.scm"),
}];

const TABLES: &[Declaration] = &[
    native("(%make-table equivalence immutable? set?)", "", |cx, args| {
        let equivalence = match &*symbol_name(cx, args[0])? {
            "eq" => Equivalence::Eq,
            "eqv" => Equivalence::Eqv,
            _ => Equivalence::Equal,
        };
        Ok(cx.new_table(TableKind {
            equivalence,
            immutable: args[1].is_true(),
            set: args[2].is_true(),
        }))
    }),
    native("(%table-kind value)", "", |cx, args| {
        let Some(kind) = cx.table_kind(args[0]) else { return Ok(Value::FALSE) };
        let equivalence = cx.symbol(["eq", "eqv", "equal"][kind.equivalence as usize]);
        Ok(cx.heap.list(&[equivalence, Value::bool(kind.immutable), Value::bool(kind.set)]))
    }),
    native("(%table-set table key value)", "", |cx, args| {
        Ok(cx.table_set(table(cx, args[0])?, args[1], args[2]))
    }),
    native("(%table-remove table key)", "", |cx, args| {
        Ok(cx.table_remove(table(cx, args[0])?, args[1]))
    }),
    native("(%table-clear table)", "", |cx, args| Ok(cx.table_clear(table(cx, args[0])?))),
    native(
        "(hash-table-ref/default|hash-table/get|%table-ref table key default)",
        "The value under the key, or the default.",
        |cx, args| Ok(cx.table_get(table(cx, args[0])?, args[1]).unwrap_or(args[2])),
    ),
    native(
        "(hash-table-set!|hash-table/put! &table key value)",
        "Puts the value under the key.",
        |cx, args| {
            cx.table_set(mutable_table(cx, args[0])?, args[1], args[2]);
            Ok(Value::VOID)
        },
    ),
    native("(hash-table-delete!|hash-table/remove! &table key)", "Removes the key.", |cx, args| {
        cx.table_remove(mutable_table(cx, args[0])?, args[1]);
        Ok(Value::VOID)
    }),
    native("(hash-table-clear!|hash-table/clear! &table)", "Removes every key.", |cx, args| {
        cx.table_clear(mutable_table(cx, args[0])?);
        Ok(Value::VOID)
    }),
    native(
        "(hash-table-size|hash-table-count|hash-table/count|%table-count table)",
        "The number of keys.",
        |cx, args| Ok(Value::index(cx.table_len(table(cx, args[0])?))),
    ),
    native(
        "(hash-table->alist|%table->alist table)",
        "A list of (key . value) pairs, oldest first.",
        |cx, args| {
            let entries = cx.table_entries(table(cx, args[0])?);
            cx.pay(entries.len() * 8);
            Ok(entries.iter().rev().fold(Value::NIL, |rest, &(key, value)| {
                let entry = cx.heap.cons(key, value);
                cx.heap.cons(entry, rest)
            }))
        },
    ),
    native(
        "(equal-hash|string-hash value)",
        "An integer that is the same for equal? values.",
        |cx, args| Ok(Value::index(cx.hash(Equivalence::Equal, args[0]) as usize)),
    ),
];

fn table(cx: &Context, value: Value) -> Answer {
    cx.table_kind(value)
        .map(|_| value)
        .ok_or_else(|| BuiltinError::wrong_type("a hash table", value))
}

fn mutable_table(cx: &Context, value: Value) -> Answer {
    let kind = cx.table_kind(value).filter(|kind| !kind.immutable);
    kind.map(|_| value).ok_or_else(|| BuiltinError::wrong_type("a mutable hash table", value))
}
