//! What one value must meet, apart from the values inside it.

use super::bound::Bound;
use super::random::Random;
use crate::document::{Kinds, value};
use crate::schema::export::{COMPARED, FOREIGN, UNSTATED};
use crate::schema::keywords::{RULE, SimpleRule, format_behind_pattern, kinds_named};
use serde_json::Value;
use std::string::String;
use std::vec::Vec;

#[derive(Clone)]
pub(super) struct Limits {
    pub kinds: Kinds,
    /// The types that some keyword is about, which are the likely ones where no type is stated.
    pub hinted: Kinds,
    /// From `enum` and `const`.
    pub allowed: Option<Vec<Value>>,
    pub excluded: Vec<Value>,

    pub lower: Option<Bound>,
    pub upper: Option<Bound>,
    pub multiples: Vec<f64>,

    pub length: Size,
    pub format: Option<String>,
    pub patterns: Vec<String>,
    pub excluded_patterns: Vec<String>,

    pub items: Size,
    pub is_unique: bool,
    /// How many items must match a `contains`.
    pub matches: Size,

    pub properties: Size,
    pub required: Vec<String>,
    /// The keys that must have a value other than null.
    pub not_null: Vec<String>,
    /// The keys to leave out, unless they are required.
    pub avoided: Vec<String>,

    /// The rules whose argument is another field, each with that field's name.
    pub compared: Vec<(SimpleRule, String)>,

    /// Whether there are rules that only the decoder knows.
    pub has_unstated: bool,
    /// Whether the type is foreign, and took none of the values that were tried.
    pub is_foreign: bool,
}

/// The bounds of a length or a count.
#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    pub least: usize,
    pub most: Option<usize>,
}

impl Size {
    pub fn exactly(size: usize) -> Self {
        Self { least: size, most: Some(size) }
    }

    pub fn contains(self, size: usize) -> bool {
        size >= self.least && self.most.is_none_or(|most| size <= most)
    }

    pub fn at_least(&mut self, least: usize) {
        self.least = self.least.max(least);
    }

    pub fn at_most(&mut self, most: usize) {
        self.most = Some(self.most.map_or(most, |old| old.min(most)));
    }

    /// A size at a bound, or up to `spread` above the lower one. An upper bound beyond `reach` is not aimed at.
    pub fn draw(self, random: &mut Random, spread: usize, reach: usize) -> usize {
        let near = self.least.saturating_add(spread);
        match (random.below(8), self.most) {
            (0, _) => self.least,
            (1, Some(most)) if most <= reach => most.max(self.least),
            (2, Some(most)) if most <= near.saturating_mul(4) => random.between(self.least, most),
            (_, most) => random.between(self.least, most.map_or(near, |most| most.min(near))),
        }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            kinds: Kinds::ALL,
            hinted: Kinds::NONE,
            allowed: None,
            excluded: Vec::new(),
            lower: None,
            upper: None,
            multiples: Vec::new(),
            length: Size::default(),
            format: None,
            patterns: Vec::new(),
            excluded_patterns: Vec::new(),
            items: Size::default(),
            is_unique: false,
            matches: Size::default(),
            properties: Size::default(),
            required: Vec::new(),
            not_null: Vec::new(),
            avoided: Vec::new(),
            compared: Vec::new(),
            has_unstated: false,
            is_foreign: false,
        }
    }
}

