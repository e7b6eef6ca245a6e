//! A type's settings, as every template lists them.

use super::{literal, prose, rules};
use crate::config::defaults::Inherited;
use crate::config::notation::in_units;
use crate::config::renamed;
use crate::document::Kinds;
use crate::document::de_error::TypeHint;
use crate::graph::{Clause, Graph, Id, Property};
use crate::validate::info::{Field, Notation, Style, Tagging};
use serde_json::Value;
use std::string::String;
use std::vec::Vec;

/// Stands for any key of a map.
pub(super) const ANY_KEY: &str = "NAME";

pub(in crate::config) struct Setting {
    pub name: String,
    pub doc: String,
    /// Such as "list of strings".
    pub kind: String,
    pub kinds: Kinds,
    /// The notation of its value, or of its items.
    pub notation: Option<Notation>,
    /// Whether its value is a secret, or has one in it that has no setting of its own.
    #[cfg_attr(not(feature = "clap"), allow(dead_code, reason = "only a flag differs then"))]
    pub is_secret: bool,
    /// Whether its value may be neither a list nor a table.
    pub is_scalar: bool,
    /// Whether it is a list whose items may be scalars.
    #[cfg_attr(not(feature = "clap"), allow(dead_code, reason = "only a flag differs then"))]
    pub is_list_of_scalars: bool,
    pub need: Need,
    /// What else there is to say, each without its capital and its full stop.
    pub notes: Vec<String>,
    /// Whether it applies only to some variants of an enum.
    pub is_conditional: bool,
    /// Whether its default is that of its table, and is gone once that table is there.
    pub is_inherited: bool,
    pub form: Form,
    /// The settings of its table, or of each of its tables.
    pub inside: Vec<Setting>,
}

#[derive(PartialEq)]
pub(in crate::config) enum Need {
    Required,
    /// Without it there is no value.
    Optional,
    /// Only its type's `Deserialize` knows.
    Unknown,
    /// The default, unless it is secret or cannot be written down.
    Default(Option<Value>),
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::config) enum Form {
    Value,
    Table,
    /// A list of tables.
    Items,
    /// A map of tables.
    Entries,
}

impl Setting {
    /// Adds what another variant says of the same key. The first note of each is its condition.
    fn absorb(&mut self, mut other: Self) {
        if self.is_conditional && other.is_conditional && !self.notes.is_empty() && !other.notes.is_empty() {
            let condition = other.notes.remove(0);
            // `only if kind is "a"` and `only if kind is "b"` share all but their ends.
            let end = condition.find('"').filter(|at| self.notes[0].starts_with(&condition[..*at]));
            let end = end.map_or(condition.trim_start_matches("only "), |at| &condition[at..]);
            if !self.notes[0].ends_with(end) {
                self.notes[0].extend([" or ", end]);
            }
            if (&self.need, &self.kind) != (&other.need, &other.kind) || !self.notes[1..].starts_with(&other.notes) {
                let need = other.need_in_words().or_else(|| other.notes.is_empty().then(|| other.kind.clone()));
                let words: Vec<_> = need.into_iter().chain(other.notes).collect();
                self.notes.push(std::format!("{}: {}", condition.trim_start_matches("only "), words.join("; ")));
            }
        }
        self.is_secret |= other.is_secret;
        if self.doc.is_empty() {
            self.doc = other.doc;
        }
        if self.form == other.form {
            self.inside = without_repeats(self.inside.drain(..).chain(other.inside).collect());
        }
    }

    /// Such as "required integer".
    pub fn need_in_words(&self) -> Option<String> {
        Some(match (&self.need, self.form) {
            (Need::Required | Need::Default(_), Form::Table) => return None,
            (Need::Required, _) => std::format!("required {}", self.kind),
            (Need::Unknown, _) => "may be required; see its type".into(),
            (Need::Optional, _) => std::format!("optional {}", self.kind),
            (Need::Default(Some(default)), _) => std::format!("{}, by default {}", self.kind, literal::json(default)),
            (Need::Default(None), _) => std::format!("{}, with a default", self.kind),
        })
    }

    /// `first`, and then its notes.
    pub fn sentences(&self, first: Option<String>) -> String {
        first.iter().chain(&self.notes).map(|note| prose::sentence(note)).collect::<Vec<_>>().join(" ")
    }

    /// Whether it is written as a value, as an enum with and without content is too.
    pub fn has_value(&self) -> bool {
        self.form == Form::Value || self.form == Form::Table && self.kinds.without(Kinds::NULL) != Kinds::OBJECT
    }

    /// Whether its table cannot be empty.
    pub fn has_required(&self) -> bool {
        self.inside.iter().any(|inner| inner.need == Need::Required || inner.is_conditional)
    }
}

/// The root's doc comment and settings.
pub(in crate::config) fn outline(graph: &Graph) -> (String, Vec<Setting>) {
    let mut outliner =
        Outliner { graph, above: Vec::new(), is_secret: false, inherited: Inherited::Nothing, is_layer: false };
    let root = outliner.setting(ANY_KEY, graph.root, Need::Required);
    match root.form {
        Form::Entries => {
            (root.doc, std::vec![Setting { doc: String::new(), form: Form::Table, need: Need::Optional, ..root }])
        }
        Form::Table => (root.doc, root.inside),
        _ => (root.doc, Vec::new()),
    }
}

