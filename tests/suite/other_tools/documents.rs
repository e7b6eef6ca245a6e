//! OpenAPI documents, as client generators and utoipa itself need them.

use super::types::{SUBJECTS, ours};
use super::{components, in_document};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::{BTreeMap, HashMap, HashSet};
use utoipa::OpenApi;
use validate_core::axum::Rejection;
use validate_core::{Output, Patch, Upload, Validate};

#[derive(Clone, Deserialize, Serialize, Validate)]
#[validate(patch, utoipa, at_least_one(contact, nick))]
#[serde(deny_unknown_fields)]
struct User {
    #[validate(read_only)]
    id: i64,
    #[serde(skip_deserializing)]
    #[validate(example = 3)]
    visits: u32,
    #[validate(any(email, phone), ne = "a@b.example", starts_with = "a")]
    contact: Option<String>,
    #[validate(when(self.id == 1, required))]
    nick: Option<String>,
    #[serde(default = "roles")]
    #[validate(secret, min = 1, count(matching(eq = "a"), min = 1, max = 2), not(len = 9))]
    secrets: HashSet<String>,
    #[serde(default = "roles")]
    #[validate(read_only, min = 1, count(matching(eq = "a"), min = 1, max = 2), not(len = 9))]
    roles: HashSet<String>,
    #[serde(default = "roles")]
    #[validate(example = roles())]
    groups: HashSet<String>,
    #[validate(keys(ne = Day::Sunday))]
    hours: HashMap<Day, u8>,
}

fn roles() -> HashSet<String> {
    ["a", "b", "c"].map(String::from).into()
}

#[derive(Clone, PartialEq, Eq, Hash, Deserialize, Serialize, Validate)]
enum Day {
    Monday,
    Sunday,
}

#[utoipa::path(patch, path = "/", request_body = Patch<User>, responses(
    (status = 200, body = Output<User>),
    (status = 201, body = Output<ours::Point>),
    (status = 202, body = ours::Page<User>),
    (status = 203, body = Output<Vec<User>>),
    (status = 422, body = Rejection),
))]
fn update() {}

#[derive(OpenApi)]
#[openapi(paths(update))]
struct Api;

/// The one reference that a component consists of, if it is only another name.
fn alias(component: &Value) -> Option<&Value> {
    component["oneOf"].as_array().filter(|branches| branches.len() == 1)?.first()
}

/// The name of the component that a schema leads to.
fn target<'d>(schema: &'d Value, document: &'d Value) -> &'d str {
    let to = schema["$ref"].as_str().unwrap();
    match alias(document.pointer(&to[1..]).expect(to)) {
        Some(reference) => target(reference, document),
        None => to.rsplit('/').next().unwrap(),
    }
}

#[test]
fn a_type_may_be_written_with_its_arguments() {
    let document = json!(Api::openapi());
    let operation = &document["paths"]["/"]["patch"];
    let body = |of: &Value| of["content"]["application/json"]["schema"].clone();
    let [changed, point, page, list] = ["200", "201", "202", "203"].map(|status| body(&operation["responses"][status]));
    let bodies = [body(&operation["requestBody"]), changed, point, page, list];
    assert_eq!(
        bodies.each_ref().map(|body| target(body, &document)),
        ["Patch_User", "Output_User", "Point", "Page_User", "Output_Vec_User"]
    );
    let schemas = document["components"]["schemas"].as_object().unwrap();
    let written_out = schemas.iter().filter(|(_, schema)| alias(schema).is_none()).map(|(name, _)| name);
    assert_eq!(
        Vec::from_iter(written_out),
        ["Output_User", "Output_Vec_User", "Page_User", "Patch_User", "Point", "Problem", "User"]
    );
}

#[test]
fn a_type_that_holds_one_with_another_output_has_another_too() {
    #[derive(Deserialize, Serialize, Validate)]
    #[serde(tag = "kind")]
    enum Event {
        Moved { to: ours::Point },
        Joined { users: Vec<User> },
    }
    let names = Vec::from_iter(components::<Output<Event>>().as_object().unwrap().keys().cloned());
    assert_eq!(names, ["Event_Moved", "Output_Event", "Output_Event_Joined", "Output_User", "Point"]);
    assert_eq!(
        components::<Output<Vec<User>>>()["Output_Vec_User"]["items"]["$ref"],
        "#/components/schemas/Output_User"
    );
}

#[test]
fn a_document_is_the_same_each_time() {
    // Each new hash map has another order, within one run too.
    let texts = HashSet::<String>::from_iter((0..10).map(|_| Api::openapi().to_json().unwrap()));
    assert_eq!(texts.len(), 1);
    assert_eq!(components::<User>()["User"]["properties"]["groups"]["default"], json!(["a", "b", "c"]));
}

#[test]
fn a_read_only_field_has_no_default_for_a_client_to_send() {
    assert_eq!(components::<User>()["User"]["properties"]["roles"].get("default"), None);
}

