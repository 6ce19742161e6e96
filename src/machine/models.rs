//! The instructions that only the simpler models of evaluation use.

use super::{StepKind, Vm};
use crate::compile::{Instruction, Op};
use crate::expand::{Choice, Place, ScopeId, ScopeKind};
use crate::value::Value;
use crate::value::layout::GLOBAL;

impl Vm {
    /// Moves the top into the new frame of a `define`. At the top level later forms stand in it.
    pub(super) fn extend(&mut self, scope: ScopeId, step: bool) {
        let (frame, value) = (self.open(scope, self.state.frame), self.pop());
        self.cx.heap.set_slot(frame, 0, value);
        self.took_if(step, StepKind::Define, frame, value, Value::UNSET);
        self.state.frame = frame;
        if self.scope_of(frame).kind == (ScopeKind::Definition { is_top: true }) {
            self.state.top_frame = frame;
        }
    }

    /// Replaces the code on top by its closure with the frame that is `up` parents away.
    pub(super) fn rebuild(&mut self, up: u32, step: bool) {
        let (frame, _) = self.declared(Place::Local { up, slot: 0 });
        let procedure = self.pop().as_code().expect("the variable holds code, and cannot be set");
        let (scope, scopes) = (self.scope_id(frame), &self.program.expander.scopes);
        assert!(self.program.code.may_close_over(procedure, scope, scopes));
        let closure = self.cx.heap.closure(procedure, frame);
        self.state.stack.push(closure);
        self.took_if(step, StepKind::Closure, frame, closure, Value::UNSET);
    }

    /// The frame in which `eval` and `load` work: the last that a top-level `define` has added.
    pub(super) fn top_frame(&self) -> usize {
        self.chain(self.state.top_frame)
            .find(|&frame| self.scope_of(frame).is_top_level_definition())
            .unwrap_or(GLOBAL)
    }
}

/// Unmarks the steps from `start` on that rewrite no term in the substitution model. There a `lambda`
/// is already a value, nothing returns, and an operator's name is replaced in the same step as its call.
pub(super) fn keep_rewrites(code: &mut [Instruction], start: usize) {
    for at in start..code.len() {
        match code[at].op {
            Op::Closure(_) | Op::Return | Op::Leave => code[at].step = false,
            Op::Call { operator: Some(operator), .. } => code[operator as usize].step = false,
            // The number is gone after the test for zero, so that test is the step.
            Op::Branch(_, Choice::If0) => code[at - 1].step = std::mem::take(&mut code[at].step),
            _ => {}
        }
    }
}
