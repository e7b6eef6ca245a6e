//! What rules can be applied to: text, numbers, collections and maps.

use crate::report::Number;
use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::num::NonZero;
#[cfg(feature = "std")]
use std::collections::{HashMap, HashSet};

/// A string type. Implement it so that lengths, patterns and formats apply to a type of your own.
///
/// If the type also implements `From<String>`, sanitizers such as `trim` apply too.
///
/// ```
/// use validate_core::rules::{self, Text};
///
/// struct Address(String);
///
/// impl Text for Address {
///     fn as_text(&self) -> &str {
///         &self.0
///     }
/// }
///
/// assert!(rules::email(&Address("ada@example.com".into())).is_ok());
/// ```
///
/// The implementation for `url::Url` needs the feature `url`, and the one for `SecretBox` needs `secrecy`.
#[diagnostic::on_unimplemented(
    message = "this rule is for text, and `{Self}` is not text",
    label = "needs a string",
    note = "for the items of a collection, write `each(…)` around the rule",
    note = "for a string type of your own, implement `validate_core::rules::Text`"
)]
pub trait Text {
    /// The text to check.
    fn as_text(&self) -> &str;
}

/// A number type. Implement it so that bounds, `multiple_of` and `finite` apply to a type of your own.
///
/// ```
/// use validate_core::Number;
/// use validate_core::rules::{self, Numeric};
///
/// struct Cents(i64);
///
/// impl Numeric for Cents {
///     fn to_number(&self) -> Number {
///         Number::decimal(self.0.into(), 2)
///     }
/// }
///
/// assert_eq!(rules::min(&Cents(49), 0.5).unwrap_err().message(), "must be at least 0.5");
/// ```
///
/// The implementation for `Decimal` needs the feature `rust_decimal`, and the one for `SecretBox` needs `secrecy`.
#[diagnostic::on_unimplemented(
    message = "this rule is for numbers, and `{Self}` is not a number",
    label = "needs a number",
    note = "for a number type of your own, implement `validate_core::rules::Numeric`"
)]
pub trait Numeric {
    /// The exact value.
    fn to_number(&self) -> Number;
}

/// A list or a set. Implement it so that lengths, `each` and `unique` apply to a collection of your own.
///
/// If the items have rules of their own, those are then checked too.
///
/// ```
/// use validate_core::rules::{self, Collection};
///
/// struct Stack<T>(Vec<T>);
///
/// impl<T> Collection for Stack<T> {
///     type Item = T;
///
///     fn items(&self) -> impl Iterator<Item = &T> {
///         self.0.iter()
///     }
///
///     fn edit_items(&mut self, edit: impl FnMut(&mut T)) {
///         self.0.iter_mut().for_each(edit);
///     }
/// }
///
/// let issue = rules::max(&Stack(vec![1, 2, 3]), 2).unwrap_err();
/// assert_eq!(issue.message(), "must have at most 2 items");
/// ```
///
/// The implementation for `IndexSet` needs the feature `indexmap`, and the one for `SmallVec` needs `smallvec`.
#[diagnostic::on_unimplemented(
    message = "this rule is for lists and sets, and `{Self}` is neither",
    label = "needs a collection",
    note = "for a collection type of your own, implement `validate_core::rules::Collection`"
)]
pub trait Collection {
    /// The type of the items.
    type Item;

    /// Iterates over the items, in the order that they had in the input.
    fn items(&self) -> impl Iterator<Item = &Self::Item>;

    /// Calls `edit` on every item. Sanitizers use this.
    fn edit_items(&mut self, edit: impl FnMut(&mut Self::Item));

    /// How many items there are. Override it if counting them is slow.
    fn item_count(&self) -> usize {
        self.items().count()
    }

    #[doc(hidden)]
    const ORDER: Order = Order::Sent;

    /// Sorts the items of an `Order::Arbitrary` collection the same way on every run.
    #[doc(hidden)]
    fn rank(_item: &Self::Item) -> u64 {
        0
    }
}

/// The order in which a collection yields its contents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// As the sender wrote them.
    Sent,
    /// Stable, but not the sender's.
    Sorted,
    /// Different from run to run.
    Arbitrary,
}

/// A map.
#[diagnostic::on_unimplemented(message = "`keys` is for maps, and `{Self}` is not one", label = "needs a map")]
pub trait Mapping {
    /// The type of the keys.
    type Key;
    /// The type of the values.
    type Value;
    /// The order of `entries`.
    const ORDER: Order;
    /// The keys with their values.
    fn entries(&self) -> impl ExactSizeIterator<Item = (&Self::Key, &Self::Value)>;
    /// The values, for sanitizers.
    fn values_to_edit(&mut self) -> impl Iterator<Item = &mut Self::Value>;
}

