//! Source snippets, as rustc draws them.

use crate::report::{Issue, Location, Printable, Report, Unplaced};
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use core::ops::Range;
use std::io::{IsTerminal, Write};
use std::string::{String, ToString};
use std::vec::Vec;

/// How many characters of a line are shown before the fault, of it, and after it.
const CONTEXT: usize = 40;

impl Report {
    /// Formats the issues as a compiler would, each with its line of the input and the value underlined.
    ///
    /// Needs the feature `render`.
    ///
    /// The text has no colour. Secrets are masked. If the input does not parse and the type has secrets, only the
    /// position is shown.
    ///
    /// ```
    /// use validate_core::from_json;
    ///
    /// let report = from_json::<Vec<u8>>("[1, 300]").unwrap_err();
    /// assert_eq!(report.render(), "\
    /// error[too_large]: [1]: must be at most 255
    ///  --> input:1:5
    ///   |
    /// 1 | [1, 300]
    ///   |     ^^^");
    /// ```
    pub fn render(&self) -> String {
        self.draw(&Renderer::plain())
    }

    /// Prints the text of [`render`](Self::render) to standard error.
    ///
    /// Needs the feature `render`.
    ///
    /// The text is in colour if standard error is a terminal and `NO_COLOR` is not set. An empty report prints nothing.
    pub fn eprint(&self) {
        if self.is_empty() {
            return;
        }
        let mut stderr = std::io::stderr().lock();
        let has_colour = stderr.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        // There is nowhere left to report that standard error is closed.
        drop(writeln!(stderr, "{}", self.draw(&if has_colour { Renderer::styled() } else { Renderer::plain() })));
    }

    fn draw(&self, renderer: &Renderer) -> String {
        let mut parts: Vec<_> = self.iter().map(|issue| self.draw_one(issue, renderer)).collect();
        if let Some(note) = self.last_line() {
            parts.push(renderer.render(&[Group::with_title(Level::NOTE.primary_title(note))]));
        }
        parts.join("\n\n")
    }

    fn draw_one(&self, issue: &Issue, renderer: &Renderer) -> String {
        let source = self.source_of(issue);
        let level = if issue.is_warning() { Level::WARNING } else { Level::ERROR };
        let title = level.primary_title(Unplaced(issue).to_string()).id(Printable(issue.code()).to_string());
        let name = source.and_then(|source| source.name.as_deref()).map(|name| Printable(name).to_string());
        let Some(location @ Location { line, column, .. }) = issue.location() else {
            return renderer.render(&[Group::with_title(title).elements(name.map(Origin::path))]);
        };
        let name = name.unwrap_or_else(|| "input".into());
        let Some((text, span)) = source.and_then(|source| excerpt(source.text()?, location)) else {
            return renderer.render(&[title.element(Origin::path(name).line(line).char_column(column))]);
        };
        // The snippet counts its column from where the line was cut.
        let cut = std::format!("{name}:{line}:{}\n", text[..span.start].chars().count() + 1);
        let snippet = Snippet::source(text).path(&name).line_start(line).annotation(AnnotationKind::Primary.span(span));
        let drawn = renderer.render(&[title.element(snippet)]);
        drawn.replacen(&cut, &std::format!("{name}:{location}\n"), 1)
    }
}

/// The fault's line, cut to what is near it, and the fault's place in that.
fn excerpt(text: &str, location: Location) -> Option<(String, Range<usize>)> {
    fn near(chars: impl Iterator<Item = char>) -> Vec<char> {
        let mut near: Vec<_> = chars.take_while(|c| !matches!(c, '\n' | '\r')).take(CONTEXT + 1).collect();
        if let Some(last) = near.get_mut(CONTEXT) {
            *last = '…';
        }
        near
    }
    let (start, end) = location.span;
    let before: String = near(text.get(..start)?.chars().rev()).into_iter().rev().collect();
    let fault: String = near(text.get(start..end)?.chars()).into_iter().collect();
    let after: String =
        if fault == text[start..end] { near(text[end..].chars()).into_iter().collect() } else { String::new() };
    Some((std::format!("{before}{fault}{after}"), before.len()..before.len() + fault.len()))
}
