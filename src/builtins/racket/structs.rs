//! The primitives that `struct`, `struct-copy` and struct patterns expand to. A struct is a record, and its constructor
//! stands for its type.

use rustc_hash::FxHashSet;

use super::errors::{is_of_kind, kind_made_by};
use crate::builtins::arguments::{Answer, natural, symbol_name, truth};
use crate::builtins::{Declaration, native, predicate};
use crate::print::{brief, procedure_name};
use crate::runtime::{BuiltinError, Context};
use crate::value::{Heap, Kind, Value, marks};

/// The mark of the types that the library makes, such as those of exceptions.
const LIBRARY_STRUCT: u32 = marks::STRUCT | marks::TRANSPARENT | marks::LIBRARY;

pub(super) const DECLARATIONS: &[Declaration] = &[
    predicate("(struct? value)", "Whether the value is a transparent struct.", |cx, args| {
        truth(
            types_of(&cx.heap, args[0])
                .any(|record_type| cx.heap.mark(record_type) & marks::TRANSPARENT != 0),
        )
    }),
    native("(%struct-type name fields mark [parent])", "", |cx, args| {
        let parent = args.get(3).map(|&parent| parent_type(cx, parent)).transpose()?;
        let fields = cx.items(args[1])?;
        let mark = natural(cx, args[2])? as u32;
        Ok(new_type(cx, args[0], &fields, parent, mark))
    }),
    native("(%struct name fields value ...)", "", |cx, args| {
        let fields = cx.items(args[1])?;
        let record_type = new_type(cx, args[0], &fields, None, LIBRARY_STRUCT);
        Ok(cx.heap.object(Kind::Record, &[&[record_type], &args[2..]].concat()))
    }),
    native("(%transparent-type name fields prints-as-text?)", "", |cx, args| {
        let fields = cx.items(args[1])?;
        let printing = if args[2].is_true() { marks::PRINTS_AS_TEXT } else { 0 };
        Ok(new_type(cx, args[0], &fields, None, marks::STRUCT | marks::TRANSPARENT | printing))
    }),
    // A list of a transparent struct's type and fields, or #f.
    native("(%struct-parts value)", "", |cx, args| {
        let parts = cx.heap.fields_of(args[0], Kind::Record).map(<[_]>::to_vec);
        let parts = parts.filter(|parts| cx.heap.mark(parts[0]) & marks::TRANSPARENT != 0);
        Ok(parts.map_or(Value::FALSE, |parts| cx.heap.list(&parts)))
    }),
    native("(%fill-placeholders! placeholders values)", "", fill_placeholders),
    native("(%field-index type name)", "", |cx, args| {
        field_index(cx, args[0], args[1]).map(Value::index)
    }),
    predicate("(%is-struct? value constructor name [count])", "", is_struct),
    native("(%struct-ref struct index)", "", |cx, args| {
        let index = natural(cx, args[1])?;
        let field = match cx.heap.kind(args[0]) {
            Some(Kind::Record) => cx.heap.fields(args[0]).get(index + 1),
            Some(Kind::Condition) if index == 0 => cx.heap.fields(args[0]).get(1),
            _ => None,
        };
        Ok(field.copied().unwrap_or(Value::FALSE))
    }),
    native("(%struct-copy struct constructor name field-and-value ...)", "", |cx, args| {
        if !is_struct(cx, &args[..3])?.is_true() || !cx.heap.is(args[0], Kind::Record) {
            let (value, name) = (brief(cx, args[0]), symbol_name(cx, args[2])?);
            return Err(BuiltinError::new(format!("{value} is not a {name}")));
        }
        let mut fields = cx.heap.fields(args[0]).to_vec();
        for change in args[3..].chunks_exact(2) {
            let index = field_index(cx, fields[0], change[0])?;
            fields[index + 1] = change[1];
        }
        Ok(cx.heap.object(Kind::Record, &fields))
    }),
];

/// A record's type and that type's ancestors.
pub(super) fn types_of(heap: &Heap, value: Value) -> impl Iterator<Item = Value> {
    let own = heap.fields_of(value, Kind::Record).map(|fields| fields[0]);
    std::iter::successors(own, |&record_type| {
        Some(heap.fields(record_type)[2]).filter(|parent| parent.is_true())
    })
}

