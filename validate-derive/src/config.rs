//! Checks the settings that only `Layers` reads: `byte_size`, `relative_to_source` and `renamed_from`.

use crate::Errors;
use crate::model::{Field, Model, Variant};
use serde_derive_internals::ast::Style;

/// Hands a newtype's settings to its field, and drops each that stands where it cannot work.
pub fn check(model: &mut Model<'_>, errors: &mut Errors) {
    for name in model.own.renamed_from.drain(..) {
        errors.note(name.span(), "`renamed_from` is for a field; move it to the one that holds this type");
    }
    match model.inner_field() {
        Some(inner) => {
            let field = &mut model.variants[0].fields[inner].annotations;
            field.byte_size = field.byte_size.or(model.own.byte_size);
            field.relative_to_source = field.relative_to_source.or(model.own.relative_to_source);
        }
        None => {
            for (key, span) in
                [("byte_size", model.own.byte_size), ("relative_to_source", model.own.relative_to_source)]
            {
                span.inspect(|span| errors.note(*span, format!("`{key}` is for a field; move it to one")));
            }
        }
    }
    let is_transparent = model.serde.transparent();
    for variant in &mut model.variants {
        variant.fields.iter_mut().for_each(|field| check_notation(field, errors));
        check_old_names(variant, is_transparent, errors);
    }
}

fn check_notation(Field { serde, annotations, .. }: &mut Field<'_>, errors: &mut Errors) {
    let (key, span) = match (annotations.byte_size, annotations.relative_to_source) {
        (Some(span), _) => ("byte_size", span),
        (_, Some(span)) => ("relative_to_source", span),
        (None, None) => return,
    };
    let is_size = annotations.byte_size.is_some();
    let complaint = if is_size && annotations.relative_to_source.is_some() {
        "`byte_size` and `relative_to_source` exclude each other; remove one".into()
    } else if serde.attrs.skip_deserializing() {
        format!("no source gives a field that serde skips; remove `{key}`")
    } else if is_size && serde.attrs.deserialize_with().is_some() {
        "this field's `with` function reads its own kind of input; remove that function or `byte_size`".into()
    } else {
        return;
    };
    errors.note(span, complaint);
    (annotations.byte_size, annotations.relative_to_source) = (None, None);
}

fn check_old_names(variant: &mut Variant<'_>, is_transparent: bool, errors: &mut Errors) {
    if variant.fields.iter().all(|field| field.annotations.renamed_from.is_empty()) {
        return;
    }
    let is_named = matches!(variant.style, Style::Struct) && !is_transparent;
    let has_key =
        |field: &Field<'_>| is_named && !field.serde.attrs.flatten() && !field.serde.attrs.skip_deserializing();
    let mut taken = Vec::new();
    for field in variant.fields.iter().filter(|field| has_key(field)) {
        taken.extend(field.serde.attrs.aliases().iter().map(|name| name.value.clone()));
    }
    for field in &mut variant.fields {
        let has_key = has_key(field);
        field.annotations.renamed_from.retain(|written| {
            let name = written.value();
            let complaint = if !has_key {
                "`renamed_from` is for a field that is read under a key of its own; remove it".into()
            } else if name.is_empty() || name.starts_with('/') && name[1..].split('/').any(str::is_empty) {
                "`renamed_from` takes a key beside the field, or a pointer from the root such as \"/server/threads\""
                    .into()
            } else if taken.contains(&name) {
                format!(
                    "the key `{name}` is read already; remove this `renamed_from`, or the field or `alias` of that name"
                )
            } else {
                taken.push(name);
                return true;
            };
            errors.note(written.span(), complaint);
            false
        });
    }
}
