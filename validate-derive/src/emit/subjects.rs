//! The code that finds what a rule is about, where that may be inside a derived newtype, behind `AsRef<str>`, or a path.
//!
//! A value whose type is spelled as a standard one gets none of it.

use super::checks;
use super::phases::Scope;
use crate::rule::{Kind, Rule};
use crate::types;
use proc_macro2::{Span, TokenStream};

/// Whether the value is spelled as a primitive or a standard container.
pub fn is_standard(scope: &Scope<'_>) -> bool {
    let generics = &scope.model.input.generics;
    scope
        .slot
        .map(|slot| slot.field.serde.ty)
        .is_none_or(|ty| if scope.is_item { types::is_plain(ty, generics) } else { types::is_standard(ty, generics) })
}

/// An `Option` of a reference to the part of `value` that meets a need, such as `NeedsText`.
pub fn of(need: &str, value: &TokenStream, span: Span) -> TokenStream {
    // Items come as a reference already, and async rules keep it for longer than `as_deref` would let them.
    let as_deref = (need != "NeedsItems").then(|| code!(@span => .as_deref()));
    let need = syn::Ident::new(need, Span::mixed_site());
    code!(@span => __p::subject::<__p::#need, _>(#value).__subject(#value) #as_deref)
}

/// Runs a statement with `__it` as what meets the need.
pub fn statement(scope: &Scope<'_>, need: &str, span: Span, code: TokenStream) -> TokenStream {
    if is_standard(scope) {
        return code;
    }
    let subject = of(need, &code!(@span => __it), span);
    code!(if let __p::Some(__it) = #subject { #code })
}

/// Runs the statement that `call` makes of what a literal bound measures.
pub fn measured(scope: &Scope<'_>, span: Span, call: impl FnOnce(TokenStream) -> TokenStream) -> TokenStream {
    let call = call(code!(@span => __it));
    if is_standard(scope) {
        return call;
    }
    let measured = checks::measured(span);
    let call = statement(scope, "NeedsSize", span, call);
    code!(match #measured { __it => { #call } })
}

/// Gives a verdict with `__it` as the value in `subject`. Without one, the rule passes.
fn verdict_on(subject: &TokenStream, verdict: &TokenStream) -> TokenStream {
    code!(match #subject { __p::Some(__it) => #verdict, __p::None => __p::Ok(()) })
}

/// The verdict of a rule whose need does not depend on the type of its argument.
pub fn verdict(scope: &Scope<'_>, rule: &Rule, verdict: TokenStream) -> TokenStream {
    let need = match &rule.kind {
        Kind::Bound(_, Some(unit)) if unit == "bytes" => "NeedsBytes",
        Kind::ContentType(_) => "NeedsBytes",
        Kind::Format | Kind::Url(_) | Kind::Regex(_) | Kind::Substring(_) | Kind::Bound(_, Some(_)) => "NeedsText",
        Kind::Parses(..) | Kind::Time { is_text: true, .. } => "NeedsText",
        Kind::Finite | Kind::MultipleOf(_) => "NeedsNumber",
        Kind::Time { is_text: false, .. } => "NeedsMoment",
        Kind::UuidVersion(_) => "NeedsUuid",
        Kind::Unique => "NeedsItems",
        _ => return verdict,
    };
    if is_standard(scope) { verdict } else { verdict_on(&of(need, &code!(@rule.span => __it), rule.span), &verdict) }
}

/// The verdict that `verdict` makes of what a length measures.
pub fn measured_verdict(
    scope: &Scope<'_>,
    span: Span,
    verdict: impl FnOnce(TokenStream) -> TokenStream,
) -> TokenStream {
    let it = code!(@span => __it);
    let verdict = verdict(it.clone());
    if is_standard(scope) {
        return verdict;
    }
    let measured = checks::measured(span);
    let verdict = verdict_on(&of("NeedsSize", &it, span), &verdict);
    code!(match #measured { __it => #verdict })
}

/// The verdict that `verdict` makes of what `__bound` orders, and of what it measures if it is a number.
pub fn bounded(
    scope: &Scope<'_>,
    span: Span,
    verdict: impl FnOnce(TokenStream, TokenStream) -> TokenStream,
) -> TokenStream {
    let it = code!(@span => __it);
    if is_standard(scope) {
        return verdict(it.clone(), it);
    }
    let measured = checks::measured(span);
    let verdict = verdict(it, code!(@span => __measured));
    code! {@span =>
        match #measured {
            __measured => match (
                __p::ordered_by(__it, __bound).__subject(__it).as_deref(),
                __p::measured_by(__measured, __bound).__subject(__measured).as_deref(),
            ) {
                (__p::Some(__it), __p::Some(__measured)) => #verdict,
                _ => __p::Ok(()),
            },
        }
    }
}

/// The verdict on `__it` and `__bound` as dates if both are the text of one, and `otherwise` if not. `is_bound_dated` if the
/// bound is a field whose own rules demand a date.
pub fn as_dates(span: Span, op: &TokenStream, is_bound_dated: bool, otherwise: TokenStream) -> TokenStream {
    let [value, bound] = [code!(@span => __it), code!(@span => __bound)].map(|name| {
        let subject = of("NeedsText", &name, span);
        code!(#subject.and_then(|__text| __p::as_text::of(__text).__text(__text)))
    });
    code! {
        match __p::bound_on_date_text(#op, #value, #bound, #is_bound_dated) {
            __p::Some(__verdict) => __verdict,
            __p::None => #otherwise,
        }
    }
}

/// The verdict of a rule that compares the value with the operands in `__list`.
pub fn compared(scope: &Scope<'_>, span: Span, verdict: TokenStream) -> TokenStream {
    if is_standard(scope) {
        return verdict;
    }
    verdict_on(&code!(@span => __p::compared_with(__it, __list).__subject(__it).as_deref()), &verdict)
}

/// An `Option<()>` that tells whether `value`, which is not spelled as an `Option`, holds anything.
pub fn presence(value: &TokenStream, span: Span) -> TokenStream {
    let subject = of("NeedsPresence", value, span);
    match super::validator_compat::IS_ON {
        true => code!(@span => __p::validator_compat::required::of(#value).__presence(#value, #subject)),
        false => {
            code!(@span => match #subject { __p::Some(__it) => __p::Optional::presence(__it), __p::None => __p::None })
        }
    }
}

/// Runs code that changes `__it`, with that as the field of a newtype if it is one.
pub fn opened(scope: &Scope<'_>, span: Span, code: TokenStream) -> TokenStream {
    if is_standard(scope) {
        code
    } else {
        code!(@span => { let __it = __p::opened::of(&*__it).__field_mut(__it); #code })
    }
}

/// The statement that runs `trim`, `lowercase` or `uppercase`.
pub fn sanitizer(scope: &Scope<'_>, rule: &Rule) -> TokenStream {
    if is_standard(scope) || !matches!(rule.kind, Kind::Sanitizer) {
        return checks::sanitizer(rule);
    }
    let name = checks::capitalized(rule);
    opened(scope, rule.span, code!(@rule.span => __p::edited::of(&*__it).__apply(__it, __p::Sanitizer::#name);))
}

/// The statement that runs `empty_as_none`.
pub fn empty_as_none(scope: &Scope<'_>, span: Span) -> TokenStream {
    match is_standard(scope) {
        true => code!(@span => __p::rules::empty_as_none(__value);),
        false => code!(@span => __p::emptied::of(&*__value).__clear(__value);),
    }
}
