//! Translates one procedure, in one pass over its instructions with a model of the stack.

use super::cache::*;
use super::fuel::{Fuel, work_of};
use super::operation::*;
use crate::builtins::{Body, Control, table};
use crate::compile::{Instruction, Pc, stub};
use crate::expand::ScopeKind;
use crate::machine::{Program, Vm};
use crate::value::Value;

/// A procedure is fused once calls, returns and loops have entered it this many times.
const HOT: u8 = 3;
/// The most values that are left unpushed.
const MAX_PENDING: usize = 10;
/// Procedures with more slots or a deeper stack are left to `execute`.
pub(super) const MAX_SIZE: usize = 30_000;
const BYTES: usize = size_of::<Operation>();

impl Vm {
    /// Counts an entry into the procedure of `pc`, and fuses the procedure when it becomes hot.
    #[inline]
    pub(in crate::machine) fn warm(&mut self, pc: Pc) {
        let owner = self.instruction(pc).owner as usize;
        if self.fused.heat.get(owner) != Some(&HOT) {
            self.add_heat(owner, 1);
        }
    }

    /// Fuses the procedure of the next instruction, however cold.
    pub(in crate::machine) fn fuse_now(&mut self) {
        let owner = self.instruction(self.state.pc).owner as usize;
        if self.fused.heat.get(owner) != Some(&HOT) {
            self.add_heat(owner, HOT);
        }
    }

    fn add_heat(&mut self, owner: usize, heat: u8) {
        if self.program.is_intercepted {
            return;
        }
        let fused = &mut self.fused;
        fused.heat.resize(self.program.code.procedures.len(), 0);
        fused.heat[owner] = (fused.heat[owner] + heat).min(HOT);
        if fused.heat[owner] < HOT {
            return;
        }
        // The offset 0 stands for no operation.
        if fused.operations.is_empty() {
            fused.operations.push(Operation::new(Code::Exit));
            fused.exits.push(Exit::default());
        }
        // A library procedure has no number until it is first called.
        for builtin in table().indexed() {
            let index = builtin.index as usize;
            if fused.callees.len() <= index {
                fused.callees.resize(index + 1, Callee { how: How::Other, least: 0, most: 0 });
            }
            let callee = &mut fused.callees[index];
            let how = match (callee.how, builtin.body, self.program.library.get(index)) {
                (How::Other, Body::Native(run), _) => How::Native(run),
                (How::Other, Body::Library(_), Some(&procedure @ 1..)) => {
                    How::Library(procedure, !builtin.is_tail_called)
                }
                (How::Other, Body::Control(Control::Apply), _) => How::Apply,
                (How::Other, Body::Control(Control::Receive), _) => How::Receive,
                (How::Other, Body::Control(Control::CallCc), _) => How::CallCc,
                (How::Other, Body::Control(Control::Resume), _) => How::Resume,
                _ => continue,
            };
            *callee =
                Callee { how, least: builtin.min as u16, most: builtin.max.min(MAX_SIZE) as u16 };
        }
        self.fused.cover(&self.program);
        fuse(&self.program, &self.state.cells, &mut self.fused, owner);
    }
}

impl Fused {
    /// Makes the tables as long as the code, so that the loop may index them unchecked.
    pub(super) fn cover(&mut self, program: &Program) {
        for ways in [&mut self.all, &mut self.silent] {
            ways.entries.resize(program.code.instructions.len(), Entry::default());
            ways.targets.resize(program.code.procedures.len(), Target::NONE);
        }
    }
}

pub(super) struct Fuser<'a> {
    pub program: &'a Program,
    pub cells: &'a [Value],
    pub fused: &'a mut Fused,
    pub start: Pc,
    /// The instruction being translated.
    pub pc: Pc,
    /// The number of stack slots whose values are really pushed.
    pub real: usize,
    /// For each slot above those, the operand that holds its value.
    pub lazy: Vec<Operand>,
    /// The steps taken since they were last counted.
    pub owed: u32,
    /// The same for work, which need not be exact where paths meet.
    pub work: u32,
    pub is_reachable: bool,
    /// For each instruction, whether it is the target of a jump.
    pub labels: Vec<bool>,
    /// Operations, and the instructions that they jump to.
    pub jumps: Vec<(usize, Pc)>,
}

pub(super) fn slot(index: usize) -> Operand {
    Operand::new(Base::Stack, index)
}

fn fuse(program: &Program, cells: &[Value], fused: &mut Fused, number: usize) {
    let procedure = &program.code.procedures[number];
    let (range, scope) = (procedure.code.clone(), procedure.scope);
    let instructions = &program.code.instructions[range.clone()];
    let deepest =
        instructions.iter().map(|instruction| instruction.depth as usize).max().unwrap_or(0);
    if deepest > MAX_SIZE {
        return;
    }
    fused.deepest = fused.deepest.max(deepest);
    let first = fused.operations.len();
    let mut labels = vec![false; range.len() + 1];
    for start in if number == 0 { [stub::ANNOUNCE, stub::PASS] } else { [0, 0] } {
        labels[start] = true;
    }
    let (start, lazy, jumps) = (range.start, Vec::new(), Vec::new());
    let mut fuser = Fuser {
        program,
        cells,
        fused,
        start,
        pc: start,
        real: 0,
        lazy,
        owed: 0,
        work: 0,
        is_reachable: false,
        labels,
        jumps,
    };
    while fuser.pc < range.end {
        fuser.instruction();
        fuser.pc += 1;
    }
    for (index, target) in fuser.jumps {
        fused.operations[index].distance =
            fused.all.entries[target].operation as i32 - (index * BYTES) as i32;
    }
    let callee = &program.expander.scopes[scope];
    let (size, count) =
        (program.sizes.get(scope as usize).copied().unwrap_or(0), procedure.parameters.len());
    if procedure.is_lambda && callee.kind == ScopeKind::Call && (size as usize) < MAX_SIZE {
        let operation = (first * BYTES) as u32;
        let count = if procedure.is_simple { count as u32 } else { u32::MAX };
        fused.all.targets[number] =
            Target { operation, shape: Shape::new(scope, size, callee.drawn), count };
    }
    if !callee.drawn && !instructions.iter().any(|instruction| instruction.step) {
        fused.silent.targets[number] = fused.all.targets[number];
        fused.silent.entries[range.clone()].copy_from_slice(&fused.all.entries[range]);
    }
}

