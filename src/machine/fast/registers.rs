//! The fused loop's registers, and its access to frames and objects by raw address.
//!
//! Every `unsafe fn` here requires the invariants that `run` lists, besides its own contract.

use super::cache::Entry;
use super::fuel::Fuel;
use super::operation::{Base, Operand, Operation, Shape};
use super::pointer::Pointer;
use crate::builtins::Native;
use crate::runtime::{BuiltinError, Context};
use crate::value::layout::{ID_ONE, KIND_MASK, MUTATED, header};
use crate::value::{Kind, Value};

/// The words past a frame or an activation that an operation may write. They spare it a test of
/// each exact size.
pub(super) const SLACK: usize = 16;

/// The byte offset of the operation to continue at, and the steps to count on top of the current
/// operation's cost.
pub(super) type Jump = (u32, i32);

/// The machine's registers as addresses. `top` and `limit` are byte offsets in the heap.
#[repr(C)]
pub(super) struct Registers {
    /// The address of each `Base`. This comes first, so that finding one takes no further addition.
    bases: [Pointer<Value>; 5],
    heap: Pointer<Value>,
    /// The steps and the work that the loop may still do.
    pub fuel: Fuel,
    /// The current frame, as the stack and a closure hold it.
    pub frame: Value,
    /// The end of the last object.
    top: usize,
    /// An allocation may start only if `top` is not past this.
    limit: usize,
    objects_made: u64,
    frames_made: u64,
    /// The arena's capacity and the bytes beside it, from which `limit` was worked out.
    capacity: usize,
    blob_bytes: usize,
    /// The heap size at which a collection is due.
    threshold: usize,
    /// The value of `Context::work` at which the loop must end.
    last_work: u64,
    /// The number of slots of each scope, for the bounds checks.
    #[cfg_attr(not(debug_assertions), allow(dead_code))]
    sizes: Pointer<u32>,
}

/// The byte offset in the heap of the object that a value points to.
#[inline(always)]
pub(super) fn offset_of(value: Value) -> usize {
    (value.0 >> 29) as usize
}

/// The value with this tag that points to the object at a byte offset.
#[inline(always)]
fn tagged(tag: Value, offset: usize) -> Value {
    Value((offset as u64) << 29 | tag.0)
}

const PAIR: Value = Value::pair_at(0);
const CLOSURE: Value = Value::closure_at(0);
const OBJECT: Value = Value::object_at(0);

impl Registers {
    /// Registers for the activation at `base`, in the frame at the word address `frame`. They are
    /// not usable until `load` has been called.
    #[inline(always)]
    pub fn new(
        base: Pointer<Value>,
        frame: usize,
        sizes: &[u32],
        threshold: usize,
        last_work: u64,
    ) -> Self {
        Self {
            bases: [base; 5],
            heap: base,
            fuel: Fuel::default(),
            frame: Value::object_at(frame),
            top: 0,
            limit: 0,
            objects_made: 0,
            frames_made: 0,
            capacity: 0,
            blob_bytes: 0,
            threshold,
            last_work,
            sizes: Pointer::to(sizes),
        }
    }

    /// Takes over the heap. Once the work is used up there is no room either, so the loop ends at
    /// the next allocation or call of a native.
    ///
    /// # Safety
    /// `self.frame` must be a frame of this heap. Nothing else may use the heap until `store`.
    #[inline(always)]
    pub unsafe fn load(&mut self, cx: &mut Context) {
        let heap = &cx.heap;
        self.top = heap.words.len() * 8;
        (self.objects_made, self.frames_made) = (heap.objects_made, heap.frames_made);
        unsafe { self.find_room(cx) };
    }

    /// Works out where the arena lies, and how far allocation may go.
    ///
    /// # Safety
    /// As for `load`.
    #[inline(never)]
    unsafe fn find_room(&mut self, cx: &mut Context) {
        (self.capacity, self.blob_bytes) = (cx.heap.words.capacity(), cx.heap.blob_bytes);
        let room = (self.capacity.saturating_sub(SLACK) * 8)
            .min(self.threshold.saturating_sub(self.blob_bytes));
        self.limit = if cx.work > self.last_work { 0 } else { room };
        self.heap = Pointer::to_capacity(&mut cx.heap.words);
        unsafe { self.set_frame(self.frame) };
    }

