//! The expander makes only valid code, so these tests damage compiled code by hand.

use super::verify;
use crate::builtins::name_of;
use crate::compile::{Code, Op, Unit, compile};
use crate::expand::{Expander, GLOBAL_SCOPE, Place, Progress, Request, ScopeKind, Scopes};
use crate::options::Settings;
use crate::runtime::Context;
use crate::syntax::read_program;
use crate::value::Value;

const PROGRAM: &str = "(define (f a)
    (let ((b (if a (g a) 2))) (do ((i 0 (+ i 1))) ((= i b)) (set! a (lambda () b))))
    a)";

/// The verifier's message about `PROGRAM` after some damage.
fn verdict(damage: impl FnOnce(&mut Code, &mut Scopes)) -> Result<(), String> {
    let settings = Settings::default();
    let (language, mut cx) = (settings.language, Context::new(&settings, || 0.0, name_of));
    let form = read_program(PROGRAM, 0, language).unwrap().forms.remove(0);
    let mut expander = Expander::new(settings.model);
    let request = Request::new(form.clone(), GLOBAL_SCOPE, language, false);
    let Ok(Progress::Done(tree)) = expander.expand(request) else { panic!("it must expand") };
    let (mut code, mut scopes, unit) = (Code::default(), expander.scopes, Unit::Form(Some(form)));
    let first = compile(&tree, &unit, GLOBAL_SCOPE, language, &scopes, &mut code, &mut cx);
    let sizes: Vec<u32> = scopes.all.iter().map(|scope| scope.variables.len() as u32).collect();
    damage(&mut code, &mut scopes);
    verify(&mut code, first, true, &scopes, &sizes).map_err(|error| error.message)
}

/// Replaces the last instruction for which `change` has a replacement.
#[track_caller]
fn rejects(words: &str, change: impl Fn(Op) -> Option<Op>) {
    let message = verdict(|code, _| {
        let mut instructions = code.instructions.iter_mut().rev();
        instructions.find_map(|old| change(old.op).map(|new| old.op = new)).unwrap();
    });
    assert!(message.as_ref().is_err_and(|message| message.contains(words)), "{message:?}");
}

#[test]
fn sound_code_passes() {
    assert_eq!(verdict(|_, _| {}), Ok(()));
}

#[test]
fn a_variable_must_be_on_the_chain_of_frames() {
    let set = |place| move |op| matches!(op, Op::Set(_)).then_some(Op::Set(place));
    rejects("does not have", set(Place::Local { up: 2, slot: 1 }));
    rejects("not open there", set(Place::Local { up: 3, slot: 0 }));
    rejects("cell that does not exist", set(Place::Global(9999)));
    let message = verdict(|code, scopes| {
        scopes[code.procedures.last().unwrap().scope].kind = ScopeKind::DynamicCall;
    });
    assert!(message.unwrap_err().contains("dynamically scoped"));
}

#[test]
fn frames_must_nest_as_their_scopes_do() {
    rejects("did not open", |op| matches!(op, Op::Call { count: 1, .. }).then_some(Op::Leave));
    rejects("wrong parent", |op| match op {
        Op::Enter { scope, count } => Some(Op::Enter { scope: scope + 1, count }),
        _ => None,
    });
    rejects("wrong frame", |op| (op == Op::Closure(2)).then_some(Op::Closure(3)));
}

#[test]
fn jumps_must_stay_in_their_procedure_and_agree_on_the_stack() {
    let jump = |to: fn(usize) -> usize| {
        move |op| {
            if let Op::Branch(at, choice) = op { Some(Op::Branch(to(at), choice)) } else { None }
        }
    };
    rejects("out of its procedure", jump(|at| at + 100));
    rejects("jumps back", jump(|_| 0));
    rejects("wrong depth", jump(|at| at - 1));
    rejects("more values than", |op| (op == Op::Pop).then_some(Op::Slide));
    rejects("above the top", |op| matches!(op, Op::Get(_)).then_some(Op::Pick(5)));
}

#[test]
fn code_holds_no_pointer_and_ends_as_its_kind_must() {
    rejects("address", |op| matches!(op, Op::Get(_)).then_some(Op::Constant(Value::pair_at(2))));
    rejects("returns from", |op| matches!(op, Op::Finish { .. }).then_some(Op::Return));
    let finish = Op::Finish { cell: None, is_definition: false };
    rejects("finishes", |op| (op == Op::Return).then_some(finish));
}
