//! The runtime that built-ins use: the heap, symbols, input and output, equality, hash tables and errors.

mod context;
mod convert;
mod equality;
mod error;
mod host;
mod table;
mod test_record;

pub use context::{Context, ProcedureInfo, Register, World};
pub use equality::Equivalence;
pub use error::{BuiltinError, ErrorKind, Request};
pub use host::{Host, LoadedFile};
pub use table::TableKind;
pub use test_record::{FailedTest, Tally, TestRecord};
