//! Data that holds no values, kept beside the arena and shared between checkpoints until changed.

use crate::number::Number;

/// The contents of a `Kind::Blob` object.
#[derive(Clone, Debug)]
pub enum Blob {
    /// A string.
    Text(Vec<char>),
    /// A bytevector.
    Bytes(Vec<u8>),
    /// A number other than a float or an integer of 64 bits.
    Number(Number),
}

impl Blob {
    /// Roughly the memory that it takes.
    pub fn bytes(&self) -> usize {
        64 + match self {
            Blob::Text(chars) => chars.len() * 4,
            Blob::Bytes(bytes) => bytes.len(),
            Blob::Number(number) => number.byte_size(),
        }
    }
}
