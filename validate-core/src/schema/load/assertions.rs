//! The keywords that check a value by itself.

use super::formats::FORMATS;
use super::{Compiler, Site};
use crate::document::Kinds;
use crate::document::dates::Moment;
use crate::graph::assertion::Assertion;
use crate::graph::{Clause, Node};
use crate::report::{Issue, Number, Path};
use crate::rules;
use crate::rules::bounds::Op;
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

pub(super) fn keywords() -> impl Iterator<Item = &'static str> {
    BOUNDS.iter().map(|(name, ..)| *name).chain(OTHERS)
}

impl Compiler<'_> {
    pub(super) fn assertions(&mut self, site: &Site<'_>, node: &mut Node) {
        for (keyword, kinds, op) in BOUNDS {
            let Some((argument, path)) = site.get(keyword) else { continue };
            let bound = if *kinds == Kinds::NUMBER {
                self.number(argument, &path)
            } else {
                self.count(argument, &path).map(Number::from)
            };
            node.clauses.extend(bound.map(|bound| Clause::Assert(Assertion::Bound(*kinds, *op, bound))));
        }
        for keyword in OTHERS {
            let assertion =
                site.get(keyword).and_then(|(argument, path)| self.assertion(site, keyword, argument, &path));
            node.clauses.extend(assertion.map(Clause::Assert));
        }
        node.moment = match site.get("format").and_then(|(format, _)| format.as_str()) {
            Some("date") => Some(Moment::Date),
            Some("date-time") => Some(Moment::DateTime),
            _ => None,
        };
    }

    fn assertion(&mut self, site: &Site<'_>, keyword: &str, argument: &Value, path: &Path) -> Option<Assertion> {
        let is_ignored = keyword == "format" && self.registry.ignores_formats;
        if let Some(rule) = site
            .all
            .get(keywords::RULE)
            .filter(|_| !is_ignored)
            .and_then(|rule| keywords::named_rule(rule, keyword, argument))
        {
            return Some(Assertion::Format(rule));
        }
        match keyword {
            "multipleOf" => {
                let step = self.number(argument, path)?;
                rules::gt(&step, 0).map_or_else(|issue| self.fault(path, issue), |()| Some(Assertion::MultipleOf(step)))
            }
            "pattern" => {
                self.typed(argument, path, Kinds::STRING, Value::as_str).and_then(|source| self.pattern(source, path))
            }
            "format" => self
                .typed(argument, path, Kinds::STRING, Value::as_str)
                .filter(|_| !is_ignored)
                .and_then(|name| self.format(name, path)),
            "const" => Some(Assertion::Const(argument.clone())),
            "enum" => self.typed(argument, path, Kinds::ARRAY, Value::as_array).cloned().map(Assertion::Enum),
            _ => self.typed(argument, path, Kinds::BOOLEAN, Value::as_bool)?.then_some(Assertion::Unique),
        }
    }

    fn format(&mut self, name: &str, path: &Path) -> Option<Assertion> {
        match (self.registry.get(Space::Format, name), FORMATS.iter().find(|(other, _)| *other == name)) {
            (Some(Entry::Format(format)), _) => Some(Assertion::Format(Arc::clone(format))),
            (Some(_), Some((_, test))) => Some(Assertion::Format(Arc::new(*test))),
            _ => self.fault(
                path,
                Issue::one_of(self.registry.names(Space::Format).into_iter().map(str::to_string).collect(), Some(name)),
            ),
        }
    }

    #[cfg(feature = "regex")]
    pub(super) fn pattern(&mut self, source: &str, path: &Path) -> Option<Assertion> {
        rules::Pattern::new(source)
            .map_or_else(|issue| self.fault(path, issue), |pattern| Some(Assertion::Pattern(pattern)))
    }

    #[cfg(not(feature = "regex"))]
    pub(super) fn pattern(&mut self, _source: &str, path: &Path) -> Option<Assertion> {
        self.unsupported(path, "a pattern, without the `regex` feature,")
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
