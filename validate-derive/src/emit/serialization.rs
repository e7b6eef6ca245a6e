//! Where serde writes a type otherwise than it reads it, as constant data. Each function gives nothing if it does not.

use super::plans;
use super::type_info::{Members, is_sent};
use crate::model::{Field, Model};
use proc_macro2::TokenStream;
use quote::ToTokens;
use serde_derive_internals::ast::Style;
use serde_derive_internals::attr::{self, TagType};
use syn::ExprPath;

pub fn of_type(model: &Model<'_>) -> Option<TokenStream> {
    let serde = &model.serde;
    let converted_from = serde.type_from().or(serde.type_try_from());
    let spelled = |ty: &syn::Type| ty.to_token_stream().to_string();
    let writer = match serde.type_into() {
        Some(into) if converted_from.or(model.own.input.as_ref()).map(spelled) == Some(spelled(into)) => None,
        Some(_) => Some(code!(__p::Writer::Unknown)),
        None => converted_from.map(|_| code!(__p::Writer::Derived)),
    };
    let mut members = Members::default().set("writer", writer);
    if let (TagType::Internal { tag }, false) = (serde.tag(), model.is_enum()) {
        let name = &serde.name().serialize_name().value;
        members = members.set("tag", Some(code!(__p::Some(#tag)))).set("name", Some(code!(__p::Some(#name))));
    }
    finish(members)
}

pub fn of_variant(serde: &attr::Variant) -> Option<TokenStream> {
    let presence = presence(!serde.skip_deserializing(), !serde.skip_serializing());
    if serde.skip_serializing() {
        return finish(Members::default().set("presence", presence));
    }
    let name = other_name(&serde.name().deserialize_name().value, &serde.name().serialize_name().value);
    let writer = serde.serialize_with().map(|_| code!(__p::Writer::Unknown));
    finish(Members::default().set("presence", presence).set("name", name).set("writer", writer))
}

pub fn of_field(model: &Model<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let serde = &field.serde.attrs;
    // serde writes the one field of a newtype or a transparent struct, whatever its attributes say.
    let is_newtype = !model.is_enum() && matches!(model.variants[0].style, Style::Newtype);
    let is_only = if model.serde.transparent() { serde.transparent() } else { is_newtype };
    let is_written = is_only || !model.serde.transparent() && !serde.skip_serializing();
    let presence = match serde.skip_serializing_if().filter(|_| is_written && !is_only) {
        Some(test) if last_name(test) == "is_none" => Some(code!(__p::Presence::UnlessNone)),
        Some(_) => Some(code!(__p::Presence::Sometimes)),
        None => presence(is_sent(model, field), is_written),
    };
    if !is_written {
        return finish(Members::default().set("presence", presence));
    }
    let name = other_name(&serde.name().deserialize_name().value, &serde.name().serialize_name().value);
    let reader = serde.deserialize_with().filter(|_| !plans::is_borrow_helper(field));
    let writer = match (serde.serialize_with(), reader) {
        (Some(writer), Some(reader)) if are_of_one_module(writer, reader) => None,
        (Some(_), _) => Some(code!(__p::Writer::Unknown)),
        (None, Some(_)) => Some(code!(__p::Writer::Derived)),
        (None, None) => None,
    };
    finish(Members::default().set("presence", presence).set("name", name).set("writer", writer))
}

fn presence(is_read: bool, is_written: bool) -> Option<TokenStream> {
    match (is_read, is_written) {
        (true, false) => Some(code!(__p::Presence::Never)),
        (false, true) => Some(code!(__p::Presence::Always)),
        _ => None,
    }
}

fn other_name(read: &str, written: &str) -> Option<TokenStream> {
    (read != written).then(|| code!(__p::Some(#written)))
}

fn last_name(function: &ExprPath) -> String {
    function.path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default()
}

/// Whether these are the two functions that `with` names.
fn are_of_one_module(writer: &ExprPath, reader: &ExprPath) -> bool {
    let [writer, reader] = [writer, reader].map(|function| function.to_token_stream().to_string());
    writer.strip_suffix("serialize").is_some_and(|module| reader.strip_suffix("deserialize") == Some(module))
}

/// Only a schema reads this, which needs the feature `json`.
fn finish(members: Members) -> Option<TokenStream> {
    if members.is_empty() || !cfg!(feature = "json") {
        return None;
    }
    let serialization = members.over("Serialization", code!(__p::Serialization::AS_READ));
    Some(code!(&#serialization))
}
