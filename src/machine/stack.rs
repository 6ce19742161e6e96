//! Reads the stack, and the chain of frames.

use super::Vm;
use super::control::LINK;
use crate::compile::{Op, Pc, stub};
use crate::expand::Place;
use crate::syntax::{Name, Span};
use crate::value::layout::GLOBAL;
use crate::value::{Kind, Value};

/// A call in progress: one procedure's part of the stack.
#[derive(Clone, Copy)]
pub struct Activation<'a> {
    /// Its current frame.
    pub frame: usize,
    /// The call that it waits at; for the running one, the next instruction.
    pub at: Pc,
    /// Its values on the stack.
    pub values: &'a [Value],
    /// The words under it, in the stack or the segment that holds it.
    pub below: &'a [Value],
}

impl<'a> Activation<'a> {
    /// The frames of the activations directly under this waiting one that wait at the same call, as
    /// in a simple recursion, each with the words under it. This is quicker than `Waiting`.
    #[inline(always)]
    pub fn repeats(self) -> impl Iterator<Item = (usize, &'a [Value])> {
        let (mut below, size, resume) = (self.below, self.values.len(), Value::index(self.at + 1));
        std::iter::from_fn(move || {
            let [rest @ .., frame, _] = Some(below).filter(|b| b.last() == Some(&resume))? else {
                return None;
            };
            below = &rest[..rest.len() - size];
            Some((frame.address(), below))
        })
    }
}

/// An iterator over suspended activations, innermost first.
pub struct Waiting<'a> {
    vm: &'a Vm,
    stack: &'a [Value],
}

impl<'a> Iterator for Waiting<'a> {
    type Item = Activation<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Activation<'a>> {
        loop {
            let [rest @ .., frame, resume] = self.stack else { return None };
            let resume = resume.as_index();
            let base = rest.len() + 1 - self.vm.instruction(resume).depth as usize;
            let (below, values) = (&rest[..base], &rest[base..]);
            if resume == stub::REFILL {
                self.stack = self.vm.segment(values);
                continue;
            }
            self.stack = below;
            let at = if resume <= stub::PASS { resume } else { resume - 1 };
            return Some(Activation { frame: frame.address(), at, values, below });
        }
    }
}

