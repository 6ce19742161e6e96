//! Exact integers as two's-complement bits.

use num_bigint::{BigInt, Sign};

use super::Number::{self, Int};
use super::{Computed, MAX_BITS, NumberError, ONE, ZERO, integer};
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BitOperation {
    And,
    Or,
    Xor,
}

/// The bits that two integers share. The library's operators would add far more to the wasm.
fn and(a: &Number, b: &Number) -> Number {
    if let (Int(a), Int(b)) = (a, b) {
        return Int(a & b);
    }
    let words = integer::bits(a).max(integer::bits(b)) / 32 + 1;
    let modulus = integer::shift(&ONE, words as i64 * 32);
    let unsigned = |n: &Number| if n.is_negative() { integer::add(n, &modulus) } else { n.clone() };
    let (x, y) = (unsigned(a), unsigned(b));
    let (x, y) = (integer::widen(&x), integer::widen(&y));
    let shared = x.iter_u32_digits().zip(y.iter_u32_digits()).map(|(x, y)| x & y).collect();
    let shared = Number::from_words(shared);
    if a.is_negative() && b.is_negative() { integer::subtract(&shared, &modulus) } else { shared }
}

impl Number {
    /// The non-negative integer with these bits, the lowest word first.
    pub fn from_words(words: Vec<u32>) -> Number {
        integer::narrow(BigInt::new(Sign::Plus, words))
    }

    /// Combines two exact integers bit by bit.
    pub fn bitwise(&self, other: &Number, operation: BitOperation) -> Computed {
        if !self.is_exact_integer() || !other.is_exact_integer() {
            return Err(NumberError::NotInteger);
        }
        let both = and(self, other);
        match operation {
            BitOperation::And => both.bounded(),
            BitOperation::Or => self.sub(&both)?.add(other),
            BitOperation::Xor => self.sub(&both)?.add(&other.sub(&both)?),
        }
    }

    /// An exact integer times two to the power `by`, rounded down.
    pub fn shift(&self, by: &Number) -> Computed {
        if !self.is_exact_integer() || !by.is_exact_integer() {
            return Err(NumberError::NotInteger);
        }
        let by = by.to_f64() as i64;
        if *self == ZERO {
            Ok(ZERO)
        } else if by > MAX_BITS as i64 - integer::bits(self) as i64 {
            Err(NumberError::TooLarge)
        } else {
            Ok(integer::shift(self, by))
        }
    }

    /// The bits that an exact integer needs, its sign apart.
    pub fn bit_length(&self) -> u64 {
        if self.is_negative() {
            integer::bits(&integer::add(self, &ONE))
        } else {
            integer::bits(self)
        }
    }
}
