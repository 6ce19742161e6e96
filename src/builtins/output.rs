//! Writing to ports.

use super::arguments::{Answer, byte, bytes, bytes_part, character, optional, string, text_part};
use super::ports::{BINARY, BUFFER, ERRORS, OUTPUT, resolve};
use super::{Declaration, Section, native};
use crate::languages::SCHEME;
use crate::print::{Style, brief, to_text};
use crate::runtime::{BuiltinError, Context};
use crate::value::{Blob, Value};

pub(super) const SECTIONS: &[Section] = &[Section {
    title: "Output",
    language: &SCHEME,
    declarations: WRITING,
    library: include_str!("library/output.scm"),
}];

const WRITING: &[Declaration] = &[
    native(
        "(display value [port])",
        "Prints a value for people: strings have no quotes.",
        |cx, args| show(cx, args, Style::Display),
    ),
    native(
        "(write|write-simple value [port])",
        "Prints a value so that read can read it back.",
        |cx, args| show(cx, args, Style::Write),
    ),
    native(
        "(write-shared value [port])",
        "As write, with labels on all that is shared.",
        |cx, args| show(cx, args, Style::Shared),
    ),
    // A learner's procedure as a list that spells it; any other value as it is.
    native("(%source-of value)", "", |cx, args| {
        let info = args[0].is_closure().then(|| &cx.procedures[cx.heap.mark(args[0]) as usize]);
        match info.map(|info| info.source.clone()).filter(|source| source.span().is_some()) {
            Some(source) => cx.datum(&source),
            None => Ok(args[0]),
        }
    }),
    native("(newline [port])", "Ends the line.", |cx, args| emit(cx, optional(args, 0), "\n")),
    native("(fresh-line [port])", "Ends the line, unless it is empty.", |cx, args| {
        let at_start = match resolve(cx, optional(args, 0), OUTPUT)? {
            Some(port) => {
                bytes(cx, cx.heap.fields(port)[BUFFER])?.last().is_none_or(|&last| last == b'\n')
            }
            None => cx.at_line_start(),
        };
        emit(cx, optional(args, 0), if at_start { "" } else { "\n" })
    }),
    native("(write-char char [port])", "Prints a character.", |cx, args| {
        emit(cx, optional(args, 1), character(args[0])?.encode_utf8(&mut [0; 4]))
    }),
    native(
        "(write-string string [port] [start] [end])",
        "Prints a string's characters.",
        |cx, args| {
            let text: String = text_part(cx, &without_port(args))?.iter().collect();
            emit(cx, optional(args, 1), &text)
        },
    ),
    native("(write-u8 byte [port])", "Writes a byte.", |cx, args| {
        emit_bytes(cx, optional(args, 1), &[byte(args[0])?])
    }),
    native("(write-bytevector bytevector [port] [start] [end])", "Writes bytes.", |cx, args| {
        let bytes = bytes_part(cx, &without_port(args))?.to_vec();
        emit_bytes(cx, optional(args, 1), &bytes)
    }),
    native(
        "(format destination-or-template value ...)",
        "Fills a template: ~a displays, ~s writes, ~% ends the line. Prints if #t or a port comes first.",
        |cx, args| {
            let to_string = cx.heap.text(args[0]).is_some();
            let (&template, values) = args[usize::from(!to_string)..]
                .split_first()
                .ok_or_else(|| BuiltinError::wrong_type("a template string", args[0]))?;
            let text = fill_template(cx, template, values)?;
            if to_string || !args[0].is_true() {
                Ok(cx.heap.string(&text))
            } else {
                emit(cx, Some(args[0]).filter(|&port| port != Value::TRUE), &text)
            }
        },
    ),
];

/// Writes text to a port, or else to the current output port.
pub fn emit(cx: &mut Context, port: Option<Value>, text: &str) -> Answer {
    match resolve(cx, port, OUTPUT)? {
        Some(port) => append(cx, port, text.as_bytes()),
        None if port.is_some_and(|port| cx.heap.mark(port) & ERRORS != 0) => {
            cx.print_error(text).map(|()| Value::VOID)
        }
        None => cx.print(text).map(|()| Value::VOID),
    }
}

fn emit_bytes(cx: &mut Context, port: Option<Value>, bytes: &[u8]) -> Answer {
    let port = resolve(cx, port, OUTPUT | BINARY)?
        .ok_or_else(|| BuiltinError::new("the console takes text, not bytes"))?;
    append(cx, port, bytes)
}

