//! An allocator that counts, to give the peak memory of one call.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static LIVE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Counting;

/// Only one thread runs, so a load and a store will do, and cost less than an atomic add.
fn account(freed: usize, taken: usize) {
    LIVE.store(LIVE.load(Relaxed) - freed + taken, Relaxed);
    PEAK.store(PEAK.load(Relaxed).max(LIVE.load(Relaxed)), Relaxed);
}

// SAFETY: each call is handed on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        account(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        account(layout.size(), 0);
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        account(layout.size(), size);
        unsafe { System.realloc(pointer, layout, size) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// What `work` gives, and the most bytes that it held at once.
pub fn peak<R>(work: impl FnOnce() -> R) -> (R, usize) {
    let allocated = LIVE.load(Relaxed);
    PEAK.store(allocated, Relaxed);
    let result = work();
    (result, PEAK.load(Relaxed) - allocated)
}
