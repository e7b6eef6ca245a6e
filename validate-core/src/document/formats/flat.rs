//! Names and texts that have yet to be nested, since what a name means depends on the type.

use super::query::{Query, without_line_end};
use super::route::Route;
use crate::document::text::{self, Capacity};
use crate::gate::RawReport;
use std::borrow::Cow;

#[derive(Clone)]
pub(crate) enum Flat<'s> {
    /// A query string or a form's body, in UTF-8.
    Encoded(Cow<'s, str>),
    Pairs(Query),
    #[cfg_attr(not(any(feature = "axum", feature = "actix")), allow(dead_code, reason = "only a router has them"))]
    Route(Route<'s>),
}

impl<'s> Flat<'s> {
    /// A query string or a form's body.
    #[inline(never)]
    pub fn of_bytes(bytes: &'s [u8], capacity: Capacity) -> Result<Self, RawReport> {
        let mut text = text::decode_slice(bytes, capacity)?;
        let length = without_line_end(text.as_bytes()).len();
        match &mut text {
            Cow::Borrowed(text) => *text = &text[..length],
            Cow::Owned(text) => text.truncate(length),
        }
        Ok(Self::Encoded(text))
    }

    /// The names and values, unescaped.
    pub fn into_query(self) -> Query {
        match self {
            Self::Encoded(text) => Query::of_utf8(text.as_bytes(), usize::MAX),
            Self::Pairs(query) => query,
            Self::Route(route) => route.to_query(),
        }
    }
}
