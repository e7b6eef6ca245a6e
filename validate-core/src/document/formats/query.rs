//! Query strings and `application/x-www-form-urlencoded` bodies.

use super::input_name::InputName;
use super::pairs::{NameStep, Pairs};
use super::urlencoded::{Pair, split_pairs, unescape_into};
use crate::document::text::{self, Capacity};
use crate::document::tree::{BARE, Builder, Dialect, Tag, Tree};
use crate::document::view::Scalar;
use crate::gate::RawReport;
use crate::report::Issue;
use crate::report::message as m;
use core::ops::Range;
use std::string::String;
use std::vec::Vec;

/// The input in which a browser names the encoding of a form.
pub(crate) const CHARSET: &str = "_charset_";

/// Names and values, as they were sent. What the brackets in a name mean depends on the type.
#[derive(Clone, Default)]
pub(crate) struct Query(pub Vec<(String, Sent)>);

/// What was sent under a name.
#[derive(Clone)]
pub(crate) enum Sent {
    Text(String),
    /// Not even `=`, as in `?dry_run`.
    Bare,
    /// A file, as an `Upload` reads it.
    #[cfg(all(feature = "multipart", any(feature = "axum", feature = "actix")))]
    File(Vec<u8>),
    /// A part of a JSON type.
    #[cfg(all(feature = "multipart", any(feature = "axum", feature = "actix")))]
    Json(String),
    /// Bytes that are no text in the encoding of that name.
    Undecodable(&'static str),
}

impl Sent {
    /// The value, and the flags of its token.
    fn into_scalar(self) -> Result<(Scalar, crate::document::tree::Flags), Issue> {
        Ok(match self {
            Self::Text(text) => (Scalar::Text(text.into()), 0),
            Self::Bare => (Scalar::Text("".into()), BARE),
            #[cfg(all(feature = "multipart", any(feature = "axum", feature = "actix")))]
            Self::File(bytes) => (Scalar::Bytes(bytes.into()), 0),
            #[cfg(all(feature = "multipart", any(feature = "axum", feature = "actix")))]
            Self::Json(text) => (Scalar::Text(text.into()), crate::document::tree::EMBEDDED),
            Self::Undecodable(encoding) => return Err(Issue::with(&m::ENCODING, encoding)),
        })
    }
}

/// Names and values that need no unescaping.
pub(crate) fn of_pairs(
    pairs: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    capacity: Capacity,
) -> Result<Query, RawReport> {
    let mut owned = Vec::new();
    let mut size = 0;
    for (name, value) in pairs {
        size += name.as_ref().len() + 1 + value.as_ref().len();
        text::check_size(size, capacity)?;
        owned.push((name.as_ref().into(), Sent::Text(value.as_ref().into())));
    }
    Ok(Query(owned))
}

impl FromIterator<(String, String)> for Query {
    fn from_iter<I: IntoIterator<Item = (String, String)>>(pairs: I) -> Self {
        Self(pairs.into_iter().map(|(name, text)| (name, Sent::Text(text))).collect())
    }
}

impl Query {
    /// At most that many pairs, from the start.
    pub fn of_utf8(bytes: &[u8], most: usize) -> Self {
        Self::parse(bytes, most, "UTF-8", &|bytes| core::str::from_utf8(bytes).ok().map(String::from))
    }

    /// At most that many pairs. `decode` turns unescaped bytes into text, by the encoding of that name.
    pub fn parse(bytes: &[u8], most: usize, encoding: &'static str, decode: &dyn Fn(&[u8]) -> Option<String>) -> Self {
        let mut buffer = Vec::new();
        let mut unescape = |part: Range<usize>| {
            buffer.resize(part.len(), 0);
            decode(unescape_into(&bytes[part], &mut &mut buffer[..]))
        };
        let pair = |pair: Pair| match (unescape(pair.name), pair.value.map(&mut unescape)) {
            (Some(name), None) => (name, Sent::Bare),
            (Some(name), Some(Some(text))) => (name, Sent::Text(text)),
            (name, _) => (name.unwrap_or_default(), Sent::Undecodable(encoding)),
        };
        Self(split_pairs(bytes).take(most).map(pair).collect())
    }

    /// Makes one line feed of each CRLF, which is how a browser sends a line break.
    pub fn join_line_ends(&mut self) {
        for (_, sent) in &mut self.0 {
            if let Sent::Text(text) = sent
                && text.contains("\r\n")
            {
                *text = text.replace("\r\n", "\n");
            }
        }
    }

    /// How many bytes it holds.
    #[cfg(all(feature = "multipart", any(feature = "axum", feature = "actix")))]
    pub fn size(&self) -> usize {
        let size = |sent: &Sent| match sent {
            Sent::Text(text) | Sent::Json(text) => text.len(),
            Sent::File(bytes) => bytes.len(),
            Sent::Bare | Sent::Undecodable(_) => 0,
        };
        self.0.iter().map(|(name, sent)| name.len() + size(sent)).sum()
    }

    /// An object, in which brackets always nest.
    pub fn split(self, max_depth: usize) -> Result<Tree<'static>, RawReport> {
        self.nested(max_depth, usize::MAX, &|name, steps| steps.extend(InputName::bracketed(name, max_depth).steps(0)))
    }

    /// An object, in which `place` gives each name its steps. The path of an issue shows the first `shown` of them.
    pub fn nested(
        mut self,
        max_depth: usize,
        shown: usize,
        place: &dyn for<'n> Fn(&'n str, &mut Vec<NameStep<'n>>),
    ) -> Result<Tree<'static>, RawReport> {
        let mut pairs = Pairs::new(max_depth, 0..0);
        let mut steps = Vec::new();
        for (name, sent) in &mut self.0 {
            steps.clear();
            place(name, &mut steps);
            let below = |issue: Issue, step: &NameStep<'_>| match step {
                NameStep::Key(key) | NameStep::Variant(key) if !key.is_empty() => issue.at(&**key),
                _ => issue,
            };
            let scalar = core::mem::replace(sent, Sent::Bare).into_scalar();
            let (value, flags) = scalar.map_err(|issue| steps.iter().take(shown).fold(issue, below))?;
            pairs.insert_steps(&steps, value, flags)?;
        }
        Ok(pairs.build().finish(Dialect::Query))
    }

    /// An array with an array for each name and value.
    pub fn listed(self) -> Result<Tree<'static>, RawReport> {
        let mut builder = Builder::new(usize::MAX);
        builder.enter(Tag::Array, 0, 0..0);
        for (name, sent) in self.0 {
            let (value, flags) =
                sent.into_scalar().map_err(|issue| if name.is_empty() { issue } else { issue.at(&name) })?;
            builder.enter(Tag::Array, 0, 0..0);
            builder.text(&name, 0, 0..0);
            builder.scalar(value, flags, 0..0);
            builder.close(0);
        }
        builder.close(0);
        Ok(builder.finish(Dialect::Query))
    }
}

/// A line break is never part of a query, but it ends one that was saved to a file.
pub(crate) fn without_line_end(mut bytes: &[u8]) -> &[u8] {
    while let [rest @ .., b'\r' | b'\n'] = bytes {
        bytes = rest;
    }
    bytes
}

/// The pairs that are whole, of a body whose end is missing.
pub(crate) fn whole_pairs(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.iter().rposition(|byte| *byte == b'&').unwrap_or(0)]
}
