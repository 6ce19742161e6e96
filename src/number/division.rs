//! Rounding, integer division, common divisors and simplest fractions.

use super::Number::{self, Complex, Float, Int, Ratio};
use super::gcd::gcd;
use super::{Computed, NumberError, ONE, ZERO, integer};

/// The most bits in a fraction that `rationalize` takes: it makes one division for every few bits.
const MAX_RATIONALIZE_BITS: u64 = 1 << 14;

/// A rounding mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Floor,
    Ceiling,
    /// The one nearer to zero.
    Truncate,
    /// The nearer, or the even one in a tie.
    Nearest,
}

/// The rounded quotient of exact integers, and what is left. `b` is not zero.
fn divide(a: &Number, b: &Number, rounding: Rounding) -> (Number, Number) {
    let (quotient, remainder) = integer::divide(a, b);
    let negative = a.is_negative() != b.is_negative();
    let away_from_zero = match rounding {
        _ if remainder == ZERO => false,
        Rounding::Floor => negative,
        Rounding::Ceiling => !negative,
        Rounding::Truncate => false,
        Rounding::Nearest => {
            let order = integer::compare(&integer::shift(&remainder.abs(), 1), &b.abs());
            order.is_gt() || (order.is_eq() && quotient.is_odd())
        }
    };
    if !away_from_zero {
        return (quotient, remainder);
    }
    let step = Int(if negative { -1 } else { 1 });
    (integer::add(&quotient, &step), integer::subtract(&remainder, &integer::multiply(b, &step)))
}

impl Number {
    fn to_exact_integer(&self) -> Computed {
        if self.is_integer() { self.to_exact() } else { Err(NumberError::NotInteger) }
    }

    /// A real rounded to an integer of the same exactness.
    pub fn round(&self, rounding: Rounding) -> Computed {
        Ok(match self {
            Float(x) => Float(match rounding {
                Rounding::Floor => x.floor(),
                Rounding::Ceiling => x.ceil(),
                Rounding::Truncate => x.trunc(),
                Rounding::Nearest => x.round_ties_even(),
            }),
            Ratio(q) => divide(&q.numerator, &q.denominator, rounding).0,
            Complex(_) => return Err(NumberError::NotReal),
            _ => self.clone(),
        })
    }

    /// The rounded quotient of two integers, and the remainder that goes with it.
    pub fn div_rem(&self, other: &Number, rounding: Rounding) -> Computed<(Number, Number)> {
        if self.is_exact_integer() && other.is_exact_integer() && !matches!(other, Int(0)) {
            return Ok(divide(self, other, rounding));
        }
        let (a, b) = (self.to_exact_integer()?, other.to_exact_integer()?);
        if b == ZERO {
            return Err(NumberError::DivisionByZero);
        }
        let (quotient, remainder) = divide(&a, &b, rounding);
        let exact = self.is_exact() && other.is_exact();
        Ok((quotient.exact_if(exact), remainder.exact_if(exact)))
    }
    pub fn gcd(&self, other: &Number) -> Computed {
        Ok(gcd(&self.to_exact_integer()?, &other.to_exact_integer()?)?
            .exact_if(self.is_exact() && other.is_exact()))
    }
    pub fn lcm(&self, other: &Number) -> Computed {
        let divisor = self.gcd(other)?;
        if divisor.is_zero() { Ok(divisor) } else { Ok(self.div(&divisor)?.mul(other)?.abs()) }
    }

    /// The simplest fraction that differs from this real by no more than `tolerance`.
    pub fn rationalize(&self, tolerance: &Number) -> Computed {
        if !self.is_real() || !tolerance.is_real() {
            return Err(NumberError::NotReal);
        }
        match (self.to_exact(), tolerance.abs().to_exact()) {
            (Ok(x), Ok(within)) => {
                let (low, high) = (x.abs().sub(&within)?, x.abs().add(&within)?);
                let simplest =
                    if low.is_negative() { ZERO } else { simplest_between(&low, &high)? };
                let signed = if x.is_negative() { simplest.neg() } else { simplest };
                Ok(signed.exact_if(self.is_exact() && tolerance.is_exact()))
            }
            (Ok(_), _) if tolerance.is_infinite() => Ok(Float(0.0)),
            (_, Ok(_)) => Ok(self.clone()),
            _ => Ok(Float(f64::NAN)),
        }
    }
}

/// Follows the continued fractions of `0 <= low <= high` until they part.
fn simplest_between(low: &Number, high: &Number) -> Computed {
    let [mut a, mut b, mut c, mut d] =
        [low.terms().0, low.terms().1, high.terms().0, high.terms().1].map(Number::clone);
    if integer::bits(&b).max(integer::bits(&d)) > MAX_RATIONALIZE_BITS {
        return Err(NumberError::FractionTooLarge);
    }
    let [mut numerator, mut denominator, mut last_numerator, mut last_denominator] =
        [ONE, ZERO, ZERO, ONE];
    loop {
        let ((low_whole, low_rest), (high_whole, high_rest)) =
            (integer::divide(&a, &b), integer::divide(&c, &d));
        let parted = low_rest == ZERO || low_whole != high_whole;
        let term = if parted && low_rest != ZERO { low_whole.add(&ONE)? } else { low_whole };
        (numerator, last_numerator) = (term.mul(&numerator)?.add(&last_numerator)?, numerator);
        (denominator, last_denominator) =
            (term.mul(&denominator)?.add(&last_denominator)?, denominator);
        if parted {
            return Ok(Number::from_lowest_terms(numerator, denominator));
        }
        [a, b, c, d] = [d, high_rest, b, low_rest];
    }
}
