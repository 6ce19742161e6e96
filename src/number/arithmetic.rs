//! The four operations and comparison, across all kinds of number.

use std::cmp::Ordering;
use std::rc::Rc;

use super::Number::{self, Big, Complex, Float, Int};
use super::gcd::gcd;
use super::{Computed, MAX_BITS, NumberError, ONE, Ratio, ZERO, integer};

/// Refuses a product that is sure to pass the limit.
fn bounded_product(a: &Number, b: &Number) -> Computed {
    if integer::bits(a) + integer::bits(b) > MAX_BITS + 1 {
        return Err(NumberError::TooLarge);
    }
    integer::multiply(a, b).bounded()
}

/// The two integers, each divided by their greatest common divisor.
fn cancel(a: &Number, b: &Number) -> Computed<(Number, Number)> {
    let divisor = gcd(a, b)?;
    Ok((integer::divide(a, &divisor).0, integer::divide(b, &divisor).0))
}

#[allow(clippy::should_implement_trait, reason = "the operators' traits cannot be refused")]
impl Number {
    /// This integer, if it is within the limit.
    pub(super) fn bounded(self) -> Computed {
        if integer::bits(&self) > MAX_BITS { Err(NumberError::TooLarge) } else { Ok(self) }
    }

    /// The fraction of two integers that have no common factor.
    pub(crate) fn from_lowest_terms(numerator: Number, denominator: Number) -> Number {
        if denominator.is_negative() {
            Self::from_lowest_terms(numerator.neg(), denominator.neg())
        } else if denominator == ONE || numerator == ZERO {
            numerator
        } else {
            Number::Ratio(Rc::new(Ratio { numerator, denominator }))
        }
    }
    pub fn add(&self, other: &Number) -> Computed {
        match (self, other) {
            (Int(0), n) | (n, Int(0)) => Ok(n.clone()),
            (Complex(_), _) | (_, Complex(_)) => {
                let ((a, b), (c, d)) = (self.parts(), other.parts());
                Ok(Self::rectangular(a.add(c)?, b.add(d)?))
            }
            (Float(_), _) | (_, Float(_)) => Ok(Float(self.to_f64() + other.to_f64())),
            (Number::Ratio(_), _) | (_, Number::Ratio(_)) => {
                let ((a, b), (c, d)) = (self.terms(), other.terms());
                let shared = gcd(b, d)?;
                let (b, d) = (integer::divide(b, &shared).0, integer::divide(d, &shared).0);
                let sum = bounded_product(a, &d)?.add(&bounded_product(c, &b)?)?;
                let (sum, shared) = cancel(&sum, &shared)?;
                Ok(Self::from_lowest_terms(
                    sum,
                    bounded_product(&bounded_product(&b, &d)?, &shared)?,
                ))
            }
            _ => integer::add(self, other).bounded(),
        }
    }
    pub fn sub(&self, other: &Number) -> Computed {
        self.add(&other.neg())
    }
    pub fn mul(&self, other: &Number) -> Computed {
        match (self, other) {
            (Complex(_), Complex(_)) => {
                let ((a, b), (c, d)) = (self.parts(), other.parts());
                Ok(Self::rectangular(a.mul(c)?.sub(&b.mul(d)?)?, a.mul(d)?.add(&b.mul(c)?)?))
            }
            (Complex(z), x) | (x, Complex(z)) => {
                Ok(Self::rectangular(z.real.mul(x)?, z.imaginary.mul(x)?))
            }
            (Float(_), _) | (_, Float(_)) => Ok(Float(self.to_f64() * other.to_f64())),
            (Number::Ratio(_), _) | (_, Number::Ratio(_)) => {
                let ((a, b), (c, d)) = (self.terms(), other.terms());
                let ((a, d), (c, b)) = (cancel(a, d)?, cancel(c, b)?);
                Ok(Self::from_lowest_terms(bounded_product(&a, &c)?, bounded_product(&b, &d)?))
            }
            _ => bounded_product(self, other),
        }
    }

    /// The quotient. An exact zero is refused as the divisor; an inexact one gives an infinity.
    pub fn div(&self, other: &Number) -> Computed {
        match (self, other) {
            (_, Int(0)) => Err(NumberError::DivisionByZero),
            (_, Complex(z)) => {
                // Scaling by the larger part keeps the squares of floats from overflowing.
                let (c, d) = (z.real.abs(), z.imaginary.abs());
                let scale = if c.compare(&d) == Some(Ordering::Less) { d } else { c };
                let (c, d) = (z.real.div(&scale)?, z.imaginary.div(&scale)?);
                let norm = c.mul(&c)?.add(&d.mul(&d)?)?;
                self.mul(&Self::rectangular(c, d.neg()))?.div(&norm)?.div(&scale)
            }
            (Complex(z), x) => Ok(Self::rectangular(z.real.div(x)?, z.imaginary.div(x)?)),
            (Float(_), _) | (_, Float(_)) => Ok(Float(self.to_f64() / other.to_f64())),
            _ if self.is_exact_integer() && other.is_exact_integer() => {
                let (numerator, denominator) = cancel(self, other)?;
                Ok(Self::from_lowest_terms(numerator, denominator))
            }
            _ => {
                let (numerator, denominator) = other.terms();
                self.mul(&Self::from_lowest_terms(denominator.clone(), numerator.clone()))
            }
        }
    }
    pub fn neg(&self) -> Number {
        match self {
            Float(x) => Float(-x),
            Number::Ratio(q) => Self::from_lowest_terms(q.numerator.neg(), q.denominator.clone()),
            Complex(z) => Self::rectangular(z.real.neg(), z.imaginary.neg()),
            _ => integer::negate(self),
        }
    }

    /// The absolute value of a real.
    pub fn abs(&self) -> Number {
        match self {
            Float(x) => Float(x.abs()),
            _ if self.is_negative() => self.neg(),
            _ => self.clone(),
        }
    }

    /// The order of two numbers, decided exactly, so that it is transitive across kinds.
    /// `None` if either is NaN, or if they differ and either is not real.
    pub fn compare(&self, other: &Number) -> Option<Ordering> {
        const EXACT_IN_FLOAT: u64 = 1 << 53;
        match (self, other) {
            (Int(_) | Big(_), Int(_) | Big(_)) => Some(integer::compare(self, other)),
            (Float(a), Float(b)) => a.partial_cmp(b),
            (Complex(_), _) | (_, Complex(_)) => {
                let ((a, b), (c, d)) = (self.parts(), other.parts());
                (a.compare(c)?.is_eq() && b.compare(d)?.is_eq()).then_some(Ordering::Equal)
            }
            (Float(x), Int(n)) if n.unsigned_abs() <= EXACT_IN_FLOAT => x.partial_cmp(&(*n as f64)),
            (Float(x), _) => match self.to_exact() {
                Ok(exact) => exact.compare(other),
                Err(_) => x.partial_cmp(&0.0),
            },
            (_, Float(_)) => other.compare(self).map(Ordering::reverse),
            _ => {
                let ((a, b), (c, d)) = (self.terms(), other.terms());
                Some(integer::compare(&integer::multiply(a, d), &integer::multiply(c, b)))
            }
        }
    }
}
