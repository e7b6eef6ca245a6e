//! Adds a value that is no table, as what its text [means](crate::prepare::meaning) at its place.

use super::Merger;
use crate::config::layer::Spot;
use crate::config::merged::Weight;
use crate::config::references::{Expansion, Failure};
use crate::config::section::respelled_tag;
use crate::document::text::MAX_BYTES;
use crate::document::tree::{ANCHORED, DATE, EMBEDDED, Flags, KEY, PLAIN, Tag, VERBATIM};
use crate::document::{Kinds, Scalar, View};
use crate::gate::Supply;
use crate::graph::Id;
use crate::prepare::meaning::{Meaning, SentText};
use crate::report::Issue;
use crate::report::message as m;
use crate::validate::info::{Field, Notation};
use core::time::Duration;
use std::path::Path;
use std::string::String;

impl Merger<'_> {
    /// `content` is that of the file that the value names, if it does.
    pub(super) fn single(&mut self, node: Option<Id>, spot: Spot, content: Option<String>) {
        let layer = &self.layers[spot.layer];
        if layer.tree.token(spot.token).tag == Tag::Array {
            if node.is_some_and(|id| self.is_duration_as_list(id, spot)) {
                self.note(Weight::Warning, spot, None, Issue::of(&m::DURATION_AS_LIST));
            }
            return self.list(node, spot, &[]);
        }
        if let Some(Expansion::Failed(failures)) = layer.expansion(spot.token) {
            failures.iter().for_each(|failure| self.note_failure(spot, failure));
        }
        let first = self.builder.next_index();
        let mut notation = self.notation(node);
        let is_text = layer.is_text(spot.token);
        let text = match (self.view(spot), notation) {
            (View::Text(text), _) => Some(content.as_deref().unwrap_or(text)),
            // YAML needs no quotes around a folder's name such as `2024`.
            (View::Number(_) | View::Bool(_), Some(Notation::RelativePath)) if layer.tree.has(spot.token, PLAIN) => {
                Some(layer.tree.raw(spot.token))
            }
            _ => None,
        };
        // A string of a file means only itself, unless its place has a notation. That spares most of them the question.
        let may_mean_more = |id: &Id| {
            is_text || notation.is_some() || self.graph.has_notations() && !self.graph.branches(*id).is_empty()
        };
        let sent = text.map(|text| SentText { text, flags: if is_text { 0 } else { VERBATIM } });
        let meaning = node.filter(may_mean_more).zip(sent).map(|(id, sent)| self.meaning_at(id, notation, sent, None));
        if notation.is_none() && matches!(meaning, None | Some(Meaning::Text)) {
            notation = node.and_then(|id| self.missed_notation(id, spot, sent));
        }
        let text = text.unwrap_or_default();
        let flags = layer.tree.token(spot.token).flags & ANCHORED | VERBATIM;
        match meaning {
            Some(Meaning::Duration(duration)) => {
                notation = Some(Notation::Duration);
                self.duration(spot, duration, flags);
            }
            Some(Meaning::Size(bytes)) => {
                notation = Some(Notation::ByteSize);
                self.scalar(spot, Scalar::Number(bytes), flags);
            }
            Some(Meaning::Variant(name)) => self.string(Some(spot), name, flags),
            Some(Meaning::RelativePath) if layer.folder.is_some() => self.relative_path(node, spot, text, flags),
            _ if is_text => self.untyped(node, spot, text),
            _ => self.typed(spot),
        }
        // The notation of a list is that of its items.
        let is_own = |notation: &Notation| *notation == Notation::Duration || self.kinds(node).has(Kinds::INTEGER);
        self.mark_notation(first, notation.filter(is_own));
        if content.is_some() {
            self.marks[first as usize..].iter_mut().for_each(|mark| mark.supply = Supply::OwnFile);
        }
    }

    /// Whether serde takes this list for the seconds and the nanoseconds of a duration.
    fn is_duration_as_list(&self, id: Id, spot: Spot) -> bool {
        let is_duration = |id: &Id| self.graph.notation(*id) == Some(Notation::Duration);
        let takers = match self.graph.branches(id) {
            [] => core::slice::from_ref(&id),
            branches => branches,
        };
        takers.iter().any(is_duration) && takers.iter().find(|id| self.fits(**id, spot)).is_some_and(is_duration)
    }

    /// The units that a value was meant to have, if it fits no variant of an untagged enum and one of those has units.
    fn missed_notation(&self, id: Id, spot: Spot, sent: Option<SentText<'_>>) -> Option<Notation> {
        let graph = Some(self.graph).filter(|graph| graph.has_notations())?;
        let has_units = |id: &&Id| graph.is_leaf(graph.core(**id)) && !graph.kinds(**id).has(Kinds::STRING);
        let notation = graph.branches(id).iter().filter(has_units).find_map(|id| graph.notation(*id))?;
        let is_missed = match sent {
            Some(sent) => {
                // A word is more likely a slip for the name of a variant.
                let is_word = sent.text.trim_start().starts_with(char::is_alphabetic);
                !(is_word && graph.kinds(id).has(Kinds::STRING) || sent.fits(graph, id))
            }
            None => !self.fits(id, spot),
        };
        is_missed.then_some(notation)
    }

    pub(super) fn mark_notation(&mut self, token: u32, notation: Option<Notation>) {
        self.marks[token as usize].notation = notation;
    }

    fn note_failure(&mut self, spot: Spot, failure: &Failure) {
        let mut issue = failure.issue.clone();
        if let Some(name) = &failure.name
            && (failure.is_surely_name || !self.graph.is_secret_at(&self.path_to(None)))
        {
            issue.set_param("variable", name);
        }
        self.note(Weight::Unreadable, spot, None, issue);
    }

    fn scalar(&mut self, spot: Spot, scalar: Scalar, flags: Flags) {
        let span = self.mark(Some(spot), &[]);
        self.builder.scalar(scalar, flags, span);
    }

    /// Adds a duration as the table that serde reads.
    fn duration(&mut self, spot: Spot, duration: Duration, flags: Flags) {
        let span = self.mark(Some(spot), &[]);
        self.builder.enter(Tag::Object, VERBATIM, span);
        for (key, number) in [("secs", duration.as_secs()), ("nanos", duration.subsec_nanos().into())] {
            self.string(Some(spot), key, KEY | VERBATIM);
            if let Some(mark) = self.marks.last_mut() {
                mark.is_field = true;
            }
            self.scalar(spot, Scalar::Number(number.into()), flags);
        }
        self.builder.close(0);
    }

    /// Adds a path as it is reached from the working directory.
    fn relative_path(&mut self, node: Option<Id>, spot: Spot, mut text: &str, flags: Flags) {
        let fields = node.into_iter().chain(self.trail.iter().flatten().last().and_then(|slot| slot.node));
        // Spaces at its start would be out of the sanitizer's reach.
        if fields.flat_map(|id| self.graph.chain(id)).any(|(_, it)| it.field().is_some_and(|it| it.has(Field::TRIMMED)))
        {
            text = text.trim();
        }
        let folder = self.layers[spot.layer].folder.as_deref().filter(|_| !text.is_empty());
        let joined = folder.unwrap_or(Path::new("")).join(text);
        if text == "~" || text.starts_with("~/") || text.starts_with("~\\") {
            self.note(Weight::Unreadable, spot, None, Issue::of(&m::TILDE));
        } else if joined.to_str().is_none() {
            self.note(
                Weight::Unreadable,
                spot,
                None,
                Issue::with(&m::IO, "the name of its file's folder is not UTF-8"),
            );
        }
        self.string(Some(spot), joined.to_str().unwrap_or(text), flags);
    }

    /// Adds a value of a format that has types, as it is.
    fn typed(&mut self, spot: Spot) {
        let tree = &self.layers[spot.layer].tree;
        let token = tree.token(spot.token);
        let flags = token.flags & (PLAIN | DATE | ANCHORED | EMBEDDED) | VERBATIM;
        match (tree.view(spot.token), token.tag) {
            (View::Text(text), _) if flags & (PLAIN | DATE) == 0 => self.string(Some(spot), text, flags),
            (_, Tag::Number) if self.text.len() < MAX_BYTES => {
                let span = self.mark(Some(spot), &[tree.raw(spot.token)]);
                self.builder.push(Tag::Number, flags, span);
            }
            _ => {
                let span =
                    self.mark(Some(spot), &[if flags & (PLAIN | DATE) == 0 { "" } else { tree.raw(spot.token) }]);
                self.builder.scalar(tree.scalar(spot.token), flags, span);
            }
        }
    }

    /// Adds the text of a variable, which decoding converts.
    fn untyped(&mut self, node: Option<Id>, spot: Spot, text: &str) {
        let kinds = self.kinds(node);
        let tag_of = self.trail.last().copied().flatten().and_then(|slot| slot.tag_of);
        match text {
            "null" if kinds.has(Kinds::NULL) && !kinds.has(Kinds::STRING | Kinds::ARRAY) => {
                self.scalar(spot, Scalar::Null, VERBATIM)
            }
            // An empty value that has come this far is meant, and is not to be left out.
            "" if node.is_some_and(|id| !self.may_be_empty_list(id)) => self.string(Some(spot), "", VERBATIM),
            _ => self.string(Some(spot), tag_of.and_then(|tagged| respelled_tag(tagged, text)).unwrap_or(text), 0),
        }
    }
}
