//! Fast paths for arithmetic and comparison that do not touch the heap. `None` leaves the case to the built-in.

use super::Value;

/// Whether both are integers that fit a word.
#[inline(always)]
pub fn are_integers(a: Value, b: Value) -> bool {
    (a.0 | b.0) as u16 == 0
}

/// The two as 48-bit integers shifted left by 16, if both are such.
#[inline(always)]
fn integers(a: Value, b: Value) -> Option<(i64, i64)> {
    if are_integers(a, b) { Some((a.0 as i64, b.0 as i64)) } else { None }
}

#[inline(always)]
fn float(value: Value) -> Option<f64> {
    if value.0 as u16 == 0 { Some((value.0 as i64 >> 16) as f64) } else { value.as_float() }
}

/// Defines an operation by its result for `integers`, in the same form, and for floats.
macro_rules! operation {
    ($name:ident($a:ident, $b:ident), $on_integers:expr $(, $on_floats:expr)?) => {
        #[inline(always)]
        pub fn $name($a: Value, $b: Value) -> Option<Value> {
            if let Some(($a, $b)) = integers($a, $b) {
                return Some(Value($on_integers? as u64));
            }
            // The result of a float and an exact zero depends on the language.
            $(if $a.0 != 0 && $b.0 != 0 {
                let ($a, $b) = (float($a)?, float($b)?);
                return Some(Value::float($on_floats?));
            })?
            None
        }
    };
}

// Wasm has no overflow flag, and these tests of the signs are shorter than what `checked_add` becomes.
operation!(add(a, b), Some(a.wrapping_add(b)).filter(|r| (a ^ r) & (b ^ r) >= 0), Some(a + b));
operation!(subtract(a, b), Some(a.wrapping_sub(b)).filter(|r| (a ^ r) & (a ^ b) >= 0), Some(a - b));
// The estimate spares a 128-bit product, which wasm does not have.
operation!(
    multiply(a, b),
    ((a as f64 * (b >> 16) as f64).abs() < 9e18).then_some(a.wrapping_mul(b >> 16)),
    Some(a * b)
);
operation!(
    divide(a, b),
    if b > 0 && a % b == 0 { Some((a / b) << 16) } else { None },
    (b != 0.0).then_some(a / b)
);
operation!(quotient(a, b), if b > 0 { Some((a / b) << 16) } else { None });
operation!(remainder(a, b), if b > 0 { Some(a % b) } else { None });
operation!(modulo(a, b), if b > 0 { Some(a % b + if a % b < 0 { b } else { 0 }) } else { None });

macro_rules! comparison {
    ($name:ident, $sign:tt) => {
        #[inline(always)]
        pub fn $name(a: Value, b: Value) -> Option<bool> {
            Some(match integers(a, b) {
                Some((a, b)) => a $sign b,
                None => float(a)? $sign float(b)?,
            })
        }
    };
}

comparison!(less, <);
comparison!(less_or_equal, <=);
comparison!(equal, ==);

/// `eqv?` and `equal?`, unless the values are two different objects.
#[inline(always)]
pub fn alike(a: Value, b: Value) -> Option<bool> {
    if a != b && a.is_pointer() && b.is_pointer() { None } else { Some(a == b) }
}

/// `char=?`, if both are characters.
#[inline(always)]
pub fn same_character(a: Value, b: Value) -> Option<bool> {
    if a.is_char() && b.is_char() { Some(a == b) } else { None }
}
