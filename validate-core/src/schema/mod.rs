//! Schemas as data: exported from a type, loaded from JSON Schema or the shorthand, or built.
//!
//! Some rules are known only at run time, and other tools need to read ours. JSON Schema serves both: the shorthand and
//! the builder are expanded to it, and a type is exported as it. One form means one engine and one kind of report. The
//! price is that JSON Schema cannot say every rule. An export leaves such a rule out, and so is never stricter than its type.
//!
//! ```
//! use serde_json::json;
//! use validate_core::Schema;
//!
//! let schema = Schema::from_shorthand(&json!({"name": "string", "age?": "integer"}))?;
//! let report = schema.validate(&json!({"age": "old"})).unwrap_err();
//! assert_eq!(report.to_string(), "age: must be an integer, not a string\nname: is required");
//! # Ok::<(), validate_core::Report>(())
//! ```

mod builder;
mod check;
mod dialect;
pub(crate) mod export;
mod extension;
mod file;
pub(crate) mod formats;
pub(crate) mod keywords;
mod load;
mod output;
mod registry;
mod shorthand;
mod transform;
mod vocabulary;

pub use builder::{Builder, any, array, boolean, integer, number, object, string};
pub use extension::{Keyword, Loader, Scope, Subschema, Type};
pub use registry::{Plugin, Registry};

use crate::decode::locate;
use crate::document::coerce::Coerce;
use crate::document::tree::Tree;
use crate::document::{MAX_DEPTH, value};
use crate::gate::RawReport;
use crate::graph::Graph;
use crate::graph::walk::{Options, Walker};
use crate::prepare;
use crate::report::message as m;
use crate::report::{Issue, Report};
use crate::validate::Model;
use crate::validate::plan::WithContext;
use crate::validate::replay::Replay;
use crate::validate::sink::{At, Limits, Sink};
use check::{Program, ROOT};
use core::fmt;
use load::{Expansion, Loaded};
use serde_json::Value;
use std::sync::{Arc, OnceLock};
use transform::Mode;

/// Rules for untyped JSON. A schema is compiled once, `Send + Sync`, and cheap to clone.
#[derive(Clone)]
pub struct Schema(Arc<Compiled>);

struct Compiled {
    source: Source,
    warnings: Report,
}

#[allow(clippy::large_enum_variant, reason = "it is behind an `Arc` already")]
enum Source {
    /// With the exported form, which is made on first use.
    Derived(&'static Graph, OnceLock<Value>),
    /// The same, for a type with defaults from elsewhere.
    #[cfg(feature = "config")]
    Configured(std::boxed::Box<Graph>, OnceLock<Value>),
    Loaded {
        program: Program,
        expansion: Expansion,
        /// What the author wrote, unless that is JSON Schema.
        shorthand: Option<Value>,
        /// Like the graph, it is made on first use.
        expanded: OnceLock<Value>,
        graph: OnceLock<Graph>,
    },
}

impl Schema {
    /// The schema of a Rust type. Checking a value against it runs the type's own `Deserialize`,
    /// sanitizers and rules. Rules that need a context give `unchecked`.
    pub fn of<T: Model + ?Sized>() -> Self {
        Self::new(Source::Derived(Graph::of::<T, T::Context, WithContext>(), OnceLock::new()), Report::new())
    }

    fn new(source: Source, warnings: Report) -> Self {
        Self(Arc::new(Compiled { source, warnings }))
    }

    fn loaded(Loaded { program, expansion, warnings }: Loaded, shorthand: Option<Value>) -> Self {
        Self::new(
            Source::Loaded { program, expansion, shorthand, expanded: OnceLock::new(), graph: OnceLock::new() },
            warnings,
        )
    }

    /// What was passed over in a schema that has `$schema`, by its path: unknown keywords and formats, which assert
    /// nothing, and references and patterns that cannot be used in definitions that nothing refers to.
    pub fn warnings(&self) -> &Report {
        &self.0.warnings
    }

