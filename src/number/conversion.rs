//! Between exact and inexact.

use std::f64::consts::{LN_2, LOG2_10};

use super::Number::{self, Big, Complex, Float, Int, Ratio};
use super::{Computed, NumberError, ONE, ZERO, integer};

/// The power of two of a float's least possible bit.
pub(super) const LEAST_EXPONENT: i64 = -1074;

/// The magnitude of a finite float as `mantissa * 2^exponent`.
pub(super) fn decompose(x: f64) -> (i64, i64) {
    let bits = x.abs().to_bits() as i64;
    match (bits >> 52, bits & ((1 << 52) - 1)) {
        (0, fraction) => (fraction, LEAST_EXPONENT),
        (biased, fraction) => (fraction | 1 << 52, biased - 1 + LEAST_EXPONENT),
    }
}

/// The logarithm of a radix to base 2.
pub(super) fn bits_per_digit(radix: u32) -> f64 {
    if radix == 10 { LOG2_10 } else { Int(radix.into()).ln() / LN_2 }
}

/// The float nearest to the quotient of two integers, a tie going to the even one. The
/// denominator is positive.
pub(super) fn nearest_float(numerator: &Number, denominator: &Number) -> f64 {
    if numerator.is_negative() {
        return -nearest_float(&numerator.neg(), denominator);
    }
    let (upper, lower) = (integer::bits(numerator) as i64, integer::bits(denominator) as i64);
    if let (Int(n), Int(d), ..=53) = (numerator, denominator, upper.max(lower)) {
        return *n as f64 / *d as f64;
    }
    if upper - lower > 1025 {
        return f64::INFINITY;
    }
    // The quotient keeps two or three bits beyond the float's last; the remainder breaks a tie.
    let scale = (upper - lower - 55).max(LEAST_EXPONENT - 2);
    let (quotient, remainder) = integer::divide(
        &integer::shift(numerator, (-scale).max(0)),
        &integer::shift(denominator, scale.max(0)),
    );
    let Int(quotient) = quotient else { return f64::NAN };
    let extra = if quotient >> 55 == 0 { 2 } else { 3 };
    let (mantissa, dropped, half) =
        (quotient >> extra, quotient & ((1 << extra) - 1), 1 << (extra - 1));
    let round_up = dropped > half || (dropped == half && (remainder != ZERO || mantissa & 1 == 1));
    // A mantissa's leading bit carries into the exponent field, which is what makes it normal.
    let bits =
        (((scale + extra - LEAST_EXPONENT) as u64) << 52) + mantissa as u64 + u64::from(round_up);
    f64::from_bits(bits.min(f64::INFINITY.to_bits()))
}

impl Number {
    /// The float nearest to the real part.
    pub fn to_f64(&self) -> f64 {
        match self {
            Int(n) => *n as f64,
            Float(x) => *x,
            Big(_) | Ratio(_) => nearest_float(self.terms().0, self.terms().1),
            Complex(z) => z.real.to_f64(),
        }
    }

    /// The nearest inexact number.
    pub fn to_inexact(&self) -> Number {
        match self {
            Complex(z) => Self::rectangular(z.real.to_inexact(), z.imaginary.to_inexact()),
            _ => Float(self.to_f64()),
        }
    }

    /// The exact number of the same value.
    pub fn to_exact(&self) -> Computed {
        match self {
            Float(x) if !x.is_finite() => Err(NumberError::NoExactValue),
            Float(x) if *x == 0.0 => Ok(ZERO),
            Float(x) => {
                let (mantissa, exponent) = decompose(*x);
                let zeros = i64::from(mantissa.trailing_zeros());
                let (odd, exponent) = (mantissa >> zeros, exponent + zeros);
                let numerator =
                    integer::shift(&Int(if *x < 0.0 { -odd } else { odd }), exponent.max(0));
                Ok(Self::from_lowest_terms(numerator, integer::shift(&ONE, (-exponent).max(0))))
            }
            Complex(z) => Ok(Self::rectangular(z.real.to_exact()?, z.imaginary.to_exact()?)),
            _ => Ok(self.clone()),
        }
    }

    /// This number, made inexact unless `exact`.
    pub(super) fn exact_if(self, exact: bool) -> Number {
        if exact { self } else { self.to_inexact() }
    }

    /// The numerator and denominator of a rational, with its exactness.
    pub fn fraction(&self) -> Computed<(Number, Number)> {
        if !self.is_real() {
            return Err(NumberError::NotReal);
        }
        let exact = self.to_exact()?;
        let (numerator, denominator) = exact.terms();
        Ok((
            numerator.clone().exact_if(self.is_exact()),
            denominator.clone().exact_if(self.is_exact()),
        ))
    }
}
