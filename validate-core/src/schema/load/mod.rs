//! Checks a JSON Schema and compiles it to a graph.

mod applicators;
mod assertions;
mod expand;
pub(super) mod formats;
mod own;
mod references;

use super::extension::Attached;
use super::registry::{Entry, Registry, Space};
use super::{Schema, Source};
use crate::document::refusal::unknown_field;
use crate::document::{Doc, Kinds, value};
use crate::graph::assertion::Assertion;
use crate::graph::summary::Summary;
use crate::graph::{Clause, Graph, Id, Node};
use crate::report::message as m;
use crate::report::{Issue, Path, Report};
use crate::validate::sink::Limits;
use serde_json::{Map, Value};
use std::collections::BTreeMap;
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

/// Keywords that assert nothing, and the types of their values.
const ANNOTATIONS: &[(&str, Kinds)] = &[
    ("title", Kinds::STRING),
    ("description", Kinds::STRING),
    ("$comment", Kinds::STRING),
    ("contentEncoding", Kinds::STRING),
    ("contentMediaType", Kinds::STRING),
    ("contentSchema", Kinds::OBJECT.or(Kinds::BOOLEAN)),
    ("deprecated", Kinds::BOOLEAN),
    ("readOnly", Kinds::BOOLEAN),
    ("writeOnly", Kinds::BOOLEAN),
    ("examples", Kinds::ARRAY),
    ("default", Kinds::ALL),
];

const UNSUPPORTED: &[&str] = &[
    "unevaluatedItems",
    "unevaluatedProperties",
    "$anchor",
    "$dynamicAnchor",
    "$dynamicRef",
    "$recursiveAnchor",
    "$recursiveRef",
    "$vocabulary",
];

pub(super) fn keywords() -> impl Iterator<Item = &'static str> {
    let own = ["type", "$schema", "$id", "$ref", "$defs", "definitions"];
    own.into_iter()
        .chain(assertions::keywords())
        .chain(applicators::KEYWORDS.iter().copied())
        .chain(ANNOTATIONS.iter().map(|(name, _)| *name))
}

/// `definition` is what the author wrote, and `schema` that as JSON Schema.
pub(super) fn load(
    registry: &Registry,
    definition: &Value,
    schema: &Value,
    attachments: &Attachments,
) -> Result<Schema, Report> {
    if !value::is_within(schema, MAX_DEPTH) {
        return Err(Issue::with(&m::TOO_DEEP, MAX_DEPTH).into());
    }
    let (graph, report, ids, waiting, references, changes) = Default::default();
    let mut compiler = Compiler {
        registry,
        root: schema,
        attachments,
        is_draft_7: false,
        graph,
        report,
        ids,
        waiting,
        references,
        changes,
    };
    compiler.dialect();
    compiler.graph.root = compiler.schema(schema, Path::root());
    while let Some((id, schema, path)) = compiler.waiting.pop_front() {
        let node = compiler.node(id, &schema, &path);
        compiler.graph.nodes[id] = Node { summary: Summary::of(&node), ..node };
    }
    compiler.refuse_loops();
    core::mem::take(&mut compiler.report).into_result()?;
    applicators::find_tags(&mut compiler.graph);
    let expanded = compiler.expanded();
    Ok(Schema(Arc::new(Source::Loaded { graph: compiler.graph, definition: definition.clone(), expanded })))
}

struct Compiler<'a> {
    registry: &'a Registry,
    root: &'a Value,
    attachments: &'a Attachments,
    is_draft_7: bool,
    graph: Graph,
    report: Report,
    /// The nodes of the schemas met so far, by address.
    ids: BTreeMap<usize, Id>,
    /// Schemas are compiled from a queue, so that no depth of them can exhaust the stack.
    waiting: std::collections::VecDeque<(Id, std::borrow::Cow<'a, Value>, Path)>,
    /// Each `$ref`: its node, its schema's path, and its target's path.
    references: Vec<(Id, Path, Path)>,
    changes: Vec<(Path, expand::Change)>,
}

/// One schema object.
struct Site<'s> {
    /// The built-in keywords that are in force here.
    keywords: Vec<(&'s str, &'s Value)>,
    all: &'s Map<String, Value>,
    path: &'s Path,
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

