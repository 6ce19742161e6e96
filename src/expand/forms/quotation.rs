//! `quote` and `quasiquote`.

use crate::expand::keyword::{core, rewrite};
use crate::expand::rewriter::Rewriter;
use crate::expand::{Expr, Keyword};
use crate::syntax::{BOX_LITERAL, Datum, HASH_LITERAL, Syntax, SyntaxError};

pub(super) const KEYWORDS: &[Keyword] = &[
    core(
        "(quote datum)",
        "Gives the datum itself, unevaluated. Also written 'datum.",
        |ex, form| match form.operands {
            [datum] => Ok(ex.literal(datum)),
            _ => Err(form.needs("one datum")),
        },
    ),
    rewrite(
        "(quasiquote template)",
        "Like quote, but evaluates the parts marked with , or ,@. Also written `template.",
        quasiquote,
    ),
    // For the languages whose own `quasiquote` builds on this one.
    rewrite("(%quasiquote template)", "", quasiquote),
    core(
        "(unquote|unquote-splicing expression)",
        "Marks a part of a quasiquote to evaluate. Also written , and ,@.",
        |_, form| {
            Err::<Expr, _>(
                SyntaxError::new(
                    form.syntax.span(),
                    "A comma means unquote, which belongs inside a quasiquote (`).",
                )
                .hint("Separate arguments and items with spaces, not commas."),
            )
        },
    ),
];

/// A converted part of a template.
enum Part {
    /// It has nothing to evaluate.
    Constant(Syntax),
    /// The expression for its value.
    Value(Syntax),
    /// The expression for a list to splice in.
    Splice(Syntax),
}

enum Task {
    Convert(Syntax, usize),
    /// Builds this list or vector from the last `count` parts, the last of which is the tail.
    Build(Syntax, usize),
}

/// The marker and operand, if `items` is `(unquote x)` or the like.
fn marked<'a>(r: &Rewriter, items: &'a [Syntax]) -> Option<(&'static str, &'a Syntax)> {
    let [head, operand] = items else { return None };
    let marker = ["unquote", "unquote-splicing", "quasiquote"]
        .into_iter()
        .find(|name| r.is_literal_word(head, name))?;
    Some((marker, operand))
}

fn quasiquote(usage: &Syntax, r: &mut Rewriter) -> Result<Syntax, SyntaxError> {
    let Some([_, template]) = usage.items() else {
        return Err(SyntaxError::new(usage.span(), "quasiquote needs one template."));
    };
    let mut tasks = vec![Task::Convert(template.clone(), 1)];
    let mut done = Vec::new();
    while let Some(task) = tasks.pop() {
        r.pay(1)?;
        let (syntax, mut level) = match task {
            Task::Convert(syntax, level) => (syntax, level),
            Task::Build(original, count) => {
                let parts = done.split_off(done.len() - count);
                done.push(build(r, original, parts));
                continue;
            }
        };
        let (mut items, mut tail) = match syntax.datum() {
            Datum::List(items, tail) => (&items[..], tail.clone()),
            Datum::Vector(items) => (&items[..], None),
            _ => {
                done.push(Part::Constant(syntax));
                continue;
            }
        };
        if syntax.items().is_some() {
            match marked(r, items) {
                Some(("quasiquote", _)) => level += 1,
                Some((marker, operand)) if level == 1 => {
                    done.push(if marker == "unquote" { Part::Value } else { Part::Splice }(
                        operand.clone(),
                    ));
                    continue;
                }
                Some(_) => level -= 1,
                // `(a . ,b)` reads as `(a unquote b)`.
                None if items.len() > 2 && marked(r, &items[items.len() - 2..]).is_some() => {
                    let (front, end) = items.split_at(items.len() - 2);
                    (items, tail) = (front, Some(r.list(end.to_vec())));
                }
                None => {}
            }
        }
        tasks.push(Task::Build(syntax.clone(), items.len() + 1));
        tasks.push(Task::Convert(tail.unwrap_or_else(|| r.datum(Datum::Bool(false))), level));
        tasks.extend(items.iter().rev().map(|item| Task::Convert(item.clone(), level)));
    }
    match done.pop() {
        Some(Part::Constant(datum)) => Ok(r.quote(datum)),
        Some(Part::Value(expression)) => Ok(expression),
        _ => Err(SyntaxError::new(usage.span(), ",@ needs a list around it to splice into.")),
    }
}

/// `(append (list a b) spliced … tail)`
fn build(r: &mut Rewriter, original: Syntax, mut parts: Vec<Part>) -> Part {
    if parts.iter().all(|part| matches!(part, Part::Constant(_))) {
        return Part::Constant(original);
    }
    let is_dotted = matches!(original.datum(), Datum::List(_, Some(_)));
    let tail = match parts.pop() {
        Some(Part::Value(tail) | Part::Splice(tail)) => Some(tail),
        Some(Part::Constant(tail)) if is_dotted || tail.items().is_some() => Some(r.quote(tail)),
        _ => None,
    };
    let (mut lists, mut run) = (Vec::new(), Vec::new());
    for part in parts {
        match part {
            Part::Constant(datum) => run.push(r.quote(datum)),
            Part::Value(expression) => run.push(expression),
            Part::Splice(list) => {
                lists.extend((!run.is_empty()).then(|| r.call("list", std::mem::take(&mut run))));
                lists.push(list);
            }
        }
    }
    lists.extend((!run.is_empty()).then(|| r.call("list", run)));
    lists.extend(tail);
    let list = if lists.len() == 1 { lists.remove(0) } else { r.call("append", lists) };
    // The reader gives `#&x` and `#hash(…)` as lists with a marker at the head.
    let marker = original.head().and_then(Syntax::name).unwrap_or("");
    let mut apply = |outer: &str, inner: &str| {
        let contents = r.call(inner, vec![list.clone()]);
        r.call(outer, vec![contents])
    };
    Part::Value(match (original.datum(), marker.strip_prefix(HASH_LITERAL)) {
        (Datum::Vector(_), _) => r.call("list->vector", vec![list]),
        (_, Some(family)) => apply(&format!("make-immutable-hash{family}"), "cdr"),
        _ if marker == BOX_LITERAL => apply("box", "cadr"),
        _ => list,
    })
}
