//! The keywords that apply subschemas.

use super::expand::Change;
use super::{Compiler, Site};
use crate::document::Kinds;
use crate::document::names::NameTable;
use crate::document::value::address;
use crate::graph::Id;
use crate::report::Issue;
use crate::report::message as m;
use crate::schema::check::{Check, Choice, Contains, Items, Listed, Node, Object, Property, Rest, Unevaluated};
use crate::schema::dialect::Draft;
use crate::sort;
use serde_json::{Map, Value};
use std::boxed::Box;
use std::string::String;
use std::sync::Arc;
use std::vec::Vec;

impl<'a> Compiler<'a> {
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn applicators(&mut self, site: &Site<'a>, checks: &mut Vec<Check>) {
        self.object(site, checks);
        if let Some(id) = self.one(site, "propertyNames") {
            checks.push(Check::Keys(id));
        }
        self.dependencies(site, checks);
        self.array(site, checks);

        for id in self.list(site, "allOf").unwrap_or_default() {
            checks.push(Check::Same(id));
        }
        for (keyword, exclusive) in [("anyOf", false), ("oneOf", true)] {
            if let Some(branches) = self.list(site, keyword) {
                checks.push(Check::Choice(Arc::new(Choice::new(branches, exclusive))));
            }
        }
        if let Some(id) = self.one(site, "not") {
            checks.push(self.negation(site).unwrap_or(Check::Not(id)));
        }
        let condition = self.one(site, "if");
        let outcomes = [self.one(site, "then"), self.one(site, "else")];
        if let Some(condition) = condition {
            checks.push(Check::If(condition, Box::new(outcomes)));
        }
        for (keyword, kind) in [("unevaluatedProperties", Kinds::OBJECT), ("unevaluatedItems", Kinds::ARRAY)] {
            let Some(schema) = site.get(keyword) else { continue };
            let rest = if *schema == false { None } else { Some(self.schema(schema)) };
            self.expansion.has_unevaluated_items |= kind == Kinds::ARRAY;
            checks.push(Check::Unevaluated(Box::new(Unevaluated { owner: self.here.id, kind, rest })));
        }
    }

    /// `not` around nothing but values is the rule `ne` or `none_of`, which has more to say.
    #[cfg_attr(unoptimized, inline)]
    fn negation(&self, site: &Site<'_>) -> Option<Check> {
        let inner = site.get("not")?.as_object()?;
        let listed = match inner.iter().next()? {
            (keyword, _) if inner.len() > 1 || self.built_in(site, keyword).is_none() => return None,
            (keyword, only) if keyword == "const" => Listed::one(only),
            (keyword, Value::Array(values)) if keyword == "enum" => Listed::all(values),
            _ => return None,
        };
        Some(Check::NotAmong(Arc::new(listed)))
    }

    #[inline]
    fn one(&mut self, site: &Site<'a>, keyword: &str) -> Option<Id> {
        Some(self.schema(site.get(keyword)?))
    }

    #[cfg_attr(unoptimized, inline)]
    fn list(&mut self, site: &Site<'a>, keyword: &str) -> Option<Vec<Id>> {
        let argument = site.get(keyword)?;
        let schemas = self.items(argument)?;
        if schemas.is_empty() && keyword != "items" {
            self.fault(argument, Issue::with(&m::EMPTY, 1));
        }
        let mut ids = Vec::with_capacity(schemas.len());
        for schema in schemas {
            ids.push(self.schema(schema));
        }
        Some(ids)
    }

