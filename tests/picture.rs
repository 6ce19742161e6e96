//! What makes a frame and a step, as the snapshots show it.

mod running;

use framewalk::EventKind::{self, *};
use framewalk::{Goal, HeapObject, Machine, Snapshot, Status, Stop};
use running::{lookup_of, steps};

const ADDER: &str = "(define (make-adder n) (lambda (x) (+ n x))) (define add5 (make-adder 5))";

fn end(program: &str) -> Snapshot {
    steps("", program).pop().unwrap()
}

fn kinds(before: &str, program: &str) -> Vec<EventKind> {
    steps(before, program).iter().map(|snapshot| snapshot.event.kind).collect()
}

/// `id<parent label state name=value …` for each frame but the global one.
fn frames(snapshot: &Snapshot) -> Vec<String> {
    let line = |frame: &framewalk::Frame| {
        let head = format!(
            "{}<{} {} {:?}",
            frame.id,
            frame.parent.as_ref().unwrap(),
            frame.label,
            frame.state
        );
        frame
            .bindings
            .iter()
            .fold(head, |text, binding| format!("{text} {}={}", binding.name, binding.value.text))
    };
    snapshot.frames[1..].iter().map(line).collect()
}

fn waiting(snapshot: &Snapshot) -> Vec<String> {
    snapshot.stack.iter().map(|entry| format!("{} in {}", entry.text, entry.frame)).collect()
}

#[test]
fn a_call_is_the_steps_that_a_teacher_would_say() {
    assert_eq!(
        kinds(ADDER, "(add5 3)"),
        [Lookup, Call, Lookup, Lookup, Lookup, Apply, Return, Value]
    );
    assert_eq!(kinds("", "(define x (if #t 1 2))"), [Branch, Define]);
    assert_eq!(kinds("", "(let ((x 1)) (set! x 2))"), [Frame, Set, Return, Value]);
}

#[test]
fn a_lookup_goes_from_the_call_frame_to_the_closures() {
    let all = steps(ADDER, "(* 2 (add5 3))");
    let snapshot = lookup_of(&all, "n");
    assert_eq!(snapshot.event.text, "Look up n: not in f2, so try its parent f1, where n is 5.");
    assert_eq!(frames(snapshot), ["f1<global make-adder Captured n=5", "f2<f1 add5 Running x=3"]);
    assert_eq!(snapshot.frames[1].kept_by.as_deref(), Some("add5"));
    assert_eq!(waiting(snapshot), ["(+ □ x) in f2", "(* 2 □) in global"]);
    let Some(HeapObject::Closure { params, env, free, .. }) = snapshot.objects.last() else {
        panic!()
    };
    let free: Vec<_> =
        free.iter().map(|variable| (&*variable.name, variable.frame.as_deref().unwrap())).collect();
    assert_eq!(
        (&params[..], env.as_deref(), &free[..]),
        (&["x".to_string()][..], Some("f1"), &[("+", "global"), ("n", "f1")][..])
    );
}

#[test]
fn each_form_makes_the_frames_of_the_textbooks() {
    assert_eq!(
        frames(&end("(let* ((a 1) (b 2)) b)")),
        ["f1<global let* Finished a=1", "f2<f1 let* Finished b=2"]
    );
    assert_eq!(
        frames(&end("(do ((i 0 (+ i 1))) ((= i 1)))")),
        ["f1<global do Finished i=0", "f2<global do Finished i=1"]
    );
    assert_eq!(
        frames(&end("(let go ((i 1)) (if (> i 0) (go 0)))")),
        [
            "f1<global let Finished go=#<procedure go>",
            "f2<f1 go Finished i=1",
            "f3<f1 go Finished i=0"
        ]
    );
    assert_eq!(
        frames(&end("(define (f a) (define b 2) b) (f 1)")),
        ["f1<global f Finished a=1 b=2"]
    );
    assert_eq!(
        frames(&steps("", "(letrec ((a 1)) a)")[0]),
        ["f1<global letrec Running a=#<placeholder>"]
    );
    assert_eq!(frames(&end("(case 1 ((1) (cond ((or #f 2) => -))))")), [""; 0]);
}

