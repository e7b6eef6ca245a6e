//! A request's headers as a document.

use crate::document::Document;
use crate::document::de_error::TypeHint;
use crate::document::formats::pairs::Pairs;
use crate::document::tree::Dialect;
use crate::gate::{self, is_secret_header};
use crate::graph::{Clause, Graph, Id};
use crate::report::message as m;
use crate::report::{Issue, Report, Segment};
use crate::validate::info::Field;
use std::string::String;
use std::vec::Vec;

/// Each header's name in lower case, and its value.
pub(super) type Lines = Vec<(String, Vec<u8>)>;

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
pub(super) fn document(graph: &Graph, lines: &Lines) -> Result<Document<'static>, Report> {
    let (mut names, mut pairs, mut faults) = (Vec::new(), Pairs::new(1, 0..0), Report::new());
    let reads_all = declared(graph, graph.root, &mut names, 8);
    // HTTP/2 may send each cookie on a line of its own.
    let cookies: Vec<_> = lines.iter().filter(|(name, _)| name == "cookie").map(|(_, value)| &value[..]).collect();
    let cookie = (!cookies.is_empty()).then(|| ("cookie", cookies.join(&b"; "[..])));
    let others = lines.iter().filter(|(name, _)| name != "cookie").map(|(name, value)| (&**name, value.clone()));
    for (sent, value) in others.chain(cookie) {
        let known = names.iter().copied().find(|name| name.eq_ignore_ascii_case(sent));
        let Some(name) = known.or(reads_all.then_some(sent)) else { continue };
        match String::from_utf8(value) {
            Ok(value) => pairs.insert([(Some(name.into()), 0..0)], value)?,
            Err(_) => faults.push(Issue::with(&m::ENCODING, "UTF-8").at(name)),
        }
    }
    if faults.is_empty() { Ok(pairs.build().finish(Dialect::Query).into()) } else { Err(faults) }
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
