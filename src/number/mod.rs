//! The numeric tower, apart from any machine.
//!
//! Every operation is bounded: one whose result would pass [`MAX_BITS`] is refused before the work
//! is done.

mod arithmetic;
mod bitwise;
mod conversion;
mod division;
mod double_double;
mod elementary;
mod format;
mod gcd;
mod integer;
mod parse;
mod power;
mod transcendental;

use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use num_bigint::BigInt;

pub use bitwise::BitOperation;
pub use division::Rounding;
pub use format::{Notation, format_float};
pub(crate) use gcd::small_gcd;
pub use transcendental::Function;

/// The most bits in an exact integer: 631,305 decimal digits, enough for the factorial of 100,000.
pub const MAX_BITS: u64 = 1 << 21;

/// The most bits in the smaller of two integers whose common divisor is sought, as it is for every
/// fraction. That search is quadratic, so it has a lower bound than the other operations.
pub const MAX_GCD_BITS: u64 = 1 << 18;

/// A number of any kind, always in the simplest variant that holds it. Cloning is cheap.
///
/// `==` is Scheme's `eqv?`.
#[derive(Clone, Debug)]
pub enum Number {
    /// An exact integer that fits 64 bits.
    Int(i64),
    /// An inexact real.
    Float(f64),
    /// An exact integer that does not fit 64 bits.
    Big(Rc<BigInt>),
    /// An exact fraction.
    Ratio(Rc<Ratio>),
    /// A number whose imaginary part is not an exact zero.
    Complex(Rc<Complex>),
}

/// Two exact integers in lowest terms, the denominator above 1.
#[derive(Debug, PartialEq)]
pub struct Ratio {
    numerator: Number,
    denominator: Number,
}

/// Two reals, both exact or both inexact.
#[derive(Debug, PartialEq)]
pub struct Complex {
    real: Number,
    imaginary: Number,
}

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberError {
    /// The divisor is an exact zero.
    DivisionByZero,
    /// The result would pass [`MAX_BITS`].
    TooLarge,
    /// The work needs the common divisor of integers past [`MAX_GCD_BITS`].
    FractionTooLarge,
    /// An infinity or NaN was to be made exact.
    NoExactValue,
    NotInteger,
    NotReal,
}

impl NumberError {
    /// Whether a limit was reached, as opposed to a rule broken.
    pub fn is_limit(self) -> bool {
        matches!(self, Self::TooLarge | Self::FractionTooLarge)
    }
}

impl fmt::Display for NumberError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::DivisionByZero => "division by zero",
            Self::TooLarge => "the number would pass the size limit of about 630,000 digits",
            Self::FractionTooLarge => {
                "the numbers pass the size limit for fractions and common divisors"
            }
            Self::NoExactValue => "an infinity or NaN has no exact value",
            Self::NotInteger => "the number is not an integer",
            Self::NotReal => "the number is not real",
        })
    }
}

impl std::error::Error for NumberError {}

/// The result of an operation that can be refused.
pub type Computed<T = Number> = Result<T, NumberError>;

const ZERO: Number = Number::Int(0);
const ONE: Number = Number::Int(1);

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => a == b,
            (Self::Float(a), Self::Float(b)) => {
                a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan())
            }
            (Self::Big(a), Self::Big(b)) => a == b,
            (Self::Ratio(a), Self::Ratio(b)) => a == b,
            (Self::Complex(a), Self::Complex(b)) => a == b,
            _ => false,
        }
    }
}

impl Number {
    /// The number with these two real parts. One inexact part makes the other inexact.
    pub fn rectangular(real: Number, imaginary: Number) -> Number {
        if imaginary == ZERO {
            real
        } else if real.is_exact() == imaginary.is_exact() {
            Self::Complex(Rc::new(Complex { real, imaginary }))
        } else {
            Self::rectangular(real.to_inexact(), imaginary.to_inexact())
        }
    }

    /// The number with this real magnitude and angle.
    pub fn polar(magnitude: Number, angle: Number) -> Number {
        if angle == ZERO {
            return magnitude;
        }
        let (magnitude, angle) = (magnitude.to_f64(), angle.to_f64());
        Self::rectangular(
            Self::Float(magnitude * elementary::cos(angle)),
            Self::Float(magnitude * elementary::sin(angle)),
        )
    }

