//! Rounding, exactness, numbers as text, and random numbers.

use std::cmp::Ordering;

use super::operands::*;
use crate::builtins::arguments::{Answer, number, number_that, optional, real, string};
use crate::builtins::{Declaration, native};
use crate::number::{Number, Rounding};
use crate::runtime::{BuiltinError, Context};
use crate::value::Value;

pub(super) const DECLARATIONS: &[Declaration] = &[
    native("(numerator q)", "The top of the fraction in lowest terms.", |cx, args| {
        fast_path!(args, [q] => cx.heap.as_fraction(q).and_then(|(top, _)| Value::fixnum(top)));
        unary(cx, args, real, |q| Ok(q.fraction()?.0))
    }),
    native("(denominator q)", "The bottom of the fraction in lowest terms.", |cx, args| {
        fast_path!(args, [q] => cx.heap.as_fraction(q).and_then(|(_, bottom)| Value::fixnum(bottom)));
        unary(cx, args, real, |q| Ok(q.fraction()?.1))
    }),
    native("(floor x)", "Rounds down.", |cx, args| {
        unary(cx, args, real, |x| x.round(Rounding::Floor))
    }),
    native("(ceiling x)", "Rounds up.", |cx, args| {
        unary(cx, args, real, |x| x.round(Rounding::Ceiling))
    }),
    native("(truncate x)", "Rounds towards 0.", |cx, args| {
        unary(cx, args, real, |x| x.round(Rounding::Truncate))
    }),
    native(
        "(round x)",
        "Rounds to the nearest integer; a half goes to the even one.",
        |cx, args| unary(cx, args, real, |x| x.round(Rounding::Nearest)),
    ),
    native(
        "(rationalize x tolerance)",
        "The simplest fraction within the tolerance of x.",
        |cx, args| fold(cx, args, ZERO, real, GCD, Number::rationalize),
    ),
    native("(exact|inexact->exact z)", "The exact number of the same value.", |cx, args| {
        fast_path!(args, [x] => x.as_float().filter(|x| x.trunc() == *x).and_then(|x| Value::fixnum(x as i64)));
        unary(cx, args, number, Number::to_exact)
    }),
    native("(inexact|exact->inexact z)", "The nearest floating-point number.", |cx, args| {
        fast_path!(args, [q] => cx.heap.as_fraction(q).map(|(n, d)| Value::float(n as f64 / d as f64)));
        unary(cx, args, number, |z| Ok(z.to_inexact()))
    }),
    native("(number->string z [radix])", "The number as text.", |cx, args| {
        let notation = cx.world.language.printer.numbers;
        let z = number(cx, args[0])?;
        let text = z.to_text(radix(args)?, notation);
        cx.pay(cost(&z, &z, PRODUCT) as usize);
        Ok(cx.heap.string(&text))
    }),
    native(
        "(string->number string [radix])",
        "The number that the text spells, or #f.",
        |cx, args| {
            let text = string(cx, args[0])?;
            cx.pay(text.len());
            match Number::parse(&text, radix(args)?) {
                Ok(Some(number)) => Ok(finish(cx, number, PRODUCT)),
                Err(error) if error.is_limit() => Err(error.into()),
                _ => Ok(Value::FALSE),
            }
        },
    ),
    native(
        "(random|random-integer|%random limit [state])",
        "A random number from 0 up to, but not including, the limit.",
        random,
    ),
];

fn radix(args: &[Value]) -> Answer<u32> {
    match optional(args, 1).map(Value::as_fixnum) {
        None => Ok(10),
        Some(Some(radix @ 2..=36)) => Ok(radix as u32),
        _ => Err(BuiltinError::wrong_type("a radix from 2 to 36", args[1])),
    }
}

fn random(cx: &mut Context, args: &[Value]) -> Answer {
    let limit =
        number_that(cx, args[0], "a number above 0", |n| n.sign() == Some(Ordering::Greater))?;
    let result = match limit {
        Number::Int(n) => Number::Int(((u128::from(cx.random()) * n as u128) >> 64) as i64),
        Number::Big(_) => {
            let words: Vec<u32> =
                (0..limit.bit_length() / 32 + 3).map(|_| cx.random() as u32).collect();
            Number::from_words(words).div_rem(&limit, Rounding::Floor)?.1
        }
        _ => Number::Float((cx.random() >> 11) as f64 / (1u64 << 53) as f64 * limit.to_f64()),
    };
    Ok(finish(cx, result, LINEAR))
}
