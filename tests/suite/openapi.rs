//! A derived type as the schema of schemars and utoipa.

use serde::Deserialize;
use serde_json::json;
use utoipa::OpenApi;
use validate_core::Validate;

#[derive(Deserialize, Validate)]
#[validate(schemars, utoipa)]
struct Search {
    /// What to look for.
    #[validate(min = 2, ne = "**")]
    text: String,
    order: Option<Order>,
}

#[derive(Deserialize, Validate)]
enum Order {
    Up,
}

#[derive(Deserialize, Validate)]
#[validate(schemars, utoipa)]
struct Page<T> {
    #[validate(max = 9)]
    items: Vec<T>,
}

#[test]
fn schemars_takes_it_beside_its_own_types() {
    mod other {
        #[derive(schemars::JsonSchema)]
        pub struct Order(pub bool, pub bool);
    }
    #[derive(schemars::JsonSchema)]
    struct Outer(other::Order, Search, Page<u8>);
    let schema = json!(schemars::schema_for!(Outer));
    let check = jsonschema::validator_for(&schema).unwrap();
    assert!(check.is_valid(&json!([[true, true], {"text": "ab", "order": "Up"}, {"items": []}])), "{schema}");
    assert!(!check.is_valid(&json!([[true, true], {"text": "a"}, {"items": []}])));
    assert_eq!(schema["$defs"]["Page_u8"]["properties"]["items"]["maxItems"], 9);
}

type Searches = Page<Search>;

#[utoipa::path(post, path = "/", params(Search), request_body = Search, responses((status = 200, body = Searches)))]
fn search() {}

#[test]
fn utoipa_takes_it_as_body_and_as_parameters() {
    #[derive(OpenApi)]
    #[openapi(paths(search))]
    struct Api;
    let document = json!(Api::openapi());
    let text = json!({"type": "string", "minLength": 2, "not": {"const": "**"}});
    assert_eq!(
        document["paths"]["/"]["post"]["parameters"],
        json!([
            {"name": "order", "in": "query", "required": false, "schema": {"type": "string", "enum": ["Up"]}},
            {"name": "text", "in": "query", "required": true, "description": "What to look for.", "schema": text},
        ])
    );
    let schemas = &document["components"]["schemas"];
    assert_eq!(schemas["Search"]["properties"]["text"]["not"], text["not"]);
    assert_eq!(schemas["Page_Search"]["properties"]["items"]["items"], json!({"$ref": "#/components/schemas/Search"}));
    assert_eq!(schemas["Order"]["enum"], json!(["Up"]));
}

#[test]
fn an_optional_number_in_a_query_may_be_empty() {
    use utoipa::{IntoParams, openapi::path::ParameterIn};
    #[derive(serde::Deserialize, Validate)]
    #[validate(utoipa)]
    struct Paging {
        page: Option<u8>,
        size: u8,
    }
    let may_be_empty = |place: ParameterIn| -> Vec<bool> {
        let parameters = Paging::into_params(|| Some(place.clone()));
        parameters.iter().map(|parameter| json!(parameter)["allowEmptyValue"] == true).collect()
    };
    assert_eq!(may_be_empty(ParameterIn::Query), [true, false]);
    assert_eq!(may_be_empty(ParameterIn::Path), [false, false]);
    let paging: Paging = validate_core::from_query("page=&size=1").unwrap();
    assert_eq!((paging.page, paging.size), (None, 1));
}

mod ours {
    #[derive(serde::Deserialize, validate_core::Validate)]
    pub struct Item {
        #[validate(min = 1)]
        count: u8,
    }
}

#[test]
fn schemars_tells_two_types_of_one_name_apart() {
    #[derive(schemars::JsonSchema)]
    struct Item {
        name: String,
    }
    #[derive(Deserialize, Validate)]
    #[validate(schemars)]
    struct Cart(Vec<ours::Item>);
    #[derive(schemars::JsonSchema)]
    struct Before(Item, Cart);
    #[derive(schemars::JsonSchema)]
    struct After(Cart, Item);
    let (item, cart) = (json!({"name": "a"}), json!([{"count": 1}]));
    for (schema, right) in
        [(schemars::schema_for!(Before), json!([item, cart])), (schemars::schema_for!(After), json!([cart, item]))]
    {
        assert!(jsonschema::is_valid(schema.as_value(), &right), "{schema:?}");
        assert_eq!(schema.get("$defs").unwrap().as_object().unwrap().len(), 3, "{schema:?}");
    }
}

#[test]
fn utoipa_has_a_component_with_rules_and_one_without() {
    #[derive(Deserialize, Validate)]
    #[validate(utoipa)]
    struct Checked(ours::Item);
    #[derive(Deserialize, Validate)]
    #[validate(utoipa)]
    struct Skipped(#[validate(skip)] ours::Item);
    #[derive(utoipa::OpenApi)]
    #[openapi(components(schemas(Checked, Skipped)))]
    struct Api;
    let schemas = &json!(<Api as utoipa::OpenApi>::openapi())["components"]["schemas"];
    let least = |name: &str| {
        let item = schemas[name]["$ref"].as_str().unwrap().rsplit('/').next().unwrap();
        schemas[item]["properties"]["count"]["minimum"].clone()
    };
    assert_eq!([least("Checked"), least("Skipped")], [1, 0]);
}
