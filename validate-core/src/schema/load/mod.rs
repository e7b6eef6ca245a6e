//! Checks a JSON Schema and compiles it to a graph.

mod applicators;
mod assertions;
mod dialect;
mod expand;
pub(super) mod formats;
mod own;
mod references;
mod resources;

pub(super) use dialect::keywords;

use super::check::{self, Matcher};
use super::extension::Attached;
use super::registry::{Entry, Registry, Space};
use super::{Schema, Source};
use crate::document::de_error::unknown_field;
use crate::document::{Kinds, value};
use crate::graph::assertion::Assertion;
use crate::graph::{Clause, Graph, Id, Node, Secrecy};
use crate::report::message as m;
use crate::report::{Issue, Path, Report, Segment};
use crate::validate::sink::Limits;
use dialect::{Dialect, Holds};
use expand::{Change, Original};
use resources::{Resources, Target};
use serde_json::{Map, Value};
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::string::{String, ToString};
use std::sync::Arc;
use std::vec::Vec;

/// Each level of a document takes two of its schema: `properties`, and the property's name.
pub(super) const MAX_DEPTH: usize = 2 * crate::document::MAX_DEPTH;

/// What a builder adds to the schemas at some pointers, beyond what JSON can hold.
pub(super) type Attachments = BTreeMap<String, Attachment>;

#[derive(Clone, Default)]
pub(super) struct Attachment {
    pub rules: Vec<Attached>,
    pub default: Option<Arc<dyn Fn() -> Option<Value> + Send + Sync>>,
    /// The properties as declared, which a JSON object may not remember.
    pub order: Vec<String>,
}

/// `definition` is what the author wrote, and `schema` that as JSON Schema.
pub(super) fn load(
    registry: &Registry,
    definition: &Value,
    schema: &Value,
    attachments: &Attachments,
) -> Result<Schema, Report> {
    let mut compiler = Compiler {
        registry,
        attachments,
        resources: Resources::new(schema, registry.documents())?,
        scopes: std::vec![references::Scope::new()],
        here: Here::default(),
        is_unused: false,
        graph: Graph::default(),
        report: Report::new(),
        warnings: Report::new(),
        said: BTreeSet::new(),
        ids: BTreeMap::new(),
        jobs: BTreeMap::new(),
        waiting: VecDeque::new(),
        written: BTreeMap::new(),
        references: Vec::new(),
        patterns: BTreeMap::new(),
    };
    compiler.graph.root = compiler.node_of(Target { schema, path: Path::root(), resource: 0 });
    compiler.work();
    let order = compiler.refuse_loops();
    core::mem::take(&mut compiler.report).into_result()?;
    check::settle_kinds(&mut compiler.graph, &order);
    compiler.graph.over_json = Some(crate::graph::walk::over_json(&compiler.graph));
    check::add_guides(&mut compiler.graph);
    compiler.graph.note_secrets();
    let source =
        Source::Loaded { expanded: compiler.expanded(), graph: compiler.graph, definition: definition.clone() };
    Ok(Schema::new(source, compiler.warnings))
}

struct Compiler<'a> {
    registry: &'a Registry,
    attachments: &'a Attachments,
    resources: Resources<'a>,
    scopes: Vec<references::Scope<'a>>,
    here: Here,
    /// Whether all that the root leads to has been compiled, so that what is left can decide no verdict.
    is_unused: bool,
    graph: Graph,
    report: Report,
    warnings: Report,
    /// The issues so far, as a schema may be compiled for several scopes.
    said: BTreeSet<String>,
    /// The nodes of the schemas met so far, by address and scope.
    ids: BTreeMap<(usize, usize), Id>,
    /// The schemas that are still to be compiled.
    jobs: BTreeMap<Id, (Here, Cow<'a, Value>, Path)>,
    /// Those of them that are in use. They wait in a queue, so that no depth of them can exhaust the stack.
    waiting: VecDeque<Id>,
    written: BTreeMap<Id, Original<'a>>,
    /// Each reference: its node, its path, and the node that it points to.
    references: Vec<(Id, Path, Id)>,
    patterns: BTreeMap<String, Arc<Matcher>>,
}

/// The schema that is being compiled.
#[derive(Clone, Copy, Default)]
struct Here {
    id: Id,
    resource: usize,
    scope: usize,
}

fn address(value: &Value) -> usize {
    core::ptr::from_ref(value).addr()
}

