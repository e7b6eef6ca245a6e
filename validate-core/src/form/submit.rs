//! From a form that was sent to its value, or to the form as it is shown again.

use super::{FormState, Language, Source};
use crate::decode::{Decoder, Settings, graph};
use crate::document::formats::flat::Flat;
use crate::document::formats::pairs::LEVELS_PER_NAME;
use crate::document::formats::query::{Query, Sent, whole_pairs, without_line_end};
use crate::document::{Document, MAX_DEPTH, text};
use crate::gate::RawReport;
use crate::graph::Graph;
use crate::graph::walk::Options;
use crate::prepare::{forms, meaning::Form};
use crate::report::message as m;
use crate::report::{Issue, Report};
use crate::validate::{Validate, refuse_async};
use serde_core::de::DeserializeOwned;

/// The inputs of a form, as far as they came.
pub(crate) struct Inputs {
    pub query: Query,
    /// Whether the body was read to its end. One that is too large may have been.
    pub is_whole: bool,
    /// The fault of the body as a whole, which keeps it from being decoded.
    pub read: Result<(), RawReport>,
}

impl Inputs {
    /// How many inputs are worth reading. One more than the limit shows that a form is past it.
    pub fn most_to_read(settings: &Settings) -> usize {
        settings.max_inputs.saturating_add(1)
    }

    /// The pairs of a body. Of one that is too large, they are those within the limit.
    fn of_body(body: &[u8], settings: &Settings) -> Self {
        let (capacity, most) = (settings.capacity, Self::most_to_read(settings));
        if let Err(raw) = text::check_size(body.len(), capacity) {
            let query = Query::of_utf8(whole_pairs(&body[..=capacity.bytes]), most);
            return Self { query, is_whole: false, read: Err(raw) };
        }
        let (query, read) = match text::decode(body.into(), capacity) {
            Ok(text) => (Query::of_utf8(without_line_end(text.as_bytes()), most), Ok(())),
            Err(raw) => (Query::of_utf8(body, most), Err(raw)),
        };
        Self { query, is_whole: true, read }
    }

    fn into_document(self, settings: &Settings) -> Result<Document<'static>, RawReport> {
        let Self { query, read, .. } = self.limited(settings.max_inputs);
        read.map(|()| query.into())
    }

    /// Drops the inputs past the limit. Where any are missing, the fault says so.
    fn limited(self, max_inputs: usize) -> Self {
        let Self { mut query, mut is_whole, read } = self;
        let mut raw = read.err().unwrap_or_default();
        for issue in raw.issues_mut().iter_mut().filter(|issue| !is_whole && issue.row.code() == "input_too_large") {
            issue.row = if issue.is(&m::TOO_MANY_PARTS) { &m::TOO_MANY_INPUTS } else { &m::FORM_CUT_SHORT };
        }
        if query.0.len() > max_inputs {
            query.0.truncate(max_inputs);
            is_whole = false;
            raw.push(Issue::with(&m::TOO_MANY_INPUTS, max_inputs));
        }
        Self { query, is_whole, read: raw.into_result() }
    }
}

/// Whether a URL-encoded body is sure to be within `max_inputs`.
#[inline]
pub(crate) fn has_few_inputs(body: &[u8], settings: &Settings) -> bool {
    // An input takes at least a name and an `&`.
    body.len() / 2 < settings.max_inputs || body.iter().filter(|byte| **byte == b'&').count() < settings.max_inputs
}

#[cold]
fn refused_form(graph: &'static Graph, body: &[u8], settings: &Settings, report: Report) -> FormState {
    let Inputs { query, is_whole, .. } = Inputs::of_body(body, settings).limited(settings.max_inputs);
    let typed = Typed { graph, texts: Flat::Pairs(query), is_whole, max_depth: settings.capacity.depth };
    typed.into_form(report, Language::default())
}

/// What a person typed, which has yet to pass the gate.
#[derive(Clone)]
pub(crate) struct Typed {
    graph: &'static Graph,
    texts: Flat<'static>,
    is_whole: bool,
    max_depth: usize,
}

impl Typed {
    /// Keeps a whole body as it is. Its names are not read until a form is shown.
    #[cfg(any(feature = "axum", feature = "actix"))]
    pub fn of_text(graph: &'static Graph, text: &str, settings: &Settings) -> Self {
        let texts = Flat::Encoded(std::string::String::from(text).into());
        Self { graph, texts, is_whole: true, max_depth: settings.capacity.depth }
    }

