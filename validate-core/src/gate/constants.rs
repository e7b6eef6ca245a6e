//! What a schema, a template or an explanation may show of the values that are written in a type.

use super::{Mask, Sensitive, passwords};
use crate::collect::CollectVec;
use crate::document::{MAX_DEPTH, value};
use crate::graph::walk::{Options, Walker};
use crate::graph::{Clause, Graph, Id, Node};
use crate::report::Param;
use crate::validate::info::{Argument, Field, Relation, RuleInfo};
use serde_json::Value;
use std::vec::Vec;

/// Whether the argument tells only of a value's size or form, and never what the value is or is not.
fn is_harmless(relation: Relation) -> bool {
    match relation {
        Relation::MultipleOf
        | Relation::Pattern
        | Relation::Contains
        | Relation::StartsWith
        | Relation::EndsWith
        | Relation::ContentType
        | Relation::UuidVersion
        | Relation::Parses => true,
        Relation::Eq | Relation::Ne | Relation::OneOf | Relation::NoneOf | Relation::DoesNotContain => false,
    }
}

/// Whether `not` around the rule says nothing of what a value is not, beyond its form.
fn is_harmless_when_negated(rule: &RuleInfo) -> bool {
    match rule {
        RuleInfo::Format(_) | RuleInfo::Time(_) | RuleInfo::Finite | RuleInfo::Unique | RuleInfo::Present(_) => true,
        RuleInfo::Exists(_) | RuleInfo::Schemes(_) => true,
        RuleInfo::All(inner) | RuleInfo::Worded(inner) | RuleInfo::OnChange(inner) => {
            inner.iter().all(is_harmless_when_negated)
        }
        RuleInfo::Bound(..)
        | RuleInfo::Bytes(..)
        | RuleInfo::Utf16(..)
        | RuleInfo::Relation(..)
        | RuleInfo::Group(..)
        | RuleInfo::Each(_)
        | RuleInfo::Keys(_)
        | RuleInfo::Field(..)
        | RuleInfo::UniqueBy(_)
        | RuleInfo::Count(..)
        | RuleInfo::Reused(_)
        | RuleInfo::Any(_)
        | RuleInfo::Not(_)
        | RuleInfo::When { .. }
        | RuleInfo::Opaque
        | RuleInfo::OpaqueLimit { .. }
        | RuleInfo::Sanitizer(_)
        | RuleInfo::RunTime(_) => false,
    }
}

impl Graph {
    /// The argument of a bound, which may be shown for a secret too.
    #[cfg_attr(unoptimized, inline)]
    pub fn shown_bound(&self, bound: &Argument) -> Option<Param> {
        if let Argument::Field(_) = bound {
            return None;
        }
        let bound = bound.value().0;
        (!passwords::star_all(&mut value::from_param(&bound))).then_some(bound)
    }

    /// The argument of one of the node's own rules.
    #[cfg_attr(unoptimized, inline)]
    pub fn shown_argument(&self, id: Id, relation: Relation, argument: &Argument) -> Option<Param> {
        if let Argument::Field(_) = argument {
            return None;
        }
        let is_ours = self[id].typed.as_ref().is_some_and(|typed| typed.is_known);
        let argument = (is_ours || is_harmless(relation) || !self.touches_secret(id)).then(|| argument.value().0)?;
        // A pattern such as `^token=\w+$` describes a password, and has none in it.
        (relation == Relation::Pattern || !passwords::star_all(&mut value::from_param(&argument))).then_some(argument)
    }

    /// The condition of one of the rules of the field `owner`, as an issue's parameter.
    #[cfg(feature = "config")]
    #[cfg_attr(unoptimized, inline)]
    pub fn shown_condition(&self, owner: Id, condition: &crate::validate::info::Condition) -> Option<Param> {
        let beside = &self.nodes.iter().find(|node| node.fields.contains(&owner))?.fields;
        condition.to_param(&|name, value| {
            let id = beside.iter().find(|id| self[**id].field().is_some_and(|field| field.wire.name == name))?;
            self.shown_argument(*id, Relation::Eq, value)
        })
    }

