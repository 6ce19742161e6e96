//! The compiler's driver. Like the expander, it keeps a stack of tasks and does not recurse.

use rustc_hash::FxHashMap;

use super::{Code, Instruction, NO_WAIT, Op, Pc, Procedure, Role, Wait};
use crate::expand::{Expr, Lambda, NodeId, Place, ScopeId, Scopes, Tree};
use crate::languages::Language;
use crate::runtime::{Context, ProcedureInfo};
use crate::syntax::{Origin, Syntax};

/// The two kinds of compilation unit.
#[derive(Clone)]
pub enum Unit {
    /// A top-level form, with its syntax unless it is hidden code.
    Form(Option<Syntax>),
    /// Code that returns its value, as for `eval`.
    Callee,
}

/// The context in which an expression is compiled.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub tail: bool,
    /// Whether a drawn frame ends when the activation returns, which makes that a step.
    pub ends_frame: bool,
    pub wait: u32,
    /// The number of values that the activation has on the stack below the expression's own.
    pub depth: u32,
    pub scope: ScopeId,
}

pub(super) enum Task {
    Compile(NodeId, Position),
    /// Jumps name a label here, and get its address at the end of the procedure.
    Emit {
        op: Op,
        step: bool,
        node: NodeId,
        at: Position,
        operands: u32,
    },
    Label(usize),
}

pub(super) struct Compiler<'a> {
    pub tree: &'a Tree,
    pub scopes: &'a Scopes,
    pub code: &'a mut Code,
    pub cx: &'a mut Context,
    pub language: &'static Language,
    /// The tasks that the current node has queued, in order.
    pub queued: Vec<Task>,
    pub labels: Vec<Pc>,
    /// The depth of each `Hold`'s value.
    pub held: FxHashMap<NodeId, u32>,
    /// The procedures whose bodies are still to be compiled.
    pub bodies: Vec<(u32, &'a Lambda)>,
}

/// Compiles a tree that stands in `scope`, and gives the number of its procedure. If the tree is a
/// `lambda`, the next number is that of its first clause.
pub fn compile(
    tree: &Tree,
    unit: &Unit,
    scope: ScopeId,
    language: &'static Language,
    scopes: &Scopes,
    code: &mut Code,
    cx: &mut Context,
) -> u32 {
    let (queued, labels, held, bodies) = Default::default();
    let mut compiler = Compiler { tree, scopes, code, cx, language, queued, labels, held, bodies };
    let root = &tree.nodes[0];
    let first = compiler.declare(Procedure::new(scope, Vec::new(), 0..0), None, &root.syntax);
    let at = Position {
        tail: matches!(unit, Unit::Callee),
        ends_frame: false,
        wait: NO_WAIT,
        depth: 0,
        scope,
    };
    compiler.record_expansion(0);
    let adds_frame = matches!(root.expr, Expr::Let { scope, body, .. }
        if scopes[scope].is_top_level_definition() && matches!(tree.nodes[body].expr, Expr::Define(..)));
    let finish = Op::Finish { cell: None, is_definition: tree.defines_macro || adds_frame };
    match (unit, &root.expr) {
        (Unit::Callee, _) => compiler.queued.push(Task::Compile(0, at)),
        (Unit::Form(form), &Expr::Define(Place::Global(cell), value)) if root.shown => {
            compiler.subexpression(0, value, at, Role::Part);
            compiler.emit(
                Op::Finish { cell: Some(cell), is_definition: true },
                form.is_some(),
                0,
                at,
                1,
            );
        }
        (Unit::Form(Some(_)), Expr::Let { scope, values, body })
            if scopes[*scope].is_top_level_definition()
                && scopes[*scope].drawn
                && matches!(tree.nodes[*body].expr, Expr::Constant(_) | Expr::Literal(_))
                && tree.nodes[*body].syntax.span() == root.syntax.span()
                && scopes[*scope].span == root.syntax.span() =>
        {
            compiler.initial_values(0, *scope, values, at);
            compiler.emit(Op::Extend { scope: *scope, ends_form: true }, true, 0, at, 1);
        }
        // A definition in a frame that exists already: its own frame stays for the forms after it.
        (Unit::Form(form), Expr::Let { scope: inner, body, .. })
            if !scopes[scope].is_top()
                && !scopes[scope].is_top_level_definition()
                && scopes[*inner].drawn =>
        {
            let inside = compiler.enter(0, *inner, &[], at);
            compiler.queued.push(Task::Compile(*body, inside));
            compiler.emit(finish, form.is_some(), 0, at, 1);
        }
        (Unit::Form(form), _) => {
            compiler.queued.push(Task::Compile(0, at));
            compiler.emit(finish, form.is_some(), 0, at, 1);
        }
    }
    compiler.run_tasks(first);
    if let (Unit::Form(form), Some(last)) = (unit, compiler.code.instructions.last_mut()) {
        last.site = form.clone();
    }
    while let Some((procedure, &Lambda { body, scope, .. })) = compiler.bodies.pop() {
        let at = Position {
            tail: true,
            ends_frame: scopes[scope].drawn,
            wait: NO_WAIT,
            depth: 0,
            scope,
        };
        compiler.queued.push(Task::Compile(body, at));
        compiler.run_tasks(procedure);
    }
    first
}

