//! Checks a JSON Schema and compiles it for the engine.
//!
//! A schema is JSON that anyone may have written, in one of several drafts. Its references may point forward, into other
//! documents or in a circle. So all of that is resolved here, once, and each mistake is reported at its place in the schema.
//! The engine then sees only numbered nodes. The price is that loading costs far more than checking one small document.
//!
//! ```text
//! {"items": {"$ref": "#"}, "maxItems": 2}   ->   node 0: at most 2 items, and each item goes to node 0
//! {"maxItems": "2"}                         ->   an issue at `maxItems`
//! ```

mod applicators;
mod assertions;
mod expand;
mod own;
mod places;
mod references;
mod resources;

pub(super) use expand::Expansion;

use super::check::{Check, DefaultFn, Matcher, Node, Program};
use super::dialect::{self, Dialect, Holds};
use super::extension::Attached;
use super::vocabulary::{Entry, Space, Vocabulary};
use crate::document::de_error::unknown_field;
use crate::document::names::{NameMap, NameTable};
use crate::document::value::address;
use crate::document::{Kinds, value};
use crate::graph::Id;
use crate::graph::memo::IdMap;
use crate::report::message as m;
use crate::report::{Issue, Report};
use crate::validate::sink::Limits;
use expand::Change;
use resources::{Resources, Target};
use serde_json::{Map, Value};
use std::boxed::Box;
use std::string::{String, ToString};
use std::sync::Arc;
use std::vec::Vec;

/// Each level of a document takes two of its schema: `properties`, and the property's name.
const MAX_DEPTH: usize = 2 * crate::document::MAX_DEPTH;

/// What a builder adds to the schemas at some pointers, beyond what JSON can hold.
pub(super) type Attachments = NameMap<Attachment>;

#[derive(Clone, Default)]
pub(super) struct Attachment {
    pub rules: Vec<Attached>,
    pub default: Option<DefaultFn>,
    /// The properties as declared, which a JSON object may not remember.
    pub order: Vec<String>,
}

pub(super) struct Loaded {
    pub program: Program,
    pub expansion: Expansion,
    pub warnings: Report,
}

#[cfg_attr(unoptimized, inline)]
pub(super) fn load(vocabulary: &Vocabulary, schema: &Value, attachments: &Attachments) -> Result<Loaded, Report> {
    if !value::is_within(schema, MAX_DEPTH) {
        return Err(Issue::with(&m::TOO_DEEP, MAX_DEPTH).into());
    }
    // It is the copy that is compiled, so that the addresses of its parts stay true.
    let root = Arc::new(schema.clone());
    let made_up = own::MadeUp::default();
    let mut compiler = Compiler {
        vocabulary,
        own_keywords: vocabulary.added(Space::Keyword),
        attachments,
        made_up: &made_up,
        resources: Resources::new(&root, &vocabulary.documents)?,
        scopes: std::vec![Vec::new()],
        here: Here::default(),
        is_unused: false,
        nodes: Vec::new(),
        report: Report::new(),
        warnings: Report::new(),
        said: NameTable::default(),
        unknown: NameMap::default(),
        ids: IdMap::default(),
        jobs: Vec::new(),
        waiting: Vec::new(),
        expansion: Expansion::new(Arc::clone(&root), vocabulary.documents.clone()),
        references: Vec::new(),
        patterns: NameMap::default(),
    };
    compiler.node_of(Target { schema: &root, resource: 0 });
    compiler.work();
    let order = compiler.refuse_loops();
    let Compiler { nodes, report, warnings, mut expansion, resources, .. } = compiler;
    report.into_result()?;
    // Only a schema that names its dialect may have unknown keywords.
    expansion.names_dialect = resources.all[0].dialect.is_named || !warnings.is_empty();
    Ok(Loaded { program: Program::new(nodes, &order), expansion, warnings })
}

