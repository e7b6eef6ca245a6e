//! A document as one flat list of 16-byte tokens that point into its text.

use super::json::numeral;
pub(crate) use super::token::*;
use super::view::{Scalar, View};
use crate::report::message as m;
use crate::report::{Issue, Number};
use core::ops::Range;
use std::borrow::Cow;
use std::vec::Vec;

/// Indexes that name no token, but [`View::Absent`] and [`View::Probe`].
pub(crate) const ABSENT: u32 = u32::MAX;
pub(crate) const PROBE: u32 = u32::MAX - 1;

/// Where a tree came from, which decides how freely it is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Json,
    /// A `serde_json::Value`.
    Value,
    /// Some other `Deserializer`, and whether it is human-readable.
    Serde(bool),
    #[cfg(feature = "toml")]
    Toml,
    #[cfg(feature = "yaml")]
    Yaml,
    Query,
    Env,
    /// Several sources merged. What came from a file is [`VERBATIM`].
    #[cfg(feature = "config")]
    Layers,
}

impl Dialect {
    /// Whether the input was pairs of strings, with no types and no lists of its own.
    pub fn is_flat(self) -> bool {
        match self {
            Self::Query => true,
            _ => self.is_caseless(),
        }
    }

    /// Whether keys come from the names of variables, which have no case of their own.
    pub fn is_caseless(self) -> bool {
        match self {
            #[cfg(feature = "config")]
            Self::Layers => true,
            _ => self == Self::Env,
        }
    }

    /// Whether the input is a program's config, whose issues are read by those who wrote it.
    pub fn is_config(self) -> bool {
        self.is_caseless() && self != Self::Env
    }

    /// Whether the last of two equal keys wins, as in serde_json.
    #[inline]
    pub fn allows_repeats(self) -> bool {
        match self {
            // The merge has dealt with them.
            #[cfg(feature = "config")]
            Self::Layers => true,
            _ => matches!(self, Self::Json | Self::Value | Self::Serde(_)),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub tag: Tag,
    pub flags: Flags,
    start: u32,
    end: u32,
    /// For a container, the index after its last descendant. While it is open, the index of its parent.
    link: u32,
}

#[derive(Clone)]
pub(crate) struct Tree<'s> {
    pub source: Cow<'s, str>,
    pub dialect: Dialect,
    /// Whether its spans are in JSON text, though it is no longer read as that.
    pub was_json: bool,
    /// Values in the text that have no token, as a YAML merge has overridden them.
    pub unread: Vec<Range<usize>>,
    /// Where each YAML value with an anchor begins, and where that anchor is written.
    pub anchors: Vec<(usize, Range<usize>)>,
    tokens: Vec<Token>,
    stored: Vec<Scalar>,
}

pub(crate) static EMPTY: Tree<'static> = Tree {
    source: Cow::Borrowed(""),
    dialect: Dialect::Value,
    was_json: false,
    unread: Vec::new(),
    anchors: Vec::new(),
    tokens: Vec::new(),
    stored: Vec::new(),
};

impl<'s> Tree<'s> {
    /// The tree with the text that its spans are in.
    pub fn with_source(self, source: Cow<'_, str>) -> Tree<'_> {
        let Self { dialect, was_json, unread, anchors, tokens, stored, .. } = self;
        Tree { source, dialect, was_json, unread, anchors, tokens, stored }
    }

    /// Whether its spans are in a text that a person has written, with lines to point at.
    pub fn has_lines(&self) -> bool {
        let is_value = matches!(self.dialect, Dialect::Value | Dialect::Serde(_)) && !self.was_json;
        !is_value && !self.dialect.is_flat()
    }

    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    #[inline]
    pub fn view(&self, index: u32) -> View<'_> {
        let Some(token) = self.tokens.get(index as usize) else {
            return if index == PROBE { View::Probe } else { View::Absent };
        };
        match token.tag {
            Tag::Null => View::Null,
            Tag::True => View::Bool(true),
            Tag::False => View::Bool(false),
            Tag::Number => View::Number(numeral::number(self.raw(index))),
            Tag::Quoted => View::Text(&self.source[token.start as usize + 1..token.end as usize - 1]),
            Tag::Unquoted => View::Text(&self.source[token.start as usize..token.end as usize]),
            Tag::Stored => self.stored[token.link as usize].view(),
            Tag::Array => View::Array,
            Tag::Object => View::Object,
        }
    }

