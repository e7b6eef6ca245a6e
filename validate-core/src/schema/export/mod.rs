//! A derived type's graph as JSON Schema 2020-12.
//!
//! JSON Schema cannot state every rule. A schema that refused valid input would mislead a client, so what cannot be stated
//! is left out, and a schema may let through more than the decoder does. Under `not` or as a condition, a looser part would
//! make the whole stricter. So the functions that write keywords also tell whether those are exact.
//!
//! ```text
//! #[validate(min = 1, custom = is_free)] name: String   ->   {"type": "string", "minLength": 1}
//! #[validate(not(min = 1, custom = is_free))]           ->   {"type": "string"}
//! ```

mod conditions;
mod enums;
mod inside;
mod notes;
pub(crate) mod pattern;
mod requests;
mod rules;
mod samples;

#[cfg(feature = "proptest")]
pub(crate) use samples::{COMPARED, FOREIGN, UNSTATED, for_samples};

use super::keywords::{self, Keywords, all_of, merge, nullable, of_kinds, one};
use crate::collect::CollectVec;
use crate::document::de_error::TypeHint;
use crate::document::{Kinds, value};
use crate::graph::assertion::Assertion;
use crate::schema::keywords::remove_all;

use crate::graph::{Clause, Graph, Id, Object, Property, Rest, Typed};
use crate::report::Param;
use crate::validate::info::{Field, TypeInfo};
use serde_json::{Value, json};
use std::string::String;
use std::vec::Vec;

pub(crate) const DIALECT: &str = "https://json-schema.org/draft/2020-12/schema";

/// Comes before a type's name in that of its patch.
pub(crate) const PATCH: &str = "Patch_";

/// The whole schema in one document.
pub(super) fn standalone(graph: &Graph) -> Value {
    Exporter::new(graph, "#/$defs/").into_document()
}

/// A JSON Pointer as the fragment of a URI.
pub(crate) fn fragment(pointer: &str) -> String {
    let mut escaped = String::new();
    for byte in pointer.bytes() {
        if byte.is_ascii_alphanumeric() || b"/~$_-.".contains(&byte) {
            escaped.push(byte.into());
        } else {
            escaped += &std::format!("%{byte:02X}");
        }
    }
    escaped
}

pub(crate) struct Exporter<'g> {
    graph: &'g Graph,
    /// What comes before a type's name in a reference.
    prefix: &'g str,
    /// The type that `#` refers to.
    root: Option<Id>,
    names: Vec<((Id, bool), String)>,
    /// Names that no definition may have.
    pub reserved: Vec<String>,
    /// For definitions that are shared with others: the names that types have been given, by their names in Rust.
    pub given: Option<Vec<(&'static str, String)>>,
    pub definitions: Keywords,
    /// Cleared below a type that serde converts from, whose rules never run.
    with_rules: bool,
    /// The types that are being written out in place, of which none may be so twice.
    inlined: Vec<Id>,
    /// Set if the schema is to make test data from.
    narrow: Option<samples::Narrow>,
}

impl<'g> Exporter<'g> {
    pub fn new(graph: &'g Graph, prefix: &'g str) -> Self {
        Self {
            graph,
            prefix,
            root: None,
            names: Vec::new(),
            reserved: Vec::new(),
            given: None,
            definitions: Keywords::new(),
            with_rules: true,
            inlined: Vec::new(),
            narrow: None,
        }
    }

    fn into_document(mut self) -> Value {
        self.root = self.named_root();
        let mut schema = one("$schema", DIALECT);
        schema.extend(self.root_schema());
        if !self.definitions.is_empty() {
            schema.insert("$defs".into(), self.definitions.into());
        }
        schema.into()
    }

    /// The derived type at the root, unless the root is a container or a plain value.
    pub fn named_root(&self) -> Option<Id> {
        let (id, _) = self.graph.chain(self.graph.root).nth(1)?;
        self.named(id).map(|_| id)
    }

    /// The `TypeInfo` and the full name of a derived type, or of the type that this is the patch of.
    fn named(&self, id: Id) -> Option<(&'static TypeInfo, &'static str)> {
        let whole = self.graph.patches.iter().find(|(_, patch)| *patch == id).map_or(id, |(whole, _)| *whole);
        // A wrapper is written out as its input is.
        self.graph[whole].typed.as_ref()?.derived.filter(|(info, _)| !info.wraps_input)
    }

