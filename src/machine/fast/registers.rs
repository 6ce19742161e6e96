//! The fused loop's view of memory, by raw addresses. `run` states the invariants.

use super::ops::{Entry, Operand, Operation};
use super::transfer::Jump;
use crate::runtime::Context;
use crate::value::layout::{ID_ONE, KIND_MASK, header};
use crate::value::{Kind, Value};

/// Words beyond a frame or an activation that an operation may write without need.
pub(super) const SLACK: usize = 16;

/// The machine's registers as addresses. Frames and the heap's top are byte offsets in the heap.
pub(super) struct Registers {
    /// Each base of `Operand`, less its own number, which an operand adds back.
    pub bases: [*mut u8; 8],
    /// The running activation's first value.
    pub base: *mut Value,
    pub heap: *mut u8,
    pub frame: usize,
    pub top: usize,
    pub limit: usize,
    pub objects_made: u64,
    pub frames_made: u64,
}

/// What kind of frame to open.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub scope: u32,
    pub size: usize,
    pub drawn: bool,
}

#[inline(always)]
pub(super) fn offset_of(value: Value) -> usize {
    (value.0 >> 29) as usize
}

#[inline(always)]
pub(super) fn pointer(tag: Value, offset: usize) -> Value {
    Value((offset as u64) << 29 | tag.0)
}

const PAIR: Value = Value::pair_at(0);
pub(super) const CLOSURE: Value = Value::closure_at(0);
pub(super) const OBJECT: Value = Value::object_at(0);

impl Registers {
    #[inline(always)]
    pub fn place(&self, operand: Operand) -> *mut Value {
        self.bases[operand.base()].wrapping_add(operand.0 as usize).cast()
    }

    #[inline(always)]
    pub fn set_base(&mut self, base: usize, address: *mut u8) {
        self.bases[base] = address.wrapping_sub(base);
    }

    #[inline(always)]
    pub fn set_stack(&mut self, base: *mut Value) {
        self.base = base;
        self.set_base(Operand::STACK, base.cast());
    }

    /// Writes at `to` where a call returns. Nothing reads that after a tail call.
    #[inline(always)]
    pub unsafe fn wait(&self, call: &Operation, to: *mut Value) {
        unsafe {
            (*to, *to.add(1)) = (pointer(OBJECT, self.frame), Value::index(call.y as usize + 1));
        }
    }

    /// Gives a value to the activation that waits just under `end`, and goes on at `entry`.
    #[inline(always)]
    pub unsafe fn deliver(&mut self, end: *mut Value, entry: Entry, value: Value) -> Jump {
        unsafe {
            self.set_frame(offset_of(end.sub(2).replace(value)));
            self.set_stack(end.sub(1 + entry.depth as usize));
        }
        (entry.operation, -i32::from(entry.owed))
    }

    #[inline(always)]
    pub unsafe fn get(&self, operand: Operand) -> Value {
        unsafe { *self.place(operand) }
    }

    /// A word of the object at a byte offset.
    #[inline(always)]
    pub unsafe fn word(&self, object: usize, index: usize) -> *mut Value {
        unsafe { self.heap.add(object).cast::<Value>().add(index) }
    }

    #[inline(always)]
    pub unsafe fn set_frame(&mut self, frame: usize) {
        self.enter(frame, unsafe { self.parent(frame) });
    }

    /// The global frame has no parent, and no operand reads the one that it gets here.
    #[inline(always)]
    pub fn enter(&mut self, frame: usize, parent: usize) {
        self.frame = frame;
        self.set_base(Operand::FRAME, self.heap.wrapping_add(frame));
        self.set_base(Operand::PARENT, self.heap.wrapping_add(parent));
    }

    #[inline(always)]
    pub unsafe fn parent(&self, frame: usize) -> usize {
        unsafe { (*self.word(frame, 1)).address() * 8 }
    }

    /// A word of the frame that is `up` parents away.
    #[inline(always)]
    pub unsafe fn outer(&self, mut up: u16, index: u32) -> *mut Value {
        let mut frame = self.frame;
        while up > 0 {
            (frame, up) = (unsafe { self.parent(frame) }, up - 1);
        }
        unsafe { self.word(frame, index as usize) }
    }

