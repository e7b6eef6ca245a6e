//! The body of `Reflect::visit_field`, by which decoding reaches one field without the rest of its struct.

use super::{context, field_context, groups, plans, walks};
use crate::model::{Model, Slot};
use crate::operand::sibling_name;
use crate::types;
use proc_macro2::TokenStream;

pub fn body(model: &Model<'_>) -> TokenStream {
    let mut arms = TokenStream::new();
    for slot in model.slots() {
        let index = slot.index;
        let visitor = visitor(model, slot);
        arms.extend(code!(#index => #visitor,));
    }
    arms.extend(of_groups(model));
    if !model.borrows() {
        return code!(match __index { #arms _ => {} });
    }
    // A value that is only checked need not live as long as the caller's, so it can borrow from the input.
    let name = &model.input.ident;
    let (_, arguments, _) = model.input.generics.split_for_impl();
    let own = code!(#name #arguments);
    let whole = code!(__visitor.field_with(__p::PlanFor::<#own, __p::WithContext>::NEW, &__p::FieldCode::NONE, __p::borrowed::new::<#own, &'__de ()>().__reader()));
    let body = crate::operand::rewrite(code!(match __index { #arms _ => #whole }), &mut |ident, _| {
        (ident == "Self").then(|| {
            let arguments = arguments.as_turbofish();
            code!(#name #arguments)
        })
    });
    types::with_lifetime(body, &model.input.generics, "__de")
}

fn visitor(model: &Model<'_>, slot: Slot<'_>) -> TokenStream {
    let plan = plans::reading_plan(model, slot);
    let mut code = code_of(model, slot);
    let borrow = borrow(model, slot);
    let siblings = slot.siblings();
    let mut decoded = TokenStream::new();
    let names = decode_siblings(model, &siblings, &mut decoded);
    decoded.extend(field_context::rule(slot.field).map(|rule| field_context::visit(model, rule, &names)));
    let is_simple = code.is_empty() && borrow.is_none();
    match walks::rules_name(slot) {
        Some(rules) if !siblings.is_empty() || slot.reads_whole() => {
            let whole = slot.reads_whole().then(|| code!(__p::None,));
            code.extend(code!(all_rules: __p::Some(&|__value, __check| Self::#rules(__value, __check, #whole #(#names.as_deref()),*)),));
        }
        Some(rules) if walks::runs_inside(model, slot) => code.extend(code!(all_rules: __p::Some(&Self::#rules),)),
        Some(rules) if is_simple => return code!(__visitor.field(#plan, Self::#rules)),
        Some(rules) => code.extend(code!(rules: __p::Some(Self::#rules),)),
        None if is_simple => return code!(__visitor.bare(#plan)),
        None => {}
    }
    let arguments = arguments(model, slot, &code, borrow);
    code!({ #decoded __visitor.field_with(#plan, #arguments); })
}

/// The arm that runs the groups, as the rule of a field that is never sent.
fn of_groups(model: &Model<'_>) -> Option<TokenStream> {
    let mut decoded = TokenStream::new();
    let context = context(model);
    let names = decode_siblings(model, &groups::slots(model), &mut decoded);
    names.first()?;
    Some(code!(__p::GROUPS => {
        #decoded
        __visitor.field_with(__p::PlanFor::<__p::Option<()>, __p::NoContext>::NEW, &__p::FieldCode::<_, #context> {
            all_rules: __p::Some(&|_, __check| Self::__groups(__check, __p::None, #(#names.as_deref()),*)),
            ..__p::FieldCode::NONE
        }, __p::None);
    }))
}

/// Adds the statements that decode other fields, and gives the names that those are bound to.
fn decode_siblings(model: &Model<'_>, siblings: &[Slot<'_>], code: &mut TokenStream) -> Vec<proc_macro2::Ident> {
    let mut names = Vec::new();
    for other in siblings {
        let name = sibling_name(&other.field.serde.member);
        let index = other.index;
        let plan = plans::reading_plan(model, *other);
        let arguments = arguments(model, *other, &code_of(model, *other), borrow(model, *other));
        code.extend(code!(let #name = __visitor.sibling(#index, #plan, #arguments);));
        names.push(name);
    }
    names
}

fn arguments(model: &Model<'_>, slot: Slot<'_>, code: &TokenStream, borrow: Option<TokenStream>) -> TokenStream {
    let ty = slot.field.serde.ty;
    let context = context(model);
    let borrow = borrow.unwrap_or_else(|| code!(__p::None));
    match code.is_empty() {
        true => code!(&__p::FieldCode::NONE, #borrow),
        false => code!(&__p::FieldCode::<#ty, #context> { #code ..__p::FieldCode::NONE }, #borrow),
    }
}

/// The members of `FieldCode` that it takes to get the field's value.
pub fn code_of(model: &Model<'_>, slot: Slot<'_>) -> TokenStream {
    let sanitize = walks::sanitizers_name(slot).map(|name| code!(sanitize: __p::Some(Self::#name),));
    let default = plans::default(model, slot.field)
        .map(|default| code!(default: __p::Some((#default, |__value| __p::exported::of(__value).__write(__value))),));
    // A primitive reads back exactly as it is written.
    let is_same = (default.is_some() && !crate::types::is_primitive(slot.field.serde.ty))
        .then(|| code!(is_same: __p::Some(|__a, __b| __p::sameness::of(__a).__is_same(__a, __b)),));
    code!(#sanitize #default #is_same)
}

fn borrow(model: &Model<'_>, slot: Slot<'_>) -> Option<TokenStream> {
    let ty = slot.field.serde.ty;
    let serde = &slot.field.serde.attrs;
    let is_lent = slot.field.has_lifetime && model.borrows() && serde.deserialize_with().is_none();
    is_lent.then(|| code!(__p::borrowed::new::<#ty, &'__de ()>().__reader()))
}
