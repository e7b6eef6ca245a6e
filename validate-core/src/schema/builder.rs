//! Schemas written in Rust, with closures as rules.

use super::Schema;
use super::extension::{Action, Attached, Scope};
use super::keywords::{self, Keywords, SimpleRule, merge, of_kinds, one};
use super::load::{self, Attachment, Attachments};
use super::vocabulary::Vocabulary;
use crate::document::{Kinds, value};
use crate::report::message as m;
use crate::report::{Issue, Number, Param, Path, Report};
use crate::rules::bounds::Op;
use crate::rules::formats::table::Format;
use crate::validate::info::Relation;
use crate::validate::verdict::RuleOutput;
use core::fmt;
use serde_json::{Map, Value};
use std::string::String;
use std::sync::Arc;
use std::vec::Vec;

/// Builds a [`Schema`] in Rust code.
///
/// Needs the feature `json`, which is on by default.
///
/// Start with a function such as [`object`] or [`string`], add rules, and call [`build`](Self::build). `T` is the Rust
/// type in which your closures receive the value.
///
/// ```
/// use serde_json::json;
/// use validate_core::schema;
///
/// let schema = schema::object()
///     .field("name", schema::string().min(3).rule(|name, _| name != "root"))
///     .optional("age", schema::integer().min(18))
///     .closed()
///     .build()?;
/// assert!(schema.is_valid(&json!({"name": "ada"})));
/// assert!(!schema.is_valid(&json!({"name": "root"})));
/// # Ok::<(), validate_core::Report>(())
/// ```
#[must_use = "a builder does nothing until it is built"]
pub struct Builder<T> {
    draft: Draft,
    read: fn(&Value) -> Option<T>,
}

#[derive(Clone)]
struct Draft {
    kinds: Kinds,
    keywords: Keywords,
    is_nullable: bool,
    own: Attachment,
    below: Attachments,
    /// Mistakes, with paths into the JSON Schema.
    report: Report,
}

fn builder<T>(kinds: Kinds, read: fn(&Value) -> Option<T>) -> Builder<T> {
    let (own, below, report) = Default::default();
    Builder { draft: Draft { kinds, keywords: of_kinds(kinds), is_nullable: false, own, below, report }, read }
}

/// Starts a schema for a string.
///
/// Needs the feature `json`, which is on by default.
///
/// ```
/// use serde_json::json;
/// use validate_core::schema;
///
/// let name = schema::string().min(3).build()?;
/// assert!(name.is_valid(&json!("ada")));
/// assert!(!name.is_valid(&json!("al")));
/// # Ok::<(), validate_core::Report>(())
/// ```
#[cfg_attr(unoptimized, inline)]
pub fn string() -> Builder<String> {
    builder(Kinds::STRING, |value| value.as_str().map(String::from))
}

/// Starts a schema for an integer in the range of `i64`.
///
/// Needs the feature `json`, which is on by default.
///
/// ```
/// use serde_json::json;
/// use validate_core::schema;
///
/// let age = schema::integer().min(18).build()?;
/// assert!(age.is_valid(&json!(36)));
/// assert!(!age.is_valid(&json!(36.5)));
/// # Ok::<(), validate_core::Report>(())
/// ```
#[cfg_attr(unoptimized, inline)]
pub fn integer() -> Builder<i64> {
    // JSON Schema counts 1.0 as an integer.
    builder(Kinds::INTEGER, |value| value.as_i64().or_else(|| Some(value.as_f64()? as i64))).min(i64::MIN).max(i64::MAX)
}

/// Starts a schema for a number, with or without a fraction.
///
/// Needs the feature `json`, which is on by default.
///
/// ```
/// use serde_json::json;
/// use validate_core::schema;
///
/// let price = schema::number().gt(0).build()?;
/// assert!(price.is_valid(&json!(19.99)));
/// assert!(!price.is_valid(&json!(0)));
/// # Ok::<(), validate_core::Report>(())
/// ```
#[cfg_attr(unoptimized, inline)]
pub fn number() -> Builder<f64> {
    builder(Kinds::NUMBER, Value::as_f64)
}