fn append(cx: &mut Context, port: Value, more: &[u8]) -> Answer {
    let buffer = cx.heap.fields(port)[BUFFER];
    check_length(cx, bytes(cx, buffer)?.len() + more.len())?;
    if let Some(Blob::Bytes(bytes)) = cx.heap.blob_mut(buffer) {
        bytes.extend_from_slice(more);
    }
    cx.heap.note_growth(more.len());
    Ok(Value::VOID)
}

/// A value's whole text. Shared parts can make that far larger than the value, so it is bounded.
pub fn printed(cx: &mut Context, value: Value, style: Style) -> Answer<String> {
    let text = to_text(cx, value, style, longest_text(cx) + 2);
    cx.pay(text.len());
    check_length(cx, text.len()).map(|()| text)
}

fn longest_text(cx: &Context) -> usize {
    cx.limits.output.max(cx.limits.memory / 16).min(1 << 28) as usize
}

fn check_length(cx: &Context, length: usize) -> Answer<()> {
    let most = longest_text(cx);
    if length <= most {
        return Ok(());
    }
    let (limit, remedy) =
        crate::options::Limits { output: most as u64, ..cx.limits }.describe_output();
    let message =
        format!("The text of one value or port passes the output limit of {limit}. {remedy}");
    Err(crate::runtime::ErrorKind::Limit(message).into())
}

fn show(cx: &mut Context, args: &[Value], style: Style) -> Answer {
    // Most of what is displayed is a plain string, which needs none of the printer.
    let text = match cx.heap.text(args[0]) {
        Some(chars) if style == Style::Display => chars.iter().collect(),
        _ => printed(cx, args[0], style)?,
    };
    emit(cx, optional(args, 1), &text)
}

/// The arguments of `write-string` or `write-bytevector` that say what to write.
fn without_port(args: &[Value]) -> Vec<Value> {
    [&args[..1], args.get(2..).unwrap_or(&[])].concat()
}

/// A `format` template with its directives replaced. A width, as in `~10a`, pads on the right, or
/// on the left for a number's directive or after `@`.
pub fn fill_template(cx: &mut Context, template: Value, values: &[Value]) -> Answer<String> {
    let source = string(cx, template)?;
    let error = |cx: &Context, what: &str| {
        BuiltinError::new(format!("the template {} {what}", brief(cx, template)))
    };
    let (mut filled, mut chars, mut values) =
        (String::new(), source.chars().peekable(), values.iter());
    while let Some(c) = chars.next() {
        if c != '~' {
            filled.push(c);
            continue;
        }
        let mut width = 0;
        while let Some(digit) = chars.next_if(char::is_ascii_digit) {
            width = (width * 10 + digit as usize - '0' as usize).min(10_000);
        }
        let pad_left = chars.next_if_eq(&'@').is_some();
        let directive = chars.next().unwrap_or(' ').to_ascii_lowercase();
        let (style, radix) = match directive {
            '~' | '%' | 'n' => {
                filled.push(if directive == '~' { '~' } else { '\n' });
                continue;
            }
            '\n' => {
                while chars.next_if(|c| c.is_whitespace()).is_some() {}
                continue;
            }
            'a' | 'c' => (Style::Display, None),
            's' => (Style::Write, None),
            'v' | 'e' => (Style::Print, None),
            'b' => (Style::Display, Some(2)),
            'o' => (Style::Display, Some(8)),
            'd' => (Style::Display, Some(10)),
            'x' => (Style::Display, Some(16)),
            _ => {
                return Err(error(cx, &format!("has the unknown directive ~{directive}"))
                    .hint("Use ~a, ~s, ~b, ~o, ~d, ~x, ~% or ~~."));
            }
        };
        let &value =
            values.next().ok_or_else(|| error(cx, "has more directives than there are values"))?;
        let text = match (radix, cx.heap.as_number(value)) {
            (Some(radix @ (2 | 8 | 16)), Some(number)) => number.to_string_radix(radix),
            _ => printed(cx, value, style)?,
        };
        let padding = " ".repeat(width.saturating_sub(text.chars().count()));
        filled.extend(if pad_left || radix.is_some() { [padding, text] } else { [text, padding] });
        cx.reserve(filled.len() as u64, 4)?;
    }
    cx.pay(source.len());
    if values.len() > 0 {
        Err(error(cx, "has fewer directives than there are values"))
    } else {
        Ok(filled)
    }
}
