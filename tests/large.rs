//! Snapshots of large states, and of steps that follow long built-ins: they are true, the same by
//! every route, and need little replay. `Machine::effort` counts the replay, so nothing is timed.

use framewalk::{
    Frame, FrameState, Goal, HeapObject, Limits, Machine, Need, Options, SEMANTICS, Settings,
    Snapshot, Status,
};

/// A vector of 34 MB, which makes the state large at once.
const BALLAST: &str = "(define ballast (make-vector 4300000 0))";
/// Enough fast steps for the machine to stop watching.
const FAST_LOOP: &str = "(do ((i 0 (+ i 1))) ((= i 3000)))";
const ADDERS: &str = "(define (make-adder n) (lambda (x) (+ n x))) (define add5 (make-adder 5))";

fn with(limits: Limits) -> Machine {
    Machine::new(Options { limits, ..Options::default() })
}

fn after(program: &str) -> Machine {
    let mut machine = Machine::default();
    machine.eval(program);
    machine
}

/// The result of an action, and the effort that it took.
fn measured<T>(machine: &mut Machine, action: impl FnOnce(&mut Machine) -> T) -> (T, u64) {
    let before = machine.effort();
    let result = action(machine);
    (result, machine.effort() - before)
}

/// Checks that the last steps of a program look the same when they are stepped through for the
/// first time, and when they are reached backward from the end of a run.
#[track_caller]
fn last_steps_agree(settings: Settings, program: &str, count: u64) -> Vec<Snapshot> {
    let (mut run, mut stepped) =
        (Machine::with_settings(settings), Machine::with_settings(settings));
    run.eval(program);
    let mut backward = vec![run.snapshot()];
    backward.extend((1..count).map(|_| run.back(1)));
    stepped.never_fuse();
    stepped.load(program);
    for snapshot in backward.iter().rev() {
        assert_eq!(&stepped.seek(snapshot.step), snapshot, "{program}");
    }
    backward
}

#[test]
fn a_large_state_looks_the_same_by_every_route() {
    let endings = [
        "(add5 (let ((y 1)) (vector-set! ballast 0 (make-adder y)) y))",
        "(define xs (list 3 1 2)) (vector-fill! ballast 1) (sort! xs <)",
        "(define (down n) (if (= n 0) (car n) (+ 1 (call/cc (lambda (k) (down (- n 1))))))) (down 3000)",
    ];
    for ending in endings {
        let program = format!("{ADDERS} {BALLAST} {FAST_LOOP} {ending}");
        let snapshots = last_steps_agree(Settings::default(), &program, 20);
        assert!(snapshots.iter().all(|snapshot| snapshot.partial == Some(true)), "{ending}");
    }
}

#[test]
fn a_large_state_looks_the_same_by_every_route_in_each_model() {
    // A model that copies its values would copy the ballast at each use, so nothing mentions it.
    let program = format!("{ADDERS} {BALLAST} {FAST_LOOP} (add5 (let ((y 1)) y))");
    for model in SEMANTICS.iter().filter(|model| model.misconception().is_none()) {
        let mut settings = Settings::default();
        settings.model = model;
        last_steps_agree(settings, &program, 5);
    }
}

#[test]
fn garbage_does_not_make_a_state_large() {
    let program = format!("{ADDERS} {BALLAST} {FAST_LOOP} (add5 1) (set! ballast 0) (add5 2)");
    let snapshots = last_steps_agree(Settings::default(), &program, 20);
    let (last, first) = (&snapshots[0], &snapshots[19]);
    assert_eq!((first.partial, last.partial), (Some(true), None));
    let finished = |snapshot: &Snapshot| {
        snapshot.frames.iter().filter(|frame| frame.state == FrameState::Finished).count()
    };
    assert!(finished(first) <= 1 && finished(last) > 100);
}

