//! Applies `syntax-rules` macros, and records which use in the source each expansion came from.

use super::provenance::Provenance;
use super::rules::Rules;
use super::{Expander, Expansion, NodeId, ScopeId};
use crate::syntax::{Ident, Span, Syntax, SyntaxError};

impl Expander {
    /// Rewrites the syntax of a node in `scope` by `rules` that were defined in `defined_in`.
    pub(super) fn apply_rules(
        &mut self,
        (rules, defined_in): (&Rules, ScopeId),
        node: NodeId,
        scope: ScopeId,
        is_learners: bool,
    ) -> Result<Syntax, SyntaxError> {
        let usage = self.job.tree.nodes[node].syntax.clone();
        if is_learners {
            self.begin_expansion(&usage);
        }
        let scopes = &self.scopes;
        let same = |a: &Ident, b: &Ident| scopes.same_binding((a, scope), (b, defined_in));
        let provenance = Provenance::new(&usage, is_learners.then_some(&mut self.copies));
        let result = rules.expand(&usage, defined_in, &same, provenance, &mut self.job.fuel)?;
        if is_learners {
            self.end_expansion(node, &usage, &result);
        }
        Ok(result)
    }

    /// Records that the copies made from now on come from `usage`, a use of a learner's macro.
    pub(super) fn begin_expansion(&mut self, usage: &Syntax) {
        let written = self.source_use(usage.span()).unwrap_or(usage).clone();
        let is_current =
            self.written_uses.last().is_some_and(|(_, last)| last.span() == written.span());
        if !usage.span().is_copy() || !is_current {
            self.written_uses.push((self.copies, written));
        }
    }

    /// Records a node's expansion, for its sentence. Of a chain of expansions, the first use and the last result are
    /// kept.
    pub(super) fn end_expansion(&mut self, node: NodeId, usage: &Syntax, result: &Syntax) {
        let written = self.source_use(usage.span()).unwrap_or(usage).span();
        let expansion = &mut self.job.tree.nodes[node].expansion;
        let usage = expansion.take().map_or(usage.clone(), |first| first.usage);
        *expansion = Some(Expansion { usage, written, result: result.clone() });
    }

    /// The macro use in the source whose expansion made the copy at `span`, if it is one.
    pub fn source_use(&self, span: Span) -> Option<&Syntax> {
        let after = self.written_uses.partition_point(|&(earlier, _)| earlier < span.copy);
        Some(&self.written_uses[after.checked_sub(1)?].1)
    }

    /// The span at which to report an error at `span`. A template serves many uses, so an error in a template is
    /// reported at the use.
    pub fn error_span(&self, span: Span) -> Span {
        match self.source_use(span) {
            Some(usage) if !usage.span().contains(span) => usage.span(),
            _ => span.original(),
        }
    }
}
