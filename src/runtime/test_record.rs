//! The results of a program's own tests, whichever language's forms ran them.

use super::Context;
use crate::syntax::Span;

/// The most failures whose places and reports are kept. All are counted.
const MAX_FAILURES: usize = 100;

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub passed: u64,
    pub failed: u64,
}

#[derive(Clone)]
pub struct FailedTest {
    /// The last step before its verdict.
    pub step: u64,
    /// The test's form.
    pub span: Span,
    pub report: String,
}

/// The results of all tests up to the furthest step that any run has reached.
#[derive(Clone, Default)]
pub struct TestRecord {
    pub tally: Tally,
    pub failures: Vec<FailedTest>,
}

impl TestRecord {
    /// Drops the tests that came after those in `tally`.
    pub fn truncate(&mut self, tally: Tally) {
        self.tally = tally;
        self.failures.truncate(tally.failed.min(MAX_FAILURES as u64) as usize);
    }
}

impl Context {
    /// Counts a test, which passed unless there is a `failure`. A replay adds nothing to the record.
    pub fn record_test(&mut self, failure: Option<FailedTest>) {
        let (tally, record) = (&mut self.world.tests, &mut self.host.tests);
        tally.passed += u64::from(failure.is_none());
        tally.failed += u64::from(failure.is_some());
        if tally.passed + tally.failed > record.tally.passed + record.tally.failed {
            record.tally = *tally;
            let has_room = record.failures.len() < MAX_FAILURES;
            record.failures.extend(failure.filter(|_| has_room));
        }
    }
}
