//! Finds the path of a value by its address, so that loading keeps track of no paths until it has something to say.

use crate::document::value::address;
use crate::graph::memo::IdMap;
use crate::report::{Path, Segment};
use serde_json::Value;
use std::vec::Vec;

#[derive(Default)]
pub(super) struct Places<'a> {
    /// The documents, and the schemas that a keyword of the caller's has made up, each with its path.
    tops: Vec<(&'a Value, Path)>,
    /// How many of those have been indexed.
    indexed: usize,
    by_address: IdMap,
    all: Vec<PlacedValue<'a>>,
    /// How many places have had their members indexed.
    opened: usize,
}

#[derive(Clone, Copy)]
struct PlacedValue<'a> {
    value: &'a Value,
    /// The place above, or else an index into the tops.
    parent: usize,
    step: Option<Segment<'a>>,
}

impl<'a> Places<'a> {
    #[cfg_attr(unoptimized, inline)]
    pub fn add(&mut self, top: &'a Value, path: Path) {
        self.tops.push((top, path));
    }

    /// The value at an address.
    #[cfg_attr(unoptimized, inline)]
    pub fn value(&mut self, address: usize) -> Option<&'a Value> {
        let at = self.find(address)?;
        Some(self.all[at].value)
    }

    /// The root, for a value that is in no document.
    #[cfg_attr(unoptimized, inline)]
    pub fn path(&mut self, value: &Value) -> Path {
        let Some(mut at) = self.find(address(value)) else { return Path::root() };
        let mut steps = Vec::new();
        while let Some(step) = self.all[at].step {
            steps.push(step);
            at = self.all[at].parent;
        }
        let mut path = self.tops[self.all[at].parent].1.clone();
        while let Some(step) = steps.pop() {
            path = path.join(step);
        }
        path
    }

    /// Values are indexed from the top down, and only as far as is needed.
    #[cfg_attr(unoptimized, inline)]
    fn find(&mut self, address: usize) -> Option<usize> {
        loop {
            if let Some(at) = self.by_address.get(&[address, 0, 0, 0]) {
                return Some(*at);
            }
            let Some(&PlacedValue { value, .. }) = self.all.get(self.opened) else {
                let value = self.tops.get(self.indexed)?.0;
                self.note(PlacedValue { value, parent: self.indexed, step: None });
                self.indexed += 1;
                continue;
            };
            let parent = self.opened;
            self.opened += 1;
            match value {
                Value::Array(items) => {
                    for (index, value) in items.iter().enumerate() {
                        self.note(PlacedValue { value, parent, step: Some(Segment::Index(index)) });
                    }
                }
                Value::Object(members) => {
                    for (key, value) in members {
                        self.note(PlacedValue { value, parent, step: Some(Segment::Key(key)) });
                    }
                }
                _ => {}
            }
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn note(&mut self, place: PlacedValue<'a>) {
        self.by_address.insert([address(place.value), 0, 0, 0], self.all.len());
        self.all.push(place);
    }
}
