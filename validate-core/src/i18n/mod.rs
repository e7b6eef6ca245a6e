//! Messages in other languages, from Fluent catalogs.
//!
//! An issue keeps the id of its message and its parameters, and no finished sentence. So one report can be rendered in any
//! language, also after it was stored. The price is that ids are for ever, as users' catalogs name them.
//!
//! ```text
//! too_small, with min = 3   ->   the message `too_small` of de.ftl, with `$min`
//! ```

mod locale;

use crate::document::{Capacity, text};
use crate::gate::RawReport;
use crate::report::message as m;
use crate::report::{Issue, Param, Printable, Report, condition};
use core::fmt;
use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource, FluentValue};
use locale::{fallbacks, is_same};
use std::string::{String, ToString};
use std::sync::{Arc, OnceLock};
use std::vec::Vec;
use unic_langid::LanguageIdentifier;

/// English is the message table itself.
const ENGLISH: &str = "en";
const PORTUGAL: &str = "pt-PT";
const BUILT_IN: [(&str, &str); 6] = [
    ("de", include_str!("../../locales/de.ftl")),
    ("es", include_str!("../../locales/es.ftl")),
    ("fr", include_str!("../../locales/fr.ftl")),
    ("ja", include_str!("../../locales/ja.ftl")),
    ("pt", include_str!("../../locales/pt.ftl")),
    ("zh", include_str!("../../locales/zh.ftl")),
];

/// Fluent's parser recurses into braces and parentheses.
const MAX_NESTING: usize = 64;

type Bundle = FluentBundle<Arc<FluentResource>>;

/// One file that was added.
#[derive(Clone)]
struct Added {
    locale: String,
    resource: Arc<FluentResource>,
    /// Its messages alone.
    own: Arc<Bundle>,
    /// What they may refer to: all that was added for the locale, or for its language.
    all: Arc<Bundle>,
}

/// Translates the messages of a [`Report`] into other languages.
///
/// Needs the feature `fluent`.
///
/// German, French, Spanish, Portuguese, Japanese and Chinese are built in. Those translations were written by a
/// language model. You can [`add`](Self::add) your own messages and languages. Cloning is cheap. See
/// [Languages](crate::manual::reference::languages).
///
/// ```
/// use validate_core::{Catalog, Report, rules};
///
/// let report = Report::from(rules::min("ab", 3).unwrap_err().at("name"));
/// let german = Catalog::new().render(&report, "de-AT");
/// assert_eq!(german, "name: muss mindestens 3 Zeichen lang sein");
/// ```
#[derive(Clone, Default)]
pub struct Catalog {
    /// The latest last.
    added: Vec<Added>,
}

fn bundle(language: LanguageIdentifier, resources: impl IntoIterator<Item = Arc<FluentResource>>) -> Bundle {
    let mut bundle = Bundle::new_concurrent(std::vec![language]);
    // The marks would end up in JSON and in terminals.
    bundle.set_use_isolating(false);
    // It fails only for a function that is there already.
    drop(bundle.add_builtins());
    for resource in resources {
        bundle.add_resource_overriding(resource);
    }
    bundle
}

fn built_in(locale: &str) -> Option<&'static Bundle> {
    static BUNDLES: [OnceLock<Option<Bundle>>; BUILT_IN.len()] = [const { OnceLock::new() }; BUILT_IN.len()];
    let at = BUILT_IN.iter().position(|(language, _)| language.eq_ignore_ascii_case(locale))?;
    let (language, text) = BUILT_IN[at];
    BUNDLES[at].get_or_init(|| parsed(language, text)).as_ref()
}

/// The built-in Portuguese with Portugal's plurals.
fn built_in_for_portugal() -> Option<&'static Bundle> {
    static BUNDLE: OnceLock<Option<Bundle>> = OnceLock::new();
    let (_, text) = BUILT_IN.iter().find(|(language, _)| *language == "pt")?;
    BUNDLE.get_or_init(|| parsed(PORTUGAL, text)).as_ref()
}

fn parsed(locale: &str, text: &str) -> Option<Bundle> {
    Some(bundle(locale.parse().ok()?, [FluentResource::try_new(text.into()).ok()?.into()]))
}

