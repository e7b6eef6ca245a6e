//! serde's refusals, kept as facts, since its own messages quote values and name Rust types.

use super::tree::{KEY, REPEATED};
use super::{Cursor, Doc, Kinds, View};
use crate::report::message as m;
use crate::report::{Issue, Number, Path, nearest};
use crate::rules;
use core::fmt;
use serde_core::de::{self, Expected, Unexpected};
use std::boxed::Box;
use std::string::{String, ToString};

type Names = &'static [&'static str];

/// What a type asked its deserializer for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Want {
    Kinds(Kinds),
    Integer(Number, Number),
    Char,
    Tuple(usize),
    Struct(Names),
    Enum(Names),
}

impl Want {
    pub const ANY: Self = Self::Kinds(Kinds::ALL);

    #[inline]
    pub fn kinds(self) -> Kinds {
        match self {
            Self::Kinds(kinds) => kinds,
            Self::Integer(..) => Kinds::INTEGER,
            Self::Char => Kinds::STRING,
            Self::Tuple(_) => Kinds::ARRAY,
            Self::Struct(_) => Kinds::OBJECT,
            Self::Enum(_) => Kinds::STRING | Kinds::OBJECT,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Refusal(Box<Why>);

#[derive(Debug)]
pub(crate) enum Why {
    /// The fault, the node that it is in, and the parser's own words, which may quote the value.
    Settled(Issue, u32, Option<String>),
    /// The type cannot be decoded here. It says nothing about the input.
    Unavailable,
    /// The answer to a probe, with what the type says that it expects.
    Wants(Want, String),
    Type(Kinds),
    Value,
    Length,
    Variant(String, Names),
    Unknown(String, Names),
    Missing(&'static str),
    Duplicate(&'static str),
    Custom(String),
}

impl Refusal {
    pub fn new(why: Why) -> Self {
        Self(Box::new(why))
    }

    pub fn why(&self) -> &Why {
        &self.0
    }

    /// Whether the fault is in this value.
    pub fn is_in(&self, cursor: &Cursor<'_>) -> bool {
        matches!(*self.0, Why::Settled(_, node, _) if cursor.tree().extent(cursor.index).contains(&node))
    }
}

pub(crate) fn unknown_field<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> Issue {
    match nearest(given, known) {
        Some(near) => Issue::with(&m::UNKNOWN_FIELD_NEAR, near.to_string()),
        None => Issue::of(&m::UNKNOWN_FIELD),
    }
}

impl Cursor<'_> {
    pub fn refuse(&self, issue: Issue) -> Refusal {
        Refusal::new(Why::Settled(issue, self.index, None))
    }

    /// The issue for a value of none of the wanted types.
    pub fn mismatch(&self, wanted: Kinds) -> Issue {
        let (tree, view) = (self.tree(), self.view());
        let is_numbered = || self.members().all(|key| tree.text(key).bytes().all(|byte| byte.is_ascii_digit()));
        match view {
            View::Absent => Issue::of(&m::MISSING),
            View::BrokenText => Issue::with(&m::ENCODING, "Unicode"),
            View::Array if tree.has(self.index, REPEATED) => Issue::of(&m::DUPLICATE_FIELD),
            View::Object if tree.dialect.is_flat() && wanted.has(Kinds::ARRAY) && is_numbered() => Issue::of(&m::GAPS),
            _ => wanted.mismatch(view.kind()),
        }
    }

    /// Pins a refusal to this node, unless one inside it has claimed it.
    #[cold]
    pub fn settle(&self, refusal: Refusal, want: Want) -> Refusal {
        if matches!(*refusal.0, Why::Settled(..) | Why::Unavailable | Why::Wants(..)) {
            return refusal;
        }
        let issue = self.explain(&refusal.0, want).unwrap_or_else(|| Issue::of(&m::INVALID_VALUE));
        let reason = if let Why::Custom(reason) = *refusal.0 { Some(reason) } else { None };
        Refusal::new(Why::Settled(issue, self.index, reason))
    }

    /// Where serde buffers, a refusal may stem from anywhere below this node. It is then explained
    /// only if the node itself bears it out.
    fn explain(&self, why: &Why, want: Want) -> Option<Issue> {
        let (view, doc) = (self.view(), Doc::Tree(self.clone()));
        let is_certain = || {
            matches!(want, Want::Struct(_))
                || self.tree().extent(self.index).skip(1).all(|index| !matches!(self.tree().view(index), View::Object))
        };
        let is_key = self.tree().has(self.index, KEY);
        match (why, want) {
            (Why::Type(_) | Why::Value, Want::Integer(least, greatest)) => {
                let number = match (view, self.converted(Kinds::INTEGER).as_ref().map(|scalar| scalar.view())) {
                    (_, Some(View::Number(number))) | (View::Number(number), _) => number,
                    _ => return Some(self.mismatch(Kinds::INTEGER)),
                };
                let range = rules::min(&number, least).and_then(|()| rules::max(&number, greatest));
                range.err().or_else(|| matches!(view.kind(), Kinds::DECIMAL).then(|| self.mismatch(Kinds::INTEGER)))
            }
            (Why::Value, Want::Char) => rules::len(doc.text(), 1).err(),
            (Why::Type(_), _) if !want.kinds().has(view.kind()) => Some(self.mismatch(want.kinds())),
            (Why::Type(found), _) if found.has(view.kind()) => Some(self.mismatch(Kinds::ALL)),
            (Why::Length, Want::Tuple(length)) => rules::len(&rules::Length::items(doc.count()), length).err(),
            (Why::Length, Want::Struct(_)) => Some(self.mismatch(Kinds::OBJECT)),
            (Why::Variant(given, names), _) => {
                let issue = Issue::one_of(names.iter().copied().collect(), Some(given));
                if !view.is_container() {
                    return Some(issue);
                }
                doc.entries().find(|(_, value)| value.text() == given).map(|(key, _)| issue.at(key.text()))
            }
            (Why::Unknown(given, names), _) => {
                let issue = unknown_field(given, names.iter().copied());
                if is_key { Some(issue) } else { doc.entry(given).map(|_| issue.at(given)) }
            }
            (Why::Missing(name), _) if doc.entry(name).is_none() && is_certain() => {
                Some(Issue::of(&m::MISSING).at(*name))
            }
            (Why::Duplicate(name), _) if is_certain() => Some(Issue::of(&m::DUPLICATE_FIELD).at(*name)),
            _ => None,
        }
    }

    /// The way from this node down to one inside it.
    pub fn path_to(&self, target: u32) -> Path {
        let (tree, mut path, mut index) = (self.tree(), Path::root(), self.index);
        while index != target {
            let members = tree.members(index).enumerate().take_while(|(_, member)| *member <= target);
            let Some((position, member)) = members.last() else { break };
            (path, index) = match tree.has(member, KEY) {
                true => (path.join(tree.text(member)), target.min(member + 1)),
                false => (path.join(position), member),
            };
        }
        path
    }
}

impl de::Error for Refusal {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::new(Why::Custom(message.to_string()))
    }

    fn invalid_type(found: Unexpected<'_>, _: &dyn Expected) -> Self {
        Self::new(Why::Type(match found {
            Unexpected::Bool(_) => Kinds::BOOLEAN,
            Unexpected::Unsigned(_) | Unexpected::Signed(_) | Unexpected::Float(_) => Kinds::NUMBER,
            Unexpected::Char(_) | Unexpected::Str(_) | Unexpected::Bytes(_) => Kinds::STRING,
            Unexpected::Unit | Unexpected::Option => Kinds::NULL,
            Unexpected::Seq => Kinds::ARRAY,
            Unexpected::Map => Kinds::OBJECT,
            _ => Kinds::NONE,
        }))
    }

    fn invalid_value(_: Unexpected<'_>, _: &dyn Expected) -> Self {
        Self::new(Why::Value)
    }

    fn invalid_length(_: usize, _: &dyn Expected) -> Self {
        Self::new(Why::Length)
    }

    fn unknown_variant(given: &str, names: Names) -> Self {
        Self::new(Why::Variant(given.into(), names))
    }

    fn unknown_field(given: &str, names: Names) -> Self {
        Self::new(Why::Unknown(given.into(), names))
    }

    fn missing_field(name: &'static str) -> Self {
        Self::new(Why::Missing(name))
    }

    fn duplicate_field(name: &'static str) -> Self {
        Self::new(Why::Duplicate(name))
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.why() {
            Why::Settled(issue, ..) => issue.fmt(f),
            Why::Custom(reason) => f.write_str(reason),
            _ => f.write_str("is not a valid value"),
        }
    }
}

impl core::error::Error for Refusal {}