/// Starts a schema for a boolean.
///
/// Needs the feature `json`, which is on by default.
///
/// ```
/// use serde_json::json;
/// use validate_core::schema;
///
/// let accepted = schema::boolean().eq(true).build()?;
/// assert!(accepted.is_valid(&json!(true)));
/// assert!(!accepted.is_valid(&json!(false)));
/// # Ok::<(), validate_core::Report>(())
/// ```
#[cfg_attr(unoptimized, inline)]
pub fn boolean() -> Builder<bool> {
    builder(Kinds::BOOLEAN, Value::as_bool)
}

/// Starts a schema for an array in which every item matches `items`.
///
/// Needs the feature `json`, which is on by default.
///
/// ```
/// use serde_json::json;
/// use validate_core::schema;
///
/// let tags = schema::array(schema::string()).max(5).build()?;
/// assert!(tags.is_valid(&json!(["a", "b"])));
/// assert!(!tags.is_valid(&json!(["a", 1])));
/// # Ok::<(), validate_core::Report>(())
/// ```
pub fn array<T>(items: Builder<T>) -> Builder<Vec<Value>> {
    let mut array = builder(Kinds::ARRAY, |value| value.as_array().cloned());
    let items = array.draft.adopt(&Path::root().join("items"), items.draft);
    array.draft.keywords.insert("items".into(), items);
    array
}

/// Starts a schema for an object.
///
/// Needs the feature `json`, which is on by default.
///
/// It allows fields that you have not declared, unless you call [`closed`](Builder::closed).
///
/// ```
/// use serde_json::json;
/// use validate_core::schema;
///
/// let user = schema::object().field("name", schema::string()).build()?;
/// assert_eq!(user.validate(&json!({})).unwrap_err().to_string(), "name: is required");
/// # Ok::<(), validate_core::Report>(())
/// ```
#[cfg_attr(unoptimized, inline)]
pub fn object() -> Builder<Map<String, Value>> {
    builder(Kinds::OBJECT, |value| value.as_object().cloned())
}

/// Starts a schema that accepts any JSON value.
///
/// Needs the feature `json`, which is on by default.
///
/// ```
/// use serde_json::json;
/// use validate_core::schema;
///
/// let event = schema::object().field("payload", schema::any()).build()?;
/// assert!(event.is_valid(&json!({"payload": [1, "two"]})));
/// assert!(!event.is_valid(&json!({})));
/// # Ok::<(), validate_core::Report>(())
/// ```
#[cfg_attr(unoptimized, inline)]
pub fn any() -> Builder<Value> {
    builder(Kinds::ALL, |value| Some(value.clone()))
}

impl Draft {
    #[cfg_attr(unoptimized, inline)]
    fn build(self) -> Result<Schema, Report> {
        let mut root = any().draft;
        let schema = root.adopt(&Path::root(), self);
        match load::load(&Vocabulary::default(), &schema, &root.below) {
            Ok(loaded) if root.report.is_empty() => return Ok(Schema::loaded(loaded, None)),
            Ok(_) => {}
            Err(report) => root.report.extend(report),
        }
        Err(root.report)
    }

    /// Takes over the closures and mistakes of a schema at `path`, and gives its JSON.
    #[cfg_attr(unoptimized, inline)]
    fn adopt(&mut self, path: &Path, mut child: Self) -> Value {
        if child.is_nullable {
            // Not `anyOf`, which would move the schemas that closures are attached to.
            let allowed = child.keywords.remove("const").map(|only| one("enum", std::vec![only]));
            merge(&mut child.keywords, allowed.unwrap_or_default());
            allow_null(&mut child.keywords);
        }
        for (at, attachment) in child.below.values.into_iter().enumerate() {
            self.below.insert(&(path.pointer() + child.below.names.name(at)), attachment);
        }
        self.below.insert(&path.pointer(), child.own);
        for issue in child.report {
            self.report.push(issue.under(path.clone()));
        }
        child.keywords.into()
    }
}

#[cfg_attr(unoptimized, inline)]
fn allow_null(schema: &mut Keywords) {
    let listing = value::object(["type", "enum"].into_iter().filter_map(|keyword| schema.remove_entry(keyword)));
    schema.extend(keywords::nullable(listing));
    if let Some(Value::Array(further)) = schema.get_mut("allOf") {
        for schema in further {
            if let Value::Object(schema) = schema {
                allow_null(schema);
            }
        }
    }
}

