//! The core form that a `match` clause with `#:when` expands into.

use super::binding::{bindings, open_frame};
use crate::expand::form::Form;
use crate::expand::keyword::core;
use crate::expand::{Expander, Expr, Keyword};
use crate::syntax::SyntaxError;

pub(super) const KEYWORDS: &[Keyword] =
    &[core("(%let-guarded ((name value) ...) guard body otherwise)", "", guarded)];

fn guarded(ex: &mut Expander, form: &Form) -> Result<Expr, SyntaxError> {
    let [list, guard, body, otherwise] = form.operands else {
        return Err(form.needs("bindings, a guard and two arms"));
    };
    let (scope, values) = open_frame(ex, form, &bindings(form, list, 2)?, form.scope)?;
    let (guard, body) = (ex.queue(guard, scope), ex.queue(body, scope));
    Ok(Expr::Guarded { scope, values, guard, body, otherwise: ex.queue(otherwise, form.scope) })
}
