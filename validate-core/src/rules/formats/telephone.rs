//! Phone numbers.

pub(super) fn is_phone_number(text: &str) -> bool {
    // The parser would pick a number out of surrounding prose, and reads letters as keypad digits.
    let dialled = |rest: &str| rest.len() <= 40 && rest.bytes().all(|b| b.is_ascii_digit() || b" -.()/".contains(&b));
    text.strip_prefix('+').is_some_and(dialled) && phonenumber::parse(None, text).is_ok_and(|number| number.is_valid())
}
