//! One stable sort for every type. The standard library's is compiled anew for each call, and is large.

use crate::collect::CollectVec;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// Sorts by `order`, keeping equal items as they stand.
#[cfg(any(feature = "decode", test))]
pub(crate) fn by<T>(items: &mut [T], order: impl Fn(&T, &T) -> Ordering) {
    /// Up to this many are sorted by insertion, which allocates nothing.
    const FEW: usize = 5;
    if items.len() <= FEW {
        for next in 1..items.len() {
            let mut at = next;
            while at > 0 && order(&items[at - 1], &items[at]).is_gt() {
                items.swap(at - 1, at);
                at -= 1;
            }
        }
        return;
    }
    let mut sources = sources(items.len(), &|a, b| order(&items[a], &items[b]));
    // Each cycle of the permutation is followed once. A place that is settled is its own source.
    for start in 0..items.len() {
        let mut at = start;
        loop {
            let source = core::mem::replace(&mut sources[at], at);
            if source == start || source == at {
                break;
            }
            items.swap(at, source);
            at = source;
        }
    }
}

/// The indexes of the keys, from the least key to the greatest.
pub(crate) fn order_of<K: Ord>(keys: &[K]) -> Vec<usize> {
    sources(keys.len(), &|a, b| keys[a].cmp(&keys[b]))
}

/// For each place in the sorted list, the index that its item comes from.
pub(crate) fn sources(count: usize, order: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources = (0..count).collect_vec();
    sources.sort_by(|a, b| order(*a, *b));
    sources
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    #[test]
    fn sorts_every_short_list_as_the_standard_library_does() {
        for length in 0..=7 {
            for seed in 0..4_usize.pow(length) {
                let mut ours: Vec<_> = (0..length).map(|at| (seed / 4_usize.pow(at) % 4, at)).collect();
                let mut theirs = ours.clone();
                super::by(&mut ours, |a, b| a.0.cmp(&b.0));
                theirs.sort_by_key(|(key, _)| *key);
                assert_eq!(ours, theirs);
            }
        }
    }
}
