//! The forms that open frames without a call: the `let` family and `do`.

use super::letrec::letrec;
use super::procedure::{LambdaParts, lambda};
use crate::expand::form::Form;
use crate::expand::keyword::core;
use crate::expand::{Expander, Expr, Keyword, NodeId, Place, ScopeId, ScopeKind};
use crate::syntax::{Syntax, SyntaxError};

pub(super) const KEYWORDS: &[Keyword] = &[
    core(
        "(let ((name value) ...) body ...)",
        "Evaluates the values, then the body in one new frame. (let loop (...) ...) names the body as a procedure.",
        let_form,
    ),
    core(
        "(let* ((name value) ...) body ...)",
        "Opens a frame for each name in turn, so each value sees the names before it.",
        let_star,
    ),
    core(
        "(letrec ((name value) ...) body ...)",
        "Opens one frame of placeholders, then fills them, so the values can refer to one another.",
        |ex, form| letrec(ex, form, false),
    ),
    core(
        "(letrec* ((name value) ...) body ...)",
        "As letrec, but fills each placeholder in turn, so a value can use the names before it.",
        |ex, form| letrec(ex, form, true),
    ),
    core(
        "(do ((name first next) ...) (test result ...) body ...)",
        "Loops until the test is true, with a new frame for each round.",
        do_loop,
    ),
];

/// The clauses of a list of bindings. Each has a name and at least one expression, and at most `max_parts` in all.
pub(super) fn bindings<'a>(
    form: &Form,
    list: &'a Syntax,
    max_parts: usize,
) -> Result<Vec<&'a [Syntax]>, SyntaxError> {
    let Some(items) = list.items() else {
        return Err(form.malformed(list.span(), "needs a list of bindings in brackets first."));
    };
    if let [name, _] = items
        && name.ident().is_some()
    {
        let (head, text) = (form.head, list.to_text(60));
        return Err(form
            .malformed(
                list.span(),
                &format!("needs a list of bindings, but {text} is a single one."),
            )
            .hint(format!("Each binding has brackets of its own: ({head} ({text}) ...).")));
    }
    let clause = |item: &'a Syntax| match item.items() {
        Some(parts @ [name, _, ..]) if parts.len() <= max_parts && name.ident().is_some() => {
            Ok(parts)
        }
        _ => {
            let message =
                format!("needs a name and a value in each binding, but has {}.", item.to_text(60));
            Err(form.malformed(item.span(), &message))
        }
    };
    items.iter().map(clause).collect()
}

pub(super) fn bindings_and_body<'a>(
    form: &Form,
    operands: &'a [Syntax],
) -> Result<(Vec<&'a [Syntax]>, &'a [Syntax]), SyntaxError> {
    let [list, body @ ..] = operands else { return Err(form.needs("bindings and a body")) };
    let clauses = bindings(form, list, 2)?;
    if body.is_empty() {
        return Err(form.malformed(form.syntax.span(), "needs a body after its bindings."));
    }
    Ok((clauses, body))
}

/// Queues the initial values in `outer`, and opens the scope that binds them.
pub(super) fn open_frame(
    ex: &mut Expander,
    form: &Form,
    clauses: &[&[Syntax]],
    outer: ScopeId,
) -> Result<(ScopeId, Vec<NodeId>), SyntaxError> {
    let scope = ex.open_scope(outer, ScopeKind::Let, Some(form.head), form.syntax)?;
    let mut values = Vec::new();
    for clause in clauses {
        ex.parameter(scope, &clause[0])?;
        values.push(initial_value(ex, form, clause, outer)?);
    }
    Ok((scope, values))
}

/// Queues the expression that a clause binds its name to.
pub(super) fn initial_value(
    ex: &mut Expander,
    form: &Form,
    clause: &[Syntax],
    scope: ScopeId,
) -> Result<NodeId, SyntaxError> {
    ex.queue_passed(&clause[1], scope, Some(&clause[0]), ex.model_of(form.syntax).lets)
}

