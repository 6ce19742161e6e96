//! The cache of fused code: its operations, and the tables that tie them to the instructions.

use rustc_hash::FxHashMap;

use super::operation::{Base, InlineCache, Operand, Operation, Shape};
use crate::builtins::Native;
use crate::expand::CellId;
use crate::value::Value;

/// The most steps that fused code may have taken but not yet counted.
pub(super) const MAX_OWED: u32 = 40;

/// A side exit: how to rebuild the state of `execute` just before an operation.
#[derive(Clone, Default)]
pub(super) struct Exit {
    pub pc: u32,
    /// Steps taken but not counted.
    pub owed: u32,
    /// The values that still have to be pushed, as a range of `Fused::pending`.
    pub pending: std::ops::Range<usize>,
}

/// The way into fused code at an instruction.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    /// The operation's byte offset, or 0 if there is none.
    pub operation: u32,
    /// Steps before this point that the next jump will count. They are refunded on entry.
    pub owed: u16,
    /// The instruction's stack depth.
    pub depth: u16,
}

/// What a call needs to know of a procedure.
#[derive(Clone, Copy)]
pub(super) struct Target {
    /// The first operation's byte offset, or 0 if `execute` must make the call.
    pub operation: u32,
    pub shape: Shape,
    /// The number of parameters if all are required, and otherwise `u32::MAX`.
    pub count: u32,
}

impl Target {
    pub const NONE: Target =
        Target { operation: 0, shape: Shape::new(0, 0, false), count: u32::MAX };
}

/// What a call needs to know of a built-in.
#[derive(Clone, Copy)]
pub(super) struct Callee {
    pub how: How,
    /// The fewest and the most arguments.
    pub least: u16,
    pub most: u16,
}

impl Callee {
    #[inline(always)]
    pub fn takes(&self, count: usize) -> bool {
        self.least as usize <= count && count <= self.most as usize
    }
}

/// How a built-in is called.
#[derive(Clone, Copy)]
pub(super) enum How {
    /// By `execute`.
    Other,
    /// Directly.
    Native(Native),
    /// As the procedure with this number. With `true`, giving its result is a step.
    Library(u32, bool),
    Apply,
    Receive,
    CallCc,
    Resume,
}

/// The ways into fused code.
#[derive(Default)]
pub(super) struct Ways {
    /// One for each instruction.
    pub entries: Vec<Entry>,
    /// One for each procedure.
    pub targets: Vec<Target>,
}

/// All fused code. It is a cache: dropping it changes nothing but speed.
#[derive(Default)]
pub(in crate::machine) struct Fused {
    pub(super) operations: Vec<Operation>,
    /// One for each operation.
    pub(super) exits: Vec<Exit>,
    /// Slots of the stack, and what belongs in them.
    pub(super) pending: Vec<(u32, Operand)>,
    pub(super) pool: Vec<Value>,
    pub(super) pooled: FxHashMap<u64, Operand>,
    pub(super) all: Ways,
    /// The ways into silent procedures: those that take no step and draw no frame, like the
    /// library's. These may run even just short of a goal, or while the machine is watched.
    pub(super) silent: Ways,
    /// One for each built-in.
    pub(super) callees: Vec<Callee>,
    /// How many times each procedure has been entered, up to the count at which it is fused.
    pub(super) heat: Vec<u8>,
    /// Whether an inline cache may lead into a procedure that is not silent.
    caches_may_step: bool,
    /// The most stack that a fused activation takes, in words.
    pub(super) deepest: usize,
    /// Cells that are read without a check for a value.
    pub(super) bound: Vec<CellId>,
    /// Cells whose built-in is called without a look at the cell.
    pub(super) inlined: Vec<CellId>,
}

impl Fused {
    /// The ways in for a run that may take this many steps.
    #[inline(always)]
    pub(super) fn ways(&self, steps: u64) -> &Ways {
        if steps == 0 { &self.silent } else { &self.all }
    }

    /// Empties the inline caches if they may lead where a run of this many steps must not go.
    pub(super) fn limit_caches(&mut self, steps: u64) {
        if std::mem::replace(&mut self.caches_may_step, steps > 0) && steps == 0 {
            self.operations.iter_mut().for_each(|operation| operation.cache = InlineCache::EMPTY);
        }
    }

    /// Drops all code if it has inlined the built-in in one of these cells, which may now change.
    pub fn forget(&mut self, cells: &[CellId]) {
        if cells.iter().any(|cell| self.inlined.contains(cell)) {
            *self = Self::default();
        }
    }

    /// Drops all code if the machine has gone back to before a variable that it reads was defined.
    pub fn check_assumptions(&mut self, cells: &[Value]) {
        if self.bound.iter().any(|&cell| cells[cell as usize] == Value::UNSET) {
            *self = Self::default();
        }
    }

    /// The value of an operand, if it is a constant.
    pub(super) fn constant_at(&self, operand: Operand) -> Option<Value> {
        (operand.base == Base::Pool).then(|| self.pool[operand.index()])
    }

    /// The operand for a constant.
    pub(super) fn constant(&mut self, value: Value) -> Operand {
        *self.pooled.entry(value.0).or_insert_with(|| {
            self.pool.push(value);
            Operand::new(Base::Pool, self.pool.len() - 1)
        })
    }
}
