//! `Unvalidated`, which carries input through another crate's reader.

use crate::text;
use serde::Deserialize;
use serde_json::json;
use validate_core::{Coerce, Decoder, Unvalidated, Valid, Validate, from_json};

#[derive(Clone, Debug, PartialEq, Deserialize, Validate)]
#[validate(schemars, utoipa)]
pub struct Job {
    #[validate(trim, min = 1)]
    pub name: String,
    #[serde(default)]
    #[validate(each(max = 9))]
    pub steps: Vec<u128>,
    pub id: Option<u128>,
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
