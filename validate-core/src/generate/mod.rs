//! Test data from the rules, as `proptest` strategies.
//!
//! A type and a loaded schema both come here as JSON Schema. A document is drawn from that, and the real decoder is
//! asked about it. A schema cannot state every rule, so what the decoder reports is added to what is known of that value,
//! which is then drawn again.
//!
//! So no rule needs a generator of its own, and no sample is wrong. The price is that a rule which tells nothing, as
//! `custom` does, is passed only by luck. For `#[validate(bytes(max = 4))] code: String`:
//!
//! ```text
//! the schema says     {"type": "string"}
//! drawn               "héllo w"     the decoder: must be at most 4 bytes long
//! learned             at most 4 characters, all ASCII
//! drawn again         "k3"          the decoder: valid
//! ```
//!
//! | file | its job |
//! |---|---|
//! | `limits`, `bound` | what one value must meet |
//! | `gather` | which subschemas apply to it, with one branch of each alternative |
//! | `draw`, `numbers`, `text`, `patterns`, `formats` | a value within those limits |
//! | `compared` | the limits that come from the value of another field |
//! | `broken`, `repair` | which rule an issue reports, and what that tells of the limits |
//! | `faults` | a value just outside one of them |
//! | `search`, `judge` | the rounds of drawing and asking, and when to stop |
//! | `shrink` | smaller documents with the same verdict |
//! | `given` | the values that `with` gives |
//! | `foreign` | what a type without the derive accepts |

mod bound;
mod broken;
mod compared;
mod draw;
mod faults;
mod foreign;
mod formats;
mod gather;
mod given;
mod judge;
mod limits;
mod numbers;
mod patterns;
mod random;
mod repair;
mod search;
mod shrink;
mod text;

use crate::decode::Decoder;
use crate::document::Document;
use crate::graph::Graph;
use crate::report::message as m;
use crate::report::{Issue, Path, Report};
use crate::schema::{Schema, export};
use crate::validate::Model;
use crate::validate::plan::WithContext;
use core::any::{Any, type_name};
use core::fmt;
use gather::Rules;
use given::Given;
use judge::{Found, Judge};
use proptest::strategy::{BoxedStrategy, Strategy};
use search::{Goal, Search};
use serde_core::Serialize;
use serde_core::de::DeserializeOwned;
use serde_json::Value;
use std::rc::Rc;
use std::string::{String, ToString};
use std::vec::Vec;

/// Generates valid and invalid test data from the rules of a type or a schema, as proptest strategies.
///
/// Needs the feature `proptest`.
///
/// See [Write tests](crate::manual::guides::tests).
///
/// ```
/// use proptest::prelude::*;
/// use validate_core::{Generator, Validate, from_value};
///
/// #[derive(Debug, serde::Deserialize, Validate)]
/// struct Item {
///     #[validate(pattern = "^[A-Z]{3}$")]
///     sku: String,
///     #[validate(min = 1, max = 10)]
///     quantity: u8,
/// }
///
/// let items = Generator::<Item>::new();
/// proptest!(|(item in items.valid())| prop_assert!(item.quantity <= 10));
/// proptest!(|(case in items.invalid_json())| {
///     let report = from_value::<Item>(case.json()).unwrap_err();
///     prop_assert_eq!(report.at(case.path()).count(), 1);
/// });
/// ```
///
/// The decoder confirms each sample, also while it shrinks. Async rules are not run. If no sample is found within about
/// a second, the test is aborted with a message that names the field.
pub struct Generator<T: Model> {
    rules: Rc<Rules>,
    /// The schema that judges the samples in place of `T`.
    schema: Option<Schema>,
    given: Vec<Given>,
    context: Option<Rc<T::Context>>,
}

impl Generator<Value> {
    /// Creates a generator of JSON documents for a [`Schema`].
    pub fn from_schema(schema: &Schema) -> Self {
        let definition = match schema.derived_graph() {
            Some(graph) => export::for_samples(graph, foreign::narrow),
            None => schema.to_json_schema(),
        };
        Self { rules: Rc::new(Rules::new(definition)), schema: Some(schema.clone()), given: Vec::new(), context: None }
    }
}

