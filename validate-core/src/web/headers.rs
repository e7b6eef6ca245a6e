//! A request's headers as a document.

use crate::document::de_error::TypeHint;
use crate::document::tree::{Builder, Dialect, KEY, REPEATED, Tag};
use crate::document::{Document, Kinds};
use crate::gate::{self, RawReport, is_secret_header};
use crate::graph::{Clause, Graph, Id};
use crate::report::message as m;
use crate::report::{Issue, Report, Segment};
use crate::validate::info::Field;
use std::collections::HashMap;
use std::string::String;
use std::vec::Vec;

/// Each header's name in lower case, and its value.
pub(super) type Lines = Vec<(String, Vec<u8>)>;

/// The headers that HTTP defines to have one value. A comma in one of them divides nothing, and lines are not joined.
const SINGLE: &[&str] = &[
    "authorization",
    "content-disposition",
    "content-length",
    "content-location",
    "content-range",
    "content-type",
    "cookie",
    "date",
    "etag",
    "expires",
    "from",
    "host",
    "if-modified-since",
    "if-range",
    "if-unmodified-since",
    "last-modified",
    "location",
    "max-forwards",
    "origin",
    "proxy-authorization",
    "range",
    "referer",
    "retry-after",
    "set-cookie",
    "user-agent",
];

/// Collects the names that a node reads, and tells whether it reads any other too.
fn declared<'g>(graph: &'g Graph, id: Id, names: &mut Vec<&'g str>, levels: usize) -> bool {
    let id = graph.core(id);
    let inner: Vec<_> = match (graph.is_leaf(id).then(|| graph.probed(id)?.want), graph[id].clauses.last()) {
        (Some(Some(TypeHint::Struct(fields))), _) => {
            names.extend(fields);
            Vec::new()
        }
        (None, Some(Clause::Object(object))) => {
            names.extend(object.properties.iter().flat_map(|property| property.names()));
            object.properties.iter().filter(|it| it.has(Field::FLATTENED)).map(|it| it.node).collect()
        }
        (None, Some(Clause::Tagged(tagged))) if tagged.tag().is_some() => {
            names.extend(tagged.tag());
            tagged.cases.iter().map(|case| case.content).collect()
        }
        (None, Some(Clause::Choice(choice))) => choice.branches.clone(),
        _ => return true,
    };
    levels == 0 || inner.into_iter().filter(|id| declared(graph, *id, names, levels - 1)).count() > 0
}

/// The headers that the type reads, under its own spelling. Others are not its business, even under `strict()`.
/// With `takes_json`, a JSON array is left for the decoder to read.
pub(super) fn document(graph: &Graph, lines: &Lines, takes_json: bool) -> Result<Document<'static>, RawReport> {
    let mut names = Vec::new();
    let mut faults = RawReport::new();
    let reads_all = declared(graph, graph.root, &mut names, 8);
    let mut headers = Vec::<(&str, Vec<&str>)>::new();
    let mut positions = HashMap::new();
    for (sent, value) in lines {
        let known = names.iter().copied().find(|name| name.eq_ignore_ascii_case(sent));
        let Some(name) = known.or(reads_all.then_some(sent)) else { continue };
        let at = *positions.entry(name).or_insert_with(|| {
            headers.push((name, Vec::new()));
            headers.len() - 1
        });
        match core::str::from_utf8(value) {
            Ok(value) => headers[at].1.push(value),
            Err(_) => faults.push(Issue::with(&m::ENCODING, "UTF-8").at(name)),
        }
    }
    faults.into_result()?;
    let mut builder = Builder::new(usize::MAX);
    builder.enter(Tag::Object, 0, 0..0);
    for (name, lines) in headers {
        builder.text(name, KEY, 0..0);
        let kinds = graph.node_named(name).map_or(Kinds::ALL, |id| graph.kinds(id));
        let is_json = takes_json && lines[0].starts_with(['[', '{']);
        add_value(&name.to_ascii_lowercase(), &lines, if is_json { Kinds::ALL } else { kinds }, &mut builder);
    }
    builder.close(0);
    Ok(builder.finish(Dialect::Query).into())
}

/// Several lines mean the same as one with commas (RFC 9110, 5.3), so they are divided for a list and joined for text.
fn add_value(name: &str, lines: &[&str], kinds: Kinds, builder: &mut Builder) {
    let (items, flags) = match (kinds.has(Kinds::ARRAY), kinds.has(Kinds::STRING), SINGLE.contains(&name)) {
        // HTTP/2 may send each cookie on a line of its own.
        _ if name == "cookie" => return builder.text(&lines.join("; "), 0, 0..0),
        (true, false, false) => (lines.iter().flat_map(|line| items(name, line)).collect(), 0),
        (false, true, false) => return builder.text(&lines.join(", "), 0, 0..0),
        _ if lines.len() == 1 => return builder.text(lines[0], 0, 0..0),
        _ => (lines.to_vec(), REPEATED),
    };
    builder.enter(Tag::Array, flags, 0..0);
    for item in items {
        builder.text(item, 0, 0..0);
    }
    builder.close(0);
}

/// The items of a list (RFC 9110, 5.6.1). A quoted string is kept whole, as are a link's target and a proxy's comment.
fn items<'a>(name: &str, line: &'a str) -> impl Iterator<Item = &'a str> {
    let mut closing = None;
    let mut is_escaped = false;
    let is_comma = move |c: char| {
        match (c, closing) {
            _ if core::mem::take(&mut is_escaped) => {}
            ('\\', Some('"' | ')')) => is_escaped = true,
            (_, Some(end)) => closing = (c != end).then_some(end),
            ('"', None) => closing = Some('"'),
            ('<', None) if name == "link" => closing = Some('>'),
            ('(', None) if name == "via" => closing = Some(')'),
            _ => return c == ',',
        }
        false
    };
    line.split(is_comma).map(|item| item.trim_matches([' ', '\t'])).filter(|item| !item.is_empty())
}

/// Takes out of a report whatever it tells of the values of secret headers.
pub(super) fn conceal(mut report: Report) -> Report {
    for issue in &mut report.issues {
        if matches!(issue.path.segments().next(), Some(Segment::Key(name)) if is_secret_header(name)) {
            *issue = gate::redact(issue.clone());
        }
    }
    report
}
