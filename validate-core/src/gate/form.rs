//! What a form may show in its inputs.

use super::{Mask, Sensitive, passwords};
use crate::document::tree::Dialect;
use crate::document::{MAX_DEPTH, View};
use crate::graph::{Clause, Graph, Id};
use crate::validate::info::Field;
use serde_json::{Map, Value};
use std::string::{String, ToString};

impl Mask<'_> {
    /// A scalar as the text of an input.
    pub fn input_text(&self, token: u32) -> Option<String> {
        match self.tree.view(token) {
            _ if self.hides(token) => None,
            // Stars in an input would be sent back, and stored in place of the password.
            View::Text(text) => passwords::find(text).is_empty().then(|| text.into()),
            View::Number(number) => Some(self.tree.numeral(token).map_or_else(|| number.to_string(), String::from)),
            // In a form that was sent, it stands for a box of which nothing came.
            View::Bool(value) if self.tree.dialect != Dialect::Query => Some(value.to_string()),
            _ => None,
        }
    }
}

impl Graph {
    /// A document of the defaults that may be shown. A struct that holds a secret still gives its other fields.
    pub fn shown_defaults(&self) -> Value {
        self.defaults_of(self.root, None, MAX_DEPTH).unwrap_or_default()
    }

    /// `outer` is this value's part of a default further up, which takes the place of its own.
    fn defaults_of(&self, id: Id, outer: Option<Sensitive<Value>>, levels: usize) -> Option<Value> {
        let core = self.core(id);
        let Some(Clause::Object(object)) = self[core].clauses.last().filter(|_| !self.is_leaf(core)) else {
            return outer.map_or_else(|| self.shown_default(id), |part| self.shown_part(id, &part));
        };
        let whole = outer.or_else(|| self.default_of(id).filter(|it| self.default_of(id).as_ref() == Some(it)));
        let is_none = whole.as_ref().map_or_else(|| self.is_optional(id), Sensitive::is_null);
        if is_none || self.is_secret(id) {
            return None;
        }
        let mut defaults = Map::new();
        for property in object.properties.iter().filter(|property| !property.has(Field::SKIPPED)) {
            let is_flattened = property.has(Field::FLATTENED);
            let part = whole.as_ref().map(|whole| if is_flattened { &whole.0 } else { &whole.0[&property.name] });
            match self.defaults_of(property.node, part.cloned().map(Sensitive::new), levels.checked_sub(1)?) {
                Some(Value::Object(entries)) if is_flattened => defaults.extend(entries),
                default => defaults.extend(default.map(|default| (property.name.clone(), default))),
            }
        }
        Some(defaults.into())
    }
}
