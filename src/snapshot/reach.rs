//! Finds what the program can still reach, and by which name.
//!
//! The heap also holds garbage, and frames that only the trace keeps for the picture. So this is a
//! mark phase of its own, from the program's roots alone. In a large state it is partial: it marks
//! only what is near a root, and `finished` decides about the unmarked frames of the window.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Detail;
use super::finished::finished_among;
use super::stack::StackSurvey;
use crate::machine::Vm;
use crate::value::layout::GLOBAL;
use crate::value::{AddressSet, Kind, Value};

/// A partial walk looks at this many things for each one that the snapshot may keep.
const SEEN_PER_KEPT: usize = 16;

/// The last named reference on the path from a root to a frame, which is said to keep it alive.
#[derive(Clone, Copy)]
pub(super) enum Keeper {
    /// The global variable in this cell.
    Cell(u32),
    /// This slot of this drawn frame.
    Slot(u32, u32),
    /// Being the parent of this drawn frame.
    Child(u32),
    /// A value that is being computed, or something hidden.
    Other,
}

/// The most that a walk looks at.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Bounds {
    /// The frames and objects in all.
    pub total: usize,
    /// The parts of one object, and the activations of one stack.
    pub parts: usize,
}

impl Bounds {
    pub const NONE: Bounds = Bounds { total: usize::MAX, parts: usize::MAX };

    /// The bounds of a partial walk.
    pub fn near(detail: Detail) -> Self {
        let kept = detail.frames.saturating_add(detail.objects).max(1000);
        Bounds { total: kept.saturating_mul(SEEN_PER_KEPT), parts: kept }
    }

    /// The bounds for a walk from the program's roots.
    pub fn of(vm: &Vm, detail: Detail) -> Self {
        if vm.is_large() { Self::near(detail) } else { Self::NONE }
    }
}

/// The result of the mark phase.
pub(super) struct Reach<'a> {
    pub bounds: Bounds,
    pub stack: StackSurvey<'a>,
    /// The reachable drawn frames that are not on the stack, each with its keeper and the value
    /// that the keeper holds.
    pub captured: Vec<(u32, Keeper, Value)>,
    /// The drawn frame in which evaluation stands.
    pub current: usize,
    /// The frames of the window, each with the value that it returned or else `Value::UNSET`.
    pub recent: FxHashMap<usize, Value>,
    marked: AddressSet,
    /// After a partial walk, the frames that are known to be unreachable.
    finished: FxHashSet<usize>,
    /// The marks that the current walk may still make.
    fuel: usize,
    /// The work list: marked objects whose parts have yet to be visited.
    pending: Vec<(usize, Keeper, Value)>,
    /// The activations of continuations that have been visited, by the address of their values.
    /// Continuations share stack segments, and this keeps each from being walked twice.
    walked: FxHashSet<*const Value>,
}

impl<'a> Reach<'a> {
    pub fn new(vm: &'a Vm, bounds: Bounds) -> Self {
        let mut stack = StackSurvey::new(vm, bounds.parts);
        let frames = std::mem::take(&mut stack.root_frames);
        let values = std::mem::take(&mut stack.root_values);
        let mut reach = Self {
            bounds,
            marked: stack.opened.clone(),
            finished: FxHashSet::default(),
            stack,
            captured: Vec::new(),
            current: vm.current_frame(),
            recent: FxHashMap::default(),
            fuel: bounds.total,
            pending: Vec::new(),
            walked: FxHashSet::default(),
        };
        reach.marked.insert(GLOBAL);
        for recent in vm.recent() {
            // A continuation can enter a frame again after it has returned.
            let returned = reach.recent.entry(recent.frame).or_insert(Value::UNSET);
            *returned = if recent.returned == Value::UNSET { *returned } else { recent.returned };
        }
        // Global variables go first, so that a frame's keeper is a name wherever one leads to it.
        for &cell in &vm.state.defined {
            let value = vm.state.cells[cell as usize];
            reach.visit(value, Keeper::Cell(cell), value);
        }
        reach.walk(vm);
        for frame in frames {
            reach.visit_parts(vm, frame as usize, Keeper::Other, Value::UNSET);
            // In a partial walk, one frame's long list must not use up the fuel of the others.
            if !reach.is_partial() && !reach.pending.is_empty() {
                reach.walk(vm);
            }
        }
        let (top_frame, world) = ([Value::object_at(vm.state.top_frame)], &vm.cx.world);
        for &value in values.iter().chain(&vm.state.cells).chain(&world.registers).chain(&top_frame)
        {
            reach.visit(value, Keeper::Other, value);
        }
        reach.walk(vm);
        if reach.is_partial() {
            let Self { recent, marked, finished, .. } = &mut reach;
            *finished = finished_among(vm, &Vec::from_iter(recent.keys().copied()), marked);
            recent.retain(|frame, _| marked.contains(*frame) || finished.contains(frame));
        }
        reach
    }

