//! The keywords that check a value by itself.

use super::expand::Change;
use super::{Compiler, Site};
use crate::document::Kinds;
use crate::document::dates::DateKind;
use crate::document::value::address;
use crate::report::message as m;
use crate::report::{Issue, Number, Param};
use crate::rules;
use crate::rules::bounds::Op;
use crate::schema::check::{Check, Listed, Matcher, Node, is_of};
use crate::schema::dialect::Draft;
use crate::schema::vocabulary::{Entry, Space};
use crate::schema::{formats, keywords};
use serde_json::Value;
use std::boxed::Box;
use std::sync::Arc;
use std::vec::Vec;

const BOUNDS: &[(&str, Op)] =
    &[("minimum", Op::Min), ("exclusiveMinimum", Op::Gt), ("maximum", Op::Max), ("exclusiveMaximum", Op::Lt)];

const LENGTHS: &[(&str, &str, Kinds)] = &[
    ("minLength", "maxLength", Kinds::STRING),
    ("minItems", "maxItems", Kinds::ARRAY),
    ("minProperties", "maxProperties", Kinds::OBJECT),
];

const OTHERS: &[&str] = &["multipleOf", "pattern", "format", "const", "enum", "uniqueItems"];

/// The issue for a name that is none of these.
#[cfg_attr(unoptimized, inline)]
pub(super) fn not_among(known: &[&str], given: &str) -> Issue {
    let mut names = Vec::new();
    for name in known {
        names.push(Param::from(std::string::String::from(*name)));
    }
    Issue::one_of(Param::List(names), Some(given))
}

impl<'a> Compiler<'a> {
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn assertions(&mut self, site: &Site<'a>, node: &mut Node) {
        for (keyword, op) in BOUNDS {
            if let Some(argument) = site.get(keyword)
                && let Some(op) = self.relation(site, argument, *op)
                && let Some(bound) = self.number(argument)
            {
                node.checks.push(Check::Bound(op, Box::new(bound)));
            }
        }
        for (lower, upper, kinds) in LENGTHS {
            if let Some(least) = self.count(site, lower) {
                node.checks.push(Check::MinLength(*kinds, least));
            }
            if let Some(most) = self.count(site, upper) {
                node.checks.push(Check::MaxLength(*kinds, most));
            }
        }
        for keyword in OTHERS {
            if let Some(argument) = site.get(keyword)
                && let Some(check) = self.assertion(site, keyword, argument)
            {
                node.checks.push(check);
            }
        }
        node.moment = match site.get("format") {
            Some(format) if format == "date" => Some(DateKind::Date),
            Some(format) if format == "date-time" => Some(DateKind::DateTime),
            _ => None,
        };
    }

    /// In draft-04, `exclusiveMinimum` is no bound but a switch for `minimum`, and likewise for the maximum.
    #[cfg_attr(unoptimized, inline)]
    fn relation(&mut self, site: &Site<'_>, argument: &Value, op: Op) -> Option<Op> {
        let (switch, exclusive) = match op {
            Op::Gt | Op::Lt if site.dialect.draft != Draft::Four && argument.is_boolean() => {
                let advice = "is true or false only in draft-04 and OpenAPI 3.0; write the bound itself here, in place of `minimum` or `maximum`";
                self.fault(argument, Kinds::NUMBER.mismatch(Kinds::BOOLEAN).with_message(advice));
                return None;
            }
            _ if site.dialect.draft != Draft::Four => return Some(op),
            Op::Min => ("exclusiveMinimum", Op::Gt),
            Op::Max => ("exclusiveMaximum", Op::Lt),
            _ => {
                self.expect(argument, Kinds::BOOLEAN);
                self.change(Change::Drop(address(argument)));
                return None;
            }
        };
        if !matches!(site.get(switch), Some(Value::Bool(true))) {
            return Some(op);
        }
        self.change(Change::Drop(address(argument)));
        self.change(Change::set(switch, argument.clone()));
        Some(exclusive)
    }

