//! `multipart/form-data` bodies, which are parsed while the framework reads them.

use super::content::{KEPT_OVER_LIMIT, wrong_type};
use super::disposition::Disposition;
use super::lock::lock;
use super::parts::Part;
use crate::document::text;
use crate::report::Issue;
use crate::report::message as m;
use bytes::Bytes;
use core::convert::Infallible;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};
use futures_core::Stream;
use std::boxed::Box;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex};
use std::vec::Vec;

pub(super) const MULTIPART: &str = "multipart/form-data";

/// What a [`Parser`] shares with the future that does its work.
#[derive(Default)]
struct Shared {
    /// The chunks that have yet to be parsed. `None` is the end.
    chunks: VecDeque<Option<Bytes>>,
    parts: Vec<Part>,
    /// Once the body is over its limit: how many bytes of files have been passed over since.
    skipped: Option<usize>,
}

#[derive(Clone, Default)]
struct Feed(Arc<Mutex<Shared>>);

impl Stream for Feed {
    type Item = Result<Bytes, Infallible>;

    // No waker is kept, as whoever adds a chunk also polls.
    fn poll_next(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        lock(&self.0).chunks.pop_front().map_or(Poll::Pending, |chunk| Poll::Ready(chunk.map(Ok)))
    }
}

/// Takes a body chunk by chunk.
pub(super) struct Parser {
    feed: Feed,
    parsing: Pin<Box<dyn Future<Output = Result<(), Issue>> + Send>>,
    result: Option<Result<(), Issue>>,
    /// How many bytes have come, how many of them have been parsed, and how many may be held.
    received: usize,
    parsed: usize,
    room: usize,
}

impl Parser {
    pub fn new(content_type: Option<&[u8]>, max_parts: usize) -> Result<Self, Issue> {
        let content_type = content_type.and_then(|value| core::str::from_utf8(value).ok());
        let boundary = content_type.and_then(|value| multer::parse_boundary(value).ok());
        let boundary = boundary.ok_or_else(|| wrong_type(MULTIPART))?;
        let feed = Feed::default();
        let parsing = Box::pin(parse(multer::Multipart::new(feed.clone(), boundary), feed.clone(), max_parts));
        Ok(Self { feed, parsing, result: None, received: 0, parsed: 0, room: usize::MAX })
    }

    /// Takes the next chunk, and tells whether it is worth reading on.
    pub fn push(&mut self, chunk: &Bytes) -> bool {
        if self.result.is_none() {
            self.received += chunk.len();
            lock(&self.feed.0).chunks.push_back(Some(chunk.clone()));
            // The parser searches an unfinished head from its start, so it must not run for each of many tiny chunks.
            if self.received - self.parsed >= self.parsed.min(self.room) / 32 {
                self.advance();
            }
        }
        !matches!(self.result, Some(Err(_)))
    }

    fn advance(&mut self) {
        self.parsed = self.received;
        if let Poll::Ready(result) = self.parsing.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            self.result = Some(result);
        } else if self.received.saturating_sub(lock(&self.feed.0).skipped.unwrap_or(0)) > self.room {
            self.result = Some(Err(Issue::of(&m::BODY_TOO_LARGE)));
        }
    }

    /// From now on files are passed over, and only a little more text is kept.
    pub fn pass_limit(&mut self) {
        lock(&self.feed.0).skipped = Some(0);
        self.room = self.received + KEPT_OVER_LIMIT;
    }

    /// The parts that are whole, whether those are all, and the body's fault. `read` is how the framework fared with it.
    pub fn finish(mut self, read: Result<(), Issue>) -> (Vec<Part>, bool, Result<(), Issue>) {
        if self.result.is_none() {
            lock(&self.feed.0).chunks.extend(read.is_ok().then_some(None));
            self.advance();
        }
        let are_all = matches!(self.result, Some(Ok(())));
        let result = match (self.result, read) {
            (Some(Err(issue)), _) | (_, Err(issue)) => Err(issue),
            (result, Ok(())) => result.unwrap_or_else(|| Err(malformed(multer::Error::IncompleteStream))),
        };
        (core::mem::take(&mut lock(&self.feed.0).parts), are_all, result)
    }
}

/// The parser's own words may quote the input.
fn malformed(error: multer::Error) -> Issue {
    use multer::Error::{IncompleteFieldData, IncompleteHeaders, IncompleteStream};
    let is_cut = matches!(error, IncompleteStream | IncompleteHeaders | IncompleteFieldData { .. });
    text::syntax(MULTIPART, if is_cut { "it ends before its last boundary" } else { "a part's headers are malformed" })
}

/// A part without its content. What RFC 7578 has deprecated is refused, as it would be taken for that content.
fn head(field: &multer::Field<'_>) -> Result<Part, &'static str> {
    let header = |name| field.headers().get(name).map(|value| value.as_bytes().trim_ascii());
    let disposition = header("content-disposition").and_then(Disposition::parse).ok_or("a part has no name")?;
    let is_encoded = |name: &[u8]| [&b"base64"[..], b"quoted-printable"].iter().any(|it| name.eq_ignore_ascii_case(it));
    if header("content-transfer-encoding").is_some_and(is_encoded) {
        return Err("a part has a Content-Transfer-Encoding; send its bytes as they are");
    }
    let content_type = field.content_type().cloned();
    if disposition.file_name.is_none() && content_type.as_ref().is_some_and(|it| it.essence_str() == "multipart/mixed")
    {
        return Err("a part holds further parts; send each file as a part of its own, under the same name");
    }
    Ok(Part { disposition, content_type, content: Vec::new(), unread: 0 })
}

async fn parse(mut body: multer::Multipart<'static>, feed: Feed, max_parts: usize) -> Result<(), Issue> {
    while let Some(mut field) = body.next_field().await.map_err(malformed)? {
        if field.index() >= max_parts {
            return Err(Issue::with(&m::TOO_MANY_PARTS, max_parts));
        }
        let mut part = head(&field).map_err(|reason| text::syntax(MULTIPART, reason))?;
        while let Some(chunk) = field.chunk().await.map_err(malformed)? {
            match &mut lock(&feed.0).skipped {
                Some(skipped) if part.disposition.file_name.is_some() => {
                    *skipped += chunk.len();
                    part.unread += chunk.len();
                }
                _ => part.content.extend_from_slice(&chunk),
            }
        }
        lock(&feed.0).parts.push(part);
    }
    Ok(())
}
