//! Marks objects without moving them, to learn what a set of roots reaches.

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
    /// Whether the objects that `roots` reach take more than `most` bytes. It looks at no more than
    /// that. `sizes` has each scope's size.
    pub fn reaches_more_than(&self, roots: &[&[Value]], sizes: &[u32], most: usize) -> bool {
        let (mut seen, mut pending, mut bytes) = (AddressSet::new(self), Vec::new(), 0);
        seen.insert(GLOBAL);
        let (mut roots, mut values) = (roots.iter(), <&[Value]>::default());
        loop {
            while let [value, rest @ ..] = values {
                if value.is_pointer() && seen.insert(value.address()) {
                    pending.push(value.address());
                }
                values = rest;
            }
            let Some(address) = pending.pop() else {
                let Some(next) = roots.next() else { return false };
                values = next;
                continue;
            };
            values = self.contents(address, sizes);
            bytes += 8 * values.len();
            bytes += match self.kind_at(address) {
                Kind::Pair | Kind::Closure => 8,
                Kind::Blob => 16 + self.blobs[self.words[address + 1].as_index()].bytes(),
                Kind::Frame if seen.insert(self.parent(address)) => {
                    pending.push(self.parent(address));
                    16
                }
                _ => 16,
            };
            if bytes > most {
                return true;
            }
        }
    }
}
