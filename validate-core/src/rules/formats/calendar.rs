//! Dates, times and durations of RFC 3339.

use crate::rules::text::split_at_byte;

/// What is left after the digits at the start.
pub(super) const fn after_digits(mut bytes: &[u8]) -> &[u8] {
    while let [b'0'..=b'9', rest @ ..] = bytes {
        bytes = rest;
    }
    bytes
}

/// The number that two digits make, or 100 if they are none.
#[inline]
const fn two(high: u8, low: u8) -> i32 {
    if high.is_ascii_digit() && low.is_ascii_digit() { (high - b'0') as i32 * 10 + (low - b'0') as i32 } else { 100 }
}

pub(super) const fn is_date(bytes: &[u8]) -> bool {
    let &[a, b, c, d, b'-', e, f, b'-', g, h] = bytes else { return false };
    let (century @ 0..100, year @ 0..100, day) = (two(a, b), two(c, d), two(g, h)) else { return false };
    let days = match two(e, f) {
        2 if year % 4 == 0 && (year != 0 || century % 4 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    };
    1 <= day && day <= days
}

pub(super) const fn is_time(bytes: &[u8]) -> bool {
    let &[a, b, b':', c, d, b':', e, f, ref rest @ ..] = bytes else { return false };
    let zone = if let [b'.', b'0'..=b'9', fraction @ ..] = rest { after_digits(fraction) } else { rest };
    let offset = match *zone {
        [b'Z' | b'z'] => 0,
        [sign @ (b'+' | b'-'), a, b, b':', c, d] if two(a, b) < 24 && two(c, d) < 60 => {
            (two(a, b) * 60 + two(c, d)) * if sign == b'+' { 1 } else { -1 }
        }
        _ => return false,
    };
    let (hour @ 0..24, minute @ 0..60, second @ 0..=60) = (two(a, b), two(c, d), two(e, f)) else { return false };
    // A leap second comes only in the last minute of the day in UTC.
    second < 60 || (hour * 60 + minute - offset).rem_euclid(1440) == 1439
}

pub(super) const fn is_date_time(bytes: &[u8]) -> bool {
    matches!(bytes.split_at_checked(10), Some((date, [b'T' | b't', time @ ..])) if is_date(date) && is_time(time))
}

pub(super) const fn is_duration(bytes: &[u8]) -> bool {
    let [b'P', rest @ ..] = bytes else { return false };
    match split_at_byte(rest, b'T') {
        (date, [_, time @ ..]) => (date.is_empty() || has_units(date, b"YMD")) && has_units(time, b"HMS"),
        _ => has_units(rest, b"YMD") || has_units(rest, b"W"),
    }
}

/// Whether the text is numbers with units, which follow one another in `units` without a gap.
const fn has_units(mut bytes: &[u8], units: &[u8]) -> bool {
    let [first, ..] = after_digits(bytes) else { return false };
    let mut units = split_at_byte(units, *first).1;
    while let ([b'0'..=b'9', ..], [unit, rest @ ..], [expected, later @ ..]) = (bytes, after_digits(bytes), units) {
        if *unit != *expected {
            return false;
        }
        (bytes, units) = (rest, later);
    }
    bytes.is_empty()
}