    /// The expanded form: one document of JSON Schema 2020-12, with aliases resolved and keywords' defaults set.
    pub fn to_json_schema(&self) -> Value {
        match &self.0.source {
            #[cfg(feature = "config")]
            Source::Configured(..) => self.definition().clone(),
            Source::Derived(..) => self.definition().clone(),
            Source::Loaded { expanded, expansion, .. } => expanded.get_or_init(|| expansion.expanded()).clone(),
        }
    }

    /// The schema as it was written. For a type or a builder that is its JSON Schema.
    pub fn definition(&self) -> &Value {
        match &self.0.source {
            Source::Derived(graph, exported) => exported.get_or_init(|| export::standalone(graph)),
            #[cfg(feature = "config")]
            Source::Configured(graph, exported) => exported.get_or_init(|| export::standalone(graph)),
            Source::Loaded { shorthand, expansion, .. } => shorthand.as_ref().unwrap_or(&expansion.root),
        }
    }

    /// Whether the value passes. Stops at the first fault.
    pub fn is_valid(&self, value: &Value) -> bool {
        match &self.0.source {
            Source::Loaded { program, .. } => program.is_valid(value),
            Source::Derived(graph, _) => is_valid_copy(graph, value),
            #[cfg(feature = "config")]
            Source::Configured(graph, _) => is_valid_copy(graph, value),
        }
    }

    /// Checks until the first fault.
    ///
    /// # Errors
    /// A report with that one issue.
    pub fn validate_first(&self, value: &Value) -> Result<(), Report> {
        self.run(value, Sink::first)
    }

    /// Checks the whole value. An async rule that is reached gives `needs_async`.
    ///
    /// # Errors
    /// A report with every issue, up to 1,000.
    pub fn validate(&self, value: &Value) -> Result<(), Report> {
        self.run(value, || Sink::all(Limits::DEFAULT))
    }

    /// Checks the whole value, with async rules.
    ///
    /// # Errors
    /// A report with every issue, up to 1,000.
    pub async fn validate_async(&self, value: &Value) -> Result<(), Report> {
        let round = |replay: &mut Replay| {
            replay.round(Limits::DEFAULT, &(), |at| self.walk(value, &at), |_| {}, Some(Issue::of(&m::NEEDS_ASYNC)))
        };
        let checked = Replay::run(Limits::DEFAULT, round).await;
        checked.map_err(|raw| self.report(raw, value))
    }

    /// Fills in defaults and drops undeclared fields, at every depth. Nothing is coerced, and nothing is dropped that a
    /// valid value needs to stay valid.
    ///
    /// Like `fill` and `coerce`, it leaves a value of more than 128 levels as it is.
    #[must_use]
    pub fn normalize(&self, value: Value) -> Value {
        self.reshape(value, Mode::Normalize)
    }

    /// Gives each missing declared field its empty form: `[]`, an object filled in turn, or null.
    #[must_use]
    pub fn fill(&self, value: Value) -> Value {
        self.reshape(value, Mode::Fill)
    }

    /// Converts values to the types that the schema wants, where nothing is lost by it.
    #[must_use]
    pub fn coerce(&self, value: Value, kinds: Coerce) -> Value {
        let Ok(mut tree) = value::to_tree(&value, MAX_DEPTH) else { return value };
        prepare::coerce(self.graph(), &mut tree, Options { coerce: kinds, ..Options::DEFAULT });
        value::from_tree(&tree, 0)
    }

    /// Coerces, normalizes and validates.
    ///
    /// # Errors
    /// The issues of the normalized value.
    pub fn parse(&self, value: Value, kinds: Coerce) -> Result<Value, Report> {
        let (value, sent) = self.prepared(value, kinds);
        self.validate(&value).map_err(|report| with_defaults_marked(report, sent, &value))?;
        Ok(value)
    }

    /// [`parse`](Self::parse) with async rules.
    ///
    /// # Errors
    /// The issues of the normalized value.
    pub async fn parse_async(&self, value: Value, kinds: Coerce) -> Result<Value, Report> {
        let (value, sent) = self.prepared(value, kinds);
        self.validate_async(&value).await.map_err(|report| with_defaults_marked(report, sent, &value))?;
        Ok(value)
    }

