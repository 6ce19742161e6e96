//! The numeric tower, through its public interface.

use std::cmp::Ordering;

use framewalk::number::{BitOperation, Function, Notation, Number, NumberError, Rounding};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn number(text: &str) -> Number {
    Number::parse(text, 10).unwrap().unwrap_or_else(|| panic!("{text} is not a number"))
}

#[track_caller]
fn check(result: Result<Number, NumberError>, expected: &str) {
    assert_eq!(result.unwrap().to_string(), expected);
}

#[test]
fn reads_and_writes_every_kind() {
    let cases = "+5 5  -.5 -0.5  1. 1.0  -0.0 -0.0  6/4 3/2  #e1.25 5/4  #i1/4 0.25  #xFF 255  #e#b-101 -5 \
        1e2 100.0  1e21 1.0e21  1.5e-7 1.5e-7  .001 0.001  1e999999999999 +inf.0  1e-999999999999 0.0 \
        #e0e9999999999 0  +I +i  1-i 1-i  1/2+0.5i 0.5+0.5i  3+0i 3  2@0 2  -inf.0+NaN.0i -inf.0+nan.0i \
        9223372036854775808 9223372036854775808  #x.8 0.5  5e-324 5.0e-324  1e23 1.0e23";
    for case in cases.split_whitespace().collect::<Vec<_>>().chunks(2) {
        assert_eq!(number(case[0]).to_string(), case[1]);
    }
}

#[test]
fn leaves_symbols_alone() {
    for text in
        "+ - . ... 1+ -1+ 1/ /2 1e e1 i 2i 1/2/3 1.2.3 #x#x1 #e inf.0 +inf 1@ 1+2 1/0x λ".split(' ')
    {
        assert_eq!(Number::parse(text, 10), Ok(None), "{text}");
    }
}

#[test]
fn spells_floats_for_each_dialect() {
    let spell = |x, notation| Number::Float(x).to_text(10, notation);
    assert_eq!(
        [1e21, 1e-7, 1e7, 1e-4].map(|x| spell(x, Notation::Racket)),
        ["1e+21", "1e-7", "10000000.0", "0.0001"]
    );
    assert_eq!([1e16, 1.5e-7].map(|x| spell(x, Notation::Python)), ["1e+16", "1.5e-07"]);
}

#[test]
fn keeps_roots_and_powers_exact_where_it_can() {
    check(number("16/9").sqrt(), "4/3");
    check(number("-4").sqrt(), "+2i");
    check(number("-3-4i").sqrt(), "1-2i");
    check(number("1").apply(Function::Exp), "2.718281828459045");
    check(number("1e22").apply(Function::Sin), "-0.8522008497671888");
    check(number("2").sqrt(), "1.4142135623730951");
    check(number("#e1e400").sqrt(), &format!("1{}", "0".repeat(200)));
    check(number("8/27").expt(&number("-2/3")), "9/4");
    check(number("1+i").expt(&number("4")), "-4");
    check(number("-1").expt(&number("#e1e30")), "1");
    check(number("1+2i").div(&number("3+4i")), "11/25+2/25i");
    check(number("3/10").rationalize(&number("1/10")), "1/3");
    check(number("-5/2").round(Rounding::Nearest), "-2");
    check(number("#e1e1000").apply(Function::Log).unwrap().round(Rounding::Floor), "2302.0");
    assert!(
        number("2")
            .apply(Function::Asin)
            .unwrap()
            .to_string()
            .starts_with("1.5707963267948966-1.31695789")
    );
}

#[test]
fn refuses_what_is_too_large_or_has_no_value() {
    assert_eq!(Number::parse("#e1e9999999999", 10), Err(NumberError::TooLarge));
    assert_eq!(Number::parse(&"9".repeat(700_000), 10), Err(NumberError::TooLarge));
    assert_eq!(Number::parse("1/0", 10), Err(NumberError::DivisionByZero));
    assert_eq!(Number::parse("#e+inf.0", 10), Err(NumberError::NoExactValue));
    assert_eq!(number("7").expt(&number("10000000000")), Err(NumberError::TooLarge));
    assert_eq!(number("1").shift(&number("#e1e30")), Err(NumberError::TooLarge));
    let large = number("1").shift(&number("1500000")).unwrap();
    assert_eq!(large.mul(&large), Err(NumberError::TooLarge));
    assert!(number("1+2i").expt(&number("10000000000")).unwrap_err().is_limit());
}

fn integers() -> impl Strategy<Value = Number> {
    prop_oneof![
        prop::sample::select(vec![0, 1, -1, 2, i64::MIN, i64::MAX]).prop_map(Number::Int),
        any::<i64>().prop_map(Number::Int),
        (any::<bool>(), prop::collection::vec(0..10u8, 1..90)).prop_map(|(negative, digits)| {
            let size = number(&digits.iter().map(u8::to_string).collect::<String>());
            if negative { size.neg() } else { size }
        }),
    ]
}

fn floats() -> impl Strategy<Value = f64> {
    let edges = vec![
        0.0,
        -0.0,
        1.0,
        -1.0,
        5e-324,
        f64::MAX,
        f64::INFINITY,
        f64::NEG_INFINITY,
        f64::NAN,
        std::f64::consts::PI,
    ];
    prop_oneof![
        -4.0..4.0,
        -760.0..760.0,
        any::<u64>().prop_map(f64::from_bits),
        prop::sample::select(edges)
    ]
}

