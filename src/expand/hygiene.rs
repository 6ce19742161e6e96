//! Names the variables that the learner's macros introduce.
//!
//! Hygiene keeps a macro's `tmp` apart from any other `tmp`, but a reader follows a picture by
//! name. So such a variable is drawn as `tmp′` wherever its plain name would mislead, and the
//! expansion is written with the same primes.

use rustc_hash::FxHashSet;

use super::scope::Meaning;
use super::{Expander, GLOBAL_SCOPE, ScopeId, Variable};
use crate::models::Parent;
use crate::syntax::{Ident, Name, SyntaxError, with_primes};

impl Variable {
    /// Whether a template of one of the learner's macros introduced its name.
    fn is_introduced(&self) -> bool {
        self.drawn && self.span.is_copy() && matches!(self.binder.ident(), Some(Ident::Alias(_)))
    }

    fn plain_name(&self) -> &Name {
        self.binder.ident().map_or(&self.name, Ident::name)
    }
}

impl Expander {
    /// Adds primes to the names of the introduced variables in the form that has just been expanded.
    pub(super) fn name_introduced_variables(&mut self) -> Result<(), SyntaxError> {
        let mut introduced = Vec::new();
        for scope in self.job.first_scope..self.scopes.all.len() as ScopeId {
            let variables = self.scopes[scope].variables.iter().enumerate();
            introduced.extend(variables.filter(|(_, v)| v.is_introduced()).map(|v| (scope, v.0)));
        }
        if introduced.is_empty() {
            return Ok(());
        }
        let names = introduced.iter().map(|&(scope, slot)| &self.scopes[scope].variables[slot]);
        let conflicts =
            self.conflicting_scopes(&names.map(|variable| variable.name.clone()).collect());
        // Outer scopes have lower numbers, so they are named first.
        for (scope, slot) in introduced {
            let Variable { name, binder, .. } = self.scopes[scope].variables[slot].clone();
            let has_conflict = conflicts.contains(&(scope, name.clone()));
            let primes = self.primes_for(scope, slot, has_conflict);
            binder.set_primes(primes);
            let variable = &mut self.scopes[scope].variables[slot];
            (variable.name, variable.primes) = (with_primes(&name, primes), primes);
            self.charge_for_lookups(&binder)?;
        }
        Ok(())
    }

    /// The scopes in which one of `names` also means a variable that no macro introduced. Such a variable is bound
    /// there or further in, or a lookup of it passes through.
    fn conflicting_scopes(&self, names: &FxHashSet<Name>) -> FxHashSet<(ScopeId, Name)> {
        let mut conflicts = FxHashSet::default();
        let mut mark_conflict = |mut scope: ScopeId, name: &Name| {
            while !self.scopes[scope].is_top() && conflicts.insert((scope, name.clone())) {
                scope = self.scopes[scope].parent;
            }
        };
        for scope in self.job.first_scope..self.scopes.all.len() as ScopeId {
            for variable in &self.scopes[scope].variables {
                if variable.drawn && !variable.is_introduced() && names.contains(&variable.name) {
                    mark_conflict(scope, &variable.name);
                }
            }
        }
        for (node, ident, scope) in &self.job.references {
            // A local variable that the lookup finds has been counted where it is bound.
            if names.contains(ident.name())
                && self.job.tree.nodes[*node].shown
                && !matches!(self.scopes.search(ident, *scope), Ok(Meaning::Local(..)))
            {
                mark_conflict(*scope, ident.name());
            }
        }
        conflicts
    }

    /// The fewest primes that distinguish a variable from every other visible variable of its name.
    fn primes_for(&self, owner: ScopeId, slot: usize, has_conflict: bool) -> u32 {
        let variable = &self.scopes[owner].variables[slot];
        let name = variable.plain_name();
        // Under dynamic scope any frame may come to be a parent, and a top level is always seen.
        let mut is_taken = has_conflict
            || self.model.parent == Parent::Caller
            || self.model.has_one_frame
            || self.scopes[owner].is_top_level_definition()
            || self.is_defined(&Ident::Plain(name.clone()), GLOBAL_SCOPE);
        let (mut scope, mut others) = (owner, &self.scopes[owner].variables[..slot]);
        while !self.scopes[scope].is_top() {
            self.scopes.searched.set(self.scopes.searched.get() + 1 + others.len() as u64);
            for other in others.iter().rev().filter(|v| v.drawn && v.plain_name() == name) {
                if other.is_introduced() {
                    // One expansion may shadow its own variable, as any code may.
                    return other.primes
                        + u32::from(other.binder.ident() != variable.binder.ident());
                }
                is_taken = true;
            }
            scope = self.scopes[scope].parent;
            others = &self.scopes[scope].variables;
        }
        self.top_level_primes.get(name).map_or(u32::from(is_taken), |primes| primes + 1)
    }
}
