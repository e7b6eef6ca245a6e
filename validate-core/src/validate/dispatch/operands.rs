//! Chooses how to compare, order, copy and write down the values that rules meet.

use super::plans::Debugged;
use super::{Planned, Rung, rung};
use crate::report::{Issue, Number, Param};
use crate::rules::bounds::Op;
use crate::rules::values::{self, Comparison};
use crate::rules::{Collection, Detail, Measure, Numeric, Text};
use crate::validate::Validate;
use crate::validate::derived::HasRules;
use crate::validate::plan::{Free, Plan, Wire, Wired};
use crate::validate::tasks::{self, Detached, Start};
use alloc::borrow::ToOwned;
use alloc::string::{String, ToString};
use core::any::Any;
use core::fmt::{Debug, Display};

/// Gives each listed rung a method of one name.
macro_rules! rungs {
    ($($rung:literal $(#[$cfg:meta])? [$($bounds:tt)*] { $($method:tt)* })*) => {$(
        $(#[$cfg])?
        impl<T: $($bounds)*, X> Rung<T, X, $rung> {
            /// What suits this type.
            #[inline(always)]
            $($method)*
        }
    )*};
}

#[cfg(feature = "json")]
fn serialized(value: &(impl serde_core::Serialize + ?Sized)) -> Option<Param> {
    serde_json::to_value(value).ok().map(|value| Param::from(&value))
}

// How an operand is written in a message and in a schema.
rungs! {
    0 [Numeric + ?Sized] { pub fn show(&self) -> fn(&T) -> Param { |value| value.to_number().into() } }
    1 [Text + ?Sized] { pub fn show(&self) -> fn(&T) -> Param { |value| value.as_text().to_string().into() } }
    2 [Copy + Into<Param>] { pub fn show(&self) -> fn(&T) -> Param { |value| (*value).into() } }
    3 [HasRules + Validate] { pub fn show(&self) -> fn(&T) -> Param { |value| <Free as Plan<T, ()>>::key(value).map_or(Param::Null, Param::from) } }
    4 #[cfg(feature = "json")] [serde_core::Serialize + ?Sized] {
        pub fn show(&self) -> fn(&T) -> Param { |value| serialized(value).unwrap_or(Param::Null) }
    }
    5 [Display + ?Sized] { pub fn show(&self) -> fn(&T) -> Param { |value| value.to_string().into() } }
    6 [Debug + ?Sized] { pub fn show(&self) -> fn(&T) -> Param { |value| alloc::format!("{value:?}").into() } }
    7 [?Sized] { pub fn show(&self) -> fn(&T) -> Param { |_| Param::Null } }
}

// How a default is written in a schema.
rungs! {
    0 #[cfg(feature = "json")] [serde_core::Serialize] { pub fn export(&self) -> fn(&T) -> Option<Param> { serialized } }
    1 [HasRules + Validate] { pub fn export(&self) -> fn(&T) -> Option<Param> { |value| <Free as Plan<T, ()>>::key(value).map(Param::from) } }
    2 [Sized] { pub fn export(&self) -> fn(&T) -> Option<Param> { |_| None } }
}

rungs! {
    0 [Default] { pub fn default(&self) -> Option<T> { Some(T::default()) } }
    1 [Sized] { pub fn default(&self) -> Option<T> { None } }
}

/// Names a key by `Serialize`.
#[cfg(feature = "json")]
pub struct Serialized;

#[cfg(feature = "json")]
impl<T: serde_core::Serialize + ?Sized> Wire<T> for Serialized {
    fn key(key: &T) -> Option<String> {
        serialized(key).map(|key| key.to_string())
    }
}

/// Names a key by `Display`.
pub struct Displayed;

impl<T: Display + ?Sized> Wire<T> for Displayed {
    fn key(key: &T) -> Option<String> {
        Some(key.to_string())
    }
}

// How a key is written in a path, where its plan does not know.
rungs! {
    0 #[cfg(feature = "json")] [serde_core::Serialize + ?Sized] { pub fn named(&self) -> Planned<T, Wired<X, Serialized>> { rung() } }
    1 [Display + ?Sized] { pub fn named(&self) -> Planned<T, Wired<X, Displayed>> { rung() } }
    2 [Debug + ?Sized] { pub fn named(&self) -> Planned<T, Wired<X, Debugged>> { rung() } }
    3 [?Sized] { pub fn named(&self) -> Planned<T, X> { rung() } }
}

// The plan that names the keys met by `each` and `keys`.
rungs! {
    0 [Validate + ?Sized] { pub fn key_plan(&self) -> Planned<T, Free> { rung() } }
    1 [?Sized] { pub fn key_plan(&self) -> Planned<T, crate::validate::plan::Foreign> { rung() } }
}

// The quickest way to find a repeated item.
rungs! {
    0 [Collection<Item: Ord> + ?Sized] { pub fn unique(&self, list: &T) -> Result<(), Issue> { values::unique(list) } }
    1 [Collection<Item: Numeric> + ?Sized] {
        pub fn unique(&self, list: &T) -> Result<(), Issue> { values::unique_by(list, values::number_order) }
    }
    2 #[cfg(feature = "std")] [Collection<Item: Eq + core::hash::Hash> + ?Sized] {
        pub fn unique(&self, list: &T) -> Result<(), Issue> { values::unique_by_hash(list) }
    }
    3 [?Sized] {
        pub fn unique(&self, list: &T) -> Result<(), Issue> where T: Collection<Item: PartialEq> {
            values::unique_in_pairs(list, PartialEq::eq)
        }
    }
}

