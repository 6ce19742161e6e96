//! Decides when to watch new steps, so that a snapshot need not replay long built-ins.
//!
//! Watching costs a fast loop several times its time, but costs nothing beside built-ins that each
//! work for long. No snapshot depends on these decisions: they only move work in time.

use crate::machine::{Vm, WINDOW_STEPS};

/// Steps are slow if a window's worth of them does this much work: some tens of milliseconds.
const SLOW_WORK: u64 = 1 << 23;
/// The most unwatched work that is done again in order to watch it.
const MAX_REDONE: u64 = 4 * SLOW_WORK;
/// After a rewind, the run goes on for this many times its cost before the next is allowed.
const REWIND_RATIO: u64 = 8;

#[derive(Default)]
pub(super) struct Pace {
    /// The step and the work at the start of the stretch that is being measured.
    start: (u64, u64),
    /// The work when the steps became fast or slow. They count as slow until they prove fast.
    changed_at: u64,
    is_fast: bool,
    /// The value of `Vm::effort` from which a rewind is allowed.
    next_rewind: u64,
}

impl Pace {
    /// Forgets that the steps were fast. The next top-level form may call a long built-in at once.
    pub fn reset(&mut self, vm: &Vm) {
        self.set(false, vm.cx.work);
        self.start = (vm.state.step, vm.cx.work);
    }

    /// Measures the steps since the last call, and returns whether the next ones should be watched.
    pub fn is_slow(&mut self, vm: &Vm) -> bool {
        let (step, work) = self.start;
        let is_slow = vm.cx.work - work > SLOW_WORK;
        if is_slow || vm.state.step.abs_diff(step) >= WINDOW_STEPS {
            self.set(!is_slow, work);
            self.start = (vm.state.step, vm.cx.work);
        }
        !self.is_fast
    }

    fn set(&mut self, is_fast: bool, work: u64) {
        if is_fast != self.is_fast {
            (self.is_fast, self.changed_at) = (is_fast, work);
        }
    }

    /// Whether it is cheap enough to go back and watch the window before these slow steps.
    pub fn allows_rewind(&self, vm: &Vm) -> bool {
        vm.effort() >= self.next_rewind && vm.cx.work - self.changed_at <= MAX_REDONE
    }

    /// Accounts for a rewind that began when `Vm::effort` was `before`.
    pub fn note_rewind(&mut self, vm: &Vm, before: u64) {
        self.next_rewind = vm.effort() + (vm.effort() - before) * REWIND_RATIO;
    }
}
