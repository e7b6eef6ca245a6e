//! Bounds on a number's value, a string's length and a collection's size.

use super::Detail;
use super::subject::{Collection, Mapping, Numeric, Text};
use crate::report::message::{self as m, Message};
use crate::report::{Issue, Number, Param};
use core::cmp::Ordering;

/// The relation that a bound asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// At least.
    Min,
    /// At most.
    Max,
    /// More than.
    Gt,
    /// Less than.
    Lt,
    /// Exactly.
    Len,
}

impl Op {
    #[cfg(feature = "json")]
    pub(crate) const ALL: &[Self] = &[Self::Min, Self::Max, Self::Gt, Self::Lt, Self::Len];

    pub(crate) const fn name(self) -> &'static str {
        ["min", "max", "gt", "lt", "len"][self as usize]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn holds(self, order: Option<Ordering>) -> bool {
        match order {
            None => false,
            Some(Ordering::Less) => matches!(self, Self::Max | Self::Lt),
            Some(Ordering::Equal) => matches!(self, Self::Min | Self::Max | Self::Len),
            Some(Ordering::Greater) => matches!(self, Self::Min | Self::Gt),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits(self, count: usize, bound: Number) -> bool {
        self.holds(Number::from(count).partial_cmp(&bound))
    }

    /// The message of a bound that is a date.
    pub(crate) fn date_message(self) -> &'static Message {
        match self {
            Self::Min => &m::MIN_DATE,
            Self::Max => &m::MAX_DATE,
            Self::Gt => &m::GT_DATE,
            Self::Lt => &m::LT_DATE,
            Self::Len => &m::EQ,
        }
    }

    #[inline]
    fn value_issue(self, bound: Param) -> Issue {
        let row = match self {
            Self::Min => &m::MIN,
            Self::Max => &m::MAX,
            Self::Gt => &m::GT,
            Self::Lt => &m::LT,
            Self::Len => &m::EQ,
        };
        Issue::with(row, bound)
    }
}

/// What a bound is compared with.
#[derive(Clone, Copy)]
pub enum Size<'a> {
    /// A number's value.
    Value(Number),
    /// Text, which is counted only when its byte length leaves the answer open.
    Chars(&'a str),
    /// A length that is already known.
    Counted(Length),
    /// A value that tells how it stands to a number, or that it is none.
    #[cfg(feature = "validator")]
    Compared(&'a dyn Fn(Number) -> Option<Ordering>),
    /// A JSON null or boolean.
    Nothing,
}

/// The length of a string in a chosen unit, as [`bytes()`] and [`utf16`] return it.
///
/// Pass it to a bound such as [`max`] or [`len`]. The message then names the unit.
///
/// ```
/// use validate_core::rules;
///
/// let length = rules::bytes("äöü");
/// assert_eq!(rules::max(&length, 4).unwrap_err().message(), "must be at most 4 bytes long");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Length(usize, Unit);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Unit {
    Chars,
    Items,
    Bytes,
    Utf16,
}

impl Length {
    #[inline(always)]
    pub(crate) fn items(count: usize) -> Self {
        Self(count, Unit::Items)
    }
}

/// A value that bounds such as [`min`] and [`max`] can measure: a number, a string or a collection.
///
/// You do not implement it yourself. Implement [`Text`], [`Numeric`] or [`Collection`], and your type has it. Use it as
/// a bound in a generic rule, and let the compiler infer `M`:
///
/// ```
/// use validate_core::Issue;
/// use validate_core::rules::{self, Measure};
///
/// fn one_to_five<M>(value: &impl Measure<M>) -> Result<(), Issue> {
///     rules::min(value, 1).and(rules::max(value, 5))
/// }
///
/// assert!(one_to_five(&3).is_ok());
/// assert!(one_to_five(&"too long").is_err());
/// ```
#[diagnostic::on_unimplemented(
    message = "a numeric bound does not apply to `{Self}`",
    label = "needs a number, a string or a collection",
    note = "another ordered type takes a bound of its own type, such as `min = Duration::from_secs(1)`",
    note = "a type of your own can implement `validate_core::rules::Numeric`, `Text` or `Collection`",
    note = "a newtype is measured by its field only if it has `#[derive(Validate)]`"
)]
pub trait Measure<M> {
    #[doc(hidden)]
    fn size(&self) -> Size<'_>;
}

/// A value that has a length.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no length",
    label = "needs a string or a collection",
    note = "for a number's exact value, write `eq = …`"
)]
pub trait Counted<M>: Measure<M> {}

/// The reading of a value as a number.
pub struct AsNumber;
/// The reading of a value as text.
pub struct AsText;
/// The reading of a value as a list or set.
pub struct AsList;
/// The reading of a value as a map.
pub struct AsMap;
/// The reading of a value that has only one.
pub struct AsItself;

