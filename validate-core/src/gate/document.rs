//! What the issues of a document may show of it: values, parsers' reasons, keys and snippets.

use super::mask::Mask;
use super::passwords;
use super::survey::{Finding, is_suspect};
use super::{RawReport, SECRET_KEY, redact};
use crate::document::View;
use crate::document::tree::KEY;
use crate::graph::walk::Walker;
use crate::report::message as m;
use crate::report::{Hop, Issue, Param, Report};
use core::ops::Range;
use std::collections::HashSet;

/// Where an issue is in a document.
pub(crate) struct Located {
    /// Its index in the raw report.
    pub issue: usize,
    /// The last token on its path.
    pub token: u32,
    /// How many steps of the path lead beyond that token, to what the document does not have.
    pub steps_left: usize,
    /// What to underline.
    pub span: Range<usize>,
}

impl RawReport {
    /// The report on the walker's document. With the features for snippets, it has the document's text, starred.
    pub fn close_document(mut self, walker: &Walker<'_>, located: &[Located]) -> Report {
        let (graph, tree) = (walker.graph, walker.tree);
        let keeps_text = Report::KEEPS_SOURCE && tree.has_lines();
        let has_key = |issue: &Issue| issue.path.hops().iter().any(|hop| matches!(hop, Hop::Key(_)));
        // Without snippets or values, a secret could only show in the keys of paths, or in a loaded schema's issues.
        let may_show_secret = graph.holds_secret(graph.root) && (!graph.root_is_typed() || self.iter().any(has_key));
        if !(keeps_text || walker.options.include_values || may_show_secret) {
            return self.close();
        }
        let mut mask = Mask::new(walker, &self);
        if !graph.root_is_typed() {
            // One subschema may mark a value, and another refuse it.
            for place in located.iter().filter(|place| mask.is_secret(place.token)) {
                self.0.issues[place.issue] = redact(self.0.issues[place.issue].clone());
            }
        }
        mask.hide_reported(&self, located);
        if walker.options.include_values {
            for place in located.iter().filter(|place| place.steps_left == 0) {
                mask.include_value(&mut self.0.issues[place.issue], place.token);
            }
        }
        mask.star_keys(&mut self);
        if keeps_text {
            self.0.keep_source(|| mask.text());
        }
        self.close()
    }
}

impl Mask<'_> {
    /// Hides the values that a rule has found to be, or to hold, another field's secret.
    pub(super) fn hide_reported(&mut self, raw: &RawReport, located: &[Located]) {
        let tree = self.tree;
        for place in located.iter().filter(|place| place.steps_left == 0 && raw.0.issues[place.issue].is_secret()) {
            // A rule on a whole struct counts as secret if any field is, and says nothing of the others.
            if !tree.extent(place.token).any(|token| tree.is_object(token)) {
                tree.extent(place.token).for_each(|token| self.hide(token));
            }
        }
        self.hide_repeats();
    }

    /// Gives an issue what `include_values` asks for: the value at `token`, and the parameters that were withheld.
    pub(super) fn include_value(&self, issue: &mut Issue, token: u32) {
        if issue.is_secret() {
            return;
        }
        let is_shown = !self.hides_part_of(token);
        let value = match self.tree.view(token) {
            View::Null => Some(Param::Null),
            View::Bool(value) => Some(value.into()),
            View::Number(number) => Some(number.into()),
            View::Text(text) => Some(passwords::starred(text).into()),
            _ => None,
        };
        let is_restored = if has_reason(issue) { self.shows_reason(token) } else { is_shown };
        if is_restored {
            restore_withheld(issue);
        }
        if let Some(value) = value
            && is_shown
        {
            issue.set_param("value", value);
        }
    }

    /// Gives an issue of config the words of the parser that refused the scalar at `token`.
    #[cfg(feature = "config")]
    pub(super) fn include_reason(&self, issue: &mut Issue, token: u32) {
        if has_reason(issue) && self.shows_reason(token) && !passwords::has_password(self.tree.text(token)) {
            restore_withheld(issue);
        }
    }

    /// Whether a parser's reason for refusing this value may be shown. That for a container may quote any part of it.
    fn shows_reason(&self, token: u32) -> bool {
        !self.tree.view(token).is_container() && (!self.hides(token) || self.finding(token) == Finding::Refused)
    }

    /// Puts stars in a path for each key that may be, or hold, a secret that was mistyped, or that an alias repeats.
    pub(super) fn star_keys(&self, raw: &mut RawReport) {
        let tree = self.tree;
        let mut hidden: HashSet<&str> = self.aliased_keys.clone();
        // The name of an input may spell several keys.
        let is_whole_name = |key| tree.dialect.is_flat() && self.is_secret(key) && tree.text(key).contains(['[', '.']);
        for key in self.hidden_tokens() {
            if tree.has(key, KEY) && (is_suspect(tree, key) || is_whole_name(key)) {
                hidden.insert(tree.text(key));
            }
        }
        if hidden.is_empty() {
            return;
        }
        for issue in raw.issues_mut() {
            if star_in_path(issue, &hidden) {
                drop_variable(issue);
            }
        }
    }
}

/// Stars these keys in the issue's path, and tells whether it had any.
pub(super) fn star_in_path(issue: &mut Issue, hidden: &HashSet<&str>) -> bool {
    let mut starred = issue.path.clone();
    for hop in starred.hops_mut() {
        if matches!(hop, Hop::Key(key) if hidden.contains(&**key)) {
            *hop = Hop::Key(SECRET_KEY.into());
        }
    }
    let has_any = starred != issue.path;
    issue.star_path(starred);
    has_any
}

/// A variable's name spells the issue's path, and so the keys that have been starred there.
pub(super) fn drop_variable(issue: &mut Issue) {
    for (name, value) in issue.take_params().into_named() {
        if name != "variable" {
            issue.set_param(name, value);
        }
    }
}

fn has_reason(issue: &Issue) -> bool {
    issue.withheld().is_some_and(|withheld| withheld.0.0.params.contains(&"reason"))
}

fn restore_withheld(issue: &mut Issue) {
    let Some((row, params)) = issue.take_withheld().map(|withheld| withheld.0) else { return };
    if core::ptr::eq(row, &m::INVALID_VALUE_REASON) {
        // The reason takes the place of our own words for the fault.
        let marks = issue.take_params().into_named().into_iter().filter(|(name, _)| name == "key" || name == "default");
        for (name, value) in marks {
            issue.set_param(name, value);
        }
        issue.row = row;
    } else {
        issue.set_row_keeping_code(row);
    }
    for (name, value) in params.into_named() {
        let starred = value.as_str().map(|text| Param::from(passwords::starred(text)));
        issue.set_param(name, starred.unwrap_or(value));
    }
}
