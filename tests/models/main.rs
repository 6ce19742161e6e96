//! The models of evaluation and the misconceptions, through the public API.

mod frames;
mod lazy;
mod misconceptions;
mod random;
mod results;
#[path = "../running/mod.rs"]
mod running;
mod terms;

use framewalk::{Machine, Model, Options, Snapshot};

fn machine(model: Model) -> Machine {
    Machine::new(Options { model, ..Options::default() })
}

/// The value of a program, or its error with the hint.
fn run(model: Model, program: &str) -> Result<String, String> {
    let outcome = machine(model).eval(program);
    match outcome.error {
        Some(error) => Err(format!("{} {}", error.message, error.hint.unwrap_or_default())),
        None => Ok(outcome.value.unwrap_or_default()),
    }
}

/// The snapshot of every step after the start.
fn steps(model: Model, program: &str) -> Vec<Snapshot> {
    running::steps_on(machine(model), program)
}

const MODELS: [Model; 5] =
    [Model::Lexical, Model::Dynamic, Model::Immutable, Model::Recursive, Model::Substitution];
