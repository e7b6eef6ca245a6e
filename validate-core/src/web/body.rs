//! Collects a form's body while the framework reads it, so that what came before a limit or a fault is not lost.

use super::content::{self, FORM, KEPT_OVER_LIMIT, wrong_type};
use super::lock::lock;
#[cfg(feature = "multipart")]
use super::{multipart, parts};
use crate::decode::Settings;
use crate::document::formats::query::{whole_pairs, without_line_end};
use crate::document::text;
use crate::form::Inputs;
use crate::gate::RawReport;
use crate::graph::Graph;
use crate::report::Issue;
use bytes::Bytes;
use core::pin::Pin;
use core::task::{Context, Poll, ready};
use encoding_rs::Encoding;
use futures_core::Stream;
use std::sync::{Arc, Mutex};
use std::vec::Vec;

/// A form's body, as far as it has come.
pub(super) struct FormBody {
    content: Content,
    received: usize,
    /// The request's `Content-Length`.
    declared: Option<usize>,
    /// How the framework fared with it.
    read: Result<(), Issue>,
}

enum Content {
    /// URL-encoded text, the charset that its content type names, and how many bytes may be held.
    Pairs(Vec<u8>, Option<&'static Encoding>, usize),
    #[cfg(feature = "multipart")]
    Parts(multipart::Parser),
}

impl FormBody {
    fn new(content: Content, length: Option<&[u8]>) -> Self {
        let declared = length.and_then(|length| core::str::from_utf8(length).ok()?.parse().ok());
        Self { content, received: 0, declared, read: Ok(()) }
    }

    /// The form of a GET request.
    pub fn of_query(query: &str) -> Self {
        Self { received: query.len(), ..Self::new(Content::Pairs(query.into(), None, usize::MAX), None) }
    }

    /// An empty body of either encoding. The arguments are the request's headers.
    #[cfg_attr(not(feature = "multipart"), allow(unused_variables, reason = "only a multipart body has parts"))]
    pub fn of_type(content_type: Option<&[u8]>, length: Option<&[u8]>, max_parts: usize) -> Result<Self, Issue> {
        let kind = content_type.and_then(|value| core::str::from_utf8(value).ok()?.parse::<mime::Mime>().ok());
        if kind.as_ref().is_some_and(|kind| kind.essence_str() == FORM) {
            return Ok(Self::new(Content::Pairs(Vec::new(), content::charset(kind)?, usize::MAX), length));
        }
        #[cfg(feature = "multipart")]
        return match multipart::Parser::new(content_type, max_parts) {
            Ok(parser) => Ok(Self::new(Content::Parts(parser), length)),
            Err(_) => Err(wrong_type("application/x-www-form-urlencoded, multipart/form-data")),
        };
        #[cfg(not(feature = "multipart"))]
        Err(wrong_type(FORM))
    }

    #[cfg(feature = "multipart")]
    pub fn of_parts(content_type: Option<&[u8]>, max_parts: usize) -> Result<Self, Issue> {
        Ok(Self::new(Content::Parts(multipart::Parser::new(content_type, max_parts)?), None))
    }

    #[cfg(any(feature = "actix", feature = "multipart"))]
    pub fn is_multipart(&self) -> bool {
        !matches!(self.content, Content::Pairs(..))
    }

    /// Takes the next chunk, and tells whether it is worth reading on.
    pub fn push(&mut self, chunk: &Bytes) -> bool {
        self.received += chunk.len();
        match &mut self.content {
            Content::Pairs(bytes, _, room) => {
                bytes.extend(chunk.iter().take(room.saturating_sub(bytes.len())));
                true
            }
            #[cfg(feature = "multipart")]
            Content::Parts(parser) => parser.push(chunk),
        }
    }

    /// Notes how the framework fared with it.
    pub fn ended(self, read: Result<(), Issue>) -> Self {
        Self { read, ..self }
    }

