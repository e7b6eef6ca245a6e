//! What a form may show in its inputs.
//!
//! Only marks count here, and no guess. What a form leaves blank is erased when the person saves it.

use super::survey::Finding;
use super::{Mask, Sensitive};
use crate::document::tree::Dialect;
use crate::document::{MAX_DEPTH, View};
use crate::graph::{Clause, Graph, Id};
use crate::report::{Issue, Path};
use crate::validate::info::Field;
use serde_json::{Map, Value};
use std::string::{String, ToString};

impl Mask<'_> {
    /// Whether all of a value has gone to fields that are no secrets. Where variants share a name, the tag has then
    /// chosen one that has no secret under it.
    pub fn is_known_to_be_open(&self, token: u32) -> bool {
        let is_open = |token| self.finding(token) == Finding::Harmless || self.tree.view(token).is_container();
        self.may_hide() && self.tree.extent(token).all(is_open)
    }

    /// A scalar as the text of an input.
    pub fn input_text(&self, token: u32) -> Option<String> {
        match self.tree.view(token) {
            _ if self.hides(token) => None,
            View::Text(text) => Some(text.into()),
            View::Number(number) => Some(self.tree.numeral(token).map_or_else(|| number.to_string(), String::from)),
            // In a form that was sent, it stands for a box of which nothing came.
            View::Bool(value) if self.tree.dialect != Dialect::Query => Some(value.to_string()),
            _ => None,
        }
    }
}

/// The issue under the keys that were sent, where its report has stars for them. `is_shown` tells whether the form
/// shows the keys of a path anyway.
pub(crate) fn unstarred(mut issue: Issue, is_shown: &dyn Fn(&Path) -> bool) -> Issue {
    let Some(sent) = issue.unstarred_path().map(|path| &path.0) else { return issue };
    // A path that has grown since is no longer about the same place.
    if sent.hops().len() != issue.path.hops().len() {
        return issue;
    }
    let unchanged = sent.segments().zip(issue.path.segments()).rev().take_while(|(sent, shown)| sent == shown).count();
    let mut to_last_star = Path::root();
    to_last_star.extend(&sent.hops()[..sent.hops().len() - unchanged]);
    if is_shown(&to_last_star) {
        issue.path = sent.clone();
    }
    issue
}

impl Graph {
    /// A document of the defaults that no mark hides, which has yet to pass a form's [`Mask`]. A struct that holds a
    /// secret still gives its other fields.
    pub fn shown_defaults(&self) -> Value {
        self.defaults_of(self.root, None, MAX_DEPTH).unwrap_or_default()
    }

    /// `outer` is this value's part of a default further up, which takes the place of its own.
    fn defaults_of(&self, id: Id, outer: Option<Sensitive<Value>>, levels: usize) -> Option<Value> {
        let core = self.core(id);
        let (Some(Clause::Object(object)), false) = (self[core].clauses.last(), self.is_leaf(core)) else {
            let is_open = !self.holds_secret(id) && !self.may_repeat_secret(id);
            return if is_open { outer.or_else(|| self.stable_default(id)).map(|default| default.0) } else { None };
        };
        let whole = outer.or_else(|| self.stable_default(id));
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
