//! The representation of values, the heap, and the garbage collector.

mod blob;
mod collect;
mod heap;
mod kind;
pub mod marks;
mod numbers;
mod reachable;
pub mod small;
mod symbols;
mod word;
mod words;

pub use blob::Blob;
pub use collect::Tracer;
pub use heap::{Heap, layout};
pub use kind::Kind;
pub use reachable::AddressSet;
pub use symbols::{Symbol, Symbols};
pub use word::Value;
pub use words::push_all;
