//! `multipart/form-data` bodies, which are parsed while the framework reads them.

use super::request::wrong_type;
use crate::document::edit::Edits;
use crate::document::formats::query::Query;
use crate::document::tree::{KEY, Tree};
use crate::document::{Doc, Scalar, View, text};
use crate::graph::walk::{Options, Walker};
use crate::graph::{Graph, Id};
use crate::report::message as m;
use crate::report::{Issue, Report};
use crate::validate::upload::Upload;
use bytes::Bytes;
use core::convert::Infallible;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};
use encoding_rs::{Encoding, UTF_8};
use futures_core::Stream;
use std::boxed::Box;
use std::collections::VecDeque;
use std::string::{String, ToString};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::vec::Vec;

pub(super) const MULTIPART: &str = "multipart/form-data";

/// Each part's name, with its text or its file.
pub(super) type Parts = Vec<(String, Scalar)>;

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The chunks that the parser has yet to take. `None` is the end.
#[derive(Clone, Default)]
struct Feed(Arc<Mutex<VecDeque<Option<Bytes>>>>);

impl Stream for Feed {
    type Item = Result<Bytes, Infallible>;

    // No waker is kept, as whoever adds a chunk also polls.
    fn poll_next(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        lock(&self.0).pop_front().map_or(Poll::Pending, |chunk| Poll::Ready(chunk.map(Ok)))
    }
}

struct State {
    feed: Feed,
    parsing: Pin<Box<dyn Future<Output = Result<Parts, Issue>> + Send>>,
    result: Option<Result<Parts, Issue>>,
    /// How many bytes have come, and how many of them the parser has seen.
    received: usize,
    parsed: usize,
}

impl State {
    fn advance(&mut self) {
        self.parsed = self.received;
        if let Poll::Ready(result) = self.parsing.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            self.result = Some(result);
        }
    }
}

/// Takes a body chunk by chunk. Its clones are the same parser.
#[derive(Clone)]
pub(super) struct Parser(Arc<Mutex<State>>);

impl Parser {
    pub fn new(content_type: Option<&[u8]>, max_parts: usize) -> Result<Self, Issue> {
        let content_type = content_type.and_then(|value| core::str::from_utf8(value).ok());
        let boundary = content_type.and_then(|value| multer::parse_boundary(value).ok());
        let (boundary, feed) = (boundary.ok_or_else(|| wrong_type(MULTIPART))?, Feed::default());
        let parsing = Box::pin(parse(multer::Multipart::new(feed.clone(), boundary), max_parts));
        Ok(Self(Arc::new(Mutex::new(State { feed, parsing, result: None, received: 0, parsed: 0 }))))
    }

    /// Takes the next chunk, and tells whether it is worth reading on.
    pub fn push(&self, chunk: &Bytes) -> bool {
        let mut state = lock(&self.0);
        if state.result.is_none() {
            state.received += chunk.len();
            lock(&state.feed.0).push_back(Some(chunk.clone()));
            // The parser searches an unfinished head from its start, so it must not run for each of many tiny chunks.
            if state.received - state.parsed >= state.parsed / 32 {
                state.advance();
            }
        }
        !matches!(state.result, Some(Err(_)))
    }

    /// The parts. `read` is how the framework fared with the body.
    pub fn finish(&self, read: Result<(), Issue>) -> Result<Parts, Issue> {
        let mut state = lock(&self.0);
        if state.result.is_none() && read.is_ok() {
            lock(&state.feed.0).push_back(None);
            state.advance();
        }
        match (state.result.take(), read) {
            (Some(Err(issue)), _) | (_, Err(issue)) => Err(issue),
            (parts, Ok(())) => parts.unwrap_or_else(|| Err(malformed(multer::Error::IncompleteStream))),
        }
    }
}

/// A body that passes through a parser on its way to the framework, which applies its limit. Once the parser refuses,
/// the body breaks off with the error that `stop` gives.
pub(super) struct Watched<S, E> {
    pub body: S,
    pub parser: Parser,
    pub stop: fn() -> E,
}

impl<S: Stream<Item = Result<Bytes, E>> + Unpin, E> Stream for Watched<S, E> {
    type Item = Result<Bytes, E>;

    fn poll_next(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        Pin::new(&mut self.body).poll_next(cx).map(|chunk| match chunk {
            Some(Ok(bytes)) if !self.parser.push(&bytes) => Some(Err((self.stop)())),
            other => other,
        })
    }
}

