//! Shares out an object's entries among its properties, as serde does.

use super::Walker;
use crate::collect::CollectVec;
use crate::document::de_error::TypeHint;
use crate::document::tree::Dialect;
use crate::document::{Cursor, Kinds};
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

/// The position of the property that a variable names, in another case or with other separators.
fn respelled_position(object: &Object, cursor: &Cursor<'_>, key: &str) -> Option<usize> {
    object.properties.iter().position(|property| property.names().any(|name| cursor.is_named(key, name)))
}

/// Puts each repeated key after its property. `members` has one for each property.
#[cold]
fn with_repeated<'g, 'd>(
    object: &'g Object,
    members: Vec<Member<'g, 'd>>,
    mut repeated: Vec<(usize, Cursor<'d>)>,
) -> Vec<Member<'g, 'd>> {
    sort::by(&mut repeated, |a, b| a.0.cmp(&b.0));
    let mut repeated = repeated.into_iter().peekable();
    let mut all = Vec::new();
    for (at, member) in members.into_iter().enumerate() {
        all.push(member);
        while let Some((_, key)) = repeated.next_if(|(other, _)| *other == at) {
            let value = key.to(key.index + 1);
            all.push(Member::Repeated(&object.properties[at], key, value));
        }
    }
    all
}

impl<'a> Walker<'a> {
    /// Gives the properties as declared, then the other entries as written.
    // Out of line, so that its large frame is gone before a walk goes deeper.
    #[inline(never)]
    pub(super) fn members<'g, 'd>(&self, object: &'g Object, cursor: &Cursor<'d>) -> Vec<Member<'g, 'd>> {
        let properties = &object.properties;
        let mut members = Vec::with_capacity(properties.len());
        if !self.tree.is_object(cursor.index) {
            return members;
        }
        for property in properties {
            members.push(Member::Absent(property));
        }
        let mut repeated = Vec::new();
        let mut rest = Vec::new();
        for index in cursor.members() {
            let key = cursor.to(index);
            let position = match object.position(key.text()) {
                None if self.tree.dialect == Dialect::Env => respelled_position(object, cursor, key.text()),
                position => position,
            };
            match position {
                Some(at) if matches!(members[at], Member::Absent(_)) => {
                    members[at] = Member::Sent(&properties[at], key, cursor.to(index + 1));
                }
                Some(at) => repeated.push((at, key)),
                None => rest.push(key),
            }
        }
        for (at, property) in properties.iter().enumerate() {
            if property.has(Field::FLATTENED) && !property.has(Field::SKIPPED) {
                members[at] = Member::Flattened(property, self.flattened_share(property, cursor, &mut rest));
            }
        }
        if !repeated.is_empty() {
            members = with_repeated(object, members, repeated);
        }
        for key in rest {
            members.push(Member::Rest(key));
        }
        members
    }

    /// The entries that a flattened property sees. Those that it alone reads are taken out of `rest`.
    fn flattened_share<'d>(&self, property: &Property, object: &Cursor<'d>, rest: &mut Vec<Cursor<'d>>) -> Cursor<'d> {
        let (names, most) = match self.claim(property.node) {
            Claim::Keys(names) => (names, usize::MAX),
            Claim::FirstOf(names) => (names, 1),
            Claim::Shared => return object.only(rest.iter().map(|key| key.index).collect_vec(), true),
        };
        let mut taken = Vec::new();
        for key in core::mem::take(rest) {
            if taken.len() < most && names.iter().any(|name| object.is_named(key.text(), name)) {
                taken.push(key.index);
            } else {
                rest.push(key);
            }
        }
        object.only(taken, false)
    }

    fn claim(&self, id: Id) -> Claim<'a> {
        let id = self.graph.core(id);
        match (self.graph.is_leaf(id).then(|| self.graph.probed(id)?.want), &self.graph[id].clauses[..]) {
            (Some(Some(TypeHint::Struct(names))), _) => Claim::Keys(names.to_vec()),
            (Some(Some(TypeHint::Enum(names))), _) => Claim::FirstOf(names.to_vec()),
            (None, [Clause::Object(object)]) if !object.has_flattened() => Claim::Keys(object.names()),
            (None, [Clause::Tagged(tagged)]) => match tagged.tagging {
                Tagging::External => Claim::FirstOf(tagged.accepted_names()),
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
            for name in property.names() {
                names.push(name);
            }
            if property.has(Field::FLATTENED) && !property.has(Field::SKIPPED) {
                names.append(&mut self.names_read(property.node, cursor)?);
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
                names.extend_from_slice(tagged.tag().as_slice());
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
