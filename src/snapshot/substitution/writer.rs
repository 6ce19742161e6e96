//! Writes code with the values of its variables in their places, renaming a binder that would
//! otherwise capture a free name of such a value.

use crate::expand::{ScopeId, Variable};
use crate::print::procedure_name;
use crate::snapshot::View;
use crate::syntax::spelling::abbreviation;
use crate::syntax::{Datum, Name, Origin, Span, Syntax};
use crate::value::Value;

/// Marks the awaited part in a form's text. It cannot clash, as a NUL in a name prints escaped.
pub(super) const HOLE: &str = "\0";
/// The most names, values and lists in one piece of a term.
const BUDGET: usize = 250;
/// The most characters in one literal.
const WIDTH: usize = 160;

/// A place in a term: the index of an `Instance`, and a scope in its code.
type Site = (usize, ScopeId);

/// One occurrence of some code in the term. A closure that is substituted twice has two.
struct Instance {
    /// The frame whose values are substituted into it.
    frame: usize,
    /// Where it was substituted, if it is itself a variable's value.
    site: Option<Site>,
}

enum Task {
    Code(Syntax, usize),
    Value(Value, Option<Site>),
    Text(&'static str),
}

pub(super) struct Writer<'a> {
    view: View<'a>,
    /// The new names of the binders that have been renamed.
    pub renamed: Vec<String>,
    instances: Vec<Instance>,
    tasks: Vec<Task>,
    /// The tokens so far. A bound name comes with its instance and the span of its binder.
    tokens: Vec<(String, usize, Span)>,
    /// The binders, identified in the same way, that would capture a free name and must be renamed.
    capturing: Vec<(usize, Span)>,
}

impl<'a> View<'a> {
    /// A name that the program does not use, made by adding primes.
    fn unused(self, mut name: String) -> String {
        while self.vm.program.expander.scopes.find_global(&name).is_some() {
            name.push('′');
        }
        name
    }

    /// The variables of a frame that go to the table, with their fresh names and their values.
    pub(super) fn lifted(
        self,
        frame: usize,
    ) -> impl Iterator<Item = (String, &'a Variable, Value)> {
        let variables = self.vm.scope_of(frame).variables.iter().enumerate();
        variables.filter(|(_, variable)| variable.drawn && !variable.initialised).map(
            move |(slot, variable)| {
                (
                    self.fresh_name(&variable.name, frame),
                    variable,
                    self.vm.cx.heap.slot(frame, slot),
                )
            },
        )
    }

    /// What a variable of `frame` is called in the table.
    pub(super) fn fresh_name(self, name: &str, frame: usize) -> String {
        match self.vm.frame_number(frame) {
            0 => name.into(),
            number => self.unused(format!("{name}_{number}")),
        }
    }
}

impl<'a> Writer<'a> {
    pub fn new(view: View<'a>) -> Self {
        let (renamed, instances, tasks, tokens, capturing) = Default::default();
        Self { view, renamed, instances, tasks, tokens, capturing }
    }

    /// A value as an expression.
    pub fn value(&mut self, value: Value) -> String {
        self.tasks.push(Task::Value(value, None));
        self.run(&[])
    }

    /// The call of the first value on the others.
    pub fn call(&mut self, values: &[Value]) -> String {
        let frame = self.view.vm.cx.heap.closure_frame(values[0]);
        let own = self.view.lifted(frame).find(|lifted| lifted.2 == values[0]);
        self.token("(");
        self.tasks.push(Task::Text(")"));
        let written = values[usize::from(own.is_some())..].iter().rev();
        self.tasks.extend(written.map(|&value| Task::Value(value, None)));
        own.inspect(|(name, ..)| self.token(name));
        self.run(&[])
    }

    /// Code that is evaluated in `frame`, with `given` values for some of its parts. `Value::UNSET`
    /// makes a part the `HOLE`.
    pub fn code(&mut self, syntax: &Syntax, frame: usize, given: &[(Span, Value)]) -> String {
        self.instances.push(Instance { frame, site: None });
        self.tasks.push(Task::Code(syntax.clone(), 0));
        self.run(given)
    }

    fn token(&mut self, text: &str) {
        self.tokens.push((text.into(), 0, Span::NONE));
    }

    fn run(&mut self, given: &[(Span, Value)]) -> String {
        let mut budget = BUDGET;
        while let Some(task) = self.tasks.pop() {
            budget = budget.saturating_sub(usize::from(!matches!(task, Task::Text(_))));
            let holds = |syntax: &Syntax| given.last().is_some_and(|last| syntax.holds(last.0));
            match task {
                Task::Text(text) => self.token(text),
                Task::Value(Value::UNSET, _) => self.token(HOLE),
                Task::Code(syntax, 0) if budget > 0 || holds(&syntax) => {
                    self.syntax(&syntax, 0, given)
                }
                Task::Code(syntax, instance) if budget > 0 => self.syntax(&syntax, instance, &[]),
                Task::Value(value, site) if budget > 0 => self.expression(value, site),
                _ if self.tokens.last().is_some_and(|last| last.0 == "…") => {}
                _ => self.token("…"),
            }
        }
        let (mut text, mut is_open) = (String::new(), true);
        for (mut token, instance, declaration) in self.tokens.drain(..) {
            if self.capturing.contains(&(instance, declaration)) {
                token = self.view.unused(token);
                if !self.renamed.contains(&token) {
                    self.renamed.push(token.clone());
                }
            }
            text.extend([if is_open || token == ")" { "" } else { " " }, &token]);
            is_open = matches!(&*token, "(" | "`" | "," | ",@");
        }
        self.instances.clear();
        self.capturing.clear();
        text
    }

