//! The bytecode verifier. Every unit of code passes it before any of the unit runs.
//!
//! Neither loop of the machine checks a slot's index, and the fused loop checks no address at all.
//! They rely on what is proved here, so a bug in the expander or the compiler becomes an error
//! and cannot corrupt the heap. For each instruction that can be reached:
//!
//! - The stack depth is the same by every path, is the recorded `Instruction::depth`, and covers
//!   the instruction's operands.
//! - The current scope is the same by every path. It is written to `Instruction::scope`.
//! - A local variable is a slot of a frame that is on the chain of parents at run time.
//! - A cell exists, a constant is no pointer, and a jump stays within its procedure.
//! - A top-level form never returns, and a procedure never finishes a form.

use rustc_hash::FxHashMap;

use super::{Code, Instruction, Op, Pc, Procedure};
use crate::expand::{CellId, ModelOp, Place, ScopeId, ScopeKind, Scopes};
use crate::syntax::{Span, SyntaxError};

/// The error is the rule that the code breaks, worded to follow "an instruction".
type Checked<T = ()> = Result<T, &'static str>;

fn require(condition: bool, violation: &'static str) -> Checked {
    if condition { Ok(()) } else { Err(violation) }
}

/// What is known just before an instruction runs.
#[derive(Clone, Copy, PartialEq)]
struct State {
    depth: u32,
    /// The scope of the current frame. A top scope stands for a frame of which nothing is known.
    scope: ScopeId,
}

/// The checks of one procedure.
struct Verifier<'a> {
    code: &'a Code,
    scopes: &'a Scopes,
    sizes: &'a [u32],
    procedure: &'a Procedure,
    /// The number of the unit's first procedure. Earlier ones may have failed verification.
    first: u32,
    is_form: bool,
    /// One for each instruction, filled in by the first path that reaches it.
    states: &'a mut Vec<Option<State>>,
    /// For each scope that the procedure enters, the scope that `Leave` goes back to.
    entered_from: FxHashMap<ScopeId, ScopeId>,
}

/// Verifies the procedures from `first` on, which one call of `compile` has made. `is_form` tells
/// whether the first is a top-level form, and `sizes` has the number of slots of each scope.
#[inline(never)]
pub fn verify(
    code: &mut Code,
    first: u32,
    is_form: bool,
    scopes: &Scopes,
    sizes: &[u32],
) -> Result<(), SyntaxError> {
    let mut states = Vec::new();
    for number in first as usize..code.procedures.len() {
        let procedure = &code.procedures[number];
        let range = procedure.code.clone();
        states.clear();
        states.resize(range.len(), None);
        let mut verifier = Verifier {
            code,
            scopes,
            sizes,
            procedure,
            first,
            is_form: is_form && number == first as usize,
            states: &mut states,
            entered_from: FxHashMap::default(),
        };
        verifier.entry().map_err(|violation| rejection(code.instructions.last(), violation))?;
        for pc in range.clone() {
            let checked = verifier.instruction(pc);
            checked.map_err(|violation| rejection(code.instructions.get(pc), violation))?;
        }
        for (instruction, state) in code.instructions[range].iter_mut().zip(&states) {
            instruction.scope = state.map(|state| state.scope);
        }
    }
    Ok(())
}

#[cold]
fn rejection(instruction: Option<&Instruction>, violation: &str) -> SyntaxError {
    let site = instruction.and_then(|instruction| instruction.site.as_ref());
    let subject = site.map_or("a built-in".into(), |site| site.to_text(60));
    let message = format!("The code for {subject} fails verification: an instruction {violation}.");
    SyntaxError::new(site.map_or(Span::NONE, |site| site.span()), message)
        .hint("None of this form has run. The fault is Framewalk's, not the program's.")
}

