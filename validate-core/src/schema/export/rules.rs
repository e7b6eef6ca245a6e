//! A field's rules as keywords. What cannot be expressed is left out, so a schema is never
//! stricter for it.

use super::Exporter;
use super::requests::of_content_types;
use crate::collect::CollectVec;
use crate::document::Kinds;
use crate::graph::{Clause, Id, Node};
use crate::rules::formats::row::InSchema;
use crate::rules::formats::table::Format;
use crate::schema::keywords::{self, Keywords, SimpleRule, merge, nullable, one};
use crate::validate::info::{Argument, Cleared, Field, Relation, RuleInfo};
use crate::validate::shape::LeafKind;
use serde_json::Value;

impl Exporter<'_> {
    /// The types that a node accepts, where some are known better than its `Deserialize` tells.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn kinds(&self, id: Id) -> Kinds {
        self.stated_kinds(id).unwrap_or_else(|| self.graph.kinds(id))
    }

    #[cfg_attr(unoptimized, inline)]
    fn leaf_kind(&self, id: Id) -> LeafKind {
        self.graph[self.graph.core(id)].typed.as_ref().map_or(LeafKind::Plain, |typed| typed.leaf)
    }

    #[cfg_attr(unoptimized, inline)]
    fn stated_kinds(&self, id: Id) -> Option<Kinds> {
        match self.leaf_kind(id) {
            LeafKind::Number => Some(Kinds::NUMBER),
            LeafKind::Decimal => Some(Kinds::STRING | Kinds::NUMBER),
            _ => None,
        }
    }

    /// The keywords for a value that is not null, and whether it is `required` or must be `absent`. The
    /// rules are those of the node `owner`.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn rules(&self, owner: Id, id: Id) -> (Keywords, Option<bool>) {
        let Some(typed) = &self.graph[owner].typed else { return (Keywords::new(), None) };
        // Under `with`, the rules are about a value that may look nothing like the input.
        let applies = typed.field.is_none_or(|field| self.with_rules && !field.has(Field::CUSTOM_READER));
        if !applies && !typed.rules.is_empty() {
            return (self.unstated(), None);
        }
        // A wrapper of the user's may be empty for another input than null, and only its `input` would tell.
        let presence = self.presence(owner, typed.rules);
        if presence == Some(false) && !self.graph.takes_none(owner) {
            return (self.unstated(), None);
        }
        let mut keywords = self.keywords(owner, typed.rules, Some(id), &mut true);
        if presence == Some(true) {
            merge(&mut keywords, self.not_cleared(owner));
        }
        (keywords, presence)
    }

    /// The keywords of a text that the field's `empty_as_none` leaves as it is.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn not_cleared(&self, field: Id) -> Keywords {
        match self.graph[field].field().and_then(|field| field.notes().cleared).filter(|_| !self.graph.is_output) {
            Some(Cleared::Empty) => one("minLength", 1),
            Some(Cleared::Blank) => {
                SimpleRule::Format(Format::NotBlank).keywords(&true.into(), Kinds::STRING).unwrap_or_default()
            }
            None => Keywords::new(),
        }
    }

    /// `is_exact` is cleared if the keywords let through more than the rules do.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn keywords(&self, owner: Id, rules: &[RuleInfo], id: Option<Id>, is_exact: &mut bool) -> Keywords {
        let mut schema = Keywords::new();
        for rule in self.conjuncts(owner, rules) {
            let more = self.keyword(owner, rule, id, is_exact);
            *is_exact &= more.is_some();
            merge(&mut schema, more.unwrap_or_else(|| self.unstated()));
        }
        schema
    }

    #[cfg_attr(unoptimized, inline)]
    fn keyword(&self, owner: Id, rule: &RuleInfo, id: Option<Id>, is_exact: &mut bool) -> Option<Keywords> {
        let inside = id.and_then(|id| self.graph[self.graph.core(id)].clauses.last());
        let is_file = id.is_some_and(|id| self.leaf_kind(id) == LeafKind::File);
        let (rule, argument) = match rule {
            RuleInfo::Bound(op, bound) => (SimpleRule::Bound(*op), Some(bound)),
            // OpenAPI counts the length of a file in bytes. That of text is in characters.
            RuleInfo::Bytes(op, bound) if is_file => {
                *is_exact = false;
                return keywords::bound(*op, &self.argument(owner, SimpleRule::Bound(*op), bound)?, Kinds::STRING);
            }
            RuleInfo::Relation(Relation::ContentType, types) if is_file => {
                *is_exact = false;
                return of_content_types(&self.argument(owner, SimpleRule::Relation(Relation::ContentType), types)?);
            }
            RuleInfo::Relation(relation, argument) => (SimpleRule::Relation(*relation), Some(argument)),
            RuleInfo::Format(format) => (SimpleRule::Format(*format), None),
            RuleInfo::Unique => (SimpleRule::Unique, None),
            // JSON has no other numbers.
            RuleInfo::Finite => {
                *is_exact &= id.and_then(|id| self.stated_kinds(id)).is_none();
                return Some(Keywords::new());
            }
            // The format beside them is known to say less than the rule.
            RuleInfo::Schemes(_) => return Some(Keywords::new()),
            // Whoever asks about null has dealt with it.
            RuleInfo::Present(true) => return Some(Keywords::new()),
            RuleInfo::Present(false) => return Some(one("type", "null")),
            RuleInfo::All(rules) | RuleInfo::Worded(rules) => return Some(self.keywords(owner, rules, id, is_exact)),
            // It is left only where the value may be the stored one.
            RuleInfo::OnChange(_) => return None,
            RuleInfo::Each(rules) => {
                let (keyword, item) = match inside? {
                    Clause::Array { rest: Some(item), .. } => ("items", item),
                    Clause::Map { value, .. } => ("additionalProperties", value),
                    _ => return None,
                };
                return Some(one(keyword, self.of_items(owner, rules, *item, is_exact)));
            }
            RuleInfo::Keys(rules) => {
                let Clause::Map { key, .. } = inside? else { return None };
                let is_text = self.graph.kinds(*key) == Kinds::STRING;
                return is_text.then(|| one("propertyNames", self.keywords(owner, rules, Some(*key), is_exact)));
            }
            RuleInfo::Field(name, rules) => return self.of_inner_field(owner, (name, rules), id?, is_exact),
            RuleInfo::Count(rules, bounds) => return self.of_count(owner, (rules, bounds), id?, is_exact),
            // No keyword says this. For test data, a repeated item is the way to break it.
            RuleInfo::UniqueBy(_) => {
                *is_exact = false;
                let mut schema = self.is_for_samples().then(|| self.unstated())?;
                schema.extend(matches!(inside?, Clause::Array { .. }).then(|| ("uniqueItems".into(), true.into())));
                return Some(schema);
            }
            RuleInfo::Reused(_) => return Some(self.keywords(owner, core::slice::from_ref(rule), id, is_exact)),
            RuleInfo::Any(rules) => {
                let branch = |rule| self.keywords(owner, core::slice::from_ref(rule), id, is_exact);
                return Some(one("anyOf", rules.iter().map(branch).collect_vec()));
            }
            RuleInfo::Not(rules) => {
                let mut is_exact = self.graph.shows_negation(owner, rules, id);
                let inner = self.keywords(owner, rules, id, &mut is_exact);
                return is_exact.then(|| one("not", inner));
            }
            // `groups` and `conditions` write these for the struct. The second says what to assume.
            RuleInfo::Group(..) => return None,
            RuleInfo::When { condition, rules, .. } => {
                let (_, holds) = self.assumed.iter().find(|(other, _)| core::ptr::eq(*other, *condition))?;
                let rules = if *holds { *rules } else { &[] };
                // Whoever asks about null has not looked in here.
                *is_exact &= self.presence(owner, rules).is_none();
                return Some(self.keywords(owner, rules, id, is_exact));
            }
            RuleInfo::Bytes(..)
            | RuleInfo::Utf16(..)
            | RuleInfo::Time(_)
            | RuleInfo::Exists(_)
            | RuleInfo::Opaque
            | RuleInfo::OpaqueLimit { .. }
            | RuleInfo::Sanitizer(_)
            | RuleInfo::RunTime(_) => return None,
        };
        let argument = match argument {
            Some(Argument::Field(other)) => {
                *is_exact = false;
                return self.compared(rule, other);
            }
            Some(argument) => self.argument(owner, rule, argument)?,
            None => true.into(),
        };
        self.simple(rule, argument, id, is_exact)
    }

    #[cfg_attr(unoptimized, inline)]
    fn simple(&self, rule: SimpleRule, mut argument: Value, id: Option<Id>, is_exact: &mut bool) -> Option<Keywords> {
        // A type of the user's may be measured otherwise than it is written, as cents are.
        let measures = matches!(rule, SimpleRule::Bound(_) | SimpleRule::Relation(Relation::MultipleOf));
        let is_unwritten = argument.is_null() || argument.as_array().is_some_and(|list| list.contains(&Value::Null));
        if is_unwritten || measures && id.is_some_and(|id| !self.is_measured_as_written(id)) {
            return None;
        }
        if self.graph.is_output && id.is_some_and(|id| self.names_unwritten_variant(id, &argument)) {
            return None;
        }
        if rule == SimpleRule::Relation(Relation::Pattern) {
            argument = super::pattern::portable(argument.as_str()?)?.into();
        }
        // A decimal that is sent as text is still measured by its value.
        let is_numeric = id.and_then(|id| self.stated_kinds(id)).is_some();
        let kinds = if is_numeric { Kinds::NUMBER } else { id.map_or(self.foreign_kinds, |id| self.kinds(id)) };
        let mut keywords = rule.keywords(&argument, kinds)?;
        let is_wider = matches!(rule, SimpleRule::Format(it) if matches!(it.in_schema(), InSchema::WiderPattern(_)));
        *is_exact &= !keywords.contains_key("format") && !is_wider && !is_numeric;
        if rule == SimpleRule::Format(Format::Email) {
            keywords.remove(keywords::RULE);
        }
        (!is_numeric || !keywords.contains_key("const") && !keywords.contains_key("enum")).then_some(keywords)
    }

    /// An argument names a variant as it is read. Where it is written under another name, the output has no such value.
    #[cfg_attr(unoptimized, inline)]
    fn names_unwritten_variant(&self, id: Id, argument: &Value) -> bool {
        let Some(Clause::Tagged(tagged)) = self.graph[self.graph.core(id)].clauses.last() else { return false };
        let names = argument.as_array().map_or(core::slice::from_ref(argument), |names| &names[..]);
        names.iter().any(|name| !tagged.cases.iter().any(|case| *name == case.variant.wire.name))
    }

    #[cfg_attr(unoptimized, inline)]
    pub(super) fn is_measured_as_written(&self, id: Id) -> bool {
        let is_plain = |(id, node): (Id, &Node)| match node.derived() {
            Some(info) => info.is_measured_inside && !self.graph.is_leaf(id),
            None => {
                node.typed.as_ref().is_some_and(|typed| typed.is_known || !node.clauses.is_empty() && !node.converts())
            }
        };
        self.graph.chain(id).all(is_plain)
    }

    #[cfg_attr(unoptimized, inline)]
    pub(super) fn of_items(&self, owner: Id, rules: &[RuleInfo], item: Id, is_exact: &mut bool) -> Keywords {
        let mut schema = self.keywords(owner, rules, Some(item), is_exact);
        match self.presence(owner, rules) {
            Some(true) => merge(&mut schema, one("not", one("type", "null"))),
            None if self.graph.takes_none(item) => schema = nullable(schema),
            _ => {}
        }
        schema
    }

    /// Whether the rules say `required`, or `absent`.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn presence(&self, owner: Id, rules: &[RuleInfo]) -> Option<bool> {
        let presence =
            |rule: &RuleInfo| if let RuleInfo::Present(is_required) = rule { Some(*is_required) } else { None };
        self.conjuncts(owner, rules).into_iter().find_map(presence)
    }
}
