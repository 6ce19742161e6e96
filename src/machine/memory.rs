//! When to collect garbage, and how much memory counts against the limit.

use super::Vm;
use crate::value::{AddressSet, Heap, Value};

/// The least allocation between two collections. Both semispaces then fit a second-level cache.
const NURSERY: usize = 256 << 10;
/// The bytes of allocation that count as one unit of work.
const BYTES_PER_WORK: usize = 32;
/// The further work of making and freeing a string or a large number, which the allocator holds.
const BLOB_WORK: usize = 56;
/// The bytes that the collector traces in the time of one step.
const TRACED_PER_STEP: usize = 4;
/// A state with more live bytes than this is large.
const LARGE: usize = 32 << 20;

/// The collector's schedule. Sizes are in bytes.
#[derive(Clone, Copy)]
pub(super) struct Pacing {
    /// The size of the heap at which the next collection is due.
    pub threshold: usize,
    /// The same for `bytes_beside_heap`. Its growth causes a collection too, because the memory limit
    /// is checked only after one.
    threshold_beside: usize,
    /// The size of the heap after the last collection.
    live: usize,
    /// The length of the arena then.
    collected_words: usize,
    /// The newest object's id, and the number of blobs, after the last collection.
    last_id: u64,
    blobs: usize,
    /// The part of `live` that only the trace kept alive. It does not count against the limit.
    pub traced_only: usize,
    /// The value of `permanent_bytes` when the current entry started.
    pub permanent_before: usize,
    /// The allocation that is allowed between the last collection and the next.
    room: usize,
}

impl Pacing {
    pub fn new(heap: &Heap) -> Self {
        Self {
            threshold: heap.bytes() + NURSERY,
            threshold_beside: NURSERY,
            live: heap.bytes(),
            collected_words: heap.words.len(),
            last_id: heap.last_id(),
            blobs: heap.blob_count(),
            traced_only: 0,
            permanent_before: 0,
            room: NURSERY,
        }
    }

    /// The schedule for a replay. Its next collection comes a little later than the first run's,
    /// because a run that fills the memory ends just after one, and Back should not repeat that.
    pub fn postponed(mut self) -> Self {
        self.threshold += self.threshold / 1024;
        self.threshold_beside += self.threshold_beside / 1024;
        self
    }

    /// The work of all allocation since the last collection, so that no built-in has to count its own.
    fn allocation_work(&self, heap: &Heap) -> usize {
        heap.bytes().saturating_sub(self.live) / BYTES_PER_WORK
            + heap.last_id().saturating_sub(self.last_id) as usize
            + (heap.blob_count() - self.blobs) * BLOB_WORK
    }
}

impl Vm {
    /// Whether the memory is past the limit. That is exact only just after a collection.
    pub(super) fn is_full(&self) -> bool {
        self.bytes() as u64 > self.cx.limits.memory
    }

    /// The memory in use, with the garbage made since the last collection.
    pub fn bytes(&self) -> usize {
        self.cx.heap.bytes() - self.pacing.traced_only + self.bytes_beside_heap()
    }

    #[inline(always)]
    fn bytes_beside_heap(&self) -> usize {
        // Permanent memory that this entry added counts double, so some is left for the next entry.
        let permanent = self.permanent_bytes();
        let added = permanent.saturating_sub(self.pacing.permanent_before);
        self.state.stack.len() * 8 + permanent + added
    }

    /// The memory that no collection frees.
    #[inline(always)]
    pub(super) fn permanent_bytes(&self) -> usize {
        let words = self.cx.world.embedded.len() + self.cx.host.times.len();
        words * 8 + self.cx.symbols.bytes() + self.program.made_bytes
    }

    /// The size of the stack and of all that the last collection kept.
    pub fn live_bytes(&self) -> usize {
        self.pacing.live + (self.state.stack.len() + self.cx.world.embedded.len()) * 8
    }

    /// Whether the stack and the heap, with its garbage, are big enough for the state to be large.
    pub(super) fn may_be_large(&self) -> bool {
        self.cx.heap.bytes() + self.state.stack.len() * 8 > LARGE
    }

