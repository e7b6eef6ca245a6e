//! YAML 1.2 with the core schema, anchors and merge keys, from saphyr's events.

use crate::document::json::numeral;
use crate::document::payload::Document;
use crate::document::text::{self, Capacity, syntax, unparsed};
use crate::document::tree::{Builder, Dialect, KEY, MERGE, PLAIN, Tag, Tree};
use crate::document::view::Scalar;
use crate::document::view::View;
use crate::report::message as m;
use crate::report::{Issue, Number, Report};
use core::ops::Range;
use saphyr_parser::{Event, Marker, Parser, ScalarStyle};
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::string::{String, ToString};
use std::vec::Vec;

/// What a token is reckoned to take in memory once it is decoded, beside its text.
const NODE_BYTES: usize = 16;

pub(crate) fn read<'s>(bytes: impl Into<Cow<'s, [u8]>>, capacity: Capacity) -> Result<Document<'s>, Report> {
    let text = text::decode_lines(bytes.into(), capacity)?;
    let budget = (text.len().saturating_mul(8) + (8 << 20)).min(capacity.bytes.max(1 << 20));
    let mut composer = Composer { builder: Builder::new(capacity.depth), budget, ..Composer::new(&text) };
    composer.document().map_err(|issue| unparsed(&text, composer.span.clone(), issue))?;
    let has_merges = composer.has_merges;
    let mut tree = composer.builder.finish(Dialect::Yaml).with_source(text);
    if has_merges {
        let mut misplaced = None;
        let mut unread: HashSet<_> = scalars(&tree).collect();
        tree.replace(tree.edited(|builder| merged(&tree, 0, builder, &mut misplaced)));
        scalars(&tree).for_each(|span| unread.take(&span).map_or((), drop));
        tree.unread = unread.into_iter().collect();
        if let Some(span) = misplaced {
            return Err(unparsed(&tree.source, span, syntax("YAML", "`<<` takes a mapping or a list of mappings")));
        }
    }
    Ok(tree.into())
}

fn scalars<'t>(tree: &'t Tree<'_>) -> impl Iterator<Item = Range<usize>> + 't {
    (0..tree.len() as u32)
        .filter(|index| !tree.view(*index).is_container() && !tree.has(*index, KEY))
        .map(|index| tree.span(index))
}

/// How much a value weighs and how deep it goes, with its aliases expanded.
#[derive(Clone, Copy, Default)]
struct Bulk {
    index: u32,
    bytes: usize,
    height: usize,
    is_text: bool,
}

struct Open {
    anchor: usize,
    bulk: Bulk,
    /// For a mapping, whether a key comes next.
    wants_key: Option<bool>,
}

struct Composer<'s> {
    text: &'s str,
    /// The last position that was converted, in characters and in bytes.
    mark: (usize, usize),
    span: Range<usize>,
    builder: Builder,
    open: Vec<Open>,
    anchors: HashMap<usize, (Bulk, Option<String>)>,
    /// The bytes that aliases have added, and how many they may.
    expanded: usize,
    budget: usize,
    has_merges: bool,
}

impl<'s> Composer<'s> {
    fn new(text: &'s str) -> Self {
        let (open, anchors) = Default::default();
        Self {
            text,
            mark: (0, 0),
            span: 0..0,
            builder: Builder::new(0),
            open,
            anchors,
            expanded: 0,
            budget: 0,
            has_merges: false,
        }
    }

    /// The parser counts characters. Its positions lie close together, so this only takes a few steps.
    fn offset(&mut self, marker: &Marker) -> usize {
        let (chars, bytes) = self.mark;
        let offset = match marker.index().checked_sub(chars) {
            Some(ahead) => self.text[bytes..].char_indices().nth(ahead).map(|(at, _)| bytes + at),
            None => self.text[..bytes].char_indices().nth_back(chars - marker.index() - 1).map(|(at, _)| at),
        };
        offset.inspect(|offset| self.mark = (marker.index(), *offset)).unwrap_or(self.text.len())
    }

