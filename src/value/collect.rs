//! A copying collector (Cheney's). Its cost is proportional to the live data, and frames mostly die young.

use std::mem::{swap, take};
use std::rc::Rc;

use super::layout::{GLOBAL, KIND_MASK, link};
use super::{Blob, Heap, Kind, Value};

/// Replaces the kind in a header that has become a forwarding pointer.
const FORWARDED: u64 = KIND_MASK;

const PAIR: u64 = Kind::Pair as u64;
const CLOSURE: u64 = Kind::Closure as u64;
const FRAME: u64 = Kind::Frame as u64;
const BLOB: u64 = Kind::Blob as u64;

/// An arena of this many words reserves room to grow, because moving it is costly.
const LARGE: usize = 4 << 20;

/// Copies the reachable objects into a new arena.
pub struct Tracer<'a> {
    old: &'a mut [Value],
    new: &'a mut [Value],
    /// The words of `new` that are in use.
    top: usize,
    /// The scan pointer: the words before it point only into `new`.
    scanned: usize,
    old_blobs: Vec<Rc<Blob>>,
    new_blobs: Vec<Rc<Blob>>,
    blob_bytes: usize,
    sizes: &'a [u32],
}

impl Heap {
    /// Keeps everything reachable from the roots that `roots` visits. `sizes` has each scope's size. `spare` is the
    /// to-space, and gets the old arena in return. The arena is not expected to grow past `max_bytes`.
    pub fn collect(
        &mut self,
        sizes: &[u32],
        spare: &mut Vec<Value>,
        max_bytes: usize,
        roots: &mut dyn FnMut(&mut Tracer),
    ) {
        if spare.capacity() < self.words.len() {
            // Growing the old vector would copy its stale contents.
            *spare = Vec::new();
            // Wasm never gives memory back, so each move of a large arena would leave a hole.
            let length = self.words.len();
            spare.reserve_exact(match length < LARGE {
                true => self.words.capacity(),
                false => (length * 2).min(max_bytes / 8).max(length) + LARGE / 256,
            });
        }
        spare.resize(self.words.len(), Value::VOID);
        let old_blobs = take(&mut self.blobs);
        let mut tracer = Tracer {
            old: &mut self.words,
            new: spare,
            top: 2,
            scanned: 2,
            old_blobs,
            new_blobs: Vec::new(),
            blob_bytes: 0,
            sizes,
        };
        roots(&mut tracer);
        tracer.scan();
        let top = tracer.top;
        (self.blobs, self.blob_bytes) = (tracer.new_blobs, tracer.blob_bytes);
        swap(&mut self.words, spare);
        self.words.truncate(top);
    }
}

impl Tracer<'_> {
    /// Keeps these values alive, and updates them.
    pub fn values(&mut self, values: &mut [Value]) {
        for value in values {
            if value.is_pointer() {
                *value = value.moved_to(self.copy(value.address()));
            }
        }
    }

    /// Keeps a frame alive, and updates its address.
    pub fn frame(&mut self, address: &mut usize) {
        let mut value = [Value::object_at(*address)];
        self.values(&mut value);
        *address = value[0].address();
    }

    /// The bytes that are reachable from the roots given so far.
    pub fn reached(&mut self) -> usize {
        self.scan();
        self.top * 8 + self.blob_bytes
    }

    /// The words in an object.
    #[inline(always)]
    fn size(&self, header: Value, second: Value) -> usize {
        match header.0 & KIND_MASK {
            PAIR => 3,
            CLOSURE | BLOB => 2,
            FRAME => 2 + self.sizes[second.0 as u32 as usize] as usize,
            _ => 2 + second.as_index(),
        }
    }

    #[inline(always)]
    fn copy(&mut self, address: usize) -> usize {
        if address == GLOBAL {
            return GLOBAL;
        }
        let (header, mut second) = (self.old[address], self.old[address + 1]);
        if header.0 & KIND_MASK == FORWARDED {
            return header.address();
        }
        let (target, size) = (self.top, self.size(header, second));
        if header.0 & KIND_MASK == BLOB {
            second = self.keep_blob(second);
        }
        (self.new[target], self.new[target + 1]) = (header, second);
        let mut offset = 2;
        while offset < size {
            self.new[target + offset] = self.old[address + offset];
            offset += 1;
        }
        self.top += size;
        self.old[address] = Value((target as u64) << 32 | FORWARDED);
        target
    }

    #[inline(never)]
    fn keep_blob(&mut self, index: Value) -> Value {
        let blob = &self.old_blobs[index.as_index()];
        self.blob_bytes += blob.bytes();
        self.new_blobs.push(blob.clone());
        Value::index(self.new_blobs.len() - 1)
    }

    /// Copies all that the unscanned objects point to. Every word after a header can be read as a
    /// value, except a frame's link to its parent and scope.
    fn scan(&mut self) {
        let mut at = self.scanned;
        while at < self.top {
            let (header, second) = (self.new[at], self.new[at + 1]);
            let end = at + self.size(header, second);
            at += 1;
            if header.0 & KIND_MASK == FRAME {
                self.new[at] = link(self.copy(second.address()), second.0 as u32);
                at += 1;
            }
            while at < end {
                let value = self.new[at];
                if value.is_pointer() {
                    self.new[at] = value.moved_to(self.copy(value.address()));
                }
                at += 1;
            }
        }
        self.scanned = at;
    }
}
