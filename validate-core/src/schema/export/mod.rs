//! A derived type's graph as JSON Schema 2020-12. A graph of output gives the schema of what is serialized.
//!
//! JSON Schema cannot state every rule. A schema that refused valid input would mislead a client, so what cannot be stated
//! is left out, and a schema may let through more than the decoder does. Under `not` or as a condition, a looser part would
//! make the whole stricter. So the functions that write keywords also tell whether those are exact.
//!
//! ```text
//! #[validate(min = 1, custom = is_free)] name: String   ->   {"type": "string", "minLength": 1}
//! #[validate(not(min = 1, custom = is_free))]           ->   {"type": "string"}
//! ```

mod conditions;
mod definitions;
mod enums;
mod inside;
mod leaves;
mod lifting;
mod notes;
mod objects;
pub(crate) mod pattern;
mod requests;
mod rules;
mod samples;
#[cfg(feature = "config")]
pub(crate) mod scalars;

pub(crate) use definitions::{Inlining, fragment};
#[cfg(any(feature = "schemars", feature = "utoipa"))]
pub(crate) use definitions::{PATCH, type_name};
pub(crate) use notes::SECRET;
#[cfg(feature = "proptest")]
pub(crate) use samples::{COMPARED, FOREIGN, UNSTATED, for_samples};

use super::keywords::{self, Keywords, merge, nullable, of_kinds, one};
use crate::collect::CollectVec;
use crate::document::{Kinds, value};
use crate::graph::assertion::Assertion;
use crate::graph::{Clause, Graph, Id, Typed};
use crate::validate::info::Writer;
use serde_json::Value;
use std::string::String;
use std::vec::Vec;

pub(crate) const DIALECT: &str = "https://json-schema.org/draft/2020-12/schema";

/// The whole schema in one document.
#[cfg_attr(unoptimized, inline)]
pub(super) fn standalone(graph: &Graph) -> Value {
    Exporter::new(graph, "#/$defs/").into_document()
}

/// Whom a schema is written for. Each of the two crates gets the keywords that its own derive would write.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Audience {
    Validators,
    Schemars,
    OpenApi,
}

pub(crate) struct Exporter<'g> {
    graph: &'g Graph,
    pub audience: Audience,
    pub inlining: Inlining,
    /// What comes before a type's name in a reference.
    prefix: &'g str,
    /// The type that `#` refers to.
    root: Option<Id>,
    names: Vec<((Id, bool), String)>,
    /// Names that no definition may have.
    pub reserved: Vec<String>,
    /// For definitions that are shared with others: the names that types have been given, by their names in Rust.
    pub given: Option<Vec<(&'static str, String)>>,
    pub definitions: Keywords,
    /// The definitions that are referred to as `Output_…`, as those of the input have their plain names.
    pub outputs: Vec<String>,
    /// The enum whose variants get definitions of their own, and its name.
    named_enum: Option<(Id, String)>,
    /// The types that stand in place of a reference to them, the outermost first.
    expanded: Vec<Id>,
    /// Cleared below a type that serde converts from, whose rules never run.
    with_rules: bool,
    /// The field that is being written as part of a patch.
    patched_field: Option<Id>,
    /// The types that are being written out in place, of which none may be so twice.
    inlined: Vec<Id>,
    /// Set if the schema is to make test data from.
    narrow: Option<samples::Narrow>,
    /// The conditions that are taken to hold or to fail, in the `then` that is being written.
    assumed: Vec<conditions::Assumption>,
    /// The types of a value that has no node, as a field of a foreign struct has none.
    foreign_kinds: Kinds,
}

impl<'g> Exporter<'g> {
    #[cfg_attr(unoptimized, inline)]
    pub fn new(graph: &'g Graph, prefix: &'g str) -> Self {
        Self {
            graph,
            audience: Audience::Validators,
            inlining: Inlining::Never,
            prefix,
            root: None,
            names: Vec::new(),
            reserved: Vec::new(),
            given: None,
            definitions: Keywords::new(),
            with_rules: true,
            patched_field: None,
            inlined: Vec::new(),
            narrow: None,
            outputs: Vec::new(),
            named_enum: None,
            expanded: Vec::new(),
            assumed: Vec::new(),
            foreign_kinds: Kinds::ALL,
        }
    }

    /// An exporter that writes rules as this one does. It is for no type's schema, as it has none of the definitions.
    #[cfg_attr(unoptimized, inline)]
    fn for_rules(&self) -> Self {
        let Self { audience, with_rules, narrow, .. } = *self;
        Self { audience, with_rules, narrow, assumed: self.assumed.clone(), ..Self::new(self.graph, self.prefix) }
    }

    /// These are constants in a program without the feature, which is then spared the code behind them.
    #[cfg_attr(unoptimized, inline)]
    fn is_for_openapi(&self) -> bool {
        cfg!(feature = "utoipa") && self.audience == Audience::OpenApi
    }

    #[cfg_attr(unoptimized, inline)]
    fn is_for_schemars(&self) -> bool {
        cfg!(feature = "schemars") && self.audience == Audience::Schemars
    }

