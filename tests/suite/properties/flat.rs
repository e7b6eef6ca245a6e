//! A query or a form means the same whether serde reads it directly or from a tree.

use super::{for_seeds, pick};
use fastrand::Rng;
use serde::Deserialize;
use std::collections::BTreeMap;
use validate_core::{Decoder, Validate};

#[derive(Debug, Deserialize, PartialEq, Validate)]
#[serde(rename_all = "lowercase")]
enum Side {
    Left,
    Right,
}

#[derive(Debug, Deserialize, PartialEq, Validate)]
struct Row {
    #[validate(max = 100)]
    n: Option<u8>,
    #[serde(default)]
    on: bool,
    #[validate(trim)]
    s: Option<String>,
}

#[derive(Debug, Deserialize, PartialEq, Validate)]
struct Paging {
    page: Option<i64>,
    #[serde(default)]
    ids: Vec<u8>,
}

#[derive(Debug, Deserialize, PartialEq, Validate)]
struct Search {
    #[serde(alias = "text")]
    #[validate(min = 1)]
    q: Option<String>,
    side: Option<Side>,
    #[serde(rename = "price[max]")]
    price: Option<f32>,
    ticked: Option<bool>,
    #[validate(each(date))]
    days: Option<Vec<String>>,
    #[serde(default)]
    gaps: Vec<Option<u8>>,
    pair: Option<(u8, bool)>,
    row: Option<Row>,
    #[serde(default)]
    rows: Vec<Row>,
    map: Option<BTreeMap<String, Vec<u8>>>,
    #[serde(flatten)]
    paging: Paging,
}

const NUMBERS: &[&str] = &["1", "0", "%2B7", "007", "200", "", "", "-1", "1.5", "1,2"];
const BOOLEANS: &[&str] = &["true", "on", "0", "1", "", "No"];
const TEXTS: &[&str] = &["x", "a+b", "%C3%A9", "a%0D%0Ab", "5", "", "", "+", "%FF", "50%"];
const DATES: &[&str] = &["2020-01-02", "2020/1/2", "2020-01-02,20200103", ""];

/// Names, each with the texts that are sent under it.
const INPUTS: &[(&[&str], &[&str])] = &[
    (&["q", "text", "unknown", "_charset_", "row[s]", "row.s", "rows[0][s]"], TEXTS),
    (&["side"], &["left", "right", "", "up"]),
    (&["price[max]", "price%5Bmax%5D", "page", "row[n]", "pair[0]"], NUMBERS),
    (&["ids", "ids", "ids[]", "ids[0]", "ids[1]", "gaps", "gaps[]", "map[a]", "map[a][]", "map.b"], NUMBERS),
    (&["rows[0][n]", "rows[1].n", "rows[3][n]", "rows[][n]", "rows[01][n]"], NUMBERS),
    (&["ticked", "row[on]", "rows[0][on]", "pair[1]"], BOOLEANS),
    (&["days", "days[]"], DATES),
];

fn query(rng: &mut Rng) -> String {
    let mut pairs = Vec::new();
    for _ in 0..rng.usize(..5) {
        let (names, texts) = pick(rng, INPUTS);
        let name = pick(rng, names);
        for _ in 0..pick(rng, &[1, 1, 1, 2]) {
            pairs.push(if rng.u8(..20) == 0 { name.into() } else { format!("{name}={}", pick(rng, texts)) });
        }
    }
    if rng.bool() {
        rng.shuffle(&mut pairs);
    }
    pairs.join("&")
}

#[test]
fn a_query_or_a_form_means_the_same_with_and_without_a_tree() {
    let plain = Decoder::new();
    let decoders = [plain, plain.strict(), plain.split_lists(), plain.html_forms(), plain.html_forms().split_lists()];
    let mut accepted = 0;
    for_seeds(3000, |rng| {
        let (query, direct) = (query(rng), pick(rng, &decoders));
        // This option makes a tree of every input, and no text here holds JSON.
        let by_tree = direct.embedded_json();
        let search = direct.query::<Search>(&query);
        assert_eq!(search, by_tree.query(&query), "{query} by {direct:?}");
        let submit = |decoder: Decoder<'_>| decoder.submission::<Search>(&query).map_err(|form| format!("{form:?}"));
        assert_eq!(submit(direct), submit(by_tree), "{query} by {direct:?}");
        accepted += usize::from(search.is_ok());
    });
    assert!(accepted > 1000, "only {accepted} inputs were valid");
}

#[test]
fn a_type_that_passes_over_a_refusal_still_gets_what_the_tree_gives() {
    #[derive(Debug, Deserialize, PartialEq, Validate)]
    struct Lenient {
        #[serde(deserialize_with = "or_default")]
        n: u8,
        #[serde(deserialize_with = "or_default")]
        list: Vec<u8>,
    }
    fn or_default<'de, T: Deserialize<'de> + Default, D: serde::Deserializer<'de>>(input: D) -> Result<T, D::Error> {
        Ok(T::deserialize(input).unwrap_or_default())
    }
    assert_eq!(validate_core::from_query("n=5&list=6"), Ok(Lenient { n: 5, list: vec![6] }));
}
