//! Derivation trees for `ρ ⊢ e ⇓ v`.
//!
//! A tree is not a second evaluation. It is recorded while the machine steps, so every lookup, branch, error, step
//! number and result of a built-in is the machine's. If the rules and the machine would disagree, the derivation is
//! refused.

mod deriver;
mod rules;
mod stepper;
mod terms;
mod types;

pub use deriver::{derive, derive_with};
pub use types::{Derivation, Line};
