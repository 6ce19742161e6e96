//! How fused code calls procedures.
//!
//! Each function does what `machine::call` or `machine::control` would do. If it cannot, it changes
//! nothing and declines, and `execute` makes the call. Every `unsafe fn` requires the invariants
//! that `run` lists, and that its `op` is the running operation.

use super::cache::{Callee, Entry, How, Target};
use super::operation::{Base, Code, InlineCache, Operation, SITED, STEP, Shape};
use super::pointer::Pointer;
use super::registers::*;
use crate::compile::{self, stub};
use crate::runtime::{BuiltinError, Context};
use crate::value::layout::{GLOBAL, mark};
use crate::value::{Kind, Value};

/// The longest list that `apply` spreads in fused code.
pub(super) const MAX_SPREAD: usize = 32;

const GLOBAL_FRAME: Value = Value::object_at(GLOBAL);

/// The tables and the bounds of the stack, none of which change while the loop runs.
pub(super) struct Tables<'a> {
    pub code: &'a compile::Code,
    pub operations: Pointer<Operation>,
    pub entries: Pointer<Entry>,
    pub targets: Pointer<Target>,
    pub callees: &'a [Callee],
    /// False while only silent procedures may run.
    pub may_step: bool,
    /// The start of the stack.
    pub bottom: Pointer<Value>,
    /// The highest address for the base of an activation that calls.
    pub ceiling: usize,
}

/// An operator on the stack, and the number of arguments above it.
#[derive(Clone, Copy)]
struct Call {
    operator: Pointer<Value>,
    count: usize,
}

impl Call {
    /// # Safety
    /// The call must have that argument.
    #[inline(always)]
    unsafe fn argument(self, index: usize) -> Value {
        unsafe { self.operator.add(1 + index).read() }
    }
}

/// The outcome of `call_any`.
pub(super) enum Called {
    /// Control passes to other code.
    Jumped(Jump),
    /// This native was called, with this result.
    Native(Value, Result<Value, BuiltinError>),
    Declined,
}

/// The steps of a call that opens a frame.
#[inline(always)]
pub(super) fn call_steps(op: &Operation, shape: Shape) -> i32 {
    i32::from(op.flags & STEP != 0 || shape.id_step != 0)
}

/// Turns a call into a `CallNative`, if `callee` is a native that it can call.
#[inline(always)]
fn cache_native(tables: &Tables, op: &mut Operation, callee: Value) {
    if op.count <= 2
        && let Some(index) = callee.as_builtin()
        && let Some(builtin @ &Callee { how: How::Native(native), .. }) =
            tables.callees.get(index as usize)
        && builtin.takes(op.count as usize)
    {
        (op.code, op.native, op.cache.procedure) = (Code::CallNative, native, index);
    }
}

impl Registers {
    /// The common call: of a closure of the procedure in the inline cache. Gives false, and changes
    /// nothing, for any other call.
    ///
    /// # Safety
    /// `op` must be a call with `N` operands.
    #[inline(always)]
    pub unsafe fn call_closure<const N: usize>(&mut self, tables: &Tables, op: &Operation) -> bool {
        unsafe {
            let callee = self.get(op.a);
            callee.is_closure() && {
                let closure = self.word(offset_of(callee), 0);
                mark(closure.read()) == op.cache.procedure
                    && self.call_cached::<N>(tables, op, closure.add(1).read(), false)
            }
        }
    }

    /// The same for a library procedure.
    ///
    /// # Safety
    /// `op` must be a `CallLibrary`.
    #[inline(always)]
    pub unsafe fn call_library(&mut self, tables: &Tables, op: &Operation) -> bool {
        op.procedure == op.cache.procedure
            && unsafe { self.call_cached::<4>(tables, op, GLOBAL_FRAME, op.flags & SITED != 0) }
    }

    /// Opens the frame of the procedure in the inline cache. The first `N` arguments go straight
    /// from their operands into the frame.
    ///
    /// # Safety
    /// `op` must be a call of that procedure, and `parent` the frame of its closure.
    #[inline(always)]
    unsafe fn call_cached<const N: usize>(
        &mut self,
        tables: &Tables,
        op: &Operation,
        parent: Value,
        announces: bool,
    ) -> bool {
        if !self.has_room(op.shape.bytes as usize) || self.stack().address() > tables.ceiling {
            return false;
        }
        unsafe {
            let frame = self.open::<N>(op, parent, op.shape, self.to(op).add(1), op.count as usize);
            if announces {
                self.push_announcement(op, self.get(op.a));
                self.set_base(Base::Stack, self.callee_base(op, true));
            } else if op.distance != 0 {
                self.push_return(op);
                self.set_base(Base::Stack, self.callee_base(op, false));
            }
            self.enter(frame, parent);
        }
        true
    }