/// One schema object.
struct Site<'s> {
    /// The built-in keywords that are in force here.
    keywords: Vec<(&'s str, &'s Value)>,
    all: &'s Map<String, Value>,
    path: &'s Path,
    dialect: Dialect,
}

impl<'s> Site<'s> {
    /// A keyword's argument, with its path.
    fn get(&self, keyword: &str) -> Option<(&'s Value, Path)> {
        self.keywords
            .iter()
            .find(|(name, _)| *name == keyword)
            .map(|(_, argument)| (*argument, self.path.clone().join(keyword)))
    }
}

impl<'a> Compiler<'a> {
    fn record(&mut self, issue: Issue, is_warning: bool) {
        let report = if is_warning { &mut self.warnings } else { &mut self.report };
        if report.len() >= Limits::DEFAULT.issues {
            report.truncated = true;
        } else if self.said.insert(issue.to_string()) {
            report.push(issue);
        }
    }

    fn is_lenient(&self) -> bool {
        self.resources.all[self.here.resource].dialect.is_named && !self.registry.denies_unknown
    }

    /// A definition that nothing refers to may have a reference or a pattern that is of no use.
    fn fault<T>(&mut self, path: &Path, issue: Issue) -> Option<T> {
        let is_harmless = self.is_unused && (issue.is(&m::UNSUPPORTED) || issue.is(&m::INVALID_SCHEMA));
        self.record(issue.under(path.clone()), is_harmless && self.is_lenient());
        None
    }

    fn note(&mut self, path: &Path, issue: Issue) {
        self.fault::<()>(path, issue);
    }

    /// Reports a name that means nothing here.
    fn unknown(&mut self, path: &Path, issue: Issue, was_removed: bool) {
        self.record(issue.under(path.clone()), self.is_lenient() && !was_removed);
    }

    fn change(&mut self, change: Change) {
        self.written.entry(self.here.id).and_modify(|written| written.changes.push(change));
    }

    /// The argument as `read` gives it, or a fault if it is not of those types.
    fn typed<'v, T>(
        &mut self,
        argument: &'v Value,
        path: &Path,
        kinds: Kinds,
        read: impl FnOnce(&'v Value) -> Option<T>,
    ) -> Option<T> {
        read(argument).or_else(|| self.fault(path, kinds.mismatch(value::kind(argument))))
    }

    fn is_of(&mut self, argument: &Value, path: &Path, kinds: Kinds) {
        self.typed(argument, path, kinds, |argument| kinds.has(value::kind(argument)).then_some(()));
    }

    fn work(&mut self) {
        loop {
            self.is_unused |= self.waiting.is_empty();
            let Some(id) = self.waiting.pop_front().or_else(|| self.jobs.keys().next().copied()) else { break };
            if let Some((here, schema, path)) = self.jobs.remove(&id) {
                self.here = here;
                self.graph.nodes[id] = self.node(&schema, &path);
            }
        }
        self.is_unused = false;
    }

    /// The node of a schema in some document, which is compiled later.
    fn node_of(&mut self, Target { schema, path, resource }: Target<'a>) -> Id {
        let scope = self.enter(self.here.scope, resource);
        let id = *self.ids.entry((address(schema), scope)).or_insert_with(|| {
            let id = self.graph.add(Node::any());
            self.written
                .insert(id, Original { schema, path: path.clone(), changes: Vec::new(), children: BTreeMap::new() });
            self.jobs.insert(id, (Here { id, resource, scope }, Cow::Borrowed(schema), path));
            id
        });
        self.waiting.push_back(id);
        id
    }

