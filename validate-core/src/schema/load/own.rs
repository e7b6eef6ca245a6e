//! `type`, and the registry's own types and keywords.

use super::assertions::not_among;
use super::expand::Change;
use super::resources::Target;
use super::{Compiler, Site};
use crate::document::Kinds;
use crate::document::value::address;
use crate::graph::Id;
use crate::report::message as m;
use crate::report::{Issue, Path};
use crate::schema::check::{Check, Choice, Node};
use crate::schema::dialect::Draft;
use crate::schema::extension::{Addition, Attached, Loader};
use crate::schema::vocabulary::{Entry, Space};
use crate::sort;
use core::cell::OnceCell;
use serde_json::Value;
use std::boxed::Box;
use std::sync::Arc;
use std::vec::Vec;

/// What a schema's `type` says.
#[derive(Default)]
pub(super) struct Types<'a> {
    /// With aliases resolved. They are noted only if the registry has keywords that may ask.
    names: Vec<&'a str>,
    /// The registry's own types among them.
    own: Vec<&'a Addition>,
}

impl Types<'_> {
    /// Whether one of the registry's own types reads this keyword.
    #[cfg_attr(unoptimized, inline)]
    pub fn reads(&self, keyword: &str) -> bool {
        self.own.iter().any(|own| own.has_name(keyword))
    }
}

/// Keeps the schemas that keywords of the caller's make up, for as long as the others.
#[derive(Default)]
pub(super) struct MadeUp(OnceCell<Box<(Value, MadeUp)>>);

impl Drop for MadeUp {
    #[cfg_attr(unoptimized, inline)]
    fn drop(&mut self) {
        let mut next = self.0.take();
        while let Some(mut link) = next {
            next = link.1.0.take();
        }
    }
}

