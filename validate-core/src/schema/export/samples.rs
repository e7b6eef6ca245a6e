//! What a schema has more of if it is to make test data from. Such a schema is shown to nobody.

use super::Exporter;
use crate::document::de_error::TypeHint;
use crate::document::value;
use crate::graph::{Id, Typed};
use crate::schema::keywords::{Keywords, SimpleRule, one};
use crate::validate::info::Argument;
use serde_json::{Value, json};

/// The keyword of a value that has rules which the schema lacks.
pub(crate) const UNSTATED: &str = "x-unstated";

/// The keyword of a value that is compared with another field: `{"starts_with": "prefix"}`.
pub(crate) const COMPARED: &str = "x-compared";

/// The keyword of a value of a foreign type that nothing is known of.
#[cfg(feature = "proptest")]
pub(crate) const FOREIGN: &str = "x-foreign";

/// Makes a leaf's schema more exact, with a function that tells whether its type takes a value.
pub(super) type Narrow = fn(&mut Keywords, &dyn Fn(&Value) -> bool);

/// The whole schema in one document. Its `propertyNames` may be of any type, as the keys of a Rust map are.
#[cfg(feature = "proptest")]
#[cfg_attr(unoptimized, inline)]
pub(crate) fn for_samples(graph: &crate::graph::Graph, narrow: Narrow) -> Value {
    Exporter { narrow: Some(narrow), ..Exporter::new(graph, "#/$defs/") }.into_document()
}

impl Exporter<'_> {
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn is_for_samples(&self) -> bool {
        cfg!(feature = "proptest") && self.narrow.is_some()
    }

    /// What stands for a rule that has no keywords.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn unstated(&self) -> Keywords {
        if self.is_for_samples() { one(UNSTATED, true) } else { Keywords::new() }
    }

    /// What stands for a rule whose argument is that other field.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn compared(&self, rule: SimpleRule, other: &str) -> Option<Keywords> {
        self.is_for_samples().then(|| one(COMPARED, one(rule.name(), other)))
    }

    /// The argument of a bound or a relation of the node `owner`, unless the schema may not show it.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn argument(&self, owner: Id, rule: SimpleRule, argument: &Argument) -> Option<Value> {
        #[cfg(feature = "proptest")]
        if self.is_for_samples() {
            return Some(value::from_param(&crate::gate::argument_for_samples(argument)));
        }
        let shown = match rule {
            SimpleRule::Bound(_) => self.graph.shown_bound(argument),
            SimpleRule::Relation(relation) => self.graph.shown_argument(owner, relation, argument),
            SimpleRule::Format(_) | SimpleRule::Unique => None,
        };
        shown.as_ref().map(value::from_param)
    }

    #[cfg_attr(unoptimized, inline)]
    pub(super) fn narrow_leaf(&self, id: Id, typed: &Typed, schema: &mut Keywords) {
        let (Some(narrow), true) = (self.narrow, self.is_for_samples()) else { return };
        if let Some(TypeHint::Struct(names)) = self.graph.probed(id).and_then(|probed| probed.want) {
            let mut properties = Keywords::new();
            for name in names {
                properties.insert((*name).into(), json!({}));
            }
            schema.insert("properties".into(), properties.into());
            schema.insert("required".into(), names.into());
        }
        narrow(schema, &|value| self.graph.decodes(typed, value));
    }
}
