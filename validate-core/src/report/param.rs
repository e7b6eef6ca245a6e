//! The named values that an issue's message is made from.

use super::Number;
use crate::collect::CollectVec;
use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

/// The value of one parameter of an [`Issue`](super::Issue), such as the `3` of `min = 3`.
///
/// ```
/// use validate_core::{Param, rules};
///
/// let issue = rules::min("ab", 3).unwrap_err();
/// assert_eq!(issue.params().get("min"), Some(&Param::from(3)));
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Param {
    /// JSON's `null`.
    Null,
    /// A boolean.
    Bool(bool),
    /// A number. One that JSON cannot carry exactly is serialized as text.
    Number(Number),
    /// Text.
    Text(Cow<'static, str>),
    /// Several values, such as those of `one_of`.
    List(Vec<Param>),
    /// The keys and values of an object.
    Map(Vec<(String, Param)>),
}

impl Param {
    /// The string, if this is [`Param::Text`].
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The number, if this is [`Param::Number`].
    pub fn as_number(&self) -> Option<Number> {
        match self {
            Self::Number(number) => Some(*number),
            _ => None,
        }
    }

    fn weight(&self) -> usize {
        match self {
            Self::Text(Cow::Owned(text)) => text.len(),
            Self::List(items) => items.iter().map(|item| 8 + item.weight()).sum(),
            Self::Map(members) => members.iter().map(|(key, value)| 8 + key.len() + value.weight()).sum(),
            _ => 0,
        }
    }

    /// The value as it reads among other words: text in quotes, so that its ends show.
    pub(crate) fn quoted(&self) -> String {
        match self {
            Self::Text(text) => alloc::format!("\"{text}\""),
            Self::List(items) => {
                let nested = |item: &Self| match item {
                    Self::List(_) => alloc::format!("[{}]", item.quoted()),
                    _ => item.quoted(),
                };
                items.iter().map(nested).collect_vec().join(", ")
            }
            other => other.to_string(),
        }
    }

    /// As `quoted`, but of a long list only the first few, and how many more there are. That reads alike in any language.
    pub(crate) fn quoted_in_short(&self) -> String {
        /// The months are still said in full.
        const LONGEST: usize = 12;
        const FEW: usize = 5;
        match self {
            Self::List(items) if items.len() > LONGEST => {
                alloc::format!("{}, … (+{})", Self::List(items[..FEW].to_vec()).quoted(), items.len() - FEW)
            }
            other => other.quoted(),
        }
    }
}

impl fmt::Display for Param {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (open, parts, close): (_, Vec<_>, _) = match self {
            Self::Null => return f.write_str("null"),
            Self::Bool(value) => return value.fmt(f),
            Self::Number(value) => return value.fmt(f),
            Self::Text(value) => return f.write_str(value),
            Self::List(items) => ("", items.iter().map(Self::to_string).collect_vec(), ""),
            Self::Map(members) => {
                let member = |(key, value): &(String, Self)| alloc::format!("\"{key}\": {}", value.quoted());
                ("{", members.iter().map(member).collect_vec(), "}")
            }
        };
        write!(f, "{open}{}{close}", parts.join(", "))
    }
}

impl PartialEq for Param {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Number(a), Self::Number(b)) => a == b || a.to_string() == b.to_string(),
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::List(a), Self::List(b)) => a == b,
            (Self::Map(a), Self::Map(b)) => a.len() == b.len() && a.iter().all(|member| b.contains(member)),
            // Keeps a report equal to itself after a trip through JSON.
            (Self::Number(number), Self::Text(text)) | (Self::Text(text), Self::Number(number)) => {
                !number.fits_json() && number.to_string() == *text
            }
            _ => false,
        }
    }
}

