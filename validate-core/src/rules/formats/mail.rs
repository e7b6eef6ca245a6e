//! Email addresses.

use super::network::is_label;

/// May stand in a local part without quotes (RFC 5322 `atext`).
const ATOM: u8 = 1;
/// An ASCII letter or digit.
const ALNUM: u8 = 2;

static CLASSES: [u8; 256] = {
    let mut classes = [0; 256];
    let mut byte = 0_u8;
    while byte < 128 {
        classes[byte as usize] = match byte {
            _ if byte.is_ascii_alphanumeric() => ATOM | ALNUM,
            b'!' | b'#'..=b'\'' | b'*' | b'+' | b'-' | b'/' | b'=' | b'?' | b'^'..=b'`' | b'{'..=b'~' => ATOM,
            _ => 0,
        };
        byte += 1;
    }
    classes
};

/// The position of the `@` after a local part of dot-separated atoms.
#[inline]
fn dotted_local_part(bytes: &[u8]) -> Option<usize> {
    let mut atom = 0;
    for (at, &byte) in bytes.iter().enumerate() {
        if CLASSES[usize::from(byte)] & ATOM != 0 {
            continue;
        }
        match byte {
            b'.' if at > atom => atom = at + 1,
            b'@' if at > atom && at <= 64 => return Some(at),
            _ => break,
        }
    }
    None
}

pub(super) fn is_everyday(text: &str) -> bool {
    let Some(at) = dotted_local_part(text.as_bytes()).filter(|_| text.len() <= 254) else { return false };
    let domain = &text.as_bytes()[at + 1..];
    let ends_well = |label: &[u8]| matches!(label.last(), Some(last) if *last != b'-') && label.len() <= 63;
    let mut label = 0;
    for (end, &byte) in domain.iter().enumerate() {
        if CLASSES[usize::from(byte)] & ALNUM != 0 {
            continue;
        }
        match byte {
            b'.' if ends_well(&domain[label..end]) => label = end + 1,
            b'-' if end > label => {}
            0x80.. => return is_international(&text[at + 1..]),
            _ => return false,
        }
    }
    // A last label of digits would make the domain an IP address.
    let last = &domain[label..];
    label > 0 && ends_well(last) && !last.iter().all(u8::is_ascii_digit)
}

fn is_international(domain: &str) -> bool {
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
    use super::network::{is_hostname, is_ipv4, is_ipv6};
    let Some((local, domain)) = text.rsplit_once('@') else { return false };
    let domain_fits = match domain.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        Some(address) => match address.split_once(':') {
            Some((tag, address)) => tag.eq_ignore_ascii_case("IPv6") && is_ipv6(address),
            None => is_ipv4(address),
        },
        None => is_hostname(domain),
    };
    domain_fits && (dotted_local_part(text.as_bytes()) == Some(local.len()) || is_quoted(local))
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
