//! What the derive gives a struct with `patch`: the trait, the type of its patch, and that type's graph.

use super::part::Part;
use crate::derive_support::derived::Derived;
use crate::document::tree::Tree;
use crate::graph::{Graph, Id};
use crate::validate::Validate;
use crate::validate::plan::{Plan, WithContext, no_rules};
use crate::validate::shape::{Describer, MergeInfo, Shape};
use core::fmt;
use core::marker::PhantomData;
use core::ops::Deref;
use serde_core::de::DeserializeOwned;
use std::sync::Arc;

/// A partial update of `T`, such as the body of a PATCH request. It follows JSON Merge Patch (RFC 7396).
///
/// Needs the feature `decode`, which is on by default.
///
/// Add `#[validate(patch)]` to a struct, and decode a `Patch<T>` as you would any other type. No field is required. The
/// fields that are sent are sanitized and checked by `T`'s rules, with the same context as `T`.
///
/// Then call [`apply`](Changes::apply) to get an updated copy of a stored value. A patch derefs to [`Changes`], which
/// has its methods.
///
/// ```
/// use validate_core::{Patch, Validate, from_json};
///
/// #[derive(Clone, serde::Deserialize, Validate)]
/// #[validate(patch)]
/// struct User {
///     #[validate(trim, min = 3)]
///     name: String,
///     age: Option<u8>,
/// }
///
/// let stored = User { name: "ada".into(), age: Some(36) };
/// let user = from_json::<Patch<User>>(r#"{"age": null}"#)?.apply(&stored)?;
/// assert_eq!((&*user.name, user.age), ("ada", None));
///
/// let report = from_json::<Patch<User>>(r#"{"name": " a "}"#).unwrap_err();
/// assert_eq!(report.to_string(), "name: must be at least 3 characters long");
/// # Ok::<(), validate_core::Report>(())
/// ```
// The derive writes the type, since only the user's crate can make it a `Model` with a context.
pub type Patch<T> = <T as Patchable>::Patch;

/// A struct that has `#[validate(patch)]`, and so has a [`Patch`].
///
/// Needs the feature `decode`, which is on by default.
///
/// The derive implements it. Do not implement it by hand. Use it as a bound in generic code:
///
/// ```
/// use validate_core::{Patch, Patchable, Report, Validate, from_json};
///
/// fn update<T: Patchable<Context = ()>>(stored: &T, body: &str) -> Result<T, Report> {
///     from_json::<Patch<T>>(body)?.apply(stored)
/// }
///
/// #[derive(Clone, serde::Deserialize, Validate)]
/// #[validate(patch)]
/// struct User {
///     age: u8,
/// }
///
/// assert_eq!(update(&User { age: 36 }, r#"{"age": 37}"#)?.age, 37);
/// # Ok::<(), validate_core::Report>(())
/// ```
#[diagnostic::on_unimplemented(message = "`{Self}` has no patch", note = "add `#[validate(patch)]` to the struct")]
pub trait Patchable: Clone + DeserializeOwned + Derived<<Self as Patchable>::Context> {
    /// The type of the context that the rules need, or `()` if they need none.
    type Context: 'static;
    /// The patch type that the derive generates. Write it as [`Patch<T>`](Patch).
    type Patch: Deref<Target = Changes<Self>> + Clone + fmt::Debug + DeserializeOwned + Validate<Self::Context>;

    /// How each field takes a patch.
    #[doc(hidden)]
    const __MERGES: &'static [MergeInfo];

    /// Changes the field at `index` in `TypeInfo::fields`.
    #[doc(hidden)]
    fn __merge(&mut self, index: usize, part: &Part<'_>);

    /// Runs the sanitizers on the type itself.
    #[doc(hidden)]
    fn __sanitize_whole(&mut self);
}

/// The changes in a [`Patch`]. A patch derefs to this type, so you call these methods on the patch itself.
///
/// Needs the feature `decode`, which is on by default.
///
/// Take a `&Changes<T>` in a generic function, since the compiler cannot infer `T` from the alias `Patch<T>`. `Debug`
/// shows none of the changes, as they may be secret.
///
/// ```
/// use validate_core::{Changes, Patch, Validate, from_json};
///
/// #[derive(Clone, serde::Deserialize, Validate)]
/// #[validate(patch)]
/// struct User {
///     name: String,
///     age: u8,
/// }
///
/// let patch: Patch<User> = from_json(r#"{"age": 37}"#)?;
/// let changes: &Changes<User> = &patch;
/// assert!(changes.touches("age") && !changes.touches("name"));
/// # Ok::<(), validate_core::Report>(())
/// ```
pub struct Changes<T> {
    pub(super) tree: Arc<Tree<'static>>,
    pub(super) of: PhantomData<fn() -> T>,
}

/// The graph of a type's patch, and the node of its fields.
pub(super) fn graph<T: Patchable>() -> (&'static Graph, Id) {
    let graph = Graph::of::<T, T::Context, Patching>();
    (graph, graph.chain(graph.root).nth(1).map_or(graph.root, |(id, _)| id))
}

impl<T> Clone for Changes<T> {
    fn clone(&self) -> Self {
        Self { tree: Arc::clone(&self.tree), of: PhantomData }
    }
}

impl<T> fmt::Debug for Changes<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Changes").finish_non_exhaustive()
    }
}

/// The plan that describes a type's patch in place of the type.
pub struct Patching;

impl<T: Patchable<Context = C>, C: 'static> Plan<T, C> for Patching {
    no_rules!(T, C);

    fn shape<D: Describer>(describer: &mut D) -> Shape {
        let whole = describer.describe::<T, C, WithContext>();
        Shape::Same(describer.patch(whole, T::__MERGES))
    }
}
