//! The rarer ways in which fused code passes control: clauses, optional and rest parameters, `apply`
//! and continuations. Each does as `call` or `control` does, or changes nothing and gives `None`.
//! `run` states the invariants. Volatile writes keep a short loop from becoming a block copy.

use super::ops::*;
use super::registers::*;
use crate::compile::{Code, stub};
use crate::machine::control::{LINK, REFILL_WORDS, link, refill_start};
use crate::runtime::Context;
use crate::value::layout::{header, mark};
use crate::value::{Kind, Value};

/// The most items that `apply` spreads here.
pub(super) const MAX_SPREAD: usize = 32;

/// What stays as it is while the loop runs.
pub(super) struct Surroundings<'a> {
    pub code: &'a Code,
    pub entries: *const Entry,
    pub targets: *const Target,
    pub bottom: *mut Value,
    /// The highest place for an activation's base.
    pub ceiling: *mut Value,
}

/// An operator on the stack, and the number of arguments above it.
#[derive(Clone, Copy)]
pub(super) struct Call {
    pub operator: *mut Value,
    pub count: usize,
}

/// The byte offset of the operation to go on at, and the steps to count besides the operation's own.
pub(super) type Jump = (u32, i32);

impl Registers {
    /// The call that one of `apply` stands for, written above it. It must have two arguments.
    #[inline(never)]
    pub unsafe fn spread(&self, around: &Surroundings, apply: Call) -> Option<Call> {
        unsafe {
            let operator = apply.operator.add(apply.count + 1);
            if operator.wrapping_add(apply.count + MAX_SPREAD) > around.ceiling {
                return None;
            }
            let (mut length, mut rest) = (0, *apply.operator.add(apply.count));
            while length < apply.count - 1 {
                operator.add(length).write_volatile(*apply.operator.add(length + 1));
                length += 1;
            }
            while rest.is_pair() && length < apply.count + MAX_SPREAD {
                *operator.add(length) = *self.word(offset_of(rest), 1);
                (rest, length) = (*self.word(offset_of(rest), 2), length + 1);
            }
            if rest == Value::NIL { Some(Call { operator, count: length - 1 }) } else { None }
        }
    }

    /// Calls the first clause that fits, from the procedure `number` on.
    #[inline(never)]
    pub unsafe fn call_clause(
        &mut self,
        around: &Surroundings,
        op: &Operation,
        Call { operator, count }: Call,
        (mut number, parent): (usize, usize),
        announces: bool,
    ) -> Option<Jump> {
        let procedure = loop {
            let procedure = around.code.procedures.get(number)?;
            let (least, most) = procedure.arity;
            if procedure.has_keywords {
                return None;
            } else if least <= count && count <= most.unwrap_or(count) {
                break procedure;
            } else if !procedure.has_next {
                return None;
            }
            number += 1;
        };
        let has_rest = procedure.arity.1.is_none();
        let named = procedure.parameters.len() - usize::from(has_rest);
        unsafe {
            let Target { operation, scope, size, drawn, .. } = *around.targets.add(number);
            let to = self.base.byte_add(op.to as usize);
            let base = if announces { to.add(5) } else { self.base.byte_add(op.z as usize) };
            let words = size as usize + 3 * count;
            if operation == 0 || base > around.ceiling || self.top + words * 8 > self.limit {
                return None;
            }
            let (callee, mut rest, mut given) = (*operator, Value::NIL, count);
            while given > named {
                (rest, given) = (self.cons(*operator.add(given), rest), given - 1);
            }
            let shape = Shape { scope, size: size as usize, drawn };
            let frame = self.open::<0>(op, parent, shape, operator.add(1), given);
            while given < named {
                *self.word(frame, 2 + given) = Value::DEFAULT;
                given += 1;
            }
            if has_rest {
                *self.word(frame, 2 + named) = rest;
            }
            self.wait(op, to);
            if announces {
                let stub = if op.flags & STEP == 0 { stub::PASS } else { stub::ANNOUNCE };
                (*to.add(2), *to.add(3), *to.add(4)) = (callee, *to, Value::index(stub));
            }
            self.set_stack(base);
            self.enter(frame, parent);
            Some((operation, i32::from(op.flags & STEP | drawn as u8)))
        }
    }

