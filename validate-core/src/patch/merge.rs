//! The ways in which a value takes its part of a patch.

use super::part::Part;
use super::patchable::Patchable;
use crate::document::tree::ABSENT;
use crate::validate::plan::{Plan, PlanFor};
use crate::validate::shape::{Core, FieldCode, MergeInfo, Reflect};
use crate::validate::stored::check_change;
use crate::validate::valid::trusted;
use crate::validate::{Check, Valid, Validate};
use core::hash::{BuildHasher, Hash};
use core::marker::PhantomData;
use serde_core::de::DeserializeOwned;
use serde_json::{Map, Value};
use std::boxed::Box;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::rc::Rc;
use std::string::String;
use std::sync::Arc;

/// A way to change a `T`. The part is never null.
pub trait Merge<T> {
    /// What the graph needs to know of it.
    const MERGING: MergeInfo;
    /// Whether a struct's fields would be lost, as it is replaced though nobody asked for that.
    const LOSES_FIELDS: bool = false;

    /// Changes the value. Where the core is replaced, `added` has the new values.
    fn merge(value: &mut T, added: Option<T>, part: &Part<'_>);

    /// The value where there was none. `None` if a fault was reported.
    fn create(part: &Part<'_>) -> Option<T> {
        part.refuse();
        None
    }
}

impl Part<'_> {
    /// Changes one field. Sanitizers see only what was sent, unless they are for the whole of it.
    pub fn field<F, C: 'static, P: Plan<F, C>, S: Merge<F>>(
        &self,
        value: &mut F,
        _plan: PlanFor<F, P>,
        _strategy: PlanFor<F, S>,
        code: &FieldCode<'_, F, C>,
    ) {
        let own = |value: &mut F| {
            if let Some(sanitize) = code.sanitize {
                sanitize(value);
            }
        };
        let decode = |part: &Part<'_>| {
            let mut new = match code.default {
                Some((default, _)) if part.cursor.index == ABSENT => default(),
                _ => P::decode(part.site()).ok().map(|new| *new),
            };
            match &mut new {
                Some(new) => P::sanitize(new, &mut part.at.depth()),
                None => part.refuse(),
            }
            new
        };
        if self.is_null() || !S::MERGING.is_merged() {
            if let Some(new) = decode(self) {
                *value = new;
                own(value);
            }
            return;
        }
        if !matches!(S::MERGING.core, Core::Replaced) {
            S::merge(value, None, self);
            return own(value);
        }
        // The new entries make a value of the field's type, which is read and sanitized as any other.
        let Some(mut added) = self.without_nulls(S::MERGING.maps, decode) else { return };
        if !self.is_rewritten {
            own(&mut added);
        }
        S::merge(value, Some(added), self);
        if self.is_rewritten {
            own(value);
        }
    }
}

/// Takes the new value. `C` is the context of a derived type, which is looked at for being a struct.
pub struct Replaced<C = Unknown>(PhantomData<C>);
/// Stands for the context of a type that is not derived.
pub struct Unknown;

impl<T> Merge<T> for Replaced {
    const MERGING: MergeInfo = MergeInfo::REPLACED;

    fn merge(value: &mut T, added: Option<T>, _part: &Part<'_>) {
        if let Some(added) = added {
            *value = added;
        }
    }
}

impl<T: Reflect<C>, C: 'static> Merge<T> for Replaced<[C; 0]> {
    const MERGING: MergeInfo = MergeInfo::REPLACED;
    const LOSES_FIELDS: bool = T::IS_NAMED_STRUCT;

    fn merge(value: &mut T, added: Option<T>, part: &Part<'_>) {
        <Replaced>::merge(value, added, part);
    }
}

/// Changes a struct field by field.
pub struct ByField;

impl<T: Patchable> Merge<T> for ByField {
    const MERGING: MergeInfo = MergeInfo { core: Core::Fields(|| T::__MERGES), ..MergeInfo::REPLACED };

