//! The languages of courses: how each is chosen, and what it shows and refuses. What they compute
//! is in `tests/programs`.

mod running;

use framewalk::{Machine, Settings, Status};
use running::machine_running_tests;

/// What a program writes to standard output, and then to standard error.
fn streams(source: &str, test: bool) -> [String; 2] {
    let mut machine = machine_running_tests(test);
    machine.append(source);
    machine.begin(framewalk::Goal::End);
    while machine.advance().need != framewalk::Need::Nothing {}
    assert_eq!(machine.outcome(0).error, None, "{source}");
    [false, true].map(|is_errors| machine.take_stream(is_errors))
}

#[test]
fn a_sample_of_each_language_prints_what_racket_does() {
    let cases: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("cases/languages.json")).unwrap();
    for case in cases {
        let [output, errors] =
            streams(case["program"].as_str().unwrap(), case["flags"][0] == "--test");
        assert_eq!(
            (&*output, &*errors),
            (case["output"].as_str().unwrap(), ""),
            "{}",
            case["name"]
        );
    }
}

#[test]
fn a_header_or_a_require_picks_the_language() {
    for (start, language) in [
        ("#reader(lib \"htdp-beginner-abbr-reader.ss\" \"lang\")((modname a))", "htdp/bsl+"),
        ("#reader(lib \"htdp-intermediate-lambda-reader.ss\" \"lang\")((modname a))", "htdp/isl+"),
        ("#lang htdp/asl", "htdp/asl"),
        ("#lang planet dyoo/simply-scheme:2", "simply-scheme"),
        ("#lang racket\n(require rackunit berkeley)", "simply-scheme"),
        ("(require (planet dyoo/simply-scheme:2:2))", "simply-scheme"),
        (
            "(require (planet \"simply-scheme.ss\" (\"dyoo\" \"simply-scheme.plt\" 1 0)))",
            "simply-scheme",
        ),
    ] {
        let mut machine = machine_running_tests(false);
        assert_eq!(machine.eval(&format!("{start}\n1")).error, None, "{start}");
        assert_eq!(machine.snapshot().language, language, "{start}");
    }
}

#[test]
fn checks_always_run_and_their_summary_is_output_only_in_a_run_of_the_tests() {
    let source = "#lang htdp/bsl\n(check-expect x 1)\n(define x 1)\nx";
    assert_eq!(streams(source, true), ["1\nThe test passed!\n", ""]);
    assert_eq!(streams(source, false), ["1\n", "The test passed!\n"]);
    let asked = format!("{source}\n(require test-engine/racket-tests)\n(test)\n2");
    assert_eq!(streams(&asked, false), ["1\nThe test passed!\n2\n", ""]);
}

#[test]
fn each_kind_of_check_can_fail_at_its_line() {
    for (check, reason) in [
        ("(check-expect (list 0.5) empty)", "(cons 0.5 '()) differs from '()"),
        ("(check-expect (list (sqrt 2)) (list (sqrt 2)))", "cannot compare inexact numbers"),
        ("(check-expect (first 1) 1)", "encountered an error: first"),
        ("(check-random (random 1000) (+ 1 (random 1000)))", "differs from"),
        ("(check-within (make-posn 1 2) (make-posn 1 3) 0.5)", "is not within 0.5"),
        ("(check-member-of 1 2 3)", "differs from all given members"),
        ("(check-range 1 2 3)", "is not between 2 and 3"),
        ("(check-satisfied 1 even?)", "does not satisfy even?"),
        ("(check-error 1)", "received the value 1"),
        ("(check-error (error 'f \"a\") \"f: b\")", "got the error \"f: a\""),
        ("(check-error (first 1) \"rest: expects a list\")", "got the error \"first"),
    ] {
        let mut machine = machine_running_tests(true);
        let output = machine.eval(&format!("#lang htdp/bsl\n(check-expect 1 1)\n{check}")).output;
        assert!(output.starts_with("Ran 2 tests.\n1 of the 2 tests failed.\n"), "{output}");
        assert!(output.contains(reason) && output.ends_with("at line 3\n"), "{output}");
        let tests = machine.overview().tests;
        assert_eq!((tests.passed, tests.failures[0].span.map(|span| span.line)), (1, Some(3)));
    }
}

