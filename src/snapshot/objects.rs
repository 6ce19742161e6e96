//! Describes an object. A new kind needs a case in `has_identity`, `parts` and `object`.

use super::select::Selection;
use super::{Field, FreeVariable, HashEntry, HeapObject, Skip, View};
use crate::builtins::is_internal;
use crate::expand::{Free, Parameter, Scope, ScopeKind};
use crate::models::{Define, Parent};
use crate::print::procedure_name;
use crate::syntax::{Origin, Syntax};
use crate::value::layout::GLOBAL;
use crate::value::{Kind, Value, marks};

/// The most characters of source in an object.
const SOURCE: usize = 400;

/// The text of several forms, in at most `SOURCE` characters.
fn joined(forms: &[Syntax]) -> String {
    let text = forms.iter().take(20).map(|form| form.to_text(SOURCE)).collect::<Vec<_>>().join(" ");
    crate::syntax::spelling::cut(&text, SOURCE)
}

impl<'a> View<'a> {
    /// Whether a value is drawn as an object that arrows point to, and not as text.
    pub(super) fn has_identity(self, value: Value) -> bool {
        use Kind::*;
        self.vm.cx.heap.kind(value).is_some_and(|kind| match kind {
            Record if self.vm.cx.heap.s_expression_content(value).is_some() => false,
            Record
                if self.vm.cx.heap.mark(self.vm.cx.heap.fields(value)[0])
                    & marks::PRINTS_AS_TEXT
                    != 0 =>
            {
                false
            }
            Pair | Closure | Vector | Box | Record | Condition | Promise | Values => true,
            Continuation | Table | Thunk | Place => true,
            Frame | Blob | Integer | Fraction | RecordType | Segment | Bound | Port => false,
        })
    }

    /// Whether a value is a closure whose `lambda` the learner or one of their macros wrote.
    pub fn is_learners(self, value: Value) -> bool {
        value.is_closure() && self.is_learners_procedure(self.vm.cx.heap.mark(value) as usize)
    }

    /// The same for the `lambda` with this number.
    pub fn is_learners_procedure(self, number: usize) -> bool {
        let scope = &self.vm.program.expander.scopes[self.vm.program.code.procedures[number].scope];
        scope.is_written() && self.vm.cx.procedures[number].source.origin() != Origin::System
    }

    /// Calls `visit` on each value that an object is drawn with, up to `width` items.
    pub(super) fn parts(self, object: Value, width: usize, visit: &mut dyn FnMut(Value)) {
        let (cx, heap) = (&self.vm.cx, &self.vm.cx.heap);
        match heap.kind(object) {
            Some(Kind::Pair) => {
                heap.contents(object.address(), &[]).iter().copied().for_each(visit)
            }
            Some(Kind::Vector | Kind::Box | Kind::Values) => {
                heap.fields(object).iter().copied().take(width).for_each(visit)
            }
            Some(Kind::Record) => heap.fields(object)[1..].iter().copied().for_each(visit),
            Some(Kind::Condition) => visit(heap.fields(object)[2]),
            Some(Kind::Place) => visit(heap.fields(object)[0]),
            Some(Kind::Promise | Kind::Thunk) if heap.fields(object)[0].is_true() => {
                visit(heap.fields(object)[1])
            }
            Some(Kind::Table) => cx
                .early_table_entries(object, width)
                .into_iter()
                .flat_map(<[Value; 2]>::from)
                .for_each(visit),
            Some(Kind::Closure) if !self.is_learners(object) => {
                self.held_values(object).for_each(visit)
            }
            _ => {}
        }
    }

    /// The arguments that a built-in such as `compose` has kept in the procedure that it made. The
    /// library's `%hiding` ends them with a variable that has an internal name.
    fn held_values(self, closure: Value) -> impl Iterator<Item = Value> {
        let vm = self.vm;
        let hidden = vm
            .chain(vm.cx.heap.closure_frame(closure))
            .take_while(move |&frame| !vm.scope_of(frame).drawn);
        let bindings = hidden.take(4).flat_map(move |frame| {
            vm.scope_of(frame).variables.iter().zip(vm.cx.heap.contents(frame, &vm.program.sizes))
        });
        bindings
            .take_while(|(variable, _)| !is_internal(&variable.name))
            .map(|(_, &value)| value)
            .filter(move |&value| {
                value != closure && value != Value::UNSET && value != Value::DEFAULT
            })
            .take(8)
    }

