//! The definition of each instruction. An instruction that fails leaves the stack unchanged.

use super::error::MachineError;
use super::program::Compiled;
use super::{Pause, Phase, Program, StepKind, Vm};
use crate::compile::{Op, Pc, stub};
use crate::expand::{CellId, Place, ScopeId, ScopeKind};
use crate::models::Set;
use crate::print::{self, Style};
use crate::runtime::Context;
use crate::syntax::{Name, SyntaxError};
use crate::value::layout::{GLOBAL, link};
use crate::value::{Kind, Value};

/// A variable: a slot of a frame, or with `GLOBAL` a cell.
pub type Location = (usize, usize);

impl Vm {
    /// Carries out one instruction.
    pub(super) fn execute(&mut self) -> Result<Option<Pause>, MachineError> {
        let instruction = self.instruction(self.state.pc);
        debug_assert!(self.state.pc <= stub::PASS || self.may_run(self.state.pc, self.state.frame));
        let (op, step) = (instruction.op, instruction.step);
        if self.program.is_intercepted && self.intercept(op, step)? {
            return Ok(None);
        }
        let mut next = self.state.pc + 1;
        match op {
            Op::Constant(value) => self.state.stack.push(value),
            Op::Literal(cell) => {
                let value = self.literal(cell)?;
                self.state.stack.push(value);
            }
            Op::Get(place) => {
                let Some(location) = self.locate(place) else {
                    return Err(MachineError::Unbound(place));
                };
                let value = self.read(location);
                self.state.stack.push(value);
                self.took_if(step, StepKind::Lookup, location.0, value, Value::UNSET);
            }
            Op::Set(place) => {
                let Some(location) = self.locate(place) else {
                    return Err(MachineError::Unbound(place));
                };
                let is_builtin = location.0 == GLOBAL
                    && self.program.expander.scopes.cells[location.1].initial != Value::UNSET;
                self.write(location, StepKind::Set, step, step && is_builtin);
            }
            Op::Define(place) => {
                // The accessors of a `define-type` are the learner's, though they take no step.
                let (location, cells) = (self.declared(place), &self.program.expander.scopes.cells);
                let lists = step || (location.0 == GLOBAL && cells[location.1].drawn);
                self.write(location, StepKind::Define, step, lists);
            }
            Op::Pop => drop(self.pop()),
            Op::Pick(depth) => {
                self.state.stack.push(self.state.stack[self.base() + depth as usize])
            }
            Op::Slide => {
                let value = self.pop();
                self.pop();
                self.state.stack.push(value);
            }
            Op::Jump(target) => next = target,
            Op::Branch(target, _) => {
                let test = self.pop();
                self.took_if(step, StepKind::Branch, GLOBAL, test, Value::UNSET);
                next = if test.is_true() { next } else { target };
            }
            Op::ShortCircuit { on, target } => {
                let value = self.pop();
                self.took_if(step, StepKind::Branch, GLOBAL, value, Value::UNSET);
                if value.is_true() == on {
                    self.state.stack.push(value);
                    next = target;
                }
            }
            Op::Closure(procedure) => {
                let closure = self.closure(procedure, self.state.frame);
                self.state.stack.push(closure);
                self.took_if(step, StepKind::Closure, GLOBAL, closure, Value::UNSET);
            }
            Op::Enter { scope, count } => self.enter(scope, self.state.frame, count, step),
            Op::EnterLoop { scope, procedure, count } => {
                self.enter(scope, self.state.frame, 0, step);
                let closure = self.closure(procedure, self.state.frame);
                self.cx.heap.set_slot(self.state.frame, 0, closure);
                let operator = self.state.stack.len() - 1 - count as usize;
                self.state.stack[operator] = closure;
            }
            Op::Iterate { scope, count, target } => {
                self.note_frame(self.state.frame, Value::UNSET);
                self.enter(scope, self.cx.heap.parent(self.state.frame), count, step);
                next = target;
                self.warm(next);
            }
            Op::Extend { scope, ends_form } => {
                self.extend(scope, step);
                if ends_form {
                    self.state.stack.push(Value::VOID);
                    self.finish(None, true, false)?;
                    let name = self.scope_of(self.state.top_frame).variables[0].name.clone();
                    let value = self.defined_value(name);
                    return Ok(Some(Pause::Form { value, is_definition: true }));
                }
            }
            Op::Rebuild(up) => self.rebuild(up, step),
            Op::Model(op) => self.execute_model_op(op)?,
            Op::Leave => {
                let (frame, value) = (self.state.frame, self.top());
                self.note_frame(frame, value);
                self.took_if(step, StepKind::Return, frame, value, Value::UNSET);
                self.state.frame = self.cx.heap.parent(frame);
            }
            Op::Call { count, tail, .. } => {
                return self.call(count as usize, tail, step).map(|()| None);
            }
            Op::Return | Op::Refill => {
                self.leave_activation(step);
                return Ok(None);
            }
            Op::Finish { cell, is_definition } => {
                return self
                    .finish(cell, is_definition, step)
                    .map(|value| Some(Pause::Form { value, is_definition }));
            }
            Op::Next => next = self.next_form()?,
        }
        self.state.pc = next;
        Ok(None)
    }

