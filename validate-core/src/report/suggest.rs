//! Finds the name that a mistyped one was probably meant to be.

use alloc::vec::Vec;

/// The closest of `names`, if one is close enough to be a slip. Case, `_` and `-` are free.
pub(crate) fn nearest<'a>(given: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    among(given, &mut names.into_iter())
}

fn among<'a>(given: &str, names: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    // The distance is quadratic, and nobody mistypes a name this long.
    if given.len() > 64 {
        return None;
    }
    let fold = |name: &str| -> Vec<char> {
        name.chars().filter(|c| !matches!(c, '_' | '-')).flat_map(char::to_lowercase).collect()
    };
    let given = fold(given);
    let slips = given.len().max(3) / 3;
    let scored = names.map(|name| (fold(name), name));
    scored
        .filter(|(folded, _)| folded.len().abs_diff(given.len()) <= slips)
        .map(|(folded, name)| (distance(&given, &folded), name))
        .filter(|(distance, _)| *distance <= slips && *distance < given.len())
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, name)| name)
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
