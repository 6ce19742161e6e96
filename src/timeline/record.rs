//! The facts that are recorded the first time that a step is taken: results, endings and samples.

use std::ops::Range;

use crate::machine::{Pause, Phase, StepKind, Vm};
use crate::print::{Style, to_text};
use crate::syntax::Span;
use crate::value::{Kind, Value};

/// The most samples that are kept.
const MAX_SAMPLES: usize = 600;
/// The activations that a sample counts exactly. A deeper stack's depth is estimated.
const EXACT_DEPTH: usize = 100;

/// How an entry ended.
#[derive(Clone)]
pub struct Ending {
    /// Its last step.
    pub step: u64,
    /// Its phase then. `Running` means that it was abandoned.
    pub phase: Phase,
    /// Its value, as `write` prints it.
    pub value: Option<String>,
    /// The part of the output that is its own.
    pub output: Range<usize>,
}

/// The end of a top-level form, or of an entry that failed.
pub struct FormEnd {
    pub step: u64,
    /// The form, unless it failed.
    pub span: Option<Span>,
    /// Its value as a REPL shows it, if it has one.
    pub text: Option<String>,
}

/// A point of the overview.
#[derive(Clone, Copy)]
pub struct Sample {
    pub step: u64,
    /// The calls under way.
    pub depth: u64,
    /// The bytes printed so far.
    pub printed: usize,
}

pub struct Record {
    /// The furthest step.
    pub frontier: u64,
    /// One for each entry that has ended.
    pub endings: Vec<Ending>,
    /// In order of step.
    pub forms: Vec<FormEnd>,
    /// One for every `interval` steps.
    pub samples: Vec<Sample>,
    /// The style and the most characters of each `FormEnd::text`.
    pub result_format: (Style, usize),
    interval: u64,
}

impl Record {
    pub(super) fn new(vm: &Vm) -> Self {
        let samples = vec![Sample { step: 0, depth: 0, printed: vm.cx.world.printed }];
        Self {
            frontier: 0,
            endings: Vec::new(),
            forms: Vec::new(),
            samples,
            result_format: (Style::Print, 200),
            interval: 1,
        }
    }

    /// The step at which the next sample is due.
    pub(super) fn next_sample(&self) -> u64 {
        (self.frontier / self.interval + 1) * self.interval
    }

    /// Records whatever is new about the machine's state. `pause` is why it last stopped running.
    pub(super) fn update(&mut self, vm: &Vm, pause: Option<&Pause>) {
        let step = vm.state.step;
        let form = match pause {
            Some(&Pause::Form { value, is_definition }) => Some((value, is_definition)),
            _ => None,
        };
        let value = form.map(|(value, _)| value).filter(|&value| {
            value != Value::VOID
                && vm.cx.heap.fields_of(value, Kind::Values).is_none_or(|values| !values.is_empty())
        });
        if step > self.frontier {
            if step >= self.next_sample() {
                self.sample(vm);
            }
            self.frontier = step;
            if let Some((_, is_definition)) = form {
                let (style, width) = self.result_format;
                let text = value
                    .filter(|_| !is_definition)
                    .map(|value| to_text(&vm.cx, value, style, width));
                self.forms.push(FormEnd { step, span: vm.instruction(vm.last().at).span(), text });
            } else if vm.is_at_rest() && vm.last().kind == StepKind::Fail {
                self.forms.push(FormEnd { step, span: None, text: None });
            }
        }
        if !matches!(vm.state.phase, Phase::Running) && self.endings.len() < vm.state.entries {
            self.end(
                vm,
                value.map(|value| {
                    to_text(&vm.cx, value, Style::Write, vm.cx.limits.output as usize)
                }),
            );
        }
    }

    /// Notes that the current entry ends here.
    pub(super) fn end(&mut self, vm: &Vm, value: Option<String>) {
        let output = self.printed_before(self.endings.len())..vm.cx.world.printed;
        self.endings.push(Ending {
            step: vm.state.step,
            phase: vm.state.phase.clone(),
            value,
            output,
        });
    }

    /// Where the output of the entry at `index` starts, once those before it have ended.
    pub fn printed_before(&self, index: usize) -> usize {
        self.endings[..index.min(self.endings.len())]
            .last()
            .map_or(self.samples[0].printed, |ending| ending.output.end)
    }

    fn sample(&mut self, vm: &Vm) {
        self.samples.push(Sample {
            step: vm.state.step,
            depth: vm.depth(EXACT_DEPTH),
            printed: vm.cx.world.printed,
        });
        if self.samples.len() > MAX_SAMPLES {
            self.interval *= 4;
            let interval = self.interval;
            self.samples.retain(|sample| sample.step.is_multiple_of(interval));
        }
    }
}