    /// The subschema as a part of its document, unless a keyword of the caller's has made it up.
    fn placed(&self, schema: &Value, path: &Path) -> Option<Target<'a>> {
        let outer = self.written.get(&self.here.id)?;
        let found =
            path.segments().skip(outer.path.segments().len()).try_fold(outer.schema, |value, step| match step {
                Segment::Key(key) => value.get(key),
                Segment::Index(index) => value.get(index),
            })?;
        let resource = self.resources.at(found).unwrap_or(self.here.resource);
        core::ptr::eq(found, schema).then(|| Target { schema: found, path: path.clone(), resource })
    }

    /// The node of a subschema, which is compiled later.
    fn schema(&mut self, schema: &Value, path: Path) -> Id {
        if let Some(target) = self.placed(schema, &path) {
            let id = self.node_of(target);
            self.written.get_mut(&self.here.id).map(|outer| outer.children.insert(address(schema), id));
            return id;
        }
        let id = self.graph.add(Node::any());
        self.jobs.insert(id, (Here { id, ..self.here }, Cow::Owned(schema.clone()), path));
        self.waiting.push_back(id);
        id
    }

    fn node(&mut self, schema: &Value, path: &Path) -> Node {
        let all = match schema {
            Value::Bool(true) => return Node::any(),
            Value::Bool(false) => return Node::new(Kinds::ALL, [Clause::Assert(Assertion::Never(&m::ABSENT))]),
            other => self.typed(other, path, Kinds::OBJECT | Kinds::BOOLEAN, Value::as_object),
        };
        let Some(all) = all else { return Node::any() };
        let dialect = self.resources.all[self.here.resource].dialect;
        let is_built_in =
            |name: &str| dialect.has(name) && matches!(self.registry.get(Space::Keyword, name), Some(Entry::BuiltIn));
        let keywords = all.iter().map(|(name, value)| (name.as_str(), value)).filter(|(name, _)| is_built_in(name));
        let mut site = Site { keywords: keywords.collect(), all, path, dialect };

        let (mut node, mut types) = (Node::any(), own::Types::default());
        self.identifiers(&site, schema);
        if dialect.hides_siblings() && site.get("$ref").is_some() {
            node.clauses.extend(self.references(&site).into_iter().map(Clause::Same));
            let asserts = |name: &str| !matches!(dialect::holds(name), Some(Holds::Note(_))) && name != "definitions";
            let is_known = |name: &&String| self.registry.get(Space::Keyword, name).is_some();
            for name in all.keys().filter(is_known).filter(|name| asserts(name)).cloned().collect::<Vec<_>>() {
                self.change(Change::Drop(name));
            }
        } else {
            types = self.types(&mut site, schema, &mut node);
            let references = self.references(&site);
            self.assertions(&site, &mut node);
            node.clauses.extend(references.into_iter().map(Clause::Same));
            self.applicators(&site, &mut node);
            self.own_keywords(&site, &types, &mut node);
        }
        self.definitions(&site);
        self.others(&site, &types.keywords);

        if all.get("writeOnly") == Some(&Value::Bool(true))
            || all.get("format").is_some_and(|format| format == "password")
        {
            node.secrecy = Secrecy::Secret;
        }
        let attachment = self.attachment(path).cloned().unwrap_or_default();
        node.clauses.extend(attachment.rules.into_iter().map(|rule| Clause::Extension(std::boxed::Box::new(rule))));
        node.default = attachment.default.or_else(|| {
            let default = site.get("default")?.0.clone();
            Some(Arc::new(move || Some(default.clone())))
        });
        node
    }

    fn attachment(&self, path: &Path) -> Option<&'a Attachment> {
        (!self.attachments.is_empty()).then(|| self.attachments.get(&path.pointer())).flatten()
    }

    /// Definitions are compiled for their mistakes even if nothing refers to them, but only after all that is in use.
    fn definitions(&mut self, site: &Site<'_>) {
        let in_use = self.waiting.len();
        self.map(site, "$defs");
        self.map(site, "definitions");
        self.waiting.truncate(in_use);
    }

    /// Checks the annotations, and reports what nothing has read.
    fn others(&mut self, site: &Site<'_>, read_by_type: &[String]) {
        let registry = self.registry;
        for (name, argument) in
            site.all.iter().filter(|(name, _)| !name.starts_with("x-") && !read_by_type.contains(name))
        {
            let path = || site.path.clone().join(name);
            match (registry.get(Space::Keyword, name), dialect::holds(name)) {
                (Some(Entry::BuiltIn), Some(Holds::Note(kinds))) if site.dialect.has(name) => {
                    self.is_of(argument, &path(), kinds)
                }
                // It is another draft's, and must not come to life in the expanded form.
                (Some(Entry::BuiltIn), holds) if !site.dialect.has(name) => {
                    // References into `$defs` work in every draft.
                    if name != "$defs" {
                        self.unknown(&path(), Issue::of(&m::UNKNOWN_FIELD), false);
                    }
                    if !matches!(holds, Some(Holds::Note(kinds)) if kinds.has(value::kind(argument))) {
                        self.change(Change::Drop(name.clone()));
                    }
                }
                (Some(_), _) => {}
                (None, _) => {
                    let is_in_force = |name: &&str| site.dialect.has(name) || dialect::holds(name).is_none();
                    let issue = unknown_field(name, registry.names(Space::Keyword).into_iter().filter(is_in_force));
                    self.unknown(&path(), issue, registry.was_removed(Space::Keyword, name));
                }
            }
        }
    }
}
