//! Runs a program's forms, and records the derivation tree of its last expression.

use std::rc::Rc;

use super::rules::{Judgement, Next, definition};
use super::stepper::{Refusal, Stepper};
use super::terms::{Env, Term, Terms};
use super::{Derivation, Line};
use crate::machine::{Phase, Vm};
use crate::models::LEXICAL;
use crate::options::{Options, Settings};
use crate::snapshot::{Problem, ProblemKind, View};
use crate::syntax::{Span, Syntax};

/// The most judgements in a tree.
const MAX_JUDGEMENTS: usize = 50_000;
/// A larger tree is counted up to here, so that its refusal can give its size.
const MAX_COUNTED: usize = 300_000;
/// The most text written for one tree, and for all that come before it.
const MAX_BYTES: usize = 96 << 20;

/// A derivation under way.
pub struct Deriver {
    pub(super) stepper: Stepper,
    pub(super) terms: Terms,
    pub(super) is_timed: bool,
    /// The source number of the program.
    pub(super) source_id: u32,
    /// The number of steps that the given definitions took.
    given_steps: u64,
    lines: Vec<Line>,
    judgements: usize,
    /// The most judgements to record. It is 0 during the forms before the last.
    max_recorded: usize,
    depth: u32,
    /// The expression being derived.
    current: Option<Syntax>,
}

/// Derives the last expression of `source`, in the environment that the definitions in `given`
/// and those before it make. The model is always the lexical one.
///
/// ```
/// let tree = framewalk::derive("(define x 3)", "(- x)", Default::default());
/// assert_eq!((tree.lines[0].rule, tree.lines[0].value.as_deref()), (Some("Neg"), Some("-3")));
/// ```
pub fn derive(given: &str, source: &str, options: Options) -> Derivation {
    derive_with(given, source, options.into())
}

/// [`derive`](fn@derive) for any language.
pub fn derive_with(given: &str, source: &str, settings: Settings) -> Derivation {
    let settings = Settings { model: &LEXICAL, limits: settings.limits.capped(), ..settings };
    let mut vm = Vm::new(&settings, || 0.0);
    vm.watch(true);
    let mut deriver = Deriver {
        stepper: Stepper { vm, consumed: 0, forms: 0 },
        terms: Terms::default(),
        is_timed: true,
        source_id: u32::from(!given.is_empty()),
        given_steps: 0,
        lines: Vec::new(),
        judgements: 0,
        max_recorded: 0,
        depth: 0,
        current: None,
    };
    let error = deriver.program(given, source).err().map(|refusal| deriver.explain(refusal));
    if deriver.judgements > deriver.max_recorded || deriver.terms.bytes > MAX_BYTES {
        (deriver.lines, deriver.terms.texts) = Default::default();
    }
    Derivation {
        lines: deriver.lines,
        environments: deriver.terms.texts,
        timed: deriver.is_timed,
        error,
    }
}

impl Deriver {
    fn program(&mut self, given: &str, source: &str) -> Result<(), Refusal> {
        let mut env = self.terms.extend(0, Vec::new(), false);
        let language =
            crate::syntax::language_of(source).unwrap_or(self.stepper.vm.cx.world.language);
        for text in &[given, source][1 - self.source_id as usize..] {
            let vm = &mut self.stepper.vm;
            let number = vm.program.add_text(text, language, false);
            vm.program.entries.push(number);
            vm.start_entry();
            if let Phase::Failed(diagnostic) = &vm.state.phase {
                return Err(Refusal::Failed(diagnostic.clone()));
            }
            let text = vm.program.texts[number as usize].clone();
            let forms = text.forms.as_deref().unwrap_or(&[]);
            let is_expression = |form| vm.program.expander.declares(form, language).is_none();
            let last = forms.iter().rposition(is_expression);
            (self.given_steps, self.stepper.forms) = (self.stepper.consumed, 0);
            for (index, form) in forms.iter().enumerate() {
                self.current = Some(form.clone());
                if number == self.source_id && Some(index) == last {
                    (self.max_recorded, self.judgements) = (MAX_JUDGEMENTS, 0);
                    let derived = self.tree(form, env);
                    if matches!(derived, Ok(_) | Err(Refusal::TooLarge)) {
                        self.current = Some(form.clone());
                    }
                    derived?;
                    // A form is expanded as a whole, so one that takes no step may yet be malformed.
                    self.stepper.finish(index + 1)?;
                    return if self.judgements > self.max_recorded {
                        Err(Refusal::TooLarge)
                    } else {
                        Ok(())
                    };
                }
                env = self.run_earlier_form(form, index, env)?;
            }
        }
        self.current = None;
        Err(Refusal::Unexpected)
    }

    /// Runs a form that comes before the last, and gives the environment after it.
    fn run_earlier_form(&mut self, form: &Syntax, index: usize, env: Env) -> Result<Env, Refusal> {
        let defined = definition(form).map(|(name, value)| (name, self.tree(&value, env)));
        self.current = Some(form.clone());
        self.stepper.finish(index + 1)?;
        let (Some((name, derived)), vm) = (defined, &self.stepper.vm) else { return Ok(env) };
        // If the derivation failed, the machine's value will do, unless it contains a closure.
        let value = derived.or_else(|_| self.terms.describe(&vm.cx, vm.last().value, &[]));
        Ok(value.map_or(env, |value| self.terms.extend(env, vec![(name, value)], true)))
    }

