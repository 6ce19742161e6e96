//! The part of the machine that built-ins work on.

use std::rc::Rc;

use super::{BuiltinError, ErrorKind, Host, Request, Tally};
use crate::languages::Language;
use crate::options::{Limits, Settings};
use crate::syntax::{Name, Syntax};
use crate::value::{Heap, Symbols, Value};

/// Values that the system keeps for itself. Each starts as the empty list.
#[derive(Clone, Copy)]
pub enum Register {
    /// The `dynamic-wind`s in force, innermost first.
    Winders,
    /// The exception handlers in force, innermost first.
    Handlers,
    /// The `(parameter . value)` pairs in force, innermost first.
    Parameters,
    /// An association list from symbols to whatever state the library needs.
    Library,
}

/// The state outside the heap that rewinds with the timeline.
#[derive(Clone)]
pub struct World {
    /// The values of each `Register`.
    pub registers: [Value; 4],
    /// The values behind `Datum::Embedded`.
    pub embedded: Vec<Value>,
    /// The state of the random generator.
    pub random: u64,
    /// Whether a random number has been drawn.
    pub has_used_chance: bool,
    /// Symbols made by `gensym`.
    pub gensyms: u64,
    /// Bytes printed.
    pub printed: usize,
    /// What `printed` may reach while the current text runs.
    pub print_limit: usize,
    /// Bytes of standard input consumed.
    pub consumed: usize,
    /// Readings of the clock.
    pub clock_reads: usize,
    /// The program's tests that have run.
    pub tests: Tally,
    /// The language of the text being run.
    pub language: &'static Language,
    /// The number of the text being run, which paths are relative to.
    pub source: u32,
}

/// What printing and `procedure-arity` need to know of a `lambda`.
#[derive(Clone)]
pub struct ProcedureInfo {
    /// The name that it was defined with.
    pub name: Option<Name>,
    /// The `lambda` expression, also where the source has `(define (f x) …)`.
    pub source: Syntax,
    /// The fewest arguments.
    pub min: usize,
    /// The most arguments, if there is a most.
    pub max: Option<usize>,
}

/// A built-in's view of the machine. What a built-in does may depend on `heap` and `world`, and on
/// the outside only through the methods here; otherwise a replay would differ from the first run.
#[derive(Clone)]
pub struct Context {
    /// The arena.
    pub heap: Heap,
    /// The rest of the state that rewinds.
    pub world: World,
    /// The symbols.
    pub symbols: Symbols,
    /// The record of the outside.
    pub host: Host,
    /// Each `lambda` compiled, by the number that is a closure's mark.
    pub procedures: Vec<ProcedureInfo>,
    /// The name of the built-in at an index.
    pub builtin_name: fn(u32) -> &'static str,
    /// The bounds on a run.
    pub limits: Limits,
    /// Work done besides steps, in units of about one step's time. It fuels the time slices and the
    /// step limit, and differs between a run and its replay, so no result may depend on it.
    pub work: u64,
}

impl Context {
    /// A context in which nothing has happened.
    pub fn new(
        settings: &Settings,
        clock: fn() -> f64,
        builtin_name: fn(u32) -> &'static str,
    ) -> Self {
        Self {
            heap: Heap::default(),
            world: World {
                registers: [Value::NIL; 4],
                embedded: Vec::new(),
                random: settings.seed,
                has_used_chance: false,
                gensyms: 0,
                printed: 0,
                print_limit: usize::MAX,
                consumed: 0,
                clock_reads: 0,
                tests: Tally::default(),
                language: settings.language,
                source: 0,
            },
            symbols: Symbols::default(),
            host: Host::new(clock),
            procedures: Vec::new(),
            builtin_name,
            limits: settings.limits,
            work: 0,
        }
    }

    /// A copy with an empty heap, in which no work has been done.
    pub fn without_heap(&self) -> Self {
        Self {
            heap: Heap::default(),
            world: self.world.clone(),
            symbols: self.symbols.clone(),
            host: self.host.clone(),
            procedures: self.procedures.clone(),
            work: 0,
            ..*self
        }
    }

    /// Reports work that grows with the data, such as the pairs walked, so that the machine yields
    /// to its host in time. What is allocated is counted already.
    #[inline(always)]
    pub fn pay(&mut self, units: usize) {
        self.work += units as u64;
    }

    /// Checks, before allocating, that `count` items of `size` bytes are within the memory limit.
    #[inline]
    pub fn reserve(&self, count: u64, size: u64) -> Result<(), BuiltinError> {
        if count.min(1 << 40) * size > self.limits.memory {
            Err(ErrorKind::Memory.into())
        } else {
            Ok(())
        }
    }

