//! What the crates that users come from write, we read; and what they read, we read alike.

use super::{for_seeds, pick};
use fastrand::Rng;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use validate_core::{Validate, from_query, from_toml, from_yaml};

#[derive(Debug, Default, Deserialize, PartialEq, Serialize, Validate)]
#[serde(default)]
struct Config {
    text: String,
    letter: Option<char>,
    int: i64,
    float: f64,
    flag: Option<bool>,
    list: Vec<String>,
    names: BTreeMap<String, i32>,
    stores: Vec<Store>,
    events: Vec<Event>,
    inner: Option<Box<Config>>,
}

#[derive(Debug, Deserialize, PartialEq, Serialize, Validate)]
enum Store {
    Off,
    Memory(u8),
    Pair(String, bool),
    Disk { path: String },
}

#[derive(Debug, Deserialize, PartialEq, Serialize, Validate)]
#[serde(tag = "type")]
enum Event {
    Start,
    Log { line: String, counts: BTreeMap<String, f32> },
}

fn word(rng: &mut Rng) -> String {
    let words = "|a|true|no|null|~|1|1.10|007|0x1F|0b1|1e3|.inf|1_000|2024-01-01|- a|a: b|#|'|\"|\\|<<|*a|&a|!a|[|a[b]|{}| |\n|\t|é|😀|\u{a0}|%41|+|=|a&b";
    let words: Vec<_> = words.split('|').collect();
    (0..pick(rng, &[1, 1, 1, 2, 3])).map(|_| pick(rng, &words)).collect()
}

fn float(rng: &mut Rng) -> f64 {
    let any = f64::from_bits(rng.u64(..0x7ff << 52));
    pick(rng, &[0.0, 1.0, -1.5, 1e21, 1e-7, any])
}

fn several<T, C: FromIterator<T>>(rng: &mut Rng, mut one: impl FnMut(&mut Rng) -> T) -> C {
    (0..rng.usize(..3)).map(|_| one(rng)).collect()
}

fn config(rng: &mut Rng) -> Config {
    // serde_yaml writes the key `<<` without quotes, and YAML takes that for a merge.
    let key = |rng: &mut Rng| Some(word(rng)).filter(|key| key != "<<").unwrap_or_default();
    Config {
        text: word(rng),
        letter: word(rng).chars().next(),
        int: pick(rng, &[0, -1, i64::MAX, i64::MIN]),
        float: float(rng),
        flag: pick(rng, &[None, Some(true), Some(false)]),
        list: several(rng, word),
        names: several(rng, |rng| (key(rng), rng.i32(..))),
        stores: several(rng, |rng| match rng.u8(..4) {
            0 => Store::Off,
            1 => Store::Memory(rng.u8(..)),
            2 => Store::Pair(word(rng), rng.bool()),
            _ => Store::Disk { path: word(rng) },
        }),
        events: several(rng, |rng| match rng.bool() {
            true => Event::Start,
            false => Event::Log { line: word(rng), counts: several(rng, |rng| (key(rng), rng.f32())) },
        }),
        inner: (rng.u8(..3) == 0).then(|| config(rng).into()),
    }
}

#[test]
fn what_serde_yaml_and_toml_write_is_read() {
    for_seeds(500, |rng| {
        let value = config(rng);
        let (yaml, toml) = (serde_yaml::to_string(&value).unwrap(), toml::to_string(&value).unwrap());
        assert_eq!(from_yaml::<Config>(&yaml).as_ref(), Ok(&value), "{yaml}");
        assert_eq!(from_toml::<Config>(&toml).as_ref(), Ok(&value), "{toml}");
    });
}

/// Lines under different keys, with values as people write them.
fn lines(rng: &mut Rng, separator: &str, values: &str) -> String {
    let mut keys = ["text", "letter", "int", "float", "flag", "list", "names", "stores", "events", "inner", "unknown"];
    rng.shuffle(&mut keys);
    let values: Vec<_> = values.split(" ; ").collect();
    keys[..rng.usize(1..3)].iter().map(|key| format!("{key}{separator}{}\n", pick(rng, &values))).collect()
}

