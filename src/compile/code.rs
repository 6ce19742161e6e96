//! The instructions, and the tables that tie them to the source.

use crate::expand::{CellId, Choice, Expansion, ModelOp, Parameter, Place, ScopeId};
use crate::syntax::{Span, Syntax};
use crate::value::Value;

/// The index of an instruction.
pub type Pc = usize;

/// An operation on the stack of values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    /// Pushes a value.
    Constant(Value),
    /// Pushes a literal, which is built the first time.
    Literal(CellId),
    /// Pushes a variable's value.
    Get(Place),
    /// Moves the top into a variable that must have a value, and pushes the unspecified value.
    Set(Place),
    /// As `Set`, for a variable that need not have a value yet.
    Define(Place),
    /// Drops the top.
    Pop,
    /// Pushes a copy of the value at this depth, counted from the activation's base.
    Pick(u32),
    /// Drops the value under the top.
    Slide,
    /// Goes to an instruction further on.
    Jump(Pc),
    /// Drops the top, and jumps if it was false.
    Branch(Pc, Choice),
    /// For `and` and `or`: jumps and keeps the top if its truth is `on`, and otherwise drops it.
    ShortCircuit { on: bool, target: Pc },
    /// Pushes a closure of this procedure and the current frame.
    Closure(u32),
    /// Moves `count` values into a new frame, which becomes the current one.
    Enter { scope: ScopeId, count: u32 },
    /// Opens the frame of a named `let`, and puts its closure under the top `count` values.
    EnterLoop { scope: ScopeId, procedure: u32, count: u32 },
    /// The next round of a `do`: moves `count` values into a new sibling of the current frame, and
    /// jumps back.
    Iterate { scope: ScopeId, count: u32, target: Pc },
    /// Moves the top into the new frame of a `define`, and with `ends_form` does as `Finish`.
    Extend { scope: ScopeId, ends_form: bool },
    /// Replaces the code on top by its closure with the frame that is this many parents away.
    Rebuild(u32),
    /// An operation of a misconception. It leaves the stack as deep as it was.
    Model(ModelOp),
    /// Makes the parent the current frame.
    Leave,
    /// Calls the value under `count` arguments. If that was pushed by a single instruction,
    /// `operator` is its index. A `Return` follows a tail call, for the value of a built-in.
    Call { count: u32, tail: bool, operator: Option<u32> },
    /// Pops the activation, and returns the top value to the one below.
    Return,
    /// Ends a top-level form, which may be the definition of a global variable or of a macro.
    Finish { cell: Option<CellId>, is_definition: bool },
    /// Compiles and starts the next top-level form.
    Next,
    /// The return address under a stack that `call/cc` has moved to the heap. Returning to it copies
    /// activations back.
    Refill,
}

/// The instructions that every program starts with.
pub mod stub {
    use super::Pc;

    /// `Next`.
    pub const NEXT: Pc = 0;
    /// `Refill`, over a segment and its length.
    pub const REFILL: Pc = 1;
    /// A `Return` over the built-in that was called. It announces the result: it is the step that shows the value of a
    /// built-in that is written in Scheme.
    pub const ANNOUNCE: Pc = 2;
    /// As `ANNOUNCE`, without a step.
    pub const PASS: Pc = 3;
}

/// Stands for no `Wait`.
pub const NO_WAIT: u32 = u32::MAX;

/// An operation, with the facts about it that are known at compile time.
#[derive(Clone)]
pub struct Instruction {
    pub op: Op,
    /// Whether it is a step. A call is also one whenever it opens a frame that is drawn.
    pub step: bool,
    /// The stack depth of its activation before it runs.
    pub depth: u32,
    /// The scope of the current frame, once the verifier has found the instruction reachable.
    pub scope: Option<ScopeId>,
    /// The procedure that it is part of.
    pub owner: u32,
    /// The innermost expression that waits for it.
    pub wait: u32,
    /// The syntax that it was compiled from. Library code has none.
    pub site: Option<Syntax>,
}

