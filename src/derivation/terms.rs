//! Values and environments as the rules write them. Unlike the machine's, they never change.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::stepper::Refusal;
use crate::builtins::name_of;
use crate::print::{self, Style};
use crate::runtime::Context;
use crate::syntax::{Name, Syntax};
use crate::value::{Kind, Value};

/// The most bytes in the text of one value or expression.
pub const MAX_TEXT: usize = 200_000;

/// The index of an environment. The empty one is 0.
pub type Env = usize;

/// One of the machine's closures, with the environment that the rules give it.
#[derive(Clone)]
pub struct Closure {
    /// The id of the machine's closure.
    pub id: u64,
    /// Its `lambda` expression.
    pub lambda: Syntax,
    pub env: Env,
    /// `λ (x) body`
    pub code: Rc<str>,
}

/// A value, as its text.
#[derive(Default)]
pub struct Term {
    pub text: String,
    /// The closures in it.
    pub closures: Vec<Closure>,
}

impl Term {
    /// A value with no closure in it.
    pub fn plain(text: &str) -> Rc<Term> {
        Rc::new(Term { text: text.into(), closures: Vec::new() })
    }

    /// The closure that this is, if it is one.
    pub fn closure(&self) -> Option<&Closure> {
        self.closures.first().filter(|_| self.text.starts_with('⟨'))
    }
}

struct Environment {
    /// Environments with the same text have the same number.
    number: u32,
    /// Sorted by name.
    bindings: Vec<(Name, Rc<Term>)>,
}

/// Every environment made so far.
#[derive(Default)]
pub struct Terms {
    all: Vec<Environment>,
    numbers: FxHashMap<Name, u32>,
    /// The text of each binding, by the environment's number.
    pub texts: Vec<Vec<String>>,
    /// The text written and the memory taken, in bytes.
    pub bytes: usize,
}

impl Terms {
    /// The placeholder for an environment in a text: its number between two NUL characters.
    pub fn mention(&self, env: Env) -> String {
        format!("\0{}\0", self.all[env].number)
    }

    /// ρ(x)
    pub fn find(&self, env: Env, name: &str) -> Option<&Rc<Term>> {
        let bindings = &self.all[env].bindings;
        bindings
            .get(bindings.partition_point(|(other, _)| **other < *name))
            .and_then(|(other, term)| (**other == *name).then_some(term))
    }

    /// ρ[x ↦ v, …]. The bindings are a new frame, unless `defines` adds them to the innermost frame of ρ, in which case
    /// the closures that were made in ρ see them too.
    pub fn extend(&mut self, env: Env, added: Vec<(Name, Rc<Term>)>, defines: bool) -> Env {
        let (own, old) = (self.all.len(), self.all.get(env));
        let mut bindings = old.map_or(Vec::new(), |old| old.bindings.clone());
        for (name, term) in added {
            let at = bindings.partition_point(|(other, _)| *other < name);
            match bindings.get_mut(at) {
                Some(binding) if binding.0 == name => binding.1 = term,
                _ => bindings.insert(at, (name, term)),
            }
        }
        let is_recursive = |all: &[Environment], closure: &Closure| {
            defines && all[closure.env].number == all[env].number
        };
        let mut texts = Vec::new();
        for (name, term) in &bindings {
            let mut text = String::new();
            crate::syntax::spelling::write_symbol(&mut text, name, Default::default());
            match term.closure().filter(|closure| is_recursive(&self.all, closure)) {
                Some(closure) => text.extend([" ↦ ⟨", &closure.code, " , ↺⟩"]),
                None => text.extend([" ↦ ", &term.text]),
            }
            self.bytes += text.len() + 16;
            texts.push(text);
        }
        let key = texts.iter().fold(String::new(), |key, text| key + text + "\n");
        let number = *self.numbers.entry(key.into()).or_insert(self.texts.len() as u32);
        if number as usize == self.texts.len() {
            self.texts.push(texts);
        }
        self.all.push(Environment { number, bindings: Vec::new() });
        for (_, term) in &mut bindings {
            if let Some(closure) = term.closure().filter(|closure| is_recursive(&self.all, closure))
            {
                *term = self.close(Closure { env: own, ..closure.clone() });
            }
        }
        self.all[own].bindings = bindings;
        own
    }

    /// A closure as a value.
    pub fn close(&self, closure: Closure) -> Rc<Term> {
        let text = format!("⟨{} , {}⟩", closure.code, self.mention(closure.env));
        Rc::new(Term { text, closures: vec![closure] })
    }

    /// The term for one of the machine's values. Every closure in the value must occur in one of `sources`, which
    /// supplies its environment.
    pub fn describe(
        &mut self,
        cx: &Context,
        value: Value,
        sources: &[Rc<Term>],
    ) -> Result<Rc<Term>, Refusal> {
        let mut term = Term::default();
        // A task is a text to write, then an optional value, and whether that value is the rest of a list.
        let mut tasks = vec![("", Some(value), false)];
        while let Some((before, value, is_rest)) = tasks.pop() {
            term.text.push_str(before);
            if term.text.len() > MAX_TEXT {
                return Err(Refusal::TooLarge);
            }
            let Some(value) = value else { continue };
            if let Some((car, cdr)) = cx.heap.pair(value) {
                tasks.push(("", Some(cdr), true));
                tasks.push((if is_rest { " " } else { "(" }, Some(car), false));
            } else if is_rest {
                tasks.push((")", None, false));
                if value != Value::NIL {
                    tasks.push((" . ", Some(value), false));
                }
            } else if let Some(items) = cx.heap.fields_of(value, Kind::Vector) {
                term.text.push_str("#(");
                tasks.push((")", None, false));
                for (index, &item) in items.iter().take(MAX_TEXT).enumerate().rev() {
                    tasks.push((if index == 0 { "" } else { " " }, Some(item), false));
                }
            } else if value.is_closure() {
                let (id, mut found) = (cx.heap.id(value), None);
                for closure in sources.iter().flat_map(|source| &source.closures) {
                    self.bytes += 1;
                    if closure.id == id {
                        found = Some(closure);
                        break;
                    }
                }
                let closure = found.ok_or(Refusal::Unexpected)?;
                term.text.push_str(&self.close(closure.clone()).text);
                term.closures.push(closure.clone());
            } else if let Some(index) = value.as_builtin() {
                term.text.extend(["⟨", name_of(index), "⟩"]);
            } else if value == Value::VOID {
                term.text.push_str(VOID);
            } else if cx.heap.is_procedure(value) {
                return Err(Refusal::Unexpected);
            } else {
                term.text.push_str(&print::to_text(cx, value, Style::Write, MAX_TEXT + 1));
                tasks.push(("", None, false));
            }
        }
        self.bytes += term.text.len();
        Ok(Rc::new(term))
    }
}

/// The unspecified value, in every language.
pub const VOID: &str = "#<void>";