struct Outliner<'g> {
    graph: &'g Graph,
    /// The types that are being listed, of which none may be so twice.
    above: Vec<Id>,
    is_secret: bool,
    /// What an empty config gives the table that is being listed.
    inherited: Inherited,
    /// Whether that comes from `Layers::defaults`.
    is_layer: bool,
}

impl Outliner<'_> {
    fn setting(&mut self, name: &str, id: Id, need: Need) -> Setting {
        let graph = self.graph;
        let was_secret = self.is_secret;
        self.is_secret |= graph.is_secret(id);
        let (form, inside) = match graph[graph.core(id)].clauses.last() {
            Some(Clause::Array { rest: Some(item), .. }) => (Form::Items, self.member(*item)),
            Some(Clause::Map { value, .. }) => (Form::Entries, self.member(*value)),
            _ => (Form::Table, self.table(id)),
        };
        let field = graph[id].field();
        let docs = field.map(|field| field.notes().doc).into_iter();
        let mut docs = docs.chain(graph.chain(id).filter_map(|(_, node)| Some(node.derived()?.doc)));
        let deprecated = field.and_then(|field| field.notes().deprecated).map(|advice| match advice {
            "" => "deprecated".into(),
            advice => std::format!("deprecated: {advice}"),
        });
        let mut notes: Vec<_> = deprecated.into_iter().chain(self.is_secret.then(|| "secret".into())).collect();
        notes.extend(rules::of(graph, id));
        let notation = graph.notation(id).or_else(|| graph.notation(graph.item_at(id, 0)?));
        if notation == Some(Notation::RelativePath) {
            notes.push("in a file, a relative path starts at that file's folder".into());
            if matches!(&need, Need::Default(Some(default)) if has_relative_path(default)) {
                notes.push("the default starts at the working directory, so copying it into a file may move it".into());
            }
        }
        for old_name in field.map_or(&[][..], |field| field.notes().renamed_from) {
            notes.push(std::format!("formerly {}", renamed::old_path(old_name, crate::Path::root())));
        }
        let is_secret_scalar = |branch: &Id| graph.holds_secret(*branch) && !graph.is_table(*branch);
        let is_secret = self.is_secret
            || inside.is_empty() && graph.holds_secret(id)
            || graph.branches(id).iter().any(is_secret_scalar);
        self.is_secret = was_secret;
        Setting {
            name: name.into(),
            doc: prose::of(docs.find(|doc| !doc.is_empty()).unwrap_or_default()),
            kind: rules::kind(graph, id),
            kinds: graph.kinds(id),
            notation,
            is_secret,
            is_scalar: rules::may_be_scalar(graph, id),
            is_list_of_scalars: graph.item_at(id, 0).is_some_and(|item| rules::may_be_scalar(graph, item)),
            need,
            notes,
            is_conditional: false,
            is_inherited: false,
            form: if inside.is_empty() { Form::Value } else { form },
            inside,
        }
    }

    fn property(&mut self, property: &Property) -> Setting {
        let graph = self.graph;
        let id = property.node;
        let need = match graph.default_of(id) {
            Some(default) if !default.is_null() => {
                Need::Default(graph.shown_default(id).map(|value| in_units(graph, id, value)))
            }
            None if property.has(Field::DEFAULTED) && !graph.kinds(id).has(Kinds::NULL) => Need::Default(None),
            None if property.required && !graph.is_optional(id) => Need::Required,
            _ if rules::demands_value(graph, id) => Need::Required,
            _ => Need::Optional,
        };
        let is_layer = graph.configured_defaults.contains_key(&id);
        let inherited = match self.inherited.part(&property.name) {
            _ if is_layer => None,
            Inherited::Known(part, _) if Some(&part) == graph.default_of(id).as_ref() => None,
            Inherited::Known(part, _) if part.is_null() => Some(Need::Optional).filter(|_| need != Need::Optional),
            Inherited::Known(part, _) => {
                let shown = graph.shown_part(id, &part).filter(|_| !self.is_secret);
                Some(Need::Default(shown.map(|value| in_units(graph, id, value))))
            }
            Inherited::Unknown => Some(Need::Default(None)),
            Inherited::Nothing => None,
        };
        let is_inherited = inherited.is_some() && !self.is_layer;
        let note = match &need {
            _ if !is_inherited => None,
            Need::Required => Some("required once its table is there".into()),
            Need::Default(Some(own)) => {
                Some(std::format!("once its table is there, by default {}", literal::json(own)))
            }
            Need::Optional => Some("once its table is there, not set by default".into()),
            _ => None,
        };
        let inner =
            if is_layer { Inherited::Nothing.field(graph, property) } else { self.inherited.field(graph, property) };
        let outer = (core::mem::replace(&mut self.inherited, inner), self.is_layer);
        self.is_layer |= is_layer;
        let mut setting = self.setting(&property.name, id, inherited.unwrap_or(need));
        (self.inherited, self.is_layer) = outer;
        setting.notes.extend(note.filter(|_| setting.form != Form::Table));
        Setting { is_inherited, ..setting }
    }

    /// The settings of an item, an entry or a variant, of which the default around it says nothing.
    fn member(&mut self, id: Id) -> Vec<Setting> {
        let outer = core::mem::replace(&mut self.inherited, Inherited::Nothing);
        let settings = self.table(id);
        self.inherited = outer;
        settings
    }

    /// The settings of a table of that node. None if it is no table, or its keys are not known.
    fn table(&mut self, id: Id) -> Vec<Setting> {
        let graph = self.graph;
        let core = self.graph.core(id);
        let was_secret = self.is_secret;
        if self.above.contains(&core) || graph.notation(id) == Some(Notation::Duration) {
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
                        settings.extend(conditional(self.member(property.node), "part of an optional group"));
                    } else {
                        settings.extend(self.table(property.node));
                    }
                }
            }
            Some(Clause::Tagged(tagged)) => {
                if let Some(tag) = tagged.tag() {
                    let names = tagged.cases.iter().map(|case| case.variant.wire.name).collect();
                    let default = self.inherited.part(tag).known().filter(|_| !self.is_secret);
                    let default =
                        default.and_then(|name| name.among(tagged.cases.iter().map(|case| case.variant.wire.name)));
                    let need = default.map_or(Need::Required, |name| Need::Default(Some(name.into())));
                    let setting = bare(tag, Kinds::STRING, need, std::vec![rules::one_of(names)]);
                    settings.push(Setting { is_inherited: default.is_some(), is_secret: self.is_secret, ..setting });
                }
                for case in tagged.cases.iter().filter(|case| case.variant.style != Style::Unit) {
                    let name = case.variant.wire.name;
                    match tagged.tagging {
                        Tagging::Internal(tag) | Tagging::Adjacent(tag, _) => {
                            let is_default =
                                self.inherited.part(tag).known().is_some_and(|it| it.among([name]).is_some());
                            let own = if is_default { self.table(case.content) } else { self.member(case.content) };
                            let own = conditional(own, &std::format!("only if {tag} is \"{name}\""));
                            settings.extend(own.into_iter().filter(|setting| setting.name != *tag));
                        }
                        _ => {
                            let outer = core::mem::replace(&mut self.inherited, Inherited::Nothing);
                            let mut setting = self.setting(name, case.content, Need::Optional);
                            self.inherited = outer;
                            setting.notes.insert(0, "one of several variants".into());
                            let doc =
                                if case.variant.doc.is_empty() { setting.doc } else { prose::of(case.variant.doc) };
                            settings.push(Setting { doc, is_conditional: true, ..setting });
                        }
                    }
                }
            }
            Some(Clause::Choice(choice)) => {
                for (at, branch) in choice.branches.iter().enumerate() {
                    let note = std::format!("only in form {} of {}", at + 1, choice.branches.len());
                    settings.extend(conditional(self.member(*branch), &note));
                }
            }
            _ => {
                // Of a type without `Validate`, only the names are known.
                if let Some(TypeHint::Struct(names)) = graph.probed(core).and_then(|probed| probed.want) {
                    let names = names.iter().filter(|name| !name.starts_with('$'));
                    let setting = |name: &&str| Setting {
                        is_conditional: true,
                        is_secret: self.is_secret,
                        ..bare(name, Kinds::ALL, Need::Unknown, Vec::new())
                    };
                    settings.extend(names.map(setting));
                }
            }
        }
        self.above.pop();
        self.is_secret = was_secret;
        without_repeats(settings)
    }
}

