//! Strings.

use std::cmp::Ordering;

use super::arguments::{
    Answer, character, destination, index, optional, range, size, text, text_part, truth,
};
use super::budget::Budget;
use super::output::printed;
use super::{Declaration, Section, native, predicate};
use crate::languages::SCHEME;
use crate::print::Style;
use crate::runtime::{BuiltinError, Context};
use crate::value::{Blob, Value};

pub(super) const SECTIONS: &[Section] = &[Section {
    title: "Strings",
    language: &SCHEME,
    declarations: STRINGS,
    library: include_str!("library/strings.scm"),
}];

const CHAR_BYTES: u64 = 4;
const IN_ORDER: &str = "Compares strings in dictionary order.";
const IN_ORDER_FOLDED: &str = "Compares strings, ignoring case.";

const STRINGS: &[Declaration] = &[
    predicate("(string? value)", "Whether the value is a string.", |cx, args| {
        truth(cx.heap.text(args[0]).is_some())
    }),
    native(
        "(string value ...)",
        "A new string of the characters, or of any values as displayed.",
        |cx, args| {
            if args.iter().all(|argument| argument.is_char()) {
                return new_text(
                    cx,
                    args.iter().filter_map(|argument| argument.as_char()).collect(),
                );
            }
            let mut joined = String::new();
            for &argument in args {
                joined.push_str(&printed(cx, argument, Style::Display)?);
                cx.reserve(joined.len() as u64, CHAR_BYTES)?;
            }
            Ok(cx.heap.string(&joined))
        },
    ),
    native(
        "(make-string count [char])",
        "A new string that holds the character count times.",
        |cx, args| {
            new_text(
                cx,
                vec![optional(args, 1).map_or(Ok(' '), character)?; size(cx, args[0], CHAR_BYTES)?],
            )
        },
    ),
    native("(string-length string)", "The number of characters.", |cx, args| {
        Ok(Value::index(text(cx, args[0])?.len()))
    }),
    native(
        "(string-ref string index)",
        "The character at an index, counted from 0.",
        |cx, args| {
            let chars = text(cx, args[0])?;
            Ok(Value::char(chars[index(cx, args, chars.len())?]))
        },
    ),
    native("(string-set! &string index char)", "Changes the character at an index.", |cx, args| {
        index(cx, args, text(cx, args[0])?.len())?;
        overwrite(cx, args, &[character(args[2])?])
    }),
    native(
        "(substring|string-copy string [start] [end])",
        "A new string of the characters from start up to end.",
        |cx, args| new_text(cx, text_part(cx, args)?.to_vec()),
    ),
    native("(string-append string ...)", "A new string of the strings joined.", |cx, args| {
        let mut length = 0;
        for &argument in args {
            length += text(cx, argument)?.len() as u64;
        }
        cx.reserve(length, CHAR_BYTES)?;
        let mut joined = Vec::with_capacity(length as usize);
        for &argument in args {
            joined.extend_from_slice(text(cx, argument)?);
        }
        new_text(cx, joined)
    }),
    native(
        "(string-copy! &to at from [start] [end])",
        "Copies characters into a string, from the index at.",
        |cx, args| {
            let source = text_part(cx, &args[2..])?.to_vec();
            overwrite(cx, args, &source)
        },
    ),
    native(
        "(string-fill! &string char [start] [end])",
        "Changes every character to this one.",
        |cx, args| {
            let place = range(cx, args[0], text(cx, args[0])?.len(), &args[2..])?;
            overwrite(
                cx,
                &[args[0], Value::index(place.start)],
                &vec![character(args[1])?; place.len()],
            )
        },
    ),
    native("(string->list string [start] [end])", "A list of the characters.", |cx, args| {
        let chars = text_part(cx, args)?.to_vec();
        cx.reserve(chars.len() as u64, 24)?;
        Ok(chars.iter().rev().fold(Value::NIL, |rest, &c| cx.heap.cons(Value::char(c), rest)))
    }),
    native("(list->string chars)", "A string of the characters.", |cx, args| {
        let items = cx.items(args[0])?;
        let mut chars = Vec::with_capacity(items.len());
        for item in items {
            chars.push(
                item.as_char()
                    .ok_or_else(|| BuiltinError::wrong_type("a list of characters", args[0]))?,
            );
        }
        new_text(cx, chars)
    }),
    predicate("(string=? string more ...)", IN_ORDER, |cx, args| {
        ordered(cx, args, Ordering::is_eq)
    }),
    predicate("(string<? string more ...)", IN_ORDER, |cx, args| {
        ordered(cx, args, Ordering::is_lt)
    }),
    predicate("(string>? string more ...)", IN_ORDER, |cx, args| {
        ordered(cx, args, Ordering::is_gt)
    }),
    predicate("(string<=? string more ...)", IN_ORDER, |cx, args| {
        ordered(cx, args, Ordering::is_le)
    }),
    predicate("(string>=? string more ...)", IN_ORDER, |cx, args| {
        ordered(cx, args, Ordering::is_ge)
    }),
    predicate("(string-ci=? string more ...)", IN_ORDER_FOLDED, |cx, args| {
        ordered_folded(cx, args, Ordering::is_eq)
    }),
    predicate("(string-ci<? string more ...)", IN_ORDER_FOLDED, |cx, args| {
        ordered_folded(cx, args, Ordering::is_lt)
    }),
    predicate("(string-ci>? string more ...)", IN_ORDER_FOLDED, |cx, args| {
        ordered_folded(cx, args, Ordering::is_gt)
    }),
    predicate("(string-ci<=? string more ...)", IN_ORDER_FOLDED, |cx, args| {
        ordered_folded(cx, args, Ordering::is_le)
    }),
    predicate("(string-ci>=? string more ...)", IN_ORDER_FOLDED, |cx, args| {
        ordered_folded(cx, args, Ordering::is_ge)
    }),
    native("(string-upcase string)", "The string in upper case.", |cx, args| {
        converted(cx, args[0], upcase)
    }),
    native("(string-downcase string)", "The string in lower case.", |cx, args| {
        converted(cx, args[0], downcase)
    }),
    native("(string-foldcase string)", "The string with case removed.", |cx, args| {
        converted(cx, args[0], foldcase)
    }),
    native(
        "(string-contains string part [start])",
        "The index at which the part first occurs, or #f.",
        find,
    ),
];

