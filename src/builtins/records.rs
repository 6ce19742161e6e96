//! The primitives that `define-record-type` and `struct` expand into.

use super::arguments::{Answer, natural, truth};
use super::named;
use super::{Declaration, Demand, Section, native};
use crate::languages::SCHEME;
use crate::print::{Style, brief, to_text};
use crate::runtime::{BuiltinError, Context};
use crate::value::{Kind, Value};

pub(super) const SECTIONS: &[Section] =
    &[Section { title: "Records", language: &SCHEME, declarations: RECORDS, library: "" }];

const RECORDS: &[Declaration] = &[
    native("(%record-type name fields parent mark)", "", |cx, args| {
        let mut names =
            if args[2].is_true() { field_names(cx, args[2])?.to_vec() } else { Vec::new() };
        names.extend(cx.items(args[1])?);
        let (mark, names) = (natural(cx, args[3])?, cx.heap.object(Kind::Vector, &names));
        let record_type = cx.heap.object(Kind::RecordType, &[args[0], names, args[2]]);
        cx.heap.set_mark(record_type, mark as u32 & 0xFF);
        Ok(record_type)
    }),
    native("(%record-constructor type name [fields])", "", |cx, args| {
        let names = field_names(cx, args[0])?.to_vec();
        let slots: Vec<usize> = match args.get(2) {
            Some(&given) => cx
                .items(given)?
                .iter()
                .filter_map(|name| names.iter().position(|field| field == name))
                .collect(),
            None => (0..names.len()).collect(),
        };
        Ok(procedure(cx, "%construct", args, &slots))
    }),
    native("(%record-predicate type name)", "", |cx, args| field_procedure(cx, "%is-record", args)),
    native("(%record-accessor type name index)", "", |cx, args| {
        field_procedure(cx, "%get-field", args)
    }),
    native("(%record-modifier type name index)", "", |cx, args| {
        field_procedure(cx, "%set-field", args)
    }),
    native("(%construct self value ...)", "", |cx, args| {
        let (record_type, slots) = (cx.heap.fields(args[0])[2], cx.heap.fields(args[0]).len() - 3);
        check_count(args, slots)?;
        let record =
            cx.heap.filled(Kind::Record, 1 + field_names(cx, record_type)?.len(), Value::FALSE);
        cx.heap.fields_mut(record)[0] = record_type;
        for (index, &value) in args[1..].iter().enumerate() {
            let slot = cx.heap.fields(args[0])[3 + index].as_index();
            cx.heap.fields_mut(record)[1 + slot] = value;
        }
        Ok(record)
    })
    .storing_from(0),
    native("(%is-record self value ...)", "", |cx, args| {
        check_count(args, 1)?;
        truth(is_instance(cx, args[1], cx.heap.fields(args[0])[2]))
    })
    .reading(Demand::Surface),
    native("(%get-field self value ...)", "", |cx, args| {
        // The common case: the record is of the very type, and not of a subtype.
        if let (&[_, value], &[_, _, record_type, slot]) = (args, cx.heap.fields(args[0]))
            && let Some([own_type, fields @ ..]) = cx.heap.fields_of(value, Kind::Record)
            && *own_type == record_type
        {
            return Ok(fields[slot.as_index()]);
        }
        check_count(args, 1)?;
        Ok(cx.heap.fields(check_record(cx, args[1], args[0])?)[slot(cx, args[0])])
    })
    .reading(Demand::Surface),
    native("(%set-field self &value ...)", "", |cx, args| {
        check_count(args, 2)?;
        let (record, slot) = (check_record(cx, args[1], args[0])?, slot(cx, args[0]));
        cx.heap.fields_mut(record)[slot] = args[2];
        cx.heap.note_mutation(record);
        Ok(Value::VOID)
    })
    .storing_from(1),
];

fn field_names(cx: &Context, record_type: Value) -> Answer<&[Value]> {
    let fields = cx
        .heap
        .fields_of(record_type, Kind::RecordType)
        .ok_or_else(|| BuiltinError::wrong_type("a record type", record_type))?;
    Ok(cx.heap.fields(fields[1]))
}

/// A procedure that holds the record type `args[0]` and slots of it, and is called `args[1]`.
fn procedure(cx: &mut Context, builtin: &str, args: &[Value], slots: &[usize]) -> Value {
    let fields: Vec<Value> = [named(builtin), args[1], args[0]]
        .into_iter()
        .chain(slots.iter().map(|&slot| Value::index(slot)))
        .collect();
    cx.heap.object(Kind::Bound, &fields)
}

fn field_procedure(cx: &mut Context, builtin: &str, args: &[Value]) -> Answer {
    let count = field_names(cx, args[0])?.len();
    match args.get(2).map(|&index| natural(cx, index)).transpose()? {
        Some(index) if index >= count => Err(BuiltinError::new("has no such field")),
        index => Ok(procedure(cx, builtin, args, index.as_slice())),
    }
}

#[inline]
fn check_count(args: &[Value], wanted: usize) -> Answer<()> {
    let (given, plural) = (args.len() - 1, if wanted == 1 { "" } else { "s" });
    if given == wanted {
        Ok(())
    } else {
        Err(BuiltinError::of_class(
            "arity",
            format!("takes {wanted} argument{plural}, but was given {given}"),
        ))
    }
}

#[inline]
fn is_instance(cx: &Context, value: Value, record_type: Value) -> bool {
    let own_type = cx.heap.fields_of(value, Kind::Record).map(|fields| fields[0]);
    std::iter::successors(own_type, |&own_type| {
        Some(cx.heap.fields(own_type)[2]).filter(|parent| parent.is_true())
    })
    .any(|own_type| own_type == record_type)
}

fn slot(cx: &Context, procedure: Value) -> usize {
    1 + cx.heap.fields(procedure)[3].as_index()
}

/// `value`, if it is a record of the type that `procedure` works on.
fn check_record(cx: &Context, value: Value, procedure: Value) -> Answer {
    let record_type = cx.heap.fields(procedure)[2];
    if is_instance(cx, value, record_type) {
        return Ok(value);
    }
    let name = to_text(cx, cx.heap.fields(record_type)[0], Style::Display, 60);
    Err(BuiltinError::of_class(
        "wrong-type",
        format!("needs a {name} record, but got {}", brief(cx, value)),
    ))
}
