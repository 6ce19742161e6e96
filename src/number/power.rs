//! Powers and roots, exact wherever the result can be.

use std::cmp::Ordering;

use super::Number::{self, Complex, Float, Int, Ratio};
use super::elementary::{exp, hypot, pow};
use super::{Computed, Function, MAX_BITS, NumberError, ONE, ZERO, integer};

/// An exact complex power makes a dozen products per bit of its exponent, so it has less room.
const MAX_COMPLEX_POWER_BITS: u64 = 1 << 15;

/// An exact integer to a non-negative exact power.
fn integer_power(base: &Number, exponent: &Number) -> Computed {
    match (base, exponent) {
        (Int(-1), _) if !exponent.is_odd() => Ok(ONE),
        (Int(-1..=1), _) => Ok(base.clone()),
        (_, Int(n @ 0..=4096)) if integer::bits(base) <= MAX_BITS / 4096 => {
            Ok(integer::power(base, n.unsigned_abs()))
        }
        (_, Int(n)) if base.abs().ln() * *n as f64 <= MAX_BITS as f64 * std::f64::consts::LN_2 => {
            integer::power(base, n.unsigned_abs()).bounded()
        }
        _ => Err(NumberError::TooLarge),
    }
}

/// A float to an exact integer power. Other Schemes square repeatedly, and programs print the
/// last digits that result; that is kept up to where its error would grow large.
fn float_power(base: f64, exponent: &Number) -> f64 {
    if let Int(n @ 0..=0xFFFF) = exponent {
        let (mut product, mut square, mut bits) = (1.0, base, *n);
        while bits > 0 {
            product *= if bits & 1 == 1 { square } else { 1.0 };
            (square, bits) = (square * square, bits >> 1);
        }
        if product.is_normal() {
            return product;
        }
    }
    pow(base, exponent.to_f64())
}

/// The root of a non-negative exact integer, if it is one too. Past the square root, only roots
/// that a float can hold are found.
fn integer_root(n: &Number, degree: &Number) -> Option<Number> {
    let root = match degree {
        Int(2) => integer::square_root(n),
        _ => Int(exp(n.ln() / degree.to_f64()).round_ties_even() as i64),
    };
    (integer_power(&root, degree).ok()? == *n).then_some(root)
}

impl Number {
    /// The root of a non-negative exact real, if it is exact.
    fn exact_root(&self, degree: &Number) -> Option<Number> {
        if !self.is_exact() || self.sign()?.is_lt() {
            return None;
        }
        let (numerator, denominator) = self.terms();
        Some(Self::from_lowest_terms(
            integer_root(numerator, degree)?,
            integer_root(denominator, degree)?,
        ))
    }

    /// The square root of a non-negative exact integer, rounded down, and what is left over.
    pub fn integer_sqrt(&self) -> Computed<(Number, Number)> {
        if !self.is_exact_integer() || self.is_negative() {
            return Err(NumberError::NotInteger);
        }
        let root = integer::square_root(self);
        let rest = integer::subtract(self, &integer::multiply(&root, &root));
        Ok((root, rest))
    }

    /// The principal square root: its real part is positive, or zero with an imaginary part that
    /// is not negative.
    pub fn sqrt(&self) -> Computed {
        if let Complex(z) = self {
            if self.is_zero() {
                return Ok(self.clone());
            }
            // The smaller part comes from a quotient, since a difference would lose its digits.
            let larger = self.magnitude()?.add(&z.real.abs())?.div(&Int(2))?.sqrt()?;
            let smaller = z.imaginary.abs().div(&larger)?.div(&Int(2))?;
            let (real, imaginary) =
                if z.real.is_negative() { (smaller, larger) } else { (larger, smaller) };
            return Ok(Self::rectangular(
                real,
                if z.imaginary.is_negative() { imaginary.neg() } else { imaginary },
            ));
        }
        if self.is_negative() {
            return Ok(Self::rectangular(ZERO, self.neg().sqrt()?));
        }
        Ok(self.exact_root(&Int(2)).unwrap_or_else(|| {
            let x = self.to_f64();
            Float(if x.is_normal() || !self.is_exact() { x.sqrt() } else { exp(self.ln() / 2.0) })
        }))
    }

    /// The distance from zero.
    pub fn magnitude(&self) -> Computed {
        match self.parts() {
            (Float(x), Float(y)) => Ok(Float(hypot(*x, *y))),
            (x, Int(0)) => Ok(x.abs()),
            (x, y) => x.mul(x)?.add(&y.mul(y)?)?.sqrt(),
        }
    }

    /// This number to the power `exponent`.
    pub fn expt(&self, exponent: &Number) -> Computed {
        match (self, exponent) {
            (Float(0.0), Int(0)) => Ok(Float(1.0)),
            (_, Int(0)) => Ok(ONE),
            (Float(x), _) if exponent.is_exact_integer() => {
                let size = float_power(x.abs(), exponent);
                Ok(Float(if exponent.is_odd() { size.copysign(*x) } else { size }))
            }
            _ if exponent.is_exact_integer() && exponent.is_negative() => {
                ONE.div(&self.expt(&exponent.neg())?)
            }
            (Complex(_), Int(n)) => self.complex_power(n.unsigned_abs()),
            _ if self.is_real() && exponent.is_exact_integer() => {
                let (numerator, denominator) = self.terms();
                Ok(Self::from_lowest_terms(
                    integer_power(numerator, exponent)?,
                    integer_power(denominator, exponent)?,
                ))
            }
            (_, Ratio(q)) if q.numerator == ONE && q.denominator == Int(2) => self.sqrt(),
            (_, Ratio(q)) => match self.exact_root(&q.denominator) {
                Some(root) => root.expt(&q.numerator),
                None => self.inexact_power(exponent),
            },
            _ => self.inexact_power(exponent),
        }
    }

    fn inexact_power(&self, exponent: &Number) -> Computed {
        let x = self.to_f64();
        let fits = x.is_normal() || !self.is_exact() || self.is_zero();
        if self.is_real()
            && exponent.is_real()
            && (exponent.is_integer() || (fits && !self.is_negative()))
        {
            Ok(Float(pow(x, exponent.to_f64())))
        } else if !self.is_zero() {
            Ok(self.apply(Function::Log)?.mul(exponent)?.apply(Function::Exp)?.to_inexact())
        } else if exponent.parts().0.sign() == Some(Ordering::Greater) {
            Ok(ZERO.exact_if(self.is_exact() && exponent.is_exact()))
        } else {
            Err(NumberError::DivisionByZero)
        }
    }

    fn complex_power(&self, exponent: u64) -> Computed {
        let mut result = self.clone();
        for bit in (0..exponent.ilog2()).rev() {
            if result.byte_size() as u64 * 8 > MAX_COMPLEX_POWER_BITS {
                return Err(NumberError::FractionTooLarge);
            }
            result = result.mul(&result)?;
            if exponent >> bit & 1 == 1 {
                result = result.mul(self)?;
            }
        }
        Ok(result)
    }
}
