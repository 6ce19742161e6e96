//! The trace: what the machine records for snapshots. It always records the last step. While it is
//! watched, it also records the frames that were opened or left in the window.

use std::cell::Cell;
use std::collections::VecDeque;

use super::callers::CallerCache;
use super::vm::Position;
use super::{Mutation, State, Vm};
use crate::builtins::changed_argument;
use crate::compile::Pc;
use crate::value::layout::GLOBAL;
use crate::value::{Tracer, Value};

/// The length of a step's window. An unreachable frame stays in snapshots for this many steps.
pub const WINDOW_STEPS: u64 = 2_000;
/// A frame leaves the window sooner after this much allocation, since it keeps its data alive.
const WINDOW_BYTES: u64 = 64 << 20;

/// What a step did, in terms of the fields of `LastStep`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepKind {
    /// Nothing yet.
    Start,
    /// Found `value` in `frame`.
    Lookup,
    /// Bound `value` in `frame`, in place of `other`.
    Define,
    /// Changed a binding in `frame` from `other` to `value`.
    Set,
    /// Made the closure `value`.
    Closure,
    /// Called `other`, which opened `frame`.
    Call,
    /// Opened `frame` without a call.
    Enter,
    /// Applied the built-in `other` to `arguments`, which gave `value`.
    Apply,
    /// Called `other` on `arguments`, which is hidden code.
    Begin,
    /// The built-in `other` gave `value`.
    Announce,
    /// Chose by `value`.
    Branch,
    /// Ended `frame` with `value`.
    Return,
    /// Gave `value` to the continuation `other`.
    Jump,
    /// Raised `value`, for a handler to take.
    Raise,
    /// Finished a top-level form with `value`.
    Finish,
    /// Called `exit`.
    Exit,
    /// Failed.
    Fail,
    /// Gave up an unfinished run.
    Abandon,
}

/// The last step. `StepKind` says what `frame`, `value`, `other` and `arguments` hold.
#[derive(Clone)]
pub struct LastStep {
    pub kind: StepKind,
    /// Its instruction.
    pub at: Pc,
    /// The frame that was current before it.
    pub from: usize,
    pub frame: usize,
    pub value: Value,
    pub other: Value,
    /// Only the first few are kept, and only while the machine is watched.
    pub arguments: Vec<Value>,
    /// For a `Call`, whether `call/cc` made it. Known only while the machine is watched.
    pub is_capture: bool,
}

impl Default for LastStep {
    fn default() -> Self {
        let (value, other) = (Value::UNSET, Value::UNSET);
        Self {
            kind: StepKind::Start,
            at: 0,
            from: GLOBAL,
            frame: GLOBAL,
            value,
            other,
            arguments: Vec::new(),
            is_capture: false,
        }
    }
}

/// A frame that was opened or left in the window.
#[derive(Clone, Copy)]
pub struct Recent {
    /// The step that opened or left it; if hidden code did that, the next step.
    pub step: u64,
    pub frame: usize,
    /// What it returned, or `Value::UNSET`.
    pub returned: Value,
    /// For a call's frame, the number of its caller's frame if that was known.
    pub caller: Option<u64>,
    /// The value of `Heap::made` at that step.
    made: u64,
}

impl Recent {
    fn is_old(&self, step: u64, made: u64) -> bool {
        self.step + WINDOW_STEPS <= step || made.wrapping_sub(self.made) > WINDOW_BYTES
    }
}

/// How much of the trace a state has, which decides the steps whose snapshots it can lead to.
#[derive(Clone, Copy)]
pub struct Coverage {
    pub step: u64,
    pub is_at_rest: bool,
    /// Whether the machine is at rest, and the trace has all that describes its last step.
    pub knows_last_step: bool,
    /// Whether `Vm::is_large` may hold. A large state may need less than a whole window.
    pub may_be_large: bool,
    /// Every step after this one has been watched, still can be, or has left the window.
    pub watched_after: u64,
    /// The value of `Heap::made`.
    made: u64,
}

impl Coverage {
    /// Whether allocation has pushed all steps up to this state out of the window of a `later` one.
    pub fn has_expired_by(self, later: Coverage) -> bool {
        later.made > self.made + WINDOW_BYTES
    }

    /// Whether a run from this state to `step` can arrive with a whole window watched.
    pub fn has_window_of(self, step: u64) -> bool {
        self.watched_after <= step.saturating_sub(WINDOW_STEPS)
    }
}

/// The trace keeps frames alive, but never affects a run.
#[derive(Clone, Default)]
pub(super) struct Trace {
    pub last: LastStep,
    /// Present while the machine is watched.
    pub recent: Option<VecDeque<Recent>>,
    pub mutation: Option<Mutation>,
    pub callers: CallerCache,
    /// The last answer of `Vm::is_large`, and its step.
    pub is_large: Cell<Option<(u64, bool)>>,
    since: Start,
}

/// The point at which a watch began.
#[derive(Clone, Copy, Default)]
struct Start {
    step: u64,
    is_at_rest: bool,
    /// The value of `Heap::made`.
    made: u64,
}

impl Trace {
    pub fn bytes(&self) -> usize {
        self.recent.as_ref().map_or(0, VecDeque::len) * size_of::<Recent>()
    }

    pub fn forget_old(&mut self, step: u64, made: u64) {
        while let Some(recent) = &mut self.recent
            && recent.front().is_some_and(|first| first.is_old(step, made))
        {
            recent.pop_front();
        }
    }

