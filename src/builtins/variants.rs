//! The primitives that `define-type`, `type-case`, `define-datatype` and `cases` expand into. A variant is a record
//! type, whose parent stands for the datatype.

use super::arguments::{Answer, symbol_name};
use super::{Declaration, Section, native};
use crate::languages::SCHEME;
use crate::print::brief;
use crate::runtime::{BuiltinError, Context};
use crate::value::{Kind, Value};

pub(super) const SECTIONS: &[Section] =
    &[Section { title: "Records", language: &SCHEME, declarations: VARIANTS, library: "" }];

const VARIANTS: &[Declaration] = &[
    native("(%clause value form type is-alias? has-else? variants counts)", "", select_clause),
    // A closure of the library's as a built-in: it is not drawn, and errors blame its caller.
    // Given a constructor for the name, it stands for that constructor's type in patterns too.
    native("(%as-built-in name-or-constructor closure)", "", |cx, args| {
        let rest = cx.heap.fields_of(args[0], Kind::Bound).map_or(&args[..1], |made| &made[1..]);
        let fields = [&args[1..], rest].concat();
        Ok(cx.heap.object(Kind::Bound, &fields))
    }),
];

/// The index of the value's variant among those that have a clause, or `#f` for the `else` clause.
fn select_clause(cx: &mut Context, args: &[Value]) -> Answer {
    let (heap, value) = (&cx.heap, args[0]);
    let title = || brief(cx, args[2]).replace('\'', "");
    let variant = heap.fields_of(value, Kind::Record).map(|fields| heap.fields(fields[0]));
    let message = match variant {
        Some(&[name, labels, datatype]) if datatype.is_true() => {
            let (variant, size) = (symbol_name(cx, name)?, heap.fields(labels).len());
            match heap.fields(args[5]).iter().position(|&listed| listed == name) {
                Some(index) => match heap.fields(args[6])[index].as_index() {
                    count if count == size => return Ok(Value::index(index)),
                    count => Some(format!(
                        "the variant {variant} has {size} field(s), but its clause names {count}"
                    )),
                },
                None if heap.fields(datatype)[0] != args[2] && !args[3].is_true() => None,
                None if args[4].is_true() => return Ok(Value::FALSE),
                None => Some(format!("no clause for the {variant} variant of {}", title())),
            }
        }
        _ => None,
    };
    let message = message.unwrap_or_else(|| match &*symbol_name(cx, args[1]).unwrap_or_default() {
        "cases" => format!("not a {}: {}", title(), brief(cx, value)),
        _ => format!("expected a value from type {}, got: {}", title(), brief(cx, value)),
    });
    Err(BuiltinError::of_class("wrong-type", message))
}
