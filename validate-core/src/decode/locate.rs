//! Finds each issue's value in the input, to give it the sender's names and a position.

use crate::collect::CollectVec;
use crate::document::View;
use crate::document::formats::env;

use crate::document::text::Lines;
use crate::document::tree::{Dialect, KEY, Tree};
use crate::gate::{Located, RawReport};
use crate::graph::expected;
use crate::graph::walk::Walker;
use crate::report::message as m;
use crate::report::{Hop, Issue, Param, Path, Report, Segment};
use crate::sort;
use core::ops::Range;
use std::collections::{HashMap, HashSet};
use std::vec::Vec;

/// Up to this many steps through one container cost less than indexing it.
const NEAR: usize = 256;

/// The report on the walker's document, with each issue at its place there.
pub(crate) fn place(mut raw: RawReport, walker: &Walker<'_>) -> Report {
    let mut located = find(&mut raw, walker);
    if walker.tree.has_lines() {
        if !located.is_sorted_by_key(|place| place.span.start) {
            sort::by(&mut located, |a, b| a.span.start.cmp(&b.span.start));
        }
        let mut lines = Lines::new(&walker.tree.source);
        for place in &located {
            raw.issues_mut()[place.issue].set_location(lines.locate(place.span.clone()));
        }
    }
    raw.close_document(walker, &located)
}

/// The report on a tree that is only a copy of the caller's value, and so has no positions.
pub(crate) fn close(mut raw: RawReport, walker: &Walker<'_>) -> Report {
    let located = follow(&mut raw, walker.tree);
    raw.close_document(walker, &located)
}

/// Finds each issue's token, and says in the issue which variable or default it is about.
pub(crate) fn find(raw: &mut RawReport, walker: &Walker<'_>) -> Vec<Located> {
    let tree = walker.tree;
    let located = follow(raw, tree);
    let defaulted = core::cell::OnceCell::new();
    for (issue, Located { token, steps_left, .. }) in raw.issues_mut().iter_mut().zip(&located) {
        let found = issue.path.hops().len() - steps_left;
        let is_default = |name: &str| {
            let fields: &HashSet<(u32, &str)> = defaulted.get_or_init(|| expected::defaulted(walker));
            fields.contains(&(*token, name))
        };
        if *steps_left > 0
            && !issue.is(&m::MISSING)
            && matches!(issue.path.segments().nth(found), Some(Segment::Key(name)) if is_default(name))
        {
            issue.set_param("default", true);
        }
        #[cfg(feature = "query")]
        if tree.dialect == Dialect::Query && issue.is(&m::DATE_TIME) && has_lost_its_plus(issue, tree.text(*token)) {
            issue.set_row_keeping_code(&m::DATE_TIME_PLUS);
        }
        // A variable's name spells its path, and so a secret key on it.
        if tree.dialect == Dialect::Env && !issue.path.is_root() && !issue.path.has_secret_key() {
            let suffix = issue.params().get("variable").and_then(Param::as_str).filter(|_| issue.is(&m::MISSING));
            let variable = env::variable(tree, *token, issue.path.segments().skip(found)) + suffix.unwrap_or_default();
            issue.set_param("variable", variable);
        }
    }
    located
}

/// Whether a date and time is refused only for the space that the `+` of its offset becomes in a query.
#[cfg(feature = "query")]
fn has_lost_its_plus(issue: &Issue, text: &str) -> bool {
    let Some((time, offset)) = text.rsplit_once(' ') else { return false };
    let meant = std::format!("{time}+{offset}");
    !issue.is_secret() && crate::document::dates::DateKind::DateTime.respell(&meant).is_some()
}

/// Finds each issue's token, and respells its path as it was sent.
fn follow(raw: &mut RawReport, tree: &Tree<'_>) -> Vec<Located> {
    let mut finder = Finder::new(tree);
    let mut located = Vec::with_capacity(raw.iter().len());
    for (at, issue) in raw.issues_mut().iter_mut().enumerate() {
        let (token, found) = finder.follow(issue);
        let steps_left = issue.path.hops().len() - found;
        let is_of_key = points_at_key(issue) || finder.within.is_some_and(|within| tree.has(within, KEY));
        located.push(Located { issue: at, token, steps_left, span: span(tree, token, steps_left == 0 && is_of_key) });
    }
    located
}

pub(crate) fn points_at_key(issue: &Issue) -> bool {
    issue.is_about_key() || {
        let rows =
            [&m::UNKNOWN_FIELD, &m::UNKNOWN_FIELD_NEAR, &m::DUPLICATE_FIELD, &m::DEPRECATED, &m::DEPRECATED_ADVICE];
        let of_layers = [&m::RENAMED, &m::RENAMED_VARIABLE, &m::OLD_AND_NEW, &m::SERVICE_VARIABLES];
        rows.into_iter().chain(of_layers).any(|row| issue.is(row))
    }
}

