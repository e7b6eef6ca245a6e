//! A `Value` means the same whether serde reads it where it is or from a tree.

use super::documents::damage;
use super::{for_seeds, pick};
use serde::de::{IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::fmt;
use validate_core::{Decoder, Validate};

#[derive(Debug, Deserialize, Validate)]
#[serde(rename_all = "lowercase")]
#[allow(dead_code, reason = "values are compared through `Debug`")]
enum Shape {
    Dot,
    Line(f32),
    Pair(i8, char),
    Named { v: Option<u128> },
}

#[derive(Debug, Deserialize, Validate)]
#[serde(tag = "t")]
#[allow(dead_code, reason = "values are compared through `Debug`")]
enum Tagged {
    A { v: f64 },
}

/// Keeps a refusal, and goes on.
#[derive(Debug)]
struct Attempt<T>(#[allow(dead_code, reason = "values are compared through `Debug`")] Result<T, String>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Attempt<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(T::deserialize(deserializer).map_err(|error| error.to_string())))
    }
}

/// Does not look at its value.
#[derive(Debug)]
struct Unread;

impl<'de> Deserialize<'de> for Unread {
    fn deserialize<D: Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
        Ok(Self)
    }
}

/// Reads the first two keys of an object, and no value.
#[derive(Debug)]
struct FirstKeys(#[allow(dead_code, reason = "values are compared through `Debug`")] [Option<String>; 2]);

impl<'de> Visitor<'de> for FirstKeys {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self, A::Error> {
        Ok(Self([entries.next_key()?, entries.next_key()?]))
    }
}

impl<'de> Deserialize<'de> for FirstKeys {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self([None, None]))
    }
}

#[derive(Debug, Deserialize, Validate)]
#[allow(dead_code, reason = "values are compared through `Debug`")]
struct Inner {
    #[validate(max = 100)]
    v: i64,
    #[serde(alias = "c")]
    #[validate(trim)]
    text: Option<String>,
}

#[derive(Debug, Deserialize, Validate)]
#[allow(dead_code, reason = "values are compared through `Debug`")]
struct Document {
    rows: Vec<Inner>,
    shapes: Vec<Shape>,
    grid: Option<Vec<Vec<(u8, f64)>>>,
    numbered: Option<BTreeMap<i16, bool>>,
    wide: Option<BTreeMap<i128, ()>>,
    switches: Option<BTreeMap<bool, u64>>,
    any: Option<Value>,
    #[validate(skip)]
    ignored: Option<IgnoredAny>,
    #[validate(skip)]
    attempts: Option<Vec<Attempt<Vec<Shape>>>>,
    #[validate(skip)]
    unread: Option<Vec<Unread>>,
    #[validate(skip)]
    keys: Option<FirstKeys>,
}

#[test]
fn a_value_gives_what_its_tree_gives() {
    let junk = json!([null, true, 0, 300, -1, -0.0, 1.5, 1e300, u64::MAX, i64::MIN, "", "é", " dot", "dot", [], [1],
        [1, "x"], [[[[[[]]]]]], {}, {"v": 101}, {"dot": null}, {"-0": null}, {"01": true}, {"a": {"b": {"c": {"d": {}}}}}]);
    let extras = json!({
        "grid": [[[1, 2.5], [3, 4]], []], "numbered": {"-3": true, "7": false}, "wide": {"5": null},
        "switches": {"true": 1}, "any": {"a": [1, -2, 0.5, null]}, "ignored": [{"a": 1}], "unknown": [[1]],
        "attempts": [["dot"], [{"line": 1}]], "unread": [1, [2]], "keys": {"a": 1, "b": 2, "c": 3},
    });
    let mut accepted = 0;
    for_seeds(4000, |rng| {
        let mut document = json!({
            "rows": [{"v": 1, "text": " a "}, {"v": -5}],
            "shapes": ["dot", {"line": 0.1}, {"pair": [-1, "x"]}, {"named": {"v": 7}}],
        });
        for (name, extra) in extras.as_object().unwrap() {
            if rng.u8(..4) == 0 {
                document[name] = extra.clone();
            }
        }
        damage(rng, &mut document, junk.as_array().unwrap());
        let decoder = || Decoder::new().max_depth(pick(&mut rng.clone(), &[4, 5, 6, 128]));
        let is_strict = rng.clone().u32(..) % 3 == 0;
        let decoder = || if is_strict { decoder().strict() } else { decoder() };

        // This option needs a tree, and changes none of these strings.
        let (direct, from_tree) = (decoder(), decoder().embedded_json());
        let outcome = direct.value::<Document>(&document);
        assert_eq!(format!("{outcome:?}"), format!("{:?}", from_tree.value::<Document>(&document)), "{document}");
        accepted += usize::from(outcome.is_ok());

        let buffered = json!([{"t": "A", "v": pick(rng, junk.as_array().unwrap())}]);
        let [direct, from_tree] = [direct, from_tree].map(|decoder| decoder.value::<Vec<Tagged>>(&buffered));
        assert_eq!(format!("{direct:?}"), format!("{from_tree:?}"), "{buffered}");
    });
    assert!((800..3200).contains(&accepted), "{accepted}");
}
