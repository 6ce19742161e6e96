//! The instructions for each kind of expression.

use super::emit::{Compiler, Position, Task};
use super::{Op, Role};
use crate::expand::{Choice, Expr, ModelOp, NodeId, Place, ScopeId, ScopeKind};
use crate::syntax::{Datum, Origin, Syntax};
use crate::value::Value;

impl Compiler<'_> {
    /// The position inside a frame of `scope`.
    fn inside(&self, scope: ScopeId, at: Position) -> Position {
        Position { ends_frame: at.ends_frame || self.leaving_is_step(scope), scope, ..at }
    }

    /// Whether leaving a scope's frame is a step. The frame of a `define` ends with its body, without a step.
    fn leaving_is_step(&self, scope: ScopeId) -> bool {
        self.scopes[scope].drawn && !matches!(self.scopes[scope].kind, ScopeKind::Definition { .. })
    }

    /// The value of a literal that is an immediate, and so needs no heap object.
    fn immediate(&mut self, literal: &Syntax) -> Option<Value> {
        match literal.datum() {
            Datum::Number(crate::number::Number::Int(n)) => Value::fixnum(*n),
            Datum::Number(crate::number::Number::Float(x)) => Some(Value::float(*x)),
            Datum::Bool(_) | Datum::Char(_) | Datum::Symbol(_) | Datum::Keyword(_) => {
                self.cx.datum(literal).ok()
            }
            Datum::List(items, None) if items.is_empty() => Some(Value::NIL),
            _ => None,
        }
    }

    pub(super) fn expression(&mut self, node: NodeId, at: Position) {
        let tree = self.tree;
        let shown = tree.nodes[node].shown;
        match &tree.nodes[node].expr {
            Expr::Constant(value) => self.emit(Op::Constant(*value), false, node, at, 0),
            Expr::Declaration => self.emit(Op::Constant(Value::VOID), false, node, at, 0),
            Expr::Literal(cell) => {
                let literal = self.scopes.cells[*cell as usize].literal.as_ref();
                let value = literal.and_then(|literal| self.immediate(literal));
                self.emit(value.map_or(Op::Literal(*cell), Op::Constant), false, node, at, 0);
            }
            Expr::Keyword(name) => {
                let value = Value::argument_name(self.cx.symbols.intern(name));
                self.emit(Op::Constant(value), false, node, at, 0);
            }
            Expr::Get(place) => self.emit(Op::Get(*place), shown, node, at, 0),
            &Expr::Rebuild { up, slot } => {
                self.emit(Op::Get(Place::Local { up, slot }), shown, node, at, 0);
                self.emit(Op::Rebuild(up), shown, node, at, 1);
            }
            &Expr::Model(op @ ModelOp::Declare(_), inner) => {
                self.emit(Op::Model(op), false, node, at, 0);
                return self.queued.push(Task::Compile(inner, at));
            }
            &Expr::Model(op, inner) => {
                self.queued.push(Task::Compile(inner, Position { tail: false, ..at }));
                self.emit(Op::Model(op), false, node, at, 1);
            }
            Expr::Held(hold) => {
                self.emit(Op::Pick(self.held[hold]), false, node, at, 0);
            }
            Expr::Set(place, value) => {
                self.subexpression(node, *value, at, Role::Part);
                self.emit(Op::Set(*place), shown, node, at, 1);
            }
            Expr::Define(place, value) => self.definition(node, *place, *value, at),
            Expr::Lambda(clauses) => {
                let step = self.scopes[clauses[0].scope].is_written()
                    && (shown || clauses[0].source.origin() != Origin::System);
                let procedure = self.procedure(clauses);
                self.emit(Op::Closure(procedure), step, node, at, 0);
            }
            Expr::Call(parts) => {
                let is_single =
                    matches!(tree.nodes[parts[0]].expr, Expr::Constant(_) | Expr::Get(_));
                let operator = is_single.then_some(self.code.instructions.len() as u32);
                let count = self.subexpressions(node, parts, at, &Role::Operand(at.depth)) - 1;
                self.emit(Op::Call { count, tail: at.tail, operator }, shown, node, at, count + 1);
            }
            Expr::AndOr(choice, operands) => self.and_or(node, *choice == Choice::Or, operands, at),
            Expr::NamedLet { scope, values, procedure } => {
                self.named_let(node, *scope, values, *procedure, at)
            }
            Expr::If(choice, parts) => return self.conditional(node, *choice, *parts, at),
            Expr::Sequence(parts) => return self.sequence(node, parts, at),
            Expr::Let { scope, values, body } => {
                let inside = self.enter(node, *scope, values, at);
                self.queued.push(Task::Compile(*body, inside));
                // The frames of one `let*` end in one step.
                let is_outer = matches!(tree.nodes[*body].expr, Expr::Let { .. })
                    && tree.nodes[*body].syntax.span() == tree.nodes[node].syntax.span();
                return self.leave(node, self.leaving_is_step(*scope) && !is_outer, at);
            }
            Expr::Guarded { scope, values, guard, body, otherwise } => {
                let inside = self.enter(node, *scope, values, at);
                let (failed, end, step) =
                    (self.label(), self.label(), self.leaving_is_step(*scope));
                self.subexpression(node, *guard, inside, Role::Part);
                self.emit(Op::Branch(failed, Choice::Guard), false, node, at, 1);
                self.queued.push(Task::Compile(*body, inside));
                if !at.tail {
                    self.emit(Op::Leave, step, node, at, 1);
                    self.emit(Op::Jump(end), false, node, at, 1);
                }
                // The frame ends without a value.
                self.queued.push(Task::Label(failed));
                self.emit(Op::Constant(Value::UNSET), false, node, at, 0);
                self.emit(Op::Leave, step && !at.tail, node, at, 1);
                self.emit(Op::Pop, false, node, at, 1);
                self.queued.extend([Task::Compile(*otherwise, at), Task::Label(end)]);
                return;
            }
            Expr::Loop { scope, values, test, result, body, next } => {
                let inside = self.enter(node, *scope, values, at);
                let (scope, drawn, top, round) =
                    (*scope, self.scopes[*scope].drawn, self.label(), self.label());
                let end = self.label();
                self.queued.push(Task::Label(top));
                self.subexpression(node, *test, inside, Role::Part);
                self.emit(Op::Branch(round, Choice::Do), shown, node, at, 1);
                self.arm(*result, node, inside, end);
                self.queued.push(Task::Label(round));
                self.subexpression(node, *body, inside, Role::Part);
                self.emit(Op::Pop, false, node, at, 1);
                let count = self.subexpressions(node, next, inside, &Role::Part);
                self.emit(Op::Iterate { scope, count, target: top }, drawn, node, at, count);
                self.queued.push(Task::Label(end));
                return self.leave(node, drawn, at);
            }
            Expr::Hold { value, body } => {
                self.held.insert(node, at.depth);
                self.subexpression(node, *value, at, Role::Part);
                self.queued.push(Task::Compile(*body, Position { depth: at.depth + 1, ..at }));
                if !at.tail {
                    self.emit(Op::Slide, false, node, at, 2);
                }
                return;
            }
        }
        if at.tail {
            self.emit(Op::Return, at.ends_frame, node, at, 1);
        }
    }

    fn definition(&mut self, node: NodeId, place: Place, value: NodeId, at: Position) {
        self.subexpression(node, value, at, Role::Part);
        self.emit(Op::Define(place), self.tree.nodes[node].shown, node, at, 1);
        if self.language.define_returns_name {
            let name = match place {
                Place::Local { slot, .. } => &self.scopes[at.scope].variables[slot as usize].name,
                Place::Global(cell) | Place::Dynamic(cell) => {
                    &self.scopes.cells[cell as usize].name
                }
            };
            let name = self.cx.symbol(name);
            self.emit(Op::Pop, false, node, at, 1);
            self.emit(Op::Constant(name), false, node, at, 0);
        }
    }

    /// Queues an arm that is followed by another, and so must jump to `end`.
    fn arm(&mut self, arm: NodeId, node: NodeId, at: Position, end: usize) {
        self.queued.push(Task::Compile(arm, at));
        if !at.tail {
            self.emit(Op::Jump(end), false, node, at, 1);
        }
    }

    fn conditional(
        &mut self,
        node: NodeId,
        choice: Choice,
        [test, then, otherwise]: [NodeId; 3],
        at: Position,
    ) {
        let (second, end) = (self.label(), self.label());
        self.subexpression(
            node,
            test,
            at,
            if choice == Choice::Cond { Role::Clause } else { Role::Part },
        );
        self.emit(Op::Branch(second, choice), self.tree.nodes[node].shown, node, at, 1);
        self.arm(then, node, at, end);
        self.queued.extend([Task::Label(second), Task::Compile(otherwise, at), Task::Label(end)]);
    }

    fn and_or(&mut self, node: NodeId, on: bool, operands: &[NodeId], at: Position) {
        let end = self.label();
        let (&last, others) = operands.split_last().expect("an and or an or has an operand");
        for &operand in others {
            self.subexpression(node, operand, at, Role::Part);
            self.emit(
                Op::ShortCircuit { on, target: end },
                self.tree.nodes[node].shown,
                node,
                at,
                1,
            );
        }
        self.queued.extend([Task::Compile(last, at), Task::Label(end)]);
    }

    fn sequence(&mut self, node: NodeId, parts: &[NodeId], at: Position) {
        for pair in parts.windows(2) {
            self.subexpression(
                node,
                pair[0],
                at,
                Role::Before(self.tree.nodes[pair[1]].written.clone()),
            );
            self.emit(Op::Pop, false, node, at, 1);
        }
        self.queued.extend(parts.last().map(|&last| Task::Compile(last, at)));
    }

    pub(super) fn enter(
        &mut self,
        node: NodeId,
        scope: ScopeId,
        values: &[NodeId],
        at: Position,
    ) -> Position {
        let count = self.initial_values(node, scope, values, at);
        let op = match self.scopes[scope].kind {
            ScopeKind::Definition { .. } => Op::Extend { scope, ends_form: false },
            _ => Op::Enter { scope, count },
        };
        // A definition that starts as a placeholder has its step when that is filled in.
        let is_empty =
            matches!(op, Op::Extend { .. }) && !self.scopes[scope].variables[0].initialised;
        self.emit(op, self.scopes[scope].drawn && !is_empty, node, at, count);
        self.inside(scope, at)
    }

    /// Queues the initial values of a new frame's variables, and returns their number.
    pub(super) fn initial_values(
        &mut self,
        node: NodeId,
        scope: ScopeId,
        values: &[NodeId],
        at: Position,
    ) -> u32 {
        if !self.scopes[scope].variables.first().is_some_and(|variable| variable.is_code) {
            return self.subexpressions(node, values, at, &Role::Part);
        }
        for (&value, extra) in values.iter().zip(0..) {
            if let Expr::Lambda(clauses) = &self.tree.nodes[value].expr {
                self.record_expansion(value);
                let code = Value::code(self.procedure(clauses));
                self.emit(Op::Constant(code), false, value, at, extra);
            }
        }
        values.len() as u32
    }

    fn leave(&mut self, node: NodeId, step: bool, at: Position) {
        if !at.tail {
            self.emit(Op::Leave, step, node, at, 1);
        }
    }

    fn named_let(
        &mut self,
        node: NodeId,
        scope: ScopeId,
        values: &[NodeId],
        lambda: NodeId,
        at: Position,
    ) {
        let Expr::Lambda(clauses) = &self.tree.nodes[lambda].expr else {
            unreachable!("the procedure of a named let is a lambda")
        };
        let procedure = self.procedure(clauses);
        self.emit(Op::Constant(Value::VOID), false, node, at, 0);
        let count =
            self.subexpressions(node, values, Position { depth: at.depth + 1, ..at }, &Role::Part);
        self.emit(
            Op::EnterLoop { scope, procedure, count },
            self.scopes[scope].drawn,
            node,
            at,
            count + 1,
        );
        self.emit(Op::Call { count, tail: at.tail, operator: None }, false, node, at, count + 1);
        self.leave(node, false, at);
    }
}
