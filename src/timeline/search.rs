//! Finds the nearest step of a kind, by taking steps one at a time and looking at each.

use super::run::Moved;
use super::{Goal, Stop, Timeline};
use crate::machine::{StepKind, Vm};
use crate::syntax::{Datum, Span};
use crate::value::layout::GLOBAL;

/// The steps in the first interval that a backward search replays. Each further one is longer.
const FIRST_INTERVAL: u64 = 2_000;

enum Condition {
    /// The current call's frame has a number below this one.
    OlderThan(u64),
    Call,
    /// Evaluation arrives on one of these lines of a text.
    Lines(u32, Vec<u32>),
    /// Evaluation enters this expression.
    Within(Span),
    /// The step makes or changes this name's binding in the frame with this number.
    Binding(u64, String),
}

pub(super) struct Search {
    condition: Condition,
    /// The line of the step before, or for `Within` whether that was inside.
    previous: Option<u32>,
    /// In a backward search, the interval of steps that is being replayed, and the last match in it.
    interval: Option<(std::ops::RangeInclusive<u64>, Option<u64>)>,
    /// Whether the machine has come to the step before the interval.
    has_begun: bool,
    /// Where to stay if a backward search finds nothing.
    fallback: u64,
}

/// The number of the call frame that is current; 0 at the top level.
fn current_call(vm: &Vm) -> u64 {
    let call = vm
        .chain(vm.current_frame())
        .find(|&frame| vm.scope_of(frame).is_call() && vm.scope_of(frame).drawn);
    vm.frame_number(call.unwrap_or(GLOBAL))
}

/// The innermost list around an offset, or the top-level form there.
fn expression_at(vm: &Vm, source: u32, offset: u32) -> Option<Span> {
    let text = vm.program.texts.get(source as usize)?;
    let (byte, mut parts) = (text.source.byte_of(offset), &text.forms.as_ref().ok()?[..]);
    let mut found = None;
    while let Some(part) =
        parts.iter().find(|part| (part.span().start..=part.span().end).contains(&byte))
    {
        let Datum::List(items, _) = part.datum() else { return found.or(Some(part.span())) };
        (found, parts) = (Some(part.span()), items);
    }
    found
}

impl Search {
    /// The machine must be at rest.
    pub fn new(goal: Goal, vm: &Vm) -> Self {
        let step = vm.state.step;
        let (condition, last, fallback) = match goal {
            Goal::Binding { frame, name } => (
                Condition::Binding(frame.trim_start_matches('f').parse().unwrap_or(0), name),
                Some(step),
                step,
            ),
            Goal::Next { stop, backward } => {
                let condition = match stop {
                    Stop::Over => Condition::OlderThan(current_call(vm) + 1),
                    Stop::Out => Condition::OlderThan(current_call(vm)),
                    Stop::Lines { source, lines } => Condition::Lines(source, lines),
                    Stop::Cursor { source, offset } => {
                        Condition::Within(expression_at(vm, source, offset).unwrap_or(Span::NONE))
                    }
                    Stop::Call | Stop::Form => Condition::Call,
                };
                (condition, backward.then(|| step.saturating_sub(1)), 0)
            }
            Goal::Step { .. } | Goal::End => (Condition::Call, None, 0),
        };
        let interval = last.map(|last| (last.saturating_sub(FIRST_INTERVAL) + 1..=last, None));
        let mut search = Self { condition, previous: None, interval, has_begun: false, fallback };
        search.matches(vm);
        search
    }

    fn matches(&mut self, vm: &Vm) -> bool {
        let last = vm.last();
        let ends_form = last.kind == StepKind::Finish
            || (last.kind == StepKind::Define && vm.state.pc == crate::compile::stub::NEXT);
        // A step in a macro's template is also at the macro's use.
        let span = vm.visible_span(last.at);
        let usage =
            span.and_then(|span| vm.program.expander.source_use(span)).map(|usage| usage.span());
        let mut spans = span.into_iter().chain(usage);
        let place = match &self.condition {
            Condition::OlderThan(0) => return ends_form,
            Condition::OlderThan(number) => return current_call(vm) < *number,
            Condition::Call => {
                return ends_form
                    || last.kind == StepKind::Call
                    || (last.kind == StepKind::Return
                        && vm.instruction(last.at).op == crate::compile::Op::Return);
            }
            Condition::Binding(number, name) => {
                return vm.frame_number(last.frame) == *number
                    && match last.kind {
                        StepKind::Define | StepKind::Set => {
                            vm.last_name().is_some_and(|changed| **changed == **name)
                        }
                        kind => matches!(kind, StepKind::Call | StepKind::Enter),
                    };
            }
            Condition::Lines(source, lines) => spans
                .rev()
                .filter(|span| span.source == *source)
                .map(|span| vm.program.texts[*source as usize].source.line_of(span.start))
                .find(|line| lines.contains(line)),
            Condition::Within(expression) => {
                spans.find(|span| expression.contains(*span)).map(|_| 0)
            }
        };
        // A call leaves the line even if it comes straight back, and a return is no new arrival.
        let previous =
            std::mem::replace(&mut self.previous, place.filter(|_| last.kind != StepKind::Call));
        place.is_some()
            && place != previous
            && !matches!(last.kind, StepKind::Return | StepKind::Finish | StepKind::Announce)
    }
}

impl Timeline {
    /// Continues a search. Gives the step that was found, or why the search has to pause.
    pub(super) fn search(&mut self, search: &mut Search) -> Result<u64, Moved> {
        loop {
            if let (Some((interval, _)), false) = (&search.interval, search.has_begun) {
                match self.approach(interval.start() - 1) {
                    Moved::Reached => search.has_begun = true,
                    other => return Err(other),
                }
                search.matches(&self.vm);
            }
            if let Some((interval, found)) =
                search.interval.as_ref().filter(|(interval, _)| self.step() >= *interval.end())
            {
                let (last, length) = (interval.start() - 1, interval.end() + 1 - interval.start());
                if found.is_some() || last == 0 {
                    return Ok(found.unwrap_or(search.fallback));
                }
                (search.interval, search.has_begun) =
                    (Some((last.saturating_sub(length * 4) + 1..=last, None)), false);
                continue;
            }
            let step = self.step() + 1;
            match self.forward(step) {
                Moved::Reached => {}
                Moved::Partway if self.step() == step => {}
                other => return Err(other),
            }
            self.vm.cx.pay(8);
            match (search.matches(&self.vm), &mut search.interval) {
                (true, Some((_, found))) => *found = Some(step),
                (is_match, None) if is_match || self.vm.last().kind == StepKind::Fail => {
                    return Ok(step);
                }
                _ => {}
            }
        }
    }
}