    pub(super) fn top(&self) -> Value {
        *self.state.stack.last().expect("the verifier has checked the depth")
    }

    pub(super) fn pop(&mut self) -> Value {
        self.state.stack.pop().expect("the verifier has checked the depth")
    }

    pub(super) fn took_if(
        &mut self,
        step: bool,
        kind: StepKind,
        frame: usize,
        value: Value,
        other: Value,
    ) {
        if step {
            self.took(kind, frame, value, other);
        }
    }

    fn literal(&mut self, cell: CellId) -> Result<Value, MachineError> {
        if let (Value::UNSET, Some(syntax)) = (
            self.state.cells[cell as usize],
            &self.program.expander.scopes.cells[cell as usize].literal,
        ) {
            self.state.cells[cell as usize] = self
                .cx
                .datum(syntax)
                .map_err(|error| MachineError::Builtin(Value::FALSE, error))?;
        }
        Ok(self.state.cells[cell as usize])
    }

    /// The variable that a place names, whether or not it has a value.
    pub(super) fn declared(&self, place: Place) -> Location {
        self.declared_from(self.state.frame, place)
    }

    /// The same, as seen from any frame.
    #[inline(always)]
    pub(super) fn declared_from(&self, frame: usize, place: Place) -> Location {
        match place {
            Place::Local { up, slot } => {
                ((0..up).fold(frame, |frame, _| self.cx.heap.parent(frame)), slot as usize)
            }
            Place::Global(cell) | Place::Dynamic(cell) => (GLOBAL, cell as usize),
        }
    }

    /// Whether a local name is found further out until its definition is reached.
    pub fn binds_when_defined(&self) -> bool {
        self.cx.world.language.binds_when_defined || self.model().set == Set::Defines
    }

    /// The variable that a place resolves to at run time, unless it is unbound.
    pub(super) fn locate(&mut self, place: Place) -> Option<Location> {
        let location = self.declared(place);
        let (name, from) = match place {
            Place::Dynamic(cell) if self.program.expander.scopes.cells[cell as usize].shadowed => {
                (self.program.expander.scopes.cells[cell as usize].name.clone(), self.state.frame)
            }
            _ if self.read(location) != Value::UNSET => return Some(location),
            Place::Local { .. } if self.binds_when_defined() => (
                self.scope_of(location.0).variables[location.1].name.clone(),
                self.cx.heap.parent(location.0),
            ),
            _ => return None,
        };
        let mut searched = 0;
        let local = self.chain(from).find_map(|frame| {
            searched += 4;
            let slot = self
                .scope_of(frame)
                .variables
                .iter()
                .position(|variable| variable.drawn && variable.name == name)?;
            (self.cx.heap.slot(frame, slot) != Value::UNSET).then_some((frame, slot))
        });
        self.cx.pay(searched);
        let global =
            || self.program.expander.scopes.find_global(&name).map(|cell| (GLOBAL, cell as usize));
        local
            .or_else(|| if location.0 == GLOBAL { Some(location) } else { global() })
            .filter(|&found| self.read(found) != Value::UNSET)
    }

    pub(super) fn read(&self, (frame, index): Location) -> Value {
        if frame == GLOBAL { self.state.cells[index] } else { self.cx.heap.slot(frame, index) }
    }

    /// Pops a value into a variable. With `lists`, a global variable gets a row in the picture.
    pub(super) fn write(&mut self, at: Location, kind: StepKind, step: bool, lists: bool) {
        let (old, value) = (self.read(at), self.pop());
        self.store(at, value, lists);
        self.state.stack.push(Value::VOID);
        self.took_if(step, kind, at.0, value, old);
    }

    #[inline]
    pub(super) fn store(&mut self, (frame, index): Location, value: Value, lists: bool) {
        if frame == GLOBAL {
            self.state.cells[index] = value;
            if lists && !std::mem::replace(&mut self.state.is_listed[index], true) {
                self.state.defined.push(index as CellId);
            }
        } else {
            self.cx.heap.set_slot(frame, index, value);
        }
    }

    fn closure(&mut self, procedure: u32, frame: usize) -> Value {
        let scope = self.program.code.procedures[procedure as usize].scope;
        let has_frame = self.program.expander.scopes[scope].kind != ScopeKind::DynamicCall;
        self.cx.heap.closure(procedure, if has_frame { frame } else { GLOBAL })
    }

    /// A new frame, made by the current instruction.
    pub(super) fn open(&mut self, scope: ScopeId, parent: usize) -> usize {
        let (size, drawn) =
            (self.program.sizes[scope as usize], self.program.expander.scopes[scope].drawn);
        let frame =
            self.cx.heap.frame(link(parent, scope), size as usize, self.state.pc as u32, drawn);
        self.note_frame(frame, Value::UNSET);
        frame
    }

