//! Chooses by trait how a field takes a patch, and refuses to build where a patch would lose fields.
//!
//! The derive calls `__peel` once for each layer that the type may have, and then `__core`.

use super::merge::{AsJson, ByField, Layer, Merge, Replaced, Through};
use super::patchable::Patchable;
use crate::validate::plan::PlanFor;
use crate::validate::shape::{MergeInfo, Reflect};
use core::marker::PhantomData;

// `X` is the field's type, its parent's context, and the layers that have been unwrapped.
priorities! {
    /// An option, a pointer or a map.
    Layered
    /// A struct with `patch`.
    Struct
    /// Untyped JSON.
    Json
    /// Any other derived type with its parent's context.
    InContext
    /// Any other derived type without a context.
    WithoutContext
    /// A foreign type.
    Otherwise
}

/// The highest priority for a field of the type `F`.
pub fn layers<F, C>() -> Layered<F, (F, C, ())> {
    Layered(PhantomData)
}

/// A number of layers.
pub trait Around<S> {
    /// The way through all of them to `S`.
    type Way;
}

impl<S> Around<S> for () {
    type Way = S;
}

impl<S, N: Around<S>> Around<S> for [N; 0] {
    type Way = Through<N::Way>;
}

/// Has no impls. Asking for it gives the error.
#[diagnostic::on_unimplemented(
    message = "a patch cannot follow the aliases of this type down to `{Self}`",
    note = "write the type out in the field, or add `#[validate(replace)]` to it"
)]
pub trait Followed {}

impl<T: Layer, F, C, N> Layered<T, (F, C, N)> {
    /// One layer less.
    pub fn __peel(&self) -> Layered<T::Inner, (F, C, [N; 0])> {
        Layered(PhantomData)
    }

    /// Does not compile.
    pub fn __core(&self) -> PlanFor<F, Replaced>
    where
        T: Followed,
    {
        PlanFor::NEW
    }
}

impl<T, X> Otherwise<T, X> {
    /// The same type, which has no layer left.
    pub fn __peel(&self) -> Layered<T, X> {
        Layered(PhantomData)
    }
}

macro_rules! cores {
    ($($priority:ident [$($bounds:tt)*] => $way:ty;)*) => {$(
        impl<T, F, C: 'static, N: Around<$way>> $priority<T, (F, C, N)> where $($bounds)* {
            /// The way that suits the field.
            pub fn __core(&self) -> PlanFor<F, N::Way> {
                PlanFor::NEW
            }
        }
    )*};
}

cores! {
    Struct [T: Patchable] => ByField;
    Json [AsJson: Merge<T>] => AsJson;
    InContext [T: Reflect<C>] => Replaced<[C; 0]>;
    WithoutContext [T: Reflect<()>] => Replaced<[(); 0]>;
    Otherwise [] => Replaced;
}

/// What the graph needs to know of a field's way. It is called in a constant, so that a refusal fails the build.
pub const fn merging<F, S: Merge<F>>(_way: fn() -> PlanFor<F, S>, is_flattened: bool) -> MergeInfo {
    assert!(
        !S::LOSES_FIELDS,
        "a patch would replace this struct whole: add `#[validate(patch)]` to the struct, or `#[validate(replace)]` to the field"
    );
    assert!(
        !is_flattened || S::MERGING.is_merged() && !S::MERGING.is_optional,
        "in a patch, a flattened field must be a map or a struct with `#[validate(patch)]`, and no `Option`"
    );
    S::MERGING
}
