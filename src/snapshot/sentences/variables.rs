//! Sentences for looking up, defining and assigning a variable.

use super::{head_of, in_words};
use crate::compile::Op;
use crate::expand::{Place, ScopeKind, Variable};
use crate::snapshot::View;
use crate::value::Value;

impl<'a> View<'a> {
    /// Describes the search along `path`, which ends at the frame with the binding.
    fn search_phrase(self, path: &[usize]) -> String {
        let mut missed: Vec<_> = path.iter().map(|&frame| self.frame_name(frame)).collect();
        let found = missed.pop().unwrap_or_default();
        match (missed.len(), in_words(missed).replace(" and ", " or ")) {
            (0, _) => format!("it is in {found}"),
            (1, missed) => format!("not in {missed}, so try its parent {found}"),
            (_, missed) => format!("not in {missed}, so follow the parents to {found}"),
        }
    }

    pub(in crate::snapshot) fn lookup_sentence(self, name: &str, path: &[usize]) -> String {
        let value = self.describe_as(name, self.vm.last().value);
        format!("Look up {name}: {}, where {name} is {value}.", self.search_phrase(path))
    }

    pub(in crate::snapshot) fn set_sentence(self, name: &str, path: &[usize]) -> String {
        let last = self.vm.last();
        // A built-in form such as `fluid-let` assigns under its own name.
        let keyword = self.last_site().and_then(head_of).unwrap_or("set!");
        format!(
            "{keyword} finds {name} without evaluating it: {}, where {name} changes from {} to {}.",
            self.search_phrase(path),
            self.describe(last.other),
            self.describe_as(name, last.value)
        )
    }

    pub(in crate::snapshot) fn define_sentence(self, name: &str) -> String {
        let last = self.vm.last();
        let (frame, value) =
            (self.frame_name(self.vm.drawn(last.frame)), self.describe_as(name, last.value));
        let local = self.defined_local();
        let is_placeholder = matches!((self.vm.scope_of(last.frame).kind, local),
            (ScopeKind::Letrec(count), Some((slot, _))) if slot < count);
        let old = self.describe(last.other);
        match last.other {
            Value::DEFAULT => {
                format!("No argument was given for {name}, so it gets its default, {value}.")
            }
            Value::UNSET if is_placeholder => format!("Fill in {name} in {frame} with {value}."),
            Value::UNSET if last.value == Value::VOID => {
                format!("Define {name} in {frame}, with no value.")
            }
            Value::UNSET => {
                format!("Define {name} in {frame} as {value}. The name itself is not evaluated.")
            }
            _ if self.replaces_builtin() => {
                format!("Define {name} in {frame} as {value}, in place of the built-in {name}.")
            }
            _ if is_placeholder || local.is_some_and(|(_, variable)| variable.initialised) => {
                format!(
                    "Define {name} in {frame}, which binds it already: it was {old}, and is now {value}."
                )
            }
            _ => format!("Define {name} again in {frame}: it was {old}, and is now {value}."),
        }
    }

    /// The slot and the variable that the last step defined, if that is local.
    fn defined_local(self) -> Option<(u32, &'a Variable)> {
        let last = self.vm.last();
        let Op::Define(Place::Local { slot, .. }) = self.vm.instruction(last.at).op else {
            return None;
        };
        Some((slot, self.vm.scope_of(last.frame).variables.get(slot as usize)?))
    }

    /// Whether the last step was the learner's first definition of a name that a built-in or
    /// hidden code had given a value.
    pub(in crate::snapshot) fn replaces_builtin(self) -> bool {
        let (vm, last) = (self.vm, self.vm.last());
        let defined_by = |at: usize| match vm.instruction(at).op {
            Op::Define(Place::Global(cell)) | Op::Finish { cell: Some(cell), .. } => {
                vm.instruction(at).step.then_some(cell)
            }
            _ => None,
        };
        last.other != Value::UNSET
            && defined_by(last.at).is_some_and(|id| {
                let cell = &vm.program.expander.scopes.cells[id as usize];
                last.other == cell.initial
                    || (!cell.drawn && !(0..last.at).any(|at| defined_by(at) == Some(id)))
            })
    }
}
