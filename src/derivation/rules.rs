//! The inference rules. A rule is a state machine that is advanced after each premise, so none recurses.

use std::rc::Rc;

use super::deriver::Deriver;
use super::stepper::Refusal;
use super::terms::{Closure, Env, MAX_TEXT, Term, VOID};
use crate::builtins::table;
use crate::machine::StepKind;
use crate::syntax::{Datum, Ident, Name, Syntax};

/// A judgement whose premises are being derived.
pub struct Judgement {
    pub syntax: Syntax,
    pub env: Env,
    /// The environment as its rule has extended it so far.
    pub inner: Env,
    /// The values of its premises so far.
    pub values: Vec<Rc<Term>>,
    /// Its rule, once that is known, and "" until then. From then on the next premise's value is its own.
    pub rule: &'static str,
    /// The number of the frame that the machine opened for it, or 0.
    pub frame: u64,
    /// The number of placeholders that its `letrec` has filled.
    pub filled: usize,
    /// Its index among the lines.
    pub line: usize,
}

/// A judgement's next premise, or its rule and value.
pub enum Next {
    Premise(Syntax, Env),
    Conclude(&'static str, Rc<Term>),
}

type Outcome = Result<Next, Refusal>;

/// The name of a symbol, or "" for any other syntax.
fn word(syntax: &Syntax) -> &str {
    syntax.name().unwrap_or("")
}

fn name(syntax: &Syntax) -> Result<Name, Refusal> {
    Ok(syntax.ident().ok_or(Refusal::Unexpected)?.name().clone())
}

/// `(head rest ...)`, placed where `like` is.
fn form(head: &str, first: Option<Syntax>, rest: &[Syntax], like: &Syntax) -> Syntax {
    let (span, origin) = (like.span(), like.origin());
    let mut items = vec![Syntax::new(Datum::Symbol(Ident::Plain(head.into())), span, origin)];
    items.extend(first);
    items.extend_from_slice(rest);
    Syntax::list(items, None, span, origin)
}

/// The name and the expression of a `define`.
pub fn definition(syntax: &Syntax) -> Option<(Name, Syntax)> {
    let [head, target, body @ ..] = syntax.items()? else { return None };
    let (mut target, mut body) = (head.is_named("define").then_some(target)?, body.to_vec());
    while let Datum::List(items, tail) = target.datum() {
        let (inner, names) = items.split_first()?;
        let names = Syntax::list(names.to_vec(), tail.clone(), target.span(), target.origin());
        (target, body) = (inner, vec![form("λ", Some(names), &body, syntax)]);
    }
    Some((name(target).ok()?, body.pop()?))
}

impl Judgement {
    /// Fixes the rule. Its last premise is `body`, which gives the value.
    fn finish_with(&mut self, rule: &'static str, body: &[Syntax], env: Env) -> Outcome {
        self.rule = rule;
        Ok(match sequence(body) {
            Some(body) => Next::Premise(body, env),
            None => Next::Conclude(rule, Term::plain(VOID)),
        })
    }

