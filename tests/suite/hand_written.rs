//! Types and deserializers whose serde impls are written by hand.

use crate::codes;
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;
use std::collections::BTreeMap;
use validate_core::{Issue, Validate, from_json, from_toml, from_yaml};

#[test]
fn a_hand_written_impl_that_reads_a_helper_has_the_last_word() {
    #[derive(Validate)]
    struct Server {
        host: String,
        port: u16,
    }
    impl<'de> Deserialize<'de> for Server {
        fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
            #[derive(Deserialize)]
            struct Raw {
                host: String,
                port: Option<String>,
            }
            Raw::deserialize(input).map(|raw| Self { host: raw.host, port: raw.port.map_or(80, |_| 81) })
        }
    }
    #[derive(Deserialize, Validate)]
    struct Flat {
        #[serde(flatten)]
        all: BTreeMap<String, Server>,
    }
    assert_eq!(
        codes(from_json::<Vec<Server>>(r#"[{"host": 1, "port": "80"}, {"host": ""}]"#)),
        ["/0/host invalid_type"]
    );
    assert!(from_toml::<Flat>("[a]\nhost = 'h'\nport = '80'").is_ok() && from_yaml::<Flat>("a: {host: h}").is_ok());
}

#[test]
fn a_lenient_key_is_refused_where_serde_json_refuses_it() {
    #[derive(PartialEq, Eq, PartialOrd, Ord, Validate)]
    struct Lenient(Option<u8>);
    impl<'de> Deserialize<'de> for Lenient {
        fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
            Ok(Self(u8::deserialize(input).ok()))
        }
    }
    type Map = std::collections::BTreeMap<Lenient, u8>;
    for key in ["a", "300", "-1", "1.5", "", "7"] {
        let json = format!(r#"{{"{key}": 1}}"#);
        assert_eq!(from_json::<Map>(&json).is_ok(), serde_json::from_str::<Map>(&json).is_ok(), "{key}");
    }
}

#[test]
fn a_deserializer_that_passes_over_its_own_error_is_refused() {
    use serde::de::{DeserializeSeed, SeqAccess, value::SeqAccessDeserializer};

    /// A list of JSON texts, which ends without an error at the first one that is malformed.
    struct Lenient(std::slice::Iter<'static, &'static str>);

    impl SeqAccess<'static> for Lenient {
        type Error = serde_json::Error;

        fn next_element_seed<S: DeserializeSeed<'static>>(&mut self, seed: S) -> Result<Option<S::Value>, Self::Error> {
            Ok(self.0.next().and_then(|text| seed.deserialize(&mut serde_json::Deserializer::from_str(text)).ok()))
        }
    }

    let read = |texts: &'static [&'static str]| {
        validate_core::from_deserializer::<Vec<Vec<u8>>>(SeqAccessDeserializer::new(Lenient(texts.iter())))
    };
    assert_eq!(read(&["[1]", "[2]"]).unwrap(), [[1], [2]]);
    assert_eq!(read(&["[1]", "[2,"]).unwrap_err().iter().map(Issue::code).collect::<Vec<_>>(), ["syntax"]);
}

#[test]
fn a_fault_that_a_parser_hid_is_not_blamed_on_the_last_value() {
    fn lenient<'de, D: Deserializer<'de>>(input: D) -> Result<Option<u8>, D::Error> {
        Ok(u8::deserialize(input).ok())
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Body {
        #[serde(deserialize_with = "lenient")]
        #[validate(max = 9)]
        count: Option<u8>,
    }

    let report = from_json::<Body>(r#"{"count": "\ud800", "other": {"key": 1}}"#).unwrap_err();
    assert_eq!(report.to_string(), "is not a valid value");
}

#[test]
fn a_raw_value_is_a_key_as_in_serde_json() {
    #[derive(serde::Deserialize)]
    struct Key(Box<RawValue>);
    struct Keys(Vec<String>);
    impl<'de> serde::Deserialize<'de> for Keys {
        fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
            input.deserialize_map(Self(Vec::new()))
        }
    }
    impl<'de> serde::de::Visitor<'de> for Keys {
        type Value = Self;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("a map")
        }

        fn visit_map<A: serde::de::MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
            while let Some((key, _)) = map.next_entry::<Key, u8>()? {
                self.0.push(key.0.get().into());
            }
            Ok(self)
        }
    }
    #[derive(serde::Deserialize, Validate)]
    struct Holder(Keys);

    let json = r#"{"a": 1, "b\"\\" : 2, "": 3}"#;
    assert_eq!(validate_core::from_json::<Holder>(json).unwrap().0.0, serde_json::from_str::<Keys>(json).unwrap().0);
}
