//! The built-ins that compile code while the program runs: `eval`, `load`, and the return of a
//! procedural macro.

use super::call::Call;
use super::failure::Trouble;
use super::{Did, Vm};
use crate::builtins::Control;
use crate::compile::{Pc, Unit};
use crate::expand::Request;
use crate::options::Dialect;
use crate::syntax::{Origin, Span};
use crate::value::Value;
use crate::value::layout::GLOBAL;

impl Vm {
    /// Compiles what the call names, and goes on in it.
    #[inline(never)]
    pub(super) fn evaluate(&mut self, control: Control, call: Call) -> Result<(), Trouble> {
        let (callee, first) = (self.state.stack[call.at], self.state.stack[call.at + 1]);
        let last = self.state.stack[self.state.stack.len() - 1];
        let failed = |fault| Trouble::Fault(callee, fault);
        let span = self.blame_without_running(call);
        let dialect = self.cx.world.dialect;
        self.cx.pay(500);
        let (entry, frame) = match control {
            Control::Eval => {
                let origin = if span.is_some() { Origin::Written } else { Origin::System };
                let (syntax, parts) = self.cx.syntax(first, span, origin).map_err(failed)?;
                self.hasten_collection(parts);
                // CS61A's `eval` works in the caller's frame.
                let frame =
                    if dialect == Dialect::Cs61a { self.state.frame } else { self.top_frame() };
                let scope = self.scope_id(frame);
                let request = || Request { syntax: syntax.clone(), scope, dialect, quiet: false };
                (
                    self.compiled(&mut |program, cx| {
                        program.made_parts += parts;
                        program.compile(cx, request(), Unit::Callee)
                    })?,
                    frame,
                )
            }
            Control::Load => {
                let text = self.program.texts[first.as_index()].clone();
                let (index, is_required) =
                    (self.state.stack[call.at + 2].as_index(), last == Value::TRUE);
                if text.forms.as_ref().is_ok_and(|forms| {
                    index >= if is_required { text.main_start } else { forms.len() }
                }) {
                    self.give(Value::DEFAULT, call);
                    return Ok(());
                }
                (self.cx.world.dialect, self.cx.world.source) =
                    (text.dialect, first.as_index() as u32);
                let is_module = is_required && text.is_module;
                let frame = if is_module { GLOBAL } else { self.top_frame() };
                let top = self.scope_id(frame);
                (
                    self.compiled(&mut |program, cx| {
                        let scope = match is_module {
                            true => program.expander.module_scope(first.as_index() as u32),
                            false => top,
                        };
                        program.compile_form(cx, &text, index, scope, false)
                    })?,
                    frame,
                )
            }
            _ => {
                let (syntax, parts) =
                    self.cx.syntax(last, span, Origin::Template).map_err(failed)?;
                self.hasten_collection(parts);
                (
                    self.compiled(&mut |program, cx| {
                        program.made_parts += parts;
                        program.resume(cx, first.as_index(), syntax.clone())
                    })?,
                    self.state.frame,
                )
            }
        };
        self.enter_code(entry, frame, call);
        Ok(())
    }

    /// Syntax takes no room in the arena, but only a collection checks the memory limit.
    fn hasten_collection(&mut self, parts: usize) {
        self.threshold = self.threshold.saturating_sub(parts * 32);
    }

    /// The place of the call, or of the learner's call that led to it.
    fn blame_without_running(&self, call: Call) -> Span {
        let below = || {
            &self.state.stack[..call.cut.unwrap_or_else(|| {
                call.at + 1 - self.instruction(self.state.pc + 1).depth as usize
            })]
        };
        let outer = || {
            self.waiting_in(below())
                .take(64)
                .find_map(|waiting| self.instruction(waiting.at).span())
        };
        self.instruction(self.state.pc).span().or_else(outer).unwrap_or(Span::NONE)
    }

    fn enter_code(&mut self, entry: Pc, frame: usize, call: Call) {
        if call.step {
            self.note_arguments(call.at + 1);
            self.took(Did::Begin, GLOBAL, Value::UNSET, self.state.stack[call.at]);
        }
        self.suspend(call);
        (self.state.pc, self.state.frame) = (entry, frame);
    }
}
