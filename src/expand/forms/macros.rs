//! The forms that define macros.

use std::rc::Rc;

use super::binding::bindings;
use crate::builtins::Declares;
use crate::expand::form::Form;
use crate::expand::keyword::core;
use crate::expand::rules::Rules;
use crate::expand::scope::{Macro, Meaning, Transformer};
use crate::expand::variables::identifier;
use crate::expand::{Expander, Expr, Keyword, ScopeId, ScopeKind};
use crate::syntax::{Datum, Syntax, SyntaxError};

pub(super) const KEYWORDS: &[Keyword] = &[
    core(
        "(define-syntax name (syntax-rules (literal ...) (pattern template) ...))",
        "Defines a hygienic macro.",
        |ex, form| {
            let [name, transformer] = form.operands else { return Err(unsupported(form.syntax)) };
            bind(ex, form.scope, name, transformer, form.scope)?;
            Ok(Expr::Declaration)
        },
    )
    .declaring(Declares::Macro),
    core(
        "(let-syntax ((name transformer) ...) body ...)",
        "Defines macros for a body.",
        |ex, form| let_syntax(ex, form, false),
    ),
    core(
        "(letrec-syntax ((name transformer) ...) body ...)",
        "Defines macros for a body and for one another.",
        |ex, form| let_syntax(ex, form, true),
    ),
    core(
        "(syntax-rules (literal ...) (pattern template) ...)",
        "The rules of a macro.",
        |_, form| {
            Err(SyntaxError::new(form.syntax.span(), "syntax-rules belongs in a define-syntax.")
                .hint("Write (define-syntax name (syntax-rules ...))."))
        },
    ),
    core(
        "(define-macro (name parameter ...) body ...)",
        "Defines a macro as a procedure from code to code.",
        define_macro,
    )
    .declaring(Declares::Macro),
    core("(syntax-error message datum ...)", "Stops expansion with a message.", |_, form| {
        let words = form.operands.iter().map(|part| match part.datum() {
            Datum::Str(text) => text.to_string(),
            _ => part.to_text(60),
        });
        Err(SyntaxError::new(form.syntax.span(), words.collect::<Vec<_>>().join(" ")))
    }),
];

/// The macro systems of other implementations, which are refused by name.
const OTHER_TRANSFORMERS: [&str; 7] = [
    "sc-macro-transformer",
    "rsc-macro-transformer",
    "er-macro-transformer",
    "ir-macro-transformer",
    "make-rename-transformer",
    "make-set!-transformer",
    "make-variable-transformer",
];

fn unsupported(transformer: &Syntax) -> SyntaxError {
    let kind = match transformer.items() {
        Some([head, ..]) if OTHER_TRANSFORMERS.iter().any(|name| head.is_named(name)) => {
            head.to_text(40)
        }
        _ => "syntax-case or a procedure".into(),
    };
    SyntaxError::new(transformer.span(), format!("A macro written with {kind} is not supported."))
        .hint("Write it as (define-syntax name (syntax-rules ...)), or with define-macro.")
}

fn new_macro(ex: &Expander, transformer: Transformer, scope: ScopeId) -> Meaning {
    Meaning::Macro(Rc::new(Macro { transformer, scope, is_learners: !ex.job.is_hidden }))
}

/// Binds `name` in `scope` to a transformer that stands in `defined_in`.
fn bind(
    ex: &mut Expander,
    scope: ScopeId,
    name: &Syntax,
    transformer: &Syntax,
    defined_in: ScopeId,
) -> Result<(), SyntaxError> {
    let meaning = match (transformer.ident(), transformer.items()) {
        (Some(other), _) => ex.scopes.resolve(other, defined_in, ex.job.language),
        (_, Some([head, ..])) if head.is_named("syntax-rules") => {
            new_macro(ex, Transformer::Rules(Rules::parse(transformer)?), defined_in)
        }
        _ => return Err(unsupported(transformer)),
    };
    ex.scopes.bind(scope, identifier(name)?, meaning);
    Ok(())
}

fn let_syntax(ex: &mut Expander, form: &Form, is_recursive: bool) -> Result<Expr, SyntaxError> {
    let [list, body @ ..] = form.operands else { return Err(form.needs("bindings and a body")) };
    let scope = ex.open_scope(form.scope, ScopeKind::Let, Some(form.head), form.syntax)?;
    ex.scopes[scope].drawn = false;
    for clause in bindings(form, list, 2)? {
        bind(ex, scope, &clause[0], &clause[1], if is_recursive { scope } else { form.scope })?;
    }
    // The templates of `letrec-syntax` stand in its scope, so they would see the body's definitions.
    let body = match is_recursive {
        true => ex.queue_body(body, form, scope, form.syntax),
        false => ex.queue_sequence(body, scope, form.syntax),
    };
    Ok(Expr::Let { scope, values: Vec::new(), body })
}

fn define_macro(ex: &mut Expander, form: &Form) -> Result<Expr, SyntaxError> {
    let [header, body @ ..] = form.operands else { return Err(form.needs("a name and a body")) };
    let (name, transformer) = match (header.datum(), body) {
        (Datum::List(items, _), [_, ..]) if !items.is_empty() => (
            &items[0],
            ex.rewriter(form.syntax, form.scope).call("named-lambda", form.operands.to_vec()),
        ),
        (Datum::Symbol(_), [transformer]) => (header, transformer.clone()),
        _ => return Err(form.needs("a name with parameters, and a body")),
    };
    // The transformer runs before any frame around it exists, so it sees the top level alone.
    let top = ex.scopes[form.scope].top;
    let meaning = new_macro(ex, Transformer::Procedure(transformer), top);
    ex.scopes.bind(form.scope, identifier(name)?, meaning);
    ex.job.tree.defines_macro |= form.node == 0;
    Ok(if ex.job.language.define_returns_name { ex.literal(name) } else { Expr::Declaration })
}
