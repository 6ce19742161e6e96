//! Datatypes with variants: `define-type` and `type-case` of plai and plait, and `define-datatype`
//! and `cases` of EOPL. The libraries of those languages give these forms their public names.

use rustc_hash::FxHashMap;

use super::fill::{fill, one};
use super::{Rewriter, Rewritten, operands, stepless};
use crate::builtins::Declares;
use crate::expand::Keyword;
use crate::expand::keyword::rewrite;
use crate::expand::scope::system_scope;
use crate::languages::{EOPL, PLAI};
use crate::syntax::{Datum, Name, Syntax, SyntaxError};
use crate::value::marks;

pub(super) const KEYWORDS: &[Keyword] = &[
    rewrite("(%define-type name variant ...)", "", define_type).declaring(Declares::Type),
    rewrite("(%define-datatype name predicate variant ...)", "", define_datatype)
        .declaring(Declares::Type),
    rewrite("(%type-case type value clause ...)", "", |form, r| {
        type_case(form, r, "type-case", "[variant (field ...) body]")
    }),
    rewrite("(%type-case* type value clause ...)", "", |form, r| {
        type_case(form, r, "type-case", PLAIT_CLAUSE)
    }),
    rewrite("(%cases type value clause ...)", "", |form, r| {
        type_case(form, r, "cases", "(variant (field ...) body ...)")
    }),
];

const PLAIT_CLAUSE: &str = "[(variant field ...) body]";

/// How deep `stepless_deep` goes. It bounds the host recursion there.
const MAX_DEPTH: usize = 32;

/// The name of each variant, with its number of fields.
type Variants = Vec<(Name, usize)>;

/// The earlier definitions that these forms and SLLGEN consult during expansion.
#[derive(Clone, Default)]
pub(in crate::expand) struct Datatypes {
    /// Every definition of each type's name. Two modules may use one name.
    types: FxHashMap<Name, Vec<Variants>>,
    /// The quoted list that each name was last defined as, which may be a grammar.
    pub quoted: FxHashMap<Name, Syntax>,
}

fn error(at: &Syntax, form: &str, message: &str) -> SyntaxError {
    SyntaxError::new(at.span(), format!("{form}: {message}"))
}

fn expected(at: &Syntax, form: &str, shape: &str) -> SyntaxError {
    error(at, form, &format!("expected {shape}, but found {}", at.to_text(60)))
}

/// The name in `name`, or in a type with parameters such as `(Tree 'a)`.
fn type_name<'a>(written: &'a Syntax, form: &str) -> Result<(&'a Syntax, &'a Name), SyntaxError> {
    let name = written.head_or_self();
    Ok((name, name.ident().ok_or_else(|| expected(written, form, "the name of a type"))?.name()))
}

/// A copy of the learner's expression that is evaluated without steps.
fn stepless_deep(syntax: &Syntax, depth: usize) -> Syntax {
    match syntax.items().filter(|_| depth < MAX_DEPTH) {
        Some(items) => {
            let items = items.iter().map(|item| stepless_deep(item, depth + 1)).collect();
            stepless(&Syntax::new(Datum::List(items, None), syntax.span(), syntax.origin()))
        }
        None => stepless(syntax),
    }
}

fn define_type(form: &Syntax, r: &mut Rewriter) -> Rewritten {
    r.system = system_scope(&PLAI);
    let variants = match operands(form)? {
        [_, option, variants @ ..] if option.is_keyword("immutable") => variants,
        [_, variants @ ..] if !variants.is_empty() => variants,
        _ => return Err(error(form, "define-type", "expected a name and then its variants")),
    };
    let (name, text) = type_name(&operands(form)?[0], "define-type")?;
    let predicate = stepless(&r.derived_name(name, &format!("{text}?")));
    let predicate = Some(&predicate).filter(|_| !r.language.has_annotations);
    define(r, "define-type", name, predicate, variants)
}

fn define_datatype(form: &Syntax, r: &mut Rewriter) -> Rewritten {
    r.system = system_scope(&EOPL);
    let [name, predicate, variants @ ..] = operands(form)? else {
        return Err(error(form, "define-datatype", "expected a name, a predicate and variants"));
    };
    predicate
        .ident()
        .ok_or_else(|| expected(predicate, "define-datatype", "a predicate's name"))?;
    define(r, "define-datatype", name, Some(predicate), variants)
}

