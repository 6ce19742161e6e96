//! A bound on the work of one call of a native, which nothing can interrupt.
//!
//! Memory alone is no bound: a long list may hold the same huge string or number throughout.

use super::arguments::Answer;
use crate::runtime::{Context, ErrorKind};

/// The value of `Context::work` at which a call fails.
#[derive(Clone, Copy)]
pub struct Budget {
    ends_at: u64,
}

impl Budget {
    /// The work allowed to one call, in steps: a few seconds' worth.
    pub const STEPS: u64 = 400_000_000;

    /// The budget of a call that starts now.
    pub fn new(cx: &Context) -> Self {
        Self { ends_at: cx.work + Self::STEPS }
    }

    /// Pays for more work, unless the budget is used up.
    #[inline]
    pub fn spend(self, cx: &mut Context, steps: u64) -> Answer<()> {
        if cx.work > self.ends_at {
            return Err(exhausted().into());
        }
        cx.work += steps;
        Ok(())
    }
}

#[cold]
fn exhausted() -> ErrorKind {
    ErrorKind::Limit(
        "One call of a built-in passed the limit on its work. This limit is fixed. Give it fewer huge values at once."
            .into(),
    )
}