    fn syntax(&mut self, syntax: &Syntax, instance: usize, given: &[(Span, Value)]) {
        let items = match syntax.datum() {
            Datum::List(items, _) => &items[..],
            _ => &[],
        };
        let is_this = |span: Span| {
            let is_keyword = items.is_empty() && syntax.origin() == Origin::System;
            !is_keyword && syntax.holds(span) && !items.iter().any(|item| item.holds(span))
        };
        if let Some(&(_, value)) = given.iter().find(|part| is_this(part.0)) {
            return self.tasks.push(Task::Value(value, None));
        }
        let sign = items.first().and_then(|head| abbreviation(head.ident()?.name()));
        match (syntax.datum(), sign, items) {
            (Datum::Symbol(_), ..) => {
                self.name(&syntax.shown_name().unwrap_or_default(), syntax, instance)
            }
            (_, Some("'"), _) => self.token(&syntax.to_text(WIDTH)),
            (_, Some(sign), [_, inner]) => {
                self.token(sign);
                self.tasks.push(Task::Code(inner.clone(), instance));
            }
            (Datum::List(_, tail), ..) => {
                self.token("(");
                self.tasks.push(Task::Text(")"));
                if let Some(tail) = tail {
                    self.tasks.extend([Task::Code(tail.clone(), instance), Task::Text(".")]);
                }
                self.tasks
                    .extend(items.iter().rev().map(|item| Task::Code(item.clone(), instance)));
            }
            _ => self.token(&syntax.to_text(WIDTH)),
        }
    }

    fn name(&mut self, name: &Name, syntax: &Syntax, instance: usize) {
        let span = syntax.span();
        let (vm, Instance { frame, site }) = (self.view.vm, &self.instances[instance]);
        let local = vm.program.expander.declarations.get(&span).copied();
        let (declaration, used_in) =
            (local.unwrap_or(span), vm.program.expander.reference_scopes.get(&span));
        let found = vm.chain(*frame).find_map(|frame| {
            let variables = &vm.scope_of(frame).variables;
            let slot = variables.iter().position(|v| v.span == declaration && v.name == *name)?;
            Some((frame, variables[slot].initialised, vm.cx.heap.slot(frame, slot)))
        });
        let text = syntax.to_text(WIDTH);
        match (found, used_in) {
            (Some((frame, false, _)), _) => self.token(&self.view.fresh_name(&text, frame)),
            (Some((_, _, value)), Some(&scope)) => {
                self.tasks.push(Task::Value(value, Some((instance, scope))))
            }
            (None, Some(_)) if local.is_none() => self.free(&text, *site),
            _ => self.tokens.push((text, instance, declaration)),
        }
    }

    /// Writes a free name, and marks for renaming each enclosing binder of that name.
    fn free(&mut self, name: &str, mut site: Option<Site>) {
        let (vm, scopes) = (self.view.vm, &self.view.vm.program.expander.scopes);
        while let Some((instance, mut scope)) = site {
            while scopes[scope].depth > vm.scope_of(self.instances[instance].frame).depth {
                let binder =
                    scopes[scope].slot_of(name).map(|slot| scopes[scope].variables[slot].span);
                self.capturing.extend(binder.map(|span| (instance, span)));
                scope = scopes[scope].parent;
            }
            site = self.instances[instance].site;
        }
        self.token(name);
    }

    fn expression(&mut self, value: Value, site: Option<Site>) {
        let (view, cx) = (self.view, &self.view.vm.cx);
        if view.is_learners(value) {
            let source = cx.procedures[cx.heap.mark(value) as usize].source.clone();
            self.tasks.push(Task::Code(source, self.instances.len().max(1)));
            // The first instance is the code that has the given parts.
            self.instances
                .resize_with(self.instances.len().max(1), || Instance { frame: 0, site: None });
            return self.instances.push(Instance { frame: cx.heap.closure_frame(value), site });
        }
        let (mut parts, mut rest) = (Vec::new(), value);
        while let Some((car, cdr)) = cx.heap.pair(rest).filter(|_| parts.len() < BUDGET) {
            parts.push(car);
            rest = cdr;
        }
        if let Some(name) = procedure_name(cx, value) {
            self.free(name, site);
        } else if value.is_pair() && self.holds_procedure(value) {
            self.token("(");
            parts.extend((rest != Value::NIL).then_some(rest));
            self.free(
                if rest == Value::NIL {
                    "list"
                } else if parts.len() == 2 {
                    "cons"
                } else {
                    "cons*"
                },
                site,
            );
            self.tasks.push(Task::Text(")"));
            self.tasks.extend(parts.into_iter().rev().map(|part| Task::Value(part, site)));
        } else if value == Value::VOID {
            self.token("(void)");
        } else {
            self.token(&view.expression(value, WIDTH));
        }
    }

    /// Whether a quote would hide a procedure in the part of a list that is written.
    fn holds_procedure(&self, list: Value) -> bool {
        let (heap, mut pending) = (&self.view.vm.cx.heap, vec![list]);
        (0..BUDGET).any(|_| {
            let value = pending.pop().unwrap_or(Value::NIL);
            pending.extend(heap.pair(value).into_iter().flat_map(|(car, cdr)| [cdr, car]));
            heap.is_procedure(value)
        })
    }
}
