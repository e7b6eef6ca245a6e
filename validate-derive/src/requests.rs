//! Checks that `patch`, its settings, the groups of fields and the rules for updates stand where they can work.

use crate::collect::CollectVec;
use crate::model::Model;
use crate::rule::{self, Kind, Rule};
use crate::syntax::Value;
use crate::{Errors, operand, table, types};
use quote::ToTokens;
use serde_derive_internals::ast::Style;
use syn::Member;
use syn::spanned::Spanned;

pub fn check(model: &mut Model<'_>, errors: &mut Errors) {
    let has_named_fields =
        !model.is_enum() && matches!(model.variants[0].style, Style::Struct) && model.inner_field().is_none();
    check_patch(model, has_named_fields, errors);

    let members = model.fields().map(|field| field.serde.member.clone()).collect_vec();
    rule::retain(&mut model.own.rules, &mut |rule| match &rule.kind {
        Kind::Group(named) if has_named_fields => are_fields(named, &members, errors),
        Kind::Group(_) => {
            errors.add(rule.span, format!("`{}` is for a struct with named fields", rule.name)).unwrap_or(false)
        }
        _ => true,
    });
    for field in model.variants.iter_mut().flat_map(|variant| &mut variant.fields) {
        rule::retain(&mut field.annotations.rules, &mut |rule| {
            let complaint = || format!("`{}` belongs on the struct, above its fields", rule.name);
            !rule.is_group() || errors.add(rule.span, complaint()).unwrap_or(false)
        });
    }
}

/// The expression of a `context = …` on a field, unless it is plainly the name of a type.
pub fn field_context(value: &Value) -> Option<syn::Expr> {
    match value {
        Value::Expr(expr) => Some((**expr).clone()),
        Value::Type(ty) => {
            let expr = syn::parse2(ty.to_token_stream()).ok()?;
            let syn::Expr::Path(path) = &expr else { return Some(expr) };
            let name = &path.path.segments.last()?.ident;
            (name == "ctx" || operand::is_upper_case(name)).then_some(expr)
        }
        _ => None,
    }
}

/// Refuses the rules that compare where a value borrows, and a field's context where nothing can take it.
pub fn check_fields(model: &mut Model<'_>, errors: &mut Errors) {
    let generics = &model.input.generics;
    let mut refuse_comparisons = |rules: &mut Vec<Rule>| {
        rule::retain(rules, &mut |rule| {
            let complaint = "a value that borrows cannot be compared with a stored one; let it own its data";
            !rule.compares() || errors.add(rule.span, complaint).unwrap_or(false)
        });
    };
    let lifetimes = syn::Generics {
        params: generics.lifetimes().cloned().map(syn::GenericParam::Lifetime).collect(),
        ..Default::default()
    };
    if !lifetimes.params.is_empty() {
        refuse_comparisons(&mut model.own.rules);
    }
    for field in model.variants.iter_mut().flat_map(|variant| &mut variant.fields) {
        if types::is_generic(field.serde.ty, &lifetimes) {
            refuse_comparisons(&mut field.annotations.rules);
        }
    }
    for field in model.variants.iter_mut().flat_map(|variant| &mut variant.fields) {
        let annotations = &mut field.annotations;
        if types::is_plain(field.serde.ty, generics) {
            annotations.rules.retain(|rule| {
                let complaint =
                    format!("`{}` is for the rules inside a value, and this type has none; remove it", rule.name);
                !rule.steers_inside() || errors.add(rule.span, complaint).unwrap_or(false)
            });
        }
        let nested = annotations.rules.iter().find(|rule| matches!(rule.kind, Kind::NestedOnChange));
        annotations.nested = annotations.nested.or(nested.map(|rule| rule.span));
    }
}

fn check_patch(model: &mut Model<'_>, has_named_fields: bool, errors: &mut Errors) {
    for (name, span) in [("read_only", model.own.read_only), ("replace", model.own.replace)] {
        span.inspect(|span| errors.note(*span, format!("`{name}` is for a field; move it to one")));
    }
    let Some(span) = model.patch else {
        for span in model.fields().filter_map(|field| field.annotations.replace) {
            errors.note(span, "`replace` says how a patch treats the field; add `#[validate(patch)]` to the struct");
        }
        return;
    };
    for field in model.variants.iter_mut().flat_map(|variant| &mut variant.fields) {
        let complaint = if field.serde.attrs.skip_deserializing() {
            "a patch never sets a field that serde skips; remove `replace`"
        } else if field.serde.attrs.flatten() {
            "a flattened field cannot be replaced, as a patch has no key for it; remove `replace`"
        } else {
            continue;
        };
        if let Some(replace) = field.annotations.replace.take() {
            errors.note(replace, complaint);
        }
    }
    let serde = &model.serde;
    let complaint = if !has_named_fields {
        "`patch` is for a struct with named fields; a patch replaces any other type whole"
    } else if model.input.generics.lifetimes().next().is_some() {
        "a patch outlives its input, so `patch` is not for a struct that borrows"
    } else if serde.type_from().or(serde.type_try_from()).is_some() || serde.remote().is_some() {
        "a patch sets fields one by one, which would bypass serde's `from`, `try_from` or `remote`"
    } else {
        return;
    };
    model.patch = errors.add(span, complaint);
}

fn are_fields(named: &[Member], members: &[Member], errors: &mut Errors) -> bool {
    let text = |member: &Member| member.to_token_stream().to_string();
    let before = errors.0.len();
    for (at, member) in named.iter().enumerate() {
        let name = text(member);
        if named[..at].contains(member) {
            errors.note(member.span(), format!("`{name}` is named twice; remove one"));
        } else if !members.contains(member) {
            let known = members.iter().map(text).collect_vec();
            let hint = table::nearest(&name, known.iter().map(String::as_str)).map_or_else(
                || "a group takes the fields' names in Rust".into(),
                |near| format!("did you mean `{near}`?"),
            );
            errors.note(member.span(), format!("there is no field `{name}`; {hint}"));
        }
    }
    errors.0.len() == before
}
