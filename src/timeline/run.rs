//! Runs the machine forward through the entries. New steps are recorded, and a replay follows the
//! record.

use std::rc::Rc;

use super::checkpoints::Checkpoints;
use super::cuts::{Cut, Readiness, prepare};
use super::pace::Pace;
use super::record::Record;
use super::travel::Journey;
use crate::machine::{Diagnostic, Pause, Phase, Vm};
use crate::runtime::Request;

/// The work that a run may do beyond a limit in order to finish its step.
pub(super) const GRACE: u64 = 100_000;
/// The most work between two checks of the limits.
const CHECK_INTERVAL: u64 = 1 << 22;

/// Whether the entry at the frontier has been interrupted. `entry` is its index, so an interruption
/// lapses when that entry ends.
pub(super) enum RunState {
    /// It has not. If another entry is appended, this one runs to its end first.
    Uninterrupted,
    /// The host stopped it. It can be resumed, but is abandoned if another entry is appended.
    Stopped { entry: usize },
    /// As `Stopped`, because it met the step limit at `step`. The error is shown until it moves on.
    AtLimit { entry: usize, step: u64, diagnostic: Rc<Diagnostic> },
}

/// How far `forward` may go before it returns.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    /// The steps left in this slice.
    pub steps: u64,
    /// The value of `Context::work` at which this slice ends.
    pub work: u64,
    /// The step at which the step limit is met.
    pub last_step: u64,
}

impl Allowance {
    pub const ENDLESS: Allowance =
        Allowance { steps: u64::MAX, work: u64::MAX, last_step: u64::MAX };
}

/// Why the machine has stopped going forward.
pub(super) enum Moved {
    Reached,
    /// There is nothing more to run.
    End,
    /// It can go on. It has finished a form or a part of the way, or used up the allowance.
    Partway,
    /// It has met the step limit.
    Limit,
    Need(Request),
}

/// A machine, together with all that is needed to return to any step that it has taken.
pub struct Timeline {
    pub vm: Vm,
    pub record: Record,
    pub(super) run_state: RunState,
    pub(super) journey: Option<Journey>,
    pub(super) allowance: Allowance,
    pub(super) checkpoints: Checkpoints,
    pub(super) cuts: Vec<Cut>,
    pub(super) pace: Pace,
    /// A step and the start of its window, once that is known. Until then, a large state is
    /// assumed to need no window, and any other a whole one.
    pub(super) needs_window: Option<(u64, u64)>,
}

impl Timeline {
    /// A timeline that starts with this machine, which must be at step 0.
    pub fn new(mut vm: Vm) -> Self {
        Self {
            checkpoints: Checkpoints::new(&mut vm),
            record: Record::new(&vm),
            vm,
            run_state: RunState::Uninterrupted,
            journey: None,
            allowance: Allowance::ENDLESS,
            cuts: Vec::new(),
            pace: Pace::default(),
            needs_window: None,
        }
    }

    /// The step that the machine stands at.
    pub fn step(&self) -> u64 {
        self.vm.state.step
    }

    /// The memory in checkpoints.
    pub fn bytes(&self) -> usize {
        self.checkpoints.total_bytes()
    }

    /// Whether every entry has ended.
    pub fn is_complete(&self) -> bool {
        self.record.endings.len() == self.vm.program.entries.len()
    }

    /// Whether the furthest run was stopped or met the step limit, and has not ended since.
    pub fn is_interrupted(&self) -> bool {
        match self.run_state {
            RunState::Uninterrupted => false,
            RunState::Stopped { entry } | RunState::AtLimit { entry, .. } => {
                entry == self.record.endings.len()
            }
        }
    }

    /// The error of the step limit, if the furthest run has met that and has not moved since.
    pub fn limit(&self) -> Option<&Rc<Diagnostic>> {
        match &self.run_state {
            RunState::AtLimit { step, diagnostic, .. }
                if *step == self.record.frontier && self.is_interrupted() =>
            {
                Some(diagnostic)
            }
            _ => None,
        }
    }

