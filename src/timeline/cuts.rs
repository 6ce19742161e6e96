//! The entries that were ended from outside, and the passage from one entry to the next.

use std::rc::Rc;

use crate::machine::{Diagnostic, Phase, Vm};

/// The step after which an entry was ended from outside. A replay ends it there too.
#[derive(Clone)]
pub(super) struct Cut {
    pub entry: usize,
    pub step: u64,
    /// The limit that the entry met. Without one, it was abandoned.
    pub diagnostic: Option<Rc<Diagnostic>>,
}

/// The result of `prepare`.
pub(super) enum Readiness {
    /// The current entry can run, at most up to this step.
    RunTo(u64),
    /// An entry was ended, abandoned or started, which may have been a step.
    Changed,
    /// Every entry has ended.
    End,
}

/// Makes the next move that is not an instruction, if one is due.
#[inline]
pub(super) fn prepare(vm: &mut Vm, cuts: &[Cut]) -> Readiness {
    let cut = cuts.iter().rfind(|cut| cut.entry + 1 == vm.state.entries);
    match (&vm.state.phase, cut) {
        (Phase::Running, Some(Cut { step, diagnostic, .. })) if vm.state.step >= *step => {
            match diagnostic {
                Some(diagnostic) => vm.fail(diagnostic.clone()),
                None => vm.abandon(),
            }
        }
        (Phase::Running, _) => return Readiness::RunTo(cut.map_or(u64::MAX, |cut| cut.step)),
        _ if vm.state.entries == vm.program.entries.len() => return Readiness::End,
        (Phase::Failed(_), _) => vm.abandon(),
        _ => vm.start_entry(),
    }
    Readiness::Changed
}
