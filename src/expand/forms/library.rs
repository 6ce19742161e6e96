//! `define-library`, `import`, `cond-expand` and `include`.

use crate::builtins::{Declares, table};
use crate::expand::form::Form;
use crate::expand::keyword::{core, keywords};
use crate::expand::scope::{Meaning, system_scope};
use crate::expand::variables::identifier;
use crate::expand::{Expander, Expr, GLOBAL_SCOPE, Keyword, ScopeId, ScopeKind};
use crate::languages::Language;
use crate::syntax::{Ident, Name, Syntax, SyntaxError};

pub(super) const KEYWORDS: &[Keyword] = &[
    core(
        "(define-library (name ...) (export name ...) (import set ...) (begin form ...))",
        "Defines a library.",
        define_library,
    )
    .declaring(Declares::Other),
    core(
        "(import set ...)",
        "Brings in a library's names. The built-ins need no import.",
        |ex, form| import(ex, form.operands, form.scope).map(|()| Expr::Declaration),
    )
    .declaring(Declares::Other),
    core(
        "(cond-expand (requirement form ...) ...)",
        "Keeps the first clause whose requirement this Scheme meets.",
        |ex, form| {
            let chosen = chosen_clause(ex, form.operands)?;
            Ok(Expr::Sequence(vec![ex.queue_sequence(chosen, form.scope, form.syntax)]))
        },
    ),
    core(
        "(include|include-ci path ...)",
        "Runs the forms of files at the top level.",
        |ex, form| {
            let loads: Vec<_> = form
                .operands
                .iter()
                .map(|path| ex.rewriter(path, form.scope).call("load", vec![path.clone()]))
                .collect();
            Ok(Expr::Sequence(vec![ex.queue_sequence(&loads, form.scope, form.syntax)]))
        },
    ),
];

/// The feature identifiers of `cond-expand`.
const FEATURES: [&str; 6] =
    ["r7rs", "framewalk", "exact-closed", "exact-complex", "ratios", "full-unicode"];
/// The deepest requirement or import set.
const MAX_DEPTH: usize = 32;

/// An exported name, and an alias that resolves to the exported binding from any scope.
pub(in crate::expand) type Export = (Name, Ident);

fn malformed(syntax: &Syntax, what: &str) -> SyntaxError {
    SyntaxError::new(syntax.span(), format!("{} is not {what}.", syntax.to_text(60)))
}

fn is_standard_library(name: &Syntax) -> bool {
    name.operands_of(&["scheme", "srfi", "rnrs"]).is_some()
}

fn chosen_clause<'a>(ex: &Expander, clauses: &'a [Syntax]) -> Result<&'a [Syntax], SyntaxError> {
    for clause in clauses {
        let Some([requirement, forms @ ..]) = clause.items() else {
            return Err(malformed(clause, "a clause"));
        };
        if is_met(ex, requirement, 0) {
            return Ok(forms);
        }
    }
    Ok(&[])
}

fn is_met(ex: &Expander, requirement: &Syntax, depth: usize) -> bool {
    let met = |part: &Syntax| depth < MAX_DEPTH && is_met(ex, part, depth + 1);
    match requirement.items() {
        Some([head, parts @ ..]) if head.is_named("and") => parts.iter().all(met),
        Some([head, parts @ ..]) if head.is_named("or") => parts.iter().any(met),
        Some([head, part]) if head.is_named("not") => !met(part),
        Some([head, name]) if head.is_named("library") => {
            is_standard_library(name) || ex.libraries.contains_key(&name.to_text(200))
        }
        _ => {
            requirement.is_named("else")
                || FEATURES.iter().any(|feature| requirement.is_named(feature))
        }
    }
}

