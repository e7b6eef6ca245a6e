//! Which rule an issue reports.
//!
//! The generator meets a rule in two ways, and the compiler asks for both. Export matches `RuleInfo`, and states in
//! the schema what it can. What is left shows as an issue, and `repair.rs` matches the enum here.

use crate::report::Issue;
use crate::report::message::{self as m, Message};
use crate::rules::bounds::Op;
use crate::rules::clock::Tense;
use crate::rules::formats::table::Format;
use crate::validate::info::{FieldGroup, Relation};

/// The rule that a value has broken. Its argument is among the issue's parameters, unless that is input or a secret.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Broken {
    Bound(Op),
    /// A bound in `bytes(…)` or `utf16(…)`.
    BoundInUnits(Op),
    Relation(Relation),
    Format(Format),
    /// A `format` of JSON Schema that no rule has.
    SchemaFormat,
    Time(Tense),
    Unique,
    UniqueBy,
    SameAs,
    Group(FieldGroup),
    /// There must be a value.
    Missing,
    /// There must be none.
    Unwanted,
    WrongType,
    Custom,
    /// The issue tells nothing of what would pass.
    Unknown,
}

/// The messages that share their code with those of another rule.
static BY_MESSAGE: &[(&Message, Broken)] = &[
    (&m::UNIQUE_BY, Broken::UniqueBy),
    (&m::UUID_VERSION, Broken::Relation(Relation::UuidVersion)),
    (&m::PAST_OR_TODAY, Broken::Time(Tense::PastOrToday)),
    (&m::FUTURE_OR_TODAY, Broken::Time(Tense::FutureOrToday)),
    // These count the matching items, or name the keys of an enum.
    (&m::MIN_CONTAINS, Broken::Unknown),
    (&m::MAX_CONTAINS, Broken::Unknown),
    (&m::ONE_KEY_OF, Broken::Unknown),
];

/// Each of these stands for all the messages of its code.
static BY_CODE: &[(&Message, Broken)] = &[
    (&m::FORMAT, Broken::SchemaFormat),
    (&m::PAST, Broken::Time(Tense::Past)),
    (&m::FUTURE, Broken::Time(Tense::Future)),
    (&m::UNIQUE, Broken::Unique),
    (&m::SAME_AS, Broken::SameAs),
    (&m::EXACTLY_ONE, Broken::Group(FieldGroup::ExactlyOne)),
    (&m::AT_LEAST_ONE, Broken::Group(FieldGroup::AtLeastOne)),
    (&m::AT_MOST_ONE, Broken::Group(FieldGroup::AtMostOne)),
    (&m::MISSING, Broken::Missing),
    (&m::ABSENT, Broken::Unwanted),
    (&m::UNKNOWN_FIELD, Broken::Unwanted),
    (&m::DUPLICATE_FIELD, Broken::Unwanted),
    (&m::READ_ONLY, Broken::Unwanted),
    (&m::INVALID_TYPE, Broken::WrongType),
    (&m::CUSTOM, Broken::Custom),
];

impl Broken {
    /// A `code` or a `message` of the user's makes no difference.
    pub fn of(issue: &Issue) -> Self {
        let has_code_of = |row: &Message| row.code() == issue.row.code();
        let listed = BY_MESSAGE.iter().find(|(row, _)| issue.is(row));
        if let Some((_, broken)) = listed.or_else(|| BY_CODE.iter().find(|(row, _)| has_code_of(row))) {
            return *broken;
        }
        if let Some(format) = Format::ALL.iter().find(|format| has_code_of(format.message())) {
            return Self::Format(*format);
        }
        if let Some(relation) = Relation::ALL.iter().find(|relation| has_code_of(relation.message())) {
            return Self::Relation(*relation);
        }
        let is_bound = [&m::MIN, &m::MAX, &m::MIN_CHARS, &m::MAX_CHARS].into_iter().any(has_code_of);
        let is_in_units = issue.row.id.ends_with("-bytes") || issue.row.id.ends_with("-utf16");
        match Op::ALL.iter().find(|op| is_bound && issue.row.params == [op.name()]) {
            Some(op) if is_in_units => Self::BoundInUnits(*op),
            Some(op) => Self::Bound(*op),
            None => Self::Unknown,
        }
    }
}
