//! The caller's own types and keywords, and what they are handed when they load and run.

use super::check::{Pass, Program, Walker, is_of};
use super::transform::{Mode, loaded};
use crate::document::{Kinds, value};
use crate::graph::Id;
use crate::report::message as m;
use crate::report::{Issue, Path, Segment};
use crate::validate::replay::{Question, ask_at};
use crate::validate::sink::{At, Step};
use crate::validate::tasks::{Detached, Task, Work};
use crate::validate::verdict::RuleOutput;
use core::fmt;
use serde_json::Value;
use std::boxed::Box;
use std::string::{String, ToString};
use std::sync::Arc;
use std::vec::Vec;

type Normalize<S> = Arc<dyn Fn(&S, Value, &Scope<'_>) -> Value + Send + Sync>;
type Prepare<S> = Arc<dyn Fn(&Value, &mut Loader<'_>) -> Result<S, Issue> + Send + Sync>;
type Bind<S> = Arc<dyn Fn(Arc<S>) -> Action + Send + Sync>;

/// Code of the caller's on one node.
#[derive(Clone)]
pub(super) struct Attached {
    /// The keyword or type, to name it in the issue of a rule that only says no.
    pub name: Option<String>,
    pub kinds: Kinds,
    pub action: Option<Action>,
    /// Whether it runs only if the node's other rules passed.
    pub is_guarded: bool,
    pub normalize: Option<Normalize<()>>,
}

#[derive(Clone)]
#[allow(clippy::type_complexity, reason = "each is spelled once")]
pub(super) enum Action {
    Sync(Arc<dyn Fn(&Value, &Scope<'_>) + Send + Sync>),
    /// With [`Attached::ask`], as a pointer that only a program with async rules compiles and links.
    Async(Start, fn(&Attached, &Start, &Value, &At<'_>)),
}

/// Starts an async rule on a value at a path.
type Start = Arc<dyn Fn(Value, Path) -> Task<'static> + Send + Sync>;

impl Action {
    pub fn sync<R: RuleOutput>(rule: impl Fn(&Value, &Scope<'_>) -> R + Send + Sync + 'static) -> Self {
        Self::Sync(Arc::new(move |value, scope| rule(value, scope).issues(|issue| scope.report(issue))))
    }

    pub fn deferred<F: Future<Output: RuleOutput> + Send>(
        rule: impl Fn(Value, Path) -> F + Send + Sync + 'static,
    ) -> Self {
        let rule = Arc::new(rule);
        let start: Start = Arc::new(move |value, path| {
            let rule = Arc::clone(&rule);
            Box::pin(async move { rule(value, path).await.collect() })
        });
        Self::Async(start, Attached::ask)
    }
}

impl Attached {
    /// `depth` is how many normalizers have called one another.
    #[cfg_attr(unoptimized, inline)]
    pub fn normalize(&self, program: &Program, depth: usize, value: Value) -> Value {
        match &self.normalize {
            Some(normalize) => normalize(&(), value, &Scope { program, depth, walk: None, own: None }),
            None => value,
        }
    }

    /// Tells whether the walk goes on.
    #[inline(never)]
    pub fn check(&self, walker: &Walker<'_>, value: &Value, pass: Pass<'_>) -> bool {
        let (Some(action), Some(place), true) = (&self.action, pass.at, is_of(self.kinds, value)) else { return true };
        // Copying a value goes as deep as it does.
        if !value::is_within(value, pass.levels) {
            return walker.too_deep(pass);
        }
        let named = |issue: Issue| match &self.name {
            Some(name) if issue == Issue::of(&m::CUSTOM) => Issue::with(&m::NAMED, name.clone()),
            _ => issue,
        };
        let at = place.step(Step::Reword(&named));
        match action {
            Action::Sync(rule) => {
                rule(value, &Scope { program: walker.program, depth: 0, walk: Some((walker, pass)), own: Some(&at) })
            }
            Action::Async(start, ask) => ask(self, start, value, &at),
        }
        !place.sink.is_stopped()
    }

    /// Reports the answer of the async rule, or notes that it has yet to run.
    #[inline]
    fn ask(&self, start: &Start, value: &Value, at: &At<'_>) {
        // The same rule on the same value at the same place has the same answer.
        let question =
            |_: &mut _| Question::new("", at.path(true).join(&value.to_string()), core::ptr::from_ref(self).addr());
        let detach = || {
            let start = Arc::clone(start);
            let value = value.clone();
            Some::<Detached>(Box::new(move |_, path| Some(Work::Single(start(value, path)))))
        };
        ask_at(at, ("", 0, ""), &question, &detach);
    }
}

/// A handle to a schema that is nested inside your own [`Keyword`] or [`Type`].
///
/// Needs the feature `json`, which is on by default.
///
/// Get it from [`Loader::subschema`] while the outer schema loads, and pass it to [`Scope::check`] when a value is
/// checked. It is valid only within that outer schema.
///
/// ```
/// use serde_json::json;
/// use validate_core::schema::{Keyword, Registry, Subschema};
///
/// let also = Keyword::<Subschema>::new(|argument, loader| Ok(loader.subschema(argument)))
///     .check(|subschema, value, scope| {
///         scope.check(*subschema, value);
///         true
///     });
///
/// let schema = Registry::new().add_keyword("also", also).load(&json!({"also": {"minimum": 1}}))?;
/// assert_eq!(schema.validate(&json!(0)).unwrap_err().to_string(), "must be at least 1");
/// # Ok::<(), validate_core::Report>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Subschema(Id);

/// Loads the schemas that are nested inside your own [`Keyword`] or [`Type`], with the same registry.
///
/// Needs the feature `json`, which is on by default.
///
/// The closures of [`Keyword::new`] and [`Type::with_settings`] get one.
///
/// ```
/// use serde_json::json;
/// use validate_core::schema::{Keyword, Registry};
///
/// // The argument of "first" is a schema for the first item of an array.
/// let first = Keyword::new(|argument, loader| Ok(loader.subschema(argument)));
/// let first = first.check(|subschema, value, scope| {
///     scope.check_at(0, *subschema, &value[0]);
///     true
/// });
///
/// let document = json!({"first": {"minimum": 1}});
/// let schema = Registry::new().add_keyword("first", first).load(&document)?;
/// assert_eq!(schema.validate(&json!([0, 5])).unwrap_err().to_string(), "[0]: must be at least 1");
/// # Ok::<(), validate_core::Report>(())
/// ```
pub struct Loader<'a>(pub(super) &'a mut dyn FnMut(&Value) -> Id);

impl Loader<'_> {
    /// Loads a nested JSON Schema. Any mistakes in it are reported with those of the outer schema.
    #[cfg_attr(unoptimized, inline)]
    pub fn subschema(&mut self, schema: &Value) -> Subschema {
        Subschema((self.0)(schema))
    }
}

/// Lets a closure in a schema see the path of its value, report more issues, and check nested schemas.
///
/// Needs the feature `json`, which is on by default.
///
/// The closures of [`Builder::rule`](super::Builder::rule), [`Type::check`] and [`Keyword::check`] get one.
///
/// ```
/// use serde_json::json;
/// use validate_core::{Issue, schema};
///
/// let contact = schema::object().rule(|fields, scope| {
///     if !fields.contains_key("email") && !fields.contains_key("phone") {
///         let issue = Issue::new("unreachable").with_message("is required without a phone");
///         scope.report(issue.at("email"));
///     }
///     true
/// });
///
/// let report = contact.build()?.validate(&json!({})).unwrap_err();
/// assert_eq!(report.to_string(), "email: is required without a phone");
/// # Ok::<(), validate_core::Report>(())
/// ```
pub struct Scope<'a> {
    program: &'a Program,
    /// How many normalizers have called one another.
    depth: usize,
    walk: Option<(&'a Walker<'a>, Pass<'a>)>,
    /// Where the rule's own issues go, as opposed to those of its subschemas.
    own: Option<&'a At<'a>>,
}

impl Scope<'_> {
    /// The path of the value. During normalizing, it is always the root.
    #[cfg_attr(unoptimized, inline)]
    pub fn path(&self) -> Path {
        self.own.map(|at| at.path(false)).unwrap_or_default()
    }

    /// Reports an issue, in addition to any that the closure returns. During normalizing, it does nothing.
    #[cfg_attr(unoptimized, inline)]
    pub fn report(&self, issue: Issue) {
        self.own.inspect(|at| at.report(issue));
    }

    /// Checks `value` against a nested schema, and reports the issues at the current path.
    #[cfg_attr(unoptimized, inline)]
    pub fn check(&self, schema: Subschema, value: &Value) {
        self.check_below(Step::Here, schema, value);
    }

    /// Like [`check`](Self::check), but reports the issues under a key or an index of the current value.
    pub fn check_at<'s>(&self, segment: impl Into<Segment<'s>>, schema: Subschema, value: &Value) {
        self.check_below(segment.into().into(), schema, value);
    }

    /// Normalizes `value` with a nested schema, as [`Schema::normalize`](super::Schema::normalize) does.
    #[must_use]
    #[cfg_attr(unoptimized, inline)]
    pub fn normalize(&self, schema: Subschema, value: Value) -> Value {
        if schema.0 < self.program.nodes.len() {
            loaded::reshape(self.program, schema.0, value, Mode::Normalize, self.depth + 1)
        } else {
            value
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn check_below(&self, step: Step<'_>, schema: Subschema, value: &Value) {
        match self.walk {
            Some(_) if schema.0 >= self.program.nodes.len() => {
                self.report(Issue::unchecked("the subschema belongs to another schema"))
            }
            Some((walker, pass)) => _ = pass.step(step, &|pass| walker.walk_other(schema.0, value, pass)),
            None => {}
        }
    }
}

/// A type or keyword without its type parameter: what it makes of its part of a schema.
#[derive(Clone)]
pub(super) struct Addition {
    pub attach: Prepare<Attached>,
    /// For a type, the keywords that it reads. For a keyword, the types that it is for.
    pub names: Vec<String>,
    pub default: Option<Value>,
}

impl Addition {
    #[cfg_attr(unoptimized, inline)]
    pub fn has_name(&self, name: &str) -> bool {
        self.names.iter().any(|other| other == name)
    }
}

fn extension<S: Send + Sync + 'static>(
    prepare: Prepare<S>,
    bind: Option<Bind<S>>,
    normalize: Option<Normalize<S>>,
) -> Prepare<Attached> {
    Arc::new(move |schema, loader| {
        let settings = Arc::new(prepare(schema, loader)?);
        let action = bind.as_ref().map(|bind| bind(Arc::clone(&settings)));
        let normalize = normalize
            .clone()
            .map(|normalize| -> Normalize<()> { Arc::new(move |(), value, scope| normalize(&settings, value, scope)) });
        Ok(Attached {
            name: None,
            kinds: Kinds::ALL,
            is_guarded: matches!(action, Some(Action::Async(..))),
            action,
            normalize,
        })
    })
}

fn bind_sync<S: Send + Sync + 'static, R: RuleOutput>(
    rule: impl Fn(&S, &Value, &Scope<'_>) -> R + Send + Sync + 'static,
) -> Bind<S> {
    let rule = Arc::new(rule);
    Arc::new(move |settings| {
        let rule = Arc::clone(&rule);
        Action::sync(move |value, scope| rule(&settings, value, scope))
    })
}

fn names(names: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    names.into_iter().map(Into::into).collect()
}

/// A type of your own, which schemas can name in `"type"`.
///
/// Needs the feature `json`, which is on by default.
///
/// Add it with [`Registry::add_type`](super::Registry::add_type). Its rule returns `bool`, `Result<(), Issue>` or
/// `Result<(), Report>`. `S` holds the settings that it reads from the schema, if you create it
/// [with settings](Self::with_settings).
///
/// ```
/// use serde_json::json;
/// use validate_core::schema::{Registry, Type};
///
/// let port = Type::new(|value| matches!(value.as_u64(), Some(1..=65535)));
///
/// let schema = Registry::new().add_type("port", port).load(&json!({"type": "port"}))?;
/// assert!(schema.is_valid(&json!(8080)));
/// assert!(!schema.is_valid(&json!(0)));
/// # Ok::<(), validate_core::Report>(())
/// ```
pub struct Type<S = ()> {
    keywords: Vec<String>,
    load: Prepare<S>,
    bind: Option<Bind<S>>,
    normalize: Option<Normalize<S>>,
}

impl Type {
    /// Creates a type that accepts the values which pass `rule`.
    pub fn new<R: RuleOutput>(rule: impl Fn(&Value) -> R + Send + Sync + 'static) -> Self {
        Type::with_settings([""; 0], |_, _| Ok(())).check(move |(), value, _| rule(value))
    }
}

impl<S: Send + Sync + 'static> Type<S> {
    /// Creates a type that has keywords of its own, written next to `"type"` in a schema.
    ///
    /// `keywords` lists their names. When a schema loads, `load` gets the whole schema object, checks it, and returns
    /// the settings. Your [`check`](Self::check) closure then gets those settings.
    ///
    /// ```
    /// use serde_json::json;
    /// use validate_core::Issue;
    /// use validate_core::schema::{Registry, Type};
    ///
    /// let code = Type::with_settings(["digits"], |schema, _| {
    ///     schema["digits"].as_u64().ok_or(Issue::new("no_digits"))
    /// })
    /// .check(|digits, value, _| {
    ///     value.as_u64().is_some_and(|code| code.to_string().len() as u64 == *digits)
    /// });
    ///
    /// let document = json!({"type": "code", "digits": 4});
    /// let schema = Registry::new().add_type("code", code).load(&document)?;
    /// assert!(schema.is_valid(&json!(1234)));
    /// assert!(!schema.is_valid(&json!(123)));
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    pub fn with_settings(
        keywords: impl IntoIterator<Item = impl Into<String>>,
        load: impl Fn(&Value, &mut Loader<'_>) -> Result<S, Issue> + Send + Sync + 'static,
    ) -> Self {
        Self { keywords: names(keywords), load: Arc::new(load), bind: None, normalize: None }
    }

    /// Sets the rule that checks a value. It gets the settings, the value and a [`Scope`].
    #[must_use]
    pub fn check<R: RuleOutput>(self, rule: impl Fn(&S, &Value, &Scope<'_>) -> R + Send + Sync + 'static) -> Self {
        Self { bind: Some(bind_sync(rule)), ..self }
    }

    /// Sets what [`Schema::normalize`](super::Schema::normalize) does to a value.
    #[must_use]
    pub fn normalize(self, normalize: impl Fn(&S, Value, &Scope<'_>) -> Value + Send + Sync + 'static) -> Self {
        Self { normalize: Some(Arc::new(normalize)), ..self }
    }

    #[cfg_attr(unoptimized, inline)]
    pub(super) fn erased(self) -> Addition {
        Addition { attach: extension(self.load, self.bind, self.normalize), names: self.keywords, default: None }
    }
}

/// A JSON Schema keyword of your own, such as `"maxWords": 2`.
///
/// Needs the feature `json`, which is on by default.
///
/// Add it with [`Registry::add_keyword`](super::Registry::add_keyword). Its rule returns `bool`, `Result<(), Issue>` or
/// `Result<(), Report>`. `A` is the type that you convert the keyword's argument to when a schema loads.
///
/// ```
/// use serde_json::json;
/// use validate_core::schema::Keyword;
/// use validate_core::{Issue, Registry};
///
/// let max_words = Keyword::new(|argument, _| argument.as_u64().ok_or(Issue::new("not_a_count")))
///     .check(|max, value, _| {
///         value.as_str().is_none_or(|text| text.split(' ').count() as u64 <= *max)
///     });
///
/// let schema = Registry::new().add_keyword("maxWords", max_words).load(&json!({"maxWords": 2}))?;
/// assert!(schema.is_valid(&json!("one two")));
/// assert!(!schema.is_valid(&json!("one two three")));
/// # Ok::<(), validate_core::Report>(())
/// ```
pub struct Keyword<A = ()> {
    types: Vec<String>,
    default: Option<Value>,
    prepare: Prepare<A>,
    bind: Option<Bind<A>>,
}

impl Keyword {
    /// Creates a keyword that checks nothing and only carries data.
    ///
    /// You can read the data from [`Schema::to_json_schema`](super::Schema::to_json_schema).
    #[cfg_attr(unoptimized, inline)]
    pub fn data() -> Self {
        Keyword::new(|_, _| Ok(()))
    }
}

impl<A: Send + Sync + 'static> Keyword<A> {
    /// Creates a keyword. `prepare` checks and converts its argument once, when a schema loads.
    pub fn new(prepare: impl Fn(&Value, &mut Loader<'_>) -> Result<A, Issue> + Send + Sync + 'static) -> Self {
        Self { types: Vec::new(), default: None, prepare: Arc::new(prepare), bind: None }
    }

    /// Allows the keyword only on these types, which may be built in or your own.
    ///
    /// A schema that uses the keyword on another type fails to load.
    #[must_use]
    pub fn for_types(self, types: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { types: names(types), ..self }
    }

    /// Sets the argument to use when a schema of one of the keyword's types leaves the keyword out.
    #[must_use]
    pub fn default(self, argument: impl Into<Value>) -> Self {
        Self { default: Some(argument.into()), ..self }
    }

    /// Sets the rule that checks a value. It gets the prepared argument, the value and a [`Scope`].
    #[must_use]
    pub fn check<R: RuleOutput>(self, rule: impl Fn(&A, &Value, &Scope<'_>) -> R + Send + Sync + 'static) -> Self {
        Self { bind: Some(bind_sync(rule)), ..self }
    }

    /// Sets an async rule, which runs only if the value passed its other keywords.
    #[must_use]
    pub fn check_async<F: Future<Output: RuleOutput> + Send>(
        self,
        rule: impl Fn(Arc<A>, Value, Path) -> F + Send + Sync + 'static,
    ) -> Self {
        let rule = Arc::new(rule);
        let bind = move |argument: Arc<A>| {
            let rule = Arc::clone(&rule);
            Action::deferred(move |value, path| rule(Arc::clone(&argument), value, path))
        };
        Self { bind: Some(Arc::new(bind)), ..self }
    }

    #[cfg_attr(unoptimized, inline)]
    pub(super) fn erased(self) -> Addition {
        Addition { attach: extension(self.prepare, self.bind, None), names: self.types, default: self.default }
    }
}

macro_rules! opaque_debug {
    ($($name:ident [$($generics:tt)*] $ty:ty),*) => {$(
        impl<$($generics)*> fmt::Debug for $ty {
            #[cfg_attr(unoptimized, inline)]
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    )*};
}
opaque_debug!(Type [S] Type<S>, Keyword [A] Keyword<A>, Loader [] Loader<'_>, Scope [] Scope<'_>);