    fn premise(&self, syntax: &Syntax) -> Outcome {
        Ok(Next::Premise(syntax.clone(), self.inner))
    }
}

/// A body as one expression.
fn sequence(body: &[Syntax]) -> Option<Syntax> {
    let [first, .., last] = body else { return body.first().cloned() };
    let place = Syntax::new(Datum::Bool(false), first.span().to(last.span()), first.origin());
    Some(form("begin", None, body, &place))
}

impl Deriver {
    /// Advances a judgement to its next premise or its conclusion.
    pub(super) fn advance(&mut self, judgement: &mut Judgement) -> Outcome {
        let (syntax, last) = (judgement.syntax.clone(), judgement.values.last().cloned());
        if let (false, Some(value)) = (judgement.rule.is_empty(), &last) {
            self.stepper.consume_return(judgement.frame);
            return Ok(Next::Conclude(judgement.rule, value.clone()));
        }
        let Some(items @ [head, operands @ ..]) = syntax.items() else {
            return match syntax.datum() {
                Datum::Symbol(_) => self.variable(&syntax, judgement.env),
                Datum::Bool(_) => self.literal("Bool", &syntax),
                Datum::Number(_) if is_integer(&syntax.to_text(MAX_TEXT)) => {
                    self.literal("Int", &syntax)
                }
                _ => self.literal("Const", &syntax),
            };
        };
        let is_free = self.terms.find(judgement.env, word(head)).is_none();
        let (done, env) = (judgement.values.len(), judgement.env);
        match (if is_free { word(head) } else { "" }, operands, last) {
            ("quote", [datum], _) => self.literal("Quote", datum),
            ("λ" | "lambda", [_, _, ..], _) => {
                self.stepper.expect(StepKind::Closure)?;
                let id = self.stepper.vm.cx.heap.id(self.stepper.vm.last().value);
                Ok(Next::Conclude("Lam", self.closure_term(id, &syntax, env)))
            }
            ("if" | "if0" | "when" | "unless" | "case", [test, ..], None) => {
                judgement.premise(test)
            }
            (keyword @ ("if" | "if0"), [_, then, otherwise @ ..], Some(test)) => {
                let (is_true, on_zero) = (self.stepper.branch()?, keyword == "if0");
                if is_true != on_zero {
                    self.condition(format!("{} ≠ {}", test.text, if on_zero { "0" } else { "#f" }));
                }
                let rules =
                    if on_zero { ["If0-False", "If0-True"] } else { ["If-False", "If-True"] };
                let arm = if is_true { std::slice::from_ref(then) } else { otherwise };
                judgement.finish_with(rules[usize::from(is_true)], arm, env)
            }
            (keyword @ ("when" | "unless"), [_, body @ ..], _) => {
                let runs = self.stepper.branch()? == (keyword == "when");
                let rule = if keyword == "when" { "When" } else { "Unless" };
                judgement.finish_with(rule, if runs { body } else { &[] }, env)
            }
            ("case", [_, clauses @ ..], _) => {
                for clause in clauses {
                    let (data, body) = clause_of(clause)?;
                    if data.is_named("else") || self.stepper.branch()? {
                        return judgement.finish_with("Case", body, env);
                    }
                }
                judgement.finish_with("Case", &[], env)
            }
            ("cond", clauses, last) => {
                if let Some(test) = last
                    && self.stepper.branch()?
                {
                    return match clause_of(&clauses[done - 1])?.1 {
                        [] => Ok(Next::Conclude("Cond", test)),
                        body => judgement.finish_with("Cond", body, env),
                    };
                }
                match clauses.get(done).map(clause_of).transpose()? {
                    Some((test, body)) if test.is_named("else") => {
                        judgement.finish_with("Cond", body, env)
                    }
                    Some((test, _)) => judgement.premise(test),
                    None => judgement.finish_with("Cond", &[], env),
                }
            }
            (keyword @ ("and" | "or"), _, last) => {
                let (rule, unit) = if keyword == "or" { ("Or", "#f") } else { ("And", "#t") };
                match (last, &operands[done..]) {
                    (Some(value), _) if self.stepper.branch()? == (keyword == "or") => {
                        Ok(Next::Conclude(rule, value))
                    }
                    (_, []) => Ok(Next::Conclude(rule, Term::plain(unit))),
                    (_, only @ [_]) => judgement.finish_with(rule, only, env),
                    (_, [operand, ..]) => judgement.premise(operand),
                }
            }
            ("begin", _, last) => self.body(judgement, operands, last),
            ("let", [label, list, body @ ..], _) if label.ident().is_some() => {
                self.let_rule(judgement, "Named-Let", list, body)
            }
            ("let", [list, body @ ..], _) => self.let_rule(judgement, "Let", list, body),
            ("let*", [list, body @ ..], _) => self.let_rule(judgement, "Let*", list, body),
            ("letrec" | "letrec*", [list, body @ ..], _) => {
                self.let_rule(judgement, "Letrec", list, body)
            }
            ("", ..) => self.call_rule(judgement, items, None),
            (builtin, ..) => {
                if done == 0 {
                    self.builtin(head).map_err(|refusal| match refusal {
                        Refusal::Unexpected => Refusal::NoRule(syntax.clone()),
                        other => other,
                    })?;
                }
                self.call_rule(judgement, operands, Some(builtin))
            }
        }
    }

    fn literal(&mut self, rule: &'static str, datum: &Syntax) -> Outcome {
        let cx = &mut self.stepper.vm.cx;
        let value = cx.datum(datum).map_err(|_| Refusal::Unexpected)?;
        Ok(Next::Conclude(rule, self.terms.describe(cx, value, &[])?))
    }

    /// Consumes the step that looks up `variable`, and returns the value.
    fn look_up(&mut self, variable: &Syntax) -> Result<crate::value::Value, Refusal> {
        self.stepper.expect(StepKind::Lookup)?;
        let is_here = self.stepper.span() == variable.span();
        if is_here { Ok(self.stepper.vm.last().value) } else { Err(Refusal::Unexpected) }
    }

    /// The value of a name that the environment does not bind.
    fn builtin(&mut self, variable: &Syntax) -> Result<Rc<Term>, Refusal> {
        let (value, cx) = (self.look_up(variable)?, &self.stepper.vm.cx);
        if table().value_of(word(variable), cx.world.language) != Some(value) {
            return Err(Refusal::LateBinding(variable.clone()));
        }
        self.terms.describe(cx, value, &[])
    }

