//! Addresses, host names and URIs.

use super::calendar::after_digits;
use crate::rules::text::split_at_byte;

pub(super) const fn is_ip(bytes: &[u8]) -> bool {
    is_ipv4(bytes) || is_ipv6(bytes)
}

pub(super) const fn is_ipv4(mut bytes: &[u8]) -> bool {
    let mut count = 0;
    loop {
        let rest = after_digits(bytes);
        let is_octet = matches!(
            bytes.split_at(bytes.len() - rest.len()).0,
            [_] | [b'1'..=b'9', _] | [b'1', _, _] | [b'2', b'0'..=b'4', _] | [b'2', b'5', b'0'..=b'5']
        );
        count += 1;
        match rest {
            [b'.', rest @ ..] if is_octet => bytes = rest,
            _ => return is_octet && rest.is_empty() && count == 4,
        }
    }
}

pub(super) const fn is_ipv6(bytes: &[u8]) -> bool {
    let (mut rest, mut has_gap) = if let [b':', b':', rest @ ..] = bytes { (rest, true) } else { (bytes, false) };
    let mut groups = 0;
    while !rest.is_empty() {
        let (group, after) = split_at_byte(rest, b':');
        groups += match after_hex(group) {
            [] if matches!(group.len(), 1..=4) => 1,
            _ if after.is_empty() && is_ipv4(group) => 2,
            _ => return false,
        };
        rest = match after {
            [_, b':', rest @ ..] if !has_gap => {
                has_gap = true;
                rest
            }
            [_] => return false,
            [_, rest @ ..] | rest => rest,
        };
    }
    if has_gap { groups < 8 } else { groups == 8 }
}

pub(super) const fn after_hex(mut bytes: &[u8]) -> &[u8] {
    while let [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F', rest @ ..] = bytes {
        bytes = rest;
    }
    bytes
}

pub(super) const fn is_hostname(bytes: &[u8]) -> bool {
    // How long the label is so far, and whether it may end here.
    let mut rest = bytes;
    let mut length = 0;
    let mut may_end = false;
    while let [byte, after @ ..] = rest {
        (length, may_end) = match *byte {
            b'.' if may_end => (0, false),
            b'-' if length > 0 => (length + 1, false),
            _ if byte.is_ascii_alphanumeric() => (length + 1, length < 63),
            _ => return false,
        };
        rest = after;
    }
    may_end && bytes.len() <= 253
}

pub(super) const fn is_mac(bytes: &[u8]) -> bool {
    let ([_, _, separator @ (b':' | b'-'), ..], 17) = (bytes, bytes.len()) else { return false };
    let mut at = 0;
    while at < 17 {
        let fits = if at % 3 == 2 { bytes[at] == *separator } else { bytes[at].is_ascii_hexdigit() };
        if !fits {
            return false;
        }
        at += 1;
    }
    true
}

pub(super) const fn is_cidr(bytes: &[u8]) -> bool {
    let (address, [_, length @ ..]) = split_at_byte(bytes, b'/') else { return false };
    let has_leading_zero = matches!(length, [b'0', _, ..]);
    !has_leading_zero && (is_ipv4(address) && is_at_most(length, 32) || is_ipv6(address) && is_at_most(length, 128))
}

pub(super) const fn is_host_and_port(bytes: &[u8]) -> bool {
    if let [b'[', inner @ ..] = bytes {
        let (address, [_, b':', port @ ..]) = split_at_byte(inner, b']') else { return false };
        return is_ipv6(address) && is_at_most(port, 65535);
    }
    let (host, [_, port @ ..]) = split_at_byte(bytes, b':') else { return false };
    let mut last_label = host;
    while let (_, [_, rest @ ..]) = split_at_byte(last_label, b'.') {
        last_label = rest;
    }
    // A name never ends in a number (RFC 1123), so `192.0.2.256` is a wrong address and no name.
    let is_host = if after_digits(last_label).is_empty() { is_ipv4(host) } else { is_hostname(host) };
    is_host && is_at_most(port, 65535)
}

