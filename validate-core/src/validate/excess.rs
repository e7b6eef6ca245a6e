//! The collections that have more items than their rules allow. No async rule starts inside one.

use crate::report::message as m;
use crate::report::{Hop, Issue, Path};
use alloc::collections::BTreeSet;

/// The paths of such collections. A path holds for all rounds, and for a bound that is written after the async rule.
#[derive(Default)]
pub(crate) struct Excess {
    paths: BTreeSet<Path>,
}

// All is `#[inline]`, so that only a program with async rules compiles the set.
impl Excess {
    /// Whether an issue, before it gets an attribute's wording, says that there are too many items.
    #[inline]
    pub fn is_told_by(issue: &Issue) -> bool {
        issue.is(&m::MAX_ITEMS) || issue.is(&m::LONG_ITEMS)
    }

    #[inline]
    pub fn add(&mut self, collection: Path) {
        self.paths.insert(collection);
    }

    /// Whether the path leads to an item of such a collection, or into one.
    #[inline]
    pub fn contains(&self, path: &Path) -> bool {
        // A flattened map has the path of its struct, whose other fields are no items.
        let Some(last_item) = path.hops().iter().rposition(|hop| !matches!(hop, Hop::Field(_))) else { return false };
        let mut above = Path::root();
        for hop in &path.hops()[..=last_item] {
            if self.paths.contains(&above) {
                return true;
            }
            above.push(hop.clone());
        }
        false
    }
}
