//! A report as a miette `Diagnostic`.

use crate::report::Report;
use crate::report::source::Source;
use miette::{Diagnostic, LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};
use std::boxed::Box;
use std::string::ToString;

impl Diagnostic for Report {
    fn source_code(&self) -> Option<&dyn SourceCode> {
        let source = self.source.as_deref()?;
        source.text().map(|_| source as &dyn SourceCode)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        self.source_code()?;
        Some(Box::new(self.iter().filter_map(|issue| {
            let (start, end) = issue.location()?.span;
            Some(LabeledSpan::new(Some(issue.to_string()), start, end - start))
        })))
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
