//! The forms that make procedures: `lambda`, `mu`, `named-lambda` and `case-lambda`.

use crate::expand::form::Form;
use crate::expand::keyword::core;
use crate::expand::{
    Choice, Expander, Expr, Keyword, Lambda, NodeId, Parameter, Place, ScopeId, ScopeKind,
};
use crate::syntax::{Datum, Ident, Origin, Syntax, SyntaxError};
use crate::value::Value;

pub(super) const KEYWORDS: &[Keyword] = &[
    core(
        "(lambda|λ (parameter ...) body ...)",
        "Makes a closure: a procedure that remembers the current frame.",
        |ex, form| {
            let (kind, parent) = (ex.call_kind(form.syntax), ex.closure_scope(form));
            plain_lambda(ex, form, kind, parent)
        },
    ),
    core(
        "(mu (parameter ...) body ...)",
        "Makes a procedure whose call frame has the caller's frame as its parent.",
        |ex, form| plain_lambda(ex, form, ScopeKind::DynamicCall, form.scope),
    ),
    core(
        "(named-lambda (name parameter ...) body ...)",
        "A lambda that prints with a name.",
        named_lambda,
    ),
    core(
        "(case-lambda ((parameter ...) body ...) ...)",
        "A procedure that runs the first clause that fits its arguments.",
        case_lambda,
    ),
];

/// The parts of a `lambda`, or of one clause of a `case-lambda`.
pub(super) struct LambdaParts<'a> {
    pub parameters: &'a Syntax,
    pub body: &'a [Syntax],
    pub name: Option<&'a Syntax>,
    pub parent: ScopeId,
    pub kind: ScopeKind,
}

fn plain_lambda(
    ex: &mut Expander,
    form: &Form,
    kind: ScopeKind,
    parent: ScopeId,
) -> Result<Expr, SyntaxError> {
    let [parameters, body @ ..] = form.operands else {
        return Err(form.needs("parameters and a body"));
    };
    let clause = LambdaParts { parameters, body, name: form.name, parent, kind };
    Ok(Expr::Lambda(vec![lambda(ex, form, &clause)?]))
}

fn named_lambda(ex: &mut Expander, form: &Form) -> Result<Expr, SyntaxError> {
    let [header, body @ ..] = form.operands else { return Err(form.needs("a header and a body")) };
    let Datum::List(items, tail) = header.datum() else {
        return Err(form.needs("a header in brackets"));
    };
    let [name, rest @ ..] = &items[..] else { return Err(form.needs("a name")) };
    let parameters = &Syntax::list(rest.to_vec(), tail.clone(), header.span(), header.origin());
    let (kind, parent) = (ex.call_kind(form.syntax), ex.closure_scope(form));
    let clause = LambdaParts { parameters, body, name: Some(name), parent, kind };
    Ok(Expr::Lambda(vec![lambda(ex, form, &clause)?]))
}

fn case_lambda(ex: &mut Expander, form: &Form) -> Result<Expr, SyntaxError> {
    let (kind, parent) = (ex.call_kind(form.syntax), ex.closure_scope(form));
    let mut clauses = Vec::new();
    for written in form.operands {
        let Some([parameters, body @ ..]) = written.items() else {
            return Err(
                form.malformed(written.span(), "needs parameters and a body in each clause.")
            );
        };
        let clause = LambdaParts { parameters, body, name: form.name, parent, kind };
        clauses.push(lambda(ex, form, &clause)?);
    }
    if clauses.is_empty() { Err(form.needs("a clause")) } else { Ok(Expr::Lambda(clauses)) }
}

