//! Shares out an object's entries among its properties, as serde does.

use super::Walker;
use crate::document::refusal::Want;
use crate::document::{Cursor, Doc, Kinds};
use crate::graph::{Clause, Id, Object, Property};
use crate::validate::facts::{Field, Tagging};
use serde_json::{Map, Value};
use std::string::String;
use std::vec::Vec;

pub(super) enum Member<'g, 'd> {
    /// A property with its key and value.
    Sent(&'g Property, Doc<'d>, Doc<'d>),
    Absent(&'g Property),
    /// A flattened property with the entries that it sees.
    Flattened(&'g Property, Doc<'d>),
    /// A further key and value for a property that has its value already.
    Repeated(&'g Property, Doc<'d>, Doc<'d>),
    /// A key and value that no property takes.
    Rest(Doc<'d>, Doc<'d>),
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
    #[inline]
    pub(super) fn members<'g, 'd>(&self, object: &'g Object, doc: &Doc<'d>, each: impl FnMut(Member<'g, 'd>)) {
        self.members_except(object, doc, |_, _| false, each);
    }

    /// As `members`, but may leave out the properties whose values are `settled`.
    #[inline]
    pub(super) fn members_except<'g, 'd>(
        &self,
        object: &'g Object,
        doc: &Doc<'d>,
        settled: impl Fn(Id, &Value) -> bool,
        mut each: impl FnMut(Member<'g, 'd>),
    ) {
        match doc {
            Doc::Json(Value::Object(entries)) => json_members(object, entries, settled, each),
            Doc::Tree(cursor) if doc.view().kind() == Kinds::OBJECT => {
                self.tree_members(object, cursor).into_iter().for_each(&mut each)
            }
            _ => {}
        }
    }

    fn tree_members<'g, 'd>(&self, object: &'g Object, cursor: &Cursor<'d>) -> Vec<Member<'g, 'd>> {
        let doc = |index| Doc::Tree(cursor.to(index));
        let is_named = |key: u32, name: &str| cursor.is_named(self.tree.text(key), name);
        let (mut keys, mut rest) = (std::vec![Vec::new(); object.properties.len()], Vec::new());
        for key in cursor.members() {
            let exact =
                object.properties.iter().position(|property| property.names().any(|name| name == self.tree.text(key)));
            match exact.or_else(|| {
                object.properties.iter().position(|property| property.names().any(|name| is_named(key, name)))
            }) {
                Some(at) => keys[at].push(key),
                None => rest.push(key),
            }
        }

        let mut members = Vec::new();
        for (property, keys) in object.properties.iter().zip(keys) {
            if property.has(Field::FLATTENED) && !property.has(Field::SKIPPED) {
                let mut take = |names: Vec<&str>, most| {
                    rest.extract_if(.., |key| names.iter().any(|name| is_named(*key, name))).take(most).collect()
                };
                let subset = match self.claim(property.node) {
                    Claim::Keys(names) => cursor.only(take(names, usize::MAX), false),
                    Claim::FirstOf(names) => cursor.only(take(names, 1), false),
                    Claim::Shared => cursor.only(rest.clone(), true),
                };
                members.push(Member::Flattened(property, Doc::Tree(subset)));
                continue;
            }
            members.push(
                keys.first().map_or(Member::Absent(property), |key| Member::Sent(property, doc(*key), doc(key + 1))),
            );
            members.extend(keys.iter().skip(1).map(|key| Member::Repeated(property, doc(*key), doc(key + 1))));
        }
        members.extend(rest.into_iter().map(|key| Member::Rest(doc(key), doc(key + 1))));
        members
    }

    fn claim(&self, id: Id) -> Claim<'a> {
        let id = self.graph.core(id);
        match (self.graph.is_leaf(id).then(|| self.graph.probed(id)?.want), &self.graph[id].clauses[..]) {
            (Some(Some(Want::Struct(names))), _) => Claim::Keys(names.to_vec()),
            (Some(Some(Want::Enum(names))), _) => Claim::FirstOf(names.to_vec()),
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
    pub(super) fn known_names<'g>(&self, object: &'g Object, doc: &Doc<'_>) -> Option<Vec<&'g str>>
    where
        'a: 'g,
    {
        let mut names = Vec::new();
        for property in &object.properties {
            names.extend(property.names());
            if property.has(Field::FLATTENED) && !property.has(Field::SKIPPED) {
                names.extend(self.names_read(property.node, doc)?);
            }
        }
        Some(names)
    }

    pub(super) fn names_read(&self, id: Id, doc: &Doc<'_>) -> Option<Vec<&'a str>> {
        if let Claim::Keys(names) | Claim::FirstOf(names) = self.claim(id) {
            return Some(names);
        }
        let id = self.graph.core(id);
        match &self.graph[id].clauses[..] {
            _ if self.graph.is_leaf(id) || !self.has_stack() => None,
            [Clause::Object(object)] => self.known_names(object, doc),
            [Clause::Choice(choice)] => self.names_read(self.unreported(|pass| self.pick(choice, doc, pass))?, doc),
            [Clause::Tagged(tagged)] => {
                let found = self.select(tagged, doc).ok()?;
                let mut names = self.names_read(found.case.content, found.content.as_ref()?)?;
                names.extend(tagged.tag());
                Some(names)
            }
            _ => None,
        }
    }

    /// Whether serde gives `None` for a flattened `Option`, as it does after any fault inside.
    pub(super) fn is_left_out(&self, property: &Property, subset: &Doc<'_>) -> bool {
        let is_option =
            self.graph.chain(property.node).any(|(_, node)| matches!(node.clauses[..], [Clause::Optional(_)]));
        let is_unit = self.graph.kinds(property.node) == Kinds::NULL;
        is_unit || (is_option || self.graph.is_optional(property.node)) && !self.fits(property.node, subset)
    }
}

#[inline]
fn json_members<'g, 'd>(
    object: &'g Object,
    entries: &'d Map<String, Value>,
    settled: impl Fn(Id, &Value) -> bool,
    mut each: impl FnMut(Member<'g, 'd>),
) {
    // Most objects have their keys in the schema's order, which saves looking them up.
    let (mut in_order, mut found) = (entries.iter().peekable(), 0);
    for property in &object.properties {
        let entry =
            in_order.next_if(|(key, _)| **key == property.name).or_else(|| entries.get_key_value(&property.name));
        found += usize::from(entry.is_some());
        match entry {
            Some((_, value)) if settled(property.node, value) => {}
            Some((key, value)) => each(Member::Sent(property, Doc::Key(key), Doc::Json(value))),
            None => each(Member::Absent(property)),
        }
    }
    if found < entries.len() {
        for (key, value) in in_order.filter(|(key, _)| object.properties.iter().all(|property| property.name != **key))
        {
            each(Member::Rest(Doc::Key(key), Doc::Json(value)));
        }
    }
}
