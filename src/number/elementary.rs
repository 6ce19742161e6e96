//! The elementary functions of floats, nearly always rounded to the nearest.
//!
//! The standard library's differ from platform to platform, and in wasm up to one result in ten
//! is off in its last digit: `(exp 1)` would not print as it does in the textbook or in any other
//! Scheme. These sum their series with about ten bits to spare.

use std::f64::consts::{FRAC_PI_2, LN_2, SQRT_2};

use super::Number::{self, Float, Int};
use super::conversion::{decompose, nearest_float};
use super::double_double::DoubleDouble;
use super::{ONE, Rounding, ZERO, integer};

const UNIT: DoubleDouble = DoubleDouble::of(1.0);
const LOG_OF_TWO: DoubleDouble = DoubleDouble(LN_2, 2.319_046_813_846_299_6e-17);
const HALF_PI: DoubleDouble = DoubleDouble(FRAC_PI_2, 6.123_233_995_736_766e-17);
/// The difference between π/2 and `HALF_PI`.
const HALF_PI_TAIL: f64 = -1.497_384_904_859_169_8e-33;

/// The leading terms of a series, for which plain floats are too coarse.
const PRECISE_TERMS: usize = 4;

/// The inverse factorials of `first`, `first + stride`, and so on.
const fn inverse_factorials<const N: usize>(first: usize, stride: usize) -> [DoubleDouble; N] {
    let (mut terms, mut term, mut n) = ([UNIT; N], UNIT, 1);
    while n < N * stride {
        term = term.over(DoubleDouble::of(n as f64));
        if n % stride == first {
            terms[n / stride] = term;
        }
        n += 1;
    }
    terms
}

static EXP: [DoubleDouble; 16] = inverse_factorials(0, 1);
static COS: [DoubleDouble; 11] = inverse_factorials(0, 2);
static SIN: [DoubleDouble; 10] = inverse_factorials(1, 2);
/// 1, 1/3, 1/5, …: the series of the inverse tangent, circular and hyperbolic.
static ATAN: [DoubleDouble; 25] = {
    let (mut terms, mut n) = ([UNIT; 25], 0);
    while n < terms.len() {
        terms[n] = UNIT.over(DoubleDouble::of((2 * n + 1) as f64));
        n += 1;
    }
    terms
};

fn series(coefficients: &[DoubleDouble], x: DoubleDouble) -> DoubleDouble {
    let (leading, tail) = coefficients.split_at(PRECISE_TERMS);
    let tail = tail.iter().rev().fold(0.0, |sum, term| sum * x.0 + term.0);
    leading.iter().rev().fold(DoubleDouble::of(tail), |sum, &term| sum * x + term)
}

/// `x` times two to a power of at most 2,044 either way.
fn scale(x: f64, power: i64) -> f64 {
    let two_to = |power: i64| f64::from_bits(((power + 1023) as u64) << 52);
    x * two_to(power / 2) * two_to(power - power / 2)
}

/// The power of two of the leading bit of a finite float other than zero.
fn order(x: f64) -> i64 {
    let (mantissa, exponent) = decompose(x);
    exponent + i64::from((mantissa | 1).ilog2())
}

fn wide_exp(x: DoubleDouble) -> f64 {
    let twos = (x.0 / LN_2).round_ties_even();
    scale(series(&EXP, x - LOG_OF_TWO * DoubleDouble::of(twos)).0, twos as i64)
}

pub(super) fn exp(x: f64) -> f64 {
    wide_exp(DoubleDouble::of(x.clamp(-800.0, 800.0)))
}

/// The logarithm of a positive finite float.
fn precise_ln(x: f64) -> DoubleDouble {
    let twos = order(x) + i64::from(scale(x, -order(x)) > SQRT_2);
    let near_one = DoubleDouble::of(scale(x, -twos));
    let s = (near_one - UNIT) / (near_one + UNIT);
    LOG_OF_TWO * DoubleDouble::of(twos as f64) + (s + s) * series(&ATAN[..14], s * s)
}

pub(super) fn ln(x: f64) -> f64 {
    match x {
        0.0 => f64::NEG_INFINITY,
        _ if x > 0.0 && x.is_finite() => precise_ln(x).0,
        _ => x.sqrt(),
    }
}

/// A power whose base is not negative unless its exponent is an integer.
pub(super) fn pow(base: f64, exponent: f64) -> f64 {
    let size = base.abs();
    let log =
        if size > 0.0 && size.is_finite() { precise_ln(size) } else { DoubleDouble::of(ln(size)) };
    let result = match log.0 * exponent {
        _ if size == 1.0 || exponent == 0.0 => 1.0,
        estimate if estimate.abs() < 800.0 => wide_exp(log * DoubleDouble::of(exponent)),
        estimate => exp(estimate),
    };
    if Float(exponent).is_odd() { result.copysign(base) } else { result }
}

/// The whole quarter turns in a finite angle, modulo four, and the angle that is left.
fn reduce(angle: f64) -> (i64, DoubleDouble) {
    if angle.abs() > 1e9 {
        return reduce_exactly(angle);
    }
    let turns = (angle / FRAC_PI_2).round_ties_even();
    let parts = [HALF_PI.0, HALF_PI.1, HALF_PI_TAIL];
    (
        turns as i64 & 3,
        parts.iter().fold(DoubleDouble::of(angle), |left, &part| {
            left - DoubleDouble::of(turns) * DoubleDouble::of(part)
        }),
    )
}

