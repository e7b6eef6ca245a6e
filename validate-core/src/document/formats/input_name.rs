//! The syntax of a name in a query string or a form: `rows[0][name]`, `rows[0].name`, `tags[]`, `labels["a.b"]`.

use super::pairs::NameStep;
use super::urlencoded::byte_set;
use crate::report::unquote;
use std::borrow::Cow;
use std::vec::Vec;

/// A name, split into keys.
pub(crate) struct InputName<'n> {
    name: &'n str,
    keys: Vec<Key<'n>>,
}

struct Key<'n> {
    /// `None` for `[]`.
    text: Option<Cow<'n, str>>,
    /// Where it ends in the name, after any bracket.
    end: usize,
}

impl<'n> InputName<'n> {
    /// Splits at brackets. A name whose brackets do not pair up is one key. It stops one key after `max_keys`.
    pub fn bracketed(name: &'n str, max_keys: usize) -> Self {
        let whole = || Self { name, keys: std::vec![Key { text: Some(name.into()), end: name.len() }] };
        Self::split(name, false, max_keys).unwrap_or_else(whole)
    }

    /// Splits at dots too, if the name is written as a report's path may be.
    pub fn dotted(name: &'n str, max_keys: usize) -> Option<Self> {
        let may_differ = name.contains('.') || name.starts_with("[\"");
        may_differ.then(|| Self::split(name, true, max_keys))?.filter(|split| split.len() <= max_keys)
    }

    fn split(name: &'n str, at_dots: bool, max_keys: usize) -> Option<Self> {
        let bare = |text: &'n str| {
            let (key, rest) =
                text.split_at(text.bytes().take_while(|b| *b != b'[' && !(at_dots && *b == b'.')).count());
            (!key.is_empty()).then_some((Some(key.into()), rest))
        };
        let mut keys = Vec::new();
        let mut rest = name;
        while (keys.is_empty() || !rest.is_empty()) && keys.len() <= max_keys {
            let (text, after) = match rest.as_bytes() {
                [b'[', b'"', ..] if at_dots || !keys.is_empty() => quoted(rest).or_else(|| in_brackets(rest))?,
                _ if keys.is_empty() => bare(rest)?,
                [b'.', ..] if at_dots => bare(&rest[1..])?,
                _ => in_brackets(rest)?,
            };
            keys.push(Key { text, end: name.len() - after.len() });
            rest = after;
        }
        Some(Self { name, keys })
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// The key at that level, which is empty for `[]`.
    pub fn key(&self, level: usize) -> &str {
        self.keys[level].text.as_deref().unwrap_or_default()
    }

    pub fn step(&self, level: usize) -> NameStep<'n> {
        self.keys[level].text.clone().map_or(NameStep::Item, NameStep::Key)
    }

    /// A step for each key from that level on.
    pub fn steps(&self, from: usize) -> impl Iterator<Item = NameStep<'n>> {
        (from..self.len()).map(|level| self.step(level))
    }

    /// The keys of the levels `from..to` as one: `page[size]` out of `filter[page][size]`.
    pub fn joined(&self, from: usize, to: usize) -> Cow<'n, str> {
        let Key { text, end } = &self.keys[from];
        match &self.name[*end..self.keys[to - 1].end] {
            "" => text.clone().unwrap_or_default(),
            _ if from == 0 && !self.name.starts_with('[') => self.name[..self.keys[to - 1].end].into(),
            rest => [self.key(from), rest].concat().into(),
        }
    }

    /// The level after a field's name, if the keys from `from` on spell it.
    pub fn after(&self, from: usize, field: &str) -> Option<usize> {
        let more = field.strip_prefix(self.key(from))?;
        let end = self.keys[from].end;
        let is_spelled = self.name[end..].starts_with(more);
        is_spelled
            .then(|| self.keys.binary_search_by_key(&(end + more.len()), |key| key.end).ok())?
            .map(|last| last + 1)
    }
}

const ENDS_BRACKETED_KEY: [bool; 256] = byte_set(b"[]\"");
const ENDS_BARE_KEY: [bool; 256] = byte_set(b"[]\".");

/// Splits a name that is written in the usual way, as `rows[0].name` and `tags[]` are, without allocating. It gives
/// the keys, and whether a dot divides any two. `None` for any other name, and for one with more keys than `keys` holds.
pub(crate) fn plain_keys<'k, 'n>(name: &'n str, keys: &'k mut [&'n str]) -> Option<(&'k [&'n str], bool)> {
    let bytes = name.as_bytes();
    let (mut at, mut count, mut has_dots) = (0, 0, false);
    while at < bytes.len() {
        let is_bracketed = count > 0 && bytes[at] == b'[';
        let is_dotted = count > 0 && bytes[at] == b'.';
        if count > 0 && !is_bracketed && !is_dotted {
            return None;
        }
        let start = at + usize::from(count > 0);
        let ends_key = if is_bracketed { &ENDS_BRACKETED_KEY } else { &ENDS_BARE_KEY };
        let length = bytes[start..].iter().position(|byte| ends_key[usize::from(*byte)]);
        let end = length.map_or(bytes.len(), |length| start + length);
        let is_whole = if is_bracketed { bytes.get(end) == Some(&b']') } else { end > start };
        if !is_whole {
            return None;
        }
        *keys.get_mut(count)? = &name[start..end];
        (at, count) = (end + usize::from(is_bracketed), count + 1);
        has_dots |= is_dotted;
    }
    Some((&keys[..count], has_dots))
}

fn quoted(text: &str) -> Option<(Option<Cow<'_, str>>, &str)> {
    let (key, rest) = unquote(text.strip_prefix("[\"")?)?;
    Some((Some(key.into()), rest.strip_prefix(']')?))
}

fn in_brackets(text: &str) -> Option<(Option<Cow<'_, str>>, &str)> {
    let inside = text.strip_prefix('[')?;
    let (key, rest) = inside.split_at(inside.bytes().position(|byte| matches!(byte, b'[' | b']'))?);
    Some(((!key.is_empty()).then_some(key.into()), rest.strip_prefix(']')?))
}
