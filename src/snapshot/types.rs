//! The data that every view is drawn from. The TypeScript types are generated from these.

use serde::{Deserialize, Serialize};

use crate::languages::Dialect;
use crate::models::Model;

/// Everything there is to draw at one step.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct Snapshot {
    /// The version of this format.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "1"))]
    pub version: u8,
    /// Steps taken so far: 0 before anything has run.
    pub step: u64,
    /// Whether the run goes on from here.
    pub status: Status,
    /// What this step did.
    pub event: Event,
    /// The id of the frame in which evaluation stands.
    pub current: String,
    /// Expressions that wait for a value, innermost first.
    pub stack: Vec<Waiting>,
    /// Waiting calls further out than the end of `stack`.
    pub stack_omitted: u64,
    /// The global frame, then the others in order of creation.
    pub frames: Vec<Frame>,
    /// Objects with identity, in order of creation.
    pub objects: Vec<HeapObject>,
    /// The ids of those of `objects` that the program has ever changed in place.
    pub mutated: Vec<String>,
    /// What was left out to keep the snapshot small.
    pub omitted: Omitted,
    /// The largest groups among the frames left out.
    pub omitted_runs: Vec<OmittedRun>,
    /// True if there is over 32 MB of data, of which only the part near the variables and the
    /// calls was looked at. The counts in `omitted` and `omittedRuns` are then lower bounds. If
    /// that much is live, no step of a top-level form of 2,000 steps or more counts as recent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub partial: Option<bool>,
    /// What the program has printed up to this step: at most its last megabyte.
    pub output: String,
    /// The values of the top-level expressions finished so far: at most the last thousand.
    pub results: Vec<FormValue>,
    /// What went wrong, when `status` is `error` or `limit`.
    pub error: Option<Problem>,
    /// The family of `language`.
    pub dialect: Dialect,
    /// The name of the language in force.
    pub language: &'static str,
    /// The model of evaluation.
    pub model: Model,
    /// The name of the misconception that the run follows in place of `model`, if any.
    pub misconception: Option<&'static str>,
    /// In the substitution model: the latest terms of the current top-level form, each of which was
    /// rewritten to the next. The global frame is then the table of definitions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub terms: Option<Vec<Term>>,
    /// The rewrites of that form that came before `terms`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub terms_omitted: Option<u64>,
}

/// A top-level form at one stage of its rewriting.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Term {
    /// The term on one line. `…` stands for what is left out, and for the inside of a built-in.
    pub text: String,
    /// The UTF-16 start and end in `text` of the part that was rewritten, or that failed.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "[number, number] | null"))]
    pub redex: Option<Vec<u32>>,
    /// The names in `text` that were given primes so that they capture nothing.
    pub renamed: Vec<String>,
}

/// Whether a run goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub enum Status {
    /// There are more steps.
    Paused,
    /// Everything has been evaluated.
    Done,
    /// The program is at fault.
    Error,
    /// A limit was reached.
    Limit,
}

/// What one step did.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct Event {
    /// The kind of step.
    pub kind: EventKind,
    /// One plain sentence for a learner.
    pub text: String,
    /// The expression concerned.
    pub span: Option<Span>,
    /// The name looked up, defined or set, or the procedure applied.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// For `lookup`, `set` and an unbound name's `error`: the frames searched, in order.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<Vec<String>>,
    /// The frame that holds the binding, or that was opened or returned from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frame: Option<String>,
    /// The object that was made or changed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub object: Option<String>,
    /// The value found, bound, computed or returned.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<Value>,
    /// The value that a `set` or a second `define` replaced.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub old: Option<Value>,
}

/// The kinds of step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub enum EventKind {
    /// Step 0.
    Start,
    /// A name was looked up.
    Lookup,
    /// A name was bound.
    Define,
    /// A binding was changed.
    Set,
    /// A closure was made.
    Closure,
    /// A closure was called, which opened a frame.
    Call,
    /// A `let` or one of its kin opened a frame.
    Frame,
    /// A built-in was applied, or gave its result.
    Apply,
    /// A branch was chosen.
    Branch,
    /// A frame returned a value.
    Return,
    /// A continuation was resumed.
    Jump,
    /// A top-level form was finished.
    Value,
    /// The program failed, or ran out of memory.
    Error,
    /// The calls left by an error or an unfinished run were given up.
    Abandon,
}

