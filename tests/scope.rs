//! Pictures and errors where scope is subtle: the learner's macros, bodies beside bindings, and
//! submodules. Plain results are in `tests/programs`, and random programs in `tests/oracle`.

mod running;

use framewalk::{Goal, HeapObject, Machine, Model, Options, Span, Stop};
use running::{lookup_of, outcome_with_file, steps};

const SWAP: &str =
    "(define-syntax swap! (syntax-rules () ((_ a b) (let ((tmp a)) (set! a b) (set! b tmp)))))";
const COUNTER: &str =
    "(define-syntax counter (syntax-rules () ((_) (let ((n 0)) (lambda () (set! n (+ n 1)) n)))))";

fn machine(model: Model) -> Machine {
    Machine::new(Options { model, ..Options::default() })
}

/// `id<parent label name=value …` for each frame at the end of a program.
fn frames(program: &str) -> Vec<String> {
    let line = |frame: &framewalk::Frame| {
        let head =
            format!("{}<{} {}", frame.id, frame.parent.as_deref().unwrap_or(""), frame.label);
        let shown = frame.bindings.iter().filter(|binding| binding.value.reference.is_none());
        shown.fold(head, |text, binding| format!("{text} {}={}", binding.name, binding.value.text))
    };
    steps("", program).last().unwrap().frames.iter().map(line).collect()
}

fn text_at(source: &str, span: Option<Span>) -> &str {
    span.map_or("", |span| &source[span.start as usize..span.end as usize])
}

/// The message and the hint of a program's error, and the text that it blames.
fn error_of(program: &str) -> (String, &str) {
    let error = Machine::default().eval(program).error.unwrap();
    (format!("{} {}", error.message, error.hint.unwrap_or_default()), text_at(program, error.span))
}

#[test]
fn a_macros_frames_closures_and_steps_are_drawn() {
    let program = format!("{COUNTER} (define c (counter)) (c)");
    assert_eq!(frames(&program), ["global< Global", "f1<global let n=1", "f2<f1 c"]);
    let all = steps("", &program);
    let last = lookup_of(&all, "n");
    assert_eq!(last.event.path.as_deref().unwrap(), ["f2", "f1"]);
    assert_eq!(text_at(&program, last.event.span), "n");
    let Some(HeapObject::Closure { body, env, span, .. }) = last.objects.last() else { panic!() };
    assert_eq!((&**body, env.as_deref()), ("(set! n (+ n 1)) n", Some("f1")));
    assert_eq!(text_at(&program, *span), "(lambda () (set! n (+ n 1)) n)");
    let waiting: Vec<_> = lookup_of(&all, "+").stack.iter().map(|wait| &*wait.text).collect();
    assert_eq!(waiting, ["(□ n 1)", "(set! n □)"]);
}

#[test]
fn every_way_to_define_a_macro_gives_the_steps_of_its_expansion() {
    let kinds = |before, program| -> Vec<_> {
        steps(before, program).iter().map(|step| step.event.kind).collect()
    };
    let plain = kinds("", "(let ((t 1)) (if t (- t) 2))");
    for definition in [
        "(define-syntax m (syntax-rules () ((_ a b) (let ((t a)) (if t (- t) b)))))",
        "(define-syntax-rule (m a b) (let ((t a)) (if t (- t) b)))",
        "(define-macro (m a b) `(let ((t ,a)) (if t (- t) ,b)))",
    ] {
        assert_eq!(kinds(definition, "(m 1 2)"), plain, "{definition}");
        let first = &steps(definition, "(m 1 2)")[0].event.text;
        assert!(
            first.starts_with("(m 1 2) expands to (let ((t 1)) (if t (- t) 2)). let"),
            "{first}"
        );
    }
}

#[test]
fn an_expansion_is_told_once_and_only_where_it_runs() {
    let told = |program| -> Vec<String> {
        let all = steps("(define-syntax-rule (one) 1) (define x 0)", program);
        all.iter()
            .filter_map(|step| Some(step.event.text.split_once(" expands")?.0.into()))
            .collect()
    };
    assert_eq!(told("(one)"), ["(one)"]);
    assert_eq!(told("(+ (one) x x)"), ["(one)"]);
    assert_eq!(told("(+ (if x 2 (one)) x)"), [""; 0]);
    let second_arm = "(define-syntax-rule (m e) (match e [(list a) a] [b b])) (- (m 3))";
    assert_eq!(told(second_arm), ["(m 3)"]);
}

