//! The values of the header's mark field in pairs and record types.

/// A pair made by Racket's `mcons`.
pub const MUTABLE_PAIR: u32 = 1;
/// A pair made by Racket's `stream-cons`: both of its fields are promises.
pub const LAZY_PAIR: u32 = 2;
/// A pair of a list that `stream-head` made. The procedures on streams take it as well.
pub const STREAM_HEAD: u32 = 3;

/// A bit in a record type's mark: it was made by Racket's `struct`.
pub const STRUCT: u32 = 2;
/// A bit in a record type's mark: its records print their fields, and `equal?` compares them.
pub const TRANSPARENT: u32 = 1;
/// A bit in a record type's mark: its records are plait's S-expressions, and print as `` `(a 1) ``.
pub const S_EXPRESSION: u32 = 4;
/// A bit in a record type's mark: its records print as `(name field ...)` in every style.
pub const PRINTS_AS_CALL: u32 = 8;
/// A bit in a record type's mark: its records print as the string in their first field.
pub const PRINTS_AS_TEXT: u32 = 16;
/// A bit in a record type's mark: the library made it, so its name says what it is.
pub const LIBRARY: u32 = 32;
