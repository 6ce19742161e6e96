//! The second instruction set: fused operations, which run when no single step has to be seen.
//!
//! `fuse` translates a procedure once it is hot. Pushes of constants and variables become operands
//! of the operation that uses them, common built-ins are inlined, and steps are counted in bulk.
//! The stack, the frames and the ids stay exactly as `execute` would have them. Each operation has
//! a side exit that rebuilds the state before it, so on anything unusual (an error, a full heap, a
//! keyword argument) the loop stops and `execute` carries out that one instruction.

mod cache;
mod calls;
mod continuations;
mod dispatch;
mod fuel;
mod fuse;
mod inline;
mod listing;
mod operation;
mod pointer;
mod registers;
mod run;
mod transfer;
mod translate;

pub(super) use cache::Fused;
