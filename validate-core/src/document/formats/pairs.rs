//! Nests flat pairs of names and values, for query strings and the environment.

use crate::collect::CollectVec;
use crate::document::tree::{Builder, Flags, KEY, REPEATED, Tag};
use crate::document::view::Scalar;
use crate::report::Issue;
use crate::report::message as m;
use core::ops::Range;
use std::borrow::Cow;
use std::collections::HashMap;
use std::string::String;
use std::vec::Vec;

/// A level takes three bytes to write and far more to hold, so a name may add only this many on average. Those that it
/// shares with an earlier name cost nothing to hold.
pub(crate) const LEVELS_PER_NAME: usize = 8;
/// How many names of the greatest depth may come on top of that.
const DEEP_NAMES: usize = 32;

/// One level of a name in a query string.
#[cfg(feature = "query")]
pub(crate) enum NameStep<'n> {
    Key(Cow<'n, str>),
    /// The name of an enum's variant, which is the only key of its object.
    Variant(Cow<'n, str>),
    /// `[]`.
    Item,
}

/// Entry 0 is the root, so as a link 0 means none.
pub(crate) struct Pairs<'n> {
    entries: Vec<Entry<'n>>,
    /// Entries by their parent and their key. A first child is found without it.
    named: HashMap<(usize, Cow<'n, str>), usize>,
    max_depth: usize,
    levels_left: usize,
}

struct Entry<'n> {
    content: Content<'n>,
    span: Range<usize>,
    first_child: usize,
    last_child: usize,
    next_sibling: usize,
}

enum Content<'n> {
    Key(Cow<'n, str>),
    Item,
    /// A value and the flags of its token.
    Value(Scalar, Flags),
}

impl<'n> Pairs<'n> {
    #[cfg_attr(unoptimized, inline)]
    pub fn new(max_depth: usize, root: Range<usize>) -> Self {
        let root = Entry { content: Content::Item, span: root, first_child: 0, last_child: 0, next_sibling: 0 };
        let levels_left = max_depth.saturating_mul(DEEP_NAMES);
        Self { entries: std::vec![root], named: HashMap::new(), max_depth, levels_left }
    }

    #[cfg(any(feature = "query", feature = "config"))]
    pub fn insert(
        &mut self,
        name: impl IntoIterator<Item = (String, Range<usize>)>,
        value: String,
    ) -> Result<(), Issue> {
        self.insert_scalar(name, Scalar::Text(value.into()))
    }

    /// Each key of the name comes with the place where the name is written, up to the end of that key.
    pub fn insert_scalar(
        &mut self,
        name: impl IntoIterator<Item = (String, Range<usize>)>,
        value: Scalar,
    ) -> Result<(), Issue> {
        let mut at = 0;
        let mut levels = 0;
        let before = self.entries.len();
        for (key, span) in name.into_iter().take(self.max_depth.saturating_add(1)) {
            at = self.find(at, &key).unwrap_or_else(|| self.add_key(at, key.into(), span));
            levels += 1;
        }
        self.count_levels(levels, self.entries.len() - before)?;
        self.add(at, Content::Value(value, 0), self.entries[at].span.clone());
        Ok(())
    }

