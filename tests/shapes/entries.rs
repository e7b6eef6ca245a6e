//! The table of entry points, and the outputs of what they give. A new one needs a row here, and nothing else.

use axum::extract::{FromRequest, Request};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use serde::Serialize;
use serde_json::Value;
use std::task::{Context, Poll, Waker};
use validate_core::axum::{Json, Submission, WithContext};
use validate_core::{
    Catalog, Decoder, FormState, Generator, InvalidCase, Layers, Output, Patch, Patchable, Report, Schema, Unvalidated,
    Validate,
};

/// The verdict on a document, with any further text that was written on the way.
pub type Outcome = (Result<(), Report>, String);

/// An entry point with its name.
pub type Entry = (&'static str, fn(&Value) -> Outcome);

/// Makes a patch and applies it to a stored value, which gives the result as JSON.
pub type Patcher = fn(&Value, &Value) -> Result<Value, Report>;

/// The entry points whose input has no types of its own.
pub const ONLY_TEXT: &[&str] =
    &["query", "pairs", "env", "env layer", "set layer", "merged indexes", "submission", "axum submission"];

/// The ways into one type.
pub struct EntryPoints {
    /// Those that decode and check a whole document, async rules included.
    pub decoders: Vec<Entry>,
    /// Those that give `needs_async`, or do not report all that the decoders do.
    pub others: Vec<Entry>,
    /// `validate` on what plain serde gives, or else serde's message.
    pub plain: fn(&Value) -> Result<Outcome, String>,
    /// Decodes JSON text, which need not parse.
    pub text: fn(&str) -> Outcome,
    pub patches: Vec<Patcher>,
    /// Of the type, of its patch, of a config file, and of its output.
    pub schemas: [Schema; 4],
    /// The components that utoipa gets for its output.
    pub components: fn() -> String,
    /// What a stored value serializes to.
    pub serialized: fn(&Value) -> Value,
    /// The help of its flags.
    pub help: String,
    /// All that a blank form shows, and one that is filled in with a stored value.
    pub forms: fn(&Value) -> [String; 2],
    /// A valid document and an invalid one from the generator, or why it has none.
    pub generated: fn() -> Result<(Value, InvalidCase), String>,
}

pub fn entry_points<T>() -> EntryPoints
where
    T: Patchable<Context = (), Patch: Send + Sync> + Serialize + Send + Sync + 'static,
{
    EntryPoints {
        decoders: vec![
            ("json", |doc| verdict(ready(decoder().json_async::<T>(doc.to_string())))),
            ("value", |doc| verdict(ready(decoder().value_async::<T>(doc)))),
            ("toml", |doc| verdict(ready(decoder().toml_async::<T>(toml::to_string(doc).unwrap())))),
            ("yaml", |doc| verdict(ready(decoder().yaml_async::<T>(serde_yaml::to_string(doc).unwrap())))),
            ("query", |doc| verdict(ready(decoder().query_async::<T>(query(doc))))),
            ("env", |doc| verdict(ready(decoder().env_from_async::<T>("APP", variables(doc))))),
            ("deserializer", |doc| verdict(ready(decoder().deserializer_async::<T>(doc)))),
            ("pairs", |doc| verdict(ready(decoder().pairs_async::<T>(pairs(doc))))),
            ("unvalidated", |doc| unvalidated::<T>(serde_json::from_str(&doc.to_string()).unwrap())),
            ("unvalidated copy", |doc| unvalidated::<T>(serde_yaml::from_str(&doc.to_string()).unwrap())),
            ("file layer", |doc| load::<T>(Layers::new().text("app.toml", toml::to_string(doc).unwrap()))),
            ("env layer", |doc| load::<T>(Layers::new().env_from("APP", variables(doc)))),
            ("set layer", |doc| load::<T>(settings(doc))),
            ("defaults layer", |doc| load::<T>(Layers::new().defaults(doc))),
            ("JSON variables", |doc| load::<T>(Layers::new().env_from("APP", json_variables(doc)))),
            ("merged indexes", |doc| load::<T>(settings(doc).defaults(doc).merge_indexes())),
            ("embedded JSON", |doc| verdict(ready(decoder().embedded_json().json_async::<T>(quoted(doc))))),
            ("axum", |doc| extracted(ready(Json::<T>::from_request(request(doc), &())))),
            ("axum with a context", |doc| {
                let result = ready(WithContext::<Json<T>>::from_request(request(doc), &()));
                extracted(result.map_err(|mut response| response.extensions_mut().remove().unwrap()))
            }),
            ("submission", |doc| submitted(doc, ready(decoder().submission_async::<T>(query(doc))))),
            ("axum submission", |doc| {
                let submission = ready(Submission::<T>::from_request(multipart(doc), &())).unwrap();
                let as_sent = form_outputs(doc, &submission.form());
                let (result, refused) = submitted(doc, submission.into_result());
                (result, as_sent + &refused)
            }),
        ],
        others: vec![
            ("strict", |doc| verdict(ready(decoder().strict().json_async::<T>(doc.to_string())))),
            ("denying", |doc| {
                let with_nul = doc.to_string().replace("hush", r"hush\u0000");
                verdict(ready(decoder().deny_read_only().deny_nul().json_async::<T>(with_nul)))
            }),
            ("schema", |doc| verdict(ready(Schema::of::<T>().validate_async(doc)))),
            ("layers' schema", |doc| {
                let schema = Layers::new().defaults(doc).schema::<T>();
                (ready(schema.validate_async(doc)), schema_outputs(&schema))
            }),
            ("reasons", |doc| verdict(ready(Layers::new().values("values", doc).load_async::<T>()))),
            ("references", |doc| {
                let layers = Layers::new().text("app.json", with_references(doc).to_string()).expand_variables();
                let warnings = report_outputs(&layers.warnings::<T>());
                let (result, written) = load::<T>(layers);
                (result, written + &warnings)
            }),
            ("patch", |doc| verdict(ready(decoder().json_async::<Patch<T>>(doc.to_string())))),
        ],
        plain: |doc| {
            let value = T::deserialize(doc).map_err(|error| error.to_string())?;
            Ok((ready(value.validate_async()), report_outputs(&validate_core::warnings(&value))))
        },
        text: |text| verdict(ready(decoder().json_async::<T>(text))),
        patches: vec![
            |stored, patch| apply::<T>(stored, ready(decoder().json_async::<Patch<T>>(patch.to_string()))?),
            |stored, patch| apply::<T>(stored, serde_json::from_value(patch.clone()).unwrap()),
        ],
        schemas: [
            Schema::of::<T>(),
            Schema::of::<Patch<T>>(),
            Layers::new().file_schema::<T>(),
            Schema::of_output::<T>(),
        ],
        components: || {
            let mut all = Vec::new();
            <Output<T> as utoipa::ToSchema>::schemas(&mut all);
            serde_json::to_string(&all).unwrap()
        },
        serialized: |doc| serde_json::to_value(T::deserialize(doc).unwrap()).unwrap(),
        #[cfg(feature = "flags")]
        help: <validate_core::Flags<T> as clap::Args>::augment_args(clap::Command::new("app"))
            .render_help()
            .to_string(),
        #[cfg(not(feature = "flags"))]
        help: String::new(),
        forms: |doc| {
            [FormState::blank::<T>(), FormState::of(&T::deserialize(doc).unwrap())].map(|form| form_outputs(doc, &form))
        },
        generated: || {
            let generator = Generator::<T>::new();
            let tree = (generator.valid_json(), generator.invalid_json()).new_tree(&mut TestRunner::deterministic());
            tree.map(|tree| tree.current()).map_err(|reason| format!("{generator:?}: {reason}"))
        },
    }
}

/// Everything that can be written of a report.
pub fn report_outputs(report: &Report) -> String {
    let outputs = [
        format!("{report}\n{report:#}\n{report:?}\n{:?}", std::error::Error::source(report)),
        serde_json::to_string(report).unwrap(),
        CATALOG.localize(report, "de").to_string(),
        format!("{:?}", validator::ValidationErrors::from(report.clone())),
        #[cfg(feature = "render")]
        snippets(report),
    ];
    outputs.join("\n")
}

/// The report as it is drawn, and all the text that it is drawn from.
#[cfg(feature = "render")]
fn snippets(report: &Report) -> String {
    use miette::Diagnostic;
    let sources = report.source_code().into_iter().chain(report.iter().filter_map(|issue| issue.source_code()));
    let texts = sources.filter_map(|source| source.read_span(&(0, 0).into(), 0, 1000).ok());
    report.render() + &String::from_iter(texts.map(|text| String::from_utf8_lossy(text.data()).into_owned()))
}

static CATALOG: std::sync::LazyLock<Catalog> = std::sync::LazyLock::new(Catalog::default);

/// Everything that can be written of a type.
pub fn schema_outputs(schema: &Schema) -> String {
    let templates = [schema.to_toml_template(), schema.to_yaml_template(), schema.to_markdown("APP")];
    format!("{}\n{schema:?}\n{}", schema.to_json_schema(), templates.join("\n"))
}

/// Everything that can be written of a form, and the value under each name of a document. No guess holds in a form,
/// so the marker of those is taken out.
fn form_outputs(doc: &Value, form: &FormState) -> String {
    let values = Vec::from_iter(pairs(doc).into_iter().map(|(name, _)| form.field(&name).values()));
    format!("{}\n{form:?}\n{values:?}", serde_json::to_string_pretty(form).unwrap()).replace("psst", "")
}

/// The issues that a page would show, as a report.
fn submitted<T>(doc: &Value, result: Result<T, FormState>) -> Outcome {
    let Err(form) = result else { return (Ok(()), String::new()) };
    let page = serde_json::to_value(&form).unwrap();
    let lists =
        page["fields"].as_object().unwrap().values().map(|field| &field["issues"]).chain([&page["other_issues"]]);
    let mut issues = Vec::from_iter(lists.flat_map(|issues| issues.as_array().unwrap()));
    issues.dedup();
    (Err(serde_json::from_value(serde_json::json!({"issues": issues})).unwrap()), form_outputs(doc, &form))
}

fn decoder() -> Decoder<'static> {
    Decoder::new().include_values()
}