/// The definitions of a datatype. Only those of names that the learner wrote take a step.
fn define(
    r: &mut Rewriter,
    form: &str,
    name: &Syntax,
    predicate: Option<&Syntax>,
    variants: &[Syntax],
) -> Rewritten {
    let (is_typed, has_accessors) =
        (r.language.has_annotations && form == "define-type", form == "define-type");
    // The `define-datatype` that courses load on Chez makes lists, so its variants print as lists.
    let printing = if r.language.has_modules { 0 } else { marks::PRINTS_AS_CALL };
    let mark = [r.integer((marks::STRUCT | marks::TRANSPARENT | printing) as usize)];
    let mut forms =
        vec![fill(r, "(define type (%record-type '$0 '() #f $1))", &[one(name), &mark])?];
    if let Some(predicate) = predicate {
        forms.push(fill(r, "(define $0 (%record-predicate type '$0))", &[one(predicate)])?);
    }
    let mut known = Variants::new();
    for variant in variants {
        let shape =
            if is_typed { "(variant [field : type] ...)" } else { "(variant (field test) ...)" };
        let Some((head, fields)) = variant.items().and_then(<[_]>::split_first) else {
            return Err(expected(variant, form, shape));
        };
        let title = head.ident().ok_or_else(|| expected(variant, form, shape))?.name();
        r.pay(known.len())?;
        if known.iter().any(|(other, _)| other == title) {
            return Err(error(head, form, &format!("the variant {title} is defined twice")));
        }
        known.push((title.clone(), fields.len()));
        let (mut labels, mut tests) = (Vec::new(), Vec::new());
        for field in fields {
            labels.push(match field.items() {
                Some([label, colon, _]) if is_typed && colon.is_named(":") => label.clone(),
                Some([label, test]) if !is_typed => {
                    tests.push(stepless_deep(test, 0));
                    label.clone()
                }
                _ if is_typed => return Err(expected(field, form, "[field : type]")),
                _ => return Err(expected(field, form, "a field's name and its test")),
            });
        }
        let own = [r.fresh()];
        let shape = "(define $0 (%record-type '$1 '($2) type $3))";
        forms.push(fill(r, shape, &[&own, one(head), &labels, &mark])?);
        let shape = match tests.is_empty() {
            true => "(define $0 (%record-constructor $1 '$0))",
            false => {
                "(define $0 (%variant (%record-constructor $1 '$0) '($2) (lambda () (list $3))))"
            }
        };
        forms.push(fill(r, shape, &[one(head), &own, fields, &tests])?);
        let mut derive = |r: &mut Rewriter, name: String, value: &str, more: &[Syntax]| {
            let (name, shape) =
                (stepless(&r.derived_name(head, &name)), ["(define $0 ", value, ")"].concat());
            fill(r, &shape, &[&[name], &own, more]).map(|form| forms.push(form))
        };
        if r.language.has_modules && !is_typed {
            derive(r, format!("make-{title}"), "$2", &[stepless(head)])?;
        }
        if !has_accessors {
            continue;
        }
        derive(r, format!("{title}?"), "(%record-predicate $1 '$0)", &[])?;
        for (index, label) in labels.iter().enumerate() {
            let label =
                label.ident().ok_or_else(|| expected(label, form, "a field's name"))?.name();
            let index = [r.integer(index)];
            derive(r, format!("{title}-{label}"), "(%record-accessor $1 '$0 $2)", &index)?;
            if !is_typed {
                derive(r, format!("set-{title}-{label}!"), "(%record-modifier $1 '$0 $2)", &index)?;
            }
        }
    }
    r.datatypes.types.entry(type_name(name, form)?.1.clone()).or_default().push(known);
    Ok(r.call("begin", forms))
}

/// A clause for one variant.
struct Clause<'a> {
    variant: &'a Syntax,
    fields: &'a [Syntax],
    body: &'a [Syntax],
}

