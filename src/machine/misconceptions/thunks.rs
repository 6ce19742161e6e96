//! Forces the promises of lazy evaluation.
//!
//! A thunk's closure is called above a return stub, like a built-in that is written in Scheme. The stub's first value
//! is a marker that identifies the thunk, and the stub's `Return` stores the result.

use crate::builtins::Demand;
use crate::compile::{Pc, stub};
use crate::machine::error::MachineError;
use crate::machine::{StepKind, Vm};
use crate::value::layout::GLOBAL;
use crate::value::{Kind, Value, push_all};

/// The mark of a thunk whose evaluation has begun. An error or a jump may have ended that since.
const BEGUN: u32 = 1;
/// The most objects that are forced to show a top-level value, which may be an endless list.
const MAX_SHOWN: usize = 200;

impl Vm {
    /// The thunk that a marker identifies, and any value to return in place of the thunk's.
    fn thunk_in_marker(&self, marker: Value) -> Option<(Value, Option<Value>)> {
        match self.cx.heap.fields_of(marker, Kind::Values) {
            Some(&[thunk, top]) => Some((thunk, Some(top))),
            _ => self.cx.heap.is(marker, Kind::Thunk).then_some((marker, None)),
        }
    }

    /// Whether a thunk is needed for its own value.
    pub(in crate::machine) fn is_being_forced(&self, thunk: Value) -> bool {
        self.cx.heap.mark(thunk) == BEGUN
            && self.activations().any(|activation| {
                matches!(activation.at, stub::ANNOUNCE | stub::PASS)
                    && self
                        .thunk_in_marker(activation.values[0])
                        .is_some_and(|(other, _)| other == thunk)
            })
    }

    /// Forces a thunk that the current instruction needs, and then tries that instruction again. A
    /// return always pushes one value, so the top one is set aside to be that value.
    pub(in crate::machine) fn force_and_retry(&mut self, thunk: Value) {
        let top = self.pop();
        let marker = self.cx.heap.object(Kind::Values, &[thunk, top]);
        self.force(thunk, marker, self.state.pc, true);
    }

    /// Starts a thunk's code, which returns to `resume`. If the code is the learner's, its end is a step, and with
    /// `may_step` so is its start.
    pub(super) fn force(&mut self, thunk: Value, marker: Value, resume: Pc, may_step: bool) {
        let closure = self.cx.heap.fields(thunk)[1];
        let procedure = &self.program.code.procedures[self.cx.heap.mark(closure) as usize];
        let (entry, scope) = (procedure.code.start, procedure.scope);
        let is_shown = self.visible_span(entry).is_some();
        if is_shown && may_step {
            self.trace.last.arguments.clear();
            self.took(StepKind::Begin, GLOBAL, Value::UNSET, thunk);
        }
        self.cx.heap.set_mark(thunk, BEGUN);
        let (frame, stub) = (
            Value::object_at(self.state.frame),
            if is_shown { stub::ANNOUNCE } else { stub::PASS },
        );
        push_all(
            &mut self.state.stack,
            &[frame, Value::index(resume), marker, frame, Value::index(stub)],
        );
        self.state.frame = self.open(scope, self.cx.heap.closure_frame(closure));
        self.state.pc = entry;
    }

    /// At a return stub, stores the value of the thunk that was being forced. False if none was.
    pub(super) fn finish_forcing(&mut self, step: bool) -> bool {
        let base = self.base();
        let Some((thunk, top)) = self.thunk_in_marker(self.state.stack[base]) else { return false };
        // A continuation can return here twice, and the first value stays.
        let (result, content) = (self.top(), self.cx.heap.fields(thunk)[1]);
        if !self.cx.heap.fields(thunk)[0].is_true() {
            self.cx.heap.fields_mut(thunk).copy_from_slice(&[Value::TRUE, result]);
        }
        let value = self.cx.heap.unwrapped(thunk);
        if step {
            self.trace.last.arguments = vec![content];
            self.took(StepKind::Announce, GLOBAL, value, thunk);
        }
        self.state.stack.truncate(base);
        self.deliver(top.unwrap_or(value));
        true
    }

    /// The value behind any wrapper. An unforced thunk is an error, which `handle` recovers from.
    pub(super) fn needed(&self, value: Value) -> Result<Value, MachineError> {
        match self.cx.heap.unwrapped(value) {
            thunk if self.cx.heap.is(thunk, Kind::Thunk) => Err(MachineError::Unforced(thunk)),
            value => Ok(value),
        }
    }

    /// Forces the parts of a top-level value, which is about to be shown.
    pub(super) fn force_result(&mut self) -> Result<(), MachineError> {
        self.wrapped_fields(vec![self.top()], Demand::Whole, MAX_SHOWN).map(drop)
    }
}