fn has_relative_path(paths: &Value) -> bool {
    match paths {
        Value::String(path) => !path.is_empty() && std::path::Path::new(path).is_relative(),
        Value::Array(items) => items.iter().any(has_relative_path),
        Value::Object(entries) => entries.values().any(has_relative_path),
        _ => false,
    }
}

fn conditional(mut settings: Vec<Setting>, condition: &str) -> Vec<Setting> {
    for setting in &mut settings {
        setting.notes.insert(0, condition.into());
        setting.is_conditional = true;
    }
    settings
}

/// Makes one setting of those that several variants have under one name.
fn without_repeats(settings: Vec<Setting>) -> Vec<Setting> {
    let mut merged = Vec::<Setting>::new();
    for setting in settings {
        match merged.iter_mut().find(|first| first.name == setting.name) {
            Some(first) => first.absorb(setting),
            None => merged.push(setting),
        }
    }
    merged
}

fn bare(name: &str, kinds: Kinds, need: Need, notes: Vec<String>) -> Setting {
    let kind = if kinds == Kinds::STRING { "string" } else { "value" }.into();
    Setting {
        name: name.into(),
        doc: String::new(),
        kind,
        kinds,
        notation: None,
        is_secret: false,
        is_scalar: true,
        is_list_of_scalars: false,
        need,
        notes,
        is_conditional: false,
        is_inherited: false,
        form: Form::Value,
        inside: Vec::new(),
    }
}
