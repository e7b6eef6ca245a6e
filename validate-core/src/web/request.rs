//! From the parts of a request to a checked value, whichever framework they came from.

#[cfg(feature = "multipart")]
use super::multipart;
use super::{Config, Rejection, headers};
use crate::decode::graph;
use crate::document::de_error::TypeHint;
use crate::document::formats::pairs::Pairs;
use crate::document::formats::query::Query;
use crate::document::tree::Dialect;
use crate::document::{Document, Kinds, text};
use crate::gate::is_secret_header;
use crate::report::message as m;
use crate::report::{Issue, Path, Report, Segment};
use crate::validate::Model;
use encoding_rs::{Encoding, UTF_8};
use serde_core::de::DeserializeOwned;
use std::string::{String, ToString};
use std::vec::Vec;

pub(super) const JSON: &str = "application/json";
pub(super) const FORM: &str = "application/x-www-form-urlencoded";

pub(super) enum Received<B> {
    Json(B),
    /// A query string or a form, with its encoding.
    Pairs(B, &'static Encoding),
    /// A route's parameters, and whether a tuple may take only the first of them.
    Route(Vec<(String, String)>, bool),
}

impl<B> Received<B> {
    pub fn query(query: B) -> Self {
        Self::Pairs(query, UTF_8)
    }

    /// A form's body, in the charset that its content type names.
    pub fn form(body: B, content_type: Option<mime::Mime>) -> Result<Self, Issue> {
        let label = content_type.as_ref().and_then(|content_type| content_type.get_param(mime::CHARSET));
        let encoding = label.map_or(Some(UTF_8), |label| Encoding::for_label_no_replacement(label.as_str().as_bytes()));
        Ok(Self::Pairs(body, encoding.ok_or_else(|| wrong_type(FORM))?.output_encoding()))
    }
}

pub(super) fn wrong_type(expected: &'static str) -> Issue {
    Issue::with(&m::CONTENT_TYPE, expected)
}

/// The issue for a body that the framework would not hand over, by the status that it gives.
pub(super) fn unread(status: u16, expected: &'static str) -> Issue {
    match status {
        413 => Issue::of(&m::BODY_TOO_LARGE),
        415 => wrong_type(expected),
        _ => text::syntax("HTTP", "the body could not be read to its end"),
    }
}

/// What is kept of a request while its body is read.
pub(super) struct Reception {
    config: Config,
    accept_language: String,
}

impl Reception {
    pub fn new<'h>(config: Option<&Config>, accept_language: impl Iterator<Item = &'h [u8]>) -> Self {
        let ranges: Vec<_> = accept_language.map(String::from_utf8_lossy).collect();
        Self { config: config.cloned().unwrap_or_default(), accept_language: ranges.join(",") }
    }

    pub fn reject(&self, report: impl Into<Report>) -> Rejection {
        Rejection::new(report.into(), &self.config, &self.accept_language)
    }

    #[cfg(feature = "multipart")]
    pub fn parser(&self, content_type: Option<&[u8]>) -> Result<multipart::Parser, Issue> {
        multipart::Parser::new(content_type, self.config.max_parts.unwrap_or(1000))
    }

    #[cfg(feature = "multipart")]
    pub async fn decode_parts<T>(
        &self,
        parts: Result<multipart::Parts, Issue>,
        context: &T::Context,
    ) -> Result<T, Rejection>
    where
        T: DeserializeOwned + Model<Context: Sync>,
    {
        let decoder = self.config.decoder.context(context).html_forms();
        let capacity = decoder.settings.capacity;
        let document = parts.map_err(Report::from).and_then(|parts| {
            text::check_size(multipart::size(&parts), capacity)?;
            Ok(multipart::tree(graph::<T, T::Context>(), parts, capacity.depth)?.into())
        });
        decoder.decode_async::<T>(document).await.map_err(|report| self.reject(report))
    }

