//! Diagnostics for a run that reaches a limit, which name a runaway recursion if there is one.

use crate::machine::{Diagnostic, Stage, Vm};

/// A stack this deep is blamed for filling the memory.
const DEEP_STACK: usize = 1_000;

impl Vm {
    /// A phrase that names the procedures at the top of a deep stack, such as "f keeps calling itself".
    fn repeating_calls(&self) -> Option<String> {
        self.activations().nth(DEEP_STACK)?;
        let mut names: Vec<&str> = Vec::new();
        for activation in self.activations().skip(DEEP_STACK / 2).take(DEEP_STACK / 2) {
            let procedure = &self.cx.procedures[self.instruction(activation.at).owner as usize];
            let name = procedure.name.as_deref().unwrap_or("a lambda");
            if self.visible_span(activation.at).is_some()
                && !names.contains(&name)
                && names.len() < 5
            {
                names.push(name);
            }
        }
        let last = names.pop()?;
        Some(if names.is_empty() {
            format!("{last} keeps calling itself")
        } else {
            format!("{} and {last} keep calling each other", names.join(", "))
        })
    }

    /// The failure of a run whose live data is past the limit.
    pub fn explain_memory(&self) -> Diagnostic {
        let (limit, remedy) = self.cx.limits.describe_memory();
        let mut diagnostic = Diagnostic::new(
            format!("The program needs more than the memory limit of {limit}."),
            Some(format!(
                "Look for a list, string or table that keeps growing, or a size that is too large. {remedy}"
            )),
        );
        diagnostic.span = self.blame();
        if let Some(calls) = self.repeating_calls() {
            // The calls of a macro's procedure are not drawn, and so not counted.
            let depth = match self.depth(usize::MAX) {
                0 => "the".into(),
                depth => depth.to_string(),
            };
            diagnostic.message = format!(
                "Runaway recursion: {calls}, and {depth} waiting calls have filled the memory limit of {limit}."
            );
            diagnostic.hint = Some(format!(
                "Check that there is a base case, and that each call gets nearer to it. {remedy}"
            ));
            diagnostic.span = self
                .activations()
                .skip(DEEP_STACK / 2)
                .find_map(|activation| self.visible_span(activation.at));
        }
        Diagnostic { stage: Stage::Limit, is_out_of_memory: true, ..diagnostic }
    }

    /// The failure of a run that has taken all its steps, or with `is_work` as much time in built-ins.
    pub fn explain_steps(&self, is_work: bool) -> Diagnostic {
        let limit = self.cx.limits.steps;
        let message = match is_work {
            true => format!(
                "Built-ins and macros have done more work than the step limit of {limit} allows."
            ),
            false => format!("The program is still running at the step limit of {limit} steps."),
        };
        let cause = self.repeating_calls().map_or("It may be in an endless loop".into(), |calls| {
            format!("It may be a runaway recursion: {calls}")
        });
        let hint =
            format!("{cause}. To let it go on, raise the limit with --max-steps or limits.steps.");
        Diagnostic {
            stage: Stage::Limit,
            span: self.blame(),
            ..Diagnostic::new(message, Some(hint))
        }
    }
}
