//! Runs a newtype's rules on a constant, for `valid!`.
//!
//! Only the compiler runs these functions. Being `#[inline]`, they get no machine code.

use crate::report::Number;
use crate::report::message::{self as m, Message};
use crate::rules::bounds::Op;
use crate::rules::{constant_flag, text};
use crate::validate::info::{Argument, RuleInfo};

/// Makes a [`Valid`](crate::Valid) newtype of a constant, and fails the build if that breaks a rule.
///
/// It takes a derived newtype over a number, `char`, `bool` or `String`. A rule that the compiler cannot run,
/// and a sanitizer that would change the constant, fail the build too.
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
    let (name, argument) = match rule {
        RuleInfo::All(inner) | RuleInfo::Worded(inner) => return first_fault(inner, value),
        RuleInfo::Any(alternatives) => return fault_of_any(alternatives, value),
        RuleInfo::Not(inner) => {
            return match first_fault(inner, value) {
                Some(Fault { message: Some(_), .. }) => None,
                Some(unknown) => Some(unknown),
                None => Some(Fault { subject: "not", message: Some(&m::NOT) }),
            };
        }
        RuleInfo::Named(name, Argument::Written(written, argument)) => (*name, Some((*written, *argument))),
        RuleInfo::Flag(name) => (*name, None),
        _ => return Some(Fault { subject: "a rule", message: None }),
    };
    let (written, operands) = match argument {
        Some((written, Argument::List(operands))) => (written, *operands),
        _ => (name, &[] as &[Argument]),
    };
    match verdict(name.as_bytes(), operands, value) {
        Some((true, _)) => None,
        Some((false, message)) => Some(Fault { subject: written, message: Some(message) }),
        None => Some(Fault { subject: name, message: None }),
    }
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

/// Whether a single rule passes, and its message.
#[inline]
const fn verdict(name: &[u8], operands: &[Argument], value: Argument) -> Option<(bool, &'static Message)> {
    // A bound in another unit is named `bytes.min`.
    let (unit, name) = match text::split_at_byte(name, b'.') {
        (unit, [_, name @ ..]) => (unit, name),
        _ => (b"" as &[u8], name),
    };
    Some(match (name, value, operands) {
        (b"min" | b"max" | b"gt" | b"lt" | b"len", _, [bound]) => return self::bound(name, value, *bound, unit),
        (b"eq" | b"ne" | b"one_of" | b"none_of", ..) => {
            let Some(is_among) = is_among(value, operands) else { return None };
            match name {
                b"eq" => (is_among, &m::EQ),
                b"ne" => (!is_among, &m::NE),
                b"one_of" => (is_among, &m::ONE_OF),
                _ => (!is_among, &m::NONE_OF),
            }
        }
        (b"finite", Argument::Constant(Some(number)), _) => (number.is_finite(), &m::FINITE),
        (b"multiple_of", Argument::Constant(Some(number)), [Argument::Constant(Some(step))]) => {
            match number.is_whole_multiple(*step) {
                Some(is_multiple) => (is_multiple, &m::MULTIPLE_OF),
                None => return None,
            }
        }
        (b"contains", Argument::Text(it), [Argument::Text(part)]) => (text::is_in(it, part), &m::CONTAINS),
        (b"does_not_contain", Argument::Text(it), [Argument::Text(part)]) => {
            (!text::is_in(it, part), &m::DOES_NOT_CONTAIN)
        }
        (b"starts_with", Argument::Text(it), [Argument::Text(part)]) => (text::is_at(it, 0, part), &m::STARTS_WITH),
        (b"ends_with", Argument::Text(it), [Argument::Text(part)]) => {
            (text::is_at(it, it.len().saturating_sub(part.len()), part), &m::ENDS_WITH)
        }
        #[cfg(feature = "regex")]
        (b"pattern", Argument::Text(it), [Argument::Text(source)]) => {
            match crate::rules::pattern::simply_matches(source, it) {
                Some(is_match) => (is_match, &m::PATTERN),
                None => return None,
            }
        }
        (b"trim" | b"lowercase" | b"uppercase", Argument::Text(it), _) => (crate::rules::is_kept(name, it), &CHANGED),
        (_, Argument::Text(it), []) => return constant_flag(name, it),
        _ => return None,
    })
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

#[inline]
const fn bound(name: &[u8], value: Argument, bound: Argument, unit: &[u8]) -> Option<(bool, &'static Message)> {
    let (op, rows): (_, [&Message; 4]) = match name {
        b"min" => (Op::Min, [&m::MIN, &m::MIN_CHARS, &m::MIN_BYTES, &m::MIN_UTF16]),
        b"max" => (Op::Max, [&m::MAX, &m::MAX_CHARS, &m::MAX_BYTES, &m::MAX_UTF16]),
        b"len" => (Op::Len, [&m::EQ, &m::SHORT_CHARS, &m::SHORT_BYTES, &m::SHORT_UTF16]),
        b"gt" => (Op::Gt, [&m::GT, &LONGER, &LONGER, &LONGER]),
        _ => (Op::Lt, [&m::LT, &SHORTER, &SHORTER, &SHORTER]),
    };
    let (size, row) = match (value, unit) {
        (Argument::Text(it), b"bytes") => (Some(Number::int(it.len() as i128)), rows[2]),
        (Argument::Text(it), b"utf16") => (Some(Number::int(text::count_units(it, 2) as i128)), rows[3]),
        (Argument::Text(it), []) => (Some(Number::int(text::count_units(it, 1) as i128)), rows[1]),
        (_, [_, ..]) => return None,
        _ => (number(value), rows[0]),
    };
    match (size, number(bound)) {
        (Some(size), Some(bound)) => Some((op.holds(size.compare_binary(bound)), row)),
        _ => None,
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