impl Catalog {
    /// Creates a catalog with the built-in languages.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the messages of a Fluent (`.ftl`) file for a locale. They replace existing messages with the same ids.
    ///
    /// ```
    /// use validate_core::{Catalog, Issue, Report};
    ///
    /// let mut catalog = Catalog::new();
    /// catalog.add("de", "taken = ist schon vergeben")?;
    ///
    /// let report = Report::from(Issue::new("taken").at("name"));
    /// assert_eq!(catalog.render(&report, "de"), "name: ist schon vergeben");
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    ///
    /// # Errors
    /// Fails if the locale is malformed, or with the line and column of every syntax error in `ftl`. Nothing is added
    /// in either case.
    pub fn add(&mut self, locale: &str, ftl: impl AsRef<[u8]>) -> Result<&mut Self, Report> {
        let language = locale.parse::<LanguageIdentifier>();
        let language = language.map_err(|_| text::syntax("as a locale", "expected a language tag such as pt-BR"))?;
        let source = text::decode(ftl.as_ref().into(), Capacity::DEFAULT).map_err(RawReport::close)?;
        // Fluent takes a carriage return alone for text, and would make one message of the whole file.
        let source = source.replace("\r\n", "\n").replace('\r', "\n");
        let depths = source.bytes().scan(0_usize, |depth, byte| {
            *depth = (*depth + usize::from(matches!(byte, b'{' | b'(')))
                .saturating_sub(usize::from(matches!(byte, b'}' | b')')));
            Some(*depth)
        });
        if depths.max() > Some(MAX_NESTING) {
            return Err(Issue::with(&m::TOO_DEEP, MAX_NESTING).into());
        }
        let resource = FluentResource::try_new(source.to_string()).map_err(|(_, errors)| {
            let mut lines = text::Lines::new(&source);
            let mut report = Report::new();
            for error in errors {
                let mut issue = text::syntax("Fluent", error.kind.to_string());
                issue.set_location(lines.locate(error.pos));
                report.push(issue);
            }
            report.keep_source(|| crate::gate::Redacted::of_definition(&source));
            report
        })?;
        let locale = language.to_string();
        let resource = Arc::new(resource);
        let own = Arc::new(bundle(language, [Arc::clone(&resource)]));
        self.added.push(Added { locale, resource, all: Arc::clone(&own), own });
        for at in 0..self.added.len() {
            let tags: Vec<_> = fallbacks(&self.added[at].locale).collect();
            let related =
                tags.iter().rev().flat_map(|tag| self.added.iter().filter(|added| is_same(&added.locale, tag)));
            let language = self.added[at].locale.parse().unwrap_or_default();
            let all = bundle(language, related.map(|added| Arc::clone(&added.resource)));
            self.added[at].all = all.into();
        }
        Ok(self)
    }

    /// Chooses the best available locale for an `Accept-Language` header.
    ///
    /// Malformed parts of the header are skipped. If nothing matches, the result is `en`.
    ///
    /// ```
    /// use validate_core::Catalog;
    ///
    /// assert_eq!(Catalog::new().negotiate("de-CH, en;q=0.8"), "de");
    /// ```
    pub fn negotiate(&self, accept_language: &str) -> &str {
        self.choose(accept_language).map_or(ENGLISH, |(locale, _)| locale)
    }

    /// As `negotiate`, but it keeps a region that has other plurals than its language.
    #[cfg(any(feature = "axum", feature = "actix"))]
    pub(crate) fn negotiate_with_plurals(&self, accept_language: &str) -> &str {
        match self.choose(accept_language) {
            Some(("pt", wanted)) if locale::counts_as_portugal(wanted) => PORTUGAL,
            Some((locale, _)) => locale,
            None => ENGLISH,
        }
    }

    fn added_locales(&self) -> Vec<&str> {
        let mut locales = Vec::new();
        for added in &self.added {
            if !locales.contains(&&*added.locale) {
                locales.push(&*added.locale);
            }
        }
        locales
    }

