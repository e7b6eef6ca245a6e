//! Rewords an issue for the person at a form, who knows nothing of JSON or patterns. The code stays.

use super::input::Place;
use crate::report::message::{self as m, Message};
use crate::report::{Issue, Origin, Param, Params, condition};
use std::string::String;
use std::vec::Vec;

/// `place` is the issue's. `label` gives the label of a field that the issue names.
pub(super) fn for_people(mut issue: Issue, place: &Place, label: &dyn Fn(&str) -> Option<String>) -> Issue {
    if issue.has_own_message() {
        return issue;
    }
    if [&m::SAME_AS, &m::EXACTLY_ONE, &m::AT_LEAST_ONE, &m::AT_MOST_ONE, &m::MISSING_FIELDS]
        .iter()
        .any(|row| issue.is(row))
        || issue.row.names_field()
    {
        let labelled = |name: &Param| name.as_str().and_then(label).map_or_else(|| name.clone(), Param::from);
        let name = issue.row.params[0];
        match issue.params().get(name) {
            Some(Param::List(fields)) => issue.set_param(name, fields.iter().map(labelled).collect::<Param>()),
            Some(field) => issue.set_param(name, labelled(field)),
            None => {}
        }
    }
    if let Some((row, argument)) = with_plain_argument(&issue, place) {
        issue.set_param(row.params[0], argument);
        issue.set_row_keeping_code(row);
        return issue;
    }
    let Some(row) = plain_row(&issue, place) else { return issue };
    // A catalog's wording for the whole code would bring back what these say.
    for (name, value) in issue.take_params().into_named() {
        if !["description", "expected", "found", "parses", "pattern", "reason"].contains(&&*name) {
            issue.set_param(name, value);
        }
    }
    issue.set_row_keeping_code(row);
    issue
}

/// The issue with labels for the names in its condition, if it has one.
pub(super) fn with_labelled_condition(mut issue: Issue, label: &dyn Fn(&str) -> Option<String>) -> Issue {
    if let Some(mut when) = issue.params().get(condition::WHEN).cloned() {
        condition::rename_fields(&mut when, label);
        issue.set_param(condition::WHEN, when);
    }
    issue
}

/// The row for an issue whose argument is in a programmer's terms, and that argument in plain ones.
fn with_plain_argument(issue: &Issue, place: &Place) -> Option<(&'static Message, Param)> {
    if issue.is(&m::MAX_BYTES) && place.is_file() {
        return Some((&m::MAX_FILE, file_size(issue.params())?.into()));
    }
    if issue.is(&m::URL_SCHEME) {
        return Some((&m::URL_SCHEME_IN_FORM, each_reworded(issue.params().get("schemes")?, link_prefix)?));
    }
    if issue.is(&m::FILE_TYPE) {
        return Some((&m::FILE_TYPE_IN_FORM, each_reworded(issue.params().get("content_type")?, file_format)?));
    }
    None
}

/// A list of texts in other words, each of them once.
fn each_reworded(list: &Param, reword: fn(&str) -> String) -> Option<Param> {
    let Param::List(items) = list else { return None };
    let mut words = Vec::new();
    for item in items {
        let word = reword(item.as_str()?);
        if !words.contains(&word) {
            words.push(word);
        }
    }
    Some(words.into_iter().collect())
}

/// How a URL of that scheme begins. The rule `url` takes none without a host.
fn link_prefix(scheme: &str) -> String {
    std::format!("{scheme}://")
}

/// What people call the files of a media type: `PNG` for `image/png`, and `image` for `image/*`.
fn file_format(media_type: &str) -> String {
    let media_type = media_type.to_ascii_lowercase();
    let name = match &*media_type {
        "text/plain" => "TXT",
        "audio/mpeg" => "MP3",
        "audio/mp4" => "M4A",
        "video/quicktime" => "MOV",
        "video/x-msvideo" => "AVI",
        "image/x-icon" | "image/vnd.microsoft.icon" => "ICO",
        "application/octet-stream" => "BIN",
        "application/x-zip-compressed" => "ZIP",
        "application/msword" => "DOC",
        "application/vnd.ms-excel" => "XLS",
        "application/vnd.ms-powerpoint" => "PPT",
        "application/vnd.openxmlformats-officedocument.wordprocessingml.document" => "DOCX",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet" => "XLSX",
        "application/vnd.openxmlformats-officedocument.presentationml.presentation" => "PPTX",
        "application/vnd.oasis.opendocument.text" => "ODT",
        "application/vnd.oasis.opendocument.spreadsheet" => "ODS",
        "application/vnd.oasis.opendocument.presentation" => "ODP",
        _ => return format_in_name(&media_type),
    };
    name.into()
}

/// The part of a media type that names its format, as `svg` does in `image/svg+xml`.
fn format_in_name(media_type: &str) -> String {
    let (kind, subtype) = media_type.split_once('/').unwrap_or(("", media_type));
    if subtype == "*" {
        return kind.into();
    }
    let name = subtype.split_once('+').map_or(subtype, |(name, _)| name);
    name.trim_start_matches("x-").trim_start_matches("vnd.").to_ascii_uppercase()
}

fn plain_row(issue: &Issue, place: &Place) -> Option<&'static Message> {
    /// The wordings for programmers that have a plainer twin.
    static TWINS: &[(&Message, &Message)] = &[
        (&m::INPUT_TOO_LARGE, &m::FORM_TOO_LARGE),
        (&m::BODY_TOO_LARGE, &m::FORM_TOO_LARGE),
        (&m::ALIASES_TOO_LARGE, &m::FORM_TOO_LARGE),
        (&m::TOO_MANY_PARTS, &m::FORM_TOO_LARGE),
        (&m::ONE_KEY_OF, &m::INVALID_VALUE),
        (&m::INVALID_VALUE_EXPECTED, &m::INVALID_VALUE),
        (&m::DATE_TIME_PLUS, &m::DATE_TIME),
        (&m::MIN_UTF16, &m::MIN_CHARS),
        (&m::MAX_UTF16, &m::MAX_CHARS),
        (&m::SHORT_UTF16, &m::SHORT_CHARS),
        (&m::LONG_UTF16, &m::LONG_CHARS),
    ];
    if let Some((_, plainer)) = TWINS.iter().find(|(row, _)| issue.is(row)) {
        return Some(plainer);
    }
    // A parser's own words are for programmers too.
    if issue.is(&m::INVALID_VALUE_REASON) && issue.origin() == Origin::Type {
        return Some(&m::INVALID_VALUE);
    }
    let is_whole_form = issue.path().is_root();
    Some(match issue.row.code() {
        "invalid_type" if place.is_file() => &m::FILE,
        "invalid_type" if issue.is(&m::NUMBER) => return None,
        "invalid_type" => match issue.params().get("expected").and_then(Param::as_str) {
            Some("integer") => &m::WHOLE_NUMBER,
            Some("number") => &m::NUMBER,
            Some("boolean") => &m::YES_OR_NO,
            _ => &m::INVALID_VALUE,
        },
        "pattern" | "parses" => &m::PATTERN_IN_FORM,
        "eq" if issue.params().get("eq") == Some(&Param::Bool(true)) => &m::CHECKED,
        "syntax" | "encoding" | "too_deep" | "too_complex" if is_whole_form => &m::UNREADABLE_FORM,
        "encoding" => &m::UNREADABLE_TEXT,
        "syntax" | "too_deep" | "too_complex" => &m::INVALID_VALUE,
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
