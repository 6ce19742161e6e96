//! From numbers to text that reads back as the same number.

use std::fmt;

use super::Number::{self, Big, Complex, Float, Int, Ratio};
use super::conversion::{LEAST_EXPONENT, bits_per_digit, decompose};
use super::{ONE, ZERO, integer};

/// The convention for when a float is printed with an exponent, and how.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// Guile's: `1.0e21`, `1.0e-7`, `+2i`.
    Scheme,
    /// Racket's: `1e+21`, `1e-7`, `0+2i`.
    Racket,
    /// Python's, in which the CS61A interpreter is written: `1e+21`, `1e-07`.
    Python,
}

/// A float as `write` prints it.
pub fn format_float(x: f64) -> String {
    Float(x).to_string_radix(10)
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_string_radix(10))
    }
}

impl Number {
    /// The written form in a radix from 2 to 36.
    pub fn to_string_radix(&self, radix: u32) -> String {
        self.to_text(radix, Notation::Scheme)
    }

    /// The written form in a radix from 2 to 36. A float has the fewest digits that identify it.
    pub fn to_text(&self, radix: u32, notation: Notation) -> String {
        let mut text = String::new();
        self.write(&mut text, radix.clamp(2, 36), notation);
        text
    }

    /// The written form where decimals are exact: `0.25`, `1/3`, `#i0.25`.
    pub(crate) fn to_exact_decimal_text(&self) -> String {
        match self {
            _ if !self.is_exact() => Some(format!("#i{}", self.to_text(10, Notation::Racket))),
            Ratio(q) => terminating_decimal(&q.numerator, &q.denominator),
            _ => None,
        }
        .unwrap_or_else(|| self.to_text(10, Notation::Racket))
    }

    fn write(&self, out: &mut String, radix: u32, notation: Notation) {
        match self {
            Int(n) => {
                if *n < 0 {
                    out.push('-');
                }
                write_digits(out, n.unsigned_abs(), radix);
            }
            Big(n) => out.push_str(&n.to_str_radix(radix)),
            Float(x) => write_float(out, *x, radix, notation),
            Ratio(q) => {
                q.numerator.write(out, radix, notation);
                out.push('/');
                q.denominator.write(out, radix, notation);
            }
            Complex(z) => {
                let terse = notation != Notation::Racket;
                if !terse || z.real != ZERO {
                    z.real.write(out, radix, notation);
                }
                let imaginary = z.imaginary.to_text(radix, notation);
                if !imaginary.starts_with(['+', '-']) {
                    out.push('+');
                }
                out.push_str(match imaginary.as_str() {
                    "1" if terse => "",
                    "-1" if terse => "-",
                    digits => digits,
                });
                out.push('i');
            }
        }
    }
}

/// A fraction's decimal digits, if they end within a few hundred places.
fn terminating_decimal(numerator: &Number, denominator: &Number) -> Option<String> {
    // A denominator of 2^a 5^b needs as many places as the greater exponent, which is below this.
    let places = Some(integer::bits(denominator)).filter(|&bits| bits <= 1000)?;
    let scaled = integer::multiply(&numerator.abs(), &integer::power(&Int(10), places));
    let (digits, remainder) = integer::divide(&scaled, denominator);
    let digits = "0".repeat(places as usize) + &digits.to_string_radix(10);
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    let sign = if numerator.is_negative() { "-" } else { "" };
    let whole = if whole.is_empty() { "0" } else { whole };
    remainder.is_zero().then(|| [sign, whole, ".", fraction].concat())
}

fn write_digits(out: &mut String, mut n: u64, radix: u32) {
    let (mut digits, mut start) = ([0; 64], 64);
    while start == 64 || n > 0 {
        // Division by a constant compiles to a multiplication.
        let rest =
            if radix == 10 && n >> 32 == 0 { (n as u32 / 10).into() } else { n / u64::from(radix) };
        start -= 1;
        digits[start] =
            b"0123456789abcdefghijklmnopqrstuvwxyz"[(n - rest * u64::from(radix)) as usize];
        n = rest;
    }
    out.extend(digits[start..].iter().map(|&digit| char::from(digit)));
}

