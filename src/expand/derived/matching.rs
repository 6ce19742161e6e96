//! `match` and its family.

use super::fill::{fill, one};
use super::patterns::{Compiler, Match};
use super::{Rewriter, Rewritten, malformed, operands, stepless, with_source_of};
use crate::syntax::{Datum, Syntax, SyntaxError};

/// A clause: a pattern for each subject, and what follows them.
type Clause<'a> = (&'a [Syntax], &'a [Syntax]);

fn compile(
    compiler: &mut Compiler,
    patterns: &[Syntax],
    names: &[Syntax],
) -> Result<Match, SyntaxError> {
    for (pattern, name) in patterns.iter().zip(names) {
        compiler.pattern(pattern, name)?;
    }
    Ok(std::mem::take(&mut compiler.compiled))
}

/// Evaluates `subjects` once each, then the body of the first clause that matches them.
fn match_clauses(r: &mut Rewriter, subjects: &[Syntax], clauses: &[Clause]) -> Rewritten {
    let names: Vec<_> = subjects.iter().map(|_| r.fresh()).collect();
    let held = Match { names: names.clone(), values: subjects.to_vec(), tests: Vec::new() };
    let held = held.bindings(r);
    let mut compiler = Compiler::new(r);
    // The clauses after a guarded one go into a hidden procedure, which is called if either
    // its pattern or its guard fails.
    let mut arms = vec![fill(compiler.r, "(else (%no-match $0))", &[&names])?];
    let mut fallbacks = Vec::new();
    for &(patterns, mut body) in clauses.iter().rev() {
        let compiled = compile(&mut compiler, patterns, &names)?;
        let r = &mut *compiler.r;
        let (bindings, mut guards) = (compiled.bindings(r), Vec::new());
        while let [keyword, guard, rest @ ..] = body
            && keyword.is_keyword("when")
        {
            guards.push(guard.clone());
            body = rest;
        }
        let escape = body.first().and_then(|first| first.operand_of("=>")).map(one);
        let (mut body, next) = (body.to_vec(), [r.fresh()]);
        if !guards.is_empty() || escape.is_some() {
            if let Some(name) = escape {
                let template = "(call/cc (lambda (k) (let (($0 (lambda () (k ($1))))) $2)))";
                body = vec![fill(r, template, &[name, &next, &body[1..]])?];
            }
            arms.reverse();
            fallbacks.push(fill(r, "(define $0 (lambda () (cond $1)))", &[&next, &arms])?);
            arms = vec![fill(r, "(else ($0))", &[&next])?];
        }
        let template = match guards.is_empty() {
            true => "((and $0) (let ($1) $2))",
            false => "((and $0) (%let-guarded ($1) (and $3) (let () $2) ($4)))",
        };
        arms.push(fill(r, template, &[&compiled.tests, &bindings, &body, &guards, &next])?);
    }
    arms.reverse();
    let temporaries = compiler.temporaries;
    fill(r, "(let ($0 $1) $2 (cond $3))", &[&held, &temporaries, &fallbacks, &arms])
}

/// Splits clauses that have one pattern each, or else a list of `several`.
fn clauses(written: &[Syntax], several: Option<usize>) -> Result<Vec<Clause<'_>>, SyntaxError> {
    let mut clauses = Vec::new();
    for clause in written {
        let error = |message: &str| SyntaxError::new(clause.span(), message);
        let Some([left, body @ ..]) = clause.items().filter(|items| items.len() > 1) else {
            return Err(error("A match clause is a pattern and then a body: [pattern body]."));
        };
        let patterns = match several {
            None => one(left),
            Some(count) => left.items().filter(|items| items.len() == count).ok_or_else(|| {
                error(&format!(
                    "This clause needs a list of patterns, one for each of {count} values."
                ))
            })?,
        };
        clauses.push((patterns, body));
    }
    Ok(clauses)
}

pub(super) fn match_one(form: &Syntax, r: &mut Rewriter) -> Rewritten {
    let [subject, written @ ..] = operands(form)? else { return Err(malformed(form)) };
    match_clauses(r, one(subject), &clauses(written, None)?)
}

pub(super) fn match_several(form: &Syntax, r: &mut Rewriter) -> Rewritten {
    let [subjects, written @ ..] = operands(form)? else { return Err(malformed(form)) };
    let subjects = subjects.items().ok_or_else(|| malformed(form))?;
    match_clauses(r, subjects, &clauses(written, Some(subjects.len()))?)
}

/// `match-lambda` and `match-lambda*`. The closure is the learner's, so its parameter is drawn.
pub(super) fn match_lambda(form: &Syntax, r: &mut Rewriter) -> Rewritten {
    let (name, template) = match form.is_form("match-lambda*") {
        true => ("arguments", "(lambda $0 (match $1 $2))"),
        false => ("argument", "(lambda ($0) (match $1 $2))"),
    };
    let parameter = r.system(name);
    let lambda =
        fill(r, template, &[&[with_source_of(form, &parameter)], &[parameter], operands(form)?])?;
    Ok(with_source_of(form, &lambda))
}

pub(super) fn define_match(form: &Syntax, r: &mut Rewriter) -> Rewritten {
    let [header, written @ ..] = operands(form)? else { return Err(malformed(form)) };
    let (mut subjects, mut level) = (Vec::new(), header);
    while let Datum::List(items, rest) = level.datum()
        && let [inner, parameters @ ..] = &items[..]
    {
        let names = parameters.iter().chain(rest).map(|p| p.head_or_self());
        subjects.splice(0..0, names.filter(|name| name.ident().is_some()).map(stepless));
        level = inner;
    }
    let definition = fill(r, "(define $0 (match* ($1) $2))", &[one(header), &subjects, written])?;
    Ok(with_source_of(form, &definition))
}

pub(super) fn match_define(form: &Syntax, r: &mut Rewriter) -> Rewritten {
    let [pattern, subject] = operands(form)? else { return Err(malformed(form)) };
    let value = r.system("value");
    let mut compiler = Compiler::new(r);
    let compiled = compile(&mut compiler, one(pattern), &[value])?;
    let temporaries = compiler.temporaries;
    let definition = fill(
        r,
        "(define-values ($0) (let ((value $1) $2) (if (and $3) (values $4) (%no-match value))))",
        &[&compiled.names, one(subject), &temporaries, &compiled.tests, &compiled.values],
    )?;
    Ok(with_source_of(form, &definition))
}

/// `match-let`, and `match-let*`, which nests one for each binding.
pub(super) fn match_let(form: &Syntax, r: &mut Rewriter) -> Rewritten {
    let Some([head, bindings, body @ ..]) = form.items().filter(|items| items.len() > 2) else {
        return Err(malformed(form));
    };
    let (mut patterns, mut subjects) = (Vec::new(), Vec::new());
    for binding in bindings.items().ok_or_else(|| malformed(form))? {
        let Some([pattern, subject]) = binding.items() else { return Err(malformed(form)) };
        patterns.push(pattern.clone());
        subjects.push(subject.clone());
    }
    let group = if head.is_named("match-let*") { 1 } else { patterns.len().max(1) };
    let mut body = body.to_vec();
    for (patterns, subjects) in patterns.chunks(group).zip(subjects.chunks(group)).rev() {
        body = vec![match_clauses(r, subjects, &[(patterns, &body)])?];
    }
    fill(r, "(let () $0)", &[&body])
}
