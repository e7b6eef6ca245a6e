//! Query strings and `application/x-www-form-urlencoded` bodies.

use super::pairs::{Level, Pairs};
use crate::document::payload::Document;
use crate::document::text::{self, Capacity};
use crate::document::tree::Dialect;
use crate::report::message as m;
use crate::report::{Issue, Report};
use std::borrow::Cow;
use std::string::String;
use std::vec::Vec;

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
        let mut pairs = Pairs::new(capacity.depth, 0..0);
        for pair in
            bytes.strip_prefix(b"?").unwrap_or(bytes).split(|byte| *byte == b'&').filter(|pair| !pair.is_empty())
        {
            let mut halves = pair.splitn(2, |byte| *byte == b'=');
            let name = unescape(halves.next().unwrap_or_default())?;
            let value = unescape(halves.next().unwrap_or_default());
            let placed = |issue: Issue| {
                parts(&name).take(capacity.depth).filter_map(|(key, _)| key).fold(issue, |issue, key| issue.at(&key))
            };
            pairs.insert(parts(&name), value.map_err(placed)?)?;
        }
        Ok(Self::flat(&pairs))
    }

    /// One value without a name, such as a route's only parameter.
    #[cfg(any(feature = "axum", feature = "actix"))]
    pub(crate) fn lone(value: &str) -> Self {
        let mut builder = crate::document::tree::Builder::new(0);
        builder.text(value, 0, 0..0);
        builder.finish(Dialect::Query).into()
    }

    pub(crate) fn flat(pairs: &Pairs) -> Self {
        pairs.build().finish(Dialect::Query).into()
    }
}

/// Splits `a[b][]` at its brackets. A name whose brackets do not pair up is a plain key.
fn parts(name: &str) -> impl Iterator<Item = Level> {
    let nested = name.strip_suffix(']').and_then(|name| name.split_once('['));
    let nested =
        nested.filter(|(first, rest)| !first.is_empty() && rest.split("][").all(|key| !key.contains(['[', ']'])));
    let rest = nested.into_iter().flat_map(|(_, rest)| rest.split("][")).map(|key| (!key.is_empty()).then_some(key));
    core::iter::once(Some(nested.map_or(name, |(first, _)| first))).chain(rest).map(|key| (key.map(String::from), 0..0))
}