fn let_form(ex: &mut Expander, form: &Form) -> Result<Expr, SyntaxError> {
    if let [name, rest @ ..] = form.operands
        && name.ident().is_some()
    {
        return named_let(ex, form, name, rest);
    }
    let (clauses, body) = bindings_and_body(form, form.operands)?;
    let (scope, values) = open_frame(ex, form, &clauses, form.scope)?;
    Ok(Expr::Let { scope, values, body: ex.queue_sequence(body, scope, form.syntax) })
}

fn named_let(
    ex: &mut Expander,
    form: &Form,
    name: &Syntax,
    rest: &[Syntax],
) -> Result<Expr, SyntaxError> {
    let (clauses, body) = bindings_and_body(form, rest)?;
    let holds_code = ex.recursion_holds_code(form, "A named let, like letrec,")?;
    let mut values = Vec::new();
    for clause in &clauses {
        values.push(initial_value(ex, form, clause, form.scope)?);
    }
    let scope = ex.open_scope(form.scope, ScopeKind::Let, Some(form.head), form.syntax)?;
    ex.parameter(scope, name)?;
    let (span, origin) = (form.syntax.span(), form.syntax.origin());
    let names = clauses.iter().map(|clause| clause[0].clone()).collect();
    let parameters = &Syntax::list(names, None, rest[0].span(), origin);
    let kind = ex.loop_kind(form.syntax);
    let mut clause =
        lambda(ex, form, &LambdaParts { parameters, body, name: Some(name), parent: scope, kind })?;
    let head = [ex.rewriter(form.syntax, scope).system("lambda"), parameters.clone()];
    clause.source = Syntax::list([&head, body].concat(), None, span, origin);
    let procedure = ex.add_node(Expr::Lambda(vec![clause]), form.syntax, false);
    if holds_code {
        return Ok(ex.named_let_of_code(form, scope, procedure, values));
    }
    // Substitution lifts the name to its table, as it does those that `letrec` fills in.
    ex.scopes[scope].variables[0].initialised = !ex.model_of(form.syntax).substitutes;
    Ok(Expr::NamedLet { scope, values, procedure })
}

fn let_star(ex: &mut Expander, form: &Form) -> Result<Expr, SyntaxError> {
    let (clauses, body) = bindings_and_body(form, form.operands)?;
    let (first, others) = clauses.split_at(clauses.len().min(1));
    let (scope, values) = open_frame(ex, form, first, form.scope)?;
    let (mut frames, mut innermost) = (Vec::new(), scope);
    for clause in others {
        let (scope, values) = open_frame(ex, form, &[clause], innermost)?;
        frames.push((scope, values));
        innermost = scope;
    }
    let mut body = ex.queue_sequence(body, innermost, form.syntax);
    for (scope, values) in frames.into_iter().rev() {
        body = ex.add_node(Expr::Let { scope, values, body }, form.syntax, false);
    }
    Ok(Expr::Let { scope, values, body })
}

fn do_loop(ex: &mut Expander, form: &Form) -> Result<Expr, SyntaxError> {
    let [list, end, body @ ..] = form.operands else {
        return Err(form.needs("bindings and a test"));
    };
    let clauses = bindings(form, list, 3)?;
    let Some([test, result @ ..]) = end.items() else {
        return Err(form.malformed(end.span(), "needs (test result ...) after its bindings."));
    };
    let (scope, values) = open_frame(ex, form, &clauses, form.scope)?;
    let test = ex.queue(test, scope);
    let result = ex.queue_sequence(result, scope, end);
    let body = ex.queue_sequence(body, scope, form.syntax);
    let next = clauses.iter().zip(0..).map(|(clause, slot)| match clause.get(2) {
        Some(next) => ex.queue(next, scope),
        None => ex.add_node(Expr::Get(Place::Local { up: 0, slot }), &clause[0], false),
    });
    Ok(Expr::Loop { scope, values, test, result, body, next: next.collect() })
}
