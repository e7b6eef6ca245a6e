//! A value that fits no variant of an untagged enum. It may still name one. If it gives no sign of which it is meant for,
//! the faults of any one variant would mislead, so its issue is about all of them.

use super::{Pass, Walker};
use crate::collect::CollectVec;
use crate::document::{Cursor, View};
use crate::graph::signs::{KeyWithWords, Words};
use crate::graph::{Choice, Clause, Id};
use crate::report::message as m;
use crate::report::{Issue, Origin};
use crate::validate::sink::Step;
use std::vec::Vec;

/// A key whose word tells variants apart, with what each variant that has the key takes there.
struct Discriminator {
    key: &'static str,
    variants: Vec<(Id, KeyWithWords)>,
}

impl Choice {
    /// The issue in the words of `expecting`, if the enum has that.
    pub(super) fn worded(&self, issue: Issue) -> Issue {
        self.expecting.into_iter().fold(issue, Issue::with_message)
    }
}

fn text<'d>(cursor: &Cursor<'d>) -> Option<&'d str> {
    if let View::Text(text) = cursor.view() { Some(text) } else { None }
}

/// The issue of a text that is none of the words.
fn not_among(words: Words, given: &str) -> Option<Issue> {
    let is_known = words.accepted.contains(&given);
    (!is_known).then(|| Issue::one_of(words.names.into(), Some(given)).with_origin(Origin::Type))
}

impl Walker<'_> {
    fn discriminators(&self, candidates: &[Id]) -> Vec<Discriminator> {
        let mut all = Vec::<Discriminator>::new();
        for id in candidates {
            for found in self.graph.keys_with_words(*id) {
                match all.iter_mut().find(|other| other.key == found.key) {
                    Some(other) => other.variants.push((*id, found)),
                    None => all.push(Discriminator { key: found.key, variants: std::vec![(*id, found)] }),
                }
            }
        }
        all.retain(|Discriminator { variants, .. }| {
            let is_like_a_tag = variants.iter().any(|(_, it)| it.field.is_none() || it.words.names.len() == 1);
            is_like_a_tag && variants.iter().any(|(_, it)| it.words.names != variants[0].1.words.names)
        });
        all
    }

    /// The candidates that an object names by a word, or all of them if it names none.
    pub(super) fn named_among(&self, mut candidates: Vec<Id>, cursor: &Cursor<'_>) -> Vec<Id> {
        if candidates.len() < 2 || !matches!(cursor.view(), View::Object) {
            return candidates;
        }
        for Discriminator { key, variants } in self.discriminators(&candidates) {
            let Some(word) = cursor.entry(key).and_then(|(_, value)| text(&value)) else { continue };
            let is_named =
                |id: &Id| variants.iter().any(|(other, it)| other == id && it.words.accepted.contains(&word));
            if candidates.iter().any(is_named) {
                candidates.retain(is_named);
            }
        }
        candidates
    }

    /// Refuses a value that is no nearer to `nearest` than to the other variants, and says whether it did.
    #[cold]
    #[inline(never)]
    pub(super) fn refuse_undecided(&self, choice: &Choice, nearest: Id, cursor: &Cursor<'_>, pass: Pass<'_>) -> bool {
        let candidates = self.candidates(choice, cursor);
        let issues = match cursor.view() {
            View::Text(given) => self.of_text(choice, &candidates, nearest, given).into_iter().collect_vec(),
            View::Object if self.refuse_word(&candidates, nearest, cursor, pass) => return true,
            View::Object => self.of_unknown_keys(choice, &candidates, cursor),
            _ => Vec::new(),
        };
        let is_refused = !issues.is_empty();
        for issue in issues {
            self.refuse(pass, issue);
        }
        is_refused
    }

    fn of_text(&self, choice: &Choice, candidates: &[Id], nearest: Id, given: &str) -> Option<Issue> {
        // This issue does not pass the marks of the variants' fields.
        let is_secret = candidates.iter().any(|id| self.graph.is_secret(*id));
        let mut words = Words::default();
        for id in candidates {
            words.add(&self.graph.words(*id).unwrap_or_default());
        }
        let is_alone = candidates.len() == 1;
        if self.graph.words(nearest).is_none() {
            // Each of several parsers has refused the text.
            return choice.expecting.filter(|_| !is_alone).map(|_| choice.worded(Issue::of(&m::INVALID_VALUE)));
        }
        let issue = not_among(words, given).filter(|_| !is_alone || choice.expecting.is_some())?;
        let issue = if issue.is(&m::ONE_OF_NEAR) { issue } else { choice.worded(issue) };
        Some(if is_secret { crate::gate::redact(issue) } else { issue })
    }

    /// Refuses the word of a key that tells the variants apart, if it names none of them.
    fn refuse_word(&self, candidates: &[Id], nearest: Id, cursor: &Cursor<'_>, pass: Pass<'_>) -> bool {
        for Discriminator { key, variants } in self.discriminators(candidates) {
            let Some((_, own)) = variants.iter().find(|(id, _)| *id == nearest) else { continue };
            let Some((key, value)) = cursor.entry(key) else { continue };
            let mut words = Words::default();
            variants.iter().for_each(|(_, other)| words.add(&other.words));
            let Some(issue) = text(&value).and_then(|given| not_among(words, given)) else { continue };

            let is_secret = self.graph.is_secret(nearest) || own.field.is_some_and(|id| self.graph.is_secret(id));
            let named = pass.at.step(Step::Key(key.text()));
            let marked = own.field.and_then(|id| self.graph[id].marks()).map(|field| named.step(Step::Marks(field)));
            let issue = if is_secret { crate::gate::redact(issue) } else { issue };
            self.refuse(pass.at(marked.as_ref().unwrap_or(&named)), issue);
            return true;
        }
        false
    }

    /// The issues of an object that has no key of any variant.
    fn of_unknown_keys(&self, choice: &Choice, candidates: &[Id], cursor: &Cursor<'_>) -> Vec<Issue> {
        let is_near = |id: &Id| {
            let needs_keys = !self.graph.needs_of_any(&[*id]).issues().is_empty();
            let has_tag = self.graph.keys_with_words(*id).iter().any(|it| cursor.entry(it.key).is_some());
            !needs_keys || has_tag || self.keys_known(*id, cursor) > 0 || self.takes_any_key(*id, cursor)
        };
        if candidates.len() == 1 && choice.expecting.is_none() || candidates.iter().any(is_near) {
            return Vec::new();
        }
        match choice.expecting {
            Some(_) => std::vec![choice.worded(Issue::of(&m::MISSING))],
            None => self.graph.needs_of_any(candidates).issues(),
        }
    }

    /// Whether a struct has a flattened map, and the object has entries for it.
    fn takes_any_key(&self, id: Id, cursor: &Cursor<'_>) -> bool {
        let is_struct = matches!(self.graph[self.graph.core(id)].clauses[..], [Clause::Object(_)]);
        is_struct && cursor.count() > 0 && self.names_read(id, cursor).is_none()
    }
}
