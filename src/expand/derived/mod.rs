//! The special forms of Racket and the course languages, most of them rewrites into the standard forms.

mod annotations;
mod arrange;
mod checks;
mod datatypes;
mod deferred_checks;
mod fill;
mod loops;
mod matching;
mod modules;
mod patterns;
mod provide;
mod sllgen;
mod structs;
mod submodules;

pub(super) use annotations::without_annotations;
pub(super) use datatypes::Datatypes;
pub(super) use fill::{fill, one};
pub(super) use modules::Module;
pub(super) use submodules::Submodules;

use super::form::Form;
use super::keyword::{core, rewrite};
use super::rewriter::Rewriter;
use super::{Expander, Expr, Keyword, ScopeKind, find_keyword};
use crate::builtins::Declares;
use crate::syntax::{Datum, Origin, Syntax, SyntaxError};

type Rewritten = Result<Syntax, SyntaxError>;

pub(super) static KEYWORDS: &[&[Keyword]] =
    &[RACKET, modules::KEYWORDS, datatypes::KEYWORDS, sllgen::KEYWORDS];

const RACKET: &[Keyword] = &[
    rewrite(
        "(match value [pattern body ...] ...)",
        "Evaluates the first clause whose pattern fits, in a frame with the pattern's names.",
        matching::match_one,
    ),
    rewrite(
        "(match* (value ...) [(pattern ...) body ...] ...)",
        "As match, on several values.",
        matching::match_several,
    ),
    rewrite(
        "(match-lambda|match-λ|match-lambda* [pattern body ...] ...)",
        "A procedure that matches its argument; with *, the list of its arguments.",
        matching::match_lambda,
    ),
    rewrite(
        "(define/match (name parameter ...) [(pattern ...) body ...] ...)",
        "Defines a procedure that matches its arguments.",
        matching::define_match,
    )
    .declaring(Declares::Name),
    rewrite(
        "(match-define pattern value)",
        "Defines the names in a pattern.",
        matching::match_define,
    )
    .declaring(Declares::Names),
    rewrite(
        "(match-let|match-let* ([pattern value] ...) body ...)",
        "As let and let*, with patterns for names.",
        matching::match_let,
    ),
    rewrite(
        "(struct|define-struct name (field ...) option ...)",
        "Defines a constructor, name? and name-field. Takes a parent, #:transparent and #:mutable.",
        structs::structure,
    )
    .declaring(Declares::Type),
    rewrite(
        "(struct-copy name struct [field value] ...)",
        "A copy of a struct with some fields replaced.",
        structs::copy,
    ),
    rewrite(
        "(for|for* ([name sequence] ...) body ...)",
        "Evaluates the body for each item. Clauses go together; with * they nest. Takes #:when and #:break.",
        loops::for_loop,
    ),
    rewrite(
        "(for/list|for*/list|for/vector|for*/vector|for/hash|for*/hash|for/hasheq|for/hasheqv|for/set|for*/set|for/mutable-set|for/stream|for*/stream ([name sequence] ...) body ...)",
        "As for, and collects the body's values.",
        loops::for_loop,
    ),
    rewrite(
        "(for/sum|for*/sum|for/product|for*/product|for/and|for*/and|for/or|for*/or|for/first|for*/first|for/last|for*/last ([name sequence] ...) body ...)",
        "As for, and combines the body's values.",
        loops::for_loop,
    ),
    rewrite(
        "(for/fold|for*/fold ([result initial] ...) ([name sequence] ...) body ...)",
        "As for; the body gives the next results.",
        loops::for_loop,
    ),
    rewrite(
        "(#%hash|#%hasheq|#%hasheqv|#%box part ...)",
        "What #hash(...) and #&datum are read as.",
        |form, r| Ok(r.quote(form.clone())),
    ),
    core(
        "(local (definition ...) body ...)",
        "Evaluates the definitions, then the body, in one new frame.",
        local,
    ),
    rewrite(
        "(define/contract (name parameter ...) contract body ...)",
        "As define, and checks each use from outside the definition.",
        define_contract,
    )
    .declaring(Declares::Name),
    rewrite("(thunk body ...)", "A lambda without parameters.", |form, r| {
        Ok(with_source_of(form, &fill(r, "(lambda () $0)", &[operands(form)?])?))
    }),
    // The span of the enclosing macro use, in the form that `%record-test` takes.
    rewrite("(%here)", "", |form, r| {
        let span = form.span();
        let place = [span.source, span.start, span.end].map(|n| r.integer(n as usize));
        Ok(r.quote(r.list(place.into())))
    }),
    rewrite(
        "(check-equal?|check-eqv?|check-eq?|check-not-equal?|check-not-eqv?|check-not-eq?|check-expect actual expected [message])",
        "Compares two values, and reports if the check fails.",
        checks::check,
    ),
    rewrite(
        "(check-true|check-false|check-not-false value [message])",
        "Checks one value.",
        checks::check,
    ),
    rewrite(
        "(check-=|check-within actual expected tolerance [message])",
        "Checks that numbers are close.",
        checks::check,
    ),
    rewrite(
        "(check-pred test value [message])",
        "Checks that a value passes a test.",
        checks::check,
    ),
    rewrite("(check compare a b [message])", "Checks a comparison.", checks::check),
    rewrite(
        "(check-exn test thunk [message])",
        "Checks that a call raises what passes the test.",
        checks::check,
    ),
    rewrite("(check-not-exn thunk [message])", "Checks that a call raises nothing.", checks::check),
    rewrite(
        "(test-equal?|test-eqv?|test-eq?|test-true|test-false|test-not-false|test-=|test-pred|test-exn|test-not-exn name argument ...)",
        "A test case with one check in it.",
        checks::check,
    ),
];

