//! A type's settings, as every template lists them.

use super::rules;
use crate::document::Kinds;
use crate::document::de_error::TypeHint;
use crate::graph::{Clause, Graph, Id, Property};
use crate::validate::info::{Field, Style, Tagging};
use serde_json::Value;
use std::string::String;
use std::vec::Vec;

/// Stands for any key of a map.
pub(super) const ANY_KEY: &str = "NAME";

pub(super) struct Setting {
    pub name: String,
    pub doc: &'static str,
    /// Such as "list of strings".
    pub kind: String,
    pub kinds: Kinds,
    pub need: Need,
    /// What else there is to say, each without its capital and its full stop.
    pub notes: Vec<String>,
    /// Whether it applies only to some variants of an enum.
    pub is_conditional: bool,
    pub form: Form,
    /// The settings of its table, or of each of its tables.
    pub inside: Vec<Setting>,
}

#[derive(PartialEq)]
pub(super) enum Need {
    Required,
    /// Without it there is no value.
    Optional,
    /// Only its type's `Deserialize` knows.
    Unknown,
    /// The default, unless it is secret or cannot be written down.
    Default(Option<Value>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Value,
    Table,
    /// A list of tables.
    Items,
    /// A map of tables.
    Entries,
}

impl Setting {
    /// Whether its table cannot be empty.
    pub fn has_required(&self) -> bool {
        self.inside.iter().any(|inner| inner.need == Need::Required || inner.is_conditional)
    }
}

/// The root's doc comment and settings.
pub(super) fn outline(graph: &Graph) -> (&'static str, Vec<Setting>) {
    let mut outliner = Outliner { graph, above: Vec::new(), is_secret: false };
    let root = outliner.setting(ANY_KEY, graph.root, Need::Required);
    match root.form {
        Form::Entries => (root.doc, std::vec![Setting { doc: "", form: Form::Table, need: Need::Optional, ..root }]),
        Form::Table => (root.doc, root.inside),
        _ => (root.doc, Vec::new()),
    }
}

struct Outliner<'g> {
    graph: &'g Graph,
    /// The types that are being listed, of which none may be so twice.
    above: Vec<Id>,
    is_secret: bool,
}

