//! Writes the stack as evaluation contexts: each expression that waits for a value, with `□` for
//! the part that is being evaluated.

use super::{View, Waiting};
use crate::compile::{NO_WAIT, Role, Wait, stub};
use crate::machine::{Activation, StepKind};
use crate::syntax::{Datum, Syntax};
use crate::value::Value;

/// The most waiting expressions in a snapshot.
const MAX_WAITING: usize = 500;
/// The most characters for one neighbour of the hole.
const WIDTH: usize = 28;
/// The most neighbours on each side of it.
const NEIGHBOURS: usize = 4;

/// The text of a part beside the hole: whole if it is short, and otherwise `(head …)`.
fn neighbour(part: &Syntax) -> String {
    match (part.to_text(WIDTH), part.items()) {
        (text, Some([head, ..])) if text.ends_with('…') && head.ident().is_some() => {
            format!("({} …)", head.to_text(WIDTH))
        }
        (text, Some(_)) if text.ends_with('…') => "(…)".into(),
        (text, _) => text,
    }
}

impl View<'_> {
    /// The waiting expressions, innermost first, and the number of waiting calls that they cover.
    pub(super) fn stack(self) -> (Vec<Waiting>, u64) {
        let (vm, last) = (self.vm, self.vm.last());
        let mut stack = Vec::new();
        let running = vm.running();
        // After a return, the last step's instruction is in the callee. The context wanted is that of
        // the call, just before the instruction that the caller resumes at.
        let at = match last.kind {
            StepKind::Call
            | StepKind::Begin
            | StepKind::Raise
            | StepKind::Start
            | StepKind::Abandon
            | StepKind::Exit => None,
            StepKind::Return | StepKind::Announce | StepKind::Jump | StepKind::Apply
                if running.at != last.at + 1 =>
            {
                running.at.checked_sub(1)
            }
            _ => Some(last.at),
        };
        if let Some(at) =
            at.filter(|&at| vm.instruction(at).owner == vm.instruction(running.at).owner)
        {
            self.add_waiting(Activation { at, ..running }, false, &mut stack);
        }
        let calls = self.add_suspended(
            running.below,
            running.at == stub::ANNOUNCE,
            MAX_WAITING,
            &mut stack,
        );
        stack.truncate(MAX_WAITING + 50);
        (stack, calls)
    }

    /// Adds the expressions of the calls that wait in a piece of stack, until there are `most`, and
    /// gives the number of those calls. `is_in_builtin` tells whether the innermost call is of a
    /// built-in that is written in Scheme.
    pub(super) fn add_suspended(
        self,
        below: &[Value],
        mut is_in_builtin: bool,
        most: usize,
        stack: &mut Vec<Waiting>,
    ) -> u64 {
        let (vm, mut calls) = (self.vm, 0);
        for activation in vm.waiting_in(below) {
            if stack.len() >= most || calls >= 4 * most as u64 {
                break;
            }
            if let Some(span) = vm.visible_span(activation.at).and_then(|span| self.span(span)) {
                // The rest of a built-in such as `map` is no expression with a hole, but it waits.
                if let (true, Some(call)) = (is_in_builtin, &vm.instruction(activation.at).site) {
                    let frame = self.frame_id(vm.drawn(activation.frame));
                    let text = format!("□ for {}", neighbour(call));
                    stack.push(Waiting { frame, text, span, hole: span });
                }
                self.add_waiting(activation, true, stack);
                calls += 1;
            }
            is_in_builtin = activation.at == stub::ANNOUNCE;
        }
        calls
    }

    /// Adds the waiting expressions of one activation. `□ then …`, for the rest of a body, is added
    /// only if the activation is `suspended` and would otherwise have no entry.
    fn add_waiting(self, activation: Activation, suspended: bool, stack: &mut Vec<Waiting>) {
        let vm = self.vm;
        let wait = |index: u32| (index != NO_WAIT).then(|| &vm.program.code.waits[index as usize]);
        let (mut frame, start) = (activation.frame, stack.len());
        for wait in std::iter::successors(wait(vm.instruction(activation.at).wait), |inner| {
            wait(inner.outer)
        })
        .take(MAX_WAITING)
        {
            frame = vm
                .chain(frame)
                .find(|&frame| vm.scope_of(frame).depth <= wait.scope_depth)
                .unwrap_or(0);
            let is_listed =
                !matches!(wait.role, Role::Before(_)) || (suspended && stack.len() == start);
            if let (true, Some(span), Some(hole)) =
                (is_listed, self.span(wait.form.span()), self.span(wait.hole))
            {
                stack.push(Waiting {
                    frame: self.frame_id(vm.drawn(frame)),
                    text: self.with_hole(wait, activation.values),
                    span,
                    hole,
                });
            }
        }
    }

    /// The text of a waiting form. `values` is its activation's stack, with the finished operands.
    fn with_hole(self, wait: &Wait, values: &[Value]) -> String {
        let (mut before, mut after) = match &wait.role {
            Role::Before(next) => return format!("□ then {}", neighbour(next)),
            Role::Clause => ("(cond ".to_string(), " …)".to_string()),
            _ => Default::default(),
        };
        let mut form = &wait.form;
        for level in 0..6 {
            let (Datum::List(items, _) | Datum::Vector(items)) = form.datum() else { break };
            let Some(at) = items
                .iter()
                .position(|item| item.holds(wait.hole))
                .filter(|_| form.span() != wait.hole)
            else {
                break;
            };
            let part = |index: usize| match wait.role {
                Role::Operand(depth) if level == 0 && index < at => {
                    self.operand(&items[index], values.get(depth as usize + index))
                }
                _ => neighbour(&items[index]),
            };
            let skipped = at.saturating_sub(NEIGHBOURS);
            before.push('(');
            for index in (0..at).filter(|&index| index == 0 || index >= skipped) {
                before += &(part(index) + if index == 0 && skipped > 1 { " … " } else { " " });
            }
            let following = (at + 1..items.len())
                .take(NEIGHBOURS)
                .fold(String::new(), |text, index| text + " " + &part(index));
            after =
                following + if items.len() > at + 1 + NEIGHBOURS { " …)" } else { ")" } + &after;
            form = &items[at];
        }
        before + "□" + &after
    }

    /// The text of a finished operand: its value, or its source if that is a procedure or nothing.
    fn operand(self, source: &Syntax, value: Option<&Value>) -> String {
        match value {
            Some(&value) if !self.vm.cx.heap.is_procedure(value) && value != Value::VOID => {
                self.expression(value, WIDTH)
            }
            _ => neighbour(source),
        }
    }
}