/// An expression that waits for a value.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct Waiting {
    /// The frame in which it is evaluated.
    pub frame: String,
    /// Its text, with `□` for the awaited value and the values of finished operands filled in.
    pub text: String,
    /// Where it stands.
    pub span: Span,
    /// Where the part that it waits for stands.
    pub hole: Span,
}

/// A frame of bindings.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct Frame {
    /// `global`, then `f1`, `f2`, … in order of creation; never reused.
    pub id: String,
    /// The procedure's name, `let`, …
    pub label: String,
    /// True if the label names a form, such as `let` or `match`, and not a procedure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub is_form: Option<bool>,
    /// The parent's id. In a very long chain the parent may be among the omitted frames.
    pub parent: Option<String>,
    /// The id of the frame in which the call or `let` that opened it was evaluated; after a tail
    /// call that frame has finished. Null where there is none, and where the frame was opened more
    /// than 2,000 steps ago and its caller has stopped waiting for it; `partial` can shorten that
    /// time. It may be among the omitted.
    pub caller: Option<String>,
    /// Whether it is still needed, and why.
    pub state: FrameState,
    /// Its bindings, in order.
    pub bindings: Vec<Binding>,
    /// The value that it returned, if that was recent. Once any of it has been changed in place,
    /// its text is only an outline such as `(…)`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub returned: Option<Value>,
    /// For a captured frame, what keeps it alive: `add5`, `xs in f2`, `its child f4`, …
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kept_by: Option<String>,
    /// The call or form that made it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub call: Option<Span>,
    /// In the global frame: the built-ins that the program has mentioned so far.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub builtins: Option<Vec<String>>,
    /// Bindings left out of a very large frame.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub omitted_bindings: Option<u64>,
}

/// Whether a frame is still needed, and why.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub enum FrameState {
    /// Evaluation stands in it.
    Running,
    /// It waits for a value.
    Waiting,
    /// Done, but still reachable.
    Captured,
    /// Unreachable.
    Finished,
}

/// A name and its value.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct Binding {
    /// The name.
    pub name: String,
    /// Its value.
    pub value: Value,
    /// Where the source declares the name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span: Option<Span>,
    /// True for a `letrec` placeholder that is not filled yet.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub placeholder: Option<bool>,
    /// The type definition that made it together with others: `struct point`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub made_by: Option<String>,
}

/// A value as it is shown.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct Value {
    /// The value as `write` prints it, cut short with `…` when long.
    pub text: String,
    /// The id of an object with identity. The object may be among the omitted.
    #[serde(rename = "ref", skip_serializing_if = "Option::is_none")]
    pub reference: Option<String>,
}

/// An object with identity. Its id stays the same from step to step.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(tag = "kind", rename_all = "camelCase")]
#[allow(missing_docs, reason = "each variant describes its fields")]
pub enum HeapObject {
    /// A procedure with its frame `env` (null where the model gives it none). A rest parameter
    /// follows a `.` in `params`, and a `|` separates the clauses of a `case-lambda`. `source` is
    /// the whole expression, and `body` is its body alone.
    Closure {
        id: String,
        name: Option<String>,
        params: Vec<String>,
        source: String,
        body: String,
        env: Option<String>,
        free: Vec<FreeVariable>,
        span: Option<Span>,
    },
    /// A pair. `skip` is present where the list goes on through omitted pairs.
    Pair {
        id: String,
        car: Value,
        cdr: Value,
        #[serde(skip_serializing_if = "Option::is_none")]
        skip: Option<Skip>,
    },
    /// A vector of `length` items, of which `items` holds the first.
    Vector { id: String, items: Vec<Value>, length: u64 },
    /// A record, a struct or an error object of the type `name`.
    Record { id: String, name: String, fields: Vec<Field> },
    /// A box.
    Box { id: String, value: Value },
    /// A hash table or a set (whose entries have no value), `size` entries in all.
    Hash { id: String, name: String, entries: Vec<HashEntry>, size: u64 },
    /// A promise: `source` and `env` until it is forced, then `value`.
    Promise { id: String, source: Option<String>, env: Option<String>, value: Option<Value> },
    /// Multiple values.
    Values { id: String, items: Vec<Value> },
    /// A continuation: its innermost waiting expressions, `depth` waiting calls in all, and the
    /// innermost frame `env` that it resumes.
    Continuation { id: String, stack: Vec<Waiting>, depth: u64, env: Option<String> },
    /// A procedure that a built-in made (`compose`, `make-parameter`), and the values it holds.
    Procedure { id: String, name: String, items: Vec<Value> },
}

