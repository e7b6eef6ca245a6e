//! YAML 1.2 with the core schema, anchors and merge keys, from saphyr's events.

use crate::document::Kinds;
use crate::document::hints;
use crate::document::json::numeral;
use crate::document::payload::Document;
use crate::document::text::{self, Capacity, syntax, unparsed};
use crate::document::tree::{ANCHORED, Builder, Dialect, Flags, KEY, MERGE, PLAIN, TAGGED, Tag, Tree};
use crate::document::view::Scalar;
use crate::document::view::View;
use crate::gate::RawReport;
use crate::report::message as m;
use crate::report::{Issue, Number};
use core::ops::Range;
use saphyr_parser::{Event, Marker, Parser, ScalarStyle};
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::string::{String, ToString};
use std::vec::Vec;

/// What a token is reckoned to take in memory once it is decoded, beside its text.
const NODE_BYTES: usize = 16;
const UNFIT: &str = "the value does not fit its tag";

pub(crate) fn read<'s>(bytes: impl Into<Cow<'s, [u8]>>, capacity: Capacity) -> Result<Document<'s>, RawReport> {
    let text = text::decode_lines(bytes.into(), capacity)?;
    let budget = (text.len().saturating_mul(8) + (8 << 20)).min(capacity.bytes.max(1 << 20));
    let mut composer = Composer { builder: Builder::new(capacity.depth), budget, ..Composer::new(&text) };
    composer.builder.reserve(2 * composer.lines.len());
    composer.document().map_err(|issue| unparsed(&text, composer.span.clone(), issue))?;
    let Composer { builder, has_merges, written_anchors, .. } = composer;
    let mut tree = builder.finish(Dialect::Yaml).with_source(text);
    tree.anchors = written_anchors;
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

fn line_starts(text: &str) -> Vec<usize> {
    let mut starts = Vec::with_capacity(text.len() / 16 + 1);
    starts.push(0);
    for (at, byte) in text.bytes().enumerate() {
        if matches!(byte, b'\n' | b'\r') {
            starts.push(at + 1);
        }
    }
    starts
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
    /// Whether it is the object that stands for a tag, and so ends with its one value.
    is_tag: bool,
    /// Whether it is in a value that has an anchor.
    is_anchored: bool,
}

struct Composer<'s> {
    text: &'s str,
    /// Where each line begins.
    lines: Vec<usize>,
    /// Whether a column is a number of bytes.
    is_ascii: bool,
    /// The line and the column that were converted last, and their offset.
    mark: (usize, usize, usize),
    span: Range<usize>,
    builder: Builder,
    open: Vec<Open>,
    anchors: HashMap<usize, (Bulk, Option<String>)>,
    /// See [`Tree::anchors`].
    written_anchors: Vec<(usize, Range<usize>)>,
    /// The bytes that aliases have added, and how many they may.
    expanded: usize,
    budget: usize,
    has_merges: bool,
}

impl<'s> Composer<'s> {
    fn new(text: &'s str) -> Self {
        let (open, anchors, written_anchors) = Default::default();
        Self {
            text,
            lines: line_starts(text),
            is_ascii: text.is_ascii(),
            mark: (1, 0, 0),
            span: 0..0,
            builder: Builder::new(0),
            open,
            anchors,
            written_anchors,
            expanded: 0,
            budget: 0,
            has_merges: false,
        }
    }

