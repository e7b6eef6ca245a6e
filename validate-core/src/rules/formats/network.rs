//! Addresses, host names and URIs.

use core::net::{Ipv4Addr, Ipv6Addr};

pub(super) fn is_ipv4(text: &str) -> bool {
    text.parse::<Ipv4Addr>().is_ok()
}

pub(super) fn is_ipv6(text: &str) -> bool {
    text.parse::<Ipv6Addr>().is_ok()
}

pub(super) fn is_hostname(text: &str) -> bool {
    let is_label = |label: &[u8]| {
        !matches!(label, [] | [b'-', ..] | [.., b'-'])
            && label.len() <= 63
            && label.iter().all(|byte| byte.is_ascii_alphanumeric() || *byte == b'-')
    };
    text.len() <= 253 && text.as_bytes().split(|byte| *byte == b'.').all(is_label)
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
fn after(part: u8, mut bytes: &[u8]) -> &[u8] {
    loop {
        let end = bytes.iter().position(|byte| PARTS[usize::from(*byte)] > part).unwrap_or(bytes.len());
        bytes = match &bytes[end..] {
            [b'%', high, low, rest @ ..] if part != SCHEME && high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => {
                rest
            }
            rest => return rest,
        };
    }
}

pub(super) fn is_uri(text: &str) -> bool {
    text.as_bytes().first().is_some_and(u8::is_ascii_alphabetic)
        && after(SCHEME, text.as_bytes()).strip_prefix(b":").is_some_and(is_after_scheme)
}

#[cfg(feature = "json")]
pub(super) fn is_relative_reference(text: &str) -> bool {
    // A colon in the first segment would make that segment a scheme.
    !text.split(['/', '?', '#']).next().unwrap_or_default().contains(':') && is_after_scheme(text.as_bytes())
}

fn is_after_scheme(bytes: &[u8]) -> bool {
    let path = bytes.strip_prefix(b"//").map_or(Some(bytes), after_authority);
    path.is_some_and(|path| match after(REST, path) {
        [b'#', fragment @ ..] => after(REST, fragment).is_empty(),
        rest => rest.is_empty(),
    })
}

fn after_authority(bytes: &[u8]) -> Option<&[u8]> {
    // Most have only a host, and so need not be read again from the start.
    if let rest @ ([] | [b'/', ..]) = after(HOST, bytes) {
        return Some(rest);
    }
    let place = after(USER, bytes).strip_prefix(b"@").unwrap_or(bytes);
    let mut rest = after(HOST, place);
    if let [b'[', inner @ ..] = place {
        let end = inner.iter().position(|byte| *byte == b']')?;
        core::str::from_utf8(&inner[..end]).ok().filter(|address| is_ipv6(address) || is_future_address(address))?;
        rest = &inner[end + 1..];
    }
    if let [b':', port @ ..] = rest {
        rest = &port[port.iter().take_while(|byte| byte.is_ascii_digit()).count()..];
    }
    matches!(rest, [] | [b'/' | b'?' | b'#', ..]).then_some(rest)
}

fn is_future_address(text: &str) -> bool {
    let Some((version, address)) = text.strip_prefix(['v', 'V']).and_then(|rest| rest.split_once('.')) else {
        return false;
    };
    !version.is_empty()
        && version.bytes().all(|byte| byte.is_ascii_hexdigit())
        && !address.is_empty()
        && !address.contains('%')
        && after(USER, address.as_bytes()).is_empty()
}
