//! `read_only` on fields that have no key of their own in a patch.

use crate::{codes, text};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use validate_core::{Decoder, Patch, Patchable, Schema, Validate, from_value};

/// The report of a patch, which decoding and `apply` must agree on.
fn refusal<T: Patchable<Context = ()> + Default>(patch: Value) -> String {
    let decoded = text(from_value::<Patch<T>>(&patch));
    let by_serde: Patch<T> = serde_json::from_value(patch).unwrap();
    assert_eq!(text(by_serde.apply(&T::default())), decoded);
    decoded
}

#[derive(Clone, Default, Deserialize, Serialize, Validate)]
struct Id(#[validate(read_only)] u32);

#[test]
fn an_unnamed_field_cannot_be_replaced() {
    #[derive(Clone, Deserialize, Validate)]
    struct Pair(
        u8,
        #[validate(read_only)]
        #[serde(default)]
        Option<u32>,
    );
    #[derive(Clone, Deserialize, Validate)]
    struct Unsent(
        u8,
        #[validate(read_only)]
        #[serde(skip)]
        u32,
        u8,
    );
    #[derive(Clone, Deserialize, Validate)]
    struct Trailing(u8, #[serde(default)] Id);
    #[derive(Clone, Deserialize, Validate)]
    #[serde(transparent)]
    struct Owner {
        #[validate(read_only)]
        id: Option<u32>,
    }
    #[derive(Clone, Deserialize, Validate)]
    enum Link {
        Open(u8),
        One(#[validate(read_only)] u32),
        Two(u8, #[validate(read_only)] u32),
        Unsent(
            #[validate(read_only)]
            #[serde(skip)]
            u32,
        ),
        Owned {
            owner: Owner,
        },
    }
    #[derive(Clone, Deserialize, Validate)]
    #[serde(tag = "t", content = "c")]
    enum Adjacent {
        One(#[validate(read_only)] Option<u32>),
    }
    #[derive(Clone, Default, Deserialize, Validate)]
    #[validate(patch)]
    struct Record {
        id: Option<Id>,
        pair: Option<Pair>,
        unsent: Option<Unsent>,
        trailing: Option<Trailing>,
        owner: Option<Box<Owner>>,
        link: Option<Link>,
        adjacent: Option<Adjacent>,
        by_name: BTreeMap<String, Id>,
        list: Vec<Id>,
    }
    for (patch, path) in [
        (json!({"id": 2}), "id"),
        (json!({"pair": [1, 2]}), "pair[1]"),
        (json!({"pair": [1, null]}), "pair[1]"),
        (json!({"pair": [1]}), "pair"),
        (json!({"unsent": [1, 2]}), "unsent"),
        (json!({"trailing": [1]}), "trailing"),
        (json!({"trailing": [1, 2]}), "trailing[1]"),
        (json!({"owner": 2}), "owner"),
        (json!({"link": {"One": 2}}), "link.One"),
        (json!({"link": {"Two": [1, 2]}}), "link.Two[1]"),
        (json!({"link": "Unsent"}), "link"),
        (json!({"link": {"Owned": {"owner": null}}}), "link.Owned.owner"),
        (json!({"link": {"Owned": {}}}), "link.Owned.owner"),
        (json!({"adjacent": {"t": "One"}}), "adjacent.c"),
        (json!({"by_name": {"a": 2}}), "by_name.a"),
    ] {
        assert_eq!(refusal::<Record>(patch), format!("{path}: cannot be changed"));
    }
    assert_eq!(refusal::<Record>(json!({"id": null, "link": {"Open": 1}, "by_name": {"a": null}, "list": [1]})), "");
}

#[derive(Clone, Default, Deserialize, Serialize, Validate)]
#[validate(patch)]
struct Stamp {
    #[validate(read_only)]
    #[serde(skip_deserializing, rename = "createdBy", alias = "author")]
    created_by: u32,
    note: String,
}

#[derive(Clone, Default, Deserialize, Serialize, Validate)]
#[validate(patch)]
struct Extras {
    #[serde(flatten)]
    all: BTreeMap<String, Value>,
}

#[test]
fn a_flattened_map_takes_no_key_of_a_read_only_field() {
    #[derive(Clone, Default, Deserialize, Serialize, Validate)]
    #[validate(patch)]
    struct Note {
        #[validate(read_only)]
        #[serde(skip_deserializing)]
        owner: u32,
        #[validate(read_only)]
        #[serde(rename(serialize = "revisionId"))]
        revision: u32,
        #[serde(skip_deserializing)]
        id: Id,
        #[serde(flatten)]
        stamp: Stamp,
        #[serde(flatten)]
        extras: Extras,
    }
    for key in ["owner", "revision", "revisionId", "id", "createdBy", "author"] {
        for value in [json!(2), Value::Null] {
            assert_eq!(refusal::<Note>(json!({key: value})), format!("{key}: cannot be changed"));
        }
        assert!(!jsonschema::is_valid(&Schema::of::<Patch<Note>>().to_json_schema(), &json!({key: 2})), "{key}");
    }
    let note = from_value::<Patch<Note>>(json!({"note": "a", "other": 1})).unwrap().apply(&Note::default()).unwrap();
    assert_eq!((&*note.stamp.note, json!(note.extras)), ("a", json!({"other": 1})));
}

#[test]
fn a_read_only_field_that_serde_skips_is_refused_without_a_map_too() {
    assert_eq!(refusal::<Stamp>(json!({"createdBy": 2, "note": "a"})), "createdBy: cannot be changed");
}

#[test]
fn each_key_of_a_flattened_read_only_field_is_refused() {
    #[derive(Clone, Default, Deserialize, Serialize, Validate)]
    #[serde(rename_all(serialize = "camelCase"))]
    struct Audit {
        changed_at: u32,
        #[validate(secret)]
        signature: String,
    }
    #[derive(Clone, Deserialize, Serialize, Validate)]
    #[serde(tag = "state")]
    enum State {
        Paid { amount: u32 },
    }
    #[derive(Clone, Default, Deserialize, Serialize)]
    struct Foreign {
        region: String,
    }
    #[derive(Clone, Default, Deserialize, Serialize, Validate)]
    #[validate(patch)]
    struct Order {
        title: String,
        #[validate(read_only)]
        #[serde(flatten)]
        audit: Audit,
        #[validate(read_only)]
        #[serde(flatten)]
        state: Option<State>,
        #[validate(read_only)]
        #[serde(flatten)]
        foreign: Foreign,
        #[serde(flatten)]
        rest: BTreeMap<String, Value>,
    }
    for key in ["changed_at", "changedAt", "signature", "state", "amount", "region"] {
        assert_eq!(refusal::<Order>(json!({"title": "a", key: 1})), format!("{key}: cannot be changed"));
    }
    let patch = from_value::<Patch<Order>>(json!({"title": "a", "other": 1})).unwrap();
    assert_eq!(json!(patch.apply(&Order::default()).unwrap().rest), json!({"other": 1}));
    assert!(patch.touches("other") && !patch.touches("region"));

    let report = Decoder::new().include_values().json::<Patch<Order>>(r#"{"signature": "hush"}"#).unwrap_err();
    assert!(!format!("{report:?} {}", report.render()).contains("hush"));
}

#[test]
fn a_flattened_read_only_map_refuses_the_keys_that_it_would_take() {
    #[derive(Clone, Default, Deserialize, Validate)]
    #[validate(patch)]
    struct Item {
        name: String,
        #[validate(read_only)]
        #[serde(flatten)]
        labels: BTreeMap<String, String>,
    }
    assert_eq!(refusal::<Item>(json!({"name": "a"})), "");
    assert_eq!(codes(from_value::<Patch<Item>>(json!({"a": "b", "c": null}))), ["/a read_only", "/c read_only"]);
    let schema = Schema::of::<Patch<Item>>().to_json_schema();
    assert!(jsonschema::is_valid(&schema, &json!({"name": "a"})) && !jsonschema::is_valid(&schema, &json!({"a": "b"})));
}

#[test]
fn a_variant_without_read_only_fields_replaces_one_that_has_them() {
    #[derive(Clone, Debug, PartialEq, serde::Deserialize, Validate)]
    #[serde(tag = "kind")]
    enum Plan {
        Paid {
            #[validate(read_only)]
            id: u32,
        },
        Free,
    }
    #[derive(Clone, Debug, serde::Deserialize, Validate)]
    #[validate(patch)]
    struct Customer {
        plan: Plan,
    }
    let stored = Customer { plan: Plan::Paid { id: 7 } };
    let apply = |patch| validate_core::from_json::<Patch<Customer>>(patch).and_then(|patch| patch.apply(&stored));
    assert_eq!(apply(r#"{"plan": {"kind": "Free"}}"#).unwrap().plan, Plan::Free);
    assert_eq!(codes(apply(r#"{"plan": {"kind": "Paid", "id": 8}}"#)), ["/plan/id read_only"]);
}