    /// The root's schema, written out.
    pub fn root_schema(&mut self) -> Keywords {
        match self.named_root() {
            Some(id) => self.definition(id),
            None => self.schema(self.graph.root),
        }
    }

    /// A reference for a derived type, and the schema itself for any other.
    fn schema(&mut self, id: Id) -> Keywords {
        let Some((info, full_name)) = self.named(id) else {
            return self.body(id);
        };
        if self.root == Some(id) && self.with_rules {
            return one("$ref", "#");
        }
        let key = (id, self.with_rules);
        let name =
            self.names.iter().find(|(other, _)| *other == key).map(|(_, name)| name.clone()).unwrap_or_else(|| {
                let given = self.given.as_deref().unwrap_or_default().iter().find(|(other, _)| *other == full_name);
                let mut base = given.map_or_else(|| type_name(info.name, full_name), |(_, name)| name.clone());
                if self.graph[id].derived().is_none() {
                    base.insert_str(0, PATCH);
                }
                // Another schema may hold the same type with its rules.
                if self.given.is_some() && !self.with_rules && self.has_rules(id) {
                    base += "_unchecked";
                }
                let mut name = base.clone();
                let mut number = 1;
                while self.reserved.contains(&name) || self.names.iter().any(|(_, taken)| *taken == name) {
                    number += 1;
                    name = std::format!("{base}{number}");
                }
                self.names.push((key, name.clone()));
                let inlined = core::mem::take(&mut self.inlined);
                let definition = self.definition(id);
                self.inlined = inlined;
                self.definitions.insert(name.clone(), definition.into());
                name
            });
        one("$ref", std::format!("{}{}", self.prefix, fragment(&name)))
    }

    fn has_rules(&self, id: Id) -> bool {
        let mut reached = self.graph.reached(id).into_iter().zip(&self.graph.nodes);
        reached.any(|(is_reached, node)| is_reached && node.field().is_some_and(|field| field.rule_count > 0))
    }

    fn definition(&mut self, id: Id) -> Keywords {
        let mut schema = self.body(id);
        if let Some(info) = self.graph[id].derived() {
            annotate(&mut schema, info.label, info.doc);
            add_examples(&mut schema, self.graph.shown_examples(id, info.examples));
        }
        schema
    }

    /// The schema written out, through fields, options and newtypes, to be merged into another.
    fn inline(&mut self, id: Id) -> Keywords {
        let core = self.graph.core(id);
        if self.inlined.contains(&core) {
            return Keywords::new();
        }
        self.inlined.push(core);
        let is_converted = self.graph.chain(id).any(|(_, node)| matches!(node.clauses[..], [Clause::Converted(_)]));
        let mut schema = if is_converted { self.without_rules(|this| this.body(core)) } else { self.body(core) };
        self.inlined.pop();
        if let Some((field, _)) = self.graph.chain(id).find(|(_, node)| node.field().is_some()) {
            merge(&mut schema, self.rules(field, id).0);
        }
        schema
    }

    fn without_rules(&mut self, write: impl FnOnce(&mut Self) -> Keywords) -> Keywords {
        let with_rules = core::mem::replace(&mut self.with_rules, false);
        let schema = write(self);
        self.with_rules = with_rules;
        schema
    }

    fn body(&mut self, id: Id) -> Keywords {
        let node = &self.graph[id];
        match &node.typed {
            Some(typed) if self.graph.is_leaf(id) => return self.leaf(id, typed),
            Some(typed) if typed.field.is_some() => return self.field(id, typed),
            _ => {}
        }
        if let Some(change) = self.graph.change(id) {
            return self.change(change);
        }
        let mut schema = of_kinds(node.kinds);
        for clause in &node.clauses {
            let more = match clause {
                Clause::Assert(Assertion::Bound(kinds, op, bound)) => {
                    keywords::bound(*op, &value::from_param(&(*bound).into()), *kinds).unwrap_or_default()
                }
                Clause::Same(inner) | Clause::Enforced(inner) => self.schema(*inner),
                Clause::Optional(inner) => nullable(self.schema(*inner)),
                Clause::Converted(source) => self.without_rules(|this| this.schema(*source)),
                Clause::Object(object) => self.object(object),
                Clause::Map { key, value, .. } => self.map(*key, *value),
                Clause::Array { rest: Some(item), .. } => one("items", self.schema(*item)),
                Clause::Array { prefix, .. } if !prefix.is_empty() => one("prefixItems", self.list(prefix)),
                Clause::Choice(choice) => one("anyOf", self.list(&choice.branches)),
                Clause::Tagged(tagged) => return self.tagged(tagged),
                _ => Keywords::new(),
            };
            merge(&mut schema, more);
        }
        self.groups(id, &mut schema);
        self.conditions(id, &mut schema);
        schema
    }

