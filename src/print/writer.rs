//! The printer's second pass, which writes the text from an explicit stack of tasks.

use std::fmt::Write;

use super::compound::{Piece, is_stream, pieces};
use super::sharing::{Usage, Usages, scan};
use super::{Style, atoms};
use crate::languages::Expressions;
use crate::runtime::Context;
use crate::syntax::spelling::{abbreviation, cut};
use crate::value::{Kind, Value, marks};

/// How a value is spelt at one place in the text.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// As `write` or `display` does.
    Plain,
    /// As a Racket expression.
    Expression,
    /// Under the quote of a Racket expression.
    Quoted,
}

enum Task {
    Piece(Piece, Mode),
    /// The cdr that follows an item, in a list whose pairs have this mark.
    Rest(Value, Mode, u32),
}

struct Writer<'a> {
    cx: &'a Context,
    style: Style,
    limit: usize,
    usages: Usages,
    labels: u32,
    tasks: Vec<Task>,
    out: String,
}

pub(super) fn write(cx: &Context, value: Value, style: Style, max_chars: usize) -> String {
    let limit = max_chars.saturating_add(1);
    // Most printed values are atoms. Only an expression may need a quote mark before one.
    if !value.is_pointer() && (style != Style::Print || value.as_fixnum().is_some()) {
        let mut out = String::with_capacity(32);
        atoms::write(cx, &mut out, value, style, limit);
        return if out.len() > max_chars { cut(&out, max_chars) } else { out };
    }
    let usages = scan(cx, value, style, limit);
    let (tasks, out) = (Vec::with_capacity(16), String::with_capacity(32));
    let mut writer = Writer { cx, style, limit, usages, labels: 0, tasks, out };
    writer.value(value, if style == Style::Print { Mode::Expression } else { Mode::Plain });
    let (mut counted, mut chars) = (0, 0);
    loop {
        chars += writer.out[counted..].chars().count();
        counted = writer.out.len();
        match writer.tasks.pop() {
            _ if chars > max_chars => return cut(&writer.out, max_chars),
            None => return writer.out,
            Some(Task::Piece(Piece::Text(text), _)) => writer.out.push_str(text),
            Some(Task::Piece(Piece::Name(name), _)) => {
                atoms::write(cx, &mut writer.out, name, Style::Display, limit);
            }
            Some(Task::Piece(Piece::Part(part), mode)) => writer.value(part, mode),
            Some(Task::Piece(Piece::Items(vector, index), mode)) => {
                if let Some(&item) = cx.heap.fields(vector).get(index) {
                    let rest = Piece::Items(vector, index + 1);
                    writer.push_pieces(&[Piece::Text(" "), Piece::Part(item), rest], mode);
                }
            }
            Some(Task::Rest(rest, mode, mark)) => writer.rest(rest, mode, mark),
        }
    }
}

