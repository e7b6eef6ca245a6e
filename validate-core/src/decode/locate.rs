//! Finds each issue's value in the input, to give it the sender's names and a position.

use super::env;
use super::text::Lines;
use crate::report::message as m;
use crate::report::{Hop, Issue, Param, Path, Report};
use crate::schema::document::View;
use crate::schema::document::tree::{Dialect, Tree};
use crate::schema::graph::Graph;
use crate::schema::secrets;
use crate::schema::walk::Walker;
use crate::sort;
use std::collections::{HashMap, HashSet};
use std::string::{String, ToString};
use std::vec::Vec;

/// Up to this many steps through one container cost less than indexing it.
const NEAR: usize = 256;

pub(super) fn place<'a>(report: &mut Report, walker: &'a Walker<'a>) {
    let tree = walker.tree;
    let hidden =
        (walker.options.include_values || Report::KEEPS_SOURCE).then(|| secrets::hidden(walker, report)).flatten();
    let mut finder = Finder { tree, takes_first: false, items: HashMap::new(), keys: HashMap::new() };
    let (mut spans, has_repeats) = (Vec::new(), report.iter().any(|issue| issue.is(&m::DUPLICATE_FIELD)));
    for (at, issue) in report.issues.iter_mut().enumerate() {
        finder.takes_first = has_repeats && !issue.is(&m::DUPLICATE_FIELD);
        let (node, found) = finder.follow(issue);
        let is_exact = found == issue.path.hops().len();
        if is_exact
            && walker.options.include_values
            && !issue.is_secret()
            && hidden.as_ref().is_none_or(|hidden| !hidden[node as usize])
        {
            value(tree.view(node)).into_iter().for_each(|value| issue.set_param("value", value));
        }
        if tree.dialect == Dialect::Env && !issue.path.is_root() {
            let suffix = issue.params().get("variable").and_then(Param::as_str).filter(|_| issue.is(&m::MISSING));
            let variable = env::variable(tree, node, issue.path.segments().skip(found)) + suffix.unwrap_or_default();
            issue.set_param("variable", variable);
        }
        let is_about_key = issue.is_about_key() || matches!(issue.row.code(), "unknown_field" | "duplicate_field");
        let has_key = node > 0 && tree.has(node - 1, crate::schema::document::tree::KEY);
        // A YAML block has no bracket of its own to point at, and nor has a value that is left out.
        let has_no_mark = tree.dialect != Dialect::Json
            && (tree.view(node).is_container() || tree.span(node).is_empty())
            && !tree.raw(node).starts_with(['[', '{']);
        spans.push((tree.span(node - u32::from(has_key && (is_exact && is_about_key || has_no_mark))), at));
    }
    if matches!(tree.dialect, Dialect::Value | Dialect::Foreign(_)) || tree.dialect.is_flat() {
        return;
    }
    sort::by(&mut spans, |a, b| a.0.start.cmp(&b.0.start));
    let mut lines = Lines::new(&tree.source);
    for (span, at) in spans {
        report.issues[at].set_location(lines.locate(span));
    }
    report.keep_source(|| masked(tree, hidden.as_deref()), true);
}

fn value(view: View<'_>) -> Option<Param> {
    Some(match view {
        View::Null => Param::Null,
        View::Bool(value) => value.into(),
        View::Number(number) => number.into(),
        View::Text(text) => text.to_string().into(),
        _ => return None,
    })
}

/// The text with each byte of a hidden value starred, so that every offset still holds.
fn masked(tree: &Tree<'_>, hidden: Option<&[bool]>) -> String {
    let mut bytes = tree.source.as_bytes().to_vec();
    let spans =
        hidden.into_iter().flatten().zip(0..).filter(|(is_hidden, _)| **is_hidden).map(|(_, index)| tree.span(index));
    // A value that aliases repeat is starred once.
    let spans: HashSet<_> = spans.chain(tree.unread.iter().filter(|_| hidden.is_some()).cloned()).collect();
    for span in spans {
        let secret = bytes.get_mut(span).unwrap_or_default();
        secret.iter_mut().filter(|byte| !matches!(byte, b'\n' | b'\r')).for_each(|byte| *byte = b'*');
    }
    String::from_utf8(bytes).unwrap_or_default()
}

