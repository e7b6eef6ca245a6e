//! The steps that every input goes through: serde first, and the walk only if serde refuses.

use super::decoder::{Decoder, Settings};
use super::target::{Slot, Target};
use super::{json, locate, text};
use crate::report::message as m;
use crate::report::{Issue, Report};
use crate::schema::MAX_DEPTH;
use crate::schema::document::coerce::Coerce;
use crate::schema::document::json as values;
use crate::schema::document::tree::Tree;
use crate::schema::graph::Graph;
use crate::schema::prepare::prepare;
use crate::schema::walk::{Options, Walker};
use crate::validate::dispatch::plans::Serde;
use crate::validate::plan::{Own, Wired};
use crate::validate::replay::Replay;
use crate::validate::sink::{At, Sink};
use crate::validate::{Validate, Validating};
use core::any::Any;
use serde_core::de::DeserializeOwned;
use serde_json::Value;
use std::borrow::Cow;
use std::string::String;

pub(crate) struct Document<'s> {
    pub(super) form: Form<'s>,
    /// The file's name, for snippets.
    pub(super) name: Option<String>,
}

/// JSON is made a tree only if something is wrong with it, or an option asks for more than serde does.
pub(super) enum Form<'s> {
    Json(Cow<'s, str>),
    Value(&'s Value),
    Tree(Tree<'s>),
}

impl<'s> From<Tree<'s>> for Document<'s> {
    fn from(tree: Tree<'s>) -> Self {
        Self { form: Form::Tree(tree), name: None }
    }
}

impl<'s> Document<'s> {
    #[inline]
    pub(crate) fn json(bytes: impl Into<Cow<'s, [u8]>>, settings: &Settings) -> Result<Self, Report> {
        Ok(Self { form: Form::Json(text::decode(bytes.into(), settings)?), name: None })
    }

    pub(super) fn value(value: &'s Value, settings: &Settings) -> Result<Self, Report> {
        if !values::is_within(value, settings.max_depth) {
            return Err(Issue::with(&m::TOO_DEEP, settings.max_depth).into());
        }
        Ok(Self { form: Form::Value(value), name: None })
    }

    fn into_tree(self, settings: &Settings) -> Result<Tree<'s>, Report> {
        match self.form {
            Form::Json(text) => json::parse(text, settings.max_depth),
            Form::Value(value) => Ok(values::to_tree(value, settings.max_depth)?),
            Form::Tree(tree) => Ok(tree),
        }
    }
}

