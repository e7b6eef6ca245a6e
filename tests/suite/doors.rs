//! The ways to the one report from other crates.

use crate::text;
use serde::Deserialize;
use serde_json::json;
use validate_core::{Coerce, Decoder, Path, Unvalidated, Valid, Validate, from_json};

#[derive(Clone, Debug, PartialEq, Deserialize, Validate)]
#[validate(schemars, utoipa)]
struct Job {
    #[validate(trim, min = 1)]
    name: String,
    #[serde(default)]
    #[validate(each(max = 9))]
    steps: Vec<u128>,
    id: Option<u128>,
}

#[test]
fn unvalidated_gives_the_report_that_the_text_would() {
    let body = r#"{"name": " ", "steps": [10, "x"]}"#;
    let expected = from_json::<Job>(body);
    assert_eq!(serde_json::from_str::<Unvalidated<Job>>(body).unwrap().decode(), expected);
    assert_eq!(serde_yaml::from_str::<Unvalidated<Job>>(body).unwrap().decode(), expected);

    // serde copies what is flattened, and our own reader packs what it holds.
    #[derive(Deserialize, Validate)]
    struct Message {
        #[serde(flatten)]
        #[validate(skip)]
        job: Unvalidated<Job>,
        #[validate(skip)]
        next: Option<Unvalidated<Job>>,
    }
    assert_eq!(serde_json::from_str::<Message>(body).unwrap().job.decode(), expected);
    assert_eq!(from_json::<Message>(format!(r#"{{"next": {body}}}"#)).unwrap().next.unwrap().decode(), expected);
}

#[test]
fn unvalidated_keeps_every_digit() {
    let body = format!(r#"{{"name": "a", "id": {}}}"#, u128::MAX);
    let from_reader: Unvalidated<Job> = serde_json::from_reader(body.as_bytes()).unwrap();
    for input in [serde_json::from_str(&body).unwrap(), serde_yaml::from_str(&body).unwrap(), from_reader] {
        assert_eq!(input.decode().unwrap().id, Some(u128::MAX));
    }
}

#[test]
fn unvalidated_has_our_limits_and_then_the_decoder_s() {
    let error = serde_json::from_str::<Unvalidated<Job>>(&("[".repeat(100_000) + &"]".repeat(100_000))).unwrap_err();
    assert!(error.to_string().starts_with("is nested more than 128 levels deep"), "{error}");

    let body = r#"{"name": "a long name", "steps": "[1]", "id": "5"}"#;
    for input in [serde_json::from_str::<Unvalidated<Job>>(body).unwrap(), serde_yaml::from_str(body).unwrap()] {
        assert_eq!(text(input.decode_with(&Decoder::new().max_bytes(9))), "the input is larger than 9 bytes");
        assert_eq!(text(input.decode_with(&Decoder::new().max_depth(0))), "is nested more than 0 levels deep");
        let job = input.decode_with(&Decoder::new().coerce(Coerce::NUMBER).embedded_json());
        assert_eq!(job, Ok(Job { name: "a long name".into(), steps: vec![1], id: Some(5) }));
        assert_eq!(format!("{input:?}"), "Unvalidated { .. }");
    }
}

#[test]
fn the_wrappers_have_the_schema_of_what_they_hold() {
    use utoipa::{PartialSchema, ToSchema};
    assert_eq!(schemars::schema_for!(Unvalidated<Job>), schemars::schema_for!(Job));
    assert_eq!(schemars::schema_for!(Valid<Job>), schemars::schema_for!(Job));
    assert_eq!(json!([Unvalidated::<Job>::schema(), Valid::<Job>::schema()]), json!([Job::schema(), Job::schema()]));

    #[derive(ToSchema)]
    struct Queue {
        job: Valid<Job>,
    }
    let mut components = Vec::new();
    Queue::schemas(&mut components);
    assert!(components.iter().any(|(_, schema)| json!(schema) == json!(Job::schema())));
}

#[test]
fn pairs_are_read_as_a_query_s_and_need_no_escapes() {
    let job = Decoder::new().pairs::<Job>([("name", "0123 a+b&%41"), ("steps", "1"), ("steps", "2"), ("id", "")]);
    assert_eq!(job, Ok(Job { name: "0123 a+b&%41".into(), steps: vec![1, 2], id: None }));
    assert_eq!(text(Decoder::new().max_bytes(5).pairs::<Job>([("name", "a")])), "the input is larger than 5 bytes");
}

#[test]
fn an_update_is_sanitized_and_kept_only_if_it_passes() {
    let mut job = Valid::new(from_json::<Job>(r#"{"name": "a"}"#).unwrap()).unwrap();
    assert_eq!(Valid::update(&mut job, |job| job.name = " b ".into()), Ok(()));
    assert_eq!(text(Valid::update_with(&mut job, |job| job.name.clear(), &())), "name: must not be empty");
    assert_eq!(job.name, "b");
}

#[test]
fn a_report_gives_the_issues_at_or_below_a_path() {
    let report = from_json::<Job>(r#"{"steps": [10, 1, 11]}"#).unwrap_err();
    let counts = ["", "steps", "steps[2]", "steps[1]", "step", "steps["].map(|path| report.at(path).count());
    assert_eq!(counts, [3, 2, 1, 0, 0, 0]);
    assert_eq!(report.at(Path::root().join("name")).next().unwrap().code(), "missing");
}