struct Compiler<'a> {
    vocabulary: &'a Vocabulary,
    own_keywords: Vec<&'a str>,
    attachments: &'a Attachments,
    /// Where the next schema goes that a keyword of the caller's makes up.
    made_up: &'a own::MadeUp,
    resources: Resources<'a>,
    scopes: Vec<references::Scope<'a>>,
    here: Here,
    /// Whether all that the root leads to has been compiled, so that what is left can decide no verdict.
    is_unused: bool,
    nodes: Vec<Node>,
    report: Report,
    warnings: Report,
    /// The issues so far, as a schema may be compiled for several scopes.
    said: NameTable,
    /// The last issue of each unknown keyword, as a suggestion is costly to find.
    unknown: NameMap<(Dialect, Issue)>,
    /// The nodes of the schemas met so far, by address and scope.
    ids: IdMap,
    /// For each node, its schema if that is still to be compiled.
    jobs: Vec<Option<(Here, &'a Value)>>,
    /// The nodes that are in use. They wait in a queue, so that no depth of them can exhaust the stack.
    waiting: Vec<Id>,
    expansion: Expansion,
    /// Each reference: its node, its text, and the node that it points to.
    references: Vec<(Id, &'a Value, Id)>,
    patterns: NameMap<Arc<Matcher>>,
}

/// The schema that is being compiled.
#[derive(Clone, Copy, Default)]
struct Here {
    id: Id,
    resource: usize,
    scope: usize,
}

/// One schema object.
struct Site<'a> {
    schema: &'a Value,
    all: &'a Map<String, Value>,
    /// The built-in keywords that are in force here, other than annotations.
    keywords: Vec<(&'a str, &'a Value)>,
    dialect: Dialect,
}

impl<'a> Site<'a> {
    /// A keyword's argument.
    #[inline]
    fn get(&self, keyword: &str) -> Option<&'a Value> {
        for (name, argument) in &self.keywords {
            if *name == keyword {
                return Some(argument);
            }
        }
        None
    }

    /// Whether a list in `items` is a tuple, as it was before 2020-12.
    #[cfg_attr(unoptimized, inline)]
    fn has_tuple(&self) -> bool {
        matches!(self.get("items"), Some(Value::Array(_))) && self.get("prefixItems").is_none()
    }
}

