//! Reaches a step with the trace that its snapshot needs: chooses the state to start from, and
//! where to begin watching.

use super::pace::Speed;
use super::run::{Allowance, Moved, Timeline};
use crate::machine::{Coverage, Vm, WINDOW_STEPS};

/// The most instructions of one step that `step_by_instruction` shows.
const MAX_INSTRUCTIONS_SHOWN: usize = 20_000;

impl Timeline {
    /// Brings the machine to rest at a step that it has reached before, with that step known.
    pub fn rest_at(&mut self, step: u64) {
        self.seek(step);
        if !self.vm.coverage().knows_last_step {
            self.seek_with_window(step, step.saturating_sub(WINDOW_STEPS));
        }
    }

    /// Makes the current step ready for a snapshot, by replaying its window unless that was watched.
    pub fn prepare_snapshot(&mut self) {
        let step = self.step();
        self.rest_at(step);
        let start = self.vm.window_start();
        if self.vm.coverage().watched_after > start {
            self.seek_with_window(step, start.max(self.last_expired(step)));
        }
    }

    /// The step of the last checkpoint, up to `step`, that allocation has pushed out of the current
    /// state's window. A replay of that window need not start earlier.
    fn last_expired(&self, step: u64) -> u64 {
        let here = self.vm.coverage();
        self.checkpoints.latest(step, &|earlier| earlier.has_expired_by(here)).step()
    }

    fn seek_with_window(&mut self, step: u64, start: u64) {
        self.needs_window = Some((step, start));
        self.seek(step);
    }

    /// Goes to a step that has been reached before, without time slices.
    fn seek(&mut self, step: u64) {
        let allowance = std::mem::replace(&mut self.allowance, Allowance::ENDLESS);
        while matches!(self.approach(step), Moved::Partway) {}
        self.allowance = allowance;
    }

    /// Replays the next step, and calls `look` before each of its instructions. In a long stretch of
    /// hidden code it stops calling `look` after `MAX_INSTRUCTIONS_SHOWN`.
    pub fn step_by_instruction(&mut self, look: &mut dyn FnMut(&Vm)) {
        let (target, allowance) = (self.step() + 1, self.allowance);
        self.vm.watch(true);
        for _ in 0..MAX_INSTRUCTIONS_SHOWN {
            look(&self.vm);
            self.allowance = Allowance { work: self.vm.cx.work, ..Allowance::ENDLESS };
            if !matches!(self.forward(target), Moved::Partway) || self.step() == target {
                break;
            }
        }
        self.allowance = allowance;
        self.rest_at(target);
    }

    /// Moves towards a step, and watches as much of its window as lies on the way.
    pub(super) fn approach(&mut self, target: u64) -> Moved {
        // The run may end at the frontier, or soon after it.
        let frontier = self.record.frontier;
        if self.step() < frontier && frontier < target {
            match self.approach(frontier) {
                Moved::Reached => {}
                other => return other,
            }
        }
        let end = target.min(self.allowance.last_step);
        self.choose_start(end);
        let (step, window) = (self.step(), end.saturating_sub(WINDOW_STEPS));
        if step >= window {
            self.vm.watch(true);
            return self.forward(target);
        }
        let is_slow = step >= frontier && self.keep_pace();
        self.vm.watch(is_slow);
        let bookmark = self.checkpoints.bookmark_before(window, &self.vm);
        let stop = bookmark.unwrap_or(window);
        match self.forward(if is_slow { stop.min(step + WINDOW_STEPS) } else { stop }) {
            Moved::Reached if bookmark == Some(self.step()) => {
                self.checkpoints.bookmark(&mut self.vm, true)
            }
            Moved::Reached => {}
            other => return other,
        }
        Moved::Partway
    }

    /// Restores a checkpoint, unless the machine's own state is the best start for reaching `target`.
    fn choose_start(&mut self, target: u64) {
        let here = self.vm.coverage();
        let (window, known) = (target.saturating_sub(WINDOW_STEPS), self.needs_window);
        let mut window_start = known.filter(|known| known.0 == target).map(|known| known.1);
        if here.step < target && !here.may_be_large && !here.has_window_of(target) {
            // A state that seemed large may shrink on the way, and must not be chosen a second time.
            window_start = window_start.or(Some(window));
        } else if (target..target.saturating_add(WINDOW_STEPS)).contains(&here.step) {
            // This guesses that Back undoes little allocation. `prepare_snapshot` corrects it.
            let guess = self.last_expired(target.saturating_sub(1));
            let is_large = || here.may_be_large && (!here.is_at_rest || self.vm.is_large());
            window_start = window_start.or((guess > window && !is_large()).then_some(guess));
        }
        self.needs_window = window_start.map(|start| (target, start)).or(known);
        let serves = |start: Coverage| {
            let is_past = start.step > target || (start.step == target && !start.is_at_rest);
            let has_last_step = start.step < target || start.knows_last_step;
            let suffices = window_start.map_or(start.may_be_large, |at| start.watched_after <= at);
            !is_past && (start.has_window_of(target) || (has_last_step && suffices))
        };
        let checkpoint = self.checkpoints.latest(target, &serves);
        if !serves(here) || checkpoint.step() > here.step {
            self.vm.restore(checkpoint);
            self.checkpoints.note_copy(&self.vm);
        }
    }

    /// Returns whether new steps should be watched. When they turn slow, this also goes back to
    /// watch the fast ones before them, since a replay of those would later cost the slow ones too.
    fn keep_pace(&mut self) -> bool {
        let (speed, here) = (self.pace.measure(&self.vm), self.vm.coverage());
        // A large state is costly to restore, and needs its window only if it shrinks.
        let is_wanted = speed == Speed::Slow || (speed == Speed::Unknown && !here.may_be_large);
        if is_wanted && !here.has_window_of(here.step) && !self.is_complete() {
            let window = here.step.saturating_sub(WINDOW_STEPS).max(self.last_expired(here.step));
            let start = self.checkpoints.latest(here.step, &|start| start.watched_after <= window);
            if self.pace.allows_rewind(&self.vm, here.step - start.step()) {
                let before = self.vm.effort() - self.vm.work_in_step();
                self.seek_with_window(here.step, window);
                self.pace.note_rewind(&self.vm, before);
            }
        }
        speed != Speed::Fast
    }
}
