//! `past` and `future`: dates and instants, held against the system's clock.
//!
//! chrono, jiff, time and the standard library each have their own types. `moment.rs` turns them all into one `Point`, so
//! that the rules are written once, and a bound of any of them is written alike in a message.
//!
//! ```text
//! NaiveDate 1970-01-03             ->   Point::Day(2), held against today in UTC
//! SystemTime, a second past 1970   ->   Point::Instant of 1,000,000,000 ns, held against now
//! ```

pub(crate) mod moment;
pub(crate) mod point;

use super::bounds::Op;
use super::require;
use crate::report::Issue;
use crate::report::message::{self as m, Message};
use moment::Moment;
use point::Point;

/// The side of the present on which a value must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tense {
    /// `past`.
    Past,
    /// `past(or_today)`.
    PastOrToday,
    /// `future`.
    Future,
    /// `future(or_today)`.
    FutureOrToday,
}

impl Tense {
    pub(crate) fn message(self) -> &'static Message {
        match self {
            Self::Past => &m::PAST,
            Self::PastOrToday => &m::PAST_OR_TODAY,
            Self::Future => &m::FUTURE,
            Self::FutureOrToday => &m::FUTURE_OR_TODAY,
        }
    }

    /// Runs the rule on text. That which is no date passes, as the format beside the rule reports it.
    pub fn check_text(self, text: &(impl super::Text + ?Sized)) -> Result<(), Issue> {
        Point::parse(text.as_text()).map_or(Ok(()), |point| self.check(point, now()))
    }

    fn check(self, point: Point, now: Option<Point>) -> Result<(), Issue> {
        let Some(now) = now else { return Err(Issue::of(&m::UNCHECKED)) };
        let by_day = point.day().cmp(&now.day());
        let exactly = point.order(now);
        let passes = match self {
            // The clock may not have moved since the value was taken from it.
            Self::Past => exactly.is_lt() || exactly.is_eq() && matches!(point, Point::Instant { .. }),
            Self::Future => exactly.is_gt(),
            Self::PastOrToday => by_day.is_le(),
            Self::FutureOrToday => by_day.is_ge(),
        };
        require(passes, self.message())
    }

    /// The attribute of a date's input, `min` or `max`, and its value today.
    #[cfg(feature = "query")]
    pub(crate) fn attribute(self) -> Option<(&'static str, alloc::string::String)> {
        let (name, days) = match self {
            Self::Past => ("max", -1),
            Self::PastOrToday => ("max", 0),
            Self::Future => ("min", 1),
            Self::FutureOrToday => ("min", 0),
        };
        Some((name, Point::Day(now()?.day() + days).rfc3339()))
    }
}

/// Holds the text of a date against that of another. As text, `11:00+05:00` would come after `10:00Z`.
///
/// Text that is no date passes if a format reports it, as one does for the value, and for the bound if `is_bound_dated`.
/// `None` if the two must be compared in another way.
#[cfg_attr(unoptimized, inline)]
pub fn bound_on_date_text(
    op: Op,
    value: Option<&str>,
    bound: Option<&str>,
    is_bound_dated: bool,
) -> Option<Result<(), Issue>> {
    let (value, bound) = (Point::parse(value?), Point::parse(bound?));
    let Some(value) = value else { return Some(Ok(())) };
    let Some(bound) = bound else { return is_bound_dated.then_some(Ok(())) };
    let holds = op.holds(Some(value.order(bound)));
    Some(if holds { Ok(()) } else { Err(Issue::with(op.date_message(), bound.rfc3339())) })
}

/// `None` where there is no clock. In a browser's WebAssembly, asking for it would panic.
fn now() -> Option<Point> {
    #[cfg(feature = "std")]
    if !cfg!(all(target_family = "wasm", target_os = "unknown")) {
        return Some(std::time::SystemTime::now().point());
    }
    None
}

macro_rules! tenses {
    ($($name:ident $tense:ident $code:literal $toward:literal $away:literal $doc:literal)*) => {$(
        #[doc = $doc]
        ///
        /// Today is the day in UTC, by the system's clock. The value may be a `SystemTime`, or a date or an instant of
        /// chrono, jiff or time if you turn on the feature with that crate's name.
        ///
        /// ```
        /// use std::time::{Duration, SystemTime};
        /// use validate_core::rules;
        ///
        /// let (now, week) = (SystemTime::now(), Duration::from_secs(7 * 24 * 60 * 60));
        #[doc = concat!("assert!(rules::", stringify!($name), "(&(now ", $toward, " week)).is_ok());")]
        #[doc = concat!("assert!(rules::", stringify!($name), "(&(now ", $away, " week)).is_err());")]
        /// ```
        ///
        /// # Errors
        #[doc = concat!("An issue with the code `", $code, "`.")]
        /// Without the feature `std`, or in a browser, there is no clock and the code is `unchecked`.
        pub fn $name(value: &(impl Moment + ?Sized)) -> Result<(), Issue> {
            Tense::$tense.check(value.point(), now())
        }
    )*};
}

tenses! {
    past Past "past" "-" "+" "Checks that a date is before today, or that an instant is not after now."
    past_or_today PastOrToday "past" "-" "+" "Checks that a date or an instant is today or earlier."
    future Future "future" "+" "-" "Checks that a date is after today, or that an instant is after now."
    future_or_today FutureOrToday "future" "+" "-" "Checks that a date or an instant is today or later."
}

#[cfg(test)]
mod tests {
    use super::{Point, Tense};

    #[test]
    fn each_tense_ends_where_it_says() {
        let now = Point::parse("2024-03-01T00:30:00Z");
        let tenses = [Tense::Past, Tense::PastOrToday, Tense::FutureOrToday, Tense::Future];
        for (text, expected) in [
            ("2024-02-29", [true, true, false, false]),
            ("2024-03-01", [false, true, true, false]),
            ("2024-03-02", [false, false, true, true]),
            ("2024-03-01T00:59:59+01:00", [true, true, false, false]),
            ("2024-03-01T00:00:00Z", [true, true, true, false]),
            ("2024-03-01T00:30:00Z", [true, true, true, false]),
            ("2024-03-01T00:30:00.000000001Z", [false, true, true, true]),
            ("2024-03-01T23:59:59.9Z", [false, true, true, true]),
            ("2024-03-01T19:00:00-05:00", [false, false, true, true]),
            ("1969-12-31T23:59:59Z", [true, true, false, false]),
        ] {
            let point = Point::parse(text).unwrap();
            assert_eq!(tenses.map(|tense| tense.check(point, now).is_ok()), expected, "{text}");
        }
    }

    #[test]
    fn without_a_clock_nothing_is_said_against_the_value() {
        assert!(Tense::Past.check(Point::Day(0), None).unwrap_err().is_unchecked());
    }
}
