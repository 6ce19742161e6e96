//! The table of all scopes and cells, and the resolution of an identifier through it.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::keyword::find_keyword;
use super::rules::Rules;
use super::scope::{Cell, Macro, Meaning, Transformer, system_scope};
use super::{CellId, GLOBAL_SCOPE, Scope, ScopeId, ScopeKind};
use crate::builtins::{Body, builtin, is_internal, table};
use crate::languages::{LANGUAGES, Language};
use crate::syntax::{Ident, Name, Span, Syntax};
use crate::value::Value;

/// Every scope and cell made so far.
#[derive(Clone)]
pub struct Scopes {
    pub all: Vec<Scope>,
    pub cells: Vec<Cell>,
    /// The cell of each global name, and the language that mentioned it last.
    globals: FxHashMap<Name, (CellId, &'static Language)>,
    /// For a built-in name on which languages disagree, the cells of its other meanings.
    other_meanings: FxHashMap<(Name, u64), CellId>,
    library_macros: FxHashMap<u32, Rc<Macro>>,
    /// The identifiers that any local scope binds. A lookup of another goes straight to the top level.
    local: FxHashSet<Ident>,
    /// The number of scopes that lookups have walked, for which the expander is charged fuel.
    pub(super) searched: std::cell::Cell<u64>,
}

impl std::ops::Index<ScopeId> for Scopes {
    type Output = Scope;

    fn index(&self, id: ScopeId) -> &Scope {
        &self.all[id as usize]
    }
}

impl std::ops::IndexMut<ScopeId> for Scopes {
    fn index_mut(&mut self, id: ScopeId) -> &mut Scope {
        &mut self.all[id as usize]
    }
}

impl Default for Scopes {
    fn default() -> Self {
        let mut scopes = Self {
            all: Vec::new(),
            cells: Vec::new(),
            globals: FxHashMap::default(),
            other_meanings: FxHashMap::default(),
            library_macros: FxHashMap::default(),
            local: FxHashSet::default(),
            searched: 0.into(),
        };
        scopes.add(GLOBAL_SCOPE, ScopeKind::Top, Span::NONE);
        for &language in LANGUAGES {
            scopes.add(GLOBAL_SCOPE, ScopeKind::System(language), Span::NONE);
        }
        scopes
    }
}

impl Scopes {
    /// Adds an empty scope that is not drawn.
    pub fn add(&mut self, parent: ScopeId, kind: ScopeKind, span: Span) -> ScopeId {
        let id = self.all.len() as ScopeId;
        let is_top = matches!(kind, ScopeKind::Top | ScopeKind::System(_));
        self.all.push(Scope {
            top: if is_top { id } else { self[parent].top },
            parent,
            kind,
            label: None,
            drawn: false,
            stands_for_macro: false,
            is_flattened: false,
            variables: Vec::new(),
            free: Vec::new(),
            span,
            depth: self.all.get(parent as usize).map_or(0, |parent| parent.depth + 1),
            sees_parent: false,
            meanings: FxHashMap::default(),
        });
        id
    }

    /// Gives an identifier a meaning in a scope.
    pub(super) fn bind(&mut self, scope: ScopeId, ident: &Ident, meaning: Meaning) {
        if !self[scope].is_top() {
            self.local.insert(ident.clone());
        }
        self[scope].meanings.insert(ident.clone(), meaning);
    }

    /// Adds a cell without binding any identifier to it.
    pub(super) fn add_cell(&mut self, name: Name, drawn: bool) -> CellId {
        self.cells.push(Cell {
            name,
            primes: 0,
            owner: GLOBAL_SCOPE,
            span: Span::NONE,
            drawn,
            initial: Value::UNSET,
            assigned: false,
            shadowed: false,
            literal: None,
        });
        self.cells.len() as CellId - 1
    }

    /// The program's cell of this name, if any code has mentioned it.
    pub fn find_global(&self, name: &str) -> Option<CellId> {
        self.globals.get(name).map(|&(cell, _)| cell)
    }

    /// The program's cell of this name. Until the program defines the name, languages that give it
    /// different built-ins have different cells.
    pub(super) fn global(&mut self, name: &Name, language: &'static Language) -> CellId {
        let known = self.globals.get(name).copied();
        if let Some((cell, last)) = known {
            let record = &self.cells[cell as usize];
            if last == language || record.assigned {
                return cell;
            }
            self.other_meanings.insert((name.clone(), record.initial.0), cell);
        }
        let initial = table().value_of(name, language).unwrap_or(Value::UNSET);
        let earlier = self.other_meanings.remove(&(name.clone(), initial.0));
        let cell = earlier.unwrap_or_else(|| self.add_cell(name.clone(), true));
        let shadowed = known.is_some_and(|(cell, _)| self.cells[cell as usize].shadowed);
        let record = &mut self.cells[cell as usize];
        (record.initial, record.shadowed) = (initial, shadowed);
        self.globals.insert(name.clone(), (cell, language));
        cell
    }