impl<'a> Compiler<'a> {
    /// Reports an issue at the place of a value.
    #[cfg_attr(unoptimized, inline)]
    fn record(&mut self, at: &Value, issue: Issue, is_warning: bool) {
        let report = if is_warning { &mut self.warnings } else { &mut self.report };
        if report.len() >= Limits::DEFAULT.issues {
            report.truncated = true;
            return;
        }
        let issue = issue.under(self.resources.places.path(at));
        if self.said.len() == self.said.add(&issue.to_string()) {
            report.push(issue);
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn is_lenient(&self) -> bool {
        self.resources.all[self.here.resource].dialect.is_named && !self.vocabulary.denies_unknown
    }

    /// A definition that nothing refers to may have a reference or a pattern that is of no use.
    #[cfg_attr(unoptimized, inline)]
    fn fault(&mut self, at: &Value, issue: Issue) {
        let is_harmless = self.is_unused && (issue.is(&m::UNSUPPORTED) || issue.is(&m::INVALID_SCHEMA));
        self.record(at, issue, is_harmless && self.is_lenient());
    }

    /// Reports a name that means nothing here.
    #[cfg_attr(unoptimized, inline)]
    fn unknown(&mut self, at: &Value, issue: Issue, was_removed: bool) {
        self.record(at, issue, self.is_lenient() && !was_removed);
    }

    #[cfg_attr(unoptimized, inline)]
    fn change(&mut self, change: Change) {
        self.expansion.changes.push((self.here.id, change));
    }

    /// Whether the argument is of those types. If not, that is a fault.
    #[cfg_attr(unoptimized, inline)]
    fn expect(&mut self, argument: &Value, kinds: Kinds) -> bool {
        let found = value::kind(argument);
        if !kinds.has(found) {
            self.fault(argument, kinds.mismatch(found));
        }
        kinds.has(found)
    }

    #[cfg_attr(unoptimized, inline)]
    fn text(&mut self, argument: &'a Value) -> Option<&'a str> {
        self.expect(argument, Kinds::STRING);
        argument.as_str()
    }

    #[cfg_attr(unoptimized, inline)]
    fn items(&mut self, argument: &'a Value) -> Option<&'a [Value]> {
        self.expect(argument, Kinds::ARRAY);
        Some(argument.as_array()?)
    }

    #[cfg_attr(unoptimized, inline)]
    fn work(&mut self) {
        let mut next_waiting = 0;
        let mut next_unused = 0;
        while next_waiting < self.waiting.len() || next_unused < self.jobs.len() {
            let id = match self.waiting.get(next_waiting) {
                Some(id) => {
                    next_waiting += 1;
                    *id
                }
                None => {
                    self.is_unused = true;
                    next_unused += 1;
                    next_unused - 1
                }
            };
            if let Some((here, schema)) = self.jobs[id].take() {
                self.here = here;
                self.nodes[id] = self.node(schema);
            }
        }
        self.is_unused = false;
    }

    /// Adds a node that has no schema of its own.
    #[cfg_attr(unoptimized, inline)]
    fn add(&mut self, node: Node) -> Id {
        self.nodes.push(node);
        self.jobs.push(None);
        self.expansion.addresses.push(0);
        self.nodes.len() - 1
    }

    /// The node of a schema in some document, which is compiled later.
    #[cfg_attr(unoptimized, inline)]
    fn node_of(&mut self, Target { schema, resource }: Target<'a>) -> Id {
        let scope = self.enter(self.here.scope, resource);
        let id = *self.ids.entry([address(schema), scope, 0, 0]).or_insert(self.nodes.len());
        if id == self.nodes.len() {
            self.add(Node::any());
            self.jobs[id] = Some((Here { id, resource, scope }, schema));
            self.expansion.addresses[id] = address(schema);
        }
        self.waiting.push(id);
        id
    }

    /// The node of a subschema, which is compiled later.
    #[cfg_attr(unoptimized, inline)]
    fn schema(&mut self, schema: &'a Value) -> Id {
        let id = self.node_of(Target { schema, resource: self.resources.at(schema).unwrap_or(self.here.resource) });
        self.expansion.children.push((self.here.id, id));
        id
    }

    #[cfg_attr(unoptimized, inline)]
    fn node(&mut self, schema: &'a Value) -> Node {
        let all = match schema {
            Value::Bool(false) => return Node::new(Kinds::ALL, std::vec![Check::Never]),
            Value::Object(all) => all,
            other => {
                self.expect(other, Kinds::OBJECT | Kinds::BOOLEAN);
                return Node::any();
            }
        };
        let dialect = self.resources.all[self.here.resource].dialect;
        let mut site = Site { schema, all, keywords: Vec::new(), dialect };
        let mut node = Node::any();
        let mut default = None;
        let mut has_others = false;
        for (name, argument) in all {
            node.is_secret |= (name == "writeOnly" || name == super::export::SECRET) && *argument == true
                || name == "format" && *argument == "password";
            match self.built_in(&site, name) {
                Some(Holds::Note(_)) if name == "default" => default = Some(argument),
                Some(Holds::Note(kinds)) => has_others |= !kinds.has(value::kind(argument)),
                Some(_) => site.keywords.push((name, argument)),
                None => has_others = true,
            }
        }

        let mut types = own::Types::default();
        self.identifiers(&site);
        if dialect.hides_siblings() && site.get("$ref").is_some() {
            self.references(&site, &mut node.checks);
            for (name, argument) in all {
                let is_note =
                    matches!(dialect::keyword(name), Some(keyword) if matches!(keyword.holds, Holds::Note(_)));
                if name != "$ref"
                    && name != "definitions"
                    && !is_note
                    && self.vocabulary.get(Space::Keyword, name).is_some()
                {
                    self.change(Change::Drop(address(argument)));
                }
            }
        } else {
            types = self.types(&mut site, &mut node);
            let mut references = Vec::new();
            self.references(&site, &mut references);
            if site.keywords.len() > usize::from(site.get("type").is_some()) + references.len() {
                self.assertions(&site, &mut node);
                node.checks.append(&mut references);
                self.applicators(&site, &mut node.checks);
            }
            node.checks.append(&mut references);
            self.own_keywords(&site, &types, &mut node);
        }
        self.definitions(&site);
        if has_others {
            self.others(&site, &types);
        }

        if let Some(default) = default.cloned()
            && !types.reads("default")
        {
            node.default = Some(Arc::new(move || Some(default.clone())));
        }
        if let Some(attachment) = self.attachment(schema) {
            for rule in &attachment.rules {
                node.checks.push(Check::Extension(Box::new(rule.clone())));
            }
            node.default = attachment.default.clone().or(node.default);
        }
        node
    }

    /// What a keyword holds, if it is built in and in force.
    #[cfg_attr(unoptimized, inline)]
    fn built_in(&self, site: &Site<'_>, name: &str) -> Option<Holds> {
        let keyword = dialect::keyword(name)?;
        let is_in_force = site.dialect.has_in(site.all, name, keyword);
        (is_in_force && self.vocabulary.entry(Space::Keyword, name).is_none()).then_some(keyword.holds)
    }

    #[cfg_attr(unoptimized, inline)]
    fn attachment(&mut self, schema: &Value) -> Option<&'a Attachment> {
        if self.attachments.values.is_empty() {
            return None;
        }
        self.attachments.get(&self.resources.places.path(schema).pointer())
    }

    /// Definitions are compiled for their mistakes even if nothing refers to them, but only after all that is in use.
    #[cfg_attr(unoptimized, inline)]
    fn definitions(&mut self, site: &Site<'a>) {
        let in_use = self.waiting.len();
        for keyword in ["$defs", "definitions"] {
            if let Some(definitions) = self.entries(site, keyword) {
                for (_, schema) in definitions {
                    self.schema(schema);
                }
            }
        }
        self.waiting.truncate(in_use);
    }

    /// Checks the annotations, and reports what nothing has read.
    #[cfg_attr(unoptimized, inline)]
    fn others(&mut self, site: &Site<'a>, types: &own::Types<'_>) {
        for (name, argument) in site.all {
            if name.starts_with("x-") || types.reads(name) {
                continue;
            }
            match (self.built_in(site, name), self.vocabulary.get(Space::Keyword, name)) {
                (Some(Holds::Note(kinds)), _) => _ = self.expect(argument, kinds),
                // It is another draft's, and must not come to life in the expanded form.
                (None, Some(Entry::BuiltIn)) => {
                    // References into `$defs` work in every draft.
                    if name != "$defs" {
                        self.unknown(argument, Issue::of(&m::UNKNOWN_FIELD), false);
                    }
                    let holds = dialect::keyword(name).map(|keyword| keyword.holds);
                    if !matches!(holds, Some(Holds::Note(kinds)) if kinds.has(value::kind(argument))) {
                        self.change(Change::Drop(address(argument)));
                    }
                }
                (_, Some(_)) => {}
                (_, None) if site.dialect.has_openapi_keyword(name) => {}
                (_, None) => {
                    let issue = self.unknown_keyword(site.dialect, name);
                    self.unknown(argument, issue, self.vocabulary.was_removed(Space::Keyword, name));
                }
            }
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn unknown_keyword(&mut self, dialect: Dialect, name: &str) -> Issue {
        match self.unknown.get(name) {
            Some((other, issue)) if *other == dialect => return issue.clone(),
            _ if name == "nullable" => {
                let advice =
                    r#"is a keyword of OpenAPI 3.0 only; to allow null, write "type": ["string", "null"] or the like"#;
                return Issue::with(&m::INVALID_SCHEMA, advice).with_code(m::UNKNOWN_FIELD.code());
            }
            _ => {}
        }
        let mut known = self.vocabulary.names(Space::Keyword);
        known.retain(|name| dialect.has(name) || dialect::keyword(name).is_none());
        let issue = unknown_field(name, &known);
        self.unknown.insert(name, (dialect, issue.clone()));
        issue
    }
}