    #[cfg_attr(unoptimized, inline)]
    fn assertion(&mut self, site: &Site<'_>, keyword: &str, argument: &'a Value) -> Option<Check> {
        let is_ignored = keyword == "format" && self.vocabulary.ignores_formats && !site.dialect.demands_formats();
        if let (Some(rule), false) = (site.all.get(keywords::RULE), is_ignored)
            && let Some(rule) = keywords::named_rule(rule, keyword, argument)
        {
            return Some(Check::Format(rule));
        }
        match keyword {
            "multipleOf" => {
                let step = self.number(argument)?;
                if let Err(issue) = rules::gt(&step, 0) {
                    self.fault(argument, issue);
                }
                Some(Check::MultipleOf(Box::new(step)))
            }
            "pattern" => {
                // Were the pattern checked alone, turning the feature on would change verdicts.
                if let Some(format) = site.all.get(keywords::RULE).and_then(keywords::format_behind_pattern)
                    && let Some(feature) = format.missing_feature()
                {
                    let what = std::format!("the rule {}, without the `{feature}` feature,", format.name());
                    self.fault(argument, Issue::with(&m::UNSUPPORTED, what));
                }
                let source = self.text(argument)?;
                Some(Check::Pattern(self.pattern(source, argument)?))
            }
            "format" => {
                let name = self.text(argument)?;
                if is_ignored { None } else { self.format(site, name, argument) }
            }
            "const" => Some(Check::Among(Arc::new(Listed::one(argument)))),
            "enum" => Some(Check::Among(Arc::new(Listed::all(self.items(argument)?)))),
            _ => (self.expect(argument, Kinds::BOOLEAN) && *argument == true).then_some(Check::Unique),
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn format(&mut self, site: &Site<'_>, name: &str, at: &Value) -> Option<Check> {
        let vocabulary = self.vocabulary;
        match (vocabulary.entry(Space::Format, name), formats::named(name)) {
            (Some(Entry::Format(format)), _) => return Some(Check::Format(Arc::clone(format))),
            (None, Some(test)) => return Some(Check::Format(Arc::new(test))),
            _ => {}
        }
        if name == "password" || site.dialect.has_openapi_format(name) {
            return None;
        }
        // Were it passed over, turning the feature on would change verdicts.
        if let Some(feature) = formats::of_rule(name).and_then(|format| format.missing_feature()) {
            let what = std::format!("the format {name}, without the `{feature}` feature,");
            self.fault(at, Issue::with(&m::UNSUPPORTED, what));
            return None;
        }
        let issue = not_among(&vocabulary.names(Space::Format), name);
        self.unknown(at, issue, vocabulary.was_removed(Space::Format, name));
        None
    }

    #[cfg_attr(unoptimized, inline)]
    pub(super) fn pattern(&mut self, source: &str, at: &Value) -> Option<Arc<Matcher>> {
        if self.patterns.get(source).is_none() {
            match Matcher::new(source) {
                Ok(pattern) => self.patterns.insert(source, Arc::new(pattern)),
                Err(issue) => self.fault(at, issue),
            }
        }
        #[cfg(feature = "regex")]
        if rules::pattern::dialect::splits_pairs(source) {
            let reason = r"has half of a surrogate pair by itself, which matches nothing, as text is read by whole characters; write a range such as [\u{10000}-\u{10FFFF}]";
            self.record(at, Issue::with(&m::INVALID_SCHEMA, reason), true);
        }
        self.patterns.get(source).cloned()
    }

    #[cfg_attr(unoptimized, inline)]
    fn number(&mut self, argument: &Value) -> Option<Number> {
        self.expect(argument, Kinds::NUMBER);
        Some(argument.as_number()?.into())
    }

    #[cfg_attr(unoptimized, inline)]
    pub(super) fn count(&mut self, site: &Site<'_>, keyword: &str) -> Option<usize> {
        let argument = site.get(keyword)?;
        if !is_of(Kinds::INTEGER, argument) {
            self.expect(argument, Kinds::INTEGER);
            return None;
        }
        let count = Number::from(argument.as_number()?);
        if let Err(issue) = rules::min(&count, 0) {
            self.fault(argument, issue);
        }
        // The cast saturates, and no length is larger.
        Some(count.to_f64() as usize)
    }
}