macro_rules! bounds {
    ($($name:ident $rule:expr, $doc:literal)*) => {$(
        #[doc = $doc]
        pub fn $name(self, bound: impl Into<Number>) -> Self {
            self.with($rule, value::from_param(&Param::Number(bound.into())))
        }
    )*};
}

impl<T> Builder<T> {
    fn with(mut self, rule: SimpleRule, argument: impl Into<Value>) -> Self {
        match rule.keywords(&argument.into(), self.draft.kinds).filter(|keywords| !keywords.is_empty()) {
            Some(keywords) => merge(&mut self.draft.keywords, keywords),
            None => self.draft.report.push(
                Issue::with(&m::INVALID_SCHEMA, "does not suit this type, or JSON cannot hold its argument")
                    .at(rule.name()),
            ),
        }
        self
    }

    fn set(mut self, keyword: &str, argument: impl Into<Value>) -> Self {
        merge(&mut self.draft.keywords, one(keyword, argument));
        self
    }

    #[cfg_attr(unoptimized, inline)]
    fn attach(mut self, action: Action) -> Self {
        self.draft.own.rules.push(Attached {
            name: None,
            kinds: self.draft.kinds,
            action: Some(action),
            is_guarded: true,
            normalize: None,
        });
        self
    }

    bounds! {
        min SimpleRule::Bound(Op::Min), "Requires a number, or a length, to be at least `bound`."
        max SimpleRule::Bound(Op::Max), "Requires a number, or a length, to be at most `bound`."
        gt SimpleRule::Bound(Op::Gt), "Requires a number, or a length, to be more than `bound`."
        lt SimpleRule::Bound(Op::Lt), "Requires a number, or a length, to be less than `bound`."
        len SimpleRule::Bound(Op::Len), "Requires the length to be exactly `bound`."
    }

    /// Requires the value to equal `value`.
    pub fn eq(self, value: impl Into<T>) -> Self
    where
        T: Into<Value>,
    {
        self.with(SimpleRule::Relation(Relation::Eq), value.into())
    }

    /// Requires the value to be one of `values`.
    pub fn one_of(self, values: impl IntoIterator<Item = impl Into<T>>) -> Self
    where
        T: Into<Value>,
    {
        self.with(SimpleRule::Relation(Relation::OneOf), values.into_iter().map(Into::into).collect::<Vec<T>>())
    }

    /// Also allows null. Your closures are not called for a null.
    #[cfg_attr(unoptimized, inline)]
    pub fn nullable(mut self) -> Self {
        self.draft.is_nullable = true;
        self
    }

    /// Sets the `title` in the JSON Schema.
    #[cfg_attr(unoptimized, inline)]
    pub fn label(self, label: &str) -> Self {
        self.set("title", label)
    }

    /// Sets the `description` in the JSON Schema.
    #[cfg_attr(unoptimized, inline)]
    pub fn description(self, description: &str) -> Self {
        self.set("description", description)
    }

    /// Sets the value that [`Schema::normalize`] fills in when this field is missing.
    pub fn default(self, value: impl Into<T>) -> Self
    where
        T: Into<Value>,
    {
        self.set("default", value.into())
    }

