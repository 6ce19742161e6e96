//! The expander's part in the misconceptions. It delays arguments, copies or flattens variables, and inserts the
//! operations that `machine::misconceptions` executes.

use rustc_hash::FxHashSet;

use super::form::Form;
use super::scope::Meaning;
use super::{CellId, Expander, Expr, Lambda, ModelOp, Node, NodeId, Place};
use super::{ScopeId, ScopeKind, Variable};
use crate::builtins::{builtin, table, takes_promises};
use crate::models::{Parent, Passing, Set};
use crate::syntax::{Syntax, SyntaxError};
use crate::value::Value;

/// Whether an expression is a literal or a `lambda`, which there is no point in delaying.
fn is_immediate(syntax: &Syntax) -> bool {
    match syntax.items() {
        Some([head, ..]) => {
            ["quote", "lambda", "λ", "case-lambda"].iter().any(|name| head.is_named(name))
        }
        _ => syntax.ident().is_none(),
    }
}

impl Expander {
    /// As `queue_named`, but wraps the expression in a thunk if `passing` is by promise.
    pub(super) fn queue_passed(
        &mut self,
        syntax: &Syntax,
        scope: ScopeId,
        name: Option<&Syntax>,
        passing: Passing,
    ) -> Result<NodeId, SyntaxError> {
        if passing != Passing::Promise || !self.is_written(syntax) || is_immediate(syntax) {
            return Ok(self.queue_named(syntax, scope, name));
        }
        let mut rewriter = self.rewriter(syntax, scope);
        let parameters = rewriter.list(Vec::new());
        let source = rewriter.call("lambda", vec![parameters, syntax.clone()]);
        let scope = self.open_scope(scope, ScopeKind::Call, None, &source)?;
        let body = self.queue_named(syntax, scope, name);
        let thunk = Lambda { scope, parameters: Vec::new(), body, name: None, source };
        let thunk = self.add_node(Expr::Lambda(vec![thunk]), syntax, false);
        Ok(self.add_node(Expr::Model(ModelOp::Delay, thunk), syntax, false))
    }

    /// Queues a call in the lazy model. The operands of a strict built-in are not delayed.
    pub(super) fn lazy_call(
        &mut self,
        operator: &Syntax,
        operands: &[Syntax],
        scope: ScopeId,
    ) -> Result<Expr, SyntaxError> {
        let language = self.job.language;
        let index = match operator.ident().map(|name| self.scopes.resolve(name, scope, language)) {
            Some(Meaning::Builtin(index)) => Some(index),
            Some(Meaning::Free(name)) if !self.program_names.contains(&name) => {
                table().find(&name, language)
            }
            _ => None,
        };
        let is_strict = index.is_some_and(|index| !takes_promises(builtin(index)));
        let passing = if is_strict { Passing::Value } else { Passing::Promise };
        let mut parts = vec![self.queue(operator, scope)];
        for operand in operands {
            parts.push(self.queue_passed(operand, scope, None, passing)?);
        }
        Ok(Expr::Call(parts))
    }

    /// The scope that a `lambda` closes over. In the closures-copy model this is a new scope for the copies.
    pub(super) fn scope_of_copies(&mut self, form: &Form) -> ScopeId {
        if self.model.parent != Parent::Copy || !self.is_written(form.syntax) {
            return form.scope;
        }
        let scope = self.scopes.add(form.scope, ScopeKind::Copy, form.syntax.span());
        self.scopes[scope].label = Some("copies".into());
        scope
    }

    /// In the set-defines model, declares the name of a `set!` in the nearest frame that is drawn.
    pub(super) fn declare_assigned(
        &mut self,
        name: &Syntax,
        mut scope: ScopeId,
    ) -> Result<(), SyntaxError> {
        if self.model.set != Set::Defines || !self.is_written(name) {
            return Ok(());
        }
        loop {
            let here = &self.scopes[scope];
            // The frame of an earlier form exists already, and cannot grow.
            let is_last = here.parent < self.job.first_scope && !self.scopes[here.parent].is_top();
            if here.is_top() || is_last || (here.drawn && here.kind != ScopeKind::Body) {
                return self.declare(scope, name).map(drop);
            }
            scope = here.parent;
        }
    }

    /// The place that the learner's use of `name` in the scope `from` has in this model, if that is
    /// not the usual `place`.
    pub(super) fn place_in_model(
        &mut self,
        name: &Syntax,
        place: Place,
        from: ScopeId,
    ) -> Option<Place> {
        match (self.model.parent, place) {
            _ if !self.is_written(name) => None,
            (Parent::Nothing, Place::Dynamic(cell)) if self.holds_builtin(cell) => {
                Some(Place::Global(cell))
            }
            // A cell of its own, which no definition reaches.
            (Parent::Nothing, Place::Dynamic(cell)) => {
                let name = self.scopes.cells[cell as usize].name.clone();
                Some(Place::Global(self.scopes.add_cell(name, true)))
            }
            (Parent::Copy, Place::Local { up, .. }) => self.copy_variable(name, place, from, up),
            (Parent::Copy, Place::Global(cell)) if !self.holds_builtin(cell) => {
                self.copy_variable(name, place, from, u32::MAX)
            }
            _ => None,
        }
    }

    /// Whether a cell has a built-in or a prelude's definition, which the program leaves alone.
    fn holds_builtin(&self, cell: CellId) -> bool {
        let cell = &self.scopes.cells[cell as usize];
        let is_redefined = cell.assigned || self.program_names.contains(&cell.name);
        !cell.drawn || (cell.initial != Value::UNSET && !is_redefined)
    }

