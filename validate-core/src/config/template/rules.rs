//! A value's type and rules in words, which are those of the issues that it would get.

use crate::document::Kinds;
use crate::document::de_error::TypeHint;
use crate::graph::{Clause, Graph, Id};
use crate::report::message::{self as m, Message};
use crate::report::{Issue, Param};
use crate::rules::bounds::Op;
use crate::validate::info::{Field, RuleInfo, Style};
use std::string::{String, ToString};
use std::vec::Vec;

/// What kind of value a node takes, such as "list of strings".
pub(super) fn kind(graph: &Graph, id: Id) -> String {
    let word = |id: Id| match graph.kinds(id).without(Kinds::NULL) {
        kinds if kinds == Kinds::ALL.without(Kinds::NULL) || kinds == Kinds::NONE => "value".into(),
        kinds => kinds.names().join(" or ").replace("array", "list").replace("object", "table"),
    };
    match graph[graph.core(id)].clauses.last() {
        Some(Clause::Array { rest: Some(item), .. }) if !word(*item).contains(' ') => {
            std::format!("list of {}s", word(*item))
        }
        Some(Clause::Map { value, .. }) if !word(*value).contains(' ') => std::format!("table of {}s", word(*value)),
        _ => word(id),
    }
}

/// The rules of a field and of the types that it wraps, each as "must …".
pub(super) fn of(graph: &Graph, id: Id) -> Vec<String> {
    let mut words = Vec::new();
    let core = graph.core(id);
    // The rules of a type that serde converts from never run.
    for (owner, node) in graph.chain(id).take_while(|(_, node)| !matches!(node.clauses[..], [Clause::Converted(_)])) {
        let Some(typed) = &node.typed else { continue };
        // Under `with`, the rules are about a value that may look nothing like what is written.
        let subject = Some(id).filter(|_| !typed.field.is_some_and(|field| field.has(Field::CUSTOM_READER)));
        // A type's pattern is for schemas, and says nothing that its format does not.
        let is_said = |rule: &&RuleInfo| !typed.is_known || !matches!(rule, RuleInfo::Named("pattern", _));
        let rules = RuleInfo::conjuncts(typed.rules, true).into_iter().filter(is_said);
        words.extend(rules.filter_map(|rule| one(graph, owner, rule, subject)));
    }
    match &graph[core].clauses[..] {
        [Clause::Tagged(tagged)] if tagged.tag().is_none() && tagged.cases.iter().all(|case| !case.variant.other) => {
            let names = tagged.cases.iter().filter(|case| case.variant.style == Style::Unit);
            let names: Vec<_> = names.map(|case| case.variant.wire.name).collect();
            let or = if names.len() < tagged.cases.len() { ", or a table with one of the keys below" } else { "" };
            words.extend((!names.is_empty()).then(|| one_of(names) + or));
        }
        _ => {
            if let Some(TypeHint::Enum(names)) =
                graph.probed(core).and_then(|probed| probed.want).filter(|_| graph.is_leaf(core))
            {
                words.push(one_of(names.to_vec()));
            }
        }
    }
    words.dedup();
    words
}

pub(super) fn one_of(names: Vec<&'static str>) -> String {
    say(&m::ONE_OF, Some(names.into()))
}

/// Whether a rule refuses `None`.
pub(super) fn demands_value(graph: &Graph, id: Id) -> bool {
    let rules = graph[id].typed.as_ref().map_or(&[][..], |typed| typed.rules);
    RuleInfo::conjuncts(rules, true).iter().any(|rule| matches!(rule, RuleInfo::Present(true)))
}

fn say(row: &'static Message, argument: Option<Param>) -> String {
    argument.map_or(Issue::of(row), |argument| Issue::with(row, argument)).message().to_string()
}

fn all(graph: &Graph, owner: Id, rules: &[RuleInfo], id: Option<Id>) -> Vec<String> {
    RuleInfo::conjuncts(rules, true).into_iter().filter_map(|rule| one(graph, owner, rule, id)).collect()
}

