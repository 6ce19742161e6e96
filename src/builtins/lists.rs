//! Pairs and lists.

use super::arguments::{Answer, natural, optional, out_of_range, size, truth};
use super::budget::Budget;
use super::{Declaration, Demand, Inline, Section, constant, native, predicate};
use crate::languages::SCHEME;
use crate::print::brief;
use crate::runtime::{BuiltinError, Context, Equivalence};
use crate::value::{Value, marks};

pub(super) const SECTIONS: &[Section] = &[
    Section {
        title: "Pairs and lists",
        language: &SCHEME,
        declarations: LISTS,
        library: include_str!("library/lists.scm"),
    },
    Section {
        title: "Mapping and folding",
        language: &SCHEME,
        declarations: &[],
        library: include_str!("library/folds.scm"),
    },
    Section {
        title: "Searching and sorting",
        language: &SCHEME,
        declarations: SEARCHES,
        library: include_str!("library/searches.scm"),
    },
    Section {
        title: "Streams",
        language: &SCHEME,
        declarations: STREAMS,
        library: include_str!("library/streams.scm"),
    },
];

const PAIR_BYTES: u64 = 24;

/// Declares compositions of `car` and `cdr`, each from the letters between its `c` and its `r`.
macro_rules! accessor {
    ($path:literal) => {
        accessor!($path, "Takes the car for each a and the cdr for each d, from right to left.")
    };
    ($path:literal, $help:literal) => {
        native(concat!("(c", $path, "r pair)"), $help, |cx, args| follow_path(cx, args[0], $path))
            .reading(Demand::Path($path))
            .inlined(Inline::Path($path))
    };
}

