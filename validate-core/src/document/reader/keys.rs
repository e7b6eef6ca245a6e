//! Watches the keys of JSON text for what `strict()` refuses. It may object to a good key, but never lets a bad one pass.

use crate::document::de_error::Names;
use crate::document::names::is_same;
use std::vec::Vec;

/// The keys of the open objects that have no bit in [`Seen::fields`]. Different keys may share a hash.
#[derive(Default)]
pub(super) struct Keys {
    hashes: Vec<u64>,
}

/// What one object has had so far.
pub(super) struct Seen {
    /// The names of a struct.
    names: Option<Names>,
    /// A bit for each of the first names.
    fields: u64,
    /// The name after the last one met, which is mostly the next.
    next: usize,
    /// Where this object's hashes begin.
    start: usize,
}

impl Keys {
    #[inline]
    pub fn open(&self, names: Option<Names>) -> Seen {
        Seen { names, fields: 0, next: 0, start: self.hashes.len() }
    }

    /// Whether the key is known, and no repeated field.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn admit(&mut self, seen: &mut Seen, key: &str) -> bool {
        let Some(names) = seen.names else {
            self.hashes.push(hash(key.as_bytes()));
            return true;
        };
        let is_next = names.get(seen.next).is_some_and(|name| is_same(name, key));
        let Some(at) = is_next.then_some(seen.next).or_else(|| names.iter().position(|name| is_same(name, key))) else {
            return false;
        };
        if at < 64 {
            return seen.note(at);
        }
        seen.next = at + 1;
        self.hashes.push(at as u64);
        true
    }

    /// Whether the object has left nothing to compare, as most structs do.
    #[inline]
    pub fn is_settled(&self, seen: &Seen) -> bool {
        self.hashes.len() == seen.start
    }

    /// Whether the object's keys were all different.
    pub fn close(&mut self, seen: &Seen) -> bool {
        let hashes = &mut self.hashes[seen.start..];
        hashes.sort_unstable();
        let are_different = hashes.windows(2).all(|pair| pair[0] != pair[1]);
        self.hashes.truncate(seen.start);
        are_different
    }
}

impl Seen {
    /// As [`Keys::admit`], for a short name that is the next field. It calls nothing, and leaves any other key to that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn admit_expected(&mut self, key: &str) -> bool {
        let expected = self.names.and_then(|names| names.get(self.next));
        expected.is_some_and(|name| key.len() <= 16 && is_same(name, key)) && self.next < 64 && self.note(self.next)
    }

    /// Whether one of the first 64 fields is new.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn note(&mut self, at: usize) -> bool {
        let before = self.fields;
        (self.fields, self.next) = (before | 1 << at, at + 1);
        self.fields != before
    }
}

fn hash(bytes: &[u8]) -> u64 {
    let mix = |hash: u64, word: u64| (hash.rotate_left(29) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let (words, rest) = bytes.as_chunks();
    let last = rest.iter().fold(1, |word, byte| word << 8 | u64::from(*byte));
    words.iter().map(|word| u64::from_le_bytes(*word)).fold(mix(0, last), mix)
}
