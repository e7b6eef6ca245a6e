//! Durations and sizes as text: `1m 30s` and `4 MiB`.
//!
//! Both are read and written in whole nanoseconds or bytes, and what is not exact or not clear is refused with its cause.
//! The usual crates guess instead. humantime reads `1 5s` as 15 seconds and `5M` as five months of 30.44 days, and writes
//! such months too. bytesize goes through a float, and writes 10 GB as `9.3 GiB`.

use crate::report::message as m;
use crate::report::{Issue, Param};
use core::time::Duration;
use std::string::{String, ToString};
use std::vec::Vec;

const SECOND: u128 = 1_000_000_000;

/// Each unit in nanoseconds, with its names. The first name is the one that is written.
const TIME_UNITS: [(u128, &[&str]); 8] = [
    (604_800 * SECOND, &["w", "wk", "wks", "week", "weeks"]),
    (86_400 * SECOND, &["d", "day", "days"]),
    (3600 * SECOND, &["h", "hr", "hrs", "hour", "hours"]),
    (60 * SECOND, &["m", "min", "mins", "minute", "minutes"]),
    (SECOND, &["s", "sec", "secs", "second", "seconds"]),
    (1_000_000, &["ms", "msec", "millis", "millisecond", "milliseconds"]),
    // The micro sign, and the Greek letter that looks the same.
    (1000, &["us", "\u{b5}s", "\u{3bc}s", "usec", "micros", "microsecond", "microseconds"]),
    (1, &["ns", "nsec", "nanos", "nanosecond", "nanoseconds"]),
];

/// The first letters of the units of size, from the smallest.
const PREFIXES: &str = "KMGTPE";

/// A number in a pattern of JSON Schema, and any white space after it.
const NUMBER: &str = r"([0-9]+(\.[0-9]+)?|\.[0-9]+)\s*";

pub(crate) fn read_duration(text: &str) -> Result<Duration, Issue> {
    let mut rest = checked(text, "0s")?;
    let mut nanos: u128 = 0;
    loop {
        let (number, unit, after) =
            part(rest).filter(|part| !part.1.is_empty()).ok_or(Issue::of(&m::NOT_A_DURATION))?;
        let Some((size, _)) = TIME_UNITS.iter().find(|(_, names)| names.contains(&unit)) else {
            let is_calendar = ["M", "mo", "month", "months", "y", "yr", "yrs", "year", "years"].contains(&unit);
            let unknown = || Issue::with(&m::UNKNOWN_UNIT, "ns, us, ms, s, m, h, d, w");
            return Err(if is_calendar { Issue::of(&m::MONTHS) } else { unknown() });
        };
        nanos =
            nanos.checked_add(times(number, *size, || Issue::with(&m::MULTIPLE_OF, "1ns"))?).ok_or_else(too_large)?;
        rest = after;
        if rest.is_empty() {
            let seconds = u64::try_from(nanos / SECOND).map_err(|_| too_large())?;
            return Ok(Duration::new(seconds, (nanos % SECOND) as u32));
        }
    }
}

pub(crate) fn read_size(text: &str) -> Result<u128, Issue> {
    let Some((number, unit, "")) = part(checked(text, "0 B")?) else { return Err(Issue::of(&m::NOT_A_SIZE)) };
    let unit = unit.to_ascii_uppercase();
    let power = unit.chars().next().and_then(|first| PREFIXES.find(first)).map(|at| (at as u32 + 1, &unit[1..]));
    let size = match power {
        None if matches!(&*unit, "" | "B" | "BYTE" | "BYTES") => 1,
        Some((power, "B")) => 1000_u128.pow(power),
        Some((power, "IB" | "I")) => 1024_u128.pow(power),
        // `4M` is 4 MiB to nginx and Docker, and 4 MB to Kubernetes.
        Some((_, "")) => return Err(Issue::of(&m::AMBIGUOUS_SIZE)),
        _ => return Err(Issue::with(&m::UNKNOWN_UNIT, "B, KB, MB, GB, TB, PB, EB, KiB, MiB, GiB, TiB, PiB, EiB")),
    };
    times(number, size, || Issue::of(&m::PART_OF_BYTE))
}

