//! The fourteen misconceptions: their answers, their pictures and their sentences.

use framewalk::{Frame, HeapObject, Machine, SEMANTICS, Semantics, Settings, Snapshot};

use crate::random::Generator;

pub fn machine(model: &str) -> Machine {
    let mut settings = Settings::default();
    settings.model = Semantics::named(model).expect(model);
    settings.limits.steps = 1_000_000;
    let mut machine = Machine::with_settings(settings);
    machine.write_results();
    machine
}

/// The top-level values, and `error` last if the program fails.
pub fn answer(model: &str, program: &str) -> String {
    let mut machine = machine(model);
    machine.eval(program);
    let end = machine.snapshot();
    assert!(end.error.iter().all(|error| !error.message.contains("verification")), "{program}");
    let values = end.results.into_iter().map(|result| result.text);
    values.chain(end.error.map(|_| "error".into())).collect::<Vec<_>>().join(" ")
}

fn steps(model: &str, program: &str) -> Vec<Snapshot> {
    crate::running::steps_on(machine(model), program)
}

/// Checks that some step of the program says each of the sentences.
pub fn assert_says(model: &str, program: &str, sentences: &[&str]) {
    let said: Vec<_> = steps(model, program).into_iter().map(|step| step.event.text).collect();
    for sentence in sentences {
        assert!(said.iter().any(|text| text.contains(sentence)), "{sentence}\n{said:#?}");
    }
}

/// The model, the program, the right answer and the wrong one of each misconception's example.
fn examples() -> Vec<[String; 4]> {
    let cases: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("../cases/misconceptions.json")).unwrap();
    let fields = ["model", "program", "right", "wrong"];
    cases.iter().map(|case| fields.map(|key| case[key].as_str().unwrap().into())).collect()
}

fn end_of_example(model: &str) -> Snapshot {
    let [_, program, ..] = examples().into_iter().find(|case| case[0] == model).unwrap();
    steps(model, &program).pop().unwrap()
}

fn bound<'a>(frame: &'a Frame, name: &str) -> &'a framewalk::Value {
    &frame.bindings.iter().find(|binding| binding.name == name).expect(name).value
}

#[test]
fn each_misconception_gives_its_own_wrong_answer() {
    let names: Vec<_> = SEMANTICS.iter().filter_map(|row| row.misconception()).collect();
    assert_eq!(examples().iter().map(|case| &case[0]).collect::<Vec<_>>(), names);
    for [model, program, right, wrong] in examples() {
        assert_eq!(answer("lexical", &program), right, "{program}");
        assert_eq!(answer(&model, &program), wrong, "{model}");
        assert_eq!(end_of_example(&model).misconception, Some(&*model));
    }
}

