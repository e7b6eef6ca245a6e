//! Finds out what a type's `Deserialize` reads, by running it on a deserializer that only notes what it is asked for.

use super::clause::Clause;
use super::node::{Graph, Node, Probed, Typed};
use super::walk::{Options, Walker};
use crate::document::de_error::{DeError, DeErrorKind, TypeHint};
use crate::document::formats::env::has_same_letters;
use crate::document::tree::{self, ABSENT, Builder, Dialect, KEY, PROBE, Tag};
use crate::document::{Kinds, Scalar};
use crate::validate::info::{Field, Tagging};
use crate::validate::shape::Id;
use std::vec::Vec;

impl Graph {
    pub fn probed(&self, id: Id) -> Option<Probed> {
        let node = &self[id];
        let typed = self[id].typed.as_ref()?;
        Some(*typed.probed.get_or_init(|| {
            let walker = Walker::new(self, &tree::EMPTY, Options::DEFAULT);
            let (want, name) = self.want(id, &walker).unzip();
            let optional = typed.run(&walker, &walker.cursor(ABSENT), None, None).is_ok();
            let described = node.derived().zip(want).is_none_or(|(info, want)| {
                let is_wrapper = node.clauses.last().and_then(Clause::alias).is_some();
                // A hand-written `Deserialize` often reads a helper, whose fields need not be of the same types.
                let is_named = matches!(want, TypeHint::Struct(_) | TypeHint::Tuple(_) | TypeHint::Enum(_));
                let is_helper = is_named && name.is_some_and(|name| !info.is_named(name));
                (is_wrapper || !is_helper) && self.describes(node, want, &walker)
            });
            Probed { want, optional, described }
        }))
    }

