//! Sentences for promises, parameters, continuations and exceptions.

use super::{WIDTH, head_of, in_words};
use crate::builtins::{name_of, named};
use crate::machine::StepKind;
use crate::runtime::Register;
use crate::snapshot::View;
use crate::syntax::Syntax;
use crate::syntax::spelling::cut;
use crate::value::{Kind, Value, marks};

/// Where a built-in finds the promise that it forces.
#[derive(Clone, Copy)]
enum Forces {
    Argument,
    Car,
    Cdr,
}

/// The built-ins that do nothing but force one promise.
const FORCERS: [(&str, Forces); 6] = [
    ("force", Forces::Argument),
    ("stream-car", Forces::Car),
    ("stream-first", Forces::Car),
    ("stream-cdr", Forces::Cdr),
    ("stream-rest", Forces::Cdr),
    ("cdr-stream", Forces::Cdr),
];

fn forces(builtin: Value) -> Option<Forces> {
    let name = name_of(builtin.as_builtin()?);
    FORCERS.iter().find(|row| row.0 == name).map(|row| row.1)
}

/// A message without its line breaks, or the spaces that indent and align `label: value` lines.
fn on_one_line(message: &str) -> String {
    if !message.contains('\n') {
        return message.into();
    }
    let unpadded = |line: &str| match line.trim().split_once(' ') {
        Some((label, value)) if label.ends_with(':') => format!("{label} {}", value.trim_start()),
        _ => line.trim().into(),
    };
    message.lines().map(unpadded).collect::<Vec<_>>().join(" ")
}

