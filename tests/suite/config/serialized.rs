//! Defaults and values that get to the layers by being serialized.

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use validate_core::{Decoder, FormState, Layers, Schema, Validate};

/// A number of bytes that people get in whole KiB. It may or may not take a number from them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Size<const TAKES_NUMBER: bool>(u64);

impl<const TAKES_NUMBER: bool> Serialize for Size<TAKES_NUMBER> {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        if output.is_human_readable() {
            format!("{} KiB", self.0 / 1024).serialize(output)
        } else {
            self.0.serialize(output)
        }
    }
}

impl<'de, const TAKES_NUMBER: bool> Deserialize<'de> for Size<TAKES_NUMBER> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let takes_number = TAKES_NUMBER || !input.is_human_readable();
        let bytes = match Value::deserialize(input)? {
            Value::String(text) => match text.strip_suffix(" KiB") {
                Some(count) => count.parse().ok().map(|count: u64| count * 1024),
                None => text.parse().ok().filter(|_| takes_number),
            },
            other => other.as_u64().filter(|_| takes_number),
        };
        bytes.map(Self).ok_or_else(|| serde::de::Error::custom("it is no size"))
    }
}

#[derive(Debug, PartialEq, Deserialize, Serialize, Validate)]
struct Limits {
    exact: Size<true>,
    bodies: Vec<Size<true>>,
}

#[test]
fn a_default_that_serializes_rounded_loads_exactly() {
    let defaults = Limits { exact: Size(2048), bodies: vec![Size(10_000)] };
    for layers in [Layers::new().defaults(&defaults), Layers::new().values("flags", &defaults)] {
        let loaded = layers.load::<Limits>().unwrap();
        assert_eq!((&*loaded, loaded.warnings().len()), (&defaults, 0));
    }
    let template = Layers::new().defaults(&defaults).schema::<Limits>().to_toml_template();
    assert!(template.contains("[10000]") && !template.contains("9 KiB"), "{template}");
}

#[test]
fn a_rounded_default_that_cannot_be_given_exactly_is_warned_of() {
    #[derive(Debug, Deserialize, Serialize)]
    struct Underived {
        body: Size<true>,
    }
    #[derive(Debug, Deserialize, Serialize, Validate)]
    struct Config {
        exact: Size<false>,
        body: Size<false>,
        section: Underived,
    }
    let defaults = Config { exact: Size(1024), body: Size(1025), section: Underived { body: Size(1025) } };
    let layers = Layers::new().defaults(&defaults);
    let warned = |layers: Layers<'_>| crate::codes(layers.load::<Config>().unwrap().warnings().clone().into_result());
    assert_eq!(warned(layers.clone()), ["/body rounded", "/section rounded"]);
    assert_eq!(warned(layers.set("body", "2 KiB")), ["/section rounded"]);
}

#[test]
fn a_serde_default_that_reads_back_as_another_value_is_not_written_down() {
    #[derive(Debug, Deserialize, Serialize, Validate)]
    struct Section {
        body: Size<true>,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Config {
        #[serde(default = "rounded")]
        body: Size<true>,
        #[serde(default = "section")]
        section: Section,
    }
    fn rounded() -> Size<true> {
        Size(10_000)
    }
    fn section() -> Section {
        Section { body: rounded() }
    }
    let schema = Schema::of::<Config>();
    assert_eq!(schema.normalize(json!({})), json!({}));
    let explanation = Layers::new().load::<Config>().unwrap().explain();
    assert_eq!(explanation, "body = … (default)\nsection.body = … (default)");
    assert!(!schema.to_toml_template().contains("KiB") && !schema.to_json_schema().to_string().contains("KiB"));
}

#[test]
fn a_value_of_very_many_levels_is_too_deep() {
    #[derive(Debug, Deserialize, Serialize, Validate)]
    struct Tree {
        children: Vec<Tree>,
    }
    let nested = |levels| (0..levels).fold(Tree { children: Vec::new() }, |tree, _| Tree { children: vec![tree] });
    // It is never dropped, as that would overflow the stack too.
    let deep: &Tree = Box::leak(Box::new(nested(50_000)));
    for layers in [Layers::new().defaults(deep), Layers::new().values("flags", deep)] {
        assert_eq!(crate::codes(layers.clone().load::<Tree>()), [" too_deep"]);
    }
    let form = FormState::of(deep);
    assert_eq!(Vec::from_iter(form.other_issues().iter().map(|issue| issue.code())), ["too_deep"]);
    assert!(Layers::new().defaults(&nested(70)).decoder(Decoder::new().max_depth(150)).load::<Tree>().is_ok());
}

/// Whether a default loads as it is, and the warnings.
fn reloaded<T: PartialEq + Serialize + serde::de::DeserializeOwned + Validate>(value: T) -> (bool, String) {
    #[derive(Deserialize, Serialize, Validate)]
    struct Config<T> {
        it: T,
    }
    let config = Config { it: value };
    let loaded = Layers::new().defaults(&config).load::<Config<T>>().unwrap();
    (loaded.it == config.it, crate::codes(loaded.warnings().clone().into_result()).join(", "))
}

#[test]
fn a_rounded_default_in_an_untagged_enum_is_exact_unless_that_changes_the_variant() {
    #[derive(Debug, PartialEq, Deserialize, Serialize, Validate)]
    #[serde(untagged)]
    enum Limit {
        Off(bool),
        Size(Size<true>),
        Counted { each: u64 },
        Sized { each: Size<true> },
    }
    assert_eq!(reloaded(Limit::Size(Size(10_000))), (true, String::new()));
    assert_eq!(reloaded(Limit::Sized { each: Size(1024) }), (true, String::new()));
    assert_eq!(reloaded(Limit::Sized { each: Size(10_000) }), (false, "/it/each rounded".into()));
}

#[test]
fn a_rounded_default_in_a_struct_that_shares_its_table_is_warned_of() {
    #[derive(Debug, PartialEq, Deserialize, Serialize)]
    struct Underived {
        body: Size<true>,
    }
    #[derive(Debug, PartialEq, Deserialize, Serialize, Validate)]
    struct Flattened {
        own: Size<true>,
        #[serde(flatten)]
        inner: Underived,
    }
    #[derive(Debug, PartialEq, Deserialize, Serialize, Validate)]
    #[serde(tag = "kind")]
    enum Tagged {
        Some(Underived),
    }
    for (body, expected) in [(Size(1024), (true, String::new())), (Size(1025), (false, "/it rounded".into()))] {
        assert_eq!(reloaded(Flattened { own: Size(1025), inner: Underived { body } }), expected);
        assert_eq!(reloaded(Tagged::Some(Underived { body })), expected);
    }
}

#[test]
fn a_rounded_key_is_exact_or_warned_of() {
    #[derive(Debug, PartialEq, Deserialize, Serialize, Validate)]
    struct Tiers {
        exact: BTreeMap<Size<true>, u8>,
        rounded: BTreeMap<Size<false>, u8>,
        hosts: BTreeMap<std::net::IpAddr, Size<true>>,
    }
    let tiers = |rounded| Tiers {
        exact: [(Size(1024), 1), (Size(1025), 2), (Size(1026), 3)].into(),
        rounded: [(Size(rounded), 1)].into(),
        hosts: [([10, 0, 0, 1].into(), Size(1025))].into(),
    };
    assert_eq!(reloaded(tiers(1024)), (true, String::new()));
    assert_eq!(reloaded(tiers(1025)), (false, "/it/rounded rounded".into()));
}
