//! Validates JSON against rules that are known only at run time, and exports a type's rules as JSON Schema.
//!
//! Needs the feature `json`, which is on by default.
//!
//! A [`Schema`] checks a `serde_json::Value`, and gives the same kind of report as a derived type. There are four ways
//! to get one:
//!
//! - [`Schema::of`] exports the rules of a Rust type.
//! - [`Schema::from_json_schema`] loads a JSON Schema document.
//! - [`Schema::from_shorthand`] loads a shorter notation that looks like the data.
//! - [`object`], [`string`] and the other functions here start a [`Builder`].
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
//!
//! Every schema can be written out as JSON Schema. A rule that JSON Schema cannot express, such as `custom`, is left
//! out of that document. [Schemas](crate::manual::reference::schemas) has the details.

// The compiler generates code for every plain function of a library, but for an `inline` one only where it is called. Most
// programs use no schema, so in an unoptimized build all that exports, loads or runs one is `inline`. A function without the
// attribute would be compiled here, with all that it calls. An optimized build is left alone: see docs/architecture.md.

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

/// A compiled set of rules for a `serde_json::Value`.
///
/// Needs the feature `json`, which is on by default.
///
/// Use it to check JSON that has no Rust type, or to export a type's rules as JSON Schema. It is `Send + Sync` and
/// cheap to clone, so build it once and share it. The module [`schema`](crate::schema) lists the ways to get one.
///
/// ```
/// use serde_json::json;
/// use validate_core::Schema;
///
/// let document = json!({"properties": {"age": {"type": "integer", "minimum": 18}}});
/// let schema = Schema::from_json_schema(&document)?;
/// assert!(schema.is_valid(&json!({"age": 36})));
///
/// let report = schema.validate(&json!({"age": 17})).unwrap_err();
/// assert_eq!(report.to_string(), "age: must be at least 18");
/// # Ok::<(), validate_core::Report>(())
/// ```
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
    /// Returns the schema of a Rust type. Call [`to_json_schema`](Self::to_json_schema) on it to export the type's
    /// rules.
    ///
    /// ```
    /// use validate_core::{Schema, Validate};
    ///
    /// #[derive(Debug, serde::Deserialize, Validate)]
    /// struct Server {
    ///     #[validate(min = 1024)]
    ///     port: u16,
    /// }
    ///
    /// let document = Schema::of::<Server>().to_json_schema();
    /// assert_eq!(document["properties"]["port"]["minimum"], 1024);
    /// ```
    ///
    /// Checking a value against this schema runs the type's own `Deserialize`, sanitizers and rules. A rule that needs
    /// a context gives an issue with the code `unchecked`.
    pub fn of<T: Model + ?Sized>() -> Self {
        Self::new(Source::Derived(Graph::of::<T, T::Context, WithContext>(), OnceLock::new()), Report::new())
    }

    #[cfg_attr(unoptimized, inline)]
    fn new(source: Source, warnings: Report) -> Self {
        Self(Arc::new(Compiled { source, warnings }))
    }

    #[cfg_attr(unoptimized, inline)]
    fn loaded(Loaded { program, expansion, warnings }: Loaded, shorthand: Option<Value>) -> Self {
        Self::new(
            Source::Loaded { program, expansion, shorthand, expanded: OnceLock::new(), graph: OnceLock::new() },
            warnings,
        )
    }

    /// The parts of a loaded schema that were ignored, each with its path in the schema.
    ///
    /// They are unknown keywords and formats, and unusable references and patterns in definitions that nothing refers
    /// to. Only a schema with `$schema` has warnings. Without `$schema`, the same problems make loading fail.
    #[cfg_attr(unoptimized, inline)]
    pub fn warnings(&self) -> &Report {
        &self.0.warnings
    }

    /// Exports the schema as one JSON Schema 2020-12 document.
    ///
    /// Aliases of types are resolved, and the defaults of custom keywords are filled in.
    #[cfg_attr(unoptimized, inline)]
    pub fn to_json_schema(&self) -> Value {
        match &self.0.source {
            #[cfg(feature = "config")]
            Source::Configured(..) => self.definition().clone(),
            Source::Derived(..) => self.definition().clone(),
            Source::Loaded { expanded, expansion, .. } => expanded.get_or_init(|| expansion.expanded()).clone(),
        }
    }

    /// The schema as it was written, before expansion. For a Rust type or a builder, this is its JSON Schema.
    #[cfg_attr(unoptimized, inline)]
    pub fn definition(&self) -> &Value {
        match &self.0.source {
            Source::Derived(graph, exported) => exported.get_or_init(|| export::standalone(graph)),
            #[cfg(feature = "config")]
            Source::Configured(graph, exported) => exported.get_or_init(|| export::standalone(graph)),
            Source::Loaded { shorthand, expansion, .. } => shorthand.as_ref().unwrap_or(&expansion.root),
        }
    }

    /// Returns whether the value passes. It stops at the first problem.
    #[cfg_attr(unoptimized, inline)]
    pub fn is_valid(&self, value: &Value) -> bool {
        match &self.0.source {
            Source::Loaded { program, .. } => program.is_valid(value),
            Source::Derived(graph, _) => is_valid_copy(graph, value),
            #[cfg(feature = "config")]
            Source::Configured(graph, _) => is_valid_copy(graph, value),
        }
    }

    /// Checks the value, and stops at the first problem.
    ///
    /// # Errors
    /// A report with that one issue.
    #[cfg_attr(unoptimized, inline)]
    pub fn validate_first(&self, value: &Value) -> Result<(), Report> {
        self.run(value, Sink::first)
    }

    /// Checks the whole value.
    ///
    /// It does not run async rules: reaching one gives an issue with the code `needs_async`. Use
    /// [`validate_async`](Self::validate_async) for those.
    ///
    /// # Errors
    /// A report with every issue, up to 1,000.
    #[cfg_attr(unoptimized, inline)]
    pub fn validate(&self, value: &Value) -> Result<(), Report> {
        self.run(value, || Sink::all(Limits::DEFAULT))
    }

    /// Like [`validate`](Self::validate), but also runs async rules.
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

    /// Fills in defaults and removes undeclared fields, at every depth.
    ///
    /// It does not convert types or validate. It never removes a field that a valid value needs in order to stay valid.
    ///
    /// ```
    /// use serde_json::json;
    /// use validate_core::Schema;
    ///
    /// let schema = Schema::from_shorthand(&json!({"page": {"$type": "integer", "default": 1}}))?;
    /// assert_eq!(schema.normalize(json!({"debug": true})), json!({"page": 1}));
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    ///
    /// A value that is nested more than 128 levels deep is returned unchanged, as it is by `fill` and `coerce`.
    #[must_use]
    #[cfg_attr(unoptimized, inline)]
    pub fn normalize(&self, value: Value) -> Value {
        self.reshape(value, Mode::Normalize)
    }

    /// Adds each declared field that is missing, with an empty value.
    ///
    /// A list gets `[]`, an object gets its own fields filled in the same way, and any other field gets null.
    ///
    /// ```
    /// use serde_json::json;
    /// use validate_core::Schema;
    ///
    /// let schema = Schema::from_shorthand(&json!({"name": "string", "tags": ["string"]}))?;
    /// assert_eq!(schema.fill(json!({})), json!({"name": null, "tags": []}));
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    #[must_use]
    #[cfg_attr(unoptimized, inline)]
    pub fn fill(&self, value: Value) -> Value {
        self.reshape(value, Mode::Fill)
    }

    /// Converts values to the types that the schema expects, where no information is lost.
    ///
    /// ```
    /// use serde_json::json;
    /// use validate_core::{Coerce, Schema};
    ///
    /// let schema = Schema::from_shorthand(&json!({"page": "integer"}))?;
    /// assert_eq!(schema.coerce(json!({"page": "2"}), Coerce::NUMBER), json!({"page": 2}));
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    #[must_use]
    #[cfg_attr(unoptimized, inline)]
    pub fn coerce(&self, value: Value, kinds: Coerce) -> Value {
        let Ok(mut tree) = value::to_tree(&value, MAX_DEPTH) else { return value };
        prepare::coerce(self.graph(), &mut tree, Options { coerce: kinds, ..Options::DEFAULT });
        value::from_tree(&tree, 0)
    }

    /// Cleans up a value and checks it: [`coerce`](Self::coerce), then [`normalize`](Self::normalize), then
    /// [`validate`](Self::validate).
    ///
    /// ```
    /// use serde_json::json;
    /// use validate_core::{Coerce, Schema};
    ///
    /// let schema = Schema::from_shorthand(&json!({"page": "integer"}))?;
    /// assert_eq!(schema.parse(json!({"page": "2", "debug": true}), Coerce::ALL)?, json!({"page": 2}));
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    ///
    /// # Errors
    /// A report with every issue of the normalized value.
    #[cfg_attr(unoptimized, inline)]
    pub fn parse(&self, value: Value, kinds: Coerce) -> Result<Value, Report> {
        let (value, sent) = self.prepared(value, kinds);
        self.validate(&value).map_err(|report| with_defaults_marked(report, sent, &value))?;
        Ok(value)
    }

    /// Like [`parse`](Self::parse), but also runs async rules.
    ///
    /// # Errors
    /// A report with every issue of the normalized value.
    pub async fn parse_async(&self, value: Value, kinds: Coerce) -> Result<Value, Report> {
        let (value, sent) = self.prepared(value, kinds);
        self.validate_async(&value).await.map_err(|report| with_defaults_marked(report, sent, &value))?;
        Ok(value)
    }

    /// The value coerced and normalized, and what it was before it got any defaults.
    #[cfg_attr(unoptimized, inline)]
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
    #[cfg_attr(unoptimized, inline)]
    pub(crate) fn derived_graph(&self) -> Option<&Graph> {
        (!matches!(self.0.source, Source::Loaded { .. })).then(|| self.graph())
    }

    #[cfg_attr(unoptimized, inline)]
    fn graph(&self) -> &Graph {
        match &self.0.source {
            Source::Derived(graph, _) => graph,
            #[cfg(feature = "config")]
            Source::Configured(graph, _) => graph,
            Source::Loaded { graph, program, .. } => graph.get_or_init(|| program.to_graph()),
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn reshape(&self, value: Value, mode: Mode) -> Value {
        match &self.0.source {
            Source::Derived(graph, _) => transform::derived::reshape(graph, value, mode),
            #[cfg(feature = "config")]
            Source::Configured(graph, _) => transform::derived::reshape(graph, value, mode),
            Source::Loaded { program, .. } => transform::loaded::reshape(program, ROOT, value, mode, 0),
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn run(&self, value: &Value, sink: fn() -> Sink<'static>) -> Result<(), Report> {
        if matches!(&self.0.source, Source::Loaded { program, .. } if program.is_plainly_valid(value)) {
            return Ok(());
        }
        let sink = sink();
        self.walk(value, &sink.root());
        sink.finish().map_err(|raw| self.report(raw, value))
    }

    #[cfg_attr(unoptimized, inline)]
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

    #[cfg_attr(unoptimized, inline)]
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
#[cfg_attr(unoptimized, inline)]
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

#[cfg_attr(unoptimized, inline)]
fn walk_typed(graph: &Graph, tree: &Tree<'_>, options: Options<'_>, at: &At<'_>) {
    let walker = Walker::new(graph, tree, options);
    walker.run(at);
    if walker.has_skipped() && at.sink.passed() {
        at.report(Issue::unchecked("some rules need a context, or a type that does not implement `Deserialize`"));
    }
}

impl fmt::Debug for Schema {
    #[cfg_attr(unoptimized, inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Schema({})", self.definition())
    }
}
