//! What the keywords of a loaded schema do to a value, beyond the clauses that types have too.

mod applicators;
mod guide;
mod pattern;
mod unevaluated;
mod values;

pub(super) use applicators::{Applicator, Patterned};
pub(super) use guide::add_guides;
pub(super) use pattern::Matcher;
pub(super) use unevaluated::Unevaluated;
pub(super) use values::{Format, Listed, Test};

use crate::document::Kinds;
use crate::graph::assertion::Assertion;
use crate::graph::{Clause, Graph, Id, Keyword, Rest};
use core::any::Any;
use std::boxed::Box;

pub(super) fn clause(keyword: impl Keyword) -> Clause {
    Clause::Keyword(Box::new(keyword))
}

/// The keyword in a clause, if it is of that type.
fn keyword<K: Keyword>(clause: &Clause) -> Option<&K> {
    let Clause::Keyword(keyword) = clause else { return None };
    (&**keyword as &dyn Any).downcast_ref()
}

/// Whether the clause declares the fields of an object, or refuses those that are not declared.
pub(super) fn declares_fields(clause: &Clause) -> bool {
    match (clause, keyword(clause), keyword::<Unevaluated>(clause)) {
        (Clause::Object(object), ..) => !object.properties.is_empty() || object.rest == Rest::Refused,
        (_, Some(Applicator::Patterned(patterned)), _) => patterned.rest == Rest::Refused,
        (.., Some(unevaluated)) => unevaluated.kind == Kinds::OBJECT && unevaluated.rest.is_none(),
        _ => false,
    }
}

/// Works out for each node what the type of a value alone decides. `order` has a node after those that it applies in place.
pub(super) fn settle_kinds(graph: &mut Graph, order: &[Id]) {
    /// A node that expands to more than this is left to the walk, whose limit on steps then holds for every value.
    const MAX_EXPANSION: usize = 1 << 20;
    let mut expansions = std::vec![1_usize; graph.nodes.len()];
    for &id in order {
        let node = &graph[id];
        let applied = node.clauses.iter().flat_map(Clause::in_place);
        expansions[id] = applied.fold(1, |sum: usize, other| sum.saturating_add(expansions[other]));
        if expansions[id] > MAX_EXPANSION {
            continue;
        }
        let (mut passes, mut may_pass) = (node.kinds, with_whole_decimals(node.kinds));
        for clause in &node.clauses {
            let (sure, possible) = decided(graph, clause);
            (passes, may_pass) = (passes.and(sure), may_pass.and(possible));
        }
        let stands_for = match node.clauses[..] {
            [Clause::Same(target)]
                if node.marks().is_none() && [Kinds::ALL, graph[target].kinds].contains(&node.kinds) =>
            {
                graph[target].stands_for.or(Some(target))
            }
            _ => None,
        };
        let node = &mut graph.nodes[id];
        (node.passes, node.may_pass, node.stands_for) = (passes, may_pass, stands_for);
    }
}

/// 1.0 is an integer, and equals 1.
fn with_whole_decimals(kinds: Kinds) -> Kinds {
    if kinds.has(Kinds::NUMBER) { kinds | Kinds::NUMBER } else { kinds }
}

/// The types that surely pass a clause, and those that may.
fn decided(graph: &Graph, clause: &Clause) -> (Kinds, Kinds) {
    let only_for = |kinds| (Kinds::ALL.without(kinds), Kinds::ALL);
    match (clause, keyword::<Test>(clause), keyword::<Applicator>(clause), keyword::<Unevaluated>(clause)) {
        (Clause::Assert(Assertion::Never(_)), ..) => (Kinds::NONE, Kinds::NONE),
        (Clause::Assert(Assertion::Bound(kinds, ..)), ..) => only_for(*kinds),
        (Clause::Object(_), ..) => only_for(Kinds::OBJECT),
        (Clause::Array { .. }, ..) => only_for(Kinds::ARRAY),
        (Clause::Same(id), ..) => (graph[*id].passes, graph[*id].may_pass),
        (Clause::Choice(choice), ..) => {
            let (mut sure, mut once, mut twice) = (Kinds::NONE, Kinds::NONE, Kinds::NONE);
            for branch in choice.branches.iter().map(|id| &graph[*id]) {
                (sure, twice, once) = (sure | branch.passes, twice | once.and(branch.may_pass), once | branch.may_pass);
            }
            (if choice.exclusive { sure.without(twice) } else { sure }, once)
        }
        (_, Some(Test::Among(listed)), ..) => (Kinds::NONE, with_whole_decimals(listed.kinds())),
        (_, Some(test), ..) => only_for(test.concerns()),
        (_, _, Some(applicator), _) => only_for(applicator.concerns()),
        (.., Some(unevaluated)) => only_for(unevaluated.kind),
        _ => only_for(Kinds::ALL),
    }
}
