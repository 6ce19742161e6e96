//! The boundary to JavaScript. It converts, and decides nothing.

mod allocator;
mod arguments;

use serde::Serialize;
use wasm_bindgen::JsCast;
use wasm_bindgen::prelude::*;

use self::arguments::{Fields, language};
use crate::{CallRecorder, Machine};

#[wasm_bindgen]
extern "C" {
    /// The clock of a window, a worker or Node.
    #[wasm_bindgen(thread_local_v2, js_name = performance)]
    static PERFORMANCE: JsValue;
}

fn now() -> f64 {
    PERFORMANCE.with(|performance| {
        let performance: &web_sys::Performance = performance.unchecked_ref();
        performance.time_origin() + performance.now()
    })
}

fn to_js(value: &impl Serialize) -> Result<JsValue, JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

fn optional(value: Option<impl Serialize>) -> Result<JsValue, JsValue> {
    value.map_or(Ok(JsValue::UNDEFINED), |value| to_js(&value))
}

/// Sends the message of a panic, which would be a bug, to the console.
#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}

/// A machine. Each method is that of the same name on the crate's `Machine`.
#[wasm_bindgen]
pub struct Engine {
    machine: Machine,
    /// For a fork, the number of its text.
    forked: u32,
    /// The latest recording of calls.
    calls: Option<CallRecorder>,
}

