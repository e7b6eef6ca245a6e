//! A guess at whether a type without the derive is a secret.
//!
//! Nothing says that `secrecy::Secret<String>` is a secret and that `ipnet::IpNet` is not, except what their `Debug`
//! prints. So a scalar of such a type is shown only if that, or the type's own error, has the value in it. A container
//! is never shown, since a derived `Debug` also prints a field that is marked `secret`.
//!
//! A `Deserialize` may have side effects, so it is given no value but the one in the input.

use crate::collect::CollectVec;
use crate::document::de_error::{DeErrorKind, TypeHint};
use crate::document::{Cursor, Kinds, View};
use crate::graph::walk::Walker;
use crate::graph::{Graph, Id, Node};
use std::string::{String, ToString};
use std::vec::Vec;

/// What a type lets out of one value.
pub(super) enum Disclosure {
    Shows,
    /// It refuses the value, with a reason that does not quote it.
    Refuses,
    Hides,
}

impl Graph {
    /// The leaf to ask about the values of this node, unless we know all the types that they consist of.
    pub(super) fn foreign_leaf(&self, id: Id) -> Option<Id> {
        let node = &self[id];
        let is_leaf = self.is_leaf(id) && node.typed.as_ref().is_some_and(|typed| !typed.is_known);
        let leaf = node.typed.as_ref()?.as_leaf.or(is_leaf.then_some(id))?;
        let is_foreign = |node: &Node| node.typed.as_ref().is_some_and(|typed| typed.is_foreign);
        let mut reached = self.reached_by(id, &Node::below).into_iter().zip(&self.nodes);
        (is_foreign(node) || reached.any(|(is_reached, node)| is_reached && is_foreign(node))).then_some(leaf)
    }

    /// Whether some value of this node may have a secret in it that we cannot see.
    pub(super) fn may_conceal(&self, id: Id) -> bool {
        let Some(typed) = self[id].typed.as_ref().filter(|typed| !typed.is_known) else { return false };
        if !self.is_leaf(id) && typed.as_leaf.is_none() {
            return false;
        }
        match self.probed(id).and_then(|probed| probed.want) {
            // A type parameter under `skip` cannot even be asked.
            None => typed.is_foreign,
            Some(TypeHint::Kinds(Kinds::BOOLEAN | Kinds::NULL)) => false,
            Some(TypeHint::Enum(names)) if self.is_leaf(id) => !self.has_only_unit_variants(typed, names),
            Some(want)
                if self.is_leaf(id) && want != TypeHint::BYTES && want.kinds().has(Kinds::OBJECT | Kinds::ARRAY) =>
            {
                true
            }
            Some(_) => self.foreign_leaf(id).is_some(),
        }
    }

    /// What the type at `leaf` lets out of a value.
    pub(super) fn disclosure<'a>(&self, leaf: Id, walker: &'a Walker<'a>, cursor: &Cursor<'a>) -> Disclosure {
        let text = match cursor.view() {
            View::Null | View::Bool(_) => return Disclosure::Shows,
            View::Number(number) => number.to_string(),
            View::Text(text) => text.to_string(),
            _ => return Disclosure::Hides,
        };
        let Some(typed) = &self[leaf].typed else { return Disclosure::Hides };
        if let Some(TypeHint::Enum(names)) = self.probed(leaf).and_then(|probed| probed.want) {
            // Any other text may be the content of a variant.
            let is_shown = names.contains(&&*text) || self.has_only_unit_variants(typed, names);
            return if is_shown { Disclosure::Shows } else { Disclosure::Hides };
        }
        match typed.debug(walker, cursor) {
            Ok(printed) if is_printed(&text, &printed.0) || is_printed_quantity(&text, &printed.0) => Disclosure::Shows,
            Ok(_) => Disclosure::Hides,
            Err(refusal) => match refusal.why() {
                DeErrorKind::Settled(.., Some(reason)) if is_quoted(&text, &reason.0) => Disclosure::Shows,
                _ => Disclosure::Refuses,
            },
        }
    }
}

/// Whether what `Debug` prints has the value in it, perhaps in another case or with other punctuation.
///
/// The names of types and fields do not count, or `Secret(…)` would show the password `secret`.
fn is_printed(value: &str, printed: &str) -> bool {
    let mut data = String::new();
    for piece in printed.split_inclusive(['(', '<', '{', ',', '[']) {
        let is_type_name = piece.ends_with(['(', '<', '{']) && !piece.contains('"');
        let piece = piece.split_once(": ").filter(|(name, _)| !name.contains('"')).map_or(piece, |(_, rest)| rest);
        if !is_type_name {
            data.push_str(piece);
        }
    }
    printed.contains(&std::format!("{value:?}")) || is_quoted(value, &data)
}

/// Whether the value is a duration or a size, which `Debug` prints in other units: `5m` as `300s`.
fn is_printed_quantity(value: &str, printed: &str) -> bool {
    const UNITS: &[&str] = &[
        "ns", "us", "ms", "s", "sec", "m", "min", "h", "d", "day", "days", "w", "b", "k", "kb", "kib", "mb", "mib",
        "g", "gb", "gib", "tb", "tib",
    ];
    let is_number = |word: &str| word.len() <= 5 && word.starts_with(|c: char| c.is_ascii_digit());
    let words = words(value);
    let is_quantity = words.first().is_some_and(|first| is_number(first))
        && words.last().is_some_and(|last| UNITS.contains(&&**last))
        && words.iter().all(|word| is_number(word) || UNITS.contains(&&**word));
    // The digits of `u64` are part of a name.
    let mut printed_words = printed.split(|c: char| !c.is_alphanumeric());
    is_quantity && printed_words.any(|word| word.starts_with(|c: char| c.is_ascii_digit()))
}

/// Whether the words of `value` are among those of `text`, in the same order.
fn is_quoted(value: &str, text: &str) -> bool {
    let wanted = words(value);
    if wanted.is_empty() {
        return text.contains(value);
    }
    let mut found = words(text).into_iter();
    wanted.iter().all(|word| found.any(|other| other == *word))
}

/// The runs of letters and the runs of digits, in lower case.
fn words(text: &str) -> Vec<String> {
    let letters = text.to_lowercase().chars().collect_vec();
    let class = |c: &char| (c.is_alphanumeric(), c.is_numeric());
    let runs = letters.chunk_by(|a, b| class(a) == class(b));
    runs.filter(|run| run[0].is_alphanumeric()).map(String::from_iter).collect_vec()
}
