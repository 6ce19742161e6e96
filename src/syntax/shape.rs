//! Takes syntax apart by its shape. Names are compared as text, whatever they are bound to.

use super::{Datum, Ident, Syntax};

impl Syntax {
    /// The identifier, if this is a symbol.
    pub fn ident(&self) -> Option<&Ident> {
        match self.datum() {
            Datum::Symbol(ident) => Some(ident),
            _ => None,
        }
    }

    /// The name without any renaming, if this is a symbol.
    pub fn name(&self) -> Option<&str> {
        self.ident().map(|ident| &**ident.name())
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.name() == Some(name)
    }

    /// Whether this is `#:name`.
    pub fn is_keyword(&self, name: &str) -> bool {
        matches!(self.datum(), Datum::Keyword(word) if **word == *name)
    }

    /// The items, if this is a proper list.
    pub fn items(&self) -> Option<&[Syntax]> {
        match self.datum() {
            Datum::List(items, None) => Some(items),
            _ => None,
        }
    }

    /// The first item, if this is a proper list.
    pub fn head(&self) -> Option<&Syntax> {
        self.items()?.first()
    }

    /// The `name` in either `name` or `(name part ...)`.
    pub fn head_or_self(&self) -> &Syntax {
        self.head().unwrap_or(self)
    }

    /// Whether this is `(keyword operand ...)`.
    pub fn is_form(&self, keyword: &str) -> bool {
        self.head().is_some_and(|head| head.is_named(keyword))
    }

    /// The operands, if this is `(keyword operand ...)` for one of these keywords.
    pub fn operands_of(&self, keywords: &[&str]) -> Option<&[Syntax]> {
        let (head, operands) = self.items()?.split_first()?;
        keywords.contains(&head.name()?).then_some(operands)
    }

    /// The operand, if this is `(keyword operand)`, as `'x` is for `quote`.
    pub fn operand_of(&self, keyword: &str) -> Option<&Syntax> {
        let [operand] = self.operands_of(&[keyword])? else { return None };
        Some(operand)
    }
}
