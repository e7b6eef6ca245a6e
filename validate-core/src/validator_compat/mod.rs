//! Lets our derive take what the `validator` crate's takes. A type that our own rule suits never gets theirs.
//!
//! A large program moves over one type at a time, so a field may have only that crate's traits for a while. Each rule here
//! tries our own trait first, and then theirs. The price is a choice for the compiler at each such rule, which is made only
//! under this feature.
//!
//! ```text
//! #[validate(nested)] address: Address   with our derive on `Address`, our check; with only theirs, their `validate`
//! ```

mod errors;

use crate::derive_support::custom::{PassedAs, SecondParameter, Signature, Verdict};
use crate::derive_support::specialize::plans::Nested;
use crate::derive_support::specialize::unwrap::Optional as Presence;
use crate::report::message::{self as m, Message};
use crate::report::{Issue, Number, Report};
use crate::rules::bounds::{AsItself, Counted, Length, Size};
use crate::rules::subject::Mapping;
use crate::rules::{self, Collection, Detail, Measure, Numeric, Text};
use crate::validate::Check;
use crate::validate::plan::{ChecksNothing, Foreign, Plan, PlanFor};
use crate::validate::stack::Depth;
use crate::validate::tasks::Tasks;
use crate::validate::verdict::RuleOutput;
use core::cmp::Ordering;
use core::ops::Deref;
use regex::Regex;
use std::borrow::Cow;
use std::boxed::Box;
use validator::{AsRegex, ValidateContains, ValidateEmail, ValidateIp, ValidateLength, ValidateNonControlCharacter};
use validator::{ValidateRange, ValidateRegex, ValidateRequired, ValidateUrl, ValidationError};

/// The plan of a type that has only `validator::Validate`.
pub struct Theirs;

// It is chosen only under `nested`, which fails the build unless some plan around it checks it.
impl<T: ?Sized> ChecksNothing<T> for Theirs {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized> Nested<T> for Theirs {}

impl<T: validator::Validate + ?Sized, C: 'static> Plan<T, C> for Theirs {
    const PLAIN: bool = false;
    const ASYNC: bool = false;

    fn check(value: &T, check: &Check<'_, C>) {
        check.include(value.validate());
    }

    fn sanitize(_value: &mut T, _depth: &mut Depth) {}
    fn start_async<'v>(_value: &'v T, _tasks: &mut Tasks<'v>) {}
}

specialize! {
    /// Gives a foreign type with the plan `X` the rules of its `validator::Validate`.
    nesting {
        Validated [?Sized] {}
        Otherwise [?Sized] { pub fn __plan(&self) -> PlanFor<T, X> { PlanFor::NEW } }
    }
}

impl<T: validator::Validate + ?Sized> nesting::Validated<T, Foreign> {
    /// Theirs.
    pub fn __plan(&self) -> PlanFor<T, Theirs> {
        PlanFor::NEW
    }
}

/// The highest priority for a plan.
pub fn nest<T: ?Sized, P>(_plan: PlanFor<T, P>) -> nesting::Validated<T, P> {
    nesting::new()
}

fn require(passed: bool, row: &'static Message) -> Result<(), Issue> {
    Detail::FULL.require(passed, || Issue::of(row))
}

