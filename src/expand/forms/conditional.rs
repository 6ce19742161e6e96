//! The conditional forms. None of them opens a frame.

use crate::expand::form::Form;
use crate::expand::keyword::core;
use crate::expand::{Choice, Expander, Expr, Keyword, Node, NodeId};
use crate::syntax::{Syntax, SyntaxError};
use crate::value::Value;

pub(super) const KEYWORDS: &[Keyword] = &[
    core(
        "(if test then [else])",
        "Evaluates one arm, by the test. Only #f is false.",
        |ex, form| if_form(ex, form, Choice::If),
    ),
    core(
        "(if0 test then else)",
        "Evaluates the first arm if the test is zero, else the second.",
        |ex, form| if_form(ex, form, Choice::If0),
    ),
    core(
        "(cond (test body ...) ... (else body ...))",
        "Evaluates the body of the first clause whose test is true.",
        cond,
    ),
    core(
        "(case key ((datum ...) body ...) ... (else body ...))",
        "Evaluates the first clause that lists the key's value.",
        case,
    ),
    core(
        "(and expression ...)",
        "Stops at the first false value; otherwise gives the last.",
        |ex, form| Ok(and_or(ex, form, Choice::And)),
    ),
    core(
        "(or expression ...)",
        "Stops at the first true value; otherwise gives #f.",
        |ex, form| Ok(and_or(ex, form, Choice::Or)),
    ),
    core("(when test body ...)", "Evaluates the body if the test is true.", |ex, form| {
        when_form(ex, form, Choice::When)
    }),
    core("(unless test body ...)", "Evaluates the body if the test is false.", |ex, form| {
        when_form(ex, form, Choice::Unless)
    }),
    core("else", "Marks the last clause of cond or case.", |_, form| {
        Err(SyntaxError::new(
            form.syntax.span(),
            "else can only start the last clause of a cond or a case.",
        )
        .hint(
            "Check that the cond is not closed too early. An if takes its second arm without else.",
        ))
    }),
];

fn if_form(ex: &mut Expander, form: &Form, choice: Choice) -> Result<Expr, SyntaxError> {
    let ([test, then] | [test, then, _]) = form.operands else {
        let error = form.needs("a test and one or two arms");
        return Err(match form.operands {
            parts if parts.iter().any(|part| part.is_named("else") || part.is_named("then")) => {
                error.hint("Leave out the words then and else: (if test then-value else-value).")
            }
            [_, _, _, _, ..] => {
                error.hint("To do several things in one arm, wrap them in (begin ...).")
            }
            _ => error,
        });
    };
    let mut test = ex.queue(test, form.scope);
    if choice == Choice::If0 {
        let is_zero = ex.builtin_call("zero?", &[test], form.syntax);
        test = ex.add_node(is_zero, form.syntax, false);
    }
    let then = ex.queue(then, form.scope);
    Ok(Expr::If(
        choice,
        [test, then, ex.queue_sequence(&form.operands[2..], form.scope, form.syntax)],
    ))
}

/// Queues the forms of `clause`, or of a `when`. In some languages their definitions are local.
fn clause_body(ex: &mut Expander, form: &Form, forms: &[Syntax], clause: &Syntax) -> NodeId {
    match ex.job.language.clauses_are_bodies {
        true => ex.queue_body(forms, form, form.scope, clause),
        false => ex.queue_sequence(forms, form.scope, clause),
    }
}

fn when_form(ex: &mut Expander, form: &Form, choice: Choice) -> Result<Expr, SyntaxError> {
    let [test, body @ ..] = form.operands else { return Err(form.needs("a test and a body")) };
    let test = ex.queue(test, form.scope);
    let body = clause_body(ex, form, body, form.syntax);
    let nothing = ex.sequence_node(Vec::new(), form.syntax);
    Ok(Expr::If(
        choice,
        if choice == Choice::When { [test, body, nothing] } else { [test, nothing, body] },
    ))
}

fn and_or(ex: &mut Expander, form: &Form, choice: Choice) -> Expr {
    match form.operands {
        [] => Expr::Constant(Value::bool(choice == Choice::And)),
        operands => Expr::AndOr(choice, ex.queue_all(operands, form.scope)),
    }
}

/// Expands a clause, given its own node and that of the next.
type ExpandClause<'a> =
    dyn Fn(&mut Expander, &Syntax, NodeId, NodeId) -> Result<Expr, SyntaxError> + 'a;