/// Whether they are one to five digits, of a number up to `most`.
const fn is_at_most(mut digits: &[u8], most: u32) -> bool {
    let 1..=5 = digits.len() else { return false };
    let mut number = 0;
    while let [digit @ b'0'..=b'9', rest @ ..] = digits {
        (number, digits) = (number * 10 + (*digit - b'0') as u32, rest);
    }
    digits.is_empty() && number <= most
}

pub(super) fn is_label(label: &str, is_letter: impl Fn(char) -> bool) -> bool {
    (1..=63).contains(&label.chars().count())
        && !label.starts_with('-')
        && !label.ends_with('-')
        && label.chars().all(|c| c == '-' || is_letter(c))
}

// The parts of a URI, by what may stand in them as it is. Each has what those before it have.
const SCHEME: u8 = 1;
const HOST: u8 = 2;
const USER: u8 = 3;
/// A path, a query or a fragment.
const REST: u8 = 4;

/// For each byte, the first part that has it.
static PARTS: [u8; 256] = {
    let (mut parts, mut byte) = ([u8::MAX; 256], 0_u8);
    while byte < 128 {
        parts[byte as usize] = match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'+' | b'-' | b'.' => SCHEME,
            b'_' | b'~' | b'!' | b'$' | b'&'..=b',' | b';' | b'=' => HOST,
            b':' => USER,
            b'@' | b'/' | b'?' => REST,
            _ => u8::MAX,
        };
        byte += 1;
    }
    parts
};

/// What is left after as much as may stand in that part.
const fn after(part: u8, mut bytes: &[u8]) -> &[u8] {
    loop {
        bytes = match bytes {
            [byte, rest @ ..] if PARTS[*byte as usize] <= part => rest,
            [b'%', high, low, rest @ ..] if part != SCHEME && high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => {
                rest
            }
            _ => return bytes,
        };
    }
}

pub(super) const fn is_uri(bytes: &[u8]) -> bool {
    matches!((bytes, after(SCHEME, bytes)), ([b'a'..=b'z' | b'A'..=b'Z', ..], [b':', rest @ ..]) if is_after_scheme(rest))
}

#[cfg(feature = "json")]
pub(super) fn is_relative_reference(text: &str) -> bool {
    // A colon in the first segment would make that segment a scheme.
    !text.split(['/', '?', '#']).next().unwrap_or_default().contains(':') && is_after_scheme(text.as_bytes())
}

const fn is_after_scheme(bytes: &[u8]) -> bool {
    let Some(path) = (if let [b'/', b'/', rest @ ..] = bytes { after_authority(rest) } else { Some(bytes) }) else {
        return false;
    };
    match after(REST, path) {
        [b'#', fragment @ ..] => after(REST, fragment).is_empty(),
        rest => rest.is_empty(),
    }
}

const fn after_authority(bytes: &[u8]) -> Option<&[u8]> {
    // Most have only a host, and so need not be read again from the start.
    if let rest @ ([] | [b'/', ..]) = after(HOST, bytes) {
        return Some(rest);
    }
    let place = if let [b'@', place @ ..] = after(USER, bytes) { place } else { bytes };
    let mut rest = match place {
        [b'[', inner @ ..] => match split_at_byte(inner, b']') {
            (address, [_, rest @ ..]) if is_ipv6(address) || is_future_address(address) => rest,
            _ => return None,
        },
        _ => after(HOST, place),
    };
    if let [b':', port @ ..] = rest {
        rest = after_digits(port);
    }
    if matches!(rest, [] | [b'/' | b'?' | b'#', ..]) { Some(rest) } else { None }
}

const fn is_future_address(bytes: &[u8]) -> bool {
    let [b'v' | b'V', version @ ..] = bytes else { return false };
    let [b'.', address @ ..] = after_hex(version) else { return false };
    address.len() + 1 < version.len()
        && !address.is_empty()
        && split_at_byte(address, b'%').1.is_empty()
        && after(USER, address).is_empty()
}
