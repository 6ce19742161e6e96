//! The `for` family.
//!
//! Each group of clauses becomes a hidden loop that carries the accumulators. An inner loop that
//! runs out calls the next round of the loop around it, so every call is a tail call and `#:break`
//! needs no continuation. The only frame drawn is the one that each round makes for its variables.

use super::fill::{fill, one};
use super::{Rewriter, Rewritten, malformed, operands, unsupported};
use crate::syntax::{Datum, Syntax, SyntaxError};

/// One row for each kind of loop: its name after `for/`, the initial value of the accumulator `so-far`, the code for
/// one round, and the result. In a round, `$0` is the body and `($1 x)` continues with `x` as the accumulator.
const KINDS: [[&str; 4]; 16] = [
    ["", "#f", "(begin $0 ($1 #f))", "(void)"],
    ["list", "'()", "(let ((v $0)) ($1 (cons v so-far)))", "(reverse so-far)"],
    ["vector", "'()", "(let ((v $0)) ($1 (cons v so-far)))", "(list->vector (reverse so-far))"],
    ["sum", "0", "(let ((v $0)) ($1 (+ so-far v)))", "so-far"],
    ["product", "1", "(let ((v $0)) ($1 (* so-far v)))", "so-far"],
    ["and", "#t", "(let ((v $0)) (and v ($1 v)))", "so-far"],
    ["or", "#f", "(or $0 ($1 #f))", "#f"],
    ["first", "#f", "$0", "#f"],
    ["last", "#f", "(let ((v $0)) ($1 v))", "so-far"],
    ["hash", "(hash)", HASH_ROUND, "so-far"],
    ["hasheq", "(hasheq)", HASH_ROUND, "so-far"],
    ["hasheqv", "(hasheqv)", HASH_ROUND, "so-far"],
    ["set", "(set)", "(let ((v $0)) ($1 (set-add so-far v)))", "so-far"],
    ["mutable-set", "(mutable-set)", "(begin (set-add! so-far $0) ($1 so-far))", "so-far"],
    ["stream", "#f", "(stream-cons $0 ($1 #f))", "'()"],
    ["fold", "", "(let-values ((($2) $0)) ($1 $2))", "(values $0)"],
];
/// A round of `for/vector` with `#:length`, which ends the loop by `$3` as soon as the vector is full.
const SIZED_ROUND: &str = "(let ((v $0)) (set! filled (+ filled 1)) (if (< filled size) ($1 (cons v so-far)) ($3 (cons v so-far))))";
const HASH_ROUND: &str = "(let-values (((k v) $0)) ($1 (hash-set so-far k v)))";

/// The setup, test, current item and next position for a sequence that may be a count or any stream.
/// A list is a stream too, and is walked without calls of the library.
const ANY_SEQUENCE: [&str; 4] = [
    "(($2 $4))",
    "(if (number? $0) (< $0 $2) (not (null? $0)))",
    "(if (number? $0) $0 (if (and (pair? $0) (pair? (cdr $0))) (car $0) (stream-first $0)))",
    "(if (number? $0) (+ $0 1) (if (and (pair? $0) (pair? (cdr $0))) (cdr $0) (stream-rest $0)))",
];

/// Clauses that advance together, and the guards after them.
#[derive(Default)]
struct Group<'a> {
    /// Bindings that are made once, before the loop.
    setup: Vec<Syntax>,
    /// The loop's variables with their first values, their tests, and their next values.
    positions: Vec<Syntax>,
    tests: Vec<Syntax>,
    steps: Vec<Syntax>,
    /// The learner's variables, as `let-values` binds them.
    variables: Vec<Syntax>,
    guards: Vec<&'a [Syntax]>,
}

