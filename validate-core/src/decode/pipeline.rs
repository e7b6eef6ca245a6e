//! What every input goes through: serde first, and the walk only if serde refuses.

use super::decoder::{Decoder, Settings};
use super::locate;
use crate::document::coerce::Coerce;
use crate::document::de_error::DeErrorKind;
use crate::document::reader::{BorrowSource, Reader};
use crate::document::tree::{ESCAPED, Tree};
use crate::document::{Document, Payload, value_reader};
use crate::gate::RawReport;
use crate::graph::expected::explain_buffered;
use crate::graph::target::{Borrower, Guard, Owner, Request, Target, read};
use crate::graph::walk::denied::Denied;
use crate::graph::walk::{Options, Pass, Walker};
use crate::graph::{Graph, erased};
use crate::prepare;
use crate::report::message as m;
use crate::report::{Issue, KEEPS_DIGITS, Report};
use crate::validate::Validate;
use crate::validate::plan::WithContext;
use crate::validate::sink::{At, Limits, Sink};
use crate::validate::stack::Depth;
#[cfg(feature = "query")]
use crate::{
    document::formats::flat::Flat,
    prepare::direct,
    prepare::meaning::{Form, Syntax},
};
use core::any::Any;
use serde_core::de::{Deserialize, DeserializeOwned};
use serde_json::Value;
use std::borrow::Cow;
use std::string::String;
use std::vec::Vec;

/// Makes the report on a document from its issues. For one input it is [`locate::place`]; config traces each issue to
/// its layer.
pub(crate) type Reporter<'r> = &'r (dyn Fn(RawReport, &Walker<'_>) -> Report + Sync);

/// What serde made of a document.
pub(super) enum Decoded<'s> {
    Accepted(Payload<'s>),
    /// With what to say if the walk finds nothing.
    Refused(Tree<'s>, Unexplained),
}

/// What came of reading a document in one pass.
#[derive(Clone, Copy)]
pub(super) enum Streamed {
    Accepted,
    /// It was refused, or not tried.
    Not(Unexplained),
}

/// Why one pass was not enough.
pub(super) enum Unfinished {
    /// serde accepted the text, and rules are broken.
    Invalid(RawReport),
    Unread(Unexplained),
}

#[derive(Clone, Copy)]
pub(super) struct Unexplained {
    /// How far JSON text had been read.
    offset: Option<usize>,
    /// Whether the type borrows from that text.
    borrows: bool,
}

impl Settings {
    /// Whether serde may read JSON or a `Value` as it stands, before anything else has looked at it.
    #[inline(always)]
    fn reads_in_one_pass(&self, graph: &Graph) -> bool {
        let is_edited = self.coerce != Coerce::NONE || self.embedded_json.is_some();
        !(is_edited || graph.backtracks || self.strict && graph.buffers)
    }

    /// Makes the changes that serde is to see.
    pub(crate) fn prepare(&self, graph: &Graph, tree: &mut Tree<'_>, options: Options<'_>) {
        self.embedded_json.inspect(|edit| edit(graph, tree, options));
        #[cfg(feature = "query")]
        self.html_forms.inspect(|(_, edit)| edit(graph, tree, options));
        self.split_lists.inspect(|edit| edit(graph, tree, options));
        prepare::coerce(graph, tree, options);
    }

    /// A document as a tree. The names of flat text are nested as the type expects.
    #[cfg_attr(not(feature = "query"), allow(unused_variables, reason = "only names depend on the type"))]
    fn tree<'s>(&self, graph: &Graph, payload: Payload<'s>) -> Result<Tree<'s>, RawReport> {
        match payload {
            #[cfg(feature = "query")]
            Payload::Flat(Flat::Route(route)) => route.to_tree(),
            #[cfg(feature = "query")]
            Payload::Flat(flat) => {
                let form = self.html_forms.map(|(form, _)| form);
                let mut query = flat.into_query();
                if form == Some(Form::Submission) {
                    query.join_line_ends();
                }
                graph.nest(query, self.capacity.depth, form.is_some())
            }
            _ => payload.into_tree(self.capacity.depth),
        }
    }

    /// Whether the input must be searched for what the options deny, which takes a tree. `may_have_nul` looks at its text.
    #[inline(always)]
    fn may_deny(&self, graph: &Graph, may_have_nul: impl FnOnce() -> bool) -> bool {
        self.deny_read_only.is_some() && graph.has_read_only() || self.deny_nul.is_some() && may_have_nul()
    }

    fn denied<'a>(&self, walker: &'a Walker<'a>) -> Vec<Denied> {
        walker.search([self.deny_read_only.filter(|_| walker.graph.has_read_only()), self.deny_nul])
    }

    /// A walker that knows what the options deny.
    fn denying_walker<'a>(&self, graph: &'a Graph, tree: &'a Tree<'a>, options: Options<'a>) -> Walker<'a> {
        let mut walker = Walker::new(graph, tree, options);
        if self.may_deny(graph, || true) {
            walker.denied = self.denied(&Walker::new(graph, tree, options));
        }
        walker
    }

    pub(crate) fn options<'a>(&self, context: &'a dyn Any) -> Options<'a> {
        let Self { strict, coerce, include_values, .. } = *self;
        #[cfg(feature = "query")]
        let form = self.html_forms.map(|(form, _)| form);
        #[cfg(not(feature = "query"))]
        let form = None;
        Options { strict, coerce, include_values, form, max_depth: self.capacity.depth, context }
    }
}