/// Makes a node for each clause, which falls through to the next. Returns the first.
fn chain_clauses(
    ex: &mut Expander,
    form: &Form,
    clauses: &[Syntax],
    clause: &ExpandClause,
) -> Result<NodeId, SyntaxError> {
    let first = ex.add_node(Expr::Constant(Value::VOID), form.syntax, false);
    let mut node = first;
    for written in clauses {
        let next = ex.add_node(Expr::Constant(Value::VOID), form.syntax, false);
        let expr = clause(ex, written, node, next)?;
        let shown = ex.is_written(written) && ex.is_written(form.syntax);
        ex.job.tree.nodes[node] = Node::new(expr, written, shown);
        node = next;
    }
    if ex.job.language.clauses_must_match && ex.is_written(form.syntax) {
        let mut r = ex.rewriter(form.syntax, form.scope);
        let head = r.system(form.head);
        let head = r.quote(head);
        let failure = r.call("%no-clause", vec![head]);
        ex.job.tree.nodes[node].expr = Expr::Sequence(vec![ex.queue(&failure, form.scope)]);
    }
    Ok(first)
}

fn test_and_body<'a>(
    form: &Form,
    clause: &'a Syntax,
) -> Result<(&'a Syntax, &'a [Syntax]), SyntaxError> {
    clause.items().and_then(<[Syntax]>::split_first).ok_or_else(|| {
        let message = format!("needs brackets around each clause, but has {}.", clause.to_text(60));
        form.malformed(clause.span(), &message)
    })
}

/// A clause's body. With `=> procedure`, it is a call on the value that the node `hold` keeps.
fn clause_result(
    ex: &mut Expander,
    form: &Form,
    clause: &Syntax,
    body: &[Syntax],
    hold: NodeId,
) -> NodeId {
    match body {
        [arrow, procedure] if ex.scopes.is_literal_word(arrow, "=>", form.scope) => {
            let call =
                vec![ex.queue(procedure, form.scope), ex.add_node(Expr::Held(hold), arrow, false)];
            ex.add_node(Expr::Call(call), procedure, ex.is_written(procedure))
        }
        _ => clause_body(ex, form, body, clause),
    }
}

fn cond(ex: &mut Expander, form: &Form) -> Result<Expr, SyntaxError> {
    let first = chain_clauses(ex, form, form.operands, &|ex, clause, node, next| {
        let (test, body) = test_and_body(form, clause)?;
        if ex.scopes.is_literal_word(test, "else", form.scope) {
            if body.is_empty() && ex.job.language.allows_empty_else {
                return Ok(Expr::Constant(Value::TRUE));
            }
            return Ok(Expr::Sequence(vec![clause_body(ex, form, body, clause)]));
        }
        let value = ex.queue(test, form.scope);
        let (test, then) = match body {
            [] => (
                ex.add_node(Expr::Held(node), test, false),
                ex.add_node(Expr::Held(node), test, false),
            ),
            [arrow, _] if ex.scopes.is_literal_word(arrow, "=>", form.scope) => (
                ex.add_node(Expr::Held(node), test, false),
                clause_result(ex, form, clause, body, node),
            ),
            _ => {
                return Ok(Expr::If(
                    Choice::Cond,
                    [value, clause_body(ex, form, body, clause), next],
                ));
            }
        };
        let body = ex.add_node(
            Expr::If(Choice::Cond, [test, then, next]),
            clause,
            ex.is_written(form.syntax),
        );
        Ok(Expr::Hold { value, body })
    })?;
    Ok(Expr::Sequence(vec![first]))
}

fn case(ex: &mut Expander, form: &Form) -> Result<Expr, SyntaxError> {
    let [key, clauses @ ..] = form.operands else { return Err(form.needs("a key and clauses")) };
    let value = ex.queue(key, form.scope);
    let same = ex.job.language.case_compares_with;
    let body = chain_clauses(ex, form, clauses, &|ex, clause, _, next| {
        let (data, body) = test_and_body(form, clause)?;
        let then = clause_result(ex, form, clause, body, form.node);
        if ex.scopes.is_literal_word(data, "else", form.scope) {
            return Ok(Expr::Sequence(vec![then]));
        }
        let Some(data) = data.items() else {
            let message = format!(
                "needs a list of values to start a clause, such as ({}).",
                data.to_text(40)
            );
            return Err(form.malformed(data.span(), &message));
        };
        let mut tests = Vec::new();
        for datum in data {
            let literal = ex.literal(datum);
            let operands = [
                ex.add_node(Expr::Held(form.node), datum, false),
                ex.add_node(literal, datum, false),
            ];
            let test = ex.builtin_call(same, &operands, clause);
            tests.push(ex.add_node(test, clause, false));
        }
        let test = if tests.is_empty() {
            Expr::Constant(Value::FALSE)
        } else {
            Expr::AndOr(Choice::Or, tests)
        };
        Ok(Expr::If(Choice::Case, [ex.add_node(test, clause, false), then, next]))
    })?;
    Ok(Expr::Hold { value, body })
}
