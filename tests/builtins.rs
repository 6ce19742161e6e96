//! Every built-in, on every kind of argument: each call ends, and each error can be understood.

use std::collections::HashSet;

use framewalk::{Language, Limits, Machine, Options, Settings, Status, builtins};

/// Expressions for values of each kind, with the awkward ones of that kind.
const VALUES: &[&str] = &[
    "0",
    "1",
    "2",
    "-1",
    "255",
    "55296",
    "4294967296",
    "100000000000",
    "-9223372036854775808",
    "(expt 10 40)",
    "-7/2",
    "2.0",
    "-0.0",
    "1e308",
    "-inf.0",
    "+nan.0",
    "1+2i",
    "+1e308i",
    "#t",
    "#f",
    "'name",
    "#\\λ",
    "(string)",
    "(string-copy \"a ~a 😀\")",
    "'()",
    "(list 3 1 2)",
    "(list (cons 'name 1) (list 2))",
    "(cons 1 2)",
    "(circular-list (cons 1 2))",
    "(let ([knot (list 1)]) (set-car! knot knot) knot)",
    "(vector)",
    "(vector 1 #\\a 'b)",
    "(bytevector 255 0 128)",
    "car",
    "list",
    "(lambda arguments #f)",
    "(let ones () (cons-stream 1 (ones)))",
    "(alist->hash-table '((1 . 2)))",
    "(open-input-string \"(1 é\")",
    "(open-input-bytevector #u8(1 2))",
    "(open-output-string)",
    "(open-output-bytevector)",
    "(guard (error [#t error]) (car 1))",
    "(values)",
    "(if #f #f)",
];

fn machine(language: &str) -> Machine {
    let limits = Limits { steps: 2_000, memory: 1 << 20, output: 1 << 16 };
    let mut settings = Settings::from(Options { limits, ..Options::default() });
    settings.language = Language::named(language).unwrap();
    Machine::with_settings(settings)
}

/// Every value alone, then choices of two to five, seeded by the built-in's name.
/// `FRAMEWALK_TRIALS` asks for more of those.
fn argument_lists(name: &str) -> Vec<String> {
    let mut seed = name.bytes().fold(1u64, |seed, byte| seed.rotate_left(7) ^ u64::from(byte));
    let trials = std::env::var("FRAMEWALK_TRIALS").map_or(40, |trials| trials.parse().unwrap());
    let mut pick = || {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        VALUES[(seed >> 33) as usize % VALUES.len()]
    };
    let chosen = (0..trials).map(|trial| {
        let count = [2, 3, 2, 3, 2, 4, 2, 5][trial % 8];
        (0..count).map(|_| pick()).collect::<Vec<_>>().join(" ")
    });
    [""].iter().chain(VALUES).map(|value| value.to_string()).chain(chosen).collect()
}

#[test]
fn every_builtin_survives_any_arguments() {
    let mut complaints = Vec::new();
    let names: HashSet<_> = builtins().iter().map(|builtin| builtin.name).collect();
    let procedures = builtins().into_iter().filter(|builtin| !builtin.keyword);
    for builtin in procedures.filter(|builtin| builtin.usage.starts_with('(')) {
        let mut machine = machine(builtin.language);
        for arguments in argument_lists(builtin.name) {
            let call = format!("({} {arguments})", builtin.name);
            let outcome = machine.eval(&call);
            let Some(error) = outcome.error else { continue };
            let evaluates = ["eval", "load"].contains(&builtin.name);
            // An error is reported under a name that the caller wrote, never one from the library.
            let blamed = error.message.split([' ', ':']).next().unwrap();
            let is_stranger = names.contains(blamed) && !call.contains(blamed);
            let leaks =
                is_stranger || blamed.starts_with('%') || error.message.contains(" is unbound");
            if (error.span.is_none() && outcome.status != Status::Limit) || (leaks && !evaluates) {
                complaints.push(format!("{call}: {}", error.message));
                break;
            }
        }
        assert_eq!(machine.eval("(+ 1 2)").value.as_deref(), Some("3"), "after {}", builtin.name);
    }
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}

#[test]
fn errors_name_the_procedure_and_the_values() {
    let cases: &[(&str, &[&str])] = &[
        ("(vector-ref (vector 1 2) 2)", &["vector-ref", "index 2", "#(1 2)", "last one is 1"]),
        ("(list-ref '(a b c) (/ 3 2))", &["list-ref", "3/2", "quotient"]),
        ("(caddr '(1 2))", &["caddr", "the cddr of (1 2) is ()"]),
        ("(substring \"hello\" 3 2)", &["substring", "start, 3", "end, 2"]),
        ("(modulo 7 0)", &["modulo", "division by zero", "7"]),
        ("(length (cons 1 2))", &["length", "a list", "(1 . 2)"]),
        ("(length (circular-list 1))", &["length", "a list that ends"]),
        ("(map '(1 2) car)", &["map", "a procedure", "(1 2)"]),
        ("(fold-right + 0 5)", &["fold-right", "a list", "5"]),
        ("(define (f lst) (cdr list)) (f '(1))", &["cdr", "Did you mean lst?"]),
        ("(define (f lst) (map - list)) (f '(1))", &["map", "Did you mean lst?"]),
        ("(assoc 1 '(2))", &["assoc", "a list of pairs", "(2)"]),
        ("(stream-cdr '())", &["stream-cdr", "a stream", "()"]),
        ("(display \"x is\" 5)", &["display", "5", "one value"]),
        ("(hash-table-ref (make-equal-hash-table) 'gone)", &["hash-table-ref", "gone"]),
        ("(format #f \"~a and ~a\" 1)", &["format", "more directives"]),
    ];
    for (source, words) in cases {
        let error = machine("scheme").eval(source).error.expect(source);
        let text = format!("{} {}", error.message, error.hint.unwrap_or_default());
        assert!(words.iter().all(|word| text.contains(word)), "{source}: {text}");
    }
}

#[test]
fn what_is_too_large_is_refused_and_cannot_be_caught() {
    for source in [
        "(expt 7 (expt 10 10))",
        "(let loop ([n 3]) (loop (* n n)))",
        "(string->number \"#e1e9999999999\")",
        "(make-vector (expt 10 11))",
        "(make-string (expt 10 30))",
        "(iota (expt 10 11))",
        "(let loop ([text \"x\"]) (loop (string-append text text)))",
        "(apply append (make-list 1000 (iota 1000)))",
        "(display (do ([n 0 (+ n 1)] [tree 1 (cons tree tree)]) ((= n 60) tree)))",
    ] {
        let outcome = machine("scheme").eval(&format!("(guard (error [#t 0]) {source})"));
        let message = outcome.error.map(|error| error.message).unwrap_or_default();
        assert!(
            outcome.status == Status::Limit && message.contains("limit"),
            "{source}: {message}"
        );
    }
}

#[test]
fn builtins_work_on_long_lists() {
    let source = "(define items (iota 500000))
        (list (fold-right + 0 (map - (filter odd? items)))
              (equal? items (vector->list (list->vector items)))
              (length (append items items))
              (apply max items))";
    let outcome = Machine::new(Options::default()).eval(source);
    assert_eq!(outcome.value.as_deref(), Some("(-62500000000 #t 1000000 499999)"));
}