    /// Like [`default`](Self::default), but computes the value each time, as for a timestamp.
    pub fn default_with(mut self, compute: impl Fn() -> T + Send + Sync + 'static) -> Self
    where
        T: Into<Value>,
    {
        self.draft.own.default = Some(Arc::new(move || Some(compute().into())));
        self
    }

    /// Adds a rule of your own, which runs only if the built-in rules passed.
    ///
    /// The closure gets the value and its [`Scope`]. It returns `bool`, `Result<(), Issue>` or `Result<(), Report>`.
    pub fn rule<R: RuleOutput>(self, rule: impl Fn(&T, &Scope<'_>) -> R + Send + Sync + 'static) -> Self
    where
        T: 'static,
    {
        let read = self.read;
        self.attach(Action::sync(move |value, scope| Asked(read(value).map(|value| rule(&value, scope)))))
    }

    /// Adds an async rule of your own, which [`Schema::validate_async`] runs.
    ///
    /// The closure gets the value and its path. In other ways it is like [`rule`](Self::rule).
    pub fn rule_async<F: Future<Output: RuleOutput> + Send>(
        self,
        rule: impl Fn(T, Path) -> F + Send + Sync + 'static,
    ) -> Self
    where
        T: 'static,
    {
        let read = self.read;
        self.attach(Action::deferred(move |value, path| {
            let started = read(&value).map(|value| rule(value, path));
            async move { Asked(if let Some(started) = started { Some(started.await) } else { None }) }
        }))
    }

    /// Compiles the schema.
    ///
    /// # Errors
    /// A report with every mistake, such as a malformed pattern, each with its path in the JSON Schema.
    #[cfg_attr(unoptimized, inline)]
    pub fn build(self) -> Result<Schema, Report> {
        self.draft.build()
    }
}

impl Builder<String> {
    /// Requires the string to match a regular expression, written as for JSON Schema's `pattern`.
    #[cfg_attr(unoptimized, inline)]
    pub fn pattern(self, pattern: &str) -> Self {
        self.with(SimpleRule::Relation(Relation::Pattern), pattern)
    }

    /// Requires the string to be an email address, as [`rules::email`](crate::rules::email) defines it.
    #[cfg_attr(unoptimized, inline)]
    pub fn email(self) -> Self {
        self.with(SimpleRule::Format(Format::Email), true)
    }

    /// Requires the string to have one of JSON Schema's formats, such as `date-time` or `uuid`.
    #[cfg_attr(unoptimized, inline)]
    pub fn format(self, name: &str) -> Self {
        self.set("format", name)
    }
}

impl Builder<i64> {
    bounds!(multiple_of SimpleRule::Relation(Relation::MultipleOf), "Requires a whole multiple of `bound`.");
}

impl Builder<f64> {
    bounds!(multiple_of SimpleRule::Relation(Relation::MultipleOf), "Requires a whole multiple of `bound`.");
}

impl Builder<Vec<Value>> {
    /// Requires that no two items are equal.
    #[cfg_attr(unoptimized, inline)]
    pub fn unique(self) -> Self {
        self.with(SimpleRule::Unique, true)
    }
}

impl Builder<Map<String, Value>> {
    /// Adds a field that is required, unless its schema has a default.
    pub fn field<F>(mut self, name: &str, schema: Builder<F>) -> Self {
        if schema.draft.own.default.is_none()
            && !schema.draft.keywords.contains_key("default")
            && let Value::Array(required) =
                self.draft.keywords.entry("required").or_insert_with(|| Value::Array(Vec::new()))
        {
            required.push(name.into());
        }
        self.optional(name, schema)
    }

    /// Adds a field that may be left out.
    pub fn optional<F>(mut self, name: &str, schema: Builder<F>) -> Self {
        let path = Path::root().join("properties").join(name);
        if self.draft.own.order.iter().any(|other| other == name) {
            self.draft.report.push(Issue::of(&m::DUPLICATE_FIELD).at("properties").at(name));
        }
        let schema = self.draft.adopt(&path, schema.draft);
        self.draft.keywords.entry("properties").or_insert_with(|| Map::new().into())[name] = schema;
        self.draft.own.order.push(name.into());
        self
    }

    /// Rejects fields that are not declared.
    #[cfg_attr(unoptimized, inline)]
    pub fn closed(self) -> Self {
        self.set("additionalProperties", false)
    }
}

impl<T> Clone for Builder<T> {
    #[cfg_attr(unoptimized, inline)]
    fn clone(&self) -> Self {
        Self { draft: self.draft.clone(), read: self.read }
    }
}

impl<T> fmt::Debug for Builder<T> {
    #[cfg_attr(unoptimized, inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Builder").field(&self.draft.keywords).finish()
    }
}

/// A rule that was not asked has passed.
struct Asked<V>(Option<V>);

impl<V: RuleOutput> RuleOutput for Asked<V> {
    fn issues(self, take: impl FnMut(Issue)) {
        if let Some(verdict) = self.0 {
            verdict.issues(take);
        }
    }
}
