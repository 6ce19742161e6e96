//! The one table of built-ins. Calls, completion, hints and the reference page all read it.
//!
//! It has a library for each language, which is indexed when a name is first looked for in it.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::declare::{Body, Declaration, Declares, Inline, Section, declare};
use super::{Demand, SECTIONS};
use crate::languages::{LANGUAGES, Language, SCHEME};
use crate::print::procedure_name;
use crate::runtime::Context;
use crate::value::{Kind, Value};

/// The indices set aside for each library, so that none depends on which others are in use.
const LIBRARY_SIZE: usize = 1024;

/// A built-in procedure, constant or library macro.
pub struct Builtin {
    /// Its number, as in `Value::builtin`.
    pub index: u32,
    pub name: &'static str,
    /// Its parameters as they are declared, or `None` for a constant.
    parameters: Option<&'static str>,
    /// One line of help.
    pub help: &'static str,
    pub section: &'static Section,
    pub min: usize,
    /// `usize::MAX` if there is no maximum.
    pub max: usize,
    pub body: Body,
    /// The position of the argument that it changes in place.
    pub changes: Option<usize>,
    /// The position of the first argument that it puts into a pair, a vector, a box or a record.
    /// It stores the arguments after that one too.
    pub stores_from: Option<usize>,
    /// How much it reads of the other arguments.
    pub(super) demand: Demand,
    /// The operation that the fused loop may put in the place of a call.
    pub inline: Option<Inline>,
    /// Whether only library code can name it.
    pub is_internal: bool,
    /// Whether its calls must stay tail calls, so that no step announces its result.
    pub is_tail_called: bool,
}

impl Builtin {
    /// Whether it is one of the standard built-ins, which belong to no particular language.
    pub fn is_standard(&self) -> bool {
        self.section.language == &SCHEME
    }

    /// Whether a language prefers it to the standard meaning of its name, which may be a keyword.
    pub fn overrides_standard(&self, language: &Language) -> bool {
        let mut preferred = language.libraries.iter().take_while(|&&library| library != &SCHEME);
        preferred.any(|&library| library == self.section.language)
    }

    /// What it declares, if it is a macro that is no expression.
    pub fn declares(&self) -> Option<Declares> {
        Some(match attribute(self.body)?.strip_prefix("declares ")? {
            "name" => Declares::Name,
            "names" => Declares::Names,
            "type" => Declares::Type,
            "macro" => Declares::Macro,
            _ => Declares::Other,
        })
    }

    /// How it is written in use: `(substring string start [end])`.
    pub fn usage(&self) -> String {
        match self.parameters {
            None => self.name.into(),
            Some("") => format!("({})", self.name),
            Some(parameters) => format!("({} {})", self.name, parameters.replace('&', "")),
        }
    }
}

/// Every built-in, by index and by name.
pub struct Table([OnceLock<Library>; LANGUAGES.len()]);

/// The table, which all machines share.
pub fn table() -> &'static Table {
    static TABLE: Table = Table([const { OnceLock::new() }; LANGUAGES.len()]);
    &TABLE
}

/// The built-in at an index.
pub fn builtin(index: u32) -> &'static Builtin {
    &table().library(index as usize / LIBRARY_SIZE).entries[index as usize % LIBRARY_SIZE]
}

/// The name of the built-in at an index.
pub fn name_of(index: u32) -> &'static str {
    builtin(index).name
}

/// The standard built-in of this name, which must exist.
pub fn named(name: &str) -> Value {
    Value::builtin(table().find(name, &SCHEME).expect("the built-in is declared"))
}

/// Whether library code declares this name for its own use. Say nothing of it to a learner.
pub fn is_internal(name: &str) -> bool {
    name.starts_with('%')
}

/// The name of a procedure, unless it has none or is an internal built-in.
pub fn public_name(cx: &Context, procedure: Value) -> Option<&str> {
    let is_internal = procedure.as_builtin().is_some_and(|index| builtin(index).is_internal);
    procedure_name(cx, procedure).filter(|_| !is_internal)
}

/// The fewest and the most arguments that a procedure takes, where that is known.
pub fn arity_of(cx: &Context, procedure: Value) -> Option<(usize, Option<usize>)> {
    if let Some(entry) = procedure.as_builtin().map(builtin) {
        return Some((entry.min, (entry.max != usize::MAX).then_some(entry.max)));
    }
    if let Some(fields) = cx.heap.fields_of(procedure, Kind::Bound) {
        let count = match builtin(fields[0].as_builtin()?).name {
            "%construct" => fields.len() - 3,
            "%get-field" | "%is-record" => 1,
            "%set-field" => 2,
            _ => return None,
        };
        return Some((count, Some(count)));
    }
    let info = procedure.is_closure().then(|| &cx.procedures[cx.heap.mark(procedure) as usize]);
    info.map(|info| (info.min, info.max))
}