    /// Makes the text with this number the last entry. An interrupted run is given up first.
    pub fn append(&mut self, source: u32) {
        if self.is_interrupted() {
            self.cut(self.record.endings.len(), self.record.frontier, None);
            if matches!(self.vm.state.phase, Phase::Running) {
                self.record.end(&self.vm, None);
            }
        }
        self.run_state = RunState::Uninterrupted;
        self.pace.reset(&self.vm);
        self.vm.program.entries.push(source);
    }

    /// Ends an entry after `step`, and forgets any work that it did towards the next step.
    fn cut(&mut self, entry: usize, step: u64, diagnostic: Option<Rc<Diagnostic>>) {
        if self.step() != step || !self.vm.is_at_rest() {
            self.rest_at(step);
        }
        // Hidden entries before this one have ended without a step, and their record stands.
        while self.vm.state.entries <= entry && !matches!(self.vm.state.phase, Phase::Failed(_)) {
            match self.vm.state.phase {
                Phase::Running => drop(self.vm.replay(u64::MAX, u64::MAX)),
                _ => self.vm.start_entry(),
            }
        }
        self.record.update(&self.vm, None);
        self.vm.forget_future();
        self.cuts.push(Cut { entry, step, diagnostic });
    }

    /// Runs on towards a step, within the allowance.
    pub(super) fn forward(&mut self, target: u64) -> Moved {
        while self.step() < target {
            match prepare(&mut self.vm, &self.cuts) {
                Readiness::RunTo(last_step) => {
                    if let Some(moved) = self.run(target.min(last_step)) {
                        return moved;
                    }
                }
                Readiness::Changed => {}
                Readiness::End => return Moved::End,
            }
            self.record.update(&self.vm, None);
        }
        Moved::Reached
    }

    /// Runs the current entry until the machine pauses. `None` means that `forward` can go on.
    fn run(&mut self, target: u64) -> Option<Moved> {
        let is_new = self.step() >= self.record.frontier;
        // Hidden code takes no steps, so the step limit alone would not end its loops.
        if is_new && self.vm.work_in_step() > self.vm.cx.limits.work() {
            self.cut_at_limit(self.vm.explain_steps(true));
            return None;
        }
        let to_checkpoint = self.checkpoints.take_due(&mut self.vm, is_new);
        let (start, Allowance { steps, work, last_step }) = (self.step(), self.allowance);
        if start >= last_step {
            return Some(Moved::Limit);
        }
        if steps == 0 {
            return Some(Moved::Partway);
        }
        let target = target.min(last_step).min(start + steps.min(to_checkpoint));
        let work = work.min(self.vm.cx.work + CHECK_INTERVAL);
        let pause = if is_new {
            self.vm.run(target.min(self.record.next_sample()), work)
        } else {
            self.vm.replay(target.min(self.record.frontier), work)
        };
        self.allowance.steps -= self.step() - start;
        self.record.update(&self.vm, Some(&pause));
        match pause {
            Pause::Need(request) => Some(Moved::Need(request)),
            Pause::Form { .. } if is_new => {
                self.pace.reset(&self.vm);
                Some(Moved::Partway)
            }
            Pause::Form { .. } | Pause::OutOfFuel => Some(Moved::Partway),
            Pause::OutOfMemory => {
                self.cut_for_memory();
                None
            }
            Pause::Reached | Pause::Ended => None,
        }
    }

    /// Ends the entry that has filled the memory. It may finish its step first, because going back
    /// to the step before would mean a replay with a full heap.
    fn cut_for_memory(&mut self) {
        let diagnostic = self.vm.explain_memory();
        let (target, last_work) = (self.step() + 1, self.vm.cx.work + GRACE);
        while !self.vm.is_at_rest() {
            let pause = self.vm.replay(target, last_work);
            self.record.update(&self.vm, Some(&pause));
            if !matches!(pause, Pause::Form { .. }) {
                break;
            }
        }
        if matches!(self.vm.state.phase, Phase::Running) {
            self.cut_at_limit(diagnostic);
        }
    }

    fn cut_at_limit(&mut self, diagnostic: Diagnostic) {
        self.cut(self.vm.state.entries - 1, self.step(), Some(Rc::new(diagnostic)));
    }
}