    /// Where the text of a string without escapes is, which is the commonest token by far.
    #[inline]
    pub fn text_span(&self, index: u32) -> Option<Range<usize>> {
        let token = self.tokens.get(index as usize)?;
        match token.tag {
            Tag::Quoted => Some(token.start as usize + 1..token.end as usize - 1),
            Tag::Unquoted => Some(token.start as usize..token.end as usize),
            _ => None,
        }
    }

    /// The text of a number that is held as JSON writes it.
    #[inline]
    pub fn numeral(&self, index: u32) -> Option<&str> {
        match self.tokens.get(index as usize)? {
            Token { tag: Tag::Number, .. } => Some(self.raw(index)),
            Token { tag: Tag::Stored, link, .. } => match &self.stored[*link as usize] {
                Scalar::Numeral(text) => Some(text),
                _ => None,
            },
            _ => None,
        }
    }

    /// A number that is not held as text.
    #[inline]
    pub fn stored_number(&self, index: u32) -> Option<Number> {
        let token = self.tokens.get(index as usize).filter(|token| token.tag == Tag::Stored)?;
        if let Scalar::Number(number) = self.stored[token.link as usize] { Some(number) } else { None }
    }

    #[inline]
    pub fn tag(&self, index: u32) -> Option<Tag> {
        Some(self.tokens.get(index as usize)?.tag)
    }

    /// The text of a key or a string; otherwise empty. A key with half a surrogate pair is given as it was written.
    #[inline]
    pub fn text(&self, index: u32) -> &str {
        if let Some(span) = self.text_span(index) {
            return &self.source[span];
        }
        match self.view(index) {
            View::Text(text) => text,
            View::BrokenText if self.has(index, KEY) => self.broken_key(index),
            _ => "",
        }
    }

    #[cold]
    fn broken_key(&self, index: u32) -> &str {
        self.raw(index).strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or_default()
    }

    #[inline]
    pub fn has(&self, index: u32, flag: Flags) -> bool {
        self.tokens.get(index as usize).is_some_and(|token| token.flags & flag != 0)
    }

    pub fn span(&self, index: u32) -> Range<usize> {
        self.tokens.get(index as usize).map_or(0..0, |token| token.start as usize..token.end as usize)
    }

    /// The last token that begins before that offset in the text.
    pub fn token_before(&self, offset: usize) -> u32 {
        self.tokens.partition_point(|token| (token.start as usize) < offset).saturating_sub(1) as u32
    }

    /// Whether this is a YAML value that was left out, which passes for an empty array or object.
    pub fn is_blank(&self, index: u32) -> bool {
        self.has(index, PLAIN) && self.is_null(index) && self.span(index).is_empty()
    }

    /// Whether `key` is `index`, or the key of a value that holds it.
    pub fn is_key_above(&self, key: u32, index: u32) -> bool {
        self.has(key, KEY) && (key..self.extent(key + 1).end).contains(&index)
    }

    /// The token as it was written.
    #[inline]
    pub fn raw(&self, index: u32) -> &str {
        self.source.get(self.span(index)).unwrap_or_default()
    }

    /// The token's index and those of its descendants.
    #[inline]
    pub fn extent(&self, index: u32) -> Range<u32> {
        extent(&self.tokens, index)
    }

    /// Whether the value is null, or was left out.
    #[inline]
    pub fn is_null(&self, index: u32) -> bool {
        self.tokens.get(index as usize).map_or(index == ABSENT, |token| token.tag == Tag::Null)
    }

    #[inline]
    pub fn is_object(&self, index: u32) -> bool {
        self.tokens.get(index as usize).is_some_and(|token| token.tag == Tag::Object)
    }