#[test]
fn variables_that_hygiene_keeps_apart_have_different_names() {
    let before = format!("{SWAP} (define tmp 1) (define y 2)");
    let all = steps(&before, "(swap! tmp y)");
    let expansion = "(swap! tmp y) expands to (let ((tmp′ tmp)) (set! tmp y) (set! y tmp′)).";
    assert!(all[0].event.text.starts_with(expansion), "{}", all[0].event.text);
    assert_eq!(lookup_of(&all, "tmp′").event.frame.as_deref(), Some("f1"));
    assert_eq!(
        frames(&format!("{before} (swap! tmp y)")),
        ["global< Global tmp=2 y=1", "f1<global let tmp′=1"]
    );
    assert_eq!(frames(&format!("{SWAP} (let ((p 1) (q 2)) (swap! p q))"))[2], "f2<f1 let tmp=1");
    let tally = "(define-syntax-rule (tally) (define n 0))";
    assert_eq!(
        frames(&format!("{tally} (tally) (tally) (define n 5)")),
        ["global< Global n′=0 n′′=0 n=5"]
    );
}

#[test]
fn a_macros_free_name_is_looked_for_where_the_macro_was_defined() {
    let all = steps(
        "(define x 1) (define-syntax-rule (m) x)",
        "(let ((x 2)) (define (f) (+ x (m))) (f))",
    );
    let step = lookup_of(&all, "x");
    assert_eq!(step.event.path.as_deref().unwrap(), ["global"]);
    assert!(step.event.text.ends_with("where the macro was defined, not the one in f1."));
    let Some(HeapObject::Closure { free, .. }) = step.objects.last() else { panic!() };
    let found =
        free.iter().filter(|free| free.name == "x").map(|free| free.frame.as_deref().unwrap());
    assert_eq!(found.collect::<Vec<_>>(), ["f1", "global"]);
}

#[test]
fn an_operand_that_is_used_twice_waits_in_each_place() {
    let all = steps("(define x 3) (define-syntax-rule (square e) (* e e))", "(- (square x))");
    let lookups = all.iter().filter(|step| step.event.name.as_deref() == Some("x"));
    let waiting = lookups.map(|step| format!("{} in {}", step.stack[0].text, step.stack[1].text));
    assert_eq!(waiting.collect::<Vec<_>>(), ["(* □ x) in (- □)", "(* 3 □) in (- □)"]);
}

#[test]
fn a_preludes_macros_stay_unseen() {
    let mut machine = Machine::default();
    machine.append_hidden(SWAP);
    machine.eval("(define x 1) (define y 2) (swap! x y)");
    assert_eq!((machine.position(), machine.snapshot().frames.len()), (7, 1));
}

#[test]
fn an_error_in_a_template_is_blamed_on_the_use() {
    let (text, blamed) =
        error_of("(define-syntax-rule (head x)\n (car x))\n(list (head '(1)) (head 5))");
    assert!(text.ends_with("the code that (head 5) expands to, at (car x) on line 2."), "{text}");
    assert_eq!(blamed, "(head 5)");
    assert_eq!(error_of("(define-syntax-rule (bad) (let (x) x)) (list (bad))").1, "(bad)");
    assert_eq!(error_of("(define-macro (head x) `(car ,x)) (head 5)").1, "(head 5)");
    assert_eq!(error_of("(define-syntax-rule (late e) (if #f e e)) (late (car 5))").1, "(car 5)");
    let (text, _) = error_of("(define-syntax-rule (with e) (let ((it 1)) e)) (with it)");
    assert!(text.contains("it′ is another variable"), "{text}");
}

#[test]
fn a_transformer_cannot_reach_a_variable_of_the_running_program() {
    for body in ["x", "(do ((i 0 (+ i 1))) ((= i 999) 0) (if (= i 900) (set! x 7)))"] {
        let (text, _) = error_of(&format!(
            "(let ((x 1)) (define-syntax m (syntax-rules () ((_ n) (define-macro (n) {body})))) (m foo) (foo))"
        ));
        assert!(text.contains("cannot use the variable x"), "{text}");
    }
}

#[test]
fn the_recursive_model_knows_a_lambda_that_a_macro_made() {
    let body = "(fn (n) (if (= n 0) 1 (* n (f (- n 1)))))";
    for definition in
        ["(define-syntax-rule (fn a b) (lambda a b))", "(define-macro (fn a b) `(lambda ,a ,b))"]
    {
        for program in [format!("(define f {body}) (f 3)"), format!("(letrec ((f {body})) (f 3))")]
        {
            let outcome = machine(Model::Recursive).eval(&format!("{definition} {program}"));
            assert_eq!(outcome.value.as_deref(), Some("6"), "{program}: {:?}", outcome.error);
        }
    }
}

