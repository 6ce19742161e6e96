//! The standard allocator grows the memory a page at a time, and an engine is slow to do that.
//! This makes it take a sixteenth more whenever it has to grow for a small block.

use std::alloc::{GlobalAlloc, Layout, System};
use std::arch::wasm32::memory_size;

const PAGE: usize = 64 << 10;

struct Eager;

#[global_allocator]
static ALLOCATOR: Eager = Eager;

// SAFETY: every block is `System`'s own.
unsafe impl GlobalAlloc for Eager {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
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

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe { System.realloc(block, layout, size) }
    }
}
