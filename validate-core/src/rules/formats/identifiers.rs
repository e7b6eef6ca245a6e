//! Numbers and codes that identify something.

pub(super) const fn is_uuid(bytes: &[u8]) -> bool {
    let mut at = 0;
    let mut fits = bytes.len() == 36;
    while fits && at < 36 {
        fits = if matches!(at, 8 | 13 | 18 | 23) { bytes[at] == b'-' } else { bytes[at].is_ascii_hexdigit() };
        at += 1;
    }
    fits
}

pub(super) const fn is_card_number(bytes: &[u8]) -> bool {
    let mut rest = bytes;
    let mut count = 0;
    let mut sum = 0;
    while let ([before @ .., digit @ b'0'..=b'9'], 0..20) = (rest, count) {
        let product = (*digit - b'0') as u32 * (1 + count % 2);
        (count, sum) = (count + 1, sum + product / 10 + product % 10);
        rest = if let [_, .., b' ' | b'-'] = before { before.split_at(before.len() - 1).0 } else { before };
    }
    rest.is_empty() && matches!(count, 12..=19) && sum != 0 && sum.is_multiple_of(10)
}

pub(super) const fn is_ulid(bytes: &[u8]) -> bool {
    // 26 digits have 130 bits, of which the first two must be zero.
    let ([b'0'..=b'7', ..], 26) = (bytes, bytes.len()) else { return false };
    let mut rest = bytes;
    while let [digit, after @ ..] = rest {
        if !digit.is_ascii_alphanumeric() || matches!(digit.to_ascii_uppercase(), b'I' | b'L' | b'O' | b'U') {
            return false;
        }
        rest = after;
    }
    true
}