    /// After a miss: fits a call to the procedure that it is about to call, if that takes the operands
    /// as they are. Unless that is a native, makes the call too. `from` is the call's byte offset.
    ///
    /// # Safety
    /// `op` must be a call.
    #[inline(always)]
    pub unsafe fn call_and_cache(
        &mut self,
        tables: &Tables,
        op: &mut Operation,
        from: usize,
    ) -> bool {
        unsafe {
            let (callee, is_library) = (self.get(op.a), op.code == Code::CallLibrary);
            let (procedure, parent) = if is_library {
                (op.procedure, GLOBAL_FRAME)
            } else if callee.is_closure() {
                let closure = self.word(offset_of(callee), 0);
                (mark(closure.read()), closure.add(1).read())
            } else {
                cache_native(tables, op, callee);
                return false;
            };
            let Target { operation, shape, count } = tables.targets.add(procedure as usize).read();
            if operation == 0 || !(is_library || count == op.count) {
                return false;
            }
            let (distance, steps) = (operation as i32 - from as i32, call_steps(op, shape) as u32);
            (op.cache, op.shape) = (InlineCache { procedure, distance, steps }, shape);
            op.code = if is_library { op.code } else { Code::call(op.count) };
            self.call_cached::<4>(tables, op, parent, is_library && op.flags & SITED != 0)
        }
    }

    /// Where the activation of a call's callee starts.
    #[inline(always)]
    pub fn callee_base(&self, op: &Operation, announces: bool) -> Pointer<Value> {
        match announces {
            true => self.to(op).shifted(5 * 8),
            false => self.stack().shifted(op.distance as isize),
        }
    }

    /// Pushes the return address of a call, and above it the activation of the stub in which the
    /// library procedure `callee` shows its result.
    ///
    /// # Safety
    /// `op` must be a call.
    #[inline(always)]
    unsafe fn push_announcement(&self, op: &Operation, callee: Value) {
        let stub = if op.flags & STEP == 0 { stub::PASS } else { stub::ANNOUNCE };
        let to = self.to(op);
        unsafe {
            self.push_return(op);
            to.add(2).write(callee);
            to.add(3).write(self.frame);
            to.add(4).write(Value::index(stub));
        }
    }

    /// Any other call. It first pushes the operands, which is harmless if it then declines.
    ///
    /// # Safety
    /// `op` must be a call, and `cx` the loaded context.
    #[inline(always)]
    pub unsafe fn call_any(&mut self, tables: &Tables, op: &Operation, cx: &mut Context) -> Called {
        let to = self.to(op);
        let jumped = |jump: Option<Jump>| jump.map_or(Called::Declined, Called::Jumped);
        unsafe {
            let (mut call, mut index) = (Call { operator: to, count: op.count as usize }, 0);
            while index < call.count.min(4) {
                to.add(1 + index).write_volatile(self.get(op.x[index]));
                index += 1;
            }
            to.write(self.get(op.a));
            loop {
                let callee = call.operator.read();
                let (object, is_bound) = (offset_of(callee), self.is(callee, Kind::Bound));
                // A bound procedure stands for the native or the closure in its first field.
                let inner = if is_bound { self.word(object, 2).read() } else { callee };
                let Some(index) = inner.as_builtin() else {
                    return jumped(if inner.is_closure() {
                        let closure = self.word(offset_of(inner), 0);
                        let procedure = (mark(closure.read()), closure.add(1).read());
                        let announces = is_bound && op.flags & SITED != 0;
                        self.call_clause(tables, op, call, procedure, announces)
                    } else if self.is(callee, Kind::Continuation) {
                        let step = i32::from(op.flags & STEP);
                        let has_same_winders = self.word(object, 4).read() == cx.world.registers[0];
                        (call.count == 1 && has_same_winders)
                            .then(|| self.resume(tables, callee, call.argument(0), step, cx))
                            .flatten()
                    } else {
                        None
                    });
                };
                // Its library may have been indexed after `callees` was filled.
                let Some(builtin) = tables.callees.get(index as usize) else {
                    return Called::Declined;
                };
                return match builtin.how {
                    _ if !is_bound && !builtin.takes(call.count) => Called::Declined,
                    How::Native(native) if self.has_room(0) => {
                        // A bound procedure is its native's first argument.
                        let first = call.operator.add(usize::from(!is_bound));
                        let arguments = first.slice(call.count + usize::from(is_bound));
                        Called::Native(callee, self.call_native(cx, native, arguments))
                    }
                    _ if is_bound => Called::Declined,
                    How::Library(number, announces) => {
                        let announces = announces && op.flags & SITED != 0;
                        jumped(self.call_clause(
                            tables,
                            op,
                            call,
                            (number, GLOBAL_FRAME),
                            announces,
                        ))
                    }
                    How::Apply | How::Receive if call.operator.address() == to.address() => {
                        let spread = match builtin.how {
                            How::Apply => self.spread_list(tables, call),
                            _ => self.spread_values(tables, call),
                        };
                        let Some(spread) = spread else { return Called::Declined };
                        call = spread;
                        continue;
                    }
                    How::CallCc => jumped(self.capture(tables, op, call.argument(0), cx)),
                    // The jump is a step, although the library's code makes it.
                    How::Resume
                        if tables.may_step && self.is(call.argument(0), Kind::Continuation) =>
                    {
                        jumped(self.resume(tables, call.argument(0), call.argument(1), 1, cx))
                    }
                    _ => Called::Declined,
                };
            }
        }
    }

