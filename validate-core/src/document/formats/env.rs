//! Environment variables: `APP_DB__PORT` is `db.port`.
//!
//! The tree's text is the variables' names, so that each node knows the name that leads to it.

use super::pairs::Pairs;
use crate::collect::CollectVec;
use crate::document::payload::Document;
use crate::document::text::{self, Capacity};
use crate::document::tree::{Dialect, Tree};
use crate::document::view::Scalar;
use crate::gate::RawReport;
use crate::report::message as m;
use crate::report::{Issue, Segment};
use crate::sort;
use std::collections::HashSet;
use std::ffi::OsStr;
use std::string::{String, ToString};
use std::vec::Vec;

pub(crate) const SEPARATOR: &str = "__";

pub(crate) fn read(
    prefix: &str,
    variables: impl IntoIterator<Item = (impl AsRef<OsStr>, impl AsRef<OsStr>)>,
    capacity: Capacity,
) -> Result<Document<'static>, RawReport> {
    let lead = lead(prefix);
    let mut names = capitals(&lead);
    let start = names.len();
    let mut size = 0;
    let mut raw = RawReport::new();

    let mut ours = Vec::new();
    for (name, value) in variables.into_iter().filter(|(name, _)| is_ours(name.as_ref(), &lead)) {
        size += name.as_ref().len() + value.as_ref().len();
        text::check_size(size, capacity)?;
        match (name.as_ref().to_str(), value.as_ref().to_str()) {
            (Some(name), Some(value)) => ours.push((name.to_string(), Some(value.to_string()))),
            // Without a prefix most variables are someone else's, so one is refused only if it is read.
            (name, _) if start == 0 => ours.extend(name.map(|name| (name.to_string(), None))),
            _ => {
                raw.push(Issue::with(&m::ENCODING, "UTF-8").with_param("variable", name.as_ref().display().to_string()))
            }
        }
    }
    raw.into_result()?;
    // Where both `http_proxy` and `HTTP_PROXY` are set, the one that has the prefix as it is written counts.
    if lead != capitals(&lead) {
        let is_as_written = |name: &str| has_lead(name.as_ref(), &lead, cfg!(windows));
        let mut as_written = HashSet::new();
        for (name, _) in ours.iter().filter(|(name, _)| is_as_written(name)) {
            as_written.insert(name[start..].to_lowercase());
        }
        ours.retain(|(name, _)| is_as_written(name) || !as_written.contains(&name[start..].to_lowercase()));
    }
    // The environment has no order of its own.
    sort::by(&mut ours, Ord::cmp);

    let mut pairs = Pairs::new(capacity.depth, 0..start);
    for (name, value) in ours {
        let first = names.len();
        let mut end = names.len() + start;
        names.push_str(&name);
        let part = |key: &str| {
            let span = first..end + key.len();
            end = span.end + SEPARATOR.len();
            (key.to_lowercase(), span)
        };
        pairs.insert_scalar(
            name[start..].split(SEPARATOR).map(part),
            value.map_or(Scalar::BrokenText, |text| Scalar::Text(text.into())),
        )?;
    }
    Ok(pairs.build().finish(Dialect::Env).with_source(names.into()).into())
}

/// Whether the name begins with `lead`, as that is written or in capitals.
#[cfg_attr(unoptimized, inline)]
pub(crate) fn is_ours(name: &OsStr, lead: &str) -> bool {
    let start = name.as_encoded_bytes().get(..lead.len());
    has_lead(name, lead, cfg!(windows))
        || start.is_some_and(|start| start.iter().copied().eq(lead.bytes().map(capital)))
}

fn capital(byte: u8) -> u8 {
    if byte == b'-' { b'_' } else { byte.to_ascii_uppercase() }
}

/// The prefix as variables usually have it: `MY_APP` for `my-app`.
#[cfg_attr(unoptimized, inline)]
pub(crate) fn capitals(lead: &str) -> String {
    String::from_utf8(lead.bytes().map(capital).collect_vec()).unwrap_or_default()
}

/// A name without what a variable cannot spell.
pub(crate) fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| !matches!(c, '_' | '-')).flat_map(char::to_lowercase)
}

/// On Windows, names have no case.
#[cfg_attr(unoptimized, inline)]
fn has_lead(name: &OsStr, lead: &str, ignores_case: bool) -> bool {
    let start = name.as_encoded_bytes().get(..lead.len());
    start.is_some_and(|start| start == lead.as_bytes() || ignores_case && start.eq_ignore_ascii_case(lead.as_bytes()))
}

/// What the names with that prefix begin with.
pub(crate) fn lead(prefix: &str) -> String {
    let mut lead = prefix.to_string();
    if !prefix.is_empty() && !prefix.ends_with('_') {
        lead.push('_');
    }
    lead
}

/// A key as a part of a variable's name: `POOL_SIZE` for `poolSize`.
pub(crate) fn spelled(key: &str) -> String {
    let mut name = String::new();
    let mut follows_lower_case = false;
    for letter in key.chars() {
        if follows_lower_case && letter.is_uppercase() {
            name.push('_');
        }
        name.extend(if letter == '-' { '_' } else { letter }.to_uppercase());
        follows_lower_case = letter.is_lowercase();
    }
    name
}

/// The variable for a place: `node` is the last one that is there, and `rest` leads on from it.
pub(crate) fn variable<'a>(tree: &Tree<'_>, node: u32, rest: impl Iterator<Item = Segment<'a>>) -> String {
    let mut name = tree.raw(node).to_string();
    for (at, segment) in rest.enumerate() {
        name.push_str(if at == 0 && node == 0 { "" } else { SEPARATOR });
        let Segment::Key(key) = segment else { break };
        name.push_str(&spelled(key));
    }
    name.trim_end_matches('_').to_string()
}

/// Whether two names are equal in their [`letters`].
pub(crate) fn has_same_letters(a: &str, b: &str) -> bool {
    letters(a).eq(letters(b))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_prefix_has_a_case_only_where_names_do() {
        let found = [true, false].map(|ignores_case| super::has_lead("App_Port".as_ref(), "APP_", ignores_case));
        assert_eq!(found, [true, false]);
    }
}
