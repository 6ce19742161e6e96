//! `letrec` and `letrec*`, which bind placeholders first and fill them in afterwards.

use super::binding::{bindings_and_body, initial_value};
use crate::expand::form::Form;
use crate::expand::{Expander, Expr, NodeId, Place, ScopeKind};
use crate::syntax::{Name, Syntax, SyntaxError};

/// With `in_order`, each placeholder is filled as soon as its value is known.
pub(super) fn letrec(ex: &mut Expander, form: &Form, in_order: bool) -> Result<Expr, SyntaxError> {
    let (clauses, body) = bindings_and_body(form, form.operands)?;
    if ex.recursion_holds_code(form, form.head)? {
        return ex.letrec_of_code(form, &clauses, body);
    }
    let scope = ex.open_scope(
        form.scope,
        ScopeKind::Letrec(clauses.len() as u32),
        Some(form.head),
        form.syntax,
    )?;
    let mut parts = Vec::new();
    for clause in clauses {
        let slot = ex.parameter(scope, &clause[0])?;
        ex.scopes[scope].variables[slot as usize].initialised = false;
        let value = initial_value(ex, form, clause, scope)?;
        let written = Syntax::list(
            clause.to_vec(),
            None,
            clause[0].span().to(clause[1].span()),
            clause[0].origin(),
        );
        let fill = Expr::Define(Place::Local { up: 0, slot }, value);
        parts.push(ex.add_node(fill, &written, ex.is_written(&clause[0])));
    }
    let fills = parts.clone();
    parts.push(ex.queue_body(body, form, scope, form.syntax));
    let body = ex.sequence_node(parts, form.syntax);
    // Substitution lifts the names to its table one at a time.
    let in_order = in_order || ex.job.language.letrec_fills_in_order || ex.model.substitutes;
    if !in_order && fills.len() > 1 {
        ex.job.letrecs.push(Letrec::Placeholders { body, fills });
    }
    Ok(Expr::Let { scope, values: Vec::new(), body })
}

/// A `letrec` that can be finished only after its values have been expanded.
#[derive(Clone)]
pub(in crate::expand) enum Letrec {
    /// `body` is the sequence that starts with the `fills`, each of which evaluates its own value.
    Placeholders { body: NodeId, fills: Vec<NodeId> },
    /// In the recursive model, `value` is stored as code, so it must be a `lambda`.
    Code { keyword: Name, name: Syntax, value: NodeId },
}

impl Expander {
    pub(in crate::expand) fn finish_letrecs(&mut self) -> Result<(), SyntaxError> {
        for letrec in std::mem::take(&mut self.job.letrecs) {
            match letrec {
                Letrec::Placeholders { body, fills } => self.evaluate_before_filling(body, &fills),
                Letrec::Code { keyword, name, value } => {
                    self.check_lambda(&keyword, &name, value)?
                }
            }
        }
        Ok(())
    }

    /// Makes a `letrec` hold its values on the stack until the last that could read a placeholder
    /// has been evaluated. A `lambda` or a literal reads none, so it is filled in at once.
    fn evaluate_before_filling(&mut self, sequence: NodeId, fills: &[NodeId]) {
        let nodes = &self.job.tree.nodes;
        let value_of = |&fill: &NodeId| match nodes[fill].expr {
            Expr::Define(place, value) => (place, value),
            _ => unreachable!("a letrec's placeholders are filled by definitions"),
        };
        let values: Vec<_> = fills.iter().map(value_of).collect();
        let is_inert = |value: NodeId| {
            matches!(nodes[value].expr, Expr::Lambda(_) | Expr::Literal(_) | Expr::Constant(_))
        };
        let Some(last @ 1..) = values.iter().rposition(|&(_, value)| !is_inert(value)) else {
            return;
        };
        let form = nodes[sequence].syntax.clone();
        let mut body = self.sequence_node(fills[..=last].to_vec(), &form);
        for (&fill, &(place, value)) in fills.iter().zip(&values).take(last + 1).rev() {
            body = self.add_node(Expr::Hold { value, body }, &form, false);
            let held =
                self.add_node(Expr::Held(body), &self.job.tree.nodes[value].written.clone(), false);
            self.job.tree.nodes[fill].expr = Expr::Define(place, held);
        }
        if let Expr::Sequence(parts) = &mut self.job.tree.nodes[sequence].expr {
            parts.splice(..=last, [body]);
        }
    }
}
