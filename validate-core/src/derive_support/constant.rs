//! Runs a newtype's rules on a constant, for `valid!`.

use crate::report::Number;
use crate::report::message::{self as m, Message};
use crate::rules::bounds::Op;
use crate::rules::{constant_flag, text};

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

/// A constant, or a rule's argument.
#[derive(Clone, Copy)]
pub enum Given {
    /// A number.
    Number(Number),
    /// Text.
    Text(&'static str),
    /// A character.
    Char(char),
    /// A boolean.
    Bool(bool),
    /// What is known only at run time.
    Unknown,
}

impl Given {
    /// What a const_reader has read.
    pub const fn read(number: Option<Number>) -> Self {
        if let Some(number) = number { Self::Number(number) } else { Self::Unknown }
    }

    const fn number(self) -> Option<Number> {
        match self {
            Self::Number(number) => Some(number),
            Self::Char(letter) => Some(Number::int(letter as i128)),
            Self::Bool(value) => Some(Number::int(value as i128)),
            _ => None,
        }
    }

    const fn equals(self, other: Self) -> Option<bool> {
        match (self, other, self.number(), other.number()) {
            (Self::Text(a), Self::Text(b), ..) => Some(a.len() == b.len() && text::is_at(a, 0, b)),
            (.., Some(a), Some(b)) => Some(Op::Len.holds(a.compare_binary(b))),
            _ => None,
        }
    }
}

/// A rule or a sanitizer of a newtype.
pub struct Case {
    /// Its key, or `all`. A bound in another unit is inside a case with the unit's name.
    pub name: &'static str,
    /// Its arguments.
    pub operands: &'static [Given],
    /// Those as they are written.
    pub written: &'static str,
    /// The rules of a group.
    pub inner: &'static [Case],
}

/// A case that does not pass, with its message. There is none if the compiler cannot tell.
type Fault = (&'static Case, Option<&'static Message>);

static CHANGED: Message =
    Message { id: "", params: &[], english: "would be changed by `{}`; write it as it is to be kept" };

/// Fails the build unless the value passes.
#[track_caller]
pub const fn judge(cases: &'static [Case], value: Given) {
    let Some((case, row)) = first_fault(cases, value, b"") else { return };
    let mut text = Sentence { bytes: [0; 512], length: 0 };
    match row {
        Some(row) => text.fill(row.english, if case.written.is_empty() { case.name } else { case.written }),
        None => text.fill("the compiler cannot run `{}` on this value; use `Valid::new`", case.name),
    }
    panic!("{}", text.as_str());
}

/// Whether [`judge`] would let the value pass.
pub const fn passes(cases: &'static [Case], value: Given) -> bool {
    first_fault(cases, value, b"").is_none()
}

const fn first_fault(mut cases: &'static [Case], value: Given, unit: &[u8]) -> Option<Fault> {
    while let [case, rest @ ..] = cases {
        if let Some(fault) = fault(case, value, unit) {
            return Some(fault);
        }
        cases = rest;
    }
    None
}

const fn fault(case: &'static Case, value: Given, unit: &[u8]) -> Option<Fault> {
    let verdict = match case.name.as_bytes() {
        b"all" => return first_fault(case.inner, value, unit),
        unit @ (b"bytes" | b"utf16") => return first_fault(case.inner, value, unit),
        b"not" => match first_fault(case.inner, value, unit) {
            Some((inner, None)) => return Some((inner, None)),
            found => Some((found.is_some(), &m::NOT)),
        },
        b"any" => {
            let (mut rest, mut found) = (case.inner, (case, Some(&m::ANY)));
            while let [first, others @ ..] = rest {
                match fault(first, value, unit) {
                    None => return None,
                    Some((inner, None)) => found = (inner, None),
                    Some(_) => {}
                }
                rest = others;
            }
            return Some(found);
        }
        name => verdict(name, case.operands, value, unit),
    };
    match verdict {
        Some((true, _)) => None,
        Some((false, row)) => Some((case, Some(row))),
        None => Some((case, None)),
    }
}

/// Whether a single rule passes, and its message.
const fn verdict(name: &[u8], operands: &[Given], value: Given, unit: &[u8]) -> Option<(bool, &'static Message)> {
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
        (b"finite", Given::Number(number), _) => (number.is_finite(), &m::FINITE),
        (b"multiple_of", Given::Number(number), [Given::Number(step)]) => match number.is_whole_multiple(*step) {
            Some(is_multiple) => (is_multiple, &m::MULTIPLE_OF),
            None => return None,
        },
        (b"contains", Given::Text(it), [Given::Text(part)]) => (text::is_in(it, part), &m::CONTAINS),
        (b"does_not_contain", Given::Text(it), [Given::Text(part)]) => (!text::is_in(it, part), &m::DOES_NOT_CONTAIN),
        (b"starts_with", Given::Text(it), [Given::Text(part)]) => (text::is_at(it, 0, part), &m::STARTS_WITH),
        (b"ends_with", Given::Text(it), [Given::Text(part)]) => {
            (text::is_at(it, it.len().saturating_sub(part.len()), part), &m::ENDS_WITH)
        }
        #[cfg(feature = "regex")]
        (b"pattern", Given::Text(it), [Given::Text(source)]) => match crate::rules::pattern::simply_matches(source, it)
        {
            Some(is_match) => (is_match, &m::PATTERN),
            None => return None,
        },
        (b"trim" | b"lowercase" | b"uppercase", Given::Text(it), _) => (crate::rules::is_kept(name, it), &CHANGED),
        (_, Given::Text(it), []) => return constant_flag(name, it),
        _ => return None,
    })
}

const fn is_among(value: Given, mut operands: &[Given]) -> Option<bool> {
    while let [first, rest @ ..] = operands {
        match value.equals(*first) {
            Some(false) => operands = rest,
            other => return other,
        }
    }
    Some(false)
}

const fn bound(name: &[u8], value: Given, bound: Given, unit: &[u8]) -> Option<(bool, &'static Message)> {
    let (op, rows): (_, [&Message; 4]) = match name {
        b"min" => (Op::Min, [&m::MIN, &m::MIN_CHARS, &m::MIN_BYTES, &m::MIN_UTF16]),
        b"max" => (Op::Max, [&m::MAX, &m::MAX_CHARS, &m::MAX_BYTES, &m::MAX_UTF16]),
        b"len" => (Op::Len, [&m::EQ, &m::SHORT_CHARS, &m::SHORT_BYTES, &m::SHORT_UTF16]),
        b"gt" => (Op::Gt, [&m::GT, &LONGER, &LONGER, &LONGER]),
        _ => (Op::Lt, [&m::LT, &SHORTER, &SHORTER, &SHORTER]),
    };
    let (size, row) = match (value, unit) {
        (Given::Text(it), b"bytes") => (Some(Number::int(it.len() as i128)), rows[2]),
        (Given::Text(it), b"utf16") => (Some(Number::int(text::count_units(it, 2) as i128)), rows[3]),
        (Given::Text(it), _) => (Some(Number::int(text::count_units(it, 1) as i128)), rows[1]),
        _ => (value.number(), rows[0]),
    };
    match (size, bound.number()) {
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
    const fn push(&mut self, mut bytes: &[u8]) {
        while let ([first, rest @ ..], true) = (bytes, self.length < self.bytes.len()) {
            (self.bytes[self.length], self.length, bytes) = (*first, self.length + 1, rest);
        }
    }

    /// Writes a template of the message table that has one parameter.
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
