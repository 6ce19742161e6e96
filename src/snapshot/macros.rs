//! The parts of a sentence that concern the learner's macros: how a use expands, and where a name
//! that a template introduces is looked up.

use super::View;
use super::sentences::WIDTH;
use crate::compile::{Op, Pc};
use crate::expand::Expansion;
use crate::machine::StepKind;
use crate::syntax::Ident;
use crate::syntax::spelling::cut;

/// The most characters for an expansion.
const EXPANSION_WIDTH: usize = 160;
/// The most expansions in one sentence: the innermost.
const MAX_EXPANSIONS: usize = 2;

impl<'a> View<'a> {
    /// Prefixes `sentence` with the expansions of the macro uses that evaluation has just reached.
    /// An expansion is not a step of its own, since it changes no frame.
    pub(super) fn with_expansions(self, sentence: String) -> String {
        let last = self.vm.last();
        if matches!(last.kind, StepKind::Start | StepKind::Abandon | StepKind::Fail) {
            return sentence;
        }
        let expansions = self.expansions_before(last.at).into_iter().rev();
        let expansions = expansions.map(|Expansion { usage, result, .. }| {
            format!("{} expands to {}. ", usage.to_text(WIDTH), result.to_text(EXPANSION_WIDTH))
        });
        expansions.chain([sentence]).collect()
    }

    /// The expansions whose first step is the instruction at `at`, innermost first. One that has no
    /// step of its own is reported with the next step, if it is sure to have been evaluated by then.
    fn expansions_before(self, at: Pc) -> Vec<&'a Expansion> {
        let code = &self.vm.program.code;
        let first = code.procedures[code.instructions[at].owner as usize].code.start;
        let before = |pc: Pc| code.expansions.partition_point(|&(start, _)| start < pc);
        let earlier = &code.expansions[before(first)..before(at + 1)];
        if earlier.is_empty() {
            return Vec::new();
        }
        let target = |pc: Pc| match code.instructions[pc].op {
            Op::Jump(target) | Op::Branch(target, _) | Op::ShortCircuit { target, .. } => {
                Some(target).filter(|&target| target <= at)
            }
            _ => None,
        };
        // For each instruction from `first`, whether a run can go from it to `at` without a step.
        let mut leads_here = vec![true; at + 1 - first];
        for pc in (first..at).rev() {
            let instruction = &code.instructions[pc];
            let falls_through =
                !matches!(instruction.op, Op::Jump(_) | Op::Return | Op::Iterate { .. });
            let mut next = target(pc).into_iter().chain(falls_through.then_some(pc + 1));
            leads_here[pc - first] = !instruction.step && next.any(|next| leads_here[next - first]);
        }
        let is_bypassed = |start: Pc| (first..start).any(|pc| target(pc) > Some(start));
        // An expansion that has steps of its own is reported at those, and not at a later step.
        let span = code.instructions[at].span();
        let is_reported = |(start, expansion): &&(Pc, Expansion)| {
            !is_bypassed(*start)
                && (code.instructions[*start..at].iter().all(|between| !between.step)
                    || span.is_some_and(|span| expansion.result.holds(span)))
        };
        let begun = earlier.iter().rev().filter(|(start, _)| leads_here[start - first]);
        let begun = begun.take(MAX_EXPANSIONS).filter(is_reported);
        begun.map(|(_, expansion)| expansion).collect()
    }

    /// If a template introduced the last step's name, hygiene hides the use site's variables of that
    /// name. This removes their frames from the start of `path`, and returns a remark that says why.
    pub(super) fn skip_frames_of_use(self, path: &mut Vec<usize>) -> Option<String> {
        let name = self.vm.last_name()?;
        let site = self.vm.instruction(self.vm.last().at).site.as_ref()?;
        let variable = site.items().and_then(|form| form.get(1)).unwrap_or(site);
        let Ident::Alias(_) = variable.ident()? else { return None };
        let binds = |&frame: &usize| self.vm.scope_of(frame).slot_of(name).is_some();
        let last = path[..path.len() - 1].iter().rposition(binds)?;
        let other = self.frame_name(path.drain(..=last).next_back()?);
        let name = cut(name, WIDTH);
        Some(format!(
            " This {name} is the macro's: it means the {name} where the macro was defined, not the one in {other}."
        ))
    }
}
