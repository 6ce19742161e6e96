//! Copies of all the state that going back restores.

use super::memory::Pacing;
use super::trace::Trace;
use super::vm::Position;
use super::{Coverage, State, Vm};
use crate::runtime::World;
use crate::value::Heap;

/// The state at rest after one step. It includes the trace, so a step that was watched once need
/// not be replayed for a later step's window.
pub struct Checkpoint {
    pub coverage: Coverage,
    state: State,
    heap: Heap,
    world: World,
    trace: Trace,
    pacing: Pacing,
    bytes: usize,
}

impl Checkpoint {
    pub fn step(&self) -> u64 {
        self.state.step
    }

    /// Roughly the memory that it takes.
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}

impl Vm {
    /// Roughly the size of a checkpoint that is taken now.
    pub fn copied_bytes(&self) -> usize {
        let words = self.state.stack.len() + self.cx.world.embedded.len();
        self.cx.heap.bytes() + words * 8 + self.state.cells.len() * 13 + self.trace.bytes() + 512
    }

    /// A copy of the state, garbage included. The machine must be at rest.
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            coverage: self.coverage(),
            state: self.state.clone(),
            heap: self.cx.heap.clone(),
            world: self.cx.world.clone(),
            trace: self.trace.clone(),
            pacing: self.pacing,
            bytes: self.copied_bytes(),
        }
    }

    /// Restores a checkpoint, earlier or later.
    pub fn restore(&mut self, checkpoint: &Checkpoint) {
        self.extra_effort += self.state.step as i64 - checkpoint.step() as i64;
        let mut stack = std::mem::take(&mut self.state.stack);
        stack.clone_from(&checkpoint.state.stack);
        self.state = State { stack, ..checkpoint.state.without_stack() };
        self.cx.heap.restore(&checkpoint.heap);
        self.cx.world = checkpoint.world.clone();
        (self.trace, self.pacing) = (checkpoint.trace.clone(), checkpoint.pacing.postponed());
        self.position = Position::AtRest;
        self.add_cells();
        self.fused.check_assumptions(&self.state.cells);
    }

    /// A count that grows in proportion to the time that the machine has run, replays included:
    /// its steps, its work, and the collector's tracing. No result may depend on it.
    pub fn effort(&self) -> u64 {
        (self.state.step + self.cx.work).wrapping_add_signed(self.extra_effort)
    }
}
