//! What the misconceptions change in a step's sentence, or add to it.

use super::{WIDTH, head_of, in_words};
use crate::compile::Op;
use crate::expand::{Place, ScopeKind};
use crate::machine::StepKind;
use crate::models::{Parent, Passing};
use crate::snapshot::{Event, EventKind, View};
use crate::syntax::spelling::cut;
use crate::value::layout::GLOBAL;
use crate::value::{Kind, Value};

impl View<'_> {
    /// How a sentence refers to a shared place or a thunk.
    pub(super) fn describe_wrapper(self, value: Value) -> Option<String> {
        let heap = &self.vm.cx.heap;
        if let Some(&[content, owner]) = heap.fields_of(value, Kind::Place) {
            let (owner, content) = (self.text(owner, WIDTH), self.describe(content));
            return Some(format!("the place of {owner} (which holds {content})"));
        }
        Some(match *heap.fields_of(value, Kind::Thunk)? {
            [Value::TRUE, content] => self.describe(content),
            [_, closure] => self.promise_of(closure),
            _ => return None,
        })
    }

    /// "a promise of (f x)", for the closure of a thunk.
    fn promise_of(self, closure: Value) -> String {
        match self.thunk_body(closure) {
            Some(([code], _)) => format!("a promise of {}", code.to_text(WIDTH)),
            _ => "a promise".into(),
        }
    }

    /// Whether this is a call frame in the model that gives such frames no parent.
    pub(in crate::snapshot) fn is_isolated(self, frame: usize) -> bool {
        self.vm.model().parent == Parent::Nothing
            && self.vm.scope_of(frame).kind == ScopeKind::DynamicCall
    }

    /// Corrects and completes an event that was described as in the lexical model.
    pub(in crate::snapshot) fn amend_for_misconception(self, event: &mut Event) {
        let (vm, last) = (self.vm, self.vm.last());
        if vm.model().misconception().is_none() {
            return;
        }
        let name = cut(event.name.as_deref().unwrap_or(""), WIDTH);
        let is_in_isolation = || vm.chain(last.from).any(|frame| self.is_isolated(frame));
        match last.kind {
            StepKind::Begin | StepKind::Announce if vm.cx.heap.is(last.other, Kind::Thunk) => {
                event.object = Some(self.object_id(last.other));
                event.text = self.forcing_sentence();
            }
            StepKind::Begin | StepKind::Enter if vm.scope_of(last.frame).is_flattened => {
                let is_call = last.kind == StepKind::Begin;
                event.kind = if is_call { EventKind::Call } else { EventKind::Frame };
                event.frame = Some(self.frame_id(GLOBAL));
                event.name = Some(self.label(last.frame));
                event.text = self.flat_sentence(is_call);
            }
            StepKind::Lookup if last.frame == GLOBAL && is_in_isolation() => {
                event.text = format!(
                    "Look up {name}: this body does not bind it, but every body sees the built-ins."
                );
            }
            StepKind::Fail if is_in_isolation() => {
                event.path.iter_mut().for_each(|path| path.retain(|id| id != "global"));
            }
            _ => event.text.extend(self.misconception_remark(&name).map(|text| format!(" {text}"))),
        }
    }

    /// The sentence for the start or the end of forcing a thunk.
    fn forcing_sentence(self) -> String {
        let (vm, last) = (self.vm, self.vm.last());
        if last.kind == StepKind::Announce {
            let closure = last.arguments.first().copied().unwrap_or(Value::FALSE);
            return format!(
                "The {} gives {}, and remembers that, so it is never evaluated again.",
                &self.promise_of(closure)["a ".len()..],
                self.describe(last.value)
            );
        }
        let needer = match vm.instruction(last.at).op {
            Op::Finish { .. } => Some("Showing the result"),
            _ => self.last_site().and_then(head_of),
        };
        format!(
            "{} needs the value of {}. {}",
            cut(needer.unwrap_or("A built-in"), WIDTH),
            self.describe(last.other),
            self.evaluate_now(last.other)
        )
    }

    fn evaluate_now(self, thunk: Value) -> String {
        match self.promise_body(thunk) {
            Some((_, frame)) => format!(
                "Evaluate that now, in {}, where it was written.",
                self.frame_name(self.vm.drawn(frame))
            ),
            None => "Evaluate that now.".into(),
        }
    }

    /// The sentence for a call or a `let` where there is only one frame.
    fn flat_sentence(self, is_call: bool) -> String {
        let (vm, last) = (self.vm, self.vm.last());
        let given = vm.scope_of(last.frame).variables.iter().filter(|one| one.initialised);
        let bindings = given.take(1000).filter_map(|variable| {
            let Place::Global(cell) = variable.stands_for? else { return None };
            let value = self.describe(vm.state.cells[cell as usize]);
            Some(format!("{} to {value}", cut(&variable.name, WIDTH)))
        });
        let label = cut(self.frame_label(last.frame).unwrap_or("the closure"), WIDTH);
        let opener = if is_call { format!("Call {label}") } else { label };
        match in_words(bindings.collect()) {
            bindings if bindings.is_empty() => format!("{opener}. No frame is opened."),
            bindings => format!("{opener}: there is only one frame, so bind {bindings} in Global."),
        }
    }

    /// A remark to follow the usual sentence. `name` is the variable that the step concerns, if any.
    fn misconception_remark(self, name: &str) -> Option<String> {
        let (vm, last, heap) = (self.vm, self.vm.last(), &self.vm.cx.heap);
        let (model, op) = (vm.model(), vm.instruction(last.at).op);
        let content = last.arguments.first().copied().filter(|_| model.wraps_values());
        let holds = |kind| content.filter(|&content| heap.is(content, kind));
        let names = |keeps: &dyn Fn(Value) -> bool| {
            let kept = self.variables(last.frame).filter(|variable| keeps(variable.2));
            Some(in_words(kept.take(100).map(|variable| cut(variable.0, WIDTH)).collect()))
                .filter(|names| !names.is_empty())
        };
        let copied = |passing| {
            names(&|value| passing == Passing::Copy && vm.is_container(value))
                .map(|names| format!("What is bound to {names} is a copy, not the original."))
        };
        match last.kind {
            StepKind::Lookup if heap.is(last.value, Kind::Thunk) => {
                Some(self.evaluate_now(last.value))
            }
            StepKind::Lookup => holds(Kind::Thunk)
                .map(|_| "Its promise was forced before, so nothing is evaluated.".into()),
            StepKind::Set => holds(Kind::Place).map(|place| self.sharers(place, name)),
            StepKind::Define if matches!(op, Op::Set(_)) => {
                Some("Here set! works as define does, and never looks in a parent frame.".into())
            }
            StepKind::Define => (model.definitions == Passing::Copy && vm.is_container(last.value))
                .then(|| format!("What is bound to {name} is a copy, not the original.")),
            StepKind::Enter => copied(model.lets).filter(|_| matches!(op, Op::Enter { .. })),
            StepKind::Call if model.parent == Parent::Copy => self.copies_in(last.frame),
            StepKind::Call => copied(model.arguments),
            StepKind::Closure => self.copies_in(heap.closure_frame(last.value)),
            StepKind::Apply if model.items == Passing::Copy => {
                let stored = last.arguments.get(vm.builtin_behind(last.other)?.stores_from?..)?;
                let has_copy = stored.iter().any(|&value| vm.is_container(value));
                has_copy.then(|| "What it stores is a copy, not the original.".into())
            }
            _ => None,
        }
    }

    /// Says which other variables have changed with the shared place of `name`.
    fn sharers(self, place: Value, name: &str) -> String {
        let (vm, mut others) = (self.vm, Vec::new());
        let frames = vm.activations().take(20).flat_map(|waiting| vm.chain(waiting.frame).take(20));
        for frame in frames.chain([GLOBAL]) {
            for (other, ..) in self.variables(frame).filter(|variable| variable.2 == place) {
                let other = cut(other, WIDTH);
                let words = format!("{other} in {}", self.frame_name(frame));
                if (frame != vm.last().frame || other != name) && !others.contains(&words) {
                    others.push(words);
                }
            }
        }
        match (others.len(), in_words(others)) {
            (0, _) => "Whatever shares its place changes too.".into(),
            (1, other) => format!("It shares its place with {other}, which changes too."),
            (_, others) => format!("It shares its place with {others}, which change too."),
        }
    }

    /// Says which variables a new frame has copied from the frames around it.
    fn copies_in(self, frame: usize) -> Option<String> {
        let scope = self.vm.scope_of(frame);
        let names = |are_copied: bool| {
            let copies = scope.variables.iter().enumerate().filter(|(slot, variable)| {
                variable.stands_for.is_some()
                    && (self.vm.cx.heap.slot(frame, *slot) != Value::UNSET) == are_copied
            });
            in_words(copies.take(100).map(|(_, variable)| cut(&variable.name, WIDTH)).collect())
        };
        let (copied, shared, frame) = (names(true), names(false), self.frame_name(frame));
        match (copied.is_empty(), shared.is_empty()) {
            _ if !scope.drawn => None,
            (true, true) => None,
            (true, false) => Some(format!("There is no value to copy for {shared} yet.")),
            (false, _) => Some(format!("{frame} has its own copy of {copied}.")),
        }
    }
}