/// No rule here waits for anything.
fn ready<R>(future: impl Future<Output = R>) -> R {
    match std::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => result,
        Poll::Pending => panic!("a future is pending"),
    }
}

fn verdict<T>(result: Result<T, Report>) -> Outcome {
    (result.map(drop), String::new())
}

fn load<T: serde::de::DeserializeOwned + Validate>(layers: Layers<'static>) -> Outcome {
    match ready(layers.clone().decoder(decoder()).load_async::<T>()) {
        Ok(loaded) => {
            let warnings = report_outputs(loaded.warnings());
            (Ok(()), format!("{layers:?}\n{}\n{warnings}\n{:?}", loaded.explain(), loaded.origin("held")))
        }
        Err(report) => (Err(report), String::new()),
    }
}

fn apply<T: Patchable<Context = ()> + Serialize>(stored: &Value, patch: Patch<T>) -> Result<Value, Report> {
    Ok(serde_json::to_value(ready(patch.apply_async(&T::deserialize(stored).unwrap()))?).unwrap())
}

fn request(doc: &Value) -> Request {
    Request::builder().header("content-type", "application/json").body(doc.to_string().into()).unwrap()
}

fn multipart(doc: &Value) -> Request {
    let part = |(name, text)| format!("--X\r\ncontent-disposition: form-data; name=\"{name}\"\r\n\r\n{text}\r\n");
    let body = String::from_iter(pairs(doc).into_iter().map(part)) + "--X--";
    Request::post("/").header("content-type", "multipart/form-data; boundary=X").body(body.into()).unwrap()
}

