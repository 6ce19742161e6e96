//! The built-ins that transfer control: `apply`, multiple values and continuations.
//!
//! Capturing moves the stack into a segment in the heap and leaves a link to it, and returning
//! copies a few calls back at a time. So `call/cc` costs the same however deep the stack is.

use super::call::Call;
use super::error::MachineError;
use super::{StepKind, Vm};
use crate::builtins::{Control, named};
use crate::compile::{Code, stub};
use crate::print::{Style, to_text};
use crate::runtime::{BuiltinError, FailedTest, Register};
use crate::syntax::Span;
use crate::value::layout::GLOBAL;
use crate::value::{Kind, Value, push_all};

/// The most characters that are kept of a failed test's report.
const MAX_REPORT: usize = 1000;
/// The work of spreading one argument. A native that takes any number counts none for each of them.
const ARGUMENT_WORK: usize = 7;
/// The work of resuming a continuation.
pub(super) const RESUME_WORK: usize = 12;
/// The words of a link: a segment, a length, no frame, and `stub::REFILL`.
pub(super) const LINK: usize = 4;
/// The words that a refill copies at least, unless the segment ends first.
const REFILL_WORDS: usize = 4;

/// The bottom of a stack that goes on in the first `length` words of a segment.
#[inline(always)]
pub(super) fn link(segment: Value, length: usize) -> [Value; LINK] {
    [segment, Value::index(length), Value::object_at(GLOBAL), Value::index(stub::REFILL)]
}

/// The index in a segment from which one refill copies. It is always the base of an activation.
#[inline(always)]
pub(super) fn refill_start(code: &Code, words: &[Value]) -> usize {
    let mut start = words.len();
    while let [.., resume] = words[..start]
        && (words.len() - start < REFILL_WORDS || resume == Value::index(stub::REFILL))
    {
        start -= 1 + code.instructions[resume.as_index()].depth as usize;
    }
    start
}

/// How to restore the stack if a call that `apply` or `call/cc` has rewritten then fails.
pub(super) struct Undo {
    /// Where the values in `Vm::displaced` go.
    height: usize,
    /// The continuation that took what lay under them.
    captured: Option<Value>,
}

impl Vm {
    /// Carries out a control built-in, and gives the call that is to be made in its place, if any.
    pub(super) fn control(
        &mut self,
        control: Control,
        call: Call,
        undo: &mut Option<Undo>,
    ) -> Result<Option<Call>, MachineError> {
        let (callee, first) = (self.state.stack[call.at], self.state.stack[call.at + 1]);
        let last = self.state.stack[self.state.stack.len() - 1];
        match control {
            Control::Apply => {
                self.remember(call, undo);
                self.spread(call.at, last).map_err(|error| MachineError::Builtin(callee, error))?;
                return Ok(Some(call));
            }
            Control::Receive => {
                self.remember(call, undo);
                self.state.stack.truncate(call.at);
                self.state.stack.push(first);
                match self.cx.heap.fields_of(last, Kind::Values) {
                    Some(values) => push_all(&mut self.state.stack, values),
                    None => self.state.stack.push(last),
                }
                self.cx.pay((self.state.stack.len() - call.at) * ARGUMENT_WORK);
                return Ok(Some(call));
            }
            Control::CallCc => return Ok(Some(self.capture(first, call, undo))),
            Control::Resume if self.cx.heap.is(first, Kind::Continuation) => {
                self.resume(first, last, true)
            }
            Control::Resume => return Err(MachineError::NotProcedure(first)),
            Control::Eval => self.eval(call)?,
            Control::Load => self.load_form(call)?,
            Control::Expanded => self.expanded(call)?,
            Control::RecordTest => self.record_test(first, last, call),
        }
        Ok(None)
    }

    /// `(%record-test place failure)`
    fn record_test(&mut self, place: Value, failure: Value, call: Call) {
        let span = match self.cx.items(place).as_deref() {
            Ok(&[source, start, end]) => {
                let [source, start, end] = [source, start, end].map(|n| n.as_index() as u32);
                Span { source, start, end, copy: 0 }
            }
            _ => self.blame().unwrap_or(Span::NONE),
        };
        let failure = failure.is_true().then(|| FailedTest {
            step: self.state.step,
            span,
            report: to_text(&self.cx, failure, Style::Display, MAX_REPORT),
        });
        self.cx.record_test(failure);
        self.give(Value::VOID, call);
    }

