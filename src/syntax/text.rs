//! Prints syntax as one line of text, for pictures and messages.

use std::fmt::Write;

use super::spelling::{
    abbreviation, cut, prefix, write_bytes, write_char, write_quoted, write_symbol,
};
use super::{Datum, Syntax};
use crate::languages::SCHEME;

enum Task<'a> {
    Node(&'a Syntax),
    /// The items of an open list that are still to come, its tail, and what goes before the next.
    Rest(&'a [Syntax], Option<&'a Syntax>, &'static str),
}

impl Syntax {
    /// One line of at most `max_chars` characters, which ends in `…` if it was cut. The cost is
    /// bounded by `max_chars`, however large the syntax. A macro's variables have their primes.
    pub fn to_text(&self, max_chars: usize) -> String {
        self.line(max_chars, true)
    }

    /// As `to_text`, for a program to print: `(quote x)` is written out, and names have no primes.
    pub fn to_plain_text(&self, max_chars: usize) -> String {
        self.line(max_chars, false)
    }

    fn line(&self, max_chars: usize, is_for_picture: bool) -> String {
        let mut out = String::new();
        let mut tasks = vec![Task::Node(self)];
        let mut written = 0;
        while written <= max_chars
            && let Some(task) = tasks.pop()
        {
            let before = out.len();
            match task {
                Task::Node(syntax) => match syntax.abbreviated().filter(|_| is_for_picture) {
                    Some((sign, quoted)) => {
                        out.push_str(sign);
                        tasks.push(Task::Node(quoted));
                    }
                    None => write_node(
                        syntax,
                        &mut out,
                        &mut tasks,
                        max_chars.saturating_add(1),
                        is_for_picture,
                    ),
                },
                Task::Rest([first, rest @ ..], tail, separator) => {
                    out.push_str(separator);
                    tasks.extend([Task::Rest(rest, tail, " "), Task::Node(first)]);
                }
                Task::Rest([], Some(tail), _) => {
                    out.push_str(" . ");
                    tasks.extend([Task::Rest(&[], None, ""), Task::Node(tail)]);
                }
                Task::Rest([], None, _) => out.push(')'),
            }
            written += out[before..].chars().count();
        }
        cut(&out, max_chars)
    }

    fn abbreviated(&self) -> Option<(&'static str, &Syntax)> {
        let [head, quoted] = self.items()? else { return None };
        Some((abbreviation(head.ident()?.name())?, quoted))
    }
}

/// Writes an atom, or writes the opening of a compound datum and pushes its parts as tasks.
fn write_node<'a>(
    syntax: &'a Syntax,
    out: &mut String,
    tasks: &mut Vec<Task<'a>>,
    limit: usize,
    has_primes: bool,
) {
    let language = &SCHEME;
    match syntax.datum() {
        Datum::Bool(truth) => out.push_str(if *truth { "#t" } else { "#f" }),
        Datum::Number(number) if syntax.is_decimal() => {
            out.push_str(&number.to_exact_decimal_text())
        }
        Datum::Number(number) => out.push_str(&number.to_string()),
        Datum::Char(c) => write_char(out, *c, language),
        Datum::Str(text) => write_quoted(out, &mut text.chars().take(limit), '"', language),
        Datum::Symbol(ident) => {
            let primed = syntax.shown_name().filter(|_| has_primes);
            write_symbol(out, prefix(primed.as_ref().unwrap_or(ident.name()), limit), language)
        }
        Datum::Keyword(name) => out.extend(["#:", prefix(name, limit)]),
        Datum::Bytes(bytes) => write_bytes(out, &bytes[..bytes.len().min(limit)], language),
        Datum::List(items, tail) => {
            out.push('(');
            tasks.push(Task::Rest(items, tail.as_ref(), ""));
        }
        Datum::Vector(items) => {
            out.push_str("#(");
            tasks.push(Task::Rest(items, None, ""));
        }
        Datum::Label(label, inner) => {
            let _ = write!(out, "#{label}=");
            tasks.push(Task::Node(inner));
        }
        Datum::LabelRef(label) => {
            let _ = write!(out, "#{label}#");
        }
        Datum::Embedded(_) => out.push_str("#<value>"),
    }
}