    /// Gives the heap back.
    ///
    /// # Safety
    /// `cx` must be the one given to `load`, and every object allocated since must be filled in.
    #[inline(always)]
    pub unsafe fn store(&self, cx: &mut Context) {
        unsafe { cx.heap.words.set_len(self.top / 8) };
        (cx.heap.objects_made, cx.heap.frames_made) = (self.objects_made, self.frames_made);
    }

    /// Lends the heap to a native, which may allocate and so move it, but opens no frame.
    ///
    /// # Safety
    /// As for `store`. The arguments must not lie in the heap.
    #[inline(always)]
    pub unsafe fn call_native(
        &mut self,
        cx: &mut Context,
        native: Native,
        arguments: &[Value],
    ) -> Result<Value, BuiltinError> {
        unsafe { cx.heap.words.set_len(self.top / 8) };
        cx.heap.objects_made = self.objects_made;
        let result = native(cx, arguments);
        (self.top, self.objects_made) = (cx.heap.words.len() * 8, cx.heap.objects_made);
        if cx.heap.words.capacity() != self.capacity
            || cx.heap.blob_bytes != self.blob_bytes
            || cx.work > self.last_work
        {
            unsafe { self.find_room(cx) };
        }
        result
    }

    /// Whether the heap has room for so many bytes, and `SLACK` words more.
    #[inline(always)]
    pub fn has_room(&self, bytes: usize) -> bool {
        self.top + bytes <= self.limit
    }

    /// The running activation's first value.
    #[inline(always)]
    pub fn stack(&self) -> Pointer<Value> {
        self.bases[Base::Stack as usize]
    }

    /// The stack slot that takes an operation's result.
    #[inline(always)]
    pub fn to(&self, op: &Operation) -> Pointer<Value> {
        self.stack().shifted(op.to as isize)
    }

    #[inline(always)]
    pub fn place(&self, operand: Operand) -> Pointer<Value> {
        self.bases[operand.base as usize].shifted(operand.offset as isize)
    }

    /// # Safety
    /// The operand must be one of the running operation's.
    #[inline(always)]
    pub unsafe fn get(&self, operand: Operand) -> Value {
        unsafe { self.place(operand).read() }
    }

    #[inline(always)]
    pub fn set_base(&mut self, base: Base, address: Pointer<Value>) {
        self.bases[base as usize] = address;
    }

    /// Writes the return address of `call` over its operator. After a tail call nothing reads it.
    ///
    /// # Safety
    /// `call` must be the running operation.
    #[inline(always)]
    pub unsafe fn push_return(&self, call: &Operation) {
        let to = self.to(call);
        unsafe {
            to.write(self.frame);
            to.add(1).write(call.constant);
        }
    }

    /// Returns `value` to the activation whose return address lies just under `end`.
    ///
    /// # Safety
    /// A return address must lie there, and `entry` must be the fused entry of its instruction.
    #[inline(always)]
    pub unsafe fn deliver(&mut self, end: Pointer<Value>, entry: Entry, value: Value) -> Jump {
        unsafe {
            let frame = end.sub(2).read();
            end.sub(2).write(value);
            self.set_frame(frame);
            self.set_base(Base::Stack, end.sub(1 + entry.depth as usize));
        }
        (entry.operation, -i32::from(entry.owed))
    }

    /// The address of a word of an object.
    ///
    /// # Safety
    /// `object` must be the byte offset of an object that has that word, or of the newest object
    /// with `index` less than `SLACK` past its end.
    #[inline(always)]
    pub unsafe fn word(&self, object: usize, index: usize) -> Pointer<Value> {
        debug_assert!(object < self.top, "fused code followed a pointer past the heap's top");
        unsafe { self.heap.byte_add(object).add(index) }
    }

