//! The arena: objects as runs of words, addressed by index.

use std::rc::Rc;

use super::kind::KINDS;
use super::{Blob, Kind, Value, push_all};

/// How objects lie in the arena.
///
/// The first word is the header: 5 bits of kind, 23 bits of mark, the `MUTATED` bit, then the
/// object's number in order of creation. A pair and a closure have their fields next. Any other
/// object has a word before its fields: a frame's parent and scope, a blob's index, or else the
/// number of fields.
pub mod layout {
    use super::{Kind, Value};

    /// The bits of a header that hold the kind.
    pub const KIND_MASK: u64 = 31;
    pub const MAX_MARK: u32 = (1 << 23) - 1;
    /// The bit of a header that is set once the program has changed the object in place.
    pub const MUTATED: u64 = 1 << 28;
    /// The increment of an object counter, which is kept shifted to the id's position in a header.
    pub const ID_ONE: u64 = 1 << 29;
    /// The address that stands for the global frame. No object lies there.
    pub const GLOBAL: usize = 0;

    /// A header without its number.
    #[inline(always)]
    pub const fn header(kind: Kind, mark: u32) -> u64 {
        (mark as u64) << 5 | kind as u64
    }

    #[inline(always)]
    pub const fn mark(header: Value) -> u32 {
        (header.0 >> 5) as u32 & MAX_MARK
    }

    /// The second word of a frame.
    #[inline(always)]
    pub const fn link(parent: usize, scope: u32) -> Value {
        Value((parent as u64) << 32 | scope as u64)
    }
}

/// The arena. Allocation never collects and never fails: the machine does both between steps.
#[derive(Clone)]
pub struct Heap {
    pub(crate) words: Vec<Value>,
    pub(super) blobs: Vec<Rc<Blob>>,
    pub(crate) blob_bytes: usize,
    /// Objects made so far, times `ID_ONE`.
    pub(crate) objects_made: u64,
    /// Drawn frames made so far, times `ID_ONE`.
    pub(crate) frames_made: u64,
    /// The bytes of the vectors, strings and bytevectors made so far.
    bulk_made: u64,
}

impl Default for Heap {
    fn default() -> Self {
        let words = vec![Value::VOID; 2];
        Self {
            words,
            blobs: Vec::new(),
            blob_bytes: 0,
            objects_made: 0,
            frames_made: 0,
            bulk_made: 0,
        }
    }
}

impl Heap {
    /// The memory in use, garbage included.
    #[inline(always)]
    pub fn bytes(&self) -> usize {
        self.words.len() * 8 + self.blob_bytes
    }

    /// Roughly the bytes allocated so far. Unlike `bytes`, it is the same in a run and in its replay.
    pub fn made(&self) -> u64 {
        self.objects_made / layout::ID_ONE * 24 + self.bulk_made
    }

    /// The number of blobs, garbage included.
    pub fn blob_count(&self) -> usize {
        self.blobs.len()
    }

    /// The id of the newest object. Any object made from now on has a higher one.
    pub fn last_id(&self) -> u64 {
        self.objects_made / layout::ID_ONE
    }

    /// Becomes a copy of `other`, reusing its own allocation.
    pub fn restore(&mut self, other: &Heap) {
        let mut words = std::mem::take(&mut self.words);
        words.clone_from(&other.words);
        *self = Heap { words, blobs: other.blobs.clone(), ..*other };
    }

    #[inline(always)]
    fn next_header(&mut self, kind: Kind, mark: u32) -> Value {
        self.objects_made = self.objects_made.wrapping_add(layout::ID_ONE);
        Value(self.objects_made | layout::header(kind, mark))
    }

    /// The kind of object that a value points to, if any.
    #[inline]
    pub fn kind(&self, value: Value) -> Option<Kind> {
        if value.is_pointer() { Some(self.kind_at(value.address())) } else { None }
    }

    #[inline(always)]
    pub(crate) fn kind_at(&self, address: usize) -> Kind {
        KINDS[(self.words[address].0 & layout::KIND_MASK) as usize]
    }

    /// Whether a value points to an object of this kind.
    #[inline(always)]
    pub fn is(&self, value: Value, kind: Kind) -> bool {
        value.is_pointer() && self.words[value.address()].0 & layout::KIND_MASK == kind as u64
    }

    /// An object's number in order of creation. Unlike its address it never changes, so it is
    /// what to hash or order by. Frames are numbered apart from other objects.
    #[inline(always)]
    pub fn id(&self, object: Value) -> u64 {
        self.words[object.address()].0 / layout::ID_ONE
    }

    /// The 23 bits that an object's kind may use as it likes; 0 at first.
    pub fn mark(&self, object: Value) -> u32 {
        layout::mark(self.words[object.address()])
    }

