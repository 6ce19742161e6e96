//! Executes the instructions whose meaning a misconception changes.
//!
//! A model for which `Semantics::is_intercepted` holds is never fused, and `intercept` sees each of
//! its instructions first. So the other models pay one test, and only in the slow loop.
//!
//! A variable or a field may hold a wrapper: a shared `Kind::Place`, or a `Kind::Thunk`. A wrapper
//! is on the stack only on its way into a variable or a field, so a program never sees one.

mod calls;
mod copies;
mod thunks;
mod variables;

use super::error::MachineError;
use super::{StepKind, Vm};
use crate::compile::{Op, stub};
use crate::expand::{ModelOp, ScopeId, ScopeKind};
use crate::models::{Passing, Semantics, Set};
use crate::runtime::BuiltinError;
use crate::value::layout::GLOBAL;
use crate::value::{Kind, Value};

impl Vm {
    /// The model in force.
    pub fn model(&self) -> &'static Semantics {
        self.program.expander.model
    }

    /// Puts another model in force. The code that has run so far must mean the same in it.
    pub fn switch_model(&mut self, model: &'static Semantics) {
        self.program.expander.model = model;
        self.program.is_intercepted |= model.is_intercepted();
        self.fused = Default::default();
    }

    /// Carries out an instruction if the model changes it, and tells whether it did.
    #[inline(never)]
    pub(super) fn intercept(&mut self, op: Op, step: bool) -> Result<bool, MachineError> {
        let (model, height, frame) = (self.model(), self.state.stack.len(), self.state.frame);
        let scopes = &self.program.expander.scopes;
        let mut next = self.state.pc + 1;
        match op {
            Op::Get(place) => return self.get(place, step).map(|()| true),
            Op::Set(place) if step && model.set == Set::Defines => self.set_as_define(place),
            Op::Set(place) => self.set(place, step)?,
            Op::Define(place) => {
                self.copy_from(height - 1, step && model.definitions == Passing::Copy)?;
                self.define(place, step);
            }
            Op::Finish { cell: Some(_), .. } => {
                self.copy_from(height - 1, step && model.definitions == Passing::Copy)?;
                return Ok(false);
            }
            Op::Finish { .. } if step => return self.force_result().map(|()| false),
            Op::Enter { scope, count } => {
                self.copy_from(height - count as usize, step && model.lets == Passing::Copy)?;
                self.enter_in_model(scope, frame, count, step);
            }
            Op::Iterate { scope, count, target } if scopes[scope].is_flattened => {
                self.enter_in_model(scope, self.cx.heap.parent(frame), count, step);
                next = target;
            }
            Op::Closure(procedure) => {
                let around = scopes[self.program.code.procedures[procedure as usize].scope].parent;
                if scopes[around].kind != ScopeKind::Copy {
                    return Ok(false);
                }
                let copies = self.open(around, frame);
                self.copy_variables(copies);
                let closure = self.cx.heap.closure(procedure, copies);
                self.state.stack.push(closure);
                self.took_if(step, StepKind::Closure, GLOBAL, closure, Value::UNSET);
            }
            Op::Return if self.state.pc <= stub::PASS => return Ok(self.finish_forcing(step)),
            _ => return Ok(false),
        }
        self.state.pc = next;
        Ok(true)
    }

    fn enter_in_model(&mut self, scope: ScopeId, parent: usize, count: u32, step: bool) {
        self.enter(scope, parent, count, step);
        let has_bound = self.move_to_global(self.state.frame);
        self.took_if(has_bound, StepKind::Enter, self.state.frame, Value::UNSET, Value::UNSET);
    }

    /// Carries out an operation that only a misconception compiles.
    #[inline(never)]
    pub(super) fn execute_model_op(&mut self, op: ModelOp) -> Result<(), MachineError> {
        match op {
            ModelOp::Declare(place) => self.declare(place),
            ModelOp::Share { place, operand } => {
                if operand.is_none_or(|position| self.takes_by_reference(position as usize)) {
                    self.share(place)?;
                }
            }
            ModelOp::Delay => {
                let closure = self.pop();
                let thunk = self.cx.heap.object(Kind::Thunk, &[Value::FALSE, closure]);
                self.state.stack.push(thunk);
            }
            ModelOp::RefuseProcedure if self.cx.heap.is_procedure(self.top()) => {
                let site = self.instruction(self.state.pc).site.as_ref();
                let name = site.filter(|site| site.ident().is_some());
                let message = format!(
                    "{} is a procedure, and in this model a procedure is not a value: it can only be called by its name.",
                    name.map_or("This".into(), |name| name.to_text(60))
                );
                return Err(MachineError::Builtin(Value::FALSE, BuiltinError::new(message)));
            }
            ModelOp::RefuseProcedure => {}
        }
        Ok(())
    }
}
