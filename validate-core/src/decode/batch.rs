//! Many records in one input, of which the good ones are kept.

use super::decoder::Decoder;
use super::pipeline::graph;
use crate::document::formats::file;
use crate::document::text::{self, Encoding, Lines};
use crate::document::tree::Tree;
use crate::document::{Document, Kinds, Payload, View, json};
use crate::gate::RawReport;
use crate::report::{Location, Report};
use crate::validate::{Outcome, Validate, refuse_async};
use core::fmt;
use core::marker::PhantomData;
use serde_core::de::DeserializeOwned;
use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read};
use std::string::ToString;
use std::vec::Vec;

impl<'c, C: 'static> Decoder<'c, C> {
    /// Decodes each item of a JSON array separately, so that an invalid item does not reject the others.
    ///
    /// ```
    /// use validate_core::Decoder;
    ///
    /// let outcome = Decoder::new().json_batch::<u8>("[1, true, 3]")?;
    /// assert_eq!(outcome.valid(), [1, 3]);
    /// assert_eq!(outcome.report().to_string(), "[1]: must be an integer, not a boolean");
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    ///
    /// # Errors
    /// Fails only if the input as a whole is not a JSON array. The issues of the items are in the [`Outcome`].
    pub fn json_batch<T: DeserializeOwned + Validate<C>>(&self, input: impl AsRef<[u8]>) -> Result<Outcome<T>, Report> {
        const { refuse_async(T::__ASYNC) };
        let tree = self.array::<T>(input.as_ref())?;
        Ok(self.gather(&tree, tree.members(0).map(|item| self.decode::<T>(record(tree.raw(item))))))
    }

    /// Like [`json_batch`](Self::json_batch), but also runs async rules.
    ///
    /// The async rules of all items run concurrently, up to [`max_concurrency`](Self::max_concurrency) at once. A
    /// `custom_batch` rule gets the values of all items in one call.
    ///
    /// Once an async rule returns an `unchecked` issue, no more async rules are started. Each item that still needs one
    /// is then rejected with the code `unchecked`.
    ///
    /// # Errors
    /// Fails only if the input as a whole is not a JSON array. The issues of the items are in the [`Outcome`].
    pub async fn json_batch_async<T: DeserializeOwned + Validate<C>>(
        &self,
        input: impl AsRef<[u8]>,
    ) -> Result<Outcome<T>, Report>
    where
        C: Sync,
    {
        let tree = self.array::<T>(input.as_ref())?;
        let documents = tree.members(0).map(|item| Payload::Json(tree.raw(item).into()).into()).collect();
        let results = self.decode_together::<T>(documents).await;
        Ok(self.gather(&tree, results))
    }

    /// Returns an iterator that decodes JSON Lines from `reader`, with one `Result<T, Report>` for each line.
    ///
    /// Only one line is in memory at a time, and [`max_bytes`](Self::max_bytes) applies to each line. Blank lines are
    /// skipped. An issue's `location()` has the line number in the whole input. [`JsonLines`] has an example.
    pub fn json_lines<T: DeserializeOwned + Validate<C>, R: Read>(&self, reader: R) -> JsonLines<'c, T, R, C> {
        const { refuse_async(T::__ASYNC) };
        JsonLines {
            decoder: *self,
            reader: Some(BufReader::new(reader)),
            encoding: None,
            line: 0,
            bytes: Vec::new(),
            record: PhantomData,
        }
    }

    fn array<'s, T: DeserializeOwned + Validate<C>>(&self, input: &'s [u8]) -> Result<Tree<'s>, Report> {
        let tree = text::decode(input.into(), self.settings.capacity)
            .and_then(|text| json::parse(text, self.settings.capacity.depth));
        let array = tree.and_then(|tree| match tree.view(0) {
            View::Array => Ok(tree),
            other => Err(text::unparsed(&tree.source, tree.span(0), Kinds::ARRAY.mismatch(other.kind()))),
        });
        array.map_err(|raw| raw.close_unparsed(graph::<T, C>()))
    }

    /// Moves the issues from their items' text to the whole.
    fn gather<T: DeserializeOwned + Validate<C>>(
        &self,
        tree: &Tree<'_>,
        results: impl IntoIterator<Item = Result<T, Report>>,
    ) -> Outcome<T> {
        let shifted = results.into_iter().zip(tree.members(0)).map(|(result, item)| {
            let start = tree.span(item).start;
            result.map_err(|report| {
                relocated(report, |old| Location { span: (start + old.span.0, start + old.span.1), ..old })
            })
        });
        let mut outcome = Outcome::gather(shifted, self.settings.limits.issues);
        let report = outcome.report_mut();
        let mut lines = Lines::new(&tree.source);
        let mut placed: Vec<_> =
            report.issues.iter_mut().filter_map(|issue| Some((issue.location()?.span, issue))).collect();
        placed.sort_by_key(|(span, _)| *span);
        for ((start, end), issue) in placed {
            issue.set_location(lines.locate(start..end));
        }
        if !report.is_empty() {
            let mut raw = RawReport::from(core::mem::take(report));
            raw.keep_unparsed(&tree.source);
            *report = raw.close_unparsed(graph::<T, C>());
        }
        outcome
    }
}

