//! Arithmetic on exact integers, on which the rest of the tower stands.
//!
//! These functions do not check [`MAX_BITS`](super::MAX_BITS): their callers do. Each uses one form
//! of the big-integer operator, since every further form is more code in the wasm.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::Number::{self, Big, Int};
use super::{Computed, MAX_GCD_BITS, NumberError, ONE, ZERO};

#[inline(never)]
pub(super) fn widen(n: &Number) -> Cow<'_, BigInt> {
    match n {
        Big(n) => Cow::Borrowed(n),
        Int(n) => Cow::Owned(BigInt::from(*n)),
        _ => Cow::Owned(BigInt::ZERO),
    }
}

#[inline(never)]
pub(super) fn narrow(n: BigInt) -> Number {
    n.to_i64().map_or_else(|| Big(Rc::new(n)), Int)
}

/// The length of the magnitude in bits.
pub(super) fn bits(n: &Number) -> u64 {
    match n {
        Int(n) => u64::from(64 - n.unsigned_abs().leading_zeros()),
        _ => widen(n).bits(),
    }
}

pub(super) fn add(a: &Number, b: &Number) -> Number {
    if let (Int(a), Int(b)) = (a, b)
        && let Some(sum) = a.checked_add(*b)
    {
        return Int(sum);
    }
    narrow(&*widen(a) + &*widen(b))
}

pub(super) fn negate(n: &Number) -> Number {
    match n {
        Int(n) if *n != i64::MIN => Int(-n),
        _ => narrow(-widen(n).into_owned()),
    }
}

pub(super) fn subtract(a: &Number, b: &Number) -> Number {
    add(a, &negate(b))
}

pub(super) fn multiply(a: &Number, b: &Number) -> Number {
    match (a, b) {
        (Int(1), n) | (n, Int(1)) => n.clone(),
        (Int(x), Int(y)) if bits(a) + bits(b) < 64 => Int(x * y),
        _ => narrow(&*widen(a) * &*widen(b)),
    }
}

/// The quotient towards zero, and the remainder. `b` is not zero.
pub(super) fn divide(a: &Number, b: &Number) -> (Number, Number) {
    match (a, b) {
        (_, Int(1)) => (a.clone(), ZERO),
        (Int(a), Int(b)) if *a != i64::MIN => (Int(a / b), Int(a % b)),
        // As for the digits of a number. The library divides by halves of a word in wasm.
        (Big(big), Int(divisor @ 1..=0xFFFF_FFFF)) => {
            let (sign, mut digits) = big.to_u32_digits();
            let (divisor, mut remainder, mut index) = (*divisor as u64, 0, digits.len());
            while index > 0 {
                index -= 1;
                let dividend = remainder << 32 | u64::from(digits[index]);
                digits[index] = (dividend / divisor) as u32;
                remainder = dividend - u64::from(digits[index]) * divisor;
            }
            let remainder = if a.is_negative() { -(remainder as i64) } else { remainder as i64 };
            (narrow(BigInt::new(sign, digits)), Int(remainder))
        }
        _ => {
            let (quotient, remainder) = widen(a).div_rem(&widen(b));
            (narrow(quotient), narrow(remainder))
        }
    }
}

pub(super) fn compare(a: &Number, b: &Number) -> Ordering {
    match (a, b) {
        (Int(a), Int(b)) => a.cmp(b),
        _ => widen(a).cmp(&widen(b)),
    }
}

/// `n` times two to the power `by`, rounded down.
pub(super) fn shift(n: &Number, by: i64) -> Number {
    let distance = by.unsigned_abs().min(1 << 30) as usize;
    match n {
        Int(small) if by <= 0 => Int(small >> distance.min(63)),
        Int(small) if bits(n) + (distance as u64) < 64 => Int(small << distance),
        _ if by < 0 => narrow(&*widen(n) >> distance),
        _ => narrow(&*widen(n) << distance),
    }
}

pub(super) fn power(base: &Number, exponent: u64) -> Number {
    (0..64 - exponent.leading_zeros()).rev().fold(ONE, |result, bit| {
        let square = multiply(&result, &result);
        if exponent >> bit & 1 == 1 { multiply(&square, base) } else { square }
    })
}

/// The square root of a non-negative integer, rounded down.
pub(super) fn square_root(n: &Number) -> Number {
    if let Int(n) = n {
        return Int(n.unsigned_abs().isqrt() as i64);
    }
    // The root of the upper half has half of the bits right, and one Newton step doubles them.
    let quarter = (bits(n) as i64 - 1) / 4;
    let estimate = shift(&add(&square_root(&shift(n, -2 * quarter)), &ONE), quarter);
    let mut root = shift(&add(&estimate, &divide(n, &estimate).0), -1);
    while compare(&multiply(&root, &root), n).is_gt() {
        root = subtract(&root, &ONE);
    }
    root
}

/// The greatest common divisor of two integers that are not negative.
pub(super) fn small_gcd(mut x: i64, mut y: i64) -> i64 {
    while y != 0 {
        (x, y) = (y, x % y);
    }
    x
}

/// The greatest common divisor, by Lehmer's method.
pub(super) fn gcd(a: &Number, b: &Number) -> Computed {
    let (mut a, mut b) = (a.abs(), b.abs());
    if compare(&a, &b).is_lt() {
        (a, b) = (b, a);
    }
    while b != ZERO {
        if let (&Int(x), &Int(y)) = (&a, &b) {
            return Ok(Int(small_gcd(x, y)));
        }
        let remainder;
        (a, remainder) = match lehmer_steps(&a, &b) {
            Some([p, q, r, s]) if bits(&b) <= MAX_GCD_BITS => {
                let combine = |x, y| add(&multiply(&a, &Int(x)), &multiply(&b, &Int(y)));
                (combine(p, q), combine(r, s))
            }
            _ => (b.clone(), divide(&a, &b).1),
        };
        if bits(&remainder) > MAX_GCD_BITS {
            return Err(NumberError::FractionTooLarge);
        }
        b = remainder;
    }
    Ok(a)
}

/// The matrix of as many of Euclid's steps as the leading bits of `a >= b` decide.
fn lehmer_steps(a: &Number, b: &Number) -> Option<[i64; 4]> {
    let excess = bits(a) as i64 - 61;
    let (Int(mut x), Int(mut y)) = (shift(a, -excess), shift(b, -excess)) else { return None };
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    while y + r > 0 && y + s > 0 {
        let quotient = (x + p) / (y + r);
        if quotient != (x + q) / (y + s) {
            break;
        }
        [p, q, r, s] = [r, s, p - quotient * r, q - quotient * s];
        (x, y) = (y, x - quotient * y);
    }
    (q != 0).then_some([p, q, r, s])
}