    /// Whether there is too much live data for a snapshot to walk. The machine must be at rest. The
    /// answer comes from a bounded walk, so it depends on the step alone and not on the collector.
    pub fn is_large(&self) -> bool {
        let (step, known) = (self.state.step, &self.trace.is_large);
        if let Some((_, is_large)) = known.get().filter(|known| known.0 == step) {
            return is_large;
        }
        let room = LARGE.checked_sub(self.state.stack.len() * 8);
        let is_large = self.may_be_large() && room.and_then(|most| self.mark(most)).is_none();
        known.set(Some((step, is_large)));
        is_large
    }

    /// Whether these values alone reach enough data to make a state large.
    pub fn reaches_much(&self, values: &[Value]) -> bool {
        self.may_be_large()
            && self.cx.heap.mark_from(&[values], &self.program.sizes, LARGE).is_none()
    }

    /// All that the program can reach, and the whole of each stack segment that it can reach.
    pub fn reachable(&self) -> AddressSet {
        self.mark(usize::MAX).expect("the walk has no bound")
    }

    fn mark(&self, most: usize) -> Option<AddressSet> {
        let Self { state, cx, program, .. } = self;
        let frames = [state.frame, state.top_frame].map(Value::object_at);
        let roots = [&state.cells[..], &frames, &cx.world.registers, &state.stack];
        cx.heap.mark_from(&roots, &program.sizes, most)
    }

    /// Whether all that was made after the object at `address` lies after it in the arena, which
    /// holds until the next collection.
    pub fn is_in_creation_order(&self, address: usize) -> bool {
        address >= self.pacing.collected_words
    }

    #[inline(always)]
    pub fn is_collection_due(&self) -> bool {
        self.cx.heap.bytes() > self.pacing.threshold
            || self.bytes_beside_heap() > self.pacing.threshold_beside
    }

    /// Collects between two runs, so that a checkpoint holds no garbage.
    pub fn compact(&mut self) {
        self.collect();
        if self.is_full() {
            // Only a collection in `run` reports a full memory, so make one due.
            self.pacing.threshold = 0;
        }
    }

    pub(super) fn collect(&mut self) {
        let Self { state, cx, trace, pacing, spare, .. } = self;
        cx.pay(pacing.allocation_work(&cx.heap));
        trace.forget_old(state.step, cx.heap.made());
        let mut reached = 0;
        let (world, most) = (&mut cx.world, cx.limits.memory as usize / 8 * 9);
        cx.heap.collect(&self.program.sizes, spare, most, &mut |tracer| {
            tracer.frame(&mut state.frame);
            tracer.frame(&mut state.top_frame);
            tracer.values(&mut state.stack);
            tracer.values(&mut state.cells);
            tracer.values(&mut world.registers);
            tracer.values(&mut world.embedded);
            reached = tracer.reached();
            trace.keep(tracer);
        });
        pacing.traced_only = cx.heap.bytes() - reached;
        self.extra_effort += ((cx.heap.bytes() + state.stack.len() * 8) / TRACED_PER_STEP) as i64;
        self.plan_collection();
    }

    /// Schedules the next collection. The allocation until then is in proportion to the data that
    /// has to be traced, and less near the limit.
    fn plan_collection(&mut self) {
        let live = self.cx.heap.bytes();
        let traced = live + (self.state.stack.len() + self.state.cells.len()) * 8;
        let limit = self.cx.limits.memory as usize;
        let (left, beside) = (limit.saturating_sub(self.bytes()), self.bytes_beside_heap());
        // The room shrinks slowly, so that a program that repeatedly builds and drops a large
        // structure is seldom collected while that is live.
        let wanted = traced.saturating_mul(8).max(self.pacing.room / 8 * 7);
        let room = wanted.clamp(NURSERY, traced.max(24 << 20)).min(left.max(limit / 8));
        let pacing = &mut self.pacing;
        (pacing.live, pacing.room, pacing.threshold) = (live, room, live + room);
        (pacing.last_id, pacing.blobs) = (self.cx.heap.last_id(), self.cx.heap.blob_count());
        pacing.collected_words = self.cx.heap.words.len();
        pacing.threshold_beside = beside + (left / 2).max(limit / 16);
    }
}
