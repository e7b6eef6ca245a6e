//! Sets of JSON types.

use crate::collect::CollectVec;
use crate::report::message as m;
use crate::report::{Issue, Param};
use core::ops::BitOr;
use std::vec::Vec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Kinds(u8);

impl Kinds {
    pub const NONE: Self = Self(0);
    pub const NULL: Self = Self(1);
    pub const BOOLEAN: Self = Self(2);
    pub const INTEGER: Self = Self(4);
    /// A number written with a fraction or an exponent.
    pub const DECIMAL: Self = Self(8);
    pub const NUMBER: Self = Self(4 | 8);
    pub const STRING: Self = Self(16);
    pub const ARRAY: Self = Self(32);
    pub const OBJECT: Self = Self(64);
    pub const ALL: Self = Self(127);

    pub const NAMES: [(&str, Self); 7] = [
        ("string", Self::STRING),
        ("number", Self::NUMBER),
        ("integer", Self::INTEGER),
        ("boolean", Self::BOOLEAN),
        ("array", Self::ARRAY),
        ("object", Self::OBJECT),
        ("null", Self::NULL),
    ];

    #[cfg(feature = "json")]
    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(other, _)| *other == name).map(|(_, kinds)| *kinds)
    }

    /// Whether the two sets share a type.
    #[inline(always)]
    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether this set has every type of the other.
    #[cfg(feature = "json")]
    #[inline(always)]
    pub fn covers(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }

    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// As JSON Schema's `type` lists them.
    pub fn names(self) -> Vec<&'static str> {
        let mut left = self;
        let mut take = |kinds: Self| (left.and(kinds) == kinds).then(|| left = left.without(kinds)).is_some();
        Self::NAMES.iter().filter(|(_, kinds)| take(*kinds)).map(|(name, _)| *name).collect_vec()
    }

    /// The issue for a value of the type `found`, where these were expected.
    pub fn mismatch(self, found: Self) -> Issue {
        // That null would do as well is no help to someone who sent a value.
        let expected = if self == Self::NULL { self } else { self.without(Self::NULL) };
        let name = |kinds: Self| Self::NAMES.iter().find(|(_, other)| *other == kinds).map(|(name, _)| *name);
        let found = match found {
            Self::DECIMAL if self.has(Self::INTEGER) => "decimal",
            Self::DECIMAL | Self::INTEGER => "number",
            _ => name(found).or_else(|| found.names().first().copied()).unwrap_or("null"),
        };
        if self == Self::ALL || self == Self::NONE {
            return Issue::with(&m::UNEXPECTED_TYPE, found);
        }
        let expected = name(expected).map_or_else(|| Param::from(expected.names()), Param::from);
        Issue::with(&m::INVALID_TYPE, expected).with_param("found", found)
    }
}

impl BitOr for Kinds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.or(other)
    }
}