    /// The text of a whole body that is URL-encoded in UTF-8.
    pub fn plain_text(&self, settings: &Settings) -> Option<&str> {
        match &self.content {
            Content::Pairs(bytes, charset, _) if self.read.is_ok() && self.received <= settings.capacity.bytes => {
                let bytes = without_line_end(bytes);
                simdutf8::basic::from_utf8(bytes)
                    .ok()
                    .filter(|_| content::encoding(*charset, bytes) == encoding_rs::UTF_8)
            }
            _ => None,
        }
    }

    /// The inputs that came whole.
    #[cfg_attr(not(feature = "multipart"), allow(unused_variables, reason = "only parts are read by their type"))]
    pub fn into_inputs(self, graph: &Graph, settings: &Settings) -> Inputs {
        match self.content {
            Content::Pairs(bytes, charset, _) => {
                let is_whole = self.read.is_ok() || self.declared == Some(bytes.len());
                let bytes = if is_whole { without_line_end(&bytes) } else { whole_pairs(&bytes) };
                let query = content::pairs(bytes, Inputs::most_to_read(settings), content::encoding(charset, bytes));
                let read = self.read.map_err(RawReport::from).and(text::check_size(self.received, settings.capacity));
                Inputs { query, is_whole, read }
            }
            #[cfg(feature = "multipart")]
            Content::Parts(parser) => {
                let (parts, is_whole, read) = parser.finish(self.read);
                let query = parts::query(graph, parts);
                let read = read.map_err(RawReport::from).and(text::check_size(query.size(), settings.capacity));
                Inputs { query, is_whole, read }
            }
        }
    }
}

/// A stream that passes through a [`FormBody`] on its way to the framework, which applies its limit. Once the body is
/// refused, the stream breaks off with the error that `stop` gives. Its clones are the same stream.
pub(super) struct Watched<S, E> {
    /// Each is taken out at its end.
    shared: Arc<Mutex<(Option<S>, Option<FormBody>)>>,
    stop: fn() -> E,
}

impl<S, E> Clone for Watched<S, E> {
    fn clone(&self) -> Self {
        Self { shared: Arc::clone(&self.shared), stop: self.stop }
    }
}

impl<S: Stream<Item = Result<Bytes, E>> + Unpin, E> Watched<S, E> {
    pub fn new(stream: S, body: FormBody, stop: fn() -> E) -> Self {
        Self { shared: Arc::new(Mutex::new((Some(stream), Some(body)))), stop }
    }

    /// The body, after the framework is done with it.
    ///
    /// A browser shows no answer until it has sent all that it declared. So the rest of a refused body is read too, if
    /// it declares at most `drained` bytes.
    pub async fn finish(self, read: Result<(), Issue>, drained: Option<usize>) -> FormBody {
        let (stream, body) = core::mem::take(&mut *lock(&self.shared));
        let mut body = body.unwrap_or_else(|| FormBody::of_query("")).ended(read);
        let Some(mut stream) = stream.filter(|_| body.read.is_err()) else { return body };
        let Some((declared, drained)) = body.declared.zip(drained) else { return body };
        match &mut body.content {
            Content::Pairs(bytes, _, room) => *room = bytes.len() + KEPT_OVER_LIMIT,
            #[cfg(feature = "multipart")]
            Content::Parts(parser) => parser.pass_limit(),
        }
        // actix-web refuses by the declared length, before it has read anything.
        let end = if declared <= drained { declared } else { KEPT_OVER_LIMIT.min(declared) };
        while body.received < end
            && let Some(Ok(chunk)) = core::future::poll_fn(|cx| Pin::new(&mut stream).poll_next(cx)).await
        {
            body.push(&chunk);
        }
        body
    }
}

impl<S: Stream<Item = Result<Bytes, E>> + Unpin, E> Stream for Watched<S, E> {
    type Item = Result<Bytes, E>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let mut shared = lock(&self.shared);
        let (Some(stream), Some(body)) = &mut *shared else { return Poll::Ready(None) };
        Poll::Ready(match ready!(Pin::new(stream).poll_next(cx)) {
            Some(Ok(chunk)) => Some(if body.push(&chunk) { Ok(chunk) } else { Err((self.stop)()) }),
            end => {
                shared.0 = None;
                end
            }
        })
    }
}
