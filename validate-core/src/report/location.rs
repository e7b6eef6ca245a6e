//! Where in a text an issue lies.

use core::fmt;
use core::num::NonZero;

/// A line and a column in a text input. It displays as `line:column`.
///
/// You get one from [`Issue::location`](crate::Issue::location).
///
/// ```
/// use validate_core::from_json;
///
/// let report = from_json::<Vec<u8>>("[1,\n true]").unwrap_err();
/// let location = report.iter().next().unwrap().location().unwrap();
/// assert_eq!((location.line(), location.column()), (2, 2));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub(crate) line: usize,
    pub(crate) column: usize,
    /// The bytes to underline in the decoded text.
    pub(crate) span: (usize, usize),
}

impl Location {
    /// The line number, starting at 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column, counted in characters and starting at 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// A [`Location`] in the first 64 KiB of a text. It fits in an `Issue`, which spares that an allocation.
#[derive(Clone, Copy)]
pub(super) struct SmallLocation {
    line: NonZero<u16>,
    column: u16,
    span: (u16, u16),
}

impl SmallLocation {
    #[cfg(feature = "decode")]
    pub fn new(Location { line, column, span }: Location) -> Option<Self> {
        let small = |number: usize| u16::try_from(number).ok();
        Some(Self { line: NonZero::new(small(line)?)?, column: small(column)?, span: (small(span.0)?, small(span.1)?) })
    }

    pub fn location(self) -> Location {
        let Self { line, column, span } = self;
        Location { line: line.get().into(), column: column.into(), span: (span.0.into(), span.1.into()) }
    }
}