    /// The locale that we have, and the tag in the header that it serves.
    fn choose<'h>(&self, accept_language: &'h str) -> Option<(&str, &'h str)> {
        let ranges = accept_language.split(',').take(32).filter_map(|range| {
            let (tag, quality) = range.split_once(';').unwrap_or((range, "q=1"));
            let quality: f32 = quality.trim().strip_prefix(['q', 'Q'])?.strip_prefix('=')?.parse().ok()?;
            (tag.len() < 64 && (0.0..=1.0).contains(&quality)).then(|| (tag.trim(), quality))
        });
        let mut ranges: Vec<_> = ranges.collect();
        ranges.sort_by(|a, b| b.1.total_cmp(&a.1));
        let is_wanted = |locale: &&str| !ranges.iter().any(|(tag, quality)| *quality == 0.0 && is_same(tag, locale));
        let added = self.added_locales();
        let known = [ENGLISH].into_iter().chain(BUILT_IN.map(|(locale, _)| locale)).chain(added.iter().copied());
        let known: Vec<_> = known.filter(is_wanted).collect();
        let choose = |tag: &str| {
            let find = |tag: &str| known.iter().find(|locale| tag == "*" || is_same(tag, locale)).copied();
            locale::candidates(tag, &added).into_iter().find_map(find)
        };
        ranges.iter().filter(|(_, quality)| *quality > 0.0).find_map(|(tag, _)| Some((choose(tag)?, *tag)))
    }

    /// Returns a copy of `report` with its messages and labels translated into `locale`.
    ///
    /// Paths, codes and parameters do not change. A message that the catalog lacks is kept as it is.
    #[must_use]
    pub fn localize(&self, report: &Report, locale: &str) -> Report {
        #[allow(unused_mut, reason = "only a response needs the language")]
        let mut translated = self.translator(locale).report(report);
        // Each issue has it, so that it outlasts a merge of reports, and a `Report` stays small.
        #[cfg(any(feature = "axum", feature = "actix"))]
        {
            let language: std::sync::Arc<str> = self.negotiate_with_plurals(locale).into();
            translated.issues.iter_mut().for_each(|issue| issue.set_language(language.clone()));
        }
        translated
    }

    pub(crate) fn translator(&self, locale: &str) -> Translator<'_> {
        let mut bundles = Vec::new();
        for tag in locale::candidates(locale, &self.added_locales()).into_iter().chain([ENGLISH]) {
            let added = self.added.iter().rev().filter(|added| is_same(&added.locale, tag));
            bundles.extend(added.map(|added| (&*added.own, Some(&*added.all))));
            let is_portugal = is_same(tag, "pt") && locale::counts_as_portugal(locale);
            let built_in = if is_portugal { built_in_for_portugal() } else { built_in(tag) };
            bundles.extend(built_in.map(|bundle| (bundle, None)));
        }
        Translator(bundles)
    }

    /// Formats `report` in `locale`, with one line for each issue.
    ///
    /// Each line starts with the field's label, or with its path if it has no label.
    pub fn render(&self, report: &Report, locale: &str) -> String {
        let line = |issue: &Issue| match issue.label() {
            Some(label) => std::format!("{}: {}", Printable(label), Printable(&issue.message())),
            None => crate::report::Unplaced(issue).to_string(),
        };
        self.localize(report, locale).iter().map(line).collect::<Vec<_>>().join("\n")
    }
}

/// Bundles in the order in which they are asked. Each of the user's comes with what its messages may refer to.
pub(crate) struct Translator<'a>(Vec<(&'a Bundle, Option<&'a Bundle>)>);

