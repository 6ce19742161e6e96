//! Reading from ports.
//!
//! A replay sees more of the console's input than the first run did. So each read decides only
//! when more input could not change its answer, and otherwise asks for more.

use super::arguments::{Answer, bytes, natural, optional, truth};
use super::ports::{BINARY, BUFFER, INPUT, POSITION, resolve};
use super::vectors::new_bytes;
use super::{Declaration, Section, native, predicate};
use crate::languages::SCHEME;
use crate::runtime::{BuiltinError, Context, ErrorKind, Request};
use crate::syntax::{MAX_SOURCE, Read, read_datum};
use crate::value::Value;

pub(super) const SECTIONS: &[Section] = &[Section {
    title: "Input",
    language: &SCHEME,
    declarations: READING,
    library: include_str!("library/input.scm"),
}];

const READING: &[Declaration] = &[
    native("(eof-object)", "The value that reading gives at the end of input.", |_, _| {
        Ok(Value::EOF)
    }),
    predicate("(eof-object? value)", "Whether the value marks the end of input.", |_, args| {
        truth(args[0] == Value::EOF)
    }),
    native("(read [port])", "Reads one datum, without evaluating it.", read),
    native("(read-char [port])", "Reads one character.", |cx, args| next_char(cx, args, true)),
    native("(peek-char [port])", "The next character, left unread.", |cx, args| {
        next_char(cx, args, false)
    }),
    native("(read-line|%read-line [port])", "Reads up to the end of the line.", |cx, args| {
        let port = InputPort::new(cx, optional(args, 0), INPUT)?;
        let length =
            port.length_to_read(cx, |rest| Some(rest.iter().position(|&byte| byte == b'\n')? + 1))?;
        let line = port.text(cx, length);
        let line = line
            .strip_suffix('\n')
            .map_or(line, |line| line.strip_suffix('\r').unwrap_or(line))
            .to_owned();
        port.take_text(cx, length, &line)
    }),
    native("(read-string count [port])", "Reads at most count characters.", |cx, args| {
        let (count, port) = (natural(cx, args[0])?, InputPort::new(cx, optional(args, 1), INPUT)?);
        if count == 0 {
            return Ok(cx.heap.string(""));
        }
        let length = port.length_to_read(cx, |rest| characters_length(rest, count))?;
        let text = port.text(cx, length).to_owned();
        port.take_text(cx, length, &text)
    }),
    predicate(
        "(char-ready? [port])",
        "Whether a character can be asked for: always, on an open port.",
        |cx, args| InputPort::new(cx, optional(args, 0), INPUT).map(|_| Value::TRUE),
    ),
    predicate(
        "(u8-ready? [port])",
        "Whether a byte can be asked for: always, on an open port.",
        |cx, args| InputPort::new(cx, optional(args, 0), BINARY).map(|_| Value::TRUE),
    ),
    native("(read-u8 [port])", "Reads one byte.", |cx, args| next_byte(cx, args, true)),
    native("(peek-u8 [port])", "The next byte, left unread.", |cx, args| {
        next_byte(cx, args, false)
    }),
    native("(read-bytevector count [port])", "Reads at most count bytes.", |cx, args| {
        let (count, port) = (natural(cx, args[0])?, InputPort::new(cx, optional(args, 1), BINARY)?);
        let (rest, _) = port.rest(cx);
        let taken = rest[..count.min(rest.len())].to_vec();
        port.consume(cx, taken.len());
        if taken.is_empty() && count > 0 { Ok(Value::EOF) } else { new_bytes(cx, taken) }
    }),
];

/// An input port, or `None` for the console.
#[derive(Clone, Copy)]
struct InputPort(Option<Value>);

impl InputPort {
    fn new(cx: &mut Context, given: Option<Value>, kind: u32) -> Answer<Self> {
        match resolve(cx, given, kind)? {
            None if kind == BINARY => Err(BuiltinError::new("the console gives text, not bytes")),
            port => Ok(Self(port)),
        }
    }

    /// The bytes not yet read, and whether that is all there will be.
    fn rest(self, cx: &Context) -> (&[u8], bool) {
        let Some(port) = self.0 else {
            let (text, ended) = cx.input();
            return (text.as_bytes(), ended);
        };
        let fields = cx.heap.fields(port);
        (
            bytes(cx, fields[BUFFER])
                .ok()
                .and_then(|all| all.get(fields[POSITION].as_index()..))
                .unwrap_or(&[]),
            true,
        )
    }