    /// Follows `count` fields of pairs; the bits of `path`, lowest first, choose the `cdr`.
    #[inline(always)]
    pub unsafe fn follow(&self, mut value: Value, mut path: u32, mut count: u16) -> Option<Value> {
        while count > 0 {
            if !value.is_pair() {
                return None;
            }
            value = unsafe { *self.word(offset_of(value), 1 + (path & 1) as usize) };
            (path, count) = (path >> 1, count - 1);
        }
        Some(value)
    }

    /// Whether a value is an object of a kind other than a pair or a closure.
    #[inline(always)]
    pub unsafe fn is(&self, value: Value, kind: Kind) -> bool {
        value.is_object() && unsafe { *self.word(offset_of(value), 0) }.0 & KIND_MASK == kind as u64
    }

    /// Starts an object of `words` words with its header. There must be room.
    #[inline(always)]
    pub unsafe fn allocate(&mut self, words: usize, kind: u64) -> usize {
        let object = self.top;
        self.top += words * 8;
        self.objects_made = self.objects_made.wrapping_add(ID_ONE);
        unsafe { *self.word(object, 0) = Value(self.objects_made | kind) };
        object
    }

    /// A new pair, for which there must be room.
    #[inline(always)]
    pub unsafe fn cons(&mut self, car: Value, cdr: Value) -> Value {
        unsafe {
            let pair = self.allocate(3, header(Kind::Pair, 0));
            (*self.word(pair, 1), *self.word(pair, 2)) = (car, cdr);
            pointer(PAIR, pair)
        }
    }

    /// Makes a frame, for which there must be room. The first `N` slots come from the operands, and
    /// any more of the `count` values from `values`.
    #[inline(always)]
    pub unsafe fn open<const N: usize>(
        &mut self,
        op: &Operation,
        parent: usize,
        Shape { scope, size, drawn }: Shape,
        values: *const Value,
        count: usize,
    ) -> usize {
        let frame = self.top;
        self.top += (2 + size) * 8;
        self.frames_made = self.frames_made.wrapping_add(u64::from(drawn) * ID_ONE);
        unsafe {
            *self.word(frame, 0) = Value(self.frames_made | header(Kind::Frame, op.y));
            *self.word(frame, 1) = pointer(Value(scope.into()), parent);
            if N > 0 {
                *self.word(frame, 2) = self.get(op.x[0]);
            }
            if N > 1 {
                *self.word(frame, 3) = self.get(op.x[1]);
            }
            if N > 2 {
                *self.word(frame, 4) = self.get(op.x[2]);
            }
            if N > 3 {
                *self.word(frame, 5) = self.get(op.x[3]);
            }
            let mut slot = N;
            while slot < size {
                *self.word(frame, 2 + slot) =
                    if slot < count { *values.add(slot) } else { Value::UNSET };
                slot += 1;
            }
        }
        frame
    }

    /// The address of an item of a vector.
    #[inline(always)]
    pub unsafe fn item(&self, vector: Value, index: Value) -> Option<*mut Value> {
        let object = offset_of(vector);
        unsafe {
            let fits = self.is(vector, Kind::Vector)
                && index.0 as u16 == 0
                && index.0 < (*self.word(object, 1)).0;
            if fits { Some(self.word(object, 2 + index.as_index())) } else { None }
        }
    }

    /// Takes over the heap. With no work left there is no room either, so that the loop ends soon.
    #[inline(always)]
    pub unsafe fn load(&mut self, cx: &mut Context, threshold: usize, work: u64) {
        let heap = &mut cx.heap;
        self.top = heap.words.len() * 8;
        let room = (heap.words.capacity().saturating_sub(SLACK) * 8)
            .min(threshold.saturating_sub(heap.bytes() - self.top));
        self.limit = if cx.work > work { 0 } else { room };
        (self.objects_made, self.frames_made) = (heap.objects_made, heap.frames_made);
        self.heap = heap.words.as_mut_ptr().cast();
        unsafe { self.set_frame(self.frame) };
    }

    #[inline(always)]
    pub unsafe fn store(&self, cx: &mut Context) {
        unsafe { cx.heap.words.set_len(self.top / 8) };
        (cx.heap.objects_made, cx.heap.frames_made) = (self.objects_made, self.frames_made);
    }
}
