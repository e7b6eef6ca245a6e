//! Rewrites ISO-like dates and times as RFC 3339 has them.

use crate::collect::CollectVec;
use crate::rules;
use std::borrow::Cow;
use std::format;
use std::string::String;
use std::vec::Vec;

/// What a date field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum DateKind {
    Date,
    DateTime,
    /// A date and time without an offset.
    Local,
}

impl DateKind {
    /// Only spellings that begin with the year are read, and a missing offset is never made up.
    pub fn respell(self, text: &str) -> Option<Cow<'_, str>> {
        if self.is_spelled_well(text) { Some(text.into()) } else { self.rewritten(text).map(Cow::Owned) }
    }

    fn is_spelled_well(self, text: &str) -> bool {
        match self {
            Self::Date => rules::date(text).is_ok(),
            Self::DateTime => {
                text.as_bytes().get(10) == Some(&b'T') && !text.ends_with('z') && rules::date_time(text).is_ok()
            }
            Self::Local => false,
        }
    }

    fn rewritten(self, text: &str) -> Option<String> {
        let (day, clock) = text.split_once(['T', 't', ' ']).unwrap_or((text, ""));
        let [year, month, day] = &fields(day, &['-', '/', '.'], 4)?[..] else { return None };
        let day = format!("{year}-{month:0>2}-{day:0>2}");
        if self == Self::Date {
            return (clock.is_empty() && rules::date(&day).is_ok()).then_some(day);
        }

        let (clock, zone) =
            clock.split_at(clock.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(clock.len()));
        let (clock, fraction) =
            clock.split_once(['.', ',']).map_or((clock, None), |(clock, digits)| (clock, Some(digits)));
        let clock = match (&fields(clock, &[':'], 2)?[..], fraction) {
            ([hour, minute], None) if minute.len() == 2 => format!("{hour:0>2}:{minute}:00"),
            ([hour, minute, second], None) => format!("{hour:0>2}:{minute}:{second}"),
            ([hour, minute, second], Some(digits)) => format!("{hour:0>2}:{minute}:{second}.{digits}"),
            _ => return None,
        };
        let local = format!("{day}T{clock}");
        let zoned = match zone.trim_start() {
            "" => return (self == Self::Local && rules::date_time(&format!("{local}Z")).is_ok()).then_some(local),
            "Z" | "z" | "UTC" | "GMT" => format!("{local}Z"),
            zone => match (zone.get(..1)?, &fields(zone.get(1..)?, &[':'], 2)?[..]) {
                (sign, [hours]) => format!("{local}{sign}{hours}:00"),
                (sign, [hours, minutes]) => format!("{local}{sign}{hours}:{minutes}"),
                _ => return None,
            },
        };
        (self == Self::DateTime && rules::date_time(&zoned).is_ok()).then_some(zoned)
    }
}

/// Splits at one of the separators, or, if there is none, after `first` digits and then every two.
fn fields<'a>(text: &'a str, separators: &[char], first: usize) -> Option<Vec<&'a str>> {
    if let Some(separator) = separators.iter().find(|separator| text.contains(**separator)) {
        return Some(text.split(*separator).collect_vec());
    }
    let mut fields = std::vec![text.get(..first)?];
    let mut at = first;
    while at < text.len() {
        fields.push(text.get(at..at + 2)?);
        at += 2;
    }
    Some(fields)
}