    #[cfg_attr(unoptimized, inline)]
    fn is_for_other_crate(&self) -> bool {
        self.is_for_openapi() || self.is_for_schemars()
    }

    #[cfg_attr(unoptimized, inline)]
    fn into_document(mut self) -> Value {
        self.root = self.named_root();
        let mut schema = one("$schema", DIALECT);
        schema.extend(self.root_schema());
        if !self.definitions.is_empty() {
            schema.insert("$defs".into(), self.definitions.into());
        }
        schema.into()
    }

    fn without_rules(&mut self, write: impl FnOnce(&mut Self) -> Keywords) -> Keywords {
        let with_rules = core::mem::replace(&mut self.with_rules, false);
        let schema = write(self);
        self.with_rules = with_rules;
        schema
    }

    #[cfg_attr(unoptimized, inline)]
    fn body(&mut self, id: Id) -> Keywords {
        let node = &self.graph[id];
        match &node.typed {
            Some(typed) if self.graph.is_leaf(id) => return self.leaf(id, typed),
            Some(typed) if typed.field.is_some() => return self.field(id, typed),
            _ => {}
        }
        if let Some(change) = self.graph.change(id) {
            return self.change(change);
        }
        let mut schema = of_kinds(node.kinds);
        for clause in &node.clauses {
            let more = match clause {
                Clause::Assert(Assertion::Bound(kinds, op, bound)) => {
                    keywords::bound(*op, &value::from_param(&(*bound).into()), *kinds).unwrap_or_default()
                }
                Clause::Same(inner) | Clause::Enforced(inner) => self.schema(*inner),
                Clause::Optional(inner) => nullable(self.schema(*inner)),
                Clause::Converted(source) => self.without_rules(|this| this.schema(*source)),
                Clause::Object(object) => self.object(object),
                Clause::Map { key, value, .. } => self.map(*key, *value),
                Clause::Array { rest: Some(item), merges, .. } => {
                    let mut list = one("items", self.schema(*item));
                    // A set takes repeated items too, but a client should have a set for it.
                    if *merges && self.is_for_other_crate() {
                        list.insert("uniqueItems".into(), true.into());
                    }
                    list
                }
                Clause::Array { prefix, .. } if !prefix.is_empty() => one("prefixItems", self.list(prefix)),
                Clause::Choice(choice) => self.untagged(choice),
                Clause::Tagged(tagged) => return self.tagged(tagged),
                _ => Keywords::new(),
            };
            merge(&mut schema, more);
        }
        self.groups(id, &mut schema);
        self.conditions(id, &mut schema);
        schema
    }

    #[cfg_attr(unoptimized, inline)]
    fn list(&mut self, ids: &[Id]) -> Vec<Keywords> {
        ids.iter().map(|id| self.schema(*id)).collect_vec()
    }

    #[cfg_attr(unoptimized, inline)]
    fn field(&mut self, id: Id, typed: &Typed) -> Keywords {
        let mut inner = self.graph[id].clauses.iter().find_map(Clause::alias).unwrap_or(id);
        let mut is_nullable = false;
        loop {
            let node = &self.graph[inner];
            match node.clauses[..] {
                [Clause::Optional(value)] => (inner, is_nullable) = (value, true),
                [Clause::Same(input)] if node.derived().is_some_and(|info| info.wraps_input) => inner = input,
                _ => break,
            }
        }
        // Under `on_change(nested)`, a stored value need not pass the rules inside it.
        let may_be_stored = self.graph.is_output && typed.field.is_some_and(|field| field.notes().is_nested_on_change);
        let mut schema = if may_be_stored { self.without_rules(|this| this.schema(inner)) } else { self.schema(inner) };
        let (rules, presence) = self.rules(id, inner);
        merge(&mut schema, rules);
        schema = match presence {
            Some(false) => of_kinds(Kinds::NULL),
            None if is_nullable => nullable(schema),
            _ => schema,
        };
        if let Some(field) = typed.field {
            self.describe(&mut schema, field, self.graph.shown_examples(id, field.notes().examples));
            self.mark_secret(self.graph.is_secret(id), &mut schema);
            // The default is known only as it is read, which is not how a `serialize_with` writes it.
            let is_written_otherwise = self.graph.is_output && field.notes().serialization.writer == Writer::Unknown;
            if !is_written_otherwise && let Some(default) = self.graph.shown_default(id) {
                schema.insert("default".into(), default);
            }
        }
        schema
    }
}

#[cfg(feature = "config")]
impl super::Schema {
    /// The schema of a type whose graph has been given other defaults.
    #[cfg_attr(unoptimized, inline)]
    pub(crate) fn of_graph(graph: Graph) -> Self {
        Self::new(super::Source::Configured(graph.into(), Default::default()), Default::default())
    }

    /// The graph, for what is exported in other forms.
    #[cfg_attr(unoptimized, inline)]
    pub(crate) fn described(&self) -> &Graph {
        self.graph()
    }
}
