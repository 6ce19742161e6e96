//! `define`, `set!` and `begin`.

use crate::builtins::Declares;
use crate::expand::form::Form;
use crate::expand::keyword::core;
use crate::expand::variables::identifier;
use crate::expand::{Expander, Expr, Keyword, Place, ScopeKind};
use crate::syntax::{Datum, Origin, Syntax, SyntaxError};
use crate::value::Value;

pub(super) const KEYWORDS: &[Keyword] = &[
    core(
        "(define name value)",
        "Binds a name in the current frame. (define (name parameter ...) body ...) binds it to a procedure.",
        define,
    ).declaring(Declares::Name),
    core("(set! name value)", "Changes the nearest binding of a name.", set),
    core("(begin expression ...)", "Evaluates in order, and gives the last value.", begin),
];

fn define(ex: &mut Expander, form: &Form) -> Result<Expr, SyntaxError> {
    let [target, rest @ ..] = form.operands else { return Err(form.needs("a name and a value")) };
    let (mut name, mut body) = (target.clone(), rest.to_vec());
    // Each layer of `((f a) b)` is one `lambda`.
    while let Datum::List(items, tail) = name.datum()
        && let [inner, parameters @ ..] = &items[..]
    {
        // `(define 'x 1)`, as opposed to a procedure that is called quote.
        if inner.is_named("quote") && inner.span().start == name.span().start {
            identifier(&name)?;
        }
        if body.is_empty() {
            let message = format!("gives {} no body.", name.to_text(60));
            return Err(form.malformed(form.syntax.span(), &message).hint(
                "The body goes inside the define, after the parameters: (define (name parameter ...) body ...).",
            ));
        }
        let (span, origin) = (form.syntax.span(), form.syntax.origin());
        let parameters =
            Syntax::list(parameters.to_vec(), tail.clone(), name.span(), name.origin());
        body.splice(0..0, [ex.rewriter(form.syntax, form.scope).system("lambda"), parameters]);
        (name, body) = (inner.clone(), vec![Syntax::list(body, None, span, origin)]);
    }
    if let (Some(ident), [value]) = (name.ident(), &body[..])
        && let Some(list) = value.operand_of("quote")
    {
        ex.datatypes.quoted.insert(ident.name().clone(), list.clone());
    }
    if let Some(extension) = ex.define_in_new_frame(form, &name, &body)? {
        return Ok(extension);
    }
    let place = ex.declare(form.scope, &name)?;
    if ex.scopes[form.scope].kind == ScopeKind::Body {
        ex.job.body_definitions.push((form.node, form.scope, name.clone()));
    }
    let value = match &body[..] {
        [] => ex.add_node(Expr::Constant(Value::VOID), form.syntax, false),
        [value] => {
            ex.queue_passed(value, form.scope, Some(&name), ex.model_of(form.syntax).definitions)?
        }
        [first, ..] => {
            let (name, first) = (name.to_text(40), first.to_text(40));
            let error = form.needs("a name and one value");
            return Err(match first.strip_prefix('(') {
                Some(parameters) => error.hint(format!(
                    "To define a procedure, put its name inside the brackets: (define ({name} {parameters} ...)."
                )),
                None => error,
            });
        }
    };
    ex.job.tree.nodes[form.node].shown = ex.is_written(&name);
    Ok(Expr::Define(place, value))
}

fn set(ex: &mut Expander, form: &Form) -> Result<Expr, SyntaxError> {
    let [name, value] = form.operands else { return Err(form.needs("a name and a value")) };
    let ident = identifier(name).map_err(|error| match name.items() {
        Some(_) => error.hint(
            "set! changes a variable. To change data, use set-car!, set-cdr! or vector-set!.",
        ),
        None => error,
    })?;
    ex.check_set(form, name)?;
    ex.declare_assigned(name, form.scope)?;
    ex.job.references.push((form.node, ident.clone(), form.scope));
    // A prelude macro's `set!` of a global variable changes the picture, so it is a step too.
    let is_global = ex.scopes.is_literal_word(name, ident.name(), form.scope)
        && !ex.job.is_hidden
        && name.origin() != Origin::System;
    ex.job.tree.nodes[form.node].shown = ex.is_written(name) || is_global;
    Ok(Expr::Set(Place::Global(0), ex.queue(value, form.scope)))
}

fn begin(ex: &mut Expander, form: &Form) -> Result<Expr, SyntaxError> {
    Ok(match form.operands {
        [] => Expr::Constant(Value::VOID),
        parts => Expr::Sequence(ex.queue_all(parts, form.scope)),
    })
}