    fn document(&mut self) -> Result<(), Issue> {
        // The parser takes a NUL for the end of the input.
        if let Some(at) = self.text.find('\0') {
            self.span = at..at + 1;
            return Err(syntax("YAML", "a NUL character is not allowed"));
        }
        for event in Parser::new_from_str(self.text) {
            let (event, span) = event.map_err(|error| {
                let at = self.offset(error.marker());
                self.span = at..at;
                if error.info().contains("recursion limit") {
                    self.builder.too_deep()
                } else {
                    syntax("YAML", error.info().to_string())
                }
            })?;
            self.span = self.offset(&span.start)..self.offset(&span.end);
            self.event(event)?;
        }
        // A file with nothing but comments sets nothing.
        if self.builder.next_index() == 0 {
            self.builder.enter(Tag::Object, 0, 0..0);
            self.builder.close(0);
        }
        Ok(())
    }

    fn event(&mut self, event: Event<'_>) -> Result<(), Issue> {
        let (index, is_key) =
            (self.builder.next_index(), self.open.last().is_some_and(|open| open.wants_key == Some(true)));
        let not_a_key = || syntax("YAML", "a key must be a scalar");
        match event {
            Event::Scalar(text, ScalarStyle::Plain, _, None) if self.open.is_empty() && self.is_blank(&text) => {}
            Event::Scalar(..) | Event::SequenceStart(..) | Event::MappingStart(..)
                if self.open.is_empty() && index > 0 =>
            {
                return Err(syntax("YAML", "there is more than one document"));
            }
            Event::Scalar(text, style, anchor, tag) => {
                let (tag, is_plain) = (core_tag(tag.as_deref())?, style == ScalarStyle::Plain);
                let scalar = if is_key || tag == Some("str") || tag.is_none() && !is_plain {
                    None
                } else {
                    resolve(&text, tag)?
                };
                let is_merge = is_key && is_plain && tag.is_none() && text == "<<";
                let flags = [
                    (is_key, KEY),
                    (is_merge, MERGE),
                    (is_plain && tag.is_none() && self.text.get(self.span.clone()) == Some(&*text), PLAIN),
                ];
                self.has_merges |= is_merge;
                let bulk = Bulk { index, bytes: NODE_BYTES + text.len(), height: 0, is_text: scalar.is_none() };
                let scalar = scalar.unwrap_or_else(|| Scalar::Text((*text).into()));
                self.builder.scalar(
                    scalar,
                    flags.iter().filter(|(is_set, _)| *is_set).map(|(_, flag)| flag).sum(),
                    self.span.clone(),
                );
                self.finish(anchor, bulk, (anchor != 0 && !bulk.is_text).then(|| text.into_owned()));
            }
            Event::SequenceStart(..) | Event::MappingStart(..) if is_key => return Err(not_a_key()),
            Event::SequenceStart(anchor, ref tag) | Event::MappingStart(anchor, ref tag) => {
                let is_mapping = matches!(event, Event::MappingStart(..));
                core_tag(tag.as_deref())?;
                self.builder.open(if is_mapping { Tag::Object } else { Tag::Array }, 0, self.span.clone())?;
                self.open.push(Open {
                    anchor,
                    bulk: Bulk { index, bytes: NODE_BYTES, height: 1, is_text: false },
                    wants_key: is_mapping.then_some(true),
                });
            }
            Event::SequenceEnd | Event::MappingEnd => {
                self.builder.close(self.span.end);
                self.open.pop().inspect(|open| self.finish(open.anchor, open.bulk, None));
            }
            Event::Alias(anchor) => {
                let (bulk, text) = self
                    .anchors
                    .get(&anchor)
                    .cloned()
                    .ok_or_else(|| syntax("YAML", "an alias must not be inside its own anchor"))?;
                self.expanded += bulk.bytes;
                match text {
                    _ if self.expanded > self.budget => return Err(Issue::with(&m::ALIASES_TOO_LARGE, self.budget)),
                    _ if is_key && bulk.height > 0 => return Err(not_a_key()),
                    Some(text) if is_key => self.builder.text(&text, KEY, self.span.clone()),
                    _ => self.builder.repeat(bulk.index, bulk.height, is_key)?,
                }
                self.finish(0, bulk, None);
            }
            _ => {}
        }
        Ok(())
    }

    /// Whether this is the null that stands for a document with nothing in it.
    fn is_blank(&self, text: &str) -> bool {
        text.is_empty() || text == "~" && self.text.get(self.span.clone()) != Some("~")
    }