#[test]
fn short_forms_show_their_finished_frames_in_a_large_state() {
    let program = |ballast: usize| {
        format!(
            "{ADDERS} (define ballast (make-vector {ballast:7} 0)) (define far (make-list 50000 0))
             (define (hide n) (let ((m n)) (set-car! (last-pair far) (lambda () m)) n))
             (define (jump n) (+ 1 (call/cc (lambda (k) (list-set! far 40000 k) n))))
             (add5 1) (map (lambda (x) ((make-adder x) x)) '(1 2)) (hide 3) (jump 4) (add5 5)"
        )
    };
    let (mut large, mut small) = (after(&program(4_300_000)), after(&program(1)));
    let end = small.position();
    for step in (end - 60..=end).rev() {
        let (partial, whole) = (large.seek(step), small.seek(step));
        assert_eq!(partial.partial, Some(true));
        // Only a frame that is kept alive from far down the list may be missing.
        let is_near = |frame: &&Frame| frame.kept_by.as_deref().is_none_or(|name| name == "add5");
        let summary = |frame: &Frame| (frame.id.clone(), frame.state, frame.returned.clone());
        let near = |s: &Snapshot| s.frames.iter().filter(is_near).map(summary).collect::<Vec<_>>();
        assert!(near(&partial).iter().all(|frame| near(&whole).contains(frame)), "{step}");
        assert!(near(&partial).len() + 1 >= near(&whole).len(), "{step}");
    }
    let labels: Vec<_> = large.seek(end).frames.into_iter().map(|frame| frame.label).collect();
    assert!(labels.contains(&"add5".into()) && !labels.contains(&"hide".into()), "{labels:?}");
}

#[test]
fn a_partial_snapshot_says_nothing_that_a_whole_one_denies() {
    let program = |ballast: usize| {
        format!(
            "{ADDERS} (define ballast (make-vector {ballast:7} 0))
             (define far (make-list 50000 0)) (define end (last-pair far))
             (define (hide! n) (let ((m n)) (set-car! end (lambda () m)) (set! end #f) n))
             (define (nest n) (if (= n 0) (hide! (add5 n)) (+ 1 (nest (- n 1)))))
             (nest 5000)"
        )
    };
    let (mut large, mut small) = (after(&program(4_300_000)), after(&program(1)));
    let step = small.position() - 10_030;
    for step in step..step + 40 {
        let (partial, whole) = (large.seek(step), small.seek(step));
        assert_eq!((partial.partial, whole.partial), (Some(true), None));
        assert_eq!((&partial.event, &partial.current), (&whole.event, &whole.current));
        assert_eq!((&partial.stack, partial.stack_omitted), (&whole.stack, whole.stack_omitted));
        let all = small.snapshot_in(framewalk::Detail { frames: 10_000, objects: 0 }).frames;
        for frame in &partial.frames {
            let same = all.iter().find(|other| other.id == frame.id).unwrap();
            assert_eq!((frame.state, &frame.kept_by), (same.state, &same.kept_by));
            let is_known = frame.label == "nest" && frame.state == FrameState::Waiting;
            assert!(frame.caller == same.caller || (frame.caller.is_none() && !is_known));
        }
        let total = |s: &Snapshot| s.frames.len() as u64 + s.omitted.frames;
        assert!((4900..=total(&whole)).contains(&total(&partial)));
        assert!((1000..=whole.omitted.objects).contains(&partial.omitted.objects));
        assert!(partial.frames.iter().any(|frame| frame.kept_by.as_deref() == Some("add5")));
    }
}

#[test]
fn the_calls_of_a_large_stack_are_counted_exactly() {
    let program = "(define (up n) (if (= n 0) (car n) (let ((m (- n 1))) (+ 1 (up m)))))
        (define (down n) (if (= n 0) (up 5000) (+ 1 (down (- n 1))))) (down 700000)";
    let snapshot = after(program).snapshot();
    assert_eq!(snapshot.partial, Some(true));
    assert_eq!(snapshot.stack.len() as u64 + snapshot.stack_omitted, 705_001);
    assert_eq!(snapshot.frames.len() as u64 + snapshot.omitted.frames, 710_002);
    let run = &snapshot.omitted_runs[0];
    assert_eq!((&*run.label, &*run.first, run.count), ("down", "f4", 699_997));
    assert_eq!(snapshot.frames[3].caller.as_deref(), Some("f2"));
}

#[test]
fn data_that_only_finished_frames_hold_is_not_counted_in_full() {
    let program = "(define (size xs) (length xs)) (size (iota 1500000))";
    let snapshots = last_steps_agree(Settings::default(), program, 3);
    let (end, frame) = (&snapshots[0], &snapshots[0].frames[1]);
    assert_eq!((end.partial, frame.state), (Some(true), FrameState::Finished));
    assert_eq!(frame.returned.as_ref().unwrap().text, "1500000");
    assert!((1000..100_000).contains(&end.omitted.objects));
}

#[test]
fn frames_leave_the_window_after_much_allocation_by_every_route() {
    let program = format!(
        "{ADDERS} {FAST_LOOP} (define (waste) (vector-length (make-vector 1000000 0)))
         (do ((i 0 (+ i 1))) ((= i 12)) (waste)) (add5 1)"
    );
    let frames = last_steps_agree(Settings::default(), &program, 30)[0].frames.len();
    assert!((10..30).contains(&frames), "{frames}");
}

#[test]
fn a_loop_that_allocates_fast_is_not_watched_and_looks_the_same() {
    let program = "(define (fresh) (let ((v (make-vector 100000 0))) (vector-length v)))
        (do ((i 0 (+ i 1))) ((= i 1500)) (if (< i 1000) (fresh) (begin (fresh) (fresh))))";
    let mut machine = after(program);
    let run = machine.effort();
    // Watched, the collector would trace all 1.6 GB once more, at an effort of 400 million.
    let (end, before) = (machine.snapshot(), machine.back(30));
    assert!(run < 300_000_000 && end.frames.len() > 150, "{run}");
    let mut told = Machine::default();
    told.load(program);
    assert_eq!((told.seek(before.step), told.step(30)), (before, end));
}

#[test]
fn a_long_list_does_not_crowd_out_the_rest_of_a_partial_snapshot() {
    let program = format!("(define xs (iota 1500000)) (define tree '((1) (2 (3)))) {ADDERS}");
    let snapshot = after(&program).snapshot();
    assert_eq!((snapshot.partial, snapshot.frames.len()), (Some(true), 2));
    assert!((20..60).contains(&snapshot.objects.len()), "{}", snapshot.objects.len());
    let has_car = |text| {
        let mut objects = snapshot.objects.iter();
        objects.any(|pair| matches!(pair, HeapObject::Pair { car, .. } if car.text == text))
    };
    assert!(has_car("0") && has_car("(3)"));
}

#[test]
fn frames_far_from_the_roots_are_not_taken_for_finished() {
    let chain = "(define (grow f) (let ((a f)) (let ((b a)) (lambda () b))))";
    let program = format!("{chain} {BALLAST} (define fs (map grow (iota 30000)))");
    let mut machine = after(&program);
    let snapshot = machine.snapshot();
    assert!(snapshot.frames[1..].iter().all(|frame| frame.state == FrameState::Captured));
    // A frame far from every root can still be asked about.
    let last = machine.lookup("b", Some("f90000")).unwrap();
    assert_eq!(last.value.unwrap().text, "29999");
}

#[test]
fn a_large_table_shows_its_first_entries() {
    let fill = "(do ((i 0 (+ i 1))) ((= i 50000)) (hash-table-set! t (- i) i))";
    let snapshot = after(&format!("(define t (make-equal-hash-table)) {fill}")).snapshot();
    let [HeapObject::Hash { entries, size: 50_000, .. }] = &snapshot.objects[..] else { panic!() };
    let values = entries.iter().map(|entry| entry.value.as_ref().unwrap().text.parse().unwrap());
    assert_eq!(values.collect::<Vec<u32>>(), Vec::from_iter(0..100));
}

#[test]
fn the_snapshot_of_a_refusal_replays_nothing() {
    let runaways = [
        "(let loop ((xs '())) (loop (cons 1 xs)))",
        "(define (f n) (+ 1 (f n))) (f 0)",
        "(let loop () (loop))",
    ];
    for program in runaways {
        let mut machine = with(Limits { memory: 40 << 20, steps: 20_000_000, ..Limits::default() });
        assert_eq!(machine.eval(program).status, Status::Limit);
        let (snapshot, effort) = measured(&mut machine, Machine::snapshot);
        assert_eq!((snapshot.status, effort), (Status::Limit, 0), "{program}");
    }
}

#[test]
fn a_large_run_that_is_stopped_is_drawn_without_a_replay() {
    let mut machine = Machine::default();
    let program = format!("{BALLAST} (let loop () (list-tail (iota 50) 9) (loop))");
    machine.append(&program);
    machine.begin(Goal::End);
    (0..9).for_each(|_| assert_eq!(machine.advance().need, Need::Time));
    machine.stop();
    let (snapshot, effort) = measured(&mut machine, Machine::snapshot);
    assert_eq!((snapshot.partial, effort), (Some(true), 0));
    let mut other = Machine::default();
    other.load(&program);
    assert_eq!(other.seek(snapshot.step), snapshot);
}

#[test]
fn back_in_a_heap_too_large_for_regular_checkpoints_replays_little() {
    let mut machine =
        after("(define v (make-vector 11000000 0)) (do ((i 0 (+ i 1))) ((= i 9000000)))");
    let run = machine.effort();
    let (_, first) = measured(&mut machine, |machine| machine.back(1));
    let (_, second) = measured(&mut machine, |machine| machine.back(1));
    assert!(first < run / 4 && second < run / 100, "{run} {first} {second}");
}

#[test]
fn long_builtins_in_the_window_are_not_replayed() {
    let slow = [
        "(do ((i 0 (+ i 1))) ((= i 100)) (gcd (expt 7 20000) (expt 11 15000)))",
        "(define xs (iota 100000)) (let () FAST (do ((i 0 (+ i 1))) ((= i 80)) (fold-left + 0 xs)))",
    ];
    for program in slow {
        let program = format!("{FAST_LOOP} {}", program.replace("FAST", FAST_LOOP));
        let mut machine = after(&program);
        let run = machine.effort();
        let (end, effort) = measured(&mut machine, Machine::snapshot);
        assert!(run > 30_000_000 && effort == 0, "{run} {effort} {program}");
        assert!(end.frames.len() > 150);
        let (_, effort) = measured(&mut machine, |machine| machine.back(20));
        assert!(effort < run / 3, "{run} {effort} {program}");
        // A machine that is told the step beforehand watches its window and no more.
        let mut told = Machine::default();
        told.load(&program);
        assert_eq!(told.seek(end.step), end);
    }
}