pub(super) fn take_name(document: &mut Result<Document<'_>, RawReport>) -> Option<String> {
    document.as_mut().ok()?.name.take()
}

#[inline]
pub(crate) fn graph<T: DeserializeOwned + Validate<C>, C: 'static>() -> &'static Graph {
    Graph::of_erased_fn(erased::whole::<T, C>)
}

/// Decodes a document as a `T`. As a function, it would be one more for each type.
macro_rules! decoded {
    ($decoder:expr, $context:ty, $document:expr) => {{
        let mut target = $crate::graph::target::Owner::new(Err($crate::report::Report::EMPTY));
        $decoder.decode_into($crate::graph::erased::whole::<T, $context>, None, &mut target, $document);
        $crate::graph::target::Owner::into_inner(target)
    }};
}
pub(super) use decoded;

/// All of `from_json` that needs no type.
#[inline(never)]
pub(super) fn json_into(erased_fn: erased::ErasedFn, target: &mut dyn Target<()>, input: &[u8]) {
    const DEFAULT: &Decoder<'static> = &Decoder::new();
    // Inlined, the default options are constants, which counts for a short input.
    let text = match crate::document::text::decode_slice(input, DEFAULT.settings.capacity) {
        Ok(Cow::Borrowed(text)) => text,
        other => return DEFAULT.decode_into(erased_fn, None, target, other.map(|text| Payload::Json(text).into())),
    };
    let graph = Graph::of_erased_fn(erased_fn);
    let target = Guard(target);
    if let Err(unfinished) = DEFAULT.check_streamed(DEFAULT.stream_json(graph, text, None, target.0), target.0) {
        DEFAULT.decode_further(graph, target.0, Ok(Payload::Json(text.into()).into()), unfinished, &locate::place);
    }
    target.keep();
}

impl<C: 'static> Decoder<'_, C> {
    pub(crate) fn decode<T: DeserializeOwned + Validate<C>>(
        &self,
        document: Result<Document<'_>, RawReport>,
    ) -> Result<T, Report> {
        decoded!(self, C, document)
    }

    pub(super) fn decode_borrowed<'de, T: Deserialize<'de> + Validate<C>>(
        &self,
        document: Result<Document<'de>, RawReport>,
    ) -> Result<T, Report> {
        let mut target = Borrower { text: lendable(&document), result: Err(Report::EMPTY) };
        self.decode_into(erased::value::<T, C, WithContext>, Some(target.text), &mut target, document);
        target.result
    }

    /// Leaves the value or the report in the target. `lent` is the text that the value borrows from, if it does.
    #[inline(never)]
    pub(super) fn decode_into(
        &self,
        erased_fn: erased::ErasedFn,
        lent: Option<&str>,
        target: &mut dyn Target<C>,
        document: Result<Document<'_>, RawReport>,
    ) {
        let graph = Graph::of_erased_fn(erased_fn);
        let target = Guard(target);
        if let Err(unfinished) = self.check_streamed(self.stream(graph, &document, lent, target.0), target.0) {
            self.decode_further(graph, target.0, document, unfinished, &locate::place);
        }
        target.keep();
    }

