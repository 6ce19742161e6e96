//! Builds the syntax that a derived form stands for.

use super::derived::Datatypes;
use super::scope::{Meaning, system_scope};
use super::{ScopeId, Scopes};
use crate::languages::Language;
use crate::number::Number;
use crate::syntax::{Datum, Ident, Origin, Span, Syntax, SyntaxError};

/// Builds syntax for one use of a derived form. That syntax has the span of the use, and takes no steps.
pub struct Rewriter<'a> {
    pub(super) scopes: &'a Scopes,
    pub(super) datatypes: &'a mut Datatypes,
    /// The language of the use.
    pub(super) language: &'static Language,
    /// The scope of the use.
    pub(super) scope: ScopeId,
    /// The scope of the built-ins.
    pub(super) system: ScopeId,
    pub(super) span: Span,
    pub(super) fuel: &'a mut u64,
    /// The identifiers that `system` has made so far.
    pub(super) renamed: Vec<Syntax>,
}

impl Rewriter<'_> {
    /// An identifier with its built-in meaning. Within one expansion a name gives the same
    /// identifier each time, so it also serves for a temporary.
    pub fn system(&mut self, name: &str) -> Syntax {
        if let Some(known) = self.renamed.iter().find(|known| known.is_named(name)) {
            return known.clone();
        }
        let ident = self.datum(Datum::Symbol(Ident::Plain(name.into()).rename(self.system)));
        self.renamed.push(ident.clone());
        ident
    }

    /// An identifier with the built-in meaning that it has in the language of the use.
    pub fn in_language(&self, name: &str) -> Syntax {
        self.datum(Datum::Symbol(Ident::Plain(name.into()).rename(system_scope(self.language))))
    }

    /// A temporary that differs from every other identifier.
    pub fn fresh(&mut self) -> Syntax {
        self.datum(Datum::Symbol(Ident::Plain("temporary".into()).rename(self.system)))
    }

    /// An identifier such as `point-x`, which is not renamed and has the span and origin of `like`.
    pub fn derived_name(&self, like: &Syntax, text: &str) -> Syntax {
        Syntax::new(Datum::Symbol(Ident::Plain(text.into())), like.span(), like.origin())
    }

    pub fn datum(&self, datum: Datum) -> Syntax {
        Syntax::new(datum, self.span, Origin::System)
    }

    pub fn integer(&self, n: usize) -> Syntax {
        self.datum(Datum::Number(Number::Int(n as i64)))
    }

    pub fn list(&self, items: Vec<Syntax>) -> Syntax {
        self.datum(Datum::List(items, None))
    }

    /// A use of the built-in procedure or form `name`.
    pub fn call(&mut self, name: &str, mut operands: Vec<Syntax>) -> Syntax {
        operands.insert(0, self.system(name));
        self.list(operands)
    }

    /// `(quote syntax)`
    pub fn quote(&mut self, syntax: Syntax) -> Syntax {
        self.call("quote", vec![syntax])
    }

    /// Whether `syntax` is the word `name`, and no local variable of that name.
    pub fn is_literal_word(&self, syntax: &Syntax, name: &str) -> bool {
        self.scopes.is_literal_word(syntax, name, self.scope)
    }

    /// Whether `syntax` names a macro that the program has defined.
    pub fn is_macro(&self, syntax: &Syntax) -> bool {
        let meaning = syntax.ident().map(|ident| self.scopes.search(ident, self.scope));
        matches!(meaning, Some(Ok(Meaning::Macro(_))))
    }

    /// Charges fuel for work that grows with the size of the use.
    pub fn pay(&mut self, units: usize) -> Result<(), SyntaxError> {
        *self.fuel = self.fuel.saturating_sub(units as u64);
        if *self.fuel > 0 {
            return Ok(());
        }
        Err(SyntaxError::limit(self.span, "This form is past the limit on macro expansion."))
    }
}