    /// Whether the rules inside a node's `not` may be told. Of a secret, even `not(contains = …)` says what it is not.
    /// `subject` is the node of the value that they are about.
    #[cfg_attr(unoptimized, inline)]
    pub fn shows_negation(&self, id: Id, rules: &[RuleInfo], subject: Option<Id>) -> bool {
        let is_shown = |rule: &RuleInfo| match rule {
            // Only that field's own secrecy counts, and not that of the fields beside it.
            RuleInfo::Field(name, rules) => subject
                .and_then(|subject| self.inner_field(subject, name))
                .is_some_and(|property| self.shows_negation(property.node, rules, Some(property.node))),
            _ => is_harmless_when_negated(rule),
        };
        !self.touches_secret(id) || RuleInfo::conjuncts(rules, true).into_iter().all(is_shown)
    }

    /// The examples of a field or a type.
    #[cfg_attr(unoptimized, inline)]
    pub fn shown_examples(&self, id: Id, examples: &[Argument]) -> Vec<Value> {
        if examples.is_empty() || self.touches_secret(id) {
            return Vec::new();
        }
        let written = |example: &Argument| self.in_fixed_order(id, value::from_param(&example.value().0));
        let mut examples = examples.iter().map(written).collect_vec();
        examples.retain(|example| !self.hides_part_of(id, example));
        examples
    }

    /// A field's default. One that differs from call to call, such as the time, is not written down.
    #[cfg_attr(unoptimized, inline)]
    pub fn shown_default(&self, id: Id) -> Option<Value> {
        self.shown_part(id, &self.stable_default(id)?)
    }

    /// A field's default, unless it differs from call to call.
    #[cfg_attr(unoptimized, inline)]
    pub fn stable_default(&self, id: Id) -> Option<Sensitive<Value>> {
        let [first, second] = [(); 2].map(|()| Some(self.in_fixed_order(id, self.default_of(id)?.0)));
        first.filter(|first| second.as_ref() == Some(first)).map(Sensitive::new)
    }

    /// A default, or the part of one that is a value of this node, for an output that is about the type.
    #[cfg_attr(unoptimized, inline)]
    pub fn shown_part(&self, id: Id, default: &Sensitive<Value>) -> Option<Value> {
        let value = self.shown_value(id, default)?;
        (!self.may_repeat_secret(id)).then_some(value)
    }