    /// Rewrites the call of `apply` at `at` into a call of its first argument.
    fn spread(&mut self, at: usize, list: Value) -> Result<(), BuiltinError> {
        let stack = &mut self.state.stack;
        stack.pop();
        stack.remove(at);
        let mut rest = list;
        // Only a long list can be circular, and only that is worth checking first.
        for _ in 0..16 {
            let Some((item, next)) = self.cx.heap.pair(rest) else { break };
            stack.push(item);
            rest = next;
        }
        if rest != Value::NIL {
            let items = self.cx.items(list)?;
            stack.extend(items.iter().skip(16));
            self.cx.pay(items.len() * ARGUMENT_WORK);
        }
        Ok(())
    }

    fn remember<'a>(&mut self, call: Call, undo: &'a mut Option<Undo>) -> &'a mut Undo {
        undo.get_or_insert_with(|| {
            self.displaced.clear();
            push_all(&mut self.displaced, &self.state.stack[call.at..]);
            Undo { height: call.at, captured: None }
        })
    }

    pub(super) fn undo(&mut self, Undo { height, captured }: Undo) {
        if let Some(continuation) = captured {
            self.state.stack = self.segment(self.cx.heap.fields(continuation)).to_vec();
        }
        self.state.stack.resize(height, Value::VOID);
        push_all(&mut self.state.stack, &self.displaced);
    }

    /// Moves the stack into a continuation, and sets up the call of `receiver` on it.
    fn capture(&mut self, receiver: Value, call: Call, undo: &mut Option<Undo>) -> Call {
        let undo = self.remember(call, undo);
        self.suspend(call);
        let is_link = self.state.stack.len() == LINK
            && self.state.stack[LINK - 1] == Value::index(stub::REFILL);
        let link = match self.state.stack[..] {
            [segment, length, ..] if is_link => [segment, length],
            _ => [
                self.cx.heap.object(Kind::Segment, &self.state.stack),
                Value::index(self.state.stack.len()),
            ],
        };
        let [winders, handlers, parameters, _] = self.cx.world.registers;
        let continuation = self
            .cx
            .heap
            .object(Kind::Continuation, &[link[0], link[1], winders, handlers, parameters]);
        if undo.captured.is_none() && !is_link {
            undo.captured = Some(continuation);
        }
        self.set_link(link[0], link[1].as_index());
        push_all(&mut self.state.stack, &[receiver, continuation]);
        Call { at: LINK, cut: Some(LINK), is_detached: true, ..call }
    }

    fn set_link(&mut self, segment: Value, length: usize) {
        self.state.stack.clear();
        push_all(&mut self.state.stack, &link(segment, length));
    }

    /// Copies the innermost activations back from the segment, when only its link is left on the stack.
    pub(super) fn refill(&mut self) {
        let (segment, length) = (self.state.stack[0], self.state.stack[1].as_index());
        let start = refill_start(&self.program.code, &self.cx.heap.fields(segment)[..length]);
        self.set_link(segment, start);
        self.state.stack.truncate(if start == 0 { 0 } else { LINK });
        push_all(&mut self.state.stack, &self.cx.heap.fields(segment)[start..length]);
    }

    /// Resumes a continuation. If `dynamic-wind` thunks must run first, gives the call that runs them.
    pub(super) fn call_continuation(&mut self, call: Call) -> Option<Call> {
        let continuation = self.state.stack[call.at];
        let value = match &self.state.stack[call.at + 1..] {
            [one] => *one,
            several => self.cx.heap.object(Kind::Values, several),
        };
        let winders = self.cx.heap.fields(continuation)[2];
        if winders == self.cx.register(Register::Winders) {
            self.resume(continuation, value, call.step);
            return None;
        }
        self.state.stack.truncate(call.at);
        push_all(&mut self.state.stack, &[named("%rewind"), continuation, winders, value]);
        Some(Call { step: false, ..call })
    }

    fn resume(&mut self, continuation: Value, value: Value, step: bool) {
        self.note_exit(Value::UNSET, 0);
        self.took_if(step, StepKind::Jump, GLOBAL, value, continuation);
        let fields = self.cx.heap.fields(continuation);
        let (segment, length) = (fields[0], fields[1].as_index());
        self.cx.world.registers[..3].copy_from_slice(&fields[2..]);
        self.set_link(segment, length);
        self.cx.pay(RESUME_WORK);
        self.deliver(value);
    }

    /// Calls the current handler on `raised`, in place of the instruction that failed.
    pub(super) fn raise(&mut self, raised: Value) -> Result<(), MachineError> {
        let at = self.base() + self.instruction(self.state.pc + 1).depth as usize - 1;
        self.took(StepKind::Raise, GLOBAL, raised, Value::UNSET);
        self.state.stack.truncate(at);
        push_all(&mut self.state.stack, &[named("%raise"), raised]);
        self.invoke(Call { at, cut: None, step: false, is_detached: false })
    }
}
