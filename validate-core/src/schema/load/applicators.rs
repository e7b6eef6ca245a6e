//! The keywords that apply subschemas.

use super::expand::Change;
use super::{Compiler, Site};
use crate::document::{Kinds, value};
use crate::graph::assertion::Assertion;
use crate::graph::{Choice, Clause, Graph, Id, Node, Object, Property, Rest};
use crate::report::message as m;
use crate::report::{Issue, Path};
use crate::sort;
use serde_json::Value;
use std::collections::HashSet;
use std::string::String;
use std::vec::Vec;

pub(super) const KEYWORDS: &[&str] = &[
    "properties",
    "required",
    "additionalProperties",
    "patternProperties",
    "propertyNames",
    "dependentRequired",
    "dependentSchemas",
    "dependencies",
    "prefixItems",
    "items",
    "additionalItems",
    "contains",
    "minContains",
    "maxContains",
    "allOf",
    "anyOf",
    "oneOf",
    "not",
    "if",
    "then",
    "else",
];

impl Compiler<'_> {
    pub(super) fn applicators(&mut self, site: &Site<'_>, node: &mut Node) {
        self.object(site, &mut node.clauses);
        self.dependencies(site, &mut node.clauses);
        self.array(site, &mut node.clauses);

        node.clauses.extend(self.list(site, "allOf").into_iter().flatten().map(Clause::Same));
        for (keyword, exclusive) in [("anyOf", false), ("oneOf", true)] {
            node.clauses.extend(
                self.list(site, keyword).map(|branches| Clause::Choice(Choice { branches, exclusive, tag: None })),
            );
        }
        node.clauses.extend(self.one(site, "not").map(|id| negation(site).map_or(Clause::Not(id), Clause::Assert)));
        let (condition, outcomes) = (self.one(site, "if"), [self.one(site, "then"), self.one(site, "else")]);
        node.clauses
            .extend(condition.filter(|_| outcomes != [None, None]).map(|condition| Clause::If(condition, outcomes)));
        // They are compiled for their mistakes, even if nothing refers to them.
        self.map(site, "$defs");
        self.map(site, "definitions");
    }

    fn one(&mut self, site: &Site<'_>, keyword: &str) -> Option<Id> {
        site.get(keyword).map(|(schema, path)| self.schema(schema, path))
    }

    fn list(&mut self, site: &Site<'_>, keyword: &str) -> Option<Vec<Id>> {
        let (argument, path) = site.get(keyword)?;
        let schemas = self.typed(argument, &path, Kinds::ARRAY, Value::as_array)?;
        if schemas.is_empty() && keyword != "items" {
            return self.fault(&path, Issue::with(&m::EMPTY, 1));
        }
        Some(schemas.iter().enumerate().map(|(index, schema)| self.schema(schema, path.clone().join(index))).collect())
    }

    fn entries<'s>(&mut self, site: &Site<'s>, keyword: &str) -> Vec<(&'s String, &'s Value, Path)> {
        let Some((argument, path)) = site.get(keyword) else { return Vec::new() };
        let entries = self.typed(argument, &path, Kinds::OBJECT, Value::as_object).into_iter().flatten();
        entries.map(|(name, value)| (name, value, path.clone().join(name))).collect()
    }

    fn map(&mut self, site: &Site<'_>, keyword: &str) -> Vec<(String, Id)> {
        self.entries(site, keyword)
            .into_iter()
            .map(|(name, schema, path)| (name.clone(), self.schema(schema, path)))
            .collect()
    }

    fn names(&mut self, argument: &Value, path: &Path) -> Vec<String> {
        let (names, mut seen) =
            (self.typed(argument, path, Kinds::ARRAY, Value::as_array).into_iter().flatten(), HashSet::new());
        let read = |(index, name)| self.typed(name, &path.clone().join(index), Kinds::STRING, Value::as_str);
        names.enumerate().filter_map(read).filter(|name| seen.insert(*name)).map(String::from).collect()
    }

    fn object(&mut self, site: &Site<'_>, clauses: &mut Vec<Clause>) {
        let mut required = site.get("required").map(|(names, path)| self.names(names, &path)).unwrap_or_default();
        let is_required: HashSet<_> = required.iter().map(String::as_str).collect();
        let property =
            |(name, node): (String, Id)| Property { required: is_required.contains(&*name), name, node, field: None };
        let mut properties: Vec<_> = self.map(site, "properties").into_iter().map(property).collect();
        if let Some(attachment) = self.attachments.get(&site.path.pointer()) {
            let place = |property: &Property| attachment.order.iter().position(|name| *name == property.name);
            sort::by(&mut properties, |a, b| place(a).cmp(&place(b)));
        }
        required.retain(|name| site.get("properties").is_none_or(|(declared, _)| declared.get(name).is_none()));

        let mut matching = Vec::new();
        for (source, schema, path) in self.entries(site, "patternProperties") {
            let key = Node::new(Kinds::ALL, self.pattern(source, &path).map(Clause::Assert));
            matching.push((self.graph.add(key), self.schema(schema, path)));
        }
        let rest = match site.get("additionalProperties") {
            None => Rest::Ignored,
            Some((Value::Bool(false), _)) => Rest::Refused,
            Some((schema, path)) => Rest::Checked(self.schema(schema, path)),
        };
        if site.get("properties").is_some() || !required.is_empty() || rest != Rest::Ignored {
            let except = matching.iter().map(|(key, _)| *key).collect();
            clauses.push(Clause::Object(Object { properties, also_required: required, rest, except }));
        }
        clauses.extend((!matching.is_empty()).then_some(Clause::Matching(matching)));
        if let Some(key) = self.one(site, "propertyNames") {
            clauses.push(Clause::Map { key, value: self.graph.add(Node::any()), sorted: false });
        }
    }

    fn dependencies(&mut self, site: &Site<'_>, clauses: &mut Vec<Clause>) {
        let mut nodes = Vec::new();
        for keyword in ["dependentRequired", "dependencies"] {
            for (name, argument, path) in self.entries(site, keyword) {
                if keyword == "dependencies" && !argument.is_array() {
                    nodes.push((name.clone(), self.schema(argument, path)));
                    continue;
                }
                let object = Object { also_required: self.names(argument, &path), ..Object::default() };
                nodes.push((name.clone(), self.graph.add(Node::new(Kinds::ALL, [Clause::Object(object)]))));
            }
        }
        nodes.extend(self.map(site, "dependentSchemas"));
        sort::by(&mut nodes, |a, b| a.0.cmp(&b.0));
        self.changes.extend(site.get("dependencies").map(|_| (site.path.clone(), Change::SplitDependencies)));
        clauses.extend((!nodes.is_empty()).then_some(Clause::Dependent(nodes)));
    }

    fn array(&mut self, site: &Site<'_>, clauses: &mut Vec<Clause>) {
        let after_tuple = self.one(site, "additionalItems");
        let (prefix, rest) = match site.get("items") {
            Some((Value::Array(_), _)) if site.get("prefixItems").is_none() => {
                self.changes.push((site.path.clone(), Change::TupleItems));
                (self.list(site, "items"), after_tuple)
            }
            _ => (self.list(site, "prefixItems"), self.one(site, "items")),
        };
        if prefix.is_some() || rest.is_some() {
            clauses.push(Clause::Array { prefix: prefix.unwrap_or_default(), rest, merges: false });
        }
        let mut count = |keyword| site.get(keyword).and_then(|(count, path)| self.count(count, &path));
        let (min, max) = (count("minContains").unwrap_or(1), count("maxContains").unwrap_or(usize::MAX));
        clauses.extend(self.one(site, "contains").map(|item| Clause::Contains { item, min, max }));
    }
}

