//! International host names (RFC 5890) and mailboxes (RFC 6531), as far as they can be told without Unicode's tables.

use crate::collect::CollectVec;
use crate::rules;
use std::string::String;

#[cfg_attr(unoptimized, inline)]
pub(super) fn is_hostname(text: &str) -> bool {
    if text.len() > 1024 {
        return false;
    }
    let mut length = 0;
    for label in text.split(['.', '\u{3002}', '\u{ff0e}', '\u{ff61}']) {
        let Some(more) = label_length(label) else { return false };
        length += more + 1;
    }
    length <= 254
}

#[cfg_attr(unoptimized, inline)]
pub(super) fn is_mailbox(text: &str) -> bool {
    let Some((local, domain)) = text.rsplit_once('@') else { return false };
    // A character beyond ASCII may stand wherever a letter may.
    let local: String = local.bytes().map(|byte| if byte.is_ascii() { byte.into() } else { 'a' }).collect();
    let domain = if !domain.is_ascii() && is_hostname(domain) { "a" } else { domain };
    rules::mailbox(&std::format!("{local}@{domain}")).is_ok()
}

/// The length of a valid label in its ASCII form.
#[cfg_attr(unoptimized, inline)]
fn label_length(label: &str) -> Option<usize> {
    if label.is_ascii() {
        return rules::hostname(label).ok().map(|()| label.len());
    }
    let chars = label.chars().collect_vec();
    let is_valid = !label.starts_with(|c| c == '-' || is_mark(c))
        && !label.ends_with('-')
        && chars.get(2..4) != Some(&['-', '-'])
        && (0..chars.len()).all(|at| is_allowed(&chars, at));
    is_valid.then(|| "xn--".len() + punycode_length(&chars)).filter(|length| *length <= 63)
}

#[cfg_attr(unoptimized, inline)]
fn is_virama(c: char) -> bool {
    matches!(c, '\u{94d}'..='\u{d4d}') && u32::from(c) % 0x80 == 0x4d
        || matches!(c, '\u{dca}' | '\u{e3a}' | '\u{f84}' | '\u{1039}' | '\u{103a}' | '\u{17d2}')
}

/// The combining marks of the scripts in common use.
#[cfg_attr(unoptimized, inline)]
fn is_mark(c: char) -> bool {
    let is_indic_sign = matches!(c, '\u{900}'..='\u{d7f}') && matches!(u32::from(c) % 0x80, 1..=3 | 0x3c | 0x3e..=0x4c);
    is_indic_sign
        || is_virama(c)
        || matches!(c, '\u{300}'..='\u{36f}' | '\u{483}'..='\u{487}' | '\u{591}'..='\u{5bd}' | '\u{64b}'..='\u{65f}')
        || matches!(c, '\u{e47}'..='\u{e4e}' | '\u{ec8}'..='\u{ecd}' | '\u{17c9}'..='\u{17d3}' | '\u{3099}' | '\u{309a}')
}

/// The exceptions and the rules of context of RFC 5892, and else letters, digits and marks.
#[cfg_attr(unoptimized, inline)]
fn is_allowed(label: &[char], at: usize) -> bool {
    let before = at.checked_sub(1).map_or(' ', |at| label[at]);
    let after = label.get(at + 1).copied().unwrap_or(' ');
    let has = |test: fn(&char) -> bool| label.iter().any(test);
    let is_arabic = |c| matches!(c, '\u{620}'..='\u{6d3}');
    match label[at] {
        '-' | '\u{6fd}' | '\u{6fe}' | '\u{f0b}' | '\u{3007}' => true,
        '\u{640}' | '\u{7fa}' | '\u{302e}' | '\u{302f}' | '\u{3031}'..='\u{3035}' | '\u{303b}' => false,
        '\u{1100}'..='\u{11ff}' | '\u{3164}' | '\u{ff00}'..='\u{ffef}' => false,
        '\u{b7}' => before == 'l' && after == 'l',
        '\u{375}' => matches!(after, '\u{370}'..='\u{3ff}' | '\u{1f00}'..='\u{1fff}'),
        '\u{5f3}' | '\u{5f4}' => matches!(before, '\u{591}'..='\u{5f4}'),
        '\u{30fb}' => has(|c| matches!(c, '\u{3041}'..='\u{30fa}' | '\u{3400}'..='\u{9fff}')),
        '\u{660}'..='\u{669}' => !has(|c| matches!(c, '\u{6f0}'..='\u{6f9}')),
        '\u{200d}' => is_virama(before),
        '\u{200c}' => is_virama(before) || is_arabic(before) && is_arabic(after),
        c => c.is_ascii_alphanumeric() || c.is_alphanumeric() && !c.is_uppercase() || is_mark(c),
    }
}

/// How many characters Punycode (RFC 3492) takes for a label.
#[cfg_attr(unoptimized, inline)]
fn punycode_length(label: &[char]) -> usize {
    let basic = label.iter().filter(|c| c.is_ascii()).count();
    let mut length = basic + usize::from(basic > 0);
    let mut handled = basic;
    let mut code = 128;
    let mut delta = 0;
    let mut bias = 72;
    while let Some(next) = label.iter().map(|c| *c as usize).filter(|c| *c >= code).min() {
        delta += (next - code) * (handled + 1);
        for c in label.iter().map(|c| *c as usize) {
            delta += usize::from(c < next);
            if c != next {
                continue;
            }
            let mut rest = delta;
            for threshold in (1..).map(|digit: usize| (36 * digit).saturating_sub(bias).clamp(1, 26)) {
                length += 1;
                let Some(above) = rest.checked_sub(threshold) else { break };
                rest = above / (36 - threshold);
            }
            bias = adapted_bias(delta / if handled == basic { 700 } else { 2 }, handled + 1);
            (delta, handled) = (0, handled + 1);
        }
        (delta, code) = (delta + 1, next + 1);
    }
    length
}

#[cfg_attr(unoptimized, inline)]
fn adapted_bias(damped: usize, count: usize) -> usize {
    let mut delta = damped + damped / count;
    let mut bias = 0;
    while delta > 455 {
        (delta, bias) = (delta / 35, bias + 36);
    }
    bias + 36 * delta / (delta + 38)
}
