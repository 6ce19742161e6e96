//! Finds the frame from which each frame was opened: its control link.
//!
//! A frame has no word for its caller, so a run pays nothing for this. The caller of a `let` is its
//! parent, that of a call under way is on the stack, and that of a recent call is in the trace.

use rustc_hash::FxHashMap;

use super::{Activation, Vm};
use crate::compile::Pc;
use crate::expand::ScopeKind;
use crate::value::Value;
use crate::value::layout::GLOBAL;

/// For some frames of hidden code on the stack, the number of the learner's frame that waits below
/// them. A library procedure may recurse as deep as its list is long, and this saves each of its calls that walk.
/// The keys are addresses, so a collection empties it.
pub(super) type CallerCache = FxHashMap<usize, Option<u64>>;

/// The distance between the activations of one walk that get an entry in the cache.
const CACHE_GAP: usize = 32;

impl Vm {
    /// For each of these drawn frames, the number of its caller's frame if that is known. `waiting`
    /// must include the activations on the stack that opened any of them.
    pub fn callers(
        &self,
        frames: &[usize],
        waiting: &[Activation],
    ) -> FxHashMap<usize, Option<u64>> {
        let is_call = |frame: usize| self.scope_of(frame).is_call();
        let of_let = |frame: usize| {
            let is_let = frame != GLOBAL
                && !is_call(frame)
                && !matches!(
                    self.scope_of(frame).kind,
                    ScopeKind::Definition { .. } | ScopeKind::Copy
                );
            is_let.then(|| self.frame_number(self.drawn(self.cx.heap.parent(frame))))
        };
        let mut callers: FxHashMap<_, _> = frames.iter().map(|&f| (f, of_let(f))).collect();
        for recent in self.recent() {
            if let Some(caller @ None) = callers.get_mut(&recent.frame) {
                *caller = recent.caller;
            }
        }
        let mut cache = CallerCache::default();
        for activation in waiting {
            if let Some(frame) = self.own_frames(activation.frame, activation.at).last()
                && let Some(caller @ None) = callers.get_mut(&frame)
            {
                *caller = self.waiting_caller(frame, activation.below, &mut cache);
            }
        }
        callers
    }

    /// The instruction that opened a frame other than the global one.
    pub fn opened_at(&self, frame: usize) -> Pc {
        self.cx.heap.mark(Value::object_at(frame)) as Pc
    }

    /// The number of a call frame's caller, if that is waiting on the stack `below` the call. Where
    /// a built-in such as `map` made the call, the caller is the code that called the built-in.
    fn waiting_caller(
        &self,
        frame: usize,
        below: &[Value],
        cache: &mut CallerCache,
    ) -> Option<u64> {
        if !self.scope_of(frame).is_call() {
            return None;
        }
        let number = |caller: Activation| self.frame_number(self.drawn(caller.frame));
        let (site, mut waiting) = (self.opened_at(frame), self.waiting_in(below));
        if self.visible_span(site).is_some() {
            // After a tail call the activation below waits at some other call.
            return waiting.next().filter(|outer| outer.at == site).map(number);
        }
        let mut passed = Vec::new();
        let found = waiting.enumerate().find_map(|(index, outer)| {
            if self.visible_span(outer.at).is_some() {
                return Some(Some(number(outer)));
            }
            // A frame identifies an activation only if that activation opened it.
            let own = self.own_frames(outer.frame, outer.at).next()?;
            passed.extend((index % CACHE_GAP == 0).then_some(own));
            cache.get(&own).copied()
        });
        cache.extend(passed.into_iter().map(|own| (own, found.flatten())));
        found.flatten()
    }

    /// Adds its caller to the trace's latest note of a frame. The activations that wait for the
    /// frame's call are in the first `below` words of the stack.
    pub(super) fn note_waiting_caller(&mut self, frame: usize, below: usize) {
        if self.scope_of(frame).drawn {
            let mut cache = std::mem::take(&mut self.trace.callers);
            let caller = self.waiting_caller(frame, &self.state.stack[..below], &mut cache);
            self.trace.callers = cache;
            self.trace.set_latest_caller(frame, caller);
        }
    }

    /// Notes the caller of the call frame that has just become current. `from` was current before.
    pub(super) fn note_caller(&mut self, from: usize) {
        let frame = self.state.frame;
        if self.is_watched() && self.scope_of(frame).drawn {
            match self.visible_span(self.opened_at(frame)) {
                Some(_) => {
                    self.trace.set_latest_caller(frame, Some(self.frame_number(self.drawn(from))))
                }
                None => self.note_waiting_caller(frame, self.base()),
            }
        }
    }
}
