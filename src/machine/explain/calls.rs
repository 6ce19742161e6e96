//! Diagnostics for failed calls: the operator is no procedure, or the arguments are wrong in number or type.

use super::ANONYMOUS;
use super::context::{form_text, texts};
use crate::builtins::{arity_of, builtin, public_name};
use crate::machine::{Diagnostic, Vm};
use crate::print::{brief, procedure_name};
use crate::syntax::Syntax;
use crate::value::Value;

fn arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}

impl Vm {
    /// A value as a message shows it.
    fn described(&self, value: Value) -> String {
        match procedure_name(&self.cx, value) {
            _ if value == Value::VOID => "no value".into(),
            _ if value == Value::NIL => "the empty list ()".into(),
            Some(name) => format!("the procedure {name}"),
            None if value.as_symbol().is_some() => format!("the symbol {}", brief(&self.cx, value)),
            None => brief(&self.cx, value),
        }
    }

    pub(super) fn explain_not_procedure(&self, value: Value) -> Diagnostic {
        let (shown, items) =
            (self.described(value), self.site().and_then(Syntax::items).unwrap_or(&[]));
        // `apply` and `call/cc` call one of their operands, and not their own operator.
        let is_direct = items.first().and_then(|head| self.procedure_named(head)).is_none();
        let outer = self.outer_builtin().and_then(|outer| public_name(&self.cx, outer));
        let message = match (outer, items.first()) {
            (Some(outer), _) => format!("{outer} needs a procedure, but got {shown}."),
            (_, Some(head)) if head.ident().is_some() && is_direct => format!(
                "{} is {shown}, which is not a procedure, so it cannot be called.",
                head.to_text(60)
            ),
            (_, Some(head)) if head.items().is_some() && value == Value::VOID => {
                format!("{} gives no value, so there is no procedure to call.", head.to_text(60))
            }
            (_, Some(_)) => format!("This calls {shown}, which is not a procedure."),
            (_, None) => {
                let name = self.reported_name(Value::FALSE).unwrap_or("A built-in");
                format!("{name} needs a procedure, but got {shown}.")
            }
        };
        let hint = self.hint(|| match self.site() {
            Some(call) if is_direct => self.not_procedure_hint(value, call),
            _ => self.wrong_type_hint(outer.unwrap_or(""), "a procedure", value),
        });
        Diagnostic::new(message, hint)
    }

    pub(super) fn explain_arity(&self, callee: Value, count: usize) -> Diagnostic {
        let written = self.site().and_then(Syntax::items).and_then(|items| items.first()?.ident());
        let name = procedure_name(&self.cx, callee)
            .or(written.map(|ident| &**ident.name()))
            .unwrap_or(ANONYMOUS);
        let (min, max) = arity_of(&self.cx, callee).unwrap_or((0, None));
        let usage = match callee.as_builtin() {
            Some(index) => Some(builtin(index).usage()),
            None => {
                let source = &self.cx.procedures[self.cx.heap.mark(callee) as usize].source;
                let is_plain = max == Some(min) && source.span().is_some();
                let names =
                    source.items().and_then(|items| items.get(1)?.items()).filter(|_| is_plain);
                names.map(|names| {
                    form_text(if name == ANONYMOUS { "procedure" } else { name }, &texts(names))
                })
            }
        };
        let usage = usage.map(|usage| format!("It is used as {usage}."));
        if callee.as_builtin().is_some() && self.takes(callee, count) {
            return Diagnostic::new(format!("{name} cannot take {}.", arguments(count)), usage);
        }
        let wanted = match max {
            Some(max) if max == min => arguments(min),
            Some(max) if (min..=max).contains(&count) => "another number of arguments".into(),
            Some(max) => format!("from {min} to {max} arguments"),
            None => format!("at least {}", arguments(min)),
        };
        let caller = self.outer_builtin().and_then(|outer| public_name(&self.cx, outer));
        let given = caller.map_or("was given".into(), |caller| format!("{caller} gave it"));
        let hint = self.hint(|| self.arity_hint(callee, count));
        Diagnostic::new(format!("{name} takes {wanted}, but {given} {count}."), hint.or(usage))
    }

    /// A mistake of notation that would explain a call with too many arguments.
    fn arity_hint(&self, callee: Value, count: usize) -> Option<String> {
        let (operator, operands) = self.site()?.items()?.split_first()?;
        if self.procedure_named(operator) != Some(callee) || operands.len() != count {
            return None;
        }
        let parameters = || {
            let number = callee.is_closure().then(|| self.cx.heap.mark(callee) as usize)?;
            self.joined_parameters(self.cx.procedures[number].source.items()?.get(1)?)
        };
        parameters()
            .or_else(|| self.infix_operand(callee))
            .or_else(|| self.unbracketed_call(callee))
            .or_else(|| operands.iter().find_map(|operand| self.call_as_in_c(operand)))
    }

    pub(super) fn explain_wrong_type(&self, name: &str, wanted: &str, got: Value) -> Diagnostic {
        let message = format!("{name} needs {wanted}, but got {}.", self.described(got));
        Diagnostic::new(message, self.hint(|| self.wrong_type_hint(name, wanted, got)))
    }
}