impl Group<'_> {
    fn add(
        &mut self,
        r: &mut Rewriter,
        names: &[Syntax],
        sequence: &Syntax,
    ) -> Result<(), SyntaxError> {
        let (at, start, end, step) = (r.fresh(), r.fresh(), r.fresh(), r.fresh());
        let (head, given) =
            sequence.items().and_then(<[_]>::split_first).unwrap_or((sequence, &[]));
        let is_range = matches!(given.len(), 1..=3) && r.is_literal_word(head, "in-range");
        let is_naturals = given.len() <= 1
            && sequence.items().is_some()
            && r.is_literal_word(head, "in-naturals");
        let [setup, test, value, next] = match given.len() {
            0 if is_naturals => ["(($1 0))", "#t", "$0", "(+ $0 1)"],
            _ if is_naturals => ["(($1 $5))", "#t", "$0", "(+ $0 1)"],
            1 if is_range => ["(($1 0) ($2 $5))", "(< $0 $2)", "$0", "(+ $0 1)"],
            2 if is_range => ["(($1 $5) ($2 $6))", "(< $0 $2)", "$0", "(+ $0 1)"],
            _ if is_range => {
                ["(($1 $5) ($2 $6) ($3 $7))", "(%before? $0 $2 $3)", "$0", "(+ $0 $3)"]
            }
            _ => ANY_SEQUENCE,
        };
        let nth = |index: usize| given.get(index).map_or(&[][..], one);
        let parts =
            [one(&at), one(&start), one(&end), one(&step), one(sequence), nth(0), nth(1), nth(2)];
        self.setup.extend_from_slice(fill(r, setup, &parts)?.items().unwrap_or(&[]));
        let is_counted = is_range || is_naturals;
        let first = if is_counted { "($0 $1)" } else { "($0 (if (natural? $2) 0 ($3 $2)))" };
        // Each language decides what the items of a string are.
        let items_of = r.in_language("%sequence");
        self.positions.push(fill(r, first, &[one(&at), one(&start), one(&end), &[items_of]])?);
        self.tests.push(fill(r, test, &parts)?);
        self.steps.push(fill(r, next, &parts)?);
        let value = fill(r, value, &parts)?;
        self.variables.push(fill(r, "(($0) $1)", &[names, &[value]])?);
        Ok(())
    }
}

fn groups<'a>(
    r: &mut Rewriter,
    mut clauses: &'a [Syntax],
    nests: bool,
) -> Result<Vec<Group<'a>>, SyntaxError> {
    let (mut done, mut group) = (Vec::new(), Group::default());
    while let [clause, rest @ ..] = clauses {
        if matches!(clause.datum(), Datum::Keyword(_)) && !rest.is_empty() {
            group.guards.push(&clauses[..2]);
            clauses = &rest[1..];
            continue;
        }
        let Some([names, sequence]) = clause.items() else {
            let message = format!("{} is not a clause of a for loop.", clause.to_text(40));
            let hint = "Each clause has brackets of its own: (for ([x items]) body).";
            return Err(SyntaxError::new(clause.span(), message).hint(hint));
        };
        if !group.guards.is_empty() || (nests && !group.tests.is_empty()) {
            done.push(std::mem::take(&mut group));
        }
        group.add(r, names.items().unwrap_or(one(names)), sequence)?;
        clauses = rest;
    }
    done.push(group);
    Ok(done)
}

/// The forms of `body`, under a guard: `skip` goes on to the next round and `result` ends the loop.
fn guarded(
    r: &mut Rewriter,
    guard: &[Syntax],
    body: &[Syntax],
    skip: &Syntax,
    result: &Syntax,
) -> Rewritten {
    let shape = match guard[0].datum() {
        Datum::Keyword(name) if &**name == "when" => "(if $0 (let () $1) $2)",
        Datum::Keyword(name) if &**name == "unless" => "(if $0 $2 (let () $1))",
        Datum::Keyword(name) if &**name == "break" => "(if $0 $3 (let () $1))",
        _ => {
            return Err(unsupported(&guard[0], &format!("{} in a for loop", guard[0].to_text(20))));
        }
    };
    fill(r, shape, &[&guard[1..], body, one(skip), one(result)])
}

#[derive(Default)]
struct Accumulators {
    /// The hidden variables.
    names: Vec<Syntax>,
    /// Their bindings at the start.
    initial: Vec<Syntax>,
    /// The names that the learner gave them, as `let-values` binds them.
    learners: Vec<Syntax>,
}

impl Accumulators {
    /// Reads the accumulators of `for/fold`, and returns its `#:result`.
    fn read(&mut self, r: &mut Rewriter, form: &Syntax, written: &Syntax) -> Rewritten {
        let mut written = written.items().ok_or_else(|| malformed(form))?;
        loop {
            written = match written {
                [] => return fill(r, "(values $0)", &[&self.names]),
                [keyword, result] if keyword.is_keyword("result") => {
                    return fill(r, "(let-values ($0) $1)", &[&self.learners, one(result)]);
                }
                [first, rest @ ..] => {
                    let Some([name, value]) = first.items() else { return Err(malformed(form)) };
                    let hidden = r.fresh();
                    self.initial.push(r.list(vec![hidden.clone(), value.clone()]));
                    self.learners.push(fill(r, "(($0) $1)", &[one(name), one(&hidden)])?);
                    self.names.push(hidden);
                    rest
                }
            };
        }
    }
}

