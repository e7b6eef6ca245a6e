//! Which characters a text has.

use crate::rules::text::split_char;

#[inline]
pub(super) const fn is_ascii(bytes: &[u8]) -> bool {
    bytes.is_ascii()
}

pub(super) const fn is_not_blank(mut bytes: &[u8]) -> bool {
    while let Some((first, rest)) = split_char(bytes) {
        if !first.is_whitespace() {
            return true;
        }
        bytes = rest;
    }
    false
}

pub(super) const fn is_ascii_alphanumeric(mut bytes: &[u8]) -> Option<bool> {
    while let [b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z', rest @ ..] = bytes {
        bytes = rest;
    }
    if let [128..=255, ..] = bytes { None } else { Some(bytes.is_empty()) }
}

pub(super) fn is_alphanumeric(text: &str) -> bool {
    text.chars().all(char::is_alphanumeric)
}

pub(super) const fn has_no_control(mut bytes: &[u8]) -> bool {
    loop {
        bytes = match bytes {
            [] => return true,
            [..=0x1f | 0x7f, ..] | [0xc2, 0x80..=0x9f, ..] => return false,
            [_, rest @ ..] => rest,
        };
    }
}
