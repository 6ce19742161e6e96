//! The errors of built-ins, and their requests to the host.

use crate::value::Value;

/// Why a built-in gave no value. It is boxed to keep results two words wide.
#[derive(Clone, Debug)]
pub struct BuiltinError(pub Box<ErrorKind>);

#[derive(Clone, Debug)]
pub enum ErrorKind {
    /// An argument has the wrong type. The machine words it: "car needs a pair, but got ()".
    WrongType {
        /// The expected type, with its article: "a pair".
        wanted: &'static str,
        got: Value,
    },
    /// Any other error that a handler may catch. The machine puts the name of the built-in that
    /// the learner called before the message: "vector-ref: index 5 is past the end of #(1 2)".
    Failed {
        /// `error`, `file`, `read`, `divide-by-zero`, …: what handlers tell errors apart by.
        class: &'static str,
        /// What went wrong, with the actual values.
        message: String,
        /// The likely cause or cure.
        hint: Option<String>,
    },
    /// The program raises this value.
    Raise(Value),
    /// A limit was reached, which no handler may catch. The text's first sentence names the limit,
    /// and the others are the hint.
    Limit(String),
    /// The heap cannot hold what was asked for.
    Memory,
    /// The host must answer first. The built-in is then called again, so it must have had no effect.
    Need(Request),
    /// The program ends here, with this status.
    Exit(i32),
}

/// Something that only the host can supply.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    /// More standard input.
    Input,
    /// The file at a path, as named in the source text with this number.
    File(String, u32),
}

impl From<ErrorKind> for BuiltinError {
    #[cold]
    fn from(kind: ErrorKind) -> Self {
        BuiltinError(Box::new(kind))
    }
}

impl BuiltinError {
    #[cold]
    pub fn wrong_type(wanted: &'static str, got: Value) -> Self {
        ErrorKind::WrongType { wanted, got }.into()
    }

    /// An ordinary error.
    #[cold]
    pub fn new(message: impl Into<String>) -> Self {
        Self::of_class("error", message)
    }

    /// An error that handlers can tell from others.
    #[cold]
    pub fn of_class(class: &'static str, message: impl Into<String>) -> Self {
        ErrorKind::Failed { class, message: message.into(), hint: None }.into()
    }

    /// Adds a hint to an error made by `new` or `of_class`.
    #[cold]
    pub fn hint(mut self, text: impl Into<String>) -> Self {
        if let ErrorKind::Failed { hint, .. } = &mut *self.0 {
            *hint = Some(text.into());
        }
        self
    }
}
