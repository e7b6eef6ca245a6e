//! Email addresses.

use super::network::{is_hostname, is_label};
use crate::rules::text::split_at_byte;

/// What may stand in a local part without quotes (RFC 5322 `atext`).
const fn is_atom_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric()
        || matches!(byte, b'!' | b'#'..=b'\'' | b'*' | b'+' | b'-' | b'/' | b'=' | b'?' | b'^'..=b'`' | b'{'..=b'~')
}

fn is_dotted_local_part(local: &str) -> bool {
    local.len() <= 64 && local.split('.').all(|atom| !atom.is_empty() && atom.bytes().all(is_atom_byte))
}

// The states of an automaton for ASCII addresses. Each is the position of its six bits in a row.
const REFUSED: u8 = 0;
const BEFORE_ATOM: u8 = 6;
const IN_ATOM: u8 = 12;
const BEFORE_DOMAIN: u8 = 18;
const IN_FIRST_LABEL: u8 = 24;
const AT_FIRST_HYPHEN: u8 = 30;
const BEFORE_LABEL: u8 = 36;
/// A last label of digits would make the domain an IP address.
const IN_DIGITS: u8 = 42;
const IN_LABEL: u8 = 48;
const AT_HYPHEN: u8 = 54;

const fn next(state: u8, byte: u8) -> u8 {
    match (state, byte) {
        (BEFORE_ATOM | IN_ATOM, _) if is_atom_byte(byte) => IN_ATOM,
        (IN_ATOM, b'.') => BEFORE_ATOM,
        (IN_ATOM, b'@') => BEFORE_DOMAIN,
        (BEFORE_DOMAIN..=AT_FIRST_HYPHEN, _) if byte.is_ascii_alphanumeric() => IN_FIRST_LABEL,
        (IN_FIRST_LABEL | AT_FIRST_HYPHEN, b'-') => AT_FIRST_HYPHEN,
        (IN_FIRST_LABEL | IN_DIGITS | IN_LABEL, b'.') => BEFORE_LABEL,
        (BEFORE_LABEL | IN_DIGITS, b'0'..=b'9') => IN_DIGITS,
        (BEFORE_LABEL..=AT_HYPHEN, _) if byte.is_ascii_alphanumeric() => IN_LABEL,
        (IN_DIGITS..=AT_HYPHEN, b'-') => AT_HYPHEN,
        _ => REFUSED,
    }
}

/// For each byte, the next state of every state, so that a step is one shift and has no branch.
static ROWS: [u64; 256] = {
    let (mut rows, mut at) = ([0; 256], 0);
    while at < 128 * 10 {
        let byte = at / 10;
        let state = (at % 10 * 6) as u8;
        rows[byte] |= (next(state, byte as u8) as u64) << state;
        at += 1;
    }
    rows
};

/// The verdict on an address, unless it needs Unicode's tables.
#[inline]
pub(super) const fn is_ascii_address(bytes: &[u8]) -> Option<bool> {
    let mut state = BEFORE_ATOM as u64;
    let mut at = 0;
    while at < bytes.len() {
        (state, at) = (ROWS[bytes[at] as usize] >> (state & 63), at + 1);
    }
    if state & 63 != IN_LABEL as u64 {
        return if bytes.is_ascii() { Some(false) } else { None };
    }
    // No part of a short address can be too long.
    Some(bytes.len() <= 64 || has_short_parts(bytes))
}

const fn has_short_parts(bytes: &[u8]) -> bool {
    matches!(split_at_byte(bytes, b'@'), (local, [_, domain @ ..]) if bytes.len() <= 254 && local.len() <= 64 && is_hostname(domain))
}

pub(super) fn is_international(text: &str) -> bool {
    text.len() <= 254
        && text.split_once('@').is_some_and(|(local, domain)| is_dotted_local_part(local) && is_domain(domain))
}

fn is_domain(domain: &str) -> bool {
    // Marks that scripts need inside words, but that Unicode does not count as alphabetic.
    let is_mark = |c| {
        matches!(c, '\u{b7}' | '\u{300}'..='\u{36f}' | '\u{900}'..='\u{963}' | '\u{971}'..='\u{df3}'
            | '\u{e47}'..='\u{e4e}' | '\u{ec8}'..='\u{ecd}' | '\u{1037}'..='\u{103a}' | '\u{17c9}'..='\u{17d3}'
            | '\u{3099}'..='\u{309a}' | '\u{30fb}')
    };
    // Unicode counts the Hangul fillers as letters, but they show as nothing.
    let is_blank = |c| matches!(c, '\u{115f}' | '\u{1160}' | '\u{3164}' | '\u{ffa0}');
    let fits = |label: &str| {
        label.starts_with(char::is_alphanumeric)
            && is_label(label, |c| (c.is_alphanumeric() || is_mark(c)) && !is_blank(c))
    };
    domain.rsplit_once('.').is_some_and(|(_, last)| !last.chars().all(char::is_numeric)) && domain.split('.').all(fits)
}

#[cfg(feature = "json")]
pub(super) fn is_mailbox(text: &str) -> bool {
    use super::network::{is_ipv4, is_ipv6};
    let Some((local, domain)) = text.rsplit_once('@') else { return false };
    let domain_fits = match domain.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        Some(address) => match address.split_once(':') {
            Some((tag, address)) => tag.eq_ignore_ascii_case("IPv6") && is_ipv6(address.as_bytes()),
            None => is_ipv4(address.as_bytes()),
        },
        None => is_hostname(domain.as_bytes()),
    };
    domain_fits && (is_dotted_local_part(local) || is_quoted(local))
}

#[cfg(feature = "json")]
fn is_quoted(local: &str) -> bool {
    let Some(inner) = local.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else { return false };
    let mut escaped = false;
    let fits = |byte: u8| {
        let fits = (b' '..=b'~').contains(&byte) && (escaped || byte != b'"');
        escaped = !escaped && byte == b'\\';
        fits
    };
    local.len() <= 64 && inner.bytes().all(fits) && !escaped
}