    /// The real and imaginary parts.
    pub fn parts(&self) -> (&Number, &Number) {
        match self {
            Self::Complex(z) => (&z.real, &z.imaginary),
            _ => (self, &ZERO),
        }
    }

    /// The numerator and denominator of an exact real.
    fn terms(&self) -> (&Number, &Number) {
        match self {
            Self::Ratio(q) => (&q.numerator, &q.denominator),
            _ => (self, &ONE),
        }
    }

    /// The numerator and denominator of an exact real, if both fit 64 bits.
    #[inline]
    pub(crate) fn small_terms(&self) -> Option<(i64, i64)> {
        if let (&Self::Int(n), &Self::Int(d)) = self.terms() { Some((n, d)) } else { None }
    }

    /// Same exactness and same value, with `0.0` apart from `-0.0`.
    pub fn eqv(&self, other: &Number) -> bool {
        self == other
    }
    pub fn is_exact(&self) -> bool {
        !matches!(self.parts().0, Self::Float(_))
    }

    /// Whether the imaginary part is an exact zero.
    pub fn is_real(&self) -> bool {
        !matches!(self, Self::Complex(_))
    }

    /// Whether this is real and finite.
    pub fn is_rational(&self) -> bool {
        self.is_real() && !self.any_float(|x| !x.is_finite())
    }

    /// Whether this is a whole number, exact or not.
    pub fn is_integer(&self) -> bool {
        match self {
            Self::Float(x) => x.is_finite() && x.trunc() == *x,
            _ => self.is_exact_integer(),
        }
    }
    pub fn is_exact_integer(&self) -> bool {
        matches!(self, Self::Int(_) | Self::Big(_))
    }

    /// Whether either part is NaN.
    pub fn is_nan(&self) -> bool {
        self.any_float(f64::is_nan)
    }

    /// Whether either part is an infinity.
    pub fn is_infinite(&self) -> bool {
        self.any_float(f64::is_infinite)
    }

    fn any_float(&self, test: fn(f64) -> bool) -> bool {
        let (real, imaginary) = self.parts();
        [real, imaginary].iter().any(|part| matches!(part, Self::Float(x) if test(*x)))
    }

    /// How a real compares with zero; `None` for NaN and for a complex number.
    pub fn sign(&self) -> Option<Ordering> {
        match self {
            Self::Int(n) => Some(n.cmp(&0)),
            Self::Float(x) => x.partial_cmp(&0.0),
            Self::Big(n) => Some(n.sign().cmp(&num_bigint::Sign::NoSign)),
            Self::Ratio(q) => q.numerator.sign(),
            Self::Complex(_) => None,
        }
    }

    /// Whether both parts are zero, exact or not.
    pub fn is_zero(&self) -> bool {
        let (real, imaginary) = self.parts();
        real.sign() == Some(Ordering::Equal) && imaginary.sign() == Some(Ordering::Equal)
    }

    /// Whether this is a real below zero.
    pub fn is_negative(&self) -> bool {
        self.sign() == Some(Ordering::Less)
    }

    /// Whether this is an odd integer.
    pub fn is_odd(&self) -> bool {
        match self {
            Self::Int(n) => n & 1 == 1,
            Self::Float(x) => (x / 2.0).fract().abs() == 0.5,
            Self::Big(n) => n.magnitude().bit(0),
            _ => false,
        }
    }

    /// A hash that agrees with [`Number::eqv`], the same on every platform.
    pub fn hash_code(&self) -> u64 {
        let mix = |a: u64, b: u64| (a.rotate_left(23) ^ b).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        match self {
            Self::Int(n) => *n as u64,
            Self::Float(x) if x.is_nan() => u64::MAX,
            Self::Float(x) => x.to_bits(),
            Self::Big(n) => n.iter_u64_digits().fold(0, mix),
            Self::Ratio(q) => mix(mix(1, q.numerator.hash_code()), q.denominator.hash_code()),
            Self::Complex(z) => mix(mix(2, z.real.hash_code()), z.imaginary.hash_code()),
        }
    }

    /// The bytes that this number holds, the same on every platform.
    pub fn byte_size(&self) -> usize {
        16 + match self {
            Self::Int(_) | Self::Float(_) => 0,
            Self::Big(n) => 32 + (n.bits() / 8) as usize,
            Self::Ratio(q) => q.numerator.byte_size() + q.denominator.byte_size(),
            Self::Complex(z) => z.real.byte_size() + z.imaginary.byte_size(),
        }
    }
}