    /// The parser's own offsets count characters here and bytes there, so its lines and columns are used.
    /// They lie close together, which leaves only a few steps to take.
    fn offset(&mut self, marker: &Marker) -> usize {
        let line = marker.line();
        let column = marker.col();
        let Some(start) = self.lines.get(line.saturating_sub(1)) else { return self.text.len() };
        if self.is_ascii {
            return (start + column).min(self.text.len());
        }
        let (known, at) = if self.mark.0 == line { (self.mark.1, self.mark.2) } else { (0, *start) };
        let is_ascii = |span| self.text.as_bytes().get(span).is_some_and(<[u8]>::is_ascii);
        let offset = match column.checked_sub(known) {
            Some(ahead) if is_ascii(at..at + ahead + 1) => Some(at + ahead),
            Some(ahead) => self.text[at..].char_indices().nth(ahead).map(|(ahead, _)| at + ahead),
            None => self.text[..at].char_indices().nth_back(known - column - 1).map(|(at, _)| at),
        };
        offset.inspect(|offset| self.mark = (line, column, *offset)).unwrap_or(self.text.len())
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
                } else if let Some(cause) = hints::indentation_cause(error.info(), &self.text[at..]) {
                    syntax("YAML", cause)
                } else {
                    syntax("YAML", error.info().to_string())
                }
            })?;
            self.span = self.offset(&span.start)..self.offset(&span.end);
            let anchor = self.written_anchor(&event);
            self.event(event)?;
            self.written_anchors.extend(anchor.map(|anchor| (self.span.start, anchor)));
        }
        // A file with nothing but comments sets nothing.
        if self.builder.next_index() == 0 {
            self.builder.enter(Tag::Object, 0, 0..0);
            self.builder.close(0);
        }
        Ok(())
    }

    /// Where the anchor of this value is written, which may be after its tag.
    fn written_anchor(&self, event: &Event<'_>) -> Option<Range<usize>> {
        let (Event::Scalar(_, _, 1.., _) | Event::SequenceStart(1.., _) | Event::MappingStart(1.., _)) = event else {
            return None;
        };
        let start = self.span.start + self.text.get(self.span.start..)?.find('&')?;
        let ends_anchor = |c: char| c.is_ascii_whitespace() || ",[]{}".contains(c);
        Some(start..self.text[start..].find(ends_anchor).map_or(self.text.len(), |length| start + length))
    }

    fn wants_key(&self) -> bool {
        self.open.last().is_some_and(|open| open.wants_key == Some(true))
    }

    fn is_anchored(&self, anchor: usize) -> bool {
        anchor != 0 || self.open.last().is_some_and(|open| open.is_anchored)
    }

    fn begin(&mut self, tag: Tag, flags: Flags, anchor: usize) -> Result<(), Issue> {
        let bulk = Bulk { index: self.builder.next_index(), bytes: NODE_BYTES, height: 1, is_text: false };
        self.builder.open(tag, flags, self.span.clone())?;
        let is_tag = flags == TAGGED;
        let is_anchored = self.is_anchored(anchor);
        self.open.push(Open { anchor, bulk, wants_key: (tag == Tag::Object).then_some(!is_tag), is_tag, is_anchored });
        Ok(())
    }

    fn end(&mut self) {
        self.builder.close(self.span.end);
        self.open.pop().inspect(|open| self.finish(open.anchor, open.bulk, None));
    }

    fn event(&mut self, mut event: Event<'_>) -> Result<(), Issue> {
        let is_second = self.open.is_empty() && self.builder.next_index() > 0;
        // `!Disk {path: x}` is read as `Disk: {path: x}`.
        if let Event::Scalar(_, _, anchor, tag) | Event::SequenceStart(anchor, tag) | Event::MappingStart(anchor, tag) =
            &mut event
            && let Some(tag) = tag.take_if(|tag| tag.handle == "!" && !is_second && !self.wants_key())
        {
            self.begin(Tag::Object, TAGGED, core::mem::take(anchor))?;
            let written =
                self.text.get(self.span.clone()).and_then(|node| node.find('!')).unwrap_or(0) + self.span.start;
            self.builder.text(&tag.suffix, KEY, written..(written + 1 + tag.suffix.len()).min(self.span.end));
            if let Some(open) = self.open.last_mut() {
                open.bulk.bytes += NODE_BYTES + tag.suffix.len();
            }
        }
        let index = self.builder.next_index();
        let is_key = self.wants_key();
        let not_a_key = || syntax("YAML", "a key must be a scalar");
        match event {
            Event::Scalar(text, ScalarStyle::Plain, _, None) if self.open.is_empty() && self.is_blank(&text) => {}
            Event::Scalar(..) | Event::SequenceStart(..) | Event::MappingStart(..)
                if self.open.is_empty() && index > 0 =>
            {
                return Err(syntax("YAML", "there is more than one document"));
            }
            Event::Scalar(text, style, anchor, tag) => {
                let tag = core_tag(tag.as_deref())?;
                let is_plain = style == ScalarStyle::Plain;
                // The span begins at the anchor or the tag.
                if is_plain && self.text.get(self.span.clone()).is_some_and(|node| node.ends_with(&*text)) {
                    self.span.start = self.span.end - text.len();
                }
                let scalar = if is_key || tag == Some("str") || tag.is_none() && !is_plain {
                    None
                } else {
                    resolve(&text, tag)?
                };
                let is_merge = is_key && is_plain && tag.is_none() && text == "<<";
                let flags = [
                    (is_key, KEY),
                    (is_merge, MERGE),
                    (self.is_anchored(anchor), ANCHORED),
                    (is_plain && tag.is_none() && self.text.get(self.span.clone()) == Some(&*text), PLAIN),
                ];
                self.has_merges |= is_merge;
                let bulk = Bulk { index, bytes: NODE_BYTES + text.len(), height: 0, is_text: scalar.is_none() };
                let flags = flags.iter().filter(|(is_set, _)| *is_set).map(|(_, flag)| flag).sum();
                match scalar {
                    Some(scalar) => self.builder.scalar(scalar, flags, self.span.clone()),
                    None => self.builder.text_in(self.text, &text, flags, self.span.clone()),
                }
                self.finish(anchor, bulk, (anchor != 0 && !bulk.is_text).then(|| text.into_owned()));
            }
            Event::SequenceStart(..) | Event::MappingStart(..) if is_key => return Err(not_a_key()),
            Event::SequenceStart(anchor, ref tag) | Event::MappingStart(anchor, ref tag) => {
                let (kind, name) =
                    if let Event::MappingStart(..) = event { (Tag::Object, "map") } else { (Tag::Array, "seq") };
                let is_specific = |tag: &&saphyr_parser::Tag| tag.suffix != "!";
                if core_tag(tag.as_deref().filter(is_specific))?.is_some_and(|tag| tag != name) {
                    return Err(syntax("YAML", UNFIT));
                }
                self.begin(kind, 0, anchor)?;
            }
            Event::SequenceEnd | Event::MappingEnd => self.end(),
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
            if parent.is_tag {
                self.end();
            }
        }
    }
}

