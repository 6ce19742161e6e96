//! The operations for each kind of instruction.

use super::fuse::{Fuser, MAX_SIZE, slot};
use super::operation::*;
use crate::compile::{Op, Pc};
use crate::expand::{CellId, Place, ScopeId, ScopeKind};
use crate::value::Value;

/// A variable of the current frame or of its parent.
fn nearby(up: u32, slot: u32) -> Operand {
    Operand::new(if up == 0 { Base::Frame } else { Base::Parent }, 2 + slot as usize)
}

impl Fuser<'_> {
    /// Adds the operations for the current instruction, which takes `step` steps.
    pub fn translate(&mut self, op: Op, step: u32) {
        let (depth, new) = (self.depth(), Operation::new);
        let top = depth.saturating_sub(1);
        match op {
            Op::Constant(value) => {
                let constant = self.fused.constant(value);
                self.lazy.push(constant);
            }
            Op::Literal(cell) | Op::Get(Place::Global(cell)) => self.global(cell),
            Op::Get(Place::Local { up: up @ (0 | 1), slot }) => {
                let scopes = &self.program.expander.scopes;
                let scope = self.at(self.pc).scope.expect("reachable code is verified");
                let scope = if up == 0 { scope } else { scopes[scope].parent };
                let a = nearby(up, slot);
                match scopes[scope].variables[slot as usize].initialised {
                    true => self.lazy.push(a),
                    false => self.produce(depth, Operation { a, ..new(Code::Checked) }),
                }
            }
            Op::Get(Place::Local { up, slot }) => {
                self.produce(depth, Operation { count: up, index: 2 + slot, ..new(Code::Outer) })
            }
            Op::Set(Place::Local { up: up @ (0 | 1), slot }) => {
                self.store(Operation { x: [nearby(up, slot); 4], ..new(Code::Set) })
            }
            Op::Set(Place::Local { up, slot }) => {
                self.store(Operation { count: up, index: 2 + slot, ..new(Code::SetOuter) })
            }
            Op::Set(Place::Global(cell))
                if self.program.expander.scopes.cells[cell as usize].initial == Value::UNSET =>
            {
                let x = [Operand::new(Base::Cells, cell as usize); 4];
                self.store(Operation { x, ..new(Code::Set) })
            }
            Op::Define(Place::Local { up: 0, slot }) => {
                self.store(Operation { x: [nearby(0, slot); 4], ..new(Code::Define) })
            }
            Op::Pop => self.truncate(top),
            Op::Pick(index) => self.lazy.push(self.operand(index as usize)),
            Op::Slide => match self.operand(top) {
                a if a == slot(top) => self.produce(top - 1, Operation { a, ..new(Code::Move) }),
                lazy => self.replace(top - 1, lazy),
            },
            Op::Jump(target) => {
                self.flush(0..depth);
                self.jump(new(Code::Jump), 0, target);
                self.is_reachable = false;
            }
            Op::Branch(..) | Op::ShortCircuit { .. } => {
                // `or` keeps the value itself, so the test's result goes above it.
                let kept = top + usize::from(matches!(op, Op::ShortCircuit { on: true, .. }));
                self.flush(0..kept);
                let is_false = Operation {
                    flags: INVERT,
                    to: slot(kept).offset,
                    a: self.operand(top),
                    constant: Value::FALSE,
                    ..new(Code::SameConstant)
                };
                return self.branch(is_false, self.pc, 0, top);
            }
            Op::Closure(procedure) if self.is_lexical(procedure) => {
                self.produce(depth, Operation { procedure, ..new(Code::Closure) })
            }
            Op::Enter { scope, count } => return self.enter(scope, count as usize, step, None),
            Op::Iterate { scope, count, target } => {
                return self.enter(scope, count as usize, step, Some(target));
            }
            Op::EnterLoop { scope, procedure, count } => {
                let operator = top - count as usize;
                self.flush_frame_reads(depth);
                if !self.is_lexical(procedure) {
                    return self.exit();
                }
                self.emit(Operation {
                    to: slot(operator).offset,
                    index: frame_header(self.pc),
                    procedure,
                    shape: Shape::new(scope, 1, step > 0),
                    ..new(Code::EnterLoop)
                });
                if let Some(lazy) = operator.checked_sub(self.real) {
                    self.lazy[lazy] = slot(operator);
                }
            }
            Op::Leave => {
                self.flush_frame_reads(depth);
                self.emit(new(Code::Leave));
            }
            Op::Call { count, tail, operator } => {
                return self.call(count as usize, tail, operator, step);
            }
            Op::Return => {
                let (cost, a) = (self.cost(step), self.operand(top));
                self.emit(Operation { cost, a, ..new(Code::Return) });
                (self.is_reachable, self.work) = (false, 0);
            }
            Op::Extend { ends_form: false, .. } | Op::Rebuild(_) | Op::Model(_) => {
                return self.exit();
            }
            Op::Finish { .. } | Op::Extend { .. } | Op::Next | Op::Refill => {
                self.emit(new(Code::Exit));
                self.is_reachable = false;
            }
            Op::Get(_) | Op::Set(_) | Op::Define(_) | Op::Closure(_) => return self.exit(),
        }
        self.owed += step;
    }

    pub fn is_lexical(&self, procedure: u32) -> bool {
        self.program.expander.scopes[self.program.code.procedures[procedure as usize].scope].kind
            == ScopeKind::Call
    }

    /// Pushes the pending values that are read from the current frame, which is about to change.
    pub fn flush_frame_reads(&mut self, depth: usize) {
        let reads = |&index: &usize| matches!(self.operand(index).base, Base::Frame | Base::Parent);
        if let (Some(first), Some(last)) =
            ((self.real..depth).find(reads), (self.real..depth).rfind(reads))
        {
            self.flush(first..last + 1);
        }
    }

    pub fn global(&mut self, cell: CellId) {
        let a = Operand::new(Base::Cells, cell as usize);
        if self.cells[cell as usize] == Value::UNSET {
            return self.produce(self.depth(), Operation { a, ..Operation::new(Code::Checked) });
        }
        self.fused.bound.push(cell);
        self.lazy.push(a);
    }

    /// Changes a variable. Pending values are pushed first, as any of them may read it.
    pub fn store(&mut self, operation: Operation) {
        let top = self.depth() - 1;
        self.flush(0..top);
        self.emit(Operation { a: self.operand(top), ..operation });
        let nothing = self.fused.constant(Value::VOID);
        self.replace(top, nothing);
    }

    /// Operands for four values from the slot `first` on, padded with `UNSET`. Any more are pushed.
    pub fn arguments(&mut self, first: usize) -> [Operand; 4] {
        self.flush(first + 4..self.depth());
        let unset = self.fused.constant(Value::UNSET);
        std::array::from_fn(|index| {
            if first + index < self.depth() { self.operand(first + index) } else { unset }
        })
    }

    pub fn enter(&mut self, scope: ScopeId, count: usize, step: u32, again: Option<Pc>) {
        let (first, size) = (self.depth() - count, self.program.sizes[scope as usize] as usize);
        self.flush(0..first);
        let target = again.unwrap_or(self.pc + 1);
        if size > MAX_SIZE {
            self.emit(Operation::new(Code::Exit));
            self.labels[self.pc + 1 - self.start] |= again.is_none();
        } else {
            let operation = Operation {
                flags: if again.is_some() { SIBLING } else { 0 },
                count: count as u32,
                to: slot(first).offset,
                shape: Shape::new(scope, size as u32, step > 0),
                x: self.arguments(first),
                index: frame_header(self.pc),
                ..Operation::new(if size <= 2 { Code::Enter2 } else { Code::Enter4 })
            };
            self.jump(operation, step, target);
        }
        self.is_reachable = false;
    }
}
