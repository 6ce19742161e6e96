//! Variables that share a place, hold a thunk, or stand for another variable.

use crate::expand::{CellId, Place};
use crate::machine::error::MachineError;
use crate::machine::execute::Location;
use crate::machine::{StepKind, Vm};
use crate::value::layout::GLOBAL;
use crate::value::{Kind, Value};

impl Vm {
    /// Follows `Variable::stands_for` from an unset variable to the one that is read in its place.
    fn stand_in(&self, mut at: Location) -> Location {
        while at.0 != GLOBAL
            && self.read(at) == Value::UNSET
            && let Some(next) = self.scope_of(at.0).variables[at.1].stands_for
        {
            at = self.declared_from(self.cx.heap.parent(at.0), next);
        }
        at
    }

    /// The variable that a place means now, which must have a value.
    fn bound_variable(&mut self, place: Place) -> Result<Location, MachineError> {
        let declared = self.declared(place);
        let (found, blamed) = match self.stand_in(declared) {
            at if at == declared => (self.locate(place), place),
            (GLOBAL, cell) => (Some((GLOBAL, cell)), Place::Global(cell as CellId)),
            at => (Some(at), place),
        };
        found.filter(|&at| !self.read(at).is_unfilled()).ok_or(MachineError::Unbound(blamed))
    }

    /// Records the variable's raw content, so that the step's sentence can mention a wrapper.
    fn note_content(&mut self, content: Value, step: bool) {
        if step {
            self.trace.last.arguments = vec![content];
        }
    }

    pub(super) fn get(&mut self, place: Place, step: bool) -> Result<(), MachineError> {
        let at = self.bound_variable(place)?;
        let content = self.read(at);
        let value = self.cx.heap.unwrapped(content);
        let is_unforced = self.cx.heap.is(value, Kind::Thunk);
        if is_unforced && self.is_being_forced(value) {
            return Err(MachineError::Unforced(value));
        }
        self.note_content(content, step);
        self.took_if(step, StepKind::Lookup, at.0, value, Value::UNSET);
        if is_unforced {
            self.force(value, value, self.state.pc + 1, !step);
        } else {
            self.state.stack.push(value);
            self.state.pc += 1;
        }
        Ok(())
    }

    pub(super) fn set(&mut self, place: Place, step: bool) -> Result<(), MachineError> {
        let at = self.bound_variable(place)?;
        let content = self.read(at);
        self.note_content(content, step);
        if !self.cx.heap.is(content, Kind::Place) {
            self.write(at, StepKind::Set, step, step);
            return Ok(());
        }
        let value = self.pop();
        let old = std::mem::replace(&mut self.cx.heap.fields_mut(content)[0], value);
        self.cx.heap.note_mutation(content);
        self.state.stack.push(Value::VOID);
        self.took_if(step, StepKind::Set, at.0, value, old);
        Ok(())
    }

    pub(super) fn define(&mut self, place: Place, step: bool) {
        let at = self.stand_in(self.declared(place));
        if self.read(at) == Value::DECLARED {
            self.store(at, Value::UNSET, false);
        }
        self.write(at, StepKind::Define, step, step);
    }

    /// `set!`, where it makes a binding if the frame has none.
    pub(super) fn set_as_define(&mut self, place: Place) {
        let at = self.declared(place);
        if self.read(at).is_unfilled() {
            return self.define(place, true);
        }
        self.note_content(self.read(at), true);
        self.write(at, StepKind::Set, true, true);
    }

    /// Makes a variable hide the outer ones of its name, before it has a value.
    pub(super) fn declare(&mut self, place: Place) {
        let at = self.declared(place);
        if self.read(at) == Value::UNSET {
            self.store(at, Value::DECLARED, false);
        }
    }

    /// Replaces the value on top by the place of its variable. A variable has a place in the heap
    /// only from when it is first shared, so the others are drawn as usual.
    pub(super) fn share(&mut self, place: Place) -> Result<(), MachineError> {
        let at = self.bound_variable(place)?;
        let mut content = self.read(at);
        let name = match at {
            // A built-in has no row from which an arrow could start.
            (GLOBAL, cell) if !self.state.is_listed[cell] => return Ok(()),
            (GLOBAL, cell) => &self.program.expander.scopes.cells[cell].name,
            (frame, slot) => &self.scope_of(frame).variables[slot].name,
        };
        if !self.cx.heap.is(content, Kind::Place) {
            let name = self.cx.symbol(&name.clone());
            content = self.cx.heap.object(Kind::Place, &[content, name]);
            self.store(at, content, false);
        }
        self.pop();
        self.state.stack.push(content);
        Ok(())
    }

    /// Fills the variables of a new frame that are copies. One whose original has no value yet stays
    /// unset, and so stands for the original.
    pub(super) fn copy_variables(&mut self, frame: usize) {
        for slot in 0..self.scope_of(frame).variables.len() {
            let value = self.read(self.stand_in((frame, slot)));
            self.cx.heap.set_slot(frame, slot, value);
        }
    }

    /// Moves the values of a flattened frame to the global one, and tells whether it had any.
    pub(super) fn move_to_global(&mut self, frame: usize) -> bool {
        let (scope, mut has_moved) = (self.scope_of(frame), false);
        for slot in 0..if scope.is_flattened { scope.variables.len() } else { 0 } {
            let value = self.cx.heap.slot(frame, slot);
            if let Some(Place::Global(cell)) = self.scope_of(frame).variables[slot].stands_for
                && value != Value::UNSET
            {
                self.store((GLOBAL, cell as usize), value, true);
                self.cx.heap.set_slot(frame, slot, Value::UNSET);
                has_moved = true;
            }
        }
        has_moved
    }
}
