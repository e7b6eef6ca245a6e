//! Tagged enums as JSON Schema.

use super::{Exporter, annotate};
use crate::document::Kinds;
use crate::graph::{Case, Tagged};
use crate::schema::keywords::{Keywords, of_kinds, one};
use crate::validate::info::{Style, Tagging};
use serde_json::{Value, json};
use std::vec::Vec;

impl Exporter<'_> {
    pub(super) fn tagged(&mut self, tagged: &Tagged) -> Keywords {
        let is_bare = |case: &&Case| tagged.tag().is_none() && case.variant.style == Style::Unit;
        let with_content: Vec<_> = tagged.cases.iter().filter(|case| !is_bare(case)).collect();
        let mut branches: Vec<_> = with_content.iter().map(|case| self.case(tagged, case)).collect();

        let bare: Vec<_> = tagged.cases.iter().filter(is_bare).collect();
        if !bare.is_empty() {
            let mut names = of_kinds(Kinds::STRING);
            if bare.iter().all(|case| !case.variant.other) {
                names.extend(one("enum", bare.iter().map(|case| case.variant.wire.name).collect::<Vec<_>>()));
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
                let others: Vec<_> =
                    tagged.cases.iter().filter(|other| !other.variant.other).flat_map(Case::names).collect();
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
    schema.retain(|keyword, _| !["propertyNames", "minProperties", "maxProperties"].contains(&&**keyword));
    if schema.contains_key("additionalProperties") {
        schema.entry("properties").or_insert_with(|| json!({}))[tag] = true.into();
    }
    let branches = schema.iter_mut().filter(|(keyword, _)| ["oneOf", "anyOf", "allOf"].contains(&keyword.as_str()));
    branches
        .filter_map(|(_, branches)| branches.as_array_mut())
        .flatten()
        .filter_map(Value::as_object_mut)
        .for_each(|branch| admit(branch, tag));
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
    let branches = schema.get_mut("anyOf").and_then(Value::as_array_mut);
    branches.into_iter().flatten().filter_map(Value::as_object_mut).for_each(open);
}