/// The parser's own words may quote the input.
fn malformed(error: multer::Error) -> Issue {
    use multer::Error::{IncompleteFieldData, IncompleteHeaders, IncompleteStream};
    let is_cut = matches!(error, IncompleteStream | IncompleteHeaders | IncompleteFieldData { .. });
    text::syntax(MULTIPART, if is_cut { "it ends before its last boundary" } else { "a part's headers are malformed" })
}

async fn parse(mut body: multer::Multipart<'static>, max_parts: usize) -> Result<Parts, Issue> {
    let (mut parts, mut count) = (Parts::new(), 0);
    while let Some(mut part) = body.next_field().await.map_err(malformed)? {
        count += 1;
        if count > max_parts {
            return Err(Issue::with(&m::TOO_MANY_PARTS, max_parts));
        }
        let name = part.name().ok_or_else(|| text::syntax(MULTIPART, "a part has no name"))?.to_string();
        let kind = part.content_type().cloned();
        let essence = kind.as_ref().map_or("application/octet-stream", |kind| kind.essence_str());
        let mut value = part.file_name().map(|file_name| Upload::head(file_name, essence)).unwrap_or_default();
        let head = value.len();
        while let Some(chunk) = part.chunk().await.map_err(malformed)? {
            value.extend_from_slice(&chunk);
        }
        match part.file_name() {
            // This is what a browser sends for a file input in which nothing is chosen.
            Some("") if value.len() == head => {}
            Some(_) => parts.push((name, Scalar::Bytes(value.into()))),
            None => {
                let label = kind.as_ref().and_then(|kind| kind.get_param(mime::CHARSET));
                let encoding =
                    label.map_or(Some(UTF_8), |it| Encoding::for_label_no_replacement(it.as_str().as_bytes()));
                let text = encoding.and_then(|it| it.decode_without_bom_handling_and_without_replacement(&value));
                let text = text.ok_or_else(|| Issue::with(&m::ENCODING, encoding.unwrap_or(UTF_8).name()).at(&name))?;
                parts.push((name, Scalar::Text(text.into())));
            }
        }
    }
    Ok(parts)
}

/// How many bytes the parts hold.
pub(super) fn size(parts: &Parts) -> usize {
    let size = |value: &Scalar| match value.view() {
        View::Text(text) => text.len(),
        View::Bytes(bytes) => bytes.len(),
        _ => 0,
    };
    parts.iter().map(|(name, value)| name.len() + size(value)).sum()
}

/// The parts, nested by their names as those of any other form.
pub(super) fn tree(graph: &Graph, parts: Parts, max_depth: usize) -> Result<Tree<'static>, Report> {
    let numbered = parts.iter().enumerate().map(|(index, (name, _))| (name.clone(), index.to_string()));
    let mut tree = graph.nest(&Query(numbered.collect()), max_depth)?;
    let (mut values, mut edits) =
        (parts.into_iter().map(|(_, value)| Some(value)).collect::<Vec<_>>(), Edits::default());
    // In a list of pairs, every third token is a value.
    let step = if graph.takes_pairs() { 3 } else { 1 };
    for token in (0..tree.len() as u32).step_by(step).filter(|token| !tree.has(*token, KEY)) {
        let value = tree.text(token).parse().ok().and_then(|index: usize| values.get_mut(index)?.take());
        edits.replaced.extend(value.map(|value| (token, value)));
    }
    edits.apply(&mut tree);
    unwrap_strays(graph, &mut tree);
    Ok(tree)
}

/// A file that is sent for a type other than `Upload` is only its content.
fn unwrap_strays(graph: &Graph, tree: &mut Tree<'_>) {
    let mut edits = Edits::default();
    let visit = |id: Id, doc: &Doc<'_>, ()| {
        let want = graph[id].typed.as_ref().filter(|typed| !typed.is_known).and_then(|_| graph.probed(id)?.want);
        if let (View::Bytes(value), Some(crate::document::de_error::TypeHint::BYTES)) = (doc.view(), want) {
            let content = Upload::split(value).map(|(.., content)| Scalar::Bytes(content.into()));
            edits.replaced.extend(content.map(|content| (doc.identity() as u32, content)));
        }
    };
    Walker::new(graph, tree, Options::DEFAULT).survey(false, (), visit, |_, ()| {});
    edits.apply(tree);
}
