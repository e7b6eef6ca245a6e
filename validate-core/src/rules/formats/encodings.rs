//! Bytes that are written as text (RFC 4648).

use super::network::after_hex;

pub(super) const fn is_hex(bytes: &[u8]) -> bool {
    bytes.len().is_multiple_of(2) && after_hex(bytes).is_empty()
}

pub(super) const fn is_base64(bytes: &[u8]) -> bool {
    bytes.len().is_multiple_of(4) && are_digits(unpadded(bytes), *b"+/")
}

pub(super) const fn is_base64url(bytes: &[u8]) -> bool {
    are_digits(if bytes.len().is_multiple_of(4) { unpadded(bytes) } else { bytes }, *b"-_")
}

const fn unpadded(bytes: &[u8]) -> &[u8] {
    match bytes {
        [digits @ .., b'=', b'='] | [digits @ .., b'='] | digits => digits,
    }
}

/// Whether they are Base64 digits that stand for whole bytes. `signs` are the digits for 62 and 63.
const fn are_digits(digits: &[u8], signs: [u8; 2]) -> bool {
    let mut rest = digits;
    let mut last = 0;
    while let [digit, after @ ..] = rest {
        last = match *digit {
            b'A'..=b'Z' => *digit - b'A',
            b'a'..=b'z' => *digit - b'a' + 26,
            b'0'..=b'9' => *digit - b'0' + 52,
            sign if sign == signs[0] => 62,
            sign if sign == signs[1] => 63,
            _ => return false,
        };
        rest = after;
    }
    // Strict decoders refuse a last digit whose spare bits are set, so text that passes must not have one.
    match digits.len() % 4 {
        0 => true,
        1 => false,
        2 => last & 0b1111 == 0,
        _ => last & 0b11 == 0,
    }
}
