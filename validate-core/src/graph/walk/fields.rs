//! Finds the value of each field, for a type that is put together from them, and for a rule that reads another.

use super::Walker;
use super::members::Member;
use crate::document::tree::ABSENT;
use crate::document::{Cursor, Doc, View};
use crate::graph::{Clause, Id, Object, Rest};
use crate::validate::info::{Field, Style, Tagging};
use std::vec::Vec;

/// The value that a field is in, with the nodes of its fields.
#[derive(Clone, Copy)]
pub(crate) enum Parent<'a> {
    Object(&'a Object, &'a Doc<'a>),
    Tuple(&'a [Id], &'a Doc<'a>),
}

impl<'a> Walker<'a> {
    /// The value of the field in that slot, unless it is in doubt.
    pub fn sibling(&self, parent: &Parent<'a>, slot: usize) -> Option<Cursor<'a>> {
        let is_meant = |id: Id| self.graph[id].typed.as_ref().is_some_and(|typed| typed.slot == slot);
        let (id, doc) = match *parent {
            Parent::Tuple(nodes, doc) => {
                let at = nodes.iter().position(|id| is_meant(*id))?;
                (nodes[at], doc.items().nth(at).or_else(|| Some(Doc::Tree(doc.cursor()?.to(ABSENT))))?)
            }
            Parent::Object(object, doc) => {
                let absent = Doc::Tree(doc.cursor()?.to(ABSENT));
                let mut found = None;
                self.members(object, doc, |member| match member {
                    Member::Sent(property, _, value) if is_meant(property.node) => found = Some((property.node, value)),
                    Member::Absent(property) if is_meant(property.node) => {
                        found = Some((property.node, absent.clone()))
                    }
                    Member::Flattened(property, subset) if is_meant(property.node) => {
                        found = Some((property.node, subset))
                    }
                    Member::Repeated(property, ..) if is_meant(property.node) => found = None,
                    _ => {}
                });
                found?
            }
        };
        doc.cursor().filter(|_| self.can_afford(id, &doc)).cloned()
    }

    /// The variant, and a value for each of its fields as declared. `None` if the form is wrong.
    pub fn fields(&self, id: Id, doc: &Doc<'a>) -> Option<(usize, Vec<Cursor<'a>>)> {
        let info = self.graph[id].derived()?;
        let absent = doc.cursor()?.to(ABSENT);
        if matches!(doc.view(), View::Probe | View::Absent)
            || matches!(self.graph[id].clauses[..], [Clause::Converted(_)])
        {
            return None;
        }
        let (content, doc) = self.content(id, doc)?;
        let variant =
            self.graph.variants.iter().find(|(node, ..)| *node == content).map_or(0, |(.., variant)| *variant);
        let fields =
            self.graph.fields.iter().filter(|(owner, field)| *owner == id && field.variant as usize == variant);
        let mut sent = self.sent(content, &info.variants.get(variant)?.style, &doc)?.into_iter();
        let value = |(_, field): &(Id, &Field)| if field.has(Field::SKIPPED) { None } else { sent.next() }.flatten();
        Some((variant, fields.map(value).map(|value| value.unwrap_or_else(|| absent.clone())).collect()))
    }

    /// The node and the value of the content, behind tags and choices.
    fn content(&self, id: Id, doc: &Doc<'a>) -> Option<(Id, Doc<'a>)> {
        let absent = Doc::Tree(doc.cursor()?.to(ABSENT));
        match &self.graph[id].clauses[..] {
            [Clause::Choice(choice)] => {
                self.content(choice.branches.iter().copied().find(|id| self.fits(*id, doc))?, doc)
            }
            [Clause::Tagged(tagged)] => {
                let found = self.select(tagged, doc).ok()?;
                match (tagged.tagging, &self.graph[found.case.content].clauses[..]) {
                    (Tagging::Adjacent(_, name), [Clause::Object(envelope)]) => Some((
                        envelope.properties.last()?.node,
                        doc.entry(name.name).map_or(absent, |(_, content)| content),
                    )),
                    _ => Some((found.case.content, found.content.unwrap_or(absent))),
                }
            }
            _ => Some((id, doc.clone())),
        }
    }

    /// The value of each field that serde does not skip.
    fn sent(&self, content: Id, style: &Style, doc: &Doc<'a>) -> Option<Vec<Option<Cursor<'a>>>> {
        let cursor = |doc: &Doc<'a>| doc.cursor().cloned();
        match (style, self.graph[content].clauses.last(), doc.view()) {
            (Style::Unit, _, View::Absent | View::Null | View::Object) => Some(Vec::new()),
            (Style::Newtype, ..) => Some(std::vec![cursor(doc)]),
            (Style::Tuple, Some(Clause::Array { prefix, .. }), View::Array) if doc.count() <= prefix.len() => {
                Some(doc.items().map(|item| cursor(&item)).collect())
            }
            (Style::Named, Some(Clause::Object(object)), View::Object) => {
                let mut values = Vec::new();
                let mut is_refused = false;
                self.members(object, doc, |member| match member {
                    Member::Sent(_, _, value) => values.push(cursor(&value)),
                    Member::Absent(property) => values.extend((!property.has(Field::SKIPPED)).then_some(None)),
                    Member::Flattened(property, subset) => {
                        values.push(cursor(&subset).filter(|_| !self.is_left_out(property, &subset)))
                    }
                    Member::Repeated(..) => is_refused = true,
                    Member::Rest(..) => is_refused |= object.rest == Rest::Refused,
                });
                (!is_refused).then_some(values)
            }
            _ => None,
        }
    }
}
