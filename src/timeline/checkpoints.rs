//! The checkpoints: regular ones along the whole run, thinned to a budget, and one or two bookmarks
//! shortly before the machine's place, which keep Back quick where the regular ones are far apart.

use crate::machine::{Checkpoint, Coverage, Vm};

/// The most bytes in the regular checkpoints.
const BUDGET: usize = 160 << 20;
/// The largest number of regular checkpoints.
const MAX_COUNT: usize = 1024;
/// The least effort between two regular checkpoints: a few milliseconds.
const SPACING: u64 = 1 << 21;
/// The older bookmark is kept only while the two fit in this many bytes.
const BOOKMARK_BUDGET: usize = 64 << 20;
/// The least effort between a checkpoint and a bookmark that is taken in passing.
const BOOKMARK_SPACING: u64 = 1 << 24;
/// The least steps between a goal's window and the bookmark that is taken for that goal.
const BOOKMARK_LEAD: u64 = 20_000;
/// A bookmark for a goal must save at least this many steps of replay.
const SHORT_REPLAY: u64 = 100_000;

pub(super) struct Checkpoints {
    /// In order, starting with step 0.
    regular: Vec<Checkpoint>,
    /// Oldest first.
    bookmarks: Vec<Checkpoint>,
    /// `Vm::effort` and `Vm::live_bytes` when a regular checkpoint was last due.
    last_due: (u64, usize),
    /// `Vm::effort` when any checkpoint was last taken or restored.
    last_copy: u64,
    /// The factor by which `SPACING` has grown. It doubles with each thinning.
    stride: u64,
}

impl Checkpoints {
    pub fn new(vm: &mut Vm) -> Self {
        vm.compact();
        let regular = vec![vm.checkpoint()];
        Self { regular, bookmarks: Vec::new(), last_due: (0, 0), last_copy: 0, stride: 1 }
    }

    /// The last checkpoint at or before a step that `serves` accepts, or else that of step 0.
    pub fn latest(&self, step: u64, serves: &dyn Fn(Coverage) -> bool) -> &Checkpoint {
        let earlier = &self.regular[..self.regular.partition_point(|c| c.step() <= step)];
        let mut latest = earlier.iter().rfind(|c| serves(c.coverage)).unwrap_or(&earlier[0]);
        for bookmark in &self.bookmarks {
            if (latest.step() + 1..=step).contains(&bookmark.step()) && serves(bookmark.coverage) {
                latest = bookmark;
            }
        }
        latest
    }

    /// Takes any checkpoint that is due, if the machine is at rest, and returns the steps until the
    /// next may be due. Regular ones are taken only at the frontier, where the steps are new.
    pub fn take_due(&mut self, vm: &mut Vm, is_new: bool) -> u64 {
        if vm.is_at_rest() {
            if is_new && self.effort_to_regular(vm) == 0 {
                self.take_regular(vm);
            }
            // A replay from a bookmark that precedes a collection would repeat the collection.
            if self.effort_to_bookmark(vm) == 0 && !vm.is_collection_due() {
                self.bookmark(vm, false);
            }
        }
        let to_regular = if is_new { self.effort_to_regular(vm) } else { u64::MAX };
        to_regular.min(self.effort_to_bookmark(vm)).max(1)
    }

    /// A collection and a copy cost about a step for every two bytes. This keeps that near a tenth.
    fn effort_to_regular(&self, vm: &Vm) -> u64 {
        let (effort, bytes) = self.last_due;
        let gap = (SPACING * self.stride).max(bytes.min(vm.live_bytes()) as u64 * 4);
        (effort + gap).saturating_sub(vm.effort())
    }

    /// A plain copy costs about a step for every 40 bytes, so this too keeps it near a tenth.
    fn effort_to_bookmark(&self, vm: &Vm) -> u64 {
        let gap = BOOKMARK_SPACING.max(vm.copied_bytes() as u64 / 4);
        (self.last_copy + gap).saturating_sub(vm.effort())
    }

    fn take_regular(&mut self, vm: &mut Vm) {
        let fits = |vm: &Vm| vm.live_bytes() <= BUDGET / 2;
        if fits(vm) && self.regular.last().is_some_and(|last| last.step() < vm.state.step) {
            vm.compact();
            if fits(vm) {
                self.regular.push(vm.checkpoint());
                self.note_copy(vm);
            }
        }
        while self.regular.len() > 2 && (self.regular.len() > MAX_COUNT || self.bytes() > BUDGET) {
            // Every other one is dropped, and the first and the last are kept.
            let (count, mut index) = (self.regular.len(), 0);
            self.regular.retain(|_| {
                index += 1;
                index == 1 || (count - index).is_multiple_of(2)
            });
            self.stride *= 2;
        }
        self.last_due = (vm.effort(), vm.live_bytes());
    }

    /// The step at which to take a bookmark on the way to a `window` that is far from any checkpoint.
    /// The replay from the bookmark is to cost about as much as restoring it.
    pub fn bookmark_before(&self, window: u64, vm: &Vm) -> Option<u64> {
        let lead = BOOKMARK_LEAD.max(vm.copied_bytes() as u64 / 512);
        let step = window.checked_sub(lead).filter(|&step| vm.state.step < step)?;
        (self.latest(window, &|_| true).step() + lead.max(SHORT_REPLAY) < step).then_some(step)
    }

    /// Takes a bookmark in place of the oldest. The machine must be at rest. One that is likely to
    /// be restored is worth a collection, unless the live data is large.
    pub fn bookmark(&mut self, vm: &mut Vm, is_restored: bool) {
        if is_restored && vm.live_bytes() <= BOOKMARK_BUDGET / 8 {
            vm.compact();
        }
        self.bookmarks.drain(..self.bookmarks.len().saturating_sub(1));
        self.bookmarks.retain(|old| old.bytes() + vm.copied_bytes() <= BOOKMARK_BUDGET);
        self.bookmarks.push(vm.checkpoint());
        self.note_copy(vm);
    }

    /// Records that the machine's state is now that of a checkpoint.
    pub fn note_copy(&mut self, vm: &Vm) {
        self.last_copy = vm.effort();
    }

    /// The memory in the regular checkpoints.
    fn bytes(&self) -> usize {
        self.regular.iter().map(Checkpoint::bytes).sum()
    }

    /// The memory in the regular checkpoints and the bookmarks.
    pub fn total_bytes(&self) -> usize {
        self.bytes() + self.bookmarks.iter().map(Checkpoint::bytes).sum::<usize>()
    }
}
