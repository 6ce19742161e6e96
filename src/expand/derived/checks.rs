//! rackunit's checks. They are special forms so that a failure can say where it is, and so that an
//! error in an argument fails one check and not the program.

use super::fill::{fill, one};
use super::{Rewriter, Rewritten, malformed};
use crate::syntax::Syntax;

/// The suffix after `check` or `test` in each name, and the predicate that decides that check.
const CHECKS: [[&str; 2]; 16] = [
    ["", "(lambda (holds? a b) (holds? a b))"],
    ["-equal?", "equal?"],
    ["-expect", "equal?"],
    ["-eqv?", "eqv?"],
    ["-eq?", "eq?"],
    ["-not-equal?", "(lambda (a b) (not (equal? a b)))"],
    ["-not-eqv?", "(lambda (a b) (not (eqv? a b)))"],
    ["-not-eq?", "(lambda (a b) (not (eq? a b)))"],
    ["-true", "(lambda (v) (eq? v #t))"],
    ["-false", "not"],
    ["-not-false", "identity"],
    ["-pred", "(lambda (holds? v) (holds? v))"],
    ["-=", "%close?"],
    ["-within", "%close?"],
    ["-exn", "%raises?"],
    ["-not-exn", "(lambda (thunk) (not (%raises? exn? thunk)))"],
];

pub(super) fn check(form: &Syntax, r: &mut Rewriter) -> Rewritten {
    let Some([head, operands @ ..]) = form.items() else { return Err(malformed(form)) };
    let name = head.to_text(30);
    if let Some(kind) = name.strip_prefix("test") {
        let [title, operands @ ..] = operands else { return Err(malformed(form)) };
        let check = r.call(&["check", kind].concat(), operands.to_vec());
        return fill(r, "(test-case $0 $1)", &[one(title), &[check]]);
    }
    let row = CHECKS.iter().find(|row| name.strip_prefix("check") == Some(row[0]));
    let decide = fill(r, row.unwrap_or(&CHECKS[0])[1], &[])?;
    fill(r, "(%check '$0 (%here) $1 (lambda () (list $2)))", &[one(head), &[decide], operands])
}
