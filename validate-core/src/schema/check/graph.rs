//! A loaded schema as a [`Graph`], for what it shares with Rust types: coercion, the masking of secrets in a file,
//! and templates. The graph has the structure, and asks the engine about all that depends on a verdict.

use super::values::CONVERSIONS;
use super::{Check, Choice, Program, ROOT, Rest, Unevaluated, Walker};
use crate::document::coerce::Coerce;
use crate::document::tree::Dialect;
use crate::document::{Cursor, value};
use crate::graph::walk::survey::Edge;
use crate::graph::{self, Clause, DynClause, Graph, Id, Secrecy, walk};
use serde_json::Value;
use std::boxed::Box;
use std::rc::Rc;
use std::vec::Vec;

/// The links of one node that no clause has.
struct Links {
    program: Program,
    id: Id,
}

impl Program {
    /// Its nodes have the same indexes. After them comes one for each of the [`CONVERSIONS`], and one that asks nothing.
    #[cfg_attr(unoptimized, inline)]
    pub fn to_graph(&self) -> Graph {
        let mut graph = Graph { root: ROOT, ..Graph::default() };
        for (id, node) in self.nodes.iter().enumerate() {
            let mut described =
                graph::Node::new(node.kinds, std::vec![Clause::Dyn(Box::new(Links { program: self.clone(), id }))]);
            for check in &node.checks {
                if let Some(clause) = clause(check) {
                    described.clauses.push(clause);
                }
            }
            described.moment = node.moment;
            described.secrecy = if node.is_secret { Secrecy::Secret } else { Secrecy::Open };
            graph.add(described);
        }
        for kinds in CONVERSIONS {
            graph.add(graph::Node::new(kinds, Vec::new()));
        }
        graph.add(graph::Node::any());
        graph.note_secrets();
        graph
    }
}

#[cfg_attr(unoptimized, inline)]
fn clause(check: &Check) -> Option<Clause> {
    Some(match check {
        Check::Same(id) => Clause::Same(*id),
        Check::Items(items) => Clause::Array { prefix: items.prefix.clone(), rest: items.rest, merges: false },
        Check::Choice(choice) => Clause::Choice(graph::Choice { branches: choice.branches.clone(), expecting: None }),
        Check::Object(object) => {
            let mut described = graph::Object::default();
            for (at, property) in object.properties.iter().enumerate() {
                let name = object.names.name(at).into();
                let required = property.is_required;
                described.properties.push(graph::Property { name, node: property.node, required, field: None });
            }
            Clause::Object(described)
        }
        _ => return None,
    })
}

/// What a value in a tree may be converted to. A plain YAML scalar may always be read as its text.
#[cfg_attr(unoptimized, inline)]
fn leniency(walker: &walk::Walker<'_>) -> Coerce {
    match walker.options.coerce {
        coerce if coerce == Coerce::NONE || matches!(walker.tree.dialect, Dialect::Json | Dialect::Value) => coerce,
        #[cfg(feature = "yaml")]
        coerce if walker.tree.dialect == Dialect::Yaml => coerce | Coerce::STRING,
        coerce => coerce,
    }
}

/// The value as JSON. Several nodes in a row ask for the same one.
#[cfg_attr(unoptimized, inline)]
fn json(walker: &walk::Walker<'_>, cursor: &Cursor<'_>) -> Rc<Value> {
    let mut last = walker.last_json.borrow_mut();
    match &*last {
        Some((token, value)) if *token == cursor.index => Rc::clone(value),
        _ => Rc::clone(&last.insert((cursor.index, value::from_tree(walker.tree, cursor.index).into())).1),
    }
}

impl Links {
    #[cfg_attr(unoptimized, inline)]
    fn walker<'a>(&'a self, value: &'a Value, outer: &walk::Walker<'_>) -> Walker<'a> {
        Walker { coerce: leniency(outer), ..Walker::new(&self.program, value, outer.options.max_depth) }
    }

    /// The branch that the value is meant for. One that needs no coercion comes first.
    #[cfg_attr(unoptimized, inline)]
    fn pick(&self, choice: &Choice, value: &Value, outer: &walk::Walker<'_>) -> Option<Id> {
        let exact = Walker::new(&self.program, value, outer.options.max_depth);
        let lenient = self.walker(value, outer);
        exact
            .first_fit(choice, value)
            .or_else(|| lenient.first_fit(choice, value))
            .or_else(|| lenient.unreported(|pass| lenient.nearest(choice, value, pass)))
    }

    /// What is evaluated is linked too, though only a condition or a second branch may declare it.
    #[cfg_attr(unoptimized, inline)]
    fn unevaluated<'g, 'd>(
        &self,
        keyword: &Unevaluated,
        outer: &walk::Walker<'_>,
        cursor: &Cursor<'d>,
        each: &mut dyn FnMut(Edge<'g, 'd>),
    ) {
        let value = json(outer, cursor);
        let left = self.walker(&value, outer).left_over(keyword, &value).unwrap_or_default();
        let mut keys = crate::document::names::NameTable::default();
        let mut nodes: Vec<_> = std::vec![Some(self.program.nodes.len() + CONVERSIONS.len()); cursor.count()];
        for member in &left {
            keys.add(member.key);
            nodes[member.index] = keyword.rest;
        }
        for (key, value) in cursor.entries() {
            let anything = self.program.nodes.len() + CONVERSIONS.len();
            if let Some(id) = if keys.get(key.text()).is_some() { keyword.rest } else { Some(anything) } {
                each(Edge::Entry(id, key, value, None));
            }
        }
        for (index, item) in cursor.items().enumerate() {
            if let Some(&Some(id)) = nodes.get(index) {
                each(Edge::Item(id, item));
            }
        }
    }
}

impl DynClause for Links {
    #[cfg_attr(unoptimized, inline)]
    fn edges<'g, 'd>(
        &'g self,
        outer: &walk::Walker<'g>,
        cursor: &Cursor<'d>,
        all_branches: bool,
        each: &mut dyn FnMut(Edge<'g, 'd>),
    ) {
        for check in &self.program.nodes[self.id].checks {
            let here = match check {
                Check::Object(object) if !object.patterns.is_empty() || matches!(object.rest, Rest::Checked(_)) => {
                    for (key, value) in cursor.entries() {
                        object.further_nodes(key.text(), &mut |id| {
                            each(Edge::Entry(id, key.clone(), value.clone(), None))
                        });
                    }
                    None
                }
                Check::Dependent(nodes) => {
                    for (name, id) in nodes.iter() {
                        if cursor.entry(name).is_some() {
                            each(Edge::Here(*id, cursor.clone()));
                        }
                    }
                    None
                }
                Check::Unevaluated(keyword) if cursor.view().kind() == keyword.kind => {
                    self.unevaluated(keyword, outer, cursor, each);
                    None
                }
                Check::If(condition, outcomes) => {
                    let value = json(outer, cursor);
                    outcomes[usize::from(!self.walker(&value, outer).fits(*condition, &value))]
                }
                Check::Choice(choice) if !all_branches => self.pick(choice, &json(outer, cursor), outer),
                Check::Among(listed) if !cursor.view().is_container() => {
                    listed.conversion(&json(outer, cursor), leniency(outer)).map(|at| self.program.nodes.len() + at)
                }
                _ => None,
            };
            if let Some(id) = here {
                each(Edge::Here(id, cursor.clone()));
            }
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn default(&self) -> Option<Value> {
        self.program.default_of(self.id)
    }
}
