//! The machine as a whole: its main loop and its entries.

use std::rc::Rc;

use super::error::MachineError;
use super::fast::Fused;
use super::memory::Pacing;
use super::trace::Trace;
use super::{Checkpoint, Phase, Program, State, StepKind};
use crate::builtins::name_of;
use crate::compile::{Instruction, stub};
use crate::expand::Scope;
use crate::options::Settings;
use crate::runtime::{Context, Request};
use crate::value::Value;
use crate::value::layout::GLOBAL;

/// The work that an instruction counts for when `execute` carries it out.
const INSTRUCTION_WORK: u64 = 5;

/// Why the machine has stopped running.
#[derive(Clone, Debug, PartialEq)]
pub enum Pause {
    /// It is at rest after the step asked for.
    Reached,
    /// It has done the work allowed.
    OutOfFuel,
    /// It has finished a top-level form.
    Form { value: Value, is_definition: bool },
    /// The current entry has ended: see `State::phase`.
    Ended,
    /// The live data is past the memory limit.
    OutOfMemory,
    /// The host must answer first.
    Need(Request),
}

/// Where the machine stands between two steps.
#[derive(Clone, Copy)]
pub(super) enum Position {
    /// Just after a step.
    AtRest,
    /// On the way to the next step, which began when `Context::work` had this value.
    InStep { work_before: u64 },
}

/// When the machine fuses code and collects garbage. No result depends on it, as the tests check.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    /// Fuses hot procedures, and collects when the heap has grown.
    Normal,
    NeverFuse,
    AlwaysFuse,
    /// Collects before every instruction, and never fuses.
    CollectAlways,
}

/// The evaluator.
pub struct Vm {
    /// The registers.
    pub state: State,
    /// The heap and the world.
    pub cx: Context,
    /// The source and the code.
    pub program: Program,
    /// `Normal`, except in tests.
    pub strategy: Strategy,
    /// The steps that fused code has taken.
    pub fused_steps: u64,
    pub(super) echo: bool,
    pub(super) trace: Trace,
    pub(super) fused: Fused,
    pub(super) position: Position,
    pub(super) pacing: Pacing,
    /// The semispace that the next collection copies into.
    pub(super) spare: Vec<Value>,
    /// The part of `effort` that is neither the step's number nor work.
    pub(super) extra_effort: i64,
    /// The original call while `apply` or `call/cc` rewrites it, to put back if the new one fails.
    pub(super) displaced: Vec<Value>,
    /// The parameters' values during a call that has to rearrange its arguments.
    pub(super) bound: Vec<Value>,
}

impl Vm {
    /// A machine that has no text yet.
    pub fn new(settings: &Settings, clock: fn() -> f64) -> Self {
        let mut program = Program::new(settings.model);
        program.expander.runs_tests = settings.test;
        Self::of(State::default(), Context::new(settings, clock, name_of), program, settings.echo)
    }

    fn of(state: State, cx: Context, program: Program, echo: bool) -> Self {
        let pacing = Pacing::new(&cx.heap);
        Self {
            state,
            cx,
            program,
            strategy: Strategy::Normal,
            fused_steps: 0,
            echo,
            trace: Trace::default(),
            fused: Fused::default(),
            position: Position::AtRest,
            pacing,
            spare: Vec::new(),
            extra_effort: 0,
            displaced: Vec::new(),
            bound: Vec::new(),
        }
    }

    /// A machine with no entries whose top level is the frame `top_frame` of a copy of this one.
    pub fn fork(&self, top_frame: usize) -> Self {
        let mut state = State { top_frame, step: 0, entries: 0, ..self.state.without_stack() };
        (state.form_start, state.long_form_end) = (0, 0);
        let mut copy = Self::of(state, self.cx.clone(), self.program.clone(), false);
        copy.unwind();
        copy.program.entries.clear();
        copy.forget_future();
        copy
    }

    /// A second machine at one of this one's checkpoints, with the same code and the same record of
    /// the outside, so that it takes the same steps.
    pub fn copy_at(&self, checkpoint: &Checkpoint) -> Self {
        let mut copy =
            Self::of(State::default(), self.cx.without_heap(), self.program.clone(), self.echo);
        copy.restore(checkpoint);
        copy
    }

    /// Drops the record of what was compiled, printed and timed after this point, because a
    /// different future is about to replace it.
    pub fn forget_future(&mut self) {
        let mentioned = self.program.mentioned(self.state.compiled).len();
        self.program.expander.mentioned.truncate(mentioned);
        self.program.log.truncate(self.state.compiled);
        self.cx.host.output.truncate(self.cx.world.printed);
        self.cx.host.error_parts.retain(|part| part.end <= self.cx.world.printed);
        self.cx.host.tests.truncate(self.cx.world.tests);
        self.cx.host.times.truncate(self.cx.world.clock_reads);
    }

    /// The scope of a frame.
    #[inline(always)]
    pub fn scope_of(&self, frame: usize) -> &Scope {
        &self.program.expander.scopes.all[self.scope_id(frame) as usize]
    }

