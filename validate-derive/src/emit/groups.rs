//! The rules that count which of a struct's fields have a value.
//!
//! They are a function of their own, which decoding also calls with those fields that decode.

use super::phases::{Phase, Scope};
use super::{checks, context, subjects};
use crate::collect::CollectVec;
use crate::model::{Field, Model, Slot};
use crate::operand::sibling_name;
use crate::rule::{Kind, Rule};
use crate::types;
use proc_macro2::TokenStream;
use syn::Member;
use syn::spanned::Spanned;

/// The fields that some group names.
pub fn slots<'a>(model: &'a Model<'a>) -> Vec<Slot<'a>> {
    let is_named = |slot: &Slot<'_>| {
        model.own.has(&|rule| matches!(&rule.kind, Kind::Group(members) if members.contains(&slot.field.serde.member)))
    };
    let mut slots = model.slots();
    slots.retain(is_named);
    slots
}

/// The names on the wire.
pub fn names<'a>(model: &'a Model<'_>, members: &[Member]) -> Vec<&'a str> {
    let field = |member: &Member| model.fields().find(|field| field.serde.member == *member);
    members.iter().filter_map(field).map(|field| &*field.serde.attrs.name().deserialize_name().value).collect_vec()
}

/// The statement that runs one group.
pub fn rule(model: &Model<'_>, rule: &Rule, members: &[Member]) -> TokenStream {
    let name = checks::name(rule);
    let names = names(model, members);
    let values = members.iter().map(|member| {
        let value = sibling_name(member);
        let is_option = |field: &Field<'_>| types::last_name(field.serde.ty).is_some_and(|name| name == "Option");
        if model.fields().any(|field| field.serde.member == *member && is_option(field)) {
            return code!(@member.span() => __p::has_value(#value));
        }
        let presence = subjects::presence(&code!(__value), member.span());
        code!(#value.map(|__value| #presence.is_some()))
    });
    code!(__p::#name(__check, &[#(#names),*], &[#(#values),*]);)
}

/// The function that runs all groups.
pub fn function(model: &Model<'_>) -> Option<TokenStream> {
    let parameters = Some(slots(model)).filter(|slots| !slots.is_empty())?.into_iter().map(|slot| {
        let name = sibling_name(&slot.field.serde.member);
        let ty = slot.field.serde.ty;
        code!(#name: __p::Option<&#ty>)
    });
    let context = context(model);
    let body = Scope::of_type(model).emit(&model.own.rules, Phase::BuiltIn);
    Some(
        code!(fn __groups(__check: &__p::Check<'_, #context>, __whole: __p::Option<&Self>, #(#parameters),*) { #body }),
    )
}

/// Its call on a whole value.
pub fn call(model: &Model<'_>) -> Option<TokenStream> {
    let slots = Some(slots(model)).filter(|slots| !slots.is_empty())?;
    let members = slots.iter().map(|slot| &slot.field.serde.member);
    Some(code!(Self::__groups(__fields.whole(), __p::Some(self), #(__p::Some(&self.#members)),*);))
}