    #[inline]
    pub fn members(&self, index: u32) -> Members<'_> {
        let extent = self.extent(index);
        Members {
            tokens: &self.tokens,
            rest: extent.start.saturating_add(1)..extent.end,
            skip: self.is_object(index).into(),
        }
    }

    /// The items of what stands for a list among flat pairs: a lone value, or values numbered from 0.
    pub fn flat_list(&self, index: u32) -> Option<Vec<u32>> {
        match self.view(index) {
            View::Absent | View::Probe => None,
            #[cfg(feature = "query")]
            View::Object if self.has(index, SPARSE) => Some(self.numbered(index)?.iter().map(|row| row.1).collect()),
            View::Object => {
                let mut items = std::vec![ABSENT; self.members(index).count()];
                for key in self.members(index) {
                    *items.get_mut(self.text(key).parse::<usize>().ok()?)? = key + 1;
                }
                (!items.contains(&ABSENT)).then_some(items)
            }
            _ => Some(std::vec![index]),
        }
    }

    /// A builder for an edited copy. Its tokens may be copied from this tree.
    pub fn edited(&self, edit: impl FnOnce(&mut Builder)) -> (Vec<Token>, Vec<Scalar>) {
        let mut builder = Builder { stored: self.stored.clone(), ..Builder::new(usize::MAX) };
        edit(&mut builder);
        (builder.tokens, builder.stored)
    }

    pub fn replace(&mut self, (tokens, stored): (Vec<Token>, Vec<Scalar>)) {
        (self.tokens, self.stored) = (tokens, stored);
    }

    /// Puts another value in place of a scalar or a key.
    #[cfg(feature = "config")]
    pub fn set_scalar(&mut self, index: u32, scalar: Scalar) {
        let mut builder = Builder { stored: core::mem::take(&mut self.stored), ..Builder::new(0) };
        builder.scalar(scalar, self.token(index).flags, self.span(index));
        self.tokens[index as usize] = builder.tokens[0];
        self.stored = builder.stored;
    }

    pub fn token(&self, index: u32) -> Token {
        self.tokens[index as usize]
    }

    #[cfg(feature = "query")]
    pub fn set_token(&mut self, index: u32, flags: Flags, span: Range<usize>) {
        let token = &mut self.tokens[index as usize];
        (token.flags, token.start, token.end) = (flags, span.start as u32, span.end as u32);
    }
}

#[inline]
fn extent(tokens: &[Token], index: u32) -> Range<u32> {
    match tokens.get(index as usize) {
        Some(Token { tag: Tag::Array | Tag::Object, link, .. }) => index..*link,
        Some(_) => index..index + 1,
        None => index..index,
    }
}

/// An array's items, or an object's keys.
#[derive(Clone)]
pub(crate) struct Members<'a> {
    tokens: &'a [Token],
    rest: Range<u32>,
    /// One for an object, to get from a key to its value.
    skip: u32,
}

impl Iterator for Members<'_> {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        let index = (!self.rest.is_empty()).then_some(self.rest.start)?;
        self.rest.start = extent(self.tokens, index + self.skip).end;
        Some(index)
    }
}

/// Takes the tokens of a tree in the order of its text. Callers keep that text below 4 GiB.
pub(crate) struct Builder {
    tokens: Vec<Token>,
    stored: Vec<Scalar>,
    /// The innermost open container, or `ABSENT`.
    innermost: u32,
    depth: usize,
    max_depth: usize,
}

impl Builder {
    pub fn new(max_depth: usize) -> Self {
        Self { tokens: Vec::new(), stored: Vec::new(), innermost: ABSENT, depth: 0, max_depth }
    }

    pub fn reserve(&mut self, tokens: usize) {
        self.tokens.reserve(tokens);
    }

    #[inline(always)]
    pub fn push(&mut self, tag: Tag, flags: Flags, span: Range<usize>) {
        self.tokens.push(Token {
            tag,
            flags,
            start: span.start as u32,
            end: span.end as u32,
            link: self.stored.len() as u32,
        });
    }

    pub fn scalar(&mut self, scalar: Scalar, flags: Flags, span: Range<usize>) {
        match scalar {
            Scalar::Null => self.push(Tag::Null, flags, span),
            Scalar::Bool(value) => self.push(if value { Tag::True } else { Tag::False }, flags, span),
            other => {
                self.push(Tag::Stored, flags, span);
                self.stored.push(other);
            }
        }
    }

    pub fn text(&mut self, text: &str, flags: Flags, span: Range<usize>) {
        self.scalar(Scalar::Text(text.into()), flags, span);
    }