    #[inline(always)]
    pub(super) fn scope_id(&self, frame: usize) -> u32 {
        if frame == GLOBAL { crate::expand::GLOBAL_SCOPE } else { self.cx.heap.scope(frame) as u32 }
    }

    /// The instruction at an index.
    #[inline(always)]
    pub fn instruction(&self, pc: usize) -> &Instruction {
        &self.program.code.instructions[pc]
    }

    /// Starts the next entry, which must exist. If it cannot be read, that is its one step.
    pub fn start_entry(&mut self) {
        let source = self.program.entries[self.state.entries];
        let text = self.program.texts[source as usize].clone();
        (self.state.entries, self.state.forms) = (self.state.entries + 1, 0);
        let world = &mut self.cx.world;
        (world.language, world.source) = (text.language, source);
        world.print_limit = world.printed.saturating_add(self.cx.limits.output as usize);
        self.pacing.permanent_before = self.permanent_bytes();
        self.leave_rest();
        self.state.phase = Phase::Running;
        match &text.forms {
            Ok(forms) if forms.is_empty() => self.state.phase = Phase::Done,
            Ok(_) => {}
            Err(error) => self.fail(super::Diagnostic::of_syntax(error, super::Stage::Read)),
        }
    }

    /// Gives up the calls under way, as a step.
    pub fn abandon(&mut self) {
        self.unwind();
        self.took(StepKind::Abandon, GLOBAL, Value::UNSET, Value::UNSET);
        // Their garbage may fill the memory, so collect it before the next entry adds more.
        if self.cx.heap.bytes() > self.cx.limits.memory as usize / 2 {
            self.pacing.threshold = 0;
        }
    }

    pub(super) fn unwind(&mut self) {
        self.state.stack = Vec::new();
        (self.state.pc, self.state.frame, self.state.phase) =
            (stub::NEXT, self.state.top_frame, Phase::Done);
        self.cx.world.registers[..3].fill(Value::NIL);
    }

    /// Ends the current entry with an error, as a step.
    pub fn fail(&mut self, diagnostic: impl Into<Rc<super::Diagnostic>>) {
        self.took(StepKind::Fail, GLOBAL, Value::UNSET, Value::UNSET);
        self.state.phase = Phase::Failed(diagnostic.into());
    }

    /// Whether nothing has run since the last step. Only then may the state be drawn or copied.
    pub fn is_at_rest(&self) -> bool {
        matches!(self.position, Position::AtRest)
    }

    /// The work done since the last step.
    pub fn work_in_step(&self) -> u64 {
        match self.position {
            Position::AtRest => 0,
            Position::InStep { work_before } => self.cx.work - work_before,
        }
    }

    fn leave_rest(&mut self) {
        if self.is_at_rest() {
            self.position = Position::InStep { work_before: self.cx.work };
        }
    }

    /// Runs until the machine is at rest after step `target`, or `Context::work` has passed
    /// `last_work`. If the work is at `last_work` already, it carries out a single instruction.
    pub fn run(&mut self, target: u64, last_work: u64) -> Pause {
        self.run_until(target, last_work, true)
    }

    /// The same, but never pauses for the memory limit. A replay collects at other times than the
    /// first run did, so it could find the memory full where that run went on.
    pub fn replay(&mut self, target: u64, last_work: u64) -> Pause {
        self.run_until(target, last_work, false)
    }

    fn run_until(&mut self, target: u64, last_work: u64, checks_memory: bool) -> Pause {
        loop {
            if self.state.step >= target {
                return Pause::Reached;
            }
            if !matches!(self.state.phase, Phase::Running) {
                return Pause::Ended;
            }
            if self.cx.work > last_work {
                return Pause::OutOfFuel;
            }
            // This is settled first, because a collection adds to the work.
            let is_single = self.cx.work == last_work;
            if self.is_collection_due() || self.strategy == Strategy::CollectAlways {
                self.collect();
                if checks_memory && self.is_full() {
                    return Pause::OutOfMemory;
                }
            }
            self.leave_rest();
            if self.strategy == Strategy::AlwaysFuse {
                self.fuse_now();
            }
            let failed = match self.strategy {
                Strategy::Normal | Strategy::AlwaysFuse if !is_single => {
                    self.run_fused(target - self.state.step, last_work)
                }
                _ => None,
            };
            self.cx.work += INSTRUCTION_WORK;
            let outcome = match failed {
                Some((builtin, error)) => Err(MachineError::Builtin(builtin, error)),
                None => self.execute(),
            };
            if let Some(pause) = outcome.unwrap_or_else(|error| self.handle(error)) {
                return pause;
            }
        }
    }

    /// Extends the state with any cells that the expander has added.
    pub(super) fn add_cells(&mut self) {
        let cells = &self.program.expander.scopes.cells;
        self.state.cells.extend(cells[self.state.cells.len()..].iter().map(|cell| cell.initial));
        self.state.is_listed.resize(cells.len(), false);
    }
}
