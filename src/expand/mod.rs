//! Turns syntax into a small core language, hygienically.
//!
//! A macro renames the identifiers that it introduces (`Ident::rename`), and every identifier is resolved through the
//! scopes, so a keyword is a binding like any other. The expander does not recurse: a form makes its own node and
//! queues its subforms. `driver` has the loop, `forms` the standard special forms, `derived` those of Racket and the
//! course languages, and `rules` implements `syntax-rules`.

mod bodies;
mod derived;
mod driver;
mod form;
mod forms;
mod fuel;
mod hygiene;
mod keyword;
mod macro_uses;
mod misconceptions;
mod models;
mod nodes;
mod provenance;
mod resolve;
mod rewriter;
mod rules;
mod scope;
mod top_level;
mod tree;
mod variables;

pub use driver::{Expander, Progress, Request};
pub use keyword::{Keyword, declared_by, find_keyword, is_standard, keywords};
pub use resolve::Scopes;
pub use scope::{CellId, Free, GLOBAL_SCOPE, Scope, ScopeId, ScopeKind, Variable};
pub use tree::{Choice, Expansion, Expr, Lambda, ModelOp, Node, NodeId, Parameter, Place, Tree};
