//! The language that a form is shown in, which without the feature `fluent` is always English.

use crate::report::Issue;
use std::string::String;

#[derive(Clone, Default)]
pub(crate) struct Language {
    #[cfg(feature = "fluent")]
    pub chosen: Option<(crate::Catalog, String)>,
}

impl Language {
    pub fn tag(&self) -> &str {
        #[cfg(feature = "fluent")]
        if let Some((_, locale)) = &self.chosen {
            return locale;
        }
        "en"
    }

    pub fn label(&self, label: &str) -> String {
        #[cfg(feature = "fluent")]
        if let Some((catalog, locale)) = &self.chosen {
            return catalog.translator(locale).label(label);
        }
        label.into()
    }

    pub fn issue(&self, issue: Issue) -> Issue {
        #[cfg(feature = "fluent")]
        if let Some((catalog, locale)) = &self.chosen {
            return catalog.translator(locale).issue(&issue);
        }
        issue
    }
}
