//! Hash tables and sets, mutable and immutable.
//!
//! A table is a digital search tree: each node holds an entry and four children, and two bits of
//! the hash choose the child at each level. A mutable table changes its nodes in place; an
//! immutable one copies the path to the change. Entries are numbered as they are added, and are
//! always listed in that order.

use super::{Context, Equivalence};
use crate::value::{Kind, Value};

// The fields of a table.
const ROOT: usize = 0;
const COUNT: usize = 1;
const ADDED: usize = 2;

// The fields of a node.
const HASH: usize = 0;
const KEY: usize = 1;
const VALUE: usize = 2;
const ORDER: usize = 3;
const CHILDREN: usize = 4;
const NODE_SIZE: usize = 8;

const NO_NODE: Value = Value::FALSE;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TableKind {
    /// When two keys are the same.
    pub equivalence: Equivalence,
    /// Whether a change makes a new table.
    pub immutable: bool,
    /// Whether only the keys matter.
    pub set: bool,
}

pub(super) struct Entry {
    pub hash: u32,
    pub key: Value,
    pub value: Value,
    order: usize,
}

/// A field that holds a node, or could: an object and an index.
type Link = (Value, usize);

fn branch(hash: u32, depth: u32) -> usize {
    CHILDREN + (hash.checked_shr(depth.saturating_mul(2)).unwrap_or(0) & 3) as usize
}

/// A `table` argument must be a table: check with `table_kind` first.
impl Context {
    pub fn new_table(&mut self, kind: TableKind) -> Value {
        let table = self.heap.object(Kind::Table, &[NO_NODE, Value::index(0), Value::index(0)]);
        let mark =
            kind.equivalence as u32 | u32::from(kind.immutable) << 2 | u32::from(kind.set) << 3;
        self.heap.set_mark(table, mark);
        table
    }

    /// `None` if the value is not a table.
    pub fn table_kind(&self, value: Value) -> Option<TableKind> {
        let mark = self.heap.is(value, Kind::Table).then(|| self.heap.mark(value))?;
        let equivalence =
            [Equivalence::Eq, Equivalence::Eqv, Equivalence::Equal][(mark as usize & 3) % 3];
        Some(TableKind { equivalence, immutable: mark & 4 != 0, set: mark & 8 != 0 })
    }

    pub fn table_len(&self, table: Value) -> usize {
        self.heap.fields(table)[COUNT].as_index()
    }

    /// The value under a key.
    pub fn table_get(&mut self, table: Value, key: Value) -> Option<Value> {
        let (link, _) = self.locate(table, key, false);
        let node = self.follow(link)?;
        Some(self.heap.fields(node)[VALUE])
    }

    /// Sets a key, and returns the same table, or a new one if it is immutable.
    pub fn table_set(&mut self, table: Value, key: Value, value: Value) -> Value {
        let (table, copying) = self.prepare_change(table);
        let (link, hash) = self.locate(table, key, copying);
        if let Some(node) = self.follow(link) {
            self.heap.fields_mut(node)[VALUE] = value;
            return table;
        }
        let order = self.heap.fields(table)[ADDED];
        let node = self.heap.filled(Kind::Vector, NODE_SIZE, NO_NODE);
        self.heap.fields_mut(node)[..CHILDREN].copy_from_slice(&[
            Value::index(hash as usize),
            key,
            value,
            order,
        ]);
        self.heap.fields_mut(link.0)[link.1] = node;
        self.count(table, COUNT, 1);
        self.count(table, ADDED, 1);
        table
    }

    /// Removes a key, and returns the table as `table_set` does.
    pub fn table_remove(&mut self, table: Value, key: Value) -> Value {
        let (table, copying) = self.prepare_change(table);
        let (mut link, _) = self.locate(table, key, copying);
        let Some(removed) = self.follow(link) else { return table };
        // Any leaf below the node has a hash that leads here too, so it can take the node's place.
        let mut leaf = removed;
        while let Some(child) =
            (CHILDREN..NODE_SIZE).find(|&child| self.follow((leaf, child)).is_some())
        {
            link = (leaf, child);
            leaf = self.enter(link, copying).unwrap_or(leaf);
        }
        for field in HASH..CHILDREN {
            self.heap.fields_mut(removed)[field] = self.heap.fields(leaf)[field];
        }
        self.heap.fields_mut(link.0)[link.1] = NO_NODE;
        self.count(table, COUNT, -1);
        table
    }

    /// Removes every key, and returns the table as `table_set` does.
    pub fn table_clear(&mut self, table: Value) -> Value {
        let (table, _) = self.prepare_change(table);
        self.heap.fields_mut(table).copy_from_slice(&[NO_NODE, Value::index(0), Value::index(0)]);
        table
    }