    pub fn is_partial(&self) -> bool {
        self.bounds != Bounds::NONE
    }

    /// Whether the walk has found a frame to be reachable.
    pub fn has_found(&self, frame: usize) -> bool {
        self.marked.contains(frame)
    }

    /// Whether a frame is known to be unreachable.
    pub fn is_finished(&self, frame: usize) -> bool {
        !self.has_found(frame) && (!self.is_partial() || self.finished.contains(&frame))
    }

    #[inline(always)]
    fn visit(&mut self, value: Value, keeper: Keeper, held: Value) {
        if value.is_pointer() && self.fuel > 0 && self.marked.insert(value.address()) {
            self.fuel -= 1;
            self.pending.push((value.address(), keeper, held));
        }
    }

    /// Empties the work list breadth first, so that each frame gets its nearest keeper.
    fn walk(&mut self, vm: &Vm) {
        let mut next = 0;
        while let Some(&(address, keeper, held)) = self.pending.get(next) {
            next += 1;
            if next > 4096 && next * 2 > self.pending.len() {
                self.pending.drain(..next);
                next = 0;
            }
            // Most of a big heap is pairs, which are worth a path of their own.
            if vm.cx.heap.kind_at(address) == Kind::Pair
                && let Some((car, cdr)) = vm.cx.heap.pair(Value::pair_at(address))
            {
                self.visit(car, keeper, held);
                self.visit(cdr, keeper, held);
            } else {
                self.visit_parts(vm, address, keeper, held);
            }
        }
        self.pending.clear();
        self.fuel = self.bounds.total;
    }

    #[inline(never)]
    fn visit_parts(&mut self, vm: &Vm, address: usize, keeper: Keeper, held: Value) {
        let heap = &vm.cx.heap;
        let most = if self.fuel == 0 { 0 } else { self.bounds.parts };
        let contents = heap.contents(address, &vm.program.sizes);
        let parts = &contents[..contents.len().min(most)];
        match heap.kind_at(address) {
            Kind::Frame if vm.scope_of(address).drawn => {
                if !self.stack.opened.contains(address) {
                    self.captured.push((address as u32, keeper, held));
                }
                let parent = Value::object_at(heap.parent(address));
                self.visit(parent, Keeper::Child(address as u32), Value::UNSET);
                for (slot, &value) in parts.iter().enumerate() {
                    self.visit(value, Keeper::Slot(address as u32, slot as u32), value);
                }
            }
            Kind::Continuation => {
                for activation in vm.waiting_in(vm.segment(contents)).take(most) {
                    if !self.walked.insert(activation.values.as_ptr()) {
                        break;
                    }
                    self.visit(Value::object_at(activation.frame), keeper, held);
                    activation.values.iter().for_each(|&value| self.visit(value, keeper, held));
                }
                contents[2..].iter().for_each(|&value| self.visit(value, keeper, held));
            }
            kind => {
                if kind == Kind::Frame {
                    self.visit(Value::object_at(heap.parent(address)), keeper, held);
                }
                parts.iter().for_each(|&value| self.visit(value, keeper, held));
            }
        }
    }
}
