//! Which catalogs serve a locale, and in which order.

use std::string::String;
use std::vec::Vec;
use unic_langid::LanguageIdentifier;

/// `zh-Hant-TW`, `zh-Hant`, `zh`.
pub(super) fn fallbacks(locale: &str) -> impl Iterator<Item = &str> + Clone {
    core::iter::successors(Some(locale), |tag| Some(tag.rsplit_once(['-', '_'])?.0))
}

pub(super) fn is_same(a: &str, b: &str) -> bool {
    a.len() == b.len() && a.replace('_', "-").eq_ignore_ascii_case(&b.replace('_', "-"))
}

/// The language, and the script if the tag tells it. Chinese is mostly named by its region alone.
fn language_and_script(tag: &str) -> Option<(String, Option<String>)> {
    // Extensions, as in `zh-TW-u-nu-hanidec`, do not parse.
    let id: LanguageIdentifier = fallbacks(tag).find_map(|tag| tag.parse().ok())?;
    let implied = match (id.language.as_str(), id.region.as_ref().map(|region| region.as_str())) {
        ("zh", Some("TW" | "HK" | "MO")) => Some("Hant"),
        ("zh", _) => Some("Hans"),
        _ => None,
    };
    let script = id.script.as_ref().map(|script| script.as_str()).or(implied);
    Some((id.language.as_str().into(), script.map(String::from)))
}

/// The locales to ask for a message, the nearest first. `added` has those of the user's catalogs.
///
/// For `zh-TW` that is `zh-TW`, then `zh-Hant` and `zh-HK`, then `zh`. For `it-CH` it is `it-CH`, `it`, and then `it-IT`.
pub(super) fn candidates<'a>(locale: &'a str, added: &[&'a str]) -> Vec<&'a str> {
    let mut all: Vec<_> = fallbacks(locale).collect();
    let Some((language, script)) = language_and_script(locale) else { return all };
    // The built-in English is no catalog, so that of another region would always come before it.
    if language == super::ENGLISH {
        return all;
    }
    let (mut same_script, mut others) = (Vec::new(), Vec::new());
    for &other in added.iter().filter(|other| !all.iter().any(|tag| is_same(tag, other))) {
        let Some((other_language, other_script)) = language_and_script(other) else { continue };
        match (&script, other_script) {
            _ if other_language != language => {}
            (Some(script), Some(other_script)) if *script != other_script => {}
            (Some(_), Some(_)) if all.len() > 1 => same_script.push(other),
            _ => others.push(other),
        }
    }
    // One that is for the script as a whole comes before another region's.
    same_script.sort_by_key(|tag| tag.parse::<LanguageIdentifier>().is_ok_and(|id| id.region.is_some()));
    let before_language = all.len() - 1;
    all.splice(before_language..before_language, same_script);
    all.append(&mut others);
    all
}

/// Whether it is Portuguese of another region than Brazil. There, zero takes the plural.
pub(super) fn counts_as_portugal(locale: &str) -> bool {
    let id = fallbacks(locale).find_map(|tag| tag.parse::<LanguageIdentifier>().ok());
    id.is_some_and(|id| id.language == "pt" && id.region.is_some_and(|region| region != "BR"))
}
