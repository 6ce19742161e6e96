//! Calls in the intercepted models.
//!
//! Natives do not handle wrappers. So the wrappers in the fields that a native will read are replaced by their values
//! for the length of the call, during which nothing is collected, and then restored.

use rustc_hash::FxHashSet;

use crate::builtins::{Body, Builtin, Demand, builtin};
use crate::machine::Vm;
use crate::machine::call::Call;
use crate::machine::control::Undo;
use crate::machine::error::MachineError;
use crate::models::{Parent, Passing};
use crate::value::{Kind, Value};

/// An object, the index of one of its fields, and the wrapper that the field holds.
type WrappedField = (Value, usize, Value);

impl Vm {
    /// The built-in that a value is, or that a record's procedure is made from.
    pub fn builtin_behind(&self, callee: Value) -> Option<&'static Builtin> {
        let native = self.cx.heap.fields_of(callee, Kind::Bound).map_or(callee, |fields| fields[0]);
        native.as_builtin().map(builtin)
    }

    /// Whether a value is a closure of one of the learner's own procedures.
    fn is_written_closure(&self, value: Value) -> bool {
        value.is_closure() && {
            let procedure = &self.program.code.procedures[self.cx.heap.mark(value) as usize];
            self.program.expander.scopes[procedure.scope].is_written()
        }
    }

    /// Whether the call that is being put together takes its operand at `position`, the top one, by
    /// reference.
    pub(super) fn takes_by_reference(&self, position: usize) -> bool {
        let (model, callee) =
            (self.model(), self.state.stack[self.state.stack.len() - 1 - position]);
        match self.builtin_behind(callee).and_then(|builtin| builtin.stores_from) {
            Some(first) => model.items == Passing::Reference && position > first,
            None => model.arguments == Passing::Reference && self.is_written_closure(callee),
        }
    }

    /// Makes one call under the model's rules. Returns a further call if the callee asks for one, as `apply` does.
    #[inline(never)]
    pub(in crate::machine) fn call_in_model(
        &mut self,
        call: Call,
        undo: &mut Option<Undo>,
    ) -> Result<Option<Call>, MachineError> {
        let (callee, first, end) = (self.state.stack[call.at], call.at + 1, self.state.stack.len());
        if callee.is_closure() {
            return self.call_closure_in_model(callee, call).map(|()| None);
        }
        let Some(builtin) = self.builtin_behind(callee) else {
            if !self.cx.heap.is(callee, Kind::Continuation) {
                return Err(MachineError::NotProcedure(callee));
            }
            self.unwrap_arguments(first..end)?;
            return Ok(self.call_continuation(call));
        };
        let stored = builtin.stores_from.map_or(end, |from| end.min(first + from));
        if call.step && stored < end {
            self.store_in_model(call.at, stored, builtin.changes.is_some())?;
        }
        // The native behind a bound procedure takes that procedure first.
        let start = if callee.as_builtin().is_some() { first } else { call.at };
        if matches!(builtin.body, Body::Library(_))
            || !(builtin.min..=builtin.max).contains(&(end - start))
        {
            return self.call_builtin(builtin.index, call, undo);
        }
        self.unwrap_arguments(first..stored)?;
        let read = self.state.stack[first..stored].to_vec();
        let demand = builtin.demand(&read);
        let wrapped = self.wrapped_fields(read, demand, usize::MAX)?;
        for &(object, index, wrapper) in &wrapped {
            self.set_field(object, index, self.cx.heap.unwrapped(wrapper));
        }
        let Body::Native(run) = builtin.body else {
            let outcome = self.call_builtin(builtin.index, call, undo);
            self.rewrap(&wrapped);
            return outcome;
        };
        let outcome = run(&mut self.cx, &self.state.stack[start..]);
        self.rewrap(&wrapped);
        // Only an accessor can give a wrapper, and it can be called again once that is forced.
        let value = self.needed(outcome.map_err(|error| MachineError::Builtin(callee, error))?)?;
        self.give(value, call);
        Ok(None)
    }

    fn call_closure_in_model(&mut self, callee: Value, call: Call) -> Result<(), MachineError> {
        let (model, is_written) = (self.model(), self.is_written_closure(callee));
        self.copy_from(call.at + 1, is_written && model.arguments == Passing::Copy)?;
        let (procedure, parent) = (self.cx.heap.mark(callee), self.cx.heap.closure_frame(callee));
        // With one frame the call opens none that is drawn, but it is still a step.
        let step = call.step || (is_written && model.has_one_frame);
        self.call_procedure(procedure, parent, Call { step, ..call }, false)?;
        if model.parent == Parent::Copy {
            self.copy_variables(self.state.frame);
        }
        // The parent of a named let's first call holds the loop's name, which has not moved yet.
        self.move_to_global(parent);
        self.move_to_global(self.state.frame);
        Ok(())
    }

    fn unwrap_arguments(&mut self, range: std::ops::Range<usize>) -> Result<(), MachineError> {
        for at in range {
            self.state.stack[at] = self.needed(self.state.stack[at])?;
        }
        Ok(())
    }

    /// The fields with wrappers among those that `demand` covers, in at most `max_objects` objects.
    pub(super) fn wrapped_fields(
        &mut self,
        roots: Vec<Value>,
        demand: Demand,
        max_objects: usize,
    ) -> Result<Vec<WrappedField>, MachineError> {
        let (mut wrapped, mut seen) = (Vec::new(), FxHashSet::default());
        if matches!(demand, Demand::Surface) || !self.model().wraps_values() {
            return Ok(wrapped);
        }
        let mut pending: Vec<_> = roots.into_iter().rev().map(|root| (root, 0)).collect();
        while let Some((object, depth)) = pending.pop().filter(|_| seen.len() < max_objects) {
            // A path is short, and may pass through one pair twice.
            let is_path = matches!(demand, Demand::Path(_));
            if !object.is_pointer() || !(is_path || seen.insert(object.address())) {
                continue;
            }
            self.cx.pay(4 + self.fields_in_place(object).len());
            let first = pending.len();
            for (index, &field) in self.fields_in_place(object).iter().enumerate() {
                if demand.reads(object, index, depth) {
                    let value = self.needed(field)?;
                    wrapped.extend((value != field).then_some((object, index, field)));
                    pending.push((value, depth + 1));
                }
            }
            pending[first..].reverse();
        }
        Ok(wrapped)
    }

    /// Puts wrappers back, except where the native has stored something else.
    fn rewrap(&mut self, wrapped: &[WrappedField]) {
        for &(object, index, wrapper) in wrapped {
            if self.fields_in_place(object)[index] == self.cx.heap.unwrapped(wrapper) {
                self.set_field(object, index, wrapper);
            }
        }
    }
}
