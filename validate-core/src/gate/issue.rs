//! What an issue may say about a secret, and about an argument that the sender must not learn.

use crate::report::message::{self as m, Message};
use crate::report::{Issue, Origin, Param};
use crate::validate::info::When;

/// The parameters that tell of a value's size or form, or of where it came from, and never what it is or is not.
const HARMLESS: &[&str] = &[
    "min",
    "max",
    "gt",
    "lt",
    "len",
    "multiple_of",
    "pattern",
    "contains",
    "starts_with",
    "ends_with",
    "format",
    "schemes",
    "version",
    "parses",
    "content_type",
    "same_as",
    "exactly_one",
    "at_least_one",
    "at_most_one",
    "expected",
    "found",
    "encoding",
    "rule",
    "advice",
    "fields",
    "feature",
    "key",
    "default",
    "variable",
    "new_variable",
    "source",
    "when",
];

/// The parameters that hold the value, or what it was compared with. An issue of the user's own keeps all others.
const REVEALING: &[&str] = &["value", "eq", "ne", "one_of", "none_of", "does_not_contain", "suggestion"];

/// The parameters of the `validator` crate's bounds.
const THEIR_BOUNDS: &[&str] = &["min", "max", "equal", "exclusive_min", "exclusive_max"];

/// Stands in a message of the user's for an argument that it names and may not show.
const HIDDEN: &str = "…";

/// Whether the HTTP header of that name carries credentials.
#[cfg(any(feature = "axum", feature = "actix", feature = "utoipa"))]
pub(crate) fn is_secret_header(name: &str) -> bool {
    ["authorization", "proxy-authorization", "cookie"].iter().any(|secret| secret.eq_ignore_ascii_case(name))
}

/// Marks an issue as being about a secret, and leaves it only the parameters that are known to be harmless.
pub(crate) fn redact(mut issue: Issue) -> Issue {
    let origin = issue.origin();
    let is_near_field = issue.is(&m::UNKNOWN_FIELD_NEAR);
    let has_fixed_words = [&m::DIFFERENT, &m::ONE_KEY_OF, &m::SYNTAX, &m::IO].iter().any(|row| issue.is(row));
    let is_users_own = issue.is(&m::CUSTOM);
    keep_params(&mut issue, &|name, value| match (origin, name) {
        (_, "value") => false,
        (_, "key" | "default") if *value == Param::Bool(true) => true,
        (Origin::OtherCrate, _) => THEIR_BOUNDS.contains(&name) && value.as_number().is_some(),
        (_, "suggestion") => is_near_field,
        (Origin::Type, _) => true,
        _ if is_users_own => !REVEALING.contains(&name),
        _ => has_fixed_words || HARMLESS.contains(&name),
    });
    issue.mark_secret();
    issue
}

/// Drops the other parameters. A message of the table that needs one of them gives way to a vaguer one.
fn keep_params(issue: &mut Issue, is_kept: &dyn Fn(&str, &Param) -> bool) {
    for (name, value) in issue.take_params().into_named() {
        if is_kept(&name, &value) {
            issue.set_param(name, value);
        } else if issue.template_names(&name) {
            issue.set_param(name, HIDDEN);
        }
    }
    let lacks = |name: &&str| issue.params().get(name).is_none();
    if !issue.row.params.iter().any(lacks) {
        return;
    }
    if issue.is(&m::ONE_OF_NEAR) && !lacks(&"one_of") {
        issue.row = &m::ONE_OF;
    } else if issue.is(&m::INVALID_VALUE_REASON) {
        issue.row = &m::INVALID_VALUE;
    } else {
        issue.set_row_keeping_code(&m::CUSTOM);
    }
}

/// Withholds an argument that comes from the context: a token, say, or the names that are taken.
///
/// It stays where the user's `message` names it, and `include_values` brings it back.
pub fn withhold_argument(mut issue: Issue) -> Issue {
    let (Some(argument), false) = (issue.row.params.first(), issue.is_unchecked()) else { return issue };
    let is_named = issue.template_names(argument);
    let row = issue.row;
    let params = issue.params().clone();
    keep_params(&mut issue, &|name, _| if name == *argument { is_named } else { name != "suggestion" });
    issue.withholding(row, params)
}

/// Takes out an argument that was computed from the input. If it is simply another field, that field's name stands in
/// its place. A value that fails beside a secret may be that secret, or hold it.
pub fn name_argument(mut issue: Issue, field: Option<&'static str>, reads_secret: bool) -> Issue {
    if issue.is_unchecked() {
        return issue;
    }
    let row = issue.row;
    let stand_in = match (field, row.code()) {
        (Some(_), "eq") => &m::SAME_AS,
        (Some(_), "ne") => &m::DIFFERENT,
        (Some(_), "too_small" | "too_large" | "too_short" | "too_long" | "multiple_of") => row,
        (Some(_), "one_of") => &m::ONE_OF_FIELD,
        (Some(_), "none_of") => &m::NONE_OF_FIELD,
        (Some(_), "contains") => &m::CONTAINS_FIELD,
        (Some(_), "does_not_contain") => &m::DOES_NOT_CONTAIN_FIELD,
        (Some(_), "starts_with") => &m::STARTS_WITH_FIELD,
        (Some(_), "ends_with") => &m::ENDS_WITH_FIELD,
        _ => direction(row),
    };
    issue.take_params();
    issue.set_row_keeping_code(stand_in);
    // A message of the user's may name the argument too.
    let named = if issue.has_own_message() { row.params.first() } else { None };
    for name in stand_in.params.first().into_iter().chain(named) {
        issue.set_param(*name, field.unwrap_or(HIDDEN));
    }
    if reads_secret { redact(issue) } else { issue }
}

/// The message that says on which side of a bound the value is, and not where the bound is.
fn direction(row: &Message) -> &'static Message {
    let (is_date, counts_items) = (row.id.contains("-date"), row.id.ends_with("-items"));
    match row.code() {
        "too_small" if is_date => &m::TOO_EARLY,
        "too_large" if is_date => &m::TOO_LATE,
        "too_small" => &m::TOO_SMALL,
        "too_large" => &m::TOO_LARGE,
        "too_short" if counts_items => &m::TOO_FEW,
        "too_long" if counts_items => &m::TOO_MANY,
        "too_short" => &m::TOO_SHORT,
        "too_long" => &m::TOO_LONG,
        _ => &m::CUSTOM,
    }
}

/// A condition as an issue may say it. Of a secret, and inside one, it tells only whether a field is given or empty.
pub(crate) fn shown_condition(when: &When, is_in_secret: bool) -> Option<Param> {
    let is_secret = is_in_secret || (when.tells_secret)();
    when.condition.to_param(&|_, value| (!is_secret).then(|| value.value().0))
}

impl Issue {
    /// About how many bytes the withheld parameters take.
    pub(crate) fn withheld_weight(&self) -> usize {
        self.withheld().map_or(0, |withheld| withheld.0.1.weight())
    }
}

#[cfg(feature = "decode")]
impl Issue {
    /// Keeps a parser's own words, which may quote the value, for `include_values`.
    pub(crate) fn withholding_reason(self, reason: &super::Sensitive<alloc::string::String>) -> Self {
        let row = &m::INVALID_VALUE_REASON;
        self.withholding(row, crate::report::Params::one(&row.params[0], reason.0.clone().into()))
    }
}