    /// The address of a frame. With debug assertions it reaches only that frame's words, and none
    /// at all for the global frame, whose variables are cells.
    #[inline(always)]
    fn frame_at(&self, frame: usize) -> Pointer<Value> {
        let start = self.heap.shifted(frame as isize);
        #[cfg(debug_assertions)]
        let start = {
            // SAFETY: these reads are checked, and everything under `top` is initialized.
            let word = |index| unsafe { self.word(frame, index).read() }.0;
            let is_frame = frame + 8 < self.top && word(0) & KIND_MASK == Kind::Frame as u64;
            let size = || unsafe { self.sizes.add(word(1) as u32 as usize).read() } as usize;
            if is_frame { start.narrowed(2 + size()) } else { self.heap.narrowed(0) }
        };
        start
    }

    /// # Safety
    /// `frame` must be a frame, which may be the global one.
    #[inline(always)]
    pub unsafe fn set_frame(&mut self, frame: Value) {
        self.enter(frame, unsafe { self.word(offset_of(frame), 1).read() });
    }

    /// Makes `frame` the current frame. Only the address in `parent` counts.
    #[inline(always)]
    pub fn enter(&mut self, frame: Value, parent: Value) {
        self.frame = frame;
        self.set_base(Base::Frame, self.frame_at(offset_of(frame)));
        self.set_base(Base::Parent, self.frame_at(offset_of(parent)));
    }

    /// The current frame's parent.
    ///
    /// # Safety
    /// The current frame must not be the global one.
    #[inline(always)]
    pub unsafe fn parent(&self) -> Value {
        Value::object_at(unsafe { self.bases[Base::Frame as usize].add(1).read() }.address())
    }

    /// The address of the variable of an `Outer` or a `SetOuter`.
    ///
    /// # Safety
    /// `op` must be the running operation.
    #[inline(always)]
    pub unsafe fn outer(&self, op: &Operation) -> Pointer<Value> {
        unsafe {
            let mut frame = offset_of(self.bases[Base::Parent as usize].add(1).read());
            for _ in 2..op.count {
                frame = offset_of(self.word(frame, 1).read());
            }
            self.frame_at(frame).add(op.index as usize)
        }
    }

    /// Follows `count` fields of pairs; the bits of `path`, lowest first, choose the `cdr`.
    ///
    /// # Safety
    /// `value` must be a value of this heap.
    #[inline(always)]
    pub unsafe fn follow(&self, mut value: Value, mut path: u32, mut count: u32) -> Option<Value> {
        while count > 0 {
            if !value.is_pair() {
                return None;
            }
            value = unsafe { self.word(offset_of(value), 1 + (path & 1) as usize).read() };
            (path, count) = (path >> 1, count - 1);
        }
        Some(value)
    }

    /// Whether a value is an object of `kind`, which is neither a pair nor a closure.
    ///
    /// # Safety
    /// `value` must be a value of this heap.
    #[inline(always)]
    pub unsafe fn is(&self, value: Value, kind: Kind) -> bool {
        value.is_object()
            && unsafe { self.word(offset_of(value), 0).read() }.0 & KIND_MASK == kind as u64
    }

    /// Sets the `MUTATED` bit of an object.
    ///
    /// # Safety
    /// `object` must point into this heap.
    #[inline(always)]
    pub unsafe fn note_mutation(&self, object: Value) {
        unsafe { self.word(offset_of(object), 0).as_mut().0 |= MUTATED }
    }

    /// The address of an item, if `vector` is a vector and `index` is in its range.
    ///
    /// # Safety
    /// `vector` must be a value of this heap.
    #[inline(always)]
    pub unsafe fn item(&self, vector: Value, index: Value) -> Option<Pointer<Value>> {
        let object = offset_of(vector);
        unsafe {
            let fits = self.is(vector, Kind::Vector)
                && index.0 as u16 == 0
                && index.0 < self.word(object, 1).read().0;
            if fits { Some(self.word(object, 2 + index.as_index())) } else { None }
        }
    }