impl Compiler<'_> {
    fn fault<T>(&mut self, path: &Path, issue: Issue) -> Option<T> {
        let issue = issue.under(path.clone());
        if self.report.len() < Limits::DEFAULT.issues {
            self.report.push(issue)
        } else {
            self.report.truncated = true
        }
        None
    }

    fn note(&mut self, path: &Path, issue: Issue) {
        self.fault::<()>(path, issue);
    }

    fn unsupported<T>(&mut self, path: &Path, feature: impl ToString) -> Option<T> {
        self.fault(path, Issue::with(&m::UNSUPPORTED, feature.to_string()))
    }

    /// The argument as `read` gives it, or a fault if it is not of those types.
    fn typed<'v, T>(
        &mut self,
        argument: &'v Value,
        path: &Path,
        kinds: Kinds,
        read: impl FnOnce(&'v Value) -> Option<T>,
    ) -> Option<T> {
        read(argument).or_else(|| self.fault(path, kinds.mismatch(Doc::Json(argument).view().kind())))
    }

    /// The node of a subschema, which is compiled later.
    fn schema(&mut self, schema: &Value, path: Path) -> Id {
        let placed = self.root.pointer(&path.pointer()).filter(|placed| core::ptr::eq(*placed, schema));
        let address = placed.map(|placed| core::ptr::from_ref(placed).addr());
        if let Some(id) = address.and_then(|address| self.ids.get(&address)) {
            return *id;
        }
        let id = self.graph.add(Node::any());
        self.ids.extend(address.map(|address| (address, id)));
        self.waiting.push_back((
            id,
            placed.map_or_else(|| std::borrow::Cow::Owned(schema.clone()), std::borrow::Cow::Borrowed),
            path,
        ));
        id
    }

    fn node(&mut self, id: Id, schema: &Value, path: &Path) -> Node {
        let all = match schema {
            Value::Bool(true) => return Node::any(),
            Value::Bool(false) => return Node::new(Kinds::ALL, [Clause::Assert(Assertion::Never(&m::ABSENT))]),
            other => self.typed(other, path, Kinds::OBJECT | Kinds::BOOLEAN, Value::as_object),
        };
        let Some(all) = all else { return Node::any() };
        let is_built_in = |name: &str| matches!(self.registry.get(Space::Keyword, name), Some(Entry::BuiltIn));
        let mut site = Site {
            keywords: all
                .iter()
                .map(|(name, value)| (name.as_str(), value))
                .filter(|(name, _)| is_built_in(name))
                .collect(),
            all,
            path,
        };

        let mut node = Node::any();
        let types = self.types(&mut site, schema, &mut node);
        let reference = self.reference(id, &site);
        self.assertions(&site, &mut node);
        node.clauses.extend(reference.map(Clause::Same));
        self.applicators(&site, &mut node);
        self.own_keywords(&site, &types, &mut node);
        self.others(&site, &types.keywords);

        let attachment = self.attachments.get(&path.pointer()).cloned().unwrap_or_default();
        node.clauses.extend(attachment.rules.into_iter().map(|rule| Clause::Extension(std::boxed::Box::new(rule))));
        node.default = attachment.default.or_else(|| {
            let default = site.get("default")?.0.clone();
            Some(Arc::new(move || Some(default.clone())))
        });
        match reference {
            // In draft-07 a reference stands for the whole of its object.
            Some(target) if self.is_draft_7 => {
                self.changes.push((path.clone(), expand::Change::KeepReference));
                Node { default: node.default, ..Node::new(Kinds::ALL, [Clause::Same(target)]) }
            }
            _ => node,
        }
    }

    /// Checks the annotations, and refuses what nothing has read.
    fn others(&mut self, site: &Site<'_>, read_by_type: &[String]) {
        for (name, argument) in
            site.all.iter().filter(|(name, _)| !name.starts_with("x-") && !read_by_type.contains(name))
        {
            let path = site.path.clone().join(name);
            match (self.registry.get(Space::Keyword, name), ANNOTATIONS.iter().find(|(other, _)| other == name)) {
                (Some(Entry::BuiltIn), Some((_, kinds))) => {
                    self.typed(argument, &path, *kinds, |argument| {
                        kinds.has(Doc::Json(argument).view().kind()).then_some(())
                    });
                }
                (Some(_), _) => {}
                _ if UNSUPPORTED.contains(&name.as_str()) => self.unsupported(&path, name).unwrap_or_default(),
                _ => self.note(&path, unknown_field(name, self.registry.names(Space::Keyword))),
            }
        }
    }
}
