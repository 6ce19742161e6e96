//! The limits on the expansion of one top-level form.

use super::Expander;
use crate::syntax::{Datum, Name, Origin, Syntax, SyntaxError};

/// The fuel for one top-level form: the syntax nodes that its macros may match and build.
pub(super) const FUEL: u64 = 10_000_000;
/// The most macro uses in one top-level form.
const MAX_USES: u32 = 200_000;
/// The most nodes in one top-level form.
const MAX_NODES: usize = 2_000_000;
/// The most procedural macros that may each need the next in order to be compiled.
const MAX_SUSPENDED: usize = 1000;

impl Expander {
    /// Limits the nesting of suspended jobs. A macro's procedure is expanded like any form, so it may use a macro, even
    /// itself.
    pub(super) fn count_suspension(&mut self, usage: &Syntax) -> Result<(), SyntaxError> {
        self.suspended_weight += self.job.tree.nodes.len().max(MAX_NODES / MAX_SUSPENDED);
        if self.suspended_weight <= MAX_NODES {
            return Ok(());
        }
        self.suspended_weight = 0;
        let name = usage.head_or_self().to_text(40);
        let message = format!(
            "The macro {name} needs itself in order to run, and is past the limit on macro expansion."
        );
        Err(SyntaxError::limit(usage.span(), message).hint(
            "To make its result use the macro again, put that use under a quote or a quasiquote.",
        ))
    }

    /// Counts a macro use. The learner's use of a hidden macro is recorded, to be shown in place of its expansion.
    pub(super) fn count_macro_use(
        &mut self,
        syntax: &Syntax,
        is_learners: bool,
    ) -> Result<(), SyntaxError> {
        if syntax.origin() == Origin::Written && !is_learners {
            self.job.tree.uses.entry(syntax.span()).or_insert_with(|| syntax.clone());
        }
        self.job.uses += 1;
        if self.job.uses <= MAX_USES { Ok(()) } else { Err(self.too_large(syntax)) }
    }

    /// Charges fuel for the scopes that identifier lookups have walked since the last call.
    pub(super) fn charge_for_lookups(&mut self, syntax: &Syntax) -> Result<(), SyntaxError> {
        self.job.fuel = self.job.fuel.saturating_sub(self.scopes.searched.take() / 32);
        let fits = self.job.fuel > 0 && self.job.tree.nodes.len() <= MAX_NODES;
        if fits { Ok(()) } else { Err(self.too_large(syntax)) }
    }

    pub(super) fn too_large(&self, syntax: &Syntax) -> SyntaxError {
        let Some(name) = self.expanding_macro(syntax) else {
            let message = match self.job.fuel {
                0 => "This form has so many names in such deep scopes that it is past the limit on expansion.".into(),
                _ => format!("This form is past the limit of {MAX_NODES} expressions."),
            };
            return SyntaxError::limit(syntax.span(), message).hint("Split it into several.");
        };
        let message =
            format!("The macro {name} keeps expanding, and is past the limit on macro expansion.");
        SyntaxError::limit(syntax.span(), message)
            .hint("A macro that uses itself needs a rule that does not, and must get nearer to it each time.")
    }

    /// The name of the hidden macro whose use, written by the learner, `syntax` came out of.
    pub(super) fn macro_name(&self, syntax: &Syntax) -> Option<Name> {
        head_name(self.job.tree.uses.get(&syntax.span())?)
    }

    /// The name of the macro in the source, hidden or not, that `syntax` came out of.
    pub(super) fn expanding_macro(&self, syntax: &Syntax) -> Option<Name> {
        self.source_use(syntax.span()).map_or_else(|| self.macro_name(syntax), head_name)
    }
}

fn head_name(usage: &Syntax) -> Option<Name> {
    let Datum::List(items, _) = usage.datum() else { return None };
    Some(items.first()?.ident()?.name().clone())
}
