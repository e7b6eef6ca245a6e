//! The place of a field inside a value, for `field(name, …)` and `unique(by = name)`.

use crate::validate::info::{FieldFinder, FieldName, TypeInfoFn};
use crate::validate::shape::Reflect;
use crate::validate::sink::Step;
use crate::validate::{Check, Model};
use core::ops::Deref;

/// A derived type, whatever its context is.
pub trait Described {
    /// Its description.
    const INFO: TypeInfoFn;
}

impl<T: Model + Reflect<T::Context>> Described for T {
    const INFO: TypeInfoFn = T::type_info;
}

/// Has no impls. Asking for it gives the error.
#[diagnostic::on_unimplemented(
    message = "`rename` is for a struct without the derive, and `{Self}` has it",
    label = "its names on the wire are known",
    note = "remove `rename`"
)]
pub trait LacksDerive {}

fn find<T: Described>(name: &str) -> Option<(TypeInfoFn, usize)> {
    Some((T::INFO, T::INFO().position_of(name)?))
}

specialize! {
    /// The function that finds a field of a value. Like `value.name`, it looks behind `Deref` too.
    finder {
        DerivedPointer [Described + Deref<Target: Described + Sized>] {
            pub fn __finder(&self) -> FieldFinder { |name| find::<T>(name).or_else(|| find::<T::Target>(name)) }
        }
        Derived [Described] {
            pub fn __finder(&self) -> FieldFinder { find::<T> }
            pub fn __renamed(&self) -> FieldFinder where T: LacksDerive { find::<T> }
        }
        Pointer [Deref<Target: Described + Sized> + ?Sized] {
            pub fn __finder(&self) -> FieldFinder { find::<T::Target> }
            pub fn __renamed(&self) -> FieldFinder where T::Target: LacksDerive { find::<T::Target> }
        }
        Otherwise [?Sized] {
            pub fn __finder(&self) -> FieldFinder { |_| None }
            pub fn __renamed(&self) -> FieldFinder { |_| None }
        }
    }
}

/// The place of that field. Its name on the wire is looked up only if a rule fails.
#[inline(always)]
pub fn at_field<'a, C>(check: &'a Check<'a, C>, name: &'static FieldName, finder: FieldFinder) -> Check<'a, C> {
    check.step(Step::Inner(name, finder))
}
