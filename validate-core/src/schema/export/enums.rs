//! Enums as JSON Schema, under each of serde's representations.

use super::Exporter;
use crate::collect::CollectVec;
use crate::document::Kinds;
use crate::graph::{Case, Choice, Clause, Id, Tagged};
use crate::schema::keywords::{Keywords, of_kinds, one};
use crate::validate::info::{Style, Tagging, Variant};
use serde_json::{Value, json};
use std::string::String;
use std::vec::Vec;

impl Exporter<'_> {
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn tagged(&mut self, tagged: &Tagged) -> Keywords {
        let is_bare = |case: &&Case| tagged.tag().is_none() && case.variant.style == Style::Unit;
        let bare = tagged.cases.iter().filter(is_bare).map(|case| case.variant).collect_vec();
        let mut branches = self.bare_names(&bare, bare.len() == tagged.cases.len());
        let mut mapping = Keywords::new();
        for case in tagged.cases.iter().filter(|case| !is_bare(case)) {
            let mut schema = self.case(tagged, case);
            if tagged.cases.len() > 1
                && let Some(reference) = self.define_content(self.content_of(tagged, case), &schema)
            {
                mapping.insert(case.variant.wire.name.into(), reference.clone().into());
                schema = one("$ref", reference);
            }
            branches.push(schema);
        }
        let mut schema = one_of(branches);
        if let (Some(tag), false) = (tagged.tag(), mapping.is_empty()) {
            schema.insert("discriminator".into(), json!({"propertyName": tag, "mapping": mapping}));
        }
        schema
    }

    /// An enum that is flattened, or stands beside an internal tag. There a unit variant is a key too, with null.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn tagged_among_others(&mut self, tagged: &Tagged) -> Keywords {
        one_of(tagged.cases.iter().map(|case| self.case(tagged, case)).collect_vec())
    }

    /// `define_variant` for the variant with that content.
    #[cfg_attr(unoptimized, inline)]
    fn define_content(&mut self, content: Id, schema: &Keywords) -> Option<String> {
        let (variants, index) = self.variant_of(content)?;
        self.define_variant(&variants.iter().map(|variant| variant.wire.name).collect_vec(), index, schema)
    }

    /// The variants of an enum, and the index of the one with that content.
    #[cfg_attr(unoptimized, inline)]
    fn variant_of(&self, content: Id) -> Option<(&'static [Variant], usize)> {
        let (_, owner, index) = self.graph.variants.iter().find(|(other, ..)| *other == content)?;
        Some((self.graph[*owner].derived()?.variants, *index))
    }

    /// The branches for the variants that are sent as only their names.
    #[cfg_attr(unoptimized, inline)]
    fn bare_names(&self, variants: &[&Variant], are_all: bool) -> Vec<Keywords> {
        if variants.iter().any(|variant| variant.other) {
            return std::vec![of_kinds(Kinds::STRING)];
        }
        // A client generator makes an enum only of a plain list.
        let may_stand_alone = self.is_for_schemars() || self.is_for_openapi() && !are_all;
        let mut branches = Vec::new();
        let (mut names, mut docs) = (Vec::new(), Vec::new());
        for variant in variants {
            if may_stand_alone && (!variant.doc.is_empty() || variant.is_deprecated) {
                let mut branch = self.only_name(variant.wire.name);
                self.describe_variant(variant, &mut branch);
                branches.push(branch);
            } else {
                names.push(variant.wire.name);
                docs.push(variant.doc);
            }
        }
        if !names.is_empty() {
            let mut listed = of_kinds(Kinds::STRING);
            listed.insert("enum".into(), names.into());
            // openapi-generator and openapi-typescript read this keyword.
            if docs.iter().any(|doc| !doc.is_empty()) {
                listed.insert("x-enum-descriptions".into(), docs.into());
            }
            branches.insert(0, listed);
        }
        branches
    }

    #[cfg_attr(unoptimized, inline)]
    fn only_name(&self, name: &str) -> Keywords {
        let mut schema = of_kinds(Kinds::STRING);
        schema.extend(if self.is_for_openapi() { one("enum", [name]) } else { one("const", name) });
        schema
    }

    #[cfg_attr(unoptimized, inline)]
    fn case(&mut self, tagged: &Tagged, case: &Case) -> Keywords {
        let name = case.variant.wire.name;
        let (key, value, mut schema) = match (tagged.tagging, tagged.tag()) {
            (Tagging::Internal(_), Some(tag)) => {
                let mut schema = self.inline(case.content);
                self.admit(&mut schema, &[tag.into()]);
                self.describe_beside_tag(case.content, tag, name, &mut schema);
                (tag, self.tag_value(tagged, case), schema)
            }
            (Tagging::Adjacent(_, content), Some(tag)) => {
                let mut schema = self.body(case.content);
                // serde reads null as the content of a unit variant, but writes none, and nor need a client.
                if case.variant.style == Style::Unit
                    && (self.graph.is_output || self.is_for_openapi())
                    && let Some(Value::Object(properties)) = schema.get_mut("properties")
                {
                    properties.remove(content.name);
                }
                (tag, self.tag_value(tagged, case), schema)
            }
            _ => (name, self.schema(case.content).into(), one("additionalProperties", false)),
        };
        schema.extend(of_kinds(Kinds::OBJECT));
        schema.entry("properties").or_insert_with(|| json!({}))[key] = value;
        if let Value::Array(required) = schema.entry("required").or_insert_with(|| json!([])) {
            required.retain(|other| other != key);
            required.insert(0, key.into());
        }
        self.describe_variant(case.variant, &mut schema);
        schema
    }

    #[cfg_attr(unoptimized, inline)]
    fn tag_value(&self, tagged: &Tagged, case: &Case) -> Value {
        if !case.variant.other {
            return self.only_name(case.variant.wire.name).into();
        }
        let mut others = Vec::new();
        for other in tagged.cases.iter().filter(|other| !other.variant.other) {
            others.extend(other.names());
        }
        json!({"type": "string", "not": {"enum": others}})
    }

    /// The node of a variant's content, without the object that an adjacent tag puts around it.
    #[cfg_attr(unoptimized, inline)]
    fn content_of(&self, tagged: &Tagged, case: &Case) -> Id {
        match (tagged.tagging, &self.graph[case.content].clauses[..]) {
            (Tagging::Adjacent(..), [Clause::Object(around)]) => around.properties.last().map_or(0, |it| it.node),
            _ => case.content,
        }
    }

    #[cfg_attr(unoptimized, inline)]
    pub(super) fn untagged(&mut self, choice: &Choice) -> Keywords {
        let mut branches = Vec::new();
        let mut seen = Kinds::NONE;
        let mut may_overlap = false;
        for &content in &choice.branches {
            may_overlap |= seen.has(self.kinds(content));
            seen = seen | self.kinds(content);
            let mut schema = self.schema(content);
            self.describe_untagged(content, &mut schema);
            if matches!(self.graph[content].clauses[..], [Clause::Object(_)])
                && let Some(reference) = self.define_content(content, &schema)
            {
                schema = one("$ref", reference);
            }
            branches.push(schema);
        }
        // utoipa says `oneOf` of all, which refuses a value that fits two variants.
        one(if self.is_for_openapi() && !may_overlap { "oneOf" } else { "anyOf" }, branches)
    }

    /// As `tagged_among_others`.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn untagged_among_others(&mut self, choice: &Choice) -> Keywords {
        let mut branches = Vec::new();
        for &content in &choice.branches {
            let writes_nothing = self.graph.is_output && self.kinds(content).has(Kinds::NULL);
            let mut schema = if writes_nothing { Keywords::new() } else { self.inline(content) };
            self.describe_untagged(content, &mut schema);
            branches.push(schema);
        }
        one("anyOf", branches)
    }

    #[cfg_attr(unoptimized, inline)]
    fn describe_untagged(&self, content: Id, schema: &mut Keywords) {
        if let Some((variants, index)) = self.variant_of(content) {
            self.describe_variant(&variants[index], schema);
        }
    }
}

#[cfg_attr(unoptimized, inline)]
fn one_of(mut branches: Vec<Keywords>) -> Keywords {
    match branches.len() {
        0 => of_kinds(Kinds::NONE),
        1 => branches.remove(0),
        _ => one("oneOf", branches),
    }
}