    fn merge(value: &mut T, _added: Option<T>, part: &Part<'_>) {
        part.fields(value);
    }

    fn create(part: &Part<'_>) -> Option<T> {
        part.whole()
    }
}

/// Changes untyped JSON, exactly as the RFC does. Its functions are `#[inline]`, so that only its users compile them.
pub struct AsJson;

#[inline]
fn merge_json(target: &mut Value, patch: Value) {
    let Value::Object(patch) = patch else { return *target = patch };
    let mut members = if let Value::Object(members) = target.take() { members } else { Map::new() };
    merge_members(&mut members, patch);
    *target = members.into();
}

#[inline]
fn merge_members(target: &mut Map<String, Value>, patch: Map<String, Value>) {
    target.retain(|key, _| !patch.get(key).is_some_and(Value::is_null));
    for (key, value) in patch.into_iter().filter(|(_, value)| !value.is_null()) {
        merge_json(target.entry(key).or_insert(Value::Null), value);
    }
}

/// The items of a way that creates a value by changing an empty one.
macro_rules! from_empty {
    ($ty:ty) => {
        #[inline]
        fn create(part: &Part<'_>) -> Option<$ty> {
            let mut value = <$ty>::default();
            Self::merge(&mut value, None, part);
            Some(value)
        }
    };
}

impl Merge<Value> for AsJson {
    const MERGING: MergeInfo = MergeInfo { core: Core::Json, ..MergeInfo::REPLACED };

    #[inline]
    fn merge(value: &mut Value, _added: Option<Value>, part: &Part<'_>) {
        if let Some(patch) = part.to_json() {
            merge_json(value, patch);
        }
    }

    from_empty!(Value);
}

impl Merge<Map<String, Value>> for AsJson {
    const MERGING: MergeInfo = MergeInfo { maps: 1, core: Core::Json, ..MergeInfo::REPLACED };

    #[inline]
    fn merge(value: &mut Map<String, Value>, _added: Option<Map<String, Value>>, part: &Part<'_>) {
        match part.to_json() {
            Some(Value::Object(patch)) => merge_members(value, patch),
            Some(_) => part.refuse(),
            None => {}
        }
    }

    from_empty!(Map<String, Value>);
}

/// An option, a pointer or a map: what a patch goes through to reach the values inside.
pub trait Layer {
    /// The type of those values.
    type Inner;
}

/// Goes through a [`Layer`], and changes what is inside by `S`.
pub struct Through<S>(PhantomData<S>);

impl<T> Layer for Option<T> {
    type Inner = T;
}

impl<T, S: Merge<T>> Merge<Option<T>> for Through<S> {
    const MERGING: MergeInfo = MergeInfo { is_optional: true, ..S::MERGING };
    const LOSES_FIELDS: bool = S::LOSES_FIELDS;

    fn merge(value: &mut Option<T>, added: Option<Option<T>>, part: &Part<'_>) {
        match (value.as_mut(), added) {
            (Some(value), Some(Some(added))) => S::merge(value, Some(added), part),
            (_, Some(added)) => *value = added,
            (Some(value), None) => S::merge(value, None, part),
            (None, None) => *value = S::create(part),
        }
    }

    fn create(part: &Part<'_>) -> Option<Option<T>> {
        S::create(part).map(Some)
    }
}

impl<T: Validate + Clone> Layer for Valid<T> {
    type Inner = T;
}

/// A struct with `patch` is changed in a copy, which must pass before it is kept. Any other value is replaced.
impl<T: Validate + Clone, S: Merge<T>> Merge<Valid<T>> for Through<S> {
    const MERGING: MergeInfo = if let Core::Fields(_) = S::MERGING.core { S::MERGING } else { MergeInfo::REPLACED };

