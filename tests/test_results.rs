//! The record of a program's own tests, and the `test` submodule.

mod running;

use running::machine_running_tests;

#[test]
fn a_test_submodule_runs_only_when_asked_for_and_before_main() {
    let source = "#lang racket
        (module+ main (display 'main))
        (module+ test (define x 'test))
        (display 'body)
        (module+ test (display x))";
    assert_eq!(machine_running_tests(false).eval(source).output, "bodymain");
    assert_eq!(machine_running_tests(true).eval(source).output, "bodytestmain");
    for (source, has_submodule) in [(source, true), ("#lang racket\n'(module+ test)", false)] {
        let mut machine = machine_running_tests(false);
        machine.eval(source);
        assert_eq!(machine.overview().tests.has_submodule, has_submodule);
    }
}

#[test]
fn each_failure_has_its_line_and_a_step_to_go_back_from() {
    for (language, check) in [("racket", "check-equal?"), ("plai", "test"), ("plait", "test")] {
        let source = format!(
            "#lang {language}\n(define (f x) (* x x))\n({check} (f 2) 4)\n({check} (f 3) 6)\n({check} (f 'a) 1)"
        );
        let mut machine = machine_running_tests(false);
        assert_eq!(machine.eval(&source).error, None);
        let tests = machine.overview().tests;
        assert_eq!((tests.passed, tests.failed), (1, 2), "{language}");
        let [wrong, raised] = &tests.failures[..] else { panic!("{tests:?}") };
        assert_eq!([wrong, raised].map(|failure| failure.span.unwrap().line), [4, 5]);
        assert!(wrong.report.contains('9') && wrong.report.contains('6'), "{}", wrong.report);
        assert!(raised.report.contains("needs a number"), "{}", raised.report);
        assert_eq!(machine.seek(wrong.step).event.value.unwrap().text, "9", "{language}");
        machine.seek(0);
        machine.seek(u64::MAX);
        assert_eq!(machine.overview().tests, tests, "a replay counts nothing twice");
    }
}

#[test]
fn a_test_case_is_one_test_that_fails_at_its_check() {
    let mut machine = machine_running_tests(false);
    machine.eval(
        "(test-case \"a\" (check-true #t) (check-true #t))\n(test-case \"b\"\n (check-true #f))",
    );
    let tests = machine.overview().tests;
    assert_eq!((tests.passed, tests.failed, tests.failures[0].span.unwrap().line), (1, 1, 3));
}

#[test]
fn many_failures_are_all_counted_and_fused_code_gives_the_same_steps() {
    let source = "#lang plai\n(print-only-errors)\n(for ([n 600]) (test (remainder n 3) 0))";
    let (mut plain, mut fused) = (machine_running_tests(false), machine_running_tests(false));
    plain.never_fuse();
    fused.always_fuse();
    plain.eval(source);
    fused.eval(source);
    let tests = plain.overview().tests;
    assert_eq!((tests.passed, tests.failed, tests.failures.len()), (200, 400, 100));
    assert_eq!(fused.overview().tests, tests);
}