fn new_text(cx: &mut Context, chars: Vec<char>) -> Answer {
    Ok(cx.heap.new_blob(Blob::Text(chars)))
}

/// Writes into the string `args[0]` from the index `args[1]`.
fn overwrite(cx: &mut Context, args: &[Value], source: &[char]) -> Answer {
    let place = destination(cx, args, text(cx, args[0])?.len(), source.len())?;
    if let Some(Blob::Text(chars)) = cx.heap.blob_mut(args[0]) {
        chars[place].copy_from_slice(source);
    }
    cx.pay(source.len() / 4);
    Ok(Value::VOID)
}

fn upcase(chars: &[char]) -> Vec<char> {
    let mut upper = Vec::with_capacity(chars.len());
    for c in chars {
        if c.is_ascii() {
            upper.push(c.to_ascii_uppercase())
        } else {
            upper.extend(c.to_uppercase())
        }
    }
    upper
}

/// A capital sigma has a small form of its own at the end of a word.
fn downcase(chars: &[char]) -> Vec<char> {
    let is_letter = |at: usize| chars.get(at).is_some_and(|c| c.is_alphabetic());
    let mut lower = Vec::with_capacity(chars.len());
    for (at, &c) in chars.iter().enumerate() {
        if c.is_ascii() {
            lower.push(c.to_ascii_lowercase());
            continue;
        }
        let is_final_sigma = c == 'Σ' && is_letter(at.wrapping_sub(1)) && !is_letter(at + 1);
        lower.extend((if is_final_sigma { 'ς' } else { c }).to_lowercase());
    }
    lower
}

/// Unlike lower case, folding does not depend on a letter's place in its word.
fn foldcase(chars: &[char]) -> Vec<char> {
    let mut folded = downcase(&upcase(&downcase(chars)));
    folded.iter_mut().filter(|c| **c == 'ς').for_each(|c| *c = 'σ');
    folded
}

fn converted(cx: &mut Context, value: Value, convert: fn(&[char]) -> Vec<char>) -> Answer {
    let converted = convert(text(cx, value)?);
    cx.reserve(converted.len() as u64, CHAR_BYTES)?;
    cx.pay(converted.len());
    new_text(cx, converted)
}

fn ordered(cx: &mut Context, args: &[Value], holds: fn(Ordering) -> bool) -> Answer {
    let (mut previous, mut all_hold, budget) = (args[0], true, Budget::new(cx));
    text(cx, previous)?;
    for &next in &args[1..] {
        let (a, b) = (text(cx, previous)?, text(cx, next)?);
        all_hold = all_hold && holds(a.cmp(b));
        budget.spend(cx, a.len().min(b.len()) as u64)?;
        previous = next;
    }
    truth(all_hold)
}

fn ordered_folded(cx: &mut Context, args: &[Value], holds: fn(Ordering) -> bool) -> Answer {
    let (mut folded, mut length) = (Vec::new(), 0);
    for &argument in args {
        length += text(cx, argument)?.len() as u64;
        cx.reserve(length, CHAR_BYTES)?;
        folded.push(converted(cx, argument, foldcase)?);
    }
    ordered(cx, &folded, holds)
}

/// Knuth, Morris and Pratt's search, which is linear however much the part repeats itself.
fn find(cx: &mut Context, args: &[Value]) -> Answer {
    let (whole, part) = (text(cx, args[0])?, text(cx, args[1])?);
    let start = range(cx, args[0], whole.len(), &args[2..])?.start;
    let mut fallback = vec![0; part.len() + 1];
    let advance = |fallback: &[usize], mut matched: usize, c: char| {
        while matched > 0 && part[matched] != c {
            matched = fallback[matched];
        }
        matched + usize::from(part[matched] == c)
    };
    for at in 1..part.len() {
        fallback[at + 1] = advance(&fallback, fallback[at], part[at]);
    }
    let (mut matched, mut at) = (0, start);
    while matched < part.len() && at < whole.len() {
        matched = advance(&fallback, matched, whole[at]);
        at += 1;
    }
    let (found, work) = (matched == part.len(), at - start + part.len());
    cx.pay(work);
    Ok(if found { Value::index(at - matched) } else { Value::FALSE })
}