    #[inline]
    pub(super) fn decode_value<T: DeserializeOwned + Validate<C>>(&self, value: &Value) -> Result<T, Report> {
        let graph = graph::<T, C>();
        let (mut target, streamed) = self.read_value(graph, value);
        self.finish_value(graph, &mut target, value, streamed);
        Owner::into_inner(target)
    }

    #[inline(never)]
    fn finish_value(&self, graph: &Graph, target: &mut dyn Target<C>, value: &Value, streamed: Streamed) {
        let target = Guard(target);
        if let Err(unfinished) = self.check_streamed(streamed, target.0) {
            self.decode_further(graph, target.0, Ok(Payload::Value(value).into()), unfinished, &locate::place);
        }
        target.keep();
    }

    /// Decodes a query or a form, for which nothing is made or moved unless it is refused.
    #[cfg(feature = "query")]
    #[inline]
    pub(crate) fn decode_flat<T: DeserializeOwned + Validate<C>>(&self, flat: &Flat<'_>) -> Result<T, Report> {
        let mut target = Owner::new(Err(Report::EMPTY));
        self.flat_into(erased::whole::<T, C>, &mut target, flat);
        Owner::into_inner(target)
    }

    #[cfg(feature = "query")]
    #[inline(never)]
    fn flat_into(&self, erased_fn: erased::ErasedFn, target: &mut dyn Target<C>, flat: &Flat<'_>) {
        let graph = Graph::of_erased_fn(erased_fn);
        let target = Guard(target);
        let unread = Streamed::Not(Unexplained { offset: None, borrows: false });
        let streamed = if self.read_flat(graph, flat, target.0) { Streamed::Accepted } else { unread };
        if let Err(unfinished) = self.check_streamed(streamed, target.0) {
            self.decode_further(graph, target.0, Ok(flat.clone().into()), unfinished, &locate::place);
        }
        target.keep();
    }

    /// Runs the rules on a value that was read in one pass, which is all that valid input needs.
    #[inline(always)]
    fn check_streamed(&self, streamed: Streamed, target: &mut dyn Target<C>) -> Result<(), Unfinished> {
        match streamed {
            Streamed::Accepted => self.refine(target, self.settings.limits).map_err(Unfinished::Invalid),
            Streamed::Not(unexplained) => Err(Unfinished::Unread(unexplained)),
        }
    }

    #[inline(always)]
    fn refine(&self, target: &mut dyn Target<C>, limits: Limits) -> Result<(), RawReport> {
        let sink = Sink::all(limits);
        let mut depth = Depth::of(limits.depth);
        target.serve(Request::Refine(&mut depth, Some(&sink.check(self.context))));
        sink.finish().and_then(|()| limits.sanitized(&depth))
    }

    #[inline(never)]
    pub(super) fn decode_further(
        &self,
        graph: &Graph,
        target: &mut dyn Target<C>,
        mut document: Result<Document<'_>, RawReport>,
        unfinished: Unfinished,
        reporter: Reporter<'_>,
    ) {
        let (streamed, broken_rules) = match unfinished {
            Unfinished::Invalid(report) => (Streamed::Accepted, Some(report)),
            Unfinished::Unread(unexplained) => (Streamed::Not(unexplained), None),
        };
        let name = take_name(&mut document);
        let limits = self.settings.limits;
        let report = match self.deserialize(graph, document, streamed, target) {
            Ok(Decoded::Accepted(payload)) => {
                let Some(raw) = broken_rules.or_else(|| self.refine(target, limits).err()) else { return };
                self.report(graph, raw, payload, reporter)
            }
            Ok(Decoded::Refused(tree, unexplained)) => {
                let sink = Sink::all(limits);
                self.walk(graph, &tree, unexplained, sink.root());
                self.explained(graph, sink.finish(), &tree, unexplained, reporter)
            }
            Err(raw) => raw.close_unparsed(graph),
        };
        target.serve(Request::Fail(&mut named(report, name)));
    }

    /// Decodes a tree, whose issues go to `reporter`.
    #[cfg(feature = "config")]
    pub(crate) fn decode_tree<T: DeserializeOwned + Validate<C>>(
        &self,
        tree: Tree<'_>,
        reporter: Reporter<'_>,
    ) -> Result<T, Report> {
        let mut owner = Owner::new(Err(Report::EMPTY));
        let target = Guard(&mut owner);
        let unread = Unfinished::Unread(Unexplained { offset: None, borrows: false });
        self.decode_further(graph::<T, C>(), target.0, Ok(tree.into()), unread, reporter);
        target.keep();
        Owner::into_inner(owner)
    }

