//! What generated code names. None of it is public API.

pub use crate::report::WireName;
pub use crate::rules::bounds::{Measure, Op, counted};
#[cfg(feature = "regex")]
pub use crate::rules::pattern::{Literal, Written};
pub use crate::validate::check::{any, between, conceal, detail, faults, is_whole, not, reworded, with_template};
pub use crate::validate::custom::{Newtype, binary, custom, sanitize, sanitize_closure, unary};
pub use crate::validate::derived::{ByFields, Derived, HasRules, check_whole, enter, source, take};
pub use crate::validate::describe::{Describer, Id, Input};
pub use crate::validate::dispatch::limits::{any_of, in_range, is_positive, leave_room, reader};
pub use crate::validate::dispatch::operands::{compare, operands};
pub use crate::validate::dispatch::peel::Optional;
pub use crate::validate::dispatch::plans::{Reading, Unreadable, bare, key, plan};
pub use crate::validate::dispatch::{Rung, probe, rung};
pub use crate::validate::each::{Each, keys};
pub use crate::validate::facts::{Field, Style, Tagging, Type, Variant};
pub use crate::validate::fields::Part::{self, Absent, Shared, Unique};
pub use crate::validate::fields::{Extras, Visitor};
pub use crate::validate::plan::{Foreign, Free, Wire};
pub use crate::validate::replay::ask;
pub use crate::validate::tasks::{Tasks, binary_async, start, unary_async};
#[cfg(feature = "regex")]
pub use crate::validate::wiring::Matching;
pub use crate::validate::wiring::{Bound, Coded, Flag, Inside, Range};
pub use crate::{Check, Issue, Model, Number, Param, Validate, rules};

pub use crate::rules::subject::Mapping;
pub use crate::validate::Needed;
pub use crate::validate::work::Work;
pub use alloc::borrow::Cow;
pub use alloc::boxed::Box;
pub use alloc::string::String;
pub use alloc::vec::Vec;
pub use core::iter::{IntoIterator, Iterator};
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};

/// The traits that ladders need in scope.
pub mod ladders {
    pub use crate::validate::dispatch::peel::Layered as _;
    pub use crate::validate::dispatch::plans::{
        Aliased as _, NeedsContext as _, Readable as _, Unreachable as _, Unread as _, Walked as _,
    };
}

/// What `#[validate(schemars)]` and `#[validate(utoipa)]` name.
#[cfg(any(feature = "schemars", feature = "utoipa"))]
pub mod interop {
    pub use crate::interop::*;
}