impl<'a> Compiler<'a> {
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn types(&mut self, site: &mut Site<'a>, node: &mut Node) -> Types<'a> {
        let mut types = Types::default();
        let Some(argument) = site.get("type") else { return types };
        let written = match argument {
            Value::Array(names) => names,
            name => core::slice::from_ref(name),
        };
        if written.is_empty() {
            self.fault(argument, Issue::with(&m::EMPTY, 1));
        }
        let mut kinds = Kinds::NONE;
        let mut branches = Vec::new();
        let mut respelled = None;
        for (at, written) in written.iter().enumerate() {
            let Some((name, own)) = self.resolve(written) else { continue };
            if *written != name {
                let copy: &mut Value = respelled.get_or_insert_with(|| argument.clone());
                *if copy.is_array() { &mut copy[at] } else { copy } = name.into();
            }
            if !self.own_keywords.is_empty() {
                types.names.push(name);
            }
            let Some(own) = own else {
                kinds = kinds | Kinds::named(name).unwrap_or(Kinds::NONE);
                continue;
            };
            types.own.push(own);
            site.keywords.retain(|(keyword, _)| !own.has_name(keyword));
            if let Some(attached) = self.attach(name, own, site.schema, site.schema, None) {
                branches.push(Node::new(Kinds::ALL, std::vec![Check::Extension(Box::new(attached))]));
            }
        }
        if let Some(respelled) = respelled {
            self.change(Change::set("type", respelled));
        }

        if kinds != Kinds::NONE {
            node.kinds = kinds;
            if site.dialect.draft == Draft::Four && kinds.and(Kinds::NUMBER) == Kinds::INTEGER {
                node.checks.push(Check::NoDecimal(kinds));
            }
            if !branches.is_empty() {
                branches.push(Node::new(
                    core::mem::replace(&mut node.kinds, Kinds::ALL),
                    core::mem::take(&mut node.checks),
                ));
            }
        }
        if branches.len() > 1 {
            let mut ids = Vec::new();
            for branch in branches {
                ids.push(self.add(branch));
            }
            node.checks.push(Check::Choice(Arc::new(Choice::new(ids, false))));
        } else if let Some(only) = branches.pop() {
            node.checks = only.checks;
        }
        types
    }

    /// The type that a name stands for, and its definition unless it is built in.
    #[cfg_attr(unoptimized, inline)]
    fn resolve(&mut self, argument: &'a Value) -> Option<(&'a str, Option<&'a Addition>)> {
        let written = self.text(argument)?;
        let vocabulary = self.vocabulary;
        let mut name = written;
        for _ in 0..16 {
            match vocabulary.get(Space::Type, name) {
                Some(Entry::Alias(target)) => name = target,
                Some(Entry::Added(own)) => return Some((name, Some(own))),
                Some(_) => return Some((name, None)),
                None => break,
            }
        }
        let mut known = vocabulary.names(Space::Type);
        known.retain(|other| *other != written);
        self.fault(argument, not_among(&known, written));
        None
    }

    /// `key` is where the argument belongs in the schema `owner`, unless it is the whole of that.
    #[cfg_attr(unoptimized, inline)]
    fn attach(
        &mut self,
        name: &str,
        own: &Addition,
        argument: &Value,
        owner: &Value,
        key: Option<&str>,
    ) -> Option<Attached> {
        match (own.attach)(argument, &mut Loader(&mut |schema| self.subschema(schema, owner, key))) {
            Ok(attached) => return Some(Attached { name: Some(name.into()), ..attached }),
            Err(issue) => self.fault(owner, issue.under(key.map_or(Path::root(), |key| Path::root().join(key)))),
        }
        None
    }

    #[cfg_attr(unoptimized, inline)]
    fn subschema(&mut self, schema: &Value, owner: &Value, key: Option<&str>) -> Id {
        if let Some(schema) = self.resources.places.value(address(schema)) {
            // Only now is it known to be a schema, which may have identifiers.
            self.resources.index(Target { schema, resource: self.resources.at(schema).unwrap_or(self.here.resource) });
            return self.schema(schema);
        }
        let (schema, next) = &**self.made_up.0.get_or_init(|| Box::new((schema.clone(), MadeUp::default())));
        self.made_up = next;
        let path = self.resources.places.path(owner);
        self.resources.places.add(schema, if let Some(key) = key { path.join(key) } else { path });
        self.schema(schema)
    }

    #[cfg_attr(unoptimized, inline)]
    pub(super) fn own_keywords(&mut self, site: &Site<'a>, types: &Types<'_>, node: &mut Node) {
        for at in 0..self.own_keywords.len() {
            let name = self.own_keywords[at];
            if let (Some(Entry::Added(keyword)), false) =
                (self.vocabulary.entry(Space::Keyword, name), types.reads(name))
                && let Some(attached) = self.own_keyword(site, types, name, keyword)
            {
                node.checks.push(Check::Extension(Box::new(attached)));
            }
        }
        if !self.own_keywords.is_empty() {
            let is_guarded = |check: &Check| matches!(check, Check::Extension(extension) if extension.is_guarded);
            sort::by(&mut node.checks, |a, b| is_guarded(a).cmp(&is_guarded(b)));
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn own_keyword(&mut self, site: &Site<'a>, types: &Types<'_>, name: &str, keyword: &Addition) -> Option<Attached> {
        let mut suits = keyword.names.is_empty();
        let mut kinds = if suits { Kinds::ALL } else { Kinds::NONE };
        for name in &keyword.names {
            kinds = kinds | Kinds::named(name).unwrap_or(Kinds::NONE);
        }
        for name in &types.names {
            if keyword.has_name(name) || *name == "integer" && keyword.has_name("number") {
                suits = true;
                kinds = kinds | Kinds::named(name).map_or(Kinds::ALL, |_| Kinds::NONE);
            }
        }
        let argument = match (site.all.get(name), &keyword.default) {
            (Some(argument), _) if suits || types.names.is_empty() => argument,
            (Some(argument), _) => {
                let reason = std::format!("is only for these types: {}", keyword.names.join(", "));
                self.fault(argument, Issue::with(&m::INVALID_SCHEMA, reason));
                return None;
            }
            (None, Some(default)) if suits && !types.names.is_empty() => {
                self.change(Change::set(name, default.clone()));
                default
            }
            _ => return None,
        };
        Some(Attached { kinds, ..self.attach(name, keyword, argument, site.schema, Some(name))? })
    }
}
