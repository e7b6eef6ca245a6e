//! The description of a type and its fields, as constant data.

use super::{inside, is_sanitize, plans, reuse, rule_info, serialization};
use crate::annotations::Annotations;
use crate::collect::CollectVec;
use crate::model::{Field, Model, Variant};
use crate::rule::{Kind, Rule};
use crate::{input, syntax};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::ToTokens;
use serde_derive_internals::ast::Style;
use serde_derive_internals::attr::TagType;
use syn::ext::IdentExt;
use syn::{Attribute, LitStr, Meta};

/// The members of a struct expression that differ from its base, as in `Field { variant: 1, ..base }`.
#[derive(Default)]
pub struct Members(TokenStream);

impl Members {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn set(mut self, name: &str, value: Option<impl ToTokens>) -> Self {
        if let Some(value) = value {
            let name = Ident::new(name, Span::mixed_site());
            self.0.extend(code!(#name: #value,));
        }
        self
    }

    fn flag(self, name: &str, is_set: bool) -> Self {
        self.set(name, is_set.then_some(true))
    }

    /// The doc comment, and the `#[deprecated]` that only the schemas for utoipa and schemars tell of.
    fn doc(self, attributes: &[Attribute]) -> Self {
        let is_deprecated = attributes.iter().any(|attribute| attribute.path().is_ident("deprecated"));
        self.set("doc", Some(doc(attributes)).filter(|doc| !doc.is_empty()))
            .flag("is_deprecated", is_deprecated && cfg!(any(feature = "schemars", feature = "utoipa")))
    }

    fn aliases<'a>(self, name: &str, aliases: impl Iterator<Item = &'a str>, position: usize) -> Self {
        let aliases = aliases.filter(|alias| *alias != name).collect_vec();
        self.set("wire", (!aliases.is_empty()).then(|| wire_name(name, &aliases, position)))
    }

