//! What generated code names. It is all reached as `validate_core::__private`.

pub use crate::derive_support::across_items::{count, grouping_of, key_of, repeated, unique_by};
pub use crate::derive_support::calls::{
    any, between, detail, faults, gt, holds, is_whole, len, lt, max, min, not, reworded, secret_if, warning,
    with_template,
};
pub use crate::derive_support::calls::{has_passed, when};
#[cfg(feature = "regex")]
pub use crate::derive_support::calls::{pattern, prebuilt_pattern};
pub use crate::derive_support::changes::{is_changed, offer_entries, replaced, ternary, with_transition};
pub use crate::derive_support::constant::{judge, passes};
pub use crate::derive_support::custom::{Newtype, binary, custom, sanitize, sanitize_closure, unary};
pub use crate::derive_support::derived::{
    Assembled, Derived, HasRules, check_inside, enter, naming, no_rules, node, sanitize_inside, start_async_inside,
    take,
};
pub use crate::derive_support::field_context::{ContextOf, check_in_context, enter_context, given, without_type};
pub use crate::derive_support::groups::{GROUPS, at_least_one, at_most_one, exactly_one, has_value};
pub use crate::derive_support::inner_field::{at_field, finder};
pub use crate::derive_support::newtype::{FieldText, FromLiteral, FromText, Parsed, way_in};
pub use crate::derive_support::reuse::{DerivedNewtype, OpenNewtype, Reusable, Reuse, Unbuilt, wait_for_inside};
pub use crate::derive_support::specialize::choices::{listed, lookup, no_choices};
pub use crate::derive_support::specialize::edits::{edited, emptied, opened};
pub use crate::derive_support::specialize::fast_path::{FastPath, items_of};
pub use crate::derive_support::specialize::limits::{
    any_of, const_reader, constant, in_range, is_positive, leave_room, measured,
};
pub use crate::derive_support::specialize::notations::{NeedsNotation, Relative, Size, holds_integers, holds_paths};
pub use crate::derive_support::specialize::operands::{
    as_text, bound, compare, copied, equated, measurable, operands, unique,
};
pub use crate::derive_support::specialize::other_fields::{argument, present, variant};
#[cfg(feature = "decode")]
pub use crate::derive_support::specialize::overrides::example;
pub use crate::derive_support::specialize::overrides::{
    PlanOf, Through, Unreadable, With, borrowed, default, exported, sameness,
};
pub use crate::derive_support::specialize::parsers::parser;
pub use crate::derive_support::specialize::paths::NeedsPath;
pub use crate::derive_support::specialize::plans::{bare, keyed, keys_of, plan};
pub use crate::derive_support::specialize::sizes::in_bytes;
pub use crate::derive_support::specialize::subjects::{
    NeedsBytes, NeedsItems, NeedsMoment, NeedsNumber, NeedsPresence, NeedsSize, NeedsText, NeedsUuid, OwnMeasure,
    compared_with, measured_by, ordered_by, subject,
};
pub use crate::derive_support::specialize::unwrap::{Optional, unwrapped};
pub use crate::derive_support::stars::Stars;
pub use crate::gate::search::{debug_shows_secret, has_secret, secrecy};
pub use crate::gate::{SECRET_KEY, name_argument, withhold_argument};
#[cfg(feature = "decode")]
pub use crate::graph::signs::required_keys;
pub use crate::report::WireName;
pub use crate::rules::bounds::Op::{self, Gt, Len, Lt, Max, Min};
pub use crate::rules::clock::Tense;
pub use crate::rules::clock::bound_on_date_text;
pub use crate::rules::formats::table::Format;
pub use crate::rules::paths::{AsPath, PathKind};
#[cfg(feature = "regex")]
pub use crate::rules::pattern::{Compiled, Literal, Prebuilt, Written, dfa::Dfa};
pub use crate::rules::sanitize::Sanitizer;
#[cfg(feature = "json")]
pub use crate::schema::export::pattern::portable;
pub use crate::validate::each::{Each, each, keys};
pub use crate::validate::info::Argument::{self, Bool, Computed, Float, Int, List, Text};
pub use crate::validate::info::RuleInfo::{self, Bound};
pub use crate::validate::info::{Cleared, Presence, Serialization, Writer};
pub use crate::validate::info::{Condition, Notation, Test, When, Wording};
pub use crate::validate::info::{Field, FieldGroup, FieldName, Notes, Relation, Style, Tagging, TypeInfo, Variant};
pub use crate::validate::plan::input::ReadsAsArgument;
pub use crate::validate::plan::{Foreign, NoContext, Plan, PlanFor, WithContext};
pub use crate::validate::replay::{ask, ask_later};

pub use crate::derive_support::custom_async::{binary_async, kept, passed, start, start_batch, unary_async};
pub use crate::validate::batch_rule::BatchRule;
pub use crate::validate::shape::{Describer, FieldCode, FieldVisitor, Id, InputValue, Reflect};
pub use crate::validate::stack::Depth;
pub use crate::validate::tasks::{Tasks, context_as};
#[cfg(feature = "multipart")]
pub use crate::validate::upload::content_type;
pub use crate::validate::valid::trusted;
pub use crate::{Check, Issue, Model, Number, Param, Valid, Validate, rules};
#[cfg(feature = "derive")]
pub use validate_derive::valid;

pub use crate::rules::subject::Mapping;
pub use crate::validate::Needed;
pub use crate::validate::plan::visitor::PlanVisitor;
pub use alloc::borrow::Cow;
pub use alloc::string::String;
pub use alloc::vec::Vec;
pub use core::iter::{IntoIterator, Iterator};
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};
pub use serde_core::de::{DeserializeOwned, Deserializer};

/// The traits whose methods take part in specialization, and so must be in scope.
pub mod traits {
    pub use crate::derive_support::specialize::choices::Choices as _;
    pub use crate::derive_support::specialize::edits::{ClearsNewtype as _, EditsField as _, ReadsField as _};
    pub use crate::derive_support::specialize::fast_path::Fallback as _;
    pub use crate::derive_support::specialize::overrides::Unread as _;
    pub use crate::derive_support::specialize::plans::{Aliased as _, NeedsContext as _, Unreachable as _};
    pub use crate::derive_support::specialize::subjects::{Subject as _, Unmeasured as _};
    #[cfg(feature = "validator")]
    pub use crate::validator_compat::Deferred as _;
}

/// What `#[validate(patch)]` names.
#[cfg(feature = "decode")]
pub mod patch {
    pub use crate::patch::merge::Replaced;
    pub use crate::patch::part::Part;
    pub use crate::patch::specialize::{layers, merging};
    pub use crate::patch::{Changes, Patchable, Patching, Sent, check, read};
    pub use crate::validate::shape::MergeInfo;
    pub use serde_core::de::Deserialize;
}

/// What `#[validate(schemars)]` and `#[validate(utoipa)]` name.
#[cfg(any(feature = "schemars", feature = "utoipa"))]
pub mod interop {
    pub use crate::interop::*;
}

/// What the derive names beside the `validator` crate.
#[cfg(feature = "validator")]
pub mod validator_compat {
    pub use crate::validator_compat::*;
}
