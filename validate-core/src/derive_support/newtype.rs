//! Makes a derived newtype from text, by a way in that the type has itself.

use crate::derive_support::text_reader::TextReader;
use crate::report::message as m;
use crate::report::{Issue, Number, Report};
use crate::rules;
use crate::validate::{Valid, Validate};
use alloc::string::{String, ToString};
use core::marker::PhantomData;
use core::str::FromStr;
use serde_core::de::DeserializeOwned;

/// A derived newtype whose field can be parsed.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a derived newtype over a type that implements `FromStr`")]
pub trait Parsed: Sized {
    /// Makes the newtype. It is generic so that a type with no way in fails the build only if it is parsed.
    fn parse<Caller>(text: &str) -> Result<Self, Issue>;
}

/// `FromStr`. The lifetime lets an impl ask for it of a type that lacks it, and then not apply.
pub trait FromText<'t>: Sized {
    /// Parses the text. The parser's own error is dropped, as it may quote a secret.
    fn from_text(text: &str) -> Option<Self>;
}

impl<T: FromStr> FromText<'_> for T {
    fn from_text(text: &str) -> Option<Self> {
        text.parse().ok()
    }
}

/// The text for a newtype, and what the derive knows of its field.
#[derive(Clone, Copy)]
pub struct FieldText<'t> {
    /// What is to be parsed.
    pub text: &'t str,
    /// What a message calls the field's type, or nothing.
    pub kind: &'static str,
    /// The least and the greatest value, if the field is an integer.
    pub range: Option<[Number; 2]>,
}

impl FieldText<'_> {
    /// Parses the field.
    pub fn parse<F: for<'t> FromText<'t>>(self) -> Result<F, Issue> {
        F::from_text(self.text).ok_or_else(|| self.unparsed())
    }

    /// Has the newtype's `Deserialize` read the text.
    pub fn deserialize<T: DeserializeOwned, F: for<'t> FromText<'t>>(self) -> Result<T, Issue> {
        T::deserialize(TextReader { text: self.text, kind: self.kind }).map_err(|_| self.refused::<F>())
    }

    /// The issue for text that the newtype has refused.
    fn refused<F: for<'t> FromText<'t>>(self) -> Issue {
        self.parse::<F>().err().unwrap_or_else(|| Issue::of(&m::INVALID_VALUE))
    }

    fn unparsed(self) -> Issue {
        if let (Ok(number), Some([least, greatest])) = (self.text.parse::<i128>(), self.range)
            && let Err(issue) = rules::min(&number, least).and_then(|()| rules::max(&number, greatest))
        {
            return issue;
        }
        match self.kind {
            "" => Issue::of(&m::INVALID_VALUE),
            kind => Issue::with(&m::INVALID_TYPE, kind).with_param("found", "string"),
        }
    }
}

specialize! {
    /// The way into a newtype whose field is an `X`. `__or_construct` is for one whose constructor the caller could write.
    way_in {
        Deserializable [DeserializeOwned] {
            pub fn __parse<Caller>(&self, text: FieldText<'_>) -> Result<T, Issue> where X: for<'t> FromText<'t> {
                text.deserialize::<T, X>()
            }
            pub fn __or_construct(&self, text: FieldText<'_>, _construct: fn(X) -> T) -> Result<T, Issue>
            where
                X: for<'t> FromText<'t>,
            {
                text.deserialize::<T, X>()
            }
        }
        Parsable [FromStr] {
            pub fn __parse<Caller>(&self, text: FieldText<'_>) -> Result<T, Issue> where X: for<'t> FromText<'t> {
                T::from_str(text.text).map_err(|_| text.refused::<X>())
            }
        }
        Convertible [TryFrom<X>] {
            pub fn __parse<Caller>(&self, text: FieldText<'_>) -> Result<T, Issue> where X: for<'t> FromText<'t> {
                T::try_from(text.parse()?).map_err(|_| Issue::of(&m::INVALID_VALUE))
            }
        }
        Otherwise [Sized] {
            pub fn __parse<Caller>(&self, _text: FieldText<'_>) -> Result<T, Issue> {
                let () = NoWayIn::<Caller>::FAILS_THE_BUILD;
                Err(Issue::of(&m::INVALID_VALUE))
            }
            pub fn __or_construct(&self, text: FieldText<'_>, construct: fn(X) -> T) -> Result<T, Issue>
            where
                X: for<'t> FromText<'t>,
            {
                text.parse().map(construct)
            }
        }
    }
}

struct NoWayIn<Caller>(PhantomData<Caller>);

impl<Caller> NoWayIn<Caller> {
    const FAILS_THE_BUILD: () = panic!(
        "this newtype's field is private, so `Valid` parses it only through its `Deserialize`, `FromStr` or `TryFrom`: give it one of those, or make the field `pub`"
    );
}

/// The standard `String`, and no other type of that name, whose rules would be unknown.
pub trait FromLiteral<'t>: From<&'t str> {}

impl FromLiteral<'_> for String {}

/// Parses a derived newtype from a string, and then sanitizes and checks it. This lets you use it as a clap argument.
impl<T: Parsed + Validate> FromStr for Valid<T> {
    type Err = Report;

    fn from_str(text: &str) -> Result<Self, Report> {
        Self::new(T::parse::<Self>(text).map_err(|issue| {
            // A number that its type cannot hold is told the rule's bound, if the type's nearest value breaks that too.
            let nearest = if issue.is(&m::MIN) || issue.is(&m::MAX) { issue.params().iter().next() } else { None };
            let broken = nearest.and_then(|(_, end)| Self::new(T::parse::<Self>(&end.to_string()).ok()?).err());
            broken.into_iter().flatten().find(|other| other.code() == issue.code()).unwrap_or(issue)
        })?)
    }
}
