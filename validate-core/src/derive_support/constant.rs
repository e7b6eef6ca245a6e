//! Runs a newtype's rules on a constant, for `valid!`.
//!
//! Only the compiler runs these functions. Being `#[inline]`, they get no machine code.

use crate::report::Number;
use crate::report::message::{self as m, Message};
use crate::rules::bounds::Op;
use crate::rules::formats::uuid_version::version_of;
use crate::rules::text;
use crate::validate::info::{Argument, Relation, RuleInfo};

/// Creates a [`Valid`](crate::Valid) newtype from a constant, and checks its rules at compile time.
///
/// Needs the feature `derive`, which is on by default.
///
/// The newtype must derive `Validate`, and wrap a number, `char`, `bool` or `String`. In this example,
/// `valid!(Port(80))` would fail the build:
///
/// ```
/// use validate_core::{Valid, Validate, valid};
///
/// #[derive(Validate)]
/// #[validate(min = 1024)]
/// struct Port(u16);
///
/// const PORT: Valid<Port> = valid!(Port(8080));
/// assert_eq!(PORT.0, 8080);
/// ```
///
/// The build also fails if the type has a rule that the compiler cannot run, such as `custom`, or a sanitizer that
/// would change the constant. [Valid values](crate::manual::reference::values) has the details.
#[cfg(feature = "derive")]
#[macro_export]
macro_rules! valid {
    ($($newtype:tt)*) => {
        $crate::__private::valid!($crate $($newtype)*)
    };
}

/// A rule that does not pass.
struct Fault {
    /// The rule's argument as it is written, or else its name.
    subject: &'static str,
    /// `None` if the compiler cannot run the rule.
    message: Option<&'static Message>,
}

static CHANGED: Message =
    Message { id: "", params: &[], english: "would be changed by `{}`; write it as it is to be kept" };

/// Fails the build unless the value passes.
#[track_caller]
#[inline]
pub const fn judge(rules: &'static [RuleInfo], value: Argument) {
    let Some(fault) = first_fault(rules, value) else { return };
    let template = match fault.message {
        Some(message) => message.english,
        None => "the compiler cannot run `{}` on this value; use `Valid::new`",
    };
    let mut text = Sentence { bytes: [0; 512], length: 0 };
    text.fill(template, fault.subject);
    panic!("{}", text.as_str());
}

/// Whether [`judge`] would let the value pass.
#[inline]
pub const fn passes(rules: &'static [RuleInfo], value: Argument) -> bool {
    first_fault(rules, value).is_none()
}

#[inline]
const fn first_fault(mut rules: &'static [RuleInfo], value: Argument) -> Option<Fault> {
    while let [rule, rest @ ..] = rules {
        if let Some(fault) = fault(rule, value) {
            return Some(fault);
        }
        rules = rest;
    }
    None
}

#[inline]
const fn fault(rule: &'static RuleInfo, value: Argument) -> Option<Fault> {
    let (name, (written, verdict)) = match *rule {
        RuleInfo::All(inner) | RuleInfo::Worded(inner) | RuleInfo::OnChange(inner) => return first_fault(inner, value),
        RuleInfo::Any(alternatives) => return fault_of_any(alternatives, value),
        RuleInfo::Not(inner) => {
            return match first_fault(inner, value) {
                Some(Fault { message: Some(_), .. }) => None,
                Some(unknown) => Some(unknown),
                None => Some(Fault { subject: "not", message: Some(&m::NOT) }),
            };
        }
        RuleInfo::Bound(op, argument) => (op.name(), bound(op, Unit::Plain, argument, value)),
        RuleInfo::Bytes(op, argument) => ("bytes", bound(op, Unit::Bytes, argument, value)),
        RuleInfo::Utf16(op, argument) => ("utf16", bound(op, Unit::Utf16, argument, value)),
        RuleInfo::Relation(relation, argument) => {
            let (written, operands) = parts(argument);
            (relation.name(), (written, worded(holds(relation, operands, value), relation.message())))
        }
        RuleInfo::Format(format) => {
            let passes = if let Argument::Text(text) = value { format.judge(text) } else { None };
            (format.name(), ("", worded(passes, format.message())))
        }
        RuleInfo::Finite => {
            let passes = if let Argument::Constant(Some(number)) = value { Some(number.is_finite()) } else { None };
            ("finite", ("", worded(passes, &m::FINITE)))
        }
        RuleInfo::Sanitizer(sanitizer) => {
            let passes = if let Argument::Text(text) = value { Some(sanitizer.keeps(text)) } else { None };
            (sanitizer.name(), (sanitizer.name(), worded(passes, &CHANGED)))
        }
        RuleInfo::RunTime(name) => (name, ("", None)),
        // The macro writes each of these as `RunTime`.
        RuleInfo::Unique
        | RuleInfo::Time(_)
        | RuleInfo::Exists(_)
        | RuleInfo::Schemes(_)
        | RuleInfo::Present(_)
        | RuleInfo::Group(..)
        | RuleInfo::Each(_)
        | RuleInfo::Keys(_)
        | RuleInfo::Field(..)
        | RuleInfo::UniqueBy(_)
        | RuleInfo::Count(..)
        | RuleInfo::Reused(_)
        | RuleInfo::When { .. }
        | RuleInfo::Opaque
        | RuleInfo::OpaqueLimit { .. } => ("a rule", ("", None)),
    };
    match verdict {
        Some((true, _)) => None,
        Some((false, message)) => Some(Fault { subject: written, message: Some(message) }),
        None => Some(Fault { subject: name, message: None }),
    }
}