/// For each rule on text: its further argument, our check of `text`, and the verdict of their trait on `value`.
macro_rules! text_rules {
    ($($name:ident($($argument:ident: $ty:ty)?) $theirs:path => |$text:ident| $ours:expr, |$value:ident| $verdict:expr;)*) => {$(
        specialize! {
            #[doc = concat!("The rule `", stringify!($name), "`.")]
            $name {
                Textual [Text + ?Sized] { pub fn __run<S: ?Sized>(&self, $text: &T, _subject: Option<&S>, $($argument: $ty)?) -> Result<(), Issue> { $ours } }
                Pointing [Deref<Target: Text>] {
                    pub fn __run<S: ?Sized>(&self, pointer: &T, _subject: Option<&S>, $($argument: $ty)?) -> Result<(), Issue> { let $text = &**pointer; $ours }
                }
                Implementing [$theirs + ?Sized] { pub fn __run<S: ?Sized>(&self, $value: &T, _subject: Option<&S>, $($argument: $ty)?) -> Result<(), Issue> { $verdict } }
                Otherwise [?Sized] {
                    pub fn __run<S: Text + ?Sized>(&self, _value: &T, subject: Option<&S>, $($argument: $ty)?) -> Result<(), Issue> {
                        subject.map_or(Ok(()), |$text| $ours)
                    }
                }
            }
        }
    )*};
}

text_rules! {
    email() ValidateEmail => |text| rules::email(text), |value| require(value.validate_email(), &m::EMAIL);
    url() ValidateUrl => |text| rules::url(text, &[]), |value| require(value.validate_url(), &m::URL);
    ip() ValidateIp => |text| rules::ip(text), |value| require(value.validate_ip(), &m::IP);
    ipv4() ValidateIp => |text| rules::ipv4(text), |value| require(value.validate_ipv4(), &m::IPV4);
    ipv6() ValidateIp => |text| rules::ipv6(text), |value| require(value.validate_ipv6(), &m::IPV6);
    no_control() ValidateNonControlCharacter => |text| rules::no_control(text),
        |value| require(value.validate_non_control_character(), &m::NO_CONTROL);
    credit_card() AsRef<str> => |text| rules::credit_card(text), |value| rules::credit_card(value.as_ref());
    contains(part: &str) ValidateContains => |text| rules::contains(text, part),
        |value| Detail::FULL.require(value.validate_contains(part), || Issue::with(&m::CONTAINS, std::string::String::from(part)));
    does_not_contain(part: &str) ValidateContains => |text| rules::does_not_contain(text, part),
        |value| Detail::FULL.require(!value.validate_contains(part), || Issue::with(&m::DOES_NOT_CONTAIN, std::string::String::from(part)));
    pattern(regex: &Regex) ValidateRegex => |text| rules::regex(text, regex),
        |value| Detail::FULL.matched(value.validate_regex(regex), regex.as_str());
}

specialize! {
    /// The `Regex` that a reference to an expression gives.
    expression {
        Implementing [AsRegex] { pub fn __regex<'r>(&self, regex: &'r T) -> Cow<'r, Regex> { regex.as_regex() } }
        Otherwise [Copy] { pub fn __regex(&self, regex: &T) -> T { *regex } }
    }
}

specialize! {
    /// The rule `required`.
    required {
        Optional [Presence] { pub fn __presence<S: ?Sized>(&self, value: &T, _subject: Option<&S>) -> Option<()> { value.presence() } }
        Implementing [ValidateRequired + ?Sized] {
            pub fn __presence<S: ?Sized>(&self, value: &T, _subject: Option<&S>) -> Option<()> { value.validate_required().then_some(()) }
        }
        Otherwise [?Sized] {
            pub fn __presence<S: Presence + ?Sized>(&self, _value: &T, subject: Option<&S>) -> Option<()> { subject?.presence() }
        }
    }
}

/// A length that their trait gives. Without one, every bound holds.
pub struct Measured(Option<u64>);

#[diagnostic::do_not_recommend]
impl Measure<AsItself> for Measured {
    fn size(&self) -> Size<'_> {
        self.0.map_or(Size::Nothing, |length| Size::Counted(Length::items(length.try_into().unwrap_or(usize::MAX))))
    }
}

#[diagnostic::do_not_recommend]
impl Counted<AsItself> for Measured {}

/// A value that can only tell how it stands to a number.
pub struct Compared<F>(F);

#[diagnostic::do_not_recommend]
impl<F: Fn(Number) -> Option<Ordering>> Measure<AsItself> for Compared<F> {
    fn size(&self) -> Size<'_> {
        Size::Compared(&self.0)
    }
}

