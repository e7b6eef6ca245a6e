//! A report as a miette `Diagnostic`.

use crate::report::source::Source;
use crate::report::{Issue, Report, Unplaced};
use miette::{
    Diagnostic, LabeledSpan, MietteError, MietteSpanContents, Severity, SourceCode, SourceSpan, SpanContents,
};
use std::boxed::Box;
use std::string::ToString;

/// Lets miette draw the issues with their lines of the input.
///
/// Needs the feature `miette`.
impl Diagnostic for Report {
    fn source_code(&self) -> Option<&dyn SourceCode> {
        let source = self.source.as_deref()?;
        source.text().map(|_| source as &dyn SourceCode)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        self.source_code()?;
        Some(Box::new(self.iter().filter_map(|issue| {
            let (start, end) = issue.location()?.span;
            Some(LabeledSpan::new(Some(Unplaced(issue).to_string()), start, end - start))
        })))
    }

    fn severity(&self) -> Option<Severity> {
        (!self.is_empty() && self.iter().all(Issue::is_warning)).then_some(Severity::Warning)
    }

    /// A miette diagnostic has one source text, so issues that have their own source texts are drawn one by one.
    fn related<'a>(&'a self) -> Option<Box<dyn Iterator<Item = &'a dyn Diagnostic> + 'a>> {
        let mut drawn = self.iter().filter(|issue| issue.source_code().is_some()).peekable();
        drawn.peek()?;
        Some(Box::new(drawn.map(|issue| issue as &dyn Diagnostic)))
    }
}

/// Lets miette draw the issue.
///
/// Needs the feature `miette`.
impl Diagnostic for Issue {
    fn severity(&self) -> Option<Severity> {
        self.is_warning().then_some(Severity::Warning)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        let source = &**self.own_source()?;
        source.text().and(self.location()).map(|_| source as &dyn SourceCode)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let (start, end) = self.source_code().and(self.location())?.span;
        Some(Box::new(core::iter::once(LabeledSpan::new(None, start, end - start))))
    }
}

impl SourceCode for Source {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        before: usize,
        after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let found = self.text().unwrap_or_default().read_span(span, before, after)?;
        let Some(name) = &self.name else { return Ok(found) };
        let name = crate::report::Printable(name).to_string();
        Ok(Box::new(MietteSpanContents::new_named(
            name,
            found.data(),
            *found.span(),
            found.line(),
            found.column(),
            found.line_count(),
        )))
    }
}
