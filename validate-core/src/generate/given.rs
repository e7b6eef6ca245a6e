//! The values that `Generator::with` gives, and the paths that they are for.

use super::gather::Rules;
use super::limits::items;
use crate::report::{Path, Segment};
use proptest::strategy::{BoxedStrategy, Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use serde_core::Serialize;
use serde_json::Value;
use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

/// One step from a value to one inside it.
#[derive(Clone, PartialEq)]
pub(super) enum JsonStep {
    Key(String),
    Index(usize),
    /// `[]`: any item or entry.
    Each,
}

impl JsonStep {
    pub fn all_of(path: &Path) -> Vec<Self> {
        let step = |segment| match segment {
            Segment::Key(key) => Self::Key(key.into()),
            Segment::Index(index) => Self::Index(index),
        };
        path.segments().map(step).collect()
    }
}

#[derive(Clone)]
pub(super) struct Given {
    pub path: String,
    /// `None` if the path is malformed.
    steps: Option<Vec<JsonStep>>,
    values: BoxedStrategy<Result<Value, String>>,
}

impl Given {
    pub fn new(path: &str, values: impl Strategy<Value: Serialize> + 'static) -> Self {
        let values = values.prop_map(|value| serde_json::to_value(value).map_err(|error| error.to_string()));
        Self { path: path.into(), steps: parse(path), values: values.boxed() }
    }

    pub fn is_for(&self, place: &[JsonStep]) -> bool {
        let agree = |(ours, theirs): (&JsonStep, &JsonStep)| *ours == JsonStep::Each || ours == theirs;
        self.steps.as_ref().is_some_and(|steps| steps.len() == place.len() && steps.iter().zip(place).all(agree))
    }

    /// The key that it names in the object at that place.
    pub fn key_in(&self, place: &[JsonStep]) -> Option<&str> {
        let last = self.steps.as_ref()?.last()?;
        let JsonStep::Key(key) = last else { return None };
        self.is_for(&[place, core::slice::from_ref(last)].concat()).then_some(key)
    }

    pub fn draw(&self, seed: u64) -> Result<Value, String> {
        let random = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4));
        let mut runner = TestRunner::new_with_rng(Config { failure_persistence: None, ..Config::default() }, random);
        let drawn = self.values.new_tree(&mut runner).map_err(|reason| reason.to_string());
        drawn
            .and_then(|tree| tree.current())
            .map_err(|reason| format!("`.with({:?}, …)` gave no value: {reason}", self.path))
    }

    /// Its values in a document, with `None` for each object that lacks the key.
    pub fn values_in<'v>(&self, document: &'v Value) -> Vec<Option<&'v Value>> {
        let mut found = std::vec![Some(document)];
        for step in self.steps.iter().flatten() {
            let below = |value: &'v Value| match (step, value) {
                (JsonStep::Key(key), Value::Object(members)) => std::vec![members.get(key)],
                (JsonStep::Index(index), Value::Array(items)) => items.get(*index).into_iter().map(Some).collect(),
                (JsonStep::Each, Value::Object(members)) => members.values().map(Some).collect(),
                (JsonStep::Each, Value::Array(items)) => items.iter().map(Some).collect(),
                _ => Vec::new(),
            };
            found = found.into_iter().flatten().flat_map(below).collect();
        }
        found
    }

    /// Whether its path leads to a value that the rules declare.
    pub fn is_known_to(&self, rules: &Rules) -> bool {
        let Some(steps) = &self.steps else { return false };
        let mut schemas = std::vec![&rules.root];
        for step in steps {
            schemas = with_branches(rules, schemas).into_iter().flat_map(|schema| below(schema, step)).collect();
        }
        !schemas.is_empty()
    }
}

fn parse(path: &str) -> Option<Vec<JsonStep>> {
    let mut steps = Vec::new();
    for (index, piece) in path.split("[]").enumerate() {
        steps.extend((index > 0).then_some(JsonStep::Each));
        steps.extend(JsonStep::all_of(&Path::parse(piece.strip_prefix('.').unwrap_or(piece))?));
    }
    Some(steps)
}

/// The path as `with` takes it, for all items of each list.
pub(super) fn for_each_item(path: &Path) -> String {
    let mut text = String::new();
    for segment in path.segments() {
        let step = Path::root().join(segment).to_string();
        match segment {
            Segment::Index(_) => text += "[]",
            _ if text.is_empty() || step.starts_with('[') => text += &step,
            _ => text += &format!(".{step}"),
        }
    }
    text
}

/// The schemas, and all that may apply to the same value.
fn with_branches<'s>(rules: &'s Rules, mut waiting: Vec<&'s Value>) -> Vec<&'s Value> {
    let mut all: Vec<&Value> = Vec::new();
    while let Some(schema) = waiting.pop() {
        if !all.iter().any(|other| core::ptr::eq(*other, schema)) {
            all.push(schema);
            waiting.extend(rules.target(&schema["$ref"]));
            waiting.extend(["allOf", "anyOf", "oneOf"].iter().flat_map(|keyword| items(&schema[keyword])));
            waiting.extend(["then", "else"].iter().filter_map(|keyword| schema.get(keyword)));
            waiting.extend(values(&schema["dependentSchemas"]));
        }
    }
    all
}

fn below<'s>(schema: &'s Value, step: &JsonStep) -> Vec<&'s Value> {
    let entries = values(&schema["patternProperties"]).chain(schema.get("additionalProperties"));
    let found: Vec<_> = match step {
        JsonStep::Key(key) => schema["properties"].get(key).into_iter().chain(entries).collect(),
        JsonStep::Index(index) => schema["prefixItems"].get(index).into_iter().chain(schema.get("items")).collect(),
        JsonStep::Each => items(&schema["prefixItems"]).iter().chain(schema.get("items")).chain(entries).collect(),
    };
    found.into_iter().filter(|schema| **schema != false).collect()
}

fn values(object: &Value) -> impl Iterator<Item = &Value> {
    object.as_object().into_iter().flat_map(|members| members.values())
}
