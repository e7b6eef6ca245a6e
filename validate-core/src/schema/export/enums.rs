//! Tagged enums as JSON Schema.

use super::{Exporter, annotate};
use crate::collect::CollectVec;
use crate::document::Kinds;
use crate::graph::{Case, Tagged};
use crate::schema::keywords::remove_all;
use crate::schema::keywords::{Keywords, of_kinds, one};
use crate::validate::info::{Style, Tagging};
use serde_json::{Value, json};
use std::vec::Vec;

impl Exporter<'_> {
    pub(super) fn tagged(&mut self, tagged: &Tagged) -> Keywords {
        let is_bare = |case: &&Case| tagged.tag().is_none() && case.variant.style == Style::Unit;
        let with_content = tagged.cases.iter().filter(|case| !is_bare(case)).collect_vec();
        let mut branches = with_content.iter().map(|case| self.case(tagged, case)).collect_vec();

        let bare = tagged.cases.iter().filter(is_bare).collect_vec();
        if !bare.is_empty() {
            let mut names = of_kinds(Kinds::STRING);
            if bare.iter().all(|case| !case.variant.other) {
                names.extend(one("enum", bare.iter().map(|case| case.variant.wire.name).collect_vec()));
            }
            branches.insert(0, names);
        }
        match branches.len() {
            0 => of_kinds(Kinds::NONE),
            1 => branches.remove(0),
            _ => one("oneOf", branches),
        }
    }

    fn case(&mut self, tagged: &Tagged, case: &Case) -> Keywords {
        let name = case.variant.wire.name;
        let (key, value, mut schema) = match (tagged.tagging, tagged.tag()) {
            (tagging, Some(tag)) => {
                let mut others = Vec::new();
                for other in &tagged.cases {
                    if !other.variant.other {
                        for name in other.names() {
                            others.push(name);
                        }
                    }
                }
                let value = if case.variant.other {
                    json!({"type": "string", "not": {"enum": others}})
                } else {
                    json!({"type": "string", "const": name})
                };
                (
                    tag,
                    value,
                    if let Tagging::Internal(_) = tagging {
                        self.inline(case.content)
                    } else {
                        self.body(case.content)
                    },
                )
            }
            _ => (name, self.schema(case.content).into(), one("additionalProperties", false)),
        };
        if let Tagging::Internal(_) = tagged.tagging {
            admit(&mut schema, key);
            self.describe_beside_tag(case.content, key, name, &mut schema);
        }
        schema.extend(of_kinds(Kinds::OBJECT));
        schema.entry("properties").or_insert_with(|| json!({}))[key] = value;
        if let Value::Array(required) = schema.entry("required").or_insert_with(|| json!([])) {
            required.retain(|other| other != key);
            required.insert(0, key.into());
        }
        annotate(&mut schema, "", case.variant.doc);
        schema
    }
}

/// Makes room for an internal tag in the content's own schema, which knows nothing of it.
fn admit(schema: &mut Keywords, tag: &str) {
    remove_all(schema, &["propertyNames", "minProperties", "maxProperties"]);
    if schema.contains_key("additionalProperties") {
        schema.entry("properties").or_insert_with(|| json!({}))[tag] = true.into();
    }
    for keyword in &["oneOf", "anyOf", "allOf"] {
        for branch in branches(schema, keyword) {
            admit(branch, tag);
        }
    }
}

/// Lets a flattened object, or each variant of a flattened enum, stand beside other fields.
pub(super) fn open(schema: &mut Keywords) {
    if schema.get("additionalProperties") == Some(&Value::Bool(false)) {
        schema.remove("additionalProperties");
    }
    // Where there are no keys to tell the variants apart, serde takes the first that fits.
    if let Some(branches) = schema.remove("oneOf") {
        schema.insert("anyOf".into(), branches);
    }
    for branch in branches(schema, "anyOf") {
        open(branch);
    }
}

/// The subschemas that are listed under a keyword.
fn branches<'s>(schema: &'s mut Keywords, keyword: &str) -> Vec<&'s mut Keywords> {
    match schema.get_mut(keyword) {
        Some(Value::Array(branches)) => branches.iter_mut().filter_map(Value::as_object_mut).collect_vec(),
        _ => Vec::new(),
    }
}
