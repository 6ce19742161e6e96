//! The loop that runs fused operations. `run` lists the invariants that it relies on.
//!
//! Each arm of the `match` handles only its common case, so that it runs without taking a branch.
//! Three labelled blocks around the `match` lead to the code that the arms share for other cases:
//! `'general_operands` to a call of the native, `'written_test` to the writing of a test's result,
//! and `'general_call` to a call that the inline cache does not cover.
//!
//! A wasm engine's code for this loop changes much with small edits, so measure each one.

use super::operation::*;
use super::registers::{Registers, offset_of};
use super::transfer::{Called, Tables};
use crate::compile::stub;
use crate::runtime::{BuiltinError, Context};
use crate::value::layout::mark;
use crate::value::marks::MUTABLE_PAIR;
use crate::value::{Value, small};

/// Where the loop stopped.
pub(super) struct Stop {
    /// The index of the operation that is still to be done.
    pub operation: usize,
    /// The native that the operation called and its error, if that is why it stopped.
    pub failed: Option<(Value, BuiltinError)>,
}

/// Runs from the operation at the byte offset `start` until the fuel is spent, or until an
/// operation has to leave its instruction to `execute`.
///
/// # Safety
/// The invariants in `run` must hold, `r` must have loaded `cx`, and its activation and frame must
/// be in the state that the operation at `start` was translated for.
#[inline(never)]
pub(super) unsafe fn dispatch(
    r: &mut Registers,
    tables: &Tables,
    cx: &mut Context,
    start: u32,
) -> Stop {
    // This keeps the registers in memory. As locals, a wasm engine spills them at every operation.
    let r = std::hint::black_box(r);
    unsafe {
        // The loop advances at its head, so that an operation ends in a single jump.
        let mut running = tables.operations.byte_add(start as usize).sub(1);
        let failed = 'run: loop {
            running = running.add(1);
            let op = running.as_mut();

            // These are macros because they leave the loop or the operation.

            /// Stops before the operation unless a condition holds.
            macro_rules! require {
                ($condition:expr) => {
                    if !$condition {
                        break 'run None;
                    }
                };
            }
            /// The value in an `Option`; without one, stops before the operation.
            macro_rules! or_stop {
                ($option:expr) => {{
                    let Some(value) = $option else { break 'run None };
                    value
                }};
            }
            /// Pays the operation's cost and some extra steps, and continues at a target.
            macro_rules! go {
                ($target:expr, $extra_steps:expr) => {{
                    (running, r.fuel) = ($target, r.fuel.less(op.cost, $extra_steps));
                    require!(!r.fuel.is_spent());
                    running = running.sub(1);
                    continue 'run;
                }};
            }
            /// Takes a `Jump`.
            macro_rules! transfer {
                ($jump:expr) => {{
                    let (operation, extra_steps) = $jump;
                    go!(tables.operations.byte_add(operation as usize), extra_steps)
                }};
            }
            /// Writes the operation's result.
            macro_rules! give {
                ($value:expr) => {{
                    let value = $value;
                    r.to(op).write(value)
                }};
            }
            /// Jumps if the operation does so at this result.
            macro_rules! branch {
                ($result:expr) => {
                    if $result as u8 == op.jumps as u8 {
                        go!(running.shifted(op.distance as isize), 0);
                    }
                };
            }
            /// The value that a native gave; after an error, stops with that.
            macro_rules! or_fail {
                ($callee:expr, $result:expr) => {
                    match $result {
                        Ok(value) => value,
                        Err(error) => break 'run Some(($callee, error)),
                    }
                };
            }
            /// Calls the operation's native, and writes and gives its value.
            macro_rules! native {
                ($operands:literal) => {{
                    require!(r.has_room(0));
                    let arguments = r.to(op).add(1);
                    arguments.write(r.get(op.x[0]));
                    if $operands > 1 {
                        arguments.add(1).write(r.get(op.x[1]));
                    }
                    let result = r.call_native(cx, op.native, arguments.slice(op.count as usize));
                    let value = or_fail!(r.get(op.a), result);
                    give!(value);
                    value
                }};
            }
            /// Opens a frame from this many operands, and jumps.
            macro_rules! enter {
                ($operands:literal) => {{
                    require!(r.has_room(op.shape.bytes as usize));
                    let parent = if op.flags & SIBLING == 0 { r.frame } else { r.parent() };
                    let frame =
                        r.open::<$operands>(op, parent, op.shape, r.to(op), op.count as usize);
                    r.enter(frame, parent);
                    go!(running.shifted(op.distance as isize), 0)
                }};
            }

            'general_call: {
                let result = 'written_test: {
                    'general_operands: {
                        /// A function of `small` on the two operands, or on these values.
                        macro_rules! any {
                            ($function:ident) => {
                                any!($function, r.get(op.a), r.get(op.x[0]))
                            };
                            ($function:ident, $a:expr, $b:expr) => {
                                match small::$function($a, $b) {
                                    Some(result) => result,
                                    None => break 'general_operands,
                                }
                            };
                        }
                        /// The same, for small integers only.
                        macro_rules! integers {
                            ($function:ident) => {
                                integers!($function, r.get(op.a), r.get(op.x[0]))
                            };
                            ($function:ident, $a:expr, $b:expr) => {{
                                if !small::are_integers($a, $b) {
                                    break 'general_operands;
                                }
                                any!($function, $a, $b)
                            }};
                        }
                        /// Branches on a test's result.
                        macro_rules! test {
                            ($result:expr) => {{
                                let result: bool = $result;
                                if op.flags != 0 {
                                    break 'written_test result;
                                }
                                branch!(result)
                            }};
                        }
                        /// Goes to the procedure in the inline cache, if the call was made.
                        macro_rules! call {
                            ($is_made:expr) => {{
                                if !$is_made {
                                    break 'general_call;
                                }
                                go!(
                                    running.shifted(op.cache.distance as isize),
                                    op.cache.steps as i32
                                )
                            }};
                        }
                        match op.code {
                            Code::Exit => break 'run None,
                            Code::Move => give!(r.get(op.a)),
                            Code::Move2 => {
                                give!(r.get(op.a));
                                r.stack().byte_add(op.index as usize).write(r.get(op.x[0]));
                            }
                            Code::Checked => {
                                require!(r.get(op.a) != Value::UNSET);
                                give!(r.get(op.a));
                            }
                            Code::Outer => {
                                let value = r.outer(op).read();
                                require!(value != Value::UNSET);
                                give!(value);
                            }
                            Code::SetOuter => {
                                let place = r.outer(op);
                                require!(place.read() != Value::UNSET);
                                place.write(r.get(op.a));
                            }
                            Code::Set => {
                                require!(r.get(op.x[0]) != Value::UNSET);
                                r.place(op.x[0]).write(r.get(op.a));
                            }
                            Code::Define => r.place(op.x[0]).write(r.get(op.a)),
                            Code::Add => give!(integers!(add)),
                            Code::AddConstant => give!(integers!(add, r.get(op.a), op.constant)),
                            Code::AddAny => give!(any!(add)),
                            Code::Subtract => give!(integers!(subtract)),
                            Code::SubtractConstant => {
                                give!(integers!(subtract, r.get(op.a), op.constant))
                            }
                            Code::SubtractAny => give!(any!(subtract)),
                            Code::Multiply => give!(integers!(multiply)),
                            Code::MultiplyAny => give!(any!(multiply)),
                            Code::Divide => give!(any!(divide)),
                            Code::Quotient => give!(any!(quotient)),
                            Code::Remainder => give!(any!(remainder)),
                            Code::Modulo => give!(any!(modulo)),
                            Code::Less => test!(integers!(less)),
                            Code::LessConstant => test!(integers!(less, r.get(op.a), op.constant)),
                            Code::ConstantLess => {
                                test!(integers!(less, op.constant, r.get(op.x[0])))
                            }
                            Code::LessAny => test!(any!(less)),
                            Code::LessOrEqual => test!(integers!(less_or_equal)),
                            Code::LessOrEqualAny => test!(any!(less_or_equal)),
                            Code::Equal => test!(integers!(equal)),
                            Code::EqualConstant => {
                                test!(integers!(equal, r.get(op.a), op.constant))
                            }
                            Code::EqualAny => test!(any!(equal)),
                            Code::Same => test!(r.get(op.a) == r.get(op.x[0])),
                            Code::SameConstant => test!(r.get(op.a) == op.constant),
                            Code::Alike => test!(any!(alike)),
                            Code::SameCharacter => test!(any!(same_character)),
                            Code::IsPair => test!(r.get(op.a).is_pair()),
                            Code::IsPlainPair => {
                                let value = r.get(op.a);
                                test!(
                                    value.is_pair()
                                        && mark(r.word(offset_of(value), 0).read()) != MUTABLE_PAIR
                                )
                            }
                            Code::IsSymbol => test!(r.get(op.a).as_symbol().is_some()),
                            Code::IsNumber => {
                                let value = r.get(op.a);
                                if value.is_object() {
                                    break 'general_operands;
                                }
                                test!(value.as_fixnum().is_some() || value.as_float().is_some())
                            }
                            Code::Field => {
                                let pair = r.get(op.a);
                                require!(pair.is_pair());
                                give!(r.word(offset_of(pair), op.index as usize).read());
                            }
                            Code::Path => {
                                give!(or_stop!(r.follow(r.get(op.a), op.index, op.count)))
                            }
                            Code::SetField => {
                                let pair = r.get(op.a);
                                require!(pair.is_pair());
                                r.word(offset_of(pair), op.index as usize).write(r.get(op.x[0]));
                                r.note_mutation(pair);
                                give!(Value::VOID);
                            }
                            Code::Cons => {
                                require!(r.has_room(0));
                                give!(r.cons(r.get(op.a), r.get(op.x[0])));
                            }
                            Code::VectorRef => {
                                give!(or_stop!(r.item(r.get(op.a), r.get(op.x[0]))).read());
                            }
                            Code::VectorSet => {
                                let vector = r.get(op.a);
                                or_stop!(r.item(vector, r.get(op.x[0]))).write(r.get(op.x[1]));
                                r.note_mutation(vector);
                                give!(Value::VOID);
                            }
                            Code::Native1 => branch!(native!(1).is_true()),
                            Code::Native2 => branch!(native!(2).is_true()),
                            Code::Closure => {
                                require!(r.has_room(0));
                                give!(r.closure(op.procedure, r.frame));
                            }
                            Code::Enter2 => enter!(2),
                            Code::Enter4 => enter!(4),
                            Code::EnterLoop => {
                                require!(r.has_room(0));
                                let frame = r.open::<0>(op, r.frame, op.shape, r.stack(), 0);
                                let closure = r.closure(op.procedure, frame);
                                r.word(offset_of(frame), 2).write(closure);
                                give!(closure);
                                r.enter(frame, r.frame);
                            }
                            Code::Leave => r.set_frame(r.parent()),
                            Code::Jump => go!(running.shifted(op.distance as isize), 0),
                            Code::Call1 => call!(r.call_closure::<1>(tables, op)),
                            Code::Call2 => call!(r.call_closure::<2>(tables, op)),
                            Code::Call3 => call!(r.call_closure::<3>(tables, op)),
                            Code::Call4 => call!(r.call_closure::<4>(tables, op)),
                            Code::CallNative => {
                                if r.get(op.a) != Value::builtin(op.cache.procedure) {
                                    break 'general_call;
                                }
                                native!(2);
                                go!(running.add(1), i32::from(op.flags & STEP))
                            }
                            Code::CallLibrary => call!(r.call_library(tables, op)),
                            Code::Return => {
                                let resume = r.stack().sub(1).read().as_index();
                                let (entry, value) =
                                    (tables.entries.add(resume).read(), r.get(op.a));
                                if entry.operation != 0 {
                                    transfer!(r.deliver(r.stack(), entry, value));
                                }
                                require!(resume == stub::REFILL);
                                let (segment, length) =
                                    (tables.bottom.read(), tables.bottom.add(1).read());
                                transfer!(or_stop!(r.refill(tables, segment, length, value)));
                            }
                        }
                        continue 'run;
                    }

                    op.code = op.code.widened();
                    // The words alone do not decide an inlined built-in. If its native fails, `execute`
                    // makes the call again and reports the error.
                    require!(r.has_room(0));
                    let operands = [r.get(op.a), r.get(op.x[0])];
                    let value = or_stop!(r.call_native(cx, op.native, &operands).ok());
                    if !op.code.is_test() {
                        give!(value);
                        continue 'run;
                    }
                    value.is_true()
                };
                give!(Value::bool(result != (op.flags & INVERT != 0)));
                branch!(result);
                continue 'run;
            }

            if r.call_and_cache(tables, op, running.address() - tables.operations.address()) {
                go!(running.shifted(op.cache.distance as isize), op.cache.steps as i32)
            }
            match r.call_any(tables, op, cx) {
                Called::Jumped(jump) => transfer!(jump),
                Called::Native(callee, result) => {
                    give!(or_fail!(callee, result));
                    go!(running.add(1), i32::from(op.flags & STEP))
                }
                Called::Declined => break 'run None,
            }
        };
        Stop { operation: running.distance_from(tables.operations), failed }
    }
}