    /// Fills the target without a tree, if the document allows that.
    #[inline(always)]
    pub(super) fn stream(
        &self,
        graph: &'static Graph,
        document: &Result<Document<'_>, RawReport>,
        lent: Option<&str>,
        target: &mut dyn Target<C>,
    ) -> Streamed {
        match document.as_ref().map(|document| &document.payload) {
            Ok(Payload::Json(text)) => self.stream_json(graph, text, lent, target),
            #[cfg(feature = "query")]
            Ok(Payload::Flat(flat)) if self.read_flat(graph, flat, target) => Streamed::Accepted,
            _ => Streamed::Not(Unexplained { offset: None, borrows: lent.is_some() }),
        }
    }

    #[cfg(feature = "query")]
    #[inline(always)]
    fn read_flat(&self, graph: &'static Graph, flat: &Flat<'_>, target: &mut dyn Target<C>) -> bool {
        let Settings { strict, split_lists, html_forms, embedded_json, capacity, .. } = &self.settings;
        let syntax = Syntax { lists: split_lists.is_some(), form: html_forms.map(|(form, _)| form), ..Syntax::PLAIN };
        let reading = direct::FlatOptions { syntax, strict: *strict, max_depth: capacity.depth };
        embedded_json.is_none()
            && !self.settings.may_deny(graph, || true)
            && direct::read(graph, flat, &reading, &mut |reader| read(target, reader).is_none())
    }

    /// A target that is filled from a `Value` without a tree, if the `Value` allows that.
    #[inline]
    pub(super) fn read_value<T: DeserializeOwned>(&self, graph: &Graph, value: &Value) -> (Owner<T>, Streamed) {
        let Settings { strict, capacity, .. } = self.settings;
        if !KEEPS_DIGITS
            && self.settings.reads_in_one_pass(graph)
            && !self.settings.may_deny(graph, || true)
            && let Some(read) = value_reader::read(value, strict, capacity.depth)
        {
            return (Owner::new(Ok(read)), Streamed::Accepted);
        }
        (Owner::new(Err(Report::EMPTY)), Streamed::Not(Unexplained { offset: None, borrows: false }))
    }

    #[inline(always)]
    fn stream_json(&self, graph: &Graph, text: &str, lent: Option<&str>, target: &mut dyn Target<C>) -> Streamed {
        let Settings { strict, capacity, .. } = self.settings;
        let mut unexplained = Unexplained { offset: None, borrows: lent.is_some() };
        if self.settings.reads_in_one_pass(graph)
            && !self.settings.may_deny(graph, || text.contains("\\u0000"))
            && lent.is_none_or(|lent| core::ptr::eq(lent, text))
        {
            let Some(refusal) = read(target, &mut Reader::of_json(text, strict, capacity.depth)) else {
                return Streamed::Accepted;
            };
            unexplained.offset = if let DeErrorKind::Before(offset) = *refusal.why() { Some(offset) } else { None };
        }
        Streamed::Not(unexplained)
    }

