//! The schema of one config file, for editors.
//!
//! `Schema::of` describes the merged value, as serde reads it. A file is less than that, since any other layer may give the
//! rest, and more, since it may have aliases, old names, units and references. So its tables are made from the same
//! [`Section`]s that merging reads, and only its plain values from export. The price is that no rule about several keys is
//! in it, and that the keys of all variants of an enum may stand together.

mod widen;

use super::notation::in_units;
use super::reading::Options;
use super::references;
use super::renamed::{self, Move};
use super::section::{Others, Section, Slot};
use super::template::prose;
use crate::decode::Settings;
use crate::document::Kinds;
use crate::document::coerce::Coerce;
use crate::graph::{Clause, Graph, Id, Tagged};
use crate::prepare::units;
use crate::rules::bounds::Op;
use crate::schema::Schema;
use crate::schema::export::{DIALECT, scalars};
use crate::schema::keywords::{Keywords, merge, of_kinds, one};
use crate::validate::info::{Field, Notation, RuleInfo, Style};
use serde_json::{Value, json};
use std::string::{String, ToString};
use std::vec::Vec;

/// `defaults` is the same graph with the defaults to show.
pub(super) fn of(graph: &'static Graph, defaults: &Graph, options: &Options, settings: &Settings) -> Schema {
    let mut writer = Writer {
        graph,
        defaults,
        options,
        is_coerced: settings.coerce != Coerce::NONE,
        moves: renamed::moves(graph),
        above: Vec::new(),
        recursive: Vec::new(),
    };
    let mut schema = writer.described(graph.root, Place { path: Some(Vec::new()), ..Place::default() });
    let mut definitions = Keywords::new();
    while let Some(&id) = writer.recursive.get(definitions.len()) {
        definitions.insert(definitions.len().to_string(), writer.value(id, Place::default()).into());
    }
    schema.extend((!definitions.is_empty()).then(|| ("$defs".into(), definitions.into())));
    schema.insert("$schema".into(), DIALECT.into());
    let mut schema = Value::from(schema);
    // Editors assert formats by their own lights, and would refuse a host or an address that our rule takes.
    widen::remove_keywords(&mut schema, &["format", crate::schema::keywords::RULE]);
    Schema::from_json_schema(&schema).unwrap_or_else(|_| {
        // A pattern needs the feature `regex`. No other keyword that is written here can be refused.
        widen::remove_keywords(&mut schema, &["pattern", "not"]);
        Schema::from_json_schema(&schema).unwrap_or_else(|_| Schema::of::<Value>())
    })
}

struct Writer<'a> {
    graph: &'static Graph,
    defaults: &'a Graph,
    options: &'a Options,
    /// Whether the decoder converts scalars of other types.
    is_coerced: bool,
    moves: Vec<Move>,
    /// The types that are being written out.
    above: Vec<Id>,
    /// Those that contain themselves, in the order of their definitions.
    recursive: Vec<Id>,
}

/// What a value has from the fields around it.
#[derive(Clone, Default)]
struct Place {
    /// The keys from the root, unless there is a list or a map on the way.
    path: Option<Vec<&'static str>>,
    notation: Option<Notation>,
    /// Each rule for it, with the node that has the rule.
    rules: Vec<(Id, &'static RuleInfo)>,
    /// Whether no rule sees the value as it is written, or anything in it.
    is_rewritten: bool,
    /// Whether that holds for its text.
    is_text_edited: bool,
}

impl Place {
    /// The place with what a node, and those that it stands for, say of the value.
    fn at(mut self, graph: &Graph, id: Id) -> Self {
        self.notation = graph.notation(id).or(self.notation);
        for (owner, node) in graph.chain(id) {
            let has = |flags| node.field().is_some_and(|field| field.has(flags));
            self.is_text_edited |= has(Field::TRIMMED | Field::RECASED);
            self.is_rewritten |= has(Field::REWRITTEN | Field::CUSTOM_READER)
                || node.derived().is_some_and(|info| info.sanitizes)
                || matches!(node.clauses[..], [Clause::Converted(_)]);
            if let Some(typed) = node.typed.as_ref().filter(|typed| typed.field.is_some()) {
                self.rules.extend(RuleInfo::conjuncts(typed.rules, true).into_iter().map(|rule| (owner, rule)));
            }
        }
        if self.is_rewritten {
            self.rules.clear();
        }
        self
    }