#[test]
fn a_tail_call_finishes_its_caller_and_another_leaves_it_waiting() {
    let program = "(define (g y) y) (define (tail x) (g x)) (define (inner x) (* x (g x)))";
    assert_eq!(
        frames(lookup_of(&steps(program, "(tail 1)"), "y")),
        ["f1<global tail Finished x=1", "f2<global g Running y=1"]
    );
    let all = steps(program, "(inner 4)");
    assert_eq!(
        frames(lookup_of(&all, "y")),
        ["f1<global inner Waiting x=4", "f2<global g Running y=4"]
    );
    assert_eq!(waiting(lookup_of(&all, "y")), ["(* 4 □) in f1"]);
    assert_eq!(all.last().unwrap().frames[1].returned.as_ref().unwrap().text, "16");
}

#[test]
fn built_in_macros_and_procedures_keep_their_insides_to_themselves() {
    assert_eq!(
        frames(&end("(map (lambda (k) k) '(1 2))")),
        ["f1<global λ Finished k=1", "f2<global λ Finished k=2"]
    );
    assert_eq!(
        steps("", "(map (lambda (k) k) '(1))")[3].event.text.split(':').next(),
        Some("map calls the closure")
    );
    assert_eq!(
        steps("", "(cons-stream 1 (f 2))")[0].event.text,
        "cons-stream: leave (f 2) unevaluated, in a promise that remembers Global."
    );
    assert_eq!(
        waiting(&steps("", "(map (lambda (k) k) '(1))")[3]),
        ["□ for (map (lambda (k) k) '(1)) in global"]
    );
    assert_eq!(kinds("", "(map car '((1)))"), [Lookup, Lookup, Apply, Apply, Value]);
    assert_eq!(
        frames(&end("(guard (e (#t e)) (force (delay (raise 1))))")),
        ["f1<global guard Finished e=1"]
    );
}

#[test]
fn an_error_keeps_its_frames_until_something_else_is_evaluated() {
    let mut machine = Machine::default();
    let outcome = machine.eval("(define (f x) (+ 1 (car x))) (f 4) (define never 1)");
    assert_eq!(outcome.status, Status::Error);
    let failed = machine.snapshot();
    assert_eq!(frames(&failed), ["f1<global f Running x=4"]);
    assert_eq!(machine.back(1).status, Status::Paused);
    assert_eq!(frames(&machine.load("f")), ["f1<global f Finished x=4"]);
    assert_eq!(machine.eval("never").status, Status::Error);
    assert_eq!(machine.seek(failed.step), failed);
}

#[test]
fn a_large_state_keeps_what_is_near_and_counts_the_rest() {
    let mut machine = Machine::default();
    machine.eval("(define xs (iota 10000)) (define (down n) (if (= n 0) (car 0) (+ 1 (down (- n 1))))) (down 20000)");
    let snapshot = machine.snapshot();
    assert!(snapshot.frames.iter().any(|frame| frame.id == snapshot.current));
    assert_eq!(snapshot.frames.len() as u64 + snapshot.omitted.frames, 20_002);
    assert_eq!(snapshot.objects.len() as u64 + snapshot.omitted.objects, 10_001);
    assert!(snapshot.frames.len() <= 500 && snapshot.objects.len() < 30);
    assert!(
        snapshot
            .objects
            .iter()
            .any(|object| matches!(object, HeapObject::Pair { car, .. } if car.text == "9999"))
    );
    assert_eq!(
        (&*snapshot.omitted_runs[0].label, snapshot.omitted_runs[0].count),
        ("down", snapshot.omitted.frames)
    );
}

