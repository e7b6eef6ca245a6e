//! Watches the keys of JSON text for what `strict()` refuses.

use crate::document::de_error::Names;
use crate::document::names::is_same;
use std::vec::Vec;

/// The keys of the objects that are open. It may object to a good key, but never lets a bad one pass.
#[derive(Default)]
pub(super) struct Keys {
    current: Seen,
    /// The innermost of the objects around that one, which spares most documents an allocation.
    parent: Option<Seen>,
    outer: Vec<Seen>,
    depth: usize,
    /// The keys that have no bit in `Seen::fields`. Different keys may share a hash.
    hashes: Vec<u64>,
}

#[derive(Default)]
struct Seen {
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
    pub fn open(&mut self, names: Option<Names>) {
        let seen = Seen { names, fields: 0, next: 0, start: self.hashes.len() };
        let around = core::mem::replace(&mut self.current, seen);
        self.depth += 1;
        if self.depth > 1
            && let Some(outer) = self.parent.replace(around)
        {
            self.outer.push(outer);
        }
    }

    /// Whether the key is known, and no repeated field.
    pub fn admit(&mut self, key: &str) -> bool {
        let seen = &mut self.current;
        let Some(names) = seen.names else {
            self.hashes.push(hash(key.as_bytes()));
            return true;
        };
        let is_next = names.get(seen.next).is_some_and(|name| is_same(name, key));
        let Some(at) = is_next.then_some(seen.next).or_else(|| names.iter().position(|name| is_same(name, key))) else {
            return false;
        };
        seen.next = at + 1;
        if at >= 64 {
            self.hashes.push(at as u64);
            return true;
        }
        let before = seen.fields;
        seen.fields |= 1 << at;
        seen.fields != before
    }

    /// Whether the object's keys were all different.
    pub fn close(&mut self) -> bool {
        let around = self.parent.take().or_else(|| self.outer.pop()).unwrap_or_default();
        let start = core::mem::replace(&mut self.current, around).start;
        self.depth = self.depth.saturating_sub(1);
        let hashes = &mut self.hashes[start..];
        let are_different = hashes.len() < 2 || {
            hashes.sort_unstable();
            hashes.windows(2).all(|pair| pair[0] != pair[1])
        };
        self.hashes.truncate(start);
        are_different
    }
}

fn hash(bytes: &[u8]) -> u64 {
    let mix = |hash: u64, word: u64| (hash.rotate_left(29) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let (words, rest) = bytes.as_chunks();
    let last = rest.iter().fold(1, |word, byte| word << 8 | u64::from(*byte));
    words.iter().map(|word| u64::from_le_bytes(*word)).fold(mix(0, last), mix)
}