impl Instruction {
    /// Its place in the learner's source.
    pub fn span(&self) -> Option<Span> {
        self.site.as_ref().map(Syntax::span)
    }
}

/// An evaluation context: an expression that waits for the value of one of its subexpressions.
#[derive(Clone)]
pub struct Wait {
    /// The expression that waits for this one, in the same activation.
    pub outer: u32,
    pub form: Syntax,
    /// The subexpression that it waits for.
    pub hole: Span,
    pub role: Role,
    /// The scopes around it, which tells which frame it waits in.
    pub scope_depth: u32,
    /// The values that the activation has on the stack under the part's.
    pub depth: u32,
}

/// The position of a subexpression in the expression that waits for it.
#[derive(Clone)]
pub enum Role {
    /// Part of a call whose finished parts are on the stack from this depth.
    Operand(u32),
    /// The test of a `cond` clause.
    Clause,
    /// An expression of a sequence, which is followed by this one.
    Before(Syntax),
    /// Anything else.
    Part,
}

/// One clause of a `lambda`, or a top-level form.
#[derive(Clone)]
pub struct Procedure {
    pub code: std::ops::Range<Pc>,
    /// The scope of its call frames.
    pub scope: ScopeId,
    pub parameters: Vec<Parameter>,
    /// False for a top-level form, which has no frame of its own.
    pub is_lambda: bool,
    /// The fewest and the most arguments, keyword arguments aside.
    pub arity: (usize, Option<usize>),
    /// Whether any parameter takes a keyword argument.
    pub has_keywords: bool,
    /// Whether the parameters are all required.
    pub is_simple: bool,
    /// Whether the next procedure is a further clause of the same `case-lambda`.
    pub has_next: bool,
}

/// All compiled code. It only grows, so checkpoints need no copy of it.
#[derive(Clone)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    /// The procedures. The first holds the stubs.
    pub procedures: Vec<Procedure>,
    pub waits: Vec<Wait>,
    /// The uses of the learner's macros, in order, each with the first instruction of its code.
    pub expansions: Vec<(Pc, Expansion)>,
}

impl Default for Code {
    fn default() -> Self {
        let stubs = [
            (Op::Next, false, 0),
            (Op::Refill, false, 3),
            (Op::Return, true, 2),
            (Op::Return, false, 2),
        ];
        let instruction = |(op, step, depth)| Instruction {
            op,
            step,
            depth,
            scope: None,
            owner: 0,
            wait: NO_WAIT,
            site: None,
        };
        Self {
            instructions: stubs.into_iter().map(instruction).collect(),
            procedures: vec![Procedure::new(0, Vec::new(), 0..stubs.len())],
            waits: Vec::new(),
            expansions: Vec::new(),
        }
    }
}

impl Code {
    /// The first clause that takes `count` arguments, from the procedure `number` on, and its number.
    /// A clause with keyword parameters ends the search, since that depends on the arguments' values.
    #[inline(always)]
    pub fn clause_for(&self, mut number: u32, count: usize) -> Option<(u32, &Procedure)> {
        loop {
            let clause = self.procedures.get(number as usize).filter(|one| !one.has_keywords)?;
            let (least, most) = clause.arity;
            if least <= count && count <= most.unwrap_or(count) {
                return Some((number, clause));
            }
            number = clause.has_next.then_some(number + 1)?;
        }
    }
}

impl Procedure {
    pub(super) fn new(
        scope: ScopeId,
        parameters: Vec<Parameter>,
        code: std::ops::Range<Pc>,
    ) -> Self {
        let count = |kind: Parameter| parameters.iter().filter(|p| **p == kind).count();
        let (required, optional, rest) =
            (count(Parameter::Required), count(Parameter::Optional), count(Parameter::Rest));
        Self {
            code,
            scope,
            arity: (required, (rest == 0).then_some(required + optional)),
            has_keywords: required + optional + rest < parameters.len(),
            is_simple: required == parameters.len(),
            parameters,
            is_lambda: false,
            has_next: false,
        }
    }
}
