//! The table of models of evaluation. A model is a row of independent choices. The expander, the
//! machine and the snapshot ask for a choice, and never which model is in force.

mod misconceptions;

use serde::{Deserialize, Serialize};

pub(crate) use misconceptions::LAZY;
use misconceptions::*;

/// A model of evaluation. [`Semantics`] has the full table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Model {
    /// Scheme's own: a call's parent is the closure's frame.
    #[default]
    Lexical,
    /// A call's parent is the caller's frame.
    Dynamic,
    /// Frames never change: each `define` adds one.
    Immutable,
    /// As `Immutable`, but a procedure's closure is built each time its name is looked up.
    Recursive,
    /// No local frames: values are written into the code.
    Substitution,
}

/// One row of the table of models.
#[derive(Debug)]
#[non_exhaustive]
pub struct Semantics {
    /// Its name in options and in messages.
    pub name: &'static str,
    /// Its name in menus.
    pub title: &'static str,
    /// Its name in a sentence.
    pub phrase: &'static str,
    /// The rule that distinguishes it, as told to a learner who gave this model's answer.
    pub rule: &'static str,
    /// For a misconception, Scheme's actual rule.
    pub correction: &'static str,
    /// The `model` that a snapshot reports. Rows that share one are misconceptions about the first.
    pub model: Model,
    pub(crate) parent: Parent,
    pub(crate) define: Define,
    pub(crate) recursion: Recursion,
    pub(crate) set: Set,
    /// How arguments are passed to a closure.
    pub(crate) arguments: Passing,
    /// How the `let` family binds its variables.
    pub(crate) lets: Passing,
    /// How `define` binds its variable.
    pub(crate) definitions: Passing,
    /// How an item is stored in a pair, a vector, a box or a record.
    pub(crate) items: Passing,
    /// Whether such an object may be mutated so that it contains itself.
    pub(crate) allows_cycles: bool,
    /// Whether every variable is the global one of its name.
    pub(crate) has_one_frame: bool,
    /// Whether a procedure can be passed, returned and stored.
    pub(crate) procedures_are_values: bool,
    /// Whether the run is shown as terms that are rewritten, with no frame but a table of
    /// definitions. The machine still uses frames, and only its steps and its picture differ.
    pub(crate) substitutes: bool,
}

/// The parent of a call's frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Parent {
    /// The frame that the closure was made in.
    Closure,
    /// The caller's frame.
    Caller,
    /// No parent: the call sees only the built-ins.
    Nothing,
    /// A frame with copies of the closure's variables, which the call copies again.
    Copy,
}

/// How the result of an expression is passed to a variable or a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Passing {
    /// By value.
    Value,
    /// By reference, if the expression is a variable.
    Reference,
    /// As a copy: a deep one for a field, and a shallow one for a variable.
    Copy,
    /// By need: as a promise, which is forced when the value is first used.
    Promise,
}

/// What `define` does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Define {
    /// Binds the name in the current frame.
    Binds,
    /// Adds a frame around the rest of the body.
    AddsFrame,
}

/// How a procedure of `letrec`, a named `let` or a `define` that adds a frame finds itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Recursion {
    /// Its name is bound to a placeholder first, and filled in afterwards.
    Placeholder,
    /// The frame holds its parameters and body, and each lookup builds the closure.
    Rebuilt,
    /// Recursion is impossible, so `letrec` and a named `let` are errors.
    Refused,
}

/// What `set!` does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Set {
    /// Changes the nearest binding.
    Assigns,
    /// Works as `define`, and each declares its name only when it is reached.
    Defines,
    /// Is an error, for this reason.
    Refused(&'static str),
}

