//! The types that are dates and instants.

use super::point::Point;
use alloc::string::String;

/// A date or an instant.
#[diagnostic::on_unimplemented(
    message = "this rule is for a date or an instant, and `{Self}` is neither",
    label = "needs a date or an instant",
    note = "for text, write `date` or `date_time` beside the rule",
    note = "the types of chrono, jiff and time need the feature of that name, and a time of day needs its offset"
)]
pub trait Moment {
    #[doc(hidden)]
    fn point(&self) -> Point;
}

/// A bound of which a message says "before" and "after": a [`Moment`], or a date and time without an offset.
pub trait Dated {
    /// The bound as a message and its parameter have it.
    fn rfc3339(&self) -> String;
}

impl<T: Moment> Dated for T {
    fn rfc3339(&self) -> String {
        self.point().rfc3339()
    }
}

#[cfg(feature = "std")]
#[diagnostic::do_not_recommend]
impl Moment for std::time::SystemTime {
    fn point(&self) -> Point {
        let nanos = match self.duration_since(std::time::UNIX_EPOCH) {
            Ok(after) => after.as_nanos() as i128,
            Err(before) => -(before.duration().as_nanos() as i128),
        };
        Point::Instant { nanos, offset: 0 }
    }
}

#[cfg(feature = "chrono")]
mod of_chrono {
    use super::super::point::{SECOND, days_from_date, local};
    use super::{Dated, Moment, Point, String};
    use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime, Offset, TimeZone};

    fn nanos(at: &DateTime<impl TimeZone>) -> i128 {
        i128::from(at.timestamp()) * SECOND + i128::from(at.timestamp_subsec_nanos())
    }

    #[diagnostic::do_not_recommend]
    impl Moment for NaiveDate {
        fn point(&self) -> Point {
            Point::Day(days_from_date(self.year(), self.month() as i32, self.day() as i32))
        }
    }

    #[diagnostic::do_not_recommend]
    impl<Zone: TimeZone> Moment for DateTime<Zone> {
        fn point(&self) -> Point {
            Point::Instant { nanos: nanos(self), offset: self.offset().fix().local_minus_utc() }
        }
    }

    impl Dated for NaiveDateTime {
        fn rfc3339(&self) -> String {
            local(nanos(&self.and_utc()))
        }
    }
}

#[cfg(feature = "jiff")]
mod of_jiff {
    use super::super::point::days_from_date;
    use super::{Dated, Moment, Point, String};
    use alloc::string::ToString;
    use jiff::{Timestamp, ZonedDateTime, civil};

    #[diagnostic::do_not_recommend]
    impl Moment for civil::Date {
        fn point(&self) -> Point {
            Point::Day(days_from_date(self.year().into(), self.month().into(), self.day().into()))
        }
    }

    #[diagnostic::do_not_recommend]
    impl Moment for Timestamp {
        fn point(&self) -> Point {
            Point::Instant { nanos: self.as_nanosecond(), offset: 0 }
        }
    }

    #[diagnostic::do_not_recommend]
    impl Moment for ZonedDateTime {
        fn point(&self) -> Point {
            Point::Instant { nanos: self.timestamp().as_nanosecond(), offset: self.offset().seconds() }
        }
    }

    impl Dated for civil::DateTime {
        fn rfc3339(&self) -> String {
            self.to_string()
        }
    }
}

#[cfg(feature = "time")]
mod of_time {
    use super::super::point::{days_from_date, local};
    use super::{Dated, Moment, Point, String};
    use time::{Date, OffsetDateTime, PrimitiveDateTime};

    #[diagnostic::do_not_recommend]
    impl Moment for Date {
        fn point(&self) -> Point {
            Point::Day(days_from_date(self.year(), u8::from(self.month()).into(), self.day().into()))
        }
    }

    #[diagnostic::do_not_recommend]
    impl Moment for OffsetDateTime {
        fn point(&self) -> Point {
            Point::Instant { nanos: self.unix_timestamp_nanos(), offset: self.offset().whole_seconds() }
        }
    }

    impl Dated for PrimitiveDateTime {
        fn rfc3339(&self) -> String {
            local(self.assume_utc().unix_timestamp_nanos())
        }
    }
}