    /// The length that `measure` finds in the unread bytes, or else all of them once they end.
    fn length_to_read(
        self,
        cx: &Context,
        measure: impl Fn(&[u8]) -> Option<usize>,
    ) -> Answer<usize> {
        let (rest, ended) = self.rest(cx);
        measure(rest)
            .or(ended.then_some(rest.len()))
            .ok_or_else(|| ErrorKind::Need(Request::Input).into())
    }

    /// The whole characters among the next `length` bytes.
    fn text(self, cx: &Context, length: usize) -> &str {
        let (rest, _) = self.rest(cx);
        let start = &rest[..length.min(rest.len())];
        str::from_utf8(start)
            .or_else(|error| str::from_utf8(&start[..error.valid_up_to()]))
            .unwrap_or("")
    }

    fn consume(self, cx: &mut Context, length: usize) {
        cx.pay(length);
        match self.0 {
            Some(port) => {
                let position = &mut cx.heap.fields_mut(port)[POSITION];
                *position = Value::index(position.as_index() + length);
            }
            None => cx.world.consumed += length,
        }
    }

    fn take_text(self, cx: &mut Context, length: usize, text: &str) -> Answer {
        cx.reserve(text.len() as u64, 4)?;
        self.consume(cx, length);
        Ok(if length == 0 { Value::EOF } else { cx.heap.string(text) })
    }
}

/// The bytes that `count` characters of UTF-8 take, if there are that many.
fn characters_length(bytes: &[u8], count: usize) -> Option<usize> {
    (0..count)
        .try_fold(0, |at, _| Some(at + bytes.get(at)?.leading_ones().max(1) as usize))
        .map(|end| end.min(bytes.len()))
}

fn next_char(cx: &mut Context, args: &[Value], consume: bool) -> Answer {
    let port = InputPort::new(cx, optional(args, 0), INPUT)?;
    if let Some(&byte @ ..0x80) = port.rest(cx).0.first() {
        port.consume(cx, consume.into());
        return Ok(Value::char(byte.into()));
    }
    let length = port.length_to_read(cx, |rest| characters_length(rest, 1))?;
    let c = port.text(cx, length).chars().next().unwrap_or(char::REPLACEMENT_CHARACTER);
    port.consume(cx, if consume { length } else { 0 });
    Ok(if length == 0 { Value::EOF } else { Value::char(c) })
}

fn next_byte(cx: &mut Context, args: &[Value], consume: bool) -> Answer {
    let port = InputPort::new(cx, optional(args, 0), BINARY)?;
    let Some(&byte) = port.rest(cx).0.first() else { return Ok(Value::EOF) };
    port.consume(cx, consume.into());
    Ok(Value::small(byte.into()))
}

/// Tries ever longer prefixes of the input, so that the cost depends on the datum's length and not the port's.
fn read(cx: &mut Context, args: &[Value]) -> Answer {
    let port = InputPort::new(cx, optional(args, 0), INPUT)?;
    let (rest, ended) = port.rest(cx);
    let available = rest.len();
    let mut window = 256;
    loop {
        cx.pay(window.min(available));
        let (text, sees_all) = (port.text(cx, window), window >= available);
        let at_end = sees_all && ended;
        match read_datum(text, cx.world.language) {
            // An atom that touches the end of the text may go on beyond it.
            Read::Datum(syntax, length) if length < text.len() || at_end => {
                let value = cx.datum(&syntax)?;
                port.consume(cx, length);
                return Ok(value);
            }
            Read::End if at_end => {
                port.consume(cx, available);
                return Ok(Value::EOF);
            }
            Read::Error(error) if at_end || (sees_all && text.ends_with('\n')) => {
                return Err(unreadable(error));
            }
            Read::Incomplete(error) if at_end => return Err(unreadable(error)),
            _ if sees_all => return Err(ErrorKind::Need(Request::Input).into()),
            _ if window >= MAX_SOURCE => {
                let message =
                    "This datum is over the source size limit of 8 MB. This limit is fixed.";
                return Err(ErrorKind::Limit(message.into()).into());
            }
            _ => window = (window * 16).min(MAX_SOURCE),
        }
    }
}

fn unreadable(error: crate::syntax::SyntaxError) -> BuiltinError {
    if error.is_limit {
        ErrorKind::Limit(error.message).into()
    } else {
        ErrorKind::Failed { class: "read", message: error.message, hint: error.hint }.into()
    }
}