    pub(super) fn enter(&mut self, scope: ScopeId, parent: usize, count: u32, step: bool) {
        let frame = self.open(scope, parent);
        for slot in (0..count as usize).rev() {
            let value = self.pop();
            self.cx.heap.set_slot(frame, slot, value);
        }
        self.took_if(step, StepKind::Enter, frame, Value::UNSET, Value::UNSET);
        self.state.frame = frame;
    }

    fn leave_activation(&mut self, step: bool) {
        let (value, base) = (self.top(), self.base());
        let frame = self.note_exit(value, base);
        let kind =
            if self.state.pc == stub::ANNOUNCE { StepKind::Announce } else { StepKind::Return };
        self.took_if(step, kind, frame, value, self.state.stack[base]);
        self.state.stack.truncate(base);
        self.deliver(value);
    }

    /// Pops a return address, and continues there with `value` pushed.
    pub(super) fn deliver(&mut self, value: Value) {
        if self.state.stack.last() == Some(&Value::index(stub::REFILL)) {
            self.refill();
        }
        self.state.pc = self.pop().as_index();
        self.state.frame = self.pop().address();
        self.state.stack.push(value);
        self.warm(self.state.pc);
    }

    /// Ends a top-level form, and gives its value.
    fn finish(
        &mut self,
        cell: Option<CellId>,
        is_definition: bool,
        step: bool,
    ) -> Result<Value, MachineError> {
        let source = self.program.entries[self.state.entries - 1];
        let (mut value, text) = (self.top(), self.program.texts[source as usize].clone());
        if (self.echo || text.is_module && text.language.prints_values) && !is_definition && step {
            self.echo(value)?;
        }
        match cell {
            Some(cell) => {
                self.write((GLOBAL, cell as usize), StepKind::Define, step, step);
                value = self
                    .defined_value(self.program.expander.scopes.cells[cell as usize].name.clone());
            }
            None => self.took_if(step, StepKind::Finish, GLOBAL, value, Value::UNSET),
        }
        self.state.stack.clear();
        if self
            .chain(self.state.frame)
            .next()
            .is_some_and(|f| self.cx.heap.parent(f) == self.state.top_frame)
        {
            self.state.top_frame = self.state.frame;
        }
        (self.state.pc, self.state.frame) = (stub::NEXT, self.state.top_frame);
        if text.forms.as_ref().is_ok_and(|forms| self.state.forms >= forms.len()) {
            self.state.phase = Phase::Done;
        }
        Ok(value)
    }

    /// The value of a top-level `define`.
    fn defined_value(&mut self, name: Name) -> Value {
        if self.cx.world.language.define_returns_name { self.cx.symbol(&name) } else { Value::VOID }
    }

    fn echo(&mut self, value: Value) -> Result<(), MachineError> {
        let values =
            self.cx.heap.fields_of(value, Kind::Values).map_or(vec![value], <[Value]>::to_vec);
        for value in values.into_iter().filter(|&value| value != Value::VOID) {
            let text =
                print::to_text(&self.cx, value, Style::Print, self.cx.limits.output as usize)
                    + "\n";
            self.cx.print(&text).map_err(|error| MachineError::Builtin(Value::FALSE, error))?;
        }
        Ok(())
    }

    fn next_form(&mut self) -> Result<Pc, MachineError> {
        let source = self.program.entries[self.state.entries - 1];
        let (text, index) = (self.program.texts[source as usize].clone(), self.state.forms);
        let scope = self.scope_id(self.state.top_frame);
        self.state.forms += 1;
        self.note_form();
        (self.cx.world.language, self.cx.world.source) = (text.language, source);
        let entry =
            self.compiled(&mut |program, cx| program.compile_form(cx, &text, index, scope, true))?;
        assert!(self.may_run(entry, self.state.frame), "a form was compiled for another frame");
        Ok(entry)
    }

    /// Whether the instruction at `pc` has been verified for the scope of `frame`.
    pub(super) fn may_run(&self, pc: Pc, frame: usize) -> bool {
        let (scopes, verified) = (&self.program.expander.scopes, self.instruction(pc).scope);
        verified.is_some_and(|scope| scopes.admits(scope, self.scope_id(frame)))
    }

    /// The code for the next form that the run needs. The first run calls `compile` and logs the
    /// result, and a replay takes it from the log.
    pub(super) fn compiled(
        &mut self,
        compile: &mut dyn FnMut(&mut Program, &mut Context) -> Result<Pc, SyntaxError>,
    ) -> Result<Pc, MachineError> {
        if self.state.compiled == self.program.log.len() {
            let entry = compile(&mut self.program, &mut self.cx);
            let expander = &mut self.program.expander;
            self.fused.forget(&std::mem::take(&mut expander.overwritten));
            self.program.log.push(Compiled { entry, mentioned: expander.mentioned.len() });
        }
        self.add_cells();
        self.state.compiled += 1;
        self.program.log[self.state.compiled - 1]
            .entry
            .clone()
            .map_err(|error| MachineError::Syntax(Box::new(error)))
    }
}