/// `type-case` and `cases`, whose clauses have this `shape`.
fn type_case(usage: &Syntax, r: &mut Rewriter, form: &str, shape: &str) -> Rewritten {
    let [written_type, subject, written @ ..] = operands(usage)? else {
        return Err(error(usage, form, "expected a type, a value and then clauses"));
    };
    let (name, title) = type_name(written_type, form)?;
    let (mut clauses, mut otherwise) = (Vec::new(), None);
    for clause in written {
        let wrong = || expected(clause, form, shape);
        let (variant, fields, body) = match clause.items().unwrap_or(&[]) {
            _ if otherwise.is_some() => return Err(error(clause, form, "else must come last")),
            [head, body @ ..] if r.is_literal_word(head, "else") && !body.is_empty() => {
                otherwise = Some(body);
                continue;
            }
            [head, body] if shape == PLAIT_CLAUSE && head.is_named("empty") => {
                (head, &[][..], one(body))
            }
            [head, body] if shape == PLAIT_CLAUSE => {
                let (variant, fields) =
                    head.items().and_then(<[_]>::split_first).ok_or_else(wrong)?;
                (variant, fields, one(body))
            }
            [variant, fields, body @ ..] if shape != PLAIT_CLAUSE && !body.is_empty() => {
                (variant, fields.items().ok_or_else(wrong)?, body)
            }
            _ => return Err(wrong()),
        };
        if variant.ident().is_none() || fields.iter().any(|field| field.ident().is_none()) {
            return Err(wrong());
        }
        clauses.push(Clause { variant, fields, body });
    }
    r.pay(clauses.len().saturating_mul(clauses.len()))?;
    // A type that is defined further down, or an alias, is checked at run time instead.
    let definitions = r.datatypes.types.get(title).filter(|_| r.language.has_modules);
    let results = definitions.into_iter().flatten();
    let results = results.map(|all| check(usage, form, title, all, &clauses, otherwise.is_some()));
    results.reduce(Result::or).unwrap_or(Ok(()))?;
    let is_alias = definitions.is_none() && r.language.has_annotations;
    let is_list = is_alias
        && shape == PLAIT_CLAUSE
        && clauses.iter().all(|c| c.variant.is_named("empty") || c.variant.is_named("cons"));

    let mut arms = Vec::new();
    for (index, Clause { variant, fields, body }) in clauses.iter().enumerate() {
        let mut bindings = Vec::new();
        for (slot, field) in fields.iter().enumerate() {
            let shape = match (is_list, slot) {
                (true, 0) => "($0 (car value))",
                (true, _) => "($0 (cdr value))",
                _ => "($0 (%struct-ref value $1))",
            };
            let slot = r.integer(slot);
            bindings.push(fill(r, shape, &[one(field), &[slot]])?);
        }
        let shape = match (is_list, variant.is_named("cons"), fields.len()) {
            (false, ..) => "((eq? chosen $0) (let ($1) $2))",
            (true, true, 2) => "((pair? value) (let ($1) $2))",
            (true, false, 0) => "((null? value) (let ($1) $2))",
            _ => return Err(expected(&written[index], form, "empty or (cons first rest)")),
        };
        let index = r.integer(index);
        arms.push(fill(r, shape, &[&[index], &bindings, body])?);
    }
    if let Some(body) = otherwise {
        arms.push(fill(r, "(else (let () $0))", &[body])?);
    }
    let variants = clauses.iter().map(|clause| clause.variant.clone()).collect();
    let counts = clauses.iter().map(|clause| r.integer(clause.fields.len())).collect();
    let mut description = vec![r.system(form), name.clone()];
    let flags = [is_alias, otherwise.is_some()].map(Datum::Bool);
    let data = flags.into_iter().chain([variants, counts].map(Datum::Vector));
    description.extend(data.map(|datum| r.datum(datum)));
    let description: Vec<_> = description.into_iter().map(|fact| r.quote(fact)).collect();
    let shape = match is_list {
        true => "(let ((value $0)) (cond $2 (else (%clause value $1))))",
        false => "(let* ((value $0) (chosen (%clause value $1))) (cond $2))",
    };
    fill(r, shape, &[one(subject), &description, &arms])
}

/// Whether the clauses are right for a type with these variants.
fn check(
    usage: &Syntax,
    form: &str,
    title: &str,
    variants: &Variants,
    clauses: &[Clause],
    has_else: bool,
) -> Result<(), SyntaxError> {
    for (index, Clause { variant, fields, .. }) in clauses.iter().enumerate() {
        let name = variant.to_text(60);
        let message = match variants.iter().find(|(known, _)| variant.is_named(known)) {
            None => format!("{name} is not a variant of {title}"),
            Some(&(_, size)) if size != fields.len() => {
                format!(
                    "the variant {name} has {size} field(s), but its clause names {}",
                    fields.len()
                )
            }
            Some((known, _)) if clauses[..index].iter().any(|c| c.variant.is_named(known)) => {
                format!("the variant {name} has a clause already")
            }
            _ => continue,
        };
        let names: Vec<_> = variants.iter().map(|(name, _)| &**name).collect();
        let hint = format!("The variants of {title} are {}.", names.join(", "));
        return Err(error(variant, form, &message).hint(hint));
    }
    let is_missing = |name: &str| !has_else && !clauses.iter().any(|c| c.variant.is_named(name));
    match variants.iter().find(|(name, _)| is_missing(name)) {
        None => Ok(()),
        Some((name, _)) => {
            let message = format!("missing a case for the {name} variant of {title}");
            Err(error(usage, form, &message)
                .hint("Add a clause for it, or end with an else clause."))
        }
    }
}
