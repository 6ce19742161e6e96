//! Puts a snapshot together, and names the things in it.

use super::reach::{Bounds, Reach};
use super::select::Selection;
use super::*;
use crate::machine::{Diagnostic, Stage, Vm};
use crate::print::{Style, to_drawn_text};
use crate::syntax;
use crate::value;
use crate::value::layout::GLOBAL;

/// The most output in a snapshot, in bytes.
const MAX_OUTPUT: usize = 1 << 20;

/// The id of the drawn frame with this number.
pub(super) fn numbered_frame_id(number: u64) -> String {
    if number == 0 { "global".into() } else { format!("f{number}") }
}

/// Read-only access to a machine that stands between two steps, for describing it.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub vm: &'a Vm,
}

impl View<'_> {
    /// Describes the current step. `diagnostic` is what ended the run at this step, if anything did.
    pub fn snapshot(
        self,
        detail: Detail,
        status: Status,
        diagnostic: Option<&Diagnostic>,
        results: Vec<FormValue>,
    ) -> Snapshot {
        let vm = self.vm;
        let reach = Reach::new(vm, Bounds::of(vm, detail));
        let selection = Selection::new(self, &reach, detail);
        let callers = vm.callers(&selection.frames, &reach.stack.openers(vm, &selection));
        let (stack, calls) = self.stack();
        let printed = &vm.cx.host.output[..vm.cx.world.printed];
        let start =
            (printed.len().saturating_sub(MAX_OUTPUT)..).find(|&at| printed.is_char_boundary(at));
        let model = vm.program.expander.model;
        let language = match vm.program.entry(0) {
            Some(text) if vm.state.entries == 0 => text.language,
            _ => vm.cx.world.language,
        };
        Snapshot {
            version: 1,
            step: vm.state.step,
            status,
            event: self.event(diagnostic),
            current: self.frame_id(vm.current_frame()),
            stack,
            stack_omitted: reach.stack.calls - calls,
            frames: selection
                .frames
                .iter()
                .map(|&frame| self.frame(frame, callers[&frame], &reach, &selection, detail))
                .collect(),
            objects: selection
                .objects
                .iter()
                .map(|&object| self.object(object, &selection))
                .collect(),
            mutated: selection
                .objects
                .iter()
                .filter(|&&object| vm.cx.heap.is_mutated(object))
                .map(|&object| self.object_id(object))
                .collect(),
            omitted: selection.omitted,
            omitted_runs: selection.omitted_runs(self, &reach),
            partial: selection.is_partial.then_some(true),
            output: printed[start.unwrap_or(0)..].into(),
            results,
            error: diagnostic.map(|diagnostic| self.problem(diagnostic)),
            dialect: language.dialect,
            language: language.name,
            model: model.model,
            misconception: model.misconception(),
            terms: None,
            terms_omitted: None,
        }
    }

    pub fn problem(self, diagnostic: &Diagnostic) -> Problem {
        let kind = match diagnostic.stage {
            Stage::Read => ProblemKind::Read,
            Stage::Expand => ProblemKind::Syntax,
            Stage::Run => ProblemKind::Run,
            Stage::Limit => ProblemKind::Limit,
        };
        let span = diagnostic.span.and_then(|span| self.span(span));
        Problem {
            message: diagnostic.message.clone(),
            hint: diagnostic.hint.clone(),
            span,
            kind,
            out_of_memory: diagnostic.is_out_of_memory.then_some(true),
        }
    }

    /// Converts a span from bytes to UTF-16 offsets and a line. `None` if it is in no text.
    pub fn span(self, span: syntax::Span) -> Option<Span> {
        let syntax::Location { start, end, line, column } =
            self.vm.program.texts.get(span.source as usize)?.source.locate(span);
        Some(Span { start, end, line, column, source: span.source })
    }

    /// The id of a drawn frame.
    pub fn frame_id(self, frame: usize) -> String {
        numbered_frame_id(self.vm.frame_number(frame))
    }

    /// The name of a drawn frame in a sentence.
    pub(super) fn frame_name(self, frame: usize) -> String {
        if frame == GLOBAL { "Global".into() } else { self.frame_id(frame) }
    }

    pub(super) fn object_id(self, object: value::Value) -> String {
        format!("o{}", self.vm.cx.heap.id(object))
    }

    /// A value in at most `width` characters.
    pub(super) fn text(self, value: value::Value, width: usize) -> String {
        to_drawn_text(&self.vm.cx, value, Style::Write, width)
    }

    /// A value written as an expression, with a quote before a symbol or a list.
    pub(super) fn expression(self, value: value::Value, width: usize) -> String {
        let is_list = value.is_pair() && !self.vm.cx.world.language.printer.draws_expressions;
        let is_quoted = is_list || value == value::Value::NIL || value.as_symbol().is_some();
        format!("{}{}", if is_quoted { "'" } else { "" }, self.text(value, width))
    }

    /// A value of a binding or an event.
    pub(super) fn value(self, value: value::Value) -> Value {
        Value {
            text: self.text(value, 200),
            reference: self.has_identity(value).then(|| self.object_id(value)),
        }
    }

    /// A field of an object. A value that is drawn as an object itself gets only a short preview.
    pub(super) fn field(self, value: value::Value) -> Value {
        match self.has_identity(value) {
            true => Value { text: self.text(value, 40), reference: Some(self.object_id(value)) },
            false => self.value(value),
        }
    }
}