/// Every model, the default first.
pub static SEMANTICS: &[&Semantics] = &[
    &LEXICAL,
    &DYNAMIC,
    &IMMUTABLE,
    &RECURSIVE,
    &SUBSTITUTION,
    &CALL_BY_REFERENCE,
    &DEFINE_BY_REFERENCE,
    &STORE_BY_REFERENCE,
    &CALLS_COPY,
    &DEFINES_COPY,
    &STORES_COPY,
    &NO_CYCLES,
    &FLAT_ENVIRONMENT,
    &ISOLATED_FUNCTIONS,
    &CLOSURES_COPY,
    &NESTED_DEFINES,
    &SET_DEFINES,
    &FUNCTIONS_NOT_VALUES,
    &LAZY,
];

/// The models in which a failed program is tried again, so that its hint can say where it works.
pub(crate) static FALLBACKS: &[&Semantics] = &[&LEXICAL, &DYNAMIC];

/// Scheme's own model. Code that the learner did not write always follows it.
pub(crate) static LEXICAL: Semantics = Semantics {
    name: "lexical",
    title: "Lexical",
    phrase: "lexical scope",
    rule: "it goes by where the procedure was made",
    correction: "",
    model: Model::Lexical,
    parent: Parent::Closure,
    define: Define::Binds,
    recursion: Recursion::Placeholder,
    set: Set::Assigns,
    arguments: Passing::Value,
    lets: Passing::Value,
    definitions: Passing::Value,
    items: Passing::Value,
    allows_cycles: true,
    has_one_frame: false,
    procedures_are_values: true,
    substitutes: false,
};

static DYNAMIC: Semantics = Semantics {
    name: "dynamic",
    title: "Dynamic",
    phrase: "dynamic scope",
    rule: "it goes by who made the call",
    model: Model::Dynamic,
    parent: Parent::Caller,
    ..LEXICAL
};

static IMMUTABLE: Semantics = Semantics {
    name: "immutable",
    title: "Immutable",
    phrase: "the immutable model",
    rule: "a closure there never sees a later definition",
    model: Model::Immutable,
    define: Define::AddsFrame,
    recursion: Recursion::Refused,
    set: Set::Refused("a frame never changes once it is made"),
    ..LEXICAL
};

static RECURSIVE: Semantics = Semantics {
    name: "recursive",
    title: "Recursive",
    phrase: "the recursive model",
    model: Model::Recursive,
    recursion: Recursion::Rebuilt,
    ..IMMUTABLE
};

static SUBSTITUTION: Semantics = Semantics {
    name: "substitution",
    title: "Substitution",
    phrase: "the substitution model",
    rule: "it writes values into the code",
    model: Model::Substitution,
    set: Set::Refused("values are written in place of names, so no variable is left to change"),
    substitutes: true,
    ..LEXICAL
};

impl Semantics {
    /// The row with this name.
    pub fn named(name: &str) -> Option<&'static Self> {
        SEMANTICS.iter().copied().find(|row| row.name == name)
    }

    /// Its name, if it is a misconception.
    pub fn misconception(&self) -> Option<&'static str> {
        (self != <&Self>::from(self.model)).then_some(self.name)
    }

    fn passes(&self, way: Passing) -> bool {
        [self.arguments, self.lets, self.definitions, self.items].contains(&way)
    }

    /// Whether a variable or a field may hold a shared place or a thunk.
    pub(crate) fn wraps_values(&self) -> bool {
        self.passes(Passing::Reference) || self.passes(Passing::Promise)
    }

    /// Whether any of its choices changes what an instruction does, so that no code can be fused.
    pub(crate) fn is_intercepted(&self) -> bool {
        self.wraps_values()
            || self.passes(Passing::Copy)
            || self.parent == Parent::Copy
            || self.set == Set::Defines
            || self.has_one_frame
            || !self.allows_cycles
            || !self.procedures_are_values
    }
}

impl From<Model> for &'static Semantics {
    fn from(model: Model) -> Self {
        SEMANTICS.iter().find(|row| row.model == model).expect("each Model has a row")
    }
}

impl Default for &'static Semantics {
    fn default() -> Self {
        &LEXICAL
    }
}

impl PartialEq for Semantics {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Semantics {}