/// `not` around nothing but values is the rule `ne` or `none_of`, which has more to say.
fn negation(site: &Site<'_>) -> Option<Assertion> {
    let inner = site.get("not")?.0.as_object().filter(|inner| inner.len() == 1)?;
    inner
        .get("const")
        .cloned()
        .map(Assertion::Ne)
        .or_else(|| inner.get("enum")?.as_array().cloned().map(Assertion::NoneOf))
}

/// Finds the choices whose branches are told apart by one property, as a tagged enum's are.
pub(super) fn find_tags(graph: &mut Graph) {
    for id in 0..graph.nodes.len() {
        for at in 0..graph[id].clauses.len() {
            let Clause::Choice(choice) = &graph[id].clauses[at] else { continue };
            let found = tag(graph, choice);
            if let Clause::Choice(choice) = &mut graph.nodes[id].clauses[at] {
                choice.tag = found;
            }
        }
    }
}

fn tag(graph: &Graph, choice: &Choice) -> Option<(String, Vec<(Value, Id)>)> {
    let constant = |id: Id| {
        graph.chain(id).flat_map(|(_, node)| &node.clauses).find_map(|clause| match clause {
            Clause::Assert(Assertion::Const(value)) => Some(value),
            Clause::Assert(Assertion::Enum(values)) if values.len() == 1 => values.first(),
            _ => None,
        })
    };
    let fixed = |branch: Id| {
        let objects = graph
            .chain(branch)
            .flat_map(|(_, node)| &node.clauses)
            .filter_map(|clause| if let Clause::Object(object) = clause { Some(object) } else { None });
        let required = objects.flat_map(|object| &object.properties).filter(|property| property.required);
        required.filter_map(|property| Some((&property.name, constant(property.node)?)))
    };
    let branches: Vec<_> = choice.branches.iter().copied().filter(|id| graph.kinds(*id).has(Kinds::OBJECT)).collect();
    fixed(*branches.first()?).take(8).find_map(|(name, _)| {
        let case = |id: &Id| fixed(*id).find(|(other, _)| *other == name).map(|(_, value)| (value.clone(), *id));
        let cases: Vec<_> = branches.iter().map(case).collect::<Option<_>>()?;
        let values: Vec<_> = cases.iter().map(|(value, _)| value.clone()).collect();
        crate::rules::values::unique_by(&values, value::order).is_ok().then(|| (name.clone(), cases))
    })
}