/// To drop a tag such as `!env` or `!include` would change what its value means.
pub(crate) fn foreign_tag() -> Issue {
    syntax("YAML", "a tag must name a variant of an enum, or be of the core schema, as `!!str` is")
}

/// A lone `!` makes a scalar a string.
fn core_tag(tag: Option<&saphyr_parser::Tag>) -> Result<Option<&'static str>, Issue> {
    let Some(tag) = tag else { return Ok(None) };
    let whole = std::format!("{}{}", tag.handle, tag.suffix);
    let name = if whole == "!" { Some("str") } else { whole.strip_prefix("tag:yaml.org,2002:") };
    let known = ["str", "int", "float", "bool", "null", "seq", "map"].into_iter().find(|known| name == Some(known));
    known.map(Some).ok_or_else(foreign_tag)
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
        (None, _) | (Some("null"), Some(Scalar::Null)) | (Some("bool"), Some(Scalar::Bool(_))) => Ok(scalar),
        (Some("int"), Some(Scalar::Number(number))) if View::Number(*number).kind() == Kinds::INTEGER => Ok(scalar),
        (Some("float"), Some(Scalar::Number(number))) => Ok(Some(Scalar::Number(number.to_f64().into()))),
        _ => Err(syntax("YAML", UNFIT)),
    }
}

/// Copies a value with each `<<` replaced by the entries that it brings.
fn merged(tree: &Tree<'_>, index: u32, builder: &mut Builder, misplaced: &mut Option<Range<usize>>) {
    let token = tree.token(index);
    let view = tree.view(index);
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