impl Verifier<'_> {
    fn entry(&mut self) -> Checked {
        let Procedure { code, scope, parameters, is_lambda, .. } = self.procedure;
        if *is_lambda {
            require(
                self.scopes[*scope].is_call(),
                "starts a procedure in a scope of another kind",
            )?;
            self.has_slots(*scope, parameters.len() as u32)?;
            self.stand_ins(*scope)?;
        }
        self.flow(code.start, State { depth: 0, scope: *scope })
    }

    /// Records that control goes on to `target` in this state.
    fn flow(&mut self, target: Pc, state: State) -> Checked {
        let code = &self.procedure.code;
        require(code.contains(&target), "leads out of its procedure")?;
        require(
            self.code.instructions[target].depth == state.depth,
            "leaves the stack at the wrong depth",
        )?;
        let known = *self.states[target - code.start].get_or_insert(state);
        require(known == state, "leads to code that expects another frame")
    }

    fn jump_ahead(&mut self, pc: Pc, target: Pc, state: State) -> Checked {
        require(target > pc, "jumps back, but is not the end of a loop")?;
        self.flow(target, state)
    }

    /// Checks one instruction. One pass is enough, because a jump back goes to checked code.
    fn instruction(&mut self, pc: Pc) -> Checked {
        let start = self.procedure.code.start;
        let Some(State { depth, scope }) = self.states[pc - start] else { return Ok(()) };
        // The state after popping `pops` values and pushing `pushes`.
        let effect = |pops: u32, pushes: u32| {
            let left = depth.checked_sub(pops).ok_or("takes more values than the stack has")?;
            Ok::<_, &str>(State { depth: left + pushes, scope })
        };
        let next = match self.code.instructions[pc].op {
            Op::Constant(value) => {
                require(!value.is_pointer(), "holds an address in the heap")?;
                require(
                    value.as_code().is_none_or(|code| code >= self.first),
                    "holds foreign code",
                )?;
                effect(0, 1)?
            }
            Op::Literal(cell) => self.cell(cell).and(effect(0, 1))?,
            Op::Get(place) => self.place(place, scope).and(effect(0, 1))?,
            Op::Set(place) | Op::Define(place) => self.place(place, scope).and(effect(1, 1))?,
            Op::Pop => effect(1, 0)?,
            Op::Pick(index) => {
                require(index < depth, "reads above the top of the stack").and(effect(0, 1))?
            }
            Op::Slide => effect(2, 1)?,
            Op::Jump(target) => return self.jump_ahead(pc, target, effect(0, 0)?),
            Op::Branch(target, _) => {
                self.jump_ahead(pc, target, effect(1, 0)?).and(effect(1, 0))?
            }
            Op::ShortCircuit { target, .. } => {
                self.jump_ahead(pc, target, effect(1, 1)?).and(effect(1, 0))?
            }
            Op::Closure(procedure) => {
                self.closure(procedure, self.with_copies(procedure, scope)?).and(effect(0, 1))?
            }
            Op::Model(ModelOp::Declare(place)) => self.place(place, scope).and(effect(0, 0))?,
            Op::Model(ModelOp::Share { place, operand }) => {
                let seen = operand.unwrap_or(0) + 1;
                self.place(place, scope).and(effect(seen, seen))?
            }
            Op::Model(ModelOp::Delay) => {
                let is_thunk = |op| matches!(op, Op::Closure(thunk) if self.code.procedures[thunk as usize].parameters.is_empty());
                let follows_thunk = pc > start && is_thunk(self.code.instructions[pc - 1].op);
                require(follows_thunk, "delays what is not a thunk").and(effect(1, 1))?
            }
            Op::Model(ModelOp::RefuseProcedure) => effect(1, 1)?,
            Op::Enter { scope: inner, count } => self.enter(inner, count, effect(count, 0)?)?,
            Op::EnterLoop { scope: inner, procedure, count } => {
                require(
                    self.sizes.get(inner as usize) == Some(&1),
                    "opens a loop's frame wrongly",
                )?;
                self.closure(procedure, inner)?;
                self.enter(inner, 1, effect(count + 1, count + 1)?)?
            }
            Op::Iterate { scope: sibling, count, target } => {
                let is_checked =
                    (start..=pc).contains(&target) && self.states[target - start].is_some();
                require(is_checked, "repeats code that was never entered")?;
                require(
                    sibling == scope && self.entered_from.contains_key(&scope),
                    "replaces a frame that its procedure did not open",
                )?;
                self.has_slots(scope, count)?;
                return self.flow(target, effect(count, 0)?);
            }
            Op::Extend { scope: inner, ends_form } => {
                let inside = self.enter(inner, 1, effect(1, 0)?)?;
                if ends_form {
                    return self.finishes();
                }
                inside
            }
            Op::Rebuild(up) => self.ancestor(scope, up).and(effect(1, 1))?,
            Op::Leave => {
                let outer = self.entered_from.get(&scope);
                let scope = *outer.ok_or("leaves a frame that its procedure did not open")?;
                State { scope, ..effect(1, 1)? }
            }
            Op::Call { count, tail, operator } => {
                let after = effect(count + 1, 1)?;
                require(!(tail && self.is_form), "makes a tail call from a top-level form")?;
                let pushes_operator = |at: u32| {
                    (start..pc).contains(&(at as usize))
                        && self.code.instructions[at as usize].depth + 1 == after.depth
                };
                require(operator.is_none_or(pushes_operator), "names the wrong operator")?;
                after
            }
            Op::Return => {
                return effect(1, 0).and(require(!self.is_form, "returns from a top-level form"));
            }
            Op::Finish { cell, .. } => {
                cell.map_or(Ok(()), |cell| self.cell(cell))?;
                return effect(1, 0).and(self.finishes());
            }
            Op::Next | Op::Refill => return Err("belongs to the machine's stubs"),
        };
        self.flow(pc + 1, next)
    }

    fn finishes(&self) -> Checked {
        require(self.is_form, "finishes a top-level form from within a procedure")
    }

    fn cell(&self, cell: CellId) -> Checked {
        require((cell as usize) < self.scopes.cells.len(), "names a cell that does not exist")
    }

    fn has_slots(&self, scope: ScopeId, count: u32) -> Checked {
        let fits = self.sizes.get(scope as usize).is_some_and(|&size| count <= size);
        require(fits, "uses a slot that its frame does not have")
    }

    fn place(&self, place: Place, scope: ScopeId) -> Checked {
        match place {
            Place::Local { up, slot } => self.has_slots(self.ancestor(scope, up)?, slot + 1),
            Place::Global(cell) | Place::Dynamic(cell) => self.cell(cell),
        }
    }

    /// The scope of the frame that is `up` parents away from a frame of `scope`.
    fn ancestor(&self, mut scope: ScopeId, mut up: u32) -> Checked<ScopeId> {
        loop {
            let here = &self.scopes[scope];
            require(!here.is_top(), "names a variable of a frame that is not open there")?;
            if up == 0 {
                return Ok(scope);
            }
            require(here.kind != ScopeKind::DynamicCall, "looks past a dynamically scoped call")?;
            (scope, up) = (here.parent, up - 1);
        }
    }

    /// Checks that frames of `inner` may have a frame of `scope` as their parent.
    fn nests(&self, inner: ScopeId, scope: ScopeId) -> Checked {
        let fits = self
            .scopes
            .all
            .get(inner as usize)
            .is_some_and(|inner| !inner.is_top() && self.scopes.admits(inner.parent, scope));
        require(fits, "gives a frame the wrong parent")
    }

    fn enter(&mut self, inner: ScopeId, count: u32, state: State) -> Checked<State> {
        self.nests(inner, state.scope)?;
        self.has_slots(inner, count)?;
        let outer = *self.entered_from.entry(inner).or_insert(state.scope);
        require(outer == state.scope && inner != self.procedure.scope, "enters a scope twice")?;
        Ok(State { scope: inner, ..state })
    }

    /// The scope of the frame that a closure of `procedure` remembers if it is made in `scope`. Where
    /// closures copy, the machine puts a frame of copies between the two.
    fn with_copies(&self, procedure: u32, scope: ScopeId) -> Checked<ScopeId> {
        let procedure = self.code.procedures.get(procedure as usize);
        match procedure.map(|procedure| self.scopes[procedure.scope].parent) {
            Some(copies) if self.scopes[copies].kind == ScopeKind::Copy => {
                self.nests(copies, scope).and(self.stand_ins(copies)).and(Ok(copies))
            }
            _ => Ok(scope),
        }
    }

    /// Checks the places that the variables of a scope stand for.
    fn stand_ins(&self, scope: ScopeId) -> Checked {
        let scope = &self.scopes[scope];
        let mut places = scope.variables.iter().filter_map(|variable| variable.stands_for);
        places.try_for_each(|place| self.place(place, scope.parent))
    }

    /// Checks that every clause of a procedure may close over a frame of `scope`.
    fn closure(&self, procedure: u32, scope: ScopeId) -> Checked {
        let closes =
            procedure >= self.first && self.code.may_close_over(procedure, scope, self.scopes);
        require(closes, "closes a procedure over the wrong frame")
    }
}

impl Scopes {
    /// Whether code that was compiled in the scope `expected` may run in a frame of `actual`. Code
    /// of a top scope reads no frame, and so may run in any.
    pub fn admits(&self, expected: ScopeId, actual: ScopeId) -> bool {
        expected == actual || self[expected].is_top()
    }
}

impl Code {
    /// Whether `first` starts a `lambda` that may be closed over a frame of `scope`. The
    /// verifier asks this where the procedure is a constant, and the machine where it is a value.
    pub fn may_close_over(&self, first: u32, scope: ScopeId, scopes: &Scopes) -> bool {
        for clause in self.procedures.iter().skip(first as usize) {
            if !clause.is_lambda || !scopes.admits(scopes[clause.scope].parent, scope) {
                return false;
            }
            if !clause.has_next {
                return true;
            }
        }
        false
    }
}

#[cfg(test)]
mod tests;
