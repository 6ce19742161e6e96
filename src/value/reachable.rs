//! Marks objects without moving them, to learn what a set of roots reaches.

use std::collections::VecDeque;

use super::layout::GLOBAL;
use super::{Heap, Kind, Value};

/// A set of frames and objects, with one bit for each word of the heap. It is valid until the next
/// allocation.
#[derive(Clone)]
pub struct AddressSet(Vec<u64>);

impl AddressSet {
    pub fn new(heap: &Heap) -> Self {
        Self(vec![0; heap.words.len() / 64 + 1])
    }

    #[inline(always)]
    pub fn contains(&self, address: usize) -> bool {
        self.0[address / 64] >> (address % 64) & 1 != 0
    }

    /// Adds an address, and returns whether it is new.
    #[inline(always)]
    pub fn insert(&mut self, address: usize) -> bool {
        let (word, bit) = (&mut self.0[address / 64], 1 << (address % 64));
        let is_new = *word & bit == 0;
        *word |= bit;
        is_new
    }
}

impl Heap {
    /// All that `roots` reach, or `None` as soon as that is found to take more than `most` bytes.
    /// `sizes` has each scope's size.
    pub fn mark_from(&self, roots: &[&[Value]], sizes: &[u32], most: usize) -> Option<AddressSet> {
        // Breadth first is the order in which the collector leaves the objects.
        let (mut seen, mut pending, mut bytes) = (AddressSet::new(self), VecDeque::new(), 0);
        seen.insert(GLOBAL);
        let (mut roots, mut values) = (roots.iter(), <&[Value]>::default());
        loop {
            while let [value, rest @ ..] = values {
                if value.is_pointer() && seen.insert(value.address()) {
                    pending.push_back(value.address());
                }
                values = rest;
            }
            let Some(mut address) = pending.pop_front() else {
                let Some(next) = roots.next() else { return Some(seen) };
                values = next;
                continue;
            };
            // A list of atoms needs no work list.
            if self.kind_at(address) == Kind::Pair {
                while let Some((car, cdr)) = self.pair(Value::pair_at(address))
                    && (!car.is_pointer() && cdr.is_pair() && bytes <= most)
                    && seen.insert(cdr.address())
                {
                    (address, bytes) = (cdr.address(), bytes + 24);
                }
            }
            values = self.contents(address, sizes);
            bytes += 8 * (self.header_words(address) + values.len());
            match self.kind_at(address) {
                Kind::Blob => bytes += self.blobs[self.words[address + 1].as_index()].bytes(),
                Kind::Frame if seen.insert(self.parent(address)) => {
                    pending.push_back(self.parent(address))
                }
                _ => {}
            }
            if bytes > most {
                return None;
            }
        }
    }

    /// The address of each object from the one at `first` to the end of the arena, garbage included.
    pub fn addresses_from(&self, first: usize, sizes: &[u32]) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(first), move |&address| {
            let next = address + self.header_words(address) + self.contents(address, sizes).len();
            (next < self.words.len()).then_some(next)
        })
    }

    /// The words of an object that come before its `contents`.
    #[inline(always)]
    fn header_words(&self, address: usize) -> usize {
        if matches!(self.kind_at(address), Kind::Pair | Kind::Closure) { 1 } else { 2 }
    }
}
