//! Nests flat pairs of names and values, for query strings and the environment.

use crate::document::tree::{Builder, KEY, REPEATED, Tag};
use crate::document::view::Scalar;
use crate::report::Issue;
use crate::report::message as m;
use core::ops::Range;
use std::collections::HashMap;
use std::string::String;
use std::vec::Vec;

/// One level of a name, and where the name up to its end is written. `None` is `[]`: a new item.
pub(crate) type Level = (Option<String>, Range<usize>);

/// Entry 0 is the root.
pub(crate) struct Pairs {
    entries: Vec<Entry>,
    /// Each entry by its parent and its key.
    named: HashMap<(usize, String), usize>,
    max_depth: usize,
}

#[derive(Default)]
struct Entry {
    key: Option<String>,
    span: Range<usize>,
    value: Option<Scalar>,
    below: Vec<usize>,
}

impl Pairs {
    pub fn new(max_depth: usize, root: Range<usize>) -> Self {
        Self { entries: std::vec![Entry { span: root, ..Entry::default() }], named: HashMap::new(), max_depth }
    }

    fn add(&mut self, parent: usize, entry: Entry) -> usize {
        let index = self.entries.len();
        self.entries[parent].below.push(index);
        self.entries.push(entry);
        index
    }

    #[cfg(any(feature = "query", feature = "config"))]
    pub fn insert(&mut self, name: impl IntoIterator<Item = Level>, value: String) -> Result<(), Issue> {
        self.insert_scalar(name, Scalar::Text(value.into()))
    }

    pub fn insert_scalar(&mut self, name: impl IntoIterator<Item = Level>, value: Scalar) -> Result<(), Issue> {
        let mut at = 0;
        for (depth, (key, span)) in name.into_iter().enumerate() {
            if depth >= self.max_depth {
                return Err(Issue::with(&m::TOO_DEEP, self.max_depth));
            }
            let known = key.clone().and_then(|key| self.named.get(&(at, key)).copied());
            at = known.unwrap_or_else(|| {
                self.named.extend(key.clone().map(|key| ((at, key), self.entries.len())));
                self.add(at, Entry { key, span, ..Entry::default() })
            });
        }
        let span = self.entries[at].span.clone();
        self.add(at, Entry { span, value: Some(value), ..Entry::default() });
        Ok(())
    }

    pub fn build(&self) -> Builder {
        let mut builder = Builder::new(usize::MAX);
        self.object(&self.entries[0], &mut builder);
        builder
    }

    fn below<'p>(&'p self, entry: &'p Entry, named: bool) -> impl Iterator<Item = &'p Entry> {
        entry.below.iter().map(|index| &self.entries[*index]).filter(move |entry| entry.key.is_some() == named)
    }

    /// A name that has both values and named parts is given twice, and reported as such.
    fn object(&self, object: &Entry, builder: &mut Builder) {
        builder.enter(Tag::Object, 0, object.span.clone());
        for entry in self.below(object, true) {
            for named in [false, true].into_iter().filter(|named| self.below(entry, *named).next().is_some()) {
                builder.text(entry.key.as_deref().unwrap_or_default(), KEY, entry.span.clone());
                if named { self.object(entry, builder) } else { self.values(entry, builder) }
            }
        }
        builder.close(0);
    }

    fn values(&self, entry: &Entry, builder: &mut Builder) {
        let items: Vec<_> = self.below(entry, false).collect();
        if let [Entry { value: Some(value), .. }] = items[..] {
            return builder.scalar(value.clone(), 0, entry.span.clone());
        }
        builder.enter(
            Tag::Array,
            if items.iter().all(|item| item.value.is_some()) { REPEATED } else { 0 },
            entry.span.clone(),
        );
        for item in items {
            match &item.value {
                Some(value) => builder.scalar(value.clone(), 0, item.span.clone()),
                None if self.below(item, true).next().is_some() => self.object(item, builder),
                None => self.values(item, builder),
            }
        }
        builder.close(0);
    }
}