/// What serde made of a document.
enum Decoded<'s> {
    Accepted(Document<'s>),
    /// With the line and column of serde_json's refusal, if it was serde_json that refused.
    Refused(Tree<'s>, Option<(usize, usize)>),
}

impl Settings {
    pub(super) fn options<'a>(&self, tree: &Tree<'_>, context: &'a dyn Any) -> Options<'a> {
        let coerce = if tree.dialect.is_flat() { Coerce::ALL } else { self.coerce };
        Options { strict: self.strict, coerce, include_values: self.include_values, max_depth: self.max_depth, context }
    }
}

#[inline]
fn take_name(document: &mut Result<Document<'_>, Report>) -> Option<String> {
    document.as_mut().ok()?.name.take()
}

/// The report of a result that left no value.
#[cold]
fn refusal(result: Result<(), Report>) -> Report {
    result.err().unwrap_or_else(|| Issue::of(&m::INVALID_VALUE).into())
}

#[inline]
pub(crate) fn graph<T: DeserializeOwned + Validate<C>, C: 'static>() -> &'static Graph {
    Graph::of::<T, C, Wired<Own, Serde>>()
}

impl<C: 'static> Decoder<'_, C> {
    #[inline]
    pub(super) fn decode<T: DeserializeOwned + Validate<C>, const VALUES: bool>(
        &self,
        document: Result<Document<'_>, Report>,
    ) -> Result<T, Report> {
        let mut slot = Slot::<T, VALUES>(None);
        match (self.decode_into(graph::<T, C>(), document, &mut slot), slot.0) {
            (Ok(()), Some(value)) => Ok(value),
            (result, _) => Err(refusal(result)),
        }
    }

    fn decode_into(
        &self,
        graph: &Graph,
        mut document: Result<Document<'_>, Report>,
        target: &mut dyn Target<C>,
    ) -> Result<(), Report> {
        let (name, sink) = (take_name(&mut document), Sink::all(self.settings.limits));
        match self.deserialize(graph, document, target) {
            Ok(Decoded::Accepted(document)) => {
                target.check(&sink.check(self.context));
                sink.finish().map_err(|report| self.place(graph, report, document))
            }
            Ok(Decoded::Refused(tree, position)) => {
                self.walk(graph, &tree, sink.root());
                Err(self.explained(graph, sink.finish(), tree, position))
            }
            Err(report) => Err(report),
        }
        .map_err(|report| locate::named(report, name, graph))
    }

    pub(crate) async fn decode_async<T: DeserializeOwned + Validate<C>, const VALUES: bool>(
        &self,
        mut document: Result<Document<'_>, Report>,
    ) -> Result<T, Report>
    where
        C: Sync,
    {
        let (graph, name, mut slot) = (graph::<T, C>(), take_name(&mut document), Slot::<T, VALUES>(None));
        let decoded = self.deserialize(graph, document, &mut slot);
        let report = match (decoded, slot.0) {
            (Ok(Decoded::Accepted(document)), Some(value)) => {
                match Validating::new(&value, self.context, self.settings.limits).await {
                    Ok(()) => return Ok(value),
                    Err(report) => self.place(graph, report, document),
                }
            }
            (Ok(Decoded::Refused(tree, position)), _) => self.explain_async(graph, tree, position).await,
            (result, _) => refusal(result.map(drop)),
        };
        Err(locate::named(report, name, graph))
    }

    async fn explain_async(&self, graph: &Graph, tree: Tree<'_>, position: Option<(usize, usize)>) -> Report
    where
        C: Sync,
    {
        // The input fails anyway, so a rule that cannot have a copy of its value is left out.
        let walked = Replay::run(self.settings.limits, self.context, |at| self.walk(graph, &tree, at), None).await;
        self.explained(graph, walked, tree, position)
    }

    /// Fills the target if serde accepts the document.
    fn deserialize<'s>(
        &self,
        graph: &Graph,
        document: Result<Document<'s>, Report>,
        target: &mut dyn Target<C>,
    ) -> Result<Decoded<'s>, Report> {
        let (settings, document) = (&self.settings, document?);
        let is_plain =
            !settings.strict && settings.coerce == Coerce::NONE && settings.max_depth == MAX_DEPTH && !graph.backtracks;
        let direct = match &document.form {
            Form::Json(text) if is_plain => Some(target.read_json(text)),
            Form::Value(value) if is_plain => target.read_value(value),
            _ => None,
        };
        let document = match direct {
            Some(Ok(())) => document,
            // serde_json stops one level short of ours, and tells of that only in words.
            Some(Err(error)) if !error.is_syntax() || !std::format!("{error}").starts_with("recursion limit") => {
                return Ok(Decoded::Refused(document.into_tree(settings)?, Some((error.line(), error.column()))));
            }
            _ => {
                let mut tree = document.into_tree(settings)?;
                let options = settings.options(&tree, self.context);
                prepare(graph, &mut tree, options);
                let walker = Walker::new(graph, &tree, options);
                if !(walker.may_decode() && target.read_tree(walker.cursor(0))) {
                    return Ok(Decoded::Refused(tree, None));
                }
                tree.into()
            }
        };
        target.sanitize(settings.limits.depth);
        Ok(Decoded::Accepted(document))
    }

    fn walk(&self, graph: &Graph, tree: &Tree<'_>, at: At<'_>) {
        Walker::new(graph, tree, self.settings.options(tree, self.context)).run(&at);
    }

    /// A refusal that the walk has not explained is reported at the nearest known path.
    fn explained(
        &self,
        graph: &Graph,
        walked: Result<(), Report>,
        tree: Tree<'_>,
        position: Option<(usize, usize)>,
    ) -> Report {
        let report = walked.err().unwrap_or_else(|| {
            let walker = Walker::new(graph, &tree, Options::DEFAULT);
            let mut issue = Issue::of(&m::INVALID_VALUE);
            if let Some((line, column)) = position.filter(|_| !graph.has_secrets) {
                issue.path = walker.cursor(0).path_to(locate::node_before(&tree, line, column));
            }
            issue.into()
        });
        self.place(graph, report, tree.into())
    }

    #[cold]
    fn place(&self, graph: &Graph, mut report: Report, document: Document<'_>) -> Report {
        // Text that serde accepted can still be too deep for a tree, in a part that serde skipped.
        let tree = match document.form {
            Form::Json(text) => json::parse(text, usize::MAX),
            _ => document.into_tree(&self.settings),
        };
        if let Ok(tree) = tree {
            locate::place(&mut report, &Walker::new(graph, &tree, self.settings.options(&tree, self.context)));
        }
        report
    }
}
