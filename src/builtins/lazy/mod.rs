//! The library of `#lang lazy`. The machine forces as much of an argument as its declaration
//! says, so a procedure that only forces has nothing left to do.

use super::{Demand, Section, native};
use crate::languages::LAZY_RACKET;
use crate::value::{Kind, Value};

pub(super) const SECTIONS: &[Section] = &[Section {
    title: "Lazy Racket",
    language: &LAZY_RACKET,
    declarations: &[
        native("(! value)", "The value, with none of its parts forced.", |_, args| Ok(args[0]))
            .reading(Demand::Surface),
        native("(!list list)", "The list, with its pairs forced.", |_, args| Ok(args[0]))
            .reading(Demand::SPINE),
        native("(!!|!!list value)", "The value, with all its parts forced.", |_, args| Ok(args[0])),
        native("(%pair-of-thunks first rest)", "", |cx, args| {
            let [first, rest] =
                [args[0], args[1]].map(|thunk| cx.heap.object(Kind::Thunk, &[Value::FALSE, thunk]));
            Ok(cx.heap.cons(first, rest))
        }),
    ],
    library: include_str!("library.scm"),
}];
