//! The text that snippets are drawn from, with stars for what is hidden.

use super::Redacted;
use super::mask::Mask;
use super::passwords::{self, has_password};
use crate::collect::CollectVec;
#[cfg(any(feature = "toml", feature = "yaml"))]
use crate::document::tree::{Dialect, KEY};
use core::ops::Range;
use std::collections::HashSet;
use std::string::String;
use std::vec::Vec;

impl Mask<'_> {
    /// The document's text, with each byte of what is hidden starred.
    pub fn text(&self) -> Redacted {
        let tree = self.tree;
        // A value that aliases repeat is starred once.
        let mut spans: HashSet<_> =
            if self.may_hide() { tree.unread.iter().cloned().collect() } else { HashSet::new() };
        for index in 0..tree.len() as u32 {
            // Where escapes or line breaks keep a password from being found as it is written, all of its value goes.
            let is_obscured = || tree.raw(index).contains(['\\', '\n']) && has_password(tree.text(index));
            if self.hides(index) || is_obscured() {
                spans.insert(tree.span(index));
            }
        }
        spans.extend(self.hidden_anchors());
        #[cfg(feature = "yaml")]
        spans.extend(self.hidden_comments());
        #[cfg(feature = "toml")]
        spans.extend(self.repeated_keys());
        Redacted::without(&tree.source, spans.into_iter().collect())
    }

    /// The anchors of hidden YAML values. An anchor is what becomes of a password that begins with `&`.
    fn hidden_anchors(&self) -> Vec<Range<usize>> {
        let tree = self.tree;
        if tree.anchors.is_empty() {
            return Vec::new();
        }
        let mut hidden = HashSet::new();
        for token in tree.extent(0) {
            if self.hides(token) || self.is_secret(token) {
                hidden.insert(tree.span(token).start);
            }
        }
        tree.anchors.iter().filter(|(value, _)| hidden.contains(value)).map(|(_, anchor)| anchor.clone()).collect_vec()
    }

    /// The comments in and after hidden YAML values. A comment is what becomes of a password that has ` #`, or begins with `#`.
    #[cfg(feature = "yaml")]
    fn hidden_comments(&self) -> Vec<Range<usize>> {
        let tree = self.tree;
        let mut comments = Vec::new();
        if tree.dialect != Dialect::Yaml || !self.may_hide() {
            return comments;
        }
        // Where a secret begins or ends. If a comment took all of the value, it follows the key.
        let mut edges = HashSet::new();
        for token in (1..tree.len() as u32).filter(|token| self.hides(*token) || self.is_secret(*token)) {
            edges.extend([tree.span(token).start, tree.span(token).end]);
            if tree.has(token - 1, KEY) {
                edges.insert(tree.span(token - 1).end);
            }
        }
        let mut start = 0;
        for line in tree.source.split_inclusive(['\n', '\r']) {
            let end = start + line.trim_end_matches(['\r', '\n']).len();
            let follows_secret = |hash: &usize| {
                let before = &line[..*hash];
                let word_end = before.trim_end_matches(|c| " \t:-?,[]{}".contains(c)).len();
                // The span of a container, or of a value that was left out, may end only after the comment.
                before.ends_with([' ', '\t'])
                    && (start + word_end..=start + hash).chain([end]).any(|at| edges.contains(&at))
            };
            let hash = line.match_indices('#').map(|(at, _)| at).find(follows_secret);
            comments.extend(hash.map(|hash| start + hash + 1..end));
            start += line.len();
        }
        comments
    }

    /// TOML writes a key again in each header and dotted key below it, where no token stands for it.
    #[cfg(feature = "toml")]
    fn repeated_keys(&self) -> Vec<Range<usize>> {
        let tree = self.tree;
        let keys = self.hidden_tokens().into_iter().filter(|key| tree.has(*key, KEY));
        let is_gap = |c: char| !c.is_alphanumeric() && c != '_' && c != '-';
        let words: HashSet<_> = keys.flat_map(|key| tree.raw(key).split(is_gap)).collect();
        if tree.dialect != Dialect::Toml || words.is_empty() {
            return Vec::new();
        }
        let shown = (0..tree.len() as u32).filter(|index| !self.hides(*index) && !tree.view(*index).is_container());
        let shown: HashSet<_> = shown.map(|index| tree.span(index).start).collect();
        let span = |word: &str| {
            let start = word.as_ptr().addr() - tree.source.as_ptr().addr();
            start..start + word.len()
        };
        let repeated = tree.source.split(is_gap).filter(|word| words.contains(word)).map(span);
        repeated.filter(|span| !shown.contains(&span.start)).collect()
    }

    /// A `.env` file. Other programs' variables are in it too, so all is starred but the given names and values, each
    /// with a token of its value. JSON has several.
    #[cfg(feature = "config")]
    pub fn dotenv(&self, text: &str, entries: Vec<(u32, [Range<usize>; 2])>) -> Redacted {
        let mut starred = Redacted::without(text, std::vec![0..text.len(); 1]).0.into_bytes();
        let is_hidden = |token: u32| self.hides(token) || has_password(self.tree.text(token));
        let hidden: HashSet<_> =
            entries.iter().filter(|(token, _)| is_hidden(*token)).map(|(_, [name, _])| name.start).collect();
        let mut seen = HashSet::new();
        for (_, [name, value]) in entries.into_iter().filter(|(_, [name, _])| seen.insert(name.start)) {
            let start = text[..name.start].rfind('\n').map_or(0, |at| at + 1);
            let end = if hidden.contains(&name.start) { value.start } else { value.end };
            starred[start..end].copy_from_slice(&text.as_bytes()[start..end]);
        }
        Redacted(String::from_utf8(starred).unwrap_or_default())
    }
}

impl Redacted {
    /// The text of a catalog, which is no input and so has no secrets.
    #[cfg(feature = "fluent")]
    pub fn of_definition(text: &str) -> Self {
        Self(text.into())
    }

    /// The text with stars in those places, and in those of passwords. Line ends stay.
    pub(super) fn without(text: &str, mut spans: Vec<Range<usize>>) -> Self {
        let mut bytes = text.as_bytes().to_vec();
        spans.extend(passwords::find(text));
        for span in spans {
            let secret = bytes.get_mut(span).unwrap_or_default();
            for byte in secret.iter_mut().filter(|byte| !matches!(byte, b'\n' | b'\r')) {
                *byte = b'*';
            }
        }
        Self(String::from_utf8(bytes).unwrap_or_default())
    }
}
