//! Turns syntax into a small core language, hygienically.
//!
//! A macro renames the identifiers that it brings in (`Ident::rename`), and every identifier is
//! looked up through the scopes, so a keyword is a binding like any other. The expander does not
//! recurse: a form makes its node and queues its subforms. `driver` has the loop, `forms` the
//! standard special forms, `derived` Racket's, and `rules` the `syntax-rules` matcher.

mod bodies;
mod derived;
mod driver;
mod expansions;
mod form;
mod forms;
mod fuel;
mod hygiene;
mod keyword;
mod misconceptions;
mod models;
mod nodes;
mod rewriter;
pub mod rules;
mod scope;
mod top_level;
mod tree;
mod variables;

pub use driver::{Expander, Progress, Request};
pub use keyword::{Keyword, declared_by, find_keyword, is_standard, keywords};
pub use scope::{CellId, Free, GLOBAL_SCOPE, Scope, ScopeId, ScopeKind, Scopes, Variable};
pub use tree::{Choice, Expansion, Expr, Lambda, ModelOp, Node, NodeId, Parameter, Place, Tree};
