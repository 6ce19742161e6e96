//! Proves frames of a large state's window to be unreachable, which a partial walk cannot do.

use rustc_hash::FxHashSet;

use crate::machine::Vm;
use crate::value::{AddressSet, Kind};

/// Those of `frames` that are unreachable, with their unreachable ancestors. `found` is what a
/// partial walk has marked. A frame is left out if it has a reachable ancestor that was not found,
/// since the snapshot could not say what keeps that alive.
pub(super) fn finished_among(vm: &Vm, frames: &[usize], found: &AddressSet) -> FxHashSet<usize> {
    let unfound = |frame: usize| vm.chain(frame).take_while(|&frame| !found.contains(frame));
    let mut candidates = FxHashSet::default();
    for &frame in frames {
        let _ = unfound(frame).all(|frame| candidates.insert(frame));
    }
    if !may_be_held(vm, &candidates, found) {
        return candidates;
    }
    let live = vm.reachable();
    let is_finished = |&frame: &usize| unfound(frame).all(|frame| !live.contains(frame));
    frames.iter().copied().filter(is_finished).flat_map(unfound).collect()
}

/// A quick test that usually spares a walk of the whole heap. A pointer to a frame is stored only
/// when a closure, a stack segment or a child frame is made, so only newer objects can hold one.
fn may_be_held(vm: &Vm, frames: &FxHashSet<usize>, found: &AddressSet) -> bool {
    let Some(&oldest) = frames.iter().min() else { return false };
    let (heap, sizes) = (&vm.cx.heap, &vm.program.sizes);
    let leads_to_one = |frame: usize| {
        vm.chain(frame).take_while(|&frame| frame >= oldest).any(|frame| frames.contains(&frame))
    };
    let holds_one = |address: usize| match heap.kind_at(address) {
        Kind::Frame => found.contains(address) && leads_to_one(address),
        Kind::Closure | Kind::Segment => (heap.contents(address, sizes).iter())
            .any(|&value| heap.is(value, Kind::Frame) && leads_to_one(value.address())),
        _ => false,
    };
    !vm.is_in_creation_order(oldest)
        || leads_to_one(vm.state.top_frame)
        || heap.addresses_from(oldest, sizes).any(holds_one)
}
