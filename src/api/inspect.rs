//! Controls for the tests, the fuzzers, the disassembler and the proof checker. Only `collect_always` is a stable API.

use super::Machine;
use crate::machine::Strategy;

impl Machine {
    /// Collects garbage before every instruction from now on. It is slow, and changes no result.
    pub fn collect_always(&mut self) {
        self.timeline.vm.strategy = Strategy::CollectAlways;
    }

    /// Runs no fused code from now on.
    #[doc(hidden)]
    pub fn never_fuse(&mut self) {
        self.timeline.vm.strategy = Strategy::NeverFuse;
    }

    /// Fuses all code from now on, as soon as it starts to run.
    #[doc(hidden)]
    pub fn always_fuse(&mut self) {
        self.timeline.vm.strategy = Strategy::AlwaysFuse;
    }

    /// The steps that fused code has taken, replays included.
    #[doc(hidden)]
    pub fn fused_steps(&self) -> u64 {
        self.timeline.vm.fused_steps
    }

    /// Whether the run so far has done without chance, the clock, `gensym` and `eval`. The proof
    /// checker trusts only the results of such a run.
    #[doc(hidden)]
    pub fn is_reproducible(&self) -> bool {
        let vm = &self.timeline.vm;
        let world = &vm.cx.world;
        !world.has_used_random
            && world.clock_reads == 0
            && world.gensyms == 0
            && !vm.has_evaluated()
    }

    /// A count that grows with the time that the machine has run, replays included.
    #[doc(hidden)]
    pub fn effort(&self) -> u64 {
        self.timeline.vm.effort()
    }

    /// The instructions and the fused operations of all the code that has been compiled.
    #[doc(hidden)]
    pub fn disassemble(&self) -> String {
        self.timeline.vm.disassemble()
    }
}