fn local(ex: &mut Expander, form: &Form) -> Result<Expr, SyntaxError> {
    let [definitions, body @ ..] = form.operands else { return Err(malformed(form.syntax)) };
    let definitions = definitions.items().ok_or_else(|| malformed(form.syntax))?;
    let scope = ex.open_scope(form.scope, ScopeKind::Let, Some(form.head), form.syntax)?;
    // The frame is drawn only if it binds a name.
    ex.scopes[scope].drawn = false;
    let mut parts = ex.queue_all(definitions, scope);
    parts.push(ex.queue_body(body, form, scope, form.syntax));
    Ok(Expr::Let { scope, values: Vec::new(), body: ex.sequence_node(parts, form.syntax) })
}

/// A procedure is defined in an inner frame without its contract, so that its recursive calls are unchecked.
fn define_contract(form: &Syntax, r: &mut Rewriter) -> Rewritten {
    let [target, contract, body @ ..] = operands(form)? else { return Err(malformed(form)) };
    let innermost = std::iter::successors(Some(target), |target| match target.datum() {
        Datum::List(items, _) => items.first(),
        _ => None,
    });
    let name = innermost.last().filter(|name| name.ident().is_some() && !body.is_empty());
    let name = name.ok_or_else(|| malformed(form))?;
    let value = match body {
        [value] if target.ident().is_some() && value.operands_of(&["lambda", "λ"]).is_none() => {
            value.clone()
        }
        _ => {
            let inner = with_source_of(form, &fill(r, "(define $0 $1)", &[one(target), body])?);
            fill(r, "(let () $0 $1)", &[&[inner], &[stepless(name)]])?
        }
    };
    fill(r, "(define $0 (%protect '$0 $1 $2))", &[one(name), one(contract), &[value]])
}

/// The error for a use that does not have its keyword's shape.
fn malformed(form: &Syntax) -> SyntaxError {
    let name = form.head_or_self().to_text(40);
    let error =
        SyntaxError::new(form.span(), format!("This {name} is malformed: {}", form.to_text(60)));
    match find_keyword(&name) {
        Some(keyword) => error.hint(format!("The shape is {}.", keyword.usage_as(&name))),
        None => error,
    }
}

fn unsupported(at: &Syntax, what: &str) -> SyntaxError {
    SyntaxError::new(at.span(), format!("{what} is not supported."))
}

fn operands(form: &Syntax) -> Result<&[Syntax], SyntaxError> {
    form.items().and_then(|items| items.get(1..)).ok_or_else(|| malformed(form))
}

/// A copy of the learner's identifier whose lookup takes no step.
fn stepless(name: &Syntax) -> Syntax {
    Syntax::new(name.datum().clone(), name.span(), Origin::System)
}

/// `made`, with the span and the origin of `form`.
fn with_source_of(form: &Syntax, made: &Syntax) -> Syntax {
    Syntax::new(made.datum().clone(), form.span(), form.origin())
}
