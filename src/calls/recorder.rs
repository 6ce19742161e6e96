//! Replays a run, and follows its calls, returns and jumps on a shadow stack.

use rustc_hash::FxHashMap;

use super::heights::Heights;
use super::tree::{Placement, Tree};
use super::{CallState, CallTree, CallWindow, describe};
use crate::builtins::{Body, builtin};
use crate::compile::{Op, Pc};
use crate::machine::{StepKind, Vm};
use crate::timeline::{Replay, Timeline};
use crate::value::Kind;

/// The steps in a window. A run of this length is recorded whole.
const WINDOW: u64 = 20_000;
/// The most calls that are kept because they are under way at the window's first step.
const MAX_WAITING: usize = 10_000;
/// The work of one slice, in the units of `Context::work`: some tens of milliseconds.
const SLICE: u64 = 1 << 20;
/// The work of describing a call, and of visiting one in a walk along a stack or a chain.
const DESCRIBE_WORK: u64 = 500;
const VISIT_WORK: u64 = 10;
/// The recording stops past this much work.
const MAX_WORK: u64 = 375_000_000;
/// It also stops past this many calls under way, changes, or stack segments of continuations.
const MAX_ITEMS: usize = 500_000;
const MAX_PROCEDURES: usize = 200;

/// A call under way, together with the calls whose place it took by tail calls.
struct TailChain {
    /// The height of the stack under it. Tail calls leave that as it is.
    base: usize,
    /// The node under which its callees go.
    node: Option<usize>,
    /// The last of its calls that has a node of its own.
    kept: Option<usize>,
    /// As `Node::entered_at`, for the first of its calls.
    entered_at: u64,
}

/// The recording of a tree of calls, which `Machine::calls` begins.
pub struct CallRecorder {
    /// This is freed whenever the recording has caught up with the window.
    replay: Option<Replay>,
    position: u64,
    window: CallWindow,
    shadow: ShadowStack,
}

/// The learner's calls under way, and the tree that is built as they come and go.
struct ShadowStack {
    /// The one procedure whose calls are wanted. The others are then passed over as hidden code is.
    only: Option<String>,
    tree: Tree,
    stack: Vec<TailChain>,
    heights: Heights,
    /// Whether calls are wanted, by the calling instruction and the callee's first instruction.
    wanted: FxHashMap<(Pc, Pc), bool>,
    procedures: Vec<String>,
    /// The work of the replay and of the recording, in the units of `Context::work`.
    work: u64,
}

/// The last step of a window around the timeline's current step.
fn window_end(timeline: &Timeline) -> u64 {
    (timeline.step() + WINDOW / 2).max(WINDOW).min(timeline.record.frontier)
}

impl CallRecorder {
    /// Leaves the timeline at rest where it stood.
    pub(crate) fn new(timeline: &mut Timeline, only: Option<&str>) -> Self {
        let (step, to) = (timeline.step(), window_end(timeline));
        let from = to.saturating_sub(WINDOW);
        timeline.rest_at(from);
        let vm = &timeline.vm;
        let calls = vm.activations().filter_map(|activation| describe::call_frame(vm, &activation));
        let waiting = calls.take(MAX_WAITING).map(|frame| vm.frame_number(frame)).collect();
        timeline.rest_at(step);
        let shadow = ShadowStack {
            only: only.map(Into::into),
            tree: Tree::new(from, waiting),
            stack: Vec::new(),
            heights: Heights::default(),
            wanted: FxHashMap::default(),
            procedures: Vec::new(),
            work: 0,
        };
        let window = CallWindow { from, to };
        Self { replay: Some(timeline.replay_from(0)), position: 0, window, shadow }
    }

    /// Moves the end of a finished recording's window past the current step, if that is near.
    pub(crate) fn extend(&mut self, timeline: &Timeline) -> bool {
        let (CallWindow { from, to }, end) = (self.window, window_end(timeline));
        let is_near = self.position == to && timeline.step() > to && end <= from + 2 * WINDOW;
        if is_near {
            (self.replay, self.window.to) = (Some(timeline.replay_from(to)), end);
        }
        is_near
    }

    /// The steps at which the tree will be exact.
    pub fn window(&self) -> CallWindow {
        self.window
    }

