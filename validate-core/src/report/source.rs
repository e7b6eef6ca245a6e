//! The text that a report is about. It is kept only for snippets, and never displayed or stored.

use super::{Issue, Report};
use alloc::string::String;
use alloc::sync::Arc;

#[derive(Clone, Default)]
pub(crate) struct Source {
    pub name: Option<String>,
    text: Option<String>,
    /// Whether the secrets in the text were looked for, as they cannot be if it does not parse.
    is_masked: bool,
}

impl Source {
    /// One of several sources. Its text has its secrets starred.
    #[cfg(feature = "config")]
    pub fn masked(name: &str, text: impl FnOnce() -> Option<String>) -> Arc<Self> {
        let text = Report::KEEPS_SOURCE.then(text).flatten().map(defused);
        Arc::new(Self { name: Some(name.into()), text, is_masked: true })
    }

    #[cfg(any(feature = "render", feature = "miette", feature = "config"))]
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }
}

/// Replaces what would act on a terminal, byte for byte, so that offsets still hold.
fn defused(text: String) -> String {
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

    pub(crate) fn keep_source(&mut self, text: impl FnOnce() -> String, is_masked: bool) {
        if Self::KEEPS_SOURCE {
            let source = self.source_mut();
            (source.text, source.is_masked) = (Some(defused(text())), is_masked);
        }
    }

    pub(crate) fn name_source(&mut self, name: String) {
        self.source_mut().name = Some(name);
    }

    pub(crate) fn drop_unmasked_source(&mut self) {
        if self.source.as_ref().is_some_and(|source| !source.is_masked) {
            self.source_mut().text = None;
        }
    }
}
