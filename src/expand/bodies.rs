//! Bodies whose definitions must be invisible to sibling code. The bindings of a `letrec` must not see its body's
//! definitions, nor a procedure's defaults those of its body, nor in Racket one `cond` clause those of another.
//!
//! Textbooks draw such definitions in the enclosing frame, which is right unless that would capture
//! a name. Whether it would is known only once all macros are expanded. So each such body is
//! expanded in a scope of its own, which is merged into its parent at the end if that is safe.

use rustc_hash::{FxHashMap, FxHashSet};

use super::form::Form;
use super::scope::Meaning;
use super::{Expander, Expr, NodeId, ScopeId, ScopeKind};
use crate::models::Define;
use crate::syntax::{Ident, Syntax, SyntaxError};

/// A body that has a scope of its own for now.
#[derive(Clone)]
pub(super) struct Body {
    /// The `Expr::Let` that opens the scope.
    node: NodeId,
    scope: ScopeId,
    first_form: Syntax,
}

impl Expander {
    /// Queues the `forms` of such a body. `within` is the enclosing syntax: `form` itself, or one of its clauses.
    pub(super) fn queue_body(
        &mut self,
        forms: &[Syntax],
        form: &Form,
        parent: ScopeId,
        within: &Syntax,
    ) -> NodeId {
        let defines_add_frames = self.model.define == Define::AddsFrame;
        if defines_add_frames || forms.iter().all(|form| form.items().is_none()) {
            return self.queue_sequence(forms, parent, within);
        }
        let scope = self.scopes.add(parent, ScopeKind::Body, form.syntax.span());
        self.scopes[scope].label = Some("body".into());
        // Most are merged, so they do not count towards the limit on nesting.
        self.scopes[scope].depth = self.scopes[parent].depth;
        let body = self.queue_sequence(forms, scope, within);
        let node = self.add_node(Expr::Let { scope, values: Vec::new(), body }, within, false);
        self.job.bodies.push(Body { node, scope, first_form: forms[0].clone() });
        node
    }

    /// Merges each body into its parent, unless its definitions would capture a name there.
    pub(super) fn merge_bodies(&mut self) -> Result<(), SyntaxError> {
        if self.job.bodies.is_empty() {
            return Ok(());
        }
        let kept = self.capturing_bodies()?;
        let mut merged = FxHashSet::default();
        for Body { node, scope, first_form } in std::mem::take(&mut self.job.bodies) {
            let node = &mut self.job.tree.nodes[node];
            if let (Expr::Let { body, .. }, false) = (&node.expr, kept.contains(&scope)) {
                (node.expr, node.written) = (Expr::Sequence(vec![*body]), first_form);
                merged.insert(scope);
            }
        }
        // A parent has a lower number than its children, so its own parent and depth are already final.
        for scope in self.job.first_scope..self.scopes.all.len() as ScopeId {
            let parent = self.scopes[scope].parent;
            if self.scopes[scope].is_top() {
                continue;
            }
            let parent = if merged.contains(&parent) { self.scopes[parent].parent } else { parent };
            (self.scopes[scope].parent, self.scopes[scope].depth) =
                (parent, self.scopes[parent].depth + 1);
            if merged.contains(&scope) {
                self.move_macros(scope, parent);
            }
        }
        for (node, scope, name) in std::mem::take(&mut self.job.body_definitions) {
            if merged.contains(&scope) {
                let place = self.declare(self.scopes[scope].parent, &name)?;
                if let Expr::Define(old, _) = &mut self.job.tree.nodes[node].expr {
                    *old = place;
                }
            }
        }
        for (.., scope) in &mut self.job.references {
            if merged.contains(scope) {
                *scope = self.scopes[*scope].parent;
            }
        }
        Ok(())
    }

    /// Moves a merged body's macros to `parent`, and clears its variables, which the caller declares again.
    fn move_macros(&mut self, scope: ScopeId, parent: ScopeId) {
        self.scopes[scope].variables.clear();
        for (ident, meaning) in std::mem::take(&mut self.scopes[scope].meanings) {
            if !matches!(meaning, Meaning::Local(..)) {
                self.scopes[parent].meanings.entry(ident).or_insert(meaning);
            }
        }
    }

    /// The scopes of the bodies that cannot be merged.
    fn capturing_bodies(&mut self) -> Result<FxHashSet<ScopeId>, SyntaxError> {
        let mut kept = FxHashSet::default();
        // For each scope and identifier, the bodies whose merging would bind that identifier in that scope.
        let mut claims = FxHashMap::<(ScopeId, Ident), Vec<ScopeId>>::default();
        for &Body { scope: body, .. } in &self.job.bodies {
            for ident in self.scopes[body].meanings.keys() {
                let mut scope = body;
                while self.scopes[scope].kind == ScopeKind::Body && self.job.fuel > 0 {
                    scope = self.scopes[scope].parent;
                    claims.entry((scope, ident.clone())).or_default().push(body);
                    self.job.fuel -= 1;
                }
                // A top level is also seen by forms that are not expanded yet.
                if self.scopes[scope].is_top() && self.is_taken(ident, scope) {
                    kept.insert(body);
                }
            }
        }
        // Bodies may share a variable if only one of them runs, as with the clauses of one `cond`,
        // or if no closure keeps the variable.
        let makes_closures = self.scopes_with_procedures();
        for bodies in claims.values() {
            let form = |body: &ScopeId| self.scopes[*body].span;
            if bodies.iter().any(|body| form(body) != form(&bodies[0])) {
                kept.extend(bodies.iter().filter(|body| makes_closures.contains(body)));
            }
        }
        for index in 0..if claims.is_empty() { 0 } else { self.job.references.len() } {
            let (node, ident, scope) = self.job.references[index].clone();
            let _ = self.scopes.search_with(&ident, scope, |scope, ident| {
                kept.extend(claims.remove(&(scope, ident.clone())).unwrap_or_default());
            });
            self.charge_for_lookups(&self.job.tree.nodes[node].syntax.clone())?;
        }
        Ok(kept)
    }

    /// The scopes of this form that have a procedure somewhere inside them.
    fn scopes_with_procedures(&self) -> FxHashSet<ScopeId> {
        let mut found = FxHashSet::default();
        for id in (self.job.first_scope..self.scopes.all.len() as ScopeId).rev() {
            if self.scopes[id].is_call() || found.contains(&id) {
                found.insert(self.scopes[id].parent);
            }
        }
        found
    }
}
