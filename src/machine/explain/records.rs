//! Hints for reaching a record's field, or its constructor, by a name that it does not have.

use super::context::{form_text, text, texts};
use crate::builtins::named;
use crate::machine::Vm;
use crate::syntax::Syntax;
use crate::value::{Kind, Value};

impl Vm {
    /// `(x p)`, `(p x)`, `p.x`, `(set-x! p 1)` or `make-point`. `site` is the unbound name in the
    /// source.
    pub(super) fn record_hint(&self, name: &str, site: &Syntax) -> Option<String> {
        let call = self.program.enclosing(site).and_then(|(call, at)| Some((call.items()?, at)));
        let is_constructor = |bare: &&str| {
            self.value_named(bare)
                .is_some_and(|value| self.made_from(value, "%construct").is_some())
        };
        if let Some(bare) = name.strip_prefix("make-").filter(is_constructor) {
            let repaired = match call {
                Some(([_, operands @ ..], 0)) => form_text(bare, &texts(operands)),
                _ => bare.into(),
            };
            return Some(format!("The constructor has the struct's own name: {repaired}."));
        }
        let read = |field, record_type, record: String| {
            let calls = self.field_calls("%get-field", field, record_type, &[record])?;
            Some(format!("A field is read by its accessor: {calls}."))
        };
        match (name.rsplit_once('.'), call) {
            (Some((record, field)), _) => {
                read(field, Some(self.type_of_record(self.value_named(record)?)?), record.into())
            }
            (_, Some(([_, record], 0))) => {
                read(name, self.evident_record_type(record), text(record))
            }
            (_, Some(([record, _], 1))) => {
                read(name, Some(self.evident_record_type(record)?), text(record))
            }
            (_, Some(([_, operands @ ..], 0))) if operands.len() == 2 => {
                let field = name.strip_prefix("set-")?.strip_suffix('!')?;
                let record_type = self.evident_record_type(&operands[0]);
                let calls = self.field_calls("%set-field", field, record_type, &texts(operands))?;
                Some(format!("A field is changed by its modifier: {calls}."))
            }
            _ => None,
        }
    }

    /// The call on `operands` of each accessor or modifier in scope that fits.
    fn field_calls(
        &self,
        native: &str,
        field: &str,
        record_type: Option<Value>,
        operands: &[String],
    ) -> Option<String> {
        let fits = |name: &&str| {
            let made = self.value_named(name).and_then(|value| self.made_from(value, native));
            matches!(made, Some((owner, [slot])) if self.is_field(owner, slot.as_index(), field, record_type))
        };
        let names = self.names_in_scope().map(|known| known.0).filter(fits);
        let calls: Vec<_> = names.take(3).map(|name| form_text(name, operands)).collect();
        (!calls.is_empty()).then(|| calls.join(" or "))
    }

    /// The record type and the slots of a procedure that was made from this internal built-in.
    fn made_from(&self, procedure: Value, native: &str) -> Option<(Value, &[Value])> {
        match *self.cx.heap.fields_of(procedure, Kind::Bound)? {
            [body, _, record_type, ref slots @ ..] if body == named(native) => {
                Some((record_type, slots))
            }
            _ => None,
        }
    }

    /// Whether a slot of the type `owner` is this field, in records of `record_type` if that is known.
    fn is_field(&self, owner: Value, slot: usize, field: &str, record_type: Option<Value>) -> bool {
        let heap = &self.cx.heap;
        let label = heap.fields(heap.fields(owner)[1])[slot].as_symbol();
        let parent = |&child: &Value| Some(heap.fields(child)[2]).filter(|parent| parent.is_true());
        label.is_some_and(|label| **self.cx.symbols.name(label) == *field)
            && (record_type.is_none()
                || std::iter::successors(record_type, parent).any(|t| t == owner))
    }

    fn type_of_record(&self, value: Value) -> Option<Value> {
        Some(self.cx.heap.fields_of(value, Kind::Record)?[0])
    }

    /// The record type of an operand that is a variable or a call of a constructor.
    fn evident_record_type(&self, operand: &Syntax) -> Option<Value> {
        match operand.items() {
            Some(call) => {
                Some(self.made_from(self.procedure_named(call.first()?)?, "%construct")?.0)
            }
            None => self.type_of_record(self.value_named(operand.name()?)?),
        }
    }
}