    /// The place of an item or of a map's value.
    fn of_item(&self) -> Self {
        let mut rules = Vec::new();
        for (owner, rule) in &self.rules {
            if let RuleInfo::Each(inner) = rule {
                rules.extend(RuleInfo::conjuncts(inner, true).into_iter().map(|rule| (*owner, rule)));
            }
        }
        Self { path: None, rules, ..self.clone() }
    }

    /// The place of a field or of a variant's content.
    fn of_part(&self, key: Option<&'static str>) -> Self {
        let path = self.path.as_ref().map(|path| path.iter().copied().chain(key).collect());
        Self { path, is_rewritten: self.is_rewritten, ..Self::default() }
    }
}

impl Writer<'_> {
    /// The schema of a value with its doc comment, its default and its marks.
    fn described(&mut self, id: Id, place: Place) -> Keywords {
        let graph = self.graph;
        let mut schema = self.value(id, place);
        let notes = graph[id].field().map(Field::notes);
        let mut docs = notes
            .map(|notes| notes.doc)
            .into_iter()
            .chain(graph.chain(id).filter_map(|(_, it)| Some(it.derived()?.doc)));
        let mut description = prose::of(docs.find(|doc| !doc.is_empty()).unwrap_or_default());
        if let Some(advice) = notes.and_then(|notes| notes.deprecated) {
            schema.insert("deprecated".into(), true.into());
            if !advice.is_empty() {
                description = std::format!("Deprecated: {advice}\n\n{description}").trim_end().into();
            }
        }
        schema.extend((!description.is_empty()).then(|| ("description".into(), description.into())));
        let default = notes.and_then(|_| self.defaults.shown_default(id)).filter(|default| !default.is_null());
        // An editor offers these for the file.
        let written = |value| {
            let value = in_units(graph, id, value);
            if self.options.expands_variables { references::escaped(value) } else { value }
        };
        schema.extend(default.map(|default| ("default".into(), written(default))));
        let examples = graph.shown_examples(id, notes.map_or(&[], |notes| notes.examples));
        if !examples.is_empty() {
            schema.insert("examples".into(), examples.into_iter().map(written).collect());
        }
        schema
    }

    fn value(&mut self, id: Id, place: Place) -> Keywords {
        let graph = self.graph;
        let core = graph.core(id);
        let place = place.at(graph, id);
        let mut schema = if self.above.contains(&core) {
            let known = self.recursive.iter().position(|other| *other == core);
            self.recursive.extend(known.is_none().then_some(core));
            one("$ref", std::format!("#/$defs/{}", known.unwrap_or(self.recursive.len() - 1)))
        } else {
            self.above.push(core);
            let schema = self.form(id, &place);
            self.above.pop();
            schema
        };
        let kinds = graph.kinds(id);
        // YAML's `section:`, with nothing after it, is an empty list or table.
        let may_be_blank = cfg!(feature = "yaml") && (graph.is_table(id) || kinds.has(Kinds::ARRAY));
        if kinds.has(Kinds::NULL) || may_be_blank {
            schema = widen::or_kinds(schema, Kinds::NULL);
        }
        if self.is_coerced && !graph.is_table(id) {
            schema = widen::or_any(schema, of_kinds(Kinds::STRING | Kinds::NUMBER | Kinds::BOOLEAN));
        }
        self.or_reference(schema)
    }

    fn or_reference(&self, schema: Keywords) -> Keywords {
        if self.options.expands_variables { widen::or_text(schema, r"\$[{$]") } else { schema }
    }

