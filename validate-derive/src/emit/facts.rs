//! The description of a type and its fields, as constant data.

use super::is_sanitize;
use crate::model::{Field, Model, Variant};
use crate::rule::Rule;
use crate::syntax;
use proc_macro2::TokenStream;
use serde_derive_internals::ast::Style;
use serde_derive_internals::attr::TagType;
use syn::ext::IdentExt;
use syn::{Attribute, LitStr, Meta};

pub fn of_type(model: &Model<'_>) -> TokenStream {
    let name = model.input.ident.unraw().to_string();
    let (doc, label) = (doc(&model.input.attrs), model.own.label.as_ref().map(LitStr::value).unwrap_or_default());
    let tagging = match model.serde.tag() {
        _ if !model.is_enum() => code!(Struct),
        TagType::External => code!(External),
        TagType::Internal { tag } => code!(Internal(#tag)),
        TagType::Adjacent { tag, content } => {
            let content = wire_name(content, [], 1);
            code!(Adjacent(#tag, #content))
        }
        TagType::None => code!(Untagged),
    };
    let variants = model.variants.iter().map(|variant| of_variant(model, variant));
    let closed = model.serde.deny_unknown_fields();
    let has_whole_rules =
        !model.own.rules.is_empty() || model.fields().any(|field| field.annotations.has(&Rule::needs_whole));
    let (sanitizes, secret) = (model.own.has(&is_sanitize), model.own.secret.is_some());
    code!(&__p::Type {
        name: #name, doc: #doc, label: #label, tagging: __p::Tagging::#tagging, variants: &[#(#variants),*],
        closed: #closed, has_whole_rules: #has_whole_rules, sanitizes: #sanitizes, secret: #secret,
    })
}

fn of_variant(model: &Model<'_>, variant: &Variant<'_>) -> TokenStream {
    let serde = variant.source.as_ref().map(|(_, serde)| serde);
    let wire = match serde {
        Some(serde) => {
            wire_name(&serde.name().deserialize_name().value, serde.aliases().iter().map(|alias| &*alias.value), 0)
        }
        None => wire_name(&model.serde.name().deserialize_name().value, [], 0),
    };
    let doc = variant.source.as_ref().map(|(source, _)| doc(&source.attrs)).unwrap_or_default();
    let style = match variant.style {
        _ if serde.is_some_and(|serde| serde.deserialize_with().is_some()) => code!(Opaque),
        _ if model.inner_field().is_some() => code!(Newtype),
        Style::Newtype if variant.fields.iter().all(|field| field.serde.attrs.skip_deserializing()) => code!(Unit),
        Style::Newtype => code!(Newtype),
        Style::Unit => code!(Unit),
        Style::Tuple => code!(Tuple),
        Style::Struct => code!(Named),
    };
    let (skipped, other, untagged) =
        serde.map(|serde| (serde.skip_deserializing(), serde.other(), serde.untagged())).unwrap_or_default();
    code!(__p::Variant { wire: #wire, doc: #doc, style: __p::Style::#style, skipped: #skipped, other: #other, untagged: #untagged })
}

pub fn of_field(model: &Model<'_>, index: usize, field: &Field<'_>, rules: &str) -> TokenStream {
    let (variant, serde, annotations) = (&model.variants[index], &field.serde.attrs, &field.annotations);
    let before = variant.fields.iter().take_while(|other| other.serde.member != field.serde.member);
    let position = before.filter(|other| !other.serde.attrs.skip_deserializing()).count();
    let wire =
        wire_name(&serde.name().deserialize_name().value, serde.aliases().iter().map(|alias| &*alias.value), position);
    let is_inline = serde.flatten() || serde.transparent() || matches!(variant.style, Style::Newtype);
    let is_named = matches!(variant.style, Style::Struct) || serde.skip_deserializing();
    // In the order of the constants of `Field`.
    let flags = [
        !is_inline && is_named,
        !is_inline && !is_named,
        serde.flatten(),
        serde.skip_deserializing() || model.serde.transparent() && !serde.transparent(),
        !serde.default().is_none() || !model.serde.default().is_none(),
        annotations.secret.or(model.own.secret).is_some(),
        annotations.has(&Rule::is_for_items),
        annotations.has(&is_sanitize),
        serde.deserialize_with().is_some() && !super::wire::is_borrow_helper(field),
    ];
    let flags: u16 = flags.into_iter().zip(0..).map(|(is_set, bit)| u16::from(is_set) << bit).sum();
    let (doc, label) =
        (doc(&field.serde.original.attrs), annotations.label.as_ref().map(LitStr::value).unwrap_or_default());
    code!(&__p::Field { wire: #wire, variant: #index, flags: #flags, label: #label, doc: #doc, rules: #rules })
}

fn wire_name<'a>(name: &str, aliases: impl IntoIterator<Item = &'a str>, position: usize) -> TokenStream {
    let aliases = aliases.into_iter().filter(|alias| *alias != name);
    code!(__p::WireName { name: #name, aliases: &[#(#aliases),*], position: #position })
}

fn doc(attributes: &[Attribute]) -> String {
    let text = |attribute: &Attribute| match &attribute.meta {
        Meta::NameValue(pair) if pair.path.is_ident("doc") => syntax::string(&pair.value).map(LitStr::value),
        _ => None,
    };
    let text = attributes.iter().filter_map(text).collect::<Vec<_>>().join("\n");
    text.lines().map(|line| line.strip_prefix(' ').unwrap_or(line)).collect::<Vec<_>>().join("\n").trim().to_owned()
}