    /// The step that the recording has reached.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// Works for some tens of milliseconds, and gives the tree once it is finished.
    pub fn advance(&mut self) -> Option<CallTree> {
        let Self { replay, position, window, shadow } = self;
        let end = shadow.work + SLICE;
        while let Some(replay) = replay
            && *position < window.to
            && !shadow.is_past_limit()
        {
            if shadow.work > end {
                return None;
            }
            shadow.follow_next(replay, window.to);
            *position = replay.vm.state.step;
        }
        *replay = None;
        Some(CallTree {
            calls: shadow.tree.nodes.iter().map(|node| node.call.clone()).collect(),
            procedures: shadow.procedures.clone(),
            stopped_at: (*position < window.to).then_some(*position),
        })
    }

    /// Works until the tree is finished.
    pub fn finish(&mut self) -> CallTree {
        loop {
            if let Some(tree) = self.advance() {
                return tree;
            }
        }
    }
}

/// What the next instruction may do to the stack of calls.
#[derive(Clone, Copy, PartialEq)]
enum Transfer {
    /// Nothing, unless it fails.
    None,
    CallOrReturn,
    /// It calls the continuation with this id. In hidden code that is no step.
    Jump(u64),
}

#[inline(always)]
fn next_transfer(vm: &Vm) -> Transfer {
    let callee = match vm.instruction(vm.state.pc).op {
        Op::Call { count, .. } => vm.state.stack[vm.state.stack.len() - 1 - count as usize],
        Op::Return => return Transfer::CallOrReturn,
        _ => return Transfer::None,
    };
    match callee.as_builtin() {
        Some(index) if matches!(builtin(index).body, Body::Native(_)) => Transfer::None,
        _ if vm.cx.heap.is(callee, Kind::Continuation) => Transfer::Jump(vm.cx.heap.id(callee)),
        _ => Transfer::CallOrReturn,
    }
}

/// Whether the machine has just entered a procedure. A jump never lands there.
fn is_at_entry(vm: &Vm) -> bool {
    let owner = vm.instruction(vm.state.pc).owner as usize;
    vm.program.code.procedures[owner].code.start == vm.state.pc
}

impl ShadowStack {
    fn is_past_limit(&self) -> bool {
        let items = self.stack.len().max(self.tree.changes).max(self.heights.count());
        self.work > MAX_WORK || items > MAX_ITEMS
    }

    /// Replays up to the next instruction that concerns the calls, or to `last_step`, and records it.
    fn follow_next(&mut self, replay: &mut Replay, last_step: u64) {
        let work = replay.vm.cx.work;
        let (before, transfer) = loop {
            let (before, transfer) = (replay.vm.state.step, next_transfer(&replay.vm));
            replay.execute();
            let vm = &replay.vm;
            let is_plain = vm.state.step == before
                || matches!(vm.last().kind, StepKind::Lookup | StepKind::Apply | StepKind::Branch);
            let is_due = vm.state.step >= last_step || vm.cx.work - work > SLICE;
            if transfer != Transfer::None || !is_plain || is_due {
                break (before, transfer);
            }
        };
        self.work += (replay.vm.cx.work - work).max(1);
        self.follow(&replay.vm, before, transfer);
    }

    /// Records the effect of one instruction, which began after the step `before`.
    fn follow(&mut self, vm: &Vm, before: u64, transfer: Transfer) {
        // An instruction that is no step is first seen at the next step.
        let step = before + 1;
        let kind = (vm.state.step > before).then(|| vm.last().kind);
        match (kind, transfer) {
            (Some(StepKind::Call), _) => return self.enter(vm),
            (Some(StepKind::Fail), _) => return self.fail(step),
            (Some(StepKind::Abandon | StepKind::Exit), _) => return self.abandon(step),
            (Some(StepKind::Jump), _) => self.jump(vm, step, vm.cx.heap.id(vm.last().other)),
            // With `dynamic-wind` thunks to run first, the call enters a procedure and jumps later.
            (None, Transfer::Jump(id)) if !is_at_entry(vm) => self.jump(vm, step, id),
            (_, Transfer::None) => return,
            _ => {}
        }
        let base = self.heights.of(vm, vm.running().below);
        if let Some(chain) = self.stack.pop_if(|chain| chain.base > base)
            && chain.kept.is_some()
        {
            let value = vm.state.stack.last().and_then(|&top| describe::result(vm, top));
            self.work += DESCRIBE_WORK;
            self.change_chain(chain.kept, step, CallState::Returned, value);
        }
    }

