//! Chooses how to compare, order, copy and write down the values that rules meet.

#[cfg(feature = "decode")]
use super::serialized::serialized;
use crate::derive_support::derived::HasRules;
use crate::report::{Issue, Number, Param};
use crate::rules::bounds::Op;
use crate::rules::clock::moment::Dated;
use crate::rules::values::{self, Comparison};
use crate::rules::{Collection, Detail, Measure, Numeric, Text};
use crate::validate::Validate;
use crate::validate::plan::{NoContext, Plan};
use crate::validate::tasks::{self, Detached, Start};
use alloc::borrow::ToOwned;
use alloc::string::ToString;
use core::any::Any;
use core::fmt::{Debug, Display};

specialize! {
    /// How an operand is written in a message and in a schema.
    written {
        Numerical [Numeric + ?Sized] { pub fn show(&self) -> fn(&T) -> Param { |value| value.to_number().into() } }
        Textual [Text + ?Sized] { pub fn show(&self) -> fn(&T) -> Param { |value| value.as_text().to_string().into() } }
        Convertible [Copy + Into<Param>] { pub fn show(&self) -> fn(&T) -> Param { |value| (*value).into() } }
        Validated [HasRules + Validate] {
            pub fn show(&self) -> fn(&T) -> Param { |value| <NoContext as Plan<T, ()>>::key(value).map_or(Param::Null, Param::from) }
        }
        Serializable #[cfg(feature = "decode")] [serde_core::Serialize + ?Sized] {
            pub fn show(&self) -> fn(&T) -> Param { |value| serialized(value).unwrap_or(Param::Null) }
        }
        Displayable [Display + ?Sized] { pub fn show(&self) -> fn(&T) -> Param { |value| value.to_string().into() } }
        Debuggable [Debug + ?Sized] { pub fn show(&self) -> fn(&T) -> Param { |value| alloc::format!("{value:?}").into() } }
        Otherwise [?Sized] { pub fn show(&self) -> fn(&T) -> Param { |_| Param::Null } }
    }
}

/// The highest priority for writing these operands.
#[inline]
pub fn operands<B>(_operands: &[B]) -> written::Numerical<B> {
    written::new()
}

specialize! {
    /// The quickest way to find a repeated item.
    unique {
        Sortable [Collection<Item: Ord> + ?Sized] { pub fn __check(&self, list: &T) -> Result<(), Issue> { values::unique(list) } }
        Numerical [Collection<Item: Numeric> + ?Sized] {
            pub fn __check(&self, list: &T) -> Result<(), Issue> { values::unique_by(list, values::number_order) }
        }
        Hashable #[cfg(feature = "std")] [Collection<Item: Eq + core::hash::Hash> + ?Sized] {
            pub fn __check(&self, list: &T) -> Result<(), Issue> { values::unique_by_hash(list) }
        }
        Otherwise [?Sized] {
            pub fn __check(&self, list: &T) -> Result<(), Issue> where T: Collection<Item: PartialEq> {
                values::unique_in_pairs(list, PartialEq::eq)
            }
        }
    }
}

specialize! {
    /// Whether an async rule can have a copy of its value.
    copied {
        Ownable [ToOwned<Owned: Send + Sync> + ?Sized + 'static] {
            pub fn detach<C: Any + Sync>(&self) -> fn(&T, Start<T, C>) -> Option<Detached> {
                |value, start| Some(tasks::detach(value, start))
            }
        }
        Otherwise [?Sized] { pub fn detach<C>(&self) -> fn(&T, Start<T, C>) -> Option<Detached> { |_, _| None } }
    }
}

specialize! {
    /// How a value is compared with operands of the type `X`.
    compared {
        Textual [?Sized] {}
        Numerical [?Sized] {}
        Untyped [?Sized] {}
        Otherwise [?Sized] {
            pub fn comparison(&self, show: fn(&X) -> Param) -> Comparison<T, X> where T: Comparable<X> {
                Comparison { equal: T::equals, text: |_| None, show }
            }
        }
    }
}

/// The highest priority for comparing a value with operands.
#[inline]
pub fn compare<T: ?Sized, B>(_value: &T, _operands: &[B]) -> compared::Textual<T, B> {
    compared::new()
}

impl<T: Text + ?Sized, B: Text> compared::Textual<T, B> {
    /// Compares as text.
    #[inline]
    pub fn comparison(&self, show: fn(&B) -> Param) -> Comparison<T, B> {
        Comparison { equal: |a, b| a.as_text() == b.as_text(), text: |a| Some(a.as_text()), show }
    }
}

