//! What is said of a value that has no name of its own: an untagged enum, or a flattened field.

use crate::{codes, text};
use serde::Deserialize;
use validate_core::{Layers, Validate, from_json};

#[derive(Debug, Deserialize, Validate)]
#[serde(rename_all = "lowercase")]
enum Warm {
    Red,
    #[serde(alias = "amber")]
    Orange,
}

/// It has no derive of ours.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Cold {
    Blue,
    Green,
}

#[derive(Debug, Deserialize, Validate)]
#[serde(untagged)]
enum Source {
    File { path: String },
    Remote { url: String, retries: u8 },
}

#[test]
fn a_word_of_no_enum_is_told_the_words_of_all() {
    #[derive(Deserialize, Validate)]
    #[serde(untagged)]
    enum Colour {
        Warm(Warm),
        Cold(Cold),
        Index(u8),
    }
    let all = r#"must be one of "red", "orange", "blue", "green""#;
    assert_eq!(text(from_json::<Colour>(r#""mauve""#)), all);
    assert_eq!(text(from_json::<Colour>(r#""gren""#)), format!(r#"{all}; did you mean "green"?"#));
    assert_eq!(text(from_json::<Colour>("300")), "must be at most 255");
}

#[test]
fn a_field_with_one_word_names_its_variant() {
    #[derive(Deserialize, Validate)]
    enum Cat {
        #[serde(rename = "cat")]
        Cat,
    }
    #[derive(Deserialize)]
    enum Dog {
        #[serde(rename = "dog")]
        Dog,
    }
    #[derive(Deserialize, Validate)]
    #[serde(untagged)]
    enum Pet {
        Cat { kind: Cat, name: String, lives: u8 },
        Dog { kind: Dog, breed: String, age: u8 },
    }
    let pet = |input| text(from_json::<Pet>(input));
    assert_eq!(pet(r#"{"kind": "dog", "name": "a", "lives": 1}"#), "breed: is required\nage: is required");
    assert_eq!(pet(r#"{"kind": "cat", "name": "a"}"#), "lives: is required");
    assert_eq!(pet(r#"{"kind": "fish", "name": "a"}"#), r#"kind: must be one of "cat", "dog""#);
    assert_eq!(pet("{}"), "kind: is required");
}

#[test]
fn expecting_is_the_message_where_no_variant_is_near() {
    #[derive(Deserialize, Validate)]
    #[serde(untagged, expecting = "must be a size, a colour or a range")]
    enum Choice {
        Size(u8),
        Colour(Warm),
        Range { from: u8, to: u8 },
    }
    for (input, code) in [("true", " invalid_type"), (r#""mauve""#, " one_of"), (r#"{"z": 1}"#, " missing")] {
        assert_eq!(text(from_json::<Choice>(input)), "must be a size, a colour or a range");
        assert_eq!(codes(from_json::<Choice>(input)), [code]);
    }
    assert_eq!(text(from_json::<Choice>("300")), "must be at most 255");
    assert_eq!(text(from_json::<Choice>(r#"{"from": 1}"#)), "to: is required");
    assert_eq!(text(from_json::<Choice>(r#""ornge""#)), r#"must be one of "red", "orange"; did you mean "orange"?"#);
}

#[test]
fn a_tag_around_a_unit_stands_alone() {
    #[derive(Deserialize, Validate)]
    struct Nothing;
    #[derive(Deserialize, Validate)]
    #[serde(tag = "t")]
    enum Tagged {
        A(()),
        B(Nothing),
    }
    for tag in ["A", "B"] {
        assert_eq!(text(from_json::<Tagged>(format!(r#"{{"t": "{tag}", "z": 1}}"#))), "z: is not a known field");
        assert_eq!(text(from_json::<Tagged>(format!(r#"{{"t": "{tag}"}}"#))), "");
    }
}

#[test]
fn a_missing_untagged_enum_names_a_key_of_each_variant() {
    #[derive(Debug, Deserialize, Validate)]
    struct Job {
        name: String,
        #[serde(flatten)]
        source: Source,
    }
    let expected = r#"must have at least one of the fields "path", "url""#;
    assert_eq!(text(from_json::<Job>(r#"{"name": "a"}"#)), expected);
    assert_eq!(codes(from_json::<Job>(r#"{"name": "a"}"#)), [" missing"]);
    assert_eq!(text(from_json::<Source>("{}")), expected);
    assert_eq!(text(from_json::<Job>(r#"{"name": "a", "url": "b"}"#)), "retries: is required");

    let report = text(Layers::new().env_from("APP", [("APP_NAME", "a"), ("APP_PTH", "b")]).load::<Job>());
    assert!(report.contains(r#"did you mean "APP_PATH"?"#) && report.ends_with(expected), "{report}");
}

#[test]
fn a_required_flattened_option_names_its_keys() {
    #[derive(Debug, Deserialize, Validate)]
    struct Login {
        user: String,
        password: String,
        realm: Option<String>,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Client {
        #[serde(flatten)]
        #[validate(required)]
        login: Option<Login>,
        #[serde(flatten)]
        #[validate(required)]
        source: Option<Source>,
        port: u8,
    }
    let expected = "must have valid values for \"user\", \"password\"\n\
        must have at least one of the fields \"path\", \"url\"";
    assert_eq!(text(from_json::<Client>(r#"{"port": 1}"#)), expected);
    assert_eq!(codes(from_json::<Client>(r#"{"port": "x"}"#)), [" missing", " missing", "/port invalid_type"]);
    assert_eq!(text(Layers::new().env_from("APP", [("APP_PORT", "1")]).load::<Client>()), expected);
}
