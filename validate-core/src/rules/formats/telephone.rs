//! Phone numbers, by libphonenumber's data.

use phonenumber::Type;
use phonenumber::metadata::{DATABASE, Metadata};
use std::string::String;

/// The most characters after the `+`.
const LONGEST: usize = 40;

/// The kinds of number that can be dialled with a country code.
const KINDS: [Type; 10] = [
    Type::FixedLine,
    Type::Mobile,
    Type::TollFree,
    Type::PremiumRate,
    Type::SharedCost,
    Type::PersonalNumber,
    Type::Voip,
    Type::Pager,
    Type::Uan,
    Type::Voicemail,
];

pub(super) fn is_phone_number(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('+') else { return false };
    // The parser would pick a number out of surrounding prose, and reads letters as keypad digits.
    if rest.chars().nth(LONGEST).is_some() || !rest.chars().all(|c| c.is_ascii_digit() || is_separator(c)) {
        return false;
    }
    let digits: String = rest.chars().filter(char::is_ascii_digit).collect();
    // The parser takes out a national prefix, as in `+41 (0)44…`. But it does so too where the number itself begins with
    // that digit, as Saint Petersburg's do, so the digits are first tried as they are.
    is_assigned(&digits) || phonenumber::parse(None, std::format!("+{digits}")).is_ok_and(|number| number.is_valid())
}

/// What may stand between digits. Word processors and address books write the spaces and dashes beyond ASCII.
fn is_separator(c: char) -> bool {
    matches!(
        c,
        ' ' | '-' | '.' | '(' | ')' | '/' | '\u{a0}' | '\u{2007}' | '\u{2009}' | '\u{202f}' | '\u{3000}' | '\u{2010}'
            ..='\u{2015}' | '\u{2212}'
    )
}

/// Whether the digits are a country code, and then a number of one of its regions.
fn is_assigned(digits: &str) -> bool {
    // No country code begins with a zero, or with another code.
    let split = |length| {
        let (code, national) = digits.split_at_checked(length)?;
        Some((DATABASE.by_code(&code.parse::<u16>().ok()?)?, national))
    };
    let Some((regions, national)) = (1..=3).find_map(split) else { return false };
    !digits.starts_with('0') && regions.into_iter().any(|region| has_number(region, national))
}

fn has_number(region: &Metadata, national: &str) -> bool {
    let descriptors = region.descriptors();
    // Regions that share a country code are told apart by these, which spares compiling all their patterns.
    let is_its_own =
        region.leading_digits().is_none_or(|digits| digits.find(national).is_some_and(|at| at.start() == 0));
    is_its_own
        && descriptors.general().is_match(national)
        && KINDS.into_iter().any(|kind| descriptors.get(kind).is_some_and(|numbers| numbers.is_match(national)))
}
