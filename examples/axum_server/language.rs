//! The languages of the pages. One Fluent file for each has the labels of the fields and the pages' own text.

use axum::extract::FromRequestParts;
use axum::http::{header::ACCEPT_LANGUAGE, request::Parts};
use fluent_bundle::FluentResource;
use fluent_bundle::concurrent::FluentBundle;
use std::convert::Infallible;
use std::sync::LazyLock;
use validate_core::{Catalog, FormState};

const TEXTS: [(&str, &str); 2] = [("en", include_str!("texts/en.ftl")), ("de", include_str!("texts/de.ftl"))];

static CATALOG: LazyLock<Catalog> = LazyLock::new(|| {
    let mut catalog = Catalog::new();
    for (tag, ftl) in TEXTS {
        catalog.add(tag, ftl).expect("the texts are valid Fluent");
    }
    catalog
});

static BUNDLES: LazyLock<[FluentBundle<FluentResource>; TEXTS.len()]> = LazyLock::new(|| {
    TEXTS.map(|(tag, ftl)| {
        let mut bundle = FluentBundle::new_concurrent(vec![tag.parse().expect("the tag is valid")]);
        bundle.add_resource_overriding(FluentResource::try_new(ftl.into()).expect("the texts are valid Fluent"));
        bundle
    })
});

/// The language that a request is answered in, as its place in `TEXTS`.
#[derive(Clone, Copy)]
pub struct Language(usize);

impl Language {
    pub fn tag(self) -> &'static str {
        TEXTS[self.0].0
    }

    /// The form with its labels and messages in this language.
    pub fn localize(self, form: FormState) -> FormState {
        form.localized(&CATALOG, self.tag())
    }

    pub fn text(self, id: &str) -> Option<String> {
        let bundle = &BUNDLES[self.0];
        Some(bundle.format_pattern(bundle.get_message(id)?.value()?, None, &mut Vec::new()).into())
    }
}

impl<S: Sync> FromRequestParts<S> for Language {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _state: &S) -> Result<Self, Infallible> {
        let accepted = parts.headers.get(ACCEPT_LANGUAGE).and_then(|value| value.to_str().ok()).unwrap_or_default();
        // The catalog has messages in more languages than the pages have text, and a page is to be in one.
        let has_texts = |range: &&str| TEXTS.iter().any(|(tag, _)| range.trim().to_lowercase().starts_with(tag));
        let chosen = CATALOG.negotiate(&Vec::from_iter(accepted.split(',').filter(has_texts)).join(","));
        Ok(Self(TEXTS.iter().position(|(tag, _)| *tag == chosen).unwrap_or(0)))
    }
}