    fn merge(value: &mut Valid<T>, added: Option<Valid<T>>, part: &Part<'_>) {
        let new = added.or_else(|| {
            let mut copy = T::clone(value);
            part.passes(|_| S::merge(&mut copy, None, part)).then(|| checked(Some(&**value), copy, part))?
        });
        if let Some(new) = new {
            *value = new;
        }
    }

    fn create(part: &Part<'_>) -> Option<Valid<T>> {
        checked(None, S::create(part)?, part)
    }
}

fn checked<T: Validate>(stored: Option<&T>, value: T, part: &Part<'_>) -> Option<Valid<T>> {
    // A report that is full counts no more faults, and checks nothing.
    let mut is_complete = false;
    let passes = part.passes(|at| {
        let check = Check::new(*at, &());
        match stored {
            Some(stored) => check_change(stored, &value, &check),
            None => value.check(&check),
        }
        is_complete = !at.sink.is_stopped();
    });
    (passes && is_complete).then(|| trusted(value))
}

/// Each row has a pointer, and its ways to a value that nobody shares.
macro_rules! pointers {
    ($($pointer:ident $edit:expr, $take:expr;)*) => {$(
        impl<T: Clone> Layer for $pointer<T> {
            type Inner = T;
        }

        impl<T: Clone, S: Merge<T>> Merge<$pointer<T>> for Through<S> {
            const MERGING: MergeInfo = S::MERGING;
            const LOSES_FIELDS: bool = S::LOSES_FIELDS;

            fn merge(value: &mut $pointer<T>, added: Option<$pointer<T>>, part: &Part<'_>) {
                S::merge($edit(value), added.map($take), part);
            }

            fn create(part: &Part<'_>) -> Option<$pointer<T>> {
                S::create(part).map($pointer::new)
            }
        }
    )*};
}

pointers! {
    Box Box::as_mut, |boxed| *boxed;
    Rc Rc::make_mut, Rc::unwrap_or_clone;
    Arc Arc::make_mut, Arc::unwrap_or_clone;
}

/// Each row has a map, a set for its keys, and its fastest method that removes an entry.
macro_rules! maps {
    ($($(#[$cfg:meta])? [$($generics:tt)*] $map:ty, $set:ident, $take:ident;)*) => {$(
        $(#[$cfg])?
        impl<$($generics)*, V> Layer for $map {
            type Inner = V;
        }

        $(#[$cfg])?
        impl<$($generics)*, V, S: Merge<V>> Merge<$map> for Through<S> {
            const MERGING: MergeInfo = MergeInfo { maps: S::MERGING.maps + 1, is_optional: false, ..S::MERGING };
            const LOSES_FIELDS: bool = S::LOSES_FIELDS;

            fn merge(map: &mut $map, mut added: Option<$map>, part: &Part<'_>) {
                // They go in one pass at the end, as each removal from an `IndexMap` shifts all entries after it.
                let mut removed = $set::new();
                part.entries(|key: K, part| {
                    if part.is_null() {
                        removed.insert(key);
                        return;
                    }
                    // Two texts may be one key, such as `a` and `A` for a key that has no case.
                    let was_removed = removed.remove(&key);
                    let added = added.as_mut().and_then(|added| added.$take(&key));
                    match map.get_mut(&key) {
                        Some(value) if !was_removed => S::merge(value, added, part),
                        _ => map.extend(added.or_else(|| S::create(part)).map(|value| (key, value))),
                    }
                });
                if !removed.is_empty() {
                    map.retain(|key, _| !removed.contains(key));
                }
            }

            from_empty!($map);
        }
    )*};
}

maps! {
    [K: DeserializeOwned + Ord] BTreeMap<K, V>, BTreeSet, remove;
    [K: DeserializeOwned + Eq + Hash, H: BuildHasher + Default] HashMap<K, V, H>, HashSet, remove;
    #[cfg(feature = "indexmap")]
    [K: DeserializeOwned + Eq + Hash, H: BuildHasher + Default] indexmap::IndexMap<K, V, H>, HashSet, swap_remove;
}
