//! Syntax to values for `quote` and `read`, and values to syntax for `eval`.

use rustc_hash::FxHashMap;

use super::{BuiltinError, Context, Equivalence, ErrorKind, TableKind};
use crate::syntax::{BOX_LITERAL, Datum, HASH_LITERAL, Ident, Origin, Span, Syntax};
use crate::value::{Blob, Kind, Value};

/// The most pairs and atoms in a value that is converted. Shared parts count each time they occur.
const MAX_NODES: usize = 4_000_000;
/// A long atom is copied at each occurrence too, so it counts as one more node for this many bytes.
const BYTES_PER_NODE: usize = 64;

#[derive(Clone, Copy)]
enum Destination {
    Result,
    Car(Value),
    Cdr(Value),
    Item(Value, usize),
}

enum Task {
    Convert(Value),
    List(usize, bool),
    Vector(usize),
}

impl Context {
    /// A new value with the shape of `syntax`.
    pub fn datum(&mut self, syntax: &Syntax) -> Result<Value, BuiltinError> {
        let mut result = Value::VOID;
        let mut labels = FxHashMap::<u32, Value>::default();
        let mut pending = vec![(syntax, Destination::Result)];
        let mut tables = Vec::new();
        let mut budget = MAX_NODES;
        while let Some((mut syntax, destination)) = pending.pop() {
            budget = budget.checked_sub(1).ok_or_else(too_large)?;
            let mut names = Vec::new();
            while let Datum::Label(label, inner) = syntax.datum() {
                names.push(*label);
                syntax = inner;
            }
            let bytes = match syntax.datum() {
                Datum::Str(text) => text.len() * 4,
                Datum::Symbol(ident) => ident.name().len(),
                Datum::Keyword(name) => name.len(),
                Datum::Bytes(bytes) => bytes.len(),
                Datum::Number(number) => number.byte_size(),
                _ => 0,
            };
            budget = budget.checked_sub(bytes / BYTES_PER_NODE).ok_or_else(too_large)?;
            let value = match syntax.datum() {
                Datum::Bool(b) => Value::bool(*b),
                Datum::Number(number) => self.heap.number(number.clone()),
                Datum::Char(c) => Value::char(*c),
                Datum::Str(text) => self.heap.string(text),
                Datum::Symbol(ident) => self.symbol(ident.name()),
                Datum::Keyword(name) => Value::keyword(self.symbols.intern(name)),
                Datum::Bytes(bytes) => self.heap.new_blob(Blob::Bytes(bytes.to_vec())),
                Datum::List(items, None) if items.len() == 2 && items[0].is_named(BOX_LITERAL) => {
                    let boxed = self.heap.object(Kind::Box, &[Value::VOID]);
                    pending.push((&items[1], Destination::Item(boxed, 0)));
                    boxed
                }
                Datum::List(items, tail) => {
                    let mut list = Value::NIL;
                    for (index, item) in items.iter().rev().enumerate() {
                        list = self.heap.cons(Value::VOID, list);
                        if let (0, Some(tail)) = (index, tail) {
                            pending.push((tail, Destination::Cdr(list)));
                        }
                        pending.push((item, Destination::Car(list)));
                    }

                    if let Some(equivalence) = items.first().and_then(hash_literal) {
                        tables.push((equivalence, list, destination));
                    }
                    list
                }
                Datum::Vector(items) => {
                    let vector = self.heap.filled(Kind::Vector, items.len(), Value::VOID);
                    let indexed = items.iter().enumerate().rev();
                    pending.extend(
                        indexed.map(|(index, item)| (item, Destination::Item(vector, index))),
                    );
                    vector
                }
                Datum::Label(..) => Value::VOID,
                Datum::LabelRef(label) => *labels.get(label).ok_or_else(|| {
                    BuiltinError::of_class("read", format!("#{label}# has no #{label}= before it"))
                })?,
                Datum::Embedded(index) => {
                    self.world.embedded.get(*index as usize).copied().unwrap_or(Value::VOID)
                }
            };
            labels.extend(names.into_iter().map(|label| (label, value)));
            self.store(destination, value, &mut result);
        }
        // A key must be whole before it is hashed, so tables come last, innermost first.
        for (equivalence, literal, destination) in tables.into_iter().rev() {
            let mut table = self.new_table(TableKind { equivalence, immutable: true, set: false });
            for &entry in &self.items(literal)?[1..] {
                let (key, value) = self
                    .heap
                    .pair(entry)
                    .ok_or_else(|| BuiltinError::wrong_type("a (key . value) pair", entry))?;
                table = self.table_set(table, key, value);
            }
            self.store(destination, table, &mut result);
        }
        Ok(result)
    }