fn write_float(out: &mut String, x: f64, radix: u32, notation: Notation) {
    if !x.is_finite() {
        return out.push_str(if x.is_nan() {
            "+nan.0"
        } else if x > 0.0 {
            "+inf.0"
        } else {
            "-inf.0"
        });
    }
    if x.is_sign_negative() {
        out.push('-');
    }
    let (digits, exponent) = shortest_digits(x.abs(), radix);
    let count = digits.len() as i64;
    let positional = radix != 10
        || match notation {
            Notation::Scheme => exponent >= -3 && (exponent < 7 || exponent - count < 3),
            Notation::Racket => exponent >= -4 && (exponent < 14 || exponent - count < 3),
            Notation::Python => (-4..16).contains(&exponent),
        };
    let point = if positional { exponent } else { 0 };
    let bare = !positional && count == 1 && notation != Notation::Scheme;
    let last = if bare { 0 } else { (count - 1).max(point + 1) };
    for place in point.min(0)..=last {
        out.push(
            usize::try_from(place)
                .ok()
                .and_then(|at| digits.as_bytes().get(at))
                .map_or('0', |&digit| digit.into()),
        );
        if place == point && !bare {
            out.push('.');
        }
    }
    if !positional {
        out.push_str(if exponent < 0 {
            "e-"
        } else if notation == Notation::Scheme {
            "e"
        } else {
            "e+"
        });
        if notation == Notation::Python && exponent.abs() < 10 {
            out.push('0');
        }
        write_digits(out, exponent.unsigned_abs(), 10);
    }
}

/// `shortest_digits` for a float of up to 14 decimal digits, such as a price, without big integers.
/// No two such decimals are the same float, so any that reads back as `x` is the shortest.
fn short_decimal(x: f64, least_exponent: i64) -> Option<(String, i64)> {
    // Powers of ten up to this one are exact floats.
    let places = Some(13 - least_exponent).filter(|places| (0..=22).contains(places))?;
    let scale = (0..places).fold(1.0, |scale, _| scale * 10.0);
    let whole = Some((x * scale).round_ties_even()).filter(|whole| whole / scale == x)?;
    let mut digits = String::new();
    write_digits(&mut digits, whole as u64, 10);
    let exponent = digits.len() as i64 - 1 - places;
    digits.truncate(digits.trim_end_matches('0').len());
    Some((digits, exponent))
}

/// The fewest digits that read back as `x`, and the power of the radix at which the first stands.
///
/// This is Steele and White's method. It serves every radix, and spares the wasm the standard
/// library's tables.
fn shortest_digits(x: f64, radix: u32) -> (String, i64) {
    if x == 0.0 {
        return ("0".into(), 0);
    }
    let base = Int(radix.into());
    let (mantissa, binary_exponent) = decompose(x);
    // This is never too high, and the first loop below raises it.
    let leading_bit = binary_exponent + i64::from(mantissa.ilog2());
    let mut exponent = (leading_bit as f64 / bits_per_digit(radix) - 1e-9).floor() as i64;
    if let Some(short) = short_decimal(x, exponent).filter(|_| radix == 10) {
        return short;
    }
    // `rest / unit` is the value of the digits still to come. Anything up to `above` more or `below`
    // less reads back as `x`; the ends count when the mantissa is even.
    let scale = |twos: i64, places: i64| {
        integer::shift(&integer::power(&base, places.max(0) as u64), twos.max(0))
    };
    let quarter_step = scale(binary_exponent, -exponent);
    let mut unit = integer::shift(&scale(-binary_exponent, exponent), 2);
    let mut rest = integer::multiply(&quarter_step, &Int(mantissa * 4));
    let mut above = integer::shift(&quarter_step, 1);
    let narrower_below = mantissa == 1 << 52 && binary_exponent > LEAST_EXPONENT;
    let mut below = if narrower_below { quarter_step } else { above.clone() };
    let within = |distance: &Number, margin: &Number| {
        let order = integer::compare(distance, margin);
        order.is_lt() || (order.is_eq() && mantissa & 1 == 0)
    };
    while within(&integer::multiply(&unit, &base), &integer::add(&rest, &above)) {
        unit = integer::multiply(&unit, &base);
        exponent += 1;
    }
    let mut digits = String::new();
    loop {
        let (digit, left) = integer::divide(&rest, &unit);
        let to_next = integer::subtract(&unit, &left);
        let (down, up) = (within(&left, &below), within(&to_next, &above));
        let round_up = up && (!down || integer::compare(&to_next, &left).is_le());
        let digit = if round_up { integer::add(&digit, &ONE) } else { digit };
        digits.extend(char::from_digit(digit.to_f64() as u32, radix));
        if down || up {
            return (digits, exponent);
        }
        rest = integer::multiply(&left, &base);
        above = integer::multiply(&above, &base);
        below = integer::multiply(&below, &base);
    }
}
