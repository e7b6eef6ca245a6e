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
    Async(Arc<dyn Fn(Value, Path) -> Task<'static> + Send + Sync>),
}

impl Action {
    pub fn sync<R: RuleOutput>(rule: impl Fn(&Value, &Scope<'_>) -> R + Send + Sync + 'static) -> Self {
        Self::Sync(Arc::new(move |value, scope| rule(value, scope).issues(|issue| scope.report(issue))))
    }

    pub fn deferred<F: Future<Output: RuleOutput> + Send>(
        rule: impl Fn(Value, Path) -> F + Send + Sync + 'static,
    ) -> Self {
        let rule = Arc::new(rule);
        Self::Async(Arc::new(move |value, path| {
            let rule = Arc::clone(&rule);
            Box::pin(async move { rule(value, path).await.collect() })
        }))
    }
}

impl Attached {
    /// `depth` is how many normalizers have called one another.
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
            Action::Async(start) => {
                // The same rule on the same value at the same place has the same answer.
                let question = |_: &mut _| {
                    Question::new("", place.path(true).join(&value.to_string()), core::ptr::from_ref(self).addr())
                };
                let detach = || {
                    let start = Arc::clone(start);
                    let value = value.clone();
                    Some::<Detached>(Box::new(move |_, path| Some(Work::Single(start(value, path)))))
                };
                ask_at(&at, ("", 0, ""), &question, &detach);
            }
        }
        !place.sink.is_stopped()
    }
}

/// A loaded part of a schema, from [`Loader::subschema`]. It is valid only in that schema.
#[derive(Clone, Copy, Debug)]
pub struct Subschema(Id);

/// Loads the schemas inside a custom type's or keyword's own, with the same registry.
pub struct Loader<'a>(pub(super) &'a mut dyn FnMut(&Value) -> Id);

impl Loader<'_> {
    /// Loads a JSON Schema. Its mistakes are reported with the others.
    pub fn subschema(&mut self, schema: &Value) -> Subschema {
        Subschema((self.0)(schema))
    }
}

/// The place of a value that a custom type, keyword or closure is given.
pub struct Scope<'a> {
    program: &'a Program,
    /// How many normalizers have called one another.
    depth: usize,
    walk: Option<(&'a Walker<'a>, Pass<'a>)>,
    /// Where the rule's own issues go, as opposed to those of its subschemas.
    own: Option<&'a At<'a>>,
}

impl Scope<'_> {
    /// The value's path. While normalizing it is the root.
    pub fn path(&self) -> Path {
        self.own.map(|at| at.path(false)).unwrap_or_default()
    }

    /// Reports a further fault. While normalizing it does nothing.
    pub fn report(&self, issue: Issue) {
        self.own.inspect(|at| at.report(issue));
    }

    /// Checks a value against a subschema, and reports its issues at this place.
    pub fn check(&self, schema: Subschema, value: &Value) {
        self.check_below(Step::Here, schema, value);
    }

    /// As [`check`](Self::check), for the value at a key or index.
    pub fn check_at<'s>(&self, segment: impl Into<Segment<'s>>, schema: Subschema, value: &Value) {
        self.check_below(segment.into().into(), schema, value);
    }

    /// Normalizes a value by a subschema.
    #[must_use]
    pub fn normalize(&self, schema: Subschema, value: Value) -> Value {
        if schema.0 < self.program.nodes.len() {
            loaded::reshape(self.program, schema.0, value, Mode::Normalize, self.depth + 1)
        } else {
            value
        }
    }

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
            is_guarded: matches!(action, Some(Action::Async(_))),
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

/// A value for `"type"` of your own. `S` is what it keeps from the schema that names it.
///
/// Its rule returns `bool`, `Result<(), Issue>` or `Result<(), Report>`.
pub struct Type<S = ()> {
    keywords: Vec<String>,
    load: Prepare<S>,
    bind: Option<Bind<S>>,
    normalize: Option<Normalize<S>>,
}

impl Type {
    /// A type that has no settings.
    pub fn new<R: RuleOutput>(rule: impl Fn(&Value) -> R + Send + Sync + 'static) -> Self {
        Type::with_settings([""; 0], |_, _| Ok(())).check(move |(), value, _| rule(value))
    }
}

impl<S: Send + Sync + 'static> Type<S> {
    /// A type that reads `keywords` beside it. `load` gets the whole schema object and checks it.
    pub fn with_settings(
        keywords: impl IntoIterator<Item = impl Into<String>>,
        load: impl Fn(&Value, &mut Loader<'_>) -> Result<S, Issue> + Send + Sync + 'static,
    ) -> Self {
        Self { keywords: names(keywords), load: Arc::new(load), bind: None, normalize: None }
    }

    /// Sets how a value is checked.
    #[must_use]
    pub fn check<R: RuleOutput>(self, rule: impl Fn(&S, &Value, &Scope<'_>) -> R + Send + Sync + 'static) -> Self {
        Self { bind: Some(bind_sync(rule)), ..self }
    }

    /// Sets what [`Schema::normalize`](super::Schema::normalize) does to a value.
    #[must_use]
    pub fn normalize(self, normalize: impl Fn(&S, Value, &Scope<'_>) -> Value + Send + Sync + 'static) -> Self {
        Self { normalize: Some(Arc::new(normalize)), ..self }
    }

    pub(super) fn erased(self) -> Addition {
        Addition { attach: extension(self.load, self.bind, self.normalize), names: self.keywords, default: None }
    }
}

/// A keyword of your own. `A` is its argument, as prepared when the schema loads.
///
/// Its rule returns `bool`, `Result<(), Issue>` or `Result<(), Report>`.
pub struct Keyword<A = ()> {
    types: Vec<String>,
    default: Option<Value>,
    prepare: Prepare<A>,
    bind: Option<Bind<A>>,
}

impl Keyword {
    /// A keyword that only carries data, to be read from the schema's expanded form.
    pub fn data() -> Self {
        Keyword::new(|_, _| Ok(()))
    }
}

impl<A: Send + Sync + 'static> Keyword<A> {
    /// A keyword whose argument `prepare` checks and converts, once, when the schema loads.
    pub fn new(prepare: impl Fn(&Value, &mut Loader<'_>) -> Result<A, Issue> + Send + Sync + 'static) -> Self {
        Self { types: Vec::new(), default: None, prepare: Arc::new(prepare), bind: None }
    }

    /// Limits it to these types, built-in or your own. On a schema of another type it fails the load.
    #[must_use]
    pub fn for_types(self, types: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { types: names(types), ..self }
    }

    /// Sets the argument for schemas of its types that leave the keyword out.
    #[must_use]
    pub fn default(self, argument: impl Into<Value>) -> Self {
        Self { default: Some(argument.into()), ..self }
    }

    /// Sets how a value is checked.
    #[must_use]
    pub fn check<R: RuleOutput>(self, rule: impl Fn(&A, &Value, &Scope<'_>) -> R + Send + Sync + 'static) -> Self {
        Self { bind: Some(bind_sync(rule)), ..self }
    }

    /// Sets an async check, which runs only if the value's other keywords passed.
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

    pub(super) fn erased(self) -> Addition {
        Addition { attach: extension(self.prepare, self.bind, None), names: self.types, default: self.default }
    }
}

macro_rules! opaque_debug {
    ($($name:ident [$($generics:tt)*] $ty:ty),*) => {$(
        impl<$($generics)*> fmt::Debug for $ty {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    )*};
}
opaque_debug!(Type [S] Type<S>, Keyword [A] Keyword<A>, Loader [] Loader<'_>, Scope [] Scope<'_>);
