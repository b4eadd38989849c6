//! Turns a refused allocation into exit code 3, and asks for huge pages for a large one.
//!
//! The library keeps within its budget by watching resident memory. The system can still refuse
//! an allocation first, under a limit on address space, and Rust would then abort.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

struct Checked;

#[global_allocator]
static ALLOCATOR: Checked = Checked;

#[inline]
#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
fn checked(memory: *mut u8, size: usize) -> *mut u8 {
    if memory.is_null() {
        crate::watchdog::out_of_memory();
    }
    #[cfg(target_os = "linux")]
    prefer_huge_pages(memory, size);
    memory
}

/// With small pages, the first touch of a large table takes as long as filling it. Huge pages save
/// from a twelfth to a third of the time of a large word automaton.
#[cfg(target_os = "linux")]
#[inline]
fn prefer_huge_pages(memory: *mut u8, size: usize) {
    const PAGE: usize = 4 << 10;
    const HUGE_PAGE: usize = 2 << 20;
    if size >= HUGE_PAGE {
        let before = memory.addr() % PAGE;
        // SAFETY: this advice changes no contents and no access rights, and a refusal is harmless.
        unsafe {
            libc::madvise(memory.wrapping_sub(before).cast(), before + size, libc::MADV_HUGEPAGE)
        };
    }
}

// SAFETY: each method passes its arguments to `System` and returns what that gives, or ends the
// process without unwinding, so `System`'s guarantees carry over.
unsafe impl GlobalAlloc for Checked {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        checked(unsafe { System.realloc(memory, layout, size) }, size)
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { System.dealloc(memory, layout) }
    }
}