#[wasm_bindgen]
impl Engine {
    /// A machine at step 0.
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "NamedOptions")] options: &Fields,
    ) -> Result<Engine, JsValue> {
        Ok(Engine {
            machine: Machine::with_settings_and_clock(options.settings()?, now),
            forked: 0,
            calls: None,
        })
    }

    /// Adds a text to the timeline without running it, and gives its source number.
    pub fn append(&mut self, text: &str) -> u32 {
        self.machine.append(text)
    }

    /// The same for code that runs unseen.
    #[wasm_bindgen(js_name = appendHidden)]
    pub fn append_hidden(&mut self, text: &str) -> u32 {
        self.machine.append_hidden(text)
    }

    /// Has a snapshot's results give each value in full, as `write` prints it.
    #[wasm_bindgen(js_name = writeResults)]
    pub fn write_results(&mut self) {
        self.machine.write_results();
    }

    /// Sets out for a goal.
    pub fn begin(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Goal")] goal: &Fields,
    ) -> Result<(), JsValue> {
        self.machine.begin(goal.goal()?);
        Ok(())
    }

    /// Works towards the goal for a few milliseconds.
    #[wasm_bindgen(unchecked_return_type = "Progress")]
    pub fn advance(&mut self) -> Result<JsValue, JsValue> {
        to_js(&self.machine.advance())
    }

    /// Gives up the goal.
    pub fn stop(&mut self) {
        self.machine.stop();
    }

    /// Adds to standard input, or ends it.
    #[wasm_bindgen(js_name = provideInput)]
    pub fn provide_input(&mut self, text: Option<String>) {
        self.machine.provide_input(text.as_deref());
    }

    /// Answers a need for a file with its text, which gets the number returned, or with a reason.
    #[wasm_bindgen(js_name = provideFile)]
    pub fn provide_file(&mut self, text: Option<String>, why: Option<String>) -> i32 {
        let answer = text.as_deref().ok_or(why.as_deref().unwrap_or("there is no such file"));
        self.machine.provide_file(answer).map_or(-1, |number| number as i32)
    }

    /// Whether the furthest run was stopped or met the step limit.
    #[wasm_bindgen(js_name = isCut)]
    pub fn is_cut(&self) -> bool {
        self.machine.is_cut()
    }

    /// Whether the run so far has followed from its text alone.
    #[wasm_bindgen(js_name = isReproducible)]
    pub fn is_reproducible(&self) -> bool {
        self.machine.is_reproducible()
    }

    /// The step before the last text's first.
    #[wasm_bindgen(js_name = startOfLast)]
    pub fn start_of_last(&self) -> f64 {
        self.machine.start_of_last() as f64
    }

    /// The current step.
    #[wasm_bindgen(getter)]
    pub fn step(&self) -> f64 {
        self.machine.position() as f64
    }

    /// The status that the last text gave to `exit`.
    #[wasm_bindgen(getter, js_name = exitCode)]
    pub fn exit_code(&self) -> Option<i32> {
        self.machine.exit_code()
    }

    /// The memory that the program's data takes.
    #[wasm_bindgen(getter, js_name = dataBytes)]
    pub fn data_bytes(&self) -> usize {
        self.machine.data_bytes()
    }

    /// The memory that checkpoints take.
    #[wasm_bindgen(getter, js_name = timelineBytes)]
    pub fn timeline_bytes(&self) -> usize {
        self.machine.timeline_bytes()
    }

    /// How an appended text has ended.
    #[wasm_bindgen(unchecked_return_type = "Outcome")]
    pub fn outcome(&self, source: u32) -> Result<JsValue, JsValue> {
        to_js(&self.machine.outcome(source))
    }

    /// What has been printed for the first time since the last call.
    #[wasm_bindgen(js_name = takeOutput)]
    pub fn take_output(&mut self) -> String {
        self.machine.take_output()
    }

    /// As `takeOutput`, as far as the text went to the error port if `errors`, or else did not.
    #[wasm_bindgen(js_name = takeStream)]
    pub fn take_stream(&mut self, errors: bool) -> String {
        self.machine.take_stream(errors)
    }

    /// Everything there is to draw.
    #[wasm_bindgen(unchecked_return_type = "Snapshot")]
    pub fn snapshot(
        &mut self,
        #[wasm_bindgen(unchecked_optional_param_type = "Detail")] detail: &Fields,
    ) -> Result<JsValue, JsValue> {
        to_js(&self.machine.snapshot_in(detail.detail()?))
    }

    /// The kind and name of the current step, and its line in the text numbered `source`.
    #[wasm_bindgen(unchecked_return_type = "[EventKind, string | null, number | null]")]
    pub fn meaning(&mut self, source: u32) -> Result<JsValue, JsValue> {
        to_js(&self.machine.meaning(source))
    }

    /// The shape of the run so far.
    #[wasm_bindgen(unchecked_return_type = "Overview")]
    pub fn overview(&self) -> Result<JsValue, JsValue> {
        to_js(&self.machine.overview())
    }

    /// Where a name is found; undefined if there is no such frame.
    #[wasm_bindgen(unchecked_return_type = "Lookup | undefined")]
    pub fn lookup(&mut self, name: &str, frame: Option<String>) -> Result<JsValue, JsValue> {
        optional(self.machine.lookup(name, frame.as_deref()))
    }

    /// The binding that the name at an offset refers to.
    #[wasm_bindgen(unchecked_return_type = "Reference | undefined")]
    pub fn reference(&mut self, source: u32, offset: u32) -> Result<JsValue, JsValue> {
        optional(self.machine.reference(source, offset))
    }

    /// Begins to record the tree of calls, in place of any recording under way.
    #[wasm_bindgen(js_name = beginCalls, unchecked_return_type = "CallWindow")]
    pub fn begin_calls(&mut self, only: Option<String>) -> Result<JsValue, JsValue> {
        self.calls = None;
        to_js(&self.calls.insert(self.machine.calls(only.as_deref())).window())
    }

    /// Has the last recording go on to the current step; undefined if it cannot.
    #[wasm_bindgen(js_name = extendCalls, unchecked_return_type = "CallWindow | undefined")]
    pub fn extend_calls(&mut self) -> Result<JsValue, JsValue> {
        let recorder = self.calls.as_mut().ok_or("no calls are being recorded")?;
        optional(self.machine.extend_calls(recorder).then(|| recorder.window()))
    }

    /// Records for a slice, and gives the finished tree or else the step reached.
    #[wasm_bindgen(js_name = advanceCalls, unchecked_return_type = "CallTree | number")]
    pub fn advance_calls(&mut self) -> Result<JsValue, JsValue> {
        let recorder = self.calls.as_mut().ok_or("no calls are being recorded")?;
        recorder.advance().map_or_else(|| to_js(&recorder.position()), |tree| to_js(&tree))
    }

    /// A copy on which `text` is to be evaluated in the current frame.
    pub fn fork(&mut self, text: &str) -> Engine {
        let (machine, forked) = self.machine.fork(text);
        Engine { machine, forked, calls: None }
    }

    /// How a fork's text has ended.
    #[wasm_bindgen(js_name = forkOutcome, unchecked_return_type = "Outcome")]
    pub fn fork_outcome(&self) -> Result<JsValue, JsValue> {
        self.outcome(self.forked)
    }
}

/// False if more input could finish the text.
#[wasm_bindgen(js_name = isComplete)]
pub fn is_complete(text: &str, dialect: &str) -> Result<bool, JsValue> {
    Ok(crate::is_complete_in(text, language(dialect)?))
}

/// The name of the language that a `#lang` line picks.
#[wasm_bindgen(js_name = languageOf)]
pub fn language_of(text: &str) -> Option<String> {
    crate::language_of(text).map(|language| language.name.into())
}

/// Every special form and built-in.
#[wasm_bindgen(unchecked_return_type = "BuiltinInfo[]")]
pub fn builtins() -> Result<JsValue, JsValue> {
    to_js(&crate::builtins())
}

/// The derivation of a program's last expression, after the definitions in `given`.
#[wasm_bindgen(unchecked_return_type = "Derivation")]
pub fn derive(
    given: &str,
    source: &str,
    #[wasm_bindgen(unchecked_param_type = "NamedOptions")] options: &Fields,
) -> Result<JsValue, JsValue> {
    to_js(&crate::derive_with(given, source, options.settings()?))
}
