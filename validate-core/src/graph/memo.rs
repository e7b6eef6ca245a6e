//! Values that are costly to make, and are kept for the life of the program.

use std::boxed::Box;
use std::sync::OnceLock;

/// A hash table that only grows, so that reading it takes no lock.
pub(crate) struct Memo<K, V>([OnceLock<Box<Entry<K, V>>>; 128]);

struct Entry<K, V> {
    key: K,
    value: V,
    next: OnceLock<Box<Self>>,
}

impl<K: Copy + PartialEq, V> Memo<K, V> {
    pub const fn new() -> Self {
        Self([const { OnceLock::new() }; 128])
    }

    /// The value for `key`, which `make` gives on first use. `address` must follow from the key.
    #[inline]
    pub fn get(&self, address: usize, key: K, make: impl Fn() -> V) -> &V {
        let mut slot = &self.0[(address >> 4) % self.0.len()];
        loop {
            let entry = slot.get_or_init(|| Box::new(Entry { key, value: make(), next: OnceLock::new() }));
            if entry.key == key {
                return &entry.value;
            }
            slot = &entry.next;
        }
    }
}