fn define_library(ex: &mut Expander, form: &Form) -> Result<Expr, SyntaxError> {
    let [name, declarations @ ..] = form.operands else { return Err(form.needs("a name")) };
    if !ex.scopes[ex.definition_scope(form.scope)].is_top() {
        return Err(form.malformed(form.syntax.span(), "belongs at the top level."));
    }
    let scope = ex.scopes.add(GLOBAL_SCOPE, ScopeKind::Top, form.syntax.span());
    let (mut exports, mut parts) = (Vec::new(), Vec::new());
    let mut pending: Vec<&Syntax> = declarations.iter().rev().collect();
    while let Some(declaration) = pending.pop() {
        match declaration.items() {
            Some([head, sets @ ..]) if head.is_named("import") => import(ex, sets, scope)?,
            Some([head, clauses @ ..]) if head.is_named("cond-expand") => {
                pending.extend(chosen_clause(ex, clauses)?.iter().rev())
            }
            Some([head, names @ ..]) if head.is_named("export") => {
                for name in names {
                    let (inner, outer) = match name.items() {
                        Some([_, inner, outer]) => (inner, outer),
                        _ => (name, name),
                    };
                    exports.push((
                        identifier(outer)?.name().clone(),
                        identifier(inner)?.rename(scope),
                    ));
                }
            }
            _ => parts.push(ex.queue(declaration, scope)),
        }
    }
    ex.libraries.insert(name.to_text(200), exports);
    parts.push(ex.add_node(Expr::Declaration, form.syntax, false));
    Ok(Expr::Sequence(parts))
}

fn import(ex: &mut Expander, sets: &[Syntax], scope: ScopeId) -> Result<(), SyntaxError> {
    for set in sets.iter().filter(|set| !is_standard_library(set)) {
        import_names(ex, exports(ex, set, 0)?, scope);
    }
    Ok(())
}

/// Gives names in `scope` the meanings that they were exported with.
pub(in crate::expand) fn import_names(ex: &mut Expander, exports: Vec<Export>, scope: ScopeId) {
    for (name, ident) in exports {
        let meaning = match ex.scopes.resolve(&ident, GLOBAL_SCOPE, ex.job.language) {
            // A built-in under its own name stays one that the program may redefine.
            Meaning::Builtin(index) if table().find(&name, ex.job.language) == Some(index) => {
                continue;
            }
            Meaning::Free(name) => Meaning::Global(ex.scopes.global(&name, ex.job.language)),
            meaning => meaning,
        };
        ex.scopes.bind(scope, &Ident::Plain(name), meaning);
    }
}

/// Every built-in name, with its meaning in a language.
pub(in crate::expand) fn builtin_exports(language: &'static Language) -> Vec<Export> {
    let names = table()
        .public(language.libraries)
        .map(|entry| entry.name)
        .chain(keywords().flat_map(Keyword::names));
    let export =
        |name: &str| (name.into(), Ident::Plain(name.into()).rename(system_scope(language)));
    names.map(export).collect()
}

fn exports(ex: &Expander, set: &Syntax, depth: usize) -> Result<Vec<Export>, SyntaxError> {
    if is_standard_library(set) {
        return Ok(builtin_exports(ex.job.language));
    }
    let (head, inner, names) = match set.items() {
        Some([head, inner, names @ ..]) if inner.items().is_some() && depth < MAX_DEPTH => {
            (head, inner, names)
        }
        _ => {
            return ex.libraries.get(&set.to_text(200)).cloned().ok_or_else(|| {
                malformed(set, "a library that is known here")
                    .hint("The (scheme ...) libraries are built in; others are supported once define-library has defined them.")
            });
        }
    };
    let mut exports = exports(ex, inner, depth + 1)?;
    let is_listed = |export: &Export| names.iter().any(|name| name.is_named(&export.0));
    match (&**identifier(head)?.name(), names) {
        ("only", _) => exports.retain(is_listed),
        ("except", _) => exports.retain(|export| !is_listed(export)),
        ("prefix", [prefix]) => {
            let prefix = identifier(prefix)?.name();
            exports.iter_mut().for_each(|export| export.0 = format!("{prefix}{}", export.0).into());
        }
        ("rename", _) => {
            for export in &mut exports {
                let mut pairs = names.iter().filter_map(Syntax::items);
                if let Some([_, new]) =
                    pairs.find(|pair| pair.first().is_some_and(|old| old.is_named(&export.0)))
                {
                    export.0 = identifier(new)?.name().clone();
                }
            }
        }
        _ => return Err(malformed(set, "an import set")),
    }
    Ok(exports)
}
