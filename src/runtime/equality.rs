//! `eq?`, `eqv?` and `equal?`, and the hashes that agree with them.

use rustc_hash::FxHashMap;

use super::Context;
use crate::value::marks::{MUTABLE_PAIR, TRANSPARENT};
use crate::value::{Blob, Kind, Value, small};

/// A structure's hash depends on only this many of its parts.
const HASHED_PARTS: usize = 1024;

/// Checking for cycles is slow, so `equal?` interleaves two modes (Adams and Dybvig, 2008): this many comparisons
/// unchecked, then checked ones until `CHECKED_RUN` in a row have met no object twice. Each round uses up new objects,
/// so the total is linear even on cyclic and shared data.
const UNCHECKED_RUN: usize = 1000;
const CHECKED_RUN: usize = 32;

/// The most pairs and characters that `equal?` compares by plain recursion, before it starts again
/// with the method that is safe on any data.
const MAX_RECURSIVE_COMPARISONS: usize = 256;

/// How deep tables may nest as keys whose hashes collide. Only such keys are compared recursively.
const MAX_KEY_NESTING: u32 = 4;

/// One of Scheme's three equivalence predicates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Equivalence {
    Eq,
    Eqv,
    Equal,
}

/// Classes of objects that are being compared already, and so are assumed equal.
#[derive(Default)]
struct UnionFind(FxHashMap<u32, Value>);

impl UnionFind {
    fn find(&mut self, mut object: Value) -> Value {
        while let Some(&parent) = self.0.get(&(object.address() as u32)) {
            let Some(&grandparent) = self.0.get(&(parent.address() as u32)) else { return parent };
            self.0.insert(object.address() as u32, grandparent);
            object = grandparent;
        }
        object
    }

    /// Assumes that two objects are equal. Returns false if that was already assumed.
    fn union(&mut self, a: Value, b: Value) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        a != b && self.0.insert(a.address() as u32, b).is_none()
    }
}

