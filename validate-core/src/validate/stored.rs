//! Pairs the parts of a changed value with those of the stored one, for `on_change` and `transition`.
//!
//! A walk over two values at once would be one more method for every derived type, whether or not it has such a rule.
//! So the walk that lends values to async rules goes over each of the two, and notes the route to every part that a rule
//! compares. Parts with the same route are a pair. The rule then finds the stored part by the address of the new one.
//!
//! ```text
//! stored   Trip { stay: Stay { check_in: 05-01 } }    [field 0], check_in's rule -> &05-01
//! new      Trip { stay: Stay { check_in: 05-02 } }    [field 0], check_in's rule -> the address of 05-02
//! ```

use super::plan::{Plan, WithContext};
use super::sink::{At, Limits, Step};
use super::tasks::{Target, Tasks, target};
use super::{Check, Validate};
use crate::gate::{RawReport, SECRET_KEY};
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::any::Any;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Turn {
    /// A field among those of all variants, or a position in a tuple.
    Field(usize),
    Key(String),
    /// The rule's place in the source, which ends a route.
    Rule(&'static str),
}

/// The parts of one value that rules compare.
#[derive(Default)]
pub(super) struct Compared<'v> {
    route: Vec<Turn>,
    parts: Vec<(Vec<Turn>, Target, &'v dyn Any)>,
}

/// For each compared part of the new value, the stored one if there is any. A part that is shared may have several.
pub(crate) struct Stored<'v>(BTreeMap<Target, Vec<Option<&'v dyn Any>>>);

impl<'v> Tasks<'v> {
    /// Offers a value that the rule at `site` compares.
    pub fn offer_compared<T: Any>(&mut self, site: &'static str, value: &'v T) {
        self.note_compared(target(site, value), value);
    }

    pub(super) fn note_compared(&mut self, target: Target, value: &'v dyn Any) {
        if let Some(compared) = &mut self.compared {
            let mut route = compared.route.clone();
            route.push(Turn::Rule(target.0));
            compared.parts.push((route, target, value));
        }
    }

    /// How many compared parts have been offered. `None` if the walk is for async rules.
    pub(super) fn compared_count(&self) -> Option<usize> {
        self.compared.as_ref().map(|compared| compared.parts.len())
    }

    /// Whether the walk looks for compared parts. It then passes over lists, whose items have no stored counterpart.
    pub(crate) fn is_comparing(&self) -> bool {
        self.compared.is_some()
    }

    pub(crate) fn enter_field(&mut self, index: usize) {
        if let Some(compared) = &mut self.compared {
            compared.route.push(Turn::Field(index));
        }
    }

    /// Enters a map's entry, unless its key has no text that tells it from the others.
    pub(crate) fn enter_entry(&mut self, key: Option<String>) -> bool {
        match (&mut self.compared, key) {
            (Some(compared), Some(key)) if key != SECRET_KEY => {
                compared.route.push(Turn::Key(key));
                true
            }
            _ => false,
        }
    }

    /// Leaves a field or an entry.
    pub(crate) fn leave(&mut self) {
        if let Some(compared) = &mut self.compared {
            compared.route.pop();
        }
    }
}

/// With an `Err` if the value is too deep for all its parts to be found.
fn compared_parts<T: Validate<C> + ?Sized, C: 'static>(value: &T) -> (Compared<'_>, Result<(), RawReport>) {
    let mut tasks = Tasks::comparing();
    <WithContext as Plan<T, C>>::start_async(value, &mut tasks);
    (tasks.compared.unwrap_or_default(), Limits::DEFAULT.sanitized(&tasks.depth))
}

/// Checks a value that is to take the place of `stored`.
pub(crate) fn check_change<T: Validate<C> + ?Sized, C: 'static>(stored: &T, new: &T, check: &Check<'_, C>) {
    let (old_parts, old_depth) = compared_parts::<T, C>(stored);
    if old_parts.parts.is_empty() && old_depth.is_ok() {
        return new.check(check);
    }
    let (new_parts, new_depth) = compared_parts::<T, C>(new);
    // A part without its counterpart would pass over its `transition`.
    let depth = if new_parts.parts.is_empty() { new_depth } else { new_depth.and(old_depth) };
    let pairs = Stored::of(old_parts, new_parts);
    new.check(&check.step(Step::Stored(Some(&pairs))));
    depth.err().iter().flat_map(RawReport::iter).for_each(|issue| check.report(issue.clone()));
}

impl<'v> Stored<'v> {
    #[inline] // So that only a program with updates compiles its maps.
    fn of(stored: Compared<'v>, new: Compared<'_>) -> Self {
        let mut by_route = BTreeMap::new();
        for (route, _, value) in stored.parts {
            // Two keys may have the same text, and neither is then known to be the counterpart.
            by_route.entry(route).and_modify(|known| *known = None).or_insert(Some(value));
        }
        let mut pairs: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (route, target, _) in new.parts {
            pairs.entry(target).or_default().push(by_route.get(&route).copied().flatten());
        }
        Self(pairs)
    }
}

impl<'a> At<'a> {
    /// The stored counterparts of a value, with `None` for each use that has none. `None` in a patch that is only decoded.
    pub fn stored(&self, target: Target) -> Option<&'a [Option<&'a dyn Any>]> {
        const WHOLE: &[Option<&dyn Any>] = &[None];
        for at in self.ancestors() {
            match at.step {
                #[cfg(feature = "decode")]
                Step::InPatch => return None,
                Step::Stored(stored) => {
                    return Some(stored.and_then(|stored| stored.0.get(&target)).map_or(WHOLE, Vec::as_slice));
                }
                _ => {}
            }
        }
        Some(WHOLE)
    }
}
