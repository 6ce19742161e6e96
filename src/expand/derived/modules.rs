//! `require`, and the declarations of the other module forms.
//!
//! A file that is required runs once, in a top-level scope of its own. Forms are expanded one at a
//! time, so `arrange` puts a form that loads the file before the `require` that imports its names.

use super::provide::exports_of;
use super::{malformed, unsupported};
use crate::builtins::{Declares, table};
use crate::expand::form::Form;
use crate::expand::forms::{Export, builtin_exports, import_names};
use crate::expand::keyword::core;
use crate::expand::variables::identifier;
use crate::expand::{Expander, Expr, GLOBAL_SCOPE, Keyword, ScopeId, ScopeKind};
use crate::languages::{Language, RACKET};
use crate::syntax::{Datum, Name, Span, Syntax, SyntaxError, language_picked_by};

pub(super) const KEYWORDS: &[Keyword] = &[
    core(
        "(require|#%require library-or-file ...)",
        "Brings in what a file provides. The libraries that are built in need no require.",
        require,
    ).declaring(Declares::Other),
    core(
        "(provide|#%provide|provide/contract name ...)",
        "Names what other files get by require.",
        |ex, form| {
            if let Some(module) = ex.modules.iter_mut().find(|module| module.scope == form.scope) {
                module.provided.extend_from_slice(form.operands);
            }
            Ok(Expr::Declaration)
        },
    ).declaring(Declares::Other),
    core(
        "(module+|module* name form ...)",
        "A submodule, with names of its own. It runs when it is required; main runs after the rest of the file.",
        |_, _| Ok(Expr::Declaration),
    ).declaring(Declares::Other),
    core(
        "(define-namespace-anchor name)",
        "Defines a name for the global frame, for eval.",
        |ex, form| {
            let mut r = ex.rewriter(form.syntax, form.scope);
            let definition =
                super::fill::fill(&mut r, "(define $0 (make-base-namespace))", &[form.operands])?;
            Ok(Expr::Sequence(vec![ex.queue(&definition, form.scope)]))
        },
    ).declaring(Declares::Name),
];

/// The collections whose everyday names are built in.
const COLLECTIONS: &str =
    "racket scheme mzscheme mzlib rackunit srfi sicp r5rs rnrs compatibility test-engine";

/// A file that has been required, or a submodule that has run.
#[derive(Clone)]
pub(in crate::expand) struct Module {
    /// The number of its text, if it is a file.
    source: Option<u32>,
    pub(super) scope: ScopeId,
    /// The specifications in its `provide` forms.
    pub(super) provided: Vec<Syntax>,
    /// Whether it provides all that it defines, without a `provide`.
    pub(super) provides_all: bool,
}

impl Module {
    pub(super) fn new(source: Option<u32>, scope: ScopeId) -> Self {
        Self { source, scope, provided: Vec::new(), provides_all: false }
    }
}

/// The specification that this one narrows or renames.
fn inner(spec: &Syntax) -> Option<&Syntax> {
    spec.operands_of(&["only-in", "only", "except-in", "all-except", "rename-in", "rename", "file"])
        .or_else(|| spec.operands_of(&["typed-in", "opaque-type-in"]))
        .map_or_else(|| spec.operands_of(&["prefix-in", "prefix"])?.get(1), <[_]>::first)
}

/// A specification and those inside it, outermost first.
fn layers(spec: &Syntax) -> Vec<&Syntax> {
    std::iter::successors(Some(spec), |spec| inner(spec)).collect()
}

/// The module path inside a specification.
pub(super) fn module_path(spec: &Syntax) -> &Syntax {
    layers(spec).pop().unwrap_or(spec)
}

/// The string that names a file in a module path.
pub(super) fn file_of(origin: &Syntax) -> Option<&Syntax> {
    let start = origin.operands_of(&["submod"]).and_then(<[_]>::first).unwrap_or(origin);
    matches!(start.datum(), Datum::Str(path) if !matches!(&**path, "." | "..")).then_some(start)
}

impl Expander {
    /// Records the language of the module whose top level is `scope`.
    pub(in crate::expand) fn set_module_language(&mut self, scope: ScopeId, language: &Language) {
        let module = self.modules.iter_mut().find(|module| module.scope == scope);
        module.into_iter().for_each(|module| module.provides_all = language.provides_all);
    }

    /// The scope of the required file with this source number.
    pub fn module_scope(&mut self, source: u32) -> ScopeId {
        if let Some(module) = self.modules.iter().find(|module| module.source == Some(source)) {
            return module.scope;
        }
        let scope = self.scopes.add(GLOBAL_SCOPE, ScopeKind::Top, Span::NONE);
        self.modules.push(Module::new(Some(source), scope));
        scope
    }
}

