//! A day or an instant as a number, and as RFC 3339 writes it.

use alloc::format;
use alloc::string::String;

pub(super) const SECOND: i128 = 1_000_000_000;
const DAY: i128 = 86_400 * SECOND;

/// A place in time, counted from the start of 1970 in UTC.
#[derive(Clone, Copy, Debug)]
pub enum Point {
    /// A whole day.
    Day(i64),
    /// An instant.
    Instant {
        /// Nanoseconds.
        nanos: i128,
        /// The offset from UTC, in seconds, that it is written with.
        offset: i32,
    },
}

impl Point {
    /// Reads what the rule `date` or `date_time` takes.
    #[cfg_attr(unoptimized, inline)]
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let is_day = crate::rules::date(text).is_ok();
        if !is_day && crate::rules::date_time(text).is_err() {
            return None;
        }
        let number = |start: usize, length: usize| text.get(start..start + length)?.parse::<i32>().ok();
        let day = days_from_date(number(0, 4)?, number(5, 2)?, number(8, 2)?);
        if is_day {
            return Some(Self::Day(day));
        }
        let zone = text.rfind(['Z', 'z', '+', '-'])?;
        let mut offset = 0;
        if let sign @ (b'+' | b'-') = text.as_bytes()[zone] {
            offset = (number(zone + 1, 2)? * 3600 + number(zone + 4, 2)? * 60) * if sign == b'+' { 1 } else { -1 };
        }
        let seconds = number(11, 2)? * 3600 + number(14, 2)? * 60 + number(17, 2)? - offset;
        let digits = text.get(20..zone).unwrap_or_default().bytes().chain([b'0'; 9]).take(9);
        let fraction = digits.fold(0, |nanos, digit| nanos * 10 + i128::from(digit - b'0'));
        Some(Self::Instant { nanos: i128::from(day) * DAY + i128::from(seconds) * SECOND + fraction, offset })
    }

    /// Which comes first. A day is held against an instant's day in UTC.
    pub(super) fn order(self, other: Self) -> core::cmp::Ordering {
        match (self, other) {
            (Self::Instant { nanos, .. }, Self::Instant { nanos: other, .. }) => nanos.cmp(&other),
            _ => self.day().cmp(&other.day()),
        }
    }

    /// Its day in UTC.
    pub(super) fn day(self) -> i64 {
        match self {
            Self::Day(day) => day,
            Self::Instant { nanos, .. } => nanos.div_euclid(DAY) as i64,
        }
    }

    #[cfg_attr(unoptimized, inline)]
    pub(crate) fn rfc3339(self) -> String {
        match self {
            Self::Day(day) => date(day),
            Self::Instant { nanos, offset } if offset != 0 && offset % 60 == 0 => {
                let (sign, minutes) = (if offset < 0 { '-' } else { '+' }, offset.abs() / 60);
                format!("{}{sign}{:02}:{:02}", local(nanos + i128::from(offset) * SECOND), minutes / 60, minutes % 60)
            }
            // RFC 3339 cannot write an offset with seconds.
            Self::Instant { nanos, .. } => local(nanos) + "Z",
        }
    }
}

/// A date and time without an offset.
#[cfg_attr(unoptimized, inline)]
pub(super) fn local(nanos: i128) -> String {
    let seconds = nanos.rem_euclid(DAY) / SECOND;
    let fraction = format!(".{:09}", nanos.rem_euclid(SECOND));
    let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
    let date = date(nanos.div_euclid(DAY) as i64);
    format!("{date}T{:02}:{:02}:{:02}{fraction}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

fn is_leap(year: i64) -> bool {
    year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)
}

fn month_lengths(year: i64) -> [i64; 12] {
    [31, 28 + i64::from(is_leap(year)), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
}

/// The day on which that year begins.
fn new_year(year: i64) -> i64 {
    let leap_days_before =
        |year: i64| (year - 1).div_euclid(4) - (year - 1).div_euclid(100) + (year - 1).div_euclid(400);
    (year - 1970) * 365 + leap_days_before(year) - leap_days_before(1970)
}

#[cfg_attr(unoptimized, inline)]
pub(super) fn days_from_date(year: i32, month: i32, day: i32) -> i64 {
    let months_before: i64 = month_lengths(year.into()).iter().take(month as usize - 1).sum();
    new_year(year.into()) + months_before + i64::from(day) - 1
}

#[cfg_attr(unoptimized, inline)]
fn date(day: i64) -> String {
    // 400 years have 146,097 days, which gives the year to within one.
    let mut year = 1970 + (day * 400).div_euclid(146_097) + 1;
    while new_year(year) > day {
        year -= 1;
    }
    let (mut month, mut day) = (1, day - new_year(year));
    for length in month_lengths(year) {
        if day < length {
            break;
        }
        (month, day) = (month + 1, day - length);
    }
    // Other years are written as ISO 8601 extends them.
    let year = if (0..=9999).contains(&year) { format!("{year:04}") } else { format!("{year:+07}") };
    format!("{year}-{month:02}-{:02}", day + 1)
}
