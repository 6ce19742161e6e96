//! Decides when to watch new steps, so that a snapshot need not replay long built-ins.
//!
//! Watching costs a fast loop several times its time, but costs nothing beside built-ins that each
//! work for long, unless it keeps their garbage alive. No snapshot depends on these decisions: they
//! only move work in time.

use crate::machine::{Vm, WINDOW_STEPS};

/// Steps are slow if a window's worth of them does this much work: some tens of milliseconds.
const SLOW_WORK: u64 = 1 << 23;
/// The least bytes and steps from which a loop is judged to allocate fast. Fewer steps may be a
/// single long built-in, which a replay would have to repeat whole.
const MUCH_ALLOCATION: u64 = 8 << 20;
const FEW_STEPS: u64 = 32;
/// The most steps and work that one rewind replays.
const MAX_REDONE: u64 = 8 * SLOW_WORK;
/// After a rewind, the run goes on for this many times its cost before the next is allowed.
const REWIND_RATIO: u64 = 8;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Speed {
    /// The steps are watched until they prove fast.
    #[default]
    Unknown,
    Fast,
    Slow,
}

#[derive(Default)]
pub(super) struct Pace {
    speed: Speed,
    /// The `counters` at the start of the steps that are being measured.
    start: [u64; 3],
    /// The work when the steps were last known to be fast.
    fast_until: u64,
    /// The value of `Vm::effort` from which a rewind is allowed.
    next_rewind: u64,
}

fn counters(vm: &Vm) -> [u64; 3] {
    [vm.state.step, vm.cx.work, vm.cx.heap.made()]
}

impl Pace {
    /// Forgets the speed, because the next top-level form may call a long built-in at once.
    pub fn reset(&mut self, vm: &Vm) {
        if self.speed == Speed::Fast {
            self.fast_until = vm.cx.work;
        }
        (self.speed, self.start) = (Speed::Unknown, counters(vm));
    }

    /// Updates the speed with the steps since the last call.
    pub fn measure(&mut self, vm: &Vm) -> Speed {
        let now = counters(vm);
        let [steps, work, bytes] = [0, 1, 2].map(|index| now[index].abs_diff(self.start[index]));
        // Allocation makes the window of such steps short enough to replay.
        let allocates_fast = steps >= FEW_STEPS && bytes >= work.max(MUCH_ALLOCATION);
        self.speed = match (steps >= WINDOW_STEPS, work > SLOW_WORK) {
            _ if allocates_fast => Speed::Fast,
            (false, false) => return self.speed,
            (false, true) => Speed::Slow,
            (true, false) => Speed::Fast,
            // Fast steps have ended in one long built-in, or in a collection.
            (true, true) => Speed::Unknown,
        };
        if self.speed == Speed::Fast {
            self.fast_until = vm.cx.work;
        }
        self.start = now;
        self.speed
    }

    /// Whether it is cheap enough to go back by `steps` and watch the window from there.
    pub fn allows_rewind(&self, vm: &Vm, steps: u64) -> bool {
        vm.effort() >= self.next_rewind && steps + (vm.cx.work - self.fast_until) <= MAX_REDONE
    }

    /// Accounts for a rewind that began when `Vm::effort` was `before`.
    pub fn note_rewind(&mut self, vm: &Vm, before: u64) {
        self.next_rewind = vm.effort() + (vm.effort() - before) * REWIND_RATIO;
    }
}
