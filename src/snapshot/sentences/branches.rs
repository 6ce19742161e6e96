//! Sentences for the forms that choose what to evaluate.

use crate::compile::{Op, Pc};
use crate::expand::Choice;
use crate::machine::StepKind;
use crate::snapshot::View;
use crate::syntax::{Origin, Syntax};
use crate::value::Value;

/// The most instructions that are followed in search of a test that takes no step.
const LOOKAHEAD: usize = 64;

impl View<'_> {
    pub(in crate::snapshot) fn branch_sentence(self) -> String {
        let (last, site) = (self.vm.last(), self.last_site());
        let code = |index: usize| Some(self.quote(site?.items()?.get(index)?, last.from));
        let first = code(0).unwrap_or("it".into());
        let (is_true, value) = (last.value.is_true(), self.describe(last.value));
        let verdict = match last.value == Value::bool(is_true) {
            true => value.clone(),
            false => format!("{value}, which counts as true"),
        };
        let (choice, otherwise) = match self.vm.instruction(last.at).op {
            Op::Branch(target, choice) => (choice, target),
            Op::ShortCircuit { on: true, target } => (Choice::Or, target),
            _ => (Choice::And, last.at + 1),
        };
        let next = || self.after_clause(site, otherwise).unwrap_or(" and go on");
        match (choice, is_true) {
            (Choice::If | Choice::If0 | Choice::Guard, _) => {
                let test = match choice {
                    Choice::If0 => {
                        format!("if0: the test is {}zero", if is_true { "" } else { "not " })
                    }
                    _ => format!("if: the test is {verdict}"),
                };
                match if is_true { (code(2), code(3)) } else { (code(3), code(2)) } {
                    (Some(taken), Some(left)) => {
                        format!("{test}, so evaluate {taken} and leave {left} unevaluated.")
                    }
                    (Some(taken), None) => format!("{test}, so evaluate {taken}."),
                    (None, left) => format!(
                        "{test}, so {} is not evaluated, and there is no value.",
                        left.unwrap_or("its arm".into())
                    ),
                }
            }
            (Choice::When | Choice::Unless, _) if is_true == (choice == Choice::When) => {
                format!("{first}: the test is {verdict}, so evaluate the body.")
            }
            (Choice::When | Choice::Unless, _) => {
                format!("{first}: the test is {verdict}, so leave the body unevaluated.")
            }
            (Choice::Cond, _) => {
                // In a term the test has been rewritten to its value by now.
                let test = if first == value || self.substitutes() { "the test" } else { &first };
                match is_true {
                    true => format!(
                        "cond: {test} is {verdict}, so take this clause and leave any later ones unevaluated."
                    ),
                    false => format!(
                        "cond: {test} is #f, so leave this clause's body unevaluated{}.",
                        next()
                    ),
                }
            }
            (Choice::Case, true) => format!(
                "case: the key is in {first}, so take this clause and leave the others unevaluated."
            ),
            (Choice::Case, false) => {
                format!(
                    "case: the key is not in {first}, so leave this clause unevaluated{}.",
                    next()
                )
            }
            (Choice::Do, true) => format!("do: the test is {verdict}, so the loop ends."),
            (Choice::Do, false) => {
                "do: the test is #f, so evaluate the body, then the next values.".into()
            }
            (Choice::And, true) => format!("and: this is {verdict}, so go on to the next operand."),
            (Choice::And, false) => {
                "and: this is #f, so stop with #f and leave the other operands unevaluated.".into()
            }
            (Choice::Or, true) => format!(
                "or: this is {verdict}, so stop with it and leave the other operands unevaluated."
            ),
            (Choice::Or, false) => "or: this is #f, so go on to the next operand.".into(),
        }
    }

    /// The end of the sentence for a clause that is not taken, unless another test follows.
    /// `otherwise` is the instruction that comes next.
    fn after_clause(self, clause: Option<&Syntax>, otherwise: Pc) -> Option<&'static str> {
        let (clause, next) = (clause?, self.vm.instruction(otherwise));
        let is_outside = next
            .site
            .as_ref()
            .is_some_and(|form| form.span() != clause.span() && form.holds(clause.span()));
        if next.op == Op::Constant(Value::VOID) && is_outside {
            return Some(". No clause is left, so there is no value");
        }
        self.is_else(self.next_clause(clause)??).then_some(" and take the else clause")
    }

    /// The clause after this one: `Some(None)` after the last.
    fn next_clause(&self, clause: &Syntax) -> Option<Option<&Syntax>> {
        let clauses = self.form_of(clause)?.items()?;
        Some(clauses.get(clauses.iter().position(|other| other.span() == clause.span())? + 1))
    }

    /// The list that has this clause as an item, unless `eval` built it.
    fn form_of(&self, clause: &Syntax) -> Option<&Syntax> {
        let [.., form, found] = self.vm.program.code_around(clause.span())[..] else { return None };
        (found.span() == clause.span() && found.to_text(80) == clause.to_text(80)).then_some(form)
    }

    fn is_else(self, clause: &Syntax) -> bool {
        let is_variable =
            |test: &Syntax| self.vm.program.expander.declarations.contains_key(&test.span());
        matches!(clause.items(), Some([test, ..]) if test.is_named("else") && !is_variable(test))
    }

    /// A remark for a step whose value decides a test that takes no step: a clause of
    /// `guard`, or the `#:when` of a `match` clause.
    pub(in crate::snapshot) fn stepless_test_remark(self) -> Option<String> {
        let running = self.vm.running();
        let (mut at, mut top) = (running.at, running.values.last().copied());
        let mut remark = None;
        for _ in 0..LOOKAHEAD {
            let instruction = self.vm.instruction(at);
            if instruction.step || self.vm.visible_span(at).is_none() {
                break;
            }
            at += 1;
            match (instruction.op, top.map(Value::is_true)) {
                (Op::Constant(value), _) => top = Some(value),
                (Op::Pick(depth), _) if depth + 1 == instruction.depth => {}
                (Op::Leave | Op::Slide, _) => {}
                (Op::Jump(target), _) => at = target,
                (Op::ShortCircuit { on, target }, Some(is_true)) if on == is_true => at = target,
                (Op::ShortCircuit { .. }, Some(_)) => top = None,
                (Op::Branch(_, Choice::Guard), Some(true)) => {
                    return Some("The guard holds, so this clause is taken.".into());
                }
                (Op::Branch(_, Choice::Guard), Some(false)) => {
                    return Some("The guard fails, so this clause is given up.".into());
                }
                (Op::Branch(target, Choice::Cond), Some(is_true)) => {
                    let clause =
                        instruction.site.as_ref().filter(|c| c.origin() == Origin::Written);
                    remark =
                        clause.and_then(|clause| self.guard_clause(clause, is_true)).or(remark);
                    if is_true {
                        break;
                    }
                    (at, top) = (target, None);
                }
                _ => break,
            }
        }
        remark.or_else(|| self.lone_else_remark())
    }

    /// A remark for the step that opens the frame of a `guard` whose only clause is `else`.
    fn lone_else_remark(self) -> Option<String> {
        let is_opened = self.vm.last().kind == StepKind::Call;
        let scope = self.vm.scope_of(self.vm.last().frame);
        let form = self.vm.program.forms_around(scope.span).pop().filter(|_| is_opened)?;
        let [_, clause] = form.items()?.get(1)?.items()? else { return None };
        (self.keyword_of(form) == Some("guard") && self.is_else(clause))
            .then(|| "guard takes the else clause.".into())
    }

    /// The remark for a clause of `guard` whose test has been decided.
    fn guard_clause(self, clause: &Syntax, is_taken: bool) -> Option<String> {
        if self.keyword_of(self.form_of(self.form_of(clause)?)?) != Some("guard") {
            return None;
        }
        let code = self.quote(clause, self.vm.state.frame);
        Some(match self.next_clause(clause)? {
            _ if is_taken => format!("guard takes the clause {code}."),
            Some(next) if self.is_else(next) => {
                "No test is true, so guard takes the else clause.".into()
            }
            Some(_) => format!("guard passes over the clause {code}."),
            None => "No test is true, so guard raises the value again.".into(),
        })
    }
}
