//! Errors in the expansions of the learner's macros.

use crate::machine::{Diagnostic, Stage, Vm};
use crate::syntax::Span;

impl Vm {
    /// Moves an error at `span` in a template to the macro's use, and names the template's line.
    pub(super) fn blame_macro_use(&self, diagnostic: &mut Diagnostic, span: Span) {
        let expander = &self.program.expander;
        let error_span = expander.error_span(span);
        diagnostic.span = Some(error_span);
        let Some(usage) = expander.source_use(span) else { return };
        if error_span != usage.span() || diagnostic.stage == Stage::Limit {
            return;
        }
        let mut note = format!("This is in the code that {} expands to", usage.to_text(48));
        // The code that a `define-macro` builds has no place but the use.
        if span.original() != error_span
            && let Some(template) = self.program.forms_around(span.original()).pop()
        {
            let template = template.to_text(48);
            note += &format!(", at {template} on line {}", self.line_of(span));
        }
        let hint = diagnostic.hint.take().map_or(String::new(), |hint| hint + " ");
        diagnostic.hint = Some(format!("{hint}{note}."));
    }

    /// A hint for a name that is unbound because hygiene hides a macro's variable of that name.
    pub(super) fn hidden_by_hygiene(&self, name: &str) -> Option<String> {
        let is_primed =
            |known: &&str| known.strip_prefix(name).is_some_and(|rest| rest.starts_with('′'));
        let primed = self.names_in_scope().map(|known| known.0).find(is_primed)?;
        Some(format!(
            "{primed} is another variable. A name that a macro introduces is hidden from the code outside the macro, as are a module's own names. To share {name}, pass the name to the macro, or provide it."
        ))
    }
}