#[test]
fn utoipa_reads_a_document_back() {
    let read: utoipa::openapi::OpenApi = serde_json::from_str(&Api::openapi().to_json().unwrap()).unwrap();
    let schemas = json!(read.components.unwrap().schemas);
    assert_eq!(
        schemas["Patch_User"]["properties"]["id"],
        json!({"type": "integer", "format": "int64", "readOnly": true})
    );
    assert_eq!(schemas["User"]["properties"]["hours"]["propertyNames"]["enum"], json!(["Monday", "Sunday"]));

    let is_read = |document: &Value| utoipa::openapi::Components::deserialize(&document["components"]).is_ok();
    for subject in SUBJECTS.iter() {
        // utoipa cannot read its own schema of a `serde_json::Value`.
        let expected = subject.name != "Scalars";
        assert_eq!([&subject.ours[0], &subject.output_in_openapi].map(is_read), [expected; 2], "{}", subject.name);
        assert!(expected || !is_read(&subject.theirs[0]));
    }
}

/// `tests/clients/run` makes clients from the file that this writes.
#[test]
fn one_name_has_one_schema_among_all_the_types() {
    let mut schemas = serde_json::Map::new();
    for document in SUBJECTS.iter().flat_map(|subject| [&subject.ours[0], &subject.output_in_openapi]) {
        for (name, schema) in document["components"]["schemas"].as_object().unwrap() {
            assert_eq!(schemas.entry(name).or_insert(schema.clone()), schema, "{name}");
        }
    }
    let info = json!({"title": "Types", "version": "1"});
    let document = json!({"openapi": "3.1.0", "info": info, "paths": {}, "components": {"schemas": schemas}});
    std::fs::write(concat!(env!("CARGO_TARGET_TMPDIR"), "/types.openapi.json"), document.to_string()).unwrap();
}

#[test]
fn the_rules_still_hold_where_generators_do_not_look() {
    let judge = jsonschema::options().should_validate_formats(true).build(&in_document::<User>()).unwrap();
    for (member, value, is_valid) in [
        ("contact", json!("ada@example.com"), true),
        ("contact", json!("a@b.example"), false),
        ("contact", json!("bob@example.com"), false),
        ("contact", json!(null), true),
        ("nick", json!(null), false),
        ("roles", json!(["a"]), true),
        ("roles", json!(["b"]), false),
        ("hours", json!({"Monday": 1}), true),
        ("hours", json!({"Sunday": 1}), false),
    ] {
        let mut user = json!({"id": 2, "nick": "a", "hours": {}});
        user[member] = value;
        assert_eq!(
            (validate_core::from_value::<User>(&user).is_ok(), judge.is_valid(&user)),
            (is_valid, is_valid),
            "{user}"
        );
    }
    assert!(!jsonschema::is_valid(&in_document::<Patch<User>>(), &json!({"id": 2})));
}

#[test]
fn rules_make_no_union_of_types() {
    #[derive(Deserialize, Validate)]
    #[validate(utoipa, exactly_one(note, spare))]
    struct Order {
        #[validate(min = 0)]
        price: rust_decimal::Decimal,
        #[validate(any(email, phone))]
        contact: String,
        #[validate(each(any(email, phone)))]
        copies: Vec<Option<String>>,
        #[validate(pattern = "^a", pattern = "b$", ne = "ab")]
        note: Option<String>,
        #[validate(bytes(max = 9), content_type = ["image/png", "image/jpeg"])]
        file: Upload,
        #[validate(content_type = ["image/png", "image/jpeg"])]
        spare: Option<Upload>,
    }
    let order = &components::<Order>()["Order"];
    let (text, optional) = (json!("string"), json!(["string", "null"]));
    for (pointer, kind) in [
        ("", &json!("object")),
        ("/properties/price", &text),
        ("/properties/contact", &text),
        ("/properties/copies/items", &optional),
        ("/properties/note", &optional),
        ("/properties/file", &text),
        ("/properties/spare", &optional),
    ] {
        let schema = order.pointer(pointer).unwrap();
        assert_eq!(schema["type"], *kind, "{schema}");
        assert!(["allOf", "anyOf", "oneOf"].iter().all(|keyword| schema.get(keyword).is_none()), "{schema}");
    }
    let Value::Object(fields) = &order["properties"] else { panic!() };
    assert_eq!(fields["spare"]["format"], "binary");
    // The code that openapi-generator writes for these in Go does not compile.
    for (name, keyword) in [("file", "maxLength"), ("price", "minimum")] {
        assert!(fields[name].get(keyword).is_none() && fields[name]["then"][keyword].is_number(), "{name}");
    }
}