    pub fn over(self, ty: &str, base: TokenStream) -> TokenStream {
        if self.0.is_empty() {
            return base;
        }
        let ty = Ident::new(ty, Span::mixed_site());
        let members = self.0;
        code!(__p::#ty { #members ..#base })
    }
}

/// The items of `Reflect` that give the `TypeInfo`.
pub fn items(model: &Model<'_>) -> TokenStream {
    let info = of_type(model);
    let unnamed = (!is_named_struct(model)).then(|| {
        code!(
            const IS_NAMED_STRUCT: ::core::primitive::bool = false;
        )
    });
    code!(#unnamed #[inline(never)] fn type_info() -> &'static __p::TypeInfo { &const { #info } })
}

fn is_named_struct(model: &Model<'_>) -> bool {
    !model.is_enum() && model.variants.iter().all(|variant| style(model, variant) == "Named")
}

fn of_type(model: &Model<'_>) -> TokenStream {
    let name = model.input.ident.unraw().to_string();
    let renamed = &model.serde.name().deserialize_name().value;
    let tagging = model.is_enum().then(|| match model.serde.tag() {
        _ if input::hides_names(model) => code!(__p::Tagging::Untagged),
        TagType::External => code!(__p::Tagging::External),
        TagType::Internal { tag } => code!(__p::Tagging::Internal(#tag)),
        TagType::Adjacent { tag, content } => {
            let content = wire_name(content, &[], 1);
            code!(__p::Tagging::Adjacent(#tag, #content))
        }
        TagType::None => code!(__p::Tagging::Untagged),
    });
    let variants = model.variants.iter().map(|variant| of_variant(model, variant));
    let mut fields = Vec::new();
    let mut rules = Vec::new();
    for (index, variant) in model.variants.iter().enumerate() {
        fields.extend(variant.fields.iter().map(|field| of_field(model, index, field, &mut rules)));
    }
    let has_whole_rules = !model.own.rules.iter().all(Rule::only_warns)
        || model.fields().any(|field| field.annotations.has(&Rule::reads_others));
    let Members(members) = Members::default()
        .set("renamed", (*renamed != name).then(|| code!(__p::Some(#renamed))))
        .set("rust_names", inside::rust_names(model))
        .set("is_measured_inside", reuse::is_measured_inside(model))
        .flag("wraps_input", input::is_wrapper(model))
        .set("variants", (!is_named_struct(model)).then(|| code!(&[#(#variants),*])))
        .doc(&model.input.attrs)
        .set("label", model.own.label.as_ref())
        .set("tagging", tagging)
        .set("expecting", model.serde.expecting().filter(|_| model.is_enum()).map(|text| code!(__p::Some(#text))))
        .set("discriminants", discriminants(model))
        .set("groups", rule_info::groups(model))
        .set("examples", rule_info::examples(&model.own.examples))
        .set("equal_fields", equal_fields(model))
        .set("serialization", serialization::of_type(model))
        .flag("closed", model.serde.deny_unknown_fields())
        .flag("has_whole_rules", has_whole_rules)
        .flag("sanitizes", model.own.has(&is_sanitize))
        .flag(
            "warns",
            model.own.has(&Rule::is_warn)
                || model.fields().any(|it| it.annotations.has(&|rule| rule.is_warn() || rule.is_reuse())),
        )
        .flag("secret", model.own.secret.is_some())
        .flag("has_debug", model.debug.is_some())
        .flag("borrows", model.borrows())
        .flag(
            "is_assembled",
            plans::is_assembled(model) && !(model.borrows() && model.input.generics.type_params().next().is_none()),
        );
    code!(__p::TypeInfo { name: #name, fields: &[#(#fields),*], rules: &[#(#rules),*], #members ..__p::TypeInfo::DEFAULT })
}

fn equal_fields(model: &Model<'_>) -> Option<TokenStream> {
    let pairs = crate::secrets::undecided_pairs(model).iter().map(|[a, b]| code!([#a, #b])).collect_vec();
    (!pairs.is_empty()).then(|| code!(&[#(#pairs),*]))
}

/// The values of an enum that has an integer `repr` and no fields. A cast would not do for one with `Drop`.
fn discriminants(model: &Model<'_>) -> Option<TokenStream> {
    let reprs = model.input.attrs.iter().filter(|attribute| attribute.path().is_ident("repr"));
    let mut reprs = reprs.filter_map(|attribute| attribute.parse_args::<syn::Type>().ok());
    let repr = reprs.find(crate::types::is_built_in)?;
    if model.fields().next().is_some() {
        return None;
    }
    let mut base = code!(0_i128);
    let mut steps = -1_i128;
    let values = model.variants.iter().filter_map(|variant| variant.source.as_ref()).map(|(variant, _)| {
        steps += 1;
        if let Some((_, value)) = &variant.discriminant {
            (base, steps) = (code!(::core::convert::identity::<#repr>(#value) as ::core::primitive::i128), 0);
        }
        code!((#base).wrapping_add(#steps))
    });
    let values = values.collect_vec();
    Some(code!(const { &[#(#values),*] }))
}

/// The name of a variant on the wire, or that of the struct.
pub fn variant_name<'a>(model: &'a Model<'_>, variant: &'a Variant<'_>) -> &'a String {
    &variant.source.as_ref().map_or(model.serde.name(), |(_, serde)| serde.name()).deserialize_name().value
}

/// The variant of `Style`.
pub fn style(model: &Model<'_>, variant: &Variant<'_>) -> &'static str {
    if variant.source.as_ref().is_some_and(|(_, serde)| serde.deserialize_with().is_some()) {
        return "Opaque";
    }
    // A transparent struct reads as a newtype does.
    if model.inner_field().is_some() {
        return "Newtype";
    }
    match variant.style {
        Style::Newtype if variant.fields.iter().all(|field| field.serde.attrs.skip_deserializing()) => "Unit",
        Style::Newtype => "Newtype",
        Style::Unit => "Unit",
        Style::Tuple => "Tuple",
        Style::Struct => "Named",
    }
}

/// Whether serde reads the field.
pub fn is_sent(model: &Model<'_>, field: &Field<'_>) -> bool {
    !field.serde.attrs.skip_deserializing() && (!model.serde.transparent() || field.serde.attrs.transparent())
}

fn of_variant(model: &Model<'_>, variant: &Variant<'_>) -> TokenStream {
    let name = variant_name(model, variant);
    let style = Ident::new(style(model, variant), Span::mixed_site());
    let members = variant.source.as_ref().map(|(source, serde)| {
        Members::default()
            .aliases(name, serde.aliases().iter().map(|alias| &*alias.value), 0)
            .doc(&source.attrs)
            .flag("skipped", serde.skip_deserializing())
            .set("serialization", serialization::of_variant(serde))
            .flag("other", serde.other())
            .flag("untagged", serde.untagged())
    });
    members.unwrap_or_default().over("Variant", code!(__p::Variant::new(#name, __p::Style::#style)))
}

/// Adds the field's rules to those of the fields before it.
fn of_field(model: &Model<'_>, index: usize, field: &Field<'_>, rules: &mut Vec<TokenStream>) -> TokenStream {
    let variant = &model.variants[index];
    let serde = &field.serde.attrs;
    let annotations = &field.annotations;
    let before = variant.fields.iter().take_while(|other| other.serde.member != field.serde.member);
    let position = before.filter(|other| !other.serde.attrs.skip_deserializing()).count();
    let is_inline =
        serde.flatten() || serde.transparent() || matches!(variant.style, Style::Newtype) || input::hides_names(model);
    let is_named = matches!(variant.style, Style::Struct) || serde.skip_deserializing();
    let serialized_as = Some(serde.name().serialize_name())
        .filter(|name| !serde.skip_serializing() && !serde.flatten() && !serde.aliases().contains(name))
        .map(|name| &name.value);
    let mut names = rule_flags(model, field);
    names.extend([
        ("NAMED", !is_inline && is_named),
        ("INDEXED", !is_inline && !is_named),
        ("FLATTENED", serde.flatten()),
        ("SKIPPED", !is_sent(model, field)),
        ("DEFAULTED", !serde.default().is_none() || !model.serde.default().is_none()),
        ("CUSTOM_READER", serde.deserialize_with().is_some() && !plans::is_borrow_helper(field)),
        ("READ_ONLY", annotations.read_only.is_some()),
        ("REPLACE", annotations.replace.is_some()),
        ("DEFAULT_FN", matches!(serde.default(), serde_derive_internals::attr::Default::Path(_))),
        ("SERIALIZED_APART", is_sent(model, field) && serialized_as.is_some()),
    ]);
    let flags = flags(names, &annotations.rules);
    // A field that must equal a secret is that secret.
    let at = variant.fields.iter().position(|other| std::ptr::eq(other, field)).unwrap_or_default();
    let is_tied = crate::secrets::equal_to(&variant.fields, at).len() > 1;
    let of_equals = if is_tied { reuse::secret_flags(&variant.fields, at) } else { Vec::new() };
    let flags = code!(#flags #(| #of_equals)*);
    let name = &serde.name().deserialize_name().value;
    let before = rules.len();
    rules.extend(rule_info::conjuncts(&annotations.rules));
    let rule_count = Literal::usize_unsuffixed(rules.len() - before);
    let Members(notes) = Members::default()
        .set("label", annotations.label.as_ref())
        .set("wording", wording(annotations))
        .set("deprecated", annotations.deprecated.as_ref().map(|advice| code!(__p::Some(#advice))))
        .set(
            "renamed_from",
            Some(&annotations.renamed_from).filter(|old| !old.is_empty()).map(|old| code!(&[#(#old),*])),
        )
        .set("notation", super::notation::note(annotations))
        .set("examples", rule_info::examples(&annotations.examples))
        .set("serialization", serialization::of_field(model, field))
        .set("cleared", cleared(&annotations.rules))
        .set("serialized_as", serialized_as.map(|name| code!(__p::Some(#name))))
        .flag(
            "compares_items",
            annotations.has_here(&|rule| {
                rule.compares_items() || rule.is_reuse() && !crate::types::is_primitive(field.serde.ty)
            }),
        )
        .flag("gives_context", super::field_context::rule(field).is_some())
        .flag("is_nested_on_change", annotations.has(&|rule| matches!(rule.kind, Kind::NestedOnChange)))
        .doc(&field.serde.original.attrs);
    Members::default()
        .aliases(name, serde.aliases().iter().map(|alias| &*alias.value), position)
        .set("variant", (index > 0).then(|| Literal::usize_unsuffixed(index)))
        .set("notes", (!notes.is_empty()).then(|| code!(__p::Some(&__p::Notes { #notes ..__p::Notes::NONE }))))
        .over("Field", code!(__p::Field::new(#name, #position, #flags, #rule_count)))
}

/// The flags of `Field` that go with a field's rules wherever those are used, each with whether it is set.
pub fn rule_flags(model: &Model<'_>, field: &Field<'_>) -> Vec<(&'static str, bool)> {
    fn has_sanitizer(rules: &[Rule], names: &[&str]) -> bool {
        // A sanitizer for one field inside the value says nothing of the others.
        let mut own = rules.iter().filter(|rule| !matches!(rule.kind, Kind::Field(_)));
        own.any(|rule| names.contains(&&*rule.name) || has_sanitizer(&rule.inner, names))
    }
    let annotations = &field.annotations;
    vec![
        ("SECRET", annotations.secret.or(model.own.secret).is_some()),
        ("ITEMWISE", annotations.has_here(&Rule::is_for_items)),
        ("REWRITTEN", annotations.has(&is_sanitize)),
        ("REWRITTEN_WHOLE", annotations.has_here(&is_sanitize)),
        ("TRIMMED", has_sanitizer(&annotations.rules, &["trim"])),
        ("RECASED", has_sanitizer(&annotations.rules, &["lowercase", "uppercase"])),
    ]
}

/// The flags that are set, and those that come with a `rules = Slug` among the rules, as one expression.
pub fn flags(names: Vec<(&'static str, bool)>, rules: &[Rule]) -> TokenStream {
    let mut flags = reuse::flags(rules);
    for (name, _) in names.into_iter().filter(|(_, is_set)| *is_set) {
        let name = Ident::new(name, Span::mixed_site());
        flags.push(code!(__p::Field::#name));
    }
    if flags.is_empty() { code!(0) } else { code!(#(#flags)|*) }
}

/// What the field's own `empty_as_none` takes for no value. Only a schema reads it.
fn cleared(rules: &[Rule]) -> Option<TokenStream> {
    fn own(rules: &[Rule]) -> Vec<&Rule> {
        rules
            .iter()
            .flat_map(|rule| if let Kind::All(..) = rule.kind { own(&rule.inner) } else { vec![rule] })
            .collect_vec()
    }
    let rules = own(rules);
    let at =
        rules.iter().rposition(|rule| matches!(rule.kind, Kind::EmptyAsNone)).filter(|_| cfg!(feature = "json"))?;
    let text = if rules[..at].iter().any(|rule| rule.name == "trim") { code!(Blank) } else { code!(Empty) };
    Some(code!(__p::Some(__p::Cleared::#text)))
}

pub fn wording(annotations: &Annotations) -> Option<TokenStream> {
    annotations.message.as_ref().or(annotations.code.as_ref())?;
    let option = |text: &Option<LitStr>| text.as_ref().map_or(code!(__p::None), |text| code!(__p::Some(#text)));
    let (message, code) = (option(&annotations.message), option(&annotations.code));
    Some(code!(__p::Wording { message: #message, code: #code }))
}

fn wire_name(name: &str, aliases: &[&str], position: usize) -> TokenStream {
    code!(__p::WireName { name: #name, aliases: &[#(#aliases),*], position: #position })
}

fn doc(attributes: &[Attribute]) -> String {
    let text = |attribute: &Attribute| match &attribute.meta {
        Meta::NameValue(pair) if pair.path.is_ident("doc") => syntax::string(&pair.value).map(LitStr::value),
        _ => None,
    };
    let text = attributes.iter().filter_map(text).collect_vec().join("\n");
    let mut doc = String::new();
    for line in text.lines() {
        doc += line.strip_prefix(' ').unwrap_or(line);
        doc.push('\n');
    }
    doc.trim().to_owned()
}
