//! The pipeline with async rules.
//!
//! Most types have none, and every extractor takes this way. So all that needs no waiting is done at once, and only the
//! rest is a future. That is boxed, as it is large and would otherwise be copied along with each request's.

use super::decoder::Decoder;
use super::locate;
use super::pipeline::{Decoded, Reporter, Streamed, Unfinished, graph, lendable, named, take_name};
use crate::document::{Document, Payload};
use crate::gate::RawReport;
use crate::graph::Graph;
use crate::graph::target::{Borrower, Guard, Owner, Request, Target};
use crate::report::Report;
use crate::report::message as m;
use crate::validate::Validate;
use crate::validate::plan::WithContext;
use crate::validate::replay::{Replay, Round};
use crate::validate::sink::Sink;
use crate::validate::stack::Depth;
use serde_core::de::{Deserialize, DeserializeOwned};
use std::boxed::Box;
use std::string::String;
use std::vec::Vec;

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

    pub(super) fn decode_value_async<T: DeserializeOwned + Validate<C>>(
        &self,
        value: &serde_json::Value,
    ) -> impl Future<Output = Result<T, Report>> {
        let graph = graph::<T, C>();
        let (mut target, streamed) = self.read_value(graph, value);
        let document = Ok(Payload::Value(value).into());
        let unchecked = self.proceed(graph, document, streamed, &mut target, T::__ASYNC, &locate::place);
        self.finish(graph, Owner::into_inner(target), unchecked, &locate::place)
    }

    /// Decodes many documents, whose async rules run together.
    pub(super) async fn decode_together<T: DeserializeOwned + Validate<C>>(
        &self,
        documents: Vec<Document<'_>>,
    ) -> Vec<Result<T, Report>> {
        let graph = graph::<T, C>();
        let mut results = Vec::with_capacity(documents.len());
        let mut waiting = Vec::new();
        for document in documents {
            let mut target = Owner::new(Err(Report::EMPTY));
            let unchecked = self.begin(graph, Ok(document), None, &mut target, T::__ASYNC, &locate::place);
            waiting.extend(unchecked.map(|unchecked| (results.len(), unchecked)));
            results.push(Owner::into_inner(target));
        }
        let round = |input: usize, replay: &mut Replay| {
            let (index, unchecked) = &waiting[input];
            self.round(graph, &results[*index], unchecked, replay)
        };
        let checked = Replay::run_together(self.settings.limits, waiting.len(), round).await;
        for ((index, unchecked), checked) in waiting.into_iter().zip(checked) {
            if let Some(report) = self.conclude(graph, *unchecked, checked, &locate::place) {
                results[index] = Err(report);
            }
        }
        results
    }

    /// Reads the document into the target. `None` if that then holds the final value or report.
    #[inline(never)]
    fn begin<'s>(
        &self,
        graph: &'static Graph,
        document: Result<Document<'s>, RawReport>,
        lent: Option<&str>,
        target: &mut dyn Target<C>,
        has_async_rules: bool,
        reporter: Reporter<'_>,
    ) -> Option<Box<Unchecked<'s>>> {
        let guard = Guard(target);
        let streamed = self.stream(graph, &document, lent, guard.0);
        guard.keep();
        self.proceed(graph, document, streamed, target, has_async_rules, reporter)
    }

    /// The rest of `begin`, after the first pass.
    #[inline]
    fn proceed<'s>(
        &self,
        graph: &Graph,
        mut document: Result<Document<'s>, RawReport>,
        streamed: Streamed,
        target: &mut dyn Target<C>,
        has_async_rules: bool,
        reporter: Reporter<'_>,
    ) -> Option<Box<Unchecked<'s>>> {
        let limits = self.settings.limits;
        let mut depth = Depth::of(limits.depth);
        let target = Guard(target);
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
        let round = |replay: &mut Replay| self.round(graph, &value, &unchecked, replay);
        let checked = Replay::run(self.settings.limits, round).await;
        self.conclude(graph, *unchecked, checked, reporter).map_or(value, Err)
    }

    /// Runs the rules once: on the value, or else on the parts of the document that serde has refused.
    fn round<'v, T: Validate<C>>(
        &'v self,
        graph: &Graph,
        value: &'v Result<T, Report>,
        unchecked: &Unchecked<'_>,
        replay: &mut Replay,
    ) -> Round<'v> {
        let limits = self.settings.limits;
        match (&unchecked.decoded, value) {
            (Ok(Decoded::Accepted(_)), Ok(value)) => replay.round_of(limits, (value, self.context), T::check),
            // The input fails anyway, so a rule that cannot have a copy of its value is left out.
            (Ok(Decoded::Refused(tree, unexplained)), _) => {
                replay.round(limits, self.context, |at| self.walk(graph, tree, *unexplained, at), |_| {}, None)
            }
            _ => Round::Done(Ok(())),
        }
    }

    /// The report on an input whose rules have all answered, unless it is valid.
    fn conclude(
        &self,
        graph: &Graph,
        Unchecked { decoded, name, depth }: Unchecked<'_>,
        checked: Result<(), RawReport>,
        reporter: Reporter<'_>,
    ) -> Option<Report> {
        let report = match decoded {
            Ok(Decoded::Accepted(payload)) => {
                let raw = checked.and(self.settings.limits.sanitized(&depth)).err()?;
                self.report(graph, raw, payload, reporter)
            }
            Ok(Decoded::Refused(tree, unexplained)) => self.explained(graph, checked, &tree, unexplained, reporter),
            Err(raw) => raw.close_unparsed(graph),
        };
        Some(named(report, name))
    }
}