const LISTS: &[Declaration] = &[
    constant("nil", "The empty list.", Value::NIL),
    predicate("(pair?|cons? value)", "Whether the value is a pair.", |_, args| {
        truth(args[0].is_pair())
    })
    .inlined(Inline::IsPair),
    predicate("(null?|empty? value)", "Whether the value is the empty list.", |_, args| {
        truth(args[0] == Value::NIL)
    })
    .inlined(Inline::Is(Value::NIL)),
    native(
        "(list?|proper-list? value)",
        "Whether the value is a chain of pairs that ends in ().",
        |cx, args| {
            let is_list = count_pairs(cx, args[0]).1 == Value::NIL;
            let mut pairs =
                std::iter::successors(Some(args[0]), |&rest| Some(cx.heap.pair(rest)?.1));
            let is_mutable =
                |pair: Value| pair.is_pair() && cx.heap.mark(pair) == marks::MUTABLE_PAIR;
            truth(is_list && !(cx.world.language.has_mutable_pairs && pairs.any(is_mutable)))
        },
    )
    .reading(Demand::SPINE),
    native("(cons a d)", "A new pair.", |cx, args| Ok(cx.heap.cons(args[0], args[1])))
        .storing_from(0)
        .inlined(Inline::Cons),
    native("(car pair)", "The first part of a pair: a list's first item.", |cx, args| {
        Ok(pair(cx, args[0])?.0)
    })
    .reading(Demand::Path("a"))
    .inlined(Inline::Path("a")),
    native(
        "(cdr pair)",
        "The second part of a pair: a list without its first item.",
        |cx, args| Ok(pair(cx, args[0])?.1),
    )
    .reading(Demand::Path("d"))
    .inlined(Inline::Path("d")),
    native("(set-car! &pair value)", "Changes the first part of a pair.", |cx, args| {
        pair(cx, args[0])?;
        cx.heap.set_car(args[0], args[1]);
        cx.heap.note_mutation(args[0]);
        Ok(Value::VOID)
    })
    .storing_from(1)
    .inlined(Inline::SetCar),
    native("(set-cdr! &pair value)", "Changes the second part of a pair.", |cx, args| {
        pair(cx, args[0])?;
        cx.heap.set_cdr(args[0], args[1]);
        cx.heap.note_mutation(args[0]);
        Ok(Value::VOID)
    })
    .storing_from(1)
    .inlined(Inline::SetCdr),
    accessor!("aa", "The car of the car."),
    accessor!("ad", "The car of the cdr: a list's second item."),
    accessor!("da", "The cdr of the car."),
    accessor!("dd", "The cdr of the cdr: a list without its first two items."),
    accessor!("add", "A list's third item."),
    accessor!("addd", "A list's fourth item."),
    accessor!("aaa"),
    accessor!("aad"),
    accessor!("ada"),
    accessor!("daa"),
    accessor!("dad"),
    accessor!("dda"),
    accessor!("ddd"),
    accessor!("aaaa"),
    accessor!("aaad"),
    accessor!("aada"),
    accessor!("aadd"),
    accessor!("adaa"),
    accessor!("adad"),
    accessor!("adda"),
    accessor!("daaa"),
    accessor!("daad"),
    accessor!("dada"),
    accessor!("dadd"),
    accessor!("ddaa"),
    accessor!("ddad"),
    accessor!("ddda"),
    accessor!("dddd"),
    native("(first list)", "The first item.", |cx, args| nth(cx, args[0], 0))
        .reading(Demand::Surface)
        .inlined(Inline::Path("a")),
    native("(rest list)", "The list without its first item.", |cx, args| {
        Ok(first_pair(cx, args[0])?.1)
    })
    .reading(Demand::Surface)
    .inlined(Inline::Path("d")),
    native("(second list)", "The second item.", |cx, args| nth(cx, args[0], 1))
        .reading(Demand::Spine(1))
        .inlined(Inline::Path("ad")),
    native("(third list)", "The third item.", |cx, args| nth(cx, args[0], 2))
        .reading(Demand::Spine(2))
        .inlined(Inline::Path("add")),
    native("(fourth list)", "The fourth item.", |cx, args| nth(cx, args[0], 3)),
    native("(fifth list)", "The fifth item.", |cx, args| nth(cx, args[0], 4)),
    native("(sixth list)", "The sixth item.", |cx, args| nth(cx, args[0], 5)),
    native("(seventh list)", "The seventh item.", |cx, args| nth(cx, args[0], 6)),
    native("(eighth list)", "The eighth item.", |cx, args| nth(cx, args[0], 7)),
    native("(ninth list)", "The ninth item.", |cx, args| nth(cx, args[0], 8)),
    native("(tenth list)", "The tenth item.", |cx, args| nth(cx, args[0], 9)),
    native("(list item ...)", "A new list of the items.", |cx, args| Ok(cx.heap.list(args)))
        .storing_from(0)
        .inlined(Inline::List),
    native(
        "(cons*|list* item more ...)",
        "As list, but the last argument is the tail.",
        |cx, args| Ok(cx.heap.list_onto(&args[..args.len() - 1], args[args.len() - 1])),
    )
    .storing_from(0),
    native(
        "(make-list count [item])",
        "A new list that holds the item count times.",
        |cx, args| {
            let item = optional(args, 1).unwrap_or(Value::VOID);
            Ok((0..size(cx, args[0], PAIR_BYTES)?)
                .fold(Value::NIL, |rest, _| cx.heap.cons(item, rest)))
        },
    ),
    native("(length list)", "The number of items.", |cx, args| {
        Ok(Value::index(length(cx, args[0])?))
    })
    .reading(Demand::SPINE),
    native("(append list ...)", "The lists joined; the result shares the last.", append)
        .reading(Demand::SPINE),
    native("(reverse|reverse! list)", "A new list of the items, last first.", |cx, args| {
        reverse_onto(cx, args[0], Value::NIL)
    })
    .reading(Demand::SPINE),
    native(
        "(append-reverse|append-reverse! list tail)",
        "The items, last first, in front of the tail.",
        |cx, args| reverse_onto(cx, args[0], args[1]),
    ),
    native("(list-tail|drop list count)", "The list without its first count items.", |cx, args| {
        tail(cx, args, false)
    })
    .reading(Demand::UpToIndex),
    native("(list-head|take list count)", "A new list of the first count items.", |cx, args| {
        tail(cx, args, false)?;
        let count = size(cx, args[1], PAIR_BYTES)?;
        Ok(copy_onto(cx, args[0], count, Value::NIL))
    }),
    native("(list-ref list index)", "The item at an index, counted from 0.", |cx, args| {
        let cell = tail(cx, args, true)?;
        Ok(pair(cx, cell)?.0)
    })
    .reading(Demand::UpToIndex),
    native("(list-set! &list index value)", "Changes the item at an index.", |cx, args| {
        let cell = tail(cx, args, true)?;
        cx.heap.set_car(cell, args[2]);
        cx.heap.note_mutation(cell);
        Ok(Value::VOID)
    }),
    native(
        "(list-copy list)",
        "New pairs that hold the same items.",
        |cx, args| match count_pairs(cx, args[0]) {
            (_, end) if end.is_pair() => Err(BuiltinError::wrong_type("a list that ends", args[0])),
            (count, end) => Ok(copy_onto(cx, args[0], count, end)),
        },
    ),
    native("(last-pair list)", "The last pair of a list.", |cx, args| {
        match count_pairs(cx, args[0]) {
            (_, end) if end.is_pair() => Err(BuiltinError::wrong_type("a list that ends", args[0])),
            (count, _) => tail(cx, &[args[0], Value::index(count.saturating_sub(1))], false),
        }
    }),
    native("(%list value)", "", |cx, args| length(cx, args[0]).map(|_| args[0])),
    native("(%natural value)", "", |cx, args| natural(cx, args[0]).map(|_| args[0])),
    native("(%list-size value)", "", |cx, args| size(cx, args[0], PAIR_BYTES).map(|_| args[0])),
    // One round of a walk down several lists: their cars consed onto their cdrs, or #f at an end.
    native("(%uncons lists)", "", |cx, args| {
        let lists = cx.items(args[0])?;
        match lists.iter().find(|list| !list.is_pair()) {
            Some(&Value::NIL) => return Ok(Value::FALSE),
            Some(&other) => return Err(BuiltinError::wrong_type("a list", other)),
            None => {}
        }
        let (mut cars, mut cdrs) = (Value::NIL, Value::NIL);
        for &list in lists.iter().rev() {
            let (car, cdr) = pair(cx, list)?;
            (cars, cdrs) = (cx.heap.cons(car, cars), cx.heap.cons(cdr, cdrs));
        }
        Ok(cx.heap.cons(cars, cdrs))
    }),
];