    /// Sets the mark of a pair, or of an object that has fields.
    pub fn set_mark(&mut self, object: Value, mark: u32) {
        assert!(mark <= layout::MAX_MARK && (object.is_pair() || self.has_fields(object)));
        let header = &mut self.words[object.address()].0;
        *header = *header & !(u64::from(layout::MAX_MARK) << 5) | u64::from(mark) << 5;
    }

    /// Records that the program has changed an object in place. A built-in that is only filling in
    /// an object that it has just made does not call this.
    #[inline]
    pub fn note_mutation(&mut self, object: Value) {
        assert!(object.is_pointer());
        self.words[object.address()].0 |= layout::MUTATED;
    }

    /// Whether the program has ever changed an object in place.
    pub fn is_mutated(&self, object: Value) -> bool {
        self.words[object.address()].0 & layout::MUTATED != 0
    }

    #[inline]
    pub fn cons(&mut self, car: Value, cdr: Value) -> Value {
        let address = self.words.len();
        let header = self.next_header(Kind::Pair, 0);
        push_all(&mut self.words, &[header, car, cdr]);
        Value::pair_at(address)
    }

    /// The `car` and the `cdr`, if this is a pair.
    #[inline(always)]
    pub fn pair(&self, value: Value) -> Option<(Value, Value)> {
        if !value.is_pair() {
            return None;
        }
        let &[_, car, cdr] = self.words[value.address()..].first_chunk()?;
        Some((car, cdr))
    }

    pub fn set_car(&mut self, pair: Value, value: Value) {
        assert!(pair.is_pair());
        self.words[pair.address() + 1] = value;
    }

    pub fn set_cdr(&mut self, pair: Value, value: Value) {
        assert!(pair.is_pair());
        self.words[pair.address() + 2] = value;
    }

    pub fn list(&mut self, items: &[Value]) -> Value {
        self.list_onto(items, Value::NIL)
    }

    /// New pairs for `items`, ending in `tail`.
    pub fn list_onto(&mut self, items: &[Value], tail: Value) -> Value {
        let (mut items, mut list) = (items, tail);
        while let [rest @ .., last] = items {
            (items, list) = (rest, self.cons(*last, list));
        }
        list
    }

    /// A new object of a kind that has a plain run of fields.
    pub fn object(&mut self, kind: Kind, fields: &[Value]) -> Value {
        self.bulk_made += if kind == Kind::Vector { fields.len() as u64 * 8 } else { 0 };
        let object = self.start_object(kind, fields.len());
        push_all(&mut self.words, fields);
        object
    }

    /// As `object`, with every field the same. Ask `Context::reserve` first if `length` is the
    /// program's choice.
    pub fn filled(&mut self, kind: Kind, length: usize, fill: Value) -> Value {
        if length > self.words.capacity() / 2 {
            // Doubling a large arena for one object could ask for more than there is.
            self.words.reserve_exact(length + 4096);
        }
        self.bulk_made += length as u64 * 8;
        let object = self.start_object(kind, length);
        self.words.resize(self.words.len() + length, fill);
        object
    }

    #[inline(always)]
    fn start_object(&mut self, kind: Kind, second: usize) -> Value {
        let address = self.words.len();
        let header = self.next_header(kind, 0);
        push_all(&mut self.words, &[header, Value::index(second)]);
        Value::object_at(address)
    }

    /// Whether a value was made by `object` or `filled`.
    #[inline(always)]
    fn has_fields(&self, value: Value) -> bool {
        value.is_object() && self.words[value.address()].0 & layout::KIND_MASK > Kind::Blob as u64
    }

    /// The fields of an object made by `object` or `filled`. Anything else is a panic, because its
    /// words would be taken for values, and fused code follows a value's pointer unchecked.
    #[inline(always)]
    pub fn fields(&self, object: Value) -> &[Value] {
        assert!(self.has_fields(object));
        let start = object.address() + 2;
        &self.words[start..start + self.words[start - 1].as_index()]
    }

    /// As `fields`, but mutable. A captured stack holds return addresses, so it is refused.
    #[inline]
    pub fn fields_mut(&mut self, object: Value) -> &mut [Value] {
        let is_stack = self.is(object, Kind::Continuation) || self.is(object, Kind::Segment);
        assert!(self.has_fields(object) && !is_stack);
        let start = object.address() + 2;
        let length = self.words[start - 1].as_index();
        &mut self.words[start..start + length]
    }

    /// The fields, if the value is an object of this kind.
    #[inline]
    pub fn fields_of(&self, value: Value, kind: Kind) -> Option<&[Value]> {
        if self.is(value, kind) { Some(self.fields(value)) } else { None }
    }

    /// The value in a shared place or a forced thunk. Any other value is returned as it is.
    pub fn unwrapped(&self, value: Value) -> Value {
        match self.kind(value) {
            Some(Kind::Place) => self.fields(value)[0],
            Some(Kind::Thunk) if self.fields(value)[0].is_true() => self.fields(value)[1],
            _ => value,
        }
    }

