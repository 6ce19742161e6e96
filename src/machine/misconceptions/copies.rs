//! Copies of pairs, vectors, boxes and records, and the refusal of cycles.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::machine::Vm;
use crate::machine::error::MachineError;
use crate::models::Passing;
use crate::runtime::BuiltinError;
use crate::value::{Kind, Value};

impl Vm {
    /// Whether a value is a pair, a vector, a box or a record.
    pub fn is_container(&self, value: Value) -> bool {
        matches!(
            self.cx.heap.kind(value),
            Some(Kind::Pair | Kind::Vector | Kind::Box | Kind::Record)
        )
    }

    /// Changes a field, numbered as in `fields_in_place`, without noting a mutation.
    pub(super) fn set_field(&mut self, object: Value, index: usize, value: Value) {
        let heap = &mut self.cx.heap;
        match (heap.kind(object), index) {
            (Some(Kind::Pair), 0) => heap.set_car(object, value),
            (Some(Kind::Pair), _) => heap.set_cdr(object, value),
            (Some(Kind::Record), _) => heap.fields_mut(object)[index + 1] = value,
            _ => heap.fields_mut(object)[index] = value,
        }
    }

    /// A new container with the same fields. Any other value is its own copy.
    fn shallow_copy(&mut self, value: Value) -> Result<Value, MachineError> {
        if !self.is_container(value) {
            return Ok(value);
        }
        let fields = self.cx.heap.contents(value.address(), &[]).to_vec();
        let reserved = self.cx.reserve(fields.len() as u64, 8);
        reserved.map_err(|error| MachineError::Builtin(Value::FALSE, error))?;
        let heap = &mut self.cx.heap;
        let copy = match heap.kind_at(value.address()) {
            Kind::Pair => heap.cons(fields[0], fields[1]),
            kind => heap.object(kind, &fields),
        };
        heap.set_mark(copy, heap.mark(value));
        Ok(copy)
    }

    /// A copy that shares no container with the original.
    fn deep_copy(&mut self, value: Value) -> Result<Value, MachineError> {
        let root = self.shallow_copy(value)?;
        let (mut copies, mut pending) = (FxHashMap::<usize, Value>::default(), vec![root]);
        while let Some(object) = pending.pop() {
            self.cx.pay(4 + self.fields_in_place(object).len());
            for index in 0..self.fields_in_place(object).len() {
                let part = self.fields_in_place(object)[index];
                if !self.is_container(part) {
                    continue;
                }
                if let Entry::Vacant(entry) = copies.entry(part.address()) {
                    pending.push(*entry.insert(self.shallow_copy(part)?));
                }
                self.set_field(object, index, copies[&part.address()]);
            }
        }
        Ok(root)
    }

    /// If `copies`, replaces the values on the stack from `start` on by shallow copies.
    pub(super) fn copy_from(&mut self, start: usize, copies: bool) -> Result<(), MachineError> {
        for at in (start..self.state.stack.len()).filter(|_| copies) {
            self.state.stack[at] = self.shallow_copy(self.state.stack[at])?;
        }
        Ok(())
    }

    /// Applies the model to the values from `stored` on, which the built-in at `at` is about to put
    /// into a container. If it `mutates`, that container is its first argument.
    pub(super) fn store_in_model(
        &mut self,
        at: usize,
        stored: usize,
        mutates: bool,
    ) -> Result<(), MachineError> {
        let (model, callee, target) =
            (self.model(), self.state.stack[at], self.state.stack[at + 1]);
        for at in stored..self.state.stack.len() {
            let value = self.state.stack[at];
            if model.items == Passing::Copy {
                self.state.stack[at] = self.deep_copy(value)?;
            }
            if mutates && !model.allows_cycles && self.reaches(value, target) {
                let message = "would make data that holds itself, which this model does not allow.";
                return Err(MachineError::Builtin(callee, BuiltinError::new(message)));
            }
        }
        Ok(())
    }

    /// Whether `value` is the container `target`, or holds it at any depth.
    fn reaches(&mut self, value: Value, target: Value) -> bool {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![value]);
        while let Some(object) = pending.pop() {
            if self.is_container(object) && seen.insert(object.address()) {
                if object == target {
                    return true;
                }
                pending.extend_from_slice(self.fields_in_place(object));
                self.cx.pay(4 + self.fields_in_place(object).len());
            }
        }
        false
    }
}
