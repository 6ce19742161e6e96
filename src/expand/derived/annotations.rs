//! The type annotations of plait and plai-typed, which are read and then dropped.

use super::{Rewriter, with_source_of};
use crate::syntax::{Datum, Syntax};

/// The form without its outermost annotations, if it has any. Subforms are stripped when they are expanded, because a
/// subform may be quoted data or a macro use.
pub(in crate::expand) fn without_annotations(form: &Syntax, r: &mut Rewriter) -> Option<Syntax> {
    let refusal = match form.is_named("....") {
        true => Some("reached a `....` placeholder"),
        false => form.is_keyword("lazy").then_some("plait's #:lazy is not supported."),
    };
    if let Some(message) = refusal {
        let message = r.datum(Datum::Str(message.into()));
        return Some(r.call("error", vec![message]));
    }
    let (head, target, rest) = match form.items()? {
        [head, colon, _, ..] if r.is_literal_word(colon, ":") && !r.is_macro(head) => {
            return Some(r.call("begin", Vec::new()));
        }
        [head, target, rest @ ..] => (head, target, rest),
        _ => return None,
    };
    if !["define", "lambda", "λ"].iter().any(|name| r.is_literal_word(head, name)) {
        return None;
    }
    let body = match rest {
        [colon, _, body @ ..] if colon.is_named(":") => body,
        _ => rest,
    };
    let parameters = target.items().unwrap_or(&[]);
    let target = if parameters.iter().any(|parameter| annotated(parameter).is_some()) {
        let names = parameters.iter().map(|parameter| annotated(parameter).unwrap_or(parameter));
        Syntax::new(Datum::List(names.cloned().collect(), None), target.span(), target.origin())
    } else if body.len() < rest.len() {
        target.clone()
    } else {
        return None;
    };
    Some(with_source_of(form, &r.list([&[head.clone(), target], body].concat())))
}

/// The name in `[name : type]`.
fn annotated(parameter: &Syntax) -> Option<&Syntax> {
    match parameter.items()? {
        [name, colon, _] if colon.is_named(":") => Some(name),
        _ => None,
    }
}

/// A module's forms without the leading options, which only a type checker would use.
pub(super) fn without_options(mut forms: &[Syntax]) -> &[Syntax] {
    loop {
        forms = match forms {
            [option, rest @ ..] if option.is_keyword("untyped") => rest,
            [option, _, rest @ ..] if option.is_keyword("fuel") => rest,
            _ => return forms,
        };
    }
}