    fn form(&mut self, id: Id, place: &Place) -> Keywords {
        let graph = self.graph;
        let core = graph.core(id);
        match graph[core].clauses.last().filter(|_| !graph.is_leaf(core)) {
            Some(Clause::Choice(choice)) => {
                let branches = choice.branches.iter().map(|branch| self.value(*branch, place.of_part(None)));
                widen::any_of(branches.collect())
            }
            Some(Clause::Tagged(tagged)) if tagged.tag().is_none() => self.external(tagged, place),
            Some(Clause::Array { prefix, rest, .. }) => self.list(id, prefix, *rest, place),
            Some(Clause::Object(_) | Clause::Tagged(_) | Clause::Map { .. }) => self.table(id, place),
            _ if place.notation == Some(Notation::Duration) => {
                let parts =
                    json!({"secs": {"type": "integer", "minimum": 0}, "nanos": {"type": "integer", "minimum": 0}});
                widen::or_text(closed(parts), &units::duration_pattern())
            }
            // A struct without the derive tells the names of its fields.
            _ if graph.is_table(id) && Section::widest(graph, id).others == Others::Unknown => self.table(id, place),
            _ => self.leaf(id, place),
        }
    }

    fn leaf(&self, id: Id, place: &Place) -> Keywords {
        let graph = self.graph;
        let core = graph.core(id);
        let kinds = graph.kinds(core);
        let mut schema = scalars::of_leaf(graph, core);
        // Some enums of other crates take their names in any case, as the levels of `log` do.
        let takes = |name: String| graph[core].typed.as_ref().is_some_and(|typed| graph.decodes(typed, &name.into()));
        let names = graph.variant_names(core);
        let recased = names.iter().flat_map(|name| [name.to_lowercase(), name.to_uppercase()]);
        if recased.filter(|name| !names.contains(&&**name)).any(takes) {
            schema = of_kinds(kinds);
            schema.insert("examples".into(), names.into());
        }
        let is_edited = place.is_text_edited || place.notation == Some(Notation::RelativePath);
        if !(is_edited && kinds.has(Kinds::STRING)) {
            let rules = place.rules.iter().filter(|(_, rule)| !matches!(rule, RuleInfo::Present(_)));
            rules.for_each(|(owner, rule)| merge(&mut schema, scalars::of_rule(graph, *owner, rule, id)));
        }
        if place.notation == Some(Notation::ByteSize) {
            return widen::or_text(schema, &units::size_pattern());
        }
        schema = widen::or_plain_scalars(schema);
        // `empty_as_none` takes an empty string out of the rules' sight.
        if graph.chain(id).any(|(_, node)| node.field().is_some_and(|field| field.notes().cleared.is_some())) {
            schema = widen::or_text(schema, "^$");
        }
        schema
    }

    fn list(&mut self, id: Id, prefix: &[Id], rest: Option<Id>, place: &Place) -> Keywords {
        let mut schema = of_kinds(Kinds::ARRAY);
        match rest {
            Some(item) => schema.extend(one("items", self.value(item, place.of_item()))),
            None => {
                let items: Vec<_> = prefix.iter().map(|item| self.described(*item, place.of_item())).collect();
                schema.extend(one("maxItems", items.len()));
                schema.extend((!items.is_empty()).then(|| ("prefixItems".into(), items.into())));
            }
        }
        for (owner, rule) in &place.rules {
            // Where indexes merge, a variable may add the items that a file lacks.
            if matches!(rule.bound(), Some((op, _)) if matches!(op, Op::Max | Op::Lt) || !self.options.merges_indexes) {
                merge(&mut schema, scalars::of_rule(self.graph, *owner, rule, id));
            }
        }
        schema
    }

    fn external(&mut self, tagged: &Tagged, place: &Place) -> Keywords {
        let mut words = Vec::new();
        let mut properties = Keywords::new();
        for case in &tagged.cases {
            if case.variant.style == Style::Unit {
                words.extend(case.names());
                continue;
            }
            let content = self.value(case.content, place.of_part(Some(case.variant.wire.name)));
            properties.extend(case.names().map(|name| (name.into(), content.clone().into())));
        }
        let words = (!words.is_empty()).then(|| names(tagged, words));
        widen::any_of(words.into_iter().chain((!properties.is_empty()).then(|| closed(properties.into()))).collect())
    }

