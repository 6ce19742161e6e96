//! The part of Racket that courses teach. Its special forms are in `expand::derived`.

mod errors;
mod structs;
mod unsupported;

pub(super) use errors::raise_error;

use super::arguments::{Answer, natural, optional, string, truth};
use super::{Declaration, Inline, Section, arity_of, constant, native, predicate};
use crate::languages::RACKET;
use crate::print::{procedure_name, sort_by_key};
use crate::runtime::{BuiltinError, Context};
use crate::value::{Kind, Value, marks};

const fn section(
    title: &'static str,
    declarations: &'static [Declaration],
    library: &'static str,
) -> Section {
    Section { title, language: &RACKET, declarations, library }
}

pub(super) const SECTIONS: &[Section] = &[
    section("Racket: lists and vectors", LISTS, include_str!("lists.scm")),
    section("Racket: numbers", NUMBERS, include_str!("math.scm")),
    section("Racket: strings and printing", TEXT, include_str!("text.scm")),
    section("Racket: regular expressions", &[], include_str!("regexps.scm")),
    section("Racket: byte strings", &[], include_str!("bytes.scm")),
    section("Racket: hash tables and sets", HASHES, include_str!("hashes.scm")),
    section("Racket: streams and sequences", STREAMS, include_str!("streams.scm")),
    section("Racket: procedures and control", PROCEDURES, include_str!("control.scm")),
    section("Racket: prompts and generators", &[], include_str!("prompts.scm")),
    section("Racket: contracts", &[], include_str!("contracts.scm")),
    section("Racket: structs", structs::DECLARATIONS, include_str!("structs.scm")),
    section("Racket: exceptions", errors::DECLARATIONS, include_str!("errors.scm")),
    section("Racket: testing and tracing", &[], include_str!("rackunit.scm")),
    section("Racket: not supported", unsupported::DECLARATIONS, ""),
];

const LISTS: &[Declaration] = &[
    constant("null|empty", "The empty list.", Value::NIL),
    predicate(
        "(pair?|cons? value)",
        "Whether the value is a pair that mcons did not make.",
        |cx, args| truth(args[0].is_pair() && cx.heap.mark(args[0]) != marks::MUTABLE_PAIR),
    )
    .inlined(Inline::IsPlainPair),
    native("(mcons first second)", "A mutable pair.", |cx, args| {
        marked_pair(cx, args, marks::MUTABLE_PAIR)
    })
    .storing_from(0),
    predicate("(mpair? value)", "Whether the value was made by mcons.", |cx, args| {
        truth(args[0].is_pair() && cx.heap.mark(args[0]) == marks::MUTABLE_PAIR)
    }),
    predicate("(keyword? value)", "Whether the value is a keyword such as '#:key.", |_, args| {
        truth(args[0].as_keyword().is_some())
    }),
];

const NUMBERS: &[Declaration] = &[
    constant(
        "pi",
        "A circle's circumference over its diameter.",
        Value::float(std::f64::consts::PI),
    ),
    native(
        "(random-seed seed)",
        "Starts the random numbers afresh from an integer.",
        |cx, args| {
            cx.world.random = natural(cx, args[0])? as u64;
            Ok(Value::VOID)
        },
    ),
];

const TEXT: &[Declaration] = &[
    constant("eof", "What reading gives at the end of the input.", Value::EOF),
    native("(print-struct [on?])", "Does nothing here.", |_, _| Ok(Value::VOID)),
    native("(%split string separator-or-false)", "", |cx, args| {
        let text = string(cx, args[0])?;
        cx.reserve(text.len() as u64, 16)?;
        let pieces: Vec<&str> = match args[1] {
            Value::FALSE => text.split_whitespace().collect(),
            separator => text.split(string(cx, separator)?.as_str()).collect(),
        };
        cx.reserve(pieces.len() as u64, 104)?;
        let pieces: Vec<_> = pieces.into_iter().map(|piece| cx.heap.string(piece)).collect();
        Ok(cx.heap.list(&pieces))
    }),
];

