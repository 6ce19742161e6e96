//! Sentences for applying a built-in, and for the changes that one makes in place.

use super::{WIDTH, head_of, in_words};
use crate::builtins::{named, public_name};
use crate::machine::{Mutation, StepKind};
use crate::snapshot::View;
use crate::value::{Kind, Value};

impl<'a> View<'a> {
    pub(in crate::snapshot) fn builtin_sentence(self) -> String {
        let last = self.vm.last();
        let name = public_name(&self.vm.cx, last.other).or_else(|| head_of(self.last_site()?));
        let (name, value) = (name.unwrap_or("the procedure"), self.describe(last.value));
        let change = self.last_mutation().and_then(|mutation| self.change(mutation));
        if last.kind == StepKind::Announce {
            return match (change, last.value) {
                (Some(change), Value::VOID) => format!("{name} is done: {change}."),
                (Some(change), _) => format!("{name} is done, and gives {value}: {change}."),
                (None, _) => format!("{name} is done, and gives {value}."),
            };
        }
        if last.other == named("%promise") {
            return self.delay_sentence(name);
        }
        if let Some(sentence) = self.parameter_sentence().or_else(|| self.force_sentence(name)) {
            return sentence;
        }
        let applied = match self.arguments() {
            Some(arguments) => format!("Apply {name} to {arguments}"),
            None => format!("Apply {name}"),
        };
        match change {
            _ if last.kind == StepKind::Begin => format!("{applied}."),
            Some(change) => format!("Apply {name}: {change}."),
            None if last.value == Value::VOID => format!("{applied}."),
            None => format!("{applied}, which gives {value}."),
        }
    }

    /// The arguments of the last step. The trace keeps only the first few, so a long list ends
    /// in "more" and not in a count.
    fn arguments(self) -> Option<String> {
        let arguments = self.vm.last().arguments.iter();
        let mut words: Vec<_> = arguments.map(|&argument| self.describe(argument)).collect();
        if words.len() > 5 {
            words.splice(4.., ["more".into()]);
        }
        (!words.is_empty()).then(|| in_words(words))
    }

    /// The old state of the object that the last step's built-in was given to change. One that is
    /// written in Scheme makes the change between two steps.
    pub(in crate::snapshot) fn last_mutation(self) -> Option<&'a Mutation> {
        let last = self.vm.last();
        let applied_at = match last.kind {
            StepKind::Apply => self.vm.state.step,
            StepKind::Announce => self.vm.state.step - 1,
            _ => return None,
        };
        self.vm.mutation().filter(|old| old.step == applied_at && old.builtin == last.other)
    }

    /// Describes how an object differs from its old state, if the difference is visible.
    fn change(self, old: &Mutation) -> Option<String> {
        let (before, now) = (&old.text, self.inspect(old.object));
        let fields = &self.vm.fields_in_place(old.object)[old.first..];
        let mut changed =
            (old.first..).zip(old.fields.iter().zip(fields)).filter(|(_, (a, b))| a != b);
        let (Some((index, (&from, &to))), None) = (changed.next(), changed.next()) else {
            return (*before != now)
                .then(|| format!("{before} is changed in place, and is now {now}"));
        };
        let heap = &self.vm.cx.heap;
        let place = match heap.kind(old.object)? {
            Kind::Pair => format!("the {} of the pair", ["car", "cdr"][index]),
            Kind::Vector => format!("item {index} of"),
            Kind::Record => {
                let labels = heap.fields(heap.fields(old.object)[0])[1];
                format!("the field {} of", self.text(heap.fields(labels)[index], WIDTH))
            }
            _ => "the value in the box".into(),
        };
        let (from, to) = (self.describe(from), self.describe(to));
        let result = if *before == now { String::new() } else { format!(", which makes it {now}") };
        Some(format!("{place} {before} is changed in place from {from} to {to}{result}"))
    }
}