const SEARCHES: &[Declaration] = &[
    native("(memq item list)", "The list from the first item that is eq?, or #f.", |cx, args| {
        search(cx, args, Equivalence::Eq, false)
    }),
    native("(memv item list)", "The list from the first item that is eqv?, or #f.", |cx, args| {
        search(cx, args, Equivalence::Eqv, false)
    }),
    native("(%member item list)", "", |cx, args| search(cx, args, Equivalence::Equal, false)),
    native("(assq key pairs)", "The first pair whose car is eq? to the key, or #f.", |cx, args| {
        search(cx, args, Equivalence::Eq, true)
    }),
    native(
        "(assv key pairs)",
        "The first pair whose car is eqv? to the key, or #f.",
        |cx, args| search(cx, args, Equivalence::Eqv, true),
    ),
    // #f unless all the items are small integers.
    native("(%sort-integers list descending?)", "", |cx, args| {
        let (items, descends) = (cx.items(args[0])?, args[1].is_true());
        if items.iter().any(|item| item.as_fixnum().is_none()) {
            return Ok(Value::FALSE);
        }
        cx.pay(items.len() * 8);
        // Sorting plain words shares its code with the other sorts in the wasm.
        let flip = if descends { u64::MAX >> 1 } else { 1 << 63 };
        let mut words: Vec<u64> = items.iter().map(|item| item.0 ^ flip).collect();
        words.sort_unstable();
        Ok(words.iter().rfold(Value::NIL, |rest, word| cx.heap.cons(Value(word ^ flip), rest)))
    }),
    native("(%assoc key pairs)", "", |cx, args| search(cx, args, Equivalence::Equal, true)),
];

