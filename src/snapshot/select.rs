//! Chooses the frames and objects that a snapshot keeps: all of them, or those nearest to the
//! current frame. No choice depends on an address, which would differ from route to route.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::reach::{Bounds, Keeper, Reach};
use super::stack::has_pointer;
use super::{Detail, Omitted, OmittedRun, View};
use crate::machine::{StepKind, WINDOW_STEPS};
use crate::value::layout::GLOBAL;
use crate::value::{AddressSet, Value};

/// The pairs kept at the start and at the end of a list that does not fit.
const HEAD: usize = 12;
const TAIL: usize = 3;
/// The distance between the pairs of an omitted stretch for which `Selection::memo` has an entry.
const MEMO_GAP: usize = 1024;
/// The most groups of omitted frames that are named.
const MAX_RUNS: usize = 8;

pub(super) struct Selection {
    /// In order of creation.
    pub frames: Vec<usize>,
    /// In order of creation.
    pub objects: Vec<Value>,
    /// For a pair after which a list is cut: the pairs left out, and the next one kept.
    pub skips: FxHashMap<usize, (u64, Value)>,
    /// What keeps each captured frame, and the value that it holds.
    pub keepers: FxHashMap<usize, (Keeper, Value)>,
    pub omitted: Omitted,
    /// Whether the counts in `omitted` are lower bounds.
    pub is_partial: bool,
    /// The most items that are listed of one vector or table.
    pub width: usize,
    /// The frames and objects chosen so far.
    pub kept: AddressSet,
    /// The result of `skip` for every `MEMO_GAP`th omitted pair, so that a long tail that several
    /// lists share is walked only once.
    memo: FxHashMap<usize, (u64, Value)>,
}

/// Sorts items by their keys. It sorts plain pairs of integers, so that every item type shares one
/// copy of the sorting code in the wasm.
pub(super) fn sorted_by_key<T: Copy>(
    items: impl Iterator<Item = (u64, T)>,
) -> impl DoubleEndedIterator<Item = T> {
    let mut items: Vec<_> = items.collect();
    let mut order: Vec<(u64, usize)> =
        items.iter().enumerate().map(|(index, item)| (item.0, index)).collect();
    order.sort_unstable();
    items = order.iter().map(|&(_, index)| items[index]).collect();
    items.into_iter().map(|item| item.1)
}

impl Selection {
    pub fn new(view: View, reach: &Reach, detail: Detail) -> Self {
        let mut selection = Self {
            frames: vec![GLOBAL],
            objects: Vec::new(),
            skips: FxHashMap::default(),
            keepers: FxHashMap::default(),
            omitted: Omitted { frames: 0, objects: 0 },
            is_partial: reach.is_partial(),
            width: (detail.objects / 5).max(8),
            kept: AddressSet::new(&view.vm.cx.heap),
            memo: FxHashMap::default(),
        };
        selection.kept.insert(GLOBAL);
        // By default a short run keeps all its frames, which is at most one for each step.
        let most = if view.vm.state.step <= WINDOW_STEPS && detail == Detail::default() {
            usize::MAX
        } else {
            detail.frames
        };
        selection.choose_frames(view, reach, most);
        selection.choose_objects(view, reach, detail);
        let vm = view.vm;
        selection.frames =
            sorted_by_key(selection.frames.iter().map(|&frame| (vm.frame_number(frame), frame)))
                .collect();
        let words = selection.objects.iter().map(|&object| (vm.cx.heap.id(object), object));
        selection.objects = sorted_by_key(words).collect();
        selection
    }

    /// Keeps a frame and its ancestors, as far as `most` frames in all allows.
    fn keep(&mut self, view: View, frame: usize, most: usize) {
        let mut keeper = Keeper::Other;
        for frame in view.vm.chain(frame).filter(|&frame| view.vm.scope_of(frame).drawn) {
            if self.frames.len() >= most || !self.kept.insert(frame) {
                return;
            }
            self.frames.push(frame);
            // This stands only for an ancestor that a partial walk did not get to.
            self.keepers.insert(frame, (keeper, Value::UNSET));
            keeper = Keeper::Child(frame as u32);
        }
    }