#[test]
fn a_fork_evaluates_in_the_current_frame_and_changes_nothing() {
    let mut machine = Machine::default();
    machine.eval(ADDER);
    machine.load("(add5 3)");
    let paused = machine.step(3);
    let (mut fork, source) = machine.fork("(set! n 100) (define y x) (list n y)");
    fork.seek(u64::MAX);
    assert_eq!(fork.outcome(source).value.as_deref(), Some("(100 3)"));
    assert_eq!(machine.snapshot(), paused);
    assert_eq!(machine.seek(u64::MAX).results.last().unwrap().text, "8");
}

#[test]
fn coarser_steps_go_both_ways() {
    let mut machine = Machine::default();
    machine.load("(define n 0)\n(define (bump)\n  (set! n (+ n 1)))\n(define (twice) (bump) (bump) n)\n(twice)\n(display n)");
    let mut go = |stop, backward| {
        let snapshot = machine.go(Goal::Next { stop, backward });
        (snapshot.event.kind, snapshot.current)
    };
    let line = || Stop::Lines { source: 0, lines: vec![3] };
    assert_eq!(go(line(), false), (Lookup, "f2".into()));
    assert_eq!(go(line(), false), (Lookup, "f3".into()));
    assert_eq!(go(Stop::Out, true), (Lookup, "f1".into()));
    assert_eq!(go(Stop::Over, false), (Return, "f1".into()));
    assert_eq!(go(Stop::Over, true), (Lookup, "f1".into()));
    assert_eq!(go(Stop::Out, false), (Return, "global".into()));
    assert_eq!(go(Stop::Form, false), (Value, "global".into()));
    assert_eq!(go(Stop::Form, true), (Define, "global".into()));
    assert_eq!(machine.seek(u64::MAX).output, "2");
    let changed = machine.go(Goal::Binding { frame: "global".into(), name: "n".into() });
    assert_eq!(
        (changed.event.kind, &*changed.event.old.unwrap().text, &*changed.output),
        (Set, "1", "")
    );
}

#[test]
fn a_raised_error_is_told_by_its_message() {
    for (program, sentence) in [
        ("(guard (e (#t 1)) (error \"too big:\" 5))", "Raise the error “too big: 5”"),
        ("(guard (e (#t 1)) (raise 'stop))", "Raise stop"),
        ("#lang racket\n(check-equal? 1 2)", "Raise the error “name: check-equal?"),
    ] {
        let mut machine = Machine::default();
        machine.load(program);
        let mut steps = (0..20).map(|_| machine.step(1).event.text);
        assert!(steps.any(|text| text.starts_with(sentence)), "{program}");
    }
}

#[test]
fn a_closures_free_names_do_not_grow_when_eval_runs_in_its_frame() {
    let mut machine = Machine::default();
    machine.load("#lang cs61a\n(define (run code) (eval code)) (run '(+ 1 2))");
    let before = machine.step(2);
    assert_eq!(machine.seek(u64::MAX).results.last().unwrap().text, "3");
    assert_eq!((before.objects.len(), machine.seek(2)), (1, before));
}

#[test]
fn a_cut_list_tells_how_many_pairs_are_left_out_also_where_lists_share_a_tail() {
    let mut machine = Machine::default();
    machine.eval(
        "(define all (iota 10000)) (define most (list-tail all 100)) (define half (list-tail all 5000))
         (define few (list-tail all 9900)) (define more (append (iota 3000 -3000) all))",
    );
    let objects = machine.snapshot().objects;
    let item = |wanted: &str| {
        objects.iter().find_map(|object| match object {
            HeapObject::Pair { id, car, .. } if id == wanted => car.text.parse::<i64>().ok(),
            _ => None,
        })
    };
    let mut cuts = 0;
    for object in &objects {
        if let HeapObject::Pair { id, skip: Some(skip), .. } = object {
            assert_eq!(item(&skip.to).unwrap() - item(id).unwrap() - 1, skip.count as i64);
            cuts += 1;
        }
    }
    assert_eq!(cuts, 5);
}