    /// Whether a default of this node is a secret, or has one in it, at some other place where its type is used.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn may_repeat_secret(&self, id: Id) -> bool {
        // The default of a whole may repeat that of a part, which is a secret elsewhere.
        let is_hidden = |node: &Node| node.is_in_secret && node.field().is_some_and(|it| it.has(Field::DEFAULTED));
        let has_hidden_part =
            self.reached(id).into_iter().zip(&self.nodes).any(|(is_part, it)| is_part && is_hidden(it));
        self[id].is_in_secret || has_hidden_part
    }

    /// A default, or the part of one that is a value of this node, at a place that is inside no secret.
    #[cfg_attr(unoptimized, inline)]
    pub fn shown_value(&self, id: Id, value: &Sensitive<Value>) -> Option<Value> {
        // A loaded schema does not tell which of its defaults are secret.
        let is_shown = self.root_is_typed() && !self.holds_secret(id);
        (is_shown && !self.hides_part_of(id, &value.0)).then(|| value.0.clone())
    }

    #[cfg_attr(unoptimized, inline)]
    fn hides_part_of(&self, id: Id, json: &Value) -> bool {
        let Ok(tree) = value::to_tree(json, MAX_DEPTH) else { return true };
        let walker = Walker::new(self, &tree, Options::DEFAULT);
        Mask::of_node(&walker, id).hides_part_of(0) || passwords::star_all(&mut json.clone())
    }

    /// A node's default. A Rust value's counts only if it reads back as itself, as it may not under `with`.
    #[cfg_attr(unoptimized, inline)]
    pub fn default_of(&self, id: Id) -> Option<Sensitive<Value>> {
        #[cfg(feature = "config")]
        if let Some(default) = self.configured_defaults.get(&id) {
            return Some(Sensitive::new(default.0.clone()));
        }
        let Some(typed) = self[id].typed.as_ref().filter(|typed| typed.field.is_some()) else {
            let Some(Clause::Dyn(clause)) = self[id].clauses.first() else { return None };
            return clause.default().map(Sensitive::new);
        };
        let default = typed.default(None)?;
        let written = value::from_param(&default.0);
        let tree = value::to_tree(&written, MAX_DEPTH).ok()?;
        let walker = Walker::new(self, &tree, Options::DEFAULT);
        // A type that tells null from a value that is left out writes both as null.
        let is_plain = |(_, node): (Id, &Node)| {
            matches!(node.clauses[..], [Clause::Optional(_)]) || node.typed.as_ref().is_some_and(|typed| typed.is_known)
        };
        let is_sure = !written.is_null() || self.chain(id).any(is_plain);
        let read_back = value::from_param(&typed.default(Some(&walker)).filter(|_| is_sure)?.0);
        let is_same = self.in_fixed_order(id, read_back) == self.in_fixed_order(id, written.clone());
        is_same.then_some(Sensitive::new(written))
    }
}

/// For `Generator`, whose caller gets values that meet the rule. It is for no message.
#[cfg(feature = "proptest")]
pub(crate) fn argument_for_samples(argument: &Argument) -> Param {
    argument.value().0
}

impl Sensitive<Value> {
    pub fn is_null(&self) -> bool {
        self.0.is_null()
    }

    pub fn is_empty(&self) -> bool {
        self.0 == ""
            || self.0.as_array().is_some_and(Vec::is_empty)
            || self.0.as_object().is_some_and(|it| it.is_empty())
    }

    /// Whether it is one of these values, which may be shown.
    #[cfg_attr(unoptimized, inline)]
    pub fn is_among(&self, values: &[Value]) -> bool {
        values.iter().any(|other| value::order(&self.0, other).is_eq())
    }

    #[cfg(feature = "config")]
    pub fn is_object(&self) -> bool {
        self.0.is_object()
    }

    /// An entry or an item.
    #[cfg(feature = "config")]
    pub fn get(&self, index: impl serde_json::value::Index) -> Option<Self> {
        self.0.get(index).cloned().map(Self)
    }

    /// Whether it is an object with a key that `is_known` does not accept.
    #[cfg(feature = "config")]
    pub fn has_key_other_than(&self, is_known: &dyn Fn(&str) -> bool) -> bool {
        self.0.as_object().is_some_and(|entries| !entries.keys().all(|key| is_known(key)))
    }

    /// The one of these names from a type's definition that it is.
    #[cfg(feature = "config")]
    pub fn among(&self, names: impl IntoIterator<Item = &'static str>) -> Option<&'static str> {
        names.into_iter().find(|name| self.0 == *name)
    }

    /// For `Schema::normalize`, which gives its caller a value to use. It is for no output.
    pub fn into_data(self) -> Value {
        self.0
    }
}

/// Leaves the schema of a secret header only the keywords that tell of its form.
#[cfg(feature = "utoipa")]
#[cfg_attr(unoptimized, inline)]
pub(crate) fn redact_schema(schema: &mut serde_json::Map<std::string::String, Value>) {
    const HARMLESS: &[&str] = &[
        "type",
        "title",
        "description",
        "deprecated",
        "writeOnly",
        "format",
        "pattern",
        "x-rule",
        "minLength",
        "maxLength",
        "minimum",
        "maximum",
    ];
    schema.retain(|keyword, _| HARMLESS.contains(&&**keyword));
}