const STREAMS: &[Declaration] = &[
    constant("the-empty-stream|stream-nil", "The stream with no items.", Value::NIL),
    native("(%head-pair first rest)", "", |cx, args| {
        let pair = cx.heap.cons(args[0], args[1]);
        cx.heap.set_mark(pair, marks::STREAM_HEAD);
        Ok(pair)
    }),
    predicate("(%head-pair? value)", "", |cx, args| {
        truth(args[0].is_pair() && cx.heap.mark(args[0]) == marks::STREAM_HEAD)
    }),
];

fn pair(cx: &Context, value: Value) -> Answer<(Value, Value)> {
    cx.heap.pair(value).ok_or_else(|| BuiltinError::wrong_type("a pair", value))
}

fn follow_path(cx: &Context, start: Value, path: &str) -> Answer {
    let mut value = start;
    for (index, letter) in path.bytes().enumerate().rev() {
        let Some((car, cdr)) = cx.heap.pair(value) else {
            return Err(match &path[index + 1..] {
                "" => BuiltinError::wrong_type("a pair", start),
                taken => BuiltinError::new(format!(
                    "the c{taken}r of {} is {}, which is not a pair",
                    brief(cx, start),
                    brief(cx, value)
                )),
            });
        };
        value = if letter == b'a' { car } else { cdr };
    }
    Ok(value)
}

/// A walk along a chain of pairs that notices when it has gone round a cycle (Brent's method).
struct ListCursor {
    rest: Value,
    count: usize,
    tortoise: Value,
    tortoise_count: usize,
}

impl ListCursor {
    fn new(list: Value) -> Self {
        Self { rest: list, count: 0, tortoise: Value::UNSET, tortoise_count: 0 }
    }

    /// The next item. At the end, `rest` is the tail; on a cycle, it is still a pair.
    #[inline(always)]
    fn next(&mut self, cx: &Context) -> Option<Value> {
        if self.rest == self.tortoise {
            return None;
        }
        let (item, next) = cx.heap.pair(self.rest)?;
        if self.count >= 2 * self.tortoise_count {
            (self.tortoise, self.tortoise_count) = (self.rest, self.count);
        }
        (self.rest, self.count) = (next, self.count + 1);
        Some(item)
    }
}

/// The number of pairs, and what ends them: a pair if they are circular.
fn count_pairs(cx: &mut Context, list: Value) -> (usize, Value) {
    let mut cursor = ListCursor::new(list);
    while cursor.next(cx).is_some() {}
    cx.pay(cursor.count);
    (cursor.count, cursor.rest)
}

#[inline]
fn check_end(list: Value, end: Value) -> Answer<()> {
    match end {
        Value::NIL => Ok(()),
        _ => Err(BuiltinError::wrong_type(
            if end.is_pair() { "a list that ends" } else { "a list" },
            list,
        )),
    }
}

fn length(cx: &mut Context, list: Value) -> Answer<usize> {
    let (count, end) = count_pairs(cx, list);
    check_end(list, end).map(|()| count)
}

/// New pairs for the first `count` items of a list that has them, ending in `end`.
fn copy_onto(cx: &mut Context, mut list: Value, count: usize, end: Value) -> Value {
    let (mut first, mut last) = (end, None);
    for _ in 0..count {
        let Some((item, rest)) = cx.heap.pair(list) else { break };
        let copy = cx.heap.cons(item, end);
        match last.replace(copy) {
            Some(previous) => cx.heap.set_cdr(previous, copy),
            None => first = copy,
        }
        list = rest;
    }
    first
}