    fn variable(&mut self, variable: &Syntax, env: Env) -> Outcome {
        let Some(term) = self.terms.find(env, word(variable)).cloned() else {
            return Ok(Next::Conclude("Builtin", self.builtin(variable)?));
        };
        let value = self.look_up(variable)?;
        match self.terms.describe(&self.stepper.vm.cx, value, std::slice::from_ref(&term)) {
            Ok(found) if found.text == term.text => {}
            _ => return Err(Refusal::LateBinding(variable.clone())),
        }
        let (env, name) = (self.terms.mention(env), variable.to_text(MAX_TEXT));
        self.condition(format!("{env}({name}) = {}", term.text));
        Ok(Next::Conclude("Var", term))
    }

    fn closure_term(&mut self, id: u64, lambda: &Syntax, env: Env) -> Rc<Term> {
        let mut code = String::from("λ");
        for part in lambda.items().unwrap_or(&[]).iter().skip(1) {
            code.extend([" ", &part.to_text(usize::MAX)]);
        }
        self.terms.bytes += code.len();
        self.terms.close(Closure { id, lambda: lambda.clone(), env, code: code.into() })
    }

    /// The rule for `begin`, and for a body with definitions.
    fn body(
        &mut self,
        judgement: &mut Judgement,
        parts: &[Syntax],
        last: Option<Rc<Term>>,
    ) -> Outcome {
        let done = judgement.values.len();
        if let Some(value) = last
            && let Some((name, _)) = definition(&parts[done - 1])
        {
            self.stepper.expect(StepKind::Define)?;
            judgement.inner = self.terms.extend(judgement.inner, vec![(name, value)], true);
        }
        let rule = if judgement.inner == judgement.env { "Begin" } else { "Define" };
        match (&parts[done..], parts.get(done).and_then(definition)) {
            (_, Some((_, value))) => judgement.premise(&value),
            ([part, _, ..], _) => judgement.premise(part),
            (rest, _) => judgement.finish_with(rule, rest, judgement.inner),
        }
    }

    /// The rules for the `let` family.
    fn let_rule(
        &mut self,
        judgement: &mut Judgement,
        rule: &'static str,
        list: &Syntax,
        body: &[Syntax],
    ) -> Outcome {
        let (clauses, done) = (list.items().ok_or(Refusal::Unexpected)?, judgement.values.len());
        let is_sequential = matches!(rule, "Let*" | "Letrec");
        let mut bound = if is_sequential { done.saturating_sub(1) } else { 0 }..done;
        if rule == "Letrec" {
            // A value may have to wait for those after it before it fills its placeholder.
            bound.start = judgement.filled;
            while judgement.filled < done && self.stepper.fill(judgement.frame, judgement.filled) {
                judgement.filled += 1;
            }
            bound.end = judgement.filled;
        }
        let has_all_values = done == clauses.len();
        let (mut added, mut names) = (Vec::new(), Vec::new());
        if is_sequential || has_all_values {
            for (clause, value) in clauses[bound.clone()].iter().zip(&judgement.values[bound]) {
                let variable = clause_of(clause)?.0;
                added.push((name(variable)?, value.clone()));
                names.push(variable.clone());
            }
        }
        let opens = match rule {
            "Letrec" => done == 0,
            "Let*" => done > 0 || has_all_values,
            _ => has_all_values,
        };
        if opens {
            self.stepper.expect(StepKind::Enter)?;
            if judgement.frame == 0 {
                judgement.frame = self.stepper.frame();
            }
        } else if rule == "Letrec" && has_all_values && judgement.filled < done {
            self.stepper.peek()?;
            return Err(Refusal::Unexpected);
        }
        if rule == "Named-Let" && has_all_values {
            self.stepper.expect(StepKind::Call)?;
            judgement.frame = self.stepper.frame();
            let id = self.stepper.vm.cx.heap.id(self.stepper.vm.last().other);
            let names = Syntax::list(names, None, list.span(), list.origin());
            let frame = self.terms.extend(judgement.env, Vec::new(), false);
            let procedure =
                self.closure_term(id, &form("λ", Some(names), body, &judgement.syntax), frame);
            let label = name(&clause_of(&judgement.syntax)?.1[0])?;
            judgement.inner = self.terms.extend(frame, vec![(label, procedure)], true);
        }
        if opens || rule == "Letrec" {
            judgement.inner = self.terms.extend(judgement.inner, added, !opens);
        }
        match clauses.get(done).map(clause_of).transpose()? {
            Some((_, [value])) => judgement.premise(value),
            Some(_) => Err(Refusal::Unexpected),
            None => {
                if self.stepper.opens_body() {
                    judgement.inner = self.terms.extend(judgement.inner, Vec::new(), false);
                }
                judgement.finish_with(rule, body, judgement.inner)
            }
        }
    }

