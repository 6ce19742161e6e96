//! What Racket's forms draw, say and load. What they compute is in `tests/programs/racket`.

mod running;

use framewalk::{Dialect, Machine, Options};
use running::outcome_with_file;

fn racket() -> Machine {
    Machine::new(Options { dialect: Dialect::Racket, ..Options::default() })
}

/// Each frame at the end of a program, as `label: name name`.
fn frames(source: &str) -> Vec<String> {
    let mut machine = racket();
    assert_eq!(machine.eval(source).error, None);
    let frames = machine.snapshot().frames.into_iter().map(|frame| {
        let names: Vec<_> = frame.bindings.into_iter().map(|binding| binding.name).collect();
        format!("{}: {}", frame.label, names.join(" "))
    });
    frames.skip(1).collect()
}

#[test]
fn only_the_learners_names_are_drawn() {
    assert_eq!(frames("(match '(1 (2 3)) [(list _) 0] [(list a (list b ...)) a])"), ["match: a b"]);
    assert_eq!(frames("(for/list ([i 2] [c \"ab\"]) i)"), ["for/list: i c"; 2]);
    assert_eq!(frames("(for/fold ([s 0]) ([i 2]) (+ s i))"), ["for/fold: s i"; 2]);
    assert_eq!(frames("(for/fold ([a 0] [b 1]) ([i 1]) (values b a))"), ["for/fold: a b i"]);
    assert_eq!(frames("(match 1 [a #:when (odd? a) a] [b b])"), ["match: a"]);
    assert_eq!(frames("((car (for/list ([i 1]) (lambda () i))))")[1], "λ: ");
    assert_eq!(frames("(let/cc k (k 1))"), ["let/cc: k"]);
    assert_eq!(frames("(with-handlers ([void void]) (check-equal? 1 1) (car 1))"), [""; 0]);
}

#[test]
fn mistakes_are_named_at_their_line() {
    for (source, words) in [
        ("(match '(1 2) [(list a) a])", "no matching clause for '(1 2)"),
        ("(match '(1 2) [(add1 b) b])", "add1 is not a struct"),
        ("(struct p (x y)) (match 1 [(p x) x])", "a p has 2"),
        ("(struct p (x)) (p-x 5)", "p-x"),
        ("(for ([x 'oops]) x)", "sequence"),
        ("(for (x '(1)) x)", "brackets of its own"),
        ("(hash-set! (hash) 1 2)", "is immutable"),
        ("(hash-ref (hash) 'k)", "no value found for key 'k"),
        ("(regexp-match #rx\"(a\" \"a\")", "a ( is not closed"),
        ("(regexp-match #rx\"a\" 'a)", "regexp-match"),
        ("(define/contract (f x) (-> number? any) x) (f 'a)", "f: contract violation"),
        ("(+ 1 (shift k 2))", "needs a reset or a prompt around it"),
        ("(->d () () any)", "->d is not supported"),
        ("(define c (class object% (super-new)))", "class is not supported"),
        ("(require 2htdp/image)", "2htdp/image is not supported"),
    ] {
        let error = racket().eval(&format!("#lang racket\n{source}")).error.expect(source);
        let said = format!("{} {}", error.message, error.hint.unwrap_or_default());
        assert!(said.contains(words), "{source}: {said}");
        assert_eq!(error.span.map(|span| span.line), Some(2), "{source}");
    }
}

#[test]
fn a_failed_check_is_reported_on_the_error_port_and_the_program_goes_on() {
    let mut machine = racket();
    machine.eval("(display 1)\n(check-equal? (list 1) 2)\n(display 3)");
    assert_eq!(machine.take_stream(false), "1");
    let report = machine.take_stream(true);
    assert!(report.contains("location:   line 2\nactual:     '(1)\nexpected:   2\n"), "{report}");
    assert_eq!(machine.take_stream(false), "3");
}

#[test]
fn a_required_file_runs_once_and_keeps_its_own_names() {
    let shapes = "#lang racket
        (provide area (struct-out square) (rename-out [hidden shown]))
        (define (area s) (hidden (square-side s)))
        (struct square (side))
        (define (hidden x) (sqr x))
        (define (first x) 'private)
        'loaded
        (module+ main 'not-run)";
    let source = "#lang racket
         (define (sqr x) 'mine)
         (list (area (square 3)) (s:shown 2) (first '(1)))
         (require \"shapes.rkt\" (prefix-in s: \"./shapes.rkt\"))
         hidden";
    let outcome = outcome_with_file(source, shapes);
    assert_eq!(outcome.output, "'loaded\n'(9 4 1)\n");
    assert!(outcome.error.unwrap().message.starts_with("hidden is unbound"));
}

#[test]
fn a_builtin_has_the_meaning_of_the_language_that_mentions_it() {
    let mut machine = Machine::default();
    machine.eval("(define (odds) (remove even? '(1 2 3))) (define (fail) (error \"e\"))");
    let outcome = machine.eval("#lang racket\n(error 'f \"x ~a\" 1)");
    assert_eq!(outcome.error.unwrap().message, "f: x 1");
    let outcome = machine.eval("(list (remove 1 '(1 2)) (odds))");
    assert_eq!(outcome.value.as_deref(), Some("((2) (1 3))"));
    let outcome = machine.eval("(define (use) (remove)) (define (remove) 5) (use)");
    assert_eq!(outcome.value.as_deref(), Some("5"));
}

#[test]
fn a_module_prints_its_values_as_its_language_does() {
    for (header, printed) in
        [("racket", "'(1 a)\n"), ("scheme", "(1 a)\n"), ("mzscheme", ""), ("sicp", "")]
    {
        let outcome = Machine::default().eval(&format!("#lang {header}\n(list 1 'a)"));
        assert_eq!(outcome.output, printed, "{header}");
    }
}

#[test]
fn tracing_twice_is_tracing_once() {
    let outcome = racket().eval("(define (f n) n) (trace f) (trace f) (f 1)");
    assert_eq!(outcome.output, ">(f 1)\n<1\n");
}

#[test]
fn a_step_changes_only_the_argument_that_its_builtin_declares() {
    let changes = |source: &str| {
        let mut machine = Machine::default();
        machine.eval(source);
        machine.back(1).event.text.contains("change")
    };
    assert!(!changes("(reverse! (list 1 2 3))"));
    assert!(changes("(set-car! (list 1) 2)"));
    assert!(changes("(define-record-type p (new x) p? (x x put)) (put (new 1) 2)"));
}
