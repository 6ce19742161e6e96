//! Submodules: `module`, `module*` and `module+`. Each has a top level of its own, and runs once,
//! when it is first required.

use rustc_hash::FxHashMap;

use super::modules::Module;
use crate::expand::{Expander, GLOBAL_SCOPE, ScopeId, ScopeKind};
use crate::languages::Language;
use crate::models::Define;
use crate::syntax::{Datum, Name, Span, Syntax};

#[derive(Clone)]
struct Submodule {
    name: Name,
    /// The text that declares it.
    source: u32,
    /// The submodule that it stands in.
    parent: Option<usize>,
    /// Whether it sees the names of the module around it, as `module+` and `module*` do.
    sees_parent: bool,
    forms: Vec<Syntax>,
    has_run: bool,
    scope: Option<ScopeId>,
}

/// Every submodule that has been read.
#[derive(Clone, Default)]
pub(in crate::expand) struct Submodules {
    all: Vec<Submodule>,
    /// The index in `all`, by text, parent and name.
    by_path: FxHashMap<(u32, Option<usize>, Name), usize>,
    /// The submodule of each top-level form that came out of one, by the form's span.
    owners: FxHashMap<Span, usize>,
}

impl Submodules {
    /// Records a form that declares or extends a submodule, and returns that submodule's index. Without `has_others`,
    /// only `main` and `test` are recognised.
    pub fn declare(
        &mut self,
        form: &Syntax,
        parent: Option<usize>,
        has_others: bool,
    ) -> Option<usize> {
        let (name, forms) =
            match (form.operands_of(&["module+"]), form.operands_of(&["module", "module*"])) {
                (Some([name, forms @ ..]), _) | (_, Some([name, _, forms @ ..])) => (name, forms),
                _ => return None,
            };
        let name = name
            .ident()
            .filter(|_| has_others || name.is_named("main") || name.is_named("test"))?
            .name()
            .clone();
        let source = form.span().source;
        let index = *self.by_path.entry((source, parent, name.clone())).or_insert(self.all.len());
        if index == self.all.len() {
            let sees_parent = form.operands_of(&["module"]).is_none();
            self.all.push(Submodule {
                name,
                source,
                parent,
                sees_parent,
                forms: Vec::new(),
                has_run: false,
                scope: None,
            });
        }
        self.all[index].forms.extend_from_slice(forms);
        Some(index)
    }

    /// Whether a submodule has this name and is not nested in another.
    pub fn is_top_level_named(&self, index: usize, name: &str) -> bool {
        self.all[index].parent.is_none() && &*self.all[index].name == name
    }

    pub fn has_run(&self, index: usize) -> bool {
        self.all[index].has_run
    }

    /// Marks a submodule as run, and returns its forms. They are empty if it has run before.
    pub fn start(&mut self, index: usize) -> Vec<Syntax> {
        let submodule = &mut self.all[index];
        if std::mem::replace(&mut submodule.has_run, true) {
            Vec::new()
        } else {
            submodule.forms.clone()
        }
    }

    /// Records the submodule that a top-level form belongs to.
    pub fn set_owner(&mut self, form: &Syntax, submodule: Option<usize>) {
        self.owners.extend(submodule.map(|index| (form.span(), index)));
    }

    /// Whether a top-level form belongs to a submodule.
    pub fn holds(&self, form: &Syntax) -> bool {
        self.owners.contains_key(&form.span())
    }

    /// The submodule that a form in `scope` stands in.
    pub fn around(&self, form: &Syntax, scope: ScopeId) -> Option<usize> {
        let by_scope = || self.all.iter().position(|submodule| submodule.scope == Some(scope));
        self.owners.get(&form.span()).copied().or_else(by_scope)
    }

    /// The submodule that `'name` or `(submod start name ...)` means inside the submodule `from`.
    /// `file` is the text that `start` names, if that is a file which has been read.
    pub fn find(&self, path: &Syntax, from: Option<usize>, file: Option<u32>) -> Option<usize> {
        let mut source = from.map_or(path.span().source, |from| self.all[from].source);
        let child = |source, parent, name: &Syntax| {
            self.by_path.get(&(source, parent, name.ident()?.name().clone())).copied()
        };
        if let Some([name]) = path.operands_of(&["quote"]) {
            // In a REPL it may have been declared by an earlier entry.
            let earlier = || {
                let is_it =
                    |other: &Submodule| other.parent.is_none() && name.is_named(&other.name);
                self.all.iter().rposition(is_it)
            };
            return child(source, from, name)
                .or_else(|| child(source, None, name))
                .or_else(earlier);
        }
        let mut here = from;
        for step in path.operands_of(&["submod"])? {
            here = match step.datum() {
                Datum::Str(text) if &**text == "." => here,
                Datum::Str(text) if &**text == ".." => self.all[here?].parent,
                Datum::Str(_) => {
                    source = file?;
                    None
                }
                Datum::List(items, _) => Some(child(source, here, items.last()?)?),
                _ => Some(child(source, here, step)?),
            };
        }
        here
    }
}

impl Expander {
    /// Whether a text has a `test` submodule.
    pub fn has_tests(&self, source: u32) -> bool {
        self.submodules.by_path.contains_key(&(source, None, "test".into()))
    }

    /// The scope of a top-level form of a text whose own scope is `scope`.
    pub fn scope_of_form(
        &mut self,
        form: &Syntax,
        scope: ScopeId,
        language: &'static Language,
    ) -> ScopeId {
        match self
            .submodules
            .owners
            .get(&form.span())
            .map(|&index| (index, &self.submodules.all[index]))
        {
            // Where each `define` adds a frame, a submodule's cannot change what its parent sees.
            Some((_, Submodule { sees_parent: true, .. }))
                if self.model.define == Define::AddsFrame =>
            {
                scope
            }
            Some((index, _)) => self.submodule_scope(index, scope, language),
            None => scope,
        }
    }

    /// The top level of a submodule of the text whose own scope is `outer`.
    pub(super) fn submodule_scope(
        &mut self,
        index: usize,
        outer: ScopeId,
        language: &'static Language,
    ) -> ScopeId {
        let submodule = &self.submodules.all[index];
        if let Some(scope) = submodule.scope {
            return scope;
        }
        let Submodule { parent, sees_parent, forms, .. } = submodule.clone();
        let parent = parent.and_then(|parent| self.submodules.all[parent].scope).unwrap_or(outer);
        let parent = if self.scopes[parent].is_top() { parent } else { GLOBAL_SCOPE };
        let scope = self.scopes.add(parent, ScopeKind::Top, Span::NONE);
        self.scopes[scope].sees_parent = sees_parent;
        self.submodules.all[index].scope = Some(scope);
        self.modules.push(Module::new(None, scope));
        self.declare_all_ahead(&forms, scope, language);
        scope
    }
}
