//! The error of the reader and of the expander.

use super::Span;

/// Text that cannot be read, or a malformed form.
#[derive(Clone, Debug, PartialEq)]
pub struct SyntaxError {
    pub message: String,
    /// The likely cause or cure.
    pub hint: Option<String>,
    pub span: Span,
    /// Whether a limit was reached, as opposed to a rule broken.
    pub is_limit: bool,
    /// Whether the form is well formed, but the model of evaluation does not allow it.
    pub is_refusal: bool,
}

impl SyntaxError {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { message: message.into(), hint: None, span, is_limit: false, is_refusal: false }
    }

    /// The error for going past a limit.
    pub fn limit(span: Span, message: impl Into<String>) -> Self {
        Self { is_limit: true, ..Self::new(span, message) }
    }

    /// The error for a well-formed form that the model of evaluation does not allow.
    pub fn refusal(span: Span, message: impl Into<String>) -> Self {
        Self { is_refusal: true, ..Self::new(span, message) }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}