/// A model, a program and its answer there.
const ANSWERS: &[(&str, &str, &str)] = &[
    (
        "call-by-reference",
        "(define (swap a b) (let ((t (+ a 0))) (set! a b) (set! b t))) (define x 1) (define y 2) (swap x y) (list x y)",
        "(2 1)",
    ),
    (
        "call-by-reference",
        "(define x 1) (let ((y x)) (set! y 2)) x (let* ((y (+ x 0))) (set! y 3)) x",
        "2 2",
    ),
    (
        "call-by-reference",
        "(define (g m) (set! m 7)) (define (f n) (g n) n) (define x 1) (f x) x",
        "7 7",
    ),
    (
        "call-by-reference",
        "(define x 1) (define (all . xs) (set! x 5) (apply + xs)) (all x x 1) (map - (list x))",
        "11 (-5)",
    ),
    ("define-by-reference", "(define (f a) (define b a) (set! b 2) a) (define x 1) (f x) x", "2 1"),
    (
        "store-by-reference",
        "(define a 1) (define p (list a a)) (set-car! p 1) (set! a 2) p (apply + p) (equal? p '(1 2))",
        "(1 2) 3 #t",
    ),
    (
        "store-by-reference",
        "(define a '()) (define p (cons 1 a)) (define b (box a)) (set! a '(2)) (length p) (cadr p) (unbox b)",
        "2 2 (2)",
    ),
    (
        "store-by-reference",
        "(define-record-type pt (make x) pt? (x px set-x!)) (define a 1) (define p (make a)) (set! a 2) (px p) (set-x! p 3) a",
        "2 2",
    ),
    ("store-by-reference", "(define a 1) (define v (vector a)) (set! a v) v", "#0=#(#0#)"),
    (
        "calls-copy",
        "(define p (list 1 2)) (define (f q) (set-car! q 8) (set-car! (cdr q) 9)) (for-each f (list p)) p",
        "(1 9)",
    ),
    (
        "defines-copy",
        "(define b (box 1)) (let ((c b)) (set-box! c 2)) (unbox b) (define (f c) (set-box! c 3)) (f b) (unbox b)",
        "1 3",
    ),
    (
        "stores-copy",
        "(define x (vector 2 3)) (vector-set! x 1 x) (vector-set! x 0 x) x",
        "#(#(2 #(2 3)) #(2 3))",
    ),
    (
        "no-cycles",
        "(define p (list 1 2)) (set-car! p (cdr p)) p (set-cdr! (cdr p) (list p))",
        "((2) 2) error",
    ),
    (
        "flat-environment",
        "(define (f) (define y 5) y) (f) y (let ((y 6)) y) y (do ((i 0 (+ i 1))) ((= i 3))) i",
        "5 5 6 6 3",
    ),
    (
        "flat-environment",
        "(define (add n) (lambda (m) (+ n m))) (define a (add 1)) (define b (add 10)) (a 1) (let loop ((k 2)) (if (= k 0) 'end (loop (- k 1)))) k",
        "11 end 0",
    ),
    (
        "isolated-functions",
        "(define k 1) (let loop ((n 2)) (if (= n 0) k (loop (- n 1)))) (define (f a) (let ((b 2)) (+ a b))) (f 1) (define (g n) (if (= n 0) 0 (g 0))) (g 1)",
        "1 3 error",
    ),
    ("isolated-functions", "(define (abs n) n) (define (f) (abs 1)) (f)", "error"),
    ("isolated-functions", "(define (f a) (lambda () a)) ((f 1))", "error"),
    (
        "closures-copy",
        "(define (counter n) (lambda () (set! n (+ n 1)) n)) (define c (counter 0)) (c) (c)",
        "1 1",
    ),
    (
        "closures-copy",
        "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1))))) (fact 5) (define (get) late) (define late 3) (get)",
        "120 3",
    ),
    (
        "closures-copy",
        "(define v (vector 1)) (define x 1) (define (f) (vector-set! v 0 2) (lambda () x)) (set! x 2) ((f)) v",
        "1 #(2)",
    ),
    (
        "nested-defines",
        "(define x 1) (define (f) (define (get) x) (define x 2) (get)) (f) (set! x 3) (f) (define (g n) (if (= n 0) 0 (g (- n 1)))) (g 3)",
        "1 3 0",
    ),
    ("nested-defines", "(define x 1) (define x (+ x 1))", "error"),
    (
        "set-defines",
        "(set! fresh 2) fresh (define (f) (define y fresh) (define fresh 3) y) (f) (define (g) (set! fresh (+ fresh 1))) (g)",
        "2 2 error",
    ),
    ("set-defines", "#lang racket\n(define (f n) (when (> n 0) (set! n (+ n 1))) n) (f 1)", "2"),
    (
        "functions-not-values",
        "(define f (lambda (n) n)) (let ((g (lambda () 2))) (f (g))) (let loop ((n 1)) (if (= n 0) 0 (loop 0))) (map f '(1))",
        "2 0 error",
    ),
    ("functions-not-values", "(define (f) (lambda () 1)) (f)", "error"),
];

#[test]
fn the_beliefs_hold_beyond_their_examples() {
    for (model, program, expected) in ANSWERS {
        assert_eq!(answer(model, program), *expected, "{model}: {program}");
    }
}

#[test]
fn a_shared_place_is_one_object_that_all_its_holders_point_to() {
    let end = end_of_example("call-by-reference");
    let (a, n) = (bound(&end.frames[0], "a"), bound(&end.frames[1], "n"));
    assert!(a == n && a.text == "9" && a.reference.is_some());
    let end = end_of_example("store-by-reference");
    let [HeapObject::Record { id, name, .. }, HeapObject::Vector { items, .. }] = &end.objects[..]
    else {
        panic!("{:?}", end.objects)
    };
    assert_eq!((&**name, items[0].reference.as_ref()), ("shared place", Some(id)));
    assert_eq!(bound(&end.frames[0], "a"), &items[0]);
}

#[test]
fn copies_are_drawn_apart_from_their_originals() {
    let end = end_of_example("calls-copy");
    let (v, w) = (bound(&end.frames[0], "v"), bound(&end.frames[1], "w"));
    assert!(v.reference != w.reference && (&*v.text, &*w.text) == ("#(1 2)", "#(9 2)"));
    let end = end_of_example("closures-copy");
    let copies: Vec<_> = end.frames.iter().map(|f| (&*f.label, &*bound(f, "k").text)).collect();
    assert_eq!(copies, [("Global", "9"), ("copies", "1"), ("get", "1")]);
    let HeapObject::Closure { env, free, .. } = &end.objects[0] else { panic!() };
    assert_eq!((env.as_deref(), free[0].frame.as_deref()), (Some("f1"), Some("f1")));
}

#[test]
fn frames_are_drawn_as_each_belief_has_them() {
    let parents = |model| -> Vec<_> {
        end_of_example(model).frames.into_iter().map(|frame| frame.parent).collect()
    };
    let id = |id: &str| Some(id.to_owned());
    assert_eq!(parents("flat-environment"), [None]);
    assert_eq!(parents("isolated-functions"), [None, None]);
    assert_eq!(parents("nested-defines"), [None, id("global"), id("f1"), id("f1")]);
    let end = end_of_example("set-defines");
    let values: Vec<_> = end.frames.iter().map(|frame| &*bound(frame, "k").text).collect();
    assert_eq!(values, ["1", "9"]);
    let end = end_of_example("lazy");
    let is_unforced = |object: &HeapObject| matches!(object, HeapObject::Promise { source: Some(source), value: None, .. } if source == "(/ 1 0)");
    assert!(end.objects.iter().any(is_unforced));
}