    /// Changes the state of a call, and of those whose place it took.
    fn change_chain(
        &mut self,
        last: Option<usize>,
        step: u64,
        to: CallState,
        value: Option<String>,
    ) {
        let mut next = last;
        while let Some(index) = next {
            self.tree.change(index, step, to, value.clone());
            self.work += VISIT_WORK;
            next = self.tree.nodes[index].replaced;
        }
    }

    fn is_wanted(&mut self, vm: &Vm, frame: usize) -> bool {
        let name = describe::name(vm, frame);
        self.work += DESCRIBE_WORK / 10;
        let is_wanted = self.only.as_ref().is_none_or(|only| *only == name);
        if self.procedures.len() < MAX_PROCEDURES && !self.procedures.contains(&name) {
            self.procedures.push(name);
        }
        is_wanted
    }

    fn enter(&mut self, vm: &Vm) {
        let (running, site) = (vm.running(), (vm.last().at, vm.state.pc));
        let is_wanted = self.wanted.get(&site).copied().unwrap_or_else(|| {
            let frame = describe::call_frame(vm, &running);
            let is_wanted = frame.is_some_and(|frame| self.is_wanted(vm, frame));
            self.wanted.insert(site, is_wanted);
            is_wanted
        });
        if !is_wanted {
            return;
        }
        let base = self.heights.of(vm, running.below);
        let caller = self.stack.last().and_then(|chain| chain.node);
        let replaced = self.stack.pop_if(|chain| chain.base == base);
        let (frame, now) = (vm.frame_number(running.frame), vm.cx.heap.last_id());
        let at = Placement { step: vm.state.step, caller, tail: replaced.is_some() };
        let index = self.tree.add(frame, at, || describe::call(vm));
        let mut chain =
            replaced.unwrap_or(TailChain { base, node: None, kept: None, entered_at: now });
        chain.node = Some(index);
        if self.tree.is_kept(index) {
            let node = &mut self.tree.nodes[index];
            (node.entered_at, node.replaced) = (now, chain.kept.replace(index));
            self.work += DESCRIBE_WORK;
        }
        self.stack.push(chain);
    }

    /// The calls stay on the stack after an error, until the next entry gives them up.
    fn fail(&mut self, step: u64) {
        if let Some(chain) = self.stack.last_mut()
            && let Some(index) = chain.kept.filter(|&index| chain.node == Some(index))
        {
            self.tree.change(index, step, CallState::Failed, None);
            chain.kept = self.tree.nodes[index].replaced;
        }
    }

    fn abandon(&mut self, step: u64) {
        while let Some(chain) = self.stack.pop() {
            self.change_chain(chain.kept, step, CallState::Abandoned, None);
        }
    }

    /// Ends the calls that began after the continuation with this id was captured, and resumes
    /// those that it holds and that had ended.
    fn jump(&mut self, vm: &Vm, step: u64, continuation: u64) {
        while let Some(chain) = self.stack.last_mut() {
            while let Some(index) = chain.kept
                && self.tree.nodes[index].entered_at >= continuation
            {
                self.tree.change(index, step, CallState::Escaped, None);
                chain.kept = self.tree.nodes[index].replaced;
                chain.node = chain.kept.or(self.tree.nodes[index].call.caller);
            }
            if chain.entered_at < continuation {
                break;
            }
            self.stack.pop();
        }
        let (shared, now) = (self.stack.last().map_or(0, |top| top.base), vm.cx.heap.last_id());
        let mut resumed = Vec::new();
        for activation in vm.activations() {
            let base = self.heights.of(vm, activation.below);
            if base <= shared {
                break;
            }
            self.work += VISIT_WORK;
            let frame = describe::call_frame(vm, &activation);
            resumed.extend(frame.filter(|&frame| self.is_wanted(vm, frame)).map(|f| (base, f)));
        }
        for (base, frame) in resumed.into_iter().rev() {
            self.resume(step, base, vm.frame_number(frame), now);
        }
    }

    fn resume(&mut self, step: u64, base: usize, frame: u64, now: u64) {
        let kept = self.tree.find(frame);
        self.change_chain(kept, step, CallState::Resumed, None);
        let mut next = kept;
        while let Some(index) = next {
            self.tree.nodes[index].entered_at = now;
            next = self.tree.nodes[index].replaced;
        }
        let caller = self.stack.last().and_then(|chain| chain.node);
        // A call that was only counted needs a stand-in to hold its callees, but no second count.
        let node =
            kept.unwrap_or_else(|| self.tree.stand_in(Placement { step, caller, tail: false }));
        self.stack.push(TailChain { base, node: Some(node), kept, entered_at: now });
    }
}
