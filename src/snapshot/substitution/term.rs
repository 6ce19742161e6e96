//! Reconstructs the whole term from the machine's state: the redex, plugged into the evaluation
//! context that the stack stands for.

use super::writer::{HOLE, Writer};
use crate::builtins::is_internal;
use crate::compile::{NO_WAIT, Op, Role, Wait, stub};
use crate::expand::Choice;
use crate::machine::Activation;
use crate::print::procedure_name;
use crate::snapshot::{Term, View, Waiting};
use crate::syntax::spelling::abbreviation;
use crate::syntax::{Datum, Ident, Origin, Span, Syntax};
use crate::value::Value;

/// A term that has grown past this many bytes leaves out the rest of its context.
const LENGTH: usize = 1_200;
/// The most activations that are looked at.
const DEPTH: usize = 400;

/// `form` without its items from `first` up to the one that holds `hole`.
fn from_hole(form: &Syntax, first: usize, hole: Span) -> Syntax {
    let mut items = form.items().unwrap_or(&[]).to_vec();
    if let Some(at) = position(form, hole).filter(|&at| at > first) {
        items.drain(first..at);
    }
    Syntax::list(items, None, form.span(), form.origin())
}

/// The form `(keyword operand ...)`.
fn headed(keyword: &str, operands: &[Syntax], span: Span) -> Syntax {
    let head = Syntax::new(Datum::Symbol(Ident::Plain(keyword.into())), Span::NONE, Origin::System);
    Syntax::list([&[head], operands].concat(), None, span, Origin::System)
}

/// The item that holds `part`. One that an expansion put in has the whole form's span.
fn position(form: &Syntax, part: Span) -> Option<usize> {
    form.items()?.iter().position(|item| item.holds(part) && item.span() != form.span())
}

fn item(form: &Syntax, index: usize) -> Option<&Syntax> {
    form.items()?.get(index)
}

/// Builds a term from the inside out, one activation at a time.
struct TermBuilder<'a> {
    view: View<'a>,
    writer: Writer<'a>,
    /// The text before the redex, the redex, and the text after it.
    parts: [String; 3],
    waiting: Vec<Waiting>,
}

impl<'a> View<'a> {
    /// Whether the next instruction rewrites the term.
    pub fn is_at_redex(self) -> bool {
        let running = self.vm.running();
        self.vm.instruction(running.at).step || self.learners_call(running).is_some()
    }

    /// The operator and the operands, if a procedure of the learner's is about to be called.
    fn learners_call(self, activation: Activation<'a>) -> Option<&'a [Value]> {
        let Op::Call { count, .. } = self.vm.instruction(activation.at).op else { return None };
        let call =
            activation.values.get(activation.values.len().checked_sub(count as usize + 1)?..)?;
        self.is_learners(call[0]).then_some(call)
    }

    /// The current term, and the expressions in it that wait for the redex's value.
    pub fn term(self) -> (Term, Vec<Waiting>) {
        let mut builder = TermBuilder {
            view: self,
            writer: Writer::new(self),
            parts: Default::default(),
            waiting: Vec::new(),
        };
        builder.build();
        let [start, length, _] =
            builder.parts.each_ref().map(|part| part.encode_utf16().count() as u32);
        let is_value =
            matches!(self.vm.instruction(self.vm.state.pc).op, Op::Finish { cell: None, .. });
        let redex = (!is_value).then(|| vec![start, start + length]);
        (
            Term { text: builder.parts.concat(), redex, renamed: builder.writer.renamed },
            builder.waiting,
        )
    }

    /// The form that the learner wrote at a span, or with `is_outer` the list around that.
    fn written(self, span: Span, is_outer: bool) -> Option<&'a Syntax> {
        let mut form = self.vm.program.code_holding(span)?;
        while let Some(inner) = position(form, span).and_then(|at| item(form, at))
            && !(is_outer && inner.span() == span)
        {
            form = inner;
        }
        Some(form)
    }
}