/// One of the rules of the node `owner`, which is about a value of the node `id`.
fn one(graph: &Graph, owner: Id, rule: &RuleInfo, id: Option<Id>) -> Option<String> {
    let row = |name: &str| m::ALL.iter().copied().find(|row| row.id == name);
    let joined =
        |rules: &[RuleInfo], id| Some(all(graph, owner, rules, id).join(" and ")).filter(|words| !words.is_empty());
    let inside = id.and_then(|id| graph[graph.core(id)].clauses.last());
    Some(match (rule, inside) {
        (RuleInfo::Each(rules), Some(Clause::Array { rest: Some(item), .. } | Clause::Map { value: item, .. })) => {
            std::format!("each {}", joined(rules, Some(*item))?)
        }
        (RuleInfo::Each(rules), _) => std::format!("each {}", joined(rules, None)?),
        (RuleInfo::Keys(rules), Some(Clause::Map { key, .. })) => {
            std::format!("each key {}", joined(rules, Some(*key))?)
        }
        (RuleInfo::Any(rules), _) => {
            let branches = rules.iter().map(|rule| joined(core::slice::from_ref(rule), id));
            branches.collect::<Option<Vec<_>>>()?.join(", or ")
        }
        (RuleInfo::Not(rules), _) if !graph.shows_negation(owner, rules) => one(graph, owner, &RuleInfo::Opaque, id)?,
        (RuleInfo::Not(rules), _) => std::format!("must break the rule: {}", joined(rules, id)?),
        (RuleInfo::Present(false), _) => say(&m::ABSENT, None),
        (RuleInfo::Flag(name), _) => say(row(name).filter(|row| row.params.is_empty())?, None),
        (RuleInfo::Named(name, argument), _) => match graph.shown_argument(owner, name, argument) {
            Some(argument) => say(if *name == "written" { &m::FORMAT } else { row(name)? }, Some(written(argument)?)),
            None => return one(graph, owner, &RuleInfo::Opaque, id),
        },
        (RuleInfo::Opaque | RuleInfo::OpaqueLimit { .. }, _) => "must pass a further check".into(),
        _ => {
            let (op, bound) = rule.bound()?;
            let Some(bound) = graph.shown_argument(owner, op.name(), bound).and_then(written) else {
                return one(graph, owner, &RuleInfo::Opaque, id);
            };
            // Text with bounds is measured by its length only if its type is no date, decimal or the like.
            let is_text = |id: Id| {
                graph[graph.core(id)]
                    .typed
                    .as_ref()
                    .is_some_and(|typed| typed.is_known && matches!(typed.rules, [] | [RuleInfo::Flag("secret")]))
            };
            let kinds = id
                .filter(|_| bound.as_number().is_some())
                .map(|id| (graph.kinds(id).without(Kinds::NULL), is_text(id)));
            let row = match (op, kinds) {
                (Op::Min, Some((Kinds::STRING, true) | (Kinds::ARRAY | Kinds::OBJECT, _))) if bound == 1.into() => {
                    &m::EMPTY
                }
                (Op::Min, Some((Kinds::STRING, true))) => &m::MIN_CHARS,
                (Op::Max, Some((Kinds::STRING, true))) => &m::MAX_CHARS,
                (Op::Min, Some((Kinds::ARRAY | Kinds::OBJECT, _))) => &m::MIN_ITEMS,
                (Op::Max, Some((Kinds::ARRAY | Kinds::OBJECT, _))) => &m::MAX_ITEMS,
                (Op::Len, Some((Kinds::ARRAY | Kinds::OBJECT, _))) => &m::SHORT_ITEMS,
                (Op::Len, _) => &m::SHORT_CHARS,
                (Op::Min, _) => &m::MIN,
                (Op::Max, _) => &m::MAX,
                (Op::Gt, _) => &m::GT,
                (Op::Lt, _) => &m::LT,
            };
            say(row, Some(bound))
        }
    })
}

fn written(argument: Param) -> Option<Param> {
    (argument != Param::Null).then_some(argument)
}
