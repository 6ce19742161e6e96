//! Steps through a program, for the tests that look at every snapshot.

// Each test crate compiles this file, and not all of them use all of it.
#![allow(dead_code)]

use framewalk::{EventKind, Machine, Snapshot, Status};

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
