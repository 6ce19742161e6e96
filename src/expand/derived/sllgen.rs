//! The part of SLLGEN that makes definitions, and so must read a grammar during expansion. Its
//! scanner and parser are in the library of EOPL.

use super::fill::{fill, one};
use super::{Rewriter, operands, stepless};
use crate::expand::Keyword;
use crate::expand::keyword::rewrite;
use crate::expand::scope::system_scope;
use crate::languages::EOPL;
use crate::syntax::{Datum, Syntax, SyntaxError};

pub(super) const KEYWORDS: &[Keyword] = &[
    rewrite("(%sllgen-datatypes scanner grammar)", "", |form, r| {
        let definitions = datatypes(form, r)?;
        Ok(r.call("begin", definitions))
    }),
    rewrite("(%sllgen-listing scanner grammar)", "", |form, r| {
        let definitions = datatypes(form, r)?;
        Ok(r.quote(r.list(definitions)))
    }),
    // A thunk for an association list, because the datatypes may be defined after the parser.
    rewrite("(%sllgen-constructors grammar)", "", |form, r| {
        let mut entries = Vec::new();
        for [_, _, variant] in rows(&operands(form)?[0], "grammar", r)? {
            entries.push(fill(r, "(cons '$0 $0)", &[&[stepless(&variant)]])?);
        }
        fill(r, "(lambda () (list $0))", &[&entries])
    }),
];

/// The rows of a scanner's specification or of a grammar. Each is a name, a list and a name.
fn rows(given: &Syntax, what: &str, r: &mut Rewriter) -> Result<Vec<[Syntax; 3]>, SyntaxError> {
    let bad = |at: &Syntax| {
        SyntaxError::new(at.span(), format!("SLLGEN: bad {what} specification: {}", at.to_text(60)))
    };
    let table = match given.ident() {
        Some(name) => r.datatypes.quoted.get(name.name()),
        None => given.operand_of("quote"),
    };
    let table = table.and_then(Syntax::items).ok_or_else(|| {
        bad(given).hint("It must be a quoted list, or a name that is defined above as one.")
    })?;
    let row = |row: &Syntax| match row.items() {
        Some([name, items, last])
            if name.ident().is_some() && items.items().is_some() && last.ident().is_some() =>
        {
            Ok([name.clone(), items.clone(), last.clone()])
        }
        _ => Err(bad(row).hint(match what {
            "grammar" => "A production is (nonterminal (item ...) variant).",
            _ => "A rule is (class (regexp ...) action).",
        })),
    };
    table.iter().map(row).collect()
}

/// A `define-datatype` for each nonterminal. A field is named after its item in the production.
fn datatypes(form: &Syntax, r: &mut Rewriter) -> Result<Vec<Syntax>, SyntaxError> {
    r.system = system_scope(&EOPL);
    let tables = operands(form)?;
    let (scanner, grammar) = (rows(&tables[0], "scanner", r)?, rows(&tables[1], "grammar", r)?);
    let mut types: Vec<(&Syntax, Vec<Syntax>)> = Vec::new();
    for [nonterminal, items, variant] in &grammar {
        let items = field_items(items);
        let mut fields = Vec::new();
        for (index, &(item, depth)) in items.iter().enumerate() {
            r.pay(items.len() + scanner.len() + grammar.len())?;
            let name = item.to_text(200);
            let class =
                scanner.iter().find(|row| row[0].is_named(&name) && !row[2].is_named("skip"));
            let mut test = match class {
                _ if grammar.iter().any(|row| row[0].is_named(&name)) => predicate(item, r),
                Some([.., action]) => r.system(&(action.to_text(20).replace("make-", "") + "?")),
                None => {
                    let message = format!("SLLGEN: illegal item {name} in the grammar");
                    return Err(SyntaxError::new(item.span(), message).hint(
                        "An item is a string, a nonterminal, a class of tokens, an arbno or a separated-list.",
                    ));
                }
            };
            for _ in 0..depth {
                test = fill(r, "(list-of $0)", &[&[test]])?;
            }
            let namesakes =
                |all: &[(&Syntax, usize)]| all.iter().filter(|it| it.0.is_named(&name)).count();
            let label = match namesakes(&items) {
                1 => item.clone(),
                _ => r.derived_name(item, &format!("{name}{}", namesakes(&items[..=index]))),
            };
            fields.push(r.list(vec![label, test]));
        }
        let variant = fill(r, "($0 $1)", &[one(variant), &fields])?;
        match types.iter_mut().find(|(known, _)| known.ident() == nonterminal.ident()) {
            Some((_, variants)) => variants.push(variant),
            None => types.push((nonterminal, vec![variant])),
        }
    }
    let define = |(name, variants): (&Syntax, Vec<Syntax>)| {
        let test = predicate(name, r);
        fill(r, "(define-datatype $0 $1 $2)", &[one(name), &[test], &variants])
    };
    types.into_iter().map(define).collect()
}

fn predicate(nonterminal: &Syntax, r: &Rewriter) -> Syntax {
    stepless(&r.derived_name(nonterminal, &(nonterminal.to_text(200) + "?")))
}

/// The items of a production that fill a field, each with the number of repetitions around it.
fn field_items(production: &Syntax) -> Vec<(&Syntax, usize)> {
    let items = production.items().unwrap_or(&[]);
    let mut pending: Vec<_> = items.iter().rev().map(|item| (item, 0)).collect();
    let mut found = Vec::new();
    while let Some((item, depth)) = pending.pop() {
        match (item.operands_of(&["arbno"]), item.operands_of(&["separated-list"])) {
            (Some(inner), _) | (_, Some([inner @ .., _])) => {
                pending.extend(inner.iter().rev().map(|item| (item, depth + 1)));
            }
            _ if matches!(item.datum(), Datum::Str(_)) => {}
            _ => found.push((item, depth)),
        }
    }
    found
}