#[test]
fn sentences_tell_what_each_belief_does() {
    let sentences = [
        ("call-by-reference", "and bind n to the place of a (which holds 1)."),
        (
            "call-by-reference",
            "from 1 to 9. It shares its place with a in Global, which changes too.",
        ),
        ("define-by-reference", "It shares its place with b in Global"),
        ("calls-copy", "What is bound to w is a copy"),
        ("stores-copy", "What it stores is a copy"),
        ("no-cycles", "vector-set!: would make data that holds itself"),
        ("flat-environment", "Call id: there is only one frame, so bind n to 9 in Global."),
        ("isolated-functions", "open f1, which has no parent"),
        ("closures-copy", "f1 has its own copy of k."),
        ("nested-defines", "Define k as 7 in a frame of its own, f2, whose parent is f1."),
        ("set-defines", "Here set! works as define does"),
        ("functions-not-values", "inc is a procedure"),
    ];
    for (model, sentence) in sentences {
        let [_, program, ..] = examples().into_iter().find(|case| case[0] == model).unwrap();
        assert_says(model, &program, &[sentence]);
    }
}

#[test]
fn every_step_is_the_same_by_every_route_and_whenever_the_collector_runs() {
    let programs = ANSWERS.iter().chain(crate::lazy::ANSWERS);
    for &(model, program, _) in programs {
        let mut backward = machine(model);
        backward.collect_always();
        backward.eval(program);
        backward.calls(None).finish();
        for picture in steps(model, program).iter().rev().step_by(3) {
            assert_eq!(&backward.seek(picture.step), picture, "{model}: {program}");
        }
    }
}

/// Writes programs with no mutation, shadowing, higher-order use or errors.
struct Plain {
    random: Generator,
    names: usize,
}

impl Plain {
    fn fresh(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    /// A number, from numeric `variables` and `procedures` of two numbers.
    fn number(&mut self, variables: &[String], procedures: &[String], depth: usize) -> String {
        let choice = self.random.below(if depth == 0 { 3 } else { 10 });
        let mut part = |extra: Option<&String>| {
            let known: Vec<_> = variables.iter().chain(extra).cloned().collect();
            self.number(&known, procedures, depth - 1)
        };
        match choice {
            3 | 4 => format!("(- {} {})", part(None), part(None)),
            5 => format!("(if (odd? {}) {} {})", part(None), part(None), part(None)),
            6 => format!("(vector-ref (vector {} {}) 1)", part(None), part(None)),
            7 => format!("(cadr (cons {} (list {})))", part(None), part(None)),
            8 => {
                let (value, name) = (part(None), self.fresh());
                let inner = [variables, std::slice::from_ref(&name)].concat();
                format!("(let (({name} {value})) {})", self.number(&inner, procedures, depth - 1))
            }
            9 if !procedures.is_empty() => {
                let (a, b) = (part(None), part(None));
                format!("({} {a} {b})", procedures[self.random.below(procedures.len())])
            }
            1 | 2 if !variables.is_empty() => variables[self.random.below(variables.len())].clone(),
            _ => self.random.below(10).to_string(),
        }
    }

    fn program(&mut self) -> String {
        let (mut variables, mut procedures, mut text) = (Vec::new(), Vec::new(), String::new());
        for _ in 0..3 {
            let [x, f, a, b, c] = [(); 5].map(|()| self.fresh());
            text += &format!("(define {x} {})\n", self.number(&variables, &procedures, 2));
            variables.push(x);
            let mut inner = [&variables[..], &[a.clone(), b.clone()]].concat();
            let value = self.number(&inner, &procedures, 2);
            inner.push(c.clone());
            let body = self.number(&inner, &procedures, 2);
            text += &format!("(define ({f} {a} {b}) (define {c} {value}) {body})\n");
            let last = self.number(&variables, &procedures, 3);
            text += &format!("(list ({f} {} 1) {last})\n", variables[0]);
            procedures.push(f);
        }
        text
    }
}

/// An isolated function differs on any free variable, so it is the one left out.
#[test]
fn plain_programs_mean_the_same_under_every_other_misconception() {
    let mut isolated = 0;
    for seed in 0..60 {
        let program = Plain { random: Generator(seed), names: 0 }.program();
        let right = answer("lexical", &program);
        assert!(!right.contains("error"), "{program}");
        for model in SEMANTICS.iter().filter_map(|row| row.misconception()).chain(["dynamic"]) {
            match answer(model, &program) {
                other if model == "isolated-functions" => isolated += usize::from(other != right),
                other => assert_eq!(other, right, "{model}:\n{program}"),
            }
        }
    }
    assert!(isolated > 30, "only {isolated} programs have free variables");
}
