//! The walks over a value: checking, sanitizing, lending to async rules, and naming as a key.
//!
//! Each field's rules and sanitizers are a function of their own, which decoding also calls on a field
//! whose struct could not be decoded.

use super::phases::{Phase, Scope};
use super::{context, facts, groups, path, wire};
use crate::model::{Field, Model, Slot};
use crate::operand::sibling_name;
use crate::rule::Rule;
use crate::types;
use proc_macro2::{Ident, Span, TokenStream};
use quote::format_ident;

/// The function of a field's rules, if it has any.
pub fn rules_name(slot: Slot<'_>) -> Option<Ident> {
    let has_rules = slot.field.annotations.has(&|rule| rule.inner.is_empty() && !rule.is_sanitizer());
    has_rules.then(|| format_ident!("__rules_{}", slot.index))
}

/// The function of a field's sanitizers, if it has any.
pub fn sanitizers_name(slot: Slot<'_>) -> Option<Ident> {
    slot.field.annotations.has(&Rule::is_sanitizer).then(|| format_ident!("__sanitizers_{}", slot.index))
}

/// Those functions for all fields.
pub fn functions(model: &Model<'_>) -> TokenStream {
    let (context, mut functions) = (context(model), groups::function(model).unwrap_or_default());
    for slot in model.slots() {
        let (ty, rules, scope) = (slot.field.serde.ty, &slot.field.annotations.rules, Scope::of_field(model, slot));
        if let Some(name) = rules_name(slot) {
            let whole = slot.reads_whole().then(|| code!(__whole: __p::Option<&Self>,));
            let siblings = slot.siblings().into_iter().map(|other| {
                let (name, ty) = (sibling_name(&other.field.serde.member), other.field.serde.ty);
                code!(#name: __p::Option<&#ty>,)
            });
            let body = scope.all(rules, &check_inside(model, slot.field));
            functions.extend(code! {
                fn #name(__value: &#ty, __check: &__p::Check<'_, #context>, #whole #(#siblings)*) { #body }
            });
        }
        if let Some(name) = sanitizers_name(slot) {
            let body = scope.emit(rules, Phase::Sanitize);
            functions.extend(code!(fn #name(__value: &mut #ty) { #body }));
        }
    }
    functions
}

/// What is known, from its spelling, of the rules inside a field's value.
enum Inside {
    Nothing,
    /// There are none, unless a usual name stands for something else.
    Unlikely,
    /// The expression that has its plan.
    Planned(TokenStream),
}

fn inside(model: &Model<'_>, field: &Field<'_>) -> Inside {
    match field.serde.ty {
        ty if field.annotations.skip.is_some() || types::is_built_in(ty) => Inside::Nothing,
        ty if types::is_plain(ty, &model.input.generics) => Inside::Unlikely,
        _ => Inside::Planned(wire::walking_plan(model, field)),
    }
}

fn check_inside(model: &Model<'_>, field: &Field<'_>) -> TokenStream {
    match inside(model, field) {
        Inside::Nothing => TokenStream::new(),
        Inside::Unlikely => code!(__p::plain::of(__value).__check(__value, __check);),
        Inside::Planned(plan) => code!(__p::check_inside(#plan, __value, __check);),
    }
}

/// The name that a field is bound to.
fn binding(slot: Slot<'_>) -> Ident {
    Ident::new(&format!("__field_{}", slot.index), Span::mixed_site())
}

/// Runs each field's code with that field bound, and those that it reads.
fn each_field(model: &Model<'_>, code: impl Fn(Slot<'_>, &Ident) -> TokenStream) -> TokenStream {
    let mut arms = TokenStream::new();
    for variant in &model.variants {
        let slots = || model.slots().filter(|slot| std::ptr::eq(slot.variant, variant));
        let body: TokenStream = slots().map(|slot| code(slot, &binding(slot))).collect();
        if !body.is_empty() {
            let (members, names, path) =
                (slots().map(|slot| &slot.field.serde.member), slots().map(binding), path(variant));
            let pattern = code!(#path { #(#members: #names),* });
            if !model.is_enum() {
                return code!(let #pattern = self; #body);
            }
            arms.extend(code!(#pattern => { #body }));
        }
    }
    if arms.is_empty() { arms } else { code!(match self { #arms _ => {} }) }
}

/// The body of `Validate::check`.
pub fn check(model: &Model<'_>) -> TokenStream {
    let fields = each_field(model, |slot, value| {
        let (index, siblings) = (slot.index, slot.siblings());
        let body = match rules_name(slot) {
            Some(rules) if siblings.is_empty() && !slot.reads_whole() => {
                return code!(__fields.check(#index, #value, Self::#rules););
            }
            Some(rules) => {
                let (whole, siblings) =
                    (slot.reads_whole().then(|| code!(__p::Some(self),)), siblings.into_iter().map(binding));
                code!(Self::#rules(__value, __check, #whole #(__p::Some(#siblings)),*);)
            }
            None => check_inside(model, slot.field),
        };
        if body.is_empty() {
            body
        } else {
            code!(if let __p::Some(__check) = __fields.at(#index) { let __value = #value; #body })
        }
    });
    let (context, groups) = (context(model), groups::call(model));
    let fields =
        code!(let mut __fields = __p::enter(__check, <Self as __p::Described<#context>>::TYPE); #fields #groups);
    match Scope::of_type(model).emit(&model.own.rules, Phase::Custom) {
        own if own.is_empty() => fields,
        own => code! {
            let __before = __p::faults(__check);
            #fields
            let (__value, __whole, __check) = (self, __p::Some(self), __fields.whole());
            let __passed = __p::faults(__check) == __before;
            #own
        },
    }
}

/// The methods of `Derived` that have something to do.
pub fn others(model: &Model<'_>) -> TokenStream {
    let context = context(model);
    let method = |head: TokenStream, fields: TokenStream, phase| {
        let own = Some(Scope::of_type(model).emit(&model.own.rules, phase)).filter(|own| !own.is_empty());
        let own = own.map(|own| code!(let __value = self; #own));
        (!fields.is_empty() || own.is_some()).then(|| code!(#head { #fields #own }))
    };
    let sanitized = each_field(model, |slot, value| {
        let own = sanitizers_name(slot).map(|name| code!(Self::#name(#value);));
        match inside(model, slot.field) {
            Inside::Nothing => code!(#own),
            Inside::Unlikely => code!(__p::plain::of(&*#value).__sanitize(#value, __depth); #own),
            Inside::Planned(plan) => code!(__p::sanitize_inside::<_, #context, _>(#plan, #value, __depth); #own),
        }
    });
    let lent = each_field(model, |slot, value| {
        let own = slot.field.annotations.has(&Rule::is_async).then(|| {
            let offers = Scope::of_field(model, slot).emit(&slot.field.annotations.rules, Phase::Lend);
            code!({ let __value = #value; #offers })
        });
        match inside(model, slot.field) {
            Inside::Planned(plan) => code!(__p::lend_inside::<_, #context, _>(#plan, #value, __tasks); #own),
            _ => code!(#own),
        }
    });
    let sanitize = method(code!(fn sanitize_fields(&mut self, __depth: &mut __p::Depth)), sanitized, Phase::Sanitize);
    let lend = method(code!(fn lend<'__v>(&'__v self, __tasks: &mut __p::Tasks<'__v>)), lent, Phase::Lend);
    let key = key(model);
    code!(#sanitize #lend #key)
}

/// `Derived::key`, for a unit's name and for a newtype's field.
fn key(model: &Model<'_>) -> Option<TokenStream> {
    let context = context(model);
    let arms = model.variants.iter().filter_map(|variant| {
        let field = variant.fields.iter().find(|field| facts::is_sent(model, field));
        let (member, text) = match (facts::style(model, variant), field) {
            ("Unit", _) => (None, quote::ToTokens::to_token_stream(facts::variant_name(model, variant))),
            ("Newtype", Some(field)) if field.annotations.secret.or(model.own.secret).is_some() => {
                (None, code!(__p::SECRET_KEY))
            }
            ("Newtype", Some(field)) => {
                let plan = wire::naming_plan(model, field);
                (Some(&field.serde.member), code!(return __p::naming::<_, #context, _>(#plan)(__value)))
            }
            _ => return None,
        };
        let (path, member) = (path(variant), member.iter());
        Some(code!(#path { #(#member: __value,)* .. } => #text,))
    });
    let arms = Some(arms.collect::<TokenStream>()).filter(|arms| !arms.is_empty())?;
    Some(code! {
        fn key(&self) -> __p::Option<__p::String> {
            let __name: &::core::primitive::str = match self { #arms _ => return __p::None };
            __p::Some(__p::String::from(__name))
        }
    })
}
