//! The built-ins that compile code while the program runs: `eval`, `load`, and the return of a
//! procedural macro.

use super::call::Call;
use super::error::MachineError;
use super::{Program, StepKind, Vm};
use crate::compile::{Pc, Unit};
use crate::expand::Request;
use crate::runtime::{BuiltinError, Context};
use crate::syntax::{Origin, Span, SyntaxError};
use crate::value::Value;
use crate::value::layout::GLOBAL;

/// The work that one request to compile counts for, besides the size of the code.
const COMPILING: usize = 500;
/// Roughly the memory that one part of a program's own syntax keeps for good.
const PART_BYTES: usize = 32;

impl Vm {
    /// Whether the program has had code of its own making compiled.
    pub fn has_evaluated(&self) -> bool {
        self.program.made_bytes > 0
    }

    /// `(eval expression)`
    #[inline(never)]
    pub(super) fn eval(&mut self, call: Call) -> Result<(), MachineError> {
        let (callee, expression) = (self.state.stack[call.at], self.state.stack[call.at + 1]);
        let (span, language) = (self.call_site(call), self.cx.world.language);
        let origin = if span.is_some() { Origin::Written } else { Origin::System };
        let converted = self.cx.syntax(expression, span, origin);
        let (syntax, parts) = converted.map_err(|error| MachineError::Builtin(callee, error))?;
        // The caller is the program's, even in `(map eval …)`. In a frame of the library's, the
        // expression could name the library's variables and its private built-ins.
        let frame =
            if language.evals_in_caller { self.caller_frame(call) } else { self.top_frame() };
        let scope = self.scope_id(frame);
        let entry = self.compiled_for_program(&mut |program, cx| {
            program.made_bytes += parts * PART_BYTES;
            let request = Request::new(syntax.clone(), scope, language, false);
            program.compile(cx, request, Unit::Callee)
        })?;
        self.enter_code(entry, frame, call);
        Ok(())
    }

    /// `(%load-form source index [required?])` runs one form of a file, and gives `#!default` if
    /// the file has no more.
    #[inline(never)]
    pub(super) fn load_form(&mut self, call: Call) -> Result<(), MachineError> {
        let source = self.index_argument(call, 1, self.program.texts.len())?;
        let index = self.index_argument(call, 2, usize::MAX)?;
        let is_required = self.state.stack.get(call.at + 3) == Some(&Value::TRUE);
        let (text, source) = (self.program.texts[source].clone(), source as u32);
        let end = |forms: &Vec<_>| if is_required { text.main_start } else { forms.len() };
        if text.forms.as_ref().is_ok_and(|forms| index >= end(forms)) {
            self.give(Value::DEFAULT, call);
            return Ok(());
        }
        (self.cx.world.language, self.cx.world.source) = (text.language, source);
        let is_module = is_required && text.is_module;
        let frame = if is_module { GLOBAL } else { self.top_frame() };
        let top = self.scope_id(frame);
        let mut compile = |program: &mut Program, cx: &mut Context| {
            let scope = if is_module { program.expander.module_scope(source) } else { top };
            program.compile_form(cx, &text, index, scope, false)
        };
        let entry = match self.program.loaded.insert((source, index)) {
            true => self.compiled(&mut compile),
            false => self.compiled_for_program(&mut compile),
        }?;
        self.enter_code(entry, frame, call);
        Ok(())
    }

    /// `(%expanded ticket result)` resumes the expansion that waits for a macro's result.
    #[inline(never)]
    pub(super) fn expanded(&mut self, call: Call) -> Result<(), MachineError> {
        let ticket = self.index_argument(call, 1, self.program.suspended.len())?;
        let (callee, result) = (self.state.stack[call.at], self.state.stack[call.at + 2]);
        let converted = self.cx.syntax(result, self.call_site(call), Origin::Prelude);
        let (syntax, parts) = converted.map_err(|error| MachineError::Builtin(callee, error))?;
        let entry = self.compiled_for_program(&mut |program, cx| {
            program.made_bytes += parts * PART_BYTES;
            program.resume(cx, ticket, syntax.clone())
        })?;
        self.enter_code(entry, self.state.frame, call);
        Ok(())
    }

    /// The argument at `position`, counted from 1, which must be an index below `end`.
    fn index_argument(
        &self,
        call: Call,
        position: usize,
        end: usize,
    ) -> Result<usize, MachineError> {
        let (callee, value) = (self.state.stack[call.at], self.state.stack[call.at + position]);
        let index = value.as_fixnum().and_then(|n| usize::try_from(n).ok());
        let wrong = || MachineError::Builtin(callee, BuiltinError::wrong_type("an index", value));
        index.filter(|&index| index < end).ok_or_else(wrong)
    }

    /// As `compiled`, for code that the program generates, which counts against the memory limit.
    fn compiled_for_program(
        &mut self,
        compile: &mut dyn FnMut(&mut Program, &mut Context) -> Result<Pc, SyntaxError>,
    ) -> Result<Pc, MachineError> {
        let before = self.program.bytes();
        let entry = self.compiled(compile);
        self.program.made_bytes += self.program.bytes().saturating_sub(before);
        self.cx.pay(COMPILING);
        entry
    }

    /// The place of the call, or of the learner's call that led to it.
    fn call_site(&self, call: Call) -> Span {
        let outer = || {
            let mut waiting = self.waiting_in(self.below(call)).take(64);
            waiting.find_map(|waiting| self.instruction(waiting.at).span())
        };
        self.instruction(self.state.pc).span().or_else(outer).unwrap_or(Span::NONE)
    }

    /// Calls newly compiled code, in an existing frame.
    fn enter_code(&mut self, entry: Pc, frame: usize, call: Call) {
        assert!(self.may_run(entry, frame), "code was compiled for another frame");
        if call.step {
            self.note_arguments(call.at + 1);
            self.took(StepKind::Begin, GLOBAL, Value::UNSET, self.state.stack[call.at]);
        }
        self.suspend(call);
        (self.state.pc, self.state.frame) = (entry, frame);
    }
}
