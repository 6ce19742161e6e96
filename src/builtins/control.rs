//! Calling, continuations, multiple values, promises, parameters, errors and `eval`.

use super::arguments::{Answer, string, truth};
use super::{
    Body, Control, Declaration, Demand, Section, constant, declare, named, native, predicate,
};
use crate::languages::{LANGUAGES, SCHEME};
use crate::print::{Style, brief, to_text};
use crate::runtime::{BuiltinError, Context, ErrorKind, Register};
use crate::value::{Kind, Value};

pub(super) const SECTIONS: &[Section] = &[
    Section {
        title: "Control",
        language: &SCHEME,
        declarations: CONTROL,
        library: include_str!("library/control.scm"),
    },
    Section {
        title: "Errors",
        language: &SCHEME,
        declarations: ERRORS,
        library: include_str!("library/errors.scm"),
    },
    Section {
        title: "Promises and boxes",
        language: &SCHEME,
        declarations: PROMISES,
        library: include_str!("library/promises.scm"),
    },
    Section {
        title: "Evaluation",
        language: &SCHEME,
        declarations: EVALUATION,
        library: include_str!("library/evaluation.scm"),
    },
];

const CONTROL: &[Declaration] = &[
    declare(
        "(apply procedure argument more ...)",
        "Calls a procedure; the last argument is a list of further arguments.",
        Body::Control(Control::Apply),
    )
    .reading(Demand::SPINE),
    declare(
        "(call/cc|call-with-current-continuation|call/ec|call-with-escape-continuation procedure)",
        "Calls a procedure with the rest of the computation.",
        Body::Control(Control::CallCc),
    ),
    declare("(%resume continuation value)", "", Body::Control(Control::Resume)),
    predicate("(procedure? value)", "Whether the value can be called.", |cx, args| {
        truth(cx.heap.is_procedure(args[0]))
    }),
    native("(void ignored ...)", "Gives no value.", |_, _| Ok(Value::VOID))
        .reading(Demand::Surface),
    constant("#!default", "What an optional parameter holds when it is left out.", Value::DEFAULT),
    native("(values value ...)", "Returns any number of values.", |cx, args| match args {
        [one] => Ok(*one),
        _ => Ok(cx.heap.object(Kind::Values, args)),
    })
    .reading(Demand::Surface),
    declare("(%receive procedure values)", "", Body::Control(Control::Receive)),
    native("(%spread values formals)", "", match_values),
    native("(%values->list values)", "", |cx, args| {
        let values = cx.heap.fields_of(args[0], Kind::Values).unwrap_or(args).to_vec();
        Ok(cx.heap.list(&values))
    }),
    native("(%winders)", "", |cx, _| Ok(cx.register(Register::Winders))),
    native("(%handlers)", "", |cx, _| Ok(cx.register(Register::Handlers))),
    native("(%parameters)", "", |cx, _| Ok(cx.register(Register::Parameters))),
    native("(%set-winders! list)", "", |cx, args| set(cx, Register::Winders, args[0])),
    native("(%set-handlers! list)", "", |cx, args| set(cx, Register::Handlers, args[0])),
    native("(%set-parameters! list)", "", |cx, args| set(cx, Register::Parameters, args[0])),
    // A winder is a vector of `before`, `after`, and the handlers and parameters that they run with.
    // This adds one, and gives the winders as they were.
    native("(%wind! before after)", "", |cx, args| {
        let [outer, handlers, parameters, _] = cx.world.registers;
        let winder = cx.heap.object(Kind::Vector, &[args[0], args[1], handlers, parameters]);
        let winders = cx.heap.cons(winder, outer);
        cx.set_register(Register::Winders, winders);
        Ok(outer)
    })
    .reading(Demand::Surface),
    // Prepares to run a thunk of the first of the winders, outside that winder, and gives the thunk.
    native("(%winder-thunk! winders index)", "", |cx, args| {
        let (winder, outer) = cx.heap.pair(args[0]).expect("there is a winder");
        let fields = cx.heap.fields(winder);
        let [winders, handlers, parameters, _] = &mut cx.world.registers;
        (*winders, *handlers, *parameters) = (outer, fields[2], fields[3]);
        Ok(fields[args[1].as_index()])
    })
    .reading(Demand::Surface),
    native("(%shared-tail list other)", "", shared_tail).reading(Demand::Surface),
    native("(%register name default)", "", |cx, args| {
        Ok(cx.lookup(Register::Library, args[0]).unwrap_or(args[1]))
    }),
    native("(%register-set! name value)", "", |cx, args| {
        cx.set_library_state(args[0], args[1]);
        Ok(Value::VOID)
    }),
    native("(%make-parameter value converter)", "", |cx, args| {
        let fields = [named("%parameter"), cx.symbol("parameter"), args[0], args[1]];
        Ok(cx.heap.object(Kind::Bound, &fields))
    }),
    native("(%parameter self [value])", "", |cx, args| {
        match (args, cx.entry(Register::Parameters, args[0])) {
            ([parameter], entry) => {
                let given = entry.and_then(|entry| cx.heap.pair(entry));
                return Ok(given.map_or(cx.heap.fields(*parameter)[2], |(_, value)| value));
            }
            ([_, value], Some(entry)) => cx.heap.set_cdr(entry, *value),
            ([parameter, value], None) => cx.heap.fields_mut(*parameter)[2] = *value,
            _ => return Err(BuiltinError::of_class("arity", "takes one argument at most")),
        }
        Ok(Value::VOID)
    }),
    native("(%converter parameter)", "", |cx, args| {
        match cx.heap.fields_of(args[0], Kind::Bound) {
            Some(&[builtin, _, _, converter]) if builtin == named("%parameter") => Ok(converter),
            _ if super::ports::CONSOLE_PARAMETERS.contains(&args[0]) => Ok(Value::FALSE),
            _ => Err(BuiltinError::wrong_type("a parameter", args[0])),
        }
    }),
];

