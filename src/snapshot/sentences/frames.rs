//! Sentences for making a closure, and for opening and leaving a frame.

use super::{WIDTH, in_words};
use crate::builtins::public_name;
use crate::compile::Op;
use crate::expand::{Parameter, ScopeKind, Variable};
use crate::machine::Activation;
use crate::snapshot::View;
use crate::syntax::spelling::cut;
use crate::value::Value;

impl<'a> View<'a> {
    pub(in crate::snapshot) fn closure_sentence(self) -> String {
        let (vm, last) = (self.vm, self.vm.last());
        let first = vm.cx.heap.mark(last.value) as usize;
        let procedure = &vm.program.code.procedures[first];
        let scope = &vm.program.expander.scopes[procedure.scope];
        let takes = match (self.clauses(first).count(), &procedure.parameters[..]) {
            (1, []) => "with no parameters".into(),
            (1, [Parameter::Rest]) => {
                format!(
                    "that takes any number of arguments, as {}",
                    cut(&scope.variables[0].name, WIDTH)
                )
            }
            (1, _) => format!("with the parameters {}", self.parameter_list(first)),
            (count, _) => format!(
                "with {count} clauses, for the parameters {}",
                in_words(self.clauses(first).map(|clause| self.parameter_list(clause)).collect())
            ),
        };
        let remembers = match scope.kind {
            ScopeKind::DynamicCall => "no frame".into(),
            _ => self.frame_name(vm.drawn(vm.cx.heap.closure_frame(last.value))),
        };
        format!(
            "Make a closure {takes}. It remembers {remembers}, and its body is not evaluated until it is called."
        )
    }

    /// The parameters of one clause as a `lambda` writes them, the optional ones in square brackets.
    fn parameter_list(self, clause: usize) -> String {
        let procedure = &self.vm.program.code.procedures[clause];
        let variables = &self.vm.program.expander.scopes[procedure.scope].variables;
        if let [Parameter::Rest] = procedure.parameters[..] {
            return cut(&variables[0].name, WIDTH);
        }
        let word = |(parameter, Variable { name, .. }): (&Parameter, &Variable)| match parameter {
            Parameter::Required => name.to_string(),
            Parameter::Optional => format!("[{name}]"),
            Parameter::Rest => format!(". {name}"),
            Parameter::Keyword { name: keyword, required: true } => format!("#:{keyword} {name}"),
            Parameter::Keyword { name: keyword, .. } => format!("#:{keyword} [{name}]"),
        };
        let words: Vec<_> = procedure.parameters.iter().zip(variables).map(word).collect();
        format!("({})", cut(&words.join(" "), WIDTH))
    }

    /// ", and bind x to 1" for the variables that a new frame starts with.
    fn initial_bindings(self, frame: usize) -> String {
        let given = self.variables(frame).filter(|v| v.2 != Value::UNSET && v.2 != Value::DEFAULT);
        let bindings = given
            .take(1000)
            .map(|(name, _, value)| format!("{} to {}", cut(name, WIDTH), self.describe(value)));
        let bindings = in_words(bindings.collect());
        if bindings.is_empty() { bindings } else { format!(", and bind {bindings}") }
    }