    /// Allocates an object of `words` words, and writes its header.
    ///
    /// # Safety
    /// `has_room` must have allowed for it, and the caller must fill in the other words.
    #[inline(always)]
    unsafe fn allocate(&mut self, words: usize, kind_and_mark: u64) -> usize {
        let object = self.top;
        self.top += words * 8;
        self.objects_made = self.objects_made.wrapping_add(ID_ONE);
        unsafe { self.word(object, 0).write(Value(self.objects_made | kind_and_mark)) };
        object
    }

    /// # Safety
    /// `has_room` must have allowed for three words.
    #[inline(always)]
    pub unsafe fn cons(&mut self, car: Value, cdr: Value) -> Value {
        unsafe {
            let pair = self.allocate(3, header(Kind::Pair, 0));
            self.word(pair, 1).write(car);
            self.word(pair, 2).write(cdr);
            tagged(PAIR, pair)
        }
    }

    /// A new closure of `procedure` and a frame.
    ///
    /// # Safety
    /// `has_room` must have allowed for two words, and the verifier for this procedure over a frame
    /// of that scope.
    #[inline(always)]
    pub unsafe fn closure(&mut self, procedure: u32, frame: Value) -> Value {
        unsafe {
            let closure = self.allocate(2, header(Kind::Closure, procedure));
            self.word(closure, 1).write(frame);
            tagged(CLOSURE, closure)
        }
    }

    /// A new object of a kind that has a plain run of fields.
    ///
    /// # Safety
    /// `has_room` must have allowed for the fields and two more words.
    #[inline(always)]
    pub unsafe fn object(&mut self, kind: Kind, fields: &[Value]) -> Value {
        unsafe {
            let (object, mut index) = (self.allocate(2 + fields.len(), header(kind, 0)), 0);
            self.word(object, 1).write(Value::index(fields.len()));
            while index < fields.len() {
                self.word(object, 2 + index).write_volatile(fields[index]);
                index += 1;
            }
            tagged(OBJECT, object)
        }
    }

    /// Allocates a frame. The first `N` slots come from the operands `op.x`, any more of the first
    /// `count` from `values`, and the rest are unset.
    ///
    /// # Safety
    /// `has_room(shape.bytes)` must hold, `shape` must be right for its scope, and
    /// `values` must be readable from index `N` up to `count`.
    #[inline(always)]
    pub unsafe fn open<const N: usize>(
        &mut self,
        op: &Operation,
        parent: Value,
        shape: Shape,
        values: Pointer<Value>,
        count: usize,
    ) -> Value {
        let frame = self.top;
        self.top += shape.bytes as usize;
        self.frames_made = self.frames_made.wrapping_add(shape.id_step.into());
        unsafe {
            debug_assert!(count <= shape.slots());
            debug_assert_eq!(shape.slots(), self.sizes.add(shape.scope as usize).read() as usize);
            self.word(frame, 0).write(Value(self.frames_made | u64::from(op.index)));
            self.word(frame, 1).write(Value(parent.0 ^ OBJECT.0 ^ u64::from(shape.scope)));
            // Written out, because a build that is optimized for size would not unroll a loop.
            if N > 0 {
                self.word(frame, 2).write(self.get(op.x[0]));
            }
            if N > 1 {
                self.word(frame, 3).write(self.get(op.x[1]));
            }
            if N > 2 {
                self.word(frame, 4).write(self.get(op.x[2]));
            }
            if N > 3 {
                self.word(frame, 5).write(self.get(op.x[3]));
            }
            let mut slot = N;
            while (2 + slot) * 8 < shape.bytes as usize {
                // Only the widest operations and the general call leave values on the stack.
                let is_pushed = (N == 0 || N == 4) && slot < count;
                let value = if is_pushed { values.add(slot).read() } else { Value::UNSET };
                self.word(frame, 2 + slot).write_volatile(value);
                slot += 1;
            }
        }
        tagged(OBJECT, frame)
    }
}
