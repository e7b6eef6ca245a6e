//! The keywords that check a value by itself.

use super::dialect::Draft;
use super::expand::Change;
use super::formats::FORMATS;
use super::{Compiler, Site};
use crate::document::Kinds;
use crate::document::dates::DateKind;
use crate::graph::assertion::Assertion;
use crate::graph::{Clause, Node};
use crate::report::message as m;
use crate::report::{Issue, Number, Path};
use crate::rules;
use crate::rules::bounds::Op;
use crate::schema::check::{Listed, Matcher, Test, clause};
use crate::schema::keywords;
use crate::schema::registry::{Entry, Space};
use serde_json::Value;
use std::string::ToString;
use std::sync::Arc;

const BOUNDS: &[(&str, Kinds, Op)] = &[
    ("minimum", Kinds::NUMBER, Op::Min),
    ("exclusiveMinimum", Kinds::NUMBER, Op::Gt),
    ("maximum", Kinds::NUMBER, Op::Max),
    ("exclusiveMaximum", Kinds::NUMBER, Op::Lt),
    ("minLength", Kinds::STRING, Op::Min),
    ("maxLength", Kinds::STRING, Op::Max),
    ("minItems", Kinds::ARRAY, Op::Min),
    ("maxItems", Kinds::ARRAY, Op::Max),
    ("minProperties", Kinds::OBJECT, Op::Min),
    ("maxProperties", Kinds::OBJECT, Op::Max),
];

const OTHERS: [&str; 6] = ["multipleOf", "pattern", "format", "const", "enum", "uniqueItems"];

impl Compiler<'_> {
    pub(super) fn assertions(&mut self, site: &Site<'_>, node: &mut Node) {
        for (keyword, kinds, op) in BOUNDS {
            let Some((argument, path)) = site.get(keyword) else { continue };
            let Some(op) = self.relation(site, keyword, *op) else { continue };
            let bound = if *kinds == Kinds::NUMBER {
                self.number(argument, &path)
            } else {
                self.count(argument, &path).map(Number::from)
            };
            node.clauses.extend(bound.map(|bound| Clause::Assert(Assertion::Bound(*kinds, op, bound))));
        }
        for keyword in OTHERS {
            let assertion =
                site.get(keyword).and_then(|(argument, path)| self.assertion(site, keyword, argument, &path));
            node.clauses.extend(assertion.map(clause));
        }
        node.moment = match site.get("format").and_then(|(format, _)| format.as_str()) {
            Some("date") => Some(DateKind::Date),
            Some("date-time") => Some(DateKind::DateTime),
            _ => None,
        };
    }

    /// In draft-04, `exclusiveMinimum` is no bound but a switch for `minimum`, and likewise for the maximum.
    fn relation(&mut self, site: &Site<'_>, keyword: &str, op: Op) -> Option<Op> {
        let (switch, exclusive) = match keyword {
            _ if site.dialect.draft != Draft::Four => return Some(op),
            "minimum" | "exclusiveMinimum" => ("exclusiveMinimum", Op::Gt),
            "maximum" | "exclusiveMaximum" => ("exclusiveMaximum", Op::Lt),
            _ => return Some(op),
        };
        let Some((is_on, path)) = site.get(switch) else { return Some(op) };
        if keyword == switch {
            self.is_of(is_on, &path, Kinds::BOOLEAN);
            self.change(Change::Drop(switch.into()));
            return None;
        }
        if *is_on != true {
            return Some(op);
        }
        self.change(Change::Drop(keyword.into()));
        self.change(Change::Set(switch.into(), site.get(keyword)?.0.clone()));
        Some(exclusive)
    }

    fn assertion(&mut self, site: &Site<'_>, keyword: &str, argument: &Value, path: &Path) -> Option<Test> {
        let is_ignored = keyword == "format" && self.registry.ignores_formats && !site.dialect.demands_formats();
        if let Some(rule) = site
            .all
            .get(keywords::RULE)
            .filter(|_| !is_ignored)
            .and_then(|rule| keywords::named_rule(rule, keyword, argument))
        {
            return Some(Test::Format(rule));
        }
        match keyword {
            "multipleOf" => {
                let step = self.number(argument, path)?;
                rules::gt(&step, 0).map_or_else(|issue| self.fault(path, issue), |()| Some(Test::MultipleOf(step)))
            }
            "pattern" => {
                let source = self.typed(argument, path, Kinds::STRING, Value::as_str)?;
                self.pattern(source, path).map(Test::Pattern)
            }
            "format" => self
                .typed(argument, path, Kinds::STRING, Value::as_str)
                .filter(|_| !is_ignored)
                .and_then(|name| self.format(name, path)),
            "const" => Some(Test::Among(Listed::one(argument))),
            "enum" => {
                self.typed(argument, path, Kinds::ARRAY, Value::as_array).map(|values| Test::Among(Listed::all(values)))
            }
            _ => self.typed(argument, path, Kinds::BOOLEAN, Value::as_bool)?.then_some(Test::Unique),
        }
    }

    fn format(&mut self, name: &str, path: &Path) -> Option<Test> {
        let registry = self.registry;
        match (registry.get(Space::Format, name), FORMATS.iter().find(|(other, _)| *other == name)) {
            (Some(Entry::Format(format)), _) => Some(Test::Format(Arc::clone(format))),
            (Some(_), Some((_, test))) => Some(Test::Format(Arc::new(*test))),
            // Were it passed over, turning the feature on would change verdicts.
            _ if name == "phone" && cfg!(not(feature = "phone")) => {
                self.fault(path, Issue::with(&m::UNSUPPORTED, "the format phone, without the `phone` feature,"))
            }
            _ => {
                let known = registry.names(Space::Format).into_iter().map(str::to_string).collect();
                self.unknown(path, Issue::one_of(known, Some(name)), registry.was_removed(Space::Format, name));
                None
            }
        }
    }

    pub(super) fn pattern(&mut self, source: &str, path: &Path) -> Option<Arc<Matcher>> {
        if !self.patterns.contains_key(source) {
            let pattern = Matcher::new(source).map_or_else(|issue| self.fault(path, issue), Some)?;
            self.patterns.insert(source.into(), Arc::new(pattern));
        }
        self.patterns.get(source).cloned()
    }

    fn number(&mut self, argument: &Value, path: &Path) -> Option<Number> {
        self.typed(argument, path, Kinds::NUMBER, Value::as_number).map(Number::from)
    }

    pub(super) fn count(&mut self, argument: &Value, path: &Path) -> Option<usize> {
        let whole = |argument: &Value| argument.as_number().map(Number::from).filter(|number| number.is_whole());
        let count = self.typed(argument, path, Kinds::INTEGER, whole)?;
        // The cast saturates, and no length is larger.
        rules::min(&count, 0).map_or_else(|issue| self.fault(path, issue), |()| Some(count.to_f64() as usize))
    }
}
