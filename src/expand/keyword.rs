//! The special forms that are written in Rust, each declared once with its line of help.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::Expander;
use super::form::Form;
use super::rewriter::Rewriter;
use super::{Expr, derived, forms};
use crate::builtins::{Declares, builtin, is_internal, kept_help, table};
use crate::languages::Language;
use crate::syntax::{Syntax, SyntaxError};

/// How a special form is expanded.
#[derive(Clone, Copy)]
pub(super) enum Handler {
    /// Into a node of the core language.
    Core(fn(&mut Expander, &Form) -> Result<Expr, SyntaxError>),
    /// Into other syntax.
    Rewrite(fn(&Syntax, &mut Rewriter) -> Result<Syntax, SyntaxError>),
}

pub struct Keyword {
    /// The usage line. The first word is its name, or several joined by `|`.
    pub usage: &'static str,
    /// One line of help.
    pub help: &'static str,
    pub(super) handler: Handler,
    /// What it declares, unless it is an expression.
    pub declares: Option<Declares>,
}

impl Keyword {
    /// Marks a declaration. One that declares a type must rewrite to
    /// `(begin (define name value) ...)`, so that a picture can group those bindings.
    pub(super) const fn declaring(self, what: Declares) -> Self {
        Self { declares: Some(what), ..self }
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.usage.trim_start_matches('(').split([' ', ')']).next().unwrap_or("").split('|')
    }

    /// The usage line, with one of the keyword's names at its head.
    pub fn usage_as(&self, name: &str) -> String {
        let rest = self.usage.find([' ', ')']).map_or("", |end| &self.usage[end..]);
        if rest.is_empty() { name.into() } else { format!("({name}{rest}") }
    }
}

/// Declares a form of the core language.
pub(super) const fn core(
    usage: &'static str,
    help: &'static str,
    expand: fn(&mut Expander, &Form) -> Result<Expr, SyntaxError>,
) -> Keyword {
    Keyword { usage, help: kept_help(help), handler: Handler::Core(expand), declares: None }
}

/// Declares a form that stands for other syntax.
pub(super) const fn rewrite(
    usage: &'static str,
    help: &'static str,
    expand: fn(&Syntax, &mut Rewriter) -> Result<Syntax, SyntaxError>,
) -> Keyword {
    Keyword { usage, help: kept_help(help), handler: Handler::Rewrite(expand), declares: None }
}

/// Every special form that is written in Rust and that a program may use.
pub fn keywords() -> impl Iterator<Item = &'static Keyword> {
    all_keywords().filter(|keyword| !keyword.names().any(is_internal))
}

fn all_keywords() -> impl Iterator<Item = &'static Keyword> {
    forms::KEYWORDS.iter().chain(derived::KEYWORDS).copied().flatten()
}

/// The special form with this name.
pub fn find_keyword(name: &str) -> Option<&'static Keyword> {
    static BY_NAME: OnceLock<FxHashMap<&str, &Keyword>> = OnceLock::new();
    let index = || all_keywords().flat_map(|k| k.names().map(move |name| (name, k))).collect();
    BY_NAME.get_or_init(index).get(name).copied()
}

/// What the special form or library macro with this name declares in a language.
pub fn declared_by(name: &str, language: &Language) -> Option<Declares> {
    let in_library = || builtin(table().find(name, language)?).declares();
    find_keyword(name).map_or_else(in_library, |keyword| keyword.declares)
}

/// Whether every Scheme has this special form, so that a program expects it until it defines its own.
pub fn is_standard(name: &str) -> bool {
    forms::KEYWORDS.iter().copied().flatten().any(|keyword| keyword.names().any(|n| n == name))
}