    fn store(&mut self, destination: Destination, value: Value, result: &mut Value) {
        match destination {
            Destination::Result => *result = value,
            Destination::Car(pair) => self.heap.set_car(pair, value),
            Destination::Cdr(pair) => self.heap.set_cdr(pair, value),
            Destination::Item(vector, index) => self.heap.fields_mut(vector)[index] = value,
        }
    }

    /// The number of syntax nodes that `value` would become, unless it is over the limit. Counting first makes a
    /// refusal cheap.
    fn count_nodes(&self, value: Value) -> Option<usize> {
        let (mut pending, mut budget) = (vec![value], MAX_NODES);
        while let Some(value) = pending.pop() {
            if let Some((car, cdr)) = self.heap.pair(value) {
                budget = budget.checked_sub(1)?;
                pending.extend([cdr, car]);
            } else if let Some(items) = self.heap.fields_of(value, Kind::Vector) {
                budget = budget.checked_sub(items.len())?;
                pending.extend_from_slice(items);
            } else {
                let bytes = match value.as_symbol() {
                    Some(symbol) => self.symbols.name(symbol).len(),
                    None => self.heap.blob(value).map_or(0, Blob::bytes),
                };
                budget = budget.checked_sub(bytes / BYTES_PER_NODE)?;
            }
        }
        Some(MAX_NODES - budget)
    }

    /// Converts `value` to syntax, all of it placed at `span`. Also returns the number of nodes.
    pub fn syntax(
        &mut self,
        value: Value,
        span: Span,
        origin: Origin,
    ) -> Result<(Syntax, usize), BuiltinError> {
        let nodes = self.count_nodes(value).ok_or_else(too_large)?;
        let mut done: Vec<Syntax> = Vec::new();
        let mut tasks = vec![Task::Convert(value)];
        while let Some(task) = tasks.pop() {
            let datum = match task {
                Task::List(length, dotted) => {
                    let tail = if dotted { done.pop() } else { None };
                    Datum::List(done.split_off(done.len() - length), tail)
                }
                Task::Vector(length) => Datum::Vector(done.split_off(done.len() - length)),
                Task::Convert(mut rest) if rest.is_pair() => {
                    let mut items = Vec::new();
                    while let Some((car, cdr)) = self.heap.pair(rest) {
                        items.push(car);
                        rest = cdr;
                    }
                    tasks.push(Task::List(items.len(), rest != Value::NIL));
                    items.extend((rest != Value::NIL).then_some(rest));
                    tasks.extend(items.into_iter().rev().map(Task::Convert));
                    continue;
                }
                Task::Convert(value) => match self.heap.fields_of(value, Kind::Vector) {
                    Some(items) => {
                        tasks.push(Task::Vector(items.len()));
                        tasks.extend(items.iter().rev().copied().map(Task::Convert));
                        continue;
                    }
                    None => self.atom_to_datum(value),
                },
            };
            done.push(Syntax::new(datum, span, origin));
        }
        self.pay(nodes * 20);
        Ok((done.pop().ok_or_else(too_large)?, nodes))
    }

    fn atom_to_datum(&mut self, value: Value) -> Datum {
        if let Some(symbol) = value.as_symbol() {
            Datum::Symbol(Ident::Plain(self.symbols.name(symbol).clone()))
        } else if let Some(name) = value.as_keyword() {
            Datum::Keyword(self.symbols.name(name).clone())
        } else if let Some(number) = self.heap.as_number(value) {
            Datum::Number(number)
        } else if let Some(c) = value.as_char() {
            Datum::Char(c)
        } else if let Some(text) = self.heap.text(value) {
            Datum::Str(text.iter().collect::<String>().into())
        } else if value == Value::NIL {
            Datum::List(Vec::new(), None)
        } else if value == Value::TRUE || value == Value::FALSE {
            Datum::Bool(value.is_true())
        } else {
            self.world.embedded.push(value);
            Datum::Embedded(self.world.embedded.len() as u32 - 1)
        }
    }
}

fn too_large() -> BuiltinError {
    let message = format!(
        "This expression is circular, or past the limit of {MAX_NODES} parts. This limit is fixed. Keep large data in a variable."
    );
    ErrorKind::Limit(message).into()
}

/// How a table compares keys, if `head` marks a `#hash` literal.
fn hash_literal(head: &Syntax) -> Option<Equivalence> {
    match head.ident()?.name().strip_prefix(HASH_LITERAL)? {
        "eq" => Some(Equivalence::Eq),
        "eqv" => Some(Equivalence::Eqv),
        _ => Some(Equivalence::Equal),
    }
}
