//! From text to numbers.

use super::Number::{self, Float, Int};
use super::conversion::{bits_per_digit, nearest_float};
use super::{Computed, MAX_BITS, NumberError, ONE, ZERO, integer};

/// The radix and exactness that a number's prefixes give.
#[derive(Clone, Copy)]
struct Prefix {
    radix: u32,
    exact: Option<bool>,
}

/// A real as it is written, checked for form but not yet computed.
enum Real<'a> {
    Special(f64),
    Fraction { numerator: &'a [u8], denominator: &'a [u8] },
    Decimal { whole: &'a [u8], fraction: &'a [u8], exponent: i64, exact: bool },
}

/// A real, and whether a minus sign stands before it.
type Signed<'a> = (bool, Real<'a>);

const UNIT: Real = Real::Decimal { whole: b"1", fraction: b"", exponent: 0, exact: true };

impl Number {
    /// Reads a number in the syntax of R7RS; `radix`, from 2 to 36, holds unless a prefix overrides it.
    ///
    /// `Ok(None)` says that the text is not a number. An error says that it has the form of one,
    /// but no value: `1/0`, `#e+inf.0`, `#e1e9999999999`.
    pub fn parse(text: &str, radix: u32) -> Computed<Option<Number>> {
        let Some((prefix, text)) = split_prefix(text.as_bytes(), radix) else { return Ok(None) };
        if let Some(imaginary) = prefix.imaginary(text) {
            return Ok(Some(Number::rectangular(ZERO, prefix.value(imaginary)?)));
        }
        let Some((first, rest)) = prefix.real(text) else { return Ok(None) };
        Ok(match rest {
            [] => Some(prefix.value(first)?),
            [b'@', angle @ ..] => match prefix.real(angle) {
                Some((angle, [])) => {
                    let number = Number::polar(prefix.value(first)?, prefix.value(angle)?);
                    Some(if prefix.exact == Some(true) { number.to_exact()? } else { number })
                }
                _ => None,
            },
            _ => match prefix.imaginary(rest) {
                Some(imaginary) => {
                    Some(Number::rectangular(prefix.value(first)?, prefix.value(imaginary)?))
                }
                None => None,
            },
        })
    }
}

fn split_prefix(mut text: &[u8], default_radix: u32) -> Option<(Prefix, &[u8])> {
    let (mut radix, mut exact) = (None, None);
    while let [b'#', letter, rest @ ..] = text {
        match (letter.to_ascii_lowercase(), radix, exact) {
            (b'b', None, _) => radix = Some(2),
            (b'o', None, _) => radix = Some(8),
            (b'd', None, _) => radix = Some(10),
            (b'x', None, _) => radix = Some(16),
            (b'e', _, None) => exact = Some(true),
            (b'i', _, None) => exact = Some(false),
            _ => return None,
        }
        text = rest;
    }
    let radix = radix.unwrap_or(default_radix);
    (2..=36).contains(&radix).then_some((Prefix { radix, exact }, text))
}

fn split_sign(text: &[u8]) -> (Option<u8>, &[u8]) {
    match text {
        [sign @ (b'+' | b'-'), rest @ ..] => (Some(*sign), rest),
        _ => (None, text),
    }
}

fn split_digits(text: &[u8], radix: u32) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|&&byte| char::from(byte).is_digit(radix)).count())
}

/// A decimal exponent, held to a size at which every number is already out of range.
fn split_exponent(text: &[u8]) -> Option<(i64, &[u8])> {
    let (marker, rest) = text.split_first()?;
    let (sign, rest) = split_sign(rest);
    let (digits, rest) = split_digits(rest, 10);
    let size =
        digits.iter().fold(0, |size, digit| (size * 10 + i64::from(digit - b'0')).min(1 << 40));
    (b"esfdl".contains(&marker.to_ascii_lowercase()) && !digits.is_empty())
        .then_some((if sign == Some(b'-') { -size } else { size }, rest))
}