    /// Keeps the texts of a form, and gives the inputs to decode.
    #[cfg(any(feature = "axum", feature = "actix"))]
    pub fn of_inputs(graph: &'static Graph, inputs: Inputs, settings: &Settings) -> (Self, Result<Query, RawReport>) {
        let Inputs { query, is_whole, read } = inputs.limited(settings.max_inputs);
        let kept = |(name, sent): &(_, Sent)| match sent {
            // A form tells only that there was a file.
            #[cfg(all(feature = "multipart", any(feature = "axum", feature = "actix")))]
            Sent::File(_) => (Clone::clone(name), Sent::File(std::vec::Vec::new())),
            _ => (Clone::clone(name), sent.clone()),
        };
        let texts = Flat::Pairs(Query(query.0.iter().map(kept).collect()));
        (Self { graph, texts, is_whole, max_depth: settings.capacity.depth }, read.map(|()| query))
    }

    pub fn into_form(self, report: Report, language: Language) -> FormState {
        let Self { graph, texts, is_whole, max_depth } = self;
        let mut texts = texts.into_query();
        texts.0.retain(|(_, sent)| !matches!(sent, Sent::Undecodable(_)));
        texts.join_line_ends();
        let mut form = FormState::empty(graph, language);
        let tree = graph.nest(texts.clone(), max_depth, true);
        form.is_cut_short = !is_whole || tree.is_err();
        // Names that are too deep do not cost the others their text.
        let tree = tree.or_else(|_| {
            texts.0.retain(|(name, _)| name.matches(['[', '.']).count() < LEVELS_PER_NAME);
            graph.nest(texts, MAX_DEPTH, true)
        });
        let mut cuts = Report::new();
        if let Ok(mut tree) = tree {
            forms::html(graph, &mut tree, Options::DEFAULT);
            cuts = form.fill(&tree, &report, Source::Sent);
        }
        form.is_cut_short |= !cuts.is_empty();
        for issue in report.into_iter().chain(cuts) {
            form.push(issue);
        }
        form
    }
}

impl<C: 'static> Decoder<'_, C> {
    /// Decodes a URL-encoded HTML form. If it is invalid, you get the form back to show again.
    ///
    /// Needs the feature `query`.
    ///
    /// The body is read as with [`html_forms`](Self::html_forms). In addition, a blank input is `None` in any `Option`,
    /// and CRLF becomes one line feed. The form may have at most [`max_inputs`](Self::max_inputs) inputs. [`FormState`]
    /// has an example.
    ///
    /// # Errors
    /// A [`FormState`] with what the user typed, and every issue.
    pub fn submission<T: DeserializeOwned + Validate<C>>(&self, body: impl AsRef<[u8]>) -> Result<T, FormState> {
        const { refuse_async(T::__ASYNC) };
        let (body, decoder) = (body.as_ref(), self.for_submission());
        let decoded = match Flat::of_bytes(body, self.settings.capacity) {
            Ok(flat) if has_few_inputs(body, &self.settings) => decoder.decode_flat(&flat),
            _ => decoder.decode(Inputs::of_body(body, &self.settings).into_document(&self.settings)),
        };
        decoded.map_err(|report| refused_form(graph::<T, C>(), body, &self.settings, report))
    }

    /// Like [`submission`](Self::submission), but also runs async rules.
    ///
    /// Needs the feature `query`.
    ///
    /// # Errors
    /// A [`FormState`] with what the user typed, and every issue.
    pub async fn submission_async<T: DeserializeOwned + Validate<C>>(
        &self,
        body: impl AsRef<[u8]>,
    ) -> Result<T, FormState>
    where
        C: Sync,
    {
        let body = body.as_ref();
        let document = match Flat::of_bytes(body, self.settings.capacity) {
            Ok(flat) if has_few_inputs(body, &self.settings) => Ok(flat.into()),
            _ => Inputs::of_body(body, &self.settings).into_document(&self.settings),
        };
        let decoded = self.for_submission().decode_async(document).await;
        decoded.map_err(|report| refused_form(graph::<T, C>(), body, &self.settings, report))
    }

    pub(crate) fn for_submission(mut self) -> Self {
        self.settings.html_forms = Some((Form::Submission, forms::submission));
        self
    }
}