impl<'a> TermBuilder<'a> {
    fn build(&mut self) {
        let vm = self.view.vm;
        // A built-in that calls a closure, as `map` does, is opaque: it is written `(map … call …)`.
        let mut builtin = None;
        for (index, mut activation) in vm.activations().enumerate() {
            let owner = vm.cx.procedures.get(vm.instruction(activation.at).owner as usize);
            if index > DEPTH {
                return self.elide();
            }
            // Code that `eval` built has one span throughout, so its parts cannot be told apart.
            let is_built = owner.is_some_and(|owner| owner.source.origin() == Origin::Written && matches!(owner.source.items(), Some([.., last]) if last.span() == owner.source.span()));
            if is_built || vm.visible_span(activation.at).is_none() {
                if let (0, Some(call)) = (index, self.view.learners_call(activation)) {
                    self.parts[1] = self.writer.call(call);
                }
                let name = match activation.at {
                    stub::ANNOUNCE | stub::PASS => procedure_name(&vm.cx, activation.values[0]),
                    _ if is_built => Some("eval"),
                    _ => owner.and_then(|owner| owner.name.as_deref()),
                };
                builtin = name.filter(|name| !is_internal(name)).or(builtin);
                continue;
            }
            builtin.take().inspect(|name| self.inside_builtin(name));
            if index == 0 {
                self.parts[1] = self.redex(&mut activation);
            }
            let mut next = vm.instruction(activation.at).wait;
            let instruction = vm.instruction(activation.at);
            // A part that is already a value is not listed as awaited.
            let mut is_value = !instruction.step
                && matches!(
                    instruction.op,
                    Op::Constant(_) | Op::Literal(_) | Op::Closure(_) | Op::Get(_)
                );
            while next != NO_WAIT {
                if self.parts[0].len() + self.parts[2].len() > LENGTH {
                    return self.elide();
                }
                let wait = &vm.program.code.waits[next as usize];
                let text = self.waiting_form(wait, activation, Value::UNSET);
                self.wrap(&text);
                if let (false, Some(span), Some(hole)) = (
                    std::mem::take(&mut is_value),
                    self.view.span(wait.form.span()),
                    self.view.span(wait.hole),
                ) {
                    self.waiting.push(Waiting {
                        frame: "global".into(),
                        text: text.replace(HOLE, "□"),
                        span,
                        hole,
                    });
                }
                next = wait.outer;
            }
        }
        builtin.inspect(|name| self.inside_builtin(name));
    }

    /// Puts the term so far into the hole of `text`, or into `(… □ …)` if that has none.
    fn wrap(&mut self, text: &str) {
        let (before, after) = text.split_once(HOLE).unwrap_or(("(… ", " …)"));
        self.parts[0].insert_str(0, before);
        self.parts[2].push_str(after);
    }

    /// Elides the rest of the context.
    fn elide(&mut self) {
        self.wrap("");
    }

    /// Puts the term so far inside the opaque call of a built-in.
    fn inside_builtin(&mut self, name: &str) {
        match self.parts[1].is_empty() {
            true => self.parts[1] = format!("({name} …)"),
            false => self.wrap(&format!("({name} … {HOLE} …)")),
        }
    }

    /// The text of the redex. It first advances `running` past instructions that rewrite nothing.
    fn redex(&mut self, running: &mut Activation<'a>) -> String {
        let (view, vm) = (self.view, self.view.vm);
        let op_at =
            |at: usize| vm.program.code.instructions.get(at).map_or(Op::Next, |next| next.op);
        loop {
            let (at, rest) =
                (running.at, &running.values[..running.values.len().saturating_sub(1)]);
            (running.at, running.values) = match op_at(at) {
                Op::Branch(target, Choice::If0) if running.values.last() == Some(&Value::FALSE) => {
                    (target, rest)
                }
                Op::Branch(_, Choice::If0) | Op::Pop => (at + 1, rest),
                // A value that is only dropped.
                Op::Constant(_) | Op::Literal(_) | Op::Closure(_) | Op::Get(_)
                    if op_at(at + 1) == Op::Pop && !vm.instruction(at).step =>
                {
                    (at + 2, running.values)
                }
                _ => break,
            };
        }
        let Activation { at, frame, values, .. } = *running;
        let (mut instruction, top) =
            (vm.instruction(at), values.last().copied().unwrap_or(Value::VOID));
        let last_part = vm.program.code.waits.get(vm.instruction(at - 1).wait as usize);
        if let Some(wait) = last_part.filter(|wait| wait.outer == instruction.wait) {
            return self.waiting_form(wait, *running, top);
        }
        if let Some(call) = view.learners_call(*running) {
            return self.writer.call(call);
        }
        let span = instruction.span().unwrap_or(Span::NONE);
        let key = match (instruction.op, op_at(at + 1)) {
            // The definition of a macro stays as it is written.
            (Op::Finish { cell: None, .. }, _)
                if op_at(at - 1) == Op::Constant(Value::VOID)
                    && vm.instruction(at - 1).span() == Some(span) =>
            {
                None
            }
            (
                Op::Return | Op::Leave | Op::Jump(_) | Op::Slide | Op::Finish { cell: None, .. },
                _,
            ) => {
                return self.writer.value(top);
            }
            (Op::Pick(depth), _) => return self.writer.value(values[depth as usize]),
            (Op::Branch(_, Choice::Case), _) => values.iter().nth_back(1),
            (Op::Constant(_), Op::Pick(_)) => values.last(),
            (Op::Closure(_), Op::Define(_) | Op::Finish { cell: Some(_), .. })
                if vm.instruction(at + 1).span() == Some(span) =>
            {
                instruction = vm.instruction(at + 1);
                None
            }
            _ => None,
        };
        if let (Some(&key), Some(case)) = (key, view.written(span, true)) {
            let given = [(item(case, 1).map_or(span, Syntax::span), key)];
            return self.writer.code(&from_hole(case, 2, span), frame, &given);
        }
        if let Some([_, arrow, receiver]) = view.written(span, true).and_then(Syntax::items)
            && arrow.is_named("=>")
            && receiver.span() == span
        {
            return format!(
                "({} {})",
                self.writer.code(receiver, frame, &[]),
                self.writer.value(top)
            );
        }
        let Some(site) = &instruction.site else { return String::new() };
        let site =
            view.written(span, false).filter(|_| site.origin() != Origin::Written).unwrap_or(site);
        match item(site, 0) {
            Some(head) if head.is_named("do") && vm.scope_of(frame).span == span => "(do …)".into(),
            _ => self.writer.code(site, frame, &[]),
        }
    }