    fn want<'a>(&self, id: Id, walker: &'a Walker<'a>) -> Option<(TypeHint, &'static str)> {
        match self[id].typed.as_ref()?.run(walker, &walker.cursor(PROBE), None, None).as_ref().map_err(DeError::why) {
            Err(DeErrorKind::Unavailable) => None,
            Err(DeErrorKind::Wants(want, name)) => Some((*want, name)),
            _ => Some((TypeHint::ANY, "")),
        }
    }

    /// Whether none of these variants of a foreign enum has content. Each is asked what it wants, and gets no value.
    pub fn has_only_unit_variants(&self, typed: &Typed, names: &[&str]) -> bool {
        let is_unit = |name: &&str| self.want_below(typed, name) == Some(TypeHint::Kinds(Kinds::NULL));
        *typed.has_only_unit_variants.get_or_init(|| names.iter().all(is_unit))
    }

    /// What a foreign struct or enum asks for as the value of that field or variant.
    pub fn want_below(&self, typed: &Typed, name: &str) -> Option<TypeHint> {
        let mut builder = Builder::new(1);
        builder.enter(Tag::Object, 0, 0..0);
        builder.text(name, KEY, 0..0);
        builder.scalar(Scalar::Probe, 0, 0..0);
        let tree = builder.finish(Dialect::Value);
        let walker = Walker::new(self, &tree, Options::DEFAULT);
        let refusal = typed.run(&walker, &walker.root(), None, None).err()?;
        if let DeErrorKind::Wants(want, _) = refusal.why() { Some(*want) } else { None }
    }

    /// Whether a derived `Deserialize` for this node would have asked for `want`.
    fn describes<'a>(&self, node: &Node, want: TypeHint, walker: &'a Walker<'a>) -> bool {
        let are = |ours: &[&str], theirs: &[&str]| {
            theirs.iter().all(|name| ours.contains(name)) && ours.iter().all(|name| theirs.contains(name))
        };
        match (node.clauses.last(), want) {
            (Some(Clause::Object(object)), _) if object.has_flattened() => want == TypeHint::Kinds(Kinds::OBJECT),
            (Some(Clause::Object(object)), TypeHint::Struct(names)) => are(&object.names(), names),
            (Some(Clause::Array { prefix, .. }), _) => want == TypeHint::Tuple(prefix.len()),
            (Some(Clause::Same(inner)), _) => self.want(*inner, walker).is_none_or(|(inner, _)| inner == want),
            (Some(Clause::Tagged(tagged)), _) => match (tagged.tagging, want) {
                (Tagging::External, TypeHint::Enum(names)) => are(&tagged.accepted_names(), names),
                (Tagging::Adjacent(..), TypeHint::Struct(_)) => true,
                (tagging, _) => matches!(tagging, Tagging::Internal(_)) && want == TypeHint::ANY,
            },
            (Some(Clause::Choice(_)), _) => want == TypeHint::ANY,
            (last, _) => matches!(last, Some(Clause::Converted(_))),
        }
    }

    /// Whether only the node's `Deserialize` knows its form.
    pub fn is_leaf(&self, id: Id) -> bool {
        let node = &self[id];
        node.typed.is_some()
            && (node.clauses.is_empty()
                || node.derived().is_some() && self.probed(id).is_some_and(|probed| !probed.described))
    }

    /// The node that has a form of its own, behind fields, options and newtypes.
    pub fn core(&self, id: Id) -> Id {
        let mut core = id;
        for (id, _) in self.chain(id) {
            core = id;
            if self.is_leaf(id) {
                break;
            }
        }
        core
    }

    /// The types of value that a node may accept.
    pub fn kinds(&self, id: Id) -> Kinds {
        self.kinds_within(id, &mut 256)
    }

    fn kinds_within(&self, id: Id, fuel: &mut usize) -> Kinds {
        let Some(left) = fuel.checked_sub(1) else { return Kinds::ALL };
        *fuel = left;
        if let Some(probed) = self.is_leaf(id).then(|| self.probed(id)).flatten() {
            return probed.want.map_or(self[id].kinds, TypeHint::kinds)
                | if probed.optional { Kinds::NULL } else { Kinds::NONE };
        }
        self[id].clauses.iter().fold(self[id].kinds, |kinds, clause| match (clause, clause.alias()) {
            (Clause::Optional(inner), _) => self.kinds_within(*inner, fuel) | Kinds::NULL,
            (_, Some(inner)) => kinds.and(self.kinds_within(inner, fuel)),
            (Clause::Choice(choice), _) => {
                kinds.and(choice.branches.iter().map(|id| self.kinds_within(*id, fuel)).fold(Kinds::NONE, Kinds::or))
            }
            _ => kinds,
        })
    }

    /// All that the variants of the enum at this node are sent as. None if it is no enum.
    pub fn variant_names(&self, id: Id) -> Vec<&'static str> {
        let core = self.core(id);
        match (&self[core].clauses[..], self.probed(core).and_then(|probed| probed.want)) {
            ([Clause::Tagged(tagged)], _) if !self.is_leaf(core) => tagged.accepted_names(),
            (_, Some(TypeHint::Enum(names))) => names.to_vec(),
            _ => Vec::new(),
        }
    }

    /// The variant of the enum at this node that a part of a variable's name spells.
    pub fn variant_named(&self, id: Id, key: &str) -> Option<&'static str> {
        let names = self.variant_names(id);
        names
            .iter()
            .find(|name| **name == key)
            .or_else(|| names.iter().find(|name| has_same_letters(name, key)))
            .copied()
    }

    /// Whether the node is an `Option`, or stands for one.
    #[cfg(any(feature = "query", feature = "json"))]
    pub fn is_option(&self, id: Id) -> bool {
        self.chain(id).any(|(_, node)| matches!(node.clauses[..], [Clause::Optional(_)]))
    }

    /// The node of the item at that index of a list or a tuple, or of the one list among an untagged enum's variants.
    #[cfg(feature = "config")]
    pub fn item_at(&self, id: Id, index: usize) -> Option<Id> {
        let of = |id: Id| match self[self.core(id)].clauses.last()? {
            Clause::Array { prefix, rest, .. } if !self.is_leaf(self.core(id)) => prefix.get(index).copied().or(*rest),
            _ => None,
        };
        match self[self.core(id)].clauses.last()? {
            Clause::Choice(choice) => {
                let mut lists = choice.branches.iter().filter(|id| self.kinds(**id).has(Kinds::ARRAY));
                if let (Some(only), None) = (lists.next(), lists.next()) { of(*only) } else { None }
            }
            _ => of(id),
        }
    }

    /// Whether null is read as an `Option` reads it, be that inside a wrapper or a newtype.
    #[cfg(feature = "json")]
    pub fn takes_none(&self, id: Id) -> bool {
        self.is_option(id) || self.probed(self.core(id)).is_some_and(|probed| probed.optional)
    }

    /// Whether serde lets a field of this node's type be left out.
    pub fn is_optional(&self, id: Id) -> bool {
        let Some((typed, node)) = self.chain(id).find(|(_, node)| node.typed.is_some()) else { return false };
        // A `deserialize_with` function is never asked about a missing field.
        let is_asked = !node.field().is_some_and(|field| field.has(Field::CUSTOM_READER));
        let is_option =
            || self.chain(id).nth(1).is_some_and(|(_, node)| matches!(node.clauses[..], [Clause::Optional(_)]));
        is_asked && (self.probed(typed).is_some_and(|probed| probed.optional) || is_option())
    }
}
