//! Describes a call or a result at the step where it happens, since its values may be mutated later.

use super::Call;
use crate::builtins::is_internal;
use crate::expand::Parameter;
use crate::machine::{Activation, Vm};
use crate::print::{Style, procedure_name, to_drawn_text};
use crate::snapshot::View;
use crate::syntax::spelling::cut;
use crate::value::Value;

/// The most characters of one value or name.
const WIDTH: usize = 200;
/// The most arguments of one call. An ellipsis stands for the others.
const MAX_ARGUMENTS: usize = 12;
/// The most hidden activations that are searched for the learner's code that led to a call.
const MAX_HIDDEN: usize = 64;

/// The call frame of an activation, if it runs a procedure that the learner wrote.
pub(super) fn call_frame(vm: &Vm, activation: &Activation) -> Option<usize> {
    let procedure = vm.instruction(activation.at).owner as usize;
    let is_call = vm.program.code.procedures[procedure].is_lambda
        && View { vm }.is_learners_procedure(procedure);
    is_call.then(|| vm.own_frames(activation.frame, activation.at).last())?
}

/// The name by which a call is shown and chosen.
pub(super) fn name(vm: &Vm, frame: usize) -> String {
    cut(&View { vm }.label(frame), WIDTH)
}

/// The call that the last step made.
pub(super) fn call(vm: &Vm) -> Call {
    let (view, last) = (View { vm }, vm.last());
    let waiting = || vm.waiting_in(vm.running().below).take(MAX_HIDDEN);
    let via = vm
        .builtin_among(waiting())
        .filter(|_| vm.instruction(last.at).site.is_none())
        .and_then(|builtin| procedure_name(&vm.cx, builtin))
        .filter(|name| !is_internal(name));
    let span =
        vm.visible_span(last.at).or_else(|| waiting().find_map(|outer| vm.visible_span(outer.at)));
    Call {
        frame: Some(view.frame_id(last.frame)),
        name: name(vm, last.frame),
        arguments: arguments(vm, last.frame),
        via: via.map(Into::into),
        span: span.and_then(|span| view.span(span)),
        ..Call::default()
    }
}

/// Reads the arguments back from the parameters of a frame that has just been opened.
fn arguments(vm: &Vm, frame: usize) -> Vec<String> {
    let heap = &vm.cx.heap;
    let procedure = &vm.program.code.procedures[vm.instruction(vm.state.pc).owner as usize];
    let mut texts = Vec::new();
    for (slot, parameter) in procedure.parameters.iter().enumerate() {
        let value = heap.slot(frame, slot);
        match parameter {
            _ if value == Value::DEFAULT || texts.len() > MAX_ARGUMENTS => {}
            Parameter::Keyword { name, .. } => {
                texts.push(format!("#:{} {}", cut(name, WIDTH), expression(vm, value)));
            }
            Parameter::Rest => {
                let pairs = std::iter::successors(heap.pair(value), |&(_, rest)| heap.pair(rest));
                texts.extend(pairs.take(MAX_ARGUMENTS + 1).map(|(item, _)| expression(vm, item)));
            }
            _ => texts.push(expression(vm, value)),
        }
    }
    if texts.len() > MAX_ARGUMENTS {
        texts.splice(MAX_ARGUMENTS.., ["…".into()]);
    }
    texts
}

/// A value as it would be written in a call, so that a list is not taken for another call.
fn expression(vm: &Vm, value: Value) -> String {
    if let Some(name) = procedure_name(&vm.cx, value) {
        return cut(name, WIDTH);
    }
    let text = printed(vm, value);
    let printer = &vm.cx.world.language.printer;
    let is_list = value.is_pair() && text.starts_with('(') && !printer.draws_expressions;
    let needs_quote =
        (is_list || value == Value::NIL || value.as_symbol().is_some()) && !printer.as_expression;
    if needs_quote { format!("'{text}") } else { text }
}

/// A returned value as the top level would show it. The unspecified value has no text.
pub(super) fn result(vm: &Vm, value: Value) -> Option<String> {
    (value != Value::VOID).then(|| printed(vm, value))
}

/// A closure with no name is told from others by its parameters.
fn printed(vm: &Vm, value: Value) -> String {
    let view = View { vm };
    if view.is_learners(value) && procedure_name(&vm.cx, value).is_none() {
        let parameters = view.parameters(vm.cx.heap.mark(value) as usize).join(" ");
        return format!("λ({})", cut(&parameters, WIDTH));
    }
    to_drawn_text(&vm.cx, value, Style::Print, WIDTH)
}