    /// The keys and values, oldest first.
    pub fn table_entries(&self, table: Value) -> Vec<(Value, Value)> {
        self.early_table_entries(table, usize::MAX)
    }

    /// `count` keys and values, oldest first, at a cost that does not grow with the table. They are
    /// the oldest among the nodes nearest the root, which is where the oldest of all are put.
    pub fn early_table_entries(&self, table: Value, count: usize) -> Vec<(Value, Value)> {
        let entries = self.entries_near_root(table, count.saturating_mul(20));
        // Sorting plain words shares its code with the other sorts in the wasm.
        let sort_key = |(index, entry): (usize, &Entry)| (entry.order as u64) << 28 | index as u64;
        let mut sort_keys: Vec<u64> = entries.iter().enumerate().map(sort_key).collect();
        sort_keys.sort_unstable();
        sort_keys
            .iter()
            .take(count)
            .map(|sort_key| &entries[(sort_key % (1 << 28)) as usize])
            .map(|entry| (entry.key, entry.value))
            .collect()
    }

    /// The entries, in no particular order.
    pub(super) fn table_contents(&self, table: Value) -> Vec<Entry> {
        self.entries_near_root(table, usize::MAX)
    }

    /// At most `limit` entries, level by level.
    fn entries_near_root(&self, table: Value, limit: usize) -> Vec<Entry> {
        let (mut entries, mut nodes) = (Vec::new(), Vec::from_iter(self.follow((table, ROOT))));
        while let Some(&node) = nodes.get(entries.len()).filter(|_| entries.len() < limit) {
            entries.push(self.entry_at(node));
            nodes.extend(self.heap.fields(node)[CHILDREN..].iter().filter(|&&to| to != NO_NODE));
        }
        entries
    }

    /// The entries whose keys have this hash.
    pub(super) fn entries_hashed_as(&self, table: Value, hash: u32) -> Vec<Entry> {
        let (mut entries, mut link, mut depth) = (Vec::new(), (table, ROOT), 0);
        while let Some(node) = self.follow(link) {
            entries.extend(Some(self.entry_at(node)).filter(|entry| entry.hash == hash));
            link = (node, branch(hash, depth));
            depth += 1;
        }
        entries
    }

    fn entry_at(&self, node: Value) -> Entry {
        let fields = self.heap.fields(node);
        Entry {
            hash: fields[HASH].as_index() as u32,
            key: fields[KEY],
            value: fields[VALUE],
            order: fields[ORDER].as_index(),
        }
    }

    /// The link at which a key's node is or would be, and the key's hash.
    fn locate(&mut self, table: Value, key: Value, copying: bool) -> (Link, u32) {
        let equivalence = self.table_kind(table).map_or(Equivalence::Eq, |kind| kind.equivalence);
        let hash = self.hash(equivalence, key);
        let (mut link, mut depth) = ((table, ROOT), 0);
        while let Some(node) = self.enter(link, copying) {
            let entry = self.entry_at(node);
            if entry.hash == hash && self.same(equivalence, entry.key, key) {
                break;
            }
            link = (node, branch(hash, depth));
            depth += 1;
        }
        self.pay(depth as usize);
        (link, hash)
    }

    fn follow(&self, (object, field): Link) -> Option<Value> {
        Some(self.heap.fields(object)[field]).filter(|&node| node != NO_NODE)
    }

    /// Follows a link; when `copying`, first points it at a copy that may be changed.
    fn enter(&mut self, link: Link, copying: bool) -> Option<Value> {
        let mut node = self.follow(link)?;
        if copying {
            node = self.copy_object(node, Kind::Vector);
            self.heap.fields_mut(link.0)[link.1] = node;
        }
        Some(node)
    }

    /// The table to make a change in, and whether its nodes are shared with another.
    fn prepare_change(&mut self, table: Value) -> (Value, bool) {
        let immutable = self.table_kind(table).is_some_and(|kind| kind.immutable);
        if immutable {
            return (self.copy_object(table, Kind::Table), true);
        }
        self.heap.note_mutation(table);
        (table, false)
    }

    fn copy_object(&mut self, object: Value, kind: Kind) -> Value {
        let mut fields = [NO_NODE; NODE_SIZE];
        let fields = &mut fields[..self.heap.fields(object).len()];
        fields.copy_from_slice(self.heap.fields(object));
        let copy = self.heap.object(kind, fields);
        self.heap.set_mark(copy, self.heap.mark(object));
        copy
    }

    fn count(&mut self, table: Value, field: usize, change: isize) {
        let counter = &mut self.heap.fields_mut(table)[field];
        *counter = Value::index(counter.as_index().wrapping_add_signed(change));
    }
}
