//! Type checks and conversions for the arguments of built-ins.

use std::ops::Range;
use std::rc::Rc;

use crate::number::{Number, NumberError};
use crate::print::brief;
use crate::runtime::{BuiltinError, Context, ErrorKind};
use crate::value::{Blob, Kind, Value};

/// The result of a built-in that is written in Rust.
pub type Answer<T = Value> = Result<T, BuiltinError>;

impl From<NumberError> for BuiltinError {
    #[cold]
    fn from(error: NumberError) -> Self {
        match error {
            _ if error.is_limit() => ErrorKind::Limit(format!(
                "Too large: {error}. This limit is fixed. Inexact numbers such as 2.0 never grow."
            ))
            .into(),
            NumberError::DivisionByZero => {
                BuiltinError::of_class("divide-by-zero", error.to_string())
            }
            _ => BuiltinError::new(error.to_string()),
        }
    }
}

/// A boolean as a native's result.
#[inline(always)]
pub fn truth(holds: bool) -> Answer {
    Ok(Value::bool(holds))
}

/// An optional argument, if it was given.
pub fn optional(args: &[Value], index: usize) -> Option<Value> {
    args.get(index).copied().filter(|&value| value != Value::DEFAULT)
}

/// A number that passes `test`.
pub fn number_that(
    cx: &Context,
    value: Value,
    wanted: &'static str,
    test: fn(&Number) -> bool,
) -> Answer<Number> {
    match cx.heap.as_number(value) {
        Some(number) if test(&number) => Ok(number),
        _ => Err(BuiltinError::wrong_type(wanted, value)),
    }
}

pub fn number(cx: &Context, value: Value) -> Answer<Number> {
    cx.heap.as_number(value).ok_or_else(|| BuiltinError::wrong_type("a number", value))
}

pub fn real(cx: &Context, value: Value) -> Answer<Number> {
    let number = number(cx, value)?;
    number
        .is_real()
        .then_some(number)
        .ok_or_else(|| BuiltinError::wrong_type("a real number", value))
}

/// An integer, exact or not.
pub fn integer(cx: &Context, value: Value) -> Answer<Number> {
    number_that(cx, value, "an integer", Number::is_integer)
}

pub fn exact_integer(cx: &Context, value: Value) -> Answer<Number> {
    number_that(cx, value, "an exact integer", Number::is_exact_integer)
}

/// A count or an index. One too large for any object becomes `u32::MAX`, on every platform.
#[inline]
pub fn natural(cx: &Context, value: Value) -> Answer<usize> {
    match value.as_fixnum() {
        Some(n @ 0..=0xFFFF_FFFF) => Ok(n as usize),
        _ => huge_natural(cx, value),
    }
}

#[cold]
fn huge_natural(cx: &Context, value: Value) -> Answer<usize> {
    match cx.heap.as_number(value) {
        Some(n) if n.is_exact_integer() && !n.is_negative() => Ok(u32::MAX as usize),
        Some(n) if n.is_real() && !n.is_negative() => Err(BuiltinError::new(format!(
            "{} is not an exact integer, so it cannot be an index or a count",
            brief(cx, value)
        ))
        .hint("Divide with quotient, or convert with (exact (round x)).")),
        _ => Err(BuiltinError::wrong_type("an exact integer of 0 or more", value)),
    }
}

/// The size of an object that is to be made of items of `bytes` each, if memory allows.
pub fn size(cx: &Context, value: Value, bytes: u64) -> Answer<usize> {
    let count = natural(cx, value)?;
    cx.reserve(count as u64, bytes)?;
    if count as u64 * bytes >= 1 << 30 { Err(ErrorKind::Memory.into()) } else { Ok(count) }
}

/// The error for an index that lies past the end of `sequence`.
#[cold]
pub fn out_of_range(cx: &Context, index: Value, sequence: Value, length: usize) -> BuiltinError {
    let error = BuiltinError::of_class(
        "range",
        format!(
            "index {} is out of range for {}, whose length is {length}",
            brief(cx, index),
            brief(cx, sequence)
        ),
    );
    match length {
        0 => error,
        _ => error.hint(format!("Indexes count from 0, so the last one is {}.", length - 1)),
    }
}