#[test]
fn a_number_has_no_bound_that_its_format_cannot_hold() {
    #[derive(Deserialize, Validate)]
    #[validate(utoipa)]
    struct Numbers {
        small: u8,
        count: u32,
        id: i64,
        size: u64,
        #[validate(max = 4_000_000_000)]
        large: u32,
        #[validate(max = u64::MAX - 1)]
        huge: u64,
    }
    assert_eq!(
        components::<Numbers>()["Numbers"]["properties"],
        json!({
            "small": {"type": "integer", "format": "int32", "minimum": 0, "maximum": 255},
            "count": {"type": "integer", "format": "int32", "minimum": 0},
            "id": {"type": "integer", "format": "int64"},
            "size": {"type": "integer", "format": "int64", "minimum": 0},
            "large": {"type": "integer", "format": "int64", "minimum": 0, "maximum": 4_000_000_000_u32},
            "huge": {"type": "integer", "format": "int64", "minimum": 0},
        })
    );
}

#[test]
fn variants_have_names_and_a_discriminator() {
    let to = |name: &str| format!("#/components/schemas/{name}");
    let all = components::<ours::Internal>();
    let mapping =
        json!({"cash": to("Internal_Cash"), "credit-card": to("Internal_CreditCard"), "at": to("Internal_At")});
    assert_eq!(all["Internal"]["discriminator"], json!({"propertyName": "kind", "mapping": mapping}));
    assert_eq!(all["Internal"]["oneOf"][0], json!({"$ref": to("Internal_Cash")}));
    assert_eq!(all["Internal_Cash"]["description"], "On the spot.");
    assert_eq!(components::<ours::Adjacent>()["Adjacent"]["discriminator"]["mapping"]["Named"], to("Adjacent_Named"));
    assert_eq!(components::<ours::External>()["External"]["oneOf"][2]["$ref"], to("External_Newtype"));
    assert_eq!(components::<ours::Untagged>()["Untagged"]["oneOf"][2]["$ref"], to("Untagged_Named"));

    let flat = components::<ours::FlatInternal>();
    assert_eq!(flat["FlatInternal"]["discriminator"]["mapping"]["at"], to("FlatInternal_At"));
    assert_eq!(flat["FlatInternal_At"]["required"], json!(["kind", "x", "name"]));
    assert_eq!(components::<ours::FlatExternal>()["FlatExternal_Id"]["required"], json!(["Id", "n"]));

    #[derive(Deserialize, Validate)]
    struct PaymentCard {}
    #[derive(Deserialize, Validate)]
    #[validate(utoipa)]
    enum Payment {
        Card(PaymentCard),
        #[serde(rename = "BANK_DRAFT")]
        Draft(u8),
        #[serde(rename = "bank draft")]
        OldDraft(u8),
        #[serde(rename = "€")]
        Euro(u8),
    }
    let names = Vec::from_iter(components::<Payment>().as_object().unwrap().keys().cloned());
    assert_eq!(
        names,
        ["Payment", "PaymentCard", "Payment_4", "Payment_BankDraft", "Payment_BankDraft3", "Payment_CardVariant"]
    );
}

#[test]
fn the_doc_comments_of_unit_variants_are_kept() {
    let listed = json!({"type": "string", "description": "A level.", "enum": ["Low", "High"], "x-enum-descriptions": ["Little.", ""]});
    assert_eq!(components::<ours::Documented>()["Documented"], listed);
    let exported = validate_core::Schema::of::<ours::Documented>().to_json_schema();
    assert_eq!(exported["x-enum-descriptions"], listed["x-enum-descriptions"]);
}

#[test]
fn objects_that_we_cannot_see_into_are_open() {
    let problem = &components::<Rejection>()["Problem"];
    assert_eq!(problem["description"], "The reasons why a request was refused, as the problem details of RFC 9457.");
    assert_eq!(problem["properties"]["issues"]["items"]["properties"]["params"]["additionalProperties"], true);

    #[derive(Deserialize, Validate)]
    #[validate(utoipa)]
    struct Loose(serde_json::Map<String, Value>, BTreeMap<String, Value>);
    let items = &components::<Loose>()["Loose"]["prefixItems"];
    assert_eq!([&items[0]["additionalProperties"], &items[1]["additionalProperties"]], [true, true]);
}

#[test]
fn the_fields_of_a_group_stay_plain_parameters() {
    #[derive(Deserialize, Validate)]
    #[validate(utoipa, at_least_one(a, b))]
    struct Filter {
        a: Option<i64>,
        b: Option<Box<Filter>>,
    }
    let parameters = json!(<Filter as utoipa::IntoParams>::into_params(|| None));
    assert_eq!(parameters[0]["schema"], json!({"type": "integer", "format": "int64"}));
    assert_eq!(parameters[1]["schema"]["type"], "object");
}

/// What the manual warns of.
#[test]
fn utoipas_own_derive_knows_nothing_of_our_rules() {
    #[derive(Validate, utoipa::ToSchema)]
    struct Name(#[validate(min = 3)] String);
    assert_eq!(components::<Name>()["Name"], json!({"type": "string"}));
}
