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
    pub registers: [Value; 4],
    /// The values behind `Datum::Embedded`.
    pub embedded: Vec<Value>,
    /// The state of the random generator.
    pub random: u64,
    /// Whether a random number has been drawn.
    pub has_used_random: bool,
    /// The number of symbols made by `gensym`.
    pub gensyms: u64,
    /// Bytes printed.
    pub printed: usize,
    /// The limit on `printed` while the current text runs.
    pub print_limit: usize,
    /// Bytes of standard input consumed.
    pub consumed: usize,
    /// The number of times that the clock has been read.
    pub clock_reads: usize,
    /// The program's tests that have run.
    pub tests: Tally,
    /// The language of the text being run.
    pub language: &'static Language,
    /// The number of the text being run, which paths are relative to.
    pub source: u32,
}

/// The facts about a `lambda` that printing and `procedure-arity` need.
#[derive(Clone)]
pub struct ProcedureInfo {
    /// The name that it was defined with.
    pub name: Option<Name>,
    /// The `lambda` expression, also where the source has `(define (f x) …)`.
    pub source: Syntax,
    pub min: usize,
    /// `None` if there is a rest parameter.
    pub max: Option<usize>,
}

/// A built-in's view of the machine. What a built-in does may depend on `heap` and `world`, and on
/// the outside only through the methods here; otherwise a replay would differ from the first run.
#[derive(Clone)]
pub struct Context {
    pub heap: Heap,
    /// The rest of the state that rewinds.
    pub world: World,
    pub symbols: Symbols,
    pub host: Host,
    /// Every compiled `lambda`, indexed by a closure's mark.
    pub procedures: Vec<ProcedureInfo>,
    /// The name of the built-in at an index.
    pub builtin_name: fn(u32) -> &'static str,
    pub limits: Limits,
    /// Work done besides steps, in units of about one step's time. It fuels the time slices and the
    /// step limit, and differs between a run and its replay, so no result may depend on it.
    pub work: u64,
}

impl Context {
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
                has_used_random: false,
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
    /// to its host in time. Allocation is counted already.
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

    /// The items of a proper list. A dotted one is an error, as is a circular one (found by Brent's method).
    pub fn items(&mut self, list: Value) -> Result<Vec<Value>, BuiltinError> {
        let (mut items, mut rest, mut tortoise) = (Vec::with_capacity(16), list, Value::UNSET);
        while let Some((car, cdr)) = self.heap.pair(rest) {
            if rest == tortoise {
                return Err(BuiltinError::wrong_type("a list that ends", list));
            }
            if items.len().is_power_of_two() {
                tortoise = rest;
            }
            items.push(car);
            rest = cdr;
        }
        self.pay(items.len());
        if rest == Value::NIL { Ok(items) } else { Err(BuiltinError::wrong_type("a list", list)) }
    }

    pub fn register(&self, register: Register) -> Value {
        self.world.registers[register as usize]
    }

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

    /// The value under a key in a register that holds an association list.
    pub fn lookup(&mut self, register: Register, key: Value) -> Option<Value> {
        let entry = self.entry(register, key)?;
        Some(self.heap.pair(entry)?.1)
    }

    /// Adds or replaces an entry of `Register::Library`.
    pub fn set_library_state(&mut self, key: Value, value: Value) {
        if let Some(entry) = self.entry(Register::Library, key) {
            return self.heap.set_cdr(entry, value);
        }
        let entry = self.heap.cons(key, value);
        let entries = self.heap.cons(entry, self.register(Register::Library));
        self.set_register(Register::Library, entries);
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
        match self.host.error_parts.last_mut() {
            Some(last) if last.end == start => last.end = end,
            _ => self.host.error_parts.extend((start < end).then_some(start..end)),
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
        self.world.has_used_random = true;
        self.world.random = self.world.random.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mut bits = self.world.random;
        bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        bits ^ bits >> 31
    }
}