    /// Sets the caller in the latest record, if that is about `frame`.
    pub fn set_latest_caller(&mut self, frame: usize, caller: Option<u64>) {
        let latest = self.recent.as_mut().and_then(VecDeque::back_mut);
        if let Some(latest) = latest.filter(|latest| latest.frame == frame) {
            latest.caller = caller;
        }
    }

    /// Hands the trace's pointers to the collector.
    pub fn keep(&mut self, tracer: &mut Tracer) {
        self.callers.clear();
        let last = &mut self.last;
        tracer.frame(&mut last.from);
        tracer.frame(&mut last.frame);
        tracer.values(std::slice::from_mut(&mut last.value));
        tracer.values(std::slice::from_mut(&mut last.other));
        tracer.values(&mut last.arguments);
        if let Some(mutation) = &mut self.mutation {
            tracer.values(std::slice::from_mut(&mut mutation.builtin));
            tracer.values(std::slice::from_mut(&mut mutation.object));
            tracer.values(&mut mutation.fields);
        }
        for recent in self.recent.iter_mut().flatten() {
            tracer.frame(&mut recent.frame);
            tracer.values(std::slice::from_mut(&mut recent.returned));
        }
    }
}

impl Vm {
    /// The last step. It is known only when the machine is at rest.
    pub fn last(&self) -> &LastStep {
        &self.trace.last
    }

    /// Starts or stops recording the window. While it is recorded, only hidden code runs fused.
    pub fn watch(&mut self, on: bool) {
        if on != self.is_watched() {
            self.trace.recent = on.then(VecDeque::new);
            self.trace.since = self.here();
            self.trace.mutation = None;
        }
    }

    fn here(&self) -> Start {
        Start { step: self.state.step, is_at_rest: self.is_at_rest(), made: self.cx.heap.made() }
    }

    pub fn coverage(&self) -> Coverage {
        let (Start { step, is_at_rest, made }, last) = (self.here(), self.last());
        let since = if self.is_watched() { self.trace.since } else { self.here() };
        // The steps that had to be watched. A library procedure is noted at the step that calls it.
        let needed = match last.kind {
            StepKind::Start | StepKind::Define | StepKind::Finish => 0,
            StepKind::Exit | StepKind::Fail | StepKind::Abandon => 0,
            StepKind::Announce if changed_argument(&self.cx, last.other).is_some() => 2,
            _ => 1,
        };
        Coverage {
            step,
            is_at_rest,
            knows_last_step: is_at_rest && since.step + needed <= step,
            may_be_large: self.may_be_large(),
            made,
            watched_after: match made.wrapping_sub(since.made) > WINDOW_BYTES {
                true => 0,
                false => since.step + u64::from(!since.is_at_rest),
            },
        }
    }

    pub fn is_watched(&self) -> bool {
        self.trace.recent.is_some()
    }

    /// The step after which the current step's window begins. A large state's window includes no
    /// step of a long form, because nothing warns of such a form's end in time to watch its last
    /// steps, and replaying them would mean restoring a large checkpoint.
    pub fn window_start(&self) -> u64 {
        let State { step, form_start, long_form_end, .. } = self.state;
        let start = step.saturating_sub(WINDOW_STEPS);
        match step - form_start >= WINDOW_STEPS {
            true if self.is_large() => u64::MAX,
            false if long_form_end > start && self.is_large() => long_form_end,
            _ => start,
        }
    }

    /// The frames that were opened or left in the window, as far as that was watched.
    pub fn recent(&self) -> impl Iterator<Item = &Recent> {
        let (step, made, start) = (self.state.step, self.cx.heap.made(), self.window_start());
        let all = self.trace.recent.iter().flatten();
        all.filter(move |recent| recent.step > start && !recent.is_old(step, made))
    }

    /// Notes that a top-level form begins.
    pub(super) fn note_form(&mut self) {
        let state = &mut self.state;
        if state.step - std::mem::replace(&mut state.form_start, state.step) >= WINDOW_STEPS {
            state.long_form_end = state.step;
        }
    }

    /// Counts the current instruction as a step. Call it before changing `pc` or `frame`.
    pub(super) fn took(&mut self, kind: StepKind, frame: usize, value: Value, other: Value) {
        let last = &mut self.trace.last;
        (last.kind, last.at, last.from) = (kind, self.state.pc, self.state.frame);
        (last.frame, last.value, last.other) = (frame, value, other);
        self.state.step += 1;
        self.position = Position::AtRest;
    }

    /// Notes the arguments on the stack from `start`.
    pub(super) fn note_arguments(&mut self, start: usize) {
        self.trace.last.arguments.clear();
        if self.is_watched() {
            self.trace.last.arguments.extend(self.state.stack[start..].iter().take(8));
        }
    }

    /// Notes that a frame was opened or left.
    pub(super) fn note_frame(&mut self, frame: usize, returned: Value) {
        if self.is_watched() && self.scope_of(frame).drawn {
            let (step, made) = (self.state.step, self.cx.heap.made());
            self.trace.forget_old(step, made);
            let recent = Recent { step: step + 1, frame, returned, caller: None, made };
            self.trace.recent.get_or_insert_default().push_back(recent);
        }
    }

    /// Notes that the running activation ends, and gives its outermost drawn frame. The
    /// activations that wait for it are in the first `below` words of the stack.
    pub(super) fn note_exit(&mut self, returned: Value, below: usize) -> usize {
        let mut outermost = GLOBAL;
        if self.is_watched() {
            for frame in self.own_frames(self.state.frame, self.state.pc).collect::<Vec<_>>() {
                self.note_frame(frame, returned);
                self.note_waiting_caller(frame, below);
                outermost = if self.scope_of(frame).drawn { frame } else { outermost };
            }
        }
        outermost
    }
}
