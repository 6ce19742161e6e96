//! How fused code captures and resumes continuations.
//!
//! Each function does what `machine::control` would do, or changes nothing and declines. Every
//! `unsafe fn` requires the invariants that `run` lists.

use super::cache::Target;
use super::operation::{Base, Operation};
use super::pointer::Pointer;
use super::registers::{Jump, Registers, offset_of};
use super::transfer::{Tables, call_steps};
use crate::compile::stub;
use crate::machine::control::{LINK, RESUME_WORK, link, refill_start};
use crate::runtime::Context;
use crate::value::layout::mark;
use crate::value::{Kind, Value};

impl Registers {
    /// `call/cc`, if the receiver is a fused closure of one parameter.
    ///
    /// # Safety
    /// `op` must be a call, and `receiver` a value of this heap.
    #[inline(never)]
    pub unsafe fn capture(
        &mut self,
        tables: &Tables,
        op: &Operation,
        receiver: Value,
        cx: &Context,
    ) -> Option<Jump> {
        if !receiver.is_closure() {
            return None;
        }
        unsafe {
            let closure = self.word(offset_of(receiver), 0);
            let Target { operation, shape, count } =
                tables.targets.add(mark(closure.read()) as usize).read();
            let bottom = tables.bottom;
            let length = self.callee_base(op, false).distance_from(bottom);
            // The continuation and the three headers, 11 words in all, fit in the slack.
            if count != 1 || !self.has_room(length * 8 + shape.bytes as usize) {
                return None;
            }
            self.push_return(op);
            if length != LINK || bottom.add(LINK - 1).read() != Value::index(stub::REFILL) {
                let segment = self.object(Kind::Segment, bottom.slice(length));
                write_link(bottom, segment, length);
            }
            let [winders, handlers, parameters, _] = cx.world.registers;
            let fields = [bottom.read(), bottom.add(1).read(), winders, handlers, parameters];
            let continuation = [self.object(Kind::Continuation, &fields)];
            let parent = closure.add(1).read();
            let frame = self.open::<0>(op, parent, shape, Pointer::to(&continuation), 1);
            self.set_base(Base::Stack, bottom.add(LINK));
            self.enter(frame, parent);
            Some((operation, call_steps(op, shape)))
        }
    }

    /// Passes a value to a continuation, without running any `dynamic-wind` thunk.
    ///
    /// # Safety
    /// `continuation` must be a continuation of this heap.
    #[inline(never)]
    pub unsafe fn resume(
        &mut self,
        tables: &Tables,
        continuation: Value,
        value: Value,
        step: i32,
        cx: &mut Context,
    ) -> Option<Jump> {
        unsafe {
            let fields = self.word(offset_of(continuation), 2).slice(5);
            let &[segment, length, winders, handlers, parameters] = fields else { return None };
            let (operation, steps) = self.refill(tables, segment, length, value)?;
            let registers = &mut cx.world.registers;
            (registers[0], registers[1], registers[2]) = (winders, handlers, parameters);
            cx.pay(RESUME_WORK);
            Some((operation, steps + step))
        }
    }

    /// Replaces the stack by the innermost activations of a segment, and returns `value` to them.
    ///
    /// # Safety
    /// `segment` and `length` must come from a continuation, or from the link at the stack's bottom.
    #[inline(never)]
    pub unsafe fn refill(
        &mut self,
        tables: &Tables,
        segment: Value,
        length: Value,
        value: Value,
    ) -> Option<Jump> {
        unsafe {
            debug_assert!(self.is(segment, Kind::Segment));
            let words = self.word(offset_of(segment), 2).slice(length.as_index());
            let entry = tables.entries.add(words.last()?.as_index()).read();
            let mut index = refill_start(tables.code, words);
            let mut end = tables.bottom.add(if index == 0 { 0 } else { LINK });
            if entry.operation == 0 || end.address() + (words.len() - index) * 8 > tables.ceiling {
                return None;
            }
            write_link(tables.bottom, segment, index);
            while index < words.len() {
                end.write_volatile(words[index]);
                (end, index) = (end.add(1), index + 1);
            }
            Some(self.deliver(end, entry, value))
        }
    }
}

/// # Safety
/// `bottom` must be the start of the stack, whose first `LINK` words are no longer needed.
#[inline(always)]
unsafe fn write_link(bottom: Pointer<Value>, segment: Value, length: usize) {
    let [segment, length, frame, resume] = link(segment, length);
    unsafe {
        bottom.write(segment);
        bottom.add(1).write(length);
        bottom.add(2).write(frame);
        bottom.add(3).write(resume);
    }
}