    fn list(&mut self, ids: &[Id]) -> Vec<Keywords> {
        ids.iter().map(|id| self.schema(*id)).collect_vec()
    }

    fn leaf(&self, id: Id, typed: &Typed) -> Keywords {
        let mut schema = of_kinds(self.kinds(id));
        let write = |param: Param| Some(value::from_param(&param)).filter(Value::is_number);
        match self.graph.probed(id).and_then(|probed| probed.want) {
            Some(TypeHint::Integer(_)) if self.graph.integers(id).is_some() => {
                let mut allowed = Vec::new();
                for number in self.graph.integers(id).unwrap_or_default() {
                    allowed.push(Value::from(*number));
                }
                if self.kinds(id).has(Kinds::NULL) {
                    allowed.push(Value::Null);
                }
                schema.insert("enum".into(), Value::Array(allowed));
            }
            Some(TypeHint::Integer(width)) => {
                let (least, greatest) = width.range();
                for &(keyword, bound) in &[("minimum", least), ("maximum", greatest)] {
                    if let Some(bound) = write(bound.into()) {
                        schema.insert(keyword.into(), bound);
                    }
                }
            }
            Some(TypeHint::Char) => {
                schema.insert("minLength".into(), 1.into());
                schema.insert("maxLength".into(), 1.into());
            }
            Some(TypeHint::Tuple(length)) => {
                schema.insert("minItems".into(), length.into());
                schema.insert("maxItems".into(), length.into());
            }
            Some(TypeHint::Enum(names)) => {
                // Only trying a name shows whether it is that of a unit variant.
                let (units, others): (Vec<&str>, Vec<&str>) =
                    names.iter().partition(|name| self.graph.decodes(typed, &json!(name)));
                let units = json!({"type": "string", "enum": units});
                let object = json!({"type": "object", "propertyNames": {"enum": others}, "minProperties": 1, "maxProperties": 1});
                let branches = if others.is_empty() { units } else { json!({"anyOf": [units, object]}) };
                schema = branches.as_object().cloned().unwrap_or_default();
                return if self.kinds(id).has(Kinds::NULL) { nullable(schema) } else { schema };
            }
            _ => {}
        }
        merge(&mut schema, self.of_leaf_kind(typed.leaf));
        merge(&mut schema, self.rules(id, id).0);
        self.narrow_leaf(id, typed, &mut schema);
        schema
    }

    fn field(&mut self, id: Id, typed: &Typed) -> Keywords {
        let mut inner = self.graph[id].clauses.iter().find_map(Clause::alias).unwrap_or(id);
        let mut is_nullable = false;
        loop {
            let node = &self.graph[inner];
            match node.clauses[..] {
                [Clause::Optional(value)] => (inner, is_nullable) = (value, true),
                [Clause::Same(input)] if node.derived().is_some_and(|info| info.wraps_input) => inner = input,
                _ => break,
            }
        }
        let mut schema = self.schema(inner);
        let (rules, presence) = self.rules(id, inner);
        merge(&mut schema, rules);
        schema = match presence {
            Some(false) => of_kinds(Kinds::NULL),
            None if is_nullable => nullable(schema),
            _ => schema,
        };
        if let Some(field) = typed.field {
            describe(&mut schema, field, self.graph.shown_examples(id, field.notes().examples));
            if let Some(default) = self.graph.shown_default(id) {
                schema.insert("default".into(), default);
            }
        }
        schema
    }