fn require(ex: &mut Expander, form: &Form) -> Result<Expr, SyntaxError> {
    for spec in form.operands {
        if language_picked_by(spec).is_some_and(|row| ex.job.language.libraries.contains(&row)) {
            continue;
        }
        let layers = layers(spec);
        let Some((&origin, outer)) = layers.split_last() else { continue };
        let file = file_of(origin).map(|path| source_of(ex, path)).transpose()?;
        // A file without a #lang line has run in the global frame, and has no module.
        let file_scope = ex
            .modules
            .iter()
            .find(|module| file.is_some() && module.source == file)
            .map(|module| module.scope);
        if let Some(index) =
            ex.submodules.find(origin, ex.submodules.around(form.syntax, form.scope), file)
        {
            let scope =
                ex.submodule_scope(index, file_scope.unwrap_or(GLOBAL_SCOPE), ex.job.language);
            // A submodule of another file has not been arranged, so it runs here, and then this form is retried.
            if !ex.submodules.has_run(index) {
                let forms = ex.submodules.start(index);
                let mut parts = ex.queue_all(&forms, scope);
                parts.push(ex.queue(form.syntax, form.scope));
                return Ok(Expr::Sequence(parts));
            }
            import(ex, exports_of(ex, scope)?, outer, form.scope)?;
            continue;
        }
        if let Some(language) = language_required(origin) {
            let mut exports = builtin_exports(language);
            if outer.is_empty() {
                let is_own = |name: &str| {
                    table().find(name, language) != table().find(name, ex.job.language)
                        && table().public(&[language]).any(|own| own.name == name)
                };
                exports.retain(|(name, _)| is_own(name));
            }
            import(ex, exports, outer, form.scope)?;
            continue;
        }
        let exports = match origin.datum() {
            Datum::Str(_) => file_scope.map_or(Ok(Vec::new()), |scope| exports_of(ex, scope))?,
            Datum::Symbol(library) => {
                let collection = library.name().split('/').next().unwrap_or("");
                if !(COLLECTIONS.split(' ').any(|known| known == collection)
                    || ex.job.language.collections.contains(&collection)
                    || matches!(&**library.name(), "math/base" | "lang/posn"))
                    || library.name().contains("/gui")
                {
                    return Err(unsupported(
                        origin,
                        &format!("The library {}", origin.to_text(60)),
                    ));
                }
                if outer.is_empty() { Vec::new() } else { builtin_exports(&RACKET) }
            }
            _ if origin
                .operands_of(&["submod"])
                .is_some_and(|path| path.len() > 1 && path[0].ident().is_none()) =>
            {
                let message = format!("There is no submodule {}.", origin.to_text(60));
                return Err(SyntaxError::new(origin.span(), message).hint(
                    "A submodule is declared with module or module+, above the require of it.",
                ));
            }
            _ if origin.operands_of(&["quote", "submod", "for-syntax", "lib"]).is_some() => {
                Vec::new()
            }
            _ if origin.is_form("planet") => {
                return Err(unsupported(origin, "PLaneT"));
            }
            _ => return Err(malformed(form.syntax)),
        };
        import(ex, exports, outer, form.scope)?;
    }
    Ok(Expr::Declaration)
}

/// The language whose own library a module path such as `plai/datatype` names.
fn language_required(origin: &Syntax) -> Option<&'static Language> {
    let path = origin.to_text(60);
    let collection = path.split('/').next().unwrap_or("");
    Language::of_module_path(&path).or(Language::of_header(collection)).filter(|row| row.is_library)
}

/// Imports what is left of `exports` after the `layers` around their module path.
fn import(
    ex: &mut Expander,
    mut exports: Vec<Export>,
    layers: &[&Syntax],
    scope: ScopeId,
) -> Result<(), SyntaxError> {
    layers.iter().rev().try_for_each(|layer| apply_layer(&mut exports, layer))?;
    import_names(ex, exports, scope);
    Ok(())
}

/// The old and the new name in `name`, `[old new]` or `[name : type]`.
pub(super) fn renaming(item: &Syntax) -> Result<(&Name, &Name), SyntaxError> {
    let (old, new) = match item.items() {
        Some([old, new]) => (old, new),
        Some([name, colon, _]) if colon.is_named(":") => (name, name),
        _ => (item, item),
    };
    Ok((identifier(old)?.name(), identifier(new)?.name()))
}

/// Applies one `only-in`, `except-in`, `rename-in` or `prefix-in`.
fn apply_layer(exports: &mut Vec<Export>, layer: &Syntax) -> Result<(), SyntaxError> {
    let Some([head, first, items @ ..]) = layer.items() else { return Ok(()) };
    let kind = identifier(head)?.name();
    if kind.starts_with("prefix") {
        let prefix = identifier(first)?.name();
        exports.iter_mut().for_each(|export| export.0 = format!("{prefix}{}", export.0).into());
        return Ok(());
    }
    let mut listed = items.iter().map(renaming).collect::<Result<Vec<_>, _>>()?;
    if let ("rename", [(new, _), (old, _)]) = (&**kind, &listed[..]) {
        listed = vec![(*old, *new)];
    }
    let keeps_others = !kind.starts_with("only") && !kind.contains("type") && &**kind != "rename";
    for (name, ident) in std::mem::take(exports) {
        let mut new_names = listed.iter().filter(|(old, _)| **old == name).peekable();
        if new_names.peek().is_none() {
            exports.extend(keeps_others.then(|| (name.clone(), ident)));
        } else if !kind.contains("except") {
            exports.extend(new_names.map(|&(_, new)| (new.clone(), ident.clone())));
        }
    }
    Ok(())
}

/// The number of the text that a file's `path` has been read as.
fn source_of(ex: &Expander, path: &Syntax) -> Result<u32, SyntaxError> {
    let is_it = |(from, name, _): &&(u32, String, u32)| {
        *from == path.span().source && matches!(path.datum(), Datum::Str(text) if **text == **name)
    };
    let file = ex.files.iter().find(is_it);
    Ok(file.ok_or_else(|| unsupported(path, "Below the top level, the require of a file"))?.2)
}