fn extracted<T>(result: Result<T, validate_core::axum::Rejection>) -> Outcome {
    let debugged = result.as_ref().err().map(|rejection| format!("{rejection:?}")).unwrap_or_default();
    (result.map(drop).map_err(|rejection| rejection.report().clone()), debugged)
}

/// Each scalar with the keys that lead to it.
fn leaves(doc: &Value) -> Vec<(Vec<String>, String)> {
    let members: Vec<(String, &Value)> = match doc {
        Value::Object(entries) => entries.iter().map(|(key, value)| (key.clone(), value)).collect(),
        Value::Array(items) => items.iter().enumerate().map(|(index, item)| (index.to_string(), item)).collect(),
        Value::String(text) => return vec![(Vec::new(), text.clone())],
        scalar => return vec![(Vec::new(), scalar.to_string())],
    };
    let below = |(key, value): (String, &Value)| {
        leaves(value).into_iter().map(move |(keys, text)| ([vec![key.clone()], keys].concat(), text))
    };
    members.into_iter().flat_map(below).collect()
}

fn pairs(doc: &Value) -> Vec<(String, String)> {
    let name = |keys: &[String]| keys[1..].iter().fold(keys[0].clone(), |name, key| format!("{name}[{key}]"));
    leaves(doc).into_iter().map(|(keys, text)| (name(&keys), text)).collect()
}

fn query(doc: &Value) -> String {
    pairs(doc).iter().map(|(name, text)| format!("{name}={text}")).collect::<Vec<_>>().join("&")
}

fn unvalidated<T: serde::de::DeserializeOwned + Validate>(input: Unvalidated<T>) -> Outcome {
    (ready(input.decode_async_with(&decoder())).map(drop), format!("{input:?}"))
}

fn variables(doc: &Value) -> Vec<(String, String)> {
    leaves(doc).into_iter().map(|(keys, text)| (format!("APP_{}", keys.join("__").to_uppercase()), text)).collect()
}

/// A variable for each field, with JSON for what is no string.
fn json_variables(doc: &Value) -> Vec<(String, String)> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), Into::into);
    doc.as_object().unwrap().iter().map(|(key, value)| (format!("APP_{}", key.to_uppercase()), text(value))).collect()
}

/// The document as a JSON string.
fn quoted(doc: &Value) -> String {
    Value::from(doc.to_string()).to_string()
}

fn settings(doc: &Value) -> Layers<'static> {
    leaves(doc).into_iter().fold(Layers::new(), |layers, (keys, text)| layers.set(keys.join("."), text))
}

/// The document with each string as the default of a variable that is not set.
fn with_references(doc: &Value) -> Value {
    match doc {
        Value::Object(entries) => entries.iter().map(|(key, value)| (key.clone(), with_references(value))).collect(),
        Value::Array(items) => items.iter().map(with_references).collect(),
        Value::String(text) => format!("${{UNSET:-{text}}}").into(),
        scalar => scalar.clone(),
    }
}
