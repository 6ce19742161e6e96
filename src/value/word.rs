//! A value in one 64-bit word.
//!
//! The low 16 bits are the tag. A float is stored rotated and inverted, so that the bit patterns of
//! NaNs that arithmetic never makes become the tags 0 to 6. Tag 0 is a 48-bit integer, so small
//! integers add and compare as the words themselves.

use super::Symbol;

/// Any Scheme value. `==` is `eq?`. One that points into the heap is valid until the next
/// collection, and none happens inside a built-in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Value(pub(crate) u64);

const PAIR: u16 = 1;
const CLOSURE: u16 = 2;
const OBJECT: u16 = 3;
const IMMEDIATE: u16 = 4;
const FIRST_FLOAT: u16 = 7;

const SPECIAL: u32 = IMMEDIATE as u32;
const SYMBOL: u32 = 1 << 16 | SPECIAL;
const CHAR: u32 = 2 << 16 | SPECIAL;
const BUILTIN: u32 = 3 << 16 | SPECIAL;
const KEYWORD: u32 = 4 << 16 | SPECIAL;
const CODE: u32 = 5 << 16 | SPECIAL;
const ARGUMENT_NAME: u32 = 6 << 16 | SPECIAL;

impl Value {
    pub const FALSE: Value = Value::tagged(SPECIAL, 0);
    pub const TRUE: Value = Value::tagged(SPECIAL, 1);
    /// `()`
    pub const NIL: Value = Value::tagged(SPECIAL, 2);
    /// The unspecified value, Racket's `(void)`.
    pub const VOID: Value = Value::tagged(SPECIAL, 3);
    pub const EOF: Value = Value::tagged(SPECIAL, 4);
    /// The one environment that `eval` takes: the global frame.
    pub const ENVIRONMENT: Value = Value::tagged(SPECIAL, 5);
    /// An optional argument that was not given.
    pub const DEFAULT: Value = Value::tagged(SPECIAL, 6);
    /// Marks a variable that has no value yet. A program never holds it.
    pub const UNSET: Value = Value::tagged(SPECIAL, 7);
    /// As `UNSET`, in the model where an unset variable does not hide the outer ones and this does.
    pub const DECLARED: Value = Value::tagged(SPECIAL, 8);

    /// Whether this marks a variable without a value.
    pub fn is_unfilled(self) -> bool {
        self == Value::UNSET || self == Value::DECLARED
    }

    #[inline(always)]
    const fn tagged(tag: u32, payload: u32) -> Value {
        Value((payload as u64) << 32 | tag as u64)
    }

    #[inline(always)]
    fn payload(self, tag: u32) -> Option<u32> {
        if self.0 as u32 == tag { Some((self.0 >> 32) as u32) } else { None }
    }

    #[inline(always)]
    pub const fn bool(b: bool) -> Value {
        Value::tagged(SPECIAL, b as u32)
    }

    /// Whether this counts as true: all but `#f` does.
    #[inline(always)]
    pub fn is_true(self) -> bool {
        self != Value::FALSE
    }

    /// An integer that is known to be small. `Heap::integer` takes any.
    #[inline(always)]
    pub const fn small(n: i32) -> Value {
        Value(((n as i64) << 16) as u64)
    }

    /// A length or an index.
    #[inline(always)]
    pub const fn index(n: usize) -> Value {
        Value((n as u64) << 16)
    }

    /// An integer, if it fits a word. An integer that fits is never stored any other way.
    #[inline(always)]
    pub fn fixnum(n: i64) -> Option<Value> {
        ((n << 16) >> 16 == n).then_some(Value((n << 16) as u64))
    }

    /// The integer, if this is one that fits a word.
    #[inline(always)]
    pub fn as_fixnum(self) -> Option<i64> {
        (self.0 as u16 == 0).then_some(self.0 as i64 >> 16)
    }

    /// The number in a value made by `index`.
    #[inline(always)]
    pub fn as_index(self) -> usize {
        (self.0 >> 16) as usize
    }

