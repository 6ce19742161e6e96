//! Scopes, their variables, and the meanings that an identifier can have. At run time a frame points at its scope for
//! the names of its slots.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::keyword::Keyword;
use super::rules::Rules;
use crate::languages::Language;
use crate::syntax::{Ident, Name, Span, Syntax};
use crate::value::Value;

pub type ScopeId = u32;
/// The index of a global variable or a literal.
pub type CellId = u32;

/// The program's top level. The scopes after it hold the built-ins, one scope for each language.
pub const GLOBAL_SCOPE: ScopeId = 0;

/// The scope in which names mean the built-ins of a language, whatever a program defines.
pub fn system_scope(language: &'static Language) -> ScopeId {
    1 + language.index() as ScopeId
}

/// The construct that opens a scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeKind {
    /// A program or a library. Its variables are cells.
    Top,
    /// The built-ins.
    System(&'static Language),
    /// A procedure whose call frame has the closure's frame as its parent.
    Call,
    /// A procedure whose call frame has the caller's frame as its parent.
    DynamicCall,
    /// The `let` family, apart from `letrec`.
    Let,
    /// `letrec` with this many names, which are drawn as placeholders until they are filled.
    Letrec(u32),
    /// A body whose definitions would capture a name if they were made in the frame around it.
    Body,
    /// The frame that a `define` adds in a model with immutable frames, at the top level or in a body.
    Definition { is_top: bool },
    /// In the closures-copy model, a closure's copies of its free variables.
    Copy,
}

/// A slot of a frame.
#[derive(Clone)]
pub struct Variable {
    /// Its name, with any primes.
    pub name: Name,
    /// The identifier that declares it.
    pub(super) binder: Syntax,
    /// The primes that tell it from other variables of its name.
    pub(super) primes: u32,
    /// Where it is declared.
    pub span: Span,
    /// Whether the learner wrote it, so that it is drawn.
    pub drawn: bool,
    /// Whether it has a value from the moment that its frame is made.
    pub initialised: bool,
    /// In the recursive model, whether it holds a procedure's code, from which each lookup builds a closure.
    pub is_code: bool,
    /// The variable to read while this one is unset, relative to the parent frame. That is the original of a copy, or
    /// the global variable in the flat-environment model.
    pub stands_for: Option<super::Place>,
}

impl Variable {
    /// A variable that is unset when its frame is made.
    pub(super) fn new(name: Name, binder: &Syntax, drawn: bool) -> Self {
        Self {
            name,
            binder: binder.clone(),
            primes: 0,
            span: binder.span(),
            drawn,
            initialised: false,
            is_code: false,
            stands_for: None,
        }
    }
}

/// A global variable, or the storage of a literal.
#[derive(Clone)]
pub struct Cell {
    /// Its name, with any primes.
    pub name: Name,
    /// The primes that tell it from other cells of its name.
    pub(super) primes: u32,
    /// The top level that it belongs to.
    pub(super) owner: ScopeId,
    /// Where it is first defined.
    pub span: Span,
    /// False where hidden code defined it first, which makes it a built-in to the learner.
    pub drawn: bool,
    /// The built-in that it starts with, or `Value::UNSET`.
    pub initial: Value,
    /// Whether any code expanded so far defines or sets it.
    pub assigned: bool,
    /// Whether any scope expanded so far has a variable of its name.
    pub shadowed: bool,
    /// The literal to store in it on first use.
    pub literal: Option<Syntax>,
}

pub struct Macro {
    pub transformer: Transformer,
    /// The scope in which the names that it introduces have their meanings.
    pub scope: ScopeId,
    /// Whether the learner defined it, so that its expansions are drawn and stepped through.
    pub is_learners: bool,
}

/// How a macro rewrites its uses.
pub enum Transformer {
    /// `syntax-rules`
    Rules(Rules),
    /// `define-macro`, with the expression for its procedure.
    Procedure(Syntax),
}

/// A name that a procedure uses but does not bind.
#[derive(Clone, PartialEq)]
pub struct Free {
    pub name: Name,
    /// The greatest depth of a scope that can bind it. A macro's free names skip the scopes
    /// between its definition and its use.
    pub max_depth: u32,
}

/// What an identifier means.
#[derive(Clone)]
pub enum Meaning {
    Local(ScopeId, u32),
    Global(CellId),
    /// A built-in, as the library and the built-in macros see it.
    Builtin(u32),
    Keyword(&'static Keyword),
    Macro(Rc<Macro>),
    /// Not bound yet: a global variable, or a built-in that the program may still redefine.
    Free(Name),
}

impl Meaning {
    /// Whether it is a special form, or a macro that the learner did not define.
    pub(super) fn is_special(&self) -> bool {
        match self {
            Self::Keyword(_) => true,
            Self::Macro(definition) => !definition.is_learners,
            _ => false,
        }
    }
}

/// The names of one frame, or of a top level.
#[derive(Clone)]
pub struct Scope {
    pub parent: ScopeId,
    pub kind: ScopeKind,
    /// The heading of its frames: the procedure's name, or a keyword such as `let`.
    pub label: Option<Name>,
    /// Whether it is that of a procedure which a built-in macro makes, and is labelled with that macro.
    pub(super) stands_for_macro: bool,
    /// Whether its frames are drawn and numbered.
    pub drawn: bool,
    /// Whether its frames are the learner's, but are not drawn because the model has only one frame.
    pub is_flattened: bool,
    pub variables: Vec<Variable>,
    /// For a procedure, the first few names that it uses but does not bind.
    pub free: Vec<Free>,
    /// The span of the form that opens it.
    pub span: Span,
    /// The number of scopes around it.
    pub depth: u32,
    /// The nearest scope around it that is a top level.
    pub(super) top: ScopeId,
    /// Whether it is a submodule's top level that sees the names of the module around it.
    pub(super) sees_parent: bool,
    /// The identifiers that it binds. Use `Scopes::bind`, which keeps `Scopes::local` up to date.
    pub(super) meanings: FxHashMap<Ident, Meaning>,
}

impl Scope {
    /// Whether its variables are cells, so that it has no frame of its own.
    pub fn is_top(&self) -> bool {
        matches!(self.kind, ScopeKind::Top | ScopeKind::System(_))
    }

    /// Whether it is the frame that a top-level `define` adds in a model with immutable frames.
    pub fn is_top_level_definition(&self) -> bool {
        matches!(self.kind, ScopeKind::Definition { is_top: true })
    }

    /// Whether it belongs to the learner's code.
    pub fn is_written(&self) -> bool {
        self.drawn || self.is_flattened
    }

    /// Whether it is a procedure's.
    pub fn is_call(&self) -> bool {
        matches!(self.kind, ScopeKind::Call | ScopeKind::DynamicCall)
    }

    /// Whether its label names a form such as `let`, and not a procedure.
    pub fn is_form(&self) -> bool {
        !self.is_top() && (!self.is_call() || self.stands_for_macro)
    }

    /// The slot of the drawn variable with this name.
    pub fn slot_of(&self, name: &str) -> Option<usize> {
        self.variables.iter().position(|variable| variable.drawn && *variable.name == *name)
    }
}
