//! A plain condition as constant data, for its rules' messages and for export.

use super::checks;
use super::phases::Scope;
use crate::condition::{Condition, Named, Test, Usage, Value};
use crate::operand::{Operand, is_upper_case};
use crate::{secrets, syntax, types};
use proc_macro2::TokenStream;
use syn::ext::IdentExt;
use syn::{Expr, Lit};

/// An expression of the type `Condition`.
pub fn data(condition: &Condition) -> TokenStream {
    let list = |parts: &[Condition]| {
        let parts = parts.iter().map(data);
        code!(&[#(#parts),*])
    };
    match condition {
        Condition::All(parts) => {
            let parts = list(parts);
            code!(__p::Condition::All(#parts))
        }
        Condition::Any(parts) => {
            let parts = list(parts);
            code!(__p::Condition::Any(#parts))
        }
        Condition::Field(field, test, holds) => {
            let name = &field.wire;
            let test = match test {
                Test::Present => code!(Present),
                Test::Empty => code!(Empty),
                Test::Among(values) => {
                    let values = values.iter().map(|value| argument(field, value));
                    code!(Among(&[#(#values),*]))
                }
            };
            code!(__p::Condition::Field { name: #name, test: __p::Test::#test, holds: #holds })
        }
    }
}

fn argument(field: &Named, Value { inner, somes, usage }: &Value) -> TokenStream {
    let Expr::Path(path) = inner else { return literal(&Operand::new(inner)) };
    let around = |value: TokenStream| (0..*somes).fold(value, |inner, _| code!(__p::Some(#inner)));
    let (value, pattern) = (around(code!(#inner)), around(code!(__variant)));
    let ty = &field.ty;
    let typed = match usage {
        Usage::Pattern => code!(let _: &#ty = __value;),
        Usage::RightOfField => code!(let _ = |__field: &#ty| *__field == *__value;),
        Usage::LeftOfField => code!(let _ = |__field: &#ty| *__value == *__field;),
    };
    // A name in capitals may be a constant.
    let last = path.path.segments.last().map(|last| last.ident.unraw()).filter(|name| !is_upper_case(name));
    let in_rust = last.map(|name| name.to_string()).map_or(code!(__p::None), |name| code!(__p::Some(#name)));
    code!(__p::Computed(|| {
        let __value = &#value;
        #typed
        match __value {
            #pattern => __p::variant::of(__variant).__name(__variant, #in_rust),
            _ => __p::Param::Null,
        }
    }))
}

fn literal(operand: &Operand) -> TokenStream {
    if let Some(Lit::Char(_)) = syntax::literal(&operand.expr) {
        let text = checks::text(operand);
        return code!(__p::Text(#text));
    }
    super::rule_info::literal(operand).unwrap_or_else(|| {
        let wide = operand.widened();
        code!(__p::Computed(|| __p::Param::from(#wide)))
    })
}

/// A statement after which the issues of `__check` say the condition. There is none if that would tell a secret's value.
pub fn said(scope: &Scope<'_>, condition: &Condition) -> Option<TokenStream> {
    let model = scope.model;
    let fields = &scope.slot.map_or(&model.variants[0], |slot| slot.variant).fields;
    let mut by_type = Vec::new();
    for member in condition.compared() {
        let at = fields.iter().position(|field| field.serde.member == *member)?;
        by_type.extend(super::reuse::secret_flags(fields, at).iter().map(|flag| code!(|| #flag != 0)));
        for field in secrets::equal_to(fields, at).into_iter().map(|at| &fields[at]) {
            if field.annotations.secret.or(model.own.secret).is_some() {
                return None;
            }
            let ty = field.serde.ty;
            if !types::is_plain(ty, &model.input.generics) {
                let plan = super::chosen(&super::plans::describing_plan(model, ty));
                by_type.push(code!(|| __p::has_secret(#plan)));
            }
        }
    }
    let condition = data(condition);
    let has_name = scope.slot.is_some_and(|slot| !slot.field.serde.attrs.flatten());
    Some(code! {
        let __check = &__p::when(__check, &const {
            __p::When { condition: #condition, tells_secret: || false #(#by_type)*, is_on_named_field: #has_name }
        });
    })
}
