//! From the parts of a request to a checked value, whichever framework they came from.

use super::body::FormBody;
use super::{Config, Rejection, Submission, headers};
use crate::decode::{Decoder, graph};
use crate::document::de_error::TypeHint;
use crate::document::formats::pairs::Pairs;
use crate::document::formats::query::{CHARSET, Query};
use crate::document::tree::{Builder, Dialect};
use crate::document::{Document, Kinds, text};
use crate::form::{Language, Typed};
use crate::gate::RawReport;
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

    pub fn form(body: B, content_type: Option<mime::Mime>) -> Result<Self, Issue>
    where
        B: AsRef<[u8]>,
    {
        let encoding = encoding(charset(content_type)?, body.as_ref());
        Ok(Self::Pairs(body, encoding))
    }
}

/// The charset that a form's content type names.
pub(super) fn charset(content_type: Option<mime::Mime>) -> Result<Option<&'static Encoding>, Issue> {
    let label = content_type.as_ref().and_then(|content_type| content_type.get_param(mime::CHARSET));
    let known = |label: mime::Name<'_>| Encoding::for_label_no_replacement(label.as_str().as_bytes());
    label.map(|label| known(label).ok_or_else(|| wrong_type(FORM))).transpose()
}

/// A form's encoding: the `charset` of its content type, or else the one that its `_charset_` input names.
pub(super) fn encoding(charset: Option<&'static Encoding>, body: &[u8]) -> &'static Encoding {
    let mut labels =
        body.split(|byte| *byte == b'&').filter_map(|pair| pair.strip_prefix(CHARSET.as_bytes())?.strip_prefix(b"="));
    charset.or_else(|| Encoding::for_label_no_replacement(labels.next()?)).map_or(UTF_8, Encoding::output_encoding)
}

/// At most that many pairs, from the start.
pub(super) fn pairs(bytes: &[u8], most: usize, encoding: &'static Encoding) -> Query {
    Query::parse(bytes, most, encoding.name(), &|bytes| {
        Some(encoding.decode_without_bom_handling_and_without_replacement(bytes)?.into_owned())
    })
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

    pub fn max_parts(&self) -> usize {
        self.config.max_parts.unwrap_or(1000)
    }

    pub fn max_bytes(&self) -> usize {
        self.config.decoder.settings.capacity.bytes
    }

    #[cfg_attr(not(feature = "multipart"), allow(unused_variables, unused_mut, reason = "only parts need more"))]
    fn form_decoder<'c, C>(&self, body: &FormBody, context: &'c C) -> Decoder<'c, C> {
        let mut decoder = self.config.decoder.context(context);
        #[cfg(feature = "multipart")]
        if body.is_multipart() {
            let unpack =
                if decoder.settings.embedded_json.is_some() { super::parts::unpack_all } else { super::parts::unpack };
            decoder.settings.embedded_json = Some(unpack);
        }
        decoder
    }

    #[cfg(feature = "multipart")]
    pub async fn decode_parts<T>(&self, body: Result<FormBody, Issue>, context: &T::Context) -> Result<T, Rejection>
    where
        T: DeserializeOwned + Model<Context: Sync>,
    {
        let body = body.map_err(|issue| self.reject(issue))?;
        let decoder = self.form_decoder(&body, context).html_forms();
        let inputs = body.into_inputs(graph::<T, T::Context>(), &decoder.settings);
        decoder.decode_async::<T>(inputs.read.map(|()| inputs.query.into())).await.map_err(|report| self.reject(report))
    }

    #[cfg_attr(not(feature = "multipart"), allow(unused_mut, reason = "only files are taken out of the inputs"))]
    pub async fn submit<T>(
        &self,
        body: Result<FormBody, Issue>,
        context: &T::Context,
    ) -> Result<Submission<T>, Rejection>
    where
        T: DeserializeOwned + Model<Context: Sync>,
    {
        let body = body.map_err(|issue| self.reject(issue))?;
        let decoder = self.form_decoder(&body, context).for_submission();
        let graph = graph::<T, T::Context>();
        let mut inputs = body.into_inputs(graph, &decoder.settings);
        #[cfg(feature = "multipart")]
        let excess = crate::form::Excess::of_files(graph, &mut inputs, &decoder.settings);
        let (typed, document) = Typed::keep(graph, inputs, &decoder.settings);
        let result = decoder.decode_async::<T>(document).await;
        #[cfg(feature = "multipart")]
        let result = match excess {
            Some(excess) => Err(excess.refusal(result.err().unwrap_or_default())),
            None => result,
        };
        match result {
            Err(report) if report.has_unchecked() => Err(self.reject(report)),
            result => Ok(Submission { result, typed, language: self.language() }),
        }
    }

    fn language(&self) -> Language {
        Language {
            #[cfg(feature = "fluent")]
            chosen: Some(((*self.config.catalog).clone(), self.config.catalog.negotiate(&self.accept_language).into())),
        }
    }

    pub async fn decode_headers<T>(&self, lines: headers::Lines, context: &T::Context) -> Result<T, Rejection>
    where
        T: DeserializeOwned + Model<Context: Sync>,
    {
        let mut decoder = self.config.decoder.context(context);
        // The type need not know that it holds a secret, so no value is shown where one was sent.
        decoder.settings.include_values &= !lines.iter().any(|(name, _)| is_secret_header(name));
        let document = headers::document(
            graph::<T, T::Context>(),
            &lines,
            decoder.settings.split_lists.or(decoder.settings.embedded_json).is_some(),
        );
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
        let input = input.map_err(|issue| self.reject(issue))?;
        let decoder = self.config.decoder.context(context);
        let capacity = decoder.settings.capacity;
        match &input {
            Received::Json(body) => decoder.decode_async::<T>(Document::json(body.as_ref().into(), capacity)).await,
            Received::Pairs(bytes, encoding) => {
                let bytes = bytes.as_ref();
                let document =
                    text::check_size(bytes.len(), capacity).map(|()| pairs(bytes, usize::MAX, encoding).into());
                decoder.decode_async::<T>(document).await
            }
            Received::Route(parameters, _) if graph::<T, T::Context>().takes_pairs() => {
                decoder.decode_async::<T>(Ok(Query::from_iter(parameters.clone()).into())).await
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

    fn document(&self) -> Result<Document<'static>, RawReport> {
        if let [(_, value)] = self.parameters
            && !self.is_by_name()
            && !self.is_list()
        {
            let mut builder = Builder::new(0);
            builder.text(value, 0, 0..0);
            return Ok(builder.finish(Dialect::Query).into());
        }
        if !self.is_by_name() && !self.is_list() {
            return Err(Issue::unchecked("the route must have exactly one parameter for this type").into());
        }
        if self.length.is_some_and(|length| length != self.parameters.len()) {
            return Err(Issue::unchecked("the route must have a parameter for each value of the tuple").into());
        }
        let mut pairs = Pairs::new(1, 0..0);
        for (index, (name, value)) in self.parameters.iter().enumerate() {
            pairs.insert([(if self.is_list() { index.to_string() } else { name.clone() }, 0..0)], value.clone())?;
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
