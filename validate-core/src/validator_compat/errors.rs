//! From the `validator` crate's errors to ours, and back.

use crate::document::value;
use crate::report::message as m;
use crate::report::{Issue, Origin, Param, Path, Report, Segment};
use crate::validate::verdict::RuleOutput;
use core::fmt;
use std::borrow::Cow;
use std::boxed::Box;
use std::string::{String, ToString};
use std::vec::Vec;
use validator::{ValidationError, ValidationErrors, ValidationErrorsKind as Kind};

/// The key of the errors that are about a struct as a whole.
const WHOLE: &str = "__all__";

/// Our codes, and theirs for the same rule.
const CODES: &[(&str, &str)] = &[
    ("too_short", "length"),
    ("too_long", "length"),
    ("too_small", "range"),
    ("too_large", "range"),
    ("pattern", "regex"),
    ("same_as", "must_match"),
    ("no_control", "non_control_character"),
    ("missing", "required"),
    ("ipv4", "ip"),
    ("ipv6", "ip"),
];

/// The same for parameters.
const PARAMS: &[(&str, &str)] = &[
    ("len", "equal"),
    ("gt", "exclusive_min"),
    ("lt", "exclusive_max"),
    ("contains", "needle"),
    ("does_not_contain", "needle"),
];

/// The codes that are the same on both sides.
const SHARED: &[&str] = &["email", "url", "ip", "credit_card", "contains", "does_not_contain"];

/// Marks an issue that a rule on a whole struct has found.
#[derive(Debug)]
pub(super) struct OfWhole;

impl fmt::Display for OfWhole {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a rule on the whole value does not hold")
    }
}

impl core::error::Error for OfWhole {}

/// Converts an error of the `validator` crate, and keeps its code, message and parameters.
///
/// Needs the feature `validator`.
impl From<ValidationError> for Issue {
    fn from(error: ValidationError) -> Self {
        let mut params: Vec<_> = error.params.into_iter().collect();
        params.sort_by(|a, b| a.0.cmp(&b.0));
        let issue =
            params.into_iter().fold(Self::new(error.code).with_origin(Origin::OtherCrate), |issue, (name, value)| {
                issue.with_param(name, &value)
            });
        error.message.into_iter().fold(issue, Self::with_message)
    }
}

impl RuleOutput for Result<(), ValidationError> {
    fn issues(self, take: impl FnMut(Issue)) {
        self.map_err(Issue::from).issues(take);
    }
}

/// Converts the errors of the `validator` crate, with the fields sorted by name.
///
/// Needs the feature `validator`.
///
/// The parameters `value` and `other`, in which that crate's derive puts the input, are left out.
impl From<ValidationErrors> for Report {
    fn from(errors: ValidationErrors) -> Self {
        let mut report = Self::new();
        flatten(errors, &Path::root(), &mut report);
        report
    }
}

fn flatten(errors: ValidationErrors, parent: &Path, report: &mut Report) {
    let mut fields: Vec<_> = errors.0.into_iter().collect();
    fields.sort_by(|a, b| (a.0 == WHOLE, &a.0).cmp(&(b.0 == WHOLE, &b.0)));
    for (name, kind) in fields {
        // A list that is validated on its own keeps its items under a name that is no field's.
        let path = if name == WHOLE || name == "_tmp_validator" { parent.clone() } else { parent.clone().join(&*name) };
        match kind {
            Kind::Struct(inner) => flatten(*inner, &path, report),
            Kind::List(items) => {
                for (at, item) in items {
                    flatten(*item, &path.clone().join(at), report);
                }
            }
            Kind::Field(errors) => report.extend(errors.into_iter().map(|mut error| {
                error.params.retain(|name, _| name != "value" && name != "other");
                let issue = Issue::from(error).under(path.clone());
                if name == WHOLE { issue.caused_by(Box::new(OfWhole)) } else { issue }
            })),
        }
    }
}

/// Converts a report to the errors of the `validator` crate, with that crate's codes for the rules that it has.
///
/// Needs the feature `validator`.
///
/// As in `validator`, those rules have a message only if the attribute gives one. Fields keep the names that they have
/// in the input.
impl From<Report> for ValidationErrors {
    fn from(report: Report) -> Self {
        let mut errors = Self::new();
        for issue in &report {
            let mut path: Vec<_> = issue.path().segments().collect();
            path.extend(
                core::error::Error::source(issue)
                    .is_some_and(|cause| cause.is::<OfWhole>())
                    .then_some(Segment::Key(WHOLE)),
            );
            insert(&mut errors, &path, theirs(issue));
        }
        errors
    }
}

fn theirs(issue: &Issue) -> ValidationError {
    let find = |table: &[(&str, &'static str)], ours: &str| table.iter().find(|row| row.0 == ours).map(|row| row.1);
    let is_built_in = !issue.is(&m::CUSTOM);
    let code = find(CODES, issue.code()).filter(|_| is_built_in);
    let is_their_rule = !is_built_in || find(CODES, issue.row.code()).is_some() || SHARED.contains(&issue.row.code());
    let param = |(name, value): (&str, &Param)| {
        let theirs = find(PARAMS, name).filter(|_| is_built_in);
        (theirs.map_or_else(|| name.to_string().into(), Cow::Borrowed), value::from_param(value))
    };
    ValidationError {
        code: code.map_or_else(|| issue.code().to_string().into(), Cow::Borrowed),
        message: (issue.has_own_message() || !is_their_rule).then(|| issue.message().into_owned().into()),
        params: issue.params().iter().map(param).collect(),
    }
}

/// A name in their tree holds errors, or fields, or items. What would be a second kind goes one level down.
fn insert(errors: &mut ValidationErrors, path: &[Segment<'_>], error: ValidationError) {
    let (name, rest): (String, _) = match path {
        [] => (WHOLE.into(), path),
        [Segment::Key(name), rest @ ..] => ((*name).into(), rest),
        [Segment::Index(index), rest @ ..] => (index.to_string(), rest),
    };
    let kind = errors.0.entry(name.into()).or_insert_with(|| match rest {
        [] => Kind::Field(Vec::new()),
        [Segment::Index(_), ..] => Kind::List(Default::default()),
        _ => Kind::Struct(Box::default()),
    });
    match (&mut *kind, rest) {
        (Kind::Field(errors), []) => errors.push(error),
        (Kind::List(items), [Segment::Index(index), rest @ ..]) => {
            insert(items.entry(*index).or_default(), rest, error)
        }
        (Kind::Struct(inner), _) => insert(inner, rest, error),
        _ => {
            let mut inner = ValidationErrors::new();
            match core::mem::replace(kind, Kind::Field(Vec::new())) {
                Kind::List(items) => {
                    inner.0.extend(items.into_iter().map(|(at, item)| (at.to_string().into(), Kind::Struct(item))))
                }
                own => inner.0.extend([(WHOLE.into(), own)]),
            }
            insert(&mut inner, rest, error);
            *kind = Kind::Struct(inner.into());
        }
    }
}
