//! The methods that go through a value's fields: to check, to sanitize, to start async rules, and to name it as a key.
//!
//! Each field's rules and sanitizers are a function of their own, which decoding also calls on a field
//! whose struct could not be decoded.

use super::phases::{Phase, Scope};
use super::{changes, context, field_context, groups, path, plans, type_info};
use crate::model::{Field, Model, Slot};
use crate::operand::sibling_name;
use crate::rule::{Kind, Rule};
use crate::types;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident};

/// The function of a field's rules, if it has any.
pub fn rules_name(slot: Slot<'_>) -> Option<Ident> {
    let has_rules = slot.field.annotations.has(&|rule| rule.inner.is_empty() && !rule.is_sanitizer());
    has_rules.then(|| format_ident!("__rules_{}", slot.index))
}

/// The function of a field's sanitizers, if it has any.
pub fn sanitizers_name(slot: Slot<'_>) -> Option<Ident> {
    slot.field.annotations.has(&Rule::sanitizes).then(|| format_ident!("__sanitizers_{}", slot.index))
}

/// Those functions for all fields.
pub fn functions(model: &Model<'_>) -> TokenStream {
    let context = context(model);
    let mut functions = groups::function(model).unwrap_or_default();
    for slot in model.slots() {
        let ty = slot.field.serde.ty;
        let rules = &slot.field.annotations.rules;
        let scope = Scope::of_field(model, slot);
        functions.extend(plans::plan_function(model, slot));
        functions.extend(super::notation::type_check(slot));
        if let Some(name) = rules_name(slot) {
            let whole = slot.reads_whole().then(|| code!(__whole: __p::Option<&Self>,));
            let siblings = slot.siblings().into_iter().map(|other| {
                let name = sibling_name(&other.field.serde.member);
                let ty = other.field.serde.ty;
                code!(#name: __p::Option<&#ty>,)
            });
            let inside = if runs_inside(model, slot) { check_inside(model, slot) } else { TokenStream::new() };
            // Rules see `__it`, which is `__value` without its `Option`s. Where that is the same, one name will do.
            let (value, body) = match scope.without_value(rules) {
                Some(scope) if inside.is_empty() => (code!(__it), scope.all(rules, &inside)),
                _ => (code!(__value), scope.all(rules, &inside)),
            };
            let awaited = super::other_fields::awaited(model, slot);
            functions.extend(code! {
                fn #name(#value: &#ty, __check: &__p::Check<'_, #context>, #whole #(#siblings)*) { #awaited #body }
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
#[derive(PartialEq)]
enum Inside {
    Nothing,
    /// There are none, unless a name such as `String` stands for a type of the user's. `FastPath` finds out.
    FastPath,
    /// There may be some, and its plan runs them.
    Plan,
}

fn inside(model: &Model<'_>, field: &Field<'_>) -> Inside {
    match field.serde.ty {
        ty if field.annotations.skip.is_some() || types::is_built_in(ty) => Inside::Nothing,
        ty if model.takes_fast_path(ty) => Inside::FastPath,
        _ => Inside::Plan,
    }
}

/// Whether the function of a field's rules runs those inside its value too. If not, its caller does that next.
pub fn runs_inside(model: &Model<'_>, slot: Slot<'_>) -> bool {
    let annotations = &slot.field.annotations;
    annotations.has(&|rule| rule.is_custom() || rule.reads_others() || rule.steers_inside())
        && inside(model, slot.field) != Inside::Nothing
}

/// The code for the rules inside a field's value, unless there are none or the function of its rules runs them.
pub fn left_to_caller(model: &Model<'_>, slot: Slot<'_>) -> Option<TokenStream> {
    (!runs_inside(model, slot) && inside(model, slot.field) != Inside::Nothing).then(|| check_inside(model, slot))
}

fn check_inside(model: &Model<'_>, slot: Slot<'_>) -> TokenStream {
    let ty = slot.field.serde.ty;
    if inside(model, slot.field) == Inside::FastPath {
        return code!(__p::FastPath::<#ty>::__check_inside(__value, __check););
    }
    let plan = plans::walking_plan(model, slot);
    let check = match field_context::rule(slot.field) {
        Some(rule) => field_context::check_inside(model, rule, &plan),
        None => code!(__p::check_inside(#plan, __value, __check);),
    };
    match slot.field.annotations.rules.iter().find(|rule| matches!(rule.kind, Kind::NestedOnChange)) {
        Some(rule) => changes::if_changed(model, rule, &check),
        None => check,
    }
}

/// The name that a variant's field is bound to.
fn binding(slot: Slot<'_>) -> Ident {
    Ident::new(&format!("__field_{}", slot.index), Span::mixed_site())
}

/// A reference to a field, in code that `each_field` runs.
pub fn reference(model: &Model<'_>, slot: Slot<'_>, is_mutable: bool) -> TokenStream {
    match (model.is_enum(), &slot.field.serde.member) {
        (true, _) => binding(slot).into_token_stream(),
        (_, member) if is_mutable => code!(&mut self.#member),
        (_, member) => code!(&self.#member),
    }
}

/// Runs each field's code, in an enum only for the variant that is there.
fn each_field(model: &Model<'_>, code: &dyn Fn(Slot<'_>) -> TokenStream) -> TokenStream {
    let slots = model.slots();
    if !model.is_enum() {
        let mut body = TokenStream::new();
        for slot in slots {
            body.extend(code(slot));
        }
        return body;
    }
    let mut arms = TokenStream::new();
    for variant in &model.variants {
        let mut body = TokenStream::new();
        let mut bindings = TokenStream::new();
        for &slot in &slots {
            if std::ptr::eq(slot.variant, variant) {
                body.extend(code(slot));
                let member = &slot.field.serde.member;
                let name = binding(slot);
                bindings.extend(code!(#member: #name,));
            }
        }

        if !body.is_empty() {
            let path = path(variant);
            arms.extend(code!(#path { #bindings } => { #body }));
        }
    }
    if arms.is_empty() { arms } else { code!(match self { #arms _ => {} }) }
}

fn check_field(model: &Model<'_>, slot: Slot<'_>) -> TokenStream {
    let index = slot.index;
    let siblings = slot.siblings();
    let value = reference(model, slot, false);
    let inside = if runs_inside(model, slot) { Inside::Nothing } else { inside(model, slot.field) };
    let rules = match rules_name(slot) {
        Some(rules) if !siblings.is_empty() || slot.reads_whole() => {
            let whole = slot.reads_whole().then(|| code!(__p::Some(self),));
            let siblings = siblings.into_iter().map(|other| reference(model, other, false));
            return code! {
                if let __p::Some(__check) = __fields.at(#index) { Self::#rules(#value, __check, #whole #(__p::Some(#siblings)),*); }
            };
        }
        Some(rules) => code!(Self::#rules),
        None if inside == Inside::Nothing => return TokenStream::new(),
        None => code!(__p::no_rules),
    };
    match (inside, slot.field.serde.ty) {
        (Inside::Nothing, _) => code!(__fields.check(#index, #value, #rules);),
        (Inside::FastPath, ty) => code!(__p::FastPath::<#ty>::__check(&mut __fields, #index, #value, #rules);),
        (Inside::Plan, _) => {
            let plan = plans::walking_plan(model, slot);
            code!(__fields.nest(#index, #value, #rules, #plan);)
        }
    }
}

/// The body of `Validate::check`.
pub fn check(model: &Model<'_>) -> TokenStream {
    let fields = each_field(model, &|slot| check_field(model, slot));
    let groups = groups::call(model);
    let context = context(model);
    let fields =
        code!(let mut __fields = __p::enter(__check, <Self as __p::Reflect<#context>>::type_info); #fields #groups);
    match Scope::of_type(model).emit(&model.own.rules, Phase::Custom) {
        own if own.is_empty() => fields,
        own => code! {
            let __before = __p::faults(__check);
            #fields
            let __value = self;
            let __whole = __p::Some(self);
            let __check = __fields.whole();
            let __passed = __p::faults(__check) == __before;
            #own
        },
    }
}

/// The code of a phase for the fields, and then that for the type's own rules.
fn with_own(model: &Model<'_>, fields: TokenStream, phase: Phase) -> TokenStream {
    match Scope::of_type(model).emit(&model.own.rules, phase) {
        own if own.is_empty() => fields,
        own => code!(#fields let __value = self; #own),
    }
}

/// The body of `Validate::__sanitize_within`.
pub fn sanitize(model: &Model<'_>) -> TokenStream {
    let fields = each_field(model, &|slot| {
        let value = || reference(model, slot, true);
        let ty = slot.field.serde.ty;
        let mut code = match inside(model, slot.field) {
            Inside::Nothing => TokenStream::new(),
            Inside::FastPath => {
                let value = value();
                code!(__p::FastPath::<#ty>::__sanitize_inside(#value, __depth);)
            }
            Inside::Plan => {
                let context = context(model);
                let plan = plans::walking_plan(model, slot);
                let value = value();
                code!(__p::sanitize_inside::<_, #context, _>(#plan, #value, __depth);)
            }
        };
        if let Some(name) = sanitizers_name(slot) {
            let value = value();
            code.extend(code!(Self::#name(#value);));
        }
        code
    });
    with_own(model, fields, Phase::Sanitize)
}

/// `Reflect::start_async`, unless it has nothing to do.
pub fn start_async(model: &Model<'_>) -> Option<TokenStream> {
    let fields = each_field(model, &|slot| {
        let value = || reference(model, slot, false);
        let mut code = TokenStream::new();
        match inside(model, slot.field) {
            Inside::Nothing => {}
            Inside::FastPath => {
                let ty = slot.field.serde.ty;
                let value = value();
                code.extend(code!(__p::FastPath::<#ty>::__start_async_inside(#value, __tasks);));
            }
            Inside::Plan => {
                let context = context(model);
                let plan = plans::walking_plan(model, slot);
                let value = value();
                let index = slot.index;
                let inside = code!(__p::start_async_inside::<_, #context, _>(#index, #plan, #value, __tasks););
                code.extend(match field_context::rule(slot.field) {
                    Some(rule) => field_context::lend(model, slot, rule, &inside),
                    None => inside,
                });
            }
        }
        let annotations = &slot.field.annotations;
        for (phase, has_rules) in
            [(Phase::StartAsync, annotations.has(&Rule::is_async)), (Phase::Pair, annotations.has(&Rule::compares))]
        {
            if has_rules {
                let value = value();
                let rules = Scope::of_field(model, slot).emit(&annotations.rules, phase);
                code.extend(code!({ let __value = #value; #rules }));
            }
        }
        code
    });
    let body = with_own(model, with_own(model, fields, Phase::StartAsync), Phase::Pair);
    (!body.is_empty()).then(|| code!(fn start_async<'__v>(&'__v self, __tasks: &mut __p::Tasks<'__v>) { #body }))
}

/// `Reflect::key`, for a unit's name and for a newtype's field.
pub fn key(model: &Model<'_>) -> Option<TokenStream> {
    let context = context(model);
    let mut arms = TokenStream::new();
    for variant in &model.variants {
        let field = variant.fields.iter().find(|field| type_info::is_sent(model, field));
        let (member, text) = match (type_info::style(model, variant), field) {
            ("Unit", _) => (None, type_info::variant_name(model, variant).to_token_stream()),
            ("Newtype", Some(field)) if field.annotations.secret.or(model.own.secret).is_some() => {
                (None, code!(__p::SECRET_KEY))
            }
            ("Newtype", Some(field)) => {
                let plan = plans::naming_plan(model, field);
                (Some(&field.serde.member), code!(return __p::naming::<_, #context, _>(#plan)(__value)))
            }
            _ => continue,
        };
        let path = path(variant);
        let member = member.iter();
        arms.extend(code!(#path { #(#member: __value,)* .. } => #text,));
    }
    if arms.is_empty() {
        return None;
    }
    Some(code! {
        fn key(&self) -> __p::Option<__p::String> {
            let __name: &::core::primitive::str = match self { #arms _ => return __p::None };
            __p::Some(__p::String::from(__name))
        }
    })
}