impl Vm {
    /// The running activation.
    pub fn running(&self) -> Activation<'_> {
        let (below, values) = self.state.stack.split_at(self.base());
        Activation { frame: self.state.frame, at: self.state.pc, values, below }
    }

    /// The index on the stack of the running activation's first value.
    #[inline(always)]
    pub(super) fn base(&self) -> usize {
        self.state.stack.len() - self.instruction(self.state.pc).depth as usize
    }

    /// The waiting activations in a piece of stack and in the segments that it goes on in,
    /// innermost first.
    pub fn waiting_in<'a>(&'a self, stack: &'a [Value]) -> Waiting<'a> {
        Waiting { vm: self, stack }
    }

    /// The piece of stack that a segment and a length stand for, as in a continuation's fields.
    pub fn segment(&self, link: &[Value]) -> &[Value] {
        &self.cx.heap.fields(link[0])[..link[1].as_index()]
    }

    /// If a piece of stack goes on in a segment, the link to that; and the words above the link.
    pub fn split_link<'a>(&self, stack: &'a [Value]) -> (Option<&'a [Value]>, &'a [Value]) {
        match stack.split_at_checked(LINK) {
            Some((link, above))
                if link[LINK - 1] == Value::index(stub::REFILL)
                    && self.cx.heap.is(link[0], Kind::Segment) =>
            {
                (Some(link), above)
            }
            _ => (None, stack),
        }
    }

    /// Every activation, innermost first.
    pub fn activations(&self) -> impl Iterator<Item = Activation<'_>> {
        let running = self.running();
        std::iter::once(running).chain(self.waiting_in(running.below))
    }

    /// The instruction's place, if that is in the learner's source.
    pub fn visible_span(&self, at: Pc) -> Option<Span> {
        self.instruction(at).span().filter(|span| self.program.is_visible(*span))
    }

    /// The innermost activation of the learner's own code.
    pub fn learner_activation(&self) -> Option<Activation<'_>> {
        self.activations().find(|activation| self.visible_span(activation.at).is_some())
    }

    /// The library procedure that the program called, if the innermost activations are inside one.
    pub fn builtin_among<'a>(
        &self,
        activations: impl Iterator<Item = Activation<'a>>,
    ) -> Option<Value> {
        let mut unseen =
            activations.take_while(|activation| self.instruction(activation.at).site.is_none());
        Some(
            unseen.find(|activation| matches!(activation.at, stub::ANNOUNCE | stub::PASS))?.values
                [0],
        )
    }

    /// A frame and its ancestors, without the global frame.
    pub fn chain(&self, frame: usize) -> impl Iterator<Item = usize> {
        let local = |frame: usize| (frame != GLOBAL).then_some(frame);
        std::iter::successors(local(frame), move |&frame| local(self.cx.heap.parent(frame)))
    }

    /// The nearest frame that is drawn, from this one up.
    pub fn drawn(&self, frame: usize) -> usize {
        self.chain(frame).find(|&frame| self.scope_of(frame).drawn).unwrap_or(GLOBAL)
    }

    /// The current frame as the learner sees it: the drawn frame of their innermost activation.
    pub fn current_frame(&self) -> usize {
        self.drawn(
            self.learner_activation().map_or(self.state.top_frame, |activation| activation.frame),
        )
    }

    /// The frames that an activation opened itself, innermost first: its `let`s and its call frame.
    pub fn own_frames(&self, frame: usize, at: Pc) -> impl Iterator<Item = usize> {
        self.chain(frame).take(self.own_frame_count(frame, at))
    }

    /// The number of frames that `own_frames` gives. It depends only on the instruction.
    pub fn own_frame_count(&self, frame: usize, at: Pc) -> usize {
        let procedure = &self.program.code.procedures[self.instruction(at).owner as usize];
        let outside = self.program.expander.scopes[procedure.scope].depth;
        let lets = self.scope_of(frame).depth.saturating_sub(outside);
        if at <= stub::PASS { 0 } else { lets as usize + usize::from(procedure.is_lambda) }
    }

    /// A frame's number: 0 for the global frame, then the drawn ones in order of creation.
    #[inline(always)]
    pub fn frame_number(&self, frame: usize) -> u64 {
        if frame == GLOBAL { 0 } else { self.cx.heap.id(Value::object_at(frame)) }
    }

    /// The name that the last step looked up, defined or set.
    pub fn last_name(&self) -> Option<&Name> {
        let (last, cells) = (self.last(), &self.program.expander.scopes.cells);
        match self.instruction(last.at).op {
            Op::Get(place) | Op::Set(place) | Op::Define(place) => match place {
                Place::Local { up, slot } => {
                    let frame = self.chain(last.from).nth(up as usize)?;
                    Some(&self.scope_of(frame).variables.get(slot as usize)?.name)
                }
                Place::Global(cell) | Place::Dynamic(cell) => Some(&cells[cell as usize].name),
            },
            Op::Extend { scope, .. } => {
                Some(&self.program.expander.scopes[scope].variables[0].name)
            }
            Op::Finish { cell, .. } => Some(&cells[cell? as usize].name),
            _ => None,
        }
    }

    /// The call depth. The first `exact` activations are counted, and the rest estimated by size.
    pub fn depth(&self, exact: usize) -> u64 {
        let (mut calls, mut walked, mut left) = (0, 0, 0);
        for (index, activation) in self.activations().take(exact).enumerate() {
            let owner =
                &self.program.code.procedures[self.instruction(activation.at).owner as usize];
            calls += u64::from(owner.is_lambda && self.program.expander.scopes[owner.scope].drawn);
            walked += activation.values.len() as u64 + 2;
            left = if index + 1 == exact { activation.below.len() as u64 } else { 0 };
        }
        calls + left * calls / walked.max(1)
    }
}
