//! Racket's `error`, and its view of error objects as `exn` structs.
//!
//! An exception's kind is a name such as `exn:fail:contract`, and each prefix of that is a wider kind.

use super::structs::types_of;
use crate::builtins::arguments::{Answer, string, symbol_name, truth};
use crate::builtins::output::{fill_template, printed};
use crate::builtins::{Declaration, name_of, native, predicate};
use crate::print::{Style, to_text};
use crate::runtime::{BuiltinError, Context, ErrorKind};
use crate::value::{Kind, Value, marks};

/// Racket cuts each value in a message to this many characters.
const VALUE_WIDTH: usize = 256;

/// The kinds that have a built-in constructor of the same name, or that a native raises.
const KINDS: [&str; 7] = [
    "exn",
    "exn:fail",
    "exn:fail:contract",
    "exn:fail:contract:blame",
    "exn:fail:match",
    "exn:fail:plai",
    "exn:fail:user",
];

pub(super) const DECLARATIONS: &[Declaration] = &[
    native(
        "(error|%error message value ...)",
        "Raises an error. (error 'name template value ...) fills a template, as format does.",
        |cx, args| raise_error(cx, args, "exn:fail"),
    ),
    native(
        "(raise-user-error message value ...)",
        "As error, for a user's mistake.",
        |cx, args| raise_error(cx, args, "exn:fail:user"),
    ),
    native("(%no-match value ...)", "", |cx, args| {
        let value = if let [one] = args { *one } else { cx.heap.list(args) };
        let value = to_text(cx, value, Style::Print, VALUE_WIDTH);
        let hint = cx.heap.string("Add a clause for this shape of value, or end with [_ ...].");
        raise(cx, "exn:fail:match", &format!("match: no matching clause for {value}"), hint)
    }),
    predicate("(%exn? value kind)", "", |cx, args| {
        truth(is_of_kind(cx, args[0], &symbol_name(cx, args[1])?))
    }),
];

fn raise(cx: &mut Context, kind: &str, message: &str, hint: Value) -> Answer {
    let fields = [cx.symbol(kind), cx.heap.string(message), Value::NIL, hint];
    Err(ErrorKind::Raise(cx.heap.object(Kind::Condition, &fields)).into())
}

/// Raises an exception of this kind, from the arguments of Racket's `error`.
pub(in crate::builtins) fn raise_error(cx: &mut Context, args: &[Value], kind: &str) -> Answer {
    let message = match (args[0].as_symbol(), &args[1..]) {
        (Some(_), []) => format!("error: {}", printed(cx, args[0], Style::Display)?),
        (Some(_), [template, values @ ..]) => {
            format!("{}: {}", symbol_name(cx, args[0])?, fill_template(cx, *template, values)?)
        }
        (None, values) => {
            let wanted = |_| BuiltinError::wrong_type("a string or a symbol first", args[0]);
            let mut message = string(cx, args[0]).map_err(wanted)?;
            for &value in values {
                message.extend([" ", &to_text(cx, value, Style::Print, VALUE_WIDTH)]);
            }
            message
        }
    };
    raise(cx, kind, &message, Value::FALSE)
}

/// The kind of exception that a built-in constructor makes.
pub(super) fn kind_made_by(constructor: Value) -> Option<&'static str> {
    constructor.as_builtin().map(name_of).filter(|name| KINDS.contains(name))
}

/// Whether a value is an exception, or one of the library's own structs, of a kind.
pub(super) fn is_of_kind(cx: &Context, value: Value, kind: &str) -> bool {
    let text_of = |name: Value| name.as_symbol().map_or("", |name| cx.symbols.name(name));
    let is_within = |name: &str| {
        name.strip_prefix(kind).is_some_and(|rest| rest.is_empty() || rest.starts_with(':'))
    };
    match cx.heap.fields_of(value, Kind::Condition).map(|fields| text_of(fields[0])) {
        None => types_of(&cx.heap, value)
            .filter(|&own| cx.heap.mark(own) & marks::LIBRARY != 0)
            .any(|own| is_within(text_of(cx.heap.fields(own)[0]))),
        Some(class) if KINDS.contains(&class) => is_within(class),
        Some("divide-by-zero") => is_within("exn:fail:contract:divide-by-zero"),
        Some("arity") => is_within("exn:fail:contract:arity"),
        Some("unbound") => is_within("exn:fail:contract:variable"),
        Some("file") => is_within("exn:fail:filesystem"),
        Some("read" | "syntax") => is_within("exn:fail"),
        Some(_) => is_within("exn:fail:contract"),
    }
}