    fn choose_frames(&mut self, view: View, reach: &Reach, most: usize) {
        let (vm, last) = (view.vm, view.vm.last());
        let finished: Vec<usize> =
            sorted_by_key(reach.recent.keys().map(|&frame| (vm.frame_number(frame), frame)))
                .rev()
                .collect();
        let (stack, captured) = (
            reach.stack.frames.iter().map(|&frame| frame as usize),
            reach.captured.iter().map(|entry| entry.0 as usize),
        );
        // Waiting, captured and finished frames each get a quarter of the room, then what is left.
        self.keep(view, reach.current, most / 2 + 1);
        if reach.has_found(last.frame) || reach.is_finished(last.frame) {
            self.keep(view, last.frame, (most / 2).saturating_add(20).min(most));
        }
        stack.clone().rev().take(3).for_each(|frame| self.keep(view, frame, most));
        for share in [most / 4, most] {
            let groups: [&mut dyn Iterator<Item = usize>; 3] =
                [&mut stack.clone(), &mut captured.clone(), &mut finished.iter().copied()];
            for group in groups {
                let limit = self.frames.len().saturating_add(share).min(most);
                while self.frames.len() < limit
                    && let Some(frame) = group.next()
                {
                    self.keep(view, frame, most);
                }
            }
        }
        let kept = reach.captured.iter().filter(|entry| self.kept.contains(entry.0 as usize));
        for &(frame, keeper, held) in kept {
            self.keepers.insert(frame as usize, (keeper, held));
        }
        let gone = finished.iter().filter(|&&frame| !reach.has_found(frame)).count();
        let is_counted =
            |&&frame: &&usize| reach.has_found(frame) || reach.recent.contains_key(&frame);
        let shown = self.frames[1..].iter().filter(is_counted).count();
        self.omitted.frames =
            (reach.stack.frames.len() + reach.captured.len() + gone - shown) as u64;
    }

    fn choose_objects(&mut self, view: View, reach: &Reach, detail: Detail) {
        let (vm, heap) = (view.vm, &view.vm.cx.heap);
        let (last, most) = (vm.last(), detail.objects);
        let mut roots = Vec::new();
        // A new object is drawn from its first step, before any name leads to it.
        if matches!(
            last.kind,
            StepKind::Closure
                | StepKind::Apply
                | StepKind::Announce
                | StepKind::Return
                | StepKind::Finish
                | StepKind::Lookup
        ) {
            roots.push(last.value);
        }
        if last.kind == StepKind::Call && view.is_learners(last.other) {
            roots.push(last.other);
        }
        // The current frame's data comes first, then the global frame's.
        let split = self.frames.len().min(4);
        for &frame in
            self.frames[1..split].iter().chain(&self.frames[..1]).chain(&self.frames[split..])
        {
            let start = roots.len();
            roots.extend(view.variables(frame).map(|(_, _, value)| value));
            // A very large frame lists its last bindings, so their values go first.
            let surplus = (roots.len() - start).saturating_sub(most);
            roots[start..].rotate_left(surplus);
            roots.extend(reach.recent.get(&frame));
        }
        for activation in
            vm.activations().take(50).filter(|activation| vm.visible_span(activation.at).is_some())
        {
            roots.extend(
                activation
                    .values
                    .iter()
                    .take(50)
                    .filter(|&&value| !value.is_closure() || view.is_learners(value)),
            );
        }
        // A closure stays drawn while a built-in such as `map` holds it, though no name leads to it.
        for hidden in vm.activations().take(50).filter(|a| vm.visible_span(a.at).is_none()) {
            let frames = vm.chain(hidden.frame).take_while(|&frame| !vm.scope_of(frame).drawn);
            let held = frames.take(8).flat_map(|frame| heap.contents(frame, &vm.program.sizes));
            roots.extend(held.filter(|&&value| view.is_learners(value)));
        }
        roots.retain(|&root| view.has_identity(root));

        // Finished frames can hold much more data than the program still reaches.
        self.is_partial = reach.is_partial() || vm.reaches_much(&roots);
        let bounds = if self.is_partial { Bounds::near(detail) } else { Bounds::NONE };
        let total = count(view, &roots, reach, bounds);
        let (cuts_lists, head) = (total > most as u64, HEAD.max(most / 40));
        let mut queue: VecDeque<Value> = roots.into();
        while self.objects.len() < most
            && let Some(mut object) = queue.pop_front()
        {
            let mut length = 0;
            // A list's pairs are chosen in one go, so that the list is whole or cut in one place.
            while self.objects.len() < most && self.kept.insert(object.address()) {
                self.objects.push(object);
                let Some((car, cdr)) = heap.pair(object) else {
                    view.parts(object, self.width, &mut |part| {
                        queue.extend(Some(part).filter(|&part| view.has_identity(part)))
                    });
                    break;
                };
                queue.extend(
                    [car, cdr].into_iter().filter(|&part| {
                        view.has_identity(part) && (part == car || !part.is_pair())
                    }),
                );
                if !cdr.is_pair() {
                    break;
                }
                length += 1;
                // A partial count is too small for `skip` to find the end of a very long list.
                if cuts_lists && self.is_partial && length > head + HEAD + TAIL {
                    break;
                }
                let skip =
                    if cuts_lists && length == head { self.skip(view, cdr, total) } else { None };
                self.skips.extend(skip.map(|skip| (object.address(), skip)));
                object = skip.map_or(cdr, |(_, to)| to);
            }
        }
        self.skips.retain(|_, (_, to)| self.kept.contains(to.address()));
        self.omitted.objects = total.saturating_sub(self.objects.len() as u64);
    }

