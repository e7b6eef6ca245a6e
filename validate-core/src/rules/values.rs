//! Rules on presence, equality and uniqueness.

use super::subject::{Collection, Numeric};
use super::{Detail, require};
use crate::report::message as m;
use crate::report::{Issue, Param};
use alloc::vec::Vec;
use core::cmp::Ordering;

/// Checks that an `Option` is `Some`.
///
/// ```
/// use validate_core::rules;
///
/// assert!(rules::required(&Some(1)).is_ok());
/// assert_eq!(rules::required(&None::<u8>).unwrap_err().message(), "is required");
/// ```
///
/// # Errors
/// An issue with the code `missing`.
#[inline]
pub fn required<T>(value: &Option<T>) -> Result<(), Issue> {
    require(value.is_some(), &m::MISSING)
}

/// Checks that an `Option` is `None`.
///
/// ```
/// use validate_core::rules;
///
/// assert!(rules::absent(&None::<u8>).is_ok());
/// assert_eq!(rules::absent(&Some(1)).unwrap_err().message(), "must not be given");
/// ```
///
/// # Errors
/// An issue with the code `absent`.
#[inline]
pub fn absent<T>(value: &Option<T>) -> Result<(), Issue> {
    require(value.is_none(), &m::ABSENT)
}

/// Checks that a number is neither infinite nor NaN.
///
/// ```
/// use validate_core::rules;
///
/// assert!(rules::finite(&1.5).is_ok());
/// assert!(rules::finite(&f64::NAN).is_err());
/// ```
///
/// # Errors
/// An issue with the code `finite`.
#[inline]
pub fn finite(value: &(impl Numeric + ?Sized)) -> Result<(), Issue> {
    require(value.to_number().is_finite(), &m::FINITE)
}

/// Checks that a number is a whole multiple of `step`.
///
/// A float counts as the shortest decimal that represents it, so 19.99 is a multiple of 0.01.
///
/// ```
/// use validate_core::rules;
///
/// assert!(rules::multiple_of(&19.99, 0.01).is_ok());
/// assert_eq!(rules::multiple_of(&7, 5).unwrap_err().message(), "must be a multiple of 5");
/// ```
///
/// # Errors
/// An issue with the code `multiple_of`.
#[inline]
pub fn multiple_of(value: &(impl Numeric + ?Sized), step: impl Numeric) -> Result<(), Issue> {
    let step = step.to_number();
    Detail::FULL.require(value.to_number().is_multiple_of(step), || Issue::with(&m::MULTIPLE_OF, step))
}

/// Checks that a value equals that of another field, as for a password that is typed twice.
///
/// `other` is the other field's value, and `name` is what the message calls that field. The check fails if `other` is
/// `None`.
///
/// ```
/// use validate_core::rules;
///
/// assert!(rules::same_as("hunter2", Some("hunter2"), "password").is_ok());
/// let issue = rules::same_as("hunter3", Some("hunter2"), "password").unwrap_err();
/// assert_eq!(issue.message(), "must be the same as password");
/// ```
///
/// # Errors
/// An issue with the code `same_as`.
#[inline]
pub fn same_as<T: PartialEq<U> + ?Sized, U: ?Sized>(
    value: &T,
    other: Option<&U>,
    name: &'static str,
) -> Result<(), Issue> {
    Detail::FULL.require(other.is_some_and(|other| value == other), || Issue::with(&m::SAME_AS, name))
}

/// How to compare a value with a rule's operands, and how to write those in a message.
pub struct Comparison<T: ?Sized, B> {
    pub(crate) equal: fn(&T, &B) -> bool,
    /// The value as text, from which to suggest the nearest operand.
    pub(crate) text: fn(&T) -> Option<&str>,
    pub(crate) show: fn(&B) -> Param,
}

impl<T: ?Sized, B> Comparison<T, B> {
    #[inline]
    fn finds(&self, value: &T, operands: &[B]) -> bool {
        operands.iter().any(|operand| (self.equal)(value, operand))
    }

    fn list(&self, operands: &[B]) -> Param {
        operands.iter().map(self.show).collect()
    }

    /// See [`eq`].
    #[inline]
    pub fn eq(&self, detail: Detail, value: &T, operand: &B) -> Result<(), Issue> {
        detail.require((self.equal)(value, operand), || Issue::with(&m::EQ, (self.show)(operand)))
    }

    /// See [`ne`].
    #[inline]
    pub fn ne(&self, detail: Detail, value: &T, operand: &B) -> Result<(), Issue> {
        detail.require(!(self.equal)(value, operand), || Issue::with(&m::NE, (self.show)(operand)))
    }

