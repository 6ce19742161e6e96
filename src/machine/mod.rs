//! The evaluator: a stack machine over the arena, which can pause after any step.
//!
//! `execute` carries out one instruction and defines what each means. `fast` runs the same
//! instructions fused, on the same stack and frames, and hands anything unusual back to `execute`.

mod call;
mod callers;
mod checkpoint;
mod control;
mod disassemble;
mod error;
mod evaluate;
mod execute;
mod explain;
mod fast;
mod memory;
mod misconceptions;
mod models;
mod mutation;
mod program;
mod source;
mod stack;
mod state;
mod trace;
mod vm;

pub use checkpoint::Checkpoint;
pub use error::{Diagnostic, Stage};
pub use explain::unreadable_hint;
pub use mutation::Mutation;
pub use program::{Program, Text};
pub use stack::Activation;
pub use state::{Phase, State};
pub use trace::{Coverage, StepKind, WINDOW_STEPS};
pub use vm::{Pause, Strategy, Vm};
