//! Fits a route's parameters to a type: a struct, a tuple or one value.

use super::config::Shared;
use crate::decode::graph;
use crate::document::Kinds;
use crate::document::de_error::TypeHint;
use crate::document::formats::flat::Flat;
use crate::document::formats::route::{Route, Taken};
use crate::graph::Graph;
use crate::report::{Issue, Path, Report, Segment};
use crate::validate::Model;
use serde_core::de::DeserializeOwned;

/// With `takes_first`, a tuple may take only the first of the parameters.
pub(super) async fn decode<T: DeserializeOwned + Model<Context: Sync>>(
    config: &Shared,
    parameters: &[(&str, &str)],
    takes_first: bool,
    context: &T::Context,
) -> Result<T, Report> {
    let route = fitted(graph::<T, T::Context>(), parameters, takes_first)?;
    let decoded = config.decoder.context(context).decode_async::<T>(Ok(Flat::Route(route).into())).await;
    decoded.map_err(|report| named(route, report))
}

/// The parameters as the type takes them.
fn fitted<'p>(graph: &Graph, mut parameters: &'p [(&'p str, &'p str)], takes_first: bool) -> Result<Route<'p>, Issue> {
    let probed = graph.probed(graph.root);
    let want = probed.and_then(|probed| probed.want);
    // The usual types need no further look at the graph.
    let kinds = match want {
        Some(want @ (TypeHint::Struct(_) | TypeHint::Integer(_) | TypeHint::TEXT)) => want.kinds(),
        Some(TypeHint::Tuple(_)) if graph.item_of(graph.root).is_none() => Kinds::ARRAY,
        _ if graph.takes_pairs() => return Ok(Route { parameters, taken: Taken::AsPairs }),
        _ => graph.kinds(graph.root),
    };
    let length = if let Some(TypeHint::Tuple(length)) = want { Some(length) } else { None };
    if takes_first && let Some(first) = length.and_then(|length| parameters.get(..length)) {
        parameters = first;
    }
    let taken = if kinds.has(Kinds::OBJECT) && !(kinds.has(Kinds::STRING) && parameters.len() == 1) {
        Taken::ByName
    } else if kinds.without(Kinds::NULL) == Kinds::ARRAY {
        Taken::AsList
    } else if parameters.len() == 1 {
        return Ok(Route { parameters, taken: Taken::Alone });
    } else {
        return Err(Issue::unchecked("the route must have exactly one parameter for this type"));
    };
    if length.is_some_and(|length| length != parameters.len()) {
        return Err(Issue::unchecked("the route must have a parameter for each value of the tuple"));
    }
    Ok(Route { parameters, taken })
}

/// Puts the parameters' names in place of a tuple's positions, or of no path at all.
fn named(Route { parameters, taken }: Route<'_>, mut report: Report) -> Report {
    for issue in &mut report.issues {
        let index = match (taken, issue.path.segments().next()) {
            (Taken::Alone, _) => 0,
            (Taken::AsList, Some(Segment::Index(index))) => index,
            (Taken::AsList | Taken::ByName | Taken::AsPairs, _) => continue,
        };
        if let Some((name, _)) = parameters.get(index) {
            issue.path = Path::root().join(*name);
        }
    }
    report
}