    fn table(&mut self, id: Id, place: &Place) -> Keywords {
        let section = Section::widest(self.graph, id);
        let mut properties = Keywords::new();
        for slot in &section.slots {
            let schema = self.slot(slot, place.of_part(Some(slot.name)));
            slot.names().for_each(|name| add_property(&mut properties, name, schema.clone()));
            for old_name in slot.old_names().iter().filter(|name| !name.starts_with('/')) {
                add_property(&mut properties, old_name, renamed_to(slot.name, schema.clone()));
            }
        }
        if let Some(path) = &place.path {
            self.add_moved(path, &mut properties);
        }
        let mut schema = closed(properties.into());
        match section.others {
            Others::Unknown => {}
            Others::Opaque => drop(schema.remove("additionalProperties")),
            Others::Entries(key, value) => {
                let item = Place { notation: section.notation.or(place.notation), ..place.of_item() };
                schema.insert("additionalProperties".into(), self.value(value, item).into());
                if let [Clause::Tagged(tagged)] = &self.graph[self.graph.core(key)].clauses[..]
                    && section.slots.is_empty()
                {
                    schema.insert("propertyNames".into(), names(tagged, tagged.accepted_names()).into());
                }
                // To serde a duration is a table, which no key can be.
                if self.graph.notation(key) == Some(Notation::Duration) {
                    schema.insert("additionalProperties".into(), false.into());
                }
            }
        }
        schema
    }

    fn slot(&mut self, slot: &Slot, place: Place) -> Keywords {
        let mut schema = match (slot.tag_of, slot.node) {
            (Some(tagged), _) => self.or_reference(names(tagged, tagged.accepted_names())),
            (_, Some(id)) => self.described(id, place),
            _ => Keywords::new(),
        };
        schema.extend(slot.deprecated.map(|_| ("deprecated".into(), true.into())));
        schema
    }

    /// Adds the old keys of the table at that path, whose fields are now elsewhere.
    fn add_moved(&mut self, path: &[&str], properties: &mut Keywords) {
        for at in 0..self.moves.len() {
            let Move { from, tables, field, .. } = &self.moves[at];
            if from.len() <= path.len() || !from.iter().zip(path).all(|(old, key)| old == key) {
                continue;
            }
            let (keys, field) = (from[path.len()..].to_vec(), *field);
            let new_path = tables.iter().chain([&field]).fold(crate::Path::root(), |path, slot| path.join(slot.name));
            let Some((last, old_tables)) = keys.split_last() else { continue };
            // A table that the type still has adds the keys below it by itself.
            if old_tables.first().and_then(|key| properties.get(key)).is_some_and(|it| it["deprecated"] != true) {
                continue;
            }
            let schema = renamed_to(&new_path.to_string(), self.slot(&field, Place::default()));
            let table = old_tables.iter().try_fold(&mut *properties, |properties, key| {
                let old_table =
                    json!({"type": "object", "deprecated": true, "properties": {}, "additionalProperties": false});
                properties.entry(key).or_insert(old_table).get_mut("properties")?.as_object_mut()
            });
            if let Some(table) = table {
                add_property(table, last, schema);
            }
        }
    }
}

fn closed(properties: Value) -> Keywords {
    let mut schema = of_kinds(Kinds::OBJECT);
    schema.extend([("properties".into(), properties), ("additionalProperties".into(), false.into())]);
    schema
}

/// A string that is one of these names of the enum's variants.
fn names(tagged: &Tagged, names: Vec<&'static str>) -> Keywords {
    let mut schema = of_kinds(Kinds::STRING);
    let takes_any = tagged.cases.iter().any(|case| case.variant.other);
    schema.insert(if takes_any { "examples" } else { "enum" }.into(), names.into());
    widen::or_plain_scalars(schema)
}

fn renamed_to(name: &str, mut schema: Keywords) -> Keywords {
    schema.remove("default");
    schema.insert("deprecated".into(), true.into());
    schema.insert("description".into(), std::format!("Renamed to `{name}`.").into());
    schema
}

/// Several variants may have one key, each with a type of its own.
fn add_property(properties: &mut Keywords, name: &str, schema: Keywords) {
    let schema = match properties.remove(name) {
        Some(Value::Object(earlier)) if earlier != schema => widen::any_of(std::vec![earlier, schema]),
        _ => schema,
    };
    properties.insert(name.into(), schema.into());
}