impl Prefix {
    /// A signed real at the start of the text, and the text after it.
    fn real(self, text: &[u8]) -> Option<(Signed<'_>, &[u8])> {
        let (sign, text) = split_sign(text);
        let negative = sign == Some(b'-');
        for (name, value) in [(b"inf.0", f64::INFINITY), (b"nan.0", f64::NAN)] {
            if let (Some(_), Some((word, rest))) = (sign, text.split_at_checked(name.len()))
                && word.eq_ignore_ascii_case(name)
            {
                return Some(((negative, Real::Special(value)), rest));
            }
        }
        let (whole, after_whole) = split_digits(text, self.radix);
        let (fraction, rest) = match after_whole {
            [b'/', rest @ ..] => {
                let (denominator, rest) = split_digits(rest, self.radix);
                return (!whole.is_empty() && !denominator.is_empty()).then_some((
                    (negative, Real::Fraction { numerator: whole, denominator }),
                    rest,
                ));
            }
            [b'.', rest @ ..] => split_digits(rest, self.radix),
            _ => (&[][..], after_whole),
        };
        let (exponent, rest) =
            split_exponent(rest).filter(|_| self.radix == 10).unwrap_or((0, rest));
        let exact = rest.len() == after_whole.len();
        (whole.len() + fraction.len() > 0)
            .then_some(((negative, Real::Decimal { whole, fraction, exponent, exact }), rest))
    }

    /// The factor of `i`, if the whole text is an imaginary part.
    fn imaginary(self, text: &[u8]) -> Option<Signed<'_>> {
        match text {
            _ if char::from(b'i').is_digit(self.radix) => None,
            [sign @ (b'+' | b'-'), b'i' | b'I'] => Some((*sign == b'-', UNIT)),
            [b'+' | b'-', .., b'i' | b'I'] => {
                self.real(text).filter(|(_, rest)| rest.len() == 1).map(|(real, _)| real)
            }
            _ => None,
        }
    }

    fn value(self, (negative, real): Signed) -> Computed {
        let size = match real {
            Real::Special(_) if self.exact == Some(true) => return Err(NumberError::NoExactValue),
            Real::Special(x) if x.is_nan() => return Ok(Float(x)),
            Real::Special(x) => Float(x),
            Real::Fraction { numerator, denominator } => self
                .integer(numerator)?
                .div(&self.integer(denominator)?)?
                .exact_if(self.exact != Some(false)),
            Real::Decimal { whole, exact: true, .. } => {
                self.integer(whole)?.exact_if(self.exact != Some(false))
            }
            Real::Decimal { whole, fraction, exponent, .. } => {
                let digits = self.integer(&[whole, fraction].concat())?;
                self.scaled(digits, exponent - fraction.len() as i64)?
            }
        };
        Ok(if negative { size.neg() } else { size })
    }

    /// `digits` times the radix to the power `exponent`.
    fn scaled(self, digits: Number, exponent: i64) -> Computed {
        let radix = Int(self.radix.into());
        if self.exact == Some(true) {
            return if digits == ZERO {
                Ok(ZERO)
            } else {
                digits.mul(&radix.expt(&Int(exponent))?)
            };
        }
        let binary_exponent =
            integer::bits(&digits) as f64 + exponent as f64 * bits_per_digit(self.radix);
        Ok(Float(if digits == ZERO || binary_exponent < -1100.0 {
            0.0
        } else if binary_exponent > 1100.0 {
            f64::INFINITY
        } else {
            let scale = integer::power(&radix, exponent.unsigned_abs());
            if exponent < 0 {
                nearest_float(&digits, &scale)
            } else {
                nearest_float(&integer::multiply(&digits, &scale), &ONE)
            }
        }))
    }

    /// Converts by halves, since digit by digit is quadratic.
    fn integer(self, digits: &[u8]) -> Computed {
        let radix = i64::from(self.radix);
        let digits = &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..];
        if digits.len() <= 12 {
            let value =
                |digit: &u8| i64::from(char::from(*digit).to_digit(self.radix).unwrap_or(0));
            return Ok(Int(digits.iter().fold(0, |sum, digit| sum * radix + value(digit))));
        }
        if (digits.len() - 1) as f64 * bits_per_digit(self.radix) > MAX_BITS as f64 {
            return Err(NumberError::TooLarge);
        }
        let (upper, lower) = digits.split_at(digits.len() / 2);
        self.integer(upper)?
            .mul(&integer::power(&Int(radix), lower.len() as u64))?
            .add(&self.integer(lower)?)
    }
}
