//! Applies an operation of the numeric tower to arguments, and pays for it.

use crate::builtins::arguments::Answer;
use crate::builtins::budget::Budget;
use crate::number::{Computed, Number, NumberError};
use crate::print::brief;
use crate::runtime::{BuiltinError, Context};
use crate::value::Value;

pub(super) const ZERO: Number = Number::Int(0);
pub(super) const ONE: Number = Number::Int(1);

/// Checks an argument's kind.
pub(super) type Getter = fn(&Context, Value) -> Answer<Number>;

// Weights: how an operation's cost grows with the product of its operands' sizes.
pub(super) const LINEAR: u64 = 0;
pub(super) const PRODUCT: u64 = 1;
pub(super) const GCD: u64 = 16;

/// Roughly the steps that an operation is worth. Every operation on fractions computes a GCD.
#[inline]
pub(super) fn cost(a: &Number, b: &Number, weight: u64) -> u64 {
    if let (Number::Int(_) | Number::Float(_), Number::Int(_) | Number::Float(_)) = (a, b) {
        return 4;
    }
    let simple = |n: &Number| !matches!(n, Number::Ratio(_) | Number::Complex(_));
    let weight = if simple(a) && simple(b) { weight } else { GCD };
    let (a, b) = (a.byte_size() as u64, b.byte_size() as u64);
    (a + b) / 16 + (a * b * weight / 512).min(Budget::STEPS / 4)
}

/// A result as a value, paid for by its size.
pub(super) fn finish(cx: &mut Context, result: Number, weight: u64) -> Value {
    cx.pay(cost(&result, &result, weight) as usize);
    cx.heap.number(result)
}

pub(super) fn unary(
    cx: &mut Context,
    args: &[Value],
    get: Getter,
    operation: fn(&Number) -> Computed,
) -> Answer {
    let operand = get(cx, args[0])?;
    cx.pay(cost(&operand, &operand, PRODUCT) as usize);
    Ok(cx.heap.number(operation(&operand)?))
}

pub(super) fn fold(
    cx: &mut Context,
    args: &[Value],
    identity: Number,
    get: Getter,
    weight: u64,
    operation: fn(&Number, &Number) -> Computed,
) -> Answer {
    let Some((&first, rest)) = args.split_first() else { return Ok(cx.heap.number(identity)) };
    let (mut result, budget) = (get(cx, first)?, Budget::new(cx));
    for &argument in rest {
        let operand = get(cx, argument)?;
        budget.spend(cx, cost(&result, &operand, weight))?;
        result = match operation(&result, &operand) {
            Err(NumberError::DivisionByZero) => {
                let dividend = cx.heap.number(result);
                let message = format!(
                    "division by zero: {} cannot be divided by {operand}",
                    brief(cx, dividend)
                );
                return Err(BuiltinError::of_class(
                    "divide-by-zero",
                    if weight == LINEAR { "division by zero".into() } else { message },
                ));
            }
            other => other?,
        };
    }
    Ok(cx.heap.number(result))
}