    #[inline]
    pub(super) fn entries(&mut self, site: &Site<'a>, keyword: &str) -> Option<&'a Map<String, Value>> {
        let argument = site.get(keyword)?;
        self.expect(argument, Kinds::OBJECT);
        argument.as_object()
    }

    /// The different strings of a list.
    #[cfg_attr(unoptimized, inline)]
    fn names(&mut self, argument: &'a Value) -> NameTable {
        let items = self.items(argument).unwrap_or_default();
        let mut names = NameTable::with_capacity(items.len());
        for item in items {
            if let Some(name) = self.text(item) {
                names.add(name);
            }
        }
        names
    }

    #[cfg_attr(unoptimized, inline)]
    fn object(&mut self, site: &Site<'a>, checks: &mut Vec<Check>) {
        let mut object = Object::default();
        let required = site.get("required").map(|names| self.names(names)).unwrap_or_default();
        if let Some(properties) = self.entries(site, "properties") {
            object.names = NameTable::with_capacity(properties.len());
            for name in self.attachment(site.schema).map_or(&[][..], |attachment| &attachment.order) {
                object.names.add(name);
            }
            object.properties.resize_with(properties.len(), || Property::new(0));
            for (name, schema) in properties {
                object.properties[object.names.add(name)].node = self.schema(schema);
            }
        }
        for name in required.iter() {
            match object.names.get(name) {
                Some(at) => object.properties[at].is_required = true,
                None => object.also_required.push(name.into()),
            }
        }
        if let Some(patterns) = self.entries(site, "patternProperties") {
            for (source, schema) in patterns {
                if let (Some(pattern), id) = (self.pattern(source, schema), self.schema(schema)) {
                    object.patterns.push((pattern, id));
                }
            }
        }
        object.rest = match site.get("additionalProperties") {
            None => Rest::Ignored,
            Some(Value::Bool(false)) => Rest::Refused,
            Some(schema) => Rest::Checked(self.schema(schema)),
        };
        if object.properties.len() + object.also_required.len() + object.patterns.len() > 0
            || object.rest != Rest::Ignored
        {
            checks.push(Check::Object(Arc::new(object)));
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn dependencies(&mut self, site: &Site<'a>, checks: &mut Vec<Check>) {
        let mut nodes = Vec::new();
        for keyword in ["dependentRequired", "dependencies", "dependentSchemas"] {
            let Some(entries) = self.entries(site, keyword) else { continue };
            if keyword == "dependencies" {
                self.change(Change::SplitDependencies);
            }
            for (name, argument) in entries {
                if keyword == "dependentSchemas" || keyword == "dependencies" && !argument.is_array() {
                    nodes.push((name.clone(), self.schema(argument)));
                    continue;
                }
                let mut object = Object::default();
                for name in self.names(argument).iter() {
                    object.also_required.push(name.into());
                }
                nodes.push((name.clone(), self.add(Node::new(Kinds::ALL, std::vec![Check::Object(Arc::new(object))]))));
            }
        }
        if !nodes.is_empty() {
            sort::by(&mut nodes, |a, b| a.0.cmp(&b.0));
            checks.push(Check::Dependent(Arc::new(nodes)));
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn array(&mut self, site: &Site<'a>, checks: &mut Vec<Check>) {
        let after_tuple = self.one(site, "additionalItems");
        let (prefix, rest) = if site.has_tuple() {
            if let (Some(items), false) = (site.get("items"), site.dialect.has("additionalItems")) {
                let advice = "is a list, which 2020-12 writes as `prefixItems`; it is read as that";
                self.unknown(items, Issue::with(&m::INVALID_SCHEMA, advice), false);
            }
            self.change(Change::TupleItems);
            (self.list(site, "items"), after_tuple)
        } else {
            if let Some(unread) = site.get("additionalItems") {
                self.change(Change::Drop(address(unread)));
            }
            (self.list(site, "prefixItems"), self.one(site, "items"))
        };
        if prefix.is_some() || rest.is_some() {
            checks.push(Check::Items(Arc::new(Items::new(prefix.unwrap_or_default(), rest))));
        }
        let least = self.count(site, "minContains").unwrap_or(1);
        let most = self.count(site, "maxContains").unwrap_or(usize::MAX);
        if let Some(item) = self.one(site, "contains") {
            let evaluates = site.dialect.draft == Draft::Y2020;
            if !evaluates {
                self.change(Change::ContainsApart);
            }
            checks.push(Check::Contains(Box::new(Contains { item, least, most, evaluates })));
        }
    }
}