fn reverse_onto(cx: &mut Context, list: Value, mut reversed: Value) -> Answer {
    let mut cursor = ListCursor::new(list);
    while let Some(item) = cursor.next(cx) {
        // The walk may go round a cycle more than once, so a long list is checked before it is copied.
        if cursor.count == 1 << 16 {
            length(cx, list)?;
        }
        reversed = cx.heap.cons(item, reversed);
    }
    cx.pay(cursor.count);
    check_end(list, cursor.rest).map(|()| reversed)
}

fn append(cx: &mut Context, args: &[Value]) -> Answer {
    let Some((&last, lists)) = args.split_last() else { return Ok(Value::NIL) };
    let mut total = 0;
    lists.iter().rev().try_fold(last, |joined, &list| {
        let count = length(cx, list)?;
        total += count as u64;
        cx.reserve(total, PAIR_BYTES)?;
        Ok(copy_onto(cx, list, count, joined))
    })
}

/// The list `args[0]` without `args[1]` items. With `needs_item`, that must be a pair.
fn tail(cx: &mut Context, args: &[Value], needs_item: bool) -> Answer {
    let (mut count, mut cursor) = (natural(cx, args[1])?, ListCursor::new(args[0]));
    while cursor.count < count && cursor.next(cx).is_some() {}
    cx.pay(cursor.count);
    if cursor.count < count && cursor.rest.is_pair() {
        let index = args[1]
            .as_fixnum()
            .ok_or_else(|| BuiltinError::wrong_type("a smaller index", args[1]))?;
        count = ((index - cursor.count as i64) % (cursor.count - cursor.tortoise_count) as i64)
            as usize;
        return tail(cx, &[cursor.rest, Value::index(count)], needs_item);
    }
    if cursor.count == count && (cursor.rest.is_pair() || !needs_item) {
        return Ok(cursor.rest);
    }
    check_end(args[0], cursor.rest)?;
    Err(if needs_item {
        out_of_range(cx, args[1], args[0], cursor.count)
    } else {
        too_short(cx, args[0], &brief(cx, args[1]))
    })
}

fn too_short(cx: &Context, list: Value, count: &str) -> BuiltinError {
    BuiltinError::of_class("range", format!("{} has fewer than {count} items", brief(cx, list)))
}

fn first_pair(cx: &Context, list: Value) -> Answer<(Value, Value)> {
    cx.heap.pair(list).ok_or_else(|| BuiltinError::wrong_type("a list with an item in it", list))
}

fn nth(cx: &Context, list: Value, index: usize) -> Answer {
    let mut cell = first_pair(cx, list)?;
    for _ in 0..index {
        cell = cx.heap.pair(cell.1).ok_or_else(|| too_short(cx, list, &(index + 1).to_string()))?;
    }
    Ok(cell.0)
}

/// `member`, or with `keyed`, `assoc`.
fn search(cx: &mut Context, args: &[Value], equivalence: Equivalence, keyed: bool) -> Answer {
    let (sought, mut cursor, budget) = (args[0], ListCursor::new(args[1]), Budget::new(cx));
    let found = loop {
        let cell = cursor.rest;
        let Some(item) = cursor.next(cx) else {
            break check_end(args[1], cell).map(|()| Value::FALSE);
        };
        let key = match cx.heap.pair(item) {
            _ if !keyed => item,
            Some((key, _)) => key,
            None => break Err(BuiltinError::wrong_type("a list of pairs", args[1])),
        };
        if key.is_pointer() {
            // Only the comparison of two objects can be long.
            budget.spend(cx, 1)?;
        }
        if cx.same(equivalence, sought, key) {
            break Ok(if keyed { item } else { cell });
        }
    };
    cx.pay(cursor.count);
    found
}
