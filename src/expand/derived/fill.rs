//! Builds an expansion from a template that is written as text.

use super::{Rewriter, Rewritten};
use crate::syntax::{Datum, Syntax, read_library};

/// The code of `template`, with the forms of `parts[n]` spliced in place of each `$n`. Every other name has its
/// built-in meaning, and is not drawn if the code binds it.
pub(in crate::expand) fn fill(r: &mut Rewriter, template: &str, parts: &[&[Syntax]]) -> Rewritten {
    r.pay(template.len() + parts.iter().map(|part| part.len()).sum::<usize>())?;
    let mut built = Vec::new();
    build(r, &read_library(template)?, parts, &mut built);
    Ok(built.pop().unwrap_or_else(|| r.list(Vec::new())))
}

fn build(r: &mut Rewriter, templates: &[Syntax], parts: &[&[Syntax]], built: &mut Vec<Syntax>) {
    for template in templates {
        match template.datum() {
            Datum::Symbol(ident) => match ident.name().as_bytes() {
                [b'$', digit] => built.extend_from_slice(parts[usize::from(digit - b'0')]),
                _ => built.push(r.system(ident.name())),
            },
            Datum::List(inner, _) => {
                let mut items = Vec::new();
                build(r, inner, parts, &mut items);
                built.push(r.list(items));
            }
            other => built.push(r.datum(other.clone())),
        }
    }
}

/// One form, as a part for `fill`.
pub(in crate::expand) fn one(form: &Syntax) -> &[Syntax] {
    std::slice::from_ref(form)
}