impl Outliner<'_> {
    fn setting(&mut self, name: &str, id: Id, need: Need) -> Setting {
        let (graph, was_secret) = (self.graph, self.is_secret);
        self.is_secret |= graph.is_secret(id);
        let (form, inside) = match graph[graph.core(id)].clauses.last() {
            Some(Clause::Array { rest: Some(item), .. }) => (Form::Items, self.table(*item)),
            Some(Clause::Map { value, .. }) => (Form::Entries, self.table(*value)),
            _ => (Form::Table, self.table(id)),
        };
        let field = graph[id].field();
        let docs = field.map(|field| field.notes().doc).into_iter();
        let mut docs = docs.chain(graph.chain(id).filter_map(|(_, node)| Some(node.derived()?.doc)));
        let deprecated = field.and_then(|field| field.notes().deprecated).map(|advice| match advice {
            "" => "deprecated".into(),
            advice => std::format!("deprecated: {advice}"),
        });
        let notes = deprecated.into_iter().chain(self.is_secret.then(|| "secret".into())).chain(rules::of(graph, id));
        self.is_secret = was_secret;
        Setting {
            name: name.into(),
            doc: docs.find(|doc| !doc.is_empty()).unwrap_or_default(),
            kind: rules::kind(graph, id),
            kinds: graph.kinds(id),
            need,
            notes: notes.collect(),
            is_conditional: false,
            form: if inside.is_empty() { Form::Value } else { form },
            inside,
        }
    }

    fn property(&mut self, property: &Property) -> Setting {
        let (graph, id) = (self.graph, property.node);
        let need = match graph.default_of(id) {
            Some(default) if !default.is_null() => Need::Default(graph.shown_default(id)),
            None if property.has(Field::DEFAULTED) && !graph.kinds(id).has(Kinds::NULL) => Need::Default(None),
            None if property.required && !graph.is_optional(id) => Need::Required,
            _ if rules::demands_value(graph, id) => Need::Required,
            _ => Need::Optional,
        };
        self.setting(&property.name, id, need)
    }

    /// The settings of a table of that node. None if it is no table, or its keys are not known.
    fn table(&mut self, id: Id) -> Vec<Setting> {
        let (graph, core, was_secret) = (self.graph, self.graph.core(id), self.is_secret);
        if self.above.contains(&core) {
            return Vec::new();
        }
        self.above.push(core);
        self.is_secret |= graph.is_secret(id);
        let mut settings = Vec::new();
        let is_structure =
            |clause: &&Clause| matches!(clause, Clause::Object(_) | Clause::Tagged(_) | Clause::Choice(_));
        match graph[core].clauses.iter().find(is_structure).filter(|_| !graph.is_leaf(core)) {
            Some(Clause::Object(object)) => {
                for property in object.properties.iter().filter(|property| !property.has(Field::SKIPPED)) {
                    if !property.has(Field::FLATTENED) {
                        settings.push(self.property(property));
                    } else if graph.is_optional(property.node) {
                        settings.extend(self.variant(property.node, "part of an optional group"));
                    } else {
                        settings.extend(self.table(property.node));
                    }
                }
            }
            Some(Clause::Tagged(tagged)) => {
                if let Some(tag) = tagged.tag() {
                    let names = tagged.cases.iter().map(|case| case.variant.wire.name).collect();
                    settings.push(bare(tag, Kinds::STRING, Need::Required, std::vec![rules::one_of(names)]));
                }
                for case in tagged.cases.iter().filter(|case| case.variant.style != Style::Unit) {
                    let name = case.variant.wire.name;
                    match tagged.tagging {
                        Tagging::Internal(tag) | Tagging::Adjacent(tag, _) => {
                            let own = self.variant(case.content, &std::format!("only if {tag} is \"{name}\""));
                            settings.extend(own.into_iter().filter(|setting| setting.name != *tag));
                        }
                        _ => {
                            let mut setting = self.setting(name, case.content, Need::Optional);
                            setting.notes.insert(0, "one of several variants".into());
                            let doc = if case.variant.doc.is_empty() { setting.doc } else { case.variant.doc };
                            settings.push(Setting { doc, is_conditional: true, ..setting });
                        }
                    }
                }
            }
            Some(Clause::Choice(choice)) => {
                for (at, branch) in choice.branches.iter().enumerate() {
                    let note = std::format!("only in form {} of {}", at + 1, choice.branches.len());
                    settings.extend(self.variant(*branch, &note));
                }
            }
            _ => {
                // Of a type without `Validate`, only the names are known.
                if let Some(TypeHint::Struct(names)) = graph.probed(core).and_then(|probed| probed.want) {
                    let names = names.iter().filter(|name| !name.starts_with('$'));
                    let setting = |name: &&str| Setting {
                        is_conditional: true,
                        ..bare(name, Kinds::ALL, Need::Unknown, Vec::new())
                    };
                    settings.extend(names.map(setting));
                }
            }
        }
        self.above.pop();
        self.is_secret = was_secret;
        settings
    }

    fn variant(&mut self, id: Id, condition: &str) -> Vec<Setting> {
        let mut settings = self.table(id);
        for setting in &mut settings {
            setting.notes.insert(0, condition.into());
            setting.is_conditional = true;
        }
        settings
    }
}

fn bare(name: &str, kinds: Kinds, need: Need, notes: Vec<String>) -> Setting {
    let kind = if kinds == Kinds::STRING { "string" } else { "value" }.into();
    Setting {
        name: name.into(),
        doc: "",
        kind,
        kinds,
        need,
        notes,
        is_conditional: false,
        form: Form::Value,
        inside: Vec::new(),
    }
}
