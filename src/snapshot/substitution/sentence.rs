//! The sentences of the substitution model.

use crate::compile::Op;
use crate::expand::{Choice, Place};
use crate::machine::StepKind;
use crate::snapshot::sentences::{WIDTH, in_words};
use crate::snapshot::{Event, View};
use crate::syntax::spelling::cut;
use crate::value::Value;

impl View<'_> {
    /// Rewords an event as a rewrite. `renamed` are the fresh names that this step introduced.
    pub(super) fn reword(self, event: &mut Event, renamed: Vec<&String>) {
        let (vm, last) = (self.vm, self.vm.last());
        let describe = |value| self.describe(value);
        event.path = event.path.take().map(|_| vec!["global".into()]);
        event.frame = event.frame.take().map(|_| "global".into());
        event.object = None;
        event.value = event.value.take().map(|_| self.written_value(last.value));
        event.old = event.old.take().map(|_| self.written_value(last.other));
        if matches!(last.kind, StepKind::Lookup | StepKind::Define) && last.other != Value::DEFAULT
        {
            event.name = event.name.take().map(|name| self.fresh_name(&name, last.frame));
        }
        let name = cut(event.name.as_deref().unwrap_or(""), WIDTH);
        let is_if0 = || matches!(vm.instruction(last.at + 1).op, Op::Branch(_, Choice::If0));
        let sentence = match last.kind {
            StepKind::Start => "Nothing has been rewritten yet, and the table is empty.".into(),
            StepKind::Abandon => "Give up the unfinished term. The table stays.".into(),
            StepKind::Lookup => {
                format!("Replace {name} by its value in the table, {}.", describe(last.value))
            }
            StepKind::Define if last.other == Value::UNSET => {
                format!("Add {name} to the table, as {}.", describe(last.value))
            }
            StepKind::Define if self.replaces_builtin() => format!(
                "Add {name} to the table, as {}, in place of the built-in {name}.",
                describe(last.value)
            ),
            StepKind::Define if last.other != Value::DEFAULT => format!(
                "Replace {name} in the table by {}. Every use from now on reads the new value.",
                describe(last.value)
            ),
            StepKind::Jump => format!(
                "Jump: the continuation replaces all that waited, and gets {}.",
                describe(last.value)
            ),
            StepKind::Apply if is_if0() => match last.value.is_true() {
                true => "if0: the test is zero, so keep the first arm.".into(),
                false => "if0: the test is not zero, so keep the second arm.".into(),
            },
            StepKind::Call | StepKind::Enter => {
                renamed.iter().fold(self.substitution_sentence(&name), |text, new| {
                    let old = new.trim_end_matches('′');
                    text + &format!(
                        " Rename the inner {old} to {new}, or it would capture the free {old} of a value written in."
                    )
                })
            }
            _ => return,
        };
        event.text = self.with_expansions(sentence) + &self.remarks();
    }

    /// The sentence for a step that opened a frame with this label, which a term shows as writing
    /// the frame's values into its code.
    fn substitution_sentence(self, label: &str) -> String {
        let (vm, last) = (self.vm, self.vm.last());
        let variables = vm.scope_of(last.frame).variables.iter().enumerate();
        let given = variables.filter(|(_, variable)| variable.drawn && variable.initialised);
        let given = given.take(100).map(|(slot, variable)| {
            let value = self.describe(vm.cx.heap.slot(last.frame, slot));
            format!("{value} for {}", cut(&variable.name, WIDTH))
        });
        let given = in_words(given.collect());
        let with = if given.is_empty() { given } else { format!(", with {given}") };
        let lifted = self.lifted(last.frame).take(100).map(|lifted| cut(&lifted.0, WIDTH));
        let lifted = in_words(lifted.collect());
        let start = match (vm.instruction(last.at).op, label) {
            (Op::EnterLoop { .. }, _) => {
                return format!(
                    "let: lift the procedure to the table under a fresh name, {lifted}."
                );
            }
            (Op::Iterate { .. }, _) => {
                return format!("Next round of {label}: write its parts again{with}.");
            }
            (Op::Enter { .. }, _) if with.is_empty() && !lifted.is_empty() => {
                return format!(
                    "{label}: what it defines goes to the table, so use fresh names: {lifted}."
                );
            }
            _ if self.is_learners(last.other) => {
                let callee = self.callee_in_term().unwrap_or("the lambda".into());
                format!("Replace the call of {} by its body", cut(&callee, WIDTH))
            }
            _ if self.next_binding(last.frame).is_some() => {
                format!("Replace the {label} by the rest of it")
            }
            (_, "let" | "let*") => format!("Replace the {label} by its body"),
            _ => format!("Go on inside the {label}"),
        };
        match lifted.is_empty() {
            true => format!("{start}{with}."),
            false => format!("{start}{with}. What it defines gets fresh names: {lifted}."),
        }
    }

    /// The name that the closure just called had in the term. `None` where its `lambda` stood there.
    fn callee_in_term(self) -> Option<String> {
        let (vm, last) = (self.vm, self.vm.last());
        let mut lifted = self.lifted(vm.cx.heap.closure_frame(last.other));
        let own = lifted.find(|lifted| lifted.2 == last.other).map(|lifted| lifted.0);
        let Op::Call { operator: Some(operator), .. } = vm.instruction(last.at).op else {
            return own;
        };
        let operator = vm.instruction(operator as usize);
        let is_callee = match operator.op {
            Op::Get(Place::Global(cell)) => vm.state.cells[cell as usize] == last.other,
            _ => true,
        };
        match operator.site.as_ref().filter(|site| is_callee && site.ident().is_some()) {
            Some(name) => {
                Some(self.written_code(name, last.from)).filter(|code| !code.starts_with('('))
            }
            None => own,
        }
    }
}
