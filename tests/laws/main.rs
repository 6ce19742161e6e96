//! Laws that hold for every program. `PROPTEST_CASES` raises the number of programs tried.

mod generate;

use std::fmt::Display;

use framewalk::{Detail, Goal, Machine, Options, Snapshot, Stop, builtins};
use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, RngSeed, TestRng};

use generate::Case;

/// No run is followed further than this.
const LAST_STEP: u64 = 40_000;

fn random_case(seed: u64) -> Case {
    let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &[seed.to_le_bytes(); 4].concat());
    generate::case(&mut |bound| rng.next_u32() as usize % bound)
}

impl Display for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{} {}\n{}", self.settings.language.name, self.settings.model.name, self.program)
    }
}

fn loaded(case: &Case) -> Machine {
    let mut machine = Machine::with_settings(case.settings);
    machine.provide_input(Some("1 (2 3) four"));
    machine.provide_input(None);
    machine.load(&case.program);
    machine
}

/// Comes to a step by a replay from the start, which going back forces. Early in a first run the
/// timeline stops for samples so often that nothing is fused.
fn replay(machine: &mut Machine, step: u64) -> Snapshot {
    machine.seek(step);
    machine.back(1);
    machine.seek(step)
}

/// Evenly spaced steps, the last of which is late enough for some steps before it to be fused.
fn steps_of(case: &Case, count: u64) -> Vec<u64> {
    let last = loaded(case).seek(LAST_STEP);
    assert!(last.step > 1000, "{:?}\n{case}", last.error);
    (1..=count).map(|part| last.step * part / count).collect()
}

/// Fails with the first line at which two snapshots differ.
fn same(a: &Snapshot, b: &Snapshot, program: &dyn Display) -> Result<(), TestCaseError> {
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
        let case = random_case(seed);
        let (mut stepped, mut fused_steps) = (loaded(&case), 0);
        stepped.never_fuse();
        for step in steps_of(&case, 4) {
            let mut run = loaded(&case);
            same(&replay(&mut run, step), &stepped.seek(step), &case)?;
            fused_steps += run.fused_steps();
        }
        prop_assert_eq!(stepped.fused_steps(), 0);
        // The 2,000 steps before a snapshot are never fused.
        prop_assert!(fused_steps > 0 || stepped.position() < 3000, "nothing was fused in {}", case);
    }

    #[test]
    fn a_snapshot_is_the_same_by_every_route(seed: u64) {
        let case = random_case(seed);
        let (mut forward, mut wandering) = (loaded(&case), loaded(&case));
        let pictures: Vec<_> = steps_of(&case, 5).into_iter().map(|step| forward.seek(step)).collect();
        for index in [4, 0, 3, 1, 2] {
            same(&wandering.seek(pictures[index].step), &pictures[index], &case)?;
        }
    }

    #[test]
    fn back_undoes_step(seed: u64, start in 0..4000u64, count in 1..20u64) {
        let mut machine = loaded(&random_case(seed));
        let before = machine.seek(start);
        let after = machine.step(count);
        prop_assert_eq!(&machine.back(after.step - before.step), &before);
        prop_assert_eq!(machine.step(count), after);
    }

    #[test]
    fn the_previous_stop_is_the_one_that_the_next_comes_from(seed: u64, start in 0..4000u64) {
        let mut machine = loaded(&random_case(seed));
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
        let case = random_case(seed);
        let (mut plain, mut collecting) = (loaded(&case), loaded(&case));
        collecting.collect_always();
        for step in [200, 2500, 5000] {
            same(&replay(&mut plain, step), &collecting.seek(step), &case)?;
        }
    }

    #[test]
    fn a_partial_snapshot_is_true_and_the_same_by_every_route(seed: u64) {
        let with_string = |length: usize| {
            let Case { settings, program } = random_case(seed);
            let program = format!("(define ballast (make-string {length:7} #\\a)) {program}");
            Case { settings, program }
        };
        let case = with_string(9_000_000);
        let (mut wandering, mut collecting) = (loaded(&case), loaded(&case));
        let mut small = loaded(&with_string(1));
        collecting.collect_always();
        wandering.seek(LAST_STEP);
        for step in (0..16).map(|index| 50 + index * 173 + seed % 100) {
            let partial = collecting.seek(step);
            prop_assert_eq!(partial.partial, Some(true));
            same(&wandering.seek(step), &partial, &case)?;
            wandering.seek(step * 7);
            small.seek(step);
            let whole = small.snapshot_in(Detail { frames: 10_000, objects: 0 });
            for frame in &partial.frames {
                let truth = whole.frames.iter().find(|other| other.id == frame.id);
                prop_assert_eq!(Some(frame.state), truth.map(|other| other.state), "{}", case);
            }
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
             (do ((i 0 (+ i 1))) ((= i 350)))",
            calls.join(" ")
        );
        let dialect = builtin.dialect.unwrap_or_default();
        let mut machine = Machine::new(Options { dialect, ..Options::default() });
        machine.provide_input(None);
        machine.never_fuse();
        machine.load(&program);
        let first = machine.seek(LAST_STEP);
        machine.always_fuse();
        same(&replay(&mut machine, first.step), &first, &program).unwrap();
        assert!(machine.fused_steps() > 0 || first.step < 2000, "{program}");
    }
}

#[test]
fn a_hot_loop_runs_fused() {
    let mut machine = Machine::default();
    machine.eval("(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))) (fib 25)");
    assert!(machine.fused_steps() > machine.position() * 9 / 10);
}

#[test]
fn the_disassembler_lists_both_instruction_sets() {
    let mut machine = Machine::default();
    machine.always_fuse();
    machine.eval("(define (adder n) (lambda (x) (if (< x 0) x (+ n x)))) ((adder 5) 3)");
    let listing = machine.disassemble();
    let words = listing.split_whitespace().collect::<Vec<_>>().join(" ");
    for line in ["* 1 Get up 1 [0] ; n", "Call 2 tail ; (+ n x)", "Add s0 = parent[0] frame[0]"] {
        assert!(words.contains(line), "{line}\n{listing}");
    }
}
