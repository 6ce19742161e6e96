//! Finds the forms that surround a place in the learner's source.

use super::Program;
use crate::syntax::{Datum, Span, Syntax};

/// The most expansions of one macro use that are searched for a form.
const MAX_EXPANSIONS: usize = 1_000;

impl Program {
    /// The innermost expansion of a learner's macro that holds the syntax at a span, or else the
    /// top-level form that does.
    pub fn code_holding(&self, span: Span) -> Option<&Syntax> {
        let place = self.expander.source_use(span).map_or(span, Syntax::span);
        let expansions = self.code.expansions.iter().map(|(_, expansion)| expansion).rev();
        let near =
            expansions.filter(|expansion| expansion.written.contains(place)).take(MAX_EXPANSIONS);
        let forms = self.texts.get(span.source as usize)?.forms.as_ref().ok()?;
        near.map(|expansion| &expansion.result).chain(forms).find(|form| form.holds(span))
    }

    /// The forms that hold the syntax at a span, as they are evaluated: from `code_holding` inwards.
    pub fn code_around(&self, span: Span) -> Vec<&Syntax> {
        let path = std::iter::successors(self.code_holding(span), |form| {
            form.items()?.iter().find(|item| item.holds(span))
        });
        path.collect()
    }

    /// The forms that contain a span, as they were read: the top-level form first.
    pub fn forms_around(&self, span: Span) -> Vec<&Syntax> {
        let forms = self.texts.get(span.source as usize).and_then(|text| text.forms.as_ref().ok());
        let holds = |form: &&Syntax| form.span().contains(span);
        let outermost = forms.and_then(|forms| forms.iter().find(holds));
        let path = std::iter::successors(outermost, |form| match form.datum() {
            Datum::List(items, tail) => items.iter().chain(tail).find(holds),
            _ => None,
        });
        path.collect()
    }

    /// The forms around `syntax`, without itself. `None` if the source does not have it at its
    /// span, as when a macro or `eval` built it.
    pub fn ancestors(&self, syntax: &Syntax) -> Option<Vec<&Syntax>> {
        let mut path = self.forms_around(syntax.span());
        let found = path.pop()?;
        (found.span() == syntax.span() && found.to_text(80) == syntax.to_text(80)).then_some(path)
    }

    /// The list that has `syntax` as an item in the source, and the item's index.
    pub fn enclosing(&self, syntax: &Syntax) -> Option<(&Syntax, usize)> {
        let list = self.ancestors(syntax)?.pop()?;
        Some((list, list.items()?.iter().position(|item| item.span() == syntax.span())?))
    }
}
