//! Reads a patch, checks it, and applies it.

use super::part::Part;
use super::patchable::{Changes, Patchable, Patching, graph};
use crate::decode::locate;
use crate::document::{Cursor, View, subtree};
use crate::gate::RawReport;
use crate::graph::Id;
use crate::graph::walk::survey::Edge;
use crate::graph::walk::{Options, Walker};
use crate::report::{Issue, Printable, Report};
use crate::validate::plan::Plan;
use crate::validate::replay::Replay;
use crate::validate::shape::{Describer, InputValue, Shape};
use crate::validate::sink::{At, Limits, Sink, Step};
use crate::validate::stack::Depth;
use crate::validate::stored::check_change;
use crate::validate::tasks::Tasks;
use crate::validate::{Check, refuse_async};
use core::marker::PhantomData;
use core::ops::Deref;
use serde_core::de::{DeserializeOwned, Deserializer, Error};
use std::boxed::Box;
use std::sync::Arc;

impl<T: Patchable<Context = ()>> Changes<T> {
    /// Returns a copy of `stored` with the changes made, after checking the copy against all of `T`'s rules.
    ///
    /// This also runs the rules that could not run when the patch was decoded, such as those that compare two fields.
    /// `transition` and the rules in `on_change` run only on values that differ from `stored`.
    ///
    /// ```
    /// use validate_core::{Patch, Validate, from_json};
    ///
    /// #[derive(Clone, Debug, serde::Deserialize, Validate)]
    /// #[validate(patch)]
    /// struct Pages {
    ///     first: u32,
    ///     #[validate(min = self.first)]
    ///     last: u32,
    /// }
    ///
    /// let stored = Pages { first: 5, last: 9 };
    /// assert_eq!(from_json::<Patch<Pages>>(r#"{"last": 7}"#)?.apply(&stored)?.last, 7);
    ///
    /// let report = from_json::<Patch<Pages>>(r#"{"last": 2}"#)?.apply(&stored).unwrap_err();
    /// assert_eq!(report.to_string(), "last: must be at least first");
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    ///
    /// # Errors
    /// A report with every issue of the changed copy.
    pub fn apply(&self, stored: &T) -> Result<T, Report> {
        const { refuse_async(T::__ASYNC) };
        self.apply_with(stored, &())
    }

    /// Like [`apply`](Self::apply), but also runs async rules.
    ///
    /// # Errors
    /// A report with every issue of the changed copy.
    pub async fn apply_async(&self, stored: &T) -> Result<T, Report> {
        self.apply_async_with(stored, &()).await
    }
}

impl<T: Patchable> Changes<T> {
    /// Like [`apply`](Self::apply), for a type whose rules need a context.
    ///
    /// # Errors
    /// A report with every issue of the changed copy.
    pub fn apply_with(&self, stored: &T, context: &T::Context) -> Result<T, Report> {
        const { refuse_async(T::__ASYNC) };
        let value = self.merged(stored)?;
        let sink = Sink::all(Limits::DEFAULT);
        check_change(stored, &value, &sink.check(context));
        sink.close().map(|()| value)
    }

    /// Like [`apply`](Self::apply), but passes a context to the rules and also runs async rules.
    ///
    /// # Errors
    /// A report with every issue of the changed copy.
    pub async fn apply_async_with(&self, stored: &T, context: &T::Context) -> Result<T, Report>
    where
        T::Context: Sync,
    {
        let value = self.merged(stored)?;
        let round = |replay: &mut Replay| {
            replay.round_of(Limits::DEFAULT, (&value, context), |value, check| check_change(stored, value, check))
        };
        Replay::run(Limits::DEFAULT, round).await.map_err(RawReport::close)?;
        Ok(value)
    }

    /// Whether the patch sets or clears the field at `path`. Use the names that the fields have in the input.
    ///
    /// A nested field is written as `address.city`. It also counts as touched if the whole `address` is cleared or
    /// replaced.
    #[cfg_attr(unoptimized, inline)]
    pub fn touches(&self, path: &str) -> bool {
        let (graph, id) = graph::<T>();
        let walker = Walker::new(graph, &self.tree, Options::DEFAULT);
        touches(&walker, id, &walker.root(), path)
    }

    fn merged(&self, stored: &T) -> Result<T, Report> {
        // Plain serde may have made this patch, and then nothing has looked at it yet.
        let walker = Walker::new(graph::<T>().0, &self.tree, Options::DEFAULT);
        let sink = Sink::all(Limits::DEFAULT);
        self.walk(&sink.root(), None);
        sink.finish().map_err(|raw| locate::close(raw, &walker))?;
        let mut value = stored.clone();
        let sink = Sink::all(Limits::DEFAULT);
        Part::new(&walker, walker.cursor(0), &sink.root()).fields(&mut value);
        sink.finish().map_err(|raw| locate::close(raw, &walker))?;
        Ok(value)
    }

