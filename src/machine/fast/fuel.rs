//! How fused code counts steps and work.

use crate::compile::{Instruction, Op};

/// A number of steps in the low half of a word and of work in the high half, so that a jump pays
/// for both with one subtraction and one test.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Fuel(i64);

impl Fuel {
    /// The most steps, and the most work, that the loop is given at a time.
    pub const MAX: u64 = 1 << 30;

    #[inline(always)]
    pub fn new(steps: u32, work: u32) -> Self {
        Self(i64::from(work) << 32 | i64::from(steps))
    }

    /// The fuel left after paying `cost` and `extra_steps`, which may be negative.
    #[inline(always)]
    pub fn less(self, cost: Fuel, extra_steps: i32) -> Self {
        Self(self.0 - cost.0 - i64::from(extra_steps))
    }

    /// Whether either half is negative.
    #[inline(always)]
    pub fn is_spent(self) -> bool {
        self.0 & (i64::MIN | 1 << 31) != 0
    }

    pub fn steps(self) -> i32 {
        self.0 as i32
    }

    pub fn work(self) -> i32 {
        ((self.0 - i64::from(self.steps())) >> 32) as i32
    }
}

/// The work that an instruction counts for. Library code and the insides of macros take no steps,
/// so they pay in work for what would be a step in the learner's code.
pub(super) fn work_of(instruction: &Instruction) -> u32 {
    match instruction.op {
        _ if instruction.step => 0,
        // The library's built-ins are constants, so a call pays for the lookup of its operator too.
        Op::Call { .. } => 2,
        Op::Get(_) | Op::Set(_) | Op::Define(_) | Op::Closure(_) => 1,
        Op::Enter { .. } | Op::EnterLoop { .. } | Op::Iterate { .. } => 1,
        _ => 0,
    }
}
