//! A step's kind, name and line. These are far cheaper than a snapshot, so a search for a step such
//! as `lookup n` can ask for them at every step.

use super::{EventKind, View};
use crate::machine::StepKind;
use crate::print::procedure_name;

/// A step's kind and name as its `Event` has them, and its line if it lies in the text asked about.
/// A return has the name of its frame.
pub(crate) type Meaning = (EventKind, Option<String>, Option<u32>);

impl View<'_> {
    pub fn meaning(self, source: u32) -> Meaning {
        let (vm, last) = (self.vm, self.vm.last());
        let variable = || vm.last_name().map(|name| name.to_string());
        let label = || Some(self.label(last.frame));
        let (kind, name) = match last.kind {
            StepKind::Start => (EventKind::Start, None),
            StepKind::Lookup => (EventKind::Lookup, variable()),
            StepKind::Set => (EventKind::Set, variable()),
            StepKind::Define => (EventKind::Define, variable()),
            StepKind::Closure => (EventKind::Closure, None),
            StepKind::Call if self.is_learners(last.other) => (EventKind::Call, label()),
            StepKind::Call | StepKind::Enter => (EventKind::Frame, label()),
            StepKind::Apply | StepKind::Begin | StepKind::Announce => {
                (EventKind::Apply, procedure_name(&vm.cx, last.other).map(Into::into))
            }
            StepKind::Branch => (EventKind::Branch, None),
            StepKind::Return => (EventKind::Return, label()),
            StepKind::Jump | StepKind::Raise => (EventKind::Jump, None),
            StepKind::Finish | StepKind::Exit => (EventKind::Value, None),
            StepKind::Abandon => (EventKind::Abandon, None),
            StepKind::Fail => (EventKind::Error, None),
        };
        // A step in a macro's template counts for the line of the macro's use.
        let line = vm
            .visible_span(last.at)
            .map(|span| vm.program.expander.source_use(span).map_or(span, |usage| usage.span()))
            .filter(|span| span.source == source)
            .map(|span| vm.program.texts[source as usize].source.line_of(span.start));
        (kind, name, line)
    }
}
