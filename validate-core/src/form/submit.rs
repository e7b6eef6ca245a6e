//! From a form that was sent to its value, or to the form as it is shown again.

use super::{FormState, Language};
use crate::decode::{Decoder, forms, graph};
use crate::document::formats::pairs::LEVELS_PER_NAME;
use crate::document::formats::query::{Query, Sent, whole_pairs};
use crate::document::text::{self, Capacity};
use crate::document::{Document, MAX_DEPTH};
use crate::graph::Graph;
use crate::graph::walk::Options;
use crate::report::Report;
use crate::validate::{Validate, refuse_async};
use serde_core::de::DeserializeOwned;

/// What a person typed, which has yet to pass the gate.
#[derive(Clone)]
pub(crate) struct Typed {
    graph: &'static Graph,
    texts: Query,
    max_depth: usize,
}

impl Typed {
    /// Keeps the texts of a form, and gives the document to decode. `read` tells whether all of the form came.
    pub fn keep(
        graph: &'static Graph,
        (mut query, read): (Query, Result<(), Report>),
        capacity: Capacity,
    ) -> (Self, Result<Document<'static>, Report>) {
        let mut texts = Query::default();
        for (name, sent) in &mut query.0 {
            match sent {
                Sent::Text(text) if text.contains("\r\n") => *text = text.replace("\r\n", "\n"),
                Sent::Text(_) | Sent::Bare => {}
                _ => continue,
            }
            texts.0.push((name.clone(), sent.clone()));
        }
        (Self { graph, texts, max_depth: capacity.depth }, read.map(|()| query.into()))
    }

    pub fn into_form(self, report: Report, language: Language) -> FormState {
        let Self { graph, mut texts, max_depth } = self;
        let mut form = FormState::empty(graph, language);
        // Names that are too deep do not cost the others their text.
        let tree = graph.nest(texts.clone(), max_depth, true).or_else(|_| {
            texts.0.retain(|(name, _)| name.matches(['[', '.']).count() < LEVELS_PER_NAME);
            graph.nest(texts, MAX_DEPTH, true)
        });
        if let Ok(mut tree) = tree {
            forms::complete(graph, &mut tree, Options::DEFAULT);
            form.fill(&tree, &report);
        }
        for issue in report {
            form.push(issue);
        }
        form
    }
}

/// The pairs of a body. Of one that is too large, they are those within the limit.
fn read(body: &[u8], capacity: Capacity) -> (Query, Result<(), Report>) {
    if let Err(report) = text::check_size(body.len(), capacity) {
        return (Query::of_utf8(whole_pairs(&body[..=capacity.bytes])), Err(report));
    }
    match text::decode(body.into(), capacity) {
        Ok(text) => (Query::of_text(&text), Ok(())),
        Err(report) => (Query::of_utf8(body), Err(report)),
    }
}

impl<C: 'static> Decoder<'_, C> {
    /// Decodes a URL-encoded form that is to be shown again if it is refused.
    ///
    /// It reads as [`html_forms`](Self::html_forms) does. Beyond that, a blank input is `None` in any `Option`, and
    /// CRLF is one line feed.
    ///
    /// # Errors
    /// The form, with what was typed and every fault of it.
    pub fn submission<T: DeserializeOwned + Validate<C>>(&self, body: impl AsRef<[u8]>) -> Result<T, FormState> {
        const { refuse_async(T::__ASYNC) };
        let capacity = self.settings.capacity;
        let (typed, document) = Typed::keep(graph::<T, C>(), read(body.as_ref(), capacity), capacity);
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
        let capacity = self.settings.capacity;
        let (typed, document) = Typed::keep(graph::<T, C>(), read(body.as_ref(), capacity), capacity);
        let decoded = self.for_submission().decode_async(document).await;
        decoded.map_err(|report| typed.into_form(report, Language::default()))
    }

    pub(crate) fn for_submission(mut self) -> Self {
        self.settings.html_forms = Some(forms::complete_submission);
        self
    }
}
