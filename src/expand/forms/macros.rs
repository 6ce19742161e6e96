//! The forms that define macros.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::binding::bindings;
use crate::builtins::Declares;
use crate::expand::form::Form;
use crate::expand::keyword::core;
use crate::expand::rules::{Author, Rules};
use crate::expand::scope::{Macro, Meaning, Transformer};
use crate::expand::variables::identifier;
use crate::expand::{Expander, Expr, Keyword, ScopeId, ScopeKind};
use crate::syntax::{Datum, Origin, Syntax, SyntaxError};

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
        true => ex.body(body, form, scope, form.syntax),
        false => ex.sequence(body, scope, form.syntax),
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

/// The longest text by which two parts are compared.
const KEY_LENGTH: usize = 400;
/// The most parts that are compared.
const MAX_PARTS: usize = 5_000;

/// Gives a procedural macro's `result` back the parts that it took from its `usage`, with their
/// spans and origins. The result is plain data, so parts are recognised by their text. The rest is
/// placed at the use. It pays from `fuel`, which ends a macro whose result keeps growing.
pub(in crate::expand) fn restore_spans(
    result: &Syntax,
    usage: &Syntax,
    mut author: Author,
    fuel: &mut u64,
) -> Syntax {
    let mut pay = |text: &str| *fuel = fuel.saturating_sub(4 + text.len() as u64);
    let mut written = FxHashMap::<String, (&Syntax, bool)>::default();
    let mut queue: Vec<&Syntax> =
        usage.items().map_or(Vec::new(), |items| items[1..].iter().collect());
    let mut next = 0;
    while let Some(&part) = queue.get(next).filter(|_| next < MAX_PARTS) {
        let key = part.to_text(KEY_LENGTH);
        pay(&key);
        written.entry(key).or_insert((part, false));
        queue.extend(part.items().unwrap_or(&[]));
        next += 1;
    }
    let mut budget = MAX_PARTS;
    let (mut tasks, mut done) = (vec![(result, false)], Vec::<Syntax>::new());
    while let Some((part, has_children)) = tasks.pop() {
        let datum = match part.datum() {
            Datum::List(items, tail) if has_children => {
                let tail = tail.as_ref().and_then(|_| done.pop());
                Datum::List(done.split_off(done.len() - items.len()), tail)
            }
            datum => {
                budget = budget.saturating_sub(1);
                let key = (budget > 0).then(|| part.to_text(KEY_LENGTH));
                pay(key.as_deref().unwrap_or(""));
                let key = key.filter(|key| !key.ends_with('…'));
                if let Some((original, is_used)) = key.and_then(|key| written.get_mut(&key)) {
                    let is_repeat = std::mem::replace(is_used, true);
                    done.push(if is_repeat { author.again(original) } else { (*original).clone() });
                    continue;
                }
                if let Datum::List(items, tail) = datum {
                    tasks.push((part, true));
                    tasks.extend(items.iter().chain(tail).rev().map(|item| (item, false)));
                    continue;
                }
                datum.clone()
            }
        };
        let (span, origin) = author.place(usage.span(), Origin::Written);
        // Nothing is renamed, so even a hidden macro's names are the learner's to use, and are drawn.
        let is_name = origin != Origin::Written && matches!(datum, Datum::Symbol(_));
        done.push(Syntax::new(datum, span, if is_name { usage.origin() } else { origin }));
    }
    done.pop().unwrap_or_else(|| result.clone())
}
