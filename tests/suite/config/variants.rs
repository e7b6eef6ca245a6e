//! The values that are given before a later layer names their variant.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use validate_core::{Layers, Validate};

#[derive(Deserialize, Serialize, Validate)]
#[serde(tag = "kind")]
enum Auth {
    Anonymous,
    Basic { user: Option<String>, realm: Option<String> },
    Token { token: Option<String>, realm: Option<String> },
}

#[derive(Deserialize, Serialize, Validate)]
#[serde(tag = "kind", content = "token")]
enum Adjacent {
    Anonymous,
    Token(String),
}

#[derive(Deserialize, Serialize, Validate)]
struct Config<T> {
    auth: T,
}

/// The value and the warnings, after one variable and then the tag `Token`.
fn switched<T: Serialize + serde::de::DeserializeOwned + Validate>(
    layers: Layers<'_>,
    name: &str,
) -> (Value, Vec<String>) {
    let loaded = layers.env_from("APP", [(name, "given")]).set("auth.kind", "Token").load::<Config<T>>().unwrap();
    (json!(loaded.auth), crate::codes(loaded.warnings().clone().into_result()))
}

#[test]
fn a_key_that_the_old_variant_does_not_read_is_used_or_warned_of() {
    let defaults = Layers::new().defaults(&Config { auth: Auth::Anonymous });
    for layers in [Layers::new(), defaults, Layers::new().text("a.toml", "auth.kind = 'Anonymous'")] {
        let token = json!({"kind": "Token", "token": "given", "realm": null});
        assert_eq!(switched::<Auth>(layers.clone(), "APP_AUTH__TOKEN"), (token, vec![]));
        let token = json!({"kind": "Token", "token": "given"});
        assert_eq!(switched::<Adjacent>(layers.clone(), "APP_AUTH__TOKEN"), (token, vec![]));
        assert_eq!(switched::<Auth>(layers, "APP_AUTH__TOKN").1, ["/auth/tokn unknown_field"]);
    }
}

#[test]
fn a_key_of_both_variants_is_replaced_with_the_old_one_unless_that_is_a_default() {
    let basic = Config { auth: Auth::Basic { user: Some("ada".into()), realm: Some("old".into()) } };
    let token = |realm: Option<&str>| (json!({"kind": "Token", "token": null, "realm": realm}), vec![]);
    assert_eq!(switched::<Auth>(Layers::new().defaults(&basic), "APP_AUTH__REALM"), token(Some("given")));
    assert_eq!(switched::<Auth>(Layers::new().defaults(&basic), "APP_AUTH__USER"), token(None));
    assert_eq!(switched::<Auth>(Layers::new().values("flags", &basic), "APP_AUTH__REALM"), token(None));
}