impl<T: Numeric + ?Sized, B: Numeric> compared::Numerical<T, B> {
    /// Compares as numbers.
    #[inline]
    pub fn comparison(&self, show: fn(&B) -> Param) -> Comparison<T, B> {
        Comparison { equal: |a, b| a.to_number() == b.to_number(), text: |_| None, show }
    }
}

#[cfg(feature = "decode")]
impl<B: Numeric> compared::Untyped<serde_json::Value, B> {
    /// Compares as numbers, if the value is one.
    pub fn comparison(&self, show: fn(&B) -> Param) -> Comparison<serde_json::Value, B> {
        Comparison { equal: |a, b| a.as_number().is_some_and(|a| a.to_number() == b.to_number()), text: |_| None, show }
    }
}

specialize! {
    /// What `same_as` compares a value as. Secret strings have no `PartialEq`.
    equated {
        Equal [PartialEq + ?Sized] { pub fn __of<'v>(&self, value: &'v T) -> &'v T { value } }
        Textual [Text + ?Sized] { pub fn __of<'v>(&self, value: &'v T) -> &'v str { value.as_text() } }
        Otherwise [?Sized] { pub fn __of<'v>(&self, value: &'v T) -> &'v T { value } }
    }
}

specialize! {
    /// What a literal bound measures: the value, or else the text or number that it dereferences to.
    measurable {
        Numerical [Numeric + ?Sized] { pub fn __of<'v>(&self, value: &'v T) -> &'v T { value } }
        Textual [Text + ?Sized] { pub fn __of<'v>(&self, value: &'v T) -> &'v T { value } }
        Listing [Collection + ?Sized] { pub fn __of<'v>(&self, value: &'v T) -> &'v T { value } }
        Pointing [core::ops::Deref] { pub fn __of<'v>(&self, value: &'v T) -> &'v T::Target { value } }
        Otherwise [?Sized] { pub fn __of<'v>(&self, value: &'v T) -> &'v T { value } }
    }
}

specialize! {
    /// A value or a bound as text, if it is that.
    as_text {
        Textual [Text + ?Sized] { pub fn __text<'v>(&self, value: &'v T) -> Option<&'v str> { Some(value.as_text()) } }
        Otherwise [?Sized] { pub fn __text<'v>(&self, _: &'v T) -> Option<&'v str> { None } }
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
/// Such a bound that is a date.
pub struct DateBound<B>(B);

specialize! {
    /// What kind of bound an expression is.
    bound {
        Numerical [Numeric] { pub fn bound(&self, bound: &T) -> NumberBound { NumberBound(bound.to_number()) } }
        Date [Dated] { pub fn bound<'b>(&self, bound: &'b T) -> DateBound<&'b T> { DateBound(bound) } }
        Displayable [Display + ?Sized] {
            pub fn bound<'b>(&self, bound: &'b T) -> OrderedBound<&'b T> { OrderedBound(bound, |bound| bound.to_string().into()) }
        }
        Debuggable [Debug + ?Sized] {
            pub fn bound<'b>(&self, bound: &'b T) -> OrderedBound<&'b T> {
                OrderedBound(bound, |bound| alloc::format!("{bound:?}").into())
            }
        }
        Otherwise [?Sized] {
            pub fn bound<'b>(&self, bound: &'b T) -> OrderedBound<&'b T> { OrderedBound(bound, |_| "the limit".into()) }
        }
    }
}

impl NumberBound {
    /// Checks a number, text or collection.
    #[inline]
    pub fn check<T: ?Sized, M>(
        self,
        _: Detail,
        op: Op,
        _value: &T,
        measured: &(impl Measure<M> + ?Sized),
    ) -> Result<(), Issue> {
        measured.size().check(op, self.0)
    }

    /// The bound as a parameter.
    pub fn param(self) -> Param {
        self.0.into()
    }
}

impl<B: ?Sized> OrderedBound<&B> {
    /// Checks a value of the bound's type.
    #[inline]
    pub fn check<T: Ordered<B> + ?Sized, M: ?Sized>(
        self,
        detail: Detail,
        op: Op,
        value: &T,
        _measured: &M,
    ) -> Result<(), Issue> {
        detail.ordered(op, value.order(self.0), || self.param())
    }

    /// The bound as a parameter.
    pub fn param(self) -> Param {
        (self.1)(&self.0)
    }
}

impl<B: Dated> DateBound<&B> {
    /// Checks a value of the bound's type.
    #[inline]
    pub fn check<T: Ordered<B> + ?Sized, M: ?Sized>(
        self,
        detail: Detail,
        op: Op,
        value: &T,
        _measured: &M,
    ) -> Result<(), Issue> {
        detail.require(op.holds(value.order(self.0)), || Issue::with(op.date_message(), self.param()))
    }

    /// The bound as a parameter.
    pub fn param(self) -> Param {
        self.0.rfc3339().into()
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