    /// Writes the call that a call of `apply` stands for just above it on the stack.
    ///
    /// # Safety
    /// `apply` must be pushed on top of the running activation, with two arguments or more.
    #[inline(never)]
    unsafe fn spread_list(&self, tables: &Tables, apply: Call) -> Option<Call> {
        unsafe {
            let operator = apply.operator.add(apply.count + 1);
            if operator.address() + (apply.count + MAX_SPREAD) * 8 > tables.ceiling {
                return None;
            }
            let (mut length, mut rest) = (0, apply.operator.add(apply.count).read());
            while length < apply.count - 1 {
                operator.add(length).write_volatile(apply.operator.add(length + 1).read());
                length += 1;
            }
            while rest.is_pair() && length < apply.count + MAX_SPREAD {
                operator.add(length).write(self.word(offset_of(rest), 1).read());
                (rest, length) = (self.word(offset_of(rest), 2).read(), length + 1);
            }
            if rest == Value::NIL { Some(Call { operator, count: length - 1 }) } else { None }
        }
    }

    /// Writes the call that a call of `%receive` stands for just above it on the stack.
    ///
    /// # Safety
    /// `receive` must be pushed on top of the running activation, with its two arguments.
    #[inline(never)]
    unsafe fn spread_values(&self, tables: &Tables, receive: Call) -> Option<Call> {
        unsafe {
            let (operator, given) = (receive.operator.add(3), receive.argument(1));
            if !self.is(given, Kind::Values) {
                return Some(Call { operator: receive.operator.add(1), count: 1 });
            }
            let count = self.word(offset_of(given), 1).read().as_index();
            if count > MAX_SPREAD || operator.address() + MAX_SPREAD * 8 > tables.ceiling {
                return None;
            }
            operator.write(receive.argument(0));
            for index in 0..count {
                let value = self.word(offset_of(given), 2 + index).read();
                operator.add(1 + index).write_volatile(value);
            }
            Some(Call { operator, count })
        }
    }

    /// Calls the first clause that fits, from the procedure `number` on. With `announces`, it
    /// returns through the stub in which a library procedure shows its result.
    ///
    /// # Safety
    /// The call must be pushed, and `parent` must be the frame of a closure of that procedure.
    #[inline(never)]
    unsafe fn call_clause(
        &mut self,
        tables: &Tables,
        op: &Operation,
        Call { operator, count }: Call,
        (number, parent): (u32, Value),
        announces: bool,
    ) -> Option<Jump> {
        let (number, procedure) = tables.code.clause_for(number, count)?;
        let has_rest = procedure.arity.1.is_none();
        let named = procedure.parameters.len() - usize::from(has_rest);
        unsafe {
            let Target { operation, shape, .. } = tables.targets.add(number as usize).read();
            let base = self.callee_base(op, announces);
            if operation == 0
                || base.address() > tables.ceiling
                || !self.has_room(shape.bytes as usize + 24 * count)
            {
                return None;
            }
            let (callee, mut rest, mut given) = (operator.read(), Value::NIL, count);
            while given > named {
                (rest, given) = (self.cons(operator.add(given).read(), rest), given - 1);
            }
            let frame = self.open::<0>(op, parent, shape, operator.add(1), given);
            while given < named {
                self.word(offset_of(frame), 2 + given).write(Value::DEFAULT);
                given += 1;
            }
            if has_rest {
                self.word(offset_of(frame), 2 + named).write(rest);
            }
            if announces {
                self.push_announcement(op, callee);
            } else {
                self.push_return(op);
            }
            self.set_base(Base::Stack, base);
            self.enter(frame, parent);
            Some((operation, call_steps(op, shape)))
        }
    }
}