impl Writer<'_> {
    fn usage(&self, value: Value) -> Usage {
        let usage = value.is_pointer().then(|| self.usages.get(&value.address()));
        usage.flatten().copied().unwrap_or_default()
    }

    fn expressions(&self) -> Expressions {
        self.cx.world.language.printer.expressions
    }

    fn push_pieces(&mut self, pieces: &[Piece], mode: Mode) {
        self.tasks.extend(pieces.iter().rev().map(|&piece| Task::Piece(piece, mode)));
    }

    /// The car and cdr of `value`, if it can be written as the continuation of a list whose pairs have this mark.
    fn list_pair(&self, value: Value, mark: u32) -> Option<(Value, Value)> {
        let fields = self.cx.heap.pair(value).filter(|_| !is_stream(self.cx, value))?;
        (self.mark(value) == mark && !self.usage(value).needs_label).then_some(fields)
    }

    /// A pair's mark, as far as the language tells such pairs apart.
    fn mark(&self, pair: Value) -> u32 {
        match self.cx.heap.mark(pair) {
            marks::MUTABLE_PAIR if !self.cx.world.language.has_mutable_pairs => 0,
            marks::STREAM_HEAD => 0,
            mark => mark,
        }
    }

    fn value(&mut self, value: Value, mut mode: Mode) {
        let value = self.cx.heap.unwrapped(value);
        let usage = self.usage(value);
        if let Some(label) = usage.label {
            let _ = write!(self.out, "#{label}#");
            return;
        }
        if usage.needs_label {
            let _ = write!(self.out, "#{}=", self.labels);
            self.usages.insert(value.address(), Usage { label: Some(self.labels), ..usage });
            self.labels += 1;
        }
        let pair = self
            .cx
            .heap
            .pair(value)
            .filter(|_| self.mark(value) != marks::LAZY_PAIR && !is_stream(self.cx, value));
        let takes_quote = pair.is_some()
            || value == Value::NIL
            || value.as_symbol().or(value.as_keyword()).is_some()
            || matches!(self.cx.heap.kind(value), Some(Kind::Vector | Kind::Box | Kind::Table));
        let needs_call =
            usage.needs_call || (value.is_pointer() && self.expressions() != Expressions::Quoted);
        if mode == Mode::Expression && takes_quote && !needs_call {
            self.out.push('\'');
            mode = Mode::Quoted;
        }
        if let Some((car, cdr)) = pair {
            return self.pair(car, cdr, self.mark(value), mode);
        }
        if self.cx.heap.s_expression_content(value).is_some() {
            mode = Mode::Plain;
        }
        let style = if mode == Mode::Quoted { Style::Write } else { self.style };
        match &pieces(self.cx, value, style, self.limit)[..] {
            [] => atoms::write(self.cx, &mut self.out, value, self.style, self.limit),
            pieces => self.push_pieces(pieces, mode),
        }
    }

    /// The sign and the datum, if a pair with these fields is `(quote datum)` or its like.
    fn abbreviated(&self, car: Value, cdr: Value, mode: Mode) -> Option<(&'static str, Value)> {
        let name = car.as_symbol().filter(|_| mode == Mode::Quoted)?;
        let (datum, _) = self.list_pair(cdr, 0).filter(|&(_, end)| end == Value::NIL)?;
        Some((abbreviation(self.cx.symbols.name(name))?, datum))
    }

    fn pair(&mut self, car: Value, cdr: Value, mark: u32, mode: Mode) {
        use Piece::{Part, Text};
        if let Some((sign, datum)) = self.abbreviated(car, cdr, mode) {
            return self.push_pieces(&[Text(sign), Part(datum)], mode);
        }
        let opening = match (mode, mark) {
            (Mode::Expression, marks::MUTABLE_PAIR) => {
                return self.push_pieces(
                    &[Text("(mcons "), Part(car), Text(" "), Part(cdr), Text(")")],
                    mode,
                );
            }
            (Mode::Expression, _) if self.expressions() == Expressions::Conses => {
                return self.push_pieces(
                    &[Text("(cons "), Part(car), Text(" "), Part(cdr), Text(")")],
                    mode,
                );
            }
            (Mode::Expression, _) => self.constructor(cdr),
            (_, marks::MUTABLE_PAIR) => "{",
            _ => "(",
        };
        self.out.push_str(opening);
        self.tasks.extend([Task::Rest(cdr, mode, mark), Task::Piece(Part(car), mode)]);
    }

    fn constructor(&self, mut rest: Value) -> &'static str {
        for length in 0..self.limit {
            rest = self.cx.heap.unwrapped(rest);
            match self.list_pair(rest, 0) {
                Some((_, cdr)) => rest = cdr,
                None if rest == Value::NIL => break,
                None => return if length == 0 { "(cons " } else { "(list* " },
            }
        }
        "(list "
    }

    fn rest(&mut self, rest: Value, mode: Mode, mark: u32) {
        let rest = self.cx.heap.unwrapped(rest);
        let closer = if mark == marks::MUTABLE_PAIR { "}" } else { ")" };
        match self.list_pair(rest, mark) {
            Some((car, cdr)) if self.abbreviated(car, cdr, mode).is_none() => {
                self.out.push(' ');
                self.tasks
                    .extend([Task::Rest(cdr, mode, mark), Task::Piece(Piece::Part(car), mode)]);
            }
            _ if rest == Value::NIL => self.out.push_str(closer),
            _ => {
                self.out.push_str(if mode == Mode::Expression { " " } else { " . " });
                self.push_pieces(&[Piece::Part(rest), Piece::Text(closer)], mode);
            }
        }
    }
}
