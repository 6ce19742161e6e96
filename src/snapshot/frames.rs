//! Describes a frame: its label, its state and its bindings.

use super::reach::{Keeper, Reach};
use super::select::Selection;
use super::view::numbered_frame_id;
use super::{Binding, Detail, Frame, FrameState, Value as Shown, View};
use crate::builtins::{Body, builtin};
use crate::compile::Op;
use crate::expand::{Place, ScopeKind};
use crate::syntax::{Name, Span, Syntax};
use crate::value::layout::GLOBAL;
use crate::value::{Kind, Value};

impl<'a> View<'a> {
    /// A frame's drawn variables, with or without a value.
    pub(super) fn variables(self, frame: usize) -> impl Iterator<Item = (&'a Name, Span, Value)> {
        let vm = self.vm;
        let cells = if frame == GLOBAL { &vm.state.defined[..] } else { &[] };
        let globals = cells.iter().map(move |&id| {
            let cell = &vm.program.expander.scopes.cells[id as usize];
            (&cell.name, cell.span, vm.state.cells[id as usize])
        });
        let locals =
            vm.scope_of(frame).variables.iter().enumerate().filter(|(_, variable)| variable.drawn);
        globals.chain(locals.map(move |(slot, variable)| {
            (&variable.name, variable.span, vm.cx.heap.slot(frame, slot))
        }))
    }

