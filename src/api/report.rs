//! The methods of `Machine` that report on a run: snapshots, outcomes, output and the overview.

use super::{DepthSample, Machine, Mark, MarkKind, Outcome, Overview, TestFailure, Tests};
use crate::calls::CallRecorder;
use crate::machine::{Diagnostic, Phase, Stage};
use crate::snapshot::{Detail, FormValue, Lookup, Reference, Snapshot, Status, View};

/// The most top-level values in a snapshot, and the most marks of forms in an overview.
const MAX_FORMS: usize = 1000;

fn status_of(diagnostic: &Diagnostic) -> Status {
    if diagnostic.stage == Stage::Limit { Status::Limit } else { Status::Error }
}

impl Machine {
    fn view(&self) -> View<'_> {
        View { vm: &self.timeline.vm }
    }

    /// A view of the current step, after any replay that it needs.
    fn settled(&mut self) -> View<'_> {
        self.timeline.prepare_snapshot();
        self.view()
    }

    /// Everything there is to draw at the current step.
    pub fn snapshot(&mut self) -> Snapshot {
        self.snapshot_in(Detail::default())
    }

    /// The same, with other bounds on its size.
    pub fn snapshot_in(&mut self, detail: Detail) -> Snapshot {
        if !self.settings.model.substitutes {
            return self.frames_in(detail);
        }
        let (terms, omitted) = self.rewritten(detail);
        let mut snapshot =
            Snapshot { terms_omitted: (omitted > 0).then_some(omitted), ..self.frames_in(detail) };
        self.view().substitute(&mut snapshot, terms);
        snapshot
    }

    /// The snapshot of frames, from which the substitution model's is derived.
    fn frames_in(&mut self, detail: Detail) -> Snapshot {
        self.settled();
        let (step, vm, record) = (self.position(), &self.timeline.vm, &self.timeline.record);
        let has_steps = |index| {
            vm.program.entry(index).is_some_and(|text| {
                !text.is_hidden && !text.forms.as_ref().is_ok_and(Vec::is_empty)
            })
        };
        let has_more =
            step < record.frontier || (vm.state.entries..vm.program.entries.len()).any(has_steps);
        // Use the diagnostic of the first run: on a replay more code is compiled, which can change a hint.
        let ending = vm.state.entries.checked_sub(1).and_then(|index| record.endings.get(index));
        let diagnostic = match (&vm.state.phase, ending.map(|ending| &ending.phase)) {
            (Phase::Failed(_), Some(Phase::Failed(diagnostic))) => Some(diagnostic),
            _ => self.timeline.limit().filter(|_| step == record.frontier),
        };
        let status = match diagnostic {
            Some(diagnostic) => status_of(diagnostic),
            None if has_more || matches!(vm.state.phase, Phase::Running) => Status::Paused,
            None => Status::Done,
        };
        let forms =
            record.forms[..record.forms.partition_point(|form| form.step <= step)].iter().rev();
        let values = forms.filter_map(|form| {
            Some(FormValue { text: form.text.clone()?, span: self.view().span(form.span?)? })
        });
        let mut results: Vec<_> = values.take(MAX_FORMS).collect();
        results.reverse();
        self.view().snapshot(detail, status, diagnostic.map(|diagnostic| &**diagnostic), results)
    }

    /// Where `name` is found from a frame, or from the current one. `None` if there is no such frame.
    pub fn lookup(&mut self, name: &str, frame: Option<&str>) -> Option<Lookup> {
        match self.settings.model.substitutes {
            true => self.settled().lookup_in_table(name, frame),
            false => self.settled().lookup(name, frame),
        }
    }

    /// The binding that the name at a UTF-16 offset of a text refers to.
    pub fn reference(&mut self, source: u32, offset: u32) -> Option<Reference> {
        self.settled().reference(source, offset)
    }

    /// Begins to record the run's tree of calls, in full detail around the current step. With
    /// `only`, the tree has just the calls of the procedure of that name.
    ///
    /// ```
    /// let mut machine = framewalk::Machine::default();
    /// machine.eval("(define (square x) (* x x)) (square (square 2))");
    /// let tree = machine.calls(None).finish();
    /// assert_eq!(tree.calls[1].arguments, ["4"]);
    /// assert_eq!(tree.calls[1].changes[0].value.as_deref(), Some("16"));
    /// ```
    pub fn calls(&mut self, only: Option<&str>) -> CallRecorder {
        CallRecorder::new(&mut self.timeline, only)
    }

    /// Has a finished recording of this machine's calls go on to the current step, which saves
    /// replaying the run from its start. False if that step is not shortly after its window.
    pub fn extend_calls(&self, recorder: &mut CallRecorder) -> bool {
        recorder.extend(&self.timeline)
    }

    /// How the appended text with this number has ended, or how far it has come.
    pub fn outcome(&self, source: u32) -> Outcome {
        let (vm, record) = (&self.timeline.vm, &self.timeline.record);
        let index =
            vm.program.entries.iter().rposition(|&entry| entry == source).unwrap_or(usize::MAX);
        let ending = record.endings.get(index);
        let is_current = index == record.endings.len();
        let (status, diagnostic) = match ending.map(|ending| &ending.phase) {
            Some(Phase::Failed(diagnostic)) => (status_of(diagnostic), Some(diagnostic)),
            Some(Phase::Done | Phase::Exited(_)) => (Status::Done, None),
            None if index != usize::MAX && self.timeline.limit().is_some() => {
                (Status::Limit, self.timeline.limit())
            }
            _ => (Status::Paused, None),
        };
        let output = match ending {
            Some(ending) => ending.output.clone(),
            None if is_current => record.printed_before(index)..vm.cx.host.output.len(),
            None => 0..0,
        };
        Outcome {
            status,
            value: ending.and_then(|ending| ending.value.clone()),
            output: vm.cx.host.output[output].into(),
            error: diagnostic.map(|diagnostic| self.view().problem(diagnostic)),
        }
    }

    /// The status that the last text gave to `exit`, if it called that.
    pub fn exit_code(&self) -> Option<i32> {
        match self.timeline.record.endings.last()?.phase {
            Phase::Exited(status) if self.timeline.is_complete() => Some(status),
            _ => None,
        }
    }

    /// What has been printed for the first time since the last call.
    pub fn take_output(&mut self) -> String {
        let output = &self.timeline.vm.cx.host.output;
        output.get(std::mem::replace(&mut self.taken, output.len())..).unwrap_or("").into()
    }

    /// As `take_output`, but only as far as the text went to the error port, if `errors`, or else
    /// as far as it did not. Taking the two in turn until both are empty keeps their order.
    pub fn take_stream(&mut self, errors: bool) -> String {
        let host = &self.timeline.vm.cx.host;
        let next = host.error_parts.partition_point(|part| part.end <= self.taken);
        let end = match host.error_parts.get(next) {
            Some(part) if errors && part.start <= self.taken => part.end,
            _ if errors => self.taken,
            Some(part) => part.start.max(self.taken),
            None => host.output.len(),
        };
        host.output.get(std::mem::replace(&mut self.taken, end)..end).unwrap_or("").into()
    }

    /// The memory that the program's data and waiting calls take, in bytes. That includes garbage
    /// which has yet to be collected, so it can be twice the live data, or 24 MB more.
    pub fn data_bytes(&self) -> usize {
        self.timeline.vm.bytes()
    }

    /// The memory that checkpoints take, in bytes.
    pub fn timeline_bytes(&self) -> usize {
        self.timeline.bytes()
    }

    /// The shape of the run so far.
    pub fn overview(&self) -> Overview {
        let record = &self.timeline.record;
        let stride = record.forms.len() / MAX_FORMS + 1;
        let forms = record
            .forms
            .iter()
            .enumerate()
            .filter(|(index, form)| index % stride == 0 || form.span.is_none());
        let mut marks: Vec<Mark> = forms
            .map(|(_, form)| Mark {
                step: form.step,
                kind: if form.span.is_some() { MarkKind::Form } else { MarkKind::Error },
                span: form.span.and_then(|span| self.view().span(span)),
            })
            .collect();
        let ends = record.samples.iter().map(|sample| (sample.step, sample.printed));
        let mut printed = record.samples[0].printed;
        for (step, now) in ends.chain([(record.frontier, self.timeline.vm.cx.host.output.len())]) {
            if std::mem::replace(&mut printed, now) < now {
                marks.insert(
                    marks.partition_point(|mark| mark.step <= step),
                    Mark { step, kind: MarkKind::Output, span: None },
                );
            }
        }
        let depths = record
            .samples
            .iter()
            .map(|sample| DepthSample { step: sample.step, depth: sample.depth })
            .collect();
        let (complete, tests) = (self.timeline.is_complete(), self.tests());
        Overview { steps: record.frontier, complete, depths, marks, tests }
    }

    fn tests(&self) -> Tests {
        let vm = &self.timeline.vm;
        let record = &vm.cx.host.tests;
        let failures = record.failures.iter().map(|failure| TestFailure {
            step: failure.step,
            span: self.view().span(failure.span),
            report: failure.report.clone(),
        });
        Tests {
            passed: record.tally.passed,
            failed: record.tally.failed,
            failures: failures.collect(),
            has_submodule: vm
                .program
                .entries
                .iter()
                .any(|&text| vm.program.expander.has_tests(text)),
        }
    }
}
