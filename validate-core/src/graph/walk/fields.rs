//! Finds the value of each field, for a type that is put together from them, and for a rule that reads another.

use super::Walker;
use super::members::Member;
use crate::collect::CollectVec;
use crate::document::tree::ABSENT;
use crate::document::{Cursor, View};
use crate::graph::{Clause, Id, Object, Rest};
use crate::validate::info::{Field, Style, Tagging};
use std::vec::Vec;

/// The value that a field is in, with the nodes of its fields.
#[derive(Clone, Copy)]
pub(crate) enum Parent<'a> {
    Object(&'a Object, &'a Cursor<'a>),
    Tuple(&'a [Id], &'a Cursor<'a>),
}

impl<'a> Walker<'a> {
    /// The value of the field in that slot, unless it is in doubt.
    #[cfg_attr(unoptimized, inline)]
    pub fn sibling(&self, parent: &Parent<'a>, slot: usize) -> Option<Cursor<'a>> {
        let is_meant = |id: Id| self.graph[id].typed.as_ref().is_some_and(|typed| typed.slot == slot);
        let (id, cursor) = match *parent {
            Parent::Tuple(nodes, cursor) => {
                let at = nodes.iter().position(|id| is_meant(*id))?;
                (nodes[at], cursor.items().nth(at).unwrap_or_else(|| cursor.to(ABSENT)))
            }
            Parent::Object(object, cursor) => {
                let mut found = None;
                for member in self.members(object, cursor) {
                    match member {
                        Member::Sent(property, _, value) if is_meant(property.node) => {
                            found = Some((property.node, value))
                        }
                        Member::Absent(property) if is_meant(property.node) => {
                            found = Some((property.node, cursor.to(ABSENT)))
                        }
                        Member::Flattened(property, subset) if is_meant(property.node) => {
                            found = Some((property.node, subset))
                        }
                        Member::Repeated(property, ..) if is_meant(property.node) => found = None,
                        _ => {}
                    }
                }
                found?
            }
        };
        self.can_afford(id, &cursor).then_some(cursor)
    }

    /// The variant, and a value for each of its fields as declared. `None` if the form is wrong.
    #[cfg_attr(unoptimized, inline)]
    pub fn fields(&self, id: Id, cursor: &Cursor<'a>) -> Option<(usize, Vec<Cursor<'a>>)> {
        let info = self.graph[id].derived()?;
        if matches!(cursor.view(), View::Probe | View::Absent)
            || info.wraps_input
            || matches!(self.graph[id].clauses[..], [Clause::Converted(_)])
        {
            return None;
        }
        let (content, cursor) = self.content(id, cursor)?;
        let variant =
            self.graph.variants.iter().find(|(node, ..)| *node == content).map_or(0, |(.., variant)| *variant);
        let mut sent = self.sent(content, &info.variants.get(variant)?.style, &cursor)?.into_iter();
        let mut values = Vec::new();
        for (owner, field) in &self.graph.fields {
            if *owner == id && field.variant as usize == variant {
                let value = if field.has(Field::SKIPPED) { None } else { sent.next().flatten() };
                values.push(value.unwrap_or_else(|| cursor.to(ABSENT)));
            }
        }
        Some((variant, values))
    }

    /// The node and the value of the content, behind tags and choices.
    #[cfg_attr(unoptimized, inline)]
    fn content(&self, id: Id, cursor: &Cursor<'a>) -> Option<(Id, Cursor<'a>)> {
        let absent = cursor.to(ABSENT);
        match &self.graph[id].clauses[..] {
            [Clause::Choice(choice)] => {
                self.content(choice.branches.iter().copied().find(|id| self.fits(*id, cursor))?, cursor)
            }
            [Clause::Tagged(tagged)] => {
                let found = self.select(tagged, cursor).ok()?;
                match (tagged.tagging, &self.graph[found.case.content].clauses[..]) {
                    (Tagging::Adjacent(_, name), [Clause::Object(envelope)]) => Some((
                        envelope.properties.last()?.node,
                        cursor.entry(name.name).map_or(absent, |(_, content)| content),
                    )),
                    _ => Some((found.case.content, found.content.unwrap_or(absent))),
                }
            }
            _ => Some((id, cursor.clone())),
        }
    }

    /// The value of each field that serde does not skip.
    #[cfg_attr(unoptimized, inline)]
    fn sent(&self, content: Id, style: &Style, cursor: &Cursor<'a>) -> Option<Vec<Option<Cursor<'a>>>> {
        match (style, self.graph[content].clauses.last(), cursor.view()) {
            (Style::Unit, _, View::Absent | View::Null | View::Object) => Some(Vec::new()),
            (Style::Newtype, ..) => Some(std::vec![Some(cursor.clone())]),
            (Style::Tuple, Some(Clause::Array { prefix, .. }), View::Array) if cursor.count() <= prefix.len() => {
                Some(cursor.items().map(Some).collect_vec())
            }
            (Style::Named, Some(Clause::Object(object)), View::Object) => {
                let mut values = Vec::new();
                let mut is_refused = false;
                for member in self.members(object, cursor) {
                    match member {
                        Member::Sent(_, _, value) => values.push(Some(value)),
                        Member::Absent(property) if property.has(Field::SKIPPED) => {}
                        Member::Absent(_) => values.push(None),
                        Member::Flattened(property, subset) => {
                            values.push((!self.is_left_out(property, &subset)).then_some(subset))
                        }
                        Member::Repeated(..) => is_refused = true,
                        Member::Rest(..) => is_refused |= object.rest == Rest::Refused,
                    }
                }
                (!is_refused).then_some(values)
            }
            _ => None,
        }
    }
}
