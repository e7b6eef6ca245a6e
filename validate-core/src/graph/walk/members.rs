//! Shares out an object's entries among its properties, as serde does.

use super::Walker;
use crate::document::de_error::TypeHint;
use crate::document::tree::Dialect;
use crate::document::{Cursor, Kinds, View};
use crate::graph::{Clause, Id, Object, Property};
use crate::sort;
use crate::validate::info::{Field, Tagging};
use std::vec::Vec;

pub(super) enum Member<'g, 'd> {
    /// A property with its key and value.
    Sent(&'g Property, Cursor<'d>, Cursor<'d>),
    Absent(&'g Property),
    /// A flattened property with the entries that it sees.
    Flattened(&'g Property, Cursor<'d>),
    /// A further key and value for a property that has its value already.
    Repeated(&'g Property, Cursor<'d>, Cursor<'d>),
    /// A key that no property takes.
    Rest(Cursor<'d>),
}

/// What a flattened field takes from the entries that are left.
enum Claim<'g> {
    Keys(Vec<&'g str>),
    FirstOf(Vec<&'g str>),
    /// It sees them all, and takes none away.
    Shared,
}

impl<'a> Walker<'a> {
    /// Gives the properties as declared, then the other entries as written.
    pub(super) fn members<'g, 'd>(&self, object: &'g Object, cursor: &Cursor<'d>, each: impl FnMut(Member<'g, 'd>)) {
        // They are gathered first, so that the large frame that finds them is gone before a walk goes deeper.
        let mut members = Vec::with_capacity(object.properties.len());
        if matches!(cursor.view(), View::Object) {
            self.share_out(object, cursor, &mut |member| members.push(member));
        }
        members.into_iter().for_each(each);
    }

    fn share_out<'g, 'd>(&self, object: &'g Object, cursor: &Cursor<'d>, each: &mut dyn FnMut(Member<'g, 'd>)) {
        let is_named = |key: &Cursor<'_>, name: &str| cursor.is_named(key.text(), name);
        let respelled = |key: &Cursor<'_>| {
            object.properties.iter().position(|property| property.names().any(|name| is_named(key, name)))
        };
        let mut sent = Vec::with_capacity(object.properties.len());
        let mut rest = Vec::new();
        for (key, value) in cursor.entries() {
            match object
                .position(key.text())
                .or_else(|| (self.tree.dialect == Dialect::Env).then(|| respelled(&key))?)
            {
                Some(at) => sent.push((at, key, value)),
                None => rest.push((key, value)),
            }
        }
        if !sent.is_sorted_by_key(|(at, ..)| *at) {
            sort::by(&mut sent, |a, b| a.0.cmp(&b.0));
        }

        let mut sent = sent.into_iter().peekable();
        for (at, property) in object.properties.iter().enumerate() {
            if property.has(Field::FLATTENED) && !property.has(Field::SKIPPED) {
                let mut take = |names: Vec<&str>, most| {
                    let taken = rest.extract_if(.., |(key, _)| names.iter().any(|name| is_named(key, name)));
                    taken.take(most).map(|(key, _)| key.index).collect()
                };
                let subset = match self.claim(property.node) {
                    Claim::Keys(names) => cursor.only(take(names, usize::MAX), false),
                    Claim::FirstOf(names) => cursor.only(take(names, 1), false),
                    Claim::Shared => cursor.only(rest.iter().map(|(key, _)| key.index).collect(), true),
                };
                each(Member::Flattened(property, subset));
                continue;
            }
            let mut next = || sent.next_if(|(other, ..)| *other == at);
            each(next().map_or(Member::Absent(property), |(_, key, value)| Member::Sent(property, key, value)));
            while let Some((_, key, value)) = next() {
                each(Member::Repeated(property, key, value));
            }
        }
        for (key, _) in rest {
            each(Member::Rest(key));
        }
    }

    fn claim(&self, id: Id) -> Claim<'a> {
        let id = self.graph.core(id);
        match (self.graph.is_leaf(id).then(|| self.graph.probed(id)?.want), &self.graph[id].clauses[..]) {
            (Some(Some(TypeHint::Struct(names))), _) => Claim::Keys(names.to_vec()),
            (Some(Some(TypeHint::Enum(names))), _) => Claim::FirstOf(names.to_vec()),
            (None, [Clause::Object(object)])
                if !object.properties.iter().any(|property| property.has(Field::FLATTENED)) =>
            {
                Claim::Keys(object.properties.iter().flat_map(Property::names).collect())
            }
            (None, [Clause::Tagged(tagged)]) => match tagged.tagging {
                Tagging::External => Claim::FirstOf(tagged.cases.iter().flat_map(|case| case.names()).collect()),
                Tagging::Adjacent(tag, content) => Claim::Keys(std::vec![tag, content.name]),
                _ => Claim::Shared,
            },
            _ => Claim::Shared,
        }
    }

    /// The keys that an object reads, through all its flattened fields. `None` if it reads any.
    pub(super) fn known_names<'g>(&self, object: &'g Object, cursor: &Cursor<'_>) -> Option<Vec<&'g str>>
    where
        'a: 'g,
    {
        let mut names = Vec::new();
        for property in &object.properties {
            names.extend(property.names());
            if property.has(Field::FLATTENED) && !property.has(Field::SKIPPED) {
                names.extend(self.names_read(property.node, cursor)?);
            }
        }
        Some(names)
    }

    pub(super) fn names_read(&self, id: Id, cursor: &Cursor<'_>) -> Option<Vec<&'a str>> {
        if let Claim::Keys(names) | Claim::FirstOf(names) = self.claim(id) {
            return Some(names);
        }
        let id = self.graph.core(id);
        match &self.graph[id].clauses[..] {
            _ if self.graph.is_leaf(id) || !self.has_stack() => None,
            [Clause::Object(object)] => self.known_names(object, cursor),
            [Clause::Choice(choice)] => {
                self.names_read(self.unreported(|pass| self.pick(choice, cursor, pass))?, cursor)
            }
            [Clause::Tagged(tagged)] => {
                let found = self.select(tagged, cursor).ok()?;
                let mut names = self.names_read(found.case.content, found.content.as_ref()?)?;
                names.extend(tagged.tag());
                Some(names)
            }
            _ => None,
        }
    }

    /// Whether serde gives `None` for a flattened `Option`, as it does after any fault inside.
    pub(super) fn is_left_out(&self, property: &Property, subset: &Cursor<'_>) -> bool {
        let is_option =
            self.graph.chain(property.node).any(|(_, node)| matches!(node.clauses[..], [Clause::Optional(_)]));
        let is_unit = self.graph.kinds(property.node) == Kinds::NULL;
        is_unit || (is_option || self.graph.is_optional(property.node)) && !self.fits(property.node, subset)
    }
}
