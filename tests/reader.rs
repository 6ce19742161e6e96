//! The reader: text in, forms or a placed error out.

use framewalk::Dialect::{self, Cs61a, Racket, Scheme};
use framewalk::syntax::{
    MAX_NESTING, Read, SourceText, Span, dialect_of, is_complete, read_datum, read_program,
};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn read(text: &str, dialect: Dialect) -> String {
    match read_program(text, 0, dialect) {
        Ok(program) => {
            program.forms.iter().map(|form| form.to_text(200)).collect::<Vec<_>>().join(" ")
        }
        Err(error) => {
            let place = SourceText::new(text).locate(error.span);
            let hint = error.hint.unwrap_or_default();
            format!("{}:{}: {} {hint}", place.line, place.column, error.message)
        }
    }
}

#[test]
fn reads_what_people_write() {
    for (text, expected) in [
        ("[a {b} . (c . d)]", "(a (b) c . d)"),
        ("#T #false #\\A #\\Space #\\x3bb #\\( #\\1", "#t #f #\\A #\\space #\\λ #\\( #\\1"),
        ("a #| b #| c |# |# #;(d) (e #; #;f g) ; h\ri", "a (e) i"),
        ("`(,a ,@b . ,c) '#(1) #u8(0 255)", "`(,a ,@b unquote c) '#(1) #u8(0 255)"),
        ("\"a\r\nb\rc\\x41;\\\r\n  d\"", "\"a\\nb\\ncAd\""),
        ("|a b| a|B|c x' 1+ ... -", "|a b| aBc x' 1+ ... -"),
        ("#!fold-case ABC |D| #!no-fold-case E", "abc D E"),
        ("#0=(a . #0#) #:key (1 . < . 2)", "#0=(a . #0#) #:key (< 1 2)"),
        ("\u{feff}#!/bin/scheme\n(a\u{a0}b\u{3000}c\u{c}d)", "(a b c d)"),
        ("(deﬁne x (− ’a “b c”))", "(define x (- 'a \"b c\"))"),
        ("> (f 1)\n#<void>\n> (g\n   2)\n(1 2\n> x ; why\n3", "(f 1) (g 2) x"),
        ("1 ]=> (f 1)\n\n;Value: 2\n\n1 ]=> y", "(f 1) y"),
        ("(define a 1)\n> a\n1\n\n(f a)", "(define a 1) a (f a)"),
        (">\n(> 1 2)", "> (> 1 2)"),
        ("(L3 (define a 1) a)", "(define a 1) a"),
        ("; me\n#lang racket\n'a'b #&1 #hash((a . 1))", "'a 'b (#%box 1) (#%hash (a . 1))"),
        ("#reader(lib \"htdp-beginner-reader.ss\" \"lang\")((modname a))\n(f)", "(f)"),
    ] {
        assert_eq!(read(text, Scheme), expected, "{text:?}");
    }
    assert_eq!(read("(Foo TRUE nil \"A\")", Cs61a), "(foo #t () \"A\")");
}

#[test]
fn locates_and_names_each_syntax_error() {
    for (text, place, words) in [
        ("(define a 1)\n(define (f x)\n  (+ x 1)\n\n(define (g y) y)", "2:1", "before line 5"),
        ("(define (f x)\n  (if (= x 0\n      1\n      2))\n(f 1)", "2:7", "A ) is missing"),
        ("(define f (lambda (x)\n  (g (h x\n     2)))", "2:6", "never closed"),
        ("(f [g", "1:4", "Adding ]) at the end"),
        ("(define (f x)\n  (let ((a 1))\n        (b 2))\n    a))", "2:14", "left over on line 4"),
        ("(f x))", "1:6", "nothing to close"),
        ("(let ([x 1)) x)", "1:11", ") does not match the ["),
        ("(a)\r(display \"hello)\r(display \"x\")", "2:10", "string is never closed"),
        ("(\"😀\" . )", "1:7", "out of place"),
        ("(f 'a')'", "1:8", "Nothing follows"),
        ("(f #\"λ\")", "1:4", "byte string holds 0 to 255"),
        ("#<procedure:f>", "1:1", "how a value prints"),
        ("#lang typed/racket", "1:1", "#lang typed/racket is not supported"),
        ("#reader(lib\"read.ss\"\"wxme\")WXME0108 ## ", "1:1", "Save Definitions As Text"),
        (&"(".repeat(MAX_NESTING + 1), "1:10001", "nesting limit"),
        (&" ".repeat(9 << 20), "1:1", "source size limit"),
    ] {
        let said = read(text, Scheme);
        assert!(said.starts_with(&format!("{place}:")) && said.contains(words), "{said}");
    }
}

#[test]
fn knows_when_more_text_could_help() {
    for text in ["(a", "\"a", "'", "#| a", "|a", "(a . "] {
        assert!(!is_complete(text, Scheme), "{text}");
        assert!(matches!(read_datum(text, Scheme), Read::Incomplete(_)), "{text}");
    }
    for text in ["", "a", "(a))", "(a]", "; ("] {
        assert!(is_complete(text, Scheme), "{text}");
    }
    assert!(matches!(read_datum(" (a) b", Scheme), Read::Datum(_, 4)));
    assert!(matches!(read_datum(" #;a ", Scheme), Read::End));
}

#[test]
fn a_header_picks_the_dialect() {
    assert_eq!(dialect_of("#| a |#\n#lang racket/base"), Some(Racket));
    assert_eq!(dialect_of("#lang planet neil/sicp"), Some(Scheme));
    assert_eq!(dialect_of("(a)"), None);
}

#[test]
fn text_is_cut_to_length() {
    let deep = "(".repeat(MAX_NESTING) + &")".repeat(MAX_NESTING);
    assert_eq!(read_program(&deep, 0, Scheme).unwrap().forms[0].to_text(4), "(((…");
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), ..Config::default() })]

    #[test]
    fn any_text_is_read_or_blamed_in_place(
        text in "([()\\[\\]'\"|#;.,a1> \n\r“é\\\\]|#lang |#\\\\|#0=|#0#|#<<|#u8){0,30}",
    ) {
        if let Err(error) = read_program(&text, 0, Scheme) {
            prop_assert!(text.get(error.span.start as usize..error.span.end as usize).is_some());
        }
    }

    #[test]
    fn places_agree_with_counting(before in "[a😀é\n]{0,300}", after in "[a😀]{0,3}") {
        let source = SourceText::new(format!("{before}{after}"));
        let byte = before.len() as u32;
        let place = source.locate(Span { source: 0, start: byte, end: byte, copy: 0 });
        let units = |text: &str| text.encode_utf16().count() as u32;
        prop_assert_eq!(place.start, units(&before));
        prop_assert_eq!(place.line as usize, before.split('\n').count());
        prop_assert_eq!(place.column, units(before.rsplit('\n').next().unwrap()) + 1);
        prop_assert_eq!(source.byte_of(place.start), byte);
    }
}