    /// A float. All NaNs become the same one.
    #[inline(always)]
    pub const fn float(x: f64) -> Value {
        let bits = if x.is_nan() { 0x7FF8 << 48 } else { x.to_bits() };
        Value(bits.rotate_left(16) ^ 0xFFFF)
    }

    #[inline(always)]
    pub fn as_float(self) -> Option<f64> {
        (self.0 as u16 >= FIRST_FLOAT).then_some(f64::from_bits((self.0 ^ 0xFFFF).rotate_right(16)))
    }

    pub const fn char(c: char) -> Value {
        Value::tagged(CHAR, c as u32)
    }

    #[inline(always)]
    pub fn is_char(self) -> bool {
        self.payload(CHAR).is_some()
    }

    pub fn as_char(self) -> Option<char> {
        self.payload(CHAR).and_then(char::from_u32)
    }

    pub const fn symbol(symbol: Symbol) -> Value {
        Value::tagged(SYMBOL, symbol.0)
    }

    #[inline(always)]
    pub fn as_symbol(self) -> Option<Symbol> {
        self.payload(SYMBOL).map(Symbol)
    }

    /// The keyword `#:name`.
    pub const fn keyword(name: Symbol) -> Value {
        Value::tagged(KEYWORD, name.0)
    }

    /// The name, if this is a keyword.
    pub fn as_keyword(self) -> Option<Symbol> {
        self.payload(KEYWORD).or(self.payload(ARGUMENT_NAME)).map(Symbol)
    }

    /// The `#:name` that is written in a call, where a language tells that from a quoted keyword.
    pub const fn argument_name(name: Symbol) -> Value {
        Value::tagged(ARGUMENT_NAME, name.0)
    }

    pub fn is_argument_name(self) -> bool {
        self.payload(ARGUMENT_NAME).is_some()
    }

    /// The built-in procedure at this index of the table.
    pub const fn builtin(index: u32) -> Value {
        Value::tagged(BUILTIN, index)
    }

    /// The index in the table, if this is a built-in procedure.
    #[inline(always)]
    pub fn as_builtin(self) -> Option<u32> {
        self.payload(BUILTIN)
    }

    /// The parameters and body of the `lambda` with this number, as a frame of the recursive model
    /// holds them. A program never does.
    pub const fn code(procedure: u32) -> Value {
        Value::tagged(CODE, procedure)
    }

    /// The number of the `lambda`, if this is its code.
    pub fn as_code(self) -> Option<u32> {
        self.payload(CODE)
    }

    #[inline(always)]
    pub fn is_pair(self) -> bool {
        self.0 as u16 == PAIR
    }

    #[inline(always)]
    pub fn is_closure(self) -> bool {
        self.0 as u16 == CLOSURE
    }

    /// Whether this is a heap object other than a pair or a closure.
    #[inline(always)]
    pub fn is_object(self) -> bool {
        self.0 as u16 == OBJECT
    }

    /// Whether this points into the heap.
    #[inline(always)]
    pub fn is_pointer(self) -> bool {
        (self.0 as u16).wrapping_sub(PAIR) <= OBJECT - PAIR
    }

    /// The index in the heap of the object that this points to.
    #[inline(always)]
    pub(crate) fn address(self) -> usize {
        (self.0 >> 32) as usize
    }

    #[inline(always)]
    pub(crate) const fn pair_at(address: usize) -> Value {
        Value::tagged(PAIR as u32, address as u32)
    }

    #[inline(always)]
    pub(crate) const fn closure_at(address: usize) -> Value {
        Value::tagged(CLOSURE as u32, address as u32)
    }

    #[inline(always)]
    pub(crate) const fn object_at(address: usize) -> Value {
        Value::tagged(OBJECT as u32, address as u32)
    }

    #[inline(always)]
    pub(super) fn moved_to(self, address: usize) -> Value {
        Value::tagged(self.0 as u32, address as u32)
    }
}
