//! Laws that hold for every program. `PROPTEST_CASES` raises the number of programs tried.

mod generate;

use framewalk::{Goal, Machine, Need, Options, Snapshot, Stop, builtins};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// No further than this is stepped one instruction at a time.
const LAST_STEP: u64 = 40_000;

fn loaded(program: &str) -> Machine {
    let mut machine = Machine::default();
    machine.provide_input(Some("1 (2 3) four"));
    machine.provide_input(None);
    machine.load(program);
    machine
}

/// Comes to a step for the second time. Early in a first run the timeline stops for samples so often
/// that nothing is fused.
fn replay(machine: &mut Machine, step: u64) -> Snapshot {
    machine.seek(step);
    machine.seek(0);
    machine.seek(step)
}

/// Moves in strides too short for any step to be fused.
fn walk(machine: &mut Machine, step: u64) -> Snapshot {
    while machine.position() + 1000 < step {
        machine.begin(Goal::Step { step: machine.position() + 1000 });
        while machine.advance().need != Need::Nothing {}
    }
    machine.seek(step)
}

fn steps_of(program: &str, count: u64) -> Vec<u64> {
    let last = loaded(program).seek(LAST_STEP).step;
    assert!(last > 2000, "{program}");
    (1..=count).map(|part| last * part / count).collect()
}

/// Fails with the first line at which two snapshots differ.
fn same(a: &Snapshot, b: &Snapshot, program: &str) -> Result<(), TestCaseError> {
    if a == b {
        return Ok(());
    }
    let (step, a, b) = (a.step, format!("{a:#?}"), format!("{b:#?}"));
    let (a, b): (Vec<_>, Vec<_>) = (a.lines().collect(), b.lines().collect());
    let at = a.iter().zip(&b).position(|(a, b)| a != b).unwrap_or(0);
    let before = a[at.saturating_sub(8)..at].join("\n");
    Err(TestCaseError::fail(format!("step {step}:\n{before}\n-{}\n+{}\n{program}", a[at], b[at])))
}

fn config(cases: u32) -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Default::default()
    }
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn run_equals_step(seed: u64) {
        let program = generate::program(seed);
        let mut stepped = loaded(&program);
        for step in steps_of(&program, 4) {
            same(&replay(&mut loaded(&program), step), &walk(&mut stepped, step), &program)?;
        }
    }

    #[test]
    fn a_snapshot_is_the_same_by_every_route(seed: u64) {
        let program = generate::program(seed);
        let (mut forward, mut wandering) = (loaded(&program), loaded(&program));
        let pictures: Vec<_> = steps_of(&program, 5).into_iter().map(|step| forward.seek(step)).collect();
        for index in [4, 0, 3, 1, 2] {
            same(&wandering.seek(pictures[index].step), &pictures[index], &program)?;
        }
    }

    #[test]
    fn back_undoes_step(seed: u64, start in 0..4000u64, count in 1..20u64) {
        let mut machine = loaded(&generate::program(seed));
        let before = machine.seek(start);
        let after = machine.step(count);
        prop_assert_eq!(&machine.back(after.step - before.step), &before);
        prop_assert_eq!(machine.step(count), after);
    }

    #[test]
    fn the_previous_stop_is_the_one_that_the_next_comes_from(seed: u64, start in 0..4000u64) {
        let mut machine = loaded(&generate::program(seed));
        machine.seek(start);
        let mut go = |backward| machine.go(Goal::Next { stop: Stop::Call, backward }).step;
        let (first, second, third) = (go(false), go(false), go(false));
        prop_assume!(first < second && second < third);
        prop_assert_eq!((go(true), go(true)), (second, first));
    }
}

proptest! {
    #![proptest_config(config(10))]

    #[test]
    fn a_collection_at_every_allocation_changes_nothing(seed: u64) {
        let program = generate::program(seed);
        let (mut plain, mut collecting) = (loaded(&program), loaded(&program));
        collecting.collect_always();
        for step in [200, 2500, 5000] {
            same(&replay(&mut plain, step), &collecting.seek(step), &program)?;
        }
    }
}

#[test]
fn every_builtin_does_the_same_when_it_is_fused() {
    let arguments = ["", "3", "'(1 2)", "7 2", "1/2 0.5", "'(1 2) '(1 2)", "- '(1 2)", "1 2 3"];
    for builtin in builtins().iter().filter(|b| !b.keyword && b.usage.starts_with('(')) {
        let calls = arguments.map(|list| format!("(guard (e (#t 0)) ({} {list}))", builtin.name));
        let program = format!(
            "(define (try) (list {})) (define all (list (try) (try) (try) (try) (try)))
             (do ((i 0 (+ i 1))) ((= i 300)))",
            calls.join(" ")
        );
        let dialect = builtin.dialect.unwrap_or_default();
        let mut machine = Machine::new(Options { dialect, ..Options::default() });
        machine.provide_input(None);
        machine.load(&program);
        let first = machine.seek(LAST_STEP);
        same(&replay(&mut machine, first.step), &first, &program).unwrap();
    }
}
