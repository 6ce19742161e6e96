//! The substitution model's view of the machine: a term and a table, and no local frames.
//!
//! Without `set!` no binding of a local frame changes, so such a frame is a substitution that has
//! not been carried out yet. This carries them out. The machine's steps are the rewrites, and the
//! term before and after each is read off the machine itself.

mod sentence;
mod term;
mod writer;

use self::writer::Writer;
use super::reach::{Bounds, Reach};
use super::select::sorted_by_key;
use super::{Binding, Detail, FrameState, Lookup, Omitted, Snapshot, Term, Value as Shown, View};
use crate::compile::stub;
use crate::expand::Scope;
use crate::machine::StepKind;
use crate::syntax::Syntax;
use crate::value::layout::GLOBAL;
use crate::value::{Kind, Value};

/// The table lists the local definitions of this many frames, the newest.
const MAX_LIFTED: usize = 40;

impl View<'_> {
    /// Turns a snapshot of frames into one of terms. `terms` are those that the last steps rewrote.
    pub fn substitute(self, snapshot: &mut Snapshot, mut terms: Vec<Term>) {
        let vm = self.vm;
        let known = terms.last().map_or(Vec::new(), |term| term.renamed.clone());
        snapshot.stack.clear();
        if vm.state.pc != stub::NEXT {
            let (term, stack) = self.term();
            let is_stuck = vm.last().kind == StepKind::Fail;
            terms.pop_if(|last| last.text == term.text);
            terms.push(Term { redex: term.redex.filter(|_| is_stuck), ..term });
            snapshot.stack = stack;
        }
        let renamed = terms.last().into_iter().flat_map(|term| &term.renamed);
        self.reword(&mut snapshot.event, renamed.filter(|name| !known.contains(name)).collect());
        snapshot.terms = Some(terms);
        snapshot.current = "global".into();
        snapshot.omitted = Omitted { frames: 0, objects: 0 };
        snapshot.omitted_runs.clear();
        snapshot.objects.clear();
        snapshot.mutated.clear();
        snapshot.frames.truncate(1);
        let table = &mut snapshot.frames[0];
        (table.label, table.state) = ("Table".into(), FrameState::Running);
        for binding in &mut table.bindings {
            if let Some((_, value)) = self.find(&binding.name, GLOBAL) {
                binding.value = self.written_value(value);
            }
        }
        table.bindings.extend(self.lifted_bindings());
    }

    /// Looks a name up in the table of definitions. `None` for any frame but the global one.
    pub fn lookup_in_table(self, name: &str, frame: Option<&str>) -> Option<Lookup> {
        let global = || "global".to_string();
        let lifted =
            || Some(self.lifted_bindings().into_iter().find(|binding| binding.name == name)?.value);
        let value =
            self.find(name, GLOBAL).map(|(_, value)| self.written_value(value)).or_else(lifted);
        frame.is_none_or(|id| id == "global").then(|| Lookup {
            path: vec![global()],
            frame: value.as_ref().map(|_| global()),
            value,
        })
    }

    /// A value as a term writes it.
    pub(super) fn written_value(self, value: Value) -> Shown {
        // A term writes a record's procedure as its bare name, which would give the row `pt: pt`.
        let is_made = self.vm.cx.heap.is(value, Kind::Bound);
        let text = if is_made { self.text(value, 200) } else { Writer::new(self).value(value) };
        Shown { text, reference: None }
    }

    /// Code that is evaluated in `frame`, with its variables replaced by their values.
    pub(super) fn written_code(self, code: &Syntax, frame: usize) -> String {
        Writer::new(self).code(code, frame, &[])
    }

    /// The entries that `letrec`, named `let` and inner `define`s have added to the table.
    fn lifted_bindings(self) -> Vec<Binding> {
        let vm = self.vm;
        let lifts = |scope: &Scope| scope.variables.iter().any(|v| v.drawn && !v.initialised);
        if !vm.program.expander.scopes.all.iter().any(lifts) {
            return Vec::new();
        }
        let reach = Reach::new(vm, Bounds::of(vm, Detail::default()));
        let waiting = reach.stack.frames.iter().take(reach.bounds.total);
        let live = waiting.chain(reach.captured.iter().map(|entry| &entry.0));
        let finished = reach.recent.keys().copied().filter(|&frame| !reach.has_found(frame));
        let frames = live.map(|&frame| frame as usize).chain(finished);
        let frames = frames.filter(|&frame| lifts(vm.scope_of(frame)));
        let frames: Vec<_> =
            sorted_by_key(frames.map(|frame| (vm.frame_number(frame), frame))).collect();
        let mut bindings = Vec::new();
        for &frame in &frames[frames.len().saturating_sub(MAX_LIFTED)..] {
            for (name, variable, value) in
                self.lifted(frame).filter(|lifted| lifted.2 != Value::UNSET)
            {
                let (value, span) = (self.written_value(value), self.span(variable.span));
                bindings.push(Binding { name, value, span, placeholder: None, made_by: None });
            }
        }
        bindings
    }
}