    #[cfg(feature = "query")]
    #[cfg_attr(unoptimized, inline)]
    pub fn insert_steps(&mut self, steps: &[NameStep<'n>], value: Scalar, flags: Flags) -> Result<(), Issue> {
        let before = self.entries.len();
        let mut at = 0;
        for (level, step) in steps.iter().enumerate() {
            at = match step {
                NameStep::Key(key) | NameStep::Variant(key) => {
                    self.find(at, key).unwrap_or_else(|| self.add_key(at, key.clone(), 0..0))
                }
                NameStep::Item if self.continues_row(at, &steps[level + 1..]) => self.entries[at].last_child,
                NameStep::Item => self.add(at, Content::Item, 0..0),
            };
        }
        self.count_levels(steps.len(), self.entries.len() - before)?;
        self.add(at, Content::Value(value, flags), 0..0);
        Ok(())
    }

    /// Whether the steps after a `[]` name a field that the last row of the list does not have yet.
    #[cfg(feature = "query")]
    #[cfg_attr(unoptimized, inline)]
    fn continues_row(&self, list: usize, steps: &[NameStep<'_>]) -> bool {
        let mut at = self.entries[list].last_child;
        let is_row = at != 0 && matches!(self.entries[at].content, Content::Item) && self.has_children(at, true);
        if !is_row {
            return false;
        }
        for (level, step) in steps.iter().enumerate() {
            let (NameStep::Key(key) | NameStep::Variant(key)) = step else { return level > 0 };
            match self.find(at, key) {
                Some(child) => at = child,
                None => return matches!(step, NameStep::Key(_)) || !self.has_children(at, true),
            }
        }
        false
    }

    /// Counts a name of `levels` levels, of which `added` were not there before.
    #[cfg_attr(unoptimized, inline)]
    fn count_levels(&mut self, levels: usize, added: usize) -> Result<(), Issue> {
        if levels > self.max_depth {
            return Err(Issue::with(&m::TOO_DEEP, self.max_depth));
        }
        let left = self.levels_left.saturating_add(LEVELS_PER_NAME).checked_sub(added);
        self.levels_left = left.ok_or_else(|| Issue::with(&m::DEEP_NAMES, LEVELS_PER_NAME))?;
        Ok(())
    }

    #[cfg_attr(unoptimized, inline)]
    fn find(&self, parent: usize, key: &str) -> Option<usize> {
        let Entry { first_child, last_child, .. } = self.entries[parent];
        match &self.entries[first_child].content {
            Content::Key(first) if first == key => Some(first_child),
            _ if first_child == last_child => None,
            _ => self.named.get(&(parent, Cow::Borrowed(key))).copied(),
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn add_key(&mut self, parent: usize, key: Cow<'n, str>, span: Range<usize>) -> usize {
        if self.entries[parent].first_child != 0 {
            self.named.insert((parent, key.clone()), self.entries.len());
        }
        self.add(parent, Content::Key(key), span)
    }

    #[cfg_attr(unoptimized, inline)]
    fn add(&mut self, parent: usize, content: Content<'n>, span: Range<usize>) -> usize {
        let index = self.entries.len();
        match core::mem::replace(&mut self.entries[parent].last_child, index) {
            0 => self.entries[parent].first_child = index,
            last => self.entries[last].next_sibling = index,
        }
        self.entries.push(Entry { content, span, first_child: 0, last_child: 0, next_sibling: 0 });
        index
    }

    /// The children that have a key, or the others.
    #[cfg_attr(unoptimized, inline)]
    fn children(&self, parent: usize, named: bool) -> impl Iterator<Item = usize> {
        let all =
            core::iter::successors(Some(self.entries[parent].first_child), |at| Some(self.entries[*at].next_sibling));
        all.take_while(|at| *at != 0).filter(move |at| matches!(self.entries[*at].content, Content::Key(_)) == named)
    }

    #[cfg_attr(unoptimized, inline)]
    fn has_children(&self, parent: usize, named: bool) -> bool {
        self.children(parent, named).next().is_some()
    }

    #[cfg_attr(unoptimized, inline)]
    pub fn build(mut self) -> Builder {
        self.named = HashMap::new();
        let mut builder = Builder::new(usize::MAX);
        self.object(0, &mut builder);
        builder
    }

    /// A name that has both values and named parts is given twice, and reported as such.
    #[cfg_attr(unoptimized, inline)]
    fn object(&mut self, object: usize, builder: &mut Builder) {
        builder.enter(Tag::Object, 0, self.entries[object].span.clone());
        let mut at = self.entries[object].first_child;
        while at != 0 {
            for named in [false, true] {
                if let Content::Key(key) = &self.entries[at].content
                    && self.has_children(at, named)
                {
                    builder.text(key, KEY, self.entries[at].span.clone());
                    if named { self.object(at, builder) } else { self.values(at, builder) }
                }
            }
            at = self.entries[at].next_sibling;
        }
        builder.close(0);
    }

    #[cfg_attr(unoptimized, inline)]
    fn values(&mut self, parent: usize, builder: &mut Builder) {
        let items = self.children(parent, false).collect_vec();
        let are_values = items.iter().all(|item| matches!(self.entries[*item].content, Content::Value(..)));
        let is_list = !are_values || items.len() > 1;
        if is_list {
            builder.enter(Tag::Array, if are_values { REPEATED } else { 0 }, self.entries[parent].span.clone());
        }
        for item in items {
            match core::mem::replace(&mut self.entries[item].content, Content::Item) {
                Content::Value(value, flags) => builder.scalar(value, flags, self.entries[item].span.clone()),
                _ if self.has_children(item, true) => self.object(item, builder),
                _ => self.values(item, builder),
            }
        }
        if is_list {
            builder.close(0);
        }
    }
}
