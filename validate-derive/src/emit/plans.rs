//! The code that picks each field's plan, and that decodes a field as serde would.

use super::{chosen, context, field_context, path};
use crate::model::{Field, Model, Slot};
use crate::types;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident};
use serde_derive_internals::attr::Default;
use syn::Type;
use syn::spanned::Spanned;

/// A plan that can check and sanitize the field. Where a function gives it, it is the `reading_plan`, which can too.
pub fn walking_plan(model: &Model<'_>, slot: Slot<'_>) -> TokenStream {
    match plan_name(model, slot) {
        Some(name) => code!(Self::#name()),
        None => chosen(&plan(model, slot.field, Purpose::default())),
    }
}

/// The function that gives a field's plan, so that the compiler chooses it once and not in each method.
///
/// Its result is an `impl Plan`, which must hide no lifetime. So a generic type has none, nor has a plan that names the
/// field's type, as those for `skip` and `deserialize_with` do, or its context. And in a signature, an `extern fn` could get a warning that
/// the user has allowed only on the type.
fn plan_name(model: &Model<'_>, Slot { index, field, .. }: Slot<'_>) -> Option<Ident> {
    let names_type = field.annotations.skip.is_some()
        || field.serde.attrs.deserialize_with().is_some()
        || field_context::rule(field).is_some();
    if names_type || is_quick_to_choose(model, field) || is_assembled(model) || field.has_extern_fn {
        return None;
    }
    Some(format_ident!("__plan_{index}"))
}

/// That function, if the field has one.
pub fn plan_function(model: &Model<'_>, slot: Slot<'_>) -> Option<TokenStream> {
    let name = plan_name(model, slot)?;
    let ty = slot.field.serde.ty;
    let context = context(model);
    let plan = choose_reading_plan(model, slot);
    Some(code!(#[inline(always)] fn #name() -> __p::PlanFor<#ty, impl __p::Plan<#ty, #context>> { #plan }))
}

/// Whether the field's plan takes the compiler next to nothing to choose.
fn is_quick_to_choose(model: &Model<'_>, field: &Field<'_>) -> bool {
    (model.takes_fast_path(field.serde.ty) || types::is_built_in(field.serde.ty)) && field.annotations.skip.is_none()
}

/// The field's plan, able to name it as a key.
pub fn naming_plan(model: &Model<'_>, field: &Field<'_>) -> TokenStream {
    let plan = plan(model, field, Purpose { names: true, ..Purpose::default() });
    chosen(&if types::is_primitive(field.serde.ty) { plan } else { code!(#plan.named()) })
}

/// The field's plan, able to decode it as serde does.
pub fn reading_plan(model: &Model<'_>, slot: Slot<'_>) -> TokenStream {
    match plan_name(model, slot) {
        Some(name) => code!(Self::#name()),
        None => choose_reading_plan(model, slot),
    }
}

fn choose_reading_plan(model: &Model<'_>, slot: Slot<'_>) -> TokenStream {
    let field = slot.field;
    let ty = slot.field.serde.ty;
    let mut plan = plan(model, field, Purpose { reads: true, ..Purpose::default() });
    if let Some(rule) = field_context::rule(field).filter(|_| field.annotations.skip.is_none()) {
        plan = code!(@rule.span => #plan.taken());
    }
    if let Some(span) = field.annotations.nested {
        plan = code!(@span => #plan.nested());
    }
    let plan = match (field.serde.attrs.deserialize_with(), reader_name(model, slot)) {
        (_, Some(reader)) => code!(#plan.overridden::<__p::Through<#ty, #reader>>().debugged().__choose()),
        (Some(_), None) if !is_borrow_helper(field) => code!(#plan.overridden::<__p::Unreadable>()),
        _ => plan,
    };
    let plan = match &field.annotations.input {
        Some(input) => {
            let input = input_plan(model, input);
            code!(#plan.read_as(#input))
        }
        None => plan,
    };
    // For these, the block that `chosen` adds would cost the compiler more than it saves.
    if is_quick_to_choose(model, field) { plan } else { chosen(&plan) }
}

/// The plan of the type that `input` names. It need have no rules.
fn input_plan(model: &Model<'_>, input: &Type) -> TokenStream {
    skipped_plan_of(model, input, &context(model), true, true)
}

/// The impl by which a wrapper's `input` holds around a type that does not implement `Validate`.
pub fn reads_as_argument(model: &Model<'_>) -> Option<TokenStream> {
    let is_optional = crate::input::reads_as_argument(model)?;
    let name = &model.input.ident;
    let (parameters, arguments, bounds) = model.input.generics.split_for_impl();
    Some(code! {
        #[automatically_derived]
        #[doc(hidden)]
        impl #parameters __p::ReadsAsArgument for #name #arguments #bounds {
            const IS_OPTIONAL: ::core::primitive::bool = #is_optional;
        }
    })
}

/// What a plan must be able to do, beside the walks.
#[derive(Clone, Copy, Default)]
struct Purpose {
    reads: bool,
    /// Give the value's text as a key.
    names: bool,
    /// Check a type that has only `validator::Validate`.
    accepts_validator: bool,
    /// Hand on the context that its field gives, for which `__context` stands.
    in_field_context: bool,
}

fn plan(model: &Model<'_>, field: &Field<'_>, purpose: Purpose) -> TokenStream {
    let ty = field.serde.ty;
    match (field.annotations.skip, field_context::rule(field)) {
        (Some(_), _) => {
            let plan =
                skipped_plan_of(model, ty, &context(model), purpose.reads, !field.serde.attrs.skip_deserializing());
            code!(#plan.unchecked())
        }
        (None, Some(rule)) => {
            let plan = plan_of(model, ty, Purpose { in_field_context: true, ..purpose });
            field_context::choose(model, field, rule, &code!(@rule.span => __context.around(#plan)))
        }
        (None, None) => plan_of(
            model,
            ty,
            Purpose {
                accepts_validator: super::validator_compat::IS_ON && field.annotations.nested.is_some(),
                ..purpose
            },
        ),
    }
}

fn plan_of(model: &Model<'_>, ty: &Type, purpose: Purpose) -> TokenStream {
    let Purpose { reads, accepts_validator, .. } = purpose;
    if types::is_built_in(ty) {
        return code!(__p::PlanFor::<#ty, __p::NoContext>::NEW);
    }
    if model.takes_fast_path(ty) && (!accepts_validator || types::is_primitive(ty)) {
        let argument = types::arguments(ty, &model.input.generics).into_iter().filter(|ty| !types::is_built_in(ty));
        return code!(@ty.span() => __p::FastPath::<#ty #(, #argument)*>::__PLANS.__choose());
    }
    let written = types::arguments(ty, &model.input.generics);
    let arguments = written.iter().enumerate().map(|(index, argument)| {
        // The first of several may be a map's key, and the only one a set's item.
        let names = index == 0 && (purpose.names || !types::is_option_or_vec(ty));
        let plan = plan_of(model, argument, Purpose { names, ..purpose });
        if names && !types::is_primitive(argument) && types::arguments(argument, &model.input.generics).is_empty() {
            code!(#plan.named())
        } else {
            plan
        }
    });
    let context = context(model);
    let span = ty.span();
    let plan = match written.is_empty() {
        true if purpose.in_field_context => code!(@span => __context.bare::<#ty>().__choose()),
        false if purpose.in_field_context => code!(@span => __context.plan::<#ty, _>((#(#arguments,)*)).__choose()),
        true => code!(@span => __p::bare::<#ty, #context>().__choose()),
        false
            if types::is_option_or_vec(ty)
                && !types::is_generic(ty, &model.input.generics)
                && !types::has_lifetime(ty.to_token_stream()) =>
        {
            code!(@span => __p::FastPath::<#ty>::__around::<#context, _>((#(#arguments,)*)).__choose())
        }
        false => code!(@span => __p::plan::<#ty, #context, _>((#(#arguments,)*)).__choose()),
    };
    readable(
        ty,
        if accepts_validator { code!(@span => __p::validator_compat::nest(#plan).__plan()) } else { plan },
        reads,
    )
}

/// A plan that only describes the type, and needs none of the bounds of the `Validate` impl.
pub fn describing_plan(model: &Model<'_>, ty: &Type) -> TokenStream {
    skipped_plan_of(model, ty, &code!(()), false, true)
}

/// A plan that only describes the type, for `skip`, where a secret or a read-only field may still be inside.
fn skipped_plan_of(model: &Model<'_>, ty: &Type, context: &TokenStream, reads: bool, descends: bool) -> TokenStream {
    let generics = &model.input.generics;
    let written = types::arguments(ty, generics);
    // To mistake a const argument for a type would fail the build, and `skip` is the way out of that.
    let plan = if !descends || written.is_empty() || written.iter().any(|it| types::may_be_constant(it, generics)) {
        code!(__p::bare::<#ty, #context>().__describe())
    } else {
        let arguments = written.iter().map(|argument| skipped_plan_of(model, argument, context, reads, true));
        code!(__p::plan::<#ty, #context, _>((#(#arguments,)*)).__describe())
    };
    readable(ty, plan, reads)
}

fn readable(ty: &Type, plan: TokenStream, reads: bool) -> TokenStream {
    if reads && !types::has_lifetime(ty.to_token_stream()) { code!(#plan.__readable()) } else { plan }
}

/// serde gives a borrowed `Cow` a `deserialize_with` of its own, which reads what `Cow` reads.
pub fn is_borrow_helper(field: &Field<'_>) -> bool {
    field
        .serde
        .attrs
        .deserialize_with()
        .is_some_and(|with| with.path.segments.first().is_some_and(|first| first.ident == "_serde"))
}

/// A function for a generic field may need bounds that are not in sight, so it is not called.
fn reader_name(model: &Model<'_>, Slot { index, field, .. }: Slot<'_>) -> Option<Ident> {
    let with = field.serde.attrs.deserialize_with()?;
    let is_generic =
        types::is_generic(field.serde.ty, &model.input.generics) || types::is_generic(with, &model.input.generics);
    (!is_generic && !is_borrow_helper(field) && !field.serde.attrs.skip_deserializing())
        .then(|| format_ident!("__With{index}"))
}

/// A type that decodes a field through its `deserialize_with` function.
pub fn reader(model: &Model<'_>, slot: Slot<'_>) -> Option<TokenStream> {
    let name = reader_name(model, slot)?;
    let ty = slot.field.serde.ty;
    let with = slot.field.serde.attrs.deserialize_with();
    Some(code! {
        struct #name;

        impl __p::With<#ty> for #name {
            fn read<'__de, __D: __p::Deserializer<'__de>>(__deserializer: __D) -> __p::Result<#ty, __D::Error> {
                #with(__deserializer)
            }
        }
    })
}

/// A closure that gives serde's default for the field, or `None` where that is out of sight.
pub fn default(model: &Model<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let ty = field.serde.ty;
    let member = &field.serde.member;
    let generics = &model.input.generics;
    let value = match (field.serde.attrs.default(), model.serde.default()) {
        (Default::None, Default::None) => return None,
        (Default::Default, _) => code!(__p::default::new::<#ty, ()>().__value()),
        (Default::Path(path), _) if !types::is_generic(ty, generics) => code!(__p::Some(#path())),
        (Default::None, Default::Default) => {
            code!(__p::default::new::<Self, ()>().__value().map(|__all| __all.#member))
        }
        (Default::None, Default::Path(path)) if generics.params.is_empty() => code!(__p::Some(#path().#member)),
        _ => code!(__p::None),
    };
    Some(code!(|| #value))
}

/// A generic type's `Deserialize` is out of sight, so it is put together field by field.
pub fn is_assembled(model: &Model<'_>) -> bool {
    !model.input.generics.params.is_empty() || model.fields().any(|field| field.has_lifetime)
}

/// `Reflect::assemble`.
pub fn assemble(model: &Model<'_>) -> Option<TokenStream> {
    if !is_assembled(model) {
        return None;
    }
    let context = context(model);
    let arms = model.variants.iter().enumerate().map(|(index, variant)| {
        let fields = model.slots().into_iter().filter(|slot| std::ptr::eq(slot.variant, variant)).map(|slot| {
            let member = &slot.field.serde.member;
            let ty = slot.field.serde.ty;
            let plan = reading_plan(model, slot);
            let default =
                default(model, slot.field).map_or_else(|| code!(__p::None), |default| code!(__p::Some(#default)));
            code!(#member: __p::take::<_, #ty, #context, _>(__fields, #plan, #default)?)
        });
        let path = path(variant);
        code!(#index => __p::Ok(#path { #(#fields,)* }),)
    });
    Some(code! {
        fn assemble<'__de, __F: __p::InputValue<'__de>>(__fragment: __F) -> __p::Result<Self, __F::Error> {
            let (__variant, __fields) = __fragment.fields::<Self, #context>()?;
            let __fields = &mut __p::IntoIterator::into_iter(__fields);
            match __variant { #(#arms)* _ => __p::Err(__F::unavailable()) }
        }
    })
}

/// `Reflect::source`, for a type that serde converts from another, or that has `input`.
pub fn source(model: &Model<'_>) -> Option<TokenStream> {
    let input = model.own.input.as_ref();
    let ty = input.or(model.serde.type_from()).or(model.serde.type_try_from())?;
    let context = if input.is_some() { context(model) } else { code!(()) };
    // It may borrow from the input, by a lifetime that only serde's impl declares.
    let (ty, plan) = match types::has_lifetime(ty.to_token_stream()) {
        true => (code!(()), code!(__p::PlanFor::<(), __p::Foreign>::NEW)),
        false if input.is_some() => (ty.to_token_stream(), chosen(&input_plan(model, ty))),
        false => (ty.to_token_stream(), chosen(&code!(__p::keyed::new::<#ty, ()>().__choose().__readable()))),
    };
    let whole = code!(__p::PlanFor::<Self, __p::Foreign>::NEW);
    let whole = if is_assembled(model) { whole } else { chosen(&code!(#whole.__readable())) };
    Some(code! {
        const IS_CONVERTED: ::core::primitive::bool = true;
        fn source<__D: __p::Describer>(__describer: &mut __D) -> __p::Option<[__p::Id; 2]> {
            __p::Some([__p::node::<_, #ty, #context, _>(__describer, #plan), __p::node::<_, Self, (), _>(__describer, #whole)])
        }
    })
}