#[test]
fn what_is_unfinished_unbound_or_out_of_scope_is_named_at_its_line() {
    for (source, words) in [
        ("(define (f x) (... x)) (f 1)", "found a template"),
        ("(define (f x) (cond [(= x 0) 0])) (f 1)", "all question results were false"),
        ("(require 2htdp/image) (circle 1 \"solid\" \"red\")", "2htdp/image"),
        ("(check-error (square 1 \"solid\" \"red\"))", "square is not supported"),
        ("(define (f color) (g 1)) (define (g x) color) (f 1)", "color is local to f"),
        ("(line 1) (define (line x) x)", "line is defined further down"),
        ("(big-bang 0 [on-tick add1])", "2htdp/universe"),
        ("(define cat #<image>)", "a picture"),
        ("(require berkeley)", "berkeley is not supported"),
    ] {
        let error = machine_running_tests(true)
            .eval(&format!("#lang htdp/bsl\n{source}"))
            .error
            .expect(source);
        let said = format!("{} {}", error.message, error.hint.unwrap_or_default());
        assert!(said.contains(words), "{source}: {said}");
        assert_eq!(error.span.map(|span| span.line), Some(2), "{source}");
    }
}

#[test]
fn exact_decimals_are_drawn_as_they_were_written() {
    let mut machine = machine_running_tests(false);
    machine.eval("#lang htdp/bsl\n(define rate 0.25)\n(define (f x) (* 3.14 1/2 #i2 x))");
    let picture = serde_json::to_string(&machine.snapshot()).unwrap();
    assert!(picture.contains("\"0.25\"") && picture.contains("(* 3.14 1/2 #i2.0 x)"), "{picture}");
}

#[test]
fn a_picture_shows_data_as_the_language_prints_it_and_procedures_as_procedures() {
    let mut machine = machine_running_tests(false);
    machine.eval("#lang htdp/isl\n(define-struct pt (x))\n(define p (make-pt (list 1)))");
    let picture = serde_json::to_string(&machine.snapshot().frames).unwrap();
    assert!(
        picture.contains("(make-pt (list 1))") && picture.contains("#<procedure:pt-x>"),
        "{picture}"
    );
}

#[test]
fn a_match_that_backtracks_without_end_reaches_a_limit() {
    let mut settings = Settings::default();
    settings.limits.steps = 1000;
    let source = "(regexp-match #rx\"(a+)+b\" (make-string 60 #\\a))";
    assert_eq!(Machine::with_settings(settings).eval(source).status, Status::Limit);
}

#[test]
fn the_insides_of_contracts_prompts_and_patterns_are_not_drawn() {
    let mut machine = machine_running_tests(false);
    let source = "#lang racket
        (define/contract (half n) (-> even? integer?) (/ n 2))
        (define numbers/c (listof number?))
        (define digits #rx\"[0-9]+\")
        (define k (reset (+ 1 (shift k k))))";
    assert_eq!(machine.eval(source).error, None);
    let picture = serde_json::to_value(machine.snapshot().objects).unwrap();
    let objects = picture.as_array().unwrap().iter();
    let mut drawn: Vec<_> =
        objects.map(|it| format!("{} {}", it["kind"], it["name"]).replace('"', "")).collect();
    drawn.sort();
    let wrappers = ["procedure continuation", "procedure contracted", "procedure flat-contract"];
    assert_eq!(drawn, [&["closure half"], &wrappers[..]].concat());
}

#[test]
fn no_sentence_names_the_librarys_own_procedures() {
    let mut machine = machine_running_tests(true);
    machine.eval("#lang htdp/bsl\n(define (f x) (cond [(= x 0) 0] [(= x 1) 1]))\n(check-expect (f 1) 1)\n(check-error (f 2))");
    for step in 0..=machine.position() {
        let event = serde_json::to_string(&machine.seek(step).event).unwrap();
        assert!(!event.contains('%'), "{event}");
    }
}
