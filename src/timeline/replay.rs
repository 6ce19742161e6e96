//! A second machine that takes the timeline's steps again, while the first stays where it is.

use super::Timeline;
use super::cuts::{Cut, Readiness, prepare};
use crate::machine::Vm;

/// A copy of the machine that can only go forward, and no further than the frontier.
pub struct Replay {
    pub vm: Vm,
    cuts: Vec<Cut>,
}

impl Timeline {
    /// A replay that stands at one of the steps taken so far.
    pub fn replay_from(&self, step: u64) -> Replay {
        let vm = self.vm.copy_at(self.checkpoints.latest(step, &|_| true));
        let mut replay = Replay { vm, cuts: self.cuts.clone() };
        replay.vm.watch(false);
        while replay.vm.state.step < step {
            replay.run(step, u64::MAX);
        }
        replay
    }
}

impl Replay {
    /// Carries out one instruction, or ends or starts an entry.
    #[inline]
    pub fn execute(&mut self) {
        self.run(u64::MAX, self.vm.cx.work);
    }

    #[inline]
    fn run(&mut self, target: u64, last_work: u64) {
        if let Readiness::RunTo(last_step) = prepare(&mut self.vm, &self.cuts) {
            self.vm.replay(target.min(last_step), last_work);
        }
    }
}
