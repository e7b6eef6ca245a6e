//! A value's type and rules in words, which are those of the issues that it would get.

use crate::document::Kinds;
use crate::document::de_error::TypeHint;
use crate::graph::{Clause, Graph, Id};
use crate::report::message::{self as m, Message};
use crate::report::{Issue, Param, condition};
use crate::rules::bounds::Op;
use crate::rules::formats::table::Format;
use crate::validate::info::{Argument, Field, Notation, Relation, RuleInfo, Style};
use std::string::{String, ToString};
use std::vec::Vec;

const FURTHER: &str = "must pass a further check";

/// Whose rules are being said.
#[derive(Clone, Copy)]
struct Owner {
    /// The node that they are written on, beside which the fields of a condition are.
    field: Id,
    /// The same, or the field that a `field(…)` names. Its secrecy decides what may be said.
    part: Id,
}

/// What kind of value a node takes, such as "list of strings".
pub(super) fn kind(graph: &Graph, id: Id) -> String {
    let own = graph.notation(id);
    let word = |id: Id| match graph.kinds(id).without(Kinds::NULL) {
        _ if graph.notation(id) == Some(Notation::Duration) => "duration".into(),
        Kinds::INTEGER if graph.notation(id).or(own) == Some(Notation::ByteSize) => "size".into(),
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

/// Whether a node takes some value that is neither a list nor a table.
pub(super) fn may_be_scalar(graph: &Graph, id: Id) -> bool {
    let is_duration = |id: &Id| graph.notation(*id) == Some(Notation::Duration);
    graph.kinds(id).has(Kinds::STRING | Kinds::NUMBER | Kinds::BOOLEAN)
        || is_duration(&id)
        || graph.branches(id).iter().any(is_duration)
}

/// The rules of a field and of the types that it wraps, each as "must …".
pub(super) fn of(graph: &Graph, id: Id) -> Vec<String> {
    let mut words = Vec::new();
    let core = graph.core(id);
    // The rules of a type that serde converts from never run.
    for (owner, node) in graph.chain(id).take_while(|(_, node)| !matches!(node.clauses[..], [Clause::Converted(_)])) {
        let Some(typed) = &node.typed else { continue };
        let owner = Owner { field: owner, part: owner };
        // Under `with`, the rules are about a value that may look nothing like what is written.
        let subject = Some(id).filter(|_| !typed.field.is_some_and(|field| field.has(Field::CUSTOM_READER)));
        words.extend(typed.leaf.written().map(|form| say(&m::FORMAT, Some(form.into()))));
        // A type's pattern is for schemas, and says nothing that its format does not.
        let is_said = |rule: &&RuleInfo| !typed.is_known || !matches!(rule, RuleInfo::Relation(Relation::Pattern, _));
        let rules = listed(typed.rules).into_iter().filter(is_said);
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
    graph[id].typed.as_ref().is_some_and(|typed| is_required(typed.rules))
}

fn is_required(rules: &[RuleInfo]) -> bool {
    RuleInfo::conjuncts(rules, true).iter().any(|rule| matches!(rule, RuleInfo::Present(true)))
}

fn say(row: &'static Message, argument: Option<Param>) -> String {
    let issue = argument.map_or(Issue::of(row), |argument| Issue::with(row, argument));
    // A template is where the choices are looked up, so it lists them all.
    m::render(&row.english.replace(":few}", ":q}"), issue.params())
}

/// The message of a rule whose argument is that other field.
fn beside(row: &'static Message, field: &'static str) -> String {
    crate::gate::name_argument(Issue::of(row), Some(field), false).message().to_string()
}

fn all(graph: &Graph, owner: Owner, rules: &[RuleInfo], id: Option<Id>) -> Vec<String> {
    listed(rules).into_iter().filter_map(|rule| one(graph, owner, rule, id)).collect()
}

/// The rules that must all hold. The words for a URL's schemes say its format too.
fn listed(rules: &[RuleInfo]) -> Vec<&RuleInfo> {
    let mut rules = RuleInfo::conjuncts(rules, true);
    if rules.iter().any(|rule| matches!(rule, RuleInfo::Schemes(_))) {
        rules.retain(|rule| !matches!(rule, RuleInfo::Format(Format::Url)));
    }
    rules
}

/// The rules under a `when`, with its condition after those of each `when` around it. One that may not be told is `None`.
fn conditional(
    graph: &Graph,
    owner: Owner,
    rules: &[RuleInfo],
    id: Option<Id>,
    conditions: &[Option<Param>],
) -> Vec<String> {
    let mut own: Vec<_> = is_required(rules).then(|| say(&m::MISSING, None)).into_iter().collect();
    let mut nested = Vec::new();
    for rule in listed(rules) {
        match rule {
            RuleInfo::When { condition, rules, .. } => {
                let conditions = [conditions, &[graph.shown_condition(owner.field, condition)]].concat();
                nested.extend(conditional(graph, owner, rules, id, &conditions));
            }
            _ => own.extend(one(graph, owner, rule, id)),
        }
    }
    if !own.is_empty() {
        let when = conditions.iter().cloned().collect::<Option<_>>().map(|all| condition::joined("all", all));
        let framed = when.and_then(|when| condition::framed(&own.join(" and "), &when, &condition::english));
        nested.insert(0, framed.unwrap_or(FURTHER.into()));
    }
    nested
}

/// One of the rules of the node `owner`, which is about a value of the node `id`.
fn one(graph: &Graph, owner: Owner, rule: &RuleInfo, id: Option<Id>) -> Option<String> {
    let joined =
        |rules: &[RuleInfo], id| Some(all(graph, owner, rules, id).join(" and ")).filter(|words| !words.is_empty());
    let inside = id.and_then(|id| graph[graph.core(id)].clauses.last());
    let item = match inside {
        Some(Clause::Array { rest: Some(item), .. } | Clause::Map { value: item, .. }) => Some(*item),
        _ => None,
    };
    // The bounds of a list of sizes count its items.
    let notation =
        id.filter(|id| graph.is_leaf(graph.core(*id))).and_then(|id| graph.notation(id).or(graph.notation(owner.part)));
    let in_units = |argument: Param| match notation {
        Some(notation) => notation.argument(argument),
        None => argument,
    };
    Some(match rule {
        // Any number but 1 gives the usual wording for the unit.
        RuleInfo::Bound(op, Argument::Field(name)) => beside(row_of_bound(graph, *op, &2.into(), id), name),
        RuleInfo::Relation(relation, Argument::Field(name)) => beside(relation.message(), name),
        RuleInfo::When { condition, rules, .. } => {
            let words = conditional(graph, owner, rules, id, &[graph.shown_condition(owner.field, condition)]);
            (!words.is_empty()).then(|| words.join("; "))?
        }
        RuleInfo::Bound(op, bound) => match graph.shown_bound(bound).and_then(written) {
            Some(bound) => say(row_of_bound(graph, *op, &bound, id), Some(in_units(bound))),
            None => FURTHER.into(),
        },
        RuleInfo::Relation(relation, argument) => match graph.shown_argument(owner.part, *relation, argument) {
            Some(argument) => say(relation.message(), Some(in_units(written(argument)?))),
            None => FURTHER.into(),
        },
        RuleInfo::Format(format) => say(format.message(), None),
        RuleInfo::Time(tense) => say(tense.message(), None),
        RuleInfo::Exists(kind) => say(kind.message(), None),
        RuleInfo::Schemes(schemes) => say(&m::URL_SCHEME, graph.shown_bound(schemes)),
        RuleInfo::Finite => say(&m::FINITE, None),
        RuleInfo::Unique => say(&m::UNIQUE, None),
        RuleInfo::Present(false) => say(&m::ABSENT, None),
        RuleInfo::All(rules) | RuleInfo::Worded(rules) | RuleInfo::OnChange(rules) => joined(rules, id)?,
        RuleInfo::Each(rules) => std::format!("each {}", joined(rules, item)?),
        RuleInfo::Keys(rules) => {
            let Clause::Map { key, .. } = inside? else { return None };
            std::format!("each key {}", joined(rules, Some(*key))?)
        }
        RuleInfo::Field(name, rules) => {
            let property = id.and_then(|id| graph.inner_field(id, name));
            let subject = property.filter(|property| !property.has(Field::CUSTOM_READER)).map(|property| property.node);
            let part = property.map_or(owner.part, |property| property.node);
            let mut words = all(graph, Owner { part, ..owner }, rules, subject);
            // A flattened field has no key, and its own fields stand beside the others.
            if property.is_some_and(|property| property.has(Field::FLATTENED)) {
                words.extend(is_required(rules).then(|| FURTHER.into()));
                return (!words.is_empty()).then(|| words.join(" and "));
            }
            if is_required(rules) {
                words.insert(0, say(&m::MISSING, None));
            }
            let key = property.map_or(name.wire, |property| &property.name);
            (!words.is_empty()).then(|| std::format!("{key:?} {}", words.join(" and ")))?
        }
        RuleInfo::UniqueBy(name) => {
            let property = item.and_then(|item| graph.inner_field(item, name));
            std::format!(
                "each {:?} {}",
                property.map_or(name.wire, |property| &property.name),
                say(&m::UNIQUE_BY, None)
            )
        }
        RuleInfo::Count(rules, bounds) => {
            let mut words = Vec::new();
            for (op, bound) in bounds.iter().filter_map(RuleInfo::bound) {
                words.push(say(
                    if op == Op::Min { &m::MIN_CONTAINS } else { &m::MAX_CONTAINS },
                    graph.shown_bound(bound),
                ));
            }
            match joined(rules, item).filter(|_| graph.shows_negation(owner.part, rules, item)) {
                Some(matching) => std::format!("{} (to match: {matching})", words.join(" and ")),
                None => words.join(" and "),
            }
        }
        RuleInfo::Reused(_) => joined(core::slice::from_ref(rule), id)?,
        RuleInfo::Any(rules) => {
            let branches = rules.iter().map(|rule| joined(core::slice::from_ref(rule), id));
            branches.collect::<Option<Vec<_>>>()?.join(", or ")
        }
        RuleInfo::Not(rules) if graph.shows_negation(owner.part, rules, id) => {
            std::format!("must break the rule: {}", joined(rules, id)?)
        }
        RuleInfo::Not(_)
        | RuleInfo::Bytes(..)
        | RuleInfo::Utf16(..)
        | RuleInfo::Opaque
        | RuleInfo::OpaqueLimit { .. }
        | RuleInfo::RunTime(_) => FURTHER.into(),
        // An entry has a mark of its own for `required`. The others are no rules of a field.
        RuleInfo::Present(true) | RuleInfo::Group(..) | RuleInfo::Sanitizer(_) => return None,
    })
}

/// The message of a bound on a value of the node `id`.
fn row_of_bound(graph: &Graph, op: Op, bound: &Param, id: Option<Id>) -> &'static Message {
    // A bound that is a date begins with a day. Of one that is another field, only the type tells.
    let is_day = bound.as_str().and_then(|text| text.get(..10)).is_some_and(|day| crate::rules::date(day).is_ok());
    if is_day || id.is_some_and(|id| graph[graph.core(id)].moment.is_some()) {
        return op.date_message();
    }
    let (mut is_text, mut is_collection) = (false, false);
    if let (Some(id), Some(_)) = (id, bound.as_number()) {
        let kinds = graph.kinds(id).without(Kinds::NULL);
        // Text is measured by its length only if its type is no date, decimal or the like.
        is_text =
            kinds == Kinds::STRING && graph[graph.core(id)].typed.as_ref().is_some_and(|typed| typed.is_free_form());
        is_collection = kinds == Kinds::ARRAY || kinds == Kinds::OBJECT;
    }
    match op {
        Op::Min if (is_text || is_collection) && *bound == 1.into() => &m::EMPTY,
        Op::Min if is_text => &m::MIN_CHARS,
        Op::Max if is_text => &m::MAX_CHARS,
        Op::Min if is_collection => &m::MIN_ITEMS,
        Op::Max if is_collection => &m::MAX_ITEMS,
        Op::Len if is_collection => &m::SHORT_ITEMS,
        Op::Len => &m::SHORT_CHARS,
        Op::Min => &m::MIN,
        Op::Max => &m::MAX,
        Op::Gt => &m::GT,
        Op::Lt => &m::LT,
    }
}

fn written(argument: Param) -> Option<Param> {
    (argument != Param::Null).then_some(argument)
}