fn set(cx: &mut Context, register: Register, value: Value) -> Answer {
    cx.set_register(register, value);
    Ok(Value::VOID)
}

/// The value for each name in `formals`, as a list. A rest name takes a list of those left over.
fn match_values(cx: &mut Context, args: &[Value]) -> Answer {
    let mut values = cx.heap.fields_of(args[0], Kind::Values).unwrap_or(&args[..1]).to_vec();
    let (mut count, mut names) = (0, args[1]);
    while let Some((_, rest)) = cx.heap.pair(names) {
        (count, names) = (count + 1, rest);
    }
    if count > values.len() || (names == Value::NIL && count < values.len()) {
        let given = cx.heap.list(&values);
        let (formals, given) = (brief(cx, args[1]), brief(cx, given));
        return Err(BuiltinError::new(format!("cannot bind the names {formals} to {given}")));
    }
    if names != Value::NIL {
        let rest = cx.heap.list(&values[count..]);
        values.truncate(count);
        values.push(rest);
    }
    Ok(cx.heap.list(&values))
}

/// The longest tail that two lists have in common, pair for pair.
fn shared_tail(cx: &mut Context, args: &[Value]) -> Answer {
    let tails = |list| std::iter::successors(Some(list), |&rest| Some(cx.heap.pair(rest)?.1));
    let (first, second) = (tails(args[0]).count(), tails(args[1]).count());
    let shortest = first.min(second);
    let mut pairs =
        tails(args[0]).skip(first - shortest).zip(tails(args[1]).skip(second - shortest));
    let shared = pairs.find(|(a, b)| a == b).map_or(Value::NIL, |(tail, _)| tail);
    cx.pay(first + second);
    Ok(shared)
}

