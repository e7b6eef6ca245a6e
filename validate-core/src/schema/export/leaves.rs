//! The schemas of the values that have no parts which we can see.

use super::Exporter;
use crate::document::de_error::TypeHint;
use crate::document::{Kinds, value};
use crate::graph::{Id, Typed};
use crate::report::Param;
use crate::schema::keywords::{Keywords, merge, nullable, of_kinds, one};
use crate::validate::shape::LeafKind;
use serde_json::{Value, json};
use std::vec::Vec;

/// Every text that a `Decimal` reads, and those with more digits than it can hold.
const DECIMAL: &str = r"^[+-]?([0-9][0-9_]*(\.[0-9_]*)?|\.[0-9][0-9_]*)([eE][+-]?[0-9]+)?$";

impl Exporter<'_> {
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn leaf(&self, id: Id, typed: &Typed) -> Keywords {
        let mut schema = of_kinds(if typed.leaf == LeafKind::Decimal { self.decimal_kinds() } else { self.kinds(id) });
        let write = |param: Param| Some(value::from_param(&param)).filter(Value::is_number);
        match self.graph.probed(id).and_then(|probed| probed.want) {
            Some(TypeHint::Integer(_)) if self.graph.integers(id).is_some() => {
                let mut allowed = Vec::new();
                for number in self.graph.integers(id).unwrap_or_default() {
                    allowed.push(Value::from(*number));
                }
                if self.kinds(id).has(Kinds::NULL) {
                    allowed.push(Value::Null);
                }
                schema.insert("enum".into(), Value::Array(allowed));
            }
            Some(TypeHint::Integer(width)) => {
                let (least, greatest) = width.range();
                for &(keyword, bound) in &[("minimum", least), ("maximum", greatest)] {
                    if let Some(bound) = write(bound.into()) {
                        schema.insert(keyword.into(), bound);
                    }
                }
            }
            Some(TypeHint::Char) => {
                schema.insert("minLength".into(), 1.into());
                schema.insert("maxLength".into(), 1.into());
            }
            Some(TypeHint::Tuple(length)) => {
                schema.insert("minItems".into(), length.into());
                schema.insert("maxItems".into(), length.into());
            }
            // A `Duration` or a `SystemTime`.
            Some(TypeHint::Struct(names @ [seconds, nanoseconds])) if typed.is_known => {
                let count = |format: &str| match self.is_for_other_crate() {
                    true => json!({"type": "integer", "format": format, "minimum": 0}),
                    false => json!({"type": "integer", "minimum": 0}),
                };
                schema.insert("properties".into(), json!({*seconds: count("uint64"), *nanoseconds: count("uint32")}));
                schema.insert("required".into(), names.into());
            }
            Some(TypeHint::Enum(names)) => {
                // Only trying a name shows whether it is that of a unit variant.
                let (units, others): (Vec<&str>, Vec<&str>) =
                    names.iter().partition(|name| self.graph.decodes(typed, &json!(name)));
                let units = json!({"type": "string", "enum": units});
                let object = json!({"type": "object", "propertyNames": {"enum": others}, "minProperties": 1, "maxProperties": 1});
                let branches = if others.is_empty() { units } else { json!({"anyOf": [units, object]}) };
                schema = branches.as_object().cloned().unwrap_or_default();
                return if self.kinds(id).has(Kinds::NULL) { nullable(schema) } else { schema };
            }
            _ => {}
        }
        merge(&mut schema, self.of_leaf_kind(typed.leaf));
        if self.is_for_other_crate() {
            schema.extend(self.for_clients(id, typed));
        }
        merge(&mut schema, self.rules(id, id).0);
        self.narrow_leaf(id, typed, &mut schema);
        schema
    }

    /// What a leaf's kind adds to its rules.
    #[cfg_attr(unoptimized, inline)]
    fn of_leaf_kind(&self, kind: LeafKind) -> Keywords {
        match kind {
            LeafKind::Plain | LeafKind::Path | LeafKind::Duration | LeafKind::Calendar => Keywords::new(),
            LeafKind::File => one("format", "binary"),
            LeafKind::Decimal if !self.is_for_samples() && self.decimal_kinds().has(Kinds::STRING) => {
                one("pattern", DECIMAL)
            }
            LeafKind::Secret
            | LeafKind::Number
            | LeafKind::Decimal
            | LeafKind::Written(_)
            | LeafKind::LocalDateTime => self.unstated(),
        }
    }

    /// A `Decimal` reads text and numbers, and writes one of them, as its features say. A client has only one type for
    /// it, and so sends what it gets.
    #[cfg_attr(unoptimized, inline)]
    fn decimal_kinds(&self) -> Kinds {
        #[cfg(feature = "rust_decimal")]
        if self.graph.is_output || self.is_for_openapi() {
            let is_text = serde_json::to_value(rust_decimal::Decimal::ONE).is_ok_and(|one| one.is_string());
            return if is_text { Kinds::STRING } else { Kinds::NUMBER };
        }
        Kinds::STRING | Kinds::NUMBER
    }

    /// What a client generator chooses its type by. Integers have schemars' formats.
    #[cfg_attr(unoptimized, inline)]
    fn for_clients(&self, id: Id, typed: &Typed) -> Keywords {
        match self.graph.probed(id).and_then(|probed| probed.want) {
            Some(TypeHint::Integer(width)) => {
                one("format", std::format!("{}int{}", if width.is_signed { "" } else { "u" }, width.bits))
            }
            Some(TypeHint::Single) => one("format", "float"),
            Some(TypeHint::DOUBLE) => one("format", "double"),
            _ if self.is_for_schemars() && typed.leaf == LeafKind::LocalDateTime => one("format", "partial-date-time"),
            _ if self.is_for_schemars() && typed.leaf == LeafKind::Written("HH:MM:SS") => one("format", "partial-time"),
            _ => self.of_calendar(id, typed).unwrap_or_default(),
        }
    }

    /// Only trying shows whether a date of the crate `time` is read as RFC 3339 writes it.
    #[cfg_attr(unoptimized, inline)]
    fn of_calendar(&self, id: Id, typed: &Typed) -> Option<Keywords> {
        // Behind `with`, the value has a node of its own.
        let value = self.graph[id].inner.first().filter(|_| !typed.is_foreign).map_or(id, |it| self.graph.core(*it));
        self.graph[value].typed.as_ref().filter(|value| value.leaf == LeafKind::Calendar)?;
        let samples = [("date-time", "2020-01-02T03:04:05Z"), ("date", "2020-01-02")];
        let (format, _) = samples.iter().find(|(_, sample)| self.graph.decodes(typed, &json!(sample)))?;
        let mut schema =
            of_kinds(if self.graph.decodes(typed, &Value::Null) { Kinds::STRING | Kinds::NULL } else { Kinds::STRING });
        schema.insert("format".into(), (*format).into());
        Some(schema)
    }
}