impl Text for str {
    #[inline(always)]
    fn as_text(&self) -> &str {
        self
    }
}

impl Text for String {
    #[inline(always)]
    fn as_text(&self) -> &str {
        self
    }
}

macro_rules! text_behind {
    ($($pointer:ty $(: $bound:path)?),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Text + ?Sized $(+ $bound)?> Text for $pointer {
            #[inline(always)]
            fn as_text(&self) -> &str {
                (**self).as_text()
            }
        }
    )*};
}
text_behind!(&T, Box<T>, Rc<T>, Arc<T>, Cow<'_, T>: ToOwned);

macro_rules! numbers {
    ($number:ident => $value:expr; $($ty:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Numeric for $ty {
            #[inline(always)]
            fn to_number(&self) -> Number {
                let $number = *self;
                $value
            }
        }
    )*};
}
numbers!(n => n; Number);
numbers!(n => n.into(); i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, f32, f64);
numbers!(n => n.get().into(); NonZero<i8>, NonZero<i16>, NonZero<i32>, NonZero<i64>, NonZero<i128>, NonZero<isize>);
numbers!(n => n.get().into(); NonZero<u8>, NonZero<u16>, NonZero<u32>, NonZero<u64>, NonZero<u128>, NonZero<usize>);

/// Implements `Collection` from `iter` and `len`, and `iter_mut` unless told how to edit.
macro_rules! collection {
    ([$($generics:tt)*] $ty:ty => $item:ty) => {
        collection!([$($generics)*] $ty => $item, Sent, |this, edit| this.iter_mut().for_each(&mut edit));
    };
    ([$($generics:tt)*] $ty:ty => $item:ty, $order:ident, rebuilt $(, $rank:item)?) => {
        collection!([$($generics)*] $ty => $item, $order, |this, edit| {
            *this = core::mem::take(this).into_iter().map(|mut item| { edit(&mut item); item }).collect();
        } $(, $rank)?);
    };
    ([$($generics:tt)*] $ty:ty => $item:ty, $order:ident, |$this:ident, $edit:ident| $body:expr $(, $rank:item)?) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $crate::rules::Collection for $ty {
            type Item = $item;
            const ORDER: $crate::rules::subject::Order = $crate::rules::subject::Order::$order;

            #[inline]
            fn items(&self) -> impl Iterator<Item = &$item> {
                self.iter()
            }

            #[inline]
            fn edit_items(&mut self, mut $edit: impl FnMut(&mut $item)) {
                let $this = self;
                $body
            }

            #[inline]
            fn item_count(&self) -> usize {
                self.len()
            }

            $($rank)?
        }
    };
}
#[allow(unused_imports, reason = "for optional third-party types")]
pub(super) use collection;

collection!([T] [T] => T);
collection!([T, const N: usize] [T; N] => T);
collection!([T] Vec<T> => T);
collection!([T] VecDeque<T> => T);
collection!([T] LinkedList<T> => T);
collection!([T: Ord] BTreeSet<T> => T, Sorted, rebuilt);
collection!([T: Ord] BinaryHeap<T> => T, Sorted, rebuilt);
#[cfg(feature = "std")]
collection!(
    [T: Eq + core::hash::Hash, S: core::hash::BuildHasher + Default] HashSet<T, S> => T, Arbitrary, rebuilt,
    fn rank(item: &T) -> u64 {
        use core::hash::{BuildHasher, BuildHasherDefault};
        BuildHasherDefault::<std::hash::DefaultHasher>::new().hash_one(item)
    }
);

macro_rules! mapping {
    ([$($generics:tt)*] $ty:ty, $key:ty => $value:ty, $order:ident) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $crate::rules::subject::Mapping for $ty {
            type Key = $key;
            type Value = $value;
            const ORDER: $crate::rules::subject::Order = $crate::rules::subject::Order::$order;

            fn entries(&self) -> impl ExactSizeIterator<Item = (&$key, &$value)> {
                self.iter()
            }

            fn values_to_edit(&mut self) -> impl Iterator<Item = &mut $value> {
                self.values_mut()
            }
        }
    };
}
#[allow(unused_imports, reason = "for optional third-party types")]
pub(super) use mapping;

mapping!([K, V] BTreeMap<K, V>, K => V, Sorted);
#[cfg(feature = "std")]
mapping!([K, V, S] HashMap<K, V, S>, K => V, Arbitrary);