    fn object(&mut self, object: &Object) -> Keywords {
        let mut schema = Keywords::new();
        let mut properties = Keywords::new();
        let mut required = Vec::new();
        let mut is_closed = object.rest == Rest::Refused;
        for property in object.properties.iter().filter(|property| !property.has(Field::SKIPPED)) {
            if !property.has(Field::FLATTENED) {
                properties.insert(property.name.clone(), self.schema(property.node).into());
                if self.is_required(property) {
                    required.push(Value::from(&*property.name));
                }
                continue;
            }
            let mut inner = self.inline(property.node);
            let is_optional = self.graph.is_optional(property.node);
            enums::open(&mut inner);
            self.describe_flattened(property.node, &mut inner);
            if let Some(Value::Object(more)) = inner.remove("properties") {
                for (name, property) in more {
                    properties.insert(name, property);
                }
            }
            if let Some(Value::Array(mut more)) = inner.remove("required")
                && !is_optional
            {
                required.append(&mut more);
            }
            if let Some(rest) = inner.remove("additionalProperties") {
                schema.insert("additionalProperties".into(), rest);
            }
            // These would count the other fields too.
            remove_all(&mut inner, &["type", "propertyNames", "minProperties", "maxProperties"]);
            is_closed &= inner.is_empty();
            if !inner.is_empty() && !is_optional {
                all_of(&mut schema, inner.into());
            }
        }
        if schema.contains_key("allOf") {
            schema.remove("additionalProperties");
        }
        let others = if is_closed { Some(&Value::Bool(false)) } else { schema.get("additionalProperties") };
        for property in object.properties.iter().filter(|property| property.has(Field::SKIPPED)) {
            if let Some(unread) = self.unread(property, others) {
                properties.entry(property.name.clone()).or_insert(unread.into());
            }
        }
        schema.insert("properties".into(), properties.into());
        if !required.is_empty() {
            schema.insert("required".into(), Value::Array(required));
        }
        if is_closed {
            schema.insert("additionalProperties".into(), false.into());
        }
        schema
    }

    fn is_required(&self, property: &Property) -> bool {
        let by_rule = || self.rules(property.node, property.node).1 == Some(true);
        property.required && !self.graph.is_optional(property.node)
            || by_rule() && self.graph.default_of(property.node).is_none_or(|default| default.is_null())
    }

    fn map(&mut self, key: Id, value: Id) -> Keywords {
        let mut schema = one("additionalProperties", self.schema(value));
        let names = match self.graph.kinds(key) {
            Kinds::STRING => self.schema(key),
            _ if self.is_for_samples() => self.schema(key),
            Kinds::INTEGER => one("pattern", "^(0|-?[1-9][0-9]*)$"),
            _ => Keywords::new(),
        };
        schema.extend(
            (!names.is_empty() && names != of_kinds(Kinds::STRING)).then(|| ("propertyNames".into(), names.into())),
        );
        schema
    }
}

#[cfg(feature = "config")]
impl super::Schema {
    /// The schema of a type whose graph has been given other defaults.
    pub(crate) fn of_graph(graph: Graph) -> Self {
        Self::new(super::Source::Configured(graph.into(), Default::default()), Default::default())
    }

    /// The graph, for what is exported in other forms.
    pub(crate) fn described(&self) -> &Graph {
        self.graph()
    }
}

/// Adds what a field says of itself.
fn describe(schema: &mut Keywords, field: &Field, examples: Vec<Value>) {
    annotate(schema, field.notes().label, field.notes().doc);
    add_examples(schema, examples);
    add_flags(schema, field);
}

fn add_flags(schema: &mut Keywords, field: &Field) {
    let flags = [
        ("deprecated", field.notes().deprecated.is_some()),
        ("writeOnly", field.has(Field::SECRET) && !field.has(Field::READ_ONLY)),
        ("readOnly", field.has(Field::READ_ONLY)),
    ];
    for &(keyword, is_set) in &flags {
        if is_set {
            schema.insert(keyword.into(), true.into());
        }
    }
}

fn add_examples(schema: &mut Keywords, examples: Vec<Value>) {
    if !examples.is_empty() {
        schema.insert("examples".into(), Value::Array(examples));
    }
}

fn annotate(schema: &mut Keywords, label: &str, doc: &str) {
    for &(keyword, text) in &[("title", label), ("description", doc)] {
        if !text.is_empty() {
            schema.insert(keyword.into(), text.into());
        }
    }
}

/// `Page_User` for `app::Page<app::User>`.
pub(crate) fn type_name(name: &str, full_name: &str) -> String {
    let arguments = match full_name.split_once('<') {
        Some((_, arguments)) if arguments.ends_with('>') => arguments,
        _ => "",
    };
    let mut joined = String::from(name);
    for path in arguments.split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':') {
        let word = path.rsplit_once("::").map_or(path, |(_, word)| word);
        if !word.is_empty() && word != "_" {
            joined.push('_');
            joined += word;
        }
    }
    joined
}