// Whether an async rule can have a copy of its value.
rungs! {
    0 [ToOwned<Owned: Send + Sync> + ?Sized + 'static] {
        pub fn detach<C: Any + Sync>(&self) -> fn(&T, Start<T, C>) -> Option<Detached> { |value, start| Some(tasks::detach(value, start)) }
    }
    1 [?Sized] { pub fn detach<C>(&self) -> fn(&T, Start<T, C>) -> Option<Detached> { |_, _| None } }
}

/// The first rung for comparing a value with operands.
#[inline(always)]
pub fn compare<T: ?Sized, B>(_value: &T, _operands: &[B]) -> Rung<T, B, 0> {
    rung()
}

/// The first rung for the operands themselves.
#[inline(always)]
pub fn operands<B>(_operands: &[B]) -> Rung<B, (), 0> {
    rung()
}

impl<T: Text + ?Sized, B: Text> Rung<T, B, 0> {
    /// Compares as text.
    #[inline(always)]
    pub fn comparison(&self, show: fn(&B) -> Param) -> Comparison<T, B> {
        Comparison { equal: |a, b| a.as_text() == b.as_text(), text: |a| Some(a.as_text()), show }
    }
}

impl<T: Numeric + ?Sized, B: Numeric> Rung<T, B, 1> {
    /// Compares as numbers.
    #[inline(always)]
    pub fn comparison(&self, show: fn(&B) -> Param) -> Comparison<T, B> {
        Comparison { equal: |a, b| a.to_number() == b.to_number(), text: |_| None, show }
    }
}

impl<T: ?Sized, B> Rung<T, B, 2> {
    /// Compares by `PartialEq`.
    #[inline(always)]
    pub fn comparison(&self, show: fn(&B) -> Param) -> Comparison<T, B>
    where
        T: Comparable<B>,
    {
        Comparison { equal: T::equals, text: |_| None, show }
    }
}

/// `PartialEq`, with an error that speaks of rules.
#[diagnostic::on_unimplemented(
    message = "this rule compares `{Self}` with `{B}`, which cannot be compared",
    label = "needs `{Self}: PartialEq<{B}>`"
)]
pub trait Comparable<B> {
    /// Whether the two are equal.
    fn equals(&self, other: &B) -> bool;
}

#[diagnostic::do_not_recommend]
impl<T: PartialEq<B> + ?Sized, B> Comparable<B> for T {
    fn equals(&self, other: &B) -> bool {
        self == other
    }
}

/// A bound that is a number.
pub struct NumberBound(Number);
/// A bound of the field's own ordered type.
pub struct OrderedBound<B>(B, fn(&B) -> Param);

rungs! {
    0 [Numeric] { pub fn bound(&self, bound: &T) -> NumberBound { NumberBound(bound.to_number()) } }
    1 [Display + ?Sized] { pub fn bound<'b>(&self, bound: &'b T) -> OrderedBound<&'b T> { OrderedBound(bound, |bound| bound.to_string().into()) } }
    2 [Debug + ?Sized] { pub fn bound<'b>(&self, bound: &'b T) -> OrderedBound<&'b T> { OrderedBound(bound, |bound| alloc::format!("{bound:?}").into()) } }
    3 [?Sized] { pub fn bound<'b>(&self, bound: &'b T) -> OrderedBound<&'b T> { OrderedBound(bound, |_| "the limit".into()) } }
}

impl NumberBound {
    /// Checks a number, text or collection.
    #[inline(always)]
    pub fn check<M>(self, _detail: Detail, op: Op, value: &(impl Measure<M> + ?Sized)) -> Result<(), Issue> {
        value.size().check(op, self.0)
    }

    /// The bound as a parameter.
    pub fn param(self) -> Param {
        self.0.into()
    }
}

impl<B: ?Sized> OrderedBound<&B> {
    /// Checks a value of the bound's type.
    #[inline]
    pub fn check<T: Ordered<B> + ?Sized>(self, detail: Detail, op: Op, value: &T) -> Result<(), Issue> {
        detail.ordered(op, value.order(self.0), || self.param())
    }

    /// The bound as a parameter.
    pub fn param(self) -> Param {
        (self.1)(&self.0)
    }
}

/// `PartialOrd`, with an error that speaks of rules.
#[diagnostic::on_unimplemented(
    message = "a bound of type `{B}` does not apply to `{Self}`",
    label = "needs a number, or a value of the field's own ordered type"
)]
pub trait Ordered<B: ?Sized> {
    /// How this stands to the bound.
    fn order(&self, bound: &B) -> Option<core::cmp::Ordering>;
}

#[diagnostic::do_not_recommend]
impl<T: PartialOrd<B> + ?Sized, B: ?Sized> Ordered<B> for T {
    fn order(&self, bound: &B) -> Option<core::cmp::Ordering> {
        self.partial_cmp(bound)
    }
}