const HASHES: &[Declaration] = &[
    predicate("(hash? value)", "Whether the value is a hash table.", |cx, args| {
        truth(cx.table_kind(args[0]).is_some_and(|kind| !kind.set))
    }),
    predicate("(set? value)", "Whether the value is an immutable set.", |cx, args| {
        truth(cx.table_kind(args[0]).is_some_and(|kind| kind.set && kind.immutable))
    }),
    predicate("(immutable? value)", "Whether the value is an immutable table.", |cx, args| {
        truth(cx.table_kind(args[0]).is_some_and(|kind| kind.immutable))
    }),
    native("(hash-set table key value)", "An immutable table with one more key.", |cx, args| {
        Ok(cx.table_set(table_to_change(cx, args[0], true)?, args[1], args[2]))
    }),
    native("(hash-remove table key)", "An immutable table without the key.", |cx, args| {
        Ok(cx.table_remove(table_to_change(cx, args[0], true)?, args[1]))
    }),
    native(
        "(hash-set!|dict-set! &table key value)",
        "Puts a value under a key, in place.",
        |cx, args| {
            cx.table_set(table_to_change(cx, args[0], false)?, args[1], args[2]);
            Ok(Value::VOID)
        },
    ),
    native("(hash-remove!|set-remove! &table key)", "Removes a key, in place.", |cx, args| {
        cx.table_remove(table_to_change(cx, args[0], false)?, args[1]);
        Ok(Value::VOID)
    }),
    native("(hash->list|in-hash-pairs table [sorted?])", "A list of (key . value) pairs.", entries),
    native("(%missing)", "", |_, _| Ok(Value::VOID)),
];

const STREAMS: &[Declaration] = &[
    constant("empty-stream", "The stream with no items.", Value::NIL),
    native("(%lazy-pair first rest)", "", |cx, args| marked_pair(cx, args, marks::LAZY_PAIR)),
    predicate("(%lazy-pair? value)", "", |cx, args| {
        truth(args[0].is_pair() && cx.heap.mark(args[0]) == marks::LAZY_PAIR)
    }),
];

const PROCEDURES: &[Declaration] = &[
    native("(%arity procedure)", "", arity),
    predicate("(%same-continuation? a b)", "", |cx, args| {
        let stack = |k| cx.heap.fields_of(k, Kind::Continuation).map(|fields| &fields[..2]);
        truth(stack(args[0]) == stack(args[1]))
    }),
    predicate("(%prints-values?)", "", |cx, _| truth(cx.world.language.prints_values)),
    native("(%first-copy source)", "", |cx, args| {
        Ok(Value::index(cx.host.first_copy(args[0].as_index() as u32) as usize))
    }),
    native("(%line source byte [end])", "", |cx, args| {
        let text = cx.host.sources.get(args[0].as_index());
        Ok(text.map_or(Value::FALSE, |text| {
            Value::index(text.line_of(args[1].as_index() as u32) as usize)
        }))
    }),
    native("(object-name procedure)", "A procedure's name, or #f.", |cx, args| {
        let name = procedure_name(cx, args[0]).map(str::to_owned);
        Ok(name.map_or(Value::FALSE, |name| cx.symbol(&name)))
    }),
];

fn marked_pair(cx: &mut Context, args: &[Value], mark: u32) -> Answer {
    let pair = cx.heap.cons(args[0], args[1]);
    cx.heap.set_mark(pair, mark);
    Ok(pair)
}

/// Checks that a table or set is `immutable`, for a functional update, or else mutable, for one in place.
fn table_to_change(cx: &Context, value: Value, immutable: bool) -> Answer {
    let kind = cx
        .table_kind(value)
        .ok_or_else(|| BuiltinError::wrong_type("a hash table or a set", value))?;
    let (message, hint) = match (kind.immutable, immutable) {
        (true, false) => (
            "is immutable",
            "Leave out the ! to get a new one, or start from make-hash or mutable-set.",
        ),
        (false, true) => {
            ("is mutable", "Add a ! to change it in place, or start from (hash) or (set).")
        }
        _ => return Ok(value),
    };
    Err(BuiltinError::new(format!("{} {message}", crate::print::brief(cx, value))).hint(hint))
}

/// A table's entries as a list. Racket promises no order, but programs rely on small integers ascending.
fn entries(cx: &mut Context, args: &[Value]) -> Answer {
    cx.table_kind(args[0]).ok_or_else(|| BuiltinError::wrong_type("a hash table", args[0]))?;
    let mut entries = cx.table_entries(args[0]);
    cx.pay(entries.len() * 8);
    if optional(args, 1).is_some_and(Value::is_true)
        || entries.iter().all(|entry| entry.0.as_fixnum().is_some())
    {
        sort_by_key(cx, &mut entries);
    }
    let pairs: Vec<_> = entries.into_iter().map(|(key, value)| cx.heap.cons(key, value)).collect();
    Ok(cx.heap.list(&pairs))
}

/// The fewest arguments, paired with the most or `#f`.
fn arity(cx: &mut Context, args: &[Value]) -> Answer {
    if !cx.heap.is_procedure(args[0]) {
        return Err(BuiltinError::wrong_type("a procedure", args[0]));
    }
    let (min, max) = arity_of(cx, args[0]).unwrap_or((0, None));
    Ok(cx.heap.cons(Value::index(min), max.map_or(Value::FALSE, Value::index)))
}
