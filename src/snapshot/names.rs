//! Resolves a name on request, for hovering and for `Machine::lookup`, as the machine would.

use super::reach::{Bounds, Reach};
use super::{Detail, Lookup, Reference, View};
use crate::builtins::table;
use crate::syntax::{Datum, Span};
use crate::value::Value;
use crate::value::layout::GLOBAL;

/// The most frames in a lookup's path. A longer one keeps its start and its last frame.
const MAX_PATH: usize = 1000;

impl View<'_> {
    /// The frame that binds a name as seen from `from`, and the value, which may be unset.
    pub(super) fn find(self, name: &str, from: usize) -> Option<(usize, Value)> {
        let vm = self.vm;
        let local = vm.chain(from).find_map(|frame| {
            let slot = vm.scope_of(frame).slot_of(name)?;
            let value = vm.cx.heap.slot(frame, slot);
            let is_copy = vm.scope_of(frame).variables[slot].stands_for.is_some();
            (value != Value::UNSET || !(is_copy || vm.binds_when_defined()))
                .then_some((frame, value))
        });
        if local.is_none() && vm.chain(from).any(|frame| self.is_isolated(frame)) {
            return Some((GLOBAL, table().value_of(name, vm.cx.world.language)?));
        }
        let scopes = &vm.program.expander.scopes;
        let in_library = || {
            vm.state
                .defined
                .iter()
                .rfind(|&&cell| *scopes.cells[cell as usize].name == *name)
                .copied()
        };
        let cell =
            |cell: u32| Some(vm.state.cells[cell as usize]).filter(|&value| value != Value::UNSET);
        let global = || {
            let value = scopes.find_global(name).and_then(cell);
            value
                .or_else(|| table().value_of(name, vm.cx.world.language))
                .or_else(|| cell(in_library()?))
        };
        local.or_else(|| Some((GLOBAL, global()?)))
    }

    /// Whether a name that `find` located in `frame` is a built-in, or a definition of hidden code.
    pub(super) fn is_builtin(self, name: &str, frame: usize) -> bool {
        let scopes = &self.vm.program.expander.scopes;
        let is_own = |cell: u32| {
            self.vm.state.is_listed[cell as usize]
                || self.vm.state.cells[cell as usize] == Value::UNSET
        };
        frame == GLOBAL && !scopes.find_global(name).is_some_and(is_own)
    }

    /// The drawn frames from `from` up to `to`.
    pub(super) fn path(self, from: usize, to: usize) -> Vec<usize> {
        let before = self
            .vm
            .chain(from)
            .take_while(|&frame| frame != to)
            .filter(|&frame| self.vm.scope_of(frame).drawn);
        before.take(MAX_PATH - 1).chain([self.vm.drawn(to)]).collect()
    }

    /// The frame with this id, if it is reachable or still in the trace.
    fn frame_with(self, id: &str) -> Option<usize> {
        if id == "global" {
            return Some(GLOBAL);
        }
        let number: u64 = id.strip_prefix('f')?.parse().ok()?;
        let vm = self.vm;
        let search = |bounds| {
            let reach = Reach::new(vm, bounds);
            let captured = reach.captured.iter().map(|entry| &entry.0);
            let live = reach.stack.frames.iter().chain(captured).map(|&frame| frame as usize);
            let recent = reach.recent.keys().flat_map(|&frame| vm.chain(frame).take(100));
            let recent = recent.filter(|&frame| vm.scope_of(frame).drawn);
            live.chain(recent).find(|&frame| vm.frame_number(frame) == number)
        };
        search(Bounds::of(vm, Detail::default()))
            .or_else(|| if vm.is_large() { search(Bounds::NONE) } else { None })
    }

    /// Where a name is found from a frame, or from the current one. `None` if there is no such frame.
    pub fn lookup(self, name: &str, frame: Option<&str>) -> Option<Lookup> {
        let from = frame.map_or(Some(self.vm.current_frame()), |id| self.frame_with(id))?;
        let found = self.find(name, from);
        let path = self.path(from, found.map_or(GLOBAL, |(frame, _)| frame));
        let bound = found.filter(|&(_, value)| !value.is_unfilled());
        Some(Lookup {
            path: path.into_iter().map(|frame| self.frame_id(frame)).collect(),
            frame: bound.map(|(frame, _)| self.frame_id(frame)),
            value: bound.map(|(_, value)| self.value(value)),
        })
    }

    /// The binding that the name at a UTF-16 offset refers to, as far as the code is compiled.
    pub fn reference(self, source: u32, offset: u32) -> Option<Reference> {
        let (vm, scopes) = (self.vm, &self.vm.program.expander.scopes);
        let text = vm.program.texts.get(source as usize)?;
        let byte = text.source.byte_of(offset);
        let is_here = |span: Span| (span.start..span.end).contains(&byte);
        let mut syntax = text.forms.as_ref().ok()?.iter().find(|form| is_here(form.span()))?;
        while let Datum::List(items, tail) = syntax.datum() {
            syntax = items.iter().chain(tail).find(|item| is_here(item.span()))?;
        }
        let (name, span) = (syntax.ident()?.name(), syntax.span());
        let declared = || {
            scopes
                .all
                .iter()
                .flat_map(|scope| &scope.variables)
                .map(|variable| variable.span)
                .find(|declared| declared.original() == span)
        };
        let local = vm.program.expander.declarations.get(&span).copied().or_else(declared);
        let (declaration, frame) = match local {
            Some(declaration) => {
                let binds = |&frame: &usize| {
                    vm.scope_of(frame)
                        .variables
                        .iter()
                        .any(|variable| variable.span.original() == declaration.original())
                };
                (Some(declaration), vm.chain(vm.current_frame()).find(binds))
            }
            None => {
                let cell =
                    scopes.find_global(name).filter(|&cell| vm.state.is_listed[cell as usize]);
                (
                    cell.map(|cell| scopes.cells[cell as usize].span),
                    self.find(name, GLOBAL).map(|_| GLOBAL),
                )
            }
        };
        let declaration = declaration.and_then(|span| self.span(span));
        Some(Reference {
            name: name.to_string(),
            declaration,
            frame: frame.map(|frame| self.frame_id(frame)),
        })
    }
}
