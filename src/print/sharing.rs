//! The printer's first pass. It finds the objects that need datum labels, and those that cannot be quoted.

use rustc_hash::FxHashMap;

use super::Style;
use super::compound::{Piece, is_stream, pieces, prints_as_call};
use crate::runtime::Context;
use crate::value::{Kind, Value, marks};

/// A value whose walk as a tree ends within this many parts has no cycle.
const SMALL: usize = 400;

#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    /// Whether the scan has left the object. Meeting it again before then means a cycle.
    pub is_finished: bool,
    pub needs_label: bool,
    /// Whether it is, or holds, something that Racket cannot show under a quote.
    pub needs_call: bool,
    /// Its label, once that has been written.
    pub label: Option<u32>,
}

/// The usage of each object, by its address.
pub(super) type Usages = FxHashMap<usize, Usage>;

/// Pushes the parts that printing shows, the first on top.
fn push_parts(cx: &Context, value: Value, limit: usize, stack: &mut Vec<Value>) {
    let value = cx.heap.unwrapped(value);
    match cx.heap.pair(value) {
        Some(_) if cx.heap.mark(value) == marks::LAZY_PAIR => {}
        Some((car, cdr)) if !is_stream(cx, value) => stack.extend([cdr, car]),
        _ => {
            for piece in pieces(cx, value, Style::Write, limit).into_iter().rev() {
                match piece {
                    Piece::Part(part) => stack.push(part),
                    Piece::Items(vector, first) => {
                        stack.extend(cx.heap.fields(vector)[first..].iter().take(limit).rev());
                    }
                    Piece::Text(_) | Piece::Name(_) => {}
                }
            }
        }
    }
}

fn is_small_tree(cx: &Context, value: Value, limit: usize) -> bool {
    let mut stack = vec![value];
    for _ in 0..limit.min(SMALL) {
        match stack.pop() {
            None => return true,
            Some(value) if stack.len() > SMALL || cx.heap.is(value, Kind::Table) => return false,
            Some(value) => push_parts(cx, value, limit.min(SMALL), &mut stack),
        }
    }
    false
}

/// Walks in the order of printing, as far as a text of `limit` characters can reach.
pub(super) fn scan(cx: &Context, value: Value, style: Style, limit: usize) -> Usages {
    let mut usages = Usages::default();
    let needs_only_cycles = matches!(style, Style::Write | Style::Inspect | Style::Display);
    let is_atom =
        matches!(cx.heap.kind(value), None | Some(Kind::Blob | Kind::Integer | Kind::Fraction));
    if is_atom || (needs_only_cycles && is_small_tree(cx, value, limit)) {
        return usages;
    }
    let mut stack = vec![value];
    // The objects being walked, each with the height of the stack beneath its parts.
    let mut path: Vec<(usize, usize, bool)> = Vec::new();
    let mut budget = limit.saturating_mul(2);
    loop {
        let needs_call = match path.last() {
            Some(&(address, height, needs_call)) if stack.len() == height || budget == 0 => {
                path.pop();
                let usage = usages.entry(address).or_default();
                (usage.is_finished, usage.needs_call) = (true, needs_call);
                needs_call
            }
            _ => {
                let Some(value) = stack.pop().filter(|_| budget > 0) else { return usages };
                let value = cx.heap.unwrapped(value);
                budget -= 1;
                if matches!(
                    cx.heap.kind(value),
                    None | Some(Kind::Blob | Kind::Integer | Kind::Fraction | Kind::Closure)
                ) {
                    continue;
                }
                let needs_call = prints_as_call(cx, value);
                let Some(usage) = usages.get_mut(&value.address()) else {
                    usages.insert(value.address(), Usage { needs_call, ..Usage::default() });
                    path.push((value.address(), stack.len(), needs_call));
                    push_parts(cx, value, limit, &mut stack);
                    continue;
                };
                usage.needs_label |= !usage.is_finished || style == Style::Shared;
                usage.needs_call
            }
        };
        if let Some(parent) = path.last_mut() {
            parent.2 |= needs_call;
        }
    }
}
