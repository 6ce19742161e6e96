//! The operations that stand for calls of the built-ins which declare an `Inline`.

use super::operation::{Code, Operation};
use crate::builtins::{self, Body, Builtin, named};
use crate::value::Value;

/// How a call of a built-in becomes an operation.
#[derive(Clone, Copy)]
pub(super) struct Inline {
    /// The operation, without its operands.
    pub operation: Operation,
    /// A second operand, for a built-in that takes one argument.
    pub constant: Option<Value>,
    /// Whether the operands change places.
    pub swaps: bool,
}

impl Inline {
    /// Whether it is `not`.
    pub fn is_not(&self) -> bool {
        self.operation.code == Code::Same && self.constant == Some(Value::FALSE)
    }
}

/// The operation for a call with `count` arguments. More than two are folded from the left.
pub(super) fn inline(builtin: &Builtin, count: usize) -> Option<Inline> {
    use builtins::Inline::*;
    let (zero, one) = (Some(Value::small(0)), Some(Value::small(1)));
    let inline = builtin.inline?;
    // The last column names the built-in whose native takes the hard cases, if that is another.
    let (code, constant, swaps, fallback) = match (inline, count) {
        (Add, 2..=4) => (Code::Add, None, false, None),
        (Subtract, 1) => (Code::Subtract, zero, true, None),
        (Subtract, 2..=4) => (Code::Subtract, None, false, None),
        (Multiply, 2..=4) => (Code::Multiply, None, false, None),
        (Divide, 2) => (Code::Divide, None, false, None),
        (Increment, 1) => (Code::Add, one, false, Some("+")),
        (Decrement, 1) => (Code::Subtract, one, false, Some("-")),
        (Quotient, 2) => (Code::Quotient, None, false, None),
        (Remainder, 2) => (Code::Remainder, None, false, None),
        (Modulo, 2) => (Code::Modulo, None, false, None),
        (Less, 2) => (Code::Less, None, false, None),
        (Greater, 2) => (Code::Less, None, true, Some("<")),
        (LessOrEqual, 2) => (Code::LessOrEqual, None, false, None),
        (GreaterOrEqual, 2) => (Code::LessOrEqual, None, true, Some("<=")),
        (NumberEqual, 2) => (Code::Equal, None, false, None),
        (IsZero, 1) => (Code::Equal, zero, false, Some("=")),
        (IsNegative, 1) => (Code::Less, zero, false, Some("<")),
        (IsPositive, 1) => (Code::Less, zero, true, Some("<")),
        (Is(value), 1) => (Code::Same, Some(value), false, None),
        (Same, 2) => (Code::Same, None, false, None),
        (Alike, 2) => (Code::Alike, None, false, None),
        (SameCharacter, 2) => (Code::SameCharacter, None, false, None),
        (IsPair, 1) => (Code::IsPair, None, false, None),
        (IsPlainPair, 1) => (Code::IsPlainPair, None, false, None),
        (IsSymbol, 1) => (Code::IsSymbol, None, false, None),
        (IsNumber, 1) => (Code::IsNumber, None, false, None),
        (Path("a" | "d"), 1) => (Code::Field, None, false, None),
        (Path(_), 1) => (Code::Path, None, false, None),
        (SetCar | SetCdr, 2) => (Code::SetField, None, false, None),
        (Cons, 2) => (Code::Cons, None, false, None),
        (List, 1) => (Code::Cons, Some(Value::NIL), false, None),
        (VectorRef, 2) => (Code::VectorRef, None, false, None),
        (VectorSet, 3) => (Code::VectorSet, None, false, None),
        _ => return None,
    };
    let (index, count) = match inline {
        Path("a") | SetCar => (1, 0),
        Path("d") | SetCdr => (2, 0),
        Path(path) => {
            let bits = path.bytes().fold(0, |bits, letter| bits << 1 | u32::from(letter == b'd'));
            (bits, path.len() as u32)
        }
        _ => (0, 0),
    };
    let fallback = fallback.map_or(Some(builtin.index), |name| named(name).as_builtin())?;
    let Body::Native(native) = builtins::builtin(fallback).body else { return None };
    let operation = Operation { index, count, native, ..Operation::new(code) };
    Some(Inline { operation, constant, swaps })
}
