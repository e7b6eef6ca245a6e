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

/// A JSON Merge Patch (RFC 7396) for a struct that has `#[validate(patch)]`. Its methods are those of [`Changes`].
///
/// It decodes wherever a type does, and needs the same context as `T`. No field is required. Those that are sent are
/// sanitized and checked by `T`'s rules.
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

/// A struct that has `#[validate(patch)]`. It is not to be implemented by hand.
#[diagnostic::on_unimplemented(message = "`{Self}` has no patch", note = "add `#[validate(patch)]` to the struct")]
pub trait Patchable: Clone + DeserializeOwned + Derived<<Self as Patchable>::Context> {
    /// What the rules need, or `()`.
    type Context: 'static;
    /// The type that [`Patch`] names.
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

/// What a [`Patch`] holds. `Debug` shows none of it, as it may be secret.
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
