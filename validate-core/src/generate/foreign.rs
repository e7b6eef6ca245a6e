//! Finds out what a type without the derive accepts, by giving it values.

use super::formats;
use super::limits::Limits;
use super::random::Random;
use super::text::Templates;
use crate::document::Kinds;
use crate::schema::export::FOREIGN;
use crate::schema::keywords::kinds_named;
use crate::schema::keywords::{Keywords, merge, nullable, of_kinds, one};
use serde_json::{Value, json};

/// Narrows the schema of a plain value to what its `Deserialize` is seen to take.
pub(super) fn narrow(schema: &mut Keywords, decodes: &dyn Fn(&Value) -> bool) {
    if schema.get("format").is_some_and(|format| format == "binary") {
        // JSON has no files.
        *schema = of_kinds(Kinds::NONE);
        return;
    }
    let stated = schema.get("type").map_or(Kinds::ALL, kinds_named);
    let is_described = ["format", "enum", "anyOf", "maxLength", "properties"].iter().any(|it| schema.contains_key(*it));
    // What is wrong with a number, a list or an object, the decoder's report tells.
    if is_described || !stated.has(Kinds::STRING) {
        return;
    }
    let usual = [
        (Kinds::STRING, json!(["a", "Any text, 1!"])),
        (Kinds::INTEGER, json!([1, 7])),
        (Kinds::DECIMAL, json!([1.5])),
        (Kinds::BOOLEAN, json!([true, false])),
        (Kinds::ARRAY, json!([[]])),
        (Kinds::OBJECT, json!([{}])),
    ];
    let taken = usual.iter().filter(|(_, values)| values.as_array().is_some_and(|values| values.iter().all(decodes)));
    let taken = taken.fold(Kinds::NONE, |all, (kind, _)| all.or(*kind)).and(stated);
    if taken != Kinds::NONE {
        schema.extend(of_kinds(taken));
    } else if let Some(format) = format_of(decodes) {
        schema.extend(of_kinds(Kinds::STRING));
        merge(schema, one("format", format));
    } else {
        schema.insert(FOREIGN.into(), true.into());
        return;
    }
    if decodes(&Value::Null) {
        *schema = nullable(core::mem::take(schema));
    }
}

/// The first format of which the type takes several samples.
fn format_of(decodes: &dyn Fn(&Value) -> bool) -> Option<&'static str> {
    let templates = Templates::default();
    let mut random = Random(0);
    formats::tried().find(|name| {
        let limits = Limits { format: Some((*name).into()), ..Limits::default() };
        (0..12).all(|_| templates.text(&limits, &mut random).is_ok_and(|text| decodes(&text.into())))
    })
}
