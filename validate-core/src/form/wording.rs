//! Rewords an issue for the person at a form, who knows nothing of JSON or patterns. The code stays.

use super::input::Place;
use crate::report::message::{self as m, Message};
use crate::report::{Issue, Origin, Param, Params};
use std::string::String;

/// `place` is the issue's. `label` gives the label of a field that the issue names.
pub(super) fn for_people(mut issue: Issue, place: &Place, label: &dyn Fn(&str) -> Option<String>) -> Issue {
    if issue.has_own_message() {
        return issue;
    }
    if [&m::SAME_AS, &m::DIFFERENT, &m::EXACTLY_ONE, &m::AT_LEAST_ONE, &m::AT_MOST_ONE].iter().any(|row| issue.is(row))
    {
        let labelled = |name: &Param| name.as_str().and_then(label).map_or_else(|| name.clone(), Param::from);
        let name = issue.row.params[0];
        match issue.params().get(name) {
            Some(Param::List(fields)) => issue.set_param(name, fields.iter().map(labelled).collect::<Param>()),
            Some(field) => issue.set_param(name, labelled(field)),
            None => {}
        }
    }
    let size = (issue.is(&m::MAX_BYTES) && place.is_file()).then(|| file_size(issue.params())).flatten();
    let Some(row) = size.as_ref().map(|_| &m::MAX_FILE).or_else(|| plain_row(&issue, place)) else { return issue };
    // A catalog's wording for the whole code would bring back what these say.
    for (name, value) in issue.take_params().into_named() {
        if !["expected", "found", "pattern", "reason"].contains(&&*name) {
            issue.set_param(name, value);
        }
    }
    if let Some(size) = size {
        issue.set_param("size", size);
    }
    issue.set_row_keeping_code(row);
    issue
}

fn plain_row(issue: &Issue, place: &Place) -> Option<&'static Message> {
    let is_whole_form = issue.path().is_root();
    Some(match issue.row.code() {
        "invalid_type" if place.is_file() => &m::FILE,
        "invalid_type" => match issue.params().get("expected").and_then(Param::as_str) {
            Some("integer") => &m::WHOLE_NUMBER,
            Some("number") => &m::NUMBER,
            Some("boolean") => &m::YES_OR_NO,
            _ => &m::INVALID_VALUE,
        },
        "pattern" => &m::PATTERN_IN_FORM,
        "eq" if issue.params().get("eq") == Some(&Param::Bool(true)) => &m::CHECKED,
        "input_too_large" => &m::FORM_TOO_LARGE,
        "syntax" | "encoding" | "too_deep" | "too_complex" if is_whole_form => &m::UNREADABLE_FORM,
        "encoding" => &m::UNREADABLE_TEXT,
        "syntax" | "too_deep" | "too_complex" => &m::INVALID_VALUE,
        _ if issue.is(&m::ONE_KEY_OF) => &m::INVALID_VALUE,
        _ if issue.is(&m::INVALID_VALUE_REASON) && issue.origin() == Origin::Type => &m::INVALID_VALUE,
        _ if issue.is(&m::MIN_UTF16) => &m::MIN_CHARS,
        _ if issue.is(&m::MAX_UTF16) => &m::MAX_CHARS,
        _ if issue.is(&m::SHORT_UTF16) => &m::SHORT_CHARS,
        _ if issue.is(&m::LONG_UTF16) => &m::LONG_CHARS,
        _ => return None,
    })
}

/// The greatest size with its unit, rounded down so that a file of that size passes.
fn file_size(params: &Params) -> Option<String> {
    let bytes = params.get("max")?.as_number()?.as_u128()?;
    let is_near = |unit: &u128| bytes >= *unit && bytes % unit <= bytes / 20;
    let (unit, symbol) = [(1_000_000, "MB"), (1000, "kB"), (1, "B")].into_iter().find(|(unit, _)| is_near(unit))?;
    Some(std::format!("{} {symbol}", bytes / unit))
}