/// The position of the argument that a built-in, or a record's modifier, changes in place.
pub fn changed_argument(cx: &Context, procedure: Value) -> Option<usize> {
    match cx.heap.fields_of(procedure, Kind::Bound) {
        // The native behind a bound procedure takes that procedure first.
        Some(fields) => builtin(fields[0].as_builtin()?).changes?.checked_sub(1),
        None => builtin(procedure.as_builtin()?).changes,
    }
}

impl Table {
    fn library(&self, number: usize) -> &Library {
        self.0[number].get_or_init(|| Library::new(number))
    }

    /// The index of the built-in that a name means in a language.
    pub fn find(&self, name: &str, language: &Language) -> Option<u32> {
        let mut libraries = language.libraries.iter();
        libraries.find_map(|library| self.library(library.index()).by_name.get(name).copied())
    }

    /// The value that a program finds under a name that it has not defined.
    pub fn value_of(&self, name: &str, language: &Language) -> Option<Value> {
        let found = builtin(self.find(name, language)?);
        match found.body {
            _ if found.is_internal => None,
            Body::Constant(value) => Some(value),
            Body::Macro(_) | Body::Unsupported => None,
            _ => Some(Value::builtin(found.index)),
        }
    }

    /// The built-ins of these libraries that a program can name, in order of declaration.
    pub fn public(&self, libraries: &[&Language]) -> impl Iterator<Item = &Builtin> {
        let numbers = (0..LANGUAGES.len()).filter(|&number| libraries.contains(&LANGUAGES[number]));
        numbers.flat_map(|number| &self.library(number).entries).filter(|entry| !entry.is_internal)
    }

    /// The built-ins of the libraries that have been indexed so far, by ascending index.
    pub fn indexed(&self) -> impl Iterator<Item = &Builtin> {
        self.0.iter().filter_map(OnceLock::get).flat_map(|library| &library.entries)
    }
}

/// The built-ins that one language declares.
struct Library {
    first: usize,
    entries: Vec<Builtin>,
    by_name: FxHashMap<&'static str, u32>,
}

impl Library {
    fn new(number: usize) -> Self {
        let first = number * LIBRARY_SIZE;
        let mut library = Self { first, entries: Vec::new(), by_name: FxHashMap::default() };
        let sections = SECTIONS.iter().copied().flatten();
        for section in sections.filter(|section| section.language == LANGUAGES[number]) {
            for declared in section.declarations {
                library.add(section, declared);
            }
            for declared in section.library.split("\n\n").filter_map(parse_paragraph) {
                library.add(section, &declared);
            }
        }
        assert!(library.entries.len() <= LIBRARY_SIZE, "a library has outgrown LIBRARY_SIZE");
        library
    }

    fn add(&mut self, section: &'static Section, declared: &Declaration) {
        let &Declaration { usage, help, body, inline, demand, stores_from } = declared;
        let (names, parameters) = match usage.strip_prefix('(').and_then(|u| u.strip_suffix(')')) {
            None => (usage, None),
            Some(call) => call.split_once(' ').map_or((call, Some("")), |(n, p)| (n, Some(p))),
        };
        let (min, max, changes) = parse_signature(parameters.unwrap_or(""));
        let is_tail_called = attribute(body) == Some("tail-called");
        let stores_from =
            stores_from.or_else(|| attribute(body)?.strip_prefix("stores-from ")?.parse().ok());
        for name in names.split('|') {
            let index = (self.first + self.entries.len()) as u32;
            let is_internal = is_internal(name);
            self.entries.push(Builtin {
                index,
                name,
                parameters,
                help,
                section,
                min,
                max,
                body,
                changes,
                stores_from,
                demand,
                inline,
                is_internal,
                is_tail_called,
            });
            self.by_name.entry(name).or_insert(index);
        }
    }
}

/// The declaration in a paragraph of Scheme source. Its code is not read until its name is used.
fn parse_paragraph(text: &'static str) -> Option<Declaration> {
    let comment = text.trim_start().strip_prefix(";; ")?;
    let (line, source) = comment.split_once('\n').unwrap_or((comment, ""));
    let (usage, help) = line.split_once(" -- ").unwrap_or((line, ""));
    let is_macro =
        source.lines().find(|line| !line.starts_with(';'))?.starts_with("(define-syntax ");
    Some(declare(usage, help, if is_macro { Body::Macro(source) } else { Body::Library(source) }))
}

/// The text after `;;! ` on the line before a definition in Scheme.
fn attribute(body: Body) -> Option<&'static str> {
    let (Body::Library(source) | Body::Macro(source)) = body else { return None };
    source.strip_prefix(";;! ")?.lines().next()
}

/// The fewest and the most arguments that parameters such as `&a b [c]` or `a b ...` allow, and
/// the position of the one that is changed.
fn parse_signature(parameters: &str) -> (usize, usize, Option<usize>) {
    let (mut min, mut max, mut changes) = (0usize, 0, None);
    for word in parameters.split(' ').filter(|word| !word.is_empty()) {
        if word == "..." {
            return (min - usize::from(min == max && min > 0), usize::MAX, changes);
        }
        changes = changes.or(word.starts_with('&').then_some(max));
        min += usize::from(min == max && !word.starts_with('['));
        max += 1;
    }
    (min, max, changes)
}