    /// The text of a waiting form without the parts that it has discarded, and with `filling` for
    /// the awaited part.
    fn waiting_form(&mut self, wait: &Wait, activation: Activation, filling: Value) -> String {
        let (vm, hole, mut form) = (self.view.vm, wait.hole, wait.form.clone());
        let frame =
            vm.chain(activation.frame).find(|&frame| vm.scope_of(frame).depth <= wait.scope_depth);
        let frame = frame.unwrap_or(0);
        let (items, at) = (wait.form.items().unwrap_or(&[]), position(&form, hole));
        let at = at.unwrap_or(items.len());
        let head = items.first().and_then(Syntax::ident).map_or("", |head| head.name());
        let is_item = items.get(at).is_some_and(|item| item.span() == hole);
        // The parts before the hole whose values lie on the stack.
        let mut finished: Vec<&Syntax> = Vec::new();
        match (&wait.role, head) {
            (Role::Operand(_), _) => finished.extend(&items[..at]),
            (Role::Before(_), _) if is_item && head != "do" => {
                form = headed("begin", &items[at..], form.span());
            }
            // Once its names are fresh, a `letrec` is their definitions and then its body.
            (Role::Before(_), "letrec" | "letrec*") if at == 1 => {
                let clauses = from_hole(&items[1], 0, hole);
                let define = |clause: &Syntax| {
                    headed("define", clause.items().unwrap_or(&[]), clause.span())
                };
                let mut parts: Vec<_> = clauses.items().unwrap_or(&[]).iter().map(define).collect();
                parts.extend_from_slice(&items[2..]);
                form = headed("begin", &parts, form.span());
            }
            _ if at == 1
                && items[0].span().to(hole) == form.span()
                && abbreviation(head).is_none() =>
            {
                form = headed("define", items, form.span());
            }
            // A clause of `cond`, or of a form that works like it.
            _ if at == 0 && is_item => {
                let clauses =
                    from_hole(self.view.written(form.span(), true).unwrap_or(&form), 0, hole);
                form = headed("cond", clauses.items().unwrap_or(&[]), clauses.span());
            }
            (_, "do") if vm.scope_of(frame).span == form.span() => {
                let inner = self.writer.value(filling);
                return format!("(do … {inner} …)");
            }
            (_, "and" | "or") => form = from_hole(&form, 1, hole),
            (_, "let*") if at == 1 => {
                let mut items = items.to_vec();
                items[1] = from_hole(&items[1], 0, hole);
                form = Syntax::list(items, None, form.span(), form.origin());
            }
            (_, "let" | "do") if !is_item && at < items.len() => {
                let clauses = items[at].items().unwrap_or(&[]).iter();
                let clauses = clauses.take(position(&items[at], hole).unwrap_or(0));
                finished.extend(clauses.filter_map(|clause| item(clause, 1)));
            }
            _ => {}
        }
        let values = activation.values.get(..wait.depth as usize).unwrap_or(&[]);
        let mut given: Vec<_> = finished
            .iter()
            .rev()
            .zip(values.iter().rev())
            .map(|(part, &value)| (part.span(), value))
            .collect();
        given.push((hole, filling));
        // An operator keeps its name until the call is made.
        let operator =
            items.first().filter(|_| !head.is_empty() && matches!(wait.role, Role::Operand(_)));
        given.retain(|&(span, value)| {
            value == Value::UNSET || Some(span) != operator.map(Syntax::span)
        });
        self.writer.code(&form, frame, &given)
    }
}