fn mix(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(26) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl Context {
    /// Compares two values. It terminates on cycles, and does not overflow the stack on deep data.
    #[inline]
    pub fn same(&mut self, equivalence: Equivalence, a: Value, b: Value) -> bool {
        small::alike(a, b).unwrap_or_else(|| match equivalence {
            Equivalence::Eq => false,
            Equivalence::Eqv => self.heap.is_same_number(a, b),
            Equivalence::Equal => {
                let mut fuel = MAX_RECURSIVE_COMPARISONS;
                let answer = self.equal_recursively(a, b, &mut fuel);
                self.pay(MAX_RECURSIVE_COMPARISONS - fuel);
                answer.unwrap_or_else(|| self.equal(a, b, 0))
            }
        })
    }

    /// `equal?` on lists, strings and atoms, unless that takes more than `fuel` comparisons.
    fn equal_recursively(&self, mut a: Value, mut b: Value, fuel: &mut usize) -> Option<bool> {
        while let (Some(first), Some(second)) = (self.heap.pair(a), self.heap.pair(b)) {
            *fuel = fuel.checked_sub(1).filter(|_| self.heap.mark(a) == self.heap.mark(b))?;
            if !small::alike(first.0, second.0)
                .or_else(|| self.equal_recursively(first.0, second.0, fuel))?
            {
                return Some(false);
            }
            (a, b) = (first.1, second.1);
            if let Some(answer) = small::alike(a, b) {
                return Some(answer);
            }
        }
        if a.is_pair() || b.is_pair() {
            return Some(false);
        }
        let (a, b) = (self.heap.text(a)?, self.heap.text(b)?);
        if a.len() != b.len() {
            return Some(false);
        }
        *fuel = fuel.checked_sub(a.len() / 4)?;
        // Comparing the slices would call a `memcmp` that goes byte by byte in wasm.
        Some(a.iter().zip(b).all(|(a, b)| a == b))
    }

    /// The fields of an object that `equal?` looks into, pairs and tables apart.
    fn compared_fields(&self, object: Value) -> Option<&[Value]> {
        let is_transparent = match self.heap.kind(object)? {
            Kind::Vector | Kind::Box | Kind::Values | Kind::Integer | Kind::Fraction => true,
            Kind::Record => self.heap.mark(self.heap.fields(object)[0]) & TRANSPARENT != 0,
            _ => false,
        };
        is_transparent.then(|| self.heap.fields(object))
    }

    /// Roughly the comparisons that an object's own contents take.
    #[inline]
    fn shallow_size(&self, object: Value) -> usize {
        1 + match self.heap.kind(object) {
            None | Some(Kind::Pair | Kind::Closure) => 0,
            Some(Kind::Blob) => self.heap.blob(object).map_or(0, |blob| blob.bytes() / 16),
            Some(Kind::Table) => self.table_len(object) * 8,
            Some(_) => self.heap.fields(object).len(),
        }
    }

    fn equal(&mut self, a: Value, b: Value, nesting: u32) -> bool {
        let (mut next, mut pending) = (Some((a, b)), Vec::new());
        let (mut work, mut assumed) = (0, UnionFind::default());
        let (mut equal, mut unchecked, mut streak) = (true, UNCHECKED_RUN, 0);
        while equal && let Some((a, b)) = next.take().or_else(|| pending.pop()) {
            work += 2;
            if a == b {
                continue;
            }
            let kind = self.heap.kind(a);
            if kind.is_none() || kind != self.heap.kind(b) {
                equal = false;
                break;
            }
            let size = self.shallow_size(a);
            if size <= unchecked {
                unchecked -= size;
            } else if assumed.union(a, b) {
                (streak, work) = ((streak + 1) % CHECKED_RUN, work + 16);
                unchecked = if streak == 0 { UNCHECKED_RUN } else { 0 };
            } else {
                (unchecked, streak) = (0, 0);
                continue;
            }
            work += size;
            if let (Some((first_a, rest_a)), Some((first_b, rest_b))) =
                (self.heap.pair(a), self.heap.pair(b))
            {
                let is_mutable = |pair| self.heap.mark(pair) == MUTABLE_PAIR;
                equal = !self.world.language.has_mutable_pairs || is_mutable(a) == is_mutable(b);
                next = Some((rest_a, rest_b));
                if first_a != first_b {
                    pending.extend(next.replace((first_a, first_b)).filter(|(a, b)| a != b));
                }
            } else if let (Some(a), Some(b)) = (self.heap.blob(a), self.heap.blob(b)) {
                equal = match (a, b) {
                    (Blob::Text(a), Blob::Text(b)) => a == b,
                    (Blob::Bytes(a), Blob::Bytes(b)) => a == b,
                    (Blob::Number(a), Blob::Number(b)) => a == b,
                    _ => false,
                };
            } else if let (Some(a), Some(b)) = (self.compared_fields(a), self.compared_fields(b)) {
                equal = a.len() == b.len();
                pending.extend(a.iter().copied().zip(b.iter().copied()).filter(|(a, b)| a != b));
            } else if kind == Some(Kind::Table) {
                equal = self.match_entries(a, b, nesting, &mut pending);
            } else {
                equal = false;
            }
        }
        self.pay(work);
        equal
    }

    /// Finds for each entry of one table the entry of the other that it has to equal.
    fn match_entries(
        &mut self,
        a: Value,
        b: Value,
        nesting: u32,
        pending: &mut Vec<(Value, Value)>,
    ) -> bool {
        if self.table_kind(a) != self.table_kind(b) || self.table_len(a) != self.table_len(b) {
            return false;
        }
        let Some(kind) = self.table_kind(a) else { return false };
        self.table_contents(a).into_iter().all(|entry| {
            let candidates = self.entries_hashed_as(b, entry.hash);
            let partner = candidates.iter().find(|other| match kind.equivalence {
                Equivalence::Equal if candidates.len() == 1 || entry.key == other.key => true,
                Equivalence::Equal => {
                    nesting < MAX_KEY_NESTING && self.equal(entry.key, other.key, nesting + 1)
                }
                other_sense => self.same(other_sense, entry.key, other.key),
            });
            partner
                .inspect(|other| {
                    pending.extend([(entry.key, other.key), (entry.value, other.value)])
                })
                .is_some()
        })
    }

    /// A hash that agrees with `same`, and does not depend on where objects lie.
    pub fn hash(&mut self, equivalence: Equivalence, value: Value) -> u32 {
        let structural = equivalence == Equivalence::Equal;
        let (mut next, mut pending) = (Some(value), Vec::new());
        let (mut hash, mut parts, mut work) = (0, 0, 0);
        while parts < HASHED_PARTS
            && let Some(value) = next.take().or_else(|| pending.pop())
        {
            parts += 1;
            let word = if let Some(symbol) = value.as_symbol().or(value.as_keyword()) {
                let name = self.symbols.name(symbol);
                work += name.len() / 4;
                name.bytes().map(u64::from).fold(1, mix)
            } else if !value.is_pointer() {
                value.0
            } else if let Some(n) = self.heap.as_integer(value) {
                n as u64
            } else if let Some((numerator, denominator)) = self.heap.as_fraction(value) {
                mix(numerator as u64, denominator as u64)
            } else if let Some(blob) =
                self.heap.blob(value).filter(|blob| structural || matches!(blob, Blob::Number(_)))
            {
                work += blob.bytes() / 16;
                match blob {
                    Blob::Text(chars) => chars.iter().map(|&c| u64::from(c)).fold(2, mix),
                    Blob::Bytes(bytes) => bytes.iter().map(|&byte| u64::from(byte)).fold(3, mix),
                    Blob::Number(number) => number.hash_code(),
                }
            } else if !structural {
                self.heap.id(value)
            } else if let Some((car, cdr)) = self.heap.pair(value) {
                next = Some(car);
                pending.push(cdr);
                4
            } else if let Some(fields) = self.compared_fields(value) {
                pending.extend(
                    fields.iter().take((HASHED_PARTS - parts).saturating_sub(pending.len())),
                );
                fields.len() as u64
            } else if self.heap.is(value, Kind::Table) {
                work += self.table_len(value) * 8;
                let shallow = |value: Value| value.as_fixnum().unwrap_or(0) as u64;
                let entries = self.table_contents(value);
                entries.iter().fold(5, |sum: u64, entry| {
                    sum.wrapping_add(mix(mix(6, entry.hash.into()), shallow(entry.value)))
                })
            } else {
                self.heap.id(value)
            };
            hash = mix(hash, word);
            // Large parts end the walk too, or a list of one long string a thousand times would stall.
            if work > 1 << 20 {
                break;
            }
        }
        self.pay(parts + work);
        (mix(hash, hash >> 32) >> 32) as u32
    }
}