#[test]
fn what_serde_yaml_and_toml_accept_is_read_alike() {
    // The differences that docs/reference/decoding.md names are left out.
    let yaml = "a ; 'a' ; \"\\u00e9\" ; 1 ; +1 ; -0 ; 1.10 ; 1. ; .5 ; 1e3 ; 0x1F ; 0o17 ; -.inf ; True ; no ; [] ; {} ; \
        [a, 1, true] ; {a: 1} ; {1: 2} ; &x 5 ; !!str a ; [Off] ; [!Memory 5] ; [!Pair [a, true]] ; \
        [{type: Start}] ; |\n  a\n  b ; >-\n  a\n  b ; \n- a\n- b ; \n  int: 1 ; \n  list: ; a # b";
    let toml = "'a' ; \"\\u00e9\" ; '''\na''' ; 1 ; +1 ; 1_000 ; 0x1F ; 0b1 ; 1.10 ; 1e3 ; -inf ; true ; [] ; {} ; ['a',] ; \
        {a = 1} ; {int = 1} ; ['Off'] ; [{Memory = 5}] ; [{Pair = ['a', true]}] ; [{type = 'Start'}]";
    let mut accepted = [0, 0];
    for_seeds(4000, |rng| {
        let (yaml, toml) = (lines(rng, ": ", yaml), lines(rng, " = ", toml));
        let has_stray_tag = yaml.lines().any(|line| line.contains("[!") && !line.starts_with("stores"));
        if let (Ok(value), false) = (serde_yaml::from_str::<Config>(&yaml), has_stray_tag) {
            assert_eq!(from_yaml::<Config>(&yaml), Ok(value), "{yaml}");
            accepted[0] += 1;
        }
        if let Ok(value) = toml::from_str::<Config>(&toml) {
            assert_eq!(from_toml::<Config>(&toml), Ok(value), "{toml}");
            accepted[1] += 1;
        }
    });
    assert!(accepted.iter().all(|count| *count > 400), "{accepted:?}");
}

#[derive(Debug, Default, Deserialize, PartialEq, Serialize, Validate)]
#[serde(default)]
struct Form {
    text: String,
    #[serde(rename = "page[size]")]
    size: Option<i64>,
    float: f64,
    flag: bool,
    #[serde(rename = "ids[]", skip_serializing_if = "Vec::is_empty")]
    ids: Vec<String>,
}

#[test]
fn what_the_form_crates_write_is_read() {
    for_seeds(1000, |rng| {
        let size = rng.bool().then(|| rng.i64(..));
        let mut form = Form { text: word(rng), size, float: float(rng), flag: rng.bool(), ids: Vec::new() };
        assert_eq!(from_query::<Form>(serde_urlencoded::to_string(&form).unwrap()).as_ref(), Ok(&form));
        form.ids = several(rng, word);
        assert_eq!(from_query::<Form>(serde_html_form::to_string(&form).unwrap()), Ok(form));

        let map: BTreeMap<String, String> = several(rng, |rng| (word(rng), word(rng)));
        assert_eq!(from_query(serde_urlencoded::to_string(&map).unwrap()), Ok(map));
        let pairs: Vec<(String, String)> = several(rng, |rng| (word(rng), word(rng)));
        assert_eq!(from_query(serde_urlencoded::to_string(&pairs).unwrap()), Ok(pairs));
    });
}

#[test]
fn what_the_form_crates_accept_is_read_alike() {
    let keys = ["text", "page[size]", "page%5Bsize%5D", "float", "flag", "ids[]", "other", "other[a]", ""];
    let values = ["", "=", "=a", "=1", "=%2B1", "=007", "=1.5", "=1e3", "=true", "=on", "=a+b", "=%", "=%zz", "=a=b"];
    let mut accepted = 0;
    for_seeds(3000, |rng| {
        let query =
            (0..rng.usize(..3)).map(|_| pick(rng, &keys).to_owned() + pick(rng, &values)).collect::<Vec<_>>().join("&");
        for theirs in [serde_urlencoded::from_str::<Form>(&query).ok(), serde_html_form::from_str(&query).ok()]
            .into_iter()
            .flatten()
        {
            assert_eq!(from_query(&query), Ok(theirs), "{query}");
            accepted += 1;
        }
    });
    assert!(accepted > 3000, "{accepted}");
}
