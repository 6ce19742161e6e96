//! The four operations, and integer division.

use super::fast::{self, on_integers};
use super::operands::*;
use crate::builtins::Inline;
use crate::builtins::arguments::{Answer, integer, number, real};
use crate::builtins::{Declaration, native};
use crate::number::{Computed, Number, Rounding};
use crate::runtime::Context;
use crate::value::Value;

pub(super) const DECLARATIONS: &[Declaration] = &[
    native("(+ z ...)", "The sum.", |cx, args| {
        fast_path!(args, [..] => fast::fold(cx, args, fast::add));
        fold(cx, args, ZERO, number, LINEAR, Number::add)
    }).inlined(Inline::Add),
    native("(* z ...)", "The product.", |cx, args| {
        fast_path!(args, [..] => fast::fold(cx, args, fast::multiply));
        let product = fold(cx, args, ONE, number, PRODUCT, Number::mul)?;
        Ok(absorb_exact_zero(cx, args, product))
    }).inlined(Inline::Multiply),
    native(
        "(- z more ...)",
        "The first number minus the others; of one number, its negation.",
        |cx, args| {
            fast_path!(args, [..] => fast::fold(cx, args, fast::subtract));
            match args {
                [_] => unary(cx, args, number, |z| Ok(z.neg())),
                _ => fold(cx, args, ZERO, number, LINEAR, Number::sub),
            }
        },
    ).inlined(Inline::Subtract),
    native(
        "(/ z more ...)",
        "The first number divided by the others; of one number, its inverse.",
        |cx, args| {
            fast_path!(args, [..] => fast::fold(cx, args, fast::divide));
            match args {
                [_] => unary(cx, args, number, |z| ONE.div(z)),
                _ => fold(cx, args, ONE, number, GCD, Number::div)
                    .map(|quotient| absorb_exact_zero(cx, &args[..1], quotient)),
            }
        },
    ).inlined(Inline::Divide),
    native("(1+|inc|add1 z)", "The number plus 1.", |cx, args| {
        unary(cx, args, number, |z| z.add(&ONE))
    }).inlined(Inline::Increment),
    native("(-1+|1-|dec|sub1 z)", "The number minus 1.", |cx, args| {
        unary(cx, args, number, |z| z.sub(&ONE))
    }).inlined(Inline::Decrement),
    native("(square z)", "The number times itself.", |cx, args| {
        fast_path!(args, [z] => fast::multiply(cx, z, z));
        unary(cx, args, number, |z| z.mul(z))
    }),
    native("(abs x)", "The absolute value.", |cx, args| {
        fast_path!(args, [x] => x.as_float().map(|x| Value::float(x.abs())));
        fast_path!(args, [n] => n.as_fixnum().and_then(|n| Value::fixnum(n.abs())));
        unary(cx, args, real, |x| Ok(x.abs()))
    }),
    native(
        "(quotient|truncate-quotient n d)",
        "Integer division, rounded towards 0.",
        |cx, args| {
            fast_path!(args, [n, d] => on_integers(cx, n, d, i64::checked_div));
            divide(cx, args, |n, d| Ok(n.div_rem(d, Rounding::Truncate)?.0))
        },
    ).inlined(Inline::Quotient),
    native(
        "(remainder|truncate-remainder n d)",
        "The remainder of n divided by d, with the sign of n.",
        |cx, args| {
            fast_path!(args, [n, d] => on_integers(cx, n, d, i64::checked_rem));
            divide(cx, args, |n, d| Ok(n.div_rem(d, Rounding::Truncate)?.1))
        },
    ).inlined(Inline::Remainder),
    native("(floor-quotient n d)", "Integer division, rounded down.", |cx, args| {
        divide(cx, args, |n, d| Ok(n.div_rem(d, Rounding::Floor)?.0))
    }),
    native(
        "(modulo|floor-remainder n d)",
        "The remainder of n divided by d, with the sign of d.",
        |cx, args| {
            fast_path!(args, [n, d] => on_integers(cx, n, d, |n, d| (d > 0).then(|| n.rem_euclid(d))));
            divide(cx, args, |n, d| Ok(n.div_rem(d, Rounding::Floor)?.1))
        },
    ).inlined(Inline::Modulo),
    native("(gcd n ...)", "The greatest common divisor.", |cx, args| {
        fast_path!(args, [a, b] => fast::gcd(a, b));
        match args {
            [_] => unary(cx, args, integer, |n| Ok(n.abs())),
            _ => fold(cx, args, ZERO, integer, GCD, Number::gcd),
        }
    }),
    native("(lcm n ...)", "The least common multiple.", |cx, args| match args {
        [_] => unary(cx, args, integer, |n| Ok(n.abs())),
        _ => fold(cx, args, ONE, integer, GCD, Number::lcm),
    }),
];

fn divide(cx: &mut Context, args: &[Value], operation: fn(&Number, &Number) -> Computed) -> Answer {
    fold(cx, args, ZERO, integer, PRODUCT, operation)
}

/// In some languages an exact zero among the factors makes the result an exact zero.
fn absorb_exact_zero(cx: &Context, factors: &[Value], result: Value) -> Value {
    let zero = Value::small(0);
    if cx.world.language.exact_zero_absorbs && factors.contains(&zero) { zero } else { result }
}
