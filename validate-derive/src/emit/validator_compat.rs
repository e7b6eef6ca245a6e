//! The calls that differ with the feature `validator`, where a type or a function may be made for that crate.

use super::phases::Scope;
use super::{checks, subjects};
use crate::rule::{Kind, Rule};
use crate::{syntax, types};
use proc_macro2::TokenStream;
use syn::{Expr, Type};

/// Whether the feature is on.
pub const IS_ON: bool = cfg!(feature = "validator");

/// The verdict of a rule that has a trait in that crate, unless the value is plainly a `String`.
pub fn verdict(scope: &Scope<'_>, rule: &Rule) -> Option<TokenStream> {
    const FLAGS: [&str; 6] = ["email", "ip", "ipv4", "ipv6", "no_control", "credit_card"];
    if !IS_ON {
        return None;
    }
    let (_, inner) = without_options(scope, scope.slot?.field.serde.ty);
    let argument = match &rule.kind {
        Kind::Regex(_) | Kind::Substring(_) | Kind::Format | Kind::Url(None) if types::is_primitive(inner) => {
            return None;
        }
        Kind::Regex(expression) => regex(expression),
        Kind::Substring(part) if rule.name.contains("contain") => checks::text(part),
        Kind::Format if FLAGS.contains(&&*rule.name) => TokenStream::new(),
        Kind::Url(None) => TokenStream::new(),
        _ => return None,
    };
    let name = checks::name(rule);
    let it = code!(@rule.span => __it);
    let subject = if subjects::is_standard(scope) {
        code!(@rule.span => __p::Some(__it))
    } else {
        subjects::of("NeedsText", &it, rule.span)
    };
    Some(code!(@rule.span => __p::validator_compat::#name::of(__it).__run(__it, #subject, #argument)))
}

/// An expression that is coerced to a `&Regex`.
pub fn regex(expression: &crate::operand::Operand) -> TokenStream {
    let span = expression.span();
    let lent = code!(@expression.span() => &(#expression));
    if IS_ON { code!(@span => &__p::validator_compat::expression::of(&#lent).__regex(&#lent)) } else { lent }
}

/// How many `Option`s are written around a type, and that type.
fn without_options<'t>(scope: &Scope<'_>, ty: &'t Type) -> (usize, &'t Type) {
    match (types::last_name(ty).as_deref(), &types::arguments(ty, &scope.model.input.generics)[..]) {
        (Some("Option"), [inner]) => {
            let (count, inner) = without_options(scope, inner);
            (count + 1, inner)
        }
        _ => (0, ty),
    }
}

/// Runs a named function. One that gives that crate's error gets the argument that its derive would pass.
pub fn custom(scope: &Scope<'_>, rule: &Rule) -> Option<TokenStream> {
    let Kind::Custom { rule: function, always, .. } = &rule.kind else { return None };
    if !IS_ON || scope.is_item || !matches!(syntax::bare(&function.expr), Expr::Path(_)) || !function.is_fixed() {
        return None;
    }
    let (options, argument) = match scope.slot.map(|slot| without_options(scope, slot.field.serde.ty)) {
        None if scope.model.inner_field().is_none() => (0, code!(&__value)),
        Some((options, ty)) if !always && !types::is_built_in(ty) => match types::last_name(ty).as_deref() {
            Some("Cow") => (options, code!(&**__value)),
            _ if options > 0 => (options, code!(&__value)),
            _ => (options, code!(__value)),
        },
        _ => return None,
    };
    let pattern = (0..options).fold(code!(__value), |inner, _| code!(__p::Some(#inner)));
    let is_whole = scope.slot.is_none();
    Some(code! {@function.span() =>
        let __rule = &#function;
        if let (__p::Some(__rule), #pattern) = (__p::validator_compat::function(__rule).__run(__check, __it, __rule), __value) {
            __p::validator_compat::report(__check, __rule(#argument), #is_whole);
        }
    })
}
