//! What a newtype gets: parsing from text, and its rules as data for `valid!`.

use super::{checks, limits, rule_info};
use crate::collect::CollectVec;
use crate::model::{Field, Model};
use crate::operand::Operand;
use crate::rule::{Kind, Rule};
use crate::{syntax, types};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Lit, Visibility};

pub fn implementations(model: &Model<'_>) -> Option<TokenStream> {
    if model.inner_field().is_none() || model.fields().count() != 1 {
        return None;
    }
    let field = model.fields().next()?;
    let is_constant = types::is_primitive(field.serde.ty) && model.input.generics.params.is_empty();
    let constants = is_constant.then(|| constants(model, field));
    let parsed = parsed(model, field);
    Some(code!(#parsed #constants))
}

/// Where `Newtype(value)` can be written.
fn constructor_visibility(model: &Model<'_>, field: &Field<'_>) -> Visibility {
    let is_non_exhaustive = model.input.attrs.iter().any(|attribute| attribute.path().is_ident("non_exhaustive"));
    match &field.serde.original.vis {
        Visibility::Public(_) if is_non_exhaustive => syn::parse_quote!(pub(crate)),
        visibility => visibility.clone(),
    }
}

/// Whether all code that can name the type can write its constructor too.
pub fn has_open_constructor(model: &Model<'_>, field: &Field<'_>) -> bool {
    match (constructor_visibility(model, field), &model.input.vis) {
        (Visibility::Public(_), _) | (_, Visibility::Inherited) => true,
        (Visibility::Restricted(constructor), Visibility::Restricted(ty)) => {
            constructor.path.is_ident("crate")
                || constructor.path.to_token_stream().to_string() == ty.path.to_token_stream().to_string()
        }
        _ => false,
    }
}

/// The impl behind `FromStr` for `Valid<Newtype>`. It calls the constructor only if the caller could.
fn parsed(model: &Model<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let name = &model.input.ident;
    let member = &field.serde.member;
    let ty = field.serde.ty;
    let mut generics = model.input.generics.clone();
    let is_open = has_open_constructor(model, field);
    let is_converted = model.serde.type_from().or(model.serde.type_try_from()).is_some()
        || model.own.input.is_some()
        || field.serde.attrs.deserialize_with().is_some();
    let has_lifetime = types::has_lifetime(ty.to_token_stream());
    // Autoref specialization sees no impl of a generic type, and ignores lifetimes.
    let can_specialize = generics.params.is_empty() && !has_lifetime;

    let construct = code!(|__value| Self { #member: __value });
    let body = if is_open && !is_converted && !(can_specialize && types::is_primitive(ty)) {
        code!(__text.parse().map(#construct))
    } else if can_specialize && is_open {
        code!(__p::way_in::new::<Self, #ty>().__or_construct(__text, #construct))
    } else if can_specialize {
        code!(__p::way_in::new::<Self, #ty>().__parse::<__Caller>(__text))
    } else if has_lifetime {
        return None;
    } else {
        generics.make_where_clause().predicates.push(syn::parse_quote!(Self: __p::DeserializeOwned));
        code!(__text.deserialize::<Self, #ty>())
    };
    generics.make_where_clause().predicates.push(syn::parse_quote!(for<'__t> #ty: __p::FromText<'__t>));
    let (parameters, arguments, bounds) = generics.split_for_impl();

    let (kind, range) = match &*types::name(ty) {
        "bool" => ("boolean", code!(__p::None)),
        "f32" | "f64" => ("number", code!(__p::None)),
        name if name != "char" && types::is_built_in(ty) => {
            ("integer", code!(__p::Some([<#ty>::MIN.into(), <#ty>::MAX.into()])))
        }
        _ => ("", code!(__p::None)),
    };
    Some(code! {
        #[automatically_derived]
        #[allow(private_bounds)]
        #[doc(hidden)]
        impl #parameters __p::Parsed for #name #arguments #bounds {
            fn parse<__Caller>(__text: &::core::primitive::str) -> __p::Result<Self, __p::Issue> {
                let __text = __p::FieldText { text: __text, kind: #kind, range: #range };
                #body
            }
        }
    })
}

fn constants(model: &Model<'_>, field: &Field<'_>) -> TokenStream {
    let name = &model.input.ident;
    let member = &field.serde.member;
    let ty = field.serde.ty;
    let given = match &*types::name(ty) {
        "String" => code!(__p::Text(__value)),
        "bool" => code!(__p::Bool(__value)),
        _ => {
            code!(__p::Argument::Constant(__p::const_reader(&|| __p::constant::new::<#ty, ()>().__const_reader()).read(&__value)))
        }
    };
    let (ty, make) = match types::is_built_in(ty) {
        true => (
            code!(#ty),
            code!(const fn __valid(__value: #ty) -> __p::Valid<Self> { __p::trusted(Self { #member: __value }) }),
        ),
        false => (
            code!(&'static ::core::primitive::str),
            code! {
                fn __valid(__value: &::core::primitive::str) -> __p::Valid<Self> where for<'__t> #ty: __p::FromLiteral<'__t> {
                    __p::trusted(Self { #member: __value.into() })
                }
            },
        ),
    };
    let visibility = constructor_visibility(model, field);
    let rules = constant_rules(model, field.annotations.rules.iter().chain(&model.own.rules));
    code! {
        #[doc(hidden)]
        #[allow(private_bounds)]
        impl #name {
            pub const __RULES: &'static [__p::RuleInfo] = #rules;
            pub const fn __given(__value: #ty) -> __p::Argument { #given }
            #visibility #make
        }
    }
}

/// The rules with arguments that the compiler can read. One that it cannot run is only named.
fn constant_rules<'a>(model: &Model<'_>, rules: impl IntoIterator<Item = &'a Rule>) -> TokenStream {
    let rules = rules
        .into_iter()
        .filter(|rule| !rule.only_warns() && !rule.is_transition())
        .map(|rule| constant_rule(model, rule));
    code!(&[#(#rules),*])
}

fn constant_rule(model: &Model<'_>, rule: &Rule) -> TokenStream {
    let name = checks::capitalized(rule);
    let argument = || written(model, rule);
    let at_run_time = |name: &str| code!(__p::RuleInfo::RunTime(#name));
    match &rule.kind {
        Kind::All(..) | Kind::OnChange | Kind::Any | Kind::Not => {
            let inner = constant_rules(model, &rule.inner);
            code!(__p::RuleInfo::#name(#inner))
        }
        Kind::Bound(_, unit) => {
            let variant = match unit.as_ref().map(ToString::to_string).as_deref() {
                None => code!(Bound),
                Some("bytes") => code!(RuleInfo::Bytes),
                Some("utf16") => code!(RuleInfo::Utf16),
                Some(unit) => return at_run_time(&format!("{unit}.{}", rule.name)),
            };
            let bound = argument();
            code!(__p::#variant(__p::#name, #bound))
        }
        Kind::Pattern(text, _) => {
            rule_info::relation(rule, code!(__p::Argument::Written(#text, &__p::List(&[__p::Text(#text)]))))
        }
        Kind::Substring(_) | Kind::Operand(_) | Kind::Operands(_) | Kind::MultipleOf(_) => {
            rule_info::relation(rule, argument())
        }
        Kind::UuidVersion(version) => {
            let written = version.to_string();
            rule_info::relation(rule, code!(__p::Argument::Written(#written, &__p::List(&[__p::Int(#version as _)]))))
        }
        Kind::Format => code!(__p::RuleInfo::Format(__p::Format::#name)),
        Kind::Finite => code!(__p::RuleInfo::Finite),
        Kind::Sanitizer => code!(__p::RuleInfo::Sanitizer(__p::Sanitizer::#name)),
        Kind::List(_)
        | Kind::Presence
        | Kind::Unique
        | Kind::Url(_)
        | Kind::Parses(..)
        | Kind::Time { .. }
        | Kind::Exists
        | Kind::Regex(_)
        | Kind::SameAs(_)
        | Kind::ContentType(_)
        | Kind::Group(_)
        | Kind::Custom { .. }
        | Kind::EmptyAsNone
        | Kind::Sanitize(_)
        | Kind::Each
        | Kind::Keys
        | Kind::Field(_)
        | Kind::UniqueBy(_)
        | Kind::Count(..)
        | Kind::Reuse(..)
        | Kind::Warn
        | Kind::NestedOnChange
        | Kind::Context(_)
        | Kind::When(_) => at_run_time(&rule.name),
    }
}

/// The rule's operands with their source text.
fn written(model: &Model<'_>, rule: &Rule) -> TokenStream {
    let source = |operand: &Operand| {
        operand.expr.to_token_stream().to_string().replacen("- ", "-", usize::from(operand.number.is_some()))
    };
    let operands = rule.operands().iter().map(|operand| constant(model, rule, operand));
    let written = rule.operands().iter().map(source).collect_vec().join(", ");
    code!(__p::Argument::Written(#written, &__p::List(&[#(#operands),*])))
}

fn constant(model: &Model<'_>, rule: &Rule, operand: &Operand) -> TokenStream {
    match (syntax::literal(&operand.expr), &rule.kind) {
        (Some(Lit::Str(text)), _) => code!(__p::Text(#text)),
        (Some(Lit::Char(letter)), Kind::Substring(_)) => {
            let text = letter.value().to_string();
            code!(__p::Text(#text))
        }
        (Some(Lit::Bool(value)), _) => code!(__p::Bool(#value)),
        _ => {
            let number = limits::constant(model, operand).unwrap_or_else(|| code!(__p::None));
            code!(__p::Argument::Constant(#number))
        }
    }
}

/// The expansion of `valid!`, which is given the path of the crate and then `Newtype(constant)`.
pub fn valid(input: TokenStream) -> syn::Result<TokenStream> {
    let mut tokens = input.into_iter();
    let krate = tokens.next();
    let call = tokens.collect::<TokenStream>();
    let mistake = || syn::Error::new_spanned(&call, "write a newtype around one constant: `valid!(Port(8080))`");
    let syn::ExprCall { func, args, .. } = syn::parse2(call.clone()).map_err(|_| mistake())?;
    let (syn::Expr::Path(ty), Some(value), 1) = (syntax::bare(&func), args.first(), args.len()) else {
        return Err(mistake());
    };
    let span = syn::spanned::Spanned::span(value);
    Ok(quote::quote_spanned!(span=> {
        const _: () = {
            use #krate::__private::judge as __judge;
            __judge(<#ty>::__RULES, <#ty>::__given(#value))
        };
        <#ty>::__valid(#value)
    }))
}
