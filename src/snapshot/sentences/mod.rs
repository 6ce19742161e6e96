//! For each kind of step, what a teacher would say aloud.
//!
//! Step numbers are a stored format, so work that takes no step of its own (a tail call, a clause
//! of `guard`, the start of a promise's body) is described in the sentence of the adjacent step.

mod branches;
mod builtins;
mod control;
mod frames;
mod misconceptions;
mod models;
mod variables;

use super::View;
use crate::builtins::Declares;
use crate::expand::declared_by;
use crate::print::{Style, procedure_name, to_drawn_text};
use crate::syntax::Origin;
use crate::syntax::Syntax;
use crate::syntax::spelling::cut;
use crate::value::{Kind, Value};

/// The most characters for one value or expression in a sentence.
pub(super) const WIDTH: usize = 48;

/// Joins items as "a", "a and b" or "a, b and c". Of many, it gives the first few and a count.
pub(super) fn in_words(mut words: Vec<String>) -> String {
    if words.len() > 5 {
        let others = words.len() - 4;
        words.splice(4.., [format!("{others} more")]);
    }
    let last = words.pop().unwrap_or_default();
    if words.is_empty() { last } else { format!("{} and {last}", words.join(", ")) }
}

/// The name at the head of a form.
fn head_of(form: &Syntax) -> Option<&str> {
    Some(form.items()?.first()?.ident()?.name())
}

impl<'a> View<'a> {
    /// How a sentence refers to a value: "5", "the closure add5", "a promise".
    pub(super) fn describe(self, value: Value) -> String {
        if let Some(words) = self.describe_wrapper(value) {
            return words;
        }
        let cx = &self.vm.cx;
        match (procedure_name(cx, value), cx.heap.kind(value)) {
            _ if value == Value::VOID => "no value".into(),
            _ if self.substitutes() => cut(&self.written_value(value).text, WIDTH),
            (Some(name), _) if self.is_learners(value) => {
                format!("the closure {}", cut(name, WIDTH))
            }
            (Some(name), None) => format!("the built-in {name}"),
            (Some(name), _) => format!("the procedure {}", cut(name, WIDTH)),
            (_, Some(Kind::Closure)) => "a closure".into(),
            (_, Some(Kind::Continuation)) => "a continuation".into(),
            (_, Some(Kind::Promise)) => "a promise".into(),
            (_, Some(Kind::Values)) if cx.heap.fields(value).is_empty() => "no values".into(),
            (_, Some(Kind::Values)) => {
                let values = cx.heap.fields(value).iter().take(100);
                format!(
                    "the values {}",
                    in_words(values.map(|&value| self.inspect(value)).collect())
                )
            }
            _ if value.as_code().is_some() => "parameters and a body".into(),
            _ => self.inspect(value),
        }
    }

    /// As `describe`, without repeating a procedure's name beside the variable of that name.
    fn describe_as(self, name: &str, value: Value) -> String {
        match procedure_name(&self.vm.cx, value) {
            Some(own) if own == name && value.is_closure() => "a closure".into(),
            Some(own) if own == name && value.as_builtin().is_some() => "a built-in".into(),
            Some(own) if own == name => "a procedure".into(),
            _ => self.describe(value),
        }
    }

    /// A value's text, with the fields of every record in it.
    fn inspect(self, value: Value) -> String {
        to_drawn_text(&self.vm.cx, value, Style::Inspect, WIDTH)
    }

    /// The text of code that is evaluated in `frame`. In the substitution model, its variables are
    /// replaced by their values.
    fn quote(self, code: &Syntax, frame: usize) -> String {
        match self.substitutes() {
            true => cut(&self.written_code(code, frame), WIDTH),
            false => code.to_text(WIDTH),
        }
    }

    fn substitutes(self) -> bool {
        self.vm.program.expander.model.substitutes
    }

    /// The form that the last step evaluated.
    fn last_site(self) -> Option<&'a Syntax> {
        self.vm.instruction(self.vm.last().at).site.as_ref()
    }

    /// The keyword of a special form. A call or a learner's macro has none, whatever it is named.
    fn keyword_of(self, form: &'a Syntax) -> Option<&'a str> {
        let is_special = self.vm.program.expander.special_forms.contains(&form.span());
        let is_system = form.items()?.first()?.origin() == Origin::System;
        head_of(form).filter(|_| is_special || is_system)
    }

    /// The sentence for the end of a top-level form.
    pub(super) fn finish_sentence(self) -> String {
        let (form, value) = (self.last_site(), self.vm.last().value);
        let code = form.map_or("it".into(), |form| form.to_text(WIDTH));
        let language = self.vm.cx.world.language;
        match form.and_then(|form| self.keyword_of(form)) {
            Some(keyword) if declared_by(keyword, language) == Some(Declares::Macro) => {
                "Define a macro. It makes no binding in a frame: its uses are rewritten before they are evaluated.".into()
            }
            Some("%test-summary") => "The checks have all run, and their results are summed up.".into(),
            Some("%require") => "The required file has run.".into(),
            Some("quote") => {
                format!("quote leaves its datum unevaluated, so the value is {}.", self.describe(value))
            }
            _ if value == Value::VOID => format!("{code} is done."),
            _ => format!("The value of {code} is {}.", self.describe(value)),
        }
    }
}
