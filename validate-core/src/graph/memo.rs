//! Tables of what is costly to work out again.

use core::hash::{BuildHasherDefault, Hasher};
use std::boxed::Box;
use std::collections::HashMap;
use std::sync::OnceLock;

/// A map from indexes and addresses. Each type of map is much code to compile, so all such keys share this one.
pub(crate) type IdMap = HashMap<[usize; 4], usize, BuildHasherDefault<IdHasher>>;

/// No input chooses the keys, so the hash can be a weak one.
#[derive(Default)]
pub(crate) struct IdHasher(u64);

impl Hasher for IdHasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for word in bytes.as_chunks().0 {
            self.0 = crate::document::names::mix(self.0, u64::from_ne_bytes(*word));
        }
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}

/// A hash table for the life of the program. It only grows, so that reading it takes no lock.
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