macro_rules! conversions {
    ($variant:ident: $($ty:ty),*) => {$(
        impl From<$ty> for Param {
            #[inline]
            fn from(value: $ty) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}
conversions!(Number: Number, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, f32, f64);
conversions!(Text: &'static str, String, Cow<'static, str>);
conversions!(Bool: bool);

macro_rules! by_reference {
    ($($ty:ty),*) => {$(
        impl From<&$ty> for Param {
            fn from(value: &$ty) -> Self {
                <$ty>::clone(value).into()
            }
        }
    )*};
}
by_reference!(Number, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, f32, f64, bool, char, String);

impl From<char> for Param {
    fn from(value: char) -> Self {
        value.to_string().into()
    }
}

impl<T: Into<Param>> From<Vec<T>> for Param {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Param>> FromIterator<T> for Param {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(Into::into).collect_vec())
    }
}

/// Needs the feature `decode`, which is on by default.
#[cfg(feature = "decode")]
impl From<&serde_json::Value> for Param {
    fn from(value: &serde_json::Value) -> Self {
        use serde_json::Value;
        match value {
            Value::Null => Self::Null,
            Value::Bool(value) => Self::Bool(*value),
            Value::Number(value) => Self::Number(value.into()),
            Value::String(value) => value.clone().into(),
            Value::Array(items) => items.iter().collect(),
            Value::Object(members) => {
                Self::Map(members.iter().map(|(key, value)| (key.clone(), value.into())).collect_vec())
            }
        }
    }
}

/// Whether serde_json has its feature `arbitrary_precision`, with which a number is held as its text.
#[cfg(feature = "decode")]
pub(crate) const KEEPS_DIGITS: bool = core::mem::needs_drop::<serde_json::Number>();

/// Needs the feature `decode`, which is on by default.
#[cfg(feature = "decode")]
impl From<&serde_json::Number> for Number {
    #[inline]
    fn from(number: &serde_json::Number) -> Self {
        match (number.as_i64(), number.as_u64()) {
            (Some(value), _) => value.into(),
            (_, Some(value)) => value.into(),
            _ if KEEPS_DIGITS => Self::from_digits(&number.to_string()),
            _ => number.as_f64().unwrap_or(f64::NAN).into(),
        }
    }
}

/// The named values that an issue's message is built from, such as `min` or `pattern`.
///
/// You get them from [`Issue::params`](super::Issue::params). Use them to write messages of your own.
///
/// ```
/// use validate_core::rules;
///
/// let issue = rules::max(&120, 100).unwrap_err();
/// let max = issue.params().get("max").unwrap();
/// assert_eq!(format!("choose {max} or fewer"), "choose 100 or fewer");
/// ```
#[derive(Clone, Default)]
pub struct Params {
    /// Most issues have one parameter, whose name is in the message table. It needs no allocation.
    first: Option<(&'static &'static str, Param)>,
    #[allow(clippy::box_collection, reason = "one word, to keep `Issue` small")]
    rest: Option<alloc::boxed::Box<Vec<Named>>>,
}

type Named = (Cow<'static, str>, Param);

impl Params {
    #[inline]
    pub(crate) fn one(name: &'static &'static str, value: Param) -> Self {
        Self { first: Some((name, value)), rest: None }
    }

    pub(super) fn set(&mut self, name: Cow<'static, str>, value: Param) {
        if let Some((_, slot)) = self.first.as_mut().filter(|(first, _)| **first == name) {
            *slot = value;
            return;
        }
        let Some(rest) = &mut self.rest else {
            self.rest = Some(alloc::vec![(name, value)].into());
            return;
        };
        match rest.iter_mut().find(|(other, _)| *other == name) {
            Some((_, slot)) => *slot = value,
            None => rest.push((name, value)),
        }
    }

    /// Only the first parameter comes from a rule's argument, and can be large.
    #[inline]
    pub(crate) fn weight(&self) -> usize {
        match &self.first {
            None | Some((_, Param::Number(_))) => 0,
            Some((_, value)) => value.weight(),
        }
    }

    pub(crate) fn into_named(self) -> Vec<Named> {
        let mut named = self.rest.map_or_else(Vec::new, |rest| *rest);
        if let Some((name, value)) = self.first {
            named.insert(0, (Cow::Borrowed(name), value));
        }
        named
    }

    /// The parameter called `name`, if there is one.
    pub fn get(&self, name: &str) -> Option<&Param> {
        if let Some((first, value)) = &self.first
            && **first == name
        {
            return Some(value);
        }
        self.rest.as_ref()?.iter().find(|(other, _)| other == name).map(|(_, value)| value)
    }

    /// Iterates over the names and values.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Param)> {
        let first = self.first.iter().map(|(name, value)| (**name, value));
        first.chain(self.rest.iter().flat_map(|rest| rest.iter()).map(|(name, value)| (&**name, value)))
    }

    /// How many parameters there are.
    pub fn len(&self) -> usize {
        usize::from(self.first.is_some()) + self.rest.as_ref().map_or(0, |rest| rest.len())
    }

    /// Whether there are no parameters.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl PartialEq for Params {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(name, value)| other.get(name) == Some(value))
    }
}

impl fmt::Debug for Params {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
