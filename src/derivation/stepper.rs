//! Steps the machine for the rules, which consume its steps one at a time with one step of lookahead.

use std::rc::Rc;

use crate::builtins::builtin;
use crate::compile::Op;
use crate::expand::{Place, ScopeKind};
use crate::machine::{Diagnostic, Pause, Phase, StepKind, Vm};
use crate::runtime::Request;
use crate::syntax::{Span, Syntax};

/// The limits on the steps and the work up to the end of the last expression.
const MAX_STEPS: u64 = 5_000_000;
const MAX_WORK: u64 = 200_000_000;

/// Why there is no derivation.
pub enum Refusal {
    /// The machine failed.
    Failed(Rc<Diagnostic>),
    /// The program changes something with this form or built-in.
    Mutation(&'static str, Span),
    /// This variable's binding was made or replaced after the environment was captured.
    LateBinding(Syntax),
    /// No rule covers this form.
    NoRule(Syntax),
    /// The machine took a step that the current rule does not expect.
    Unexpected,
    /// The tree or the run is past a limit.
    TooLarge,
}

/// A machine, and how far the rules have followed it.
pub struct Stepper {
    pub vm: Vm,
    /// The last step that the rules have consumed. The machine is at that step, or one further.
    pub consumed: u64,
    /// The number of top-level forms that the machine has finished.
    pub forms: usize,
}

impl Stepper {
    fn run(&mut self) -> Result<(), Refusal> {
        let vm = &mut self.vm;
        if self.consumed >= vm.cx.limits.steps {
            return Err(Refusal::Failed(Rc::new(vm.explain_steps(false))));
        }
        if self.consumed >= MAX_STEPS {
            return Err(Refusal::TooLarge);
        }
        match vm.run(self.consumed + 1, MAX_WORK) {
            Pause::Reached => {}
            Pause::Form { .. } => self.forms += 1,
            Pause::Need(Request::Input) => vm.cx.host.input_ended = true,
            Pause::OutOfMemory => return Err(Refusal::Failed(Rc::new(vm.explain_memory()))),
            Pause::OutOfFuel => return Err(Refusal::TooLarge),
            Pause::Ended if vm.state.step > self.consumed => {}
            _ => return Err(Refusal::Unexpected),
        }
        Ok(())
    }

    /// The kind of the next step, which is not consumed. `Vm::last` then describes it.
    pub fn peek(&mut self) -> Result<StepKind, Refusal> {
        while self.vm.state.step == self.consumed {
            self.run()?;
        }
        if let Phase::Failed(diagnostic) = &self.vm.state.phase {
            return Err(Refusal::Failed(diagnostic.clone()));
        }
        let last = self.vm.last();
        let mutator = match (last.kind, last.other.as_builtin().map(builtin)) {
            (StepKind::Set, _) => "set!",
            (StepKind::Apply | StepKind::Begin, Some(called)) if called.changes.is_some() => {
                called.name
            }
            _ => return Ok(last.kind),
        };
        Err(Refusal::Mutation(mutator, self.span()))
    }

    /// The span of the step that was peeked at.
    pub fn span(&self) -> Span {
        self.vm.instruction(self.vm.last().at).span().unwrap_or(Span::NONE)
    }

    /// Consumes steps up to the next that is not a return or the opening of a body.
    pub fn next(&mut self) -> Result<StepKind, Refusal> {
        loop {
            let kind = self.peek()?;
            self.consumed += 1;
            if kind != StepKind::Return && !self.has_opened_body() {
                return Ok(kind);
            }
        }
    }

    /// As `next`, for a step that must be of this kind.
    pub fn expect(&mut self, kind: StepKind) -> Result<(), Refusal> {
        if self.next()? == kind { Ok(()) } else { Err(Refusal::Unexpected) }
    }

    /// Whether the machine's last step opened a frame for a body's definitions. The rules need no
    /// such step, since each definition extends their environment.
    fn has_opened_body(&self) -> bool {
        let last = self.vm.last();
        last.kind == StepKind::Enter && self.vm.scope_of(last.frame).kind == ScopeKind::Body
    }

    /// Whether the next step opens such a frame.
    pub fn opens_body(&mut self) -> bool {
        self.peek().is_ok() && self.has_opened_body()
    }

    /// Consumes the filling of the placeholder in `slot` of a frame, if that comes next.
    pub fn fill(&mut self, frame: u64, slot: usize) -> bool {
        while matches!(self.peek(), Ok(StepKind::Return)) {
            self.consumed += 1;
        }
        let place = Place::Local { up: 0, slot: slot as u32 };
        let is_next = matches!(self.peek(), Ok(StepKind::Define))
            && self.frame() == frame
            && self.vm.instruction(self.vm.last().at).op == Op::Define(place);
        self.consumed += u64::from(is_next);
        is_next
    }

    /// Consumes a branch, and returns whether its test was true.
    pub fn branch(&mut self) -> Result<bool, Refusal> {
        self.expect(StepKind::Branch).map(|()| self.vm.last().value.is_true())
    }

    /// The number of the frame that the machine's last step opened or ended.
    pub fn frame(&self) -> u64 {
        self.vm.frame_number(self.vm.last().frame)
    }

    /// Consumes the return from a frame, if that comes next. After a tail call there is none.
    pub fn consume_return(&mut self, frame: u64) {
        if frame != 0 && matches!(self.peek(), Ok(StepKind::Return)) && self.frame() == frame {
            self.consumed += 1;
        }
    }

    /// Runs the machine until it has finished this many top-level forms.
    pub fn finish(&mut self, forms: usize) -> Result<(), Refusal> {
        while self.forms < forms {
            self.peek()?;
            self.consumed += 1;
        }
        self.consumed = self.vm.state.step;
        Ok(())
    }
}
