//! What happens when an instruction cannot be carried out: a handler takes over, or the run ends.

use super::{Did, Pause, Phase, Vm};
use crate::expand::Place;
use crate::runtime::{Cause, Fault, Register};
use crate::syntax::{Name, Span, SyntaxError};
use crate::value::layout::GLOBAL;
use crate::value::{Kind, Value};

/// The steps that raising is worth, with the handler's hidden code.
const RAISING: usize = 300;
/// The steps that wording an error is worth.
const WORDING: usize = 500;

/// Why an instruction cannot be carried out.
pub(super) enum Trouble {
    /// This procedure failed, or with `#f` the machine itself.
    Fault(Value, Fault),
    Unbound(Place),
    NotProcedure(Value),
    /// This procedure does not take this many arguments.
    Arity(Value, usize),
    Syntax(Box<SyntaxError>),
}

/// The stage at which a run failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Read,
    Expand,
    Run,
    Limit,
}

/// What ended a run, worded for a learner.
#[derive(Clone, Debug)]
pub struct Failure {
    /// What went wrong.
    pub message: String,
    /// The likely cause or cure.
    pub hint: Option<String>,
    /// The place in the learner's source.
    pub span: Option<Span>,
    /// The stage.
    pub stage: Stage,
    /// The name that was not found, if that is what went wrong.
    pub unbound: Option<Name>,
}

impl Failure {
    pub(super) fn new(message: String, hint: Option<String>) -> Self {
        Self { message, hint, span: None, stage: Stage::Run, unbound: None }
    }

    pub(super) fn of_syntax(error: &SyntaxError, stage: Stage) -> Self {
        Self {
            span: error.span.is_some().then_some(error.span),
            stage: if error.is_limit && stage != Stage::Read {
                Stage::Limit
            } else if error.is_refusal {
                Stage::Run
            } else {
                stage
            },
            ..Self::new(error.message.clone(), error.hint.clone())
        }
    }
}

impl Vm {
    pub(super) fn handle(&mut self, trouble: Trouble) -> Option<Pause> {
        let (mut raised, mut class) = (None, "error");
        match &trouble {
            Trouble::Fault(_, Fault(cause)) => match &**cause {
                Cause::Need(request) => return Some(Pause::Need(request.clone())),
                Cause::Exit(status) => {
                    self.took(Did::Exit, GLOBAL, Value::UNSET, Value::UNSET);
                    self.unwind();
                    self.state.phase = Phase::Exited(*status);
                    return None;
                }
                Cause::Raise(value) => raised = Some(*value),
                Cause::Failed { class: own, .. } => class = own,
                Cause::WrongType { .. } => class = "wrong-type",
                Cause::Limit(_) | Cause::Memory => {}
            },
            Trouble::Unbound(_) => class = "unbound",
            Trouble::NotProcedure(_) => class = "wrong-type",
            Trouble::Arity(..) => class = "arity",
            Trouble::Syntax(_) => class = "syntax",
        }
        self.cx.pay(RAISING);
        let has_handler = self.cx.register(Register::Handlers) != Value::NIL;
        let raised = match raised {
            Some(raised) if has_handler => raised,
            _ => {
                let failure = self.explain(&trouble);
                self.cx.pay(WORDING);
                if !has_handler || failure.stage == Stage::Limit {
                    self.fail(failure);
                    return None;
                }
                // A hint may tell of code that a replay has compiled and the first run had not, so
                // nothing that a program can see holds it.
                let fields = [
                    self.cx.symbol(class),
                    self.cx.heap.string(&failure.message),
                    Value::NIL,
                    Value::FALSE,
                ];
                self.cx.heap.object(Kind::Condition, &fields)
            }
        };
        if let Err(trouble) = self.raise(raised) {
            let failure = self.explain(&trouble);
            self.fail(failure);
        }
        None
    }
}