/// Whether a comma in a list of sizes may be part of a number, as in `1,5 GB` or `1,000`.
pub(crate) fn has_comma_in_size(list: &str) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let goes_on = |text: &str| {
        let is_padded = text.starts_with('0') && text.trim_end().len() > 1;
        part(text).is_some_and(|(_, unit, _)| !unit.is_empty() || is_padded)
    };
    list.split(',').zip(list.split(',').skip(1)).any(|(before, after)| is_digits(before.trim_start()) && goes_on(after))
}

/// The text without the white space around it, unless it has a fault that both kinds share.
fn checked<'t>(text: &'t str, zero: &'static str) -> Result<&'t str, Issue> {
    let text = text.trim();
    if text.strip_prefix('-').is_some_and(|rest| part(rest).is_some()) {
        return Err(Issue::with(&m::MIN, zero));
    }
    if text.contains(',') && part(text).is_some() {
        return Err(Issue::of(&m::COMMA));
    }
    if text.len() > 1 && ['"', '\''].iter().any(|quote| text.starts_with(*quote) && text.ends_with(*quote)) {
        return Err(Issue::of(&m::QUOTED));
    }
    Ok(text)
}

/// The number that the text begins with, the letters after it, and the rest.
fn part(text: &str) -> Option<(&str, &str, &str)> {
    let (number, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
    if !number.ends_with(|c: char| c.is_ascii_digit()) || number.matches('.').count() > 1 {
        return None;
    }
    let rest = rest.trim_start();
    let (unit, rest) = rest.split_at(rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len()));
    Some((number, unit, rest.trim_start()))
}

/// That many of a unit, in the smallest one. `inexact` is the fault if that leaves a fraction.
fn times(number: &str, unit: u128, inexact: fn() -> Issue) -> Result<u128, Issue> {
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    // From the last digit to the first, each step divides by ten. If one leaves a remainder, so does the whole.
    let mut of_fraction = 0;
    for digit in fraction.bytes().rev() {
        let tenfold = u128::from(digit - b'0') * unit + of_fraction;
        if !tenfold.is_multiple_of(10) {
            return Err(inexact());
        }
        of_fraction = tenfold / 10;
    }
    let whole = if whole.is_empty() { Some(0) } else { whole.parse::<u128>().ok() };
    whole.and_then(|whole| whole.checked_mul(unit)?.checked_add(of_fraction)).ok_or_else(too_large)
}

fn too_large() -> Issue {
    Issue::of(&m::TOO_LARGE)
}

pub(crate) fn write_duration(duration: Duration) -> String {
    let mut left = duration.as_nanos();
    let mut parts = Vec::new();
    // `30d` is plainer than `4w 2d`.
    for (size, names) in &TIME_UNITS[1..] {
        if left >= *size {
            parts.push(std::format!("{}{}", left / size, names[0]));
            left %= size;
        }
    }
    if parts.is_empty() { "0s".into() } else { parts.join(" ") }
}

/// A whole number of the largest unit that divides it.
pub(crate) fn write_size(bytes: u128) -> String {
    let mut best = (bytes, "B".to_string());
    for (prefix, power) in PREFIXES.chars().zip(1..) {
        for (size, end) in [(1000_u128.pow(power), "B"), (1024_u128.pow(power), "iB")] {
            if bytes.is_multiple_of(size) && bytes / size < best.0 {
                best = (bytes / size, std::format!("{prefix}{end}"));
            }
        }
    }
    std::format!("{} {}", best.0, best.1)
}

/// The duration that serde writes so.
pub(crate) fn serialized_duration(value: &Param) -> Option<Duration> {
    let Param::Map(members) = value else { return None };
    let member = |name: &str| members.iter().find(|(key, _)| key == name)?.1.as_number()?.as_i128();
    let seconds = Duration::from_secs(member("secs")?.try_into().ok()?);
    seconds.checked_add(Duration::from_nanos(member("nanos")?.try_into().ok()?))
}

/// A pattern of JSON Schema that every duration matches.
pub(crate) fn duration_pattern() -> String {
    let names: Vec<_> = TIME_UNITS.iter().flat_map(|(_, names)| names.iter().copied()).collect();
    std::format!(r"^\s*({NUMBER}({})\s*)+$", names.join("|"))
}

/// The same for a size.
pub(crate) fn size_pattern() -> String {
    let prefix = std::format!("[{PREFIXES}{}]", PREFIXES.to_lowercase());
    std::format!(r"^\s*{NUMBER}({prefix}([Ii]?[Bb]|[Ii])|[Bb]([Yy][Tt][Ee][Ss]?)?)?\s*$")
}