macro_rules! measures {
    ($([$($generics:tt)*] $ty:ty, $reading:ty $(, $counted:ident)? => |$this:ident| $size:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Measure<$reading> for $ty {
            #[inline(always)]
            fn size(&self) -> Size<'_> {
                let $this = self;
                $size
            }
        }
        measures!(@counted [$($generics)*] $ty, $reading $(, $counted)?);
    )*};
    (@counted [$($generics:tt)*] $ty:ty, $reading:ty, $counted:ident) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $counted<$reading> for $ty {}
    };
    (@counted [$($generics:tt)*] $ty:ty, $reading:ty) => {};
}

measures! {
    [T: Numeric + ?Sized] T, AsNumber => |number| Size::Value(number.to_number());
    [T: Text + ?Sized] T, AsText, Counted => |text| Size::Chars(text.as_text());
    [T: Collection + ?Sized] T, AsList, Counted => |list| Size::Counted(Length::items(list.item_count()));
    [T: Mapping] T, AsMap, Counted => |map| Size::Counted(Length::items(map.entries().len()));
    [] Length, AsItself, Counted => |length| Size::Counted(*length);
}

#[cfg(feature = "decode")]
measures! {
    [] serde_json::Value, AsItself, Counted => |value| match value {
        serde_json::Value::Number(number) => Size::Value(number.into()),
        serde_json::Value::String(text) => Size::Chars(text),
        serde_json::Value::Array(items) => Size::Counted(Length::items(items.len())),
        serde_json::Value::Object(members) => Size::Counted(Length::items(members.len())),
        serde_json::Value::Null | serde_json::Value::Bool(_) => Size::Nothing,
    };
}

// With a constant bound these fold to a comparison or two. A debug build would copy all of them for each type.
impl Size<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn satisfies(self, op: Op, bound: Number) -> bool {
        match self {
            Self::Value(value) => op.holds(value.partial_cmp(&bound)),
            Self::Counted(length) => op.admits(length.0, bound),
            // A character takes one to four bytes, which settles most bounds without counting.
            Self::Chars(text) => match op {
                Op::Max | Op::Lt if op.admits(text.len(), bound) => true,
                Op::Min | Op::Gt if op.admits(text.len().div_ceil(4), bound) => true,
                _ => op.admits(count_chars(text), bound),
            },
            #[cfg(feature = "validator")]
            Self::Compared(order) => order(bound).is_none_or(|order| op.holds(Some(order))),
            Self::Nothing => true,
        }
    }

    /// Whether both bounds hold, counting the characters once at most.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_between(self, min: Number, max: Number) -> bool {
        match self {
            Self::Chars(text) if Op::Max.admits(text.len(), max) && Op::Min.admits(text.len().div_ceil(4), min) => true,
            Self::Chars(text) => {
                let count = count_chars(text);
                Op::Min.admits(count, min) && Op::Max.admits(count, max)
            }
            _ => self.satisfies(Op::Min, min) && self.satisfies(Op::Max, max),
        }
    }

    #[inline]
    pub(crate) fn check(self, op: Op, bound: Number) -> Result<(), Issue> {
        if self.satisfies(op, bound) { Ok(()) } else { Err(self.issue(op, bound)) }
    }

    #[cold]
    #[inline(never)]
    fn issue(self, op: Op, bound: Number) -> Issue {
        let unit = match self {
            Self::Chars(_) => Unit::Chars,
            Self::Counted(length) => length.1,
            _ => return op.value_issue(bound.into()),
        };
        // Lengths are whole, so the sender is told the nearest length that is allowed.
        let step = |by: i128| bound.as_i128().map_or(bound, |whole| whole.saturating_add(by).into());
        let (rows, bound): ([&Message; 4], _) = match op {
            Op::Min | Op::Gt => {
                let least = step(i128::from(op == Op::Gt));
                if least.as_i128() == Some(1) {
                    return Issue::with(&m::EMPTY, least);
                }
                ([&m::MIN_CHARS, &m::MIN_ITEMS, &m::MIN_BYTES, &m::MIN_UTF16], least)
            }
            Op::Max | Op::Lt => {
                ([&m::MAX_CHARS, &m::MAX_ITEMS, &m::MAX_BYTES, &m::MAX_UTF16], step(-i128::from(op == Op::Lt)))
            }
            Op::Len if self.satisfies(Op::Lt, bound) => {
                ([&m::SHORT_CHARS, &m::SHORT_ITEMS, &m::SHORT_BYTES, &m::SHORT_UTF16], bound)
            }
            Op::Len => ([&m::LONG_CHARS, &m::LONG_ITEMS, &m::LONG_BYTES, &m::LONG_UTF16], bound),
        };
        Issue::with(rows[unit as usize], bound)
    }
}

/// For short text, the standard library's counter costs more than the work.
fn count_chars(text: &str) -> usize {
    if text.len() <= 32 && text.is_ascii() { text.len() } else { text.chars().count() }
}

