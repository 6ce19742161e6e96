//! Floats of twice the precision, each the unevaluated sum of two ordinary ones (Dekker, 1971).

use std::ops::{Add, Div, Mul, Neg, Sub};

/// A finite number of about 104 bits. `.0` is the float nearest to it, and `.1` the rest.
/// Products overflow from 2^996 on.
#[derive(Clone, Copy)]
pub(super) struct DoubleDouble(pub f64, pub f64);

/// A float as two of 26 bits, whose products are exact.
#[inline(always)]
const fn halves(x: f64) -> (f64, f64) {
    let spread = x * ((1 << 27) + 1) as f64;
    let upper = spread - (spread - x);
    (upper, x - upper)
}

/// What rounding took from the product of `a` and `b`. Wasm has no fused multiply-add to tell.
#[inline(always)]
const fn product_error(a: f64, b: f64) -> f64 {
    let ((a_upper, a_lower), (b_upper, b_lower)) = (halves(a), halves(b));
    a_upper * b_upper - a * b + a_upper * b_lower + a_lower * b_upper + a_lower * b_lower
}

impl DoubleDouble {
    pub const fn of(x: f64) -> DoubleDouble {
        DoubleDouble(x, 0.0)
    }

    /// The sum of a float and a smaller one.
    #[inline(always)]
    const fn sum(larger: f64, smaller: f64) -> DoubleDouble {
        let sum = larger + smaller;
        DoubleDouble(sum, smaller - (sum - larger))
    }

    pub const fn over(self, divisor: DoubleDouble) -> DoubleDouble {
        let first = self.0 / divisor.0;
        let left = self.0 - first * divisor.0 - product_error(first, divisor.0) + self.1
            - first * divisor.1;
        DoubleDouble::sum(first, left / divisor.0)
    }

    pub fn sqrt(self) -> DoubleDouble {
        let root = self.0.sqrt();
        if root == 0.0 {
            self
        } else {
            DoubleDouble::sum(
                root,
                (self - DoubleDouble::of(root) * DoubleDouble::of(root)).0 / (2.0 * root),
            )
        }
    }
}

impl Add for DoubleDouble {
    type Output = DoubleDouble;
    fn add(self, other: DoubleDouble) -> DoubleDouble {
        let sum = self.0 + other.0;
        let share = sum - self.0;
        DoubleDouble::sum(sum, self.0 - (sum - share) + (other.0 - share) + self.1 + other.1)
    }
}

impl Neg for DoubleDouble {
    type Output = DoubleDouble;
    fn neg(self) -> DoubleDouble {
        DoubleDouble(-self.0, -self.1)
    }
}

impl Sub for DoubleDouble {
    type Output = DoubleDouble;
    fn sub(self, other: DoubleDouble) -> DoubleDouble {
        self + -other
    }
}

impl Mul for DoubleDouble {
    type Output = DoubleDouble;
    fn mul(self, other: DoubleDouble) -> DoubleDouble {
        DoubleDouble::sum(
            self.0 * other.0,
            product_error(self.0, other.0) + self.0 * other.1 + self.1 * other.0,
        )
    }
}

impl Div for DoubleDouble {
    type Output = DoubleDouble;
    fn div(self, other: DoubleDouble) -> DoubleDouble {
        self.over(other)
    }
}