    /// The name of the built-in, such as `map`, that these hidden activations belong to.
    pub(super) fn calling_builtin(
        self,
        activations: impl Iterator<Item = Activation<'a>>,
    ) -> Option<&'a str> {
        public_name(&self.vm.cx, self.vm.builtin_among(activations)?)
    }

    /// The sentence for a call of one of the learner's closures.
    pub(in crate::snapshot) fn call_sentence(self) -> String {
        let (vm, last) = (self.vm, self.vm.last());
        let call = match self.calling_builtin(vm.waiting_in(vm.running().below)) {
            _ if last.is_capture => "Capture what is waiting as a continuation, and call".into(),
            Some(builtin) if self.last_site().is_none() => format!("{builtin} calls"),
            _ => "Call".into(),
        };
        let callee =
            self.frame_label(last.frame).map_or("the closure".into(), |name| cut(name, WIDTH));
        let whose = match vm.scope_of(last.frame).kind {
            ScopeKind::DynamicCall => "the caller's frame",
            _ => "the closure's frame",
        };
        let frame = self.frame_name(last.frame);
        let parent = self.frame_name(vm.drawn(vm.cx.heap.parent(last.frame)));
        let (bindings, tail) =
            (self.initial_bindings(last.frame), self.tail_call_remark().unwrap_or_default());
        if self.is_isolated(last.frame) {
            return format!("{call} {callee}: open {frame}, which has no parent{bindings}.{tail}");
        }
        format!("{call} {callee}: open {frame}, whose parent is {whose} {parent}{bindings}.{tail}")
    }

    /// A remark for a tail call that ended some of the learner's frames.
    fn tail_call_remark(self) -> Option<String> {
        let (vm, last) = (self.vm, self.vm.last());
        let Op::Call { tail: true, .. } = vm.instruction(last.at).op else { return None };
        let ended = vm.own_frames(last.from, last.at).filter(|&frame| vm.scope_of(frame).drawn);
        let ended: Vec<_> = ended.collect();
        let has = if ended.first()? == ended.last()? { "has" } else { "have" };
        let parent = vm.drawn(vm.cx.heap.parent(last.frame));
        let stays = match ended.contains(&parent) {
            true => format!(" As its parent, {} stays alive.", self.frame_name(parent)),
            false => String::new(),
        };
        Some(format!(
            " This is a tail call: {} replaces {}, which {has} nothing left to do.{stays}",
            self.frame_name(last.frame),
            in_words(ended.into_iter().map(|frame| self.frame_name(frame)).collect())
        ))
    }

    /// The sentence for a frame that a form such as `let` opens.
    pub(in crate::snapshot) fn enter_sentence(self) -> String {
        let (vm, last) = (self.vm, self.vm.last());
        let (frame, label) = (self.frame_name(last.frame), cut(&self.label(last.frame), WIDTH));
        let parent = self.frame_name(vm.drawn(vm.cx.heap.parent(last.frame)));
        let open = format!("{label}: open {frame}, whose parent is {parent}");
        let (scope, bindings) = (vm.scope_of(last.frame), self.initial_bindings(last.frame));
        let next = match (scope.kind, vm.instruction(last.at).op, &*label) {
            (ScopeKind::Letrec(1..), ..) => {
                return format!("{open}, with placeholders. Their values are not evaluated yet.");
            }
            (ScopeKind::Body, ..) => {
                return format!(
                    "This body defines a name that the code beside it must not see, so it gets a frame of its own: open {frame}, whose parent is {parent}."
                );
            }
            (_, Op::Iterate { .. }, _) => return format!("Next round of {open}{bindings}."),
            (_, Op::EnterLoop { .. }, _) => " The first call of it is next.".into(),
            (.., "do") => " The test is next.".into(),
            (.., "let" | "let*") => match self.next_binding(last.frame) {
                Some(next) => format!(" The binding of {} is next.", cut(&next.name, WIDTH)),
                None => " Its body is not evaluated until now.".into(),
            },
            _ => String::new(),
        };
        format!("{open}{bindings}.{next}")
    }

    /// The variable that a `let*` binds after that of this frame.
    pub(in crate::snapshot) fn next_binding(self, frame: usize) -> Option<&'a Variable> {
        let (id, scope) = (self.vm.cx.heap.scope(frame), self.vm.scope_of(frame));
        // The scopes of one `let*` are numbered in a row.
        let next = self.vm.program.expander.scopes.all.get(id + 1)?;
        let is_same_form =
            next.parent as usize == id && next.span == scope.span && next.label == scope.label;
        next.variables.first().filter(|variable| is_same_form && variable.initialised)
    }

    /// The sentence for the end of a call or of a form such as `let`.
    pub(in crate::snapshot) fn return_sentence(self) -> String {
        let (vm, last) = (self.vm, self.vm.last());
        let (frame, label) = (self.frame_name(last.frame), self.label(last.frame));
        let here = self.frame_name(vm.current_frame());
        if last.value == Value::UNSET {
            return format!(
                "{label} ({frame}) is finished, as its guard failed. The next clause is tried in {here}."
            );
        }
        let verb = if vm.scope_of(last.frame).is_call() { "returns" } else { "is done, and gives" };
        let gives = format!("{label} ({frame}) {verb} {}", self.describe(last.value));
        if let Some(builtin) = self.calling_builtin(vm.activations()) {
            return format!("{gives} to {builtin}.");
        }
        match self.frames_ended_without_step() {
            (ended, _) if ended.is_empty() => format!("{gives}. Evaluation goes on in {here}."),
            (ended, next) => format!(
                "{gives}. That ends {} too, and evaluation goes on in {}.",
                in_words(ended),
                self.frame_name(next)
            ),
        }
    }

    /// The frames that end before the next step with no step of their own, as the outer ones of a
    /// `let*` do, and the frame that is current then.
    fn frames_ended_without_step(self) -> (Vec<String>, usize) {
        let vm = self.vm;
        let (mut at, mut frame, mut ended) = (vm.state.pc, vm.state.frame, Vec::new());
        while !vm.instruction(at).step {
            at = match vm.instruction(at).op {
                Op::Leave => {
                    ended.extend(vm.scope_of(frame).drawn.then(|| self.frame_name(frame)));
                    frame = vm.cx.heap.parent(frame);
                    at + 1
                }
                Op::Slide => at + 1,
                Op::Jump(target) => target,
                _ => break,
            };
        }
        (ended, vm.drawn(frame))
    }
}
