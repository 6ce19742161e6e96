//! The log of a run's input and output. It only grows, and a replay reads it in place of the real thing.

use std::ops::Range;
use std::rc::Rc;

use super::TestRecord;
use rustc_hash::FxHashMap;

use crate::syntax::SourceText;

/// A file that the host was asked for.
#[derive(Clone)]
pub struct LoadedFile {
    /// The path as the program named it.
    pub path: String,
    /// The source text that named it.
    pub from: u32,
    /// Its source number and text, or why it cannot be had.
    pub answer: Result<(u32, Rc<str>), String>,
}

/// All input and output, up to the furthest step that any run has reached.
#[derive(Clone)]
pub struct Host {
    /// Everything printed.
    pub output: String,
    /// The parts of `output` that went to the error port, in order.
    pub error_parts: Vec<Range<usize>>,
    /// The results of the program's tests.
    pub tests: TestRecord,
    /// The source texts that have been compiled, by number.
    pub sources: Vec<Rc<SourceText>>,
    /// All standard input given.
    pub input: String,
    /// Whether the host has said that no more input follows.
    pub input_ended: bool,
    /// The files asked for.
    pub files: Vec<LoadedFile>,
    /// Each reading of the clock.
    pub times: Vec<f64>,
    /// For each instruction at which a handler has caught an unbound name, the error's message.
    pub unbound_messages: FxHashMap<usize, String>,
    /// Gives milliseconds since 1970.
    pub clock: fn() -> f64,
}

impl Host {
    /// The source number of the first file that has the same text as the file `source`. Two paths
    /// may lead to one file, and only the host could tell.
    pub fn first_copy(&self, source: u32) -> u32 {
        let mut files = self.files.iter().filter_map(|file| file.answer.as_ref().ok());
        let text = files.clone().find(|file| file.0 == source).map(|file| &file.1);
        files.find(|file| Some(&file.1) == text).map_or(source, |file| file.0)
    }

    pub fn new(clock: fn() -> f64) -> Self {
        Self {
            output: String::new(),
            error_parts: Vec::new(),
            tests: TestRecord::default(),
            sources: Vec::new(),
            input: String::new(),
            input_ended: false,
            files: Vec::new(),
            times: Vec::new(),
            unbound_messages: FxHashMap::default(),
            clock,
        }
    }
}
