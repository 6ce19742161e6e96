//! Surveys the stack in one pass: which frames wait, and what the waiting calls hold. The pass is
//! always whole, so its counts are exact. It takes a few nanoseconds for each call.

use super::select::Selection;
use crate::compile::Pc;
use crate::machine::{Activation, Vm};
use crate::value::layout::GLOBAL;
use crate::value::{AddressSet, Value};

/// The activations between two of `StackSurvey::blocks`.
const BLOCK: usize = 64;

pub(super) struct StackSurvey<'a> {
    /// The frames that the activations have opened.
    pub opened: AddressSet,
    /// The drawn ones among them, innermost first.
    pub frames: Vec<u32>,
    /// For each scope, the number of its `frames` and the index there of the outermost.
    pub by_scope: Vec<(u32, u32)>,
    /// The frames in which a hidden procedure, such as a promise's or the body of `guard`, is
    /// evaluating the learner's code. They wait too, though no activation opened them.
    pub resumed: AddressSet,
    /// The number of waiting activations in the learner's code.
    pub calls: u64,
    /// The roots, innermost first: the opened frames that hold a pointer, and the other values.
    pub root_frames: Vec<u32>,
    pub root_values: Vec<Value>,
    /// Every `BLOCK`th activation, and the index in `frames` from which its frames are listed.
    blocks: Vec<(Activation<'a>, usize)>,
}

/// The facts about an activation that depend only on its instruction.
#[derive(Clone, Copy)]
struct Site {
    at: Pc,
    /// The number of frames that it has opened.
    frames: usize,
    /// Whether it is in the learner's code.
    is_visible: bool,
}

#[inline(always)]
pub(super) fn has_pointer(mut values: &[Value]) -> bool {
    while let [value, rest @ ..] = values {
        if value.is_pointer() {
            return true;
        }
        values = rest;
    }
    false
}

impl<'a> StackSurvey<'a> {
    /// Takes roots from the innermost `rooted` activations only.
    pub fn new(vm: &'a Vm, rooted: usize) -> Self {
        let (running, heap) = (vm.running(), &vm.cx.heap);
        let (mut opened, mut resumed) = (AddressSet::new(heap), AddressSet::new(heap));
        let (mut frames, mut root_frames, mut root_values) = (Vec::new(), Vec::new(), Vec::new());
        let (mut blocks, mut calls, scopes) = (Vec::new(), 0, &vm.program.expander.scopes.all);
        let mut by_scope = vec![(0, 0); scopes.len()];
        // A deep recursion waits many times at each of a few instructions, so these are cached.
        let mut sites = [Site { at: Pc::MAX, frames: 0, is_visible: false }; 64];
        let (mut next, mut waiting, mut index) = (Some(running), vm.waiting_in(running.below), 0);
        while let Some(activation @ Activation { mut frame, at, values, .. }) = next {
            let site = &mut sites[at % 64];
            if site.at != at {
                let (frames, span) = (vm.own_frame_count(frame, at), vm.visible_span(at));
                *site = Site { at, frames, is_visible: span.is_some() };
            }
            if index % BLOCK == 0 {
                blocks.push((activation, frames.len()));
            }
            calls += u64::from(site.is_visible);
            if site.is_visible && !vm.scope_of(frame).drawn {
                resumed.insert(vm.drawn(frame));
            }
            let (is_rooted, mut left) = (index < rooted, site.frames);
            while left > 0 && frame != GLOBAL {
                let (parent, scope) = (heap.parent(frame), heap.scope(frame));
                if opened.insert(frame) {
                    if scopes[scope].drawn {
                        by_scope[scope] = (by_scope[scope].0 + 1, frames.len() as u32);
                        frames.push(frame as u32);
                    }
                    let slots = || heap.contents(frame, &vm.program.sizes);
                    if is_rooted && (parent != GLOBAL || has_pointer(slots())) {
                        root_frames.push(frame as u32);
                    }
                }
                (frame, left) = (parent, left - 1);
            }
            if is_rooted && site.frames == 0 {
                root_values.push(Value::object_at(frame));
            }
            if is_rooted && has_pointer(values) {
                root_values.extend(values.iter().take(rooted));
            }
            // Most deep stacks repeat one call, so the rest of such a block is taken in a tight loop.
            if !is_rooted && site.frames == 1 && vm.scope_of(activation.frame).drawn {
                let (start, mut below) = (frames.len(), activation.below);
                for (frame, rest) in activation.repeats().take(BLOCK - 1 - index % BLOCK) {
                    opened.insert(frame);
                    frames.push(frame as u32);
                    below = rest;
                }
                let (count, tally) =
                    (frames.len() - start, &mut by_scope[heap.scope(activation.frame)]);
                *tally = (tally.0 + count as u32, frames.len() as u32 - 1);
                calls += count as u64 * u64::from(site.is_visible);
                (waiting, index) = (vm.waiting_in(below), index + count);
            }
            (next, index) = (waiting.next(), index + 1);
        }
        calls -= u64::from(vm.visible_span(running.at).is_some());
        Self { opened, frames, by_scope, resumed, calls, root_frames, root_values, blocks }
    }

    /// Some activations, among which are all that opened one of the `selection`'s frames.
    pub fn openers(&self, vm: &'a Vm, selection: &Selection) -> Vec<Activation<'a>> {
        let mut missing = selection.frames.iter().filter(|&&f| self.opened.contains(f)).count();
        let (mut openers, count) = (Vec::new(), self.blocks.len());
        // The selected frames are mostly at the two ends of the stack, so this works inward.
        for turn in 0..count {
            if missing == 0 {
                break;
            }
            let index = if turn % 2 == 0 { turn / 2 } else { count - 1 - turn / 2 };
            let (first, start) = self.blocks[index];
            let end = self.blocks.get(index + 1).map_or(self.frames.len(), |next| next.1);
            let frames = self.frames[start..end].iter();
            let found = frames.filter(|&&frame| selection.kept.contains(frame as usize)).count();
            if found > 0 {
                missing -= found;
                openers.push(first);
                openers.extend(vm.waiting_in(first.below).take(BLOCK - 1));
            }
        }
        openers
    }
}