    /// Adds a string that was read from `span` in `source`, which will be the tree's text. It is copied only if it is
    /// written otherwise there.
    #[cfg(any(feature = "toml", feature = "yaml"))]
    #[inline]
    pub fn text_in(&mut self, source: &str, text: &str, flags: Flags, span: Range<usize>) {
        let (tag, inner) = if span.len() == text.len() + 2 {
            (Tag::Quoted, span.start + 1..span.end - 1)
        } else {
            (Tag::Unquoted, span.clone())
        };
        match source.get(inner) {
            // A parser that borrows the text spares the comparison.
            Some(written) if core::ptr::eq(written, text) || written == text => self.push(tag, flags, span),
            _ => self.text(text, flags, span),
        }
    }

    /// Adds a scalar of the tree that is being edited.
    pub fn copy(&mut self, token: Token) {
        self.tokens.push(token);
    }

    /// Begins an array or an object.
    #[inline]
    pub fn open(&mut self, tag: Tag, flags: Flags, span: Range<usize>) -> Result<(), Issue> {
        if self.depth >= self.max_depth {
            return Err(self.too_deep());
        }
        self.enter(tag, flags, span);
        Ok(())
    }

    /// As `open`, for a copy of something that is known to be within the limit.
    #[inline]
    pub fn enter(&mut self, tag: Tag, flags: Flags, span: Range<usize>) {
        let around = self.innermost;
        self.innermost = self.next_index();
        self.depth += 1;
        self.tokens.push(Token { tag, flags, start: span.start as u32, end: span.end as u32, link: around });
    }

    pub fn too_deep(&self) -> Issue {
        Issue::with(&m::TOO_DEEP, self.max_depth)
    }

    /// Ends the innermost container. Its span grows to `end`, if that lies further on.
    #[inline]
    pub fn close(&mut self, end: usize) {
        let link = self.tokens.len() as u32;
        if let Some(token) = self.tokens.get_mut(self.innermost as usize) {
            self.innermost = token.link;
            self.depth -= 1;
            (token.link, token.end) = (link, token.end.max(end as u32));
        }
    }

    /// The kind of the innermost open container.
    #[inline]
    pub fn inside(&self) -> Option<Tag> {
        self.tokens.get(self.innermost as usize).map(|token| token.tag)
    }

    /// The key and the text of the last value, which begins at `index`, if it is an object of that one string.
    pub fn lone_entry(&self, index: u32) -> Option<[&str; 2]> {
        let text = |token: &Token| match self.stored.get(token.link as usize) {
            Some(Scalar::Text(text)) if token.tag == Tag::Stored => Some(&**text),
            _ => None,
        };
        let [_, key, value] = self.tokens.get(index as usize..)? else { return None };
        Some([text(key)?, text(value)?])
    }

    /// Takes back the last value, which begins at `index`.
    pub fn take_back(&mut self, index: u32) {
        self.tokens.truncate(index as usize);
    }

    pub fn next_index(&self) -> u32 {
        self.tokens.len() as u32
    }

    /// Adds a finished value again, as a YAML alias does. `height` is how deep that value is.
    #[cfg(feature = "yaml")]
    pub fn repeat(&mut self, index: u32, height: usize, as_key: bool) -> Result<(), Issue> {
        if self.depth + height > self.max_depth {
            return Err(self.too_deep());
        }
        let first = self.tokens.len();
        let extent = extent(&self.tokens, index);
        self.tokens.extend_from_within(extent.start as usize..extent.end as usize);
        for token in self.tokens[first..].iter_mut().filter(|token| matches!(token.tag, Tag::Array | Tag::Object)) {
            token.link += first as u32 - index;
        }
        self.tokens[first].flags = self.tokens[first].flags & !KEY | if as_key { KEY } else { 0 };
        Ok(())
    }

    pub fn finish(mut self, dialect: Dialect) -> Tree<'static> {
        // No token may keep a link to its parent.
        while self.depth > 0 {
            self.close(0);
        }
        let Self { tokens, stored, .. } = self;
        let (source, unread, anchors) = Default::default();
        Tree { source, dialect, was_json: false, unread, anchors, tokens, stored }
    }
}