    pub async fn decode_headers<T>(&self, lines: headers::Lines, context: &T::Context) -> Result<T, Rejection>
    where
        T: DeserializeOwned + Model<Context: Sync>,
    {
        let mut decoder = self.config.decoder.context(context);
        // The type need not know that it holds a secret, so no value is shown where one was sent.
        decoder.settings.include_values &= !lines.iter().any(|(name, _)| is_secret_header(name));
        let document = headers::document(graph::<T, T::Context>(), &lines);
        decoder.decode_async::<T>(document).await.map_err(|report| self.reject(headers::conceal(report)))
    }

    pub async fn decode<T>(
        &self,
        input: Result<Received<impl AsRef<[u8]>>, Issue>,
        context: &T::Context,
    ) -> Result<T, Rejection>
    where
        T: DeserializeOwned + Model<Context: Sync>,
    {
        let (input, decoder) = (input.map_err(|issue| self.reject(issue))?, self.config.decoder.context(context));
        let capacity = decoder.settings.capacity;
        match &input {
            Received::Json(body) => decoder.decode_async::<T>(Document::json(body.as_ref().into(), capacity)).await,
            Received::Pairs(pairs, encoding) => {
                let decode = |bytes: &[u8]| {
                    Some(encoding.decode_without_bom_handling_and_without_replacement(bytes)?.into_owned())
                };
                let document = text::check_size(pairs.as_ref().len(), capacity)
                    .and_then(|()| Document::query(pairs.as_ref(), capacity, encoding.name(), &decode));
                decoder.decode_async::<T>(document).await
            }
            Received::Route(parameters, _) if graph::<T, T::Context>().takes_pairs() => {
                decoder.decode_async::<T>(Ok(Query(parameters.clone()).listed().into())).await
            }
            Received::Route(parameters, takes_first) => {
                let graph = graph::<T, T::Context>();
                let want = graph.probed(graph.root).and_then(|probed| probed.want);
                let length = if let Some(TypeHint::Tuple(length)) = want { Some(length) } else { None };
                let parameters =
                    length.filter(|_| *takes_first).and_then(|length| parameters.get(..length)).unwrap_or(parameters);
                let route = Route { parameters, kinds: graph.kinds(graph.root), length };
                decoder.decode_async::<T>(route.document()).await.map_err(|report| route.named(report))
            }
        }
        .map_err(|report| self.reject(report))
    }
}

/// A route's parameters, with the types of value that they are to be decoded as.
struct Route<'a> {
    parameters: &'a [(String, String)],
    kinds: Kinds,
    /// Set for a tuple.
    length: Option<usize>,
}

impl Route<'_> {
    fn is_by_name(&self) -> bool {
        self.kinds.has(Kinds::OBJECT) && !(self.kinds.has(Kinds::STRING) && self.parameters.len() == 1)
    }

    fn is_list(&self) -> bool {
        !self.is_by_name() && self.kinds.without(Kinds::NULL) == Kinds::ARRAY
    }

    fn document(&self) -> Result<Document<'static>, Report> {
        if let ([(_, value)], false) = (self.parameters, self.is_by_name() || self.is_list()) {
            return Ok(Document::lone(value));
        }
        if !self.is_by_name() && !self.is_list() {
            return Err(Issue::unchecked("the route must have exactly one parameter for this type").into());
        }
        if self.length.is_some_and(|length| length != self.parameters.len()) {
            return Err(Issue::unchecked("the route must have a parameter for each value of the tuple").into());
        }
        let mut pairs = Pairs::new(1, 0..0);
        for (index, (name, value)) in self.parameters.iter().enumerate() {
            pairs
                .insert([(Some(if self.is_list() { index.to_string() } else { name.clone() }), 0..0)], value.clone())?;
        }
        Ok(pairs.build().finish(Dialect::Query).into())
    }

    /// Puts the parameters' names in place of a tuple's positions, or of no path at all.
    fn named(&self, mut report: Report) -> Report {
        for issue in report.issues.iter_mut().filter(|_| !self.is_by_name()) {
            let index = match issue.path.segments().next() {
                Some(Segment::Index(index)) if self.is_list() => index,
                _ if self.is_list() => continue,
                _ => 0,
            };
            if let Some((name, _)) = self.parameters.get(index) {
                issue.path = Path::root().join(name);
            }
        }
        report
    }
}