/// Whether a rule passes, and its message. `None` if the compiler cannot tell.
type Verdict = Option<(bool, &'static Message)>;

#[inline]
const fn worded(passes: Option<bool>, message: &'static Message) -> Verdict {
    if let Some(passes) = passes { Some((passes, message)) } else { None }
}

/// An argument's source text, and its operands.
#[inline]
const fn parts(argument: Argument) -> (&'static str, &'static [Argument]) {
    if let Argument::Written(written, Argument::List(operands)) = argument { (written, *operands) } else { ("", &[]) }
}

#[inline]
const fn fault_of_any(mut alternatives: &'static [RuleInfo], value: Argument) -> Option<Fault> {
    let mut found = Fault { subject: "any", message: Some(&m::ANY) };
    while let [first, others @ ..] = alternatives {
        match fault(first, value) {
            None => return None,
            Some(unknown @ Fault { message: None, .. }) => found = unknown,
            Some(_) => {}
        }
        alternatives = others;
    }
    Some(found)
}

#[inline]
const fn number(argument: Argument) -> Option<Number> {
    match argument {
        Argument::Constant(number) => number,
        Argument::Bool(value) => Some(Number::int(value as i128)),
        _ => None,
    }
}

#[inline]
const fn equals(a: Argument, b: Argument) -> Option<bool> {
    match (a, b, number(a), number(b)) {
        (Argument::Text(a), Argument::Text(b), ..) => Some(a.len() == b.len() && text::is_at(a, 0, b)),
        (.., Some(a), Some(b)) => Some(Op::Len.holds(a.compare_binary(b))),
        _ => None,
    }
}

/// `None` if the compiler cannot tell.
#[inline]
const fn holds(relation: Relation, operands: &[Argument], value: Argument) -> Option<bool> {
    let texts =
        if let (Argument::Text(it), [Argument::Text(part)]) = (value, operands) { Some((it, *part)) } else { None };
    match (relation, texts) {
        (Relation::Eq | Relation::OneOf, _) => is_among(value, operands),
        (Relation::Ne | Relation::NoneOf, _) => match is_among(value, operands) {
            Some(is_among) => Some(!is_among),
            None => None,
        },
        (Relation::MultipleOf, _) => match (value, operands) {
            (Argument::Constant(Some(number)), [Argument::Constant(Some(step))]) => number.is_whole_multiple(*step),
            _ => None,
        },
        (Relation::UuidVersion, _) => match (value, operands) {
            (Argument::Text(it), [Argument::Int(wanted)]) => {
                Some(matches!(version_of(it), Ok(Some(version)) if version as i64 == *wanted))
            }
            _ => None,
        },
        (Relation::ContentType | Relation::Parses, _) | (_, None) => None,
        (Relation::Contains, Some((it, part))) => Some(text::is_in(it, part)),
        (Relation::DoesNotContain, Some((it, part))) => Some(!text::is_in(it, part)),
        (Relation::StartsWith, Some((it, part))) => Some(text::is_at(it, 0, part)),
        (Relation::EndsWith, Some((it, part))) => Some(text::is_at(it, it.len().saturating_sub(part.len()), part)),
        #[cfg(feature = "regex")]
        (Relation::Pattern, Some((it, source))) => crate::rules::pattern::simply_matches(source, it),
        #[cfg(not(feature = "regex"))]
        (Relation::Pattern, Some(_)) => None,
    }
}

#[inline]
const fn is_among(value: Argument, mut operands: &[Argument]) -> Option<bool> {
    while let [first, rest @ ..] = operands {
        match equals(value, *first) {
            Some(false) => operands = rest,
            other => return other,
        }
    }
    Some(false)
}

/// What a bound counts.
#[derive(Clone, Copy)]
enum Unit {
    /// A number's value, or the characters of text.
    Plain,
    Bytes,
    Utf16,
}

/// The bound as it is written, and the verdict.
#[inline]
const fn bound(op: Op, unit: Unit, argument: Argument, value: Argument) -> (&'static str, Verdict) {
    let (written, [bound]) = parts(argument) else { return ("", None) };
    let rows: [&Message; 4] = match op {
        Op::Min => [&m::MIN, &m::MIN_CHARS, &m::MIN_BYTES, &m::MIN_UTF16],
        Op::Max => [&m::MAX, &m::MAX_CHARS, &m::MAX_BYTES, &m::MAX_UTF16],
        Op::Len => [&m::EQ, &m::SHORT_CHARS, &m::SHORT_BYTES, &m::SHORT_UTF16],
        Op::Gt => [&m::GT, &LONGER, &LONGER, &LONGER],
        Op::Lt => [&m::LT, &SHORTER, &SHORTER, &SHORTER],
    };
    let (size, row) = match (value, unit) {
        (Argument::Text(it), Unit::Bytes) => (Some(Number::int(it.len() as i128)), rows[2]),
        (Argument::Text(it), Unit::Utf16) => (Some(Number::int(text::count_units(it, 2) as i128)), rows[3]),
        (Argument::Text(it), Unit::Plain) => (Some(Number::int(text::count_units(it, 1) as i128)), rows[1]),
        (_, Unit::Bytes | Unit::Utf16) => return (written, None),
        (_, Unit::Plain) => (number(value), rows[0]),
    };
    match (size, number(*bound)) {
        (Some(size), Some(bound)) => (written, Some((op.holds(size.compare_binary(bound)), row))),
        _ => (written, None),
    }
}

// At run time the sender is told the nearest length that is allowed. Here the bound may be a constant's name.
static LONGER: Message = Message { id: "", params: &[], english: "must be longer than {}" };
static SHORTER: Message = Message { id: "", params: &[], english: "must be shorter than {}" };

/// Text that is put together in a constant. What does not fit is left out.
struct Sentence {
    bytes: [u8; 512],
    length: usize,
}

impl Sentence {
    #[inline]
    const fn push(&mut self, mut bytes: &[u8]) {
        while let ([first, rest @ ..], true) = (bytes, self.length < self.bytes.len()) {
            (self.bytes[self.length], self.length, bytes) = (*first, self.length + 1, rest);
        }
    }

    /// Writes a template of the message table that has one parameter.
    #[inline]
    const fn fill(&mut self, template: &str, argument: &str) {
        let mut rest = template.as_bytes();
        while let (before, [_, after @ ..]) = text::split_at_byte(rest, b'{') {
            let (slot, after) = text::split_at_byte(after, b'}');
            self.push(before);
            self.push(match (text::split_at_byte(slot, b'|'), argument.as_bytes()) {
                ((_, []), argument) => argument,
                ((one, _), b"1") => text::split_at_byte(one, b':').1.split_at(1).1,
                ((_, many), _) => many.split_at(1).1,
            });
            rest = after.split_at(1).1;
        }
        self.push(rest);
    }

    #[inline]
    const fn as_str(&self) -> &str {
        let mut length = self.length;
        loop {
            match core::str::from_utf8(self.bytes.split_at(length).0) {
                Ok(text) => return text,
                Err(error) => length = error.valid_up_to(),
            }
        }
    }
}
