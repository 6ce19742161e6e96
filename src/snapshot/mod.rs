//! The machine's state at one step, as plain data. It only reads the machine.
//!
//! `stack`, `reach` and `finished` find what is live, `select` chooses what to keep of that, and `frames`,
//! `objects`, `waiting` and `event` describe it. `view` puts the parts together.

mod event;
mod finished;
mod frames;
mod macros;
#[cfg(target_arch = "wasm32")]
mod meaning;
mod names;
mod objects;
mod reach;
mod select;
mod sentences;
mod stack;
mod substitution;
mod types;
mod view;
mod waiting;

#[cfg(target_arch = "wasm32")]
pub(crate) use meaning::Meaning;
pub use types::*;
pub(crate) use view::View;
