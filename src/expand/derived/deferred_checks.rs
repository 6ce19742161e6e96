//! Moves `check-expect` and its kin to the end of a text, so that a check may precede the definitions
//! that it tests. A `(test)` runs the checks so far and prints their summary.

use super::arrange::{Section, system_call};
use crate::languages::Language;
use crate::syntax::{Datum, Origin, Syntax};

const CHECKS: &[&str] = &[
    "check-expect",
    "check-error",
    "check-satisfied",
    "check-member-of",
    "check-range",
    "check-random",
];

/// The checks of one text that have been read, and are yet to be placed.
pub(super) struct DeferredChecks {
    language: &'static Language,
    runs_tests: bool,
    defers: bool,
    /// Whether `(test)` has its built-in meaning.
    has_test_call: bool,
    waiting: Vec<Syntax>,
    /// In a run of the tests, the last `(test)`.
    last_test_call: Option<Syntax>,
}

impl DeferredChecks {
    /// `is_built_in` tells whether the text leaves a name its built-in meaning.
    pub fn new(
        language: &'static Language,
        is_module: bool,
        runs_tests: bool,
        is_built_in: &dyn Fn(&str) -> bool,
    ) -> Self {
        let has_test_call = is_built_in("test");
        let defers = language.checks_run_last
            || (is_module && has_test_call && CHECKS.iter().all(|name| is_built_in(name)));
        let (waiting, last_test_call) = Default::default();
        Self { language, runs_tests, defers, has_test_call, waiting, last_test_call }
    }

    /// Handles a form if it is a check or a `(test)`, and returns the forms that run in its place.
    pub fn replace(&mut self, form: &Syntax) -> Option<Vec<Syntax>> {
        // rackunit has a `check-within` too, which must stay in its place.
        let is_teaching = self.language.checks_run_last || !self.waiting.is_empty();
        let is_check =
            form.operands_of(CHECKS).is_some() || (is_teaching && form.is_form("check-within"));
        if self.defers && is_check {
            self.waiting.push(form.clone());
            return Some(Vec::new());
        }
        let is_test_call = form.operands_of(&["test"]).is_some_and(<[_]>::is_empty);
        (self.has_test_call && is_teaching && is_test_call).then(|| {
            self.waiting.push(self.summary(form, true, self.runs_tests));
            self.last_test_call = self.runs_tests.then(|| form.clone());
            std::mem::take(&mut self.waiting)
        })
    }

    /// The forms that remain at the end of the text, and their section.
    pub fn finish(mut self) -> (Section, Vec<Syntax>) {
        let last = self.waiting.last().or(self.last_test_call.as_ref());
        let Some(last) = last.filter(|_| self.language.checks_run_last) else {
            return (Section::Checks, self.waiting);
        };
        // As with `raco test`, a run of the tests ends with their summary even after a `(test)`. In
        // any other run it goes to the error port, since `racket` would print none.
        self.waiting.push(self.summary(last, self.runs_tests, false));
        (Section::Main, self.waiting)
    }

    /// The call that prints the summary of the checks so far, with the span of `form`.
    fn summary(&self, form: &Syntax, to_output: bool, keeps_results: bool) -> Syntax {
        let flag = |truth| Syntax::new(Datum::Bool(truth), form.span(), Origin::System);
        system_call("%test-summary", &[flag(to_output), flag(keeps_results)], form, self.language)
    }
}