impl<'a> Fuser<'a> {
    pub fn at(&self, pc: Pc) -> &'a Instruction {
        &self.program.code.instructions[pc]
    }

    pub fn depth(&self) -> usize {
        self.real + self.lazy.len()
    }

    pub fn operand(&self, index: usize) -> Operand {
        index.checked_sub(self.real).map_or(slot(index), |lazy| self.lazy[lazy])
    }

    pub fn truncate(&mut self, depth: usize) {
        self.lazy.truncate(depth.saturating_sub(self.real));
        self.real = self.real.min(depth);
    }

    /// Replaces the slots from `index` on by one value.
    pub fn replace(&mut self, index: usize, operand: Operand) {
        self.truncate(index);
        self.lazy.push(operand);
    }

    /// Adds an operation, with a side exit to the current instruction and the modelled stack.
    pub fn emit(&mut self, operation: Operation) -> usize {
        let start = self.fused.pending.len();
        let unpushed =
            self.lazy.iter().zip(self.real..).filter(|&(&operand, index)| operand != slot(index));
        self.fused.pending.extend(unpushed.map(|(&operand, index)| (index as u32, operand)));
        self.fused.exits.push(Exit {
            pc: self.pc as u32,
            owed: self.owed,
            pending: start..self.fused.pending.len(),
        });
        self.fused.operations.push(operation);
        self.fused.operations.len() - 1
    }

    /// Adds an operation whose value takes the place of the slots from `index` on.
    pub fn produce(&mut self, index: usize, operation: Operation) {
        self.emit(Operation { to: slot(index).offset, ..operation });
        self.replace(index, slot(index));
    }

    /// Really pushes the values of the slots in `range`.
    pub fn flush(&mut self, range: std::ops::Range<usize>) {
        let range = range.start.max(self.real)..range.end;
        let unpushed: Vec<usize> =
            range.filter(|&index| self.operand(index) != slot(index)).collect();
        for pair in unpushed.chunks(2) {
            let (first, second) = (pair[0], pair[pair.len() - 1]);
            let (a, x) = (self.operand(first), [self.operand(second); 4]);
            let code = if first == second { Code::Move } else { Code::Move2 };
            let (to, index) = (slot(first).offset, slot(second).offset);
            self.emit(Operation { to, a, x, index, ..Operation::new(code) });
            pair.iter().for_each(|&index| self.lazy[index - self.real] = slot(index));
        }
        let pushed = self
            .lazy
            .iter()
            .zip(self.real..)
            .take_while(|&(&operand, index)| operand == slot(index))
            .count();
        self.lazy.drain(..pushed);
        self.real += pushed;
    }

    /// The cost of an operation that counts what is owed, and `more` steps.
    pub fn cost(&self, more: u32) -> Fuel {
        Fuel::new(self.owed + more, self.work)
    }

    /// Adds an operation that jumps to `target`, and counts what is owed and `more` steps.
    pub fn jump(&mut self, operation: Operation, more: u32, target: Pc) {
        let index = self.emit(Operation { cost: self.cost(more), ..operation });
        self.jumps.push((index, target));
        self.labels[target - self.start] = true;
        if operation.jumps == Jumps::Never {
            self.work = 0;
        }
    }

    pub fn instruction(&mut self) {
        let Instruction { op, step, depth, .. } = *self.at(self.pc);
        if self.is_reachable && (self.labels[self.pc - self.start] || self.owed >= MAX_OWED) {
            self.flush(0..self.depth());
            if self.owed > 0 {
                self.jump(Operation::new(Code::Jump), 0, self.pc);
            }
        }
        if self.labels[self.pc - self.start] {
            self.is_reachable = true;
            self.restart(depth as usize);
        }
        if !self.is_reachable {
            return;
        }
        assert_eq!(self.depth(), depth as usize, "the fuser's model of the stack is wrong");
        if self.lazy.len() > MAX_PENDING {
            self.flush(0..self.depth());
        }
        let operation = (self.fused.operations.len() * BYTES) as u32;
        self.fused.all.entries[self.pc] =
            Entry { operation, owed: self.owed as u16, depth: depth as u16 };
        self.work += work_of(self.at(self.pc));
        self.translate(op, u32::from(step));
    }

    /// Resets the model: all values are pushed and all steps are counted.
    pub fn restart(&mut self, depth: usize) {
        (self.real, self.owed) = (depth, 0);
        self.lazy.clear();
    }

    /// Leaves the instruction to `execute`. Fused code can be entered again at the next one.
    pub fn exit(&mut self) {
        self.emit(Operation::new(Code::Exit));
        self.restart(self.at(self.pc + 1).depth as usize);
    }
}
