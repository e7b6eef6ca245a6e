//! Dates, times and durations of RFC 3339.

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Reads numbers of fixed widths between separators, such as `12:30`.
#[inline]
fn numbers<const N: usize>(text: &str, separator: u8, widths: [usize; N]) -> Option<[i32; N]> {
    let (mut rest, mut numbers) = (text.as_bytes(), [0; N]);
    for (at, width) in widths.into_iter().enumerate() {
        let digits;
        (digits, rest) = if at == 0 { rest } else { rest.strip_prefix(&[separator])? }.split_at_checked(width)?;
        let add = |number, digit: &u8| digit.is_ascii_digit().then(|| number * 10 + i32::from(digit - b'0'));
        numbers[at] = digits.iter().try_fold(0, add)?;
    }
    rest.is_empty().then_some(numbers)
}

pub(super) fn is_date(text: &str) -> bool {
    let Some([year, month, day]) = numbers(text, b'-', [4, 2, 2]) else { return false };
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
    let Some((clock, rest)) = text.split_at_checked(8) else { return false };
    let digits = |fraction: &str| fraction.bytes().take_while(u8::is_ascii_digit).count();
    let zone = rest.strip_prefix('.').filter(|rest| digits(rest) > 0).map_or(rest, |rest| &rest[digits(rest)..]);
    let Some((sign, offset)) = zone.split_at_checked(1) else { return false };
    let offset = match (sign, numbers(offset, b':', [2, 2])) {
        ("Z" | "z", _) if zone.len() == 1 => 0,
        ("+", Some([hours @ 0..24, minutes @ 0..60])) => hours * 60 + minutes,
        ("-", Some([hours @ 0..24, minutes @ 0..60])) => -(hours * 60 + minutes),
        _ => return false,
    };
    let Some([hour @ 0..24, minute @ 0..60, second @ 0..=60]) = numbers(clock, b':', [2, 2, 2]) else { return false };
    // A leap second comes only in the last minute of the day in UTC.
    second < 60 || (hour * 60 + minute - offset).rem_euclid(1440) == 1439
}

pub(super) fn is_date_time(text: &str) -> bool {
    text.split_at_checked(10)
        .is_some_and(|(date, rest)| is_date(date) && rest.strip_prefix(['T', 't']).is_some_and(is_time))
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