    fn finish(&mut self, anchor: usize, bulk: Bulk, text: Option<String>) {
        if anchor != 0 {
            self.anchors.insert(anchor, (bulk, text));
        }
        if let Some(parent) = self.open.last_mut() {
            parent.bulk.bytes += bulk.bytes;
            parent.bulk.height = parent.bulk.height.max(bulk.height + 1);
            parent.wants_key = parent.wants_key.map(|wants_key| !wants_key);
        }
    }
}

/// To drop a tag such as `!env` or `!include` would change what its value means.
fn core_tag(tag: Option<&saphyr_parser::Tag>) -> Result<Option<&'static str>, Issue> {
    let Some(tag) = tag else { return Ok(None) };
    let known = ["str", "int", "float", "bool", "null", "seq", "map"]
        .into_iter()
        .find(|name| tag.is_yaml_core_schema() && tag.suffix == *name);
    known.map(Some).ok_or_else(|| syntax("YAML", "only the tags of the core schema, such as `!!str`, are supported"))
}

/// `None` for a string. Digits with a leading zero are one, since YAML 1.1 reads them as octal.
fn resolve(text: &str, tag: Option<&str>) -> Result<Option<Scalar>, Issue> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let radix = |prefix, radix| {
        text.strip_prefix(prefix)
            .filter(|digits| !digits.starts_with('+'))
            .and_then(|digits| u128::from_str_radix(digits, radix).ok())
    };
    let is_numeric = unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.')
        && !matches!(unsigned.as_bytes(), [b'0', b'0'..=b'9', ..]);
    let number = |number: Number| Some(Scalar::Number(number));
    let scalar = match (text, unsigned) {
        ("" | "~" | "null" | "Null" | "NULL", _) => Some(Scalar::Null),
        ("true" | "True" | "TRUE", _) => Some(Scalar::Bool(true)),
        ("false" | "False" | "FALSE", _) => Some(Scalar::Bool(false)),
        (".nan" | ".NaN" | ".NAN", _) => number(f64::NAN.into()),
        (_, ".inf" | ".Inf" | ".INF") => {
            number(if text.starts_with('-') { f64::NEG_INFINITY } else { f64::INFINITY }.into())
        }
        _ if !is_numeric => None,
        _ => {
            let float = || text.parse::<f64>().ok().filter(|value| value.is_finite()).map(Number::from);
            radix("0x", 16)
                .or_else(|| radix("0o", 8))
                .map(Number::from)
                .or_else(|| numeral::integer(text))
                .or_else(float)
                .and_then(number)
        }
    };
    match (tag, &scalar) {
        (None, _)
        | (Some("null"), Some(Scalar::Null))
        | (Some("bool"), Some(Scalar::Bool(_)))
        | (Some("int" | "float"), Some(Scalar::Number(_))) => Ok(scalar),
        _ => Err(syntax("YAML", "the value does not fit its tag")),
    }
}

/// Copies a value with each `<<` replaced by the entries that it brings.
fn merged(tree: &Tree<'_>, index: u32, builder: &mut Builder, misplaced: &mut Option<Range<usize>>) {
    let (token, view) = (tree.token(index), tree.view(index));
    if !view.is_container() {
        return builder.copy(token);
    }
    builder.enter(token.tag, token.flags, tree.span(index));
    let members =
        if matches!(view, View::Object) { keys(tree, index, misplaced) } else { tree.members(index).collect() };
    for member in members {
        if matches!(view, View::Object) {
            builder.copy(tree.token(member));
        }
        merged(tree, member + u32::from(matches!(view, View::Object)), builder, misplaced);
    }
    builder.close(0);
}

/// A mapping's own keys win over merged ones, and earlier mappings over later ones.
fn keys(tree: &Tree<'_>, index: u32, misplaced: &mut Option<Range<usize>>) -> Vec<u32> {
    let (merges, mut all): (Vec<_>, Vec<_>) = tree.members(index).partition(|key| tree.has(*key, MERGE));
    let mut seen: HashSet<_> = all.iter().filter(|_| !merges.is_empty()).map(|key| tree.text(*key)).collect();
    for key in merges {
        let sources = if matches!(tree.view(key + 1), View::Array) {
            tree.members(key + 1).collect()
        } else {
            std::vec![key + 1]
        };
        for source in sources {
            match tree.view(source) {
                View::Object => {
                    all.extend(keys(tree, source, misplaced).into_iter().filter(|key| seen.insert(tree.text(*key))))
                }
                _ => *misplaced = Some(tree.span(key)),
            }
        }
    }
    all
}