/// Expands one clause of the procedure that `form` makes.
pub(super) fn lambda(
    ex: &mut Expander,
    form: &Form,
    clause: &LambdaParts,
) -> Result<Lambda, SyntaxError> {
    if clause.body.is_empty() {
        return Err(form.malformed(form.syntax.span(), "needs a body after its parameters."));
    }
    let has_hidden_name = clause.name.is_some_and(|name| !ex.is_written(name));
    let name = clause.name.and_then(Syntax::ident).map(|ident| ident.name().clone());
    let is_introduced = matches!(clause.name.and_then(Syntax::ident), Some(Ident::Alias(_)));
    let name = match has_hidden_name {
        // A lambda that the learner hands to a macro is not named after the macro's temporary.
        _ if is_introduced && !form.syntax.span().is_copy() && ex.is_written(form.syntax) => None,
        true if ex.is_written(form.syntax) => None,
        true => ex.macro_name(form.syntax).or(name),
        false => name,
    };
    let label = name
        .clone()
        .or_else(|| ex.macro_name(form.syntax).filter(|_| form.syntax.origin() == Origin::System));
    let scope = ex.open_scope(clause.parent, clause.kind, label.as_ref(), form.syntax)?;
    ex.scopes[scope].stands_for_macro =
        label.is_some() && !ex.is_written(form.syntax) && label == ex.macro_name(form.syntax);
    // An anonymous closure from a prelude's macro is drawn, but a loop that the macro names for itself is not.
    ex.scopes[scope].drawn |=
        form.syntax.origin() == Origin::Prelude && !has_hidden_name && !ex.job.is_hidden;
    let (parameters, defaults) = parameters(ex, form, clause.parameters, scope)?;
    let body = ex.defer(|ex| {
        if defaults.is_empty() {
            return ex.queue_sequence(clause.body, scope, form.syntax);
        }
        let mut parts: Vec<_> =
            defaults.iter().map(|default| fill_default(ex, default, scope)).collect();
        parts.push(ex.queue_body(clause.body, form, scope, form.syntax));
        ex.sequence_node(parts, form.syntax)
    });
    Ok(Lambda { scope, parameters, body, name, source: form.syntax.clone() })
}

/// An optional parameter's slot, name and default.
type DefaultArgument = (u32, Syntax, Syntax);

/// `(when (eq? name #!default) (define name value))`
fn fill_default(
    ex: &mut Expander,
    (slot, name, value): &DefaultArgument,
    scope: ScopeId,
) -> NodeId {
    let place = Place::Local { up: 0, slot: *slot };
    let given = ex.add_node(Expr::Get(place), name, false);
    let missing = ex.add_node(Expr::Constant(Value::DEFAULT), name, false);
    let test = ex.builtin_call("eq?", &[given, missing], name);
    let test = ex.add_node(test, name, false);
    let value = ex.queue_named(value, scope, Some(name));
    let define = ex.add_node(Expr::Define(place, value), name, ex.is_written(name));
    let nothing = ex.sequence_node(Vec::new(), name);
    ex.add_node(Expr::If(Choice::If, [test, define, nothing]), name, false)
}

fn parameters(
    ex: &mut Expander,
    form: &Form,
    list: &Syntax,
    scope: ScopeId,
) -> Result<(Vec<Parameter>, Vec<DefaultArgument>), SyntaxError> {
    let (items, mut rest) = match list.datum() {
        Datum::List(items, tail) => (&items[..], tail.as_ref()),
        _ => (&[][..], Some(list)),
    };
    let (mut kinds, mut defaults) = (Vec::new(), Vec::new());
    let (mut keyword, mut optional, mut has_optional) = (None, false, false);
    for (index, item) in items.iter().enumerate() {
        let (name, default) = match (item.datum(), item.items()) {
            (Datum::Keyword(name), _) => {
                keyword = Some(name.clone());
                continue;
            }
            _ if item.is_named("#!optional") => {
                optional = true;
                continue;
            }
            _ if item.is_named("#!rest") && index + 2 == items.len() => {
                rest = items.last();
                break;
            }
            (_, Some([head, name])) if head.is_named("variadic") && index + 1 == items.len() => {
                rest = Some(name);
                break;
            }
            (_, Some([name, default])) if !name.is_named("quote") => (name, Some(default)),
            _ => (item, None),
        };
        if name.ident().is_none() {
            let message =
                format!("needs names as parameters, but {} is not one.", name.to_text(60));
            return Err(form.malformed(name.span(), &message));
        }
        let slot = ex.parameter(scope, name)?;
        defaults.extend(default.map(|value| (slot, name.clone(), value.clone())));
        kinds.push(match keyword.take() {
            Some(name) => Parameter::Keyword { name, required: default.is_none() },
            None if optional || default.is_some() => {
                has_optional = true;
                Parameter::Optional
            }
            None if has_optional => {
                return Err(form.malformed(
                    name.span(),
                    "cannot have a required parameter after an optional one.",
                ));
            }
            None => Parameter::Required,
        });
    }
    if let Some(rest) = rest {
        ex.parameter(scope, rest)?;
        kinds.push(Parameter::Rest);
    }
    Ok((kinds, defaults))
}
