//! Finds the name that a mistyped one was probably meant to be.

use alloc::vec::Vec;

/// The closest of `names`, if one is close enough to be a slip. Case, `_` and `-` are free.
pub(crate) fn nearest<'a>(given: &str, names: &[&'a str]) -> Option<&'a str> {
    // The distance is quadratic, and nobody mistypes a name this long.
    if given.len() > 64 {
        return None;
    }
    let given = folded(given);
    let slips = given.len().max(3) / 3;
    // A name must be closer than this.
    let mut least = given.len().min(slips + 1);
    let mut nearest = None;
    for name in names {
        let other = folded(name);
        if other.len().abs_diff(given.len()) <= slips {
            let distance = distance(&given, &other);
            if distance < least {
                least = distance;
                nearest = Some(*name);
            }
        }
    }
    nearest
}

/// The name in lower case, without `_` and `-`.
fn folded(name: &str) -> Vec<char> {
    let mut letters = Vec::new();
    for c in name.chars() {
        if c != '_' && c != '-' {
            for lower in c.to_lowercase() {
                letters.push(lower);
            }
        }
    }
    letters
}

/// Insertions, deletions, replacements and swaps of neighbours, each counting one.
fn distance(a: &[char], b: &[char]) -> usize {
    let width = b.len() + 1;
    let mut cost = alloc::vec![0; (a.len() + 1) * width];
    for at in 0..cost.len() {
        let i = at / width;
        let j = at % width;
        if i == 0 || j == 0 {
            cost[at] = i + j;
            continue;
        }
        let replaced = cost[at - width - 1] + usize::from(a[i - 1] != b[j - 1]);
        cost[at] = replaced.min(cost[at - 1] + 1).min(cost[at - width] + 1);
        if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
            cost[at] = cost[at].min(cost[at - 2 * width - 2] + 1);
        }
    }
    cost[cost.len() - 1]
}
