//! The forms that the models of evaluation expand differently or refuse.
//!
//! In `immutable` and `recursive` a `define` is a `let` around the rest of its body. What the
//! learner did not write (a prelude, the inside of a built-in macro) is expanded as usual.

use super::form::Form;
use super::forms::Letrec;
use super::{Expander, Expr, GLOBAL_SCOPE, NodeId, Place, ScopeId, ScopeKind};
use crate::models::{Define, LEXICAL, Recursion, Semantics, Set};
use crate::syntax::{Origin, Syntax, SyntaxError};
use crate::value::Value;

impl Expander {
    /// The model that `syntax` is subject to.
    pub(super) fn model_of(&self, syntax: &Syntax) -> &'static Semantics {
        if self.job.is_hidden || syntax.origin() == Origin::System { &LEXICAL } else { self.model }
    }

    /// The scope that the `lambda` in `form` closes over. In the recursive model, a defined procedure closes over the
    /// frame of its own definition.
    pub(super) fn closure_scope(&mut self, form: &Form) -> ScopeId {
        let Some(scope) = form.recursive_scope else { return self.scope_of_copies(form) };
        self.scopes[scope].variables[0].is_code = true;
        scope
    }

    /// Refuses a `set!` of `name` in the models that have no variable to change.
    pub(super) fn check_set(&self, form: &Form, name: &Syntax) -> Result<(), SyntaxError> {
        let model = self.model_of(name);
        let Set::Refused(reason) = model.set else { return Ok(()) };
        let (name, model) = (name.to_text(60), model.name);
        let message = format!("set! cannot change {name} in the {model} model: {reason}.");
        Err(SyntaxError::refusal(form.syntax.span(), message)
            .hint("Only the lexical and dynamic models have set!."))
    }

    /// Whether the names of a `letrec` or a named `let` are to hold code. The immutable model
    /// refuses both forms.
    pub(super) fn recursion_holds_code(
        &self,
        form: &Form,
        what: &str,
    ) -> Result<bool, SyntaxError> {
        let model = self.model_of(form.syntax);
        match model.recursion {
            Recursion::Refused => {
                let message = format!(
                    "{what} is refused in the {} model: it needs a closure in the very frame that the closure remembers, and a frame cannot be filled in afterwards.",
                    model.name
                );
                Err(SyntaxError::refusal(form.syntax.span(), message)
                    .hint("The recursive model builds such a closure at each lookup, and the lexical model fills in a placeholder."))
            }
            recursion => Ok(recursion == Recursion::Rebuilt),
        }
    }

    /// `letrec` in the recursive model: one frame of parameters and bodies.
    pub(super) fn letrec_of_code(
        &mut self,
        form: &Form,
        clauses: &[&[Syntax]],
        body: &[Syntax],
    ) -> Result<Expr, SyntaxError> {
        let scope = self.open_scope(form.scope, ScopeKind::Let, Some(form.head), form.syntax)?;
        let mut values = Vec::new();
        for clause in clauses {
            let (keyword, name) = (form.head.clone(), clause[0].clone());
            let slot = self.parameter(scope, &name)?;
            self.scopes[scope].variables[slot as usize].is_code = true;
            let value = self.queue_named(&clause[1], scope, Some(&name));
            self.job.letrecs.push(Letrec::Code { keyword, name, value });
            values.push(value);
        }
        Ok(Expr::Let { scope, values, body: self.queue_sequence(body, scope, form.syntax) })
    }

    /// Refuses a value of such a `letrec` that has not expanded to a `lambda`.
    pub(super) fn check_lambda(
        &self,
        keyword: &str,
        name: &Syntax,
        value: NodeId,
    ) -> Result<(), SyntaxError> {
        let value = &self.job.tree.nodes[value];
        if matches!(value.expr, Expr::Lambda(_)) {
            return Ok(());
        }
        let message = format!(
            "{keyword} can only bind lambdas in the recursive model, whose frame holds parameters and bodies, but {} is bound to {}.",
            name.to_text(60),
            value.written.to_text(60)
        );
        Err(SyntaxError::refusal(value.written.span(), message)
            .hint("The lexical model fills in a placeholder, so it takes any expression."))
    }

    /// A named `let` in the recursive model: `((letrec ((name procedure)) name) value ...)`.
    pub(super) fn named_let_of_code(
        &mut self,
        form: &Form,
        scope: ScopeId,
        procedure: NodeId,
        mut values: Vec<NodeId>,
    ) -> Expr {
        self.scopes[scope].variables[0].is_code = true;
        let body = self.add_node(Expr::Rebuild { up: 0, slot: 0 }, &form.operands[0], true);
        let frame = Expr::Let { scope, values: vec![procedure], body };
        values.insert(0, self.add_node(frame, form.syntax, false));
        Expr::Call(values)
    }

    /// The `define` of a model in which it adds a frame; `None` where it binds as usual.
    pub(super) fn define_in_new_frame(
        &mut self,
        form: &Form,
        name: &Syntax,
        value: &[Syntax],
    ) -> Result<Option<Expr>, SyntaxError> {
        let (model, here) = (self.model_of(name), &self.scopes[form.scope]);
        let is_library = here.is_top() && form.scope != GLOBAL_SCOPE;
        let is_top = here.is_top() || here.is_top_level_definition();
        if model.define != Define::AddsFrame || is_library || value.len() > 1 {
            return Ok(None);
        }
        let kind = ScopeKind::Definition { is_top };
        let scope = self.open_scope(form.scope, kind, Some(&"define".into()), name)?;
        self.scopes[scope].span = form.syntax.span();
        self.parameter(scope, name)?;
        let mut fill = Vec::new();
        let value = match value.first() {
            // The frame comes first, with a placeholder, so that the value can refer to its own name.
            Some(value) if model.recursion == Recursion::Placeholder => {
                self.scopes[scope].variables[0].initialised = false;
                let value = self.queue_named(value, scope, Some(name));
                let define = Expr::Define(Place::Local { up: 0, slot: 0 }, value);
                fill.push(self.add_node(define, form.syntax, self.is_written(name)));
                self.add_node(Expr::Constant(Value::UNSET), form.syntax, false)
            }
            Some(value) => {
                let node = self.queue_named(value, form.scope, Some(name));
                if let Some(task) = self.job.queued.last_mut() {
                    task.recursive_scope = (model.recursion == Recursion::Rebuilt).then_some(scope);
                }
                node
            }
            None => self.add_node(Expr::Constant(Value::VOID), form.syntax, false),
        };
        let (rest, within) = self.take_rest_of_body(form);
        // The rest of the body has not been expanded yet, so its forms are the next tasks.
        for task in self.job.stack.iter_mut().rev().take(rest.len()) {
            task.scope = scope;
        }
        let body = match self.job.language.define_returns_name {
            true if rest.is_empty() && fill.is_empty() => {
                let symbol = self.literal(name);
                self.add_node(symbol, form.syntax, false)
            }
            _ => self.sequence_node([fill, rest].concat(), &within),
        };
        Ok(Some(Expr::Let { scope, values: vec![value], body }))
    }

    /// Removes the forms that follow a `define` from its body, through any `begin`s around it.
    /// Returns them, and the form that the body belongs to.
    fn take_rest_of_body(&mut self, form: &Form) -> (Vec<NodeId>, Syntax) {
        let (mut rest, mut within, mut node) = (Vec::new(), form.syntax.clone(), form.node);
        let nodes = &mut self.job.tree.nodes;
        loop {
            self.scopes.searched.set(self.scopes.searched.get() + nodes.len() as u64);
            let Some((body, syntax, followers)) =
                nodes.iter_mut().enumerate().rev().find_map(|(index, other)| {
                    let Expr::Sequence(parts) = &mut other.expr else { return None };
                    let at = parts.iter().position(|&part| part == node)?;
                    Some((index, other.syntax.clone(), parts.split_off(at + 1)))
                })
            else {
                return (rest, within);
            };
            rest.extend(followers);
            (node, within) = (body, syntax);
            if !within.is_form("begin") {
                return (rest, within);
            }
        }
    }

    /// The scope in which a definition that adds no frame is made. A top-level frame cannot grow.
    pub(super) fn definition_scope(&self, scope: ScopeId) -> ScopeId {
        if self.scopes[scope].is_top_level_definition() { GLOBAL_SCOPE } else { scope }
    }

    /// The expression that reads a variable which is used in `scope`, and bound in `owner` if it is local.
    pub(super) fn variable_reference(
        &mut self,
        node: NodeId,
        place: Place,
        scope: ScopeId,
        owner: Option<ScopeId>,
    ) -> Expr {
        let variable = match (place, owner) {
            (Place::Local { up, slot }, Some(owner)) => {
                let variable = &self.scopes[owner].variables[slot as usize];
                if variable.is_code {
                    return Expr::Rebuild { up, slot };
                }
                Some(variable)
            }
            _ => None,
        };
        let node = &mut self.job.tree.nodes[node];
        if self.model.substitutes && node.shown {
            self.reference_scopes.insert(node.syntax.span(), scope);
            // Only a lookup in the table of definitions is a step: a parameter has been substituted, and a built-in is
            // a value.
            node.shown = match place {
                Place::Local { .. } => variable.is_some_and(|variable| !variable.initialised),
                Place::Global(cell) | Place::Dynamic(cell) => {
                    let cell = &self.scopes.cells[cell as usize];
                    cell.drawn && (cell.assigned || cell.initial == Value::UNSET)
                }
            };
        }
        Expr::Get(place)
    }
}
