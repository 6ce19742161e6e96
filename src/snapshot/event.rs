//! What the last step did, and the frames, names and objects that it concerned.

use super::sentences::WIDTH;
use super::{Event, EventKind, View};
use crate::machine::{Diagnostic, StepKind};
use crate::print::procedure_name;
use crate::syntax::spelling::cut;
use crate::value::Value;
use crate::value::layout::GLOBAL;

impl View<'_> {
    pub(super) fn event(self, diagnostic: Option<&Diagnostic>) -> Event {
        let (vm, last) = (self.vm, self.vm.last());
        let span = vm.visible_span(last.at).or_else(|| {
            vm.waiting_in(vm.running().below).find_map(|outer| vm.visible_span(outer.at))
        });
        let mut event = Event {
            kind: EventKind::Start,
            text: String::new(),
            span: span.and_then(|span| self.span(span)),
            name: None,
            path: None,
            frame: None,
            object: None,
            value: (last.value != Value::UNSET).then(|| self.value(last.value)),
            old: None,
        };
        let ids = |path: &[usize]| Some(path.iter().map(|&frame| self.frame_id(frame)).collect());
        (event.kind, event.text) = match last.kind {
            StepKind::Start => {
                event.span = None;
                (EventKind::Start, "Nothing has run yet: there is only the global frame.".into())
            }
            StepKind::Lookup | StepKind::Set | StepKind::Define => {
                let mut path = self.path(last.from, last.frame);
                let skipped = self.skip_frames_of_use(&mut path).unwrap_or_default();
                event.name = vm.last_name().map(|name| name.to_string());
                event.frame = Some(self.frame_id(vm.drawn(last.frame)));
                event.path = ids(&path).filter(|_| last.kind != StepKind::Define);
                let had_value = last.other != Value::UNSET && last.other != Value::DEFAULT;
                event.old = (had_value && !self.replaces_builtin()).then(|| self.value(last.other));
                let name = cut(event.name.as_deref().unwrap_or(""), WIDTH);
                match last.kind {
                    StepKind::Lookup => {
                        (EventKind::Lookup, self.lookup_sentence(&name, &path) + &skipped)
                    }
                    StepKind::Set => (EventKind::Set, self.set_sentence(&name, &path) + &skipped),
                    _ => (EventKind::Define, self.define_sentence(&name)),
                }
            }
            StepKind::Closure => {
                event.object = Some(self.object_id(last.value));
                (EventKind::Closure, self.closure_sentence())
            }
            StepKind::Call | StepKind::Enter => {
                event.frame = Some(self.frame_id(last.frame));
                event.name = Some(self.label(last.frame));
                if last.kind == StepKind::Call && self.is_learners(last.other) {
                    event.object = Some(self.object_id(last.other));
                    (EventKind::Call, self.call_sentence())
                } else {
                    (EventKind::Frame, self.enter_sentence())
                }
            }
            StepKind::Apply | StepKind::Begin | StepKind::Announce => {
                let object = self.last_mutation().map_or(last.value, |mutation| mutation.object);
                event.name = procedure_name(&vm.cx, last.other).map(Into::into);
                event.object = self.has_identity(object).then(|| self.object_id(object));
                if last.kind == StepKind::Announce {
                    event.span = vm.visible_span(vm.state.pc - 1).and_then(|span| self.span(span));
                }
                (EventKind::Apply, self.builtin_sentence())
            }
            StepKind::Branch => (EventKind::Branch, self.branch_sentence()),
            StepKind::Return => {
                event.frame = Some(self.frame_id(last.frame));
                (EventKind::Return, self.return_sentence())
            }
            StepKind::Jump => {
                event.object = Some(self.object_id(last.other));
                (EventKind::Jump, self.jump_sentence())
            }
            StepKind::Raise => (EventKind::Jump, self.raise_sentence()),
            StepKind::Finish => (EventKind::Value, self.finish_sentence()),
            StepKind::Exit => (EventKind::Value, "exit ends the program.".into()),
            StepKind::Abandon => {
                event.span = None;
                (EventKind::Abandon, "Give up the unfinished calls, and go back to the global frame. Its definitions stay.".into())
            }
            StepKind::Fail => {
                event.span = diagnostic.and_then(|diagnostic| self.span(diagnostic.span?));
                if let Some(name) = diagnostic.and_then(|diagnostic| diagnostic.unbound.as_ref()) {
                    let end = self.find(name, last.from).map_or(GLOBAL, |(frame, _)| frame);
                    (event.name, event.path) =
                        (Some(name.to_string()), ids(&self.path(last.from, end)));
                }
                (
                    EventKind::Error,
                    diagnostic.map_or(String::new(), |diagnostic| diagnostic.message.clone()),
                )
            }
        };
        if let Some(text) = self.model_sentence() {
            event.text = text;
        }
        self.amend_for_misconception(&mut event);
        event.text = self.with_expansions(event.text) + &self.remarks();
        event
    }

    /// The remarks that follow the last step's sentence, about adjacent work that takes no step.
    pub(super) fn remarks(self) -> String {
        if matches!(self.vm.last().kind, StepKind::Start | StepKind::Fail | StepKind::Abandon) {
            return String::new();
        }
        let remarks = [self.body_remark(), self.stepless_test_remark()].into_iter().flatten();
        remarks.fold(String::new(), |text, remark| text + " " + &remark)
    }
}
