//! Turns an error into a diagnostic for a beginner: what went wrong, with the actual values, at the learner's own line,
//! and a hint where the cause is a common one.
//!
//! A wrong hint is worse than none. So each hint checks its guess against the source and the
//! values, and where the repair is plain it shows the learner's own expression repaired.

mod arguments;
mod brackets;
mod calls;
mod context;
mod limits;
mod macros;
mod models;
mod names;
mod notation;
mod records;
mod spelling;

pub use notation::unreadable_hint;

use super::error::MachineError;
use super::{Diagnostic, Stage, Vm};
use crate::builtins::{Body, builtin, public_name};
use crate::print::{self, Style, brief};
use crate::runtime::{ErrorKind, Register};
use crate::syntax::{Span, Syntax};
use crate::value::{Kind, Value};

/// What a message calls a procedure that has no name.
const ANONYMOUS: &str = "This procedure";

impl Vm {
    pub(super) fn explain(&self, error: &MachineError) -> Diagnostic {
        let name = |callee: &Value| self.reported_name(*callee).unwrap_or(ANONYMOUS);
        let mut diagnostic = match error {
            MachineError::Syntax(error) => {
                let is_malformed = !error.is_limit && !error.is_refusal;
                let hint = self.hint(|| self.malformed_hint(error.span).filter(|_| is_malformed));
                let diagnostic = Diagnostic::of_syntax(error, Stage::Expand);
                Diagnostic { hint: hint.or(diagnostic.hint), ..diagnostic }
            }
            MachineError::Unbound(place) => {
                let diagnostic = self.explain_unbound(*place);
                Diagnostic {
                    hint: self.misconception_hint(*place).or(diagnostic.hint),
                    ..diagnostic
                }
            }
            MachineError::Unforced(_) => Diagnostic::new(
                "A promise needs its own value, so it can never be forced.".into(),
                Some(
                    "Its expression uses the name or the item that it is to be the value of."
                        .into(),
                ),
            ),
            MachineError::NotProcedure(value) => self.explain_not_procedure(*value),
            MachineError::Arity(callee, count) => self.explain_arity(*callee, *count),
            MachineError::Builtin(callee, error) => match &*error.0 {
                ErrorKind::WrongType { wanted, got } => {
                    self.explain_wrong_type(name(callee), wanted, *got)
                }
                ErrorKind::Failed { message, hint, .. } if *callee == Value::FALSE => {
                    Diagnostic::new(message.clone(), hint.clone())
                }
                ErrorKind::Failed { message, hint, .. } => {
                    let hint = self.hint(|| self.argument_order_hint()).or(hint.clone());
                    Diagnostic::new(format!("{}: {message}", name(callee)), hint)
                }
                ErrorKind::Raise(raised) => self.explain_raised(*raised),
                ErrorKind::Limit(message) => {
                    let (message, hint) =
                        message.split_at(message.find(". ").map_or(message.len(), |at| at + 1));
                    let hint = hint.get(1..).map(Into::into);
                    Diagnostic { stage: Stage::Limit, ..Diagnostic::new(message.into(), hint) }
                }
                ErrorKind::Memory | ErrorKind::Need(_) | ErrorKind::Exit(_) => {
                    self.explain_memory()
                }
            },
        };
        let span = diagnostic.span.filter(|span| self.program.is_visible(*span));
        if let Some(span) = span.or_else(|| self.innermost_span()) {
            self.blame_macro_use(&mut diagnostic, span);
        } else {
            diagnostic.span = None;
        }
        diagnostic
    }

    /// Computes a hint, unless an exception handler is installed, which would never see it.
    fn hint(&self, find: impl FnOnce() -> Option<String>) -> Option<String> {
        (self.cx.register(Register::Handlers) == Value::NIL).then(find).flatten()
    }

    /// The span in the learner's source at which to report an error in the current state.
    pub fn blame(&self) -> Option<Span> {
        self.innermost_span().map(|span| self.program.expander.error_span(span))
    }

    /// The span of the innermost expression of the learner's that is being evaluated. It may be in a template.
    fn innermost_span(&self) -> Option<Span> {
        let current_form = || {
            let forms =
                self.program.entry(self.state.entries.checked_sub(1)?)?.forms.as_ref().ok()?;
            Some(forms.get(self.state.forms.checked_sub(1)?)?.span())
        };
        self.learner_activation()
            .and_then(|activation| self.visible_span(activation.at))
            .or_else(current_form)
    }

    /// The syntax of the current instruction, if that is the learner's.
    fn site(&self) -> Option<&Syntax> {
        self.instruction(self.state.pc).site.as_ref()
    }

    /// The built-in that the learner called and that is running, if it is written in Scheme.
    fn outer_builtin(&self) -> Option<Value> {
        self.builtin_among(self.activations())
    }

    /// The name under which to report an error of `callee`. If library code chose to call `callee`, this is the name of
    /// the built-in that the learner called.
    fn reported_name(&self, callee: Value) -> Option<&str> {
        let name = |procedure| public_name(&self.cx, procedure);
        let outer = self.outer_builtin();
        // A built-in that the learner passed to another, as in `(map car xs)`, is reported under its own name.
        let is_constant = matches!(self.instruction(self.state.pc).op, crate::compile::Op::Call { operator: Some(pc), .. }
            if matches!(self.instruction(pc as usize).op, crate::compile::Op::Constant(_)));
        // The loading of a required file stands in the source as a call of `%require`.
        let written =
            || self.learner_site()?.head()?.name().map(|name| name.trim_start_matches('%'));
        let own = name(callee);
        let is_librarys_choice = outer.and_then(Value::as_builtin).is_some_and(|index| {
            matches!(builtin(index).body, Body::Library(source)
                if source.split([' ', '\n']).any(|word| Some(word.trim_end_matches(')')) == own))
        });
        if (is_constant && outer.is_some()) || is_librarys_choice {
            outer.and_then(name).or_else(written).or(own)
        } else {
            own.or_else(written)
        }
    }

    /// The message of a raised value, if it is an error object.
    pub fn message_of(&self, raised: Value) -> Option<String> {
        let heap = &self.cx.heap;
        let (message, mut irritants) = match heap.kind(raised)? {
            Kind::Condition => (heap.fields(raised)[1], heap.fields(raised)[2]),
            // Racket's exceptions are structs that start with their message.
            Kind::Record => (
                *heap.fields(raised).get(1).filter(|&&first| heap.text(first).is_some())?,
                Value::NIL,
            ),
            _ => return None,
        };
        let mut text = print::to_text(&self.cx, message, Style::Display, 2000);
        while let Some((irritant, rest)) = heap.pair(irritants).filter(|_| text.len() < 2000) {
            text = format!("{text} {}", print::to_text(&self.cx, irritant, Style::Write, 200));
            irritants = rest;
        }
        Some(text)
    }

    fn explain_raised(&self, raised: Value) -> Diagnostic {
        let Some(message) = self.message_of(raised) else {
            return Diagnostic::new(
                format!("{} was raised, and no handler caught it.", brief(&self.cx, raised)),
                Some("Catch it with guard or with-exception-handler.".into()),
            );
        };
        let Some(&[class, _, _, hint]) = self.cx.heap.fields_of(raised, Kind::Condition) else {
            return Diagnostic::new(message, None);
        };
        let shown = |value| print::to_text(&self.cx, value, Style::Display, 2000);
        let pattern =
            (shown(class) == "exn:fail:match").then(|| self.quoted_pattern_hint()).flatten();
        Diagnostic::new(message, pattern.or_else(|| hint.is_true().then(|| shown(hint))))
    }
}