    pub(super) fn object(self, object: Value, selection: &Selection) -> HeapObject {
        let (vm, cx, heap) = (self.vm, &self.vm.cx, &self.vm.cx.heap);
        let id = self.object_id(object);
        let items = |values: &[Value]| {
            values.iter().take(selection.width).map(|&value| self.field(value)).collect()
        };
        let field = |name: String, value: Value| Field { name, value: self.field(value) };
        if let Some((car, cdr)) = heap.pair(object) {
            let skip = selection
                .skips
                .get(&object.address())
                .map(|&(count, to)| Skip { count, to: self.object_id(to) });
            return HeapObject::Pair { id, car: self.field(car), cdr: self.field(cdr), skip };
        }
        if object.is_closure() {
            if self.is_learners(object) {
                return self.closure(id, object);
            }
            let name = procedure_name(cx, object)
                .filter(|name| !is_internal(name))
                .unwrap_or("procedure")
                .into();
            return HeapObject::Procedure {
                id,
                name,
                items: items(&self.held_values(object).collect::<Vec<_>>()),
            };
        }
        let fields = heap.fields(object);
        match heap.kind_at(object.address()) {
            Kind::Box => HeapObject::Box { id, value: self.field(fields[0]) },
            Kind::Values => HeapObject::Values { id, items: items(fields) },
            Kind::Record => {
                let (name, names) = (
                    self.text(heap.fields(fields[0])[0], 60),
                    heap.fields(heap.fields(fields[0])[1]),
                );
                let fields = names
                    .iter()
                    .zip(&fields[1..])
                    .map(|(&name, &value)| field(self.text(name, 60), value));
                HeapObject::Record { id, name, fields: fields.collect() }
            }
            Kind::Condition => {
                let fields =
                    vec![field("message".into(), fields[1]), field("irritants".into(), fields[2])];
                HeapObject::Record { id, name: "error".into(), fields }
            }
            Kind::Table => {
                let is_set = cx.table_kind(object).is_some_and(|kind| kind.set);
                let entry = |(key, value)| HashEntry {
                    key: self.field(key),
                    value: (!is_set).then(|| self.field(value)),
                };
                let entries = cx
                    .early_table_entries(object, selection.width)
                    .into_iter()
                    .map(entry)
                    .collect();
                HeapObject::Hash {
                    id,
                    name: if is_set { "set" } else { "hash" }.into(),
                    entries,
                    size: cx.table_len(object) as u64,
                }
            }
            Kind::Place => {
                let fields = vec![field("value".into(), fields[0])];
                HeapObject::Record { id, name: "shared place".into(), fields }
            }
            Kind::Promise | Kind::Thunk if fields[0].is_true() => HeapObject::Promise {
                id,
                source: None,
                env: None,
                value: Some(self.field(fields[1])),
            },
            Kind::Promise | Kind::Thunk => {
                let body = self.promise_body(object);
                HeapObject::Promise {
                    id,
                    source: body.map(|(code, _)| joined(code)),
                    env: body.map(|(_, frame)| self.frame_id(vm.drawn(frame))),
                    value: None,
                }
            }
            Kind::Continuation => {
                let waiting = || {
                    vm.waiting_in(vm.segment(fields))
                        .filter(|activation| vm.visible_span(activation.at).is_some())
                };
                let mut stack = Vec::new();
                self.add_suspended(vm.segment(fields), false, 5, &mut stack);
                stack.truncate(5);
                let env =
                    waiting().next().map(|activation| self.frame_id(vm.drawn(activation.frame)));
                HeapObject::Continuation {
                    id,
                    stack,
                    depth: waiting().take(10_000).count() as u64,
                    env,
                }
            }
            _ => HeapObject::Vector { id, items: items(fields), length: fields.len() as u64 },
        }
    }

    /// The learner's code that an unforced promise is to evaluate, and the frame for that.
    pub(super) fn promise_body(self, promise: Value) -> Option<(&'a [Syntax], usize)> {
        let heap = &self.vm.cx.heap;
        match *heap.fields_of(promise, Kind::Promise).or(heap.fields_of(promise, Kind::Thunk))? {
            [Value::FALSE, thunk] => self.thunk_body(thunk),
            _ => None,
        }
    }

