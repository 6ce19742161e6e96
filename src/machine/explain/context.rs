//! The queries that hints share: the text of code, and the names and values at the point of failure.

use crate::builtins::{arity_of, table};
use crate::machine::Vm;
use crate::number::Number;
use crate::syntax::spelling::cut;
use crate::syntax::{Datum, Span, Syntax};
use crate::value::Value;

/// The most characters of one expression in a hint.
const WIDTH: usize = 60;
/// The most frames that a hint searches for a name.
pub(super) const MAX_FRAMES: usize = 200;

/// An expression as a hint quotes it.
pub(super) fn text(syntax: &Syntax) -> String {
    syntax.to_text(WIDTH)
}

/// Each expression as a hint quotes it.
pub(super) fn texts(items: &[Syntax]) -> Vec<String> {
    items.iter().take(2 * WIDTH).map(text).collect()
}

/// The text of a form with this head and these operands.
pub(super) fn form_text(head: &str, parts: &[String]) -> String {
    let inside = parts.iter().fold(head.to_string(), |inside, part| inside + " " + part);
    format!("({})", cut(inside.trim_start(), 2 * WIDTH))
}

/// A form and its first few hundred subforms, depth first.
pub(super) fn subforms(syntax: &Syntax) -> impl Iterator<Item = &Syntax> {
    let mut pending = vec![syntax];
    let walk = std::iter::from_fn(move || {
        let next = pending.pop()?;
        if let Datum::List(items, tail) = next.datum() {
            pending.extend(items.iter().take(100).chain(tail).rev());
        }
        Some(next)
    });
    walk.take(500)
}

impl Vm {
    /// The innermost form of the learner's that is being evaluated.
    pub(super) fn learner_site(&self) -> Option<&Syntax> {
        self.instruction(self.learner_activation()?.at).site.as_ref()
    }

    /// The frame and the slot of the local variable that a name means at the failure.
    pub(super) fn local_named(&self, name: &str) -> Option<(usize, usize)> {
        let mut frames = self.chain(self.current_frame()).take(MAX_FRAMES);
        frames.find_map(|frame| Some((frame, self.scope_of(frame).slot_of(name)?)))
    }

    /// The value that a name has at the failure.
    pub(super) fn value_named(&self, name: &str) -> Option<Value> {
        let local = self.local_named(name).map(|(frame, slot)| self.cx.heap.slot(frame, slot));
        let cell =
            || self.state.cells.get(self.program.expander.scopes.find_global(name)? as usize);
        let value = local.or_else(|| cell().copied());
        let value = value.or_else(|| table().value_of(name, self.cx.world.language));
        value.filter(|&value| value != Value::UNSET)
    }

    /// The procedure that an expression names, if it is an identifier.
    pub(super) fn procedure_named(&self, syntax: &Syntax) -> Option<Value> {
        self.value_named(syntax.name()?).filter(|&value| self.cx.heap.is_procedure(value))
    }

    /// Whether a word is a numeral, or a name whose value is a number.
    pub(super) fn is_numeric(&self, word: &str) -> bool {
        let is_numeral = word.starts_with(|c: char| c.is_ascii_digit())
            && matches!(Number::parse(word, 10), Ok(Some(_)));
        is_numeral || self.value_named(word).is_some_and(|v| self.cx.heap.as_number(v).is_some())
    }

    /// Whether a procedure is known to take this many arguments.
    pub(super) fn takes(&self, procedure: Value, count: usize) -> bool {
        arity_of(&self.cx, procedure)
            .is_some_and(|(min, max)| (min..=max.unwrap_or(count)).contains(&count))
    }

    /// The learner's own names in scope at the failure, nearest first.
    pub(super) fn names_in_scope(&self) -> impl Iterator<Item = (&str, Span)> {
        let frames = self.chain(self.state.frame).take(MAX_FRAMES);
        let locals = frames.flat_map(|frame| &self.scope_of(frame).variables).filter(|v| v.drawn);
        let cells = &self.program.expander.scopes.cells;
        let globals = self.state.defined.iter().map(|&cell| &cells[cell as usize]);
        locals.map(|v| (&*v.name, v.span)).chain(globals.map(|cell| (&*cell.name, cell.span)))
    }

    /// The source text at a span.
    pub(super) fn source_at(&self, span: Span) -> &str {
        self.program.texts.get(span.source as usize).map_or("", |text| text.source.slice(span))
    }

    /// The line on which a span starts.
    pub(super) fn line_of(&self, span: Span) -> u32 {
        self.program.texts[span.source as usize].source.line_of(span.start)
    }
}
