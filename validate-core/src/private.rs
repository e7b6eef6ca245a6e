//! What generated code names. None of it is public API.

pub use crate::gate::search::secrecy;
pub use crate::gate::{SECRET_KEY, name_argument, withhold_argument};
pub use crate::report::WireName;
pub use crate::rules::bounds::Op;
#[cfg(feature = "regex")]
pub use crate::rules::pattern::{Compiled, Literal, Written};
#[cfg(feature = "json")]
pub use crate::schema::export::pattern::portable;
#[cfg(feature = "regex")]
pub use crate::validate::check::pattern;
pub use crate::validate::check::{
    any, between, detail, faults, gt, is_whole, len, lt, max, min, not, reworded, secret_if, with_template,
};
pub use crate::validate::constant::{Case, Given, judge, passes};
pub use crate::validate::custom::{Newtype, binary, custom, sanitize, sanitize_closure, unary};
pub use crate::validate::derived::{
    ByFields, Derived, HasRules, check_inside, enter, lend_inside, naming, no_rules, node, sanitize_inside, take,
};
pub use crate::validate::each::{Each, keys};
pub use crate::validate::facts::Argument::{Bool, Computed, Float, Int, List, Text};
pub use crate::validate::facts::{Field, Notes, Stated, Style, Tagging, Type, Variant};
pub use crate::validate::groups::{GROUPS, at_least_one, at_most_one, exactly_one, has_value};
pub use crate::validate::ladders::limits::{any_of, constant, gauge, in_range, is_positive, leave_room, measured};
pub use crate::validate::ladders::operands::{bound, compare, copied, equated, measurable, operands, unique};
pub use crate::validate::ladders::peel::{Optional, peeled};
pub use crate::validate::ladders::plans::{bare, keyed, keys_of, plan};
pub use crate::validate::ladders::sizes::in_bytes;
pub use crate::validate::ladders::usual::{Usual, items_of};
#[cfg(feature = "json")]
pub use crate::validate::ladders::wires::example;
pub use crate::validate::ladders::wires::{PlanOf, Through, Unreadable, With, borrowed, default, exported};
pub use crate::validate::newtype::{FieldText, FromLiteral, FromText, Parsed, way_in};
pub use crate::validate::plan::{Foreign, Free, Own, Planned};
pub use crate::validate::replay::ask;

pub use crate::validate::shape::{Described, Describer, Errand, FieldCode, Fragment, Id};
pub use crate::validate::stack::Depth;
pub use crate::validate::tasks::{Tasks, binary_async, start, unary_async};
#[cfg(feature = "multipart")]
pub use crate::validate::upload::content_type;
pub use crate::validate::valid::trusted;
pub use crate::{Check, Issue, Model, Number, Param, Valid, Validate, rules};
#[cfg(feature = "derive")]
pub use validate_derive::valid;

pub use crate::rules::subject::Mapping;
pub use crate::validate::Needed;
pub use crate::validate::work::Work;
pub use alloc::borrow::Cow;
pub use alloc::string::String;
pub use alloc::vec::Vec;
pub use core::iter::{IntoIterator, Iterator};
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};
pub use serde_core::de::{DeserializeOwned, Deserializer};

/// The traits that ladders need in scope.
pub mod ladders {
    #[cfg(feature = "validator")]
    pub use crate::beside::Deferred as _;
    pub use crate::validate::ladders::plans::{Aliased as _, NeedsContext as _, Unreachable as _};
    pub use crate::validate::ladders::usual::Unusual as _;
    pub use crate::validate::ladders::wires::Unread as _;
}

/// What `#[validate(patch)]` names.
#[cfg(feature = "json")]
pub mod patch {
    pub use crate::patch::ladder::{layers, merging};
    pub use crate::patch::merge::Replaced;
    pub use crate::patch::part::Part;
    pub use crate::patch::{Changes, Patchable, Patching, Sent, check, read};
    pub use crate::validate::shape::Merging;
    pub use serde_core::de::Deserialize;
}

/// What `#[validate(schemars)]` and `#[validate(utoipa)]` name.
#[cfg(any(feature = "schemars", feature = "utoipa"))]
pub mod interop {
    pub use crate::interop::*;
}

/// What the derive names beside the `validator` crate.
#[cfg(feature = "validator")]
pub mod beside {
    pub use crate::beside::*;
}
