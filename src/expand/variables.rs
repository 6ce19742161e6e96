//! Declares variables, and resolves each reference to its place.

use std::mem::take;

use super::scope::Meaning;
use super::{CellId, Expander, Expr, Free, NodeId, Place, ScopeId, ScopeKind, Variable};
use crate::builtins::{Body, builtin};
use crate::models::Parent;
use crate::syntax::{Ident, Name, Syntax, SyntaxError, with_primes};
use crate::value::Value;

/// The most scopes around an expression.
const MAX_DEPTH: u32 = 20_000;
/// The most free variables that are listed for one procedure.
const MAX_FREE: usize = 48;

impl Expander {
    /// A scope for the form `syntax`. One that a hidden macro made is drawn only if it comes to bind a
    /// name that the learner wrote.
    pub(super) fn open_scope(
        &mut self,
        parent: ScopeId,
        kind: ScopeKind,
        label: Option<&Name>,
        syntax: &Syntax,
    ) -> Result<ScopeId, SyntaxError> {
        if self.scopes[parent].depth > MAX_DEPTH {
            let message = format!("Scopes are nested past the limit of {MAX_DEPTH}.");
            return Err(match self.expanding_macro(syntax) {
                Some(_) => self.too_large(syntax),
                None => SyntaxError::limit(syntax.span(), message),
            });
        }
        let scope = self.scopes.add(parent, kind, syntax.span());
        let drawn = self.is_written(syntax);
        self.scopes[scope].drawn = drawn;
        self.scopes[scope].label = label.cloned();
        if !drawn && !self.scopes[scope].is_call() {
            self.scopes[scope].label = self.macro_name(syntax).or(label.cloned());
        }
        Ok(scope)
    }

    /// Adds a variable that has its value when the frame is made.
    pub(super) fn parameter(&mut self, scope: ScopeId, name: &Syntax) -> Result<u32, SyntaxError> {
        let ident = identifier(name)?;
        if self.scopes[scope].meanings.contains_key(ident) {
            let message = format!("The name {} is bound twice here.", name.to_text(60));
            return Err(SyntaxError::new(name.span(), message).hint("Give each one its own name."));
        }
        let slot = self.add_variable(scope, name, ident);
        self.scopes[scope].variables[slot as usize].initialised = true;
        Ok(slot)
    }

    fn add_variable(&mut self, scope: ScopeId, name: &Syntax, ident: &Ident) -> u32 {
        let drawn = self.is_written(name);
        if drawn {
            let cell = self.scopes.global(ident.name(), self.job.language);
            self.scopes.cells[cell as usize].shadowed = true;
        }
        let target = &mut self.scopes[scope];
        let slot = target.variables.len() as u32;
        target.variables.push(Variable::new(ident.name().clone(), name, drawn));
        target.drawn |= drawn;
        self.scopes.bind(scope, ident, Meaning::Local(scope, slot));
        slot
    }

    /// The place that a definition of `name` fills, as seen from `scope` itself.
    pub(super) fn declare(&mut self, scope: ScopeId, name: &Syntax) -> Result<Place, SyntaxError> {
        let ident = identifier(name)?;
        let scope = self.definition_scope(scope);
        if !self.scopes[scope].is_top() {
            let slot = match self.scopes[scope].meanings.get(ident) {
                Some(&Meaning::Local(_, slot)) => slot,
                _ => self.add_variable(scope, name, ident),
            };
            return Ok(Place::Local { up: 0, slot });
        }
        let cell = self.top_level_cell(scope, ident, self.is_written(name));
        name.set_primes(self.scopes.cells[cell as usize].primes);
        self.assign(cell, name);
        Ok(Place::Global(cell))
    }

    /// Records the first definition or assignment of a cell.
    pub(super) fn assign(&mut self, id: CellId, name: &Syntax) {
        let is_plain = !self.job.is_hidden && matches!(name.ident(), Some(Ident::Plain(_)));
        let drawn = is_plain || self.is_written(name);
        let cell = &mut self.scopes.cells[id as usize];
        if !cell.assigned {
            cell.assigned = true;
            cell.span = name.span();
            cell.drawn = drawn;
            if cell.initial != Value::UNSET {
                self.overwritten.push(id);
            }
        }
    }

    /// Fills in the place of every variable that is read or set.
    pub(super) fn resolve_references(&mut self) -> Result<(), SyntaxError> {
        for (node, ident, scope) in take(&mut self.job.references) {
            let syntax = self.job.tree.nodes[node].syntax.clone();
            self.charge_for_lookups(&syntax)?;
            let expr = match self.scopes.resolve(&ident, scope, self.job.language) {
                Meaning::Builtin(index) => Expr::Constant(match builtin(index).body {
                    Body::Constant(value) => value,
                    _ => Value::builtin(index),
                }),
                meaning => {
                    let name = syntax.items().and_then(|form| form.get(1)).unwrap_or(&syntax);
                    let usual = self.place(node, name, &ident, &meaning, scope)?;
                    let (place, owner) = match (self.place_in_model(name, usual, scope), &meaning) {
                        (None, &Meaning::Local(owner, _)) => (usual, Some(owner)),
                        (place, _) => (place.unwrap_or(usual), None),
                    };
                    if let (Meaning::Local(owner, slot), true) = (meaning, self.is_written(name)) {
                        let declared = self.scopes[owner].variables[slot as usize].span;
                        self.declarations.insert(name.span(), declared);
                        // In the source, a name in a template refers to what its first copy does.
                        self.declarations.entry(name.span().original()).or_insert(declared);
                    }
                    match self.job.tree.nodes[node].expr {
                        Expr::Set(_, value) => {
                            if let Place::Global(cell) | Place::Dynamic(cell) = place {
                                self.assign_existing(cell, &syntax);
                            }
                            Expr::Set(place, value)
                        }
                        _ => self.variable_reference(node, place, scope, owner),
                    }
                }
            };
            self.job.tree.nodes[node].expr = expr;
        }
        self.scopes.searched.set(0);
        Ok(())
    }