    /// `call/cc`, on a closure of one parameter.
    #[inline(never)]
    pub unsafe fn capture(
        &mut self,
        around: &Surroundings,
        op: &Operation,
        receiver: Value,
        cx: &Context,
    ) -> Option<Jump> {
        if !receiver.is_closure() {
            return None;
        }
        unsafe {
            let closure = self.word(offset_of(receiver), 0);
            let Target { operation, scope, size, drawn, count } =
                *around.targets.add(mark(*closure) as usize);
            let bottom = around.bottom;
            let length = self.base.byte_add(op.z as usize).offset_from(bottom) as usize;
            if count != 1 || self.top + (length + size as usize) * 8 > self.limit {
                return None;
            }
            self.wait(op, self.base.byte_add(op.to as usize));
            if length != LINK || *bottom.add(LINK - 1) != Value::index(stub::REFILL) {
                let segment = self.object(Kind::Segment, bottom, length);
                *bottom.cast() = link(segment, length);
            }
            let [winders, handlers, parameters, _] = cx.world.registers;
            let fields = [*bottom, *bottom.add(1), winders, handlers, parameters];
            let continuation = self.object(Kind::Continuation, fields.as_ptr(), fields.len());
            let (parent, shape) =
                (offset_of(*closure.add(1)), Shape { scope, size: size as usize, drawn });
            let frame = self.open::<0>(op, parent, shape, &continuation, 1);
            self.set_stack(bottom.add(LINK));
            self.enter(frame, parent);
            Some((operation, i32::from(op.flags & STEP | drawn as u8)))
        }
    }

    /// Gives a value to a continuation, where no `dynamic-wind` lies on the way.
    #[inline(never)]
    pub unsafe fn throw(
        &mut self,
        around: &Surroundings,
        op: &Operation,
        Call { operator, count }: Call,
        cx: &mut Context,
    ) -> Option<Jump> {
        unsafe {
            let [segment, length, winders, handlers, parameters]: [Value; 5] =
                *self.word(offset_of(*operator), 2).cast();
            if count != 1 || winders != cx.world.registers[0] {
                return None;
            }
            let (operation, cost) = self.refill(around, segment, length, *operator.add(1))?;
            (cx.world.registers[1], cx.world.registers[2]) = (handlers, parameters);
            cx.pay(REFILL_WORDS);
            Some((operation, cost + i32::from(op.flags & STEP)))
        }
    }

    /// Replaces the stack by the innermost calls of a segment, and gives them a value.
    #[inline(never)]
    pub unsafe fn refill(
        &mut self,
        around: &Surroundings,
        segment: Value,
        length: Value,
        value: Value,
    ) -> Option<Jump> {
        unsafe {
            let words =
                std::slice::from_raw_parts(self.word(offset_of(segment), 2), length.as_index());
            let entry = *around.entries.add(words.last()?.as_index());
            let mut index = refill_start(around.code, words);
            let mut end = around.bottom.add(if index == 0 { 0 } else { LINK });
            if entry.operation == 0 || end.wrapping_add(words.len() - index) > around.ceiling {
                return None;
            }
            *around.bottom.cast() = link(segment, index);
            while index < words.len() {
                end.write_volatile(words[index]);
                (end, index) = (end.add(1), index + 1);
            }
            Some(self.deliver(end, entry, value))
        }
    }

    /// A new object with a copy of some fields, for which there must be room.
    #[inline(always)]
    unsafe fn object(&mut self, kind: Kind, fields: *const Value, length: usize) -> Value {
        unsafe {
            let (object, mut index) = (self.allocate(2 + length, header(kind, 0)), 0);
            *self.word(object, 1) = Value::index(length);
            while index < length {
                self.word(object, 2 + index).write_volatile(*fields.add(index));
                index += 1;
            }
            pointer(OBJECT, object)
        }
    }
}
