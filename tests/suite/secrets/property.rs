//! A marker in the secret fields of inputs and defaults is looked for in every output.

use crate::properties::{for_seeds, pick};
use fastrand::Rng;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use validate_core::axum::Rejection;
use validate_core::{Catalog, Coerce, Decoder, Report, Schema, Validate};

/// It is a number too, so that it can stand wherever a secret can.
const MARKER: &str = "77177";

#[derive(Debug, Deserialize, Serialize, Validate)]
#[validate(secret, one_of = ["77178"])]
struct Token(String);

#[derive(Debug, Deserialize, Serialize, Validate)]
#[serde(default)]
struct Db {
    #[validate(secret, min = 12)]
    password: String,
    #[validate(secret)]
    pin: Option<std::net::IpAddr>,
    #[validate(min = 1)]
    port: u8,
}

impl Default for Db {
    fn default() -> Self {
        Self { password: MARKER.into(), pin: None, port: 1 }
    }
}

#[derive(Debug, Deserialize)]
struct Foreign {
    db: Db,
}

#[derive(Debug, Deserialize, Validate)]
#[serde(tag = "type")]
enum Login {
    Basic { db: Db },
    Bearer { token: Token },
}

#[derive(Debug, Deserialize, Validate)]
#[validate(schemars, utoipa)]
struct Config {
    #[serde(default)]
    db: Db,
    tokens: Option<Vec<Token>>,
    #[validate(secret, each(min = 9))]
    keys: Option<BTreeMap<String, String>>,
    #[validate(min = 9)]
    key: Option<secrecy::SecretString>,
    login: Option<Login>,
    foreign: Option<Foreign>,
    #[validate(min = 9)]
    name: String,
}

fn secret(rng: &mut Rng) -> Value {
    pick(
        rng,
        &[
            json!(MARKER),
            json!(MARKER),
            json!(77177),
            json!(format!("é {MARKER}\n'\"")),
            json!([MARKER]),
            json!({"a": MARKER}),
        ],
    )
}

fn db(rng: &mut Rng) -> Value {
    json!({pick(rng, &["password", "password", "pasword"]): secret(rng), pick(rng, &["pin", "x"]): secret(rng), "port": rng.u8(..2)})
}

fn document(rng: &mut Rng) -> Value {
    let mut entries = vec![
        ("db", if rng.u8(..5) == 0 { secret(rng) } else { db(rng) }),
        ("tokens", json!([secret(rng)])),
        ("keys", json!({MARKER: secret(rng)})),
        ("key", secret(rng)),
        ("login", json!({"type": pick(rng, &["Basic", "Bearer", "Other"]), "db": db(rng), "token": secret(rng)})),
        ("foreign", json!({"db": db(rng)})),
        ("name", json!("a")),
    ];
    entries.retain(|_| rng.u8(..3) == 0);
    entries.into_iter().collect()
}

fn flat(value: &Value, path: &[String]) -> Vec<(Vec<String>, String)> {
    let below = |key: String, value| flat(value, &[path, &[key]].concat());
    match value {
        Value::Object(entries) => entries.iter().flat_map(|(key, value)| below(key.clone(), value)).collect(),
        Value::Array(items) => items.iter().enumerate().flat_map(|(at, item)| below(at.to_string(), item)).collect(),
        _ => vec![(path.to_vec(), value.as_str().map_or_else(|| value.to_string(), String::from))],
    }
}

fn outputs(report: &Report) -> String {
    let mut drawn = String::new();
    miette::NarratableReportHandler::new().render_report(&mut drawn, report).unwrap();
    let (german, rejection) = (Catalog::new().render(report, "de"), Rejection::from(report.clone()));
    format!(
        "{report} {report:#} {report:?} {} {} {drawn} {german} {rejection} {rejection:?}",
        json!(report),
        report.render()
    )
}

#[test]
fn no_report_shows_the_marker() {
    let mut refused = 0;
    for_seeds(250, |rng| {
        let (document, plain) = (document(rng), Decoder::new().include_values());
        let decoder = pick(rng, &[plain, plain.strict(), plain.coerce(Coerce::ALL)]);
        let mut texts =
            [format!("{document:#}"), toml::to_string(&document).unwrap(), serde_yaml::to_string(&document).unwrap()];
        if rng.u8(..8) == 0 {
            texts.iter_mut().for_each(|text| text.push_str("\n}"));
        }
        let pairs = flat(&document, &[]);
        let query = pairs.iter().map(|(path, value)| {
            (path.join("][").replacen(']', "", 1) + &"]".repeat(usize::from(path.len() > 1)), value)
        });
        let batch =
            decoder.json_batch::<Config>(format!("[{}]", texts[0])).and_then(|it| it.into_parts().1.into_result());
        let reports = [
            decoder.json::<Config>(&texts[0]).err(),
            decoder.toml::<Config>(&texts[1]).err(),
            decoder.yaml::<Config>(&texts[2]).err(),
            decoder.value::<Config>(&document).err(),
            decoder.deserializer::<Config>(&document).err(),
            decoder.query::<Config>(serde_urlencoded::to_string(query.collect::<Vec<_>>()).unwrap()).err(),
            decoder.env_from::<Config>("", pairs.iter().map(|(path, value)| (path.join("__"), value))).err(),
            decoder.json_lines::<Config, _>(document.to_string().as_bytes()).next().unwrap().err(),
            batch.err(),
            Schema::of::<Config>().validate(&document).err(),
            serde_json::from_value::<Config>(document.clone()).ok().and_then(|config| config.validate().err()),
        ];
        for (entry, report) in reports.iter().enumerate().filter_map(|(entry, report)| Some((entry, report.as_ref()?)))
        {
            let outputs = outputs(report);
            assert!(!outputs.contains(MARKER), "entry point {entry} on {document}: {outputs}");
            refused += 1;
        }
    });
    assert!(refused > 2000, "{refused}");
}

#[test]
fn no_schema_shows_the_marker() {
    #[derive(utoipa::OpenApi)]
    #[openapi(components(schemas(Config)))]
    struct Api;
    let schemas = [
        Schema::of::<Config>().to_json_schema(),
        json!(schemars::schema_for!(Config)),
        json!(<Api as utoipa::OpenApi>::openapi()),
    ];
    assert!(schemas.iter().map(Value::to_string).all(|schema| schema.contains("password") && !schema.contains(MARKER)));
}
