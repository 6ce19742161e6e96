//! Vectors and bytevectors.

use super::arguments::{
    Answer, byte, bytes, bytes_part, destination, index, optional, range, size, text_part, truth,
    vector,
};
use super::{Declaration, Demand, Inline, Section, native, predicate};
use crate::languages::SCHEME;
use crate::runtime::{BuiltinError, Context};
use crate::value::{Blob, Kind, Value};

pub(super) const SECTIONS: &[Section] = &[
    Section {
        title: "Vectors",
        language: &SCHEME,
        declarations: VECTORS,
        library: include_str!("library/vectors.scm"),
    },
    Section { title: "Bytevectors", language: &SCHEME, declarations: BYTEVECTORS, library: "" },
];

const VECTORS: &[Declaration] = &[
    predicate("(vector? value)", "Whether the value is a vector.", |cx, args| {
        truth(cx.heap.is(args[0], Kind::Vector))
    }),
    native("(vector item ...)", "A new vector of the items.", |cx, args| {
        Ok(cx.heap.object(Kind::Vector, args))
    })
    .storing_from(0),
    native(
        "(make-vector count [item])",
        "A new vector that holds the item, or 0, count times.",
        |cx, args| {
            let count = size(cx, args[0], 8)?;
            cx.pay(count / 2);
            Ok(cx.heap.filled(Kind::Vector, count, optional(args, 1).unwrap_or(Value::small(0))))
        },
    )
    .storing_from(1),
    native("(vector-length vector)", "The number of items.", |cx, args| {
        Ok(Value::index(vector(cx, args[0])?.len()))
    })
    .reading(Demand::Surface),
    native("(vector-ref vector index)", "The item at an index, counted from 0.", |cx, args| {
        let items = vector(cx, args[0])?;
        Ok(items[index(cx, args, items.len())?])
    })
    .reading(Demand::Surface)
    .inlined(Inline::VectorRef),
    native("(vector-set! &vector index value)", "Changes the item at an index.", |cx, args| {
        let index = index(cx, args, vector(cx, args[0])?.len())?;
        cx.heap.fields_mut(args[0])[index] = args[2];
        cx.heap.note_mutation(args[0]);
        Ok(Value::VOID)
    })
    .storing_from(2)
    .inlined(Inline::VectorSet),
    native("(vector->list vector [start] [end])", "A list of the items.", |cx, args| {
        let items = part(cx, args)?;
        cx.reserve(items.len() as u64, 24)?;
        Ok(cx.heap.list(&items))
    }),
    native("(list->vector list)", "A vector of the items.", |cx, args| {
        let items = cx.items(args[0])?;
        Ok(cx.heap.object(Kind::Vector, &items))
    })
    .reading(Demand::SPINE),
    native(
        "(vector-copy|subvector vector [start] [end])",
        "A new vector of the items from start up to end.",
        |cx, args| {
            let items = part(cx, args)?;
            Ok(cx.heap.object(Kind::Vector, &items))
        },
    ),
    native(
        "(vector-copy! &to at from [start] [end])",
        "Copies items into a vector, from the index at.",
        |cx, args| {
            let (length, items) = (vector(cx, args[0])?.len(), part(cx, &args[2..])?);
            let place = destination(cx, args, length, items.len())?;
            cx.heap.fields_mut(args[0])[place].copy_from_slice(&items);
            cx.heap.note_mutation(args[0]);
            cx.pay(items.len());
            Ok(Value::VOID)
        },
    ),
    native(
        "(vector-fill! &vector value [start] [end])",
        "Changes every item to the value.",
        |cx, args| {
            let place = range(cx, args[0], vector(cx, args[0])?.len(), &args[2..])?;
            cx.pay(place.len());
            cx.heap.fields_mut(args[0])[place].fill(args[1]);
            cx.heap.note_mutation(args[0]);
            Ok(Value::VOID)
        },
    ),
    native("(vector-append vector ...)", "A new vector of all their items.", |cx, args| {
        let mut items = Vec::new();
        for &argument in args {
            let more = vector(cx, argument)?;
            cx.reserve((items.len() + more.len()) as u64, 8)?;
            items.extend_from_slice(more);
        }
        Ok(cx.heap.object(Kind::Vector, &items))
    }),
];

