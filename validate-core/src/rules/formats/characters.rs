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
    // A mark needs something to combine with.
    !text.starts_with(|c: char| !c.is_alphanumeric()) && text.chars().all(is_part_of_word)
}

/// Whether it is a letter, a digit or a combining mark, and can be seen.
pub(super) fn is_part_of_word(c: char) -> bool {
    (c.is_alphanumeric() || is_mark(c)) && !is_invisible(c)
}

/// The standard library has no table of marks. They are what may continue an identifier and not start one, apart from
/// digits, joiners and some punctuation.
fn is_mark(c: char) -> bool {
    let is_other = c.is_ascii()
        || matches!(
            c,
            '\u{b7}'
                | '\u{387}'
                | '\u{200c}'
                | '\u{200d}'
                | '\u{203f}'
                | '\u{2040}'
                | '\u{2054}'
                | '\u{30fb}'
                | '\u{fe33}'
                | '\u{fe34}'
                | '\u{fe4d}'..='\u{fe4f}' | '\u{ff3f}' | '\u{ff65}'
        );
    !is_other && unicode_ident::is_xid_continue(c) && !unicode_ident::is_xid_start(c)
}

/// The letters and marks that are `Default_Ignorable_Code_Point`: Hangul fillers, variation selectors and a few more.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{34f}' | '\u{115f}' | '\u{1160}' | '\u{17b4}' | '\u{17b5}' | '\u{180b}'..='\u{180f}' | '\u{3164}'
        | '\u{fe00}'..='\u{fe0f}' | '\u{ffa0}' | '\u{e0100}'..='\u{e01ef}')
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
