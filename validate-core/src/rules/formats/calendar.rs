//! Dates, times and durations of RFC 3339.

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Reads numbers of fixed widths between separators, such as `12:30`.
fn numbers<const N: usize>(text: &str, separator: char, widths: [usize; N]) -> Option<[i32; N]> {
    let mut parts = text.split(separator);
    let mut numbers = [0; N];
    for (number, width) in numbers.iter_mut().zip(widths) {
        *number = parts.next().filter(|part| part.len() == width && is_digits(part))?.parse().ok()?;
    }
    parts.next().is_none().then_some(numbers)
}

pub(super) fn is_date(text: &str) -> bool {
    let Some([year, month, day]) = numbers(text, '-', [4, 2, 2]) else { return false };
    let days = match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    };
    (1..=days).contains(&day)
}

pub(super) fn is_time(text: &str) -> bool {
    let Some(zone) = text.find(['Z', 'z', '+', '-']) else { return false };
    let (clock, zone) = text.split_at(zone);
    let (clock, fraction) = clock.split_once('.').unwrap_or((clock, "0"));
    let offset = match (&zone[..1], numbers(&zone[1..], ':', [2, 2])) {
        ("Z" | "z", _) if zone.len() == 1 => 0,
        ("+", Some([hours @ 0..24, minutes @ 0..60])) => hours * 60 + minutes,
        ("-", Some([hours @ 0..24, minutes @ 0..60])) => -(hours * 60 + minutes),
        _ => return false,
    };
    let Some([hour @ 0..24, minute @ 0..60, second @ 0..=60]) = numbers(clock, ':', [2, 2, 2]) else { return false };
    // A leap second comes only in the last minute of the day in UTC.
    is_digits(fraction) && (second < 60 || (hour * 60 + minute - offset).rem_euclid(1440) == 1439)
}

pub(super) fn is_date_time(text: &str) -> bool {
    text.split_once(['T', 't']).is_some_and(|(date, time)| is_date(date) && is_time(time))
}

pub(super) fn is_duration(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('P') else { return false };
    match rest.split_once('T') {
        Some((date, time)) => (date.is_empty() || has_units(date, b"YMD")) && has_units(time, b"HMS"),
        None => has_units(rest, b"YMD") || has_units(rest, b"W"),
    }
}

/// Whether the text is numbers with units, which follow one another in `units` without a gap.
fn has_units(text: &str, units: &[u8]) -> bool {
    let mut expected = None;
    let in_order = |part: &str| {
        let Some(at) = units.iter().position(|unit| part.as_bytes().last() == Some(unit)) else { return false };
        is_digits(&part[..part.len() - 1]) && expected.replace(at + 1).is_none_or(|expected| expected == at)
    };
    !text.is_empty() && text.split_inclusive(|c: char| !c.is_ascii_digit()).all(in_order)
}