const ERRORS: &[Declaration] = &[
    native(
        "(error message irritant ...)",
        "Stops with a message and the values concerned, unless a handler takes over.",
        |cx, args| {
            let shown = |cx: &Context, value| to_text(cx, value, Style::Display, 1000);
            let (message, irritants) = match *args {
                [text, ref rest @ ..] if cx.heap.text(text).is_some() => (text, rest),
                // As in `(error 'area "needs a shape" x)`.
                [who, text, ref rest @ ..]
                    if who.as_symbol().is_some() && cx.heap.text(text).is_some() =>
                {
                    (cx.heap.string(&format!("{}: {}", shown(cx, who), shown(cx, text))), rest)
                }
                _ => (cx.heap.string(&shown(cx, args[0])), &args[1..]),
            };
            let fields = [cx.symbol("error"), message, cx.heap.list(irritants), Value::FALSE];
            Err(ErrorKind::Raise(cx.heap.object(Kind::Condition, &fields)).into())
        },
    ),
    native("(raise value)", "Hands any value to the current exception handler.", |_, args| {
        Err(ErrorKind::Raise(args[0]).into())
    }),
    predicate(
        "(error-object?|error?|condition? value)",
        "Whether the value was made by an error.",
        |cx, args| truth(cx.heap.is(args[0], Kind::Condition)),
    ),
    native("(error-object-message|error-message error)", "An error's message.", |cx, args| {
        condition_field(cx, args[0], 1)
    }),
    native(
        "(error-object-irritants|error-irritants error)",
        "The values that came with an error's message.",
        |cx, args| condition_field(cx, args[0], 2),
    ),
    native("(%error-class value)", "", |cx, args| {
        Ok(condition_field(cx, args[0], 0).unwrap_or(Value::FALSE))
    }),
    native("(%wrong-type wanted value)", "", |cx, args| {
        Err(BuiltinError::of_class(
            "wrong-type",
            format!("needs {}, but got {}", string(cx, args[0])?, brief(cx, args[1])),
        ))
    }),
    native("(%fail message irritant ...)", "", |cx, args| {
        let message = to_text(cx, args[0], Style::Display, 1000);
        Err(BuiltinError::new(
            args[1..].iter().fold(message, |text, &irritant| text + " " + &brief(cx, irritant)),
        ))
    }),
    native("(emergency-exit [status])", "Ends the program at once.", |_, args| {
        let status = args.first().map_or(0, |status| {
            status.as_fixnum().map_or(i32::from(!status.is_true()), |n| n as i32 & 255)
        });
        Err(ErrorKind::Exit(status).into())
    }),
];

fn condition_field(cx: &Context, value: Value, field: usize) -> Answer {
    Ok(cx
        .heap
        .fields_of(value, Kind::Condition)
        .ok_or_else(|| BuiltinError::wrong_type("an error object", value))?[field])
}

/// The mark of a promise whose thunk gives another promise.
const CHAINED: u32 = 1;

const PROMISES: &[Declaration] = &[
    predicate("(promise? value)", "Whether the value is a promise.", |cx, args| {
        truth(cx.heap.is(args[0], Kind::Promise))
    }),
    native("(make-promise value)", "A promise that is already forced.", |cx, args| {
        match cx.heap.is(args[0], Kind::Promise) {
            true => Ok(args[0]),
            false => Ok(cx.heap.object(Kind::Promise, &[Value::TRUE, args[0]])),
        }
    }),
    native("(%promise thunk chained?)", "", |cx, args| {
        let promise = cx.heap.object(Kind::Promise, &[Value::FALSE, args[0]]);
        cx.heap.set_mark(promise, if args[1].is_true() { CHAINED } else { 0 });
        Ok(promise)
    }),
    predicate(
        "(promise-forced? promise)",
        "Whether a promise has its value already.",
        |cx, args| {
            Ok(cx
                .heap
                .fields_of(args[0], Kind::Promise)
                .ok_or_else(|| BuiltinError::wrong_type("a promise", args[0]))?[0])
        },
    ),
    // The thunk or the other promise that will give a promise its value, or else #f.
    native("(%promise-work value)", "", |cx, args| {
        match cx.heap.fields_of(args[0], Kind::Promise) {
            Some(&[Value::FALSE, work]) => Ok(work),
            _ => Ok(Value::FALSE),
        }
    }),
    native("(%promise-value promise)", "", |cx, args| {
        Ok(cx.heap.fields_of(args[0], Kind::Promise).map_or(args[0], |fields| fields[1]))
    }),
    native("(%settle! promise result)", "", resolve_promise),
    native("(box value)", "A new box: a single place that can be changed.", |cx, args| {
        Ok(cx.heap.object(Kind::Box, args))
    })
    .storing_from(0),
    predicate("(box? value)", "Whether the value is a box.", |cx, args| {
        truth(cx.heap.is(args[0], Kind::Box))
    }),
    native("(unbox box)", "The value in a box.", |cx, args| unbox(cx, args[0]))
        .reading(Demand::Surface),
    native("(set-box! &box value)", "Changes the value in a box.", |cx, args| {
        unbox(cx, args[0])?;
        cx.heap.fields_mut(args[0])[0] = args[1];
        cx.heap.note_mutation(args[0]);
        Ok(Value::VOID)
    })
    .storing_from(1),
];

