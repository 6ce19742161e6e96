//! A derivation as data.

use serde::Serialize;

use crate::snapshot::{Problem, Span};

/// The tree of a program's last expression. In each of its texts an environment is written as its
/// index in `environments` between two NUL characters, so that the size of a tree stays linear.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Derivation {
    /// The judgements in pre-order, with their side conditions. After an error, those that were begun.
    pub lines: Vec<Line>,
    /// The bindings of each environment, such as `x ↦ 3`. They mention earlier environments, and their own as `↺`.
    pub environments: Vec<Vec<String>>,
    /// Whether `start` and `end` match the steps of a machine that has the given definitions as its prelude.
    pub timed: bool,
    /// Why there is no whole tree.
    pub error: Option<Problem>,
}

/// A judgement, or a side condition.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Line {
    /// Its distance from the root.
    pub depth: u32,
    /// The rule's name: empty while the judgement is open, and none for a side condition.
    pub rule: Option<&'static str>,
    /// `ρ ⊢ e`, or the side condition.
    pub text: String,
    /// What follows `⇓`, if evaluation came that far.
    pub value: Option<String>,
    /// The expression's place.
    pub span: Option<Span>,
    /// The step after which the machine starts to evaluate it.
    pub start: u32,
    /// The step after which its value is known.
    pub end: u32,
}