    /// Fills the target if serde accepts the document, and the stream has not done so.
    pub(super) fn deserialize<'s>(
        &self,
        graph: &Graph,
        document: Result<Document<'s>, RawReport>,
        streamed: Streamed,
        target: &mut dyn Target<C>,
    ) -> Result<Decoded<'s>, RawReport> {
        let payload = document?.payload;
        let Streamed::Not(unexplained) = streamed else { return Ok(Decoded::Accepted(payload)) };
        let mut tree = self.settings.tree(graph, payload)?;
        // Under `strict()` the stream gives up on what only may be a fault.
        if unexplained.offset.is_none() || self.settings.strict {
            let options = self.settings.options(self.context);
            #[cfg(feature = "yaml")]
            crate::graph::misread::misread(&Walker::new(graph, &tree, options))?;
            self.settings.prepare(graph, &mut tree, options);
            let walker = self.settings.denying_walker(graph, &tree, options);
            if walker.denied.is_empty()
                && walker.may_decode()
                && read(target, &mut Reader::of_tree(walker.cursor(0), BorrowSource::Tree(&tree))).is_none()
            {
                return Ok(Decoded::Accepted(Payload::Tree(tree)));
            }
        }
        Ok(Decoded::Refused(tree, unexplained))
    }

    pub(super) fn walk(&self, graph: &Graph, tree: &Tree<'_>, unexplained: Unexplained, at: At<'_>) {
        let mut walker = self.settings.denying_walker(graph, tree, self.settings.options(self.context));
        // The stream also stops at what the walk's own reading takes: an escape, or what only may be a repeated key.
        walker.stopped_at = unexplained.offset.filter(|_| !unexplained.borrows && !self.settings.strict);
        walker.run(&at);
        walker.report_other_denied(Pass::new(&at, self.settings.capacity.depth));
    }

    /// A refusal that the walk has not explained is reported at the nearest known path.
    pub(super) fn explained(
        &self,
        graph: &Graph,
        walked: Result<(), RawReport>,
        tree: &Tree<'_>,
        unexplained: Unexplained,
        reporter: Reporter<'_>,
    ) -> Report {
        let walker = Walker::new(graph, tree, self.settings.options(self.context));
        let mut raw = walked.err().unwrap_or_else(|| {
            // A stream that gives up goes to the end of the text, which says nothing of where the fault is.
            let offset = unexplained.offset.filter(|at| *at < tree.source.len() && !graph.holds_secret(graph.root));
            let token = offset.map_or(0, |at| tree.token_before(at));
            let is_escaped = unexplained.borrows && tree.has(token, ESCAPED);
            let issue = Issue::of(if is_escaped { &m::ESCAPED } else { &m::INVALID_VALUE });
            issue.under(walker.cursor(0).path_to(token)).into()
        });
        if graph.buffers {
            explain_buffered(&mut raw, &walker);
        }
        reporter(raw, &walker)
    }

    /// Has `check` look at a document as a tree, and places its issues in the input.
    #[cfg(feature = "json")]
    pub(crate) fn inspect<T>(
        &self,
        graph: &Graph,
        mut document: Result<Document<'_>, RawReport>,
        check: impl FnOnce(&Tree<'_>, Options<'_>) -> Result<T, RawReport>,
    ) -> Result<T, Report> {
        let name = take_name(&mut document);
        let options = self.settings.options(self.context);
        let read = || {
            let mut tree = document?.payload.into_tree(options.max_depth)?;
            #[cfg(feature = "yaml")]
            crate::graph::misread::misread(&Walker::new(graph, &tree, options))?;
            self.settings.embedded_json.inspect(|edit| edit(graph, &mut tree, options));
            if graph.root_is_typed() || options.coerce != Coerce::NONE {
                prepare::coerce(graph, &mut tree, options);
            }
            Ok(tree)
        };
        let checked = read().map_err(|raw: RawReport| raw.close_unparsed(graph)).and_then(|tree| {
            let walker = self.settings.denying_walker(graph, &tree, options);
            let sink = Sink::all(self.settings.limits);
            walker.report_other_denied(Pass::new(&sink.root(), options.max_depth));
            sink.finish().and_then(|()| check(&tree, options)).map_err(|raw| locate::place(raw, &walker))
        });
        checked.map_err(|report| named(report, name))
    }

    /// The report on a document that serde has accepted.
    #[cold]
    pub(super) fn report(&self, graph: &Graph, raw: RawReport, payload: Payload<'_>, reporter: Reporter<'_>) -> Report {
        let options = self.settings.options(self.context);
        let tree = match payload {
            // The issues' paths are those of the value, which only the prepared tree has too.
            #[cfg(feature = "query")]
            Payload::Flat(_) => self.settings.tree(graph, payload).map(|mut tree| {
                self.settings.prepare(graph, &mut tree, options);
                tree
            }),
            // Text that serde accepted can still be too deep for a tree, in a part that serde skipped.
            _ => payload.into_tree(usize::MAX),
        };
        match tree {
            Ok(tree) => reporter(raw, &Walker::new(graph, &tree, options)),
            Err(_) => raw.close(),
        }
    }
}

/// Gives a report its file's name.
pub(super) fn named(mut report: Report, name: Option<String>) -> Report {
    if let Some(name) = name {
        report.name_source(name);
    }
    report
}

/// The part of the input that is the document's text. UTF-16 has none, as its text is a copy.
pub(super) fn lendable<'de>(document: &Result<Document<'de>, RawReport>) -> &'de str {
    if let Ok(Document { payload: Payload::Json(Cow::Borrowed(text)), .. }) = document { text } else { "" }
}
