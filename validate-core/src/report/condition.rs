//! The condition under which a rule holds, as an issue's parameter `when`, and in words.
//!
//! ```text
//! {"all": [{"field": "kind", "one_of": ["a", "b"]}, {"field": "note", "given": false}]}
//!
//! kind is one of "a", "b" and note is not given
//! ```

use super::Param;
use alloc::string::String;
use alloc::vec::Vec;

/// The name of the parameter.
pub(crate) const WHEN: &str = "when";

/// Each phrase by its id in a catalog, in English.
pub(crate) const PHRASES: &[(&str, &str)] = &[
    ("when-message", "{message} when {condition}"),
    ("when-aside", "{message} (when {condition})"),
    ("when-and", "{first} and {second}"),
    ("when-or", "{first} or {second}"),
    ("when-is", "{field} is {value}"),
    ("when-is-not", "{field} is not {value}"),
    ("when-one-of", "{field} is one of {value}"),
    ("when-none-of", "{field} is not one of {value}"),
    ("when-given", "{field} is given"),
    ("when-not-given", "{field} is not given"),
    ("when-empty", "{field} is empty"),
    ("when-not-empty", "{field} is not empty"),
];

/// Fills the phrase of that id, in some language.
pub(crate) type Phrases<'a> = &'a dyn Fn(&str, &[(&'static str, &str)]) -> Option<String>;

pub(crate) fn english(id: &str, arguments: &[(&'static str, &str)]) -> Option<String> {
    let (_, template) = PHRASES.iter().find(|(other, _)| *other == id)?;
    let mut params = super::Params::default();
    for (name, text) in arguments {
        params.set((*name).into(), String::from(*text).into());
    }
    Some(super::message::render(template, &params))
}

/// The test of one field.
pub(crate) fn test(field: &'static str, name: &str, argument: Param) -> Param {
    Param::Map(alloc::vec![("field".into(), field.into()), (name.into(), argument)])
}

/// `all` or `any` of the conditions.
pub(crate) fn joined(name: &str, mut parts: Vec<Param>) -> Param {
    if parts.len() == 1 { parts.remove(0) } else { Param::Map(alloc::vec![(name.into(), Param::List(parts))]) }
}

/// The message with its condition. `None` if a phrase is lacking, or the parameter is one of the user's own.
pub(crate) fn framed(message: &str, condition: &Param, phrases: Phrases<'_>) -> Option<String> {
    // After a question, a list or a parser's words, the condition would read as a part of those.
    let is_one_clause = ![": ", "; ", "：", "；", "?", "？"].iter().any(|mark| message.contains(mark));
    phrases(
        if is_one_clause { "when-message" } else { "when-aside" },
        &[("message", message), ("condition", &in_words(condition, None, phrases)?)],
    )
}

/// `around` is the phrase that joins it to others.
fn in_words(condition: &Param, around: Option<&str>, phrases: Phrases<'_>) -> Option<String> {
    let Param::Map(members) = condition else { return None };
    let (name, argument) = members.iter().find(|(name, _)| name != "field")?;
    let id = match (name.as_str(), argument) {
        ("all", Param::List(parts)) => return list_in_words("when-and", parts, around, phrases),
        ("any", Param::List(parts)) => return list_in_words("when-or", parts, around, phrases),
        ("eq", _) => "when-is",
        ("ne", _) => "when-is-not",
        ("one_of", _) => "when-one-of",
        ("none_of", _) => "when-none-of",
        ("given", Param::Bool(true)) => "when-given",
        ("given", Param::Bool(false)) => "when-not-given",
        ("empty", Param::Bool(true)) => "when-empty",
        ("empty", Param::Bool(false)) => "when-not-empty",
        _ => return None,
    };
    let (_, field) = members.iter().find(|(name, _)| name == "field")?;
    phrases(id, &[("field", field.as_str()?), ("value", &argument.quoted())])
}

fn list_in_words(id: &str, parts: &[Param], around: Option<&str>, phrases: Phrases<'_>) -> Option<String> {
    let (first, others) = parts.split_first()?;
    let mut words = in_words(first, Some(id), phrases)?;
    for part in others {
        words = phrases(id, &[("first", &words), ("second", &in_words(part, Some(id), phrases)?)])?;
    }
    Some(if around.is_some_and(|around| around != id) { alloc::format!("({words})") } else { words })
}

/// Gives the fields in a condition other names, where `rename` has one.
#[cfg(feature = "query")]
pub(crate) fn rename_fields(condition: &mut Param, rename: &dyn Fn(&str) -> Option<String>) {
    let Param::Map(members) = condition else { return };
    for (name, value) in members {
        match (name.as_str(), value) {
            ("all" | "any", Param::List(parts)) => parts.iter_mut().for_each(|part| rename_fields(part, rename)),
            ("field", field) => {
                if let Some(name) = field.as_str().and_then(rename) {
                    *field = name.into();
                }
            }
            _ => {}
        }
    }
}

/// Whether a condition has a test of that field.
#[cfg(feature = "config")]
pub(crate) fn tests_field(condition: &Param, field: &str) -> bool {
    let Param::Map(members) = condition else { return false };
    members.iter().any(|(name, value)| match (name.as_str(), value) {
        ("all" | "any", Param::List(parts)) => parts.iter().any(|part| tests_field(part, field)),
        (name, value) => name == "field" && value.as_str() == Some(field),
    })
}
