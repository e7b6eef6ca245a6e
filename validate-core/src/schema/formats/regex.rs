//! The syntax of ECMA-262 patterns. Nothing is compiled, so the verdict costs little and depends on no feature.

use core::str::Chars;
use std::vec::Vec;

/// Whether the text is a pattern. A brace or a closing bracket may stand for itself, as browsers allow; a letter that
/// means nothing may not be escaped.
pub(super) fn is_well_formed(text: &str) -> bool {
    pattern(&mut text.chars()).is_some()
}

fn take(chars: &mut Chars<'_>, prefix: &str) -> bool {
    chars.as_str().strip_prefix(prefix).map(|rest| *chars = rest.chars()).is_some()
}

/// Takes the characters that pass a test, and then `end`.
fn take_run<'t>(chars: &mut Chars<'t>, test: fn(char) -> bool, end: &str) -> Option<&'t str> {
    let text = chars.as_str();
    let (run, rest) = text.split_at(text.find(|c| !test(c)).unwrap_or(text.len()));
    *chars = rest.strip_prefix(end).filter(|_| !run.is_empty())?.chars();
    Some(run)
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '$'
}

fn pattern(chars: &mut Chars<'_>) -> Option<()> {
    // For each open group, and for what came last, whether it may be repeated.
    let (mut groups, mut may_repeat) = (Vec::new(), false);
    while let Some(c) = chars.next() {
        let count = if c == '{' { count(chars) } else { "*+?".contains(c).then_some(true) };
        may_repeat = match c {
            _ if count.is_some() => {
                count.filter(|is_ordered| *is_ordered && may_repeat)?;
                take(chars, "?");
                false
            }
            '(' => {
                groups.push(group(chars)?);
                false
            }
            ')' => groups.pop()?,
            '[' => class(chars).map(|()| true)?,
            '\\' if take(chars, "b") || take(chars, "B") => false,
            '\\' => escape(chars).map(|_| true)?,
            other => !"^$|".contains(other),
        };
    }
    groups.is_empty().then_some(())
}

/// Reads a count after its `{`, and tells whether its bounds are in order.
fn count(chars: &mut Chars<'_>) -> Option<bool> {
    let (mut ahead, is_digit) = (chars.clone(), |c: char| c.is_ascii_digit());
    let least = take_run(&mut ahead, is_digit, "")?;
    let most = take(&mut ahead, ",").then(|| take_run(&mut ahead, is_digit, "")).flatten().unwrap_or(least);
    take(&mut ahead, "}").then(|| {
        *chars = ahead;
        least.parse::<f64>().ok() <= most.parse().ok()
    })
}

/// Reads what follows a `(`, and tells whether the group may be repeated.
fn group(chars: &mut Chars<'_>) -> Option<bool> {
    if ["?=", "?!", "?<=", "?<!"].iter().any(|mark| take(chars, mark)) {
        return Some(false);
    }
    if take(chars, "?<") {
        take_run(chars, is_in_name, ">").filter(|name| !name.starts_with(char::is_numeric))?;
    } else if !take(chars, "?:") && take(chars, "?") {
        take_run(chars, |c| "ims-".contains(c), ":")?;
    }
    Some(true)
}

/// Reads what follows a backslash, and gives its code if it stands for one known character.
fn escape(chars: &mut Chars<'_>) -> Option<Option<u32>> {
    let hex = |chars: &mut Chars<'_>, digits| {
        (0..digits).try_fold(0, |code, _| Some(code * 16 + chars.next()?.to_digit(16)?))
    };
    Some(match chars.next()? {
        'd' | 'D' | 's' | 'S' | 'w' | 'W' | '1'..='9' => None,
        'p' | 'P' if take(chars, "{") => take_run(chars, |c| is_in_name(c) || c == '=', "}").map(|_| None)?,
        'k' if take(chars, "<") => take_run(chars, is_in_name, ">").map(|_| None)?,
        'u' if take(chars, "{") => {
            let digits = take_run(chars, |c| c.is_ascii_hexdigit(), "}")?;
            Some(u32::from_str_radix(digits, 16).ok().filter(|code| *code <= 0x10_ffff)?)
        }
        'u' => Some(hex(chars, 4)?).filter(|code| char::from_u32(*code).is_some()),
        'x' => Some(hex(chars, 2)?),
        'c' => Some(u32::from(chars.next().filter(char::is_ascii_alphabetic)?) % 32),
        '0' => Some(0),
        c if c.is_ascii_alphabetic() => Some(8 + "btnvfr".find(c)? as u32),
        c => Some(c.into()),
    })
}

/// Reads a class after its `[`.
fn class(chars: &mut Chars<'_>) -> Option<()> {
    let member =
        |chars: &mut Chars<'_>| if take(chars, "\\") { escape(chars) } else { Some(Some(chars.next()?.into())) };
    take(chars, "^");
    while !take(chars, "]") {
        let first = member(chars)?;
        if !chars.as_str().starts_with("-]") && take(chars, "-") {
            first.zip(member(chars)?).is_none_or(|(first, last)| first <= last).then_some(())?;
        }
    }
    Some(())
}
