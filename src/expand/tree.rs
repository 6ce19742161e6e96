//! The core language, as nodes in an arena.

use rustc_hash::FxHashMap;

use super::{CellId, ScopeId};
use crate::syntax::{Name, Span, Syntax};
use crate::value::Value;

/// The index of a node in its tree.
pub type NodeId = usize;

/// One expanded top-level form. Its root is node 0.
#[derive(Clone, Default)]
pub struct Tree {
    pub nodes: Vec<Node>,
    /// The learner's uses of hidden macros, by the span that their expansions carry.
    pub uses: FxHashMap<Span, Syntax>,
    /// Whether the form is a `define-macro`, which is a definition even where it has a value.
    pub defines_macro: bool,
}

/// An expression and where it came from.
#[derive(Clone)]
pub struct Node {
    pub expr: Expr,
    /// Its syntax, after any macros at its head have been expanded.
    pub syntax: Syntax,
    /// Its syntax as it stands in the form around it.
    pub written: Syntax,
    /// Its expansion, if it is a use of one of the learner's macros.
    pub expansion: Option<Expansion>,
    /// Whether evaluating it is a step. The code of built-in macros and procedures takes none.
    pub shown: bool,
}

impl Node {
    pub(super) fn new(expr: Expr, syntax: &Syntax, shown: bool) -> Self {
        Self { expr, syntax: syntax.clone(), written: syntax.clone(), expansion: None, shown }
    }
}

/// A use of one of the learner's macros, and the code that it stands for.
#[derive(Clone)]
pub struct Expansion {
    /// The use, which may itself stand in an expansion.
    pub usage: Syntax,
    /// The span of the use in the source that it came from.
    pub written: Span,
    /// The code. Macro uses further inside it are as yet unexpanded.
    pub result: Syntax,
}

/// Where a variable lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// In a slot of the frame that is `up` parents away.
    Local { up: u32, slot: u32 },
    /// In the global frame.
    Global(CellId),
    /// Under dynamic scope: in the nearest frame that binds the cell's name, or else in the cell.
    Dynamic(CellId),
}

/// The form that a conditional was written as, for the sentence that explains it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    If,
    If0,
    When,
    Unless,
    Cond,
    Case,
    Do,
    And,
    Or,
    /// The `#:when` of a `match` clause.
    Guard,
}

#[derive(Clone)]
pub enum Expr {
    /// A value that is not in the heap.
    Constant(Value),
    /// A literal, kept in a cell from its first use.
    Literal(CellId),
    /// The `#:name` before a keyword argument, in a language where that is no expression.
    Keyword(Name),
    /// A variable's value.
    Get(Place),
    /// In the recursive model: builds a closure from the code in a variable, and that variable's frame.
    Rebuild { up: u32, slot: u32 },
    /// `set!`
    Set(Place, NodeId),
    /// `define`, or the filling of a `letrec` placeholder.
    Define(Place, NodeId),
    /// A form that only tells the expander something, such as `define-syntax`.
    Declaration,
    /// A test and two arms. The arms of `unless` are already swapped.
    If(Choice, [NodeId; 3]),
    /// `and` or `or`, of one operand or more.
    AndOr(Choice, Vec<NodeId>),
    /// One expression or more, in order.
    Sequence(Vec<NodeId>),
    /// A procedure: one clause, or those of a `case-lambda`.
    Lambda(Vec<Lambda>),
    /// Initial values, then a body in a new frame.
    Let { scope: ScopeId, values: Vec<NodeId>, body: NodeId },
    /// A `Let` whose body is evaluated only if `guard` is true in the new frame. If it is false,
    /// the frame ends before `otherwise` is evaluated outside it.
    Guarded { scope: ScopeId, values: Vec<NodeId>, guard: NodeId, body: NodeId, otherwise: NodeId },
    /// A named `let`: `scope` binds the name, and `procedure` is a `Lambda`.
    NamedLet { scope: ScopeId, values: Vec<NodeId>, procedure: NodeId },
    /// `do`: each round has a frame of `scope`.
    Loop {
        scope: ScopeId,
        values: Vec<NodeId>,
        test: NodeId,
        result: NodeId,
        body: NodeId,
        next: Vec<NodeId>,
    },
    /// The operator, then the operands.
    Call(Vec<NodeId>),
    /// Keeps a value on the stack while a body runs, so that `case` needs no frame.
    Hold { value: NodeId, body: NodeId },
    /// The value that a `Hold` in the same procedure keeps.
    Held(NodeId),
    /// An expression, with an operation that a misconception adds to it.
    Model(ModelOp, NodeId),
}

/// An operation that only a misconception has. All but `Declare` work on the expression's value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ModelOp {
    /// Before the expression, makes a variable hide the outer ones of its name.
    Declare(Place),
    /// Replaces a variable's value by its place. For the `operand` of a call, counted from 1, that
    /// depends on the callee.
    Share { place: Place, operand: Option<u32> },
    /// Makes a thunk of a closure.
    Delay,
    /// Fails on a procedure.
    RefuseProcedure,
}

/// How an argument reaches a parameter. Parameters take their frame's first slots, in order.
#[derive(Clone, Debug, PartialEq)]
pub enum Parameter {
    Required,
    Optional,
    Rest,
    Keyword { name: Name, required: bool },
}

/// One clause of a procedure.
#[derive(Clone)]
pub struct Lambda {
    /// The scope of its call frames.
    pub scope: ScopeId,
    pub parameters: Vec<Parameter>,
    pub body: NodeId,
    /// The name that it is defined with.
    pub name: Option<Name>,
    /// The procedure as a `lambda` expression, for the picture of its closures.
    pub source: Syntax,
}
