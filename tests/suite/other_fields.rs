//! Arguments that are another field, or are computed from fields.

use crate::{codes, text};
use serde::Deserialize;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use validate_core::rules::Wrapper;
use validate_core::{Catalog, Validate, from_json};

#[derive(Deserialize)]
enum Setting<T> {
    Unset,
    Set(T),
}

impl<T> Wrapper for Setting<T> {
    type Inner = T;

    fn inner(&self) -> Option<&T> {
        if let Self::Set(value) = self { Some(value) } else { None }
    }
}

#[test]
fn a_field_without_a_value_lets_the_rule_pass() {
    #[derive(Deserialize)]
    struct Period {
        start: Option<u8>,
    }
    #[derive(Deserialize, Validate)]
    #[serde(rename_all = "camelCase")]
    struct Trip {
        first_day: Option<u8>,
        prefix: Option<Box<str>>,
        period: Option<Period>,
        #[validate(min = self.first_day, max = self.period.start)]
        last_day: Option<u8>,
        #[validate(starts_with = self.prefix, not(eq = self.prefix))]
        name: Option<String>,
    }
    let trip = |input| text(from_json::<Trip>(input));
    assert_eq!(trip(r#"{"lastDay": 1, "name": "a", "period": {}}"#), "");
    assert_eq!(trip(r#"{"firstDay": 2, "lastDay": 1}"#), "lastDay: must be at least firstDay");
    assert_eq!(trip(r#"{"period": {"start": 1}, "lastDay": 2}"#), "lastDay: is too large");
    assert_eq!(trip(r#"{"prefix": "b", "name": "a"}"#), "name: must start with prefix");
    assert_eq!(trip(r#"{"prefix": "b", "name": "b"}"#), "name: is not allowed");
    assert_eq!(
        codes(from_json::<Trip>(r#"{"firstDay": 2, "lastDay": 1, "name": 5}"#)),
        ["/lastDay too_small", "/name invalid_type"]
    );
}

#[test]
fn the_field_may_be_a_wrapper_or_borrowed_text() {
    #[derive(Validate)]
    struct Limits<'a> {
        most: Setting<Option<u8>>,
        #[validate(max = self.most)]
        count: u8,
        owner: &'a str,
        #[validate(ne = self.owner)]
        guest: String,
    }
    let limits = |most, guest: &str| text(Limits { most, count: 5, owner: "ada", guest: guest.into() }.validate());
    assert_eq!(limits(Setting::Unset, "bob"), "");
    assert_eq!(limits(Setting::Set(None), "ada"), "guest: must not be the same as owner");
    assert_eq!(limits(Setting::Set(Some(4)), "bob"), "count: must be at most most");
}

#[test]
fn in_a_variant_self_has_the_variant_s_fields() {
    #[derive(Deserialize, Validate)]
    #[serde(tag = "kind")]
    enum Span {
        Closed {
            from: Option<u8>,
            #[validate(gt = self.from, max = self.from.unwrap_or(0) + self.reach())]
            to: u8,
            note: Option<String>,
        },
        Open,
    }
    impl Span {
        fn reach(&self) -> u8 {
            10
        }
    }
    let span = |rest: &str| codes(from_json::<Span>(format!(r#"{{"kind": "Closed", {rest}}}"#)));
    assert_eq!(span(r#""from": 2, "to": 2"#), ["/to too_small"]);
    assert_eq!(span(r#""from": 2, "to": 13"#), ["/to too_large"]);
    assert_eq!(span(r#""from": 2, "to": 1, "note": 1"#), ["/to too_small", "/note invalid_type"]);
    assert!(span(r#""to": 0"#).is_empty());
}

#[test]
fn choices_may_be_the_keys_of_a_map_or_a_set() {
    static BANNED: LazyLock<HashSet<&str>> = LazyLock::new(|| ["root", "admin", "nobody"].into());
    #[derive(Deserialize, Validate)]
    struct Proxy {
        servers: HashMap<String, u16>,
        retired: Option<BTreeMap<u8, bool>>,
        #[validate(each(one_of = self.servers))]
        routes: Vec<String>,
        #[validate(none_of = self.retired)]
        id: u32,
        #[validate(none_of = BANNED)]
        user: Option<String>,
    }
    let proxy = |rest: &str| text(from_json::<Proxy>(format!(r#"{{"servers": {{"a": 1}}, "id": 7, {rest}}}"#)));
    assert_eq!(proxy(r#""routes": ["a", "b"]"#), "routes[1]: must be in servers");
    assert_eq!(proxy(r#""routes": [], "retired": {"7": true}"#), "id: must not be in retired");
    assert_eq!(proxy(r#""routes": [], "user": "root""#), r#"user: must not be one of "admin", "nobody", "root""#);
}

#[derive(Deserialize, Validate)]
struct Pack {
    #[validate(min = 1)]
    size: u32,
}

#[derive(Deserialize, Validate)]
struct Order {
    #[validate(max = 1000 / self.packs, min = 10 / self.pack.size, custom = |count| *count != 13)]
    count: u32,
    #[validate(gt = self.spare * 2)]
    packs: u32,
    #[validate(max = 9)]
    spare: u32,
    pack: Pack,
    note: Option<String>,
}

#[test]
fn a_computed_argument_waits_for_the_rules_of_its_fields() {
    for note in ["null", "5"] {
        let order = |count: u32, packs: u32, spare: u32, size: u32| {
            let fields = format!(r#""count": {count}, "packs": {packs}, "spare": {spare}, "pack": {{"size": {size}}}"#);
            let mut codes = codes(from_json::<Order>(format!(r#"{{{fields}, "note": {note}}}"#)));
            codes.retain(|code| !code.starts_with("/note"));
            codes
        };
        assert_eq!(order(13, 0, 0, 1), ["/packs too_small"]);
        assert_eq!(order(10, 0, u32::MAX, 1), ["/spare too_large"]);
        assert_eq!(order(10, 1, 0, 0), ["/pack/size too_small"]);
        assert_eq!(order(501, 2, 0, 1), ["/count too_large"]);
        assert_eq!(order(13, 2, 0, 1), ["/count custom"]);
    }
}

#[test]
fn a_computed_argument_is_told_by_its_direction() {
    #[derive(Validate)]
    struct Sizes {
        base: usize,
        #[validate(max = self.base + 1)]
        number: u8,
        #[validate(min = self.base + 1)]
        name: String,
        #[validate(max = self.base - 1)]
        list: Vec<u8>,
    }
    let report = Sizes { base: 2, number: 4, name: "a".into(), list: vec![1, 2] }.validate().unwrap_err();
    assert_eq!(report.to_string(), "number: is too large\nname: is too short\nlist: has too many items");
    assert!(report.iter().all(|issue| issue.params().is_empty()));
    let mut catalog = Catalog::new();
    catalog.add("it", "custom = non è valido").unwrap();
    assert!(catalog.render(&report, "de").starts_with("number: ist zu groß"));
    assert!(catalog.render(&report, "it").starts_with("number: non è valido"));
}

#[test]
fn a_computed_date_is_too_early_or_too_late() {
    #[derive(Validate)]
    struct Stay {
        booked: chrono::NaiveDate,
        #[validate(min = self.booked + chrono::Days::new(1), max = self.booked + chrono::Days::new(30))]
        arrives: chrono::NaiveDate,
    }
    let stay = |arrives: &str| Stay { booked: "2030-01-10".parse().unwrap(), arrives: arrives.parse().unwrap() };
    assert_eq!(text(stay("2030-01-10").validate()), "arrives: is too early");
    assert_eq!(text(stay("2030-01-11").validate()), "");
    assert_eq!(text(stay("2030-02-10").validate()), "arrives: is too late");
}

#[test]
fn fields_that_wait_for_each_other_are_both_checked() {
    #[derive(Validate)]
    struct Split {
        #[validate(max = 100, max = 100 - self.right)]
        left: u8,
        #[validate(max = 100, max = 100 - self.left)]
        right: u8,
    }
    assert_eq!(codes(Split { left: 60, right: 60 }.validate()), ["/left too_large", "/right too_large"]);
    assert_eq!(text(Split { left: 200, right: 1 }.validate()), "left: must be at most 100\nleft: is too large");
    assert!(Split { left: 60, right: 40 }.is_valid());
}

#[test]
fn waiting_takes_no_exponential_time_in_a_recursive_type() {
    #[derive(Validate)]
    struct Tree {
        #[validate(max = self.children.len())]
        selected: usize,
        children: Vec<Tree>,
    }
    let leaf = Tree { selected: 1, children: Vec::new() };
    let tree = (0..100).fold(leaf, |tree, _| Tree { selected: 1, children: vec![tree] });
    assert_eq!(tree.validate().unwrap_err().len(), 1);
}

#[tokio::test]
async fn waiting_starts_no_async_rule_twice_or_past_a_limit() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    async fn counted(_: &u8) -> bool {
        CALLS.fetch_add(1, Ordering::Relaxed);
        true
    }
    #[derive(Validate)]
    struct Booking {
        #[validate(max = 2, custom_async = counted)]
        rooms: u8,
        #[validate(max = self.rooms * 2, each(custom_async = counted))]
        guests: Vec<u8>,
    }
    assert_eq!(Booking { rooms: 1, guests: vec![1, 2] }.validate_async().await, Ok(()));
    assert_eq!(CALLS.swap(0, Ordering::Relaxed), 3);
    assert_eq!(codes(Booking { rooms: 200, guests: vec![1; 50] }.validate_async().await), ["/rooms too_large"]);
    assert_eq!(CALLS.load(Ordering::Relaxed), 0);
}

#[test]
fn a_field_of_a_tuple_is_named_as_in_a_path() {
    #[derive(Validate)]
    struct Range(u8, #[validate(gt = self.0)] u8);
    assert_eq!(text(Range(5, 3).validate()), "[1]: must be greater than [0]");
}
