//! Enters and leaves the fused loop, and states what makes the loop's raw accesses sound.
//!
//! 1. **Operands are in bounds.** The verifier has proved each instruction's places, jumps and stack
//!    depth. So an operand lies in the current frame, its parent, the cells, the pool, or within
//!    `Fused::deepest + SLACK` words of the activation's base.
//! 2. **There is room.** `run_fused` reserves that much stack above the running activation, and each
//!    call checks its caller's base against `Tables::ceiling`, which leaves room for two. Each allocation checks
//!    `Registers::has_room`, which leaves `SLACK` words of the heap's capacity over.
//! 3. **The heap is well formed.** A value with a pointer's tag points at a whole object of that
//!    kind, a closure's frame is of the scope that its procedure was compiled in, and a continuation
//!    holds a stack. The accessors of `Heap` assert kinds so that no built-in can break this.
//! 4. **The tables cover the code.** An inline cache holds what `targets` said of a procedure.
//!    `Fused::cover` makes `entries` and `targets` as long as the
//!    instructions and the procedures.

use super::cache::{Entry, MAX_OWED};
use super::dispatch::dispatch;
use super::fuel::Fuel;
use super::operation::Base;
use super::pointer::Pointer;
use super::registers::{Registers, SLACK};
use super::transfer::{MAX_SPREAD, Tables};
use crate::machine::Vm;
use crate::machine::vm::Position;
use crate::runtime::BuiltinError;
use crate::value::Value;

/// Fused code aims this many steps short of its target, because it counts steps only at jumps.
const MARGIN: u64 = 2 * MAX_OWED as u64 + 32;

impl Vm {
    /// If the next instruction is fused, runs fewer than `steps` steps, and stops soon after
    /// `Context::work` passes `last_work`. If a native fails, the machine is left at its call, and
    /// the result is the native and its error.
    #[inline]
    pub(in crate::machine) fn run_fused(
        &mut self,
        steps: u64,
        last_work: u64,
    ) -> Option<(Value, BuiltinError)> {
        let steps = if self.is_watched() { 0 } else { steps.saturating_sub(MARGIN).min(Fuel::MAX) };
        let entry = *self.fused.ways(steps).entries.get(self.state.pc)?;
        if entry.operation == 0 {
            return None;
        }
        self.run_from(entry, steps, last_work)
    }

    #[inline(never)]
    fn run_from(
        &mut self,
        entry: Entry,
        steps: u64,
        last_work: u64,
    ) -> Option<(Value, BuiltinError)> {
        self.reserve_for_fused_code();
        self.fused.limit_caches(steps);
        let Vm { state, cx, fused, pacing, program, fused_steps, position, .. } = self;
        let work = last_work.saturating_sub(cx.work).min(Fuel::MAX);
        let bottom = Pointer::to_capacity(&mut state.stack);
        let tables = Tables {
            code: &program.code,
            operations: Pointer::to_mutable(&mut fused.operations),
            entries: Pointer::to(&fused.ways(steps).entries),
            targets: Pointer::to(&fused.ways(steps).targets),
            callees: &fused.callees,
            may_step: steps > 0,
            bottom,
            ceiling: bottom.address() + (state.stack.capacity() - 2 * (fused.deepest + SLACK)) * 8,
        };
        let base = bottom.shifted(((state.stack.len() - entry.depth as usize) * 8) as isize);
        let mut registers =
            Registers::new(base, state.frame, &program.sizes, pacing.threshold, last_work);
        registers.set_base(Base::Cells, Pointer::to_mutable(&mut state.cells));
        registers.set_base(Base::Pool, Pointer::to(&fused.pool));
        registers.fuel = Fuel::new(steps as u32 + u32::from(entry.owed), work as u32);

        // SAFETY: the four invariants hold, and `entry` is that of the instruction at `state.pc`.
        // No buffer but the heap can move during the loop, since a native sees only `cx`.
        let stop = unsafe {
            registers.load(cx);
            dispatch(&mut registers, &tables, cx, entry.operation)
        };

        let exit = &fused.exits[stop.operation];
        (state.pc, state.frame) = (exit.pc as usize, registers.frame.address());
        let depth = program.code.instructions[state.pc].depth as usize;
        // SAFETY: the exit's pending values are operands of its operation (1). Once they are
        // pushed, every slot under the instruction's verified depth has been written.
        unsafe {
            for &(slot, operand) in &fused.pending[exit.pending.clone()] {
                registers.stack().add(slot as usize).write(registers.get(operand));
            }
            registers.store(cx);
            state.stack.set_len(registers.stack().distance_from(bottom) + depth);
        }
        let taken = (steps as i32 - registers.fuel.steps() + exit.owed as i32) as u64;
        state.step += taken;
        *fused_steps += taken;
        cx.work += (work as i64 - i64::from(registers.fuel.work())) as u64;
        if taken > 0 {
            *position = Position::InStep { work_before: cx.work };
        }
        stop.failed
    }

    /// Establishes invariants 2 and 4, and gives the state every cell that an operand can name.
    fn reserve_for_fused_code(&mut self) {
        if self.fused.all.entries.len() < self.program.code.instructions.len() {
            self.fused.cover(&self.program);
        }
        if self.state.cells.len() < self.program.expander.scopes.cells.len() {
            self.add_cells();
        }
        let words = &mut self.cx.heap.words;
        if words.capacity() < self.pacing.threshold / 8 + SLACK {
            // The extra room is for the instructions between the last fused one and the collection.
            words.reserve_exact((self.pacing.threshold / 8 + 4096).saturating_sub(words.len()));
        }
        self.state.stack.reserve(3 * (self.fused.deepest + SLACK + MAX_SPREAD));
    }
}
