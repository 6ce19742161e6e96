//! What kind a number is, and how numbers compare.

use std::cmp::Ordering;

use super::fast;
use super::operands::*;
use crate::builtins::Inline;
use crate::builtins::arguments::{Answer, integer, number, real, truth};
use crate::builtins::budget::Budget;
use crate::builtins::{Declaration, native, predicate};
use crate::number::Number;
use crate::runtime::Context;
use crate::value::Value;
use crate::value::small;

pub(super) const DECLARATIONS: &[Declaration] = &[
    predicate("(number?|complex? value)", "Whether the value is a number.", |cx, args| {
        is(cx, args, |_| true)
    })
    .inlined(Inline::IsNumber),
    predicate(
        "(real? value)",
        "Whether the value is a number with no imaginary part.",
        |cx, args| is(cx, args, Number::is_real),
    ),
    predicate("(rational? value)", "Whether the value is a finite real number.", |cx, args| {
        is(cx, args, Number::is_rational)
    }),
    predicate(
        "(integer? value)",
        "Whether the value is a whole number, such as 3 or 3.0.",
        |cx, args| is(cx, args, Number::is_integer),
    ),
    predicate(
        "(exact-integer? value)",
        "Whether the value is a whole and exact number.",
        |cx, args| is(cx, args, Number::is_exact_integer),
    ),
    predicate("(exact? z)", "Whether the number is exact, as 3 and 1/2 are.", |cx, args| {
        test(cx, args, number, Number::is_exact)
    }),
    predicate("(inexact? z)", "Whether the number is inexact, as 3.0 is.", |cx, args| {
        test(cx, args, number, |z| !z.is_exact())
    }),
    predicate("(nan? z)", "Whether the number is +nan.0.", |cx, args| {
        test(cx, args, number, Number::is_nan)
    }),
    predicate("(infinite? z)", "Whether the number is an infinity.", |cx, args| {
        test(cx, args, number, Number::is_infinite)
    }),
    predicate("(zero? z)", "Whether the number is 0.", |cx, args| {
        fast_path!(args, [n] => n.as_fixnum().map(|n| Value::bool(n == 0)));
        test(cx, args, number, Number::is_zero)
    })
    .inlined(Inline::IsZero),
    predicate("(positive? x)", "Whether the number is above 0.", |cx, args| {
        fast_path!(args, [n] => n.as_fixnum().map(|n| Value::bool(n > 0)));
        test(cx, args, real, |x| x.sign() == Some(Ordering::Greater))
    })
    .inlined(Inline::IsPositive),
    predicate("(negative? x)", "Whether the number is below 0.", |cx, args| {
        test(cx, args, real, Number::is_negative)
    })
    .inlined(Inline::IsNegative),
    predicate("(odd? n)", "Whether the integer is odd.", |cx, args| {
        fast_path!(args, [n] => n.as_fixnum().map(|n| Value::bool(n & 1 == 1)));
        test(cx, args, integer, Number::is_odd)
    }),
    predicate("(even? n)", "Whether the integer is even.", |cx, args| {
        fast_path!(args, [n] => n.as_fixnum().map(|n| Value::bool(n & 1 == 0)));
        test(cx, args, integer, |n| !n.is_odd())
    }),
    native("(= z more ...)", "Whether the numbers are all equal.", |cx, args| {
        fast_path!(args, [a, b] => small::equal(a, b).map(Value::bool));
        ordered(cx, args, number, Ordering::is_eq)
    })
    .inlined(Inline::NumberEqual),
    native("(< x more ...)", "Whether each number is less than the next.", |cx, args| {
        fast_path!(args, [a, b] => small::less(a, b).map(Value::bool));
        ordered(cx, args, real, Ordering::is_lt)
    })
    .inlined(Inline::Less),
    native("(> x more ...)", "Whether each number is greater than the next.", |cx, args| {
        fast_path!(args, [a, b] => small::less(b, a).map(Value::bool));
        ordered(cx, args, real, Ordering::is_gt)
    })
    .inlined(Inline::Greater),
    native("(<= x more ...)", "Whether no number is greater than the next.", |cx, args| {
        fast_path!(args, [a, b] => small::less_or_equal(a, b).map(Value::bool));
        ordered(cx, args, real, Ordering::is_le)
    })
    .inlined(Inline::LessOrEqual),
    native("(>= x more ...)", "Whether no number is less than the next.", |cx, args| {
        fast_path!(args, [a, b] => small::less_or_equal(b, a).map(Value::bool));
        ordered(cx, args, real, Ordering::is_ge)
    })
    .inlined(Inline::GreaterOrEqual),
    native("(max x more ...)", "The greatest of the numbers.", |cx, args| {
        fast_path!(args, [..] => fast::fold(cx, args, |cx, a, b| fast::extreme(cx, a, b, Ordering::Greater)));
        fold(cx, args, ZERO, real, LINEAR, |a, b| Ok(extreme(a, b, Ordering::Greater)))
    }),
    native("(min x more ...)", "The least of the numbers.", |cx, args| {
        fast_path!(args, [..] => fast::fold(cx, args, |cx, a, b| fast::extreme(cx, a, b, Ordering::Less)));
        fold(cx, args, ZERO, real, LINEAR, |a, b| Ok(extreme(a, b, Ordering::Less)))
    }),
];

fn is(cx: &Context, args: &[Value], test: fn(&Number) -> bool) -> Answer {
    truth(cx.heap.as_number(args[0]).as_ref().is_some_and(test))
}

fn test(cx: &Context, args: &[Value], get: Getter, test: fn(&Number) -> bool) -> Answer {
    truth(test(&get(cx, args[0])?))
}

fn ordered(cx: &mut Context, args: &[Value], get: Getter, holds: fn(Ordering) -> bool) -> Answer {
    fast_path!(args, [_, _, ..] => fast::ordered(cx, args, holds).map(Value::bool));
    let (mut previous, mut all_hold, budget) = (get(cx, args[0])?, true, Budget::new(cx));
    for &argument in &args[1..] {
        let next = get(cx, argument)?;
        budget.spend(cx, cost(&previous, &next, LINEAR))?;
        all_hold = all_hold && previous.compare(&next).is_some_and(holds);
        previous = next;
    }
    truth(all_hold)
}

fn extreme(a: &Number, b: &Number, wanted: Ordering) -> Number {
    let winner = if b.is_nan() || b.compare(a) == Some(wanted) { b } else { a };
    if a.is_exact() && b.is_exact() { winner.clone() } else { winner.to_inexact() }
}
