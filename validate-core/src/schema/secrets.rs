//! Which values of a document may be shown.

use super::document::tree::KEY;
use super::document::{Doc, View};
use super::graph::{Id, Step};
use super::walk::Walker;
use super::walk::survey::Edge;
use crate::report::{Issue, Report};
use crate::validate::facts::Field;
use core::cell::Cell;
use std::vec::Vec;

/// For each node of the tree, whether it must be hidden. `None` if the type has no secrets.
///
/// A value is shown only if it is known to be no secret, since a mistyped key or a value in the
/// wrong place may hold one too.
pub(crate) fn hidden<'a>(walker: &'a Walker<'a>, report: &Report) -> Option<Vec<bool>> {
    let (graph, tree) = (walker.graph, walker.tree);
    if !graph.has_secrets {
        // A hand-written `Validate` has led to a secret, and there is no telling where others are.
        return report.iter().any(Issue::is_secret).then(|| {
            (0..tree.len() as u32).map(|index| !tree.view(index).is_container() && !tree.has(index, KEY)).collect()
        });
    }
    let (shown, secret) = (std::vec![Cell::new(false); tree.len()], std::vec![Cell::new(false); tree.len()]);
    let mark = |marks: &[Cell<bool>], index: usize| marks.get(index).into_iter().for_each(|mark| mark.set(true));
    let visit = |id: Id, doc: &Doc<'_>, inherited: bool| {
        let node = &graph[id];
        let is_marked =
            node.typed.as_ref().and_then(|typed| typed.marks()).is_some_and(|field| field.has(Field::SECRET));
        let is_unknown = graph.is_leaf(id) && node.derived().is_some() && graph.holds_secret(id);
        match doc.cursor() {
            Some(cursor) if (is_marked || is_unknown) && !inherited => {
                let entries = cursor
                    .members()
                    .flat_map(|member| member..tree.extent(member + u32::from(tree.has(member, KEY))).end);
                entries.chain([cursor.index]).for_each(|index| mark(&secret, index as usize));
            }
            _ if !graph.is_leaf(id)
                && node.steps.last().and_then(Step::alias).is_some()
                && doc.view().is_container() => {}
            _ if matches!(node.steps[..], [Step::Map { key, .. }] if graph.holds_secret(key)) => {}
            Some(cursor) if matches!(doc.view(), View::Object) => {
                cursor.members().for_each(|key| mark(&shown, key as usize))
            }
            _ if graph.is_leaf(id)
                || matches!(node.steps[..], [Step::Tagged(_)])
                || matches!(doc.view(), View::Null) =>
            {
                mark(&shown, doc.identity())
            }
            _ => {}
        }
        inherited || is_marked || is_unknown
    };
    walker.survey(true, false, visit, |edge, _| {
        if let Edge::Tag(_, Some(name)) = edge {
            mark(&shown, name.identity());
        }
    });
    let is_hidden =
        |index: u32| !tree.view(index).is_container() && (secret[index as usize].get() || !shown[index as usize].get());
    Some((0..tree.len() as u32).map(is_hidden).collect())
}