/// A name that a closure uses but does not bind.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct FreeVariable {
    /// The name.
    pub name: String,
    /// The frame that binds it, or null where none does or the closure has no frame.
    pub frame: Option<String>,
    /// True where it names a built-in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub builtin: Option<bool>,
    /// True where no frame binds it and, in this model, no later definition can.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub never_bound: Option<bool>,
}

/// A stretch of a long list that was left out.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct Skip {
    /// The number of pairs left out, starting with the `cdr`.
    pub count: u64,
    /// The pair that follows them.
    pub to: String,
}

/// A field of a record.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct Field {
    /// Its name.
    pub name: String,
    /// Its value.
    pub value: Value,
}

/// An entry of a hash table or a set.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct HashEntry {
    /// The key, or the member of a set.
    pub key: Value,
    /// Its value; null in a set.
    pub value: Option<Value>,
}

/// How many frames and objects were left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct Omitted {
    /// The number of frames.
    pub frames: u64,
    /// The number of objects.
    pub objects: u64,
}

/// Frames of one procedure that were left out.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct OmittedRun {
    /// Their label.
    pub label: String,
    /// As for a `Frame`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub is_form: Option<bool>,
    /// The parent of the oldest.
    pub parent: Option<String>,
    /// The id of the oldest.
    pub first: String,
    /// How many there are.
    pub count: u64,
}

/// The value of a top-level expression.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct FormValue {
    /// The expression.
    pub span: Span,
    /// Its value as it printed at the time, cut short when long.
    pub text: String,
}

/// What went wrong, for a learner.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct Problem {
    /// What happened, with the actual values.
    pub message: String,
    /// The likely cause or cure.
    pub hint: Option<String>,
    /// The place in the learner's own source.
    pub span: Option<Span>,
    /// The stage that found it.
    pub kind: ProblemKind,
    /// Present if the memory limit was met, so the program might finish under a larger one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub out_of_memory: Option<bool>,
}

/// The stage that found a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub enum ProblemKind {
    /// The text could not be read, so none of it ran.
    Read,
    /// A form is malformed.
    Syntax,
    /// Evaluation failed.
    Run,
    /// A limit was reached.
    Limit,
}

/// A stretch of source text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct Span {
    /// Its start, in UTF-16 code units.
    pub start: u32,
    /// Its end, in UTF-16 code units.
    pub end: u32,
    /// The line of its start, from 1.
    pub line: u32,
    /// The column of its start, from 1.
    pub column: u32,
    /// Which text: each one given to the machine or loaded from a file takes the next number from 0.
    pub source: u32,
}

/// Where a name is found from a frame.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct Lookup {
    /// The frames searched, in order.
    pub path: Vec<String>,
    /// The frame that binds the name.
    pub frame: Option<String>,
    /// Its value.
    pub value: Option<Value>,
}

/// The binding that a name in the source refers to.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct Reference {
    /// The name.
    pub name: String,
    /// Where it is declared: the `span` of its bindings. Null for a built-in or an unbound name.
    pub declaration: Option<Span>,
    /// The frame that binds it as seen from the current frame, if that is within its scope.
    pub frame: Option<String>,
}

/// How much a snapshot keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(default)]
pub struct Detail {
    /// The most frames. With the default bounds, a run of up to 2,000 steps keeps all of its frames.
    pub frames: usize,
    /// The most objects.
    pub objects: usize,
}

impl Default for Detail {
    fn default() -> Self {
        Self { frames: 500, objects: 500 }
    }
}
