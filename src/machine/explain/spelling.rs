//! Finds the name that a misspelt one was meant to be.

use super::context::MAX_FRAMES;
use crate::builtins::{Body, builtin, table};
use crate::expand::keywords;
use crate::machine::Vm;
use crate::value::Value;

impl Vm {
    /// A hint for a built-in that stands where a local variable of nearly its name was meant, as
    /// `list` does for `lst`.
    pub(super) fn mistaken_builtin(&self, value: Value) -> Option<String> {
        let name = builtin(value.as_builtin()?).name;
        self.learner_site()?.items()?.get(1..)?.iter().find(|operand| operand.is_named(name))?;
        let frames = self.chain(self.current_frame()).take(MAX_FRAMES);
        let near = frames.flat_map(|frame| &self.scope_of(frame).variables).find(|variable| {
            variable.drawn
                && variable.name.len().abs_diff(name.len()) <= 1
                && name.len() > 2
                && edit_distance(variable.name.as_bytes(), name.as_bytes()) == 1
        })?;
        Some(format!("{name} is a built-in. Did you mean {}?", near.name))
    }

    /// The known name that is nearest to an unbound one, if any is near enough.
    pub(super) fn near_miss(&self, name: &str) -> Option<String> {
        let builtins = table()
            .public(self.cx.world.language.libraries)
            .filter(|b| !matches!(b.body, Body::Unsupported));
        let system = keywords()
            .flat_map(|keyword| keyword.names())
            .chain(builtins.map(|builtin| builtin.name));
        let wanted: Vec<u8> = name.bytes().take(100).collect();
        let mut best = (1 + (wanted.len() / 3).min(2), None);
        for candidate in
            self.names_in_scope().map(|known| known.0).chain(system.map(|name| -> &str { name }))
        {
            if candidate != name && candidate.len().abs_diff(wanted.len()) < best.0 {
                let edit_distance = edit_distance(&wanted, candidate.as_bytes());
                if edit_distance < best.0 {
                    best = (edit_distance, Some(candidate));
                }
            }
        }
        best.1.map(|near| {
            if near.eq_ignore_ascii_case(name) {
                format!("{near}, as case matters")
            } else {
                near.into()
            }
        })
    }
}

/// The Damerau–Levenshtein distance between two names, ignoring case and treating `_` as `-`.
fn edit_distance(a: &[u8], b: &[u8]) -> usize {
    let fold = |c: u8| if c == b'_' { b'-' } else { c.to_ascii_lowercase() };
    let width = b.len() + 1;
    let mut cost: Vec<usize> =
        (0..(a.len() + 1) * width).map(|at| at / width + at % width).collect();
    for i in 1..=a.len() {
        for j in 1..=b.len() {
            let at = i * width + j;
            let changed = cost[at - width - 1] + usize::from(fold(a[i - 1]) != fold(b[j - 1]));
            cost[at] = changed.min(cost[at - 1] + 1).min(cost[at - width] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                cost[at] = cost[at].min(cost[at - 2 * width - 2] + 1);
            }
        }
    }
    cost[cost.len() - 1]
}
