//! Each rule and each shape of type is met, and is broken alone.

use super::{assert_covers, faults, samples};
use crate::properties::model::Everything;
use serde::Deserialize;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;
use validate_core::{Decoder, Generator, Validate};

/// Gives the codes that the cases of one field with these rules must have.
macro_rules! covers {
    ($($ty:ty, ($($rules:tt)*) => $codes:literal;)*) => {$({
        #[derive(Deserialize, Validate)]
        struct Subject {
            #[validate($($rules)*)]
            v: $ty,
        }
        println!("{}", stringify!($($rules)*));
        assert_covers(&faults::<Subject>(200), &Vec::from_iter($codes.split(',').map(|code| format!("v{code}"))).join(","));
    })*};
}

static REGEX: LazyLock<regex::Regex> = LazyLock::new(|| regex::Regex::new(r"\A[[:upper:]]{2}-\d\z").unwrap());
const RESERVED: [&str; 2] = ["admin", "root"];

#[test]
fn numbers() {
    covers! {
        u8, (min = 18, max = 120) => " too_small, too_large, invalid_type, missing";
        i64, (gt = -5, lt = 5, ne = 0) => " too_small, too_large, ne";
        u64, (min = u64::MAX - 2) => " too_small";
        i128, (min = 5, max = 9) => " too_small, too_large";
        f64, (gt = 0.0, lt = 1e-6) => " too_small, too_large";
        f32, (gt = 0.1, max = 0.3, finite) => " too_small, too_large";
        f64, (min = 0.01, max = 99.99, multiple_of = 0.01) => " too_small, too_large, multiple_of";
        u32, (min = 1000, multiple_of = 6, multiple_of = 4) => " too_small, multiple_of";
        u8, (one_of = [1, 2, 250]) => " one_of";
        bool, (eq = true) => " eq";
        std::num::NonZeroU8, (max = 3) => " too_large";
        rust_decimal::Decimal, (min = rust_decimal::Decimal::ONE, max = rust_decimal::Decimal::TEN) => " too_small, too_large";
    }
}

#[test]
fn text() {
    covers! {
        String, (min = 3, max = 20, pattern = "^[a-z0-9_]+$") => " too_short, too_long, pattern";
        String, (pattern = "^.*$") => " pattern";
        String, (pattern = r"^[^\t]*$") => " pattern";
        String, (len = 7, pattern = r"^(ab|c)+-\d{2,}$") => " too_short, too_long, pattern";
        String, (min = 900, max = 901, pattern = r"^\p{Lu}\p{Ll}*( \p{Lu}\p{Ll}*)*$") => " too_short, too_long, pattern";
        String, (min = 8, max = 8, pattern = "[A-Z]", pattern = "[0-9]", pattern = "[!?]") => " too_short, pattern";
        String, (pattern = REGEX) => " pattern";
        String, (starts_with = "sk_", ends_with = ".x", contains = "live", max = 12) => " starts_with, ends_with, contains, too_long";
        String, (does_not_contain = "a", not_blank, ascii) => " does_not_contain, not_blank, ascii";
        String, (alphanumeric, min = 1) => " alphanumeric, too_short";
        String, (no_control) => " no_control";
        String, (bytes(min = 40, max = 72)) => " too_short, too_long";
        String, (utf16(max = 9)) => " too_long";
        String, (graphemes(min = 2, max = 3)) => " too_short, too_long";
        String, (none_of = RESERVED, ne = "me") => " none_of, ne";
        String, (secret, one_of = ["a", "b"]) => " one_of";
        String, (trim, lowercase, min = 3, max = 5, pattern = "^[a-z ]+$") => " too_short, too_long, pattern";
        Option<String>, (trim, empty_as_none, required, uppercase) => " missing";
        String, (any(email, uuid)) => " any";
        String, (not(starts_with = "a")) => " not";
        String, (min = 3, code = "mine") => " mine";
        Option<u8>, (absent) => " absent";
    }
}

#[test]
fn formats() {
    covers! {
        String, (email, max = 30) => " email, too_long";
        String, (email, ends_with = "@corp.example") => " ends_with";
        String, (url) => " url";
        String, (url(schemes = ["wss"]), max = 40) => " url, too_long";
        String, (uri) => " uri";
        String, (uuid) => " uuid";
        String, (uuid(version = 7)) => " uuid";
        uuid::Uuid, (uuid(version = 1)) => " uuid";
        String, (when(true, uuid(version = 7))) => " uuid";
        String, (when(true, iban)) => " iban";
        String, (ip) => " ip";
        String, (ipv4) => " ipv4";
        String, (ipv6) => " ipv6";
        String, (hostname) => " hostname";
        String, (date) => " date";
        String, (time) => " time";
        String, (date_time) => " date_time";
        String, (duration) => " duration";
        String, (credit_card) => " credit_card";
        String, (phone) => " phone";
    }
}

#[test]
fn parsers() {
    covers! {
        String, (parses = std::net::SocketAddrV6) => " parses";
        String, (parses = u16, max = 4) => " parses";
        String, (parses = regex::Regex) => " parses";
    }
}

#[test]
fn dates() {
    covers! {
        chrono::NaiveDate, (past) => " past";
        jiff::Timestamp, (future(or_today)) => " future";
        String, (date_time, future) => " date_time, future";
        Vec<chrono::NaiveDate>, (min = 30, each(future)) => " too_short";
        std::time::SystemTime, (past) => " missing";
        std::time::SystemTime, (future) => " missing";
    }
}

