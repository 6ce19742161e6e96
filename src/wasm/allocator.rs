//! The standard allocator, with two changes for speed.
//!
//! - Freed small blocks wait in a list for each size. Strings and large numbers are freed by the
//!   thousand at each collection, and the standard allocator would merge and split them all again.
//! - An engine is slow to grow the memory a page at a time, so it grows by a sixteenth.

use std::alloc::{GlobalAlloc, Layout, System};
use std::arch::wasm32::memory_size;
use std::cell::Cell;
use std::ptr::null_mut;

const PAGE: usize = 64 << 10;
/// The sizes of small blocks are multiples of this, which is their alignment too.
const GRAIN: usize = 8;
const SIZES: usize = 32;
/// The most blocks in a list. The standard allocator gets the others back, for any use.
const MAX_WAITING: usize = 8192;

/// Freed blocks of one size. The first word of each points to the next.
struct FreeList {
    first: Cell<*mut u8>,
    length: Cell<usize>,
}

struct Allocator([FreeList; SIZES]);

// SAFETY: this target has no threads.
unsafe impl Sync for Allocator {}

#[global_allocator]
static ALLOCATOR: Allocator =
    Allocator([const { FreeList { first: Cell::new(null_mut()), length: Cell::new(0) } }; SIZES]);

impl Allocator {
    /// The list for a small block, and the layout that all blocks in that list have.
    #[inline(always)]
    fn list_for(&self, layout: Layout) -> Option<(&FreeList, Layout)> {
        let index = (layout.size() - 1) / GRAIN;
        let list = self.0.get(index).filter(|_| layout.align() <= GRAIN)?;
        Some((list, Layout::from_size_align((index + 1) * GRAIN, GRAIN).ok()?))
    }
}

/// # Safety
/// As for `GlobalAlloc::alloc`.
#[inline(never)]
unsafe fn new_block(layout: Layout) -> *mut u8 {
    let pages = memory_size::<0>();
    let block = unsafe { System.alloc(layout) };
    if memory_size::<0>() > pages
        && layout.size() / PAGE < pages / 16
        && let Ok(more) = Layout::from_size_align(pages / 16 * PAGE, 1)
    {
        // What is freed stays with `System`, since the memory cannot shrink.
        let room = std::hint::black_box(unsafe { System.alloc(more) });
        if !room.is_null() {
            unsafe { System.dealloc(room, more) };
        }
    }
    block
}

// SAFETY: every block is `System`'s own, and a small one has the layout of its list both ways.
unsafe impl GlobalAlloc for Allocator {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some((list, rounded)) = self.list_for(layout) else {
            return unsafe { new_block(layout) };
        };
        let block = list.first.get();
        if block.is_null() {
            return unsafe { new_block(rounded) };
        }
        list.first.set(unsafe { block.cast::<*mut u8>().read() });
        list.length.set(list.length.get() - 1);
        block
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match self.list_for(layout) {
            Some((list, _)) if list.length.get() < MAX_WAITING => {
                unsafe { block.cast::<*mut u8>().write(list.first.replace(block)) };
                list.length.set(list.length.get() + 1);
            }
            Some((_, rounded)) => unsafe { System.dealloc(block, rounded) },
            None => unsafe { System.dealloc(block, layout) },
        }
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller vouches for the new size.
        let wanted = unsafe { Layout::from_size_align_unchecked(size, layout.align()) };
        if self.list_for(layout).is_none() && self.list_for(wanted).is_none() {
            return unsafe { System.realloc(block, layout, size) };
        }
        let moved = unsafe { self.alloc(wanted) };
        if !moved.is_null() {
            unsafe {
                moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                self.dealloc(block, layout);
            }
        }
        moved
    }
}
