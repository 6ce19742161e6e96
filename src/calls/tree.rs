//! Builds the tree, and keeps it small: a call that is far from the window is only counted.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Call, CallChange, CallState};

/// The top of the tree is kept whatever the window: this many levels, and this many calls in each.
const TOP_LEVELS: usize = 32;
const TOP_WIDTH: usize = 64;

/// A call, or a stand-in for calls that are only counted, with the state for adding its callees.
pub(super) struct Node {
    pub call: Call,
    /// The id of the newest object when the call was made or last resumed. A continuation with a
    /// higher id was captured during the call.
    pub entered_at: u64,
    /// The nearest kept call whose place this one took by tail calls.
    pub replaced: Option<usize>,
    /// Its level, if it belongs to the top of the tree.
    top_level: Option<usize>,
    /// Its last child, if that is a stand-in.
    stand_in: Option<usize>,
}

/// Where a new call goes.
pub(super) struct Placement {
    pub step: u64,
    pub caller: Option<usize>,
    pub tail: bool,
}

pub(super) struct Tree {
    pub nodes: Vec<Node>,
    /// The number of changes in all nodes.
    pub changes: usize,
    /// The index of each kept call, by the number of its frame.
    kept: FxHashMap<u64, usize>,
    /// The first step of the window.
    from: u64,
    /// The frames of the innermost calls that are under way at that step.
    waiting: FxHashSet<u64>,
    top_widths: [usize; TOP_LEVELS],
    /// The last root, if that is a stand-in.
    stand_in: Option<usize>,
}

impl Tree {
    pub fn new(from: u64, waiting: FxHashSet<u64>) -> Self {
        let (kept, top_widths) = (FxHashMap::default(), [0; TOP_LEVELS]);
        Self { nodes: Vec::new(), changes: 0, kept, from, waiting, top_widths, stand_in: None }
    }

    /// Adds a call, and gives the index of its node or of its stand-in. `describe` is called only
    /// if the call is kept.
    pub fn add(&mut self, frame: u64, at: Placement, describe: impl FnOnce() -> Call) -> usize {
        let level = at.caller.map_or(Some(0), |caller| Some(self.nodes[caller].top_level? + 1));
        let top_level =
            level.filter(|&level| self.top_widths.get(level).is_some_and(|&n| n < TOP_WIDTH));
        if top_level.is_none() && at.step < self.from && !self.waiting.contains(&frame) {
            let index = self.stand_in(at);
            self.nodes[index].call.count += 1;
            return index;
        }
        if let Some(level) = top_level {
            self.top_widths[level] += 1;
        }
        self.kept.insert(frame, self.nodes.len());
        self.push(at, Call { count: 1, ..describe() }, top_level)
    }

    /// The stand-in for a call at this position: its caller's, its elder sibling's, or a new one.
    pub fn stand_in(&mut self, at: Placement) -> usize {
        let found = match at.caller {
            None => self.stand_in,
            Some(caller) if !self.is_kept(caller) => Some(caller),
            Some(caller) => self.nodes[caller].stand_in.filter(|_| !at.tail),
        };
        found.unwrap_or_else(|| self.push(at, Call::default(), None))
    }

    fn push(&mut self, at: Placement, call: Call, top_level: Option<usize>) -> usize {
        let (Placement { step, caller, tail }, index) = (at, self.nodes.len());
        *caller.map_or(&mut self.stand_in, |caller| &mut self.nodes[caller].stand_in) =
            call.frame.is_none().then_some(index);
        let call = Call { caller, tail, step, ..call };
        self.nodes.push(Node { call, entered_at: 0, replaced: None, top_level, stand_in: None });
        index
    }

    /// Whether a node is a call, and not a stand-in.
    pub fn is_kept(&self, index: usize) -> bool {
        self.nodes[index].call.frame.is_some()
    }

    /// The node of the call that opened a frame, if it was kept.
    pub fn find(&self, frame: u64) -> Option<usize> {
        self.kept.get(&frame).copied()
    }

    /// Adds a change to a call's history, in place of one that no step of the window would show.
    pub fn change(&mut self, index: usize, step: u64, state: CallState, value: Option<String>) {
        let changes = &mut self.nodes[index].call.changes;
        let replaced = changes.pop_if(|last| last.step == step || step <= self.from);
        self.changes += usize::from(replaced.is_none());
        changes.push(CallChange { step, state, value });
    }
}
