//! The greatest common divisor, by Lehmer's method. The library's is binary, and far slower on
//! large integers.

use num_bigint::{BigInt, Sign};

use super::Number::{self, Int};
use super::integer::{bits, compare, digits_of, divide, narrow, widen};
use super::{Computed, MAX_GCD_BITS, NumberError, ZERO};

/// A factor below this, times a digit of 32 bits, plus a carry, fits in 64 bits.
const FACTOR_BOUND: i64 = 1 << 31;

/// The greatest common divisor of two integers that are not negative. One division brings them to
/// the same size, and Stein's method of shifts and subtractions is quicker from there.
pub(crate) fn small_gcd(x: i64, y: i64) -> i64 {
    let (larger, mut odd) = (x.max(y), x.min(y));
    let mut other = if odd == 0 { return larger } else { larger % odd };
    if other == 0 {
        return odd;
    }
    let twos = (odd | other).trailing_zeros();
    odd >>= odd.trailing_zeros();
    while other != 0 {
        other >>= other.trailing_zeros();
        (odd, other) = (odd.min(other), (odd - other).abs());
    }
    odd << twos
}

/// The greatest common divisor of any two integers.
pub(super) fn gcd(a: &Number, b: &Number) -> Computed {
    let (mut a, mut b) = (a.abs(), b.abs());
    if compare(&a, &b).is_lt() {
        (a, b) = (b, a);
    }
    while b != ZERO {
        if let (&Int(x), &Int(y)) = (&a, &b) {
            return Ok(Int(small_gcd(x, y)));
        }
        let remainder = divide(&a, &b).1;
        if bits(&remainder) > MAX_GCD_BITS {
            return Err(NumberError::FractionTooLarge);
        }
        (a, b) = if bits(&remainder) > 64 { lehmer_reduce(&b, &remainder) } else { (b, remainder) };
    }
    Ok(a)
}

/// Takes Euclid's steps on `a > b`, in place, for as long as the leading bits decide them.
fn lehmer_reduce(a: &Number, b: &Number) -> (Number, Number) {
    let (mut a, mut b) = (digits_of(&widen(a)), digits_of(&widen(b)));
    b.resize(a.len(), 0);
    while let (Some(x), Some(y)) = (a.last_chunk(), b.last_chunk()) {
        if x[2] == 0 {
            a.pop();
            b.pop();
            continue;
        }
        let zeros = x[2].leading_zeros();
        let Some([p, q, r, s]) = cofactors(leading(x, zeros), leading(y, zeros)) else { break };
        // In each row the factors differ in sign, so the sum is no larger than one product.
        let (mut upper, mut lower) = (0, 0);
        for (x, y) in a.iter_mut().zip(&mut b) {
            upper = (upper >> 32) + p * i64::from(*x) + q * i64::from(*y);
            lower = (lower >> 32) + r * i64::from(*x) + s * i64::from(*y);
            (*x, *y) = (upper as u32, lower as u32);
        }
    }
    (narrow(BigInt::new(Sign::Plus, a)), narrow(BigInt::new(Sign::Plus, b)))
}

/// The 61 bits of three digits that follow their first `zeros` bits.
fn leading(digits: &[u32; 3], zeros: u32) -> i64 {
    let [low, middle, high] = digits.map(u64::from);
    (((high << 32 | middle) << zeros | low << zeros >> 32) >> 3) as i64
}

/// The matrix of as many of Euclid's steps as the leading bits `x >= y` decide.
fn cofactors(mut x: i64, mut y: i64) -> Option<[i64; 4]> {
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    while y + r > 0 && y + s > 0 {
        let quotient = (x + p) / (y + r);
        // The last factor is the largest.
        if quotient != (x + q) / (y + s) || (q - quotient * s).abs() >= FACTOR_BOUND {
            break;
        }
        [p, q, r, s] = [r, s, p - quotient * r, q - quotient * s];
        (x, y) = (y, x - quotient * y);
    }
    (q != 0).then_some([p, q, r, s])
}
