//! What the datatypes of plai, plait and EOPL draw, and how their misuse is reported. What they
//! compute is in `tests/programs`.

mod running;

use framewalk::{HeapObject, Machine, Snapshot};

const PLAI: &str = "#lang plai\n(define-type T [tip] [pair (a number?) (b T?)])\n";
const PLAIT: &str = "#lang plait\n(define-type T (tip) (two [a : Number] [b : T]))\n";
const EOPL: &str = "#lang eopl\n(define-datatype t t? (tip) (two (a number?) (b t?)))\n";
const SLLGEN: &str = "#lang eopl\n(define lexical '((n (digit) number)))\n";

fn last_picture(source: &str) -> Snapshot {
    let mut machine = Machine::default();
    assert_eq!(machine.eval(source).error, None);
    machine.snapshot()
}

#[test]
fn a_clause_makes_the_only_frame() {
    let parser = "(define grammar '((t (\".\") tip) (t (n t) two)))
        (sllgen:make-define-datatypes lexical grammar)
        (cases t ((sllgen:make-string-parser lexical grammar) \"1.\") (tip () 0) (two (x y) x))";
    for (header, source, label) in [
        (PLAI, "(type-case T (pair 1 (tip)) [tip () 0] [pair (x y) x])", "type-case"),
        (PLAIT, "(type-case T (two 1 (tip)) [(tip) 0] [(two x y) x])", "type-case"),
        (PLAIT, "(type-case (Listof Number) '(1) [empty 0] [(cons x y) x])", "type-case"),
        (EOPL, "(cases t (two 1 (tip)) (tip () 0) (two (x y) x))", "cases"),
        (SLLGEN, parser, "cases"),
    ] {
        let frames = last_picture(&[header, source].concat()).frames;
        let [_, frame] = &frames[..] else { panic!("{source} made {} frames", frames.len()) };
        let names: Vec<_> = frame.bindings.iter().map(|binding| &binding.name).collect();
        assert_eq!((&*frame.label, &*frame.id), (label, "f1"), "{source}");
        assert_eq!(names, ["x", "y"], "{source}");
    }
}

#[test]
fn a_variant_is_a_record_and_its_procedures_belong_to_the_type() {
    for (header, variant, label) in [
        (PLAI, "pair", "define-type T"),
        (PLAIT, "two", "define-type T"),
        (EOPL, "two", "define-datatype t"),
    ] {
        let picture = last_picture(&format!("{header}(define v ({variant} 1 (tip)))"));
        let has =
            |name: &str| picture.frames[0].bindings.iter().any(|binding| binding.name == name);
        assert_eq!(has(&format!("{variant}-a")), header != EOPL);
        for binding in picture.frames[0].bindings.iter().filter(|binding| binding.name != "v") {
            assert_eq!(binding.made_by.as_deref(), Some(label), "{}", binding.name);
        }
        let value = &picture.frames[0].bindings.last().unwrap().value;
        assert_eq!(value.text, format!("({variant} 1 (tip))"));
        let drawn = picture.objects.iter().map(|object| match object {
            HeapObject::Record { name, fields, .. } => (&**name, fields.len()),
            other => panic!("{other:?} is drawn"),
        });
        assert_eq!(drawn.collect::<Vec<_>>(), [("tip", 0), (variant, 2)]);
    }
}

#[test]
fn a_waiting_call_shows_its_values_as_expressions() {
    for (header, variant) in [(PLAI, "pair"), (EOPL, "two")] {
        let mut machine = Machine::default();
        machine.eval(&format!("{header}(list (list ({variant} 1 (tip))) (list 'a) (+ 1 1))"));
        let waiting = machine.back(2).stack;
        assert_eq!(waiting[0].text, format!("(list (list ({variant} 1 (tip))) '(a) □)"));
    }
}

#[test]
fn mistakes_are_reported_at_the_learners_line() {
    let conflict = "(define g '((s (n) a) (s (n n) b)))\n(sllgen:make-string-parser lexical g)";
    for (header, source, line, words) in [
        (PLAI, "(define (f x)\n (pair x (tip)))\n(f 'a)", 4, "expected: number?, given: 'a"),
        (PLAI, "(define (f)\n (pair 1))\n(f)", 4, "pair: takes 2 arguments"),
        (PLAI, "(define (f t)\n (type-case T t [tip () 0]))", 4, "case for the pair variant"),
        (PLAI, "(type-case T 1\n [top () 0] [else 1])", 4, "top is not a variant of T"),
        (PLAI, "(type-case T 1\n [pair (a) 0] [else 1])", 4, "pair has 2 field(s)"),
        (PLAI, "(type-case T 1\n [(tip) 0] [else 1])", 4, "expected [variant (field ...) body]"),
        (PLAIT, "(type-case T 1\n [tip () 0] [else 1])", 4, "expected [(variant field ...) body]"),
        (PLAIT, "(define-type U\n (u [n Number]))", 4, "expected [field : type]"),
        (PLAIT, "(define (f t)\n (type-case T t [(tip) 0] [else 1]))\n(f 5)", 4, "type T, got: 5"),
        (PLAIT, "(define (f n)\n (case n [(1) 1]))\n(f 2)", 4, "case: no matching clause"),
        ("#lang plait\n", "#:lazy\n1", 2, "#:lazy is not supported"),
        (EOPL, "(define (f x)\n (two 1 x))\n(f 2)", 4, "two: bad value for b field: 2"),
        (EOPL, "(define (f x)\n (cases t x (else 1)))\n(f 2)", 4, "cases: not a t: 2"),
        (SLLGEN, conflict, 4, "not LL(1): shift conflict detected for class n"),
        (SLLGEN, "(sllgen:make-define-datatypes lexical\n '((s (m) a)))", 4, "illegal item m"),
        (SLLGEN, "(sllgen:make-define-datatypes lexical\n (list))", 4, "bad grammar specification"),
    ] {
        let error = Machine::default().eval(&[header, source].concat()).error.expect(source);
        assert!(error.message.contains(words), "{source}: {}", error.message);
        assert_eq!(error.span.map(|span| span.line), Some(line), "{source}");
    }
}

/// The output of a program in which every required file has the text `file`.
fn output_with_file(source: &str, file: &str) -> String {
    let outcome = running::outcome_with_file(source, file);
    assert_eq!(outcome.error, None);
    outcome.output
}

#[test]
fn a_required_file_brings_its_types() {
    let source =
        "#lang plait\n(require \"t.rkt\")\n(type-case T (two 1 (tip)) [(tip) 0] [(two a b) a])";
    assert_eq!(output_with_file(source, PLAIT), "1\n");
    let source =
        "#lang eopl\n(require \"t.scm\")\n(define x 1)\n(display (cases t (tip) (tip () (f))))";
    let file = "(module t (lib \"eopl.ss\" \"eopl\") (provide t tip f)
        (define-datatype t t? (tip)) 'unprinted (define x 2) (define (f) x))";
    assert_eq!(output_with_file(source, file), "2");
}

#[test]
fn sllgen_takes_a_large_grammar_and_a_long_token() {
    let operators: String = (0..500).map(|i| format!("(n0 (\"op{i}\" n0) op{i})")).collect();
    let chain: String = (0..500).map(|i| format!("(n{i} (n{}) link{i})", i + 1)).collect();
    let source = format!(
        "#lang eopl
         (define lexical '((comment (\"%\" (arbno letter)) skip) (n (digit) number)))
         (define grammar '({operators} {chain} (n500 (n) end)))
         (sllgen:make-define-datatypes lexical grammar)
         (define tree ((sllgen:make-string-parser lexical grammar) \"op7%{}1\"))",
        "x".repeat(20_000)
    );
    let outcome = Machine::default().eval(&format!("{source} (display (n0? tree))"));
    assert_eq!((outcome.error, outcome.output.as_str()), (None, "#t"));
}