fn record(text: &str) -> Result<Document<'_>, RawReport> {
    Ok(Payload::Json(text.into()).into())
}

/// The issues, moved, without the text that their old places were in.
fn relocated(report: Report, moved: impl Fn(Location) -> Location) -> Report {
    let (truncated, has_waiting_rules) = (report.truncated, report.has_waiting_rules);
    let mut report: Report = report.into_iter().collect();
    for issue in &mut report.issues {
        issue.set_location(moved(issue.location().unwrap_or(Location { line: 1, column: 1, span: (0, 0) })));
    }
    (report.truncated, report.has_waiting_rules) = (truncated, has_waiting_rules);
    report
}

/// An iterator over the records of JSON Lines input, returned by [`Decoder::json_lines`].
///
/// Needs the feature `decode`, which is on by default.
///
/// It continues after an invalid record. It ends at the end of the input, or after a read error, which has the code
/// `io`.
///
/// ```
/// use validate_core::Decoder;
///
/// let mut records = Decoder::new().json_lines::<u8, _>("1\n300\n3\n".as_bytes());
/// assert_eq!(records.next(), Some(Ok(1)));
/// assert_eq!(format!("{:#}", records.next().unwrap().unwrap_err()), "2:1: must be at most 255");
/// assert_eq!(records.next(), Some(Ok(3)));
/// ```
pub struct JsonLines<'c, T, R, C = ()> {
    decoder: Decoder<'c, C>,
    reader: Option<BufReader<R>>,
    encoding: Option<Encoding>,
    line: usize,
    bytes: Vec<u8>,
    record: PhantomData<fn() -> T>,
}

impl<T: DeserializeOwned + Validate<C>, R: Read, C: 'static> JsonLines<'_, T, R, C> {
    /// The number of the line that was read last, starting at 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Reads a line into `bytes`, of which a long one keeps only enough to be refused.
    fn read_line(&mut self, reader: &mut BufReader<R>) -> io::Result<bool> {
        self.bytes.clear();
        let mut length = 0_usize;
        let mut last = 0;
        loop {
            let start = self.bytes.len();
            let count = reader.take(8192).read_until(b'\n', &mut self.bytes)?;
            length += count;
            let before = if count > 1 { self.bytes[start + count - 2] } else { last };
            last = self.bytes.last().copied().filter(|_| count > 0).unwrap_or(last);
            let encoding = self.encoding.or_else(|| Some(text::detect(&self.bytes).ok()?.0)).unwrap_or(Encoding::Utf8);
            // In UTF-16 the byte of a line feed may also be half of some other character.
            let is_end = match encoding {
                _ if count == 0 => return Ok(length > 0),
                _ if last != b'\n' => false,
                Encoding::Utf8 => true,
                Encoding::Utf16 { big_endian: true } => length.is_multiple_of(2) && before == 0,
                Encoding::Utf16 { big_endian: false } => {
                    length % 2 == 1
                        && reader.fill_buf()?.first() == Some(&0)
                        && reader.take(1).read_to_end(&mut self.bytes)? == 1
                }
            };
            self.bytes.truncate(self.decoder.settings.capacity.bytes.saturating_add(4));
            if is_end {
                return Ok(true);
            }
        }
    }

    /// `None` for a blank line.
    fn decode_line(&mut self) -> Result<Option<T>, Report> {
        let decoder = self.decoder;
        let text = self.line_text().map_err(RawReport::close)?;
        let text = text.trim_end_matches(['\r', '\n', ' ', '\t']);
        text::check_size(text.len(), decoder.settings.capacity).map_err(RawReport::close)?;
        if text.is_empty() { Ok(None) } else { decoder.decode::<T>(record(text)).map(Some) }
    }

    fn line_text(&mut self) -> Result<Cow<'_, str>, RawReport> {
        let (encoding, mark) = self.encoding.map_or_else(|| text::detect(&self.bytes), |encoding| Ok((encoding, 0)))?;
        self.encoding = Some(encoding);
        text::check_size(self.bytes.len().saturating_sub(2), self.decoder.settings.capacity)?;
        encoding.decode(&self.bytes[mark..])
    }
}

impl<T: DeserializeOwned + Validate<C>, R: Read, C: 'static> Iterator for JsonLines<'_, T, R, C> {
    type Item = Result<T, Report>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let mut reader = self.reader.take()?;
            let result = match self.read_line(&mut reader) {
                Ok(false) => return None,
                Ok(true) => {
                    let result = self.decode_line();
                    // Without a known encoding, not even the next line can be found.
                    self.reader = self.encoding.map(|_| reader);
                    result
                }
                Err(error) => Err(file::unreadable(error.to_string(), error).close()),
            };
            self.line += 1;
            if let Some(result) = result.transpose() {
                return Some(result.map_err(|report| relocated(report, |old| Location { line: self.line, ..old })));
            }
        }
    }
}

impl<T, R, C> fmt::Debug for JsonLines<'_, T, R, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("JsonLines").field("line", &self.line).finish_non_exhaustive()
    }
}
