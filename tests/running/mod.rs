//! The ways to run a program that several test crates share.

// Each test crate compiles this file, and not all of them use all of it.
#![allow(dead_code)]

use framewalk::{EventKind, Goal, Machine, Need, Outcome, Settings, Snapshot, Status};

/// A machine that runs `test` submodules, or does not.
pub fn machine_running_tests(test: bool) -> Machine {
    let mut settings = Settings::default();
    settings.test = test;
    Machine::with_settings(settings)
}

/// The outcome of a program in which every required file has the text `file`.
pub fn outcome_with_file(source: &str, file: &str) -> Outcome {
    let mut machine = Machine::default();
    let number = machine.append(source);
    machine.begin(Goal::End);
    loop {
        match machine.advance().need {
            Need::Nothing => return machine.outcome(number),
            Need::File { .. } => assert!(machine.provide_file(Ok(file)).is_some()),
            _ => {}
        }
    }
}

/// The snapshot after each step of `program` on this machine.
pub fn steps_on(mut machine: Machine, program: &str) -> Vec<Snapshot> {
    let mut all = vec![machine.load(program)];
    while all.last().unwrap().status == Status::Paused {
        all.push(machine.step(1));
    }
    all.split_off(1)
}

/// The snapshot after each step of `program`, run after `before`.
pub fn steps(before: &str, program: &str) -> Vec<Snapshot> {
    let mut machine = Machine::default();
    machine.eval(before);
    steps_on(machine, program)
}

/// The last step that looks up `name`.
pub fn lookup_of<'a>(all: &'a [Snapshot], name: &str) -> &'a Snapshot {
    let is_lookup =
        |s: &&Snapshot| s.event.kind == EventKind::Lookup && s.event.name.as_deref() == Some(name);
    all.iter().rfind(is_lookup).unwrap()
}
