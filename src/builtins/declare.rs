//! How a built-in is declared.
//!
//! A usage line gives the names, the arity and the effect:
//!
//! - `(exact|inexact->exact z)` declares two names, and `(%name)` one for library code alone.
//! - `[end]` is optional, and `x ...` is any number, none included. The machine checks the count,
//!   so a native may index its required arguments.
//! - `(set-car! &pair value)` changes the marked argument in place.

use super::Demand;
use crate::languages::Language;
use crate::runtime::{BuiltinError, Context};
use crate::value::Value;

/// A built-in written in Rust. It cannot call a procedure: write those in a section's `library`.
pub type Native = fn(&mut Context, &[Value]) -> Result<Value, BuiltinError>;

/// The implementation of a built-in.
#[derive(Clone, Copy)]
pub enum Body {
    /// Runs Rust.
    Native(Native),
    /// Is this value, which is not in the heap.
    Constant(Value),
    /// Changes the course of the machine itself.
    Control(Control),
    /// Runs this Scheme definition, unseen.
    Library(&'static str),
    /// Expands by this `define-syntax`.
    Macro(&'static str),
    /// Is out of scope. The help line says so, and is the error when the name is evaluated.
    Unsupported,
}

/// The built-ins that only the machine can carry out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// Calls a procedure on a list of arguments.
    Apply,
    /// Calls a procedure on the values that an expression returned.
    Receive,
    /// Calls a procedure with the continuation.
    CallCc,
    /// Resumes a continuation without running any `dynamic-wind` thunks.
    Resume,
    /// Compiles and runs a value.
    Eval,
    /// Runs the forms of a file.
    Load,
    /// Hands the result of a procedural macro back to the expander.
    Expanded,
    /// Notes the result of a test, with the step that it came at.
    RecordTest,
}

/// The kind of thing that a special form declares, if it is a declaration and not an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declares {
    /// The name that follows it, alone or at the head of a list of parameters.
    Name,
    /// The names in the list or the pattern that follows it.
    Names,
    /// The type that follows it, with procedures to go with it.
    Type,
    /// The macro that follows it.
    Macro,
    /// Something else, such as imports, exports or a module.
    Other,
}

/// An operation of the fused loop. A native that declares one must give the same result wherever
/// the operation succeeds; the native itself then handles only the other cases.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inline {
    Add,
    Subtract,
    Multiply,
    Divide,
    Increment,
    Decrement,
    Quotient,
    Remainder,
    Modulo,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    NumberEqual,
    IsZero,
    IsNegative,
    IsPositive,
    /// Tests for this very value.
    Is(Value),
    /// Compares by identity.
    Same,
    /// Compares by identity first, and calls the native if that does not decide.
    Alike,
    SameCharacter,
    IsPair,
    /// Tests for a pair that `mcons` did not make.
    IsPlainPair,
    IsSymbol,
    IsNumber,
    /// Takes the car for each `a` and the cdr for each `d`, from right to left.
    Path(&'static str),
    SetCar,
    SetCdr,
    Cons,
    /// Makes a list of its arguments.
    List,
    VectorRef,
    VectorSet,
}

/// A built-in as written in the source.
pub struct Declaration {
    pub(super) usage: &'static str,
    pub(super) help: &'static str,
    pub(super) body: Body,
    pub(super) inline: Option<Inline>,
    pub(super) demand: Demand,
    pub(super) stores_from: Option<usize>,
}

impl Declaration {
    /// Lets the fused loop put an operation in the place of a call.
    pub const fn inlined(self, inline: Inline) -> Self {
        Self { inline: Some(inline), ..self }
    }

    /// Declares that the built-in reads only so much of its arguments. Otherwise it reads all of them.
    pub const fn reading(self, demand: Demand) -> Self {
        Self { demand, ..self }
    }

    /// Declares that the built-in stores the arguments from this position on in an object, without reading them.
    pub const fn storing_from(self, position: usize) -> Self {
        Self { stores_from: Some(position), ..self.reading(Demand::Surface) }
    }
}

/// A line of help, or nothing in the wasm of figures, whose editor brings the help with it.
pub const fn kept_help(help: &'static str) -> &'static str {
    if cfg!(without_help) { "" } else { help }
}

/// Declares a built-in of any kind.
pub const fn declare(usage: &'static str, help: &'static str, body: Body) -> Declaration {
    let help = if matches!(body, Body::Unsupported) { help } else { kept_help(help) };
    Declaration { usage, help, body, inline: None, demand: Demand::Whole, stores_from: None }
}

/// Declares a procedure written in Rust.
pub const fn native(usage: &'static str, help: &'static str, run: Native) -> Declaration {
    declare(usage, help, Body::Native(run))
}

/// Declares a test written in Rust that does not look into its arguments.
pub const fn predicate(usage: &'static str, help: &'static str, run: Native) -> Declaration {
    native(usage, help, run).reading(Demand::Surface)
}

pub const fn constant(name: &'static str, help: &'static str, value: Value) -> Declaration {
    declare(name, help, Body::Constant(value))
}

/// Built-ins on one topic.
pub struct Section {
    /// Its heading in the reference.
    pub title: &'static str,
    /// The language whose library this is part of.
    pub language: &'static Language,
    /// The built-ins written in Rust.
    pub declarations: &'static [Declaration],
    /// The built-ins written in Scheme. Each is one paragraph with no blank line in it: the comment
    /// `;; (usage) -- Help.`, then one `(define (name …) …)`, `(define name (case-lambda …))` or
    /// `(define-syntax name (syntax-rules …))`. A paragraph that starts with `;;;` is a remark.
    /// Names in it mean the built-ins of the section's language, whatever a program redefines. It is
    /// compiled on first use, takes no steps and draws no frames. A second comment line may
    /// hold an attribute: `;;! tail-called` for a procedure whose calls must stay tail calls,
    /// `;;! stores-from 1` as for `Declaration::storing_from`, or
    /// `;;! declares name` (or another `Declares`) for a macro that is no expression.
    pub library: &'static str,
}