    /// See [`one_of`].
    #[inline]
    pub fn one_of(&self, detail: Detail, value: &T, operands: &[B]) -> Result<(), Issue> {
        detail.require(self.finds(value, operands), || Issue::one_of(self.list(operands), (self.text)(value)))
    }

    /// See [`none_of`].
    #[inline]
    pub fn none_of(&self, detail: Detail, value: &T, operands: &[B]) -> Result<(), Issue> {
        detail.require(!self.finds(value, operands), || Issue::with(&m::NONE_OF, self.list(operands)))
    }
}

macro_rules! comparisons {
    ($($(#[$doc:meta])* $name:ident($operand:ident: $ty:ty))*) => {$(
        $(#[$doc])*
        ///
        /// # Errors
        #[doc = concat!("An issue with the code `", stringify!($name), "`.")]
        pub fn $name<T: PartialEq<B> + ?Sized, B: Clone + Into<Param>>(value: &T, $operand: &$ty) -> Result<(), Issue> {
            let comparison = Comparison { equal: T::eq, text: |_| None, show: |operand| operand.clone().into() };
            comparison.$name(Detail::FULL, value, $operand)
        }
    )*};
}

comparisons! {
    /// Checks that a value equals `expected`.
    ///
    /// ```
    /// use validate_core::rules;
    ///
    /// assert!(rules::eq(&2, &2).is_ok());
    /// assert_eq!(rules::eq(&1, &2).unwrap_err().message(), "must be 2");
    /// ```
    eq(expected: B)
    /// Checks that a value does not equal `refused`.
    ///
    /// ```
    /// use validate_core::rules;
    ///
    /// assert!(rules::ne(&"ada", &"root").is_ok());
    /// assert!(rules::ne(&"root", &"root").is_err());
    /// ```
    ne(refused: B)
    /// Checks that a value is one of `allowed`.
    ///
    /// ```
    /// use validate_core::rules;
    ///
    /// assert!(rules::one_of(&"s", &["s", "m", "l"]).is_ok());
    /// assert!(rules::one_of(&"xl", &["s", "m", "l"]).is_err());
    /// ```
    one_of(allowed: [B])
    /// Checks that a value is not one of `refused`.
    ///
    /// ```
    /// use validate_core::rules;
    ///
    /// assert!(rules::none_of(&"ada", &["root", "admin"]).is_ok());
    /// assert!(rules::none_of(&"root", &["root", "admin"]).is_err());
    /// ```
    none_of(refused: [B])
}

/// Checks that no two items of a collection are equal.
///
/// ```
/// use validate_core::rules;
///
/// assert!(rules::unique(&[1, 2, 3]).is_ok());
/// assert!(rules::unique(&[1, 2, 1]).is_err());
/// ```
///
/// # Errors
/// An issue with the code `unique`.
pub fn unique<L: Collection<Item: Ord> + ?Sized>(list: &L) -> Result<(), Issue> {
    unique_by(list, Ord::cmp)
}

/// Up to this many items are compared in pairs, which needs no allocation.
pub(crate) const FEW: usize = 64;

pub(crate) fn unique_by<L: Collection + ?Sized>(
    list: &L,
    order: impl Fn(&L::Item, &L::Item) -> Ordering,
) -> Result<(), Issue> {
    if list.item_count() <= FEW {
        return unique_in_pairs(list, |a, b| order(a, b).is_eq());
    }
    let mut sorted: Vec<_> = list.items().collect();
    sorted.sort_unstable_by(|a, b| order(a, b));
    require(sorted.windows(2).all(|pair| order(pair[0], pair[1]).is_ne()), &m::UNIQUE)
}

#[cfg(feature = "std")]
pub(crate) fn unique_by_hash<L: Collection<Item: Eq + core::hash::Hash> + ?Sized>(list: &L) -> Result<(), Issue> {
    if list.item_count() <= FEW {
        return unique_in_pairs(list, PartialEq::eq);
    }
    let mut seen = std::collections::HashSet::new();
    require(list.items().all(|item| seen.insert(item)), &m::UNIQUE)
}

pub(crate) fn unique_in_pairs<L: Collection + ?Sized>(
    list: &L,
    equal: impl Fn(&L::Item, &L::Item) -> bool,
) -> Result<(), Issue> {
    let repeated = list.items().enumerate().any(|(at, a)| list.items().take(at).any(|b| equal(a, b)));
    require(!repeated, &m::UNIQUE)
}

/// Orders numbers by value, with NaN last and equal to itself.
pub(crate) fn number_order(a: &impl Numeric, b: &impl Numeric) -> Ordering {
    let a = a.to_number();
    let b = b.to_number();
    a.partial_cmp(&b).unwrap_or_else(|| a.to_f64().is_nan().cmp(&b.to_f64().is_nan()))
}