    /// The same for the closure that such a promise holds.
    pub(super) fn thunk_body(self, thunk: Value) -> Option<(&'a [Syntax], usize)> {
        let cx = &self.vm.cx;
        let lambda =
            &cx.procedures[thunk.is_closure().then(|| cx.heap.mark(thunk))? as usize].source;
        let body = lambda.items()?.get(2..).filter(|_| lambda.span().is_some())?;
        Some((body, cx.heap.closure_frame(thunk)))
    }

    /// The numbers of a procedure's clauses. Only a `case-lambda` has more than the `first`.
    pub(super) fn clauses(self, first: usize) -> impl Iterator<Item = usize> {
        let procedures = &self.vm.program.code.procedures;
        std::iter::successors(Some(first), |&clause| {
            procedures[clause].has_next.then_some(clause + 1)
        })
    }

    /// The names of one clause's parameters.
    pub fn parameters(self, procedure: usize) -> Vec<String> {
        let procedure = &self.vm.program.code.procedures[procedure];
        let variables = &self.vm.program.expander.scopes[procedure.scope].variables;
        let mut names = Vec::new();
        for (parameter, variable) in procedure.parameters.iter().zip(variables) {
            match parameter {
                Parameter::Rest => names.push(".".into()),
                Parameter::Keyword { name, .. } => names.push(format!("#:{name}")),
                _ => {}
            }
            names.push(variable.name.to_string());
        }
        names
    }

    fn closure(self, id: String, closure: Value) -> HeapObject {
        let vm = self.vm;
        let (number, frame) =
            (vm.cx.heap.mark(closure) as usize, vm.cx.heap.closure_frame(closure));
        let (info, procedures) = (&vm.cx.procedures[number], &vm.program.code.procedures);
        let scope = &vm.program.expander.scopes[procedures[number].scope];
        let has_frame = scope.kind != ScopeKind::DynamicCall;
        let mut free: Vec<FreeVariable> = Vec::new();
        let scopes = &vm.program.expander.scopes;
        // Where `define` adds a frame, no later definition reaches an older closure.
        let is_final = vm.program.expander.model.define == Define::AddsFrame;
        let used = self.clauses(number).flat_map(|clause| &scopes[procedures[clause].scope].free);
        // An isolated procedure has no free names but built-ins: it finds no other.
        for Free { name, max_depth } in used.filter(|_| vm.model().parent != Parent::Nothing) {
            let may_bind =
                |scope: &Scope| scope.depth <= *max_depth || scope.kind == ScopeKind::Copy;
            let from = vm.chain(frame).find(|&frame| may_bind(vm.scope_of(frame)));
            // A closure without a frame finds every name, a built-in's too, only when it is called.
            let found = self.find(name, from.unwrap_or(GLOBAL)).filter(|_| has_frame);
            let owner = found.map(|(owner, _)| owner);
            let variable = FreeVariable {
                name: name.to_string(),
                frame: owner.map(|owner| self.frame_id(owner)),
                builtin: owner.is_some_and(|owner| self.is_builtin(name, owner)).then_some(true),
                never_bound: (is_final && has_frame && owner.is_none()).then_some(true),
            };
            if !free.contains(&variable) {
                free.push(variable);
            }
        }
        let body = match info.source.items().unwrap_or(&[]) {
            [_, clauses @ ..] if procedures[number].has_next => clauses,
            [head, clause] if head.is_named("case-lambda") => {
                clause.items().and_then(|c| c.get(1..)).unwrap_or(&[])
            }
            parts => parts.get(2..).unwrap_or(&[]),
        };
        let params: Vec<_> = self.clauses(number).map(|clause| self.parameters(clause)).collect();
        HeapObject::Closure {
            id,
            name: info.name.as_deref().map(Into::into),
            params: params.join(&"|".to_string()),
            source: info.source.to_text(SOURCE),
            body: joined(body),
            env: has_frame.then(|| self.frame_id(vm.drawn(frame))),
            free,
            span: self.span(info.source.span()),
        }
    }
}
