//! From the parts of a request to a checked value, whichever framework they came from.

use super::body::FormBody;
use super::config::{Config, Shared};
use super::content::{charset, encoding, pairs};
use super::headers;
use super::rejection::Rejection;
use super::submission::Submission;
use crate::decode::{Decoder, graph};
use crate::document::formats::flat::Flat;
use crate::document::{Document, text};
use crate::form::{Language, Typed, has_few_inputs};
use crate::gate::is_secret_header;
use crate::report::{Issue, Report};
use crate::validate::Model;
use encoding_rs::{Encoding, UTF_8};
use serde_core::de::DeserializeOwned;
use std::string::String;

pub(super) enum Received<B> {
    Json(B),
    /// A query string or a form, with its encoding.
    Pairs(B, &'static Encoding),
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

/// What is kept of a request while its body is read.
pub(super) struct Reception {
    /// Most apps have none, and their requests should not each make the default.
    config: Option<Config>,
    accept_language: String,
}

impl Reception {
    pub fn new<'h>(config: Option<&Config>, ranges: impl Iterator<Item = &'h [u8]>) -> Self {
        let mut accept_language = String::new();
        // Only a catalog reads it.
        for range in ranges.filter(|_| cfg!(feature = "fluent")) {
            accept_language.push_str(if accept_language.is_empty() { "" } else { "," });
            accept_language.push_str(&String::from_utf8_lossy(range));
        }
        Self { config: config.cloned(), accept_language }
    }

    pub fn config(&self) -> &Shared {
        Shared::of(self.config.as_ref())
    }

    pub fn reject(&self, report: impl Into<Report>) -> Rejection {
        self.config().reject(report.into(), &self.accept_language)
    }

    pub fn max_parts(&self) -> usize {
        self.config().max_parts.unwrap_or(1000)
    }

    pub fn max_bytes(&self) -> usize {
        self.config().decoder.settings.capacity.bytes
    }

    #[cfg_attr(not(feature = "multipart"), allow(unused_variables, unused_mut, reason = "only parts need more"))]
    fn form_decoder<'c, C>(&self, body: &FormBody, context: &'c C) -> Decoder<'c, C> {
        let mut decoder = self.config().decoder.context(context);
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
        if let Some(text) = body.plain_text(&decoder.settings)
            && has_few_inputs(text.as_bytes(), &decoder.settings)
        {
            let result = decoder.decode_async::<T>(Ok(Flat::Encoded(text.into()).into())).await;
            return self.submitted(result, Typed::of_text(graph, text, &decoder.settings));
        }
        let mut inputs = body.into_inputs(graph, &decoder.settings);
        #[cfg(feature = "multipart")]
        let excess = crate::form::Excess::of_files(graph, &mut inputs, &decoder.settings);
        let (typed, query) = Typed::of_inputs(graph, inputs, &decoder.settings);
        let result = decoder.decode_async::<T>(query.map(Document::from)).await;
        #[cfg(feature = "multipart")]
        let result = match excess {
            Some(excess) => Err(excess.refusal(result.err().unwrap_or_default())),
            None => result,
        };
        self.submitted(result, typed)
    }

    fn submitted<T>(&self, result: Result<T, Report>, typed: Typed) -> Result<Submission<T>, Rejection> {
        match result {
            Err(report) if report.has_unchecked() => Err(self.reject(report)),
            result => Ok(Submission { result, typed, language: self.language() }),
        }
    }

    fn language(&self) -> Language {
        Language {
            #[cfg(feature = "fluent")]
            chosen: Some((
                (*self.config().catalog).clone(),
                self.config().catalog.negotiate_with_plurals(&self.accept_language).into(),
            )),
        }
    }

    pub async fn decode_headers<T>(&self, lines: headers::Lines, context: &T::Context) -> Result<T, Rejection>
    where
        T: DeserializeOwned + Model<Context: Sync>,
    {
        let mut decoder = self.config().decoder.context(context);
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
        let decoder = self.config().decoder.context(context);
        let capacity = decoder.settings.capacity;
        let document = match &input {
            Received::Json(body) => Document::json(body.as_ref().into(), capacity),
            Received::Pairs(bytes, encoding) => {
                let bytes = bytes.as_ref();
                text::check_size(bytes.len(), capacity).map(|()| match simdutf8::basic::from_utf8(bytes) {
                    Ok(text) if *encoding == UTF_8 => Flat::Encoded(text.into()).into(),
                    _ => pairs(bytes, usize::MAX, encoding).into(),
                })
            }
        };
        decoder.decode_async::<T>(document).await.map_err(|report| self.reject(report))
    }
}