pub(super) fn for_loop(form: &Syntax, r: &mut Rewriter) -> Rewritten {
    let mut rest = operands(form)?;
    let name = form.items().map_or(String::new(), |items| items[0].to_text(30));
    let (family, kind) = name.split_once('/').unwrap_or((&name, ""));
    let [_, initial, round, result] = *KINDS.iter().find(|row| row[0] == kind).unwrap_or(&KINDS[0]);
    let (mut accumulated, mut length, mut padding) =
        (Accumulators::default(), None, fill(r, "0", &[])?);
    while let ("vector", [keyword, value, after @ ..]) = (kind, rest) {
        match () {
            _ if keyword.is_keyword("length") => length = Some(value),
            _ if keyword.is_keyword("fill") => padding = value.clone(),
            _ => break,
        }
        rest = after;
    }
    let result = if let ("fold", [accumulators, after @ ..]) = (kind, rest) {
        rest = after;
        accumulated.read(r, form, accumulators)?
    } else {
        accumulated.names.push(r.system("so-far"));
        accumulated.initial.push(fill(r, &["(so-far ", initial, ")"].concat(), &[])?);
        let padded = "(%for-vector (reverse so-far) size $0)";
        fill(r, if length.is_some() { padded } else { result }, &[&[padding]])?
    };
    let [clauses, before @ .., last] = rest else { return Err(malformed(form)) };
    let groups = groups(r, clauses.items().ok_or_else(|| malformed(form))?, family == "for*")?;
    if let Some(length) = length {
        accumulated.initial.push(fill(r, "(size $0)", &[one(length)])?);
        accumulated.initial.push(fill(r, "(filled 0)", &[])?);
    }

    // `next_call[n]` is the call for the next round of loop n, without the accumulators. Index 0 ends the whole loop.
    // Only the first group can lack clauses, and then it runs once.
    let (finish, mut labels) = (r.fresh(), Vec::new());
    let mut next_call = vec![vec![finish.clone()]];
    for group in &groups {
        labels.push(r.fresh());
        let own = labels.last().into_iter().chain(&group.steps).cloned().collect();
        next_call.push(if group.tests.is_empty() { vec![finish.clone()] } else { own });
    }
    let names = &accumulated.names[..];
    let stop = fill(r, "($0 $1)", &[one(&finish), names])?;
    let is_single = kind == "fold" && names.len() == 1;
    let round = match length {
        Some(_) => SIZED_ROUND,
        None if is_single => "(let (($2 $0)) ($1 $2))",
        None => round,
    };
    let parts = [one(last), &next_call[groups.len()], names, one(&finish)];
    let mut body = vec![fill(r, round, &parts)?];
    let mut before = before;
    while let Some(at) = before.iter().rposition(|form| matches!(form.datum(), Datum::Keyword(_))) {
        let guard = before.get(at..at + 2).ok_or_else(|| malformed(form))?;
        let skip = fill(r, "($0 $1)", &[&next_call[groups.len()], names])?;
        body = vec![guarded(r, guard, &[&before[at + 2..], &body].concat(), &skip, &stop)?];
        before = &before[..at];
    }
    body.splice(0..0, before.iter().cloned());
    let rebindings: Vec<_> =
        names.iter().map(|name| r.list(vec![name.clone(), name.clone()])).collect();
    for (index, group) in groups.iter().enumerate().rev() {
        let skip = fill(r, "($0 $1)", &[&next_call[index + 1], names])?;
        for guard in group.guards.iter().rev() {
            body = vec![guarded(r, guard, &body, &skip, &stop)?];
        }
        let variables = [&accumulated.learners[..], &group.variables].concat();
        let round = frame(r, &variables, &body)?;
        let Group { setup, positions, tests, .. } = group;
        body = vec![fill(
            r,
            "(let ($0) (let $1 ($2 $3) (if (and $4) $5 ($6 $7))))",
            &[
                setup,
                one(&labels[index]),
                positions,
                &rebindings,
                tests,
                &[round],
                &next_call[index],
                names,
            ],
        )?];
    }
    if length.is_some() {
        body = vec![fill(r, "(if (eqv? size 0) $0 $1)", &[&[stop], &body])?];
    }
    fill(
        r,
        "(let ($0) (let (($1 (lambda ($2) $3))) $4))",
        &[&accumulated.initial, &[finish], names, &[result], &body],
    )
}

/// A plain `let` where each of the `let-values` bindings has one name.
fn frame(r: &mut Rewriter, variables: &[Syntax], body: &[Syntax]) -> Rewritten {
    let mut plain = Vec::new();
    for variable in variables {
        match variable.items().map(|parts| (parts[0].items(), &parts[1])) {
            Some((Some([name]), value)) => plain.push(r.list(vec![name.clone(), value.clone()])),
            _ => return fill(r, "(let-values ($0) $1)", &[variables, body]),
        }
    }
    fill(r, "(let ($0) $1)", &[&plain, body])
}