impl<'a> Compiler<'a> {
    fn declare(&mut self, procedure: Procedure, lambda: Option<&Lambda>, source: &Syntax) -> u32 {
        let (min, max) = procedure.arity;
        let info = ProcedureInfo {
            name: lambda.and_then(|l| l.name.clone()),
            source: source.clone(),
            min,
            max,
        };
        self.cx.procedures.resize(self.code.procedures.len() + 1, info);
        self.code.procedures.push(procedure);
        self.code.procedures.len() as u32 - 1
    }

    /// Declares the clauses of a procedure and queues their bodies. Returns the number of the first.
    pub(super) fn procedure(&mut self, clauses: &'a [Lambda]) -> u32 {
        let first = self.code.procedures.len();
        for (index, lambda) in clauses.iter().enumerate() {
            let mut procedure = Procedure::new(lambda.scope, lambda.parameters.clone(), 0..0);
            procedure.is_lambda = true;
            procedure.has_next = index + 1 < clauses.len();
            let (min, max) = procedure.arity;
            let number = self.declare(procedure, Some(lambda), &lambda.source);
            let whole = &mut self.cx.procedures[first];
            (whole.min, whole.max) =
                (whole.min.min(min), whole.max.zip(max).map(|(a, b)| a.max(b)));
            self.bodies.push((number, lambda));
        }
        first as u32
    }

    /// Runs the queued tasks, appending their instructions as the code of the procedure `owner`.
    fn run_tasks(&mut self, owner: u32) {
        let start = self.code.instructions.len();
        let mut tasks = Vec::new();
        loop {
            tasks.extend(self.queued.drain(..).rev());
            match tasks.pop() {
                Some(Task::Compile(node, at)) => {
                    if node != 0 {
                        self.record_expansion(node);
                    }
                    self.expression(node, at)
                }
                Some(Task::Label(label)) => self.labels[label] = self.code.instructions.len(),
                Some(Task::Emit { op, step, node, at, operands }) => {
                    let syntax = &self.tree.nodes[node].syntax;
                    let site = match (syntax.origin(), self.tree.uses.get(&syntax.span())) {
                        (Origin::System, Some(usage)) => Some(usage.clone()),
                        _ => syntax.span().is_some().then(|| syntax.clone()),
                    };
                    let (depth, wait) = (at.depth + operands, at.wait);
                    self.code.instructions.push(Instruction {
                        op,
                        step,
                        depth,
                        scope: None,
                        owner,
                        wait,
                        site,
                    });
                }
                None => break,
            }
        }
        for instruction in &mut self.code.instructions[start..] {
            if let Op::Jump(target)
            | Op::Branch(target, _)
            | Op::ShortCircuit { target, .. }
            | Op::Iterate { target, .. } = &mut instruction.op
            {
                *target = self.labels[*target];
            }
        }
        self.code.procedures[owner as usize].code = start..self.code.instructions.len();
    }

    /// Queues an instruction that runs with `operands` values on the stack above `at.depth`.
    pub(super) fn emit(&mut self, op: Op, step: bool, node: NodeId, at: Position, operands: u32) {
        self.queued.push(Task::Emit { op, step, node, at, operands });
    }

    /// Records that the code of a node starts here, if it is a use of one of the learner's macros.
    pub(super) fn record_expansion(&mut self, node: NodeId) {
        let start = self.code.instructions.len();
        self.code
            .expansions
            .extend(self.tree.nodes[node].expansion.clone().map(|expansion| (start, expansion)));
    }

    pub(super) fn label(&mut self) -> usize {
        self.labels.push(0);
        self.labels.len() - 1
    }

    /// Queues the subexpression `part`, and records that `node` waits for its value.
    pub(super) fn subexpression(
        &mut self,
        node: NodeId,
        part: NodeId,
        at: Position,
        mut role: Role,
    ) {
        let (mut form, hole) =
            (&self.tree.nodes[node].syntax, self.tree.nodes[part].written.span());
        if form.origin() != Origin::Written {
            form = self.tree.uses.get(&form.span()).unwrap_or(form);
            role = if matches!(role, Role::Before(_)) { role } else { Role::Part };
        }
        let mut wait = at.wait;
        let is_inside = form.span() != hole && form.holds(hole);
        if is_inside {
            let scope_depth = self.scopes[at.scope].depth;
            self.code.waits.push(Wait {
                outer: wait,
                form: form.clone(),
                hole,
                role,
                scope_depth,
                depth: at.depth,
            });
            wait = self.code.waits.len() as u32 - 1;
        }
        self.queued.push(Task::Compile(part, Position { tail: false, wait, ..at }));
    }

    /// Queues subexpressions whose values stay on the stack, and returns their number.
    pub(super) fn subexpressions(
        &mut self,
        node: NodeId,
        parts: &[NodeId],
        at: Position,
        role: &Role,
    ) -> u32 {
        for (&part, depth) in parts.iter().zip(at.depth..) {
            self.subexpression(node, part, Position { depth, ..at }, role.clone());
        }
        parts.len() as u32
    }
}
