//! Runs the instructions fused, when nobody is watching the single steps.
//!
//! `fuse` translates a procedure that has become hot. Pushes of constants and variables become
//! operands of the operation that uses them, common built-ins are inlined, and steps are counted
//! in bulk. The stack, the frames and the ids stay exactly as `execute` would have them: each
//! operation has an `Exit` that says how to finish that state, so one that meets anything unusual
//! (an error, a full heap, a keyword argument) just leaves, and `execute` carries out the instruction.

mod calls;
mod fuse;
mod inline;
mod ops;
mod registers;
mod run;
mod transfer;
mod translate;

pub(super) use ops::Fused;
