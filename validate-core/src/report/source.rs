//! The text that a report is about. It is kept only for snippets, and never displayed or stored.

use super::{Issue, Report};
use crate::gate::{Redacted, Sensitive};
use alloc::string::String;
use alloc::sync::Arc;

#[derive(Clone, Default)]
pub(crate) struct Source {
    pub name: Option<String>,
    text: Option<String>,
    /// Text in which secrets have not been looked for. The gate moves it to `text`, or drops it.
    unparsed: Option<Sensitive<String>>,
}

impl Source {
    /// One of several sources.
    #[cfg(feature = "config")]
    pub fn masked(name: &str, text: impl FnOnce() -> Option<Redacted>) -> Arc<Self> {
        let text = Report::KEEPS_SOURCE.then(text).flatten().map(defused);
        Arc::new(Self { name: Some(name.into()), text, unparsed: None })
    }

    #[cfg(any(feature = "render", feature = "miette"))]
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }
}

/// Replaces what would act on a terminal, byte for byte, so that offsets still hold.
fn defused(text: Redacted) -> String {
    let text = text.into_text();
    let acts = |c: char| super::path::is_unprintable(c) && !matches!(c, '\n' | '\t');
    if !text.contains(acts) {
        return text;
    }
    let mut defused = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        match c {
            '\r' if text[at + 1..].starts_with('\n') => defused.push(c),
            '\r' => defused.push('\n'),
            _ if acts(c) => defused.extend(core::iter::repeat_n('?', c.len_utf8())),
            _ => defused.push(c),
        }
    }
    defused
}

impl Report {
    pub(crate) const KEEPS_SOURCE: bool = cfg!(any(feature = "render", feature = "miette"));

    /// What one of its issues is about.
    pub(crate) fn source_of<'a>(&'a self, issue: &'a Issue) -> Option<&'a Source> {
        issue.own_source().or(self.source.as_ref()).map(|source| &**source)
    }

    fn source_mut(&mut self) -> &mut Source {
        Arc::make_mut(self.source.get_or_insert_default())
    }

    pub(crate) fn keep_source(&mut self, text: impl FnOnce() -> Redacted) {
        if Self::KEEPS_SOURCE {
            self.source_mut().text = Some(defused(text()));
        }
    }

    /// Keeps text that has no tree, until the gate decides on it.
    pub(crate) fn keep_unparsed(&mut self, text: &str) {
        if Self::KEEPS_SOURCE {
            self.source_mut().unparsed = Some(Sensitive::new(text.into()));
        }
    }

    pub(crate) fn name_source(&mut self, name: String) {
        self.source_mut().name = Some(name);
    }

    pub(crate) fn take_unparsed(&mut self) -> Option<Sensitive<String>> {
        Arc::make_mut(self.source.as_mut().filter(|source| source.unparsed.is_some())?).unparsed.take()
    }
}