    /// A new string or bytevector.
    pub fn new_blob(&mut self, blob: Blob) -> Value {
        self.bulk_made += blob.bytes() as u64;
        let header = self.next_header(Kind::Blob, 0);
        self.allocate_blob(header, blob)
    }

    pub(super) fn allocate_blob(&mut self, header: Value, blob: Blob) -> Value {
        let address = self.words.len();
        push_all(&mut self.words, &[header, Value::index(self.blobs.len())]);
        self.blob_bytes += blob.bytes();
        self.blobs.push(Rc::new(blob));
        Value::object_at(address)
    }

    #[inline(always)]
    fn blob_index(&self, value: Value) -> Option<usize> {
        if !self.is(value, Kind::Blob) {
            return None;
        }
        Some(self.words[value.address() + 1].as_index())
    }

    #[inline(always)]
    pub fn blob(&self, value: Value) -> Option<&Blob> {
        Some(&self.blobs[self.blob_index(value)?])
    }

    /// As `blob`, but mutable. Report any growth with `note_growth`.
    pub fn blob_mut(&mut self, value: Value) -> Option<&mut Blob> {
        let index = self.blob_index(value)?;
        self.note_mutation(value);
        Some(Rc::make_mut(&mut self.blobs[index]))
    }

    /// Counts bytes that were added to a blob.
    pub fn note_growth(&mut self, bytes: usize) {
        self.blob_bytes += bytes;
        self.bulk_made += bytes as u64;
    }

    pub fn string(&mut self, text: &str) -> Value {
        // Collecting would grow the vector several times, since it cannot know the length.
        let mut chars = Vec::with_capacity(text.chars().count());
        chars.extend(text.chars());
        self.new_blob(Blob::Text(chars))
    }

    /// The characters, if this is a string.
    #[inline]
    pub fn text(&self, value: Value) -> Option<&[char]> {
        match self.blob(value)? {
            Blob::Text(chars) => Some(chars),
            _ => None,
        }
    }

    /// Whether a value can be called.
    pub fn is_procedure(&self, value: Value) -> bool {
        value.as_builtin().is_some()
            || matches!(self.kind(value), Some(Kind::Closure | Kind::Bound | Kind::Continuation))
    }

    /// The datum in one of plait's S-expressions.
    pub fn s_expression_content(&self, value: Value) -> Option<Value> {
        let fields = self.fields_of(value, Kind::Record)?;
        (self.mark(fields[0]) & super::marks::S_EXPRESSION != 0).then(|| fields[1])
    }

    /// A new closure of the `lambda` numbered `procedure`.
    pub(crate) fn closure(&mut self, procedure: u32, frame: usize) -> Value {
        let address = self.words.len();
        let header = self.next_header(Kind::Closure, procedure);
        push_all(&mut self.words, &[header, Value::object_at(frame)]);
        Value::closure_at(address)
    }

    pub(crate) fn closure_frame(&self, closure: Value) -> usize {
        self.words[closure.address() + 1].address()
    }

    /// A new frame whose `size` variables are unset. Only a drawn one takes a number.
    pub(crate) fn frame(&mut self, link: Value, size: usize, site: u32, drawn: bool) -> usize {
        let address = self.words.len();
        self.frames_made = self.frames_made.wrapping_add(u64::from(drawn) * layout::ID_ONE);
        let header = Value(self.frames_made | layout::header(Kind::Frame, site));
        push_all(&mut self.words, &[header, link]);
        for _ in 0..size {
            push_all(&mut self.words, &[Value::UNSET]);
        }
        address
    }

    /// The parent of a frame other than the global one.
    #[inline(always)]
    pub(crate) fn parent(&self, frame: usize) -> usize {
        self.words[frame + 1].address()
    }

    #[inline(always)]
    pub(crate) fn scope(&self, frame: usize) -> usize {
        self.words[frame + 1].0 as u32 as usize
    }

    #[inline(always)]
    pub(crate) fn slot(&self, frame: usize, slot: usize) -> Value {
        self.words[frame + 2 + slot]
    }

    #[inline(always)]
    pub(crate) fn set_slot(&mut self, frame: usize, slot: usize, value: Value) {
        self.words[frame + 2 + slot] = value;
    }

    /// The values in the object at `address`, a frame's parent aside. `sizes` has each scope's size.
    #[inline(always)]
    pub(crate) fn contents(&self, address: usize, sizes: &[u32]) -> &[Value] {
        let (start, length) = match self.kind_at(address) {
            Kind::Pair => (1, 2),
            Kind::Closure => (1, 1),
            Kind::Blob => (2, 0),
            Kind::Frame => (2, sizes[self.scope(address)] as usize),
            _ => (2, self.words[address + 1].as_index()),
        };
        &self.words[address + start..address + start + length]
    }
}
