//! How time and peak memory grow with ten times the input.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;
use validate_benches::{inputs, ours::Order};
use validate_core::from_json;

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

/// The best of seven times in milliseconds, and the peak of bytes held beside the input.
fn measure(input: &str, faults: usize) -> (f64, f64) {
    let once = || {
        let (before, start) = (LIVE.load(Relaxed), Instant::now());
        PEAK.store(before, Relaxed);
        assert_eq!(from_json::<Order>(input).map_or_else(|report| report.len(), |_| 0), faults);
        (start.elapsed().as_secs_f64() * 1e3, (PEAK.load(Relaxed) - before) as f64)
    };
    (0..7).map(|_| once()).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
}

/// Takes an item's index and the number of items.
type IsFaulty = fn(usize, usize) -> bool;

fn order(bytes: usize, is_faulty: IsFaulty) -> String {
    let count = bytes / (inputs::item(999).to_string().len() + 1);
    let item = |index| {
        let mut item = inputs::item(index);
        if is_faulty(index, count) {
            item["quantity"] = "".into();
        }
        item.to_string()
    };
    format!("{{\"items\":[{}]}}", (0..count).map(item).collect::<Vec<_>>().join(","))
}

fn main() {
    let small = inputs::order_with_three_faults().to_string();
    println!("order with three faults: peak memory {:.1} times the input", measure(&small, 3).1 / small.len() as f64);
    let kinds: [(&str, IsFaulty, usize); 3] = [
        ("valid", |_, _| false, 0),
        ("one late fault", |index, count| index + 1 == count, 1),
        ("all faults", |_, _| true, 1000),
    ];
    for (name, is_faulty, faults) in kinds {
        let results = [500_000, 5_000_000, 50_000_000].map(|bytes| measure(&order(bytes, is_faulty), faults));
        for (step, pair) in ["0.5 to 5 MB", "5 to 50 MB"].iter().zip(results.windows(2)) {
            let [(time, memory), (more_time, more_memory)] = [pair[0], pair[1]];
            println!(
                "{name}, {step}: time {:.1} times ({more_time:.0} ms), memory {:.1} times ({:.0} MB)",
                more_time / time,
                more_memory / memory,
                more_memory / 1e6
            );
        }
    }
}