/// What to underline for a value, or for its key.
pub(crate) fn span(tree: &Tree<'_>, token: u32, of_key: bool) -> Range<usize> {
    let has_key = token > 0 && tree.has(token - 1, KEY);
    // A YAML block has no bracket of its own to point at, and nor has a value that is left out.
    let has_no_mark = tree.dialect != Dialect::Json
        && (tree.view(token).is_container() || tree.span(token).is_empty())
        && !tree.raw(token).starts_with(['[', '{']);
    tree.span(token - u32::from(has_key && (of_key || has_no_mark)))
}

pub(crate) struct Finder<'a> {
    tree: &'a Tree<'a>,
    /// Of several equal keys, the one above this token is meant, or else the last.
    within: Option<u32>,
    /// Indexes of large containers, so that a thousand issues do not each scan a million items.
    items: HashMap<u32, Vec<u32>>,
    keys: HashMap<u32, HashMap<&'a str, u32>>,
}

impl<'a> Finder<'a> {
    pub fn new(tree: &'a Tree<'a>) -> Self {
        Self { tree, within: None, items: HashMap::new(), keys: HashMap::new() }
    }

    /// Respells the issue's path as it was sent. Gives the last token found, and how many steps led there.
    fn follow(&mut self, issue: &mut Issue) -> (u32, usize) {
        let mut token = 0;
        let mut found = 0;
        self.within = issue.take_token();
        for hop in issue.path.hops_mut() {
            let Some((next, sent)) = self.step(token, hop) else { break };
            #[cfg(feature = "query")]
            let sent = self.tree.sent_number(token, next).map(Hop::Index).or(sent);
            if let Some(sent) = sent {
                *hop = sent;
            }
            token = next;
            found += 1;
        }
        // A set's item that cannot be found again has no index that the sender would know.
        if let Some(Hop::Member(_)) = issue.path.hops().get(found) {
            let mut path = Path::root();
            path.extend(&issue.path.hops()[..found]);
            issue.path = path;
        }
        (token, found)
    }

    pub fn step(&mut self, token: u32, hop: &Hop) -> Option<(u32, Option<Hop>)> {
        let tree = self.tree;
        match (hop, tree.view(token)) {
            (Hop::Index(index), View::Array) => Some((self.item(token, *index)?, None)),
            (Hop::Key(key), View::Object) => Some((self.key(token, key)? + 1, None)),
            (Hop::Field(field), View::Array) => {
                Some((self.item(token, field.position)?, Some(Hop::Index(field.position))))
            }
            (Hop::Field(field), View::Object) => match self.key(token, field.name) {
                Some(key) => Some((key + 1, None)),
                None => field
                    .aliases
                    .iter()
                    .find_map(|alias| Some((self.key(token, alias)? + 1, Some(Hop::Key((*alias).into()))))),
            },
            (Hop::Member(member), View::Array) => {
                let item = match &member.1 {
                    Some(text) => self.key(token, text)?,
                    None => tree.members(token).next().filter(|_| tree.members(token).nth(1).is_none())?,
                };
                Some((item, Some(Hop::Index(self.items(token).binary_search(&item).ok()?))))
            }
            _ => None,
        }
    }

    fn item(&mut self, token: u32, index: usize) -> Option<u32> {
        if index < NEAR {
            return self.tree.members(token).nth(index);
        }
        self.items(token).get(index).copied()
    }

    fn items(&mut self, token: u32) -> &[u32] {
        self.items.entry(token).or_insert_with(|| self.tree.members(token).collect_vec())
    }

    /// The key of an object with that text, or such an item of an array.
    fn key(&mut self, token: u32, text: &str) -> Option<u32> {
        let tree = self.tree;
        if let Some(key) = self.key_above_token(token)
            && written(tree, key) == text
        {
            return Some(key);
        }
        if tree.extent(token).len() <= NEAR || tree.members(token).nth(NEAR).is_none() {
            let mut found = None;
            for member in tree.members(token) {
                let is_equal = match tree.text_span(member) {
                    Some(span) => tree.source.as_bytes()[span] == *text.as_bytes(),
                    None => written(tree, member) == text,
                };
                if is_equal {
                    found = Some(member);
                }
            }
            return found;
        }
        let keys = self.keys.entry(token).or_default();
        if keys.is_empty() {
            for member in tree.members(token) {
                keys.insert(written(tree, member), member);
            }
        }
        keys.get(text).copied()
    }

    /// The key of the object's entry that holds `within`.
    fn key_above_token(&mut self, object: u32) -> Option<u32> {
        let (tree, within) = (self.tree, self.within?);
        let keys = self.items(object);
        let key = *keys[..keys.partition_point(|key| *key <= within)].last()?;
        tree.is_key_above(key, within).then_some(key)
    }
}

/// A string's text, or any other value as it was written.
fn written<'a>(tree: &'a Tree<'a>, token: u32) -> &'a str {
    match tree.view(token) {
        View::Text(_) | View::BrokenText => tree.text(token),
        _ => tree.raw(token),
    }
}
