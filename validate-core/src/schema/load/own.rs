//! `type`, and the registry's own types and keywords.

use super::dialect::Draft;
use super::expand::Change;
use super::{Compiler, Site};
use crate::document::Kinds;
use crate::graph::{Choice, Clause, Node};
use crate::report::message as m;
use crate::report::{Issue, Path};
use crate::schema::check::{Test, clause};
use crate::schema::extension::{Addition, Attached, Loader};
use crate::schema::registry::{Entry, Space};
use crate::sort;
use serde_json::Value;
use std::boxed::Box;
use std::string::{String, ToString};
use std::vec::Vec;

/// What a schema's `type` says.
#[derive(Default)]
pub(super) struct Types {
    /// With aliases resolved.
    names: Vec<String>,
    /// The keywords that the registry's own types among them read.
    pub keywords: Vec<String>,
}

impl<'a> Compiler<'a> {
    pub(super) fn types(&mut self, site: &mut Site<'_>, schema: &Value, node: &mut Node) -> Types {
        let mut types = Types::default();
        let Some((argument, path)) = site.get("type") else { return types };
        let written = match argument {
            Value::Array(names) if names.is_empty() => self.fault(&path, Issue::with(&m::EMPTY, 1)).unwrap_or_default(),
            Value::Array(names) => {
                names.iter().enumerate().map(|(index, name)| (name, path.clone().join(index))).collect()
            }
            name => std::vec![(name, path)],
        };
        let (mut kinds, mut branches) = (Kinds::NONE, Vec::new());
        for (name, path) in written {
            let Some((name, own)) =
                self.typed(name, &path, Kinds::STRING, Value::as_str).and_then(|name| self.resolve(name, &path))
            else {
                continue;
            };
            match own {
                None => kinds = kinds | Kinds::named(&name).unwrap_or(Kinds::NONE),
                Some(own) => {
                    types.keywords.extend(own.names.iter().cloned());
                    branches.extend(
                        self.attach(&name, own, schema, site.path)
                            .map(|attached| Node::new(Kinds::ALL, [Clause::Extension(Box::new(attached))])),
                    );
                }
            }
            types.names.push(name);
        }
        site.keywords.retain(|(keyword, _)| !types.keywords.iter().any(|taken| taken == keyword));
        let expanded = if argument.is_array() { types.names.clone().into() } else { types.names.concat().into() };
        if expanded != *argument {
            self.change(Change::Set("type".into(), expanded));
        }

        let is_exact = site.dialect.draft == Draft::Four && kinds.and(Kinds::NUMBER) == Kinds::INTEGER;
        branches
            .extend((kinds != Kinds::NONE).then(|| Node::new(kinds, is_exact.then(|| clause(Test::NoDecimal(kinds))))));
        if branches.len() > 1 {
            let branches = branches.into_iter().map(|branch| self.graph.add(branch)).collect();
            node.clauses.push(Clause::Choice(Choice { branches, exclusive: false, guide: None }));
        } else if let Some(only) = branches.pop() {
            *node = only;
        }
        types
    }

    /// The type that a name stands for, and its definition unless it is built in.
    fn resolve(&mut self, written: &str, path: &Path) -> Option<(String, Option<&'a Addition>)> {
        let (registry, mut name) = (self.registry, written);
        for _ in 0..16 {
            match registry.get(Space::Type, name) {
                Some(Entry::Alias(target)) => name = target,
                Some(Entry::WithContext(own)) => return Some((name.into(), Some(own))),
                Some(_) => return Some((name.into(), None)),
                None => break,
            }
        }
        let known = registry.names(Space::Type).into_iter().filter(|other| *other != written);
        self.fault(path, Issue::one_of(known.map(str::to_string).collect(), Some(written)))
    }

    fn attach(&mut self, name: &str, extension: &Addition, argument: &Value, path: &Path) -> Option<Attached> {
        let mut subschema = |schema: &Value| {
            let path = find(argument, schema, path).unwrap_or_else(|| path.clone());
            // Only now is it known to be a schema, which may have identifiers.
            self.placed(schema, &path).into_iter().for_each(|target| self.resources.index(target));
            self.schema(schema, path)
        };
        (extension.attach)(argument, &mut Loader(&mut subschema)).map_or_else(
            |issue| self.fault(path, issue),
            |attached| Some(Attached { name: Some(name.into()), ..attached }),
        )
    }

    pub(super) fn own_keywords(&mut self, site: &Site<'_>, types: &Types, node: &mut Node) {
        let registry = self.registry;
        for name in registry.added(Space::Keyword).filter(|name| !types.keywords.iter().any(|taken| taken == name)) {
            let Some(Entry::WithContext(keyword)) = registry.get(Space::Keyword, name) else { continue };
            let is_for = |name: &String| {
                keyword.names.contains(name) || name == "integer" && keyword.names.iter().any(|name| name == "number")
            };
            let (suits, path) =
                (keyword.names.is_empty() || types.names.iter().any(is_for), site.path.clone().join(name));
            let argument = match (site.all.get(name), &keyword.default) {
                (Some(argument), _) if suits || types.names.is_empty() => argument,
                (Some(_), _) => {
                    self.note(
                        &path,
                        Issue::with(
                            &m::INVALID_SCHEMA,
                            std::format!("is only for these types: {}", keyword.names.join(", ")),
                        ),
                    );
                    continue;
                }
                (None, Some(default)) if suits && !types.names.is_empty() => {
                    self.change(Change::Set(name.into(), default.clone()));
                    default
                }
                _ => continue,
            };
            let is_own_type = |name: &String| is_for(name) && Kinds::named(name).is_none();
            let kinds = match keyword.names.is_empty() || types.names.iter().any(is_own_type) {
                true => Kinds::ALL,
                false => keyword.names.iter().filter_map(|name| Kinds::named(name)).fold(Kinds::NONE, Kinds::or),
            };
            node.clauses.extend(
                self.attach(name, keyword, argument, &path)
                    .map(|attached| Clause::Extension(Box::new(Attached { kinds, ..attached }))),
            );
        }
        let is_guarded = |clause: &Clause| matches!(clause, Clause::Extension(extension) if extension.is_guarded());
        sort::by(&mut node.clauses, |a, b| is_guarded(a).cmp(&is_guarded(b)));
    }
}

/// The path of a value inside another, found by its address.
fn find(outer: &Value, inner: &Value, path: &Path) -> Option<Path> {
    match outer {
        _ if core::ptr::eq(outer, inner) => Some(path.clone()),
        Value::Array(items) => {
            items.iter().enumerate().find_map(|(index, item)| find(item, inner, &path.clone().join(index)))
        }
        Value::Object(members) => members.iter().find_map(|(key, member)| find(member, inner, &path.clone().join(key))),
        _ => None,
    }
}
