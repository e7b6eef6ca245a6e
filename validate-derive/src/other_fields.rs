//! Sorts the expressions that read other fields: a field as it is, an argument that is computed, or a plain condition.

use crate::collect::CollectVec;
use crate::condition::{Condition, Named};
use crate::model::{Model, Variant};
use crate::rule::{self, Kind, Rule};
use crate::types;
use serde_derive_internals::ast::Style;
use syn::{Generics, Member, Type};

pub fn resolve(model: &mut Model<'_>) {
    let generics = &model.input.generics;
    let is_struct = !model.is_enum();
    let is_transparent = model.serde.transparent();
    for variant in &mut model.variants {
        let on_type = is_struct && model.own.has(&Rule::reads_others);
        if !on_type && !variant.fields.iter().any(|field| field.annotations.has(&Rule::reads_others)) {
            continue;
        }
        let named = if is_transparent { Vec::new() } else { named_fields(variant) };
        let types = variant.fields.iter().map(|field| (field.serde.member.clone(), field.serde.ty)).collect_vec();
        for field in &mut variant.fields {
            rule::retain(&mut field.annotations.rules, &mut |rule| {
                find_condition(rule, &named);
                find_name(rule, &named);
                sort_arguments(rule, &field.serde.member, &types, generics);
                true
            });
        }
        if on_type {
            rule::retain(&mut model.own.rules, &mut |rule| {
                find_condition(rule, &named);
                true
            });
        }
    }
}

/// The fields that the sender knows by a name.
fn named_fields(variant: &Variant<'_>) -> Vec<Named> {
    let mut named = Vec::new();
    for field in variant.fields.iter().map(|field| &field.serde) {
        if matches!(variant.style, Style::Struct) && !field.attrs.flatten() && !field.attrs.skip_deserializing() {
            let wire = field.attrs.name().deserialize_name().value.clone();
            named.push(Named { member: field.member.clone(), wire, ty: field.ty.clone() });
        }
    }
    named
}

fn find_condition(rule: &mut Rule, named: &[Named]) {
    if let Kind::When(operand) = &mut rule.kind {
        operand.condition = Condition::parse(&operand.expr, named);
    }
}

fn find_name(rule: &mut Rule, named: &[Named]) {
    if let [operand] = rule.operands_mut() {
        let field = named.iter().find(|field| operand.sibling() == Some(&field.member));
        operand.wire = field.map(|field| field.wire.clone());
    }
}

fn sort_arguments(rule: &mut Rule, own: &Member, types: &[(Member, &Type)], generics: &Generics) {
    if rule.parameter().is_none() {
        return;
    }
    // To pass a whole list for want of one item would skip the others.
    let is_list_item = matches!(rule.kind, Kind::Operands(_));
    let is_never_wrapped = |member: &Member| {
        let is_bare = |ty: &Type| !matches!(types::last_name(ty).as_deref(), Some("Option" | "Box"));
        types.iter().any(|(other, ty)| other == member && types::is_plain(ty, generics) && is_bare(ty))
    };
    for operand in rule.operands_mut() {
        match operand.field_path() {
            Some(path) => operand.is_unwrapped = !is_list_item && !is_never_wrapped(path[0]),
            None if operand.sibling().is_some() => {}
            None => operand.awaited = operand.fields.iter().filter(|member| *member != own).cloned().collect_vec(),
        }
    }
}