    /// Chooses the stretch of a list to omit: from `first` up to its last few pairs, or up to a
    /// pair that is kept already. Gives the number omitted and the pair after them, or `None` if
    /// the list is too short to cut or runs past `most` pairs, as a cycle does.
    fn skip(&mut self, view: View, first: Value, most: u64) -> Option<(u64, Value)> {
        let next = |&pair: &Value| {
            view.vm.cx.heap.pair(pair).map(|(_, cdr)| cdr).filter(|cdr| cdr.is_pair())
        };
        let pairs = |from| std::iter::successors(Some(from), next);
        let (mut length, mut samples) = (0, Vec::new());
        for pair in pairs(first).take_while(|pair| !self.kept.contains(pair.address())) {
            if length as u64 >= most {
                return None;
            } else if let Some(&(count, to)) = self.memo.get(&pair.address()) {
                return Some((length as u64 + count, to));
            } else if length % MEMO_GAP == 0 {
                samples.push(pair);
            }
            length += 1;
        }
        let count = length.checked_sub(TAIL).filter(|&count| count > HEAD)?;
        let to = pairs(samples[count / MEMO_GAP]).nth(count % MEMO_GAP)?;
        for (index, sample) in samples[..count / MEMO_GAP].iter().enumerate() {
            self.memo.insert(sample.address(), ((count - index * MEMO_GAP) as u64, to));
        }
        Some((count as u64, to))
    }

    /// Groups the omitted frames by procedure, and describes the largest groups.
    pub fn omitted_runs(&self, view: View, reach: &Reach) -> Vec<OmittedRun> {
        let vm = view.vm;
        let scope_of = |frame: usize| vm.cx.heap.scope(frame);
        // For each scope, the number of omitted frames and the oldest of them.
        let mut groups: Vec<_> =
            reach.stack.by_scope.iter().map(|&(count, _)| (u64::from(count), GLOBAL)).collect();
        for &frame in self.frames.iter().filter(|&&frame| reach.stack.opened.contains(frame)) {
            groups[scope_of(frame)].0 -= 1;
        }
        for (scope, (_, oldest)) in groups.iter_mut().enumerate().filter(|group| group.1.0 > 0) {
            let inward = reach.stack.frames[..=reach.stack.by_scope[scope].1 as usize].iter().rev();
            let is_omitted =
                |&frame: &usize| scope_of(frame) == scope && !self.kept.contains(frame);
            *oldest = inward.map(|&frame| frame as usize).find(is_omitted).unwrap_or(GLOBAL);
        }
        let finished = reach.recent.keys().copied().filter(|&frame| !reach.has_found(frame));
        let others = reach.captured.iter().map(|entry| entry.0 as usize).chain(finished);
        for frame in others.filter(|&frame| !self.kept.contains(frame)) {
            let (count, oldest) = &mut groups[scope_of(frame)];
            if *count == 0 || vm.frame_number(frame) < vm.frame_number(*oldest) {
                *oldest = frame;
            }
            *count += 1;
        }
        let by_size = groups
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|&(count, oldest)| (count.min(1 << 27) << 36 | vm.frame_number(oldest), oldest));
        let run = |oldest: usize| OmittedRun {
            label: view.label(oldest),
            is_form: vm.scope_of(oldest).is_form().then_some(true),
            parent: Some(view.frame_id(vm.drawn(vm.cx.heap.parent(oldest)))),
            first: view.frame_id(oldest),
            count: groups[scope_of(oldest)].0,
        };
        sorted_by_key(by_size).rev().take(MAX_RUNS).map(run).collect()
    }
}

/// The number of objects that a snapshot without bounds would hold, as far as `bounds` allow
/// them to be counted.
fn count(view: View, roots: &[Value], reach: &Reach, bounds: Bounds) -> u64 {
    let heap = &view.vm.cx.heap;
    let (mut seen, mut pending, mut count) = (AddressSet::new(heap), roots.to_vec(), 0);
    let captured: Vec<u32> = reach.captured.iter().map(|entry| entry.0).collect();
    for frames in [&reach.stack.frames, &captured] {
        for &frame in frames.iter().take(bounds.total) {
            if has_pointer(heap.contents(frame as usize, &view.vm.program.sizes)) {
                pending.extend(view.variables(frame as usize).map(|(_, _, value)| value));
            }
        }
    }
    let mut parts_left = bounds.total.saturating_mul(4);
    while let Some(mut object) = pending.pop() {
        // Most of a big heap is lists, which are worth a path of their own.
        while let Some((car, cdr)) = heap.pair(object)
            && parts_left >= 2
            && seen.insert(object.address())
        {
            (count, parts_left, object) = (count + 1, parts_left - 2, cdr);
            if car.is_pointer() {
                pending.push(car);
            }
        }
        if view.has_identity(object) && seen.insert(object.address()) {
            count += 1;
            view.parts(object, bounds.parts.min(parts_left), &mut |part| {
                if parts_left > 0 {
                    parts_left -= 1;
                    pending.extend(part.is_pointer().then_some(part))
                }
            });
        }
    }
    count
}