    fn tree(&mut self, syntax: &Syntax, env: Env) -> Result<Rc<Term>, Refusal> {
        let mut ancestors = Vec::new();
        self.depth = 0;
        let mut judgement = self.open(syntax.clone(), env);
        loop {
            (self.depth, self.current) =
                (ancestors.len() as u32 + 1, Some(judgement.syntax.clone()));
            if self.judgements >= MAX_COUNTED || self.terms.bytes > MAX_BYTES {
                return Err(Refusal::TooLarge);
            }
            match self.advance(&mut judgement)? {
                Next::Premise(syntax, env) => {
                    let premise = self.open(syntax, env);
                    ancestors.push(std::mem::replace(&mut judgement, premise));
                }
                Next::Conclude(rule, value) => {
                    let now = self.now();
                    if let Some(line) = self.lines.get_mut(judgement.line) {
                        self.terms.bytes += value.text.len();
                        (line.rule, line.value) = (Some(rule), Some(value.text.clone()));
                        line.end = now;
                    }
                    let Some(parent) = ancestors.pop() else { return Ok(value) };
                    judgement = parent;
                    judgement.values.push(value);
                }
            }
        }
    }

    fn now(&self) -> u32 {
        (self.stepper.consumed - self.given_steps) as u32
    }

    fn open(&mut self, syntax: Syntax, env: Env) -> Judgement {
        self.judgements += 1;
        let mut line = usize::MAX;
        if self.judgements <= self.max_recorded {
            line = self.lines.len();
            self.condition(format!("{} ⊢ {}", self.terms.mention(env), syntax.to_text(usize::MAX)));
            self.lines[line].rule = Some("");
            self.lines[line].span = self.view().span(syntax.span());
        }
        Judgement {
            syntax,
            env,
            inner: env,
            values: Vec::new(),
            rule: "",
            frame: 0,
            filled: 0,
            line,
        }
    }

    /// Adds a side condition to the current judgement.
    pub(super) fn condition(&mut self, text: String) {
        if self.judgements <= self.max_recorded {
            let (depth, start) = (self.depth, self.now());
            self.terms.bytes += text.len();
            let line = Line { depth, rule: None, text, value: None, span: None, start, end: start };
            self.lines.push(line);
        }
    }

    fn view(&self) -> View<'_> {
        View { vm: &self.stepper.vm }
    }

    fn explain(&mut self, mut refusal: Refusal) -> Problem {
        // A form without a rule may turn out to be malformed or to mutate, which makes a better message.
        if let (Refusal::Unexpected | Refusal::NoRule(_), Some(_)) = (&refusal, &self.current)
            && let Err(worse @ (Refusal::Failed(_) | Refusal::Mutation(..))) =
                self.stepper.finish(self.stepper.forms + 1)
        {
            refusal = worse;
        }
        let mut kind = ProblemKind::Run;
        let (message, hint, span) = match (refusal, self.current.clone()) {
            (Refusal::Failed(diagnostic), _) => return self.view().problem(&diagnostic),
            (Refusal::Mutation(name, span), _) => (
                format!("{name} makes a change, but these rules have no store."),
                "They give each name one value for good. The environment diagram shows changes.",
                span,
            ),
            (Refusal::LateBinding(name), _) => (
                format!(
                    "{} is bound by a definition that this environment cannot show: these rules have no store.",
                    name.to_text(60)
                ),
                "Define each name once, with a plain define, before the closures that use it are made.",
                name.span(),
            ),
            (Refusal::TooLarge, current) => {
                kind = ProblemKind::Limit;
                let (count, is_whole) = (self.judgements, self.lines.first().map(|l| &l.value));
                let message = match is_whole {
                    Some(value) if count > MAX_JUDGEMENTS => format!(
                        "The derivation is too large: it has {}{count} judgements, and the limit is {MAX_JUDGEMENTS}.",
                        if value.is_some() { "" } else { "more than " }
                    ),
                    _ => format!(
                        "The derivation is too large: after {} steps its values or its work are past the limit.",
                        self.stepper.consumed
                    ),
                };
                let hint = "Try a smaller input, and check that the program ends.";
                (message, hint, current.map_or(Span::NONE, |current| current.span()))
            }
            (Refusal::NoRule(form), _) | (_, Some(form)) => (
                format!("No rule covers {}.", form.to_text(60)),
                "The rules cover pure Scheme without macros, records, continuations or files.",
                form.span(),
            ),
            (_, None) => (
                "There is no expression to derive.".into(),
                "End the program with one, such as a call of what it defines.",
                Span::NONE,
            ),
        };
        Problem {
            message,
            hint: Some(hint.into()),
            span: self.view().span(span),
            kind,
            out_of_memory: None,
        }
    }
}
