//! Arithmetic on exact integers, on which the rest of the tower stands.
//!
//! These functions do not check [`MAX_BITS`](super::MAX_BITS): their callers do. Each uses one form
//! of the big-integer operator, since every further form is more code in the wasm.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::rc::Rc;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::Number::{self, Big, Int};
use super::{ONE, ZERO};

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

fn narrow_wide(n: i128) -> Number {
    i64::try_from(n).map_or_else(|_| Big(Rc::new(n.into())), Int)
}

/// The digits of the magnitude, lowest first. The library's `to_u32_digits` is compiled for size.
#[inline]
pub(super) fn digits_of(n: &BigInt) -> Vec<u32> {
    let mut digits = vec![0; n.iter_u32_digits().len()];
    digits.iter_mut().zip(n.iter_u32_digits()).for_each(|(place, digit)| *place = digit);
    digits
}

/// The length of the magnitude in bits.
#[inline]
pub(super) fn bits(n: &Number) -> u64 {
    match n {
        Int(n) => u64::from(64 - n.unsigned_abs().leading_zeros()),
        Big(n) => n.bits(),
        _ => 0,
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
        (Int(x), Int(y)) => narrow_wide(i128::from(*x) * i128::from(*y)),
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
            let (sign, mut digits) = (big.sign(), digits_of(big));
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
        // As for a product of two words, modulo a third.
        (Big(big), Int(divisor)) if big.bits() < 128 => {
            let (dividend, divisor) = (big.to_i128().unwrap_or(0), i128::from(*divisor));
            let quotient = dividend / divisor;
            (narrow_wide(quotient), Int((dividend - quotient * divisor) as i64))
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
        // A `Big` lies outside the range of `Int`, so its sign decides.
        (Big(a), Int(_)) => a.sign().cmp(&Sign::NoSign),
        (Int(_), Big(b)) => Sign::NoSign.cmp(&b.sign()),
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
