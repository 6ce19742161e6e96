//! Makes the nodes of the tree, and queues the parts that are still syntax.

use super::Expander;
use super::driver::Task;
use super::{Expr, Node, NodeId, ScopeId};
use crate::builtins::named;
use crate::models::Passing;
use crate::syntax::{Datum, Origin, Syntax, SyntaxError};
use crate::value::Value;

impl Expander {
    pub(super) fn atom(&mut self, node: NodeId, syntax: &Syntax, scope: ScopeId) -> Expr {
        match syntax.datum() {
            Datum::Symbol(ident) => {
                self.job.references.push((node, ident.clone(), scope));
                Expr::Constant(Value::UNSET)
            }
            Datum::Keyword(name)
                if self.job.language.keywords_are_syntax || syntax.origin() == Origin::System =>
            {
                Expr::Keyword(name.clone())
            }
            _ => self.literal(syntax),
        }
    }

    pub(super) fn call(
        &mut self,
        node: NodeId,
        items: &[Syntax],
        scope: ScopeId,
    ) -> Result<Expr, SyntaxError> {
        let Some(operator) = items.first() else { return Ok(Expr::Constant(Value::NIL)) };
        if self.model.arguments == Passing::Promise && self.job.tree.nodes[node].shown {
            return self.lazy_call(operator, &items[1..], scope);
        }
        self.job.tree.nodes[node].shown |= operator.ident().is_some() && self.is_written(operator);
        // The call that makes the promise of a `delay` or `cons-stream` is a step, though the rest of the macro is
        // hidden.
        let is_delay =
            operator.is_named("%promise") && self.job.tree.uses.contains_key(&operator.span());
        self.job.tree.nodes[node].shown |= is_delay && !self.job.is_hidden;
        Ok(Expr::Call(self.queue_all(items, scope)))
    }

    /// The expression whose value is `syntax`, unevaluated.
    pub(super) fn literal(&mut self, syntax: &Syntax) -> Expr {
        let shared = match syntax.datum() {
            Datum::Str(text) if self.job.language.interns_strings && !self.job.is_hidden => {
                Some(text)
            }
            _ => None,
        };
        if let Some(&cell) = shared.and_then(|text| self.strings.get(text)) {
            return Expr::Literal(cell);
        }
        let cell = self.scopes.add_cell("".into(), false);
        if let Some(text) = shared {
            self.strings.insert(text.clone(), cell);
        }
        self.scopes.cells[cell as usize].literal = Some(syntax.clone());
        Expr::Literal(cell)
    }

    /// Whether `syntax` is the learner's code, whose frames are drawn and whose work is steps.
    pub(super) fn is_written(&self, syntax: &Syntax) -> bool {
        !self.job.is_hidden && syntax.origin() == Origin::Written
    }

    /// Adds a finished node.
    pub(super) fn add_node(&mut self, expr: Expr, syntax: &Syntax, shown: bool) -> NodeId {
        self.job.tree.nodes.push(Node::new(expr, syntax, shown));
        self.job.tree.nodes.len() - 1
    }

    /// A call of a built-in by its value, which a program's redefinition cannot affect.
    pub(super) fn builtin_call(&mut self, name: &str, operands: &[NodeId], at: &Syntax) -> Expr {
        let operator = self.add_node(Expr::Constant(named(name)), at, false);
        Expr::Call([&[operator], operands].concat())
    }

    /// Queues an expression for expansion, and returns the node that it will become.
    pub(super) fn queue(&mut self, syntax: &Syntax, scope: ScopeId) -> NodeId {
        self.queue_named(syntax, scope, None)
    }

    /// As `queue`, for an expression whose value is about to be bound to `name`.
    pub(super) fn queue_named(
        &mut self,
        syntax: &Syntax,
        scope: ScopeId,
        name: Option<&Syntax>,
    ) -> NodeId {
        let node = self.add_node(Expr::Declaration, syntax, false);
        self.job.queued.push(Task { node, scope, name: name.cloned(), recursive_scope: None });
        node
    }

    pub(super) fn queue_all(&mut self, items: &[Syntax], scope: ScopeId) -> Vec<NodeId> {
        items.iter().map(|item| self.queue(item, scope)).collect()
    }

    /// Queues expressions that run in order inside the form `within`. An empty sequence is unspecified.
    pub(super) fn queue_sequence(
        &mut self,
        items: &[Syntax],
        scope: ScopeId,
        within: &Syntax,
    ) -> NodeId {
        let parts = self.queue_all(items, scope);
        self.sequence_node(parts, within)
    }

    /// The node that runs `parts` in order.
    pub(super) fn sequence_node(&mut self, parts: Vec<NodeId>, within: &Syntax) -> NodeId {
        match parts[..] {
            [] => self.add_node(Expr::Constant(Value::VOID), within, false),
            [only] => only,
            _ => self.add_node(Expr::Sequence(parts), within, false),
        }
    }

    /// Defers the tasks that `queue` adds until the enclosing forms have been expanded, so that a
    /// procedure's body sees the macros and keywords that are defined after it.
    pub(super) fn defer<T>(&mut self, queue: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.job.queued.len();
        let result = queue(self);
        self.job.deferred.push_back(self.job.queued.split_off(start));
        result
    }
}