    /// The value coerced and normalized, and what it was before it got any defaults.
    fn prepared(&self, value: Value, kinds: Coerce) -> (Value, Option<Value>) {
        let value = self.coerce(value, kinds);
        let has_defaults = match &self.0.source {
            Source::Loaded { program, .. } => program.nodes.iter().any(|node| node.default.is_some()),
            _ => false,
        };
        let sent = has_defaults.then(|| value.clone());
        (self.normalize(value), sent)
    }

    /// The graph of a Rust type's schema.
    #[cfg(feature = "proptest")]
    pub(crate) fn derived_graph(&self) -> Option<&Graph> {
        (!matches!(self.0.source, Source::Loaded { .. })).then(|| self.graph())
    }

    fn graph(&self) -> &Graph {
        match &self.0.source {
            Source::Derived(graph, _) => graph,
            #[cfg(feature = "config")]
            Source::Configured(graph, _) => graph,
            Source::Loaded { graph, program, .. } => graph.get_or_init(|| program.to_graph()),
        }
    }

    fn reshape(&self, value: Value, mode: Mode) -> Value {
        match &self.0.source {
            Source::Derived(graph, _) => transform::derived::reshape(graph, value, mode),
            #[cfg(feature = "config")]
            Source::Configured(graph, _) => transform::derived::reshape(graph, value, mode),
            Source::Loaded { program, .. } => transform::loaded::reshape(program, ROOT, value, mode, 0),
        }
    }

    fn run(&self, value: &Value, sink: fn() -> Sink<'static>) -> Result<(), Report> {
        if matches!(&self.0.source, Source::Loaded { program, .. } if program.is_plainly_valid(value)) {
            return Ok(());
        }
        let sink = sink();
        self.walk(value, &sink.root());
        sink.finish().map_err(|raw| self.report(raw, value))
    }

    fn report(&self, raw: RawReport, value: &Value) -> Report {
        // Copying the value costs more than checking it, and only a type or a schema with a secret needs the copy.
        let has_secret = match &self.0.source {
            Source::Loaded { program, .. } => program.nodes.iter().any(|node| node.is_secret),
            _ => self.graph().holds_secret(self.graph().root),
        };
        if !has_secret {
            return raw.close();
        }
        match value::to_tree(value, MAX_DEPTH) {
            Ok(tree) => locate::close(raw, &Walker::new(self.graph(), &tree, Options::DEFAULT)),
            Err(issue) => issue.into(),
        }
    }

    fn walk(&self, value: &Value, at: &At<'_>) {
        match &self.0.source {
            Source::Derived(graph, _) => walk_copy(graph, value, at),
            #[cfg(feature = "config")]
            Source::Configured(graph, _) => walk_copy(graph, value, at),
            Source::Loaded { program, .. } => program.report(value, MAX_DEPTH, at),
        }
    }
}

/// Marks the issues of the parts of `value` that were not sent.
fn with_defaults_marked(mut report: Report, sent: Option<Value>, value: &Value) -> Report {
    let Some(sent) = sent else { return report };
    for issue in &mut report.issues {
        let pointer = issue.path().pointer();
        if sent.pointer(&pointer).is_none() && value.pointer(&pointer).is_some() {
            issue.set_param("default", true);
        }
    }
    report
}

#[inline(never)]
fn is_valid_copy(graph: &Graph, value: &Value) -> bool {
    let sink = Sink::verdict();
    walk_copy(graph, value, &sink.root());
    sink.passed()
}

#[inline(never)]
fn walk_copy(graph: &Graph, value: &Value, at: &At<'_>) {
    match value::to_tree(value, MAX_DEPTH) {
        Ok(tree) => walk_typed(graph, &tree, Options::DEFAULT, at),
        Err(issue) => at.report(issue),
    }
}

fn walk_typed(graph: &Graph, tree: &Tree<'_>, options: Options<'_>, at: &At<'_>) {
    let walker = Walker::new(graph, tree, options);
    walker.run(at);
    if walker.has_skipped() && at.sink.passed() {
        at.report(Issue::unchecked("some rules need a context, or a type that does not implement `Deserialize`"));
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Schema({})", self.definition())
    }
}