macro_rules! bounds {
    ($($name:ident $op:ident $relation:literal $code:literal $length_code:literal,
        passes $passes:literal, fails $fails:literal;)*) => {
        $(
            #[doc = concat!("Checks that a number, or a string's or collection's length, is ", $relation, " `bound`.")]
            ///
            /// A string is measured in characters. NaN always fails. For types such as `Duration`, see [`ordered`].
            ///
            /// ```
            /// use validate_core::rules;
            ///
            #[doc = concat!("assert!(rules::", stringify!($name), "(&", $passes, ", 18).is_ok());")]
            #[doc = concat!("assert!(rules::", stringify!($name), "(&", $fails, ", 18).is_err());")]
            /// ```
            ///
            /// # Errors
            #[doc = concat!("An issue with the code `", $code, "` for a number, or `", $length_code, "` for a length.")]
            #[inline]
            pub fn $name<M>(value: &(impl Measure<M> + ?Sized), bound: impl Numeric) -> Result<(), Issue> {
                value.size().check(Op::$op, bound.to_number())
            }
        )*

        /// Bounds for ordered types that are not numbers, such as `Duration`, `char` and dates.
        ///
        /// The bound has the same type as the value.
        ///
        /// ```
        /// use std::time::Duration;
        /// use validate_core::rules;
        ///
        /// let limit = Duration::from_secs(60);
        /// let issue = rules::ordered::max(&Duration::from_secs(90), &limit).unwrap_err();
        /// assert_eq!(issue.code(), "too_large");
        /// ```
        pub mod ordered {
            use super::{Detail, Issue, Op};
            $(
                #[doc = concat!("Checks that a value of any ordered type is ", $relation, " `bound`.")]
                ///
                /// ```
                /// use std::time::Duration;
                /// use validate_core::rules::ordered;
                ///
                /// let secs = Duration::from_secs;
                #[doc = concat!("assert!(ordered::", stringify!($name), "(&secs(", $passes, "), &secs(18)).is_ok());")]
                #[doc = concat!("assert!(ordered::", stringify!($name), "(&secs(", $fails, "), &secs(18)).is_err());")]
                /// ```
                ///
                /// # Errors
                #[doc = concat!("An issue with the code `", $code, "`.")]
                pub fn $name<T: PartialOrd + core::fmt::Debug>(value: &T, bound: &T) -> Result<(), Issue> {
                    Detail::FULL.ordered(Op::$op, value.partial_cmp(bound), || alloc::format!("{bound:?}").into())
                }
            )*
        }
    };
}

bounds! {
    min Min "at least" "too_small" "too_short", passes 18, fails 17;
    max Max "at most" "too_large" "too_long", passes 18, fails 19;
    gt Gt "more than" "too_small" "too_short", passes 19, fails 18;
    lt Lt "less than" "too_large" "too_long", passes 17, fails 18;
}

/// Checks that a string has exactly `length` characters, or a collection exactly `length` items.
///
/// ```
/// use validate_core::rules;
///
/// assert!(rules::len("75001", 5).is_ok());
/// assert_eq!(rules::len(&[1, 2], 3).unwrap_err().message(), "must have exactly 3 items");
/// ```
///
/// # Errors
/// An issue with the code `too_short` or `too_long`.
#[inline]
pub fn len<M>(value: &(impl Counted<M> + ?Sized), length: impl Numeric) -> Result<(), Issue> {
    value.size().check(Op::Len, length.to_number())
}

impl Detail {
    #[inline]
    pub(crate) fn ordered(self, op: Op, order: Option<Ordering>, bound: impl FnOnce() -> Param) -> Result<(), Issue> {
        self.require(op.holds(order), || op.value_issue(bound()))
    }
}

/// Measures a string in UTF-8 bytes, for a bound such as [`max`].
///
/// ```
/// use validate_core::rules;
///
/// assert!(rules::max("äöü", 3).is_ok());
/// assert!(rules::max(&rules::bytes("äöü"), 3).is_err());
/// ```
#[inline]
pub fn bytes(text: &(impl Text + ?Sized)) -> Length {
    Length(text.as_text().len(), Unit::Bytes)
}

/// Measures a string in UTF-16 code units, for a bound such as [`max`].
///
/// This is how JavaScript and HTML's `maxlength` count.
///
/// ```
/// use validate_core::rules;
///
/// assert!(rules::max("🦀", 1).is_ok());
/// assert!(rules::max(&rules::utf16("🦀"), 1).is_err());
/// ```
#[inline]
pub fn utf16(text: &(impl Text + ?Sized)) -> Length {
    Length(text.as_text().encode_utf16().count(), Unit::Utf16)
}

/// Measures a string in extended grapheme clusters, for a bound such as [`max`].
///
/// Needs the feature `graphemes`.
///
/// This is how a reader counts characters: a letter with a combining accent is one.
///
/// ```
/// use validate_core::rules;
///
/// assert!(rules::max("e\u{301}", 1).is_err());
/// assert!(rules::max(&rules::graphemes("e\u{301}"), 1).is_ok());
/// ```
#[cfg(feature = "graphemes")]
pub fn graphemes(text: &(impl Text + ?Sized)) -> Length {
    use unicode_segmentation::UnicodeSegmentation;
    Length(text.as_text().graphemes(true).count(), Unit::Chars)
}