    /// The rules for a call. If the operator is the name of a `builtin`, `parts` are the operands alone.
    fn call_rule(
        &mut self,
        judgement: &mut Judgement,
        parts: &[Syntax],
        builtin: Option<&str>,
    ) -> Outcome {
        if let Some(part) = parts.get(judgement.values.len()) {
            return judgement.premise(part);
        }
        let is_first = judgement.values.len() == parts.len();
        let mut kind = self.stepper.next()?;
        let has_begun = kind == StepKind::Begin || !is_first;
        if kind == StepKind::Begin {
            kind = self.stepper.next()?;
        }
        // A built-in that is passed another, as in `(map car l)`, applies it in extra steps, which are skipped.
        let mut nested = 0;
        while has_begun && (matches!(kind, StepKind::Apply | StepKind::Begin) || nested > 0) {
            match kind {
                StepKind::Begin => nested += 1,
                StepKind::Announce => nested -= 1,
                StepKind::Apply => {}
                _ => return Err(Refusal::Unexpected),
            }
            kind = self.stepper.next()?;
        }
        let (vm, operator) =
            (&self.stepper.vm, judgement.values.first().filter(|_| builtin.is_none()));
        if kind == StepKind::Call {
            let is_direct = operator.is_some_and(|term| term.closure().is_some());
            let (body, env) = self.call(&judgement.values)?;
            if !has_begun {
                (judgement.rule, judgement.frame) =
                    (if is_direct { "App" } else { "Apply" }, self.stepper.frame());
            }
            return Ok(Next::Premise(body, env));
        }
        if !matches!(kind, StepKind::Apply | StepKind::Announce) {
            return Err(Refusal::Unexpected);
        }
        let value = self.terms.describe(&vm.cx, vm.last().value, &judgement.values)?;
        let operands = &judgement.values[usize::from(builtin.is_none())..parts.len()];
        let (rule, text) = match (builtin, operands) {
            (Some("-"), [_]) => ("Neg", value.text.clone()),
            (Some("+"), [a, b]) => ("Add", format!("{} + {}", a.text, b.text)),
            _ => {
                let mut call = String::from("(");
                let operator = operator.map_or("", |term| term.text.trim_matches(['⟨', '⟩']));
                call.push_str(builtin.unwrap_or(operator));
                operands.iter().for_each(|operand| call.extend([" ", &operand.text]));
                (if builtin.is_some() { "Prim" } else { "App-Prim" }, call + ")")
            }
        };
        self.condition(format!("v = {text}"));
        Ok(Next::Conclude(rule, value))
    }

    /// The body of the closure that the machine has just called, and σ[x ↦ w, …].
    fn call(&mut self, sources: &[Rc<Term>]) -> Result<(Syntax, Env), Refusal> {
        let (cx, last) = (&self.stepper.vm.cx, self.stepper.vm.last());
        let callee = self.terms.describe(cx, last.other, sources)?;
        let closure = callee.closure().ok_or(Refusal::Unexpected)?;
        let Some([_, list, body @ ..]) = closure.lambda.items() else {
            return Err(Refusal::Unexpected);
        };
        let (required, rest) = match list.datum() {
            Datum::List(items, tail) => (&items[..], tail.as_ref()),
            _ => (&[][..], Some(list)),
        };
        let mut added = Vec::new();
        for (slot, parameter) in required.iter().chain(rest).enumerate() {
            if parameter.ident().is_none() || word(parameter).starts_with("#!") {
                return Err(Refusal::NoRule(closure.lambda.clone()));
            }
            // Search the parameter's own operand first. One closure may occur in several operands, each time with the
            // definitions that it had seen by then.
            let value = cx.heap.slot(last.frame, slot);
            let own = self.terms.describe(cx, value, sources.get(slot + 1..).unwrap_or(&[]));
            let term = own.or_else(|_| self.terms.describe(cx, value, sources))?;
            added.push((name(parameter)?, term));
        }
        self.is_timed &= closure.lambda.span().source == self.source_id;
        let body = sequence(body).ok_or(Refusal::Unexpected)?;
        Ok((body, self.terms.extend(closure.env, added, false)))
    }
}

fn is_integer(text: &str) -> bool {
    text.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit())
}

fn clause_of(clause: &Syntax) -> Result<(&Syntax, &[Syntax]), Refusal> {
    match clause.items() {
        Some([_, arrow, _]) if arrow.is_named("=>") => Err(Refusal::NoRule(clause.clone())),
        items => items.and_then(<[Syntax]>::split_first).ok_or(Refusal::Unexpected),
    }
}