macro_rules! measurable {
    ($($number:ident $priority:ident)*) => {
        specialize! {
            /// What a bound measures. Each priority gives something that dereferences to it.
            measurable {
                Numerical [Numeric + ?Sized] { pub fn __of<'v>(&self, value: &'v T) -> &'v T { value } }
                Textual [Text + ?Sized] { pub fn __of<'v>(&self, value: &'v T) -> &'v T { value } }
                Listing [Collection + ?Sized] { pub fn __of<'v>(&self, value: &'v T) -> &'v T { value } }
                Keyed [Mapping] { pub fn __of<'v>(&self, value: &'v T) -> &'v T { value } }
                Long [ValidateLength<u64> + ?Sized] { pub fn __of(&self, value: &T) -> Lent<Measured> { Lent(Measured(value.length())) } }
                $($priority [ValidateRange<$number> + ?Sized] {
                    pub fn __of<'v>(&self, value: &'v T) -> Lent<Compared<impl Fn(Number) -> Option<Ordering> + use<'v, T, X>>> {
                        Lent(Compared(|bound: Number| {
                            let bound = bound.as_i128().map_or(bound.to_f64() as $number, |whole| whole as $number);
                            Some(value.greater_than(bound)?.cmp(&value.less_than(bound)?))
                        }))
                    }
                })*
                Pointing [Deref] { pub fn __of<'v>(&self, value: &'v T) -> &'v T::Target { value } }
                Otherwise [?Sized] { pub fn __of<'v>(&self, value: &'v T) -> &'v T { value } }
            }
        }
    };
}
measurable!(f64 F64 f32 F32 i64 I64 u64 U64 i32 I32 u32 U32 i16 I16 u16 U16 i8 I8 u8 U8 usize Usize);

/// Stands for a reference to a value that is made on the spot.
pub struct Lent<T>(T);

impl<T> Deref for Lent<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

// A function that gives their error is called as their derive calls it, which the compiler coerces.
priorities! {
    /// A function of one argument that gives their error.
    TheirFunction
    /// Any other rule.
    OurRule
}

/// The highest priority for a rule.
pub fn function<F>(_rule: &F) -> TheirFunction<F> {
    TheirFunction(core::marker::PhantomData)
}

/// The method of `TheirFunction`.
pub trait Deferred<F, A> {
    /// Gives the function back, for the generated code to call.
    fn __run<'f, V, C>(&self, _check: &Check<'_, C>, _value: V, rule: &'f F) -> Option<&'f F> {
        Some(rule)
    }
}

impl<F: Fn(A) -> Result<(), ValidationError>, A> Deferred<F, A> for TheirFunction<F> {}

/// A function for the generated code to call, if there is one.
type Call<A> = Option<fn(A) -> Result<(), ValidationError>>;

impl<F> OurRule<F> {
    /// Runs the rule.
    pub fn __run<'c, V, C, A, B, R, M, L, T>(&self, check: &'c Check<'c, C>, value: V, rule: &F) -> Call<T>
    where
        F: Signature<A, B, R, M>,
        V: PassedAs<A, L>,
        B: SecondParameter<'c, C>,
        R: Verdict<B>,
    {
        crate::derive_support::custom::custom(check, rule, value);
        None
    }
}

/// Reports what one of their functions has found, in a field or else in a whole struct.
pub fn report<C>(check: &Check<'_, C>, result: Result<(), ValidationError>, is_whole: bool) {
    result.issues(|issue| check.report(if is_whole { issue.caused_by(Box::new(errors::OfWhole)) } else { issue }));
}

/// Converts an error of the `validator` crate to a report with one issue.
///
/// Needs the feature `validator`.
impl From<ValidationError> for Report {
    fn from(error: ValidationError) -> Self {
        Issue::from(error).into()
    }
}