impl Translator<'_> {
    pub fn report(&self, report: &Report) -> Report {
        Report { issues: report.iter().map(|issue| self.issue(issue)).collect(), ..report.clone() }
    }

    /// The first of `ids` that a bundle has and can fill. Built-in bundles are asked only for `exact`.
    fn text(&self, ids: &[&str], exact: Option<&str>, arguments: &FluentArgs<'_>) -> Option<String> {
        self.0.iter().find_map(|(bundle, all)| {
            (if all.is_some() { ids } else { exact.as_slice() }).iter().find_map(|id| {
                let mut errors = Vec::new();
                let text = all.unwrap_or(bundle).format_pattern(
                    bundle.get_message(id)?.value()?,
                    Some(arguments),
                    &mut errors,
                );
                errors.is_empty().then(|| text.into_owned())
            })
        })
    }

    fn word(&self, id: &str, arguments: &FluentArgs<'_>) -> Option<String> {
        self.text(&[id], Some(id), arguments)
    }

    pub fn label(&self, label: &str) -> String {
        self.text(&[label], None, &FluentArgs::new()).unwrap_or_else(|| label.into())
    }

    pub fn issue(&self, issue: &Issue) -> Issue {
        let label = issue.label().map(|label| self.label(label));
        let mut arguments: FluentArgs<'_> =
            issue.params().iter().map(|(name, value)| (name, self.argument(issue, name, value))).collect();
        arguments.set("label", label.clone().unwrap_or_else(|| issue.path().to_string()));

        let row = issue.row;
        let own_code = Some(issue.code()).filter(|code| *code != issue.row.code());
        let text = match issue.has_own_message() {
            // The user's wording is never replaced by a general one. It may itself be an id.
            true => self.text(&[&*issue.message(), own_code.unwrap_or_default()], None, &arguments),
            false => {
                // A catalog without a wording for forms or for dates still has the general one in its language.
                let general = row.id.strip_suffix("-form").or(row.id.strip_suffix("-date")).unwrap_or(row.id);
                // Likewise one without a wording for an argument that is another field, or is computed.
                let vague = if row.hides_argument() { m::CUSTOM.id } else { "" };
                let ids = [own_code.unwrap_or_default(), row.id, general, row.code(), vague];
                self.text(&ids, Some(row.id), &arguments).map(|text| {
                    let about =
                        if issue.is_about_key() { Some("key") } else { issue.is_about_default().then_some("default") };
                    let text = about
                        .and_then(|about| self.word(about, &[("message", text.as_str())].into_iter().collect()))
                        .unwrap_or(text);
                    self.with_condition(text, issue)
                })
            }
        };
        let issue = text.into_iter().fold(issue.clone(), Issue::with_message);
        label.into_iter().fold(issue, Issue::relabelled)
    }

    fn with_condition(&self, message: String, issue: &Issue) -> String {
        let phrase = |id: &str, words: &[(&'static str, &str)]| self.word(id, &words.iter().copied().collect());
        let when = issue.params().get(condition::WHEN);
        when.and_then(|when| condition::framed(&message, when, &phrase)).unwrap_or(message)
    }

    /// Parameters read as they do in English: text in quotes where it is a value, and types by name.
    fn argument(&self, issue: &Issue, name: &str, value: &Param) -> FluentValue<'static> {
        let has_style = |style: &str| issue.row.english.contains(&std::format!("{{{name}:{style}}}"));
        match value {
            Param::Number(number) if number.to_f64().to_string() == number.to_string() => number.to_f64().into(),
            _ if has_style("kind") || has_style("or") => {
                let kinds =
                    if let Param::List(kinds) = value { kinds.as_slice() } else { core::slice::from_ref(value) };
                let word =
                    |id: &str| self.word(&std::format!("kind-{id}"), &FluentArgs::new()).unwrap_or_else(|| id.into());
                kinds
                    .iter()
                    .map(|kind| word(&kind.to_string()))
                    .collect::<Vec<_>>()
                    .join(&std::format!(" {} ", word("or")))
                    .into()
            }
            _ if has_style("few") => value.quoted_in_short().into(),
            _ if has_style("q") => value.quoted().into(),
            _ => value.to_string().into(),
        }
    }
}

impl fmt::Debug for Catalog {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Catalog").field(&self.added.iter().map(|added| &added.locale).collect::<Vec<_>>()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_language_words_every_message_with_all_its_parameters() {
        let kinds = ["string", "number", "integer", "decimal", "boolean", "array", "object", "null", "or"];
        let kinds = [&kinds[..], &["image", "audio", "video", "text"]].concat();
        for (locale, _) in BUILT_IN {
            let translator = Translator(std::vec![(built_in(locale).expect("the catalog parses"), None)]);
            for row in m::ALL {
                let arguments = row.params.iter().map(|name| (*name, std::format!("<{name}>"))).collect();
                let text = translator.word(row.id, &arguments).unwrap_or_else(|| panic!("{locale} lacks {}", row.id));
                for name in row.params.iter().filter(|name| row.english.contains(&std::format!("{{{name}"))) {
                    assert!(text.contains(&std::format!("<{name}>")), "{locale} {} drops {name}", row.id);
                }
            }
            for (id, english) in condition::PHRASES {
                let names = ["message", "condition", "first", "second", "field", "value"];
                let text = translator.word(id, &names.iter().map(|name| (*name, std::format!("<{name}>"))).collect());
                let text = text.unwrap_or_else(|| panic!("{locale} lacks {id}"));
                for name in names.iter().filter(|name| english.contains(*name)) {
                    assert!(text.contains(&std::format!("<{name}>")), "{locale} {id} drops {name}");
                }
            }
            for id in kinds.iter().map(|kind| std::format!("kind-{kind}")).chain(["key".into(), "default".into()]) {
                assert!(
                    translator.word(&id, &[("message", "")].into_iter().collect()).is_some(),
                    "{locale} lacks {id}"
                );
            }
        }
    }
}