impl<T: Model + DeserializeOwned + 'static> Generator<T> {
    /// Creates a generator for the type `T`.
    pub fn new() -> Self {
        let definition = export::for_samples(Graph::of::<T, T::Context, WithContext>(), foreign::narrow);
        Self { rules: Rc::new(Rules::new(definition)), schema: None, given: Vec::new(), context: None }
    }

    /// Takes the values of one field from your own strategy. Those values do not shrink.
    ///
    /// Use it for a field whose rule random values rarely pass, such as an id that must exist. Write `path` as a report
    /// does, with `[]` for every item or entry: `items[].sku`. If you give a path twice, the later call wins. A path
    /// that leads to no field aborts the test.
    ///
    /// ```
    /// use proptest::prelude::*;
    /// use validate_core::Generator;
    ///
    /// # #[derive(Debug, serde::Deserialize, validate_core::Validate)]
    /// # struct Item { sku: String }
    /// let items = Generator::<Item>::new().with("sku", Just("ABC"));
    /// proptest!(|(item in items.valid())| prop_assert_eq!(item.sku, "ABC"));
    /// ```
    #[must_use]
    pub fn with(mut self, path: &str, values: impl Strategy<Value: Serialize> + 'static) -> Self {
        self.given.insert(0, Given::new(path, values));
        self
    }

    /// Sets the context of the rules. You must call this for a type with `#[validate(context = …)]`.
    #[must_use]
    pub fn context(mut self, context: T::Context) -> Self {
        self.context = Some(Rc::new(context));
        self
    }

    /// A strategy for values of `T` that are sanitized and pass the rules.
    pub fn valid(&self) -> BoxedStrategy<T>
    where
        T: fmt::Debug,
    {
        let decode = |json: Value| {
            let mut value: T = serde_json::from_str(&json.to_string()).ok()?;
            value.sanitize();
            Some(value)
        };
        self.valid_json().prop_filter_map("the type refuses a document that it accepted before", decode).boxed()
    }

    /// A strategy for JSON documents that decode to a valid `T`.
    pub fn valid_json(&self) -> BoxedStrategy<Value> {
        self.search(Goal::Valid).prop_map(|found| found.json).boxed()
    }

    /// A strategy for JSON documents with exactly one problem, each with the path and the code to expect.
    pub fn invalid_json(&self) -> BoxedStrategy<InvalidCase> {
        let case = |found: Found| Some(InvalidCase { json: found.json, issue: found.issue? });
        self.search(Goal::OneFault).prop_filter_map("the document has no fault", case).boxed()
    }

    fn search(&self, goal: Goal) -> Search {
        Search::new(goal, self.rules.clone(), self.given.clone(), self.judge())
    }

    fn judge(&self) -> Result<Judge, String> {
        if let Some(schema) = self.schema.clone() {
            return Ok(Rc::new(move |json| issues(schema.validate(json).err())));
        }
        let no_context: Rc<dyn Any> = Rc::new(());
        let Some(context) = self.context.clone().or_else(|| no_context.downcast().ok()) else {
            return Err(std::format!("the rules of `{}` need `.context(…)`", type_name::<T>()));
        };
        Ok(Rc::new(move |json| {
            // Only then does a report have the arguments that come from the context.
            let decoder = Decoder::new().context(&*context).include_values();
            let text = json.to_string();
            issues(decoder.decode::<T>(Document::json(text.as_bytes().into(), decoder.settings.capacity)).err())
        }))
    }
}

/// The faults of a document, which an async rule that was not run is none of.
fn issues(report: Option<Report>) -> Vec<Issue> {
    report.into_iter().flatten().filter(|issue| !issue.is(&m::NEEDS_ASYNC)).collect()
}

impl<T: Model + DeserializeOwned + 'static> Default for Generator<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Model> Clone for Generator<T> {
    fn clone(&self) -> Self {
        let Self { rules, schema, given, context } = self;
        Self { rules: rules.clone(), schema: schema.clone(), given: given.clone(), context: context.clone() }
    }
}

impl<T: Model> fmt::Debug for Generator<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Generator<{}>", type_name::<T>())
    }
}

/// A JSON document with exactly one problem, and the path and code of the issue that it should cause.
///
/// Needs the feature `proptest`.
///
/// You get these from [`Generator::invalid_json`].
///
/// ```
/// use proptest::prelude::*;
/// use validate_core::{Generator, Validate, from_value};
///
/// #[derive(Debug, serde::Deserialize, Validate)]
/// struct Server {
///     #[validate(min = 1024)]
///     port: u16,
/// }
///
/// proptest!(|(case in Generator::<Server>::new().invalid_json())| {
///     let report = from_value::<Server>(case.json()).unwrap_err();
///     let issue = report.iter().next().unwrap();
///     prop_assert_eq!((issue.path(), issue.code()), (case.path(), case.code()));
/// });
/// ```
#[derive(Clone)]
pub struct InvalidCase {
    json: Value,
    issue: Issue,
}

impl InvalidCase {
    /// The invalid document.
    pub fn json(&self) -> &Value {
        &self.json
    }

    /// The path of the issue that the document causes.
    pub fn path(&self) -> &Path {
        self.issue.path()
    }

    /// The code of the issue that the document causes.
    pub fn code(&self) -> &str {
        self.issue.code()
    }
}

impl fmt::Debug for InvalidCase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut case = f.debug_struct("InvalidCase");
        case.field("path", self.path()).field("code", &self.code());
        case.field("json", &format_args!("{}", self.json)).finish()
    }
}