fn fractions() -> impl Strategy<Value = Number> {
    (integers(), integers()).prop_map(|(a, b)| a.div(&b).unwrap_or(a))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 400, ..ProptestConfig::default() })]

    #[test]
    fn floats_agree_with_the_standard_library(bits: u64, digits: u64, exponent in -345..310, radix in 2..=36u32) {
        let x = f64::from_bits(bits);
        prop_assume!(x.is_finite());
        let significant = |text: String| text.split('e').next().unwrap().replace(['.', '-'], "").trim_matches('0').to_owned();
        prop_assert_eq!(significant(Number::Float(x).to_string()), significant(format!("{x:e}")));
        prop_assert_eq!(Number::parse(&Number::Float(x).to_string_radix(radix), radix), Ok(Some(Number::Float(x))));
        prop_assert_eq!(Number::Float(x).to_exact().unwrap().to_f64(), x);
        let text = format!("{digits}e{exponent}");
        prop_assert_eq!(number(&text), Number::Float(text.parse().unwrap()));
    }

    #[test]
    fn functions_are_within_a_last_digit_of_the_platforms(x in floats(), y in floats()) {
        let (a, b) = (Number::Float(x), Number::Float(y));
        let results = [
            (a.apply(Function::Exp), x.exp()),
            (a.abs().apply(Function::Log), x.abs().ln()),
            (a.apply(Function::Sin), x.sin()),
            (a.apply(Function::Cos), x.cos()),
            (a.apply(Function::Tan), x.tan()),
            (a.apply(Function::Atan), x.atan()),
            (Number::Float(x.sin()).apply(Function::Asin), x.sin().asin()),
            (Number::Float(x.sin()).apply(Function::Acos), x.sin().acos()),
            (a.atan2(&b), x.atan2(y)),
            (a.abs().expt(&b), x.abs().powf(y)),
            (Number::rectangular(a, b).magnitude(), x.hypot(y)),
        ];
        for (index, (ours, theirs)) in results.into_iter().enumerate() {
            let ours = ours?.to_f64();
            let close = ours.to_bits().abs_diff(theirs.to_bits()) <= 1 || (ours.is_nan() && theirs.is_nan());
            prop_assert!(close, "function {index}: {ours:e}, not {theirs:e}");
        }
    }

    #[test]
    fn exact_arithmetic_undoes_itself(a in fractions(), b in fractions(), radix in 2..=36u32) {
        prop_assert_eq!(&a.add(&b)?.sub(&b)?, &a);
        prop_assert_eq!(a.compare(&b), a.sub(&b)?.sign());
        prop_assert_eq!(a.mul(&a)?.sqrt()?, a.abs());
        prop_assert!(b.is_zero() || a.mul(&b)?.div(&b)? == a);
        prop_assert_eq!(Number::parse(&a.to_string_radix(radix), radix), Ok(Some(a)));
    }

    #[test]
    fn division_accounts_for_the_dividend(a in integers(), b in integers(), factor in integers()) {
        prop_assume!(!b.is_zero());
        for rounding in [Rounding::Floor, Rounding::Ceiling, Rounding::Truncate, Rounding::Nearest] {
            let (quotient, remainder) = a.div_rem(&b, rounding)?;
            prop_assert_eq!(&quotient.mul(&b)?.add(&remainder)?, &a);
            prop_assert_eq!(quotient, a.div(&b)?.round(rounding)?);
        }
        let (mut x, mut y) = (a.mul(&factor)?, b.mul(&factor)?);
        let divisor = x.gcd(&y)?;
        while !y.is_zero() {
            (y, x) = (x.div_rem(&y, Rounding::Truncate)?.1, y);
        }
        prop_assert_eq!(divisor, x.abs());
        let (root, rest) = a.abs().integer_sqrt()?;
        prop_assert!(!rest.is_negative() && rest.compare(&root.add(&root)?) != Some(Ordering::Greater));
    }

    #[test]
    fn bits_agree_with_native_integers(a: i128, b: i128, by in 0..127i64) {
        let wide = |n: i128| number(&n.to_string());
        prop_assert_eq!(wide(a).bitwise(&wide(b), BitOperation::And)?, wide(a & b));
        prop_assert_eq!(wide(a).bitwise(&wide(b >> by), BitOperation::Or)?, wide(a | b >> by));
        prop_assert_eq!(wide(a).bitwise(&wide(b), BitOperation::Xor)?, wide(a ^ b));
        prop_assert_eq!(wide(a).shift(&Number::Int(-by))?, wide(a >> by));
    }

    /// Euclid's steps taken backwards from a divisor, with quotients of every size.
    #[test]
    fn gcd_undoes_any_run_of_quotients(
        divisor in integers(),
        quotients in prop::collection::vec(prop_oneof![12 => Just(0), 6 => 0..6i64, 1 => 28..70i64], 1..400),
    ) {
        let (mut a, mut b) = (divisor.abs(), Number::Int(0));
        for bits in quotients {
            (a, b) = (a.shift(&Number::Int(bits))?.add(&b)?, a);
        }
        prop_assert_eq!(b.gcd(&a)?, divisor.abs());
    }
}

#[test]
fn compares_floats_with_integers_exactly() {
    assert_eq!(
        number("9007199254740992.0").compare(&number("9007199254740993")),
        Some(Ordering::Less)
    );
    assert_eq!(number("#e1e400").compare(&number("+inf.0")), Some(Ordering::Less));
    assert_eq!(number("+nan.0").compare(&number("1/2")), None);
}