    /// The symbol with this name, as a value.
    pub fn symbol(&mut self, name: &str) -> Value {
        Value::symbol(self.symbols.intern(name))
    }

    /// The items of a proper list. A dotted or circular one is an error.
    pub fn items(&mut self, list: Value) -> Result<Vec<Value>, BuiltinError> {
        let (mut items, mut rest, mut landmark) = (Vec::with_capacity(16), list, Value::UNSET);
        while let Some((car, cdr)) = self.heap.pair(rest) {
            if rest == landmark {
                return Err(BuiltinError::wrong_type("a list that ends", list));
            }
            if items.len().is_power_of_two() {
                landmark = rest;
            }
            items.push(car);
            rest = cdr;
        }
        self.pay(items.len());
        if rest == Value::NIL { Ok(items) } else { Err(BuiltinError::wrong_type("a list", list)) }
    }

    /// The value of a register.
    pub fn register(&self, register: Register) -> Value {
        self.world.registers[register as usize]
    }

    /// Changes a register.
    pub fn set_register(&mut self, register: Register, value: Value) {
        self.world.registers[register as usize] = value;
    }

    /// The first pair with this key in a register that holds an association list.
    pub fn entry(&mut self, register: Register, key: Value) -> Option<Value> {
        let mut rest = self.register(register);
        loop {
            let (entry, next) = self.heap.pair(rest)?;
            if self.heap.pair(entry)?.0 == key {
                return Some(entry);
            }
            rest = next;
            self.pay(1);
        }
    }

    /// The value that `parameterize` has given to a parameter, if any. A built-in procedure such
    /// as `current-output-port` can be a parameter too.
    pub fn parameter(&mut self, parameter: Value) -> Option<Value> {
        let entry = self.entry(Register::Parameters, parameter)?;
        Some(self.heap.pair(entry)?.1)
    }

    /// Prints to standard output.
    pub fn print(&mut self, text: &str) -> Result<(), BuiltinError> {
        let end = self.world.printed + text.len();
        if end > self.world.print_limit {
            let (limit, remedy) = self.limits.describe_output();
            return Err(ErrorKind::Limit(format!(
                "The program printed more than the output limit of {limit}. It may be in an endless loop. {remedy}"
            ))
            .into());
        }
        if end > self.host.output.len() {
            self.host.output.push_str(text);
        }
        let recorded = self.host.output.get(self.world.printed..end);
        debug_assert_eq!(recorded, Some(text), "a replay printed something else");
        self.world.printed = end;
        self.pay(text.len());
        Ok(())
    }

    /// Prints to standard error, which is shown in line with standard output.
    pub fn print_error(&mut self, text: &str) -> Result<(), BuiltinError> {
        let start = self.host.output.len();
        self.print(text)?;
        let end = self.host.output.len();
        match self.host.complaints.last_mut() {
            Some(last) if last.end == start => last.end = end,
            _ => self.host.complaints.extend((start < end).then_some(start..end)),
        }
        Ok(())
    }

    /// Whether standard output stands at the start of a line.
    pub fn at_line_start(&self) -> bool {
        self.host.output.as_bytes()[..self.world.printed].last().is_none_or(|&byte| byte == b'\n')
    }

    /// The standard input that is not consumed yet, and whether that is all there will be. Where
    /// it is too little to decide, fail with `Request::Input`. Consume by adding to
    /// `world.consumed`. A replay sees more input than the first run did, and must act the same.
    pub fn input(&self) -> (&str, bool) {
        (&self.host.input[self.world.consumed..], self.host.input_ended)
    }

    /// The source number and text of a file of the host's.
    pub fn file(&self, path: &str) -> Result<(u32, Rc<str>), BuiltinError> {
        let from = self.world.source;
        match self.host.files.iter().find(|file| file.path == path && file.from == from) {
            None => Err(ErrorKind::Need(Request::File(path.into(), from)).into()),
            Some(file) => file.answer.clone().map_err(|why| {
                BuiltinError::of_class("file", format!("cannot open \"{path}\": {why}"))
            }),
        }
    }

    /// Milliseconds since 1970.
    pub fn now(&mut self) -> f64 {
        if self.world.clock_reads == self.host.times.len() {
            self.host.times.push((self.host.clock)());
        }
        self.world.clock_reads += 1;
        self.pay(20);
        self.host.times[self.world.clock_reads - 1]
    }

    /// The next 64 random bits (SplitMix64).
    pub fn random(&mut self) -> u64 {
        self.world.has_used_chance = true;
        self.world.random = self.world.random.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mut bits = self.world.random;
        bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        bits ^ bits >> 31
    }
}