fn unbox(cx: &Context, value: Value) -> Answer {
    Ok(cx
        .heap
        .fields_of(value, Kind::Box)
        .ok_or_else(|| BuiltinError::wrong_type("a box", value))?[0])
}

/// Stores the result of a promise's thunk, unless a reentrant `force` has done so already. Returns the value if it is
/// now known, and otherwise #f.
fn resolve_promise(cx: &mut Context, args: &[Value]) -> Answer {
    let (promise, result) = (args[0], args[1]);
    if cx.heap.fields_of(promise, Kind::Promise).is_none_or(|fields| fields[0].is_true()) {
        return Ok(Value::FALSE);
    }
    let (mut state, mut mark) = ([Value::TRUE, result], 0);
    if let Some(&[is_forced, content]) =
        cx.heap.fields_of(result, Kind::Promise).filter(|_| cx.heap.mark(promise) == CHAINED)
    {
        (state, mark) = ([is_forced, content], cx.heap.mark(result));
        // This promise takes over the other's work, so that a chain of them runs in constant
        // space. The other then gets its value from this one.
        if !is_forced.is_true() && result != promise {
            cx.heap.fields_mut(result)[1] = promise;
            cx.heap.set_mark(result, 0);
        }
    }
    cx.heap.fields_mut(promise).copy_from_slice(&state);
    cx.heap.set_mark(promise, mark);
    Ok(if state[0].is_true() { state[1] } else { Value::FALSE })
}

const EVALUATION: &[Declaration] = &[
    declare(
        "(eval expression [environment])",
        "Evaluates data as code, in the global frame.",
        Body::Control(Control::Eval),
    ),
    declare("(%load-form source index [required?])", "", Body::Control(Control::Load)),
    // `place` is what `(%here)` gave, or `#f`. `failure` is the report, or `#f` for a pass.
    declare("(%record-test place failure)", "", Body::Control(Control::RecordTest)),
    declare("(%expanded ticket result)", "", Body::Control(Control::Expanded)),
    constant(
        "user-initial-environment|system-global-environment",
        "The global frame, for eval.",
        Value::ENVIRONMENT,
    ),
    native(
        "(interaction-environment|environment|scheme-report-environment|null-environment|the-environment|nearest-repl/environment ignored ...)",
        "The global frame, for eval.",
        |_, _| Ok(Value::ENVIRONMENT),
    ),
    native("(%source path)", "", |cx, args| {
        let path = string(cx, args[0])?;
        let has_extension = path.rsplit('/').next().is_some_and(|name| name.contains('.'));
        let (source, _) = match cx.file(&path) {
            Err(BuiltinError(kind))
                if matches!(*kind, ErrorKind::Failed { .. }) && !has_extension =>
            {
                cx.file(&(path + ".scm"))
            }
            found => found,
        }?;
        Ok(Value::index(source as usize))
    }),
    native("(%enter-source [saved])", "", |cx, args| {
        let count = LANGUAGES.len();
        let current = Value::index(cx.world.source as usize * count + cx.world.language.index());
        if let Some(saved) = args.first().map(|saved| saved.as_index()) {
            (cx.world.source, cx.world.language) =
                ((saved / count) as u32, LANGUAGES[saved % count]);
        }
        Ok(current)
    }),
    native("(gensym|generate-uninterned-symbol [prefix])", "A new symbol.", |cx, args| {
        let prefix =
            args.first().map_or("g".into(), |&prefix| to_text(cx, prefix, Style::Display, 100));
        cx.world.gensyms += 1;
        Ok(cx.symbol(&format!("{prefix}·{}", cx.world.gensyms)))
    }),
];
