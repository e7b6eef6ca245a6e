//! A rule as data.
//!
//! Export, form attributes, templates, `valid!` and the gate each match these enums without a `_` arm. So when a
//! variant is added, the compiler lists the places that must learn of it.

use super::{Condition, FieldName, TypeInfoFn};
use crate::report::message::{self as m, Message};
use crate::report::{Number, Param};
use crate::rules::bounds::Op;
use crate::rules::clock::Tense;
use crate::rules::formats::table::Format;
use crate::rules::paths::PathKind;
use crate::rules::sanitize::Sanitizer;

/// A rule as its attribute states it.
#[derive(Debug)]
pub enum RuleInfo {
    /// `min`, `max`, `gt`, `lt` or `len`.
    Bound(Op, Argument),
    /// One of those inside `bytes(…)`.
    Bytes(Op, Argument),
    /// One of those inside `utf16(…)`.
    Utf16(Op, Argument),
    /// Any other rule that holds the value against one argument.
    Relation(Relation, Argument),
    /// A rule that takes nothing but the text.
    Format(Format),
    /// `past` or `future`.
    Time(Tense),
    /// `file` or `dir`.
    Exists(PathKind),
    /// The schemes of a `url`. They stand beside its format.
    Schemes(Argument),
    /// `finite`.
    Finite,
    /// `unique`.
    Unique,
    /// `required` or `absent`: whether there must be a value.
    Present(bool),
    /// A rule that counts which of a struct's fields have a value, and their names on the wire.
    Group(FieldGroup, &'static [&'static str]),
    /// `all`.
    All(&'static [RuleInfo]),
    /// Rules with a `message` or a `code` of their own.
    Worded(&'static [RuleInfo]),
    /// `on_change`. On a whole value, it is as `all`.
    OnChange(&'static [RuleInfo]),
    /// `each`.
    Each(&'static [RuleInfo]),
    /// `keys`.
    Keys(&'static [RuleInfo]),
    /// `field`.
    Field(&'static FieldName, &'static [RuleInfo]),
    /// `unique(by = name)`.
    UniqueBy(&'static FieldName),
    /// `count`: the rules that an item must pass, and `min` and `max` as bounds.
    Count(&'static [RuleInfo], &'static [RuleInfo]),
    /// `rules = Slug`: all the rules of that newtype.
    Reused(TypeInfoFn),
    /// `any`.
    Any(&'static [RuleInfo]),
    /// `not`.
    Not(&'static [RuleInfo]),
    /// `when`, with a plain condition.
    When {
        /// The condition.
        condition: &'static Condition,
        /// The rules under it.
        rules: &'static [RuleInfo],
        /// Whether there is a `max`, an `lt` or a `len` among them.
        has_limit: bool,
    },
    /// A rule that only its code knows.
    Opaque,
    /// Such a rule with a `max`, an `lt` or a `len` in it.
    OpaqueLimit {
        /// Whether it reads other fields, and so waits while one of those is refused.
        reads_fields: bool,
    },
    /// For `valid!`: a sanitizer, which must leave the constant as it is.
    Sanitizer(Sanitizer),
    /// For `valid!`: a rule that the compiler cannot run, with the name that its message quotes.
    RunTime(&'static str),
}

macro_rules! relations {
    ($($variant:ident $name:literal $message:ident;)*) => {
        /// How a value must stand to the one argument of a rule.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Relation {
            $(#[doc = concat!("`", $name, "`.")] $variant,)*
        }

        impl Relation {
            #[cfg(feature = "json")]
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),*];

            /// The rule's name, as its function has it.
            pub(crate) const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            pub(crate) const fn message(self) -> &'static Message {
                match self { $(Self::$variant => &m::$message,)* }
            }
        }
    };
}

relations! {
    MultipleOf "multiple_of" MULTIPLE_OF;
    Eq "eq" EQ;
    Ne "ne" NE;
    OneOf "one_of" ONE_OF;
    NoneOf "none_of" NONE_OF;
    Pattern "pattern" PATTERN;
    Contains "contains" CONTAINS;
    DoesNotContain "does_not_contain" DOES_NOT_CONTAIN;
    StartsWith "starts_with" STARTS_WITH;
    EndsWith "ends_with" ENDS_WITH;
    ContentType "content_type" FILE_TYPE;
    UuidVersion "uuid_version" UUID_VERSION;
    Parses "parses" PARSES;
}

/// How many of a group of fields must have a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldGroup {
    /// `exactly_one`.
    ExactlyOne,
    /// `at_least_one`.
    AtLeastOne,
    /// `at_most_one`.
    AtMostOne,
}

/// The argument of a [`RuleInfo`] rule.
#[derive(Clone, Copy, Debug)]
pub enum Argument {
    /// An integer that is written out.
    Int(i64),
    /// A float that is written out.
    Float(f64),
    /// Text that is written out.
    Text(&'static str),
    /// A boolean that is written out.
    Bool(bool),
    /// A list of those.
    List(&'static [Argument]),
    /// Another field, by its name on the wire.
    Field(&'static str),
    /// Any other expression.
    Computed(fn() -> Param),
    /// For `valid!`: a constant or a character as a number, if the compiler can read it.
    Constant(Option<Number>),
    /// For `valid!`: an argument with its source text, which the compiler's message quotes.
    Written(&'static str, &'static Argument),
}

#[cfg(feature = "decode")]
impl RuleInfo {
    pub(crate) fn bound(&self) -> Option<(Op, &Argument)> {
        if let Self::Bound(op, bound) = self { Some((*op, bound)) } else { None }
    }

    /// Whether it sets a greatest value or length.
    pub(crate) fn is_limit(&self) -> bool {
        matches!(
            self,
            Self::Bound(Op::Max | Op::Lt | Op::Len, _) | Self::OpaqueLimit { .. } | Self::When { has_limit: true, .. }
        )
    }

    /// Whether it is a limit that reads other fields, or has one inside.
    pub(crate) fn has_limit_from_fields(&self) -> bool {
        match self {
            Self::OpaqueLimit { reads_fields } => *reads_fields,
            Self::When { has_limit, .. } => *has_limit,
            Self::Bound(_, Argument::Field(_)) => self.is_limit(),
            Self::All(inner) | Self::Worded(inner) | Self::OnChange(inner) | Self::Each(inner) => {
                inner.iter().any(Self::has_limit_from_fields)
            }
            _ => false,
        }
    }

    /// Whether this limit is sure to allow that many items.
    pub(crate) fn allows(&self, count: usize) -> bool {
        let Some((op, bound)) = self.bound() else { return false };
        let bound = if let Argument::Computed(compute) = bound { compute().as_number() } else { bound.literal() };
        let op = if op == Op::Len { Op::Max } else { op };
        bound.is_some_and(|bound| op.holds(Number::from(count).partial_cmp(&bound)))
    }

    /// The rules that must all hold. Those with a wording of their own are left out unless `worded` is set.
    pub(crate) fn conjuncts(rules: &[Self], worded: bool) -> alloc::vec::Vec<&Self> {
        Self::flattened(rules, worded, true)
    }

    /// The same for a value that may be the stored one. An `on_change` stays as it is, as its rules need not hold.
    #[cfg(feature = "json")]
    pub(crate) fn conjuncts_of_edit(rules: &[Self]) -> alloc::vec::Vec<&Self> {
        Self::flattened(rules, true, false)
    }

    fn flattened(rules: &[Self], worded: bool, is_new: bool) -> alloc::vec::Vec<&Self> {
        let mut all = alloc::vec::Vec::new();
        for rule in rules {
            match rule {
                Self::All(inner) => all.append(&mut Self::flattened(inner, worded, is_new)),
                Self::Worded(inner) if worded => all.append(&mut Self::flattened(inner, worded, is_new)),
                Self::OnChange(inner) if is_new => all.append(&mut Self::flattened(inner, worded, is_new)),
                Self::Reused(info) => {
                    all.append(&mut Self::flattened(info().rules, worded, is_new));
                    all.extend(info().has_whole_rules.then_some(&Self::Opaque));
                }
                other => all.push(other),
            }
        }
        all
    }
}

#[cfg(feature = "decode")]
impl Argument {
    /// The number, if one is written out.
    pub(crate) fn literal(&self) -> Option<Number> {
        match *self {
            Self::Int(number) => Some(number.into()),
            Self::Float(number) => Some(number.into()),
            _ => None,
        }
    }
}

impl Argument {
    /// The value, which may be what a secret must be.
    pub(crate) fn value(&self) -> crate::gate::Sensitive<Param> {
        fn param(argument: &Argument) -> Param {
            match *argument {
                Argument::Int(number) => number.into(),
                Argument::Float(number) => number.into(),
                Argument::Text(text) => text.into(),
                Argument::Bool(value) => value.into(),
                Argument::List(items) => items.iter().map(param).collect(),
                Argument::Computed(compute) => compute(),
                Argument::Field(_) => Param::Null,
                Argument::Constant(number) => number.map_or(Param::Null, Param::Number),
                Argument::Written(_, argument) => param(argument),
            }
        }
        crate::gate::Sensitive::new(param(self))
    }
}