    /// Whether the program's top level has a macro of this name.
    pub fn is_macro(&self, name: &Name) -> bool {
        let meaning = self[GLOBAL_SCOPE].meanings.get(&Ident::Plain(name.clone()));
        matches!(meaning, Some(Meaning::Macro(_) | Meaning::Keyword(_)))
    }

    /// The binding that the program made for an identifier, or else the top-level scope in which the search ended. An
    /// alias that is not bound is retried as its base, in the macro's scope.
    pub(super) fn search(&self, ident: &Ident, scope: ScopeId) -> Result<&Meaning, ScopeId> {
        self.search_with(ident, scope, |_, _| {})
    }

    /// As `search`, and calls `visit` with each scope and the identifier that is sought there.
    pub(super) fn search_with(
        &self,
        mut ident: &Ident,
        mut scope: ScopeId,
        mut visit: impl FnMut(ScopeId, &Ident),
    ) -> Result<&Meaning, ScopeId> {
        loop {
            if !self.local.contains(ident) {
                scope = self[scope].top;
            }
            loop {
                self.searched.set(self.searched.get() + 1);
                visit(scope, ident);
                match self[scope].meanings.get(ident) {
                    Some(meaning) => return Ok(meaning),
                    None if self[scope].is_top() && !self[scope].sees_parent => break,
                    None => scope = self[scope].parent,
                }
            }
            let Ident::Alias(alias) = ident else { return Err(scope) };
            (ident, scope) = (&alias.base, alias.scope);
        }
    }

    /// What an identifier means in a scope, for a program in `language`.
    pub(super) fn resolve(
        &mut self,
        ident: &Ident,
        scope: ScopeId,
        language: &'static Language,
    ) -> Meaning {
        let top = match self.search(ident, scope) {
            Ok(meaning) => return meaning.clone(),
            Err(top) => top,
        };
        let name = ident.name();
        let (language, is_system) = match self[top].kind {
            ScopeKind::System(language) => (language, true),
            _ => (language, false),
        };
        let entry = table().find(name, language).map(|index| (index, builtin(index)));
        let entry = entry.filter(|(_, entry)| is_system || !entry.is_internal);
        let overrides = entry.is_some_and(|(_, entry)| entry.overrides_standard(language));
        let is_visible = !overrides && (is_system || !is_internal(name));
        if let Some(keyword) = find_keyword(name).filter(|_| is_visible) {
            return Meaning::Keyword(keyword);
        }
        match entry.map(|(index, entry)| (index, entry.body, entry.section.language)) {
            Some((index, Body::Macro(source), defined_in)) => {
                self.library_macro(index, source, defined_in).unwrap_or(Meaning::Free(name.clone()))
            }
            Some((_, Body::Unsupported, _)) => Meaning::Free(name.clone()),
            Some((index, ..)) if is_system => Meaning::Builtin(index),
            _ if is_system || top == GLOBAL_SCOPE => Meaning::Free(name.clone()),
            _ => Meaning::Global(self.own_cell(name, top, language)),
        }
    }

    /// Adds a cell for a name in a library or a required file. That file may yet define the name, and does not see the
    /// program's definitions.
    pub(super) fn own_cell(
        &mut self,
        name: &Name,
        top: ScopeId,
        language: &'static Language,
    ) -> CellId {
        let cell = self.add_cell(name.clone(), true);
        self.cells[cell as usize].initial =
            table().value_of(name, language).unwrap_or(Value::UNSET);
        self.cells[cell as usize].owner = top;
        self.bind(top, &Ident::Plain(name.clone()), Meaning::Global(cell));
        cell
    }

    fn library_macro(
        &mut self,
        index: u32,
        source: &str,
        defined_in: &'static Language,
    ) -> Option<Meaning> {
        if let Some(known) = self.library_macros.get(&index) {
            return Some(Meaning::Macro(known.clone()));
        }
        let forms = crate::syntax::read_library(source).ok()?;
        let rules = Rules::parse(forms.first()?.items()?.get(2)?).ok()?;
        let (transformer, scope) = (Transformer::Rules(rules), system_scope(defined_in));
        let made = Rc::new(Macro { transformer, scope, is_learners: false });
        self.library_macros.insert(index, made.clone());
        Some(Meaning::Macro(made))
    }

    /// Whether two identifiers match as a literal of `syntax-rules`: both have the same local
    /// binding, or neither has one and their names are the same.
    pub(super) fn same_binding(&self, a: (&Ident, ScopeId), b: (&Ident, ScopeId)) -> bool {
        self.local(a.0, a.1) == self.local(b.0, b.1) && a.0.name() == b.0.name()
    }

    /// Whether `syntax` is the word `name`, such as `else`, and no local variable of that name.
    pub(super) fn is_literal_word(&self, syntax: &Syntax, name: &str, scope: ScopeId) -> bool {
        syntax.ident().is_some_and(|id| **id.name() == *name && self.local(id, scope).is_none())
    }

    fn local(&self, ident: &Ident, scope: ScopeId) -> Option<(ScopeId, u32)> {
        match self.search(ident, scope) {
            Ok(&Meaning::Local(scope, slot)) => Some((scope, slot)),
            _ => None,
        }
    }
}
