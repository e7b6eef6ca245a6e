//! One cheap way to collect into a `Vec`. The standard library's is a dozen functions to compile for each iterator.

use alloc::vec::Vec;

pub(crate) trait CollectVec: Iterator + Sized {
    /// Gives what `collect::<Vec<_>>()` gives.
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }
}

impl<I: Iterator> CollectVec for I {}
