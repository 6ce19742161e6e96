//! The representation of ports, opening and closing them, and files.
//!
//! A port's fields are a bytevector, or `#f` for the console, and the number of bytes read from
//! it. Text is held as UTF-8. A file that a program writes is its port's bytevector, kept by name.

use std::sync::LazyLock;

use super::arguments::{Answer, bytes, string, truth};
use super::vectors::new_bytes;
use super::{Declaration, Section, named, native, predicate};
use crate::languages::SCHEME;
use crate::runtime::{BuiltinError, Context, ErrorKind, Register};
use crate::value::{Kind, Value};

pub(super) const SECTIONS: &[Section] = &[Section {
    title: "Ports and files",
    language: &SCHEME,
    declarations: PORTS,
    library: include_str!("library/ports.scm"),
}];

// The bits of a port's mark.
pub(super) const INPUT: u32 = 0;
pub(super) const OUTPUT: u32 = 1;
pub(super) const BINARY: u32 = 2;
const CLOSED: u32 = 4;
pub(super) const ERRORS: u32 = 8;

// The fields of a port.
pub(super) const BUFFER: usize = 0;
pub(super) const POSITION: usize = 1;

const PORTS: &[Declaration] = &[
    predicate("(port? value)", "Whether the value is a port.", |cx, args| {
        has_mark(cx, args[0], 0, 0)
    }),
    predicate("(input-port? value)", "Whether the value is a port to read from.", |cx, args| {
        has_mark(cx, args[0], OUTPUT, INPUT)
    }),
    predicate("(output-port? value)", "Whether the value is a port to write to.", |cx, args| {
        has_mark(cx, args[0], OUTPUT, OUTPUT)
    }),
    predicate(
        "(textual-port? value)",
        "Whether the value is a port for characters.",
        |cx, args| has_mark(cx, args[0], BINARY, 0),
    ),
    predicate("(binary-port? value)", "Whether the value is a port for bytes.", |cx, args| {
        has_mark(cx, args[0], BINARY, BINARY)
    }),
    predicate("(input-port-open? port)", "Whether the port can still be read.", |cx, args| {
        truth(mark(cx, args[0])? & (OUTPUT | CLOSED) == INPUT)
    }),
    predicate("(output-port-open? port)", "Whether the port can still be written.", |cx, args| {
        truth(mark(cx, args[0])? & (OUTPUT | CLOSED) == OUTPUT)
    }),
    native("(current-input-port)", "The port that read uses by default.", |cx, _| {
        Ok(current(cx, INPUT))
    }),
    native("(current-output-port)", "The port that display uses by default.", |cx, _| {
        Ok(current(cx, OUTPUT))
    }),
    native("(current-error-port)", "The port for error messages.", |cx, _| {
        Ok(current(cx, OUTPUT | ERRORS))
    }),
    native("(close-port|close-input-port|close-output-port port)", "Closes a port.", |cx, args| {
        let mark = mark(cx, args[0])?;
        cx.heap.set_mark(args[0], mark | CLOSED);
        Ok(Value::VOID)
    }),
    native("(%open-port bytevector output? binary?)", "", |cx, args| {
        bytes(cx, args[0])?;
        Ok(open(
            cx,
            args[0],
            (u32::from(args[1].is_true()) * OUTPUT) | (u32::from(args[2].is_true()) * BINARY),
        ))
    }),
    native("(%written port)", "", |cx, args| match cx.heap.fields_of(args[0], Kind::Port) {
        Some(&[buffer, _]) if buffer.is_true() && cx.heap.mark(args[0]) & OUTPUT != 0 => Ok(buffer),
        _ => Err(BuiltinError::wrong_type("a port that collects its output", args[0])),
    }),
    // The bytes of a file of the host's. Without one, #f, or a failure if it is required.
    native("(%host-file path required?)", "", |cx, args| match cx.file(&string(cx, args[0])?) {
        Ok((_, text)) => new_bytes(cx, text.as_bytes().to_vec()),
        Err(error) if args[1].is_true() || matches!(*error.0, ErrorKind::Need(_)) => Err(error),
        Err(_) => Ok(Value::FALSE),
    }),
    native("(%no-such-file path)", "", |cx, args| {
        Err(BuiltinError::of_class(
            "file",
            format!("there is no file \"{}\"", string(cx, args[0])?),
        ))
    }),
];

fn has_mark(cx: &Context, value: Value, mask: u32, wanted: u32) -> Answer {
    truth(cx.heap.is(value, Kind::Port) && cx.heap.mark(value) & mask == wanted)
}

fn mark(cx: &Context, port: Value) -> Answer<u32> {
    if cx.heap.is(port, Kind::Port) {
        Ok(cx.heap.mark(port))
    } else {
        Err(BuiltinError::wrong_type("a port", port))
    }
}

fn open(cx: &mut Context, buffer: Value, mark: u32) -> Value {
    let port = cx.heap.object(Kind::Port, &[buffer, Value::index(0)]);
    cx.heap.set_mark(port, mark);
    port
}

/// The built-ins that give the console's ports, and are their parameters.
pub(super) static CONSOLE_PARAMETERS: LazyLock<[Value; 3]> = LazyLock::new(|| {
    ["current-input-port", "current-output-port", "current-error-port"].map(named)
});

fn parameter(role: u32) -> Value {
    CONSOLE_PARAMETERS[role.min(2) as usize]
}

/// The port that `parameterize` has put in the place of one of the console's.
fn redirected(cx: &mut Context, role: u32) -> Option<Value> {
    let is_any_set = cx.register(Register::Parameters).is_pair();
    is_any_set.then(|| cx.lookup(Register::Parameters, parameter(role)))?
}

/// The current port of a role. The console's are made on first use and kept, so that they are `eq?`.
fn current(cx: &mut Context, role: u32) -> Value {
    let key = parameter(role);
    redirected(cx, role).or_else(|| cx.lookup(Register::Library, key)).unwrap_or_else(|| {
        let port = open(cx, Value::FALSE, role);
        cx.set_library_state(key, port);
        port
    })
}

/// The open port of a kind that an optional argument stands for, or `None` for the console.
pub(super) fn resolve(cx: &mut Context, given: Option<Value>, kind: u32) -> Answer<Option<Value>> {
    let Some(port) = given.or_else(|| redirected(cx, kind & OUTPUT)) else { return Ok(None) };
    if !cx.heap.is(port, Kind::Port) || cx.heap.mark(port) & (OUTPUT | BINARY) != kind {
        return Err(match kind {
            OUTPUT if !cx.heap.is(port, Kind::Port) => BuiltinError::new(format!(
                "{} stands where the port to write to belongs",
                crate::print::brief(cx, port)
            ))
            .hint("Print one value with each call."),
            INPUT => BuiltinError::wrong_type("a textual input port", port),
            OUTPUT => BuiltinError::wrong_type("a textual output port", port),
            BINARY => BuiltinError::wrong_type("a binary input port", port),
            _ => BuiltinError::wrong_type("a binary output port", port),
        });
    }
    if cx.heap.mark(port) & CLOSED != 0 {
        return Err(BuiltinError::new("the port is closed"));
    }
    Ok(Some(port).filter(|&port| cx.heap.fields(port)[BUFFER].is_true()))
}
