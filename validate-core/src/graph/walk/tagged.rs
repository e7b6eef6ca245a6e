//! Enums with a tag: external, internal or adjacent.

use super::{Pass, Walker};
use crate::collect::CollectVec;
use crate::document::{Cursor, Kinds, Scalar, View};
use crate::graph::{Case, Clause, Node, Tagged};
use crate::report::message as m;
use crate::report::{Issue, Origin, nearest};
use crate::validate::info::{Style, Tagging};
use crate::validate::sink;
use std::boxed::Box;
use std::vec::Vec;

/// The variant that a value names.
pub(super) struct Found<'g, 'd> {
    pub case: &'g Case,
    /// The key or the value that names it.
    pub name: Cursor<'d>,
    /// The key of an internal or adjacent tag.
    pub key: Option<Cursor<'d>>,
    pub content: Option<Cursor<'d>>,
}

impl Tagged {
    /// The key under which the tag stands, unless the tag is itself the key.
    pub fn tag(&self) -> Option<&'static str> {
        match self.tagging {
            Tagging::Internal(tag) | Tagging::Adjacent(tag, _) => Some(tag),
            _ => None,
        }
    }

    /// The names that a message offers: those of the variants, without aliases.
    pub fn names(&self) -> Vec<&'static str> {
        self.cases.iter().map(|case| case.variant.wire.name).collect_vec()
    }

    /// serde reads an adjacent tag as a unit variant, which may also be written `{"Name": null}`.
    fn unwrapped<'d>(&self, name: &Cursor<'d>) -> Option<Cursor<'d>> {
        let Tagging::Adjacent(..) = self.tagging else { return None };
        let mut entries = name.entries();
        let (key, content) = entries.next()?;
        (matches!(content.view(), View::Null) && entries.next().is_none()).then_some(key)
    }

    fn case(&self, name: &Cursor<'_>, is_key: bool) -> Result<&Case, Issue> {
        let converted = name.converted(Kinds::STRING);
        let View::Text(text) = converted.as_ref().map_or(name.view(), Scalar::view) else {
            return Err(name.mismatch(Kinds::STRING));
        };
        let is_named = |other: &str| other == text || is_key && name.is_named(text, other);
        let case = self
            .cases
            .iter()
            .find(|case| case.names().any(is_named))
            .or_else(|| self.cases.iter().find(|case| case.variant.other));
        case.ok_or_else(|| Issue::one_of(self.names().into(), Some(text)).with_origin(Origin::Type))
    }
}

impl Walker<'_> {
    pub(super) fn select<'g, 'd>(&self, tagged: &'g Tagged, cursor: &Cursor<'d>) -> Result<Found<'g, 'd>, Box<Issue>> {
        let Some(tag) = tagged.tag() else { return Ok(self.select_external(tagged, cursor)?) };
        let (key, name) = cursor.entry(tag).ok_or_else(|| Issue::of(&m::MISSING).at(tag))?;
        let name = tagged.unwrapped(&name).unwrap_or(name);
        let case = tagged.case(&name, false).map_err(|issue| issue.at(key.text()))?;
        let content = match tagged.tagging {
            Tagging::Internal(_) => {
                let others = cursor.members().filter(|other| *other != key.index).collect_vec();
                if others.iter().any(|other| self.tree.text(*other) == key.text()) {
                    return Err(Issue::of(&m::DUPLICATE_FIELD).at(tag).into());
                }
                cursor.only(others, cursor.is_shared())
            }
            _ => cursor.clone(),
        };
        Ok(Found { case, name, key: Some(key), content: Some(content) })
    }

    fn select_external<'g, 'd>(&self, tagged: &'g Tagged, cursor: &Cursor<'d>) -> Result<Found<'g, 'd>, Issue> {
        let mut entries = cursor.entries();
        let (name, content) = match (cursor.view(), entries.next(), entries.next()) {
            (View::Object, Some((key, content)), None) => (key, Some(content)),
            (View::Object, ..)
                if tagged.cases.iter().all(|case| case.variant.style == Style::Unit) && cursor.subset.is_none() =>
            {
                return Err(Kinds::STRING.mismatch(Kinds::OBJECT));
            }
            (View::Object, first, _) => {
                let near = first.and_then(|(key, _)| nearest(key.text(), &tagged.names()));
                let issue = Issue::with(&m::ONE_KEY_OF, tagged.names());
                return Err(match near {
                    Some(near) => issue.with_param("suggestion", near),
                    None => issue,
                });
            }
            _ => (cursor.clone(), None),
        };
        let case = tagged.case(&name, content.is_some())?;
        if content.is_none() && case.variant.style != Style::Unit && case.variant.style != Style::Opaque {
            return Err(Kinds::OBJECT.mismatch(cursor.view().kind()));
        }
        Ok(Found { case, name, key: None, content })
    }

    pub(super) fn tagged(&self, tagged: &Tagged, cursor: &Cursor<'_>, pass: Pass<'_>) {
        match self.select(tagged, cursor) {
            Err(issue) => self.refuse(pass, *issue),
            Ok(Found { content: None, .. }) => {}
            Ok(Found { case, name, key: None, content: Some(content) }) => {
                self.descend(case.content, &content, sink::Step::Key(name.text()), pass)
            }
            // For a newtype variant around a unit, serde wants the tag to stand alone.
            Ok(Found { case, content: Some(content), .. }) if self.graph.kinds(case.content) == Kinds::NULL => {
                for (key, _) in content.entries() {
                    self.refuse_unknown(key.text(), Issue::of(&m::UNKNOWN_FIELD), pass);
                }
            }
            Ok(Found { case, content: Some(content), .. }) => {
                self.same(case.content, &content, Pass { itemwise: None, ..pass })
            }
        }
    }

    pub(super) fn is_struct_as_array(&self, node: &Node, cursor: &Cursor<'_>) -> bool {
        let [Clause::Tagged(tagged)] = &node.clauses[..] else { return false };
        self.select(tagged, cursor).is_ok_and(|found| found.key.is_none() && found.case.variant.style == Style::Named)
    }
}
