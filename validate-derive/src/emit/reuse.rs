//! What a newtype lends to other fields, and the code of `rules = Slug` that takes it.

use super::phases::{Phase, Scope};
use super::{context, newtype, plans, type_info, walks};
use crate::collect::CollectVec;
use crate::model::{Field, Model, Slot};
use crate::operand::sibling_name;
use crate::rule::{Kind, Rule, Sanitizers};
use crate::{secrets, types};
use proc_macro2::TokenStream;
use syn::spanned::Spanned;
use syn::{Generics, Type};

/// The newtype's `Reuse`. Each use is written alike, so that the compiler reports a wrong type once.
pub fn of(ty: &Type) -> TokenStream {
    code!(@ty.span() => <#ty as __p::Reusable<_, _>>::REUSE)
}

/// The statement for `rules = Slug` in one phase.
pub fn call(model: &Model<'_>, ty: &Type, sanitizers: Sanitizers, phase: Phase) -> TokenStream {
    let reuse = of(ty);
    let span = ty.span();
    let applied = code!(@span => #reuse.on(&*__value));
    match (phase, sanitizers) {
        (Phase::Sanitize, Sanitizers::Run) => code!(@span => #applied.sanitize(__value);),
        (Phase::BuiltIn, _) => {
            let assertion = (sanitizers == Sanitizers::Refused).then(|| {
                let complaint =
                    "this newtype has sanitizers, which always run; move `rules = …` out of the rule around it";
                code!(@span => const { ::core::assert!(#reuse.sanitize.is_none(), #complaint) };)
            });
            // For `()` both ways to provide a context would apply.
            let has_context =
                model.context.as_ref().is_some_and(|ty| !matches!(ty, Type::Tuple(unit) if unit.elems.is_empty()));
            let way = if has_context { code!(_) } else { code!(()) };
            code!(@span => #assertion #applied.check::<#way, _>(__value, __check);)
        }
        _ => TokenStream::new(),
    }
}

/// What a `rules = Slug` is for, within its field.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Target {
    Value,
    Items,
    InnerField,
    Keys,
}

/// The flags of `Field` that a field gets from each newtype whose rules it takes.
pub fn flags(rules: &[Rule]) -> Vec<TokenStream> {
    fn collect(rules: &[Rule], target: Target, all: &mut Vec<TokenStream>) {
        for rule in rules {
            let inner = match &rule.kind {
                Kind::Reuse(ty, _) => {
                    let reuse = of(ty);
                    all.push(match target {
                        Target::Value => code!(#reuse.flags),
                        Target::Items => code!(#reuse.flags_for_items()),
                        Target::InnerField => code!(#reuse.flags_for_inner_field()),
                        Target::Keys => code!(#reuse.flags & __p::Field::SECRET),
                    });
                    continue;
                }
                Kind::Each | Kind::Count(..) => Target::Items,
                Kind::Field(_) => Target::InnerField,
                Kind::Keys => Target::Keys,
                _ => target,
            };
            collect(&rule.inner, if inner > target { inner } else { target }, all);
        }
    }
    let mut all = Vec::new();
    collect(rules, Target::Value, &mut all);
    all
}

/// A constant for each newtype that the field at `at`, or one that must equal it, takes rules from: its flag `SECRET`.
/// The macro cannot see that, so whatever asks whether a field is marked has to ask these too.
pub fn secret_flags(fields: &[Field<'_>], at: usize) -> Vec<TokenStream> {
    let lent = secrets::equal_to(fields, at).into_iter().flat_map(|at| flags(&fields[at].annotations.rules));
    lent.map(|flags| code!(((#flags) & __p::Field::SECRET))).collect_vec()
}

/// The field that other fields' rules may see.
fn lent_field<'a>(model: &'a Model<'a>) -> Option<Slot<'a>> {
    let slot = *model.slots().get(model.inner_field()?)?;
    // In a signature, an `extern fn` could get a warning that the user has allowed only on the type.
    (!slot.field.has_extern_fn).then_some(slot)
}

/// The value of `TypeInfo::is_measured_inside`, unless that is false.
pub fn is_measured_inside(model: &Model<'_>) -> Option<TokenStream> {
    let is_converted = model.serde.type_from().or(model.serde.type_try_from()).or(model.own.input.as_ref()).is_some();
    // Whether a generic type has one of the traits may depend on its arguments.
    let is_newtype =
        lent_field(model).is_some() && !is_converted && model.input.generics.type_params().next().is_none();
    let own = code!(__p::OwnMeasure::<Self>);
    (is_newtype || crate::input::is_wrapper(model)).then(|| code!(!(#own::__TEXT | #own::__NUMBER | #own::__ITEMS)))
}

pub fn implementations(model: &Model<'_>, bounded: &Generics) -> Option<TokenStream> {
    let slot = lent_field(model)?;
    let name = &model.input.ident;
    let member = &slot.field.serde.member;
    let ty = slot.field.serde.ty;
    let (parameters, arguments, bounds) = model.input.generics.split_for_impl();
    let open = newtype::has_open_constructor(model, slot.field).then(|| {
        code! {
            #[automatically_derived]
            #[doc(hidden)]
            impl #parameters __p::OpenNewtype<#ty> for #name #arguments #bounds {
                #[inline]
                fn field_mut(&mut self) -> &mut #ty { &mut self.#member }
            }
        }
    });
    let reusable = reusable(model, slot, bounded.clone());
    Some(code! {
        #[automatically_derived]
        #[doc(hidden)]
        impl #parameters __p::DerivedNewtype<#ty> for #name #arguments #bounds {
            type Inner = #ty;

            #[inline]
            fn field(&self) -> &#ty { &self.#member }
        }
        #open #reusable
    })
}

fn reusable(model: &Model<'_>, slot: Slot<'_>, mut generics: Generics) -> Option<TokenStream> {
    let annotations = &slot.field.annotations;
    let is_secret = annotations.secret.or(model.own.secret).is_some();
    let has_notation = annotations.byte_size.or(annotations.relative_to_source).is_some();
    let has_rules = !annotations.rules.is_empty() || !model.own.rules.is_empty();
    if model.fields().count() > 1 || !(has_rules || is_secret || has_notation) {
        return None;
    }
    // These work through the newtype's own walks, which a field that only takes its rules never calls.
    if annotations.has(&|rule| rule.compares() || rule.steers_inside()) || model.own.has(&Rule::compares) {
        return None;
    }
    let name = &model.input.ident;
    let ty = slot.field.serde.ty;
    let context = context(model);
    if slot.reads_whole() || !model.own.rules.is_empty() {
        // With the lifetime, the impl does not apply to a type that lacks `Clone`. Without it, the build would fail.
        generics.make_where_clause().predicates.push(syn::parse_quote!(for<'__t> #ty: ::core::clone::Clone));
    }
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let check = check(model, slot);
    let sanitize = walks::sanitizers_name(slot).map_or_else(|| code!(__p::None), |name| code!(__p::Some(Self::#name)));
    let flags = type_info::flags(type_info::rule_flags(model, slot.field), &annotations.rules);
    let wording = type_info::wording(annotations).map_or_else(|| code!(__p::None), |it| code!(__p::Some(&#it)));
    Some(code! {
        #[automatically_derived]
        #[doc(hidden)]
        impl #parameters __p::Reusable<#ty, #context> for #name #arguments #bounds {
            const REUSE: __p::Reuse<#ty, #context> = __p::Reuse {
                check: #check,
                sanitize: #sanitize,
                flags: #flags,
                wording: #wording,
                info: <Self as __p::Reflect<#context>>::type_info,
            };
        }
    })
}

/// A function that runs the newtype's rules on a value of its field's type.
fn check(model: &Model<'_>, slot: Slot<'_>) -> TokenStream {
    let field = slot.field;
    let may_have_rules_inside =
        field.annotations.skip.is_none() && !types::is_plain(field.serde.ty, &model.input.generics);
    // The field that takes these rules runs those inside its value itself.
    let is_rewritten = may_have_rules_inside && walks::runs_inside(model, slot);
    let reads_self = field.annotations.has(&Rule::reads_others);
    let rules = walks::rules_name(slot);
    if model.own.rules.is_empty() && !reads_self && !is_rewritten {
        return rules.map_or_else(|| code!(__p::no_rules), |rules| code!(Self::#rules));
    }

    let member = &field.serde.member;
    let sibling = sibling_name(member);
    let build = code!(|__value| Self { #member: ::core::clone::Clone::clone(__value) });
    // A closure without types and an async rule take the newtype itself.
    let takes_newtype = |rule: &Rule| {
        rule.reads_others()
            || rule.is_async()
            || rule.is_custom() && super::checks::untyped_parameters(&rule.operands()[0]) > 0
    };
    let is_built = slot.reads_whole() || model.own.has(&takes_newtype);
    let built = is_built.then(|| code!(let __built = &Self { #member: ::core::clone::Clone::clone(__value) }; let __whole = __p::Some(__built);));
    let wait = may_have_rules_inside.then(|| {
        let plan = plans::walking_plan(model, slot);
        code!(__p::wait_for_inside(#plan, __value, __check);)
    });
    let of_field = match rules {
        _ if is_rewritten => Scope::of_field(model, slot).all(&field.annotations.rules, &wait.unwrap_or_default()),
        Some(rules) => {
            let whole = slot.reads_whole().then(|| code!(__whole,));
            let siblings = slot.siblings().into_iter().map(|_| &sibling);
            code!(Self::#rules(__value, __check, #whole #(#siblings),*); #wait)
        }
        None => wait.unwrap_or_default(),
    };
    let of_type = (!model.own.rules.is_empty()).then(|| {
        let mut scope = Scope::of_type(model);
        scope.is_unbuilt = !is_built;
        let rules = scope.emit(&model.own.rules, Phase::Custom);
        let ty = field.serde.ty;
        let value = match is_built {
            true => code!(let __value = __built;),
            false => code!(let (__built, __build): (_, fn(&#ty) -> Self) = (&::core::cell::OnceCell::new(), #build);),
        };
        code!(if __p::is_whole(__check) { let __passed = __p::faults(__check) == __before; #value #rules })
    });
    code!(|__value, __check| {
        #built
        let #sibling = __p::Some(__value);
        let __before = __p::faults(__check);
        { #of_field }
        #of_type
    })
}