#[test]
fn collections() {
    covers! {
        Vec<u8>, (min = 2, max = 4, unique, each(min = 1, max = 5)) => " too_short, too_long, unique,[] too_small,[] too_large";
        Vec<bool>, (len = 2, unique) => " too_short, unique";
        BTreeSet<String>, (min = 3, each(len = 1)) => " too_short";
        Vec<Option<String>>, (each(required, email)) => "[] missing,[] email";
        BTreeMap<String, u8>, (min = 1, max = 2, keys(one_of = ["a", "b", "c"]), each(max = 3)) => " too_short, too_long,.a too_large";
        BTreeMap<u8, u8>, (min = 1, keys(min = 100)) => " too_short";
        [u8; 3], (each(max = 9)) => "[] too_large";
    }
}

#[test]
fn types_of_other_crates() {
    #[derive(Debug, Deserialize)]
    struct Plain {
        name: String,
        sizes: Vec<u8>,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Subject {
        id: uuid::Uuid,
        link: url::Url,
        address: std::net::SocketAddr,
        ipv6: std::net::SocketAddrV6,
        day: chrono::NaiveDate,
        hour: chrono::NaiveTime,
        local: jiff::civil::DateTime,
        moment: Option<chrono::DateTime<chrono::Utc>>,
        span: jiff::SignedDuration,
        timeout: std::time::Duration,
        letter: char,
        any: Value,
        password: secrecy::SecretString,
        plain: Plain,
        file: Option<validate_core::Upload>,
    }
    assert_covers(&faults::<Subject>(300), "id missing, day invalid_type");
}

#[test]
fn every_tagging_flatten_and_recursion() {
    let faults = faults::<Everything>(3000);
    assert_covers(&faults, "flat too_small, A.v too_small, with too_small, from too_small, child.n missing");
    assert_covers(&faults, "internal[].leaf.v too_small, adjacent[].c.v too_small, page.items[].tuple[] too_small");
}

#[test]
fn a_type_that_branches_out_stays_small() {
    #[derive(Debug, Deserialize, Validate)]
    enum Term {
        Sum(Box<Term>, Box<Term>),
        Choice(Box<Term>, Box<Term>, Box<Term>),
        Call(#[validate(min = 2)] Vec<Term>),
        Number(#[validate(max = 9)] u8),
    }
    let texts = samples(&Generator::<Term>::new().valid_json(), 200).unwrap().into_iter().map(|json| json.to_string());
    let sizes = BTreeSet::from_iter(texts.map(|text| text.matches("Number").count()));
    assert!(sizes.first() == Some(&1) && (20..400).contains(sizes.last().unwrap()), "{sizes:?}");
}

#[test]
fn fields_that_depend_on_others() {
    #[derive(Deserialize, Validate)]
    #[serde(rename_all = "camelCase")]
    #[validate(exactly_one(email, phone, fax), at_most_one(cash, card), at_least_one(home, work))]
    struct Subject {
        #[validate(secret, min = 8)]
        new_password: String,
        #[validate(same_as = new_password)]
        repeated: String,
        #[validate(min = 1_000_000)]
        start: u32,
        #[validate(gt = self.start)]
        end: u32,
        company: bool,
        #[validate(when(self.company, required, pattern = "^DE[0-9]{9}$"))]
        vat: Option<String>,
        email: Option<u8>,
        #[validate(trim)]
        phone: Option<String>,
        fax: Option<u8>,
        cash: Option<u8>,
        card: Option<u8>,
        home: Option<u8>,
        work: Option<u8>,
    }
    let faults = faults::<Subject>(1500);
    assert_covers(&faults, "newPassword too_short, repeated same_as, end too_small, vat missing, vat pattern");
    assert!([" exactly_one", " at_most_one", " at_least_one"].iter().all(|it| faults.contains(*it)), "{faults:?}");
}

#[test]
fn rules_take_their_arguments_from_the_context() {
    struct Plan {
        seats: u32,
        regions: Vec<String>,
    }
    #[derive(Debug, Deserialize, Validate)]
    #[validate(context = Plan)]
    struct Team {
        #[validate(min = 1, max = ctx.seats)]
        seats: u32,
        #[validate(one_of = ctx.regions)]
        region: String,
    }
    let plan = || Plan { seats: 500, regions: vec!["eu".into(), "us".into()] };
    let teams = Generator::<Team>::new().context(plan());
    let valid = samples(&teams.valid(), 200).unwrap();
    assert_eq!(valid.iter().map(|team| team.seats).max(), Some(500));
    assert_eq!(BTreeSet::from_iter(valid.iter().map(|team| &*team.region)), ["eu", "us"].into());
    let mut codes = BTreeSet::new();
    for case in samples(&teams.invalid_json(), 200).unwrap() {
        codes.extend(crate::codes(Decoder::new().context(&plan()).value::<Team>(case.json())));
    }
    assert_covers(&codes, "/seats too_large, /region one_of");

    let message = samples(&Generator::<Team>::new().valid(), 1).unwrap_err();
    assert!(message.ends_with("Team` need `.context(…)`"), "{message}");
}

#[test]
fn values_lean_towards_their_bounds_and_are_sanitized() {
    #[derive(Debug, Deserialize, Validate)]
    struct Subject {
        #[validate(min = 1000, max = 1_000_000)]
        number: u32,
        #[validate(lowercase, min = 3, max = 200, ascii)]
        text: String,
    }
    let all = samples(&Generator::<Subject>::new().valid(), 300).unwrap();
    let count = |is_counted: fn(&Subject) -> bool| all.iter().filter(|it| is_counted(it)).count();
    assert!(count(|it| it.number == 1000) > 20 && count(|it| it.number == 1_000_000) > 20);
    assert!(count(|it| it.text.len() == 3) > 20 && count(|it| it.text.len() == 200) > 20);
    assert_eq!(count(|it| it.text != it.text.to_lowercase()), 0);
}