    /// The form that opened a frame.
    fn origin(self, frame: usize) -> Option<&'a Syntax> {
        let at = (frame != GLOBAL).then(|| self.vm.opened_at(frame))?;
        self.vm.instruction(at).site.as_ref()
    }

    /// A frame's heading.
    pub fn label(self, frame: usize) -> String {
        if frame == GLOBAL { "Global" } else { self.frame_label(frame).unwrap_or("λ") }.into()
    }

    /// The name of a local frame's form or procedure. A procedure with no name of its own goes by
    /// the variable that it was called through.
    pub(super) fn frame_label(self, frame: usize) -> Option<&'a str> {
        let (vm, scope) = (self.vm, self.vm.scope_of(frame));
        if let Some(label) = &scope.label {
            return Some(label);
        }
        let call = vm.instruction(vm.opened_at(frame));
        let Op::Call { operator: Some(operator), .. } = call.op else { return None };
        let operator = vm.instruction(operator as usize);
        // `apply` and `call/cc` call one of their operands, under whatever name they go by.
        let is_builtin = matches!(operator.op, Op::Get(Place::Global(cell) | Place::Dynamic(cell))
            if vm.state.cells[cell as usize].as_builtin().is_some_and(|index| matches!(builtin(index).body, Body::Control(_))));
        let is_operand = call.span()?.contains(scope.span);
        let name = operator.site.as_ref()?.ident()?.name();
        (!is_builtin && !is_operand).then_some(name)
    }

    pub(super) fn frame(
        self,
        frame: usize,
        caller: Option<u64>,
        reach: &Reach,
        selection: &Selection,
        detail: Detail,
    ) -> Frame {
        let vm = self.vm;
        let state = match frame {
            _ if frame == reach.current => FrameState::Running,
            _ if frame == GLOBAL || reach.stack.opened.contains(frame) => FrameState::Waiting,
            _ if reach.stack.resumed.contains(frame) => FrameState::Waiting,
            _ if reach.is_finished(frame) => FrameState::Finished,
            // The walk has found it, or a descendant of it.
            _ => FrameState::Captured,
        };
        let scope = vm.scope_of(frame);
        let placeholders = match scope.kind {
            ScopeKind::Letrec(count) => &scope.variables[..count as usize],
            ScopeKind::Definition { .. } => &scope.variables[..1],
            _ => &[],
        };
        let is_placeholder = |span: Span| placeholders.iter().any(|variable| variable.span == span);
        let mut variables: Vec<_> = self
            .variables(frame)
            .filter(|&(_, span, value)| value != Value::UNSET || is_placeholder(span))
            .collect();
        // A very large frame lists its newest bindings, and always the one that this step concerns.
        let surplus = variables.len().saturating_sub(detail.frames.max(detail.objects));
        if let Some(at) =
            variables[..surplus].iter().position(|variable| Some(variable.0) == vm.last_name())
        {
            variables.swap(at, surplus);
        }
        let binding = |&(name, span, value): &(&Name, Span, Value)| Binding {
            name: name.to_string(),
            value: if value.is_unfilled() {
                Shown { text: "#<placeholder>".into(), reference: None }
            } else {
                self.value(value)
            },
            span: self.span(span),
            placeholder: value.is_unfilled().then_some(true),
            made_by: self.made_by(name, span, value),
        };
        let builtins = || {
            let mentioned = vm
                .program
                .mentioned(vm.state.compiled)
                .iter()
                .filter(|&&cell| !vm.state.is_listed[cell as usize]);
            mentioned
                .map(|&cell| vm.program.expander.scopes.cells[cell as usize].name.to_string())
                .collect()
        };
        let has_ended = matches!(state, FrameState::Captured | FrameState::Finished)
            && !matches!(scope.kind, ScopeKind::Definition { .. });
        Frame {
            id: self.frame_id(frame),
            label: self.label(frame),
            is_form: vm.scope_of(frame).is_form().then_some(true),
            parent: (frame != GLOBAL && !self.is_isolated(frame))
                .then(|| self.frame_id(vm.drawn(vm.cx.heap.parent(frame)))),
            caller: caller.map(numbered_frame_id),
            state,
            bindings: variables[surplus..].iter().map(binding).collect(),
            returned: reach
                .recent
                .get(&frame)
                .filter(|&&value| has_ended && value != Value::UNSET)
                .map(|&value| self.returned_value(value)),
            kept_by: (state == FrameState::Captured).then(|| self.keeper(frame, selection)),
            call: self.origin(frame).and_then(|site| self.span(site.span())),
            builtins: (frame == GLOBAL).then(builtins),
            omitted_bindings: (surplus > 0).then_some(surplus as u64),
        }
    }

    /// A value that a frame returned earlier. If any visible part has ever been mutated, its text may
    /// have changed since then, so only an outline and the reference are shown.
    fn returned_value(self, value: Value) -> Shown {
        let (shown, heap) = (self.value(value), &self.vm.cx.heap);
        // Each character of the text accounts for at most two parts: an item and its pair.
        let mut pending = vec![value];
        for _ in 0..2 * shown.text.len() {
            let Some(part) = pending.pop() else { break };
            if part.is_pointer() && heap.is_mutated(part) {
                let outline = match heap.kind(value) {
                    Some(Kind::Pair) => "(…)",
                    Some(Kind::Vector) => "#(…)",
                    _ => "…",
                };
                return Shown { text: outline.into(), ..shown };
            } else if !part.is_closure() {
                let first = pending.len();
                self.parts(part, shown.text.len(), &mut |inner| pending.push(inner));
                pending[first..].reverse();
            }
        }
        shown
    }

    /// The type definition that made a binding, unless the program has since assigned it another value.
    fn made_by(self, name: &Name, span: Span, value: Value) -> Option<String> {
        let is_generated = match self.vm.cx.heap.kind(value)? {
            Kind::Closure => !self.is_learners(value),
            kind => matches!(kind, Kind::Bound | Kind::RecordType),
        };
        let label = self.vm.program.expander.type_bindings.get(&(span, name.clone()))?;
        is_generated.then(|| label.to_string())
    }

    /// What keeps a captured frame alive, in words.
    fn keeper(self, frame: usize, selection: &Selection) -> String {
        let vm = self.vm;
        if frame == vm.state.top_frame {
            return "the top level".into();
        }
        let (keeper, held) =
            selection.keepers.get(&frame).copied().unwrap_or((Keeper::Other, Value::UNSET));
        let name = match keeper {
            Keeper::Child(child) => return format!("its child {}", self.frame_id(child as usize)),
            Keeper::Cell(cell) => {
                Some(vm.program.expander.scopes.cells[cell as usize].name.to_string())
            }
            Keeper::Slot(owner, slot) => {
                Some(&vm.scope_of(owner as usize).variables[slot as usize])
                    .filter(|variable| variable.drawn)
                    .map(|variable| {
                        format!("{} in {}", variable.name, self.frame_id(owner as usize))
                    })
            }
            Keeper::Other => None,
        };
        name.unwrap_or_else(|| {
            match vm.cx.heap.kind(held) {
                Some(Kind::Closure) => "a closure",
                Some(Kind::Continuation) => "a continuation",
                Some(Kind::Promise | Kind::Thunk) => "a promise",
                Some(_) => "a value in use",
                None => "code still running",
            }
            .into()
        })
    }
}
