//! The pipeline with async rules.
//!
//! Most types have none, and every extractor takes this way. So all that needs no waiting is done at once, and only the
//! rest is a future. That is boxed, as it is large and would otherwise be copied along with each request's.

use super::decoder::Decoder;
use super::locate;
use super::pipeline::{Decoded, Reporter, Streamed, Unfinished, graph, lendable, named, take_name};
use crate::document::Document;
use crate::gate::RawReport;
use crate::graph::Graph;
use crate::graph::target::{Borrower, Guard, Owner, Request, Target};
use crate::report::Report;
use crate::report::message as m;
use crate::validate::plan::WithContext;
use crate::validate::replay::Replay;
use crate::validate::sink::Sink;
use crate::validate::stack::Depth;
use crate::validate::{Validate, Validating};
use serde_core::de::{Deserialize, DeserializeOwned};
use std::boxed::Box;
use std::string::String;

/// An input that serde is done with, and whose rules have yet to run.
struct Unchecked<'s> {
    decoded: Result<Decoded<'s>, RawReport>,
    name: Option<String>,
    /// How deep the sanitizers went.
    depth: Depth,
}

impl<C: Sync + 'static> Decoder<'_, C> {
    pub(crate) fn decode_async<T: DeserializeOwned + Validate<C>>(
        &self,
        document: Result<Document<'_>, RawReport>,
    ) -> impl Future<Output = Result<T, Report>> {
        self.decode_async_to(document, &locate::place)
    }

    /// Decodes with async rules. The issues go to `reporter`.
    pub(crate) fn decode_async_to<T: DeserializeOwned + Validate<C>>(
        &self,
        document: Result<Document<'_>, RawReport>,
        reporter: Reporter<'_>,
    ) -> impl Future<Output = Result<T, Report>> {
        let graph = graph::<T, C>();
        let mut target = Owner::new(Err(Report::EMPTY));
        let unchecked = self.begin(graph, document, None, &mut target, T::__ASYNC, reporter);
        self.finish(graph, Owner::into_inner(target), unchecked, reporter)
    }

    pub(super) fn decode_borrowed_async<'de, T: Deserialize<'de> + Validate<C>>(
        &self,
        document: Result<Document<'de>, RawReport>,
    ) -> impl Future<Output = Result<T, Report>> {
        let graph = Graph::of::<T, C, WithContext>();
        let mut target = Borrower { text: lendable(&document), result: Err(Report::EMPTY) };
        let unchecked = self.begin(graph, document, Some(target.text), &mut target, T::__ASYNC, &locate::place);
        self.finish(graph, target.result, unchecked, &locate::place)
    }

    /// Reads the document into the target. `None` if that then holds the final value or report.
    #[inline(never)]
    fn begin<'s>(
        &self,
        graph: &'static Graph,
        mut document: Result<Document<'s>, RawReport>,
        lent: Option<&str>,
        target: &mut dyn Target<C>,
        has_async_rules: bool,
        reporter: Reporter<'_>,
    ) -> Option<Box<Unchecked<'s>>> {
        let limits = self.settings.limits;
        let mut depth = Depth::of(limits.depth);
        let target = Guard(target);
        let streamed = self.stream(graph, &document, lent, target.0);
        // A type knows only of its own async rules. Those of the types inside it show when the rules run.
        let tries_at_once = matches!(streamed, Streamed::Accepted) && !has_async_rules;
        if tries_at_once {
            let sink = Sink::all(limits);
            target.0.serve(Request::Refine(&mut depth, Some(&sink.check(self.context))));
            let checked = sink.finish().and_then(|()| limits.sanitized(&depth));
            let is_final = |raw: &RawReport| !raw.is_truncated() && !raw.iter().any(|issue| issue.is(&m::NEEDS_ASYNC));
            if checked.as_ref().err().is_none_or(is_final) {
                if let Err(raw) = checked {
                    self.decode_further(graph, target.0, document, Unfinished::Invalid(raw), reporter);
                }
                target.keep();
                return None;
            }
        }
        let name = take_name(&mut document);
        let decoded = self.deserialize(graph, document, streamed, target.0);
        if !tries_at_once && let Ok(Decoded::Accepted(_)) = decoded {
            target.0.serve(Request::Refine(&mut depth, None));
        }
        target.keep();
        Some(Box::new(Unchecked { decoded, name, depth }))
    }

    async fn finish<T: Validate<C>>(
        &self,
        graph: &Graph,
        value: Result<T, Report>,
        unchecked: Option<Box<Unchecked<'_>>>,
        reporter: Reporter<'_>,
    ) -> Result<T, Report> {
        match unchecked {
            Some(unchecked) => Box::pin(self.check(graph, value, unchecked, reporter)).await,
            None => value,
        }
    }

    async fn check<T: Validate<C>>(
        &self,
        graph: &Graph,
        value: Result<T, Report>,
        unchecked: Box<Unchecked<'_>>,
        reporter: Reporter<'_>,
    ) -> Result<T, Report> {
        let Unchecked { decoded, name, depth } = *unchecked;
        let limits = self.settings.limits;
        let report = match (decoded, value) {
            (Ok(Decoded::Accepted(payload)), Ok(value)) => {
                match Validating::new(&value, self.context, limits).raw().await.and(limits.sanitized(&depth)) {
                    Ok(()) => return Ok(value),
                    Err(raw) => self.report(graph, raw, payload, reporter),
                }
            }
            (Ok(Decoded::Refused(tree, unexplained)), _) => {
                // The input fails anyway, so a rule that cannot have a copy of its value is left out.
                let walked =
                    Replay::run(limits, self.context, |at| self.walk(graph, &tree, unexplained, at), None).await;
                self.explained(graph, walked, &tree, unexplained, reporter)
            }
            (Err(raw), _) => raw.close_unparsed(graph),
            (_, Err(report)) => report,
        };
        Err(named(report, name))
    }
}
