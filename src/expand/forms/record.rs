//! `define-record-type`.

use crate::builtins::Declares;
use crate::expand::Keyword;
use crate::expand::derived::{fill, one};
use crate::expand::keyword::rewrite;
use crate::expand::rewriter::Rewriter;
use crate::syntax::{Datum, Syntax, SyntaxError};

pub(super) const KEYWORDS: &[Keyword] = &[rewrite(
    "(define-record-type name (constructor field ...) predicate (field accessor [modifier]) ...)",
    "Defines a new kind of value with named fields.",
    record_type,
)
.declaring(Declares::Type)];

fn malformed(syntax: &Syntax) -> SyntaxError {
    SyntaxError::new(
        syntax.span(),
        format!("define-record-type cannot use {}.", syntax.to_text(60)),
    )
    .hint(format!("The shape is {}.", KEYWORDS[0].usage))
}

/// The items of a list, or the lone name that stands for a list of one.
fn as_list(syntax: &Syntax) -> &[Syntax] {
    syntax.items().unwrap_or(std::slice::from_ref(syntax))
}

fn record_type(usage: &Syntax, r: &mut Rewriter) -> Result<Syntax, SyntaxError> {
    let Some([_, name, constructor, predicate, fields @ ..]) = usage.items() else {
        return Err(malformed(usage));
    };
    let name = as_list(name).first().ok_or_else(|| malformed(name))?;
    let bare = name.ident().ok_or_else(|| malformed(name))?.name().trim_matches(['<', '>']);
    let names =
        fields.iter().map(|field| as_list(field).first().cloned().ok_or_else(|| malformed(field)));
    let names = names.collect::<Result<Vec<_>, _>>()?;

    // The procedures reach the type by a hidden name, as the constructor may take over its own.
    let hidden = r.fresh();
    let label = [r.derived_name(name, bare)];
    let mut forms = vec![
        fill(r, "(define $0 (%record-type '$1 '($2) #f 0))", &[one(&hidden), &label, &names])?,
        r.call("define", vec![name.clone(), hidden.clone()]),
    ];
    let mut define = |r: &mut Rewriter, name: &Syntax, maker: &str, extra: Option<Syntax>| {
        let operands = [hidden.clone(), r.quote(name.clone())].into_iter().chain(extra).collect();
        let procedure = r.call(maker, operands);
        forms.push(r.call("define", vec![name.clone(), procedure]));
    };
    match (constructor.datum(), constructor.items()) {
        (Datum::Bool(false), _) => {}
        (Datum::Bool(true), _) => {
            define(r, &r.derived_name(name, &format!("make-{bare}")), "%record-constructor", None)
        }
        (_, Some([constructor, given @ ..])) => {
            if let Some(stray) =
                given.iter().find(|g| !names.iter().any(|n| n.ident() == g.ident()))
            {
                return Err(malformed(stray)
                    .hint("Each parameter of the constructor must be one of the fields."));
            }
            let given = r.quote(r.list(given.to_vec()));
            define(r, constructor, "%record-constructor", Some(given));
        }
        _ => define(r, constructor, "%record-constructor", None),
    }
    if !matches!(predicate.datum(), Datum::Bool(_)) {
        define(r, predicate, "%record-predicate", None);
    }
    for (index, field) in fields.iter().enumerate() {
        for (name, maker) in
            as_list(field)[1..].iter().zip(["%record-accessor", "%record-modifier"])
        {
            define(r, name, maker, Some(r.integer(index)));
        }
    }
    Ok(r.call("begin", forms))
}