    /// Marks the cell of a `set!` as assigned if it holds a built-in. Any other must be defined first.
    fn assign_existing(&mut self, cell: CellId, form: &Syntax) {
        if self.scopes.cells[cell as usize].initial != Value::UNSET
            && let Some([_, name, ..]) = form.items()
        {
            self.assign(cell, name);
        }
    }

    /// The place of the variable that `name` means where it is used, in the scope `from`.
    fn place(
        &mut self,
        node: NodeId,
        name: &Syntax,
        ident: &Ident,
        meaning: &Meaning,
        from: ScopeId,
    ) -> Result<Place, SyntaxError> {
        let shown = self.job.tree.nodes[node].shown;
        let (owner, primes) = match *meaning {
            Meaning::Local(scope, slot) => {
                (Some(scope), self.scopes[scope].variables[slot as usize].primes)
            }
            Meaning::Global(cell) => (None, self.scopes.cells[cell as usize].primes),
            _ => (None, 0),
        };
        name.set_primes(primes);
        let shown_name = with_primes(ident.name(), primes);
        let max_depth = owner.map_or(0, |owner| self.scopes[owner].depth);
        let free = Free { name: shown_name.clone(), max_depth };
        let (mut scope, mut up, mut is_dynamic) = (from, 0, false);
        while Some(scope) != owner && !self.scopes[scope].is_top() {
            let passed = &mut self.scopes[scope];
            is_dynamic |= passed.kind == ScopeKind::DynamicCall;
            // Code that `eval` runs in an older scope is no part of that scope's procedure.
            if shown
                && scope >= self.job.first_scope
                && passed.is_call()
                && passed.free.len() < MAX_FREE
                && !passed.free.contains(&free)
            {
                passed.free.push(free.clone());
            }
            (scope, up) = (passed.parent, up + 1);
        }
        let cell = match *meaning {
            Meaning::Local(owner, _) if scope != owner => return Err(out_of_phase(name)),
            Meaning::Local(_, slot) if !is_dynamic => return Ok(Place::Local { up, slot }),
            Meaning::Global(cell) => cell,
            _ => self.scopes.global(&shown_name, self.job.language),
        };
        let record = &mut self.scopes.cells[cell as usize];
        record.shadowed |= owner.is_some();
        if shown
            && (record.initial != Value::UNSET || !record.drawn)
            && !self.mentioned.contains(&cell)
        {
            self.mentioned.push(cell);
        }
        let by_name = is_dynamic && (owner.is_some() || matches!(ident, Ident::Plain(_)));
        Ok(if by_name { Place::Dynamic(cell) } else { Place::Global(cell) })
    }

    /// The kind of scope that a `lambda` has in the model in force.
    pub(super) fn call_kind(&self, syntax: &Syntax) -> ScopeKind {
        let is_dynamic = matches!(self.model.parent, Parent::Caller | Parent::Nothing)
            && self.is_written(syntax);
        if is_dynamic { ScopeKind::DynamicCall } else { ScopeKind::Call }
    }

    /// The kind of scope for the procedure of a named `let`, which the isolated-functions model does not isolate.
    pub(super) fn loop_kind(&self, syntax: &Syntax) -> ScopeKind {
        if self.model.parent == Parent::Nothing { ScopeKind::Call } else { self.call_kind(syntax) }
    }
}

/// The error for a local variable that a macro has carried into the procedure of a `define-macro`.
fn out_of_phase(name: &Syntax) -> SyntaxError {
    let text = name.to_text(60);
    let message = format!(
        "The code of a macro cannot use the variable {text}, which has no value until the program runs."
    );
    SyntaxError::new(name.span(), message).hint(format!(
        "A macro runs before the frame of {text} exists. To use {text} in the expansion, quote it."
    ))
}

/// The identifier that `syntax` must be.
pub(super) fn identifier(syntax: &Syntax) -> Result<&Ident, SyntaxError> {
    syntax.ident().ok_or_else(|| {
        let message = format!("A name is needed here, but {} is not one.", syntax.to_text(60));
        let error = SyntaxError::new(syntax.span(), message);
        match syntax.items() {
            Some([head, _]) if head.is_named("quote") => error.hint("Leave out the quote mark."),
            _ => error,
        }
    })
}
