//! Exponentials, logarithms and trigonometry, with the branch cuts of R7RS.

use std::f64::consts::{FRAC_PI_2, LN_2, PI};

use super::Number::{self, Float, Int};
use super::elementary::{acos, asin, atan2, cos, exp, hypot, ln, sin, tan};
use super::{Computed, NumberError, ONE, ZERO, integer};

/// A transcendental function of one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// e to a power.
    Exp,
    /// The natural logarithm.
    Log,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
}

use Function::{Acos, Asin, Atan, Cos, Exp, Log, Sin, Tan};

fn complex(real: f64, imaginary: f64) -> Number {
    Number::rectangular(Float(real), Float(imaginary))
}

impl Number {
    /// The natural logarithm of a non-negative real, even one beyond the range of floats.
    pub(super) fn ln(&self) -> f64 {
        let x = self.to_f64();
        if x.is_normal() || !self.is_exact() || self.is_zero() {
            return ln(x);
        }
        let of_integer = |n: &Number| {
            let excess = integer::bits(n).saturating_sub(62) as i64;
            ln(integer::shift(n, -excess).to_f64()) + excess as f64 * LN_2
        };
        of_integer(self.terms().0) - of_integer(self.terms().1)
    }

    /// The angle from the positive real axis.
    pub fn angle(&self) -> Number {
        match self.parts() {
            (x, Int(0)) if x.is_negative() => Float(PI),
            (x, Int(0)) => ZERO.exact_if(x.is_exact()),
            (x, y) => Float(atan2(y.to_f64(), x.to_f64())),
        }
    }

    /// The angle of the point `(x, self)`.
    pub fn atan2(&self, x: &Number) -> Computed {
        match (self, x) {
            _ if !self.is_real() || !x.is_real() => Err(NumberError::NotReal),
            (Int(0), _) if x.is_exact() => Ok(x.angle()),
            _ => Ok(Float(atan2(self.to_f64(), x.to_f64()))),
        }
    }

    /// The value of `function` here. It is exact at the one exact argument where it is rational.
    pub fn apply(&self, function: Function) -> Computed {
        let x = self.to_f64();
        Ok(Float(match (function, self) {
            (Exp | Cos, Int(0)) => return Ok(ONE),
            (Sin | Tan | Asin | Atan, Int(0)) | (Log | Acos, Int(1)) => return Ok(ZERO),
            (_, Number::Complex(_)) => return self.apply_complex(function),
            (Log, _) if self.is_negative() => return Ok(complex(self.neg().ln(), PI)),
            (Asin | Acos, _) if x.abs() > 1.0 => return self.apply_complex(function),
            (Exp, _) => exp(x),
            (Log, _) => self.ln(),
            (Sin, _) => sin(x),
            (Cos, _) => cos(x),
            (Tan, _) => tan(x),
            (Asin, _) => asin(x),
            (Acos, _) => acos(x),
            (Atan, _) => atan2(x, 1.0),
        }))
    }

    fn apply_complex(&self, function: Function) -> Computed {
        let (x, y) = (self.to_f64(), self.parts().1.to_f64());
        let (cosh, sinh) = ((exp(y) + exp(-y)) / 2.0, (exp(y) - exp(-y)) / 2.0);
        let (z, iz) = (self.to_inexact(), complex(-y, x));
        match function {
            Exp => Ok(Self::polar(Float(exp(x)), Float(y))),
            Log => Ok(complex(ln(hypot(x, y)), atan2(y, x))),
            Sin => Ok(complex(sin(x) * cosh, cos(x) * sinh)),
            Cos => Ok(complex(cos(x) * cosh, -sin(x) * sinh)),
            Tan => z.apply(Sin)?.div(&z.apply(Cos)?),
            // The formula cancels its own digits in one half-plane; the function is odd.
            Asin if y > 0.0 || (y == 0.0 && x < 0.0) => Ok(z.neg().apply(Asin)?.neg()),
            Asin => iz.add(&ONE.sub(&z.mul(&z)?)?.sqrt()?)?.apply(Log)?.mul(&complex(0.0, -1.0)),
            Acos => Float(FRAC_PI_2).sub(&z.apply(Asin)?),
            Atan => {
                ONE.add(&iz)?.apply(Log)?.sub(&ONE.sub(&iz)?.apply(Log)?)?.mul(&complex(0.0, -0.5))
            }
        }
    }
}
