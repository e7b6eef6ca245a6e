//! What a node says of a value: one assertion, or the nodes for its parts.

use super::assertion::Assertion;
use super::walk::survey::Edge;
use super::walk::{Pass, Walker};
use crate::collect::CollectVec;
use crate::document::Cursor;
use crate::document::names::NameTable;
use crate::validate::info::{Field, Tagging, Variant};
use crate::validate::shape::Id;
use std::boxed::Box;
use std::string::String;
use std::sync::OnceLock;
use std::vec::Vec;

pub(crate) enum Clause {
    Assert(Assertion),
    Dyn(Box<dyn DynClause>),
    /// The value must fit that node too.
    Same(Id),
    /// As `Same`, unless the value is null.
    Optional(Id),
    /// As `Same`, where serde itself runs the rules: a `Valid<T>`.
    Enforced(Id),
    /// As `Same`, but only for the form: serde converts the value before any rule sees it.
    Converted(Id),
    Object(Object),
    /// Entries that all look alike, and whether issues come in the order of the keys.
    Map {
        key: Id,
        value: Id,
        sorted: bool,
    },
    /// Nodes for the first items, one for the others, and whether repeated items merge.
    Array {
        prefix: Vec<Id>,
        rest: Option<Id>,
        merges: bool,
    },
    Choice(Choice),
    Tagged(Tagged),
}

impl Clause {
    pub fn alias(&self) -> Option<Id> {
        match self {
            Self::Same(id) | Self::Optional(id) | Self::Enforced(id) | Self::Converted(id) => Some(*id),
            _ => None,
        }
    }

    /// The nodes that are applied to the very same value.
    pub fn in_place(&self) -> Vec<Id> {
        match self {
            Self::Choice(choice) => choice.branches.clone(),
            Self::Dyn(clause) => clause.in_place(),
            _ => self.alias().as_slice().to_vec(),
        }
    }

    /// The nodes that a derived type's clause refers to.
    pub fn targets(&self) -> Vec<Id> {
        match self {
            Self::Object(object) => object.properties.iter().map(|property| property.node).collect_vec(),
            Self::Map { key, value, .. } => std::vec![*key, *value],
            Self::Array { prefix, rest, .. } => [prefix, rest.as_slice()].concat(),
            Self::Tagged(tagged) => tagged.cases.iter().map(|case| case.content).collect_vec(),
            _ => self.in_place(),
        }
    }
}

#[derive(Default)]
pub(crate) struct Object {
    pub properties: Vec<Property>,
    pub rest: Rest,
    /// The node that runs a struct's groups on those of its fields that decode.
    pub groups: Option<Id>,
    /// The keys, and the position of the property that takes each. It is made on first use.
    pub index: OnceLock<(NameTable, Vec<usize>)>,
}

impl Object {
    /// All the keys that its own properties are sent under.
    pub fn names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for property in &self.properties {
            for name in property.names() {
                names.push(name);
            }
        }
        names
    }

    pub fn has_flattened(&self) -> bool {
        self.properties.iter().any(|property| property.has(Field::FLATTENED))
    }

    /// The position of the property that takes a key.
    pub fn position(&self, key: &str) -> Option<usize> {
        let (names, positions) = self.index.get_or_init(|| {
            let mut names = NameTable::with_capacity(self.properties.len());
            let mut positions = Vec::new();
            for (at, property) in self.properties.iter().enumerate() {
                for name in property.names() {
                    names.add(name);
                    positions.resize(names.len(), at);
                }
            }
            (names, positions)
        });
        Some(positions[names.get(key)?])
    }
}

pub(crate) struct Property {
    pub name: String,
    pub node: Id,
    /// For a derived field: that it has no default. Its type may still do without a value.
    pub required: bool,
    pub field: Option<&'static Field>,
}

impl Property {
    pub fn has(&self, flag: u16) -> bool {
        self.field.is_some_and(|field| field.has(flag))
    }

    /// The keys that it is sent under.
    pub fn names(&self) -> WireNames<'_> {
        match self.field {
            Some(field) if field.has(Field::SKIPPED | Field::FLATTENED) => WireNames { main: None, aliases: &[] },
            Some(field) => WireNames { main: Some(&self.name), aliases: field.wire.aliases },
            None => WireNames { main: Some(&self.name), aliases: &[] },
        }
    }
}

/// What becomes of the entries that no property takes.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Rest {
    #[default]
    Ignored,
    Refused,
}

pub(crate) struct Choice {
    pub branches: Vec<Id>,
    /// The message for a value that is near no branch.
    pub expecting: Option<&'static str>,
}

/// The variants of an enum that are told apart by a tag.
pub(crate) struct Tagged {
    pub tagging: &'static Tagging,
    pub cases: Vec<Case>,
}

pub(crate) struct Case {
    pub variant: &'static Variant,
    /// For an adjacent tag, the node of the whole object.
    pub content: Id,
}

impl Case {
    pub fn names(&self) -> WireNames<'static> {
        WireNames { main: Some(self.variant.wire.name), aliases: self.variant.wire.aliases }
    }
}

impl Tagged {
    /// All that its variants are sent as, aliases too.
    pub fn accepted_names(&self) -> Vec<&'static str> {
        let mut names = Vec::new();
        for case in &self.cases {
            for name in case.names() {
                names.push(name);
            }
        }
        names
    }
}

/// A main name, and then its aliases.
#[derive(Clone)]
pub(crate) struct WireNames<'a> {
    main: Option<&'a str>,
    aliases: &'static [&'static str],
}

impl<'a> Iterator for WireNames<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        self.main.take().or_else(|| self.aliases.split_off_first().copied())
    }
}

/// A clause of a patch or of a loaded schema. As a trait object, it is in no program that has neither.
pub(crate) trait DynClause: core::any::Any + Send + Sync {
    fn check(&self, _walker: &Walker<'_>, _doc: &Cursor<'_>, _pass: &Pass<'_>) {}

    /// The links to the nodes that shape the value. See [`Walker::edges`].
    fn edges<'g, 'd>(
        &'g self,
        walker: &Walker<'g>,
        cursor: &Cursor<'d>,
        all_branches: bool,
        each: &mut dyn FnMut(Edge<'g, 'd>),
    );

    /// The nodes that it applies to the very same value.
    fn in_place(&self) -> Vec<Id> {
        Vec::new()
    }

    /// What stands in for a value that is left out.
    #[cfg(feature = "json")]
    fn default(&self) -> Option<serde_json::Value> {
        None
    }
}
