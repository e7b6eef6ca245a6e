//! The code of the rules that look inside a value: `field(…)`, `unique(by = …)` and `count(…)`.

use super::phases::{self, Phase, Scope};
use super::subjects;
use crate::model::Model;
use crate::operand::Operand;
use crate::rule::{FieldName, Kind, Rule, member_text};
use proc_macro2::{Span, TokenStream};
use syn::Member;
use syn::spanned::Spanned;

/// The field's names, as a `&'static FieldName`.
pub fn name(name: &FieldName) -> TokenStream {
    let rust = member_text(&name.member);
    let wire = name.rename.as_ref().map_or_else(|| rust.clone(), syn::LitStr::value);
    code!(&__p::FieldName { rust: #rust, wire: #wire })
}

/// Binds `__it` to the struct that has the field, which a newtype may stand for, and `__value` to that field.
pub fn bind_field(name: &FieldName, is_mutable: bool) -> TokenStream {
    let member = &name.member;
    let span = member.span();
    let holder = match (member, is_mutable) {
        (Member::Unnamed(_), _) => TokenStream::new(),
        (Member::Named(_), false) => code!(@span => let __it = __p::opened::of(__it).__field(__it);),
        (Member::Named(_), true) => code!(@span => let __it = __p::opened::of(&*__it).__field_mut(__it);),
    };
    let mutability = is_mutable.then(|| code!(mut));
    code!(@span => #holder let __value = &#mutability (*__it).#member;)
}

/// As `bind_field`, and binds `__check` to that field's place.
fn enter_field(field: &FieldName) -> TokenStream {
    let bound = bind_field(field, false);
    let name = name(field);
    let finder = match &field.rename {
        Some(rename) => code!(@rename.span() => __p::finder::of(__it).__renamed()),
        None => code!(__p::finder::of(__it).__finder()),
    };
    code!(#bound let __check = &__p::at_field(__check, #name, #finder);)
}

/// `field(name, …)`. As in `each`, the user's rules inside it wait only for the built-in ones there.
pub fn field(scope: &Scope<'_>, rule: &Rule, name: &FieldName, phase: Phase) -> TokenStream {
    let inner = scope.of_part(None);
    let (bound, body) = match phase {
        Phase::BuiltIn => (enter_field(name), inner.all(&rule.inner, &TokenStream::new())),
        Phase::Custom => return TokenStream::new(),
        Phase::Sanitize | Phase::StartAsync | Phase::Pair => {
            (bind_field(name, phase == Phase::Sanitize), inner.emit(&rule.inner, phase))
        }
    };
    if body.is_empty() { body } else { scope.inside(code!(#bound #body), phase == Phase::Sanitize) }
}

/// `unique(by = name)`.
pub fn unique_by(scope: &Scope<'_>, rule: &Rule, name: &FieldName) -> TokenStream {
    let span = rule.span;
    let unwrapped = phases::peel(1, &code!(__value), false);
    let bound = bind_field(name, false);
    let entered = enter_field(name);
    let key_text = key_text(span);
    let call = code! {@span =>
        let __key = __p::key_of(__it, |__value| { let __it = #unwrapped?; #bound #unwrapped });
        __p::unique_by(__it, __check, #key_text, (__key, __p::grouping_of(__key).__grouping()), &|__value, __check| {
            if let __p::Some(__it) = #unwrapped { #entered __p::repeated(__check); }
        });
    };
    scope.inside(subjects::statement(scope, "NeedsItems", span, call), false)
}

/// The function that gives the text of a key, or of a set's item, in the collection `__it`.
pub fn key_text(span: Span) -> TokenStream {
    let plan = super::chosen(&code!(@span => __p::keys_of(__it).__choose().named()));
    code!(__p::naming::<_, (), _>(#plan))
}

/// `count(matching(…), …)`.
pub fn count(scope: &Scope<'_>, rule: &Rule) -> TokenStream {
    let bound = |wanted: &str| match count_bounds(rule).find(|(name, _)| *name == wanted) {
        Some((_, bound)) => code!(__p::Some(#bound)),
        None => code!(__p::None),
    };
    let (min, max) = (bound("min"), bound("max"));
    let body = scope.of_part(None).all(&rule.inner, &TokenStream::new());
    let mut call = code!(@rule.span => __p::count(__it, __check, (#min, #max), &|__value, __check| { #body }););
    // A rule that waits for another field would count as passed.
    if let Some(are_there) = phases::are_there(rule.flattened().into_iter()) {
        call = code!(if #are_there { #call });
    }
    scope.inside(subjects::statement(scope, "NeedsItems", rule.span, call), false)
}

/// The bounds of a `count`, each with its name. Any other rule has none.
pub fn count_bounds(rule: &Rule) -> impl Iterator<Item = (&'static str, &Operand)> {
    let names = if let Kind::Count(_, names) = &rule.kind { &names[..] } else { &[] };
    names.iter().copied().zip(rule.operands())
}

/// A bound of a `count` as a `Param`.
pub fn count_parameter(bound: &Operand) -> TokenStream {
    code!(<__p::Param as ::core::convert::From<::core::primitive::usize>>::from(#bound))
}

/// The bounds of a `count`, as a slice of `RuleInfo`.
pub fn count_info(rule: &Rule) -> TokenStream {
    let bounds = count_bounds(rule).map(|(name, bound)| {
        let op = if name == "min" { code!(__p::Min) } else { code!(__p::Max) };
        let parameter = count_parameter(bound);
        code!(__p::Bound(#op, __p::Computed(|| #parameter)))
    });
    code!(&[#(#bounds),*])
}

/// The names of a struct's fields in Rust, unless the letters of those on the wire tell them apart.
pub fn rust_names(model: &Model<'_>) -> Option<String> {
    if model.is_enum() {
        return None;
    }
    let letters = |name: &str| name.replace(['_', '-'], "").to_ascii_lowercase();
    let mut names = Vec::new();
    let mut seen = Vec::new();
    let mut are_needed = false;
    for field in model.fields() {
        let name = member_text(&field.serde.member);
        let own = letters(&name);
        are_needed |= own != letters(&field.serde.attrs.name().deserialize_name().value) || seen.contains(&own);
        seen.push(own);
        names.push(name);
    }
    are_needed.then(|| names.join(" "))
}
