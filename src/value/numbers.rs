//! How numbers are stored. Each has one form, the smallest that holds it: a word, two words in the
//! arena, or a blob.
//!
//! A number has no identity, so it uses up no id, and the ids of later objects do not depend on how
//! many partial results were made.

use super::layout::header;
use super::{Blob, Heap, Kind, Value, push_all};
use crate::number::Number;

impl Heap {
    pub fn number(&mut self, number: Number) -> Value {
        match number {
            Number::Int(n) => self.integer(n),
            Number::Float(x) => Value::float(x),
            other => (other.small_terms())
                .and_then(|(numerator, denominator)| self.fraction(numerator, denominator))
                .unwrap_or_else(|| {
                    self.allocate_blob(Value(header(Kind::Blob, 0)), Blob::Number(other))
                }),
        }
    }

    #[inline]
    pub fn integer(&mut self, n: i64) -> Value {
        Value::fixnum(n).unwrap_or_else(|| {
            self.two_words(Kind::Integer, Value::small((n >> 32) as i32), Value::small(n as i32))
        })
    }

    /// A fraction in lowest terms as a value, unless it needs a blob.
    pub fn fraction(&mut self, numerator: i64, denominator: i64) -> Option<Value> {
        if denominator == 1 {
            return Some(self.integer(numerator));
        }
        Some(self.two_words(Kind::Fraction, Value::fixnum(numerator)?, Value::fixnum(denominator)?))
    }

    fn two_words(&mut self, kind: Kind, first: Value, second: Value) -> Value {
        let address = self.words.len();
        push_all(&mut self.words, &[Value(header(kind, 0)), Value::index(2), first, second]);
        Value::object_at(address)
    }

    /// The two integers in a number of this kind.
    #[inline(always)]
    fn halves(&self, value: Value, kind: Kind) -> Option<(i64, i64)> {
        if !self.is(value, kind) {
            return None;
        }
        let half = |index: usize| self.words[value.address() + index].as_fixnum();
        Some((half(2)?, half(3)?))
    }

    /// The integer, if this is an exact one of 64 bits at most.
    #[inline]
    pub fn as_integer(&self, value: Value) -> Option<i64> {
        value.as_fixnum().or_else(|| {
            let (upper, lower) = self.halves(value, Kind::Integer)?;
            Some(upper << 32 | lower & 0xFFFF_FFFF)
        })
    }

    /// The numerator and the denominator, if this is an exact number whose terms each fit a word.
    #[inline]
    pub fn as_fraction(&self, value: Value) -> Option<(i64, i64)> {
        value.as_fixnum().map(|n| (n, 1)).or_else(|| self.halves(value, Kind::Fraction))
    }

    #[inline]
    pub fn as_number(&self, value: Value) -> Option<Number> {
        match (value.as_fixnum(), value.as_float()) {
            (Some(n), _) => Some(Number::Int(n)),
            (_, Some(x)) => Some(Number::Float(x)),
            _ => self.stored_number(value),
        }
    }

    /// Whether two objects are numbers, and the same one in the sense of `eqv?`.
    pub fn is_same_number(&self, a: Value, b: Value) -> bool {
        self.stored_number(a).is_some_and(|a| self.stored_number(b) == Some(a))
    }

    fn stored_number(&self, value: Value) -> Option<Number> {
        if let Some(Blob::Number(number)) = self.blob(value) {
            return Some(number.clone());
        }
        let Some((numerator, denominator)) = self.halves(value, Kind::Fraction) else {
            return self.as_integer(value).map(Number::Int);
        };
        Some(Number::from_lowest_terms(Number::Int(numerator), Number::Int(denominator)))
    }
}
