//! Finds each field's part of a value, for a type that is put together by hand.

use super::Walker;
use super::members::Member;
use crate::schema::document::tree::ABSENT;
use crate::schema::document::{Cursor, Doc, View};
use crate::schema::graph::{Id, Rest, Step};
use crate::validate::facts::{Field, Style, Tagging};
use std::vec::Vec;

impl<'a> Walker<'a> {
    /// The variant, and a part for each of its fields as declared. `None` if the form is wrong.
    pub fn parts(&self, id: Id, doc: &Doc<'a>) -> Option<(usize, Vec<Cursor<'a>>)> {
        let (facts, absent) = (self.graph[id].derived()?, doc.cursor()?.to(ABSENT));
        if matches!(doc.view(), View::Probe | View::Absent) || matches!(self.graph[id].steps[..], [Step::Converted(_)])
        {
            return None;
        }
        let (content, doc) = self.content(id, doc)?;
        let variant =
            self.graph.variants.iter().find(|(node, ..)| *node == content).map_or(0, |(.., variant)| *variant);
        let fields = self.graph.fields.iter().filter(|(owner, field)| *owner == id && field.variant == variant);
        let mut sent = self.sent(content, &facts.variants.get(variant)?.style, &doc)?.into_iter();
        let part = |(_, field): &(Id, &Field)| if field.has(Field::SKIPPED) { None } else { sent.next() }.flatten();
        Some((variant, fields.map(part).map(|part| part.unwrap_or_else(|| absent.clone())).collect()))
    }

    /// The node and the value of the content, behind tags and choices.
    fn content(&self, id: Id, doc: &Doc<'a>) -> Option<(Id, Doc<'a>)> {
        let absent = Doc::Tree(doc.cursor()?.to(ABSENT));
        match &self.graph[id].steps[..] {
            [Step::Choice(choice)] => {
                self.content(choice.branches.iter().copied().find(|id| self.fits(*id, doc))?, doc)
            }
            [Step::Tagged(tagged)] => {
                let found = self.select(tagged, doc).ok()?;
                match (tagged.tagging, &self.graph[found.case.content].steps[..]) {
                    (Tagging::Adjacent(_, name), [Step::Object(envelope)]) => Some((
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
        match (style, self.graph[content].steps.last(), doc.view()) {
            (Style::Unit, _, View::Absent | View::Null | View::Object) => Some(Vec::new()),
            (Style::Newtype, ..) => Some(std::vec![cursor(doc)]),
            (Style::Tuple, Some(Step::Array { prefix, .. }), View::Array) if doc.count() <= prefix.len() => {
                Some(doc.items().map(|item| cursor(&item)).collect())
            }
            (Style::Named, Some(Step::Object(object)), View::Object) => {
                let (mut parts, mut is_refused) = (Vec::new(), false);
                self.members(object, doc, |member| match member {
                    Member::Sent(_, _, value) => parts.push(cursor(&value)),
                    Member::Absent(property) => parts.extend((!property.has(Field::SKIPPED)).then_some(None)),
                    Member::Flattened(property, part) => {
                        parts.push(cursor(&part).filter(|_| !self.is_left_out(property, &part)))
                    }
                    Member::Repeated(..) => is_refused = true,
                    Member::Rest(..) => is_refused |= object.rest == Rest::Refused,
                });
                (!is_refused).then_some(parts)
            }
            _ => None,
        }
    }
}