    /// Reports the faults of form. With a context, the rules run too.
    fn walk(&self, at: &At<'_>, context: Option<&T::Context>) {
        let (graph, id) = graph::<T>();
        if graph.patches.iter().any(|(whole, _)| graph.is_leaf(*whole)) {
            return at.report(Issue::unchecked("a patch would bypass a `Deserialize` that is written by hand"));
        }
        let options = context.map_or(Options::DEFAULT, |context| Options { context, ..Options::DEFAULT });
        let walker = Walker::new(graph, &self.tree, options);
        // A field above the patch may have given a context too, which is not the one that the walk is to start from.
        at.in_context(options.context, Some(|same| Some(same)), &|at| {
            walker.run_from(id, &at.step(Step::InPatch), context.is_some());
        });
    }
}

#[cfg_attr(unoptimized, inline)]
fn touches(walker: &Walker<'_>, id: Id, cursor: &Cursor<'_>, path: &str) -> bool {
    let node = &walker.graph[id];
    // Only a value that is cleared or replaced has the node of its type, and all below it changes.
    if node.typed.is_some() || !matches!(cursor.view(), View::Object) {
        return true;
    }
    let leads = |name: &str, id: Id, value: &Cursor<'_>| {
        below_key(path, name).is_some_and(|below| below.is_empty() || touches(walker, id, value, below))
    };
    if let Some(change) = walker.graph.change(id) {
        return touches(walker, change.value, cursor, path);
    }
    let mut is_touched = node.clauses.is_empty() && cursor.entries().any(|(key, value)| leads(key.text(), id, &value));
    walker.edges(id, cursor, false, &mut |edge| {
        is_touched |= match edge {
            Edge::Here(id, cursor) => touches(walker, id, &cursor, path),
            Edge::Entry(id, _, value, Some(property)) => property.names().any(|name| leads(name, id, &value)),
            Edge::Entry(id, key, value, None) => leads(key.text(), id, &value),
            _ => false,
        }
    });
    is_touched
}

/// What is left of a path that begins with that key, be it written `key`, `["key"]` or `[1]`.
fn below_key<'p>(path: &'p str, key: &str) -> Option<&'p str> {
    let quoted = std::format!("[\"{}\"]", Printable(&key.replace('\\', "\\\\").replace('"', "\\\"")));
    [key, &quoted, &std::format!("[{key}]")].into_iter().find_map(|spelling| match path.strip_prefix(spelling)? {
        below if below.is_empty() || below.starts_with('[') => Some(below),
        below => below.strip_prefix('.').filter(|below| !below.is_empty()),
    })
}

/// `Deserialize` for a patch, which takes any object. The fields' types read their parts of it later.
pub fn read<'de, T, D: Deserializer<'de>>(input: D) -> Result<Changes<T>, D::Error> {
    match subtree::read(input, crate::document::text::MAX_BYTES)? {
        tree if tree.is_object(0) => Ok(Changes { tree: Arc::new(tree), of: PhantomData }),
        _ => Err(D::Error::custom("a patch must be an object")),
    }
}

/// `Validate::check` for a patch.
pub fn check<T: Patchable>(changes: &Changes<T>, check: &Check<'_, T::Context>) {
    // A merged map's bound is for `apply` to check, and the async rules of its entries may have to wait for that.
    check.place.deferring(|| changes.walk(&check.place, Some(check.context())));
}

/// The plan of the patch of a `T`.
pub struct Sent<T>(PhantomData<T>);

impl<T: Patchable<Context = C, Patch = P>, P, C: 'static> Plan<P, C> for Sent<T>
where
    P: Deref<Target = Changes<T>> + DeserializeOwned,
{
    const PLAIN: bool = false;
    const ASYNC: bool = T::__ASYNC;

    fn check(patch: &P, check: &Check<'_, C>) {
        self::check(patch, check);
    }

    // Each value is sanitized when it is read, and an async rule gets a copy of it.
    fn sanitize(_patch: &mut P, _depth: &mut Depth) {}
    fn start_async<'v>(_patch: &'v P, _tasks: &mut Tasks<'v>) {}

    fn shape<D: Describer>(describer: &mut D) -> Shape {
        <Patching as Plan<T, C>>::shape(describer)
    }

    fn decode<'de, I: InputValue<'de>>(input: I) -> Result<Box<P>, I::Error> {
        input.read(PhantomData)
    }
}
