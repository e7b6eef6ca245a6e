//! Nests a query string as its type expects. A declared name is matched before its brackets are split.

use super::node::{Clause, Graph};
use crate::document::Kinds;
use crate::document::de_error::TypeHint;
use crate::document::formats::pairs::Level;
use crate::document::formats::query::{self, Query};
use crate::document::tree::Tree;
use crate::report::Report;
use crate::validate::info::Field;
use crate::validate::shape::Id;
use std::string::String;
use std::vec::Vec;

/// A name's first key, and then what stands in each pair of brackets.
type Keys<'a> = &'a [&'a str];

impl Graph {
    pub fn nest(&self, query: &Query, max_depth: usize) -> Result<Tree<'static>, Report> {
        if self.takes_pairs() {
            return Ok(query.listed());
        }
        query.nested(max_depth, |name| {
            let keys = query::keys(name);
            let mut fuel = 256;
            let levels = (1 < keys.len() && keys.len() <= max_depth).then(|| self.levels(self.root, &keys, &mut fuel));
            levels.flatten().unwrap_or_else(|| query::split(&keys))
        })
    }

    /// Whether the type is a list of names and values.
    pub fn takes_pairs(&self) -> bool {
        let Some(Clause::Array { rest: Some(item), .. }) = self[self.core(self.root)].clauses.last() else {
            return false;
        };
        matches!(self[self.core(*item)].clauses.last(), Some(Clause::Array { prefix, .. }) if prefix.len() == 2)
    }

    /// The levels by which the keys lead from a node to one of its values, if they do.
    fn levels(&self, id: Id, keys: Keys<'_>, fuel: &mut usize) -> Option<Vec<Level>> {
        let (id, [first, rest @ ..]) = (self.core(id), keys) else {
            let kinds = self.kinds(id).without(Kinds::NULL);
            return (kinds != Kinds::OBJECT).then(Vec::new);
        };
        *fuel = fuel.checked_sub(1)?;
        let below = |id: Id, taken: usize, fuel: &mut usize| {
            Some([std::vec![(Some(joined(&keys[..taken])), 0..0)], self.levels(id, &keys[taken..], fuel)?].concat())
        };
        let taken_by = |name: &str| {
            let taken = name.matches('[').count() + 1;
            (joined(keys.get(..taken)?) == name).then_some(taken)
        };
        if self.is_leaf(id) {
            return match self.probed(id)?.want? {
                TypeHint::Struct(names) => {
                    let taken = names.iter().filter_map(|name| taken_by(name)).max()?;
                    Some([std::vec![(Some(joined(&keys[..taken])), 0..0)], query::split(&keys[taken..])].concat())
                }
                want => want.kinds().has(Kinds::OBJECT | Kinds::ARRAY).then(|| query::split(keys)),
            };
        }
        match self[id].clauses.last()? {
            Clause::Object(object) => {
                let mut named: Vec<_> = (object.properties.iter())
                    .filter_map(|property| Some((property.names().filter_map(taken_by).max()?, property.node)))
                    .collect();
                crate::sort::by(&mut named, |a, b| b.0.cmp(&a.0));
                let mut flattened = object.properties.iter().filter(|property| property.has(Field::FLATTENED));
                (named.into_iter().find_map(|(taken, id)| below(id, taken, fuel)))
                    .or_else(|| flattened.find_map(|property| self.levels(property.node, keys, fuel)))
            }
            Clause::Map { value, .. } => {
                // Where the values have an inside, brackets that lead nowhere are a slip, and no part of the key.
                let item = match self[self.core(*value)].clauses.last() {
                    Some(Clause::Array { rest: Some(item), .. }) => *item,
                    _ => *value,
                };
                let is_scalar = self.kinds(item).has(Kinds::STRING | Kinds::NUMBER | Kinds::BOOLEAN);
                below(*value, 1, fuel).or_else(|| below(*value, keys.len(), fuel).filter(|_| is_scalar))
            }
            Clause::Array { prefix, rest: item, .. } if first.bytes().all(|byte| byte.is_ascii_digit()) => {
                let item = first.parse().ok().and_then(|at: usize| prefix.get(at)).or(item.as_ref())?;
                Some([query::split(&keys[..1]), self.levels(*item, rest, fuel)?].concat())
            }
            Clause::Tagged(tagged) if tagged.tag().is_none() => {
                let case = tagged.cases.iter().find(|case| case.names().any(|name| name == *first))?;
                below(case.content, 1, fuel)
            }
            clause @ (Clause::Tagged(_) | Clause::Choice(_)) => {
                clause.targets().into_iter().find_map(|id| self.levels(id, keys, fuel))
            }
            _ => None,
        }
    }
}

/// Keys as the one name that they were split from.
fn joined(keys: Keys<'_>) -> String {
    keys.iter().enumerate().flat_map(|(at, key)| if at == 0 { ["", key, ""] } else { ["[", key, "]"] }).collect()
}