impl Limits {
    /// Adds a keyword that has no subschema. Any other is passed over.
    pub fn add(&mut self, keyword: &str, argument: &Value) {
        let count = || argument.as_f64().unwrap_or_default() as usize;
        match keyword {
            "type" => self.kinds = self.kinds.and(kinds_named(argument)),
            "const" => self.allow(core::slice::from_ref(argument)),
            "enum" => self.allow(items(argument)),
            "minimum" | "exclusiveMinimum" => {
                let new = Bound::new(argument, keyword != "minimum");
                self.lower = Bound::tighter_lower(self.lower, new);
            }
            "maximum" | "exclusiveMaximum" => {
                let new = Bound::new(argument, keyword != "maximum");
                self.upper = Bound::tighter_upper(self.upper, new);
            }
            "multipleOf" => self.multiples.extend(argument.as_f64().map(f64::abs).filter(|step| *step > 0.0)),
            "minLength" => self.length.at_least(count()),
            "maxLength" => self.length.at_most(count()),
            "format" if self.format.is_none() => self.format = argument.as_str().map(String::from),
            RULE if self.format.is_none() => self.format = format_behind_pattern(argument).map(|it| it.name().into()),
            "pattern" => add_new(&mut self.patterns, argument.as_str()),
            "minItems" => self.items.at_least(count()),
            "maxItems" => self.items.at_most(count()),
            "uniqueItems" => self.is_unique |= *argument == true,
            "minContains" => self.matches.at_least(count()),
            "maxContains" => self.matches.at_most(count()),
            "minProperties" => self.properties.at_least(count()),
            "maxProperties" => self.properties.at_most(count()),
            "required" => add_new(&mut self.required, names(argument)),
            COMPARED => {
                for (rule, other) in argument.as_object().into_iter().flatten() {
                    self.compare(rule, other);
                }
            }
            UNSTATED => self.has_unstated = true,
            FOREIGN => self.is_foreign = true,
            _ => {}
        }
        self.hinted = self.hinted.or(match keyword {
            "minimum" | "exclusiveMinimum" | "maximum" | "exclusiveMaximum" | "multipleOf" => Kinds::NUMBER,
            "minLength" | "maxLength" | "format" | "pattern" => Kinds::STRING,
            "minItems" | "maxItems" | "uniqueItems" | "items" | "prefixItems" | "contains" => Kinds::ARRAY,
            "minProperties" | "required" | "properties" | "patternProperties" | "additionalProperties" => Kinds::OBJECT,
            _ => Kinds::NONE,
        });
    }

    /// Adds the keywords of a rule on a value of that type.
    pub fn add_rule(&mut self, rule: SimpleRule, argument: &Value, kind: Kinds) {
        let keywords = rule.keywords(argument, kind);
        for (keyword, argument) in keywords.iter().flatten() {
            if keyword == "not" {
                self.excluded.extend(argument.get("const").into_iter().chain(items(&argument["enum"])).cloned());
                add_new(&mut self.excluded_patterns, argument["pattern"].as_str());
            } else {
                self.add(keyword, argument);
            }
        }
    }

    /// Notes that the rule of that name has another field for its argument.
    pub fn compare(&mut self, rule: &str, other: &Value) {
        let new = SimpleRule::named(rule).zip(other.as_str().map(String::from));
        self.compared.extend(new.filter(|new| !self.compared.contains(new)));
    }

    /// Adds those rules, given the values of the other fields.
    pub fn add_compared(&mut self, others: &[(String, Value)]) {
        for (rule, name) in self.compared.clone() {
            match others.iter().find(|(other, _)| *other == name).map(|(_, value)| value) {
                None | Some(Value::Null) => {}
                Some(Value::Object(map)) if matches!(rule.name(), "one_of" | "none_of") => {
                    self.add_rule(rule, &map.keys().map(String::as_str).collect(), self.kinds);
                }
                Some(value) => self.add_rule(rule, value, self.kinds),
            }
        }
    }

    fn allow(&mut self, values: &[Value]) {
        match &mut self.allowed {
            Some(allowed) => allowed.retain(|value| is_among(value, values)),
            None => self.allowed = Some(values.to_vec()),
        }
    }

    /// Whether the value is of an allowed type.
    pub fn has_kind_of(&self, value: &Value) -> bool {
        self.kinds.has(value::kind(value))
    }

    /// Whether they plainly leave no value.
    pub fn are_impossible(&self) -> bool {
        let has_none = |allowed: &Vec<Value>| !allowed.iter().any(|value| self.has_kind_of(value));
        self.kinds == Kinds::NONE || self.allowed.as_ref().is_some_and(has_none)
    }
}

pub(super) fn is_among(value: &Value, values: &[Value]) -> bool {
    values.iter().any(|other| value::order(value, other).is_eq())
}

pub(super) fn add_new<'a>(texts: &mut Vec<String>, more: impl IntoIterator<Item = &'a str>) {
    for text in more {
        if !texts.iter().any(|other| other == text) {
            texts.push(text.into());
        }
    }
}

/// The items of a list, and none of anything else.
pub(super) fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

/// The strings in a list, or the one string.
pub(super) fn names(argument: &Value) -> impl Iterator<Item = &str> {
    items(argument).iter().chain([argument]).filter_map(Value::as_str)
}
