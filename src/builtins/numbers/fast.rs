//! Arithmetic on integers of 64 bits and on small fractions, straight from values to a value.
//!
//! Most numbers in coursework are these, and the numeric tower would allocate for each fraction.
//! Every function gives `None` for a case that it leaves to the tower.

use std::cmp::Ordering;

use crate::number::small_gcd;
use crate::runtime::Context;
use crate::value::{Value, small};

/// An operation on two values.
pub(super) type Binary = fn(&mut Context, Value, Value) -> Option<Value>;

/// Folds two or more arguments from the left.
#[inline(always)]
pub(super) fn fold(cx: &mut Context, args: &[Value], operation: Binary) -> Option<Value> {
    let [first, rest @ ..] = args else { return None };
    rest.first()?;
    rest.iter().try_fold(*first, |result, &operand| operation(cx, result, operand))
}

pub(super) fn add(cx: &mut Context, x: Value, y: Value) -> Option<Value> {
    small::add(x, y).or_else(|| on_integers(cx, x, y, i64::checked_add)).or_else(|| {
        let [a, b, c, d] = terms(cx, x, y)?;
        fraction(cx, a * d + c * b, b * d)
    })
}

pub(super) fn subtract(cx: &mut Context, x: Value, y: Value) -> Option<Value> {
    small::subtract(x, y).or_else(|| on_integers(cx, x, y, i64::checked_sub)).or_else(|| {
        let [a, b, c, d] = terms(cx, x, y)?;
        fraction(cx, a * d - c * b, b * d)
    })
}

pub(super) fn multiply(cx: &mut Context, x: Value, y: Value) -> Option<Value> {
    small::multiply(x, y).or_else(|| on_integers(cx, x, y, i64::checked_mul)).or_else(|| {
        let [a, b, c, d] = terms(cx, x, y)?;
        fraction(cx, a * c, b * d)
    })
}

pub(super) fn divide(cx: &mut Context, x: Value, y: Value) -> Option<Value> {
    let Some([a, b, c, d]) = terms(cx, x, y) else { return small::divide(x, y) };
    if c == 0 { None } else { fraction(cx, a * d * c.signum(), b * c.abs()) }
}

pub(super) fn gcd(x: Value, y: Value) -> Option<Value> {
    Value::fixnum(small_gcd(x.as_fixnum()?.abs(), y.as_fixnum()?.abs()))
}

/// Whether the order of each number and the next `holds`.
pub(super) fn ordered(cx: &Context, args: &[Value], holds: fn(Ordering) -> bool) -> Option<bool> {
    args.windows(2).try_fold(true, |all, two| Some(all & holds(compare(cx, two[0], two[1])?)))
}

#[inline]
fn compare(cx: &Context, x: Value, y: Value) -> Option<Ordering> {
    if let (Some(x), Some(y)) = (cx.heap.as_integer(x), cx.heap.as_integer(y)) {
        return Some(x.cmp(&y));
    }
    let [a, b, c, d] = terms(cx, x, y)?;
    Some((a * d).cmp(&(c * b)))
}

/// The greater or the lesser of two numbers that are both exact or both floats.
pub(super) fn extreme(cx: &Context, x: Value, y: Value, wanted: Ordering) -> Option<Value> {
    let order = match (x.as_float(), y.as_float()) {
        (Some(x), Some(y)) => y.partial_cmp(&x)?,
        _ => compare(cx, y, x)?,
    };
    Some(if order == wanted { y } else { x })
}

/// The result for two integers of 64 bits, if they are such and the operation has one that is too.
#[inline(always)]
pub(super) fn on_integers(
    cx: &mut Context,
    x: Value,
    y: Value,
    operation: fn(i64, i64) -> Option<i64>,
) -> Option<Value> {
    let result = operation(cx.heap.as_integer(x)?, cx.heap.as_integer(y)?)?;
    Some(cx.heap.integer(result))
}

/// The terms of `a/b` and `c/d`, if they are so small that a sum of two products fits 64 bits.
fn terms(cx: &Context, x: Value, y: Value) -> Option<[i64; 4]> {
    let ((a, b), (c, d)) = (cx.heap.as_fraction(x)?, cx.heap.as_fraction(y)?);
    (a.abs() | b | c.abs() | d < 1 << 31).then_some([a, b, c, d])
}

/// The quotient of two integers, of which the second is positive.
fn fraction(cx: &mut Context, numerator: i64, denominator: i64) -> Option<Value> {
    cx.pay(8);
    match small_gcd(numerator.abs(), denominator) {
        1 => cx.heap.fraction(numerator, denominator),
        divisor => cx.heap.fraction(numerator / divisor, denominator / divisor),
    }
}
