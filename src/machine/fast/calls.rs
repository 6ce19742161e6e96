//! The operations for calls, and for the tests and jumps that are fused with them.

use super::cache::{Callee, How};
use super::fuse::{Fuser, slot};
use super::inline::{Inline, inline};
use super::operation::*;
use crate::builtins::builtin;
use crate::compile::{Op, Pc};
use crate::expand::Place;
use crate::value::Value;

impl Fuser<'_> {
    /// The built-in that a call's operator is certain to be, if there is one.
    pub fn known(&mut self, operator: Option<u32>) -> Option<u32> {
        match self.at(operator? as usize).op {
            Op::Constant(value) => value.as_builtin(),
            Op::Get(Place::Global(id)) => {
                let cell = &self.program.expander.scopes.cells[id as usize];
                let builtin = cell.initial.as_builtin().filter(|_| !cell.assigned)?;
                if !self.fused.inlined.contains(&id) {
                    self.fused.inlined.push(id);
                }
                Some(builtin)
            }
            _ => None,
        }
    }

    /// How the call at `pc` can be inlined, if it is one that can.
    pub fn inlined(&mut self, pc: Pc) -> Option<Inline> {
        let Op::Call { count, operator, .. } = self.at(pc).op else { return None };
        inline(builtin(self.known(operator)?), count as usize)
    }

    /// Adds the operations for the current instruction, a call.
    pub fn call(&mut self, count: usize, tail: bool, operator: Option<u32>, step: u32) {
        let at = self.depth() - count - 1;
        if let Some(inline) = self.inlined(self.pc) {
            return self.primitive(inline, at, step);
        }
        let builtin = self.known(operator).map(|index| self.fused.callees[index as usize]);
        let how = builtin.filter(|callee: &Callee| callee.takes(count)).map(|callee| callee.how);
        if let Some(How::Native(native)) = how {
            return self.native(Operation { native, ..Operation::new(Code::Native1) }, at, step);
        }
        self.flush(0..at);
        let mut call = Operation {
            flags: step as u8 | if self.at(self.pc).site.is_some() { SITED } else { 0 },
            x: self.arguments(at + 1),
            a: self.operand(at),
            count: count as u32,
            to: slot(at).offset,
            index: frame_header(self.pc),
            distance: if tail { 0 } else { slot(at + 2).offset as i32 },
            constant: Value::index(self.pc + 1),
            cost: self.cost(0),
            ..Operation::new(Code::call(count as u32))
        };
        if let Some(How::Library(first, announces)) = how {
            call = self.library_call(call, first, announces).unwrap_or(call);
        }
        self.emit(call);
        self.restart(at + 1);
        self.work = 0;
    }

    /// A call of a library procedure as a `CallLibrary`, unless it has to make a list of arguments.
    fn library_call(&mut self, call: Operation, first: u32, announces: bool) -> Option<Operation> {
        let count = call.count as usize;
        let (procedure, clause) = self.program.code.clause_for(first, count)?;
        let parameters = clause.parameters.len();
        let named = parameters - usize::from(clause.arity.1.is_none());
        if count > named || parameters > count.max(4) {
            return None;
        }
        let mut x = call.x;
        for (index, left_out) in x.iter_mut().enumerate().take(parameters).skip(count) {
            *left_out =
                self.fused.constant(if index < named { Value::DEFAULT } else { Value::NIL });
        }
        let flags = if announces { call.flags } else { call.flags & !SITED };
        Some(Operation { code: Code::CallLibrary, flags, x, procedure, ..call })
    }

    /// Whether the instruction at `pc` can be reached only from the one before it.
    fn follows_directly(&self, pc: Pc) -> bool {
        !self.labels[pc - self.start]
    }

    /// Whether the instruction at `pc` is a branch that the operation before it can take over.
    fn is_fusable_branch(&self, pc: Pc) -> bool {
        self.follows_directly(pc)
            && matches!(self.at(pc).op, Op::Branch(..) | Op::ShortCircuit { .. })
    }

    /// Adds a call of a native whose operator is in the slot `at`.
    fn native(&mut self, call: Operation, at: usize, step: u32) {
        let (depth, branches) = (self.depth(), self.is_fusable_branch(self.pc + 1));
        self.flush(0..if branches { at } else { 0 });
        self.flush(at + 3..depth);
        let count = depth - at - 1;
        let call = Operation {
            code: if count < 2 { Code::Native1 } else { Code::Native2 },
            x: self.arguments(at + 1),
            a: self.operand(at),
            count: count as u32,
            to: slot(at).offset,
            ..call
        };
        if branches {
            return self.branch(call, self.pc + 1, step, at);
        }
        self.produce(at, call);
        self.owed += step;
    }

    /// Adds an inlined built-in whose operator is in the slot `at`. A test takes over the calls of
    /// `not` and the branch that follow it.
    fn primitive(&mut self, inline: Inline, mut at: usize, mut steps: u32) {
        let (depth, first, mut operation) = (self.depth(), at + 1, inline.operation);
        let (mut last, is_test) = (self.pc, operation.code.is_test());
        while is_test
            && steps < 4
            && self.follows_directly(last + 1)
            && self.inlined(last + 1).is_some_and(|next| next.is_not())
        {
            (last, at, operation.flags) = (last + 1, at - 1, operation.flags ^ INVERT);
            steps += u32::from(self.at(last).step);
        }
        let branches = is_test && self.is_fusable_branch(last + 1);
        self.flush(0..if branches { at } else { 0 });
        let constant = inline.constant.map(|value| self.fused.constant(value));
        let (mut a, mut next) = (self.operand(first), first + 1);
        // Partial results go above the arguments, which an exit needs as they were.
        while operation.code != Code::VectorSet && next + 1 < depth {
            let x = [self.operand(next); 4];
            self.emit(Operation { to: slot(depth).offset, a, x, ..operation });
            (a, next) = (slot(depth), next + 1);
        }
        let b = constant.unwrap_or(self.operand(next.min(depth - 1)));
        let (a, b) = if inline.swaps { (b, a) } else { (a, b) };
        let x = [b, self.operand(depth - 1), b, b];
        let mut operation =
            self.with_constant(Operation { to: slot(at).offset, a, x, ..operation });
        if branches {
            return self.branch(operation, last + 1, steps, at);
        }
        operation.flags |= if is_test { WRITES } else { 0 };
        self.produce(at, operation);
        (self.pc, self.owed) = (last, self.owed + steps);
    }

    /// The form of an operation that holds its constant operand itself, if it has such a form.
    fn with_constant(&self, operation: Operation) -> Operation {
        let (a, b) = (self.fused.constant_at(operation.a), self.fused.constant_at(operation.x[0]));
        let (code, constant) = match (operation.code, a, b) {
            (Code::Add, _, Some(b)) => (Code::AddConstant, b),
            (Code::Subtract, _, Some(b)) => (Code::SubtractConstant, b),
            (Code::Less, _, Some(b)) => (Code::LessConstant, b),
            (Code::Less, Some(a), _) => (Code::ConstantLess, a),
            (Code::Equal, _, Some(b)) => (Code::EqualConstant, b),
            // No constant points into the heap, so only the same word is like one.
            (Code::Same | Code::Alike, _, Some(b)) => (Code::SameConstant, b),
            _ => return operation,
        };
        Operation { code, constant, ..operation }
    }

    /// Adds a test that is fused with the branch at `pc`. The tested value is in the slot `at`.
    pub fn branch(&mut self, test: Operation, pc: Pc, steps: u32, at: usize) {
        let steps = steps + u32::from(self.at(pc).step);
        let (on, mut target, mut is_kept) = match self.at(pc).op {
            Op::ShortCircuit { on, target } => (on, target, true),
            Op::Branch(target, _) => (false, target, false),
            _ => return,
        };
        // Jump threading: a value whose truth is known skips the tests that it would meet next.
        let mut more = 0;
        while is_kept && more < 4 {
            let next = self.at(target);
            (target, is_kept) = match next.op {
                Op::ShortCircuit { on: again, target } if again == on => (target, true),
                Op::Branch(target, _) if !on => (target, false),
                Op::ShortCircuit { .. } | Op::Branch(..) => (target + 1, false),
                _ => break,
            };
            more += u32::from(next.step);
        }
        let jumps = if on == (test.flags & INVERT == 0) { Jumps::IfTrue } else { Jumps::IfFalse };
        let flags = if is_kept { test.flags | WRITES } else { 0 };
        self.jump(Operation { flags, jumps, ..test }, steps + more, target);
        self.truncate(at);
        (self.pc, self.owed) = (pc, self.owed + steps);
    }
}
