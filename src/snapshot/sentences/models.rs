//! The sentences for the steps that the immutable and recursive models take in their own way.

use super::{WIDTH, in_words};
use crate::compile::Op;
use crate::expand::ScopeKind;
use crate::machine::StepKind;
use crate::models::Define;
use crate::snapshot::View;
use crate::syntax::spelling::cut;

impl View<'_> {
    /// The last step's sentence, or `None` if it is the same as in the lexical model.
    pub(in crate::snapshot) fn model_sentence(self) -> Option<String> {
        let (vm, last) = (self.vm, self.vm.last());
        if vm.program.expander.model.define != Define::AddsFrame {
            return None;
        }
        let (frame, parent) =
            (self.frame_name(vm.drawn(last.frame)), self.frame_name(vm.drawn(last.from)));
        let name = cut(vm.last_name().map_or("", |name| name), WIDTH);
        Some(match (last.kind, vm.instruction(last.at).op) {
            (StepKind::Define, _) if last.value.as_code().is_some() => format!(
                "Define {name}: add {frame}, whose parent is {parent}, with the parameters and body of {name}. No closure is made yet."
            ),
            (StepKind::Define, Op::Extend { .. }) => {
                let remembers = match self.is_learners(last.value) {
                    true => format!(
                        "The closure was made before, so it remembers {} and cannot see {frame}.",
                        self.frame_name(vm.drawn(vm.cx.heap.closure_frame(last.value)))
                    ),
                    false => "No older frame changes.".into(),
                };
                let value = if last.value.is_closure() {
                    "a closure".into()
                } else {
                    self.describe(last.value)
                };
                format!(
                    "Define {name}: add {frame}, whose parent is {parent}, and bind {name} to {value}. {remembers}"
                )
            }
            (StepKind::Define, Op::Define(_))
                if matches!(vm.scope_of(last.frame).kind, ScopeKind::Definition { .. }) =>
            {
                format!(
                    "Define {name} as {} in a frame of its own, {frame}, whose parent is {}. Only what follows sees it.",
                    self.describe_as(&name, last.value),
                    self.frame_name(vm.drawn(vm.cx.heap.parent(last.frame)))
                )
            }
            (StepKind::Closure, Op::Rebuild(_)) => format!(
                "Build {} from those parameters and that body. It remembers {frame}, where they were found, so its body can find them again.",
                self.describe(last.value)
            ),
            (StepKind::Enter, _) if vm.scope_of(last.frame).variables.first()?.is_code => format!(
                "{}: open {frame}, whose parent is {parent}, with the parameters and body of {}. No closure is made yet.",
                self.label(last.frame),
                in_words(self.variables(last.frame).map(|(name, ..)| cut(name, WIDTH)).collect())
            ),
            _ => return None,
        })
    }
}
