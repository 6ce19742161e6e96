//! The kinds of heap object.

/// Declares the enum together with the list that turns a header's bits back into it.
macro_rules! kinds {
    ($($(#[$fields:meta])* $name:ident,)*) => {
        /// A kind of heap object, with its fields. A header has room for 31 kinds. Those after `Blob`
        /// are a plain run of fields.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u8)]
        pub enum Kind {
            $($(#[$fields])* $name,)*
        }

        /// Every kind, by its number.
        pub(super) const KINDS: &[Kind] = &[$(Kind::$name,)*];
    };
}

kinds! {
    /// `car`, `cdr`.
    Pair,
    /// The frame. The mark is the number of its `lambda`.
    Closure,
    /// Its variables. The mark is the instruction that made it.
    Frame,
    /// A string, a bytevector, a large number: see `Blob`.
    Blob,
    /// An integer of 64 bits that does not fit a word: its upper and its lower half.
    Integer,
    /// A fraction whose terms each fit a word: the numerator and the denominator.
    Fraction,
    /// Its items.
    Vector,
    /// The value.
    Box,
    /// The record type, then the fields, those of parent types first.
    Record,
    /// The name (a symbol), a vector of all field names, the parent type or `#f`.
    RecordType,
    /// An error object: its class (a symbol), message (a string), irritants (a list), hint or `#f`.
    Condition,
    /// `#t` and the value; or `#f` and a thunk. Mark 1: the thunk gives a promise (`delay-force`).
    Promise,
    /// The promise that lazy evaluation makes unasked: `#t` and the value, or `#f` and a closure.
    Thunk,
    /// A place that variables and fields share: its value, and its first variable's name (a symbol).
    Place,
    /// Multiple values, or none.
    Values,
    /// The stack's top segment and its length, then the winders, handlers and parameters.
    Continuation,
    /// A piece of stack that continuations share.
    Segment,
    /// A procedure that carries data: a native built-in, a name (a symbol), then the data.
    /// The built-in gets this object as its first argument.
    Bound,
    /// A hash table or a set.
    Table,
    /// A port.
    Port,
}
