//! The keywords that apply subschemas.

use super::dialect::Draft;
use super::expand::Change;
use super::{Compiler, Site};
use crate::document::Kinds;
use crate::document::names::NameTable;
use crate::graph::{Choice, Clause, Id, Node, Object, Property, Rest};
use crate::report::message as m;
use crate::report::{Issue, Path};
use crate::schema::check::{Applicator, Listed, Patterned, Test, Unevaluated, clause};
use crate::schema::registry::{Entry, Space};
use crate::sort;
use serde_json::Value;
use std::collections::HashSet;
use std::string::String;
use std::vec::Vec;

impl Compiler<'_> {
    pub(super) fn applicators(&mut self, site: &Site<'_>, node: &mut Node) {
        self.object(site, &mut node.clauses);
        self.dependencies(site, &mut node.clauses);
        self.array(site, &mut node.clauses);

        node.clauses.extend(self.list(site, "allOf").into_iter().flatten().map(Clause::Same));
        for (keyword, exclusive) in [("anyOf", false), ("oneOf", true)] {
            node.clauses.extend(
                self.list(site, keyword).map(|branches| Clause::Choice(Choice { branches, exclusive, guide: None })),
            );
        }
        let negated = self.one(site, "not");
        node.clauses.extend(negated.map(|id| self.negation(site).map_or_else(|| clause(Applicator::Not(id)), clause)));
        let (condition, outcomes) = (self.one(site, "if"), [self.one(site, "then"), self.one(site, "else")]);
        node.clauses.extend(condition.map(|condition| clause(Applicator::If(condition, outcomes))));

        for (keyword, kind) in [("unevaluatedProperties", Kinds::OBJECT), ("unevaluatedItems", Kinds::ARRAY)] {
            let Some((schema, path)) = site.get(keyword) else { continue };
            let rest = (*schema != false).then(|| self.schema(schema, path));
            let anything = self.graph.add(Node::any());
            node.clauses.push(clause(Unevaluated { owner: self.here.id, kind, rest, anything }));
        }
    }

    /// `not` around nothing but values is the rule `ne` or `none_of`, which has more to say.
    fn negation(&self, site: &Site<'_>) -> Option<Test> {
        let (keyword, argument) = site.get("not")?.0.as_object().filter(|inner| inner.len() == 1)?.iter().next()?;
        match (keyword.as_str(), self.registry.get(Space::Keyword, keyword).filter(|_| site.dialect.has(keyword))?) {
            ("const", Entry::BuiltIn) => Some(Test::NotAmong(Listed::one(argument))),
            ("enum", Entry::BuiltIn) => Some(Test::NotAmong(Listed::all(argument.as_array()?))),
            _ => None,
        }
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

    pub(super) fn map(&mut self, site: &Site<'_>, keyword: &str) -> Vec<(String, Id)> {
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
        if let Some(attachment) = self.attachment(site.path) {
            let place = |property: &Property| attachment.order.iter().position(|name| *name == property.name);
            sort::by(&mut properties, |a, b| place(a).cmp(&place(b)));
        }
        required.retain(|name| site.get("properties").is_none_or(|(declared, _)| declared.get(name).is_none()));

        let mut patterns = Vec::new();
        for (source, schema, path) in self.entries(site, "patternProperties") {
            patterns.extend(self.pattern(source, &path).zip(Some(self.schema(schema, path))));
        }
        let mut rest = match site.get("additionalProperties") {
            None => Rest::Ignored,
            Some((Value::Bool(false), _)) => Rest::Refused,
            Some((schema, path)) => Rest::Checked(self.schema(schema, path)),
        };
        let patterned = (!patterns.is_empty()).then(|| {
            let declared = NameTable::numbered(properties.iter().map(|property| &*property.name));
            clause(Applicator::Patterned(Patterned { patterns, declared, rest: core::mem::take(&mut rest) }))
        });
        if !properties.is_empty() || !required.is_empty() || rest != Rest::Ignored {
            clauses.push(Clause::Object(Object { properties, also_required: required, rest, ..Object::default() }));
        }
        clauses.extend(patterned);
        clauses.extend(self.one(site, "propertyNames").map(|key| clause(Applicator::Keys(key))));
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
        if site.get("dependencies").is_some() {
            self.change(Change::SplitDependencies);
        }
        clauses.extend((!nodes.is_empty()).then(|| clause(Applicator::Dependent(nodes))));
    }

    fn array(&mut self, site: &Site<'_>, clauses: &mut Vec<Clause>) {
        let after_tuple = self.one(site, "additionalItems");
        let (prefix, rest) = match site.get("items") {
            Some((Value::Array(_), _)) if site.get("prefixItems").is_none() && site.dialect.has("additionalItems") => {
                self.change(Change::TupleItems);
                (self.list(site, "items"), after_tuple)
            }
            _ => {
                after_tuple.inspect(|_| self.change(Change::Drop("additionalItems".into())));
                (self.list(site, "prefixItems"), self.one(site, "items"))
            }
        };
        if prefix.is_some() || rest.is_some() {
            clauses.push(Clause::Array { prefix: prefix.unwrap_or_default(), rest, merges: false });
        }
        let mut count = |keyword| site.get(keyword).and_then(|(count, path)| self.count(count, &path));
        let wanted = count("minContains").unwrap_or(1)..=count("maxContains").unwrap_or(usize::MAX);
        if let Some(item) = self.one(site, "contains") {
            let evaluates = site.dialect.draft == Draft::Y2020;
            if !evaluates {
                self.change(Change::ContainsApart);
            }
            clauses.push(clause(Applicator::Contains { item, wanted, evaluates }));
        }
    }
}