    /// Gives each closure and each call within `distance` scopes of `from` a copy of a variable.
    /// Returns the innermost copy.
    fn copy_variable(
        &mut self,
        name: &Syntax,
        mut place: Place,
        from: ScopeId,
        distance: u32,
    ) -> Option<Place> {
        let scopes = &self.scopes;
        let is_copy = |scope: ScopeId| scopes[scope].kind == ScopeKind::Copy;
        let copiers: Vec<_> =
            std::iter::successors(Some(from), |&scope| Some(scopes[scope].parent))
                .take_while(|&scope| scope >= self.job.first_scope && !scopes[scope].is_top())
                .zip(0..distance)
                .filter(|&(scope, _)| is_copy(scope) || is_copy(scopes[scope].parent))
                .collect();
        let (shown_name, span) = match place {
            Place::Local { up, slot } => {
                let owner = (0..up).fold(from, |scope, _| scopes[scope].parent);
                let original = &scopes[owner].variables[slot as usize];
                (original.name.clone(), original.span)
            }
            Place::Global(cell) | Place::Dynamic(cell) => {
                (scopes.cells[cell as usize].name.clone(), name.span())
            }
        };
        for &(scope, up) in copiers.iter().rev() {
            let stands_for = Some(match place {
                Place::Local { up: further, slot } => Place::Local { up: further - up - 1, slot },
                global => global,
            });
            let scope = &mut self.scopes[scope];
            let known = scope.variables.iter().position(|other| other.stands_for == stands_for);
            let slot = known.unwrap_or_else(|| {
                let copy = Variable::new(shown_name.clone(), name, true);
                scope.variables.push(Variable { span, stands_for, ..copy });
                scope.variables.len() - 1
            });
            scope.drawn = true;
            place = Place::Local { up, slot: slot as u32 };
        }
        (!copiers.is_empty()).then_some(place)
    }

    /// The last pass over a form, which adds the operations of the model's choices.
    pub(super) fn apply_misconception(&mut self) {
        let model = self.model;
        if self.job.is_hidden || !model.is_intercepted() {
            return;
        }
        if model.has_one_frame {
            self.flatten_scopes();
        }
        if !model.procedures_are_values {
            self.refuse_procedures_as_values();
        }
        let shares = |passing| passing == Passing::Reference;
        for node in 0..self.job.tree.nodes.len() {
            let Node { expr, syntax, shown, .. } = self.job.tree.nodes[node].clone();
            match expr {
                Expr::Call(parts) if shown && (shares(model.arguments) || shares(model.items)) => {
                    for (position, &part) in (0..).zip(&parts).skip(1) {
                        self.share(part, Some(position));
                    }
                }
                Expr::Let { values, .. } | Expr::NamedLet { values, .. }
                    if shares(model.lets) && self.is_written(&syntax) =>
                {
                    values.into_iter().for_each(|value| self.share(value, None));
                }
                Expr::Define(_, value) if shown && shares(model.definitions) => {
                    self.share(value, None);
                }
                Expr::Define(place @ Place::Local { .. }, _)
                | Expr::Set(place @ Place::Local { .. }, _)
                    if shown && model.set == Set::Defines =>
                {
                    self.wrap(node, ModelOp::Declare(place));
                }
                _ => {}
            }
        }
    }

    /// Makes a node evaluate to its variable's location, if it is a reference that the learner wrote.
    fn share(&mut self, node: NodeId, operand: Option<u32>) {
        if let Node { expr: Expr::Get(place), shown: true, .. } = self.job.tree.nodes[node] {
            self.wrap(node, ModelOp::Share { place, operand });
        }
    }

    fn wrap(&mut self, node: NodeId, op: ModelOp) {
        let nodes = &mut self.job.tree.nodes;
        nodes.push(Node { expansion: None, ..nodes[node].clone() });
        nodes[node].expr = Expr::Model(op, nodes.len() - 1);
    }

    /// Checks each variable that is not an operator, and each `lambda` that is not given a name.
    fn refuse_procedures_as_values(&mut self) {
        let nodes = &self.job.tree.nodes;
        let is_lambda = |node: &NodeId| matches!(nodes[*node].expr, Expr::Lambda(_));
        let mut allowed = FxHashSet::default();
        for node in nodes {
            match &node.expr {
                Expr::Call(parts) => allowed.extend(Some(parts[0]).filter(|at| !is_lambda(at))),
                Expr::Define(_, value) | Expr::Hold { value, .. } => {
                    allowed.extend(Some(*value).filter(is_lambda));
                }
                Expr::Let { values, .. } => {
                    allowed.extend(values.iter().copied().filter(is_lambda))
                }
                _ => {}
            }
        }
        for index in (0..nodes.len()).filter(|index| !allowed.contains(index)) {
            let node = &self.job.tree.nodes[index];
            if node.shown && matches!(node.expr, Expr::Get(_) | Expr::Lambda(_)) {
                self.wrap(index, ModelOp::RefuseProcedure);
            }
        }
    }

    /// Makes each of the learner's local variables stand for the global one of its name.
    fn flatten_scopes(&mut self) {
        for id in self.job.first_scope..self.scopes.all.len() as ScopeId {
            let scope = &mut self.scopes[id];
            scope.is_flattened = std::mem::take(&mut scope.drawn);
            for slot in 0..scope.variables.len() {
                let variable = &mut self.scopes[id].variables[slot];
                if std::mem::take(&mut variable.drawn) {
                    let (name, binder) = (variable.name.clone(), variable.binder.clone());
                    let cell = self.scopes.global(&name, self.job.language);
                    self.assign(cell, &binder);
                    self.scopes[id].variables[slot].stands_for = Some(Place::Global(cell));
                }
            }
        }
    }
}
