//! Query strings and `application/x-www-form-urlencoded` bodies.

use super::pairs::{Level, Pairs};
use crate::document::payload::{Document, Payload};
use crate::document::text::{self, Capacity};
use crate::document::tree::{Builder, Dialect, Tag, Tree};
use crate::report::message as m;
use crate::report::{Issue, Report};
use std::borrow::Cow;
use std::string::String;
use std::vec::Vec;

/// Names and values, as they were sent. What the brackets in a name mean depends on the type.
pub(crate) struct Query(pub Vec<(String, String)>);

pub(crate) fn read(bytes: &[u8], capacity: Capacity) -> Result<Document<'static>, Report> {
    let text = text::decode(bytes.into(), capacity)?;
    // A line break is never part of a query, but it ends one that was saved to a file.
    Document::query(text.trim_end_matches(['\r', '\n']).as_bytes(), capacity, "UTF-8", &|bytes| {
        core::str::from_utf8(bytes).ok().map(String::from)
    })
}

impl Document<'_> {
    /// `decode` turns unescaped bytes into text, by the encoding of that name.
    pub(crate) fn query(
        bytes: &[u8],
        capacity: Capacity,
        encoding: &'static str,
        decode: &dyn Fn(&[u8]) -> Option<String>,
    ) -> Result<Self, Report> {
        let unescape = |bytes: &[u8]| {
            let spaced: Vec<_> = bytes.iter().map(|byte| if *byte == b'+' { b' ' } else { *byte }).collect();
            decode(&Cow::from(percent_encoding::percent_decode(&spaced)))
                .ok_or_else(|| Issue::with(&m::ENCODING, encoding))
        };
        let mut pairs = Vec::new();
        for pair in
            bytes.strip_prefix(b"?").unwrap_or(bytes).split(|byte| *byte == b'&').filter(|pair| !pair.is_empty())
        {
            let mut halves = pair.splitn(2, |byte| *byte == b'=');
            let name = unescape(halves.next().unwrap_or_default())?;
            let placed = |issue: Issue| {
                keys(&name).into_iter().take(capacity.depth).filter(|key| !key.is_empty()).fold(issue, Issue::at)
            };
            let value = unescape(halves.next().unwrap_or_default()).map_err(placed)?;
            pairs.push((name, value));
        }
        Ok(Payload::Query(Query(pairs)).into())
    }

    /// One value without a name, such as a route's only parameter.
    #[cfg(any(feature = "axum", feature = "actix"))]
    pub(crate) fn lone(value: &str) -> Self {
        let mut builder = Builder::new(0);
        builder.text(value, 0, 0..0);
        builder.finish(Dialect::Query).into()
    }
}

impl Query {
    /// An object, in which `levels` gives each name its place.
    pub fn nested(&self, max_depth: usize, levels: impl Fn(&str) -> Vec<Level>) -> Result<Tree<'static>, Report> {
        let mut pairs = Pairs::new(max_depth, 0..0);
        for (name, value) in &self.0 {
            pairs.insert(
                if name.is_empty() { std::vec![(Some(String::new()), 0..0)] } else { levels(name) },
                value.clone(),
            )?;
        }
        Ok(pairs.build().finish(Dialect::Query))
    }

    /// An array with an array for each name and value.
    pub fn listed(&self) -> Tree<'static> {
        let mut builder = Builder::new(usize::MAX);
        builder.enter(Tag::Array, 0, 0..0);
        for (name, value) in &self.0 {
            builder.enter(Tag::Array, 0, 0..0);
            [name, value].into_iter().for_each(|text| builder.text(text, 0, 0..0));
            builder.close(0);
        }
        builder.close(0);
        builder.finish(Dialect::Query)
    }
}

/// Splits `a[b][]` at its brackets. A name whose brackets do not pair up is a plain key.
pub(crate) fn keys(name: &str) -> Vec<&str> {
    match name.strip_suffix(']').and_then(|name| name.split_once('[')) {
        Some((first, rest)) if !first.is_empty() && rest.split("][").all(|key| !key.contains(['[', ']'])) => {
            core::iter::once(first).chain(rest.split("][")).collect()
        }
        _ => std::vec![name],
    }
}

/// A level for each key.
pub(crate) fn split(keys: &[&str]) -> Vec<Level> {
    keys.iter().map(|key| ((!key.is_empty()).then(|| String::from(*key)), 0..0)).collect()
}
