//! Counts allocations on request. At other times it costs one load, so that it does not slow the
//! engines that allocate most.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

static COUNTING: AtomicBool = AtomicBool::new(false);
static COUNT: AtomicU64 = AtomicU64::new(0);

#[global_allocator]
static ALLOCATOR: Counter = Counter;

struct Counter;

#[inline]
fn record() {
    if COUNTING.load(Relaxed) {
        COUNT.fetch_add(1, Relaxed);
    }
}

// SAFETY: every call goes to `System` unchanged.
unsafe impl GlobalAlloc for Counter {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record();
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        record();
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        record();
        unsafe { System.realloc(pointer, layout, size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// What `action` returns, and how often the process allocated meanwhile.
pub fn counted<T>(action: impl FnOnce() -> T) -> (T, u64) {
    COUNTING.store(true, Relaxed);
    let result = action();
    COUNTING.store(false, Relaxed);
    (result, COUNT.swap(0, Relaxed))
}

#[test]
fn sees_an_allocation() {
    let (_, count) = counted(|| std::hint::black_box(Box::new(1)));
    assert!(count >= 1);
}