/// Gives a report its file's name, and drops any text in which secrets were not looked for.
pub(super) fn named(mut report: Report, name: Option<String>, graph: &Graph) -> Report {
    if graph.has_secrets {
        report.drop_unmasked_source();
    }
    name.into_iter().for_each(|name| report.name_source(name));
    report
}

/// The last node that begins before serde_json's position, whose column counts bytes.
pub(super) fn node_before(tree: &Tree<'_>, line: usize, column: usize) -> u32 {
    let offset = tree.source.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum::<usize>() + column;
    (0..tree.len() as u32).take_while(|index| tree.span(*index).start < offset).last().unwrap_or(0)
}

struct Finder<'a> {
    tree: &'a Tree<'a>,
    /// Whether the first of two equal keys is meant, as in a struct. In a map the last one wins.
    takes_first: bool,
    /// Indexes of large containers, so that a thousand issues do not each scan a million items.
    items: HashMap<u32, Vec<u32>>,
    keys: HashMap<u32, HashMap<&'a str, u32>>,
}

impl<'a> Finder<'a> {
    /// Respells the issue's path as it was sent. Gives the last node found, and how many steps led there.
    fn follow(&mut self, issue: &mut Issue) -> (u32, usize) {
        let (mut path, mut node, mut found) = (Path::root(), 0, 0);
        for hop in issue.path.hops() {
            let Some((next, sent)) = self.step(node, hop) else { break };
            path.push(sent.unwrap_or_else(|| hop.clone()));
            (node, found) = (next, found + 1);
        }
        // A set's item that cannot be found again has no index that the sender would know.
        let rest = &issue.path.hops()[found..];
        if !matches!(rest.first(), Some(Hop::Member(_))) {
            path.extend(rest);
        }
        issue.path = path;
        (node, found)
    }

    fn step(&mut self, node: u32, hop: &Hop) -> Option<(u32, Option<Hop>)> {
        let tree = self.tree;
        match (hop, tree.view(node)) {
            (Hop::Index(index), View::Array) => Some((self.item(node, *index)?, None)),
            (Hop::Key(key), View::Object) => Some((self.key(node, key)? + 1, None)),
            (Hop::Field(field), View::Array) => {
                Some((self.item(node, field.position)?, Some(Hop::Index(field.position))))
            }
            (Hop::Field(field), View::Object) => match self.key(node, field.name) {
                Some(key) => Some((key + 1, None)),
                None => field
                    .aliases
                    .iter()
                    .find_map(|alias| Some((self.key(node, alias)? + 1, Some(Hop::Key((*alias).into()))))),
            },
            (Hop::Member(member), View::Array) => {
                let item = match &member.1 {
                    Some(text) => self.key(node, text)?,
                    None => tree.members(node).next().filter(|_| tree.members(node).nth(1).is_none())?,
                };
                let items = self.items.entry(node).or_insert_with(|| tree.members(node).collect());
                Some((item, Some(Hop::Index(items.binary_search(&item).ok()?))))
            }
            _ => None,
        }
    }

    fn item(&mut self, node: u32, index: usize) -> Option<u32> {
        if index < NEAR {
            return self.tree.members(node).nth(index);
        }
        self.items.entry(node).or_insert_with(|| self.tree.members(node).collect()).get(index).copied()
    }

    /// The key of an object with that text, or such an item of an array.
    fn key(&mut self, node: u32, text: &str) -> Option<u32> {
        let tree = self.tree;
        let written = |member: u32| if let View::Text(text) = tree.view(member) { text } else { tree.raw(member) };
        if tree.members(node).nth(NEAR).is_none() {
            let mut equal = tree.members(node).filter(|member| written(*member) == text);
            return if self.takes_first { equal.next() } else { equal.last() };
        }
        self.keys
            .entry(node)
            .or_insert_with(|| tree.members(node).map(|member| (written(member), member)).collect())
            .get(text)
            .copied()
    }
}