impl View<'_> {
    /// The code that an unforced promise holds, and the name of its frame where frames are drawn.
    fn promised_code(self, promise: Value) -> Option<(String, Option<String>)> {
        let (body, frame) = self.promise_body(promise)?;
        let code: Vec<_> = body.iter().take(4).map(|part| self.quote(part, frame)).collect();
        let frame = (!self.substitutes()).then(|| self.frame_name(self.vm.drawn(frame)));
        Some((cut(&code.join(" "), WIDTH), frame))
    }

    /// The sentence for the promise that the form `keyword` has just made.
    pub(super) fn delay_sentence(self, keyword: &str) -> String {
        let (code, frame) = self.promised_code(self.vm.last().value).unwrap_or(("it".into(), None));
        let remembers = frame.map_or(String::new(), |frame| format!(" that remembers {frame}"));
        format!("{keyword}: leave {code} unevaluated, in a promise{remembers}.")
    }

    /// The sentence for a built-in that is about to force a promise, if that was the last step.
    pub(super) fn force_sentence(self, name: &str) -> Option<String> {
        let (heap, last) = (&self.vm.cx.heap, self.vm.last());
        let argument = *last.arguments.first().filter(|_| last.kind == StepKind::Begin)?;
        let (promise, subject) = match forces(last.other)? {
            Forces::Argument => (argument, "it"),
            Forces::Car => (heap.pair(argument)?.0, "the promise of its first item"),
            Forces::Cdr => (heap.pair(argument)?.1, "the promise of its rest"),
        };
        let &[is_forced, value] = heap.fields_of(promise, Kind::Promise)? else { return None };
        // Only a Racket stream delays its first item; another may simply hold a promise there.
        if matches!(forces(last.other)?, Forces::Car) && heap.mark(argument) != marks::LAZY_PAIR {
            return None;
        }
        let outcome = match self.promised_code(promise) {
            _ if is_forced.is_true() => {
                format!(
                    "is forced already and remembers {}, so nothing is evaluated",
                    self.describe(value)
                )
            }
            Some((code, frame)) => format!(
                "is forced for the first time, so evaluate {code}{} and remember the value",
                frame.map_or(String::new(), |frame| format!(" in {frame}"))
            ),
            None => "is forced for the first time, and will remember its value".into(),
        };
        Some(format!("Apply {name} to {}: {subject} {outcome}.", self.describe(argument)))
    }

    /// The sentence for reading or setting a parameter, if that was the last step.
    pub(super) fn parameter_sentence(self) -> Option<String> {
        let (cx, last) = (&self.vm.cx, self.vm.last());
        let is_parameter = cx.heap.fields_of(last.other, Kind::Bound)?[0] == named("%parameter");
        if !is_parameter {
            return None;
        }
        // In a term, the parameter's name has been replaced by its value.
        let name = self.last_site().and_then(head_of).filter(|_| !self.substitutes());
        let name = name.map_or(String::new(), |name| format!(" {name}"));
        if let Some(&value) = last.arguments.first() {
            let value = self.describe(value);
            return Some(format!("Apply the parameter{name} to {value}, which changes its value."));
        }
        let source = match self.parameter_bindings().any(|(parameter, _)| parameter == last.other) {
            true => "the value that parameterize has bound it to",
            false => "its own value",
        };
        Some(format!(
            "Apply the parameter{name}, which gives {source}, {}.",
            self.describe(last.value)
        ))
    }

    /// The parameters that `parameterize` has bound, innermost first, with their values.
    fn parameter_bindings(self) -> impl Iterator<Item = (Value, Value)> {
        let cx = &self.vm.cx;
        let first = cx.heap.pair(cx.register(Register::Parameters));
        let entries = std::iter::successors(first, move |&(_, rest)| cx.heap.pair(rest));
        entries.filter_map(move |(entry, _)| cx.heap.pair(entry))
    }

    /// A remark for the first step in the body of a promise or of `parameterize`.
    pub(in crate::snapshot) fn body_remark(self) -> Option<String> {
        let (vm, last) = (self.vm, self.vm.last());
        let (owner, running) = (vm.instruction(last.at).owner as usize, vm.running());
        let start = vm.program.code.procedures[owner].code.start;
        let is_first = vm.instruction(running.at).owner as usize == owner
            && vm.visible_span(last.at).is_some()
            && !self.is_learners_procedure(owner)
            && !(start..last.at).any(|at| vm.instruction(at).step);
        let caller = vm.instruction(vm.waiting_in(running.below).next().filter(|_| is_first)?.at);
        let library =
            vm.cx.procedures.get(caller.owner as usize).filter(|_| caller.site.is_none())?;
        match library.name.as_deref()? {
            // A built-in that forces one promise has said so itself.
            "force" => vm
                .builtin_among(vm.waiting_in(running.below))
                .and_then(forces)
                .is_none()
                .then(|| "This is the body of a promise that is being forced.".into()),
            "%parameterize" => {
                let form = vm.program.code_around(vm.cx.procedures[owner].source.span()).pop()?;
                let is_written = self.keyword_of(form) == Some("parameterize");
                let clauses = form.items()?.get(1).filter(|_| is_written)?.items()?;
                let binding = |(clause, (_, value)): (&Syntax, (Value, Value))| {
                    Some(format!(
                        "{} to {}",
                        self.quote(clause.items()?.first()?, last.from),
                        self.describe(value)
                    ))
                };
                let bindings = in_words(
                    clauses.iter().zip(self.parameter_bindings()).filter_map(binding).collect(),
                );
                (!bindings.is_empty())
                    .then(|| format!("parameterize binds {bindings} while this body runs."))
            }
            _ => None,
        }
    }

    pub(in crate::snapshot) fn jump_sentence(self) -> String {
        format!(
            "Jump: drop what was waiting, and give {} to what the continuation remembers, in {}.",
            self.describe(self.vm.last().value),
            self.frame_name(self.vm.current_frame())
        )
    }

    pub(in crate::snapshot) fn raise_sentence(self) -> String {
        let raised = self.vm.last().value;
        let raised = match self.vm.message_of(raised) {
            Some(message) => {
                format!("the error “{}”", cut(&on_one_line(&message), 2 * WIDTH))
            }
            None => self.describe(raised),
        };
        format!("Raise {raised}: the current handler takes over.")
    }
}