/// As `reduce`, in integers that count units of 2^-1200: enough for the largest float.
fn reduce_exactly(angle: f64) -> (i64, DoubleDouble) {
    const BITS: i64 = 1200;
    thread_local! {
        /// Euler's series: π/2 is the sum of n! / (3 · 5 ⋯ (2n + 1)).
        static EXACT_HALF_PI: Number = {
            let (mut sum, mut term) = (ZERO, integer::shift(&ONE, BITS));
            for n in 1..BITS {
                sum = integer::add(&sum, &term);
                term = integer::divide(&integer::multiply(&term, &Int(n)), &Int(2 * n + 1)).0;
            }
            sum
        };
    }
    let fixed = |x: f64| {
        let (mantissa, exponent) = decompose(x);
        integer::shift(&Int(if x < 0.0 { -mantissa } else { mantissa }), exponent + BITS)
    };
    let float = |n: &Number| nearest_float(n, &integer::shift(&ONE, BITS));
    let (turns, left) = EXACT_HALF_PI
        .with(|quarter| fixed(angle).div_rem(quarter, Rounding::Nearest))
        .unwrap_or((ZERO, ZERO));
    let upper = float(&left);
    (
        integer::divide(&turns, &Int(4)).1.to_f64() as i64 & 3,
        DoubleDouble(upper, float(&integer::subtract(&left, &fixed(upper)))),
    )
}

/// The sine of some quarter turns and at most an eighth of a turn more or less.
fn precise_sin(quarter_turns: i64, left: DoubleDouble) -> DoubleDouble {
    let square = -(left * left);
    let size =
        if quarter_turns & 1 == 0 { left * series(&SIN, square) } else { series(&COS, square) };
    if quarter_turns & 2 == 0 { size } else { -size }
}

fn periodic(angle: f64, at_zero: f64, function: fn(i64, DoubleDouble) -> DoubleDouble) -> f64 {
    match angle {
        0.0 => at_zero,
        _ if !angle.is_finite() => f64::NAN,
        _ => {
            let (quarter_turns, left) = reduce(angle);
            function(quarter_turns, left).0
        }
    }
}

pub(super) fn sin(angle: f64) -> f64 {
    periodic(angle, angle, precise_sin)
}

pub(super) fn cos(angle: f64) -> f64 {
    periodic(angle, 1.0, |turns, left| precise_sin(turns + 1, left))
}

pub(super) fn tan(angle: f64) -> f64 {
    periodic(angle, angle, |turns, left| precise_sin(turns, left) / precise_sin(turns + 1, left))
}

/// The angle of a point other than the origin, neither of whose coordinates is huge.
fn precise_angle(y: DoubleDouble, x: DoubleDouble) -> f64 {
    let size = |w: DoubleDouble| if w.0.is_sign_negative() { -w } else { w };
    let is_steep = y.0.abs() > x.0.abs();
    let slope = if is_steep { size(x) / size(y) } else { size(y) / size(x) };
    let (start, slope) = match slope.0 > SQRT_2 - 1.0 {
        true => (HALF_PI * DoubleDouble::of(0.5), (slope - UNIT) / (slope + UNIT)),
        false => (DoubleDouble::of(0.0), slope),
    };
    let angle = start + slope * series(&ATAN, -(slope * slope));
    let angle = if is_steep { HALF_PI - angle } else { angle };
    let angle = if x.0.is_sign_negative() { HALF_PI + HALF_PI - angle } else { angle };
    angle.0.copysign(y.0)
}

pub(super) fn atan2(y: f64, x: f64) -> f64 {
    let larger = y.abs().max(x.abs());
    let shrink = |coordinate: f64| match larger {
        f64::INFINITY if coordinate.is_infinite() => coordinate.signum(),
        f64::INFINITY => coordinate * 0.0,
        _ => scale(coordinate, -order(larger)),
    };
    if y == 0.0 && x == 0.0 {
        atan2(y, x.signum())
    } else {
        precise_angle(DoubleDouble::of(shrink(y)), DoubleDouble::of(shrink(x)))
    }
}

/// The cosine that goes with a sine, or the other way round.
fn complement(x: f64) -> DoubleDouble {
    ((UNIT - DoubleDouble::of(x)) * (UNIT + DoubleDouble::of(x))).sqrt()
}

pub(super) fn asin(x: f64) -> f64 {
    precise_angle(DoubleDouble::of(x), complement(x))
}

pub(super) fn acos(x: f64) -> f64 {
    precise_angle(complement(x), DoubleDouble::of(x))
}

/// The distance of a point from the origin.
pub(super) fn hypot(x: f64, y: f64) -> f64 {
    let larger = x.abs().max(y.abs());
    if larger == f64::INFINITY {
        return larger;
    }
    let square = |side: f64| {
        DoubleDouble::of(scale(side, -order(larger)))
            * DoubleDouble::of(scale(side, -order(larger)))
    };
    scale((square(x) + square(y)).sqrt().0, order(larger))
}
