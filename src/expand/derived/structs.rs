//! `struct`, `define-struct` and `struct-copy`.

use super::fill::{fill, one};
use super::{Rewriter, Rewritten, malformed, operands, stepless, unsupported};
use crate::syntax::{Datum, Syntax};
use crate::value::marks;

pub(super) fn structure(form: &Syntax, r: &mut Rewriter) -> Rewritten {
    let is_old_style = form.items().is_some_and(|items| items[0].is_named("define-struct"));
    let (names, fields, mut options) = match operands(form)? {
        [names, fields, options @ ..] if fields.items().is_some() => {
            (names.items().unwrap_or(one(names)), fields, options)
        }
        all @ [_, _, fields, options @ ..] => (&all[..2], fields, options),
        _ => return Err(malformed(form)),
    };
    let ([name] | [name, _]) = names else { return Err(malformed(form)) };
    let title = name.ident().ok_or_else(|| malformed(form))?.name();
    let mut constructors = vec![name.clone()];
    constructors.extend(is_old_style.then(|| r.derived_name(name, &format!("make-{title}"))));
    let (mut mark, mut is_mutable, mut guard) =
        (marks::STRUCT, r.language.structs_are_mutable, None);
    if r.language.structs_are_transparent {
        mark |= marks::TRANSPARENT;
    }
    while let [option, rest @ ..] = options {
        let Datum::Keyword(word) = option.datum() else { return Err(malformed(form)) };
        match (&**word, rest.first()) {
            ("transparent" | "prefab", _) | ("inspector", Some(_)) => mark |= marks::TRANSPARENT,
            ("mutable", _) => is_mutable = true,
            ("guard", Some(procedure)) => guard = Some(procedure),
            ("constructor-name" | "extra-constructor-name", Some(name)) => {
                constructors.push(name.clone());
            }
            _ => return Err(unsupported(option, &format!("The struct option #:{word}"))),
        }
        options = &rest[usize::from(!matches!(&**word, "transparent" | "prefab" | "mutable"))..];
    }

    let mut forms = Vec::new();
    let mut define = |r: &mut Rewriter, name: &Syntax, value: &str, more: &[Syntax]| {
        let shape = ["(define $0 ", value, ")"].concat();
        fill(r, &shape, &[one(name), more, &names[..1]]).map(|form| forms.push(form))
    };
    for constructor in &constructors {
        let Some(guard) = guard else {
            define(r, constructor, "(%record-constructor type '$0)", &[])?;
            continue;
        };
        define(r, constructor, "(%guarded (%record-constructor type '$0) $1 '$2)", one(guard))?;
    }
    define(r, &r.derived_name(name, &format!("{title}?")), "(%record-predicate type '$0)", &[])?;
    let mut labels = Vec::new();
    for field in fields.items().ok_or_else(|| malformed(form))? {
        let (label, is_mutable) = match field.items() {
            Some([label]) => (label, is_mutable),
            Some([label, option]) if option.is_keyword("mutable") => (label, true),
            Some([_, .., option]) if matches!(option.datum(), Datum::Keyword(_)) => {
                return Err(unsupported(option, &format!("The field {}", field.to_text(40))));
            }
            _ => (field, is_mutable),
        };
        let text = label.ident().ok_or_else(|| malformed(form))?.name();
        let getter = r.derived_name(label, &format!("{title}-{text}"));
        define(r, &getter, "(%record-accessor type '$0 (%field-index type '$1))", one(label))?;
        if is_mutable {
            let setter = r.derived_name(label, &format!("set-{title}-{text}!"));
            define(r, &setter, "(%record-modifier type '$0 (%field-index type '$1))", one(label))?;
        }
        labels.push(label.clone());
    }
    let mut rest = vec![r.integer(mark as usize)];
    rest.extend(names.get(1).map(stepless));
    fill(
        r,
        "(begin (define type (%struct-type '$0 '($1) $2)) $3)",
        &[one(name), &labels, &rest, &forms],
    )
}

pub(super) fn copy(form: &Syntax, r: &mut Rewriter) -> Rewritten {
    let [name, original, changes @ ..] = operands(form)? else { return Err(malformed(form)) };
    let mut arguments = Vec::new();
    for change in changes {
        let Some([field, .., value]) = change.items() else { return Err(malformed(form)) };
        arguments.extend([r.quote(field.clone()), value.clone()]);
    }
    fill(r, "(%struct-copy $0 $1 '$1 $2)", &[one(original), &[stepless(name)], &arguments])
}