const BYTEVECTORS: &[Declaration] = &[
    predicate("(bytevector? value)", "Whether the value is a bytevector.", |cx, args| {
        truth(matches!(cx.heap.blob(args[0]), Some(Blob::Bytes(_))))
    }),
    native("(bytevector byte ...)", "A new bytevector of the bytes.", |cx, args| {
        let mut bytes = Vec::new();
        for &argument in args {
            bytes.push(byte(argument)?);
        }
        new_bytes(cx, bytes)
    }),
    native(
        "(make-bytevector count [byte])",
        "A new bytevector that holds the byte count times.",
        |cx, args| {
            new_bytes(cx, vec![optional(args, 1).map_or(Ok(0), byte)?; size(cx, args[0], 1)?])
        },
    ),
    native("(bytevector-length bytevector)", "The number of bytes.", |cx, args| {
        Ok(Value::index(bytes(cx, args[0])?.len()))
    }),
    native("(bytevector-u8-ref bytevector index)", "The byte at an index.", |cx, args| {
        let bytes = bytes(cx, args[0])?;
        Ok(Value::small(bytes[index(cx, args, bytes.len())?].into()))
    }),
    native(
        "(bytevector-u8-set! &bytevector index byte)",
        "Changes the byte at an index.",
        |cx, args| {
            index(cx, args, bytes(cx, args[0])?.len())?;
            overwrite(cx, args, &[byte(args[2])?])
        },
    ),
    native(
        "(bytevector-copy bytevector [start] [end])",
        "A new bytevector of the bytes from start up to end.",
        |cx, args| new_bytes(cx, bytes_part(cx, args)?.to_vec()),
    ),
    native(
        "(bytevector-copy! &to at from [start] [end])",
        "Copies bytes into a bytevector, from the index at.",
        |cx, args| {
            let source = bytes_part(cx, &args[2..])?.to_vec();
            overwrite(cx, args, &source)
        },
    ),
    native(
        "(bytevector-append bytevector ...)",
        "A new bytevector of all their bytes.",
        |cx, args| {
            let mut joined = Vec::new();
            for &argument in args {
                let more = bytes(cx, argument)?;
                cx.reserve((joined.len() + more.len()) as u64, 1)?;
                joined.extend_from_slice(more);
            }
            new_bytes(cx, joined)
        },
    ),
    native(
        "(utf8->string bytevector [start] [end])",
        "The text that the bytes encode.",
        |cx, args| {
            let text = str::from_utf8(bytes_part(cx, args)?)
                .map_err(|_| BuiltinError::wrong_type("valid UTF-8", args[0]))?
                .to_owned();
            cx.reserve(text.len() as u64, 4)?;
            Ok(cx.heap.string(&text))
        },
    ),
    native("(string->utf8 string [start] [end])", "The bytes that encode the text.", |cx, args| {
        new_bytes(cx, text_part(cx, args)?.iter().collect::<String>().into_bytes())
    }),
];

/// The items of the vector `args[0]` between the optional start and end that follow it.
fn part(cx: &Context, args: &[Value]) -> Answer<Vec<Value>> {
    let items = vector(cx, args[0])?;
    Ok(items[range(cx, args[0], items.len(), &args[1..])?].to_vec())
}

pub(super) fn new_bytes(cx: &mut Context, bytes: Vec<u8>) -> Answer {
    Ok(cx.heap.new_blob(Blob::Bytes(bytes)))
}

/// Writes into the bytevector `args[0]` from the index `args[1]`.
fn overwrite(cx: &mut Context, args: &[Value], source: &[u8]) -> Answer {
    let place = destination(cx, args, bytes(cx, args[0])?.len(), source.len())?;
    if let Some(Blob::Bytes(bytes)) = cx.heap.blob_mut(args[0]) {
        bytes[place].copy_from_slice(source);
    }
    cx.pay(source.len() / 8);
    Ok(Value::VOID)
}
