//! `past`, `future`, and bounds on dates.

use crate::{codes, text, verdicts};
use chrono::{DateTime, Days, FixedOffset, NaiveDate, Utc};
use serde::Deserialize;
use serde_json::json;
use std::time::{Duration, SystemTime, UNIX_EPOCH};
use validate_core::{Catalog, FormState, Schema, Validate, from_json, rules};

const PAST: &str = "must be in the past";
const FUTURE: &str = "must be in the future";

fn seconds_from_now(seconds: i64) -> i64 {
    UNIX_EPOCH.elapsed().unwrap().as_secs() as i64 + seconds
}

fn today() -> NaiveDate {
    DateTime::from_timestamp(seconds_from_now(0), 0).unwrap().date_naive()
}

#[test]
fn an_instant_of_any_crate_is_held_against_now() {
    let chrono = |seconds| DateTime::from_timestamp(seconds_from_now(seconds), 0).unwrap();
    let in_tokyo = |seconds| chrono(seconds).with_timezone(&FixedOffset::east_opt(9 * 3600).unwrap());
    let jiff = |seconds| jiff::Timestamp::from_second(seconds_from_now(seconds)).unwrap();
    let zoned = |seconds| jiff(seconds).to_zoned_datetime(jiff::tz::TimeZone::fixed(jiff::tz::offset(-8)));
    let time = |seconds| time::OffsetDateTime::from_unix_timestamp(seconds_from_now(seconds)).unwrap();
    verdicts!(#[validate(past)] DateTime<Utc>: chrono(-600) => "", chrono(600) => PAST);
    verdicts!(#[validate(past)] Option<DateTime<FixedOffset>>: None => "", Some(in_tokyo(-600)) => "", Some(in_tokyo(600)) => PAST);
    verdicts!(#[validate(future)] jiff::Timestamp: jiff(600) => "", jiff(-600) => FUTURE);
    verdicts!(#[validate(future)] jiff::ZonedDateTime: zoned(600) => "", zoned(-600) => FUTURE);
    verdicts!(#[validate(future)] time::OffsetDateTime: time(600) => "", time(-600) => FUTURE);
    verdicts!(#[validate(past)] SystemTime: SystemTime::now() => "", UNIX_EPOCH - Duration::from_secs(9) => "",
        SystemTime::now() + Duration::from_secs(600) => PAST);
    verdicts!(#[validate(date_time, future)] String: in_tokyo(600).to_rfc3339() => "", in_tokyo(-600).to_rfc3339() => FUTURE);
}

#[test]
fn a_date_of_any_crate_is_held_against_today() {
    let day = today();
    let verdicts = |date: NaiveDate| {
        let jiff: jiff::civil::Date = date.to_string().parse().unwrap();
        let time = time::Date::from_ordinal_date(jiff.year().into(), jiff.day_of_year() as u16).unwrap();
        [rules::past(&date), rules::past_or_today(&jiff), rules::future_or_today(&time), rules::future(&date)]
            .map(|verdict| verdict.is_ok())
    };
    let found = [day - Days::new(1), day, day + Days::new(1)].map(verdicts);
    // Midnight may have come in between.
    if day == today() {
        assert_eq!(found, [[true, true, false, false], [false, true, true, false], [false, false, true, true]]);
    }
    verdicts!(#[validate(past(or_today))] NaiveDate: day => "", NaiveDate::MAX => "must be today or in the past");
    verdicts!(#[validate(future(or_today, message = "too late"))] NaiveDate: NaiveDate::MIN => "too late");
}

#[test]
fn text_that_is_no_date_has_one_issue() {
    verdicts!(#[validate(past)] #[validate(date)] &'static str: "1999-12-31" => "", "9999-12-31" => PAST,
        "soon" => "must be a date such as 2024-12-31");
    verdicts!(#[validate(each(any(date, date_time), when(true, future)))] Vec<&'static str>:
        vec!["9999-12-31", "9999-12-31t23:59:60.123456789012z"] => "", vec!["0000-01-01"] => "[0]: must be in the future");
}

#[derive(Deserialize, Validate)]
struct Stay {
    #[validate(past(or_today))]
    booked: NaiveDate,
    #[validate(date, future)]
    arrives: String,
    guests: u8,
}

#[test]
fn a_tense_is_checked_beside_a_refused_value_and_is_not_exported() {
    let input = json!({"booked": "9999-01-01", "arrives": "2000-01-01", "guests": "two"});
    assert_eq!(
        codes(from_json::<Stay>(&input.to_string())),
        ["/booked past", "/arrives future", "/guests invalid_type"]
    );
    assert_eq!(
        Schema::of::<Stay>().to_json_schema()["properties"]["arrives"],
        json!({"type": "string", "format": "date"})
    );
}

#[test]
fn a_dates_input_ends_at_today() {
    let day = today();
    let form = FormState::blank::<Stay>();
    let last = |name| form.field(name).attributes().pop().unwrap();
    let found = [last("booked"), last("arrives")];
    if day == today() {
        assert_eq!(found, [("max", day.to_string()), ("min", (day + Days::new(1)).to_string())]);
    }
}

#[test]
fn a_bound_on_a_date_reads_before_and_after() {
    fn at<T: std::str::FromStr<Err: std::fmt::Debug>>(text: &str) -> T {
        text.parse().unwrap()
    }
    verdicts!(#[validate(min = at::<DateTime<Utc>>("2024-01-02T03:04:05.25Z"))] DateTime<Utc>:
        DateTime::UNIX_EPOCH => "must not be before 2024-01-02T03:04:05.25Z");
    verdicts!(#[validate(gt = at::<DateTime<FixedOffset>>("2024-01-01T00:15:00-03:30"))] DateTime<Utc>:
        DateTime::UNIX_EPOCH => "must be after 2024-01-01T00:15:00-03:30");
    verdicts!(#[validate(lt = at::<chrono::NaiveDateTime>("2024-01-02T03:04:05"))] chrono::NaiveDateTime:
        chrono::NaiveDateTime::MAX => "must be before 2024-01-02T03:04:05");
    verdicts!(#[validate(max = UNIX_EPOCH - Duration::from_millis(1))] SystemTime:
        UNIX_EPOCH => "must not be after 1969-12-31T23:59:59.999Z");
    verdicts!(#[validate(lt = time::OffsetDateTime::UNIX_EPOCH)] time::OffsetDateTime:
        time::OffsetDateTime::UNIX_EPOCH => "must be before 1970-01-01T00:00:00Z");

    #[derive(Validate)]
    struct Period {
        from: jiff::civil::Date,
        #[validate(gt = self.from)]
        to: jiff::civil::Date,
    }
    let report = Period { from: at("2024-01-02"), to: at("2024-01-01") }.validate().unwrap_err();
    assert_eq!(report.to_string(), "to: must be after from");
    assert_eq!(Catalog::new().render(&report, "de"), "to: muss nach from liegen");
    let mut catalog = Catalog::new();
    assert_eq!(catalog.add("pl", "too_small-exclusive = > { $gt }").unwrap().render(&report, "pl"), "to: > from");
}

#[test]
fn a_bound_is_written_as_chrono_writes_it() {
    #[derive(Validate)]
    #[validate(context = NaiveDate)]
    struct Day(#[validate(gt = *ctx)] NaiveDate);
    let first = NaiveDate::from_ymd_opt(0, 1, 1).unwrap();
    let around_2000 = first.iter_days().skip(730_000).take(1500);
    for day in (0..3_652_425).step_by(367).map(|days| first + Days::new(days)).chain(around_2000) {
        assert_eq!(text(Day(day).validate_with(&day)), format!("must be after {day}"));
    }
}

#[test]
fn texts_of_dates_are_compared_as_dates() {
    #[derive(PartialEq, PartialOrd, Validate)]
    struct Stamp(String);
    #[derive(Validate)]
    struct Event {
        starts: Option<String>,
        #[validate(date_time, gt = self.starts)]
        ends: String,
        first: Stamp,
        #[validate(each(date_time, min = self.first))]
        later: Vec<Stamp>,
    }
    let verdict = |starts: &str, ends: &str| {
        let (first, later) = (Stamp(starts.into()), vec![Stamp(ends.into())]);
        text(Event { starts: Some(starts.into()), ends: ends.into(), first, later }.validate())
    };
    let too_early = "ends: must be after starts\nlater[0]: must not be before first";
    assert_eq!(verdict("2020-01-01T10:00:00Z", "2020-01-01T11:00:00+05:00"), too_early);
    assert_eq!(verdict("2020-01-01T10:00:00Z", "2020-01-01T10:00:00.5Z"), "");
    assert_eq!(verdict("2020-01-01T10:00:00Z", "2020-01-01t09:00:00-01:00"), "ends: must be after starts");
    assert_eq!(verdict("2020-01-02", "2020-01-02T01:00:00+02:00"), too_early);
}

#[test]
fn text_that_is_no_date_has_one_issue_and_puts_no_other_date_at_fault() {
    #[derive(Validate)]
    struct Trip {
        #[validate(date)]
        starts: String,
        year: String,
        #[validate(date, gt = self.starts, min = self.year)]
        ends: String,
    }
    let verdict = |starts: &str, year: &str, ends: &str| {
        codes(Trip { starts: starts.into(), year: year.into(), ends: ends.into() }.validate())
    };
    assert_eq!(verdict("soon", "2030", "2030-05-01"), ["/starts date"]);
    assert_eq!(verdict("2030-05-01", "2030", "1.6.2030"), ["/ends date"]);
    // No rule says that `year` is a date, so it is compared as text.
    assert_eq!(verdict("2030-04-01", "2031", "2030-05-01"), ["/ends too_small"]);
}
