//! The machine's registers.

use std::rc::Rc;

use super::Diagnostic;
use crate::compile::{Pc, stub};
use crate::expand::CellId;
use crate::value::Value;
use crate::value::layout::GLOBAL;

/// The status of the current entry, which is one text given to the machine.
#[derive(Clone)]
pub enum Phase {
    /// It has more steps.
    Running,
    /// It ran to its end.
    Done,
    /// It called `exit` with this status.
    Exited(i32),
    /// It failed. The stack is still as it was.
    Failed(Rc<Diagnostic>),
}

/// The state of evaluation, apart from the heap.
#[derive(Clone)]
pub struct State {
    /// The activations, oldest first. Each has its values, then a return address: a frame and an
    /// instruction. The running one has only its values. docs/architecture.md draws the layout.
    pub stack: Vec<Value>,
    /// The next instruction.
    pub pc: Pc,
    /// The current frame, which may be hidden.
    pub frame: usize,
    /// The frame in which top-level forms are evaluated.
    pub top_frame: usize,
    /// The global variables and the literals.
    pub cells: Vec<Value>,
    /// The cells that are drawn in the global frame, in order of definition.
    pub defined: Vec<CellId>,
    /// For each cell, whether it is in `defined`.
    pub is_listed: Vec<bool>,
    /// Steps taken.
    pub step: u64,
    /// Forms compiled.
    pub compiled: usize,
    /// Entries of the program that have been started.
    pub entries: usize,
    /// Forms of the current entry that have been started.
    pub(super) forms: usize,
    /// The step after which the current top-level form began.
    pub(super) form_start: u64,
    /// The last step of the latest finished form that was too long for a window.
    pub(super) long_form_end: u64,
    /// The status of the current entry.
    pub phase: Phase,
}

impl Default for State {
    fn default() -> Self {
        Self {
            stack: Vec::new(),
            pc: stub::NEXT,
            frame: GLOBAL,
            top_frame: GLOBAL,
            cells: Vec::new(),
            defined: Vec::new(),
            is_listed: Vec::new(),
            step: 0,
            compiled: 0,
            entries: 0,
            forms: 0,
            form_start: 0,
            long_form_end: 0,
            phase: Phase::Done,
        }
    }
}

impl State {
    /// A copy with an empty stack.
    pub(super) fn without_stack(&self) -> State {
        State {
            stack: Vec::new(),
            cells: self.cells.clone(),
            defined: self.defined.clone(),
            is_listed: self.is_listed.clone(),
            phase: self.phase.clone(),
            ..*self
        }
    }
}