#[test]
fn under_dynamic_scope_a_macros_variable_captures_nothing() {
    let program =
        "(define-syntax-rule (with e) (let ((t 1)) e)) (define (g) (with (f))) (define (f) t)";
    let mut machine = machine(Model::Dynamic);
    machine.eval(program);
    assert_eq!(machine.eval("(let ((t 2)) (g))").value.as_deref(), Some("2"));
}

#[test]
fn a_body_has_a_frame_of_its_own_only_where_its_definitions_would_be_seen() {
    assert_eq!(
        frames("(define c 1) (letrec ((f (lambda () c))) (define c 2) c)")[1..],
        ["f1<global letrec", "f2<f1 body c=2"]
    );
    assert_eq!(
        frames("(letrec ((f (lambda (c) c))) (define c 2) c)")[1..],
        ["f1<global letrec c=2"]
    );
    assert_eq!(
        frames(
            "#lang racket\n(define (f a) (cond [a (define b 1) b] [else (define b 2) b])) (f #f)"
        )[1..],
        ["f1<global f a=#f b=2"]
    );
}

#[test]
fn derivations_follow_both_kinds_of_letrec() {
    for (program, value) in [
        ("(letrec ((a (- 1)) (f (λ () (+ a b))) (b (- 2))) (f))", "-3"),
        ("(letrec* ((a 1) (b (+ a 1))) b)", "2"),
        ("(letrec ((f (λ () c))) (define c 2) (+ c (f)))", "3"),
    ] {
        let tree = framewalk::derive("(define c 1)", program, Options::default());
        assert_eq!((tree.error, tree.lines[0].value.as_deref()), (None, Some(value)), "{program}");
    }
}

#[test]
fn a_submodules_names_are_told_from_its_parents_in_every_model() {
    let program = "#lang racket\n(module m racket (provide f) (define x 2) (define (f) x))
        (define x 1) (define (g) x) (module+ main (require (submod \"..\" m)) (define x 3) (list (f) (g) x))";
    assert_eq!(frames(program)[0], "global< Global x=1 x′=2 x′′=3");
    for model in [Model::Lexical, Model::Immutable, Model::Recursive, Model::Substitution] {
        assert_eq!(machine(model).eval(program).output, "'(2 1 3)\n", "{model:?}");
    }
}

#[test]
fn a_submodule_is_required_from_a_later_entry_or_another_file() {
    let declares = "#lang racket\n(module m racket (provide x) (define x 2) (display \"ran\"))";
    let mut machine = Machine::default();
    assert_eq!(machine.eval(&format!("{declares} 1")).output, "1\n");
    assert_eq!(machine.eval("(require 'm) (display x)").output, "ran2");
    assert!(error_of("#lang racket\n(require (submod \".\" none))").0.contains("no submodule"));

    let source = "#lang racket\n(require (submod \"other.rkt\" m)) x";
    assert_eq!(outcome_with_file(source, &format!("{declares} (define x 1)")).output, "ran2\n");
}

#[test]
fn a_breakpoint_stops_in_a_template_and_at_its_use() {
    for line in [2, 3] {
        let mut machine = Machine::default();
        machine.load("(define n 0) (define-syntax-rule (bump)\n (set! n (+ n 1)))\n(bump)\n'end");
        let stop = Stop::Lines { source: 0, lines: vec![line] };
        let step = machine.go(Goal::Next { stop, backward: false });
        assert_eq!(step.event.name.as_deref(), Some("+"), "line {line}");
    }
}

#[test]
fn a_templates_clauses_are_told_as_any_others() {
    let all = steps("(define-syntax-rule (either a b) (cond (a 1) (else b)))", "(either #f 2)");
    assert!(all[0].event.text.contains("take the else clause"), "{}", all[0].event.text);
}

#[test]
fn a_call_is_derived_whatever_its_procedure_is_named() {
    let program = "(define (define-twice x) (* 2 x)) (+ 1 1) (define-twice 4) (define y 1)";
    let tree = framewalk::derive("", program, Options::default());
    assert_eq!(tree.lines[0].value.as_deref(), Some("8"));
}

#[test]
fn only_a_known_macro_system_is_refused_by_its_name() {
    let message = |source| Machine::new(Options::default()).eval(source).error.unwrap().message;
    assert!(message("(define-syntax m (er-macro-transformer f))").contains("er-macro-transformer"));
    assert!(message("(define-syntax m (tree-transformer f))").contains("a procedure"));
}