/// The index `args[1]` of an item of the sequence `args[0]`.
pub fn index(cx: &Context, args: &[Value], length: usize) -> Answer<usize> {
    match natural(cx, args[1])? {
        index if index < length => Ok(index),
        _ => Err(out_of_range(cx, args[1], args[0], length)),
    }
}

/// The part of `sequence` between the optional start and end in `bounds`.
pub fn range(
    cx: &Context,
    sequence: Value,
    length: usize,
    bounds: &[Value],
) -> Answer<Range<usize>> {
    let bound = |at, default| match optional(bounds, at) {
        None => Ok(default),
        Some(given) => match natural(cx, given)? {
            bound if bound <= length => Ok(bound),
            _ => Err(out_of_range(cx, given, sequence, length)),
        },
    };
    let (start, end) = (bound(0, 0)?, bound(1, length)?);
    if start > end {
        return Err(BuiltinError::of_class(
            "range",
            format!("the start, {start}, comes after the end, {end}"),
        ));
    }
    Ok(start..end)
}

/// Where `count` items go when they are copied to the index `args[1]` of the sequence `args[0]`.
pub fn destination(
    cx: &Context,
    args: &[Value],
    length: usize,
    count: usize,
) -> Answer<Range<usize>> {
    let available = range(cx, args[0], length, &args[1..2])?;
    if available.len() < count {
        let message = format!(
            "{count} items do not fit into {} from index {}",
            brief(cx, args[0]),
            available.start
        );
        return Err(BuiltinError::of_class("range", message));
    }
    Ok(available.start..available.start + count)
}

pub fn character(value: Value) -> Answer<char> {
    value.as_char().ok_or_else(|| BuiltinError::wrong_type("a character", value))
}

#[inline]
pub fn text(cx: &Context, value: Value) -> Answer<&[char]> {
    cx.heap.text(value).ok_or_else(|| BuiltinError::wrong_type("a string", value))
}

/// The part of the string `args[0]` between the optional start and end that follow it.
pub fn text_part<'a>(cx: &'a Context, args: &[Value]) -> Answer<&'a [char]> {
    let chars = text(cx, args[0])?;
    Ok(&chars[range(cx, args[0], chars.len(), &args[1..])?])
}

/// A copy of a string.
pub fn string(cx: &Context, value: Value) -> Answer<String> {
    let chars = text(cx, value)?;
    let mut copy = String::with_capacity(chars.len());
    chars.iter().for_each(|&c| copy.push(c));
    Ok(copy)
}

pub fn symbol_name(cx: &Context, value: Value) -> Answer<Rc<str>> {
    let symbol = value.as_symbol().ok_or_else(|| BuiltinError::wrong_type("a symbol", value))?;
    Ok(cx.symbols.name(symbol).clone())
}

pub fn vector(cx: &Context, value: Value) -> Answer<&[Value]> {
    cx.heap
        .fields_of(value, Kind::Vector)
        .ok_or_else(|| BuiltinError::wrong_type("a vector", value))
}

pub fn bytes(cx: &Context, value: Value) -> Answer<&[u8]> {
    match cx.heap.blob(value) {
        Some(Blob::Bytes(bytes)) => Ok(bytes),
        _ => Err(BuiltinError::wrong_type("a bytevector", value)),
    }
}

/// The part of the bytevector `args[0]` between the optional start and end that follow it.
pub fn bytes_part<'a>(cx: &'a Context, args: &[Value]) -> Answer<&'a [u8]> {
    let bytes = bytes(cx, args[0])?;
    Ok(&bytes[range(cx, args[0], bytes.len(), &args[1..])?])
}

/// An integer from 0 to 255.
pub fn byte(value: Value) -> Answer<u8> {
    value
        .as_fixnum()
        .and_then(|n| n.try_into().ok())
        .ok_or_else(|| BuiltinError::wrong_type("a byte, from 0 to 255", value))
}
