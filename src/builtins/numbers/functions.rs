//! Powers, logarithms, angles, complex numbers and bits.

use super::operands::*;
use crate::builtins::arguments::{Answer, exact_integer, number, number_that, real};
use crate::builtins::{Declaration, native};
use crate::number::{BitOperation, Computed, Function, Number};
use crate::runtime::Context;
use crate::value::{Kind, Value};

pub(super) const DECLARATIONS: &[Declaration] = &[
    native("(sqrt|%sqrt z)", "The square root, exact if it can be.", |cx, args| {
        fast_path!(args, [x] => x.as_float().filter(|x| *x >= 0.0).map(|x| Value::float(x.sqrt())));
        unary(cx, args, number, Number::sqrt)
    }),
    native(
        "(exact-integer-sqrt n)",
        "Two values: the square root rounded down, and what is left.",
        |cx, args| {
            let n = number_that(cx, args[0], "an exact integer of 0 or more", |n| {
                n.is_exact_integer() && !n.is_negative()
            })?;
            let (root, rest) = n.integer_sqrt()?;
            let results = [finish(cx, root, PRODUCT), cx.heap.number(rest)];
            Ok(cx.heap.object(Kind::Values, &results))
        },
    ),
    native("(expt|%expt base power)", "The base raised to the power.", |cx, args| {
        let result = number(cx, args[0])?.expt(&number(cx, args[1])?)?;
        Ok(finish(cx, result, PRODUCT))
    }),
    native("(exp z)", "e raised to the power.", |cx, args| {
        unary(cx, args, number, |z| z.apply(Function::Exp))
    }),
    native(
        "(log z [base])",
        "The logarithm, natural unless a base is given.",
        |cx, args| match args {
            [_] => unary(cx, args, number, |z| z.apply(Function::Log)),
            _ => fold(cx, args, ZERO, number, LINEAR, |z, base| {
                z.apply(Function::Log)?.div(&base.apply(Function::Log)?)
            }),
        },
    ),
    native("(sin z)", "The sine of an angle in radians.", |cx, args| {
        periodic(cx, args, |z| z.apply(Function::Sin))
    }),
    native("(cos z)", "The cosine of an angle in radians.", |cx, args| {
        periodic(cx, args, |z| z.apply(Function::Cos))
    }),
    native("(tan z)", "The tangent of an angle in radians.", |cx, args| {
        periodic(cx, args, |z| z.apply(Function::Tan))
    }),
    native("(asin z)", "The inverse sine.", |cx, args| {
        unary(cx, args, number, |z| z.apply(Function::Asin))
    }),
    native("(acos z)", "The inverse cosine.", |cx, args| {
        unary(cx, args, number, |z| z.apply(Function::Acos))
    }),
    native(
        "(atan y [x])",
        "The inverse tangent; given x, the angle of the point (x, y).",
        |cx, args| match args {
            [_] => unary(cx, args, number, |z| z.apply(Function::Atan)),
            _ => fold(cx, args, ZERO, real, LINEAR, Number::atan2),
        },
    ),
    native("(make-rectangular x y)", "The complex number x+yi.", |cx, args| {
        fold(cx, args, ZERO, real, LINEAR, |x, y| Ok(Number::rectangular(x.clone(), y.clone())))
    }),
    native(
        "(make-polar magnitude angle)",
        "The complex number at this distance and angle.",
        |cx, args| {
            fold(cx, args, ZERO, real, LINEAR, |r, angle| {
                Ok(Number::polar(r.clone(), angle.clone()))
            })
        },
    ),
    native("(real-part z)", "The x of x+yi.", |cx, args| {
        unary(cx, args, number, |z| Ok(z.parts().0.clone()))
    }),
    native("(imag-part z)", "The y of x+yi.", |cx, args| {
        unary(cx, args, number, |z| Ok(z.parts().1.clone()))
    }),
    native("(magnitude z)", "The distance from 0.", |cx, args| {
        unary(cx, args, number, Number::magnitude)
    }),
    native("(angle z)", "The angle from the positive real axis.", |cx, args| {
        unary(cx, args, number, |z| Ok(z.angle()))
    }),
    native(
        "(bitwise-and|bit-and|logand n ...)",
        "The bits set in all the integers.",
        |cx, args| {
            fold(cx, args, Number::Int(-1), exact_integer, LINEAR, |a, b| {
                a.bitwise(b, BitOperation::And)
            })
        },
    ),
    native(
        "(bitwise-ior|bitwise-or|bit-or|logior n ...)",
        "The bits set in any of the integers.",
        |cx, args| {
            fold(cx, args, ZERO, exact_integer, LINEAR, |a, b| a.bitwise(b, BitOperation::Or))
        },
    ),
    native(
        "(bitwise-xor|bit-xor|logxor n ...)",
        "The bits set in an odd number of the integers.",
        |cx, args| {
            fold(cx, args, ZERO, exact_integer, LINEAR, |a, b| a.bitwise(b, BitOperation::Xor))
        },
    ),
    native(
        "(arithmetic-shift|ash n places)",
        "Shifts the bits left, or right if places is negative.",
        |cx, args| fold(cx, args, ZERO, exact_integer, LINEAR, Number::shift),
    ),
    native("(integer-length n)", "The number of bits in the integer.", |cx, args| {
        unary(cx, args, exact_integer, |n| Ok(Number::Int(n.bit_length() as i64)))
    }),
];

/// A huge angle is reduced in exact arithmetic, which has to be paid for.
fn periodic(cx: &mut Context, args: &[Value], function: fn(&Number) -> Computed) -> Answer {
    let (x, y) = number(cx, args[0]).map(|z| (z.parts().0.to_f64(), z.parts().1.to_f64()))?;
    cx.pay(if x.abs().max(y.abs()) > 1e9 { 4000 } else { 16 });
    unary(cx, args, number, function)
}
