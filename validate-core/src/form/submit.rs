//! From a form that was sent to its value, or to the form as it is shown again.

use super::{FormState, Language, Source};
use crate::decode::{Decoder, Settings, forms, graph};
use crate::document::formats::pairs::LEVELS_PER_NAME;
use crate::document::formats::query::{Query, Sent, whole_pairs, without_line_end};
use crate::document::{Document, MAX_DEPTH, text};
use crate::gate::RawReport;
use crate::graph::Graph;
use crate::graph::walk::Options;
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

/// What a person typed, which has yet to pass the gate.
#[derive(Clone)]
pub(crate) struct Typed {
    graph: &'static Graph,
    texts: Query,
    is_whole: bool,
    max_depth: usize,
}

impl Typed {
    /// Keeps the texts of a form, and gives the document to decode.
    pub fn keep(
        graph: &'static Graph,
        inputs: Inputs,
        settings: &Settings,
    ) -> (Self, Result<Document<'static>, RawReport>) {
        let Inputs { mut query, is_whole, read } = inputs.limited(settings.max_inputs);
        let mut texts = Query::default();
        for (name, sent) in &mut query.0 {
            if let Sent::Text(text) = sent
                && text.contains("\r\n")
            {
                *text = text.replace("\r\n", "\n");
            }
            let kept = match sent {
                // A form tells only that there was a file.
                #[cfg(all(feature = "multipart", any(feature = "axum", feature = "actix")))]
                Sent::File(_) => Sent::File(std::vec::Vec::new()),
                Sent::Undecodable(_) => continue,
                _ => sent.clone(),
            };
            texts.0.push((name.clone(), kept));
        }
        (Self { graph, texts, is_whole, max_depth: settings.capacity.depth }, read.map(|()| query.into()))
    }

    pub fn into_form(self, report: Report, language: Language) -> FormState {
        let Self { graph, mut texts, is_whole, max_depth } = self;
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
            forms::complete(graph, &mut tree, Options::DEFAULT);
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
    /// Decodes a URL-encoded form that is to be shown again if it is refused.
    ///
    /// It reads as [`html_forms`](Self::html_forms) does. Beyond that, a blank input is `None` in any `Option`, and
    /// CRLF is one line feed. It takes at most [`max_inputs`](Self::max_inputs) inputs.
    ///
    /// # Errors
    /// The form, with what was typed and every fault of it.
    pub fn submission<T: DeserializeOwned + Validate<C>>(&self, body: impl AsRef<[u8]>) -> Result<T, FormState> {
        const { refuse_async(T::__ASYNC) };
        let inputs = Inputs::of_body(body.as_ref(), &self.settings);
        let (typed, document) = Typed::keep(graph::<T, C>(), inputs, &self.settings);
        self.for_submission().decode(document).map_err(|report| typed.into_form(report, Language::default()))
    }

    /// [`submission`](Self::submission) with async rules.
    ///
    /// # Errors
    /// The form, with what was typed and every fault of it.
    pub async fn submission_async<T: DeserializeOwned + Validate<C>>(
        &self,
        body: impl AsRef<[u8]>,
    ) -> Result<T, FormState>
    where
        C: Sync,
    {
        let inputs = Inputs::of_body(body.as_ref(), &self.settings);
        let (typed, document) = Typed::keep(graph::<T, C>(), inputs, &self.settings);
        let decoded = self.for_submission().decode_async(document).await;
        decoded.map_err(|report| typed.into_form(report, Language::default()))
    }

    pub(crate) fn for_submission(mut self) -> Self {
        self.settings.is_submission = true;
        self.settings.html_forms = Some(forms::complete_submission);
        self
    }
}
