//! Works out the names that a module exports, from the specifications in its `provide` forms.

use super::modules::renaming;
use crate::expand::forms::Export;
use crate::expand::scope::Meaning;
use crate::expand::variables::identifier;
use crate::expand::{Expander, ScopeId};
use crate::syntax::{Ident, Name, Syntax, SyntaxError};

/// The deepest nesting of specifications. It bounds the host recursion here.
const MAX_DEPTH: usize = 32;

/// Each name inside a module, with the name that it is exported under.
type Provided = Vec<(Name, Name)>;

/// The exports of the module whose top level is `scope`.
pub(super) fn exports_of(ex: &Expander, scope: ScopeId) -> Result<Vec<Export>, SyntaxError> {
    let Some(module) = ex.modules.iter().find(|module| module.scope == scope) else {
        return Ok(Vec::new());
    };
    let mut names = bound_names(ex, scope, &|_, _| module.provides_all);
    names.extend(provided(ex, scope, &module.provided, 0)?);
    Ok(names.into_iter().map(|(inner, outer)| (outer, Ident::Plain(inner).rename(scope))).collect())
}

/// The names that a module has defined or imported, and that pass a test.
fn bound_names(ex: &Expander, scope: ScopeId, keep: &dyn Fn(&Name, &Meaning) -> bool) -> Provided {
    let mut names = Vec::new();
    for (ident, meaning) in &ex.scopes[scope].meanings {
        let is_only_mentioned =
            matches!(meaning, Meaning::Global(cell) if !ex.scopes.cells[*cell as usize].assigned);
        if let Ident::Plain(name) = ident
            && !is_only_mentioned
            && keep(name, meaning)
        {
            names.push((name.clone(), name.clone()));
        }
    }
    names
}

fn provided(
    ex: &Expander,
    scope: ScopeId,
    specs: &[Syntax],
    depth: usize,
) -> Result<Provided, SyntaxError> {
    let inner = |specs: &[Syntax]| provided(ex, scope, specs, depth + 1);
    let is_imported = |_: &Name, meaning: &Meaning| match meaning {
        Meaning::Global(cell) => ex.scopes.cells[*cell as usize].owner != scope,
        Meaning::Macro(definition) => definition.scope != scope,
        _ => true,
    };
    let mut names = Provided::new();
    for spec in specs {
        if depth > MAX_DEPTH {
            let message = "This provide nests past the limit of 32 levels.";
            return Err(SyntaxError::limit(spec.span(), message));
        }
        let operands = spec.items().and_then(|items| items.get(1..)).unwrap_or(&[]);
        match (spec.head().and_then(Syntax::name).unwrap_or(""), operands) {
            ("rename-out", items) => {
                for item in items {
                    names.push(renaming(item).map(|(old, new)| (old.clone(), new.clone()))?);
                }
            }
            ("contract-out" | "combine-out" | "protect-out", specs) => names.extend(inner(specs)?),
            ("all-defined-out" | "all-defined", _) => {
                names.extend(bound_names(ex, scope, &|_, _| true))
            }
            ("all-from-out", _) => names.extend(bound_names(ex, scope, &is_imported)),
            ("except-out", [_, excluded @ ..]) => {
                let (all, excluded) = (inner(&operands[..1])?, inner(excluded)?);
                let is_kept = |name: &Name| excluded.iter().all(|other| other.0 != *name);
                names.extend(all.into_iter().filter(|(name, _)| is_kept(name)));
            }
            ("prefix-out", [prefix, specs @ ..]) => {
                let prefix = identifier(prefix)?.name();
                let prefixed = |(old, new)| (old, format!("{prefix}{new}").into());
                names.extend(inner(specs)?.into_iter().map(prefixed));
            }
            ("struct-out" | "struct", [name, ..]) => {
                identifier(name.head_or_self())?;
                let title = name.head_or_self().to_text(60);
                names.extend(bound_names(ex, scope, &|name, meaning| {
                    type_defining(ex, name, meaning) == Some(&title)
                }));
            }
            // A name, or a name with its contract.
            _ => {
                let name = identifier(spec.head_or_self())?.name();
                names.push((name.clone(), name.clone()));
            }
        }
    }
    Ok(names)
}

/// The name of the type whose definition made a binding, as `point` made `point-x`.
fn type_defining<'a>(ex: &'a Expander, name: &Name, meaning: &Meaning) -> Option<&'a str> {
    let &Meaning::Global(cell) = meaning else { return None };
    let label = ex.type_bindings.get(&(ex.scopes.cells[cell as usize].span, name.clone()))?;
    Some(label.split_once(' ')?.1)
}