fn field_names(heap: &Heap, record_type: Value) -> &[Value] {
    heap.fields(heap.fields(record_type)[1])
}

fn field_index(cx: &Context, record_type: Value, name: Value) -> Answer<usize> {
    let index = field_names(&cx.heap, record_type).iter().rposition(|&field| field == name);
    index.ok_or_else(|| BuiltinError::new(format!("the struct has no field {}", brief(cx, name))))
}

fn new_type(
    cx: &mut Context,
    name: Value,
    own: &[Value],
    parent: Option<Value>,
    mark: u32,
) -> Value {
    let fields = [parent.map_or(&[][..], |parent| field_names(&cx.heap, parent)), own].concat();
    let fields = cx.heap.object(Kind::Vector, &fields);
    let record_type =
        cx.heap.object(Kind::RecordType, &[name, fields, parent.unwrap_or(Value::FALSE)]);
    cx.heap.set_mark(record_type, mark);
    record_type
}

/// The type that a constructor makes.
fn type_made_by(heap: &Heap, constructor: Value) -> Option<Value> {
    let data = heap.fields_of(constructor, Kind::Bound)?;
    data.iter().copied().find(|&datum| heap.is(datum, Kind::RecordType))
}

fn parent_type(cx: &mut Context, constructor: Value) -> Answer {
    if let Some(record_type) = type_made_by(&cx.heap, constructor) {
        return Ok(record_type);
    }
    // The library's types are told apart by their names, so a new type will do.
    let name = kind_made_by(constructor).ok_or_else(|| {
        BuiltinError::wrong_type("a struct without a guard as the parent", constructor)
    })?;
    let [name, fields @ ..] = [name, "message", "continuation-marks"].map(|name| cx.symbol(name));
    Ok(new_type(cx, name, &fields, None, LIBRARY_STRUCT))
}

fn is_struct(cx: &mut Context, args: &[Value]) -> Answer {
    let (value, heap, name) = (args[0], &cx.heap, symbol_name(cx, args[2])?);
    let Some(record_type) = type_made_by(heap, args[1]) else {
        if let Some(kind) = kind_made_by(args[1]) {
            return truth(is_of_kind(cx, value, kind));
        }
        if !args[1].is_closure() && procedure_name(cx, args[1]) != Some("posn") {
            return Err(BuiltinError::new(format!(
                "{name} is not a struct, so ({name} ...) is no pattern"
            ))
            .hint("A list is matched by (list a b), and a symbol in it by (list 'a b)."));
        }
        // A guard wraps the constructor, and so does the library's `posn`.
        return truth(
            types_of(heap, value).any(|record_type| heap.fields(record_type)[0] == args[2]),
        );
    };
    let size = field_names(heap, record_type).len();
    match args.get(3).map(|count| count.as_index()) {
        Some(count) if count != size => Err(BuiltinError::new(format!(
            "the pattern has {count} fields, but a {name} has {size}"
        ))),
        _ => truth(types_of(heap, value).any(|own| own == record_type)),
    }
}

/// Finishes a `shared`: in all the data that the values reach, each placeholder becomes its value.
fn fill_placeholders(cx: &mut Context, args: &[Value]) -> Answer {
    let (placeholders, values) = (cx.items(args[0])?, cx.items(args[1])?);
    let (mut pending, mut seen) = (values.clone(), FxHashSet::default());
    while let Some(object) = pending.pop() {
        let parts = match (cx.heap.pair(object), cx.heap.kind(object)) {
            (Some((car, cdr)), _) => vec![car, cdr],
            (_, Some(Kind::Vector | Kind::Box | Kind::Record)) => cx.heap.fields(object).to_vec(),
            _ => continue,
        };
        if !seen.insert(object.address()) {
            continue;
        }
        cx.pay(parts.len() * placeholders.len());
        for (index, part) in parts.into_iter().enumerate() {
            let Some((_, &value)) = placeholders.iter().zip(&values).find(|pair| *pair.0 == part)
            else {
                pending.push(part);
                continue;
            };
            match (object.is_pair(), index) {
                (true, 0) => cx.heap.set_car(object, value),
                (true, _) => cx.heap.set_cdr(object, value),
                _ => {
                    cx.heap.fields_mut(object)[index] = value;
                    cx.heap.note_mutation(object);
                }
            }
        }
    }
    Ok(Value::VOID)
}
