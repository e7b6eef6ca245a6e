//! The code of `context = EXPR` on a field.

use super::{context, phases, walks};
use crate::model::{Field, Model, Slot};
use crate::operand::{Operand, sibling_value};
use crate::rule::{Kind, Rule};
use crate::syntax;
use proc_macro2::TokenStream;
use syn::Expr;

/// The field's `context = EXPR`, if it has one.
pub fn rule<'a>(field: &'a Field<'_>) -> Option<&'a Rule> {
    field.annotations.rules.iter().find(|rule| matches!(rule.kind, Kind::Context(_)))
}

/// The expression, in code that has bound all that it names.
fn given(operand: &Operand) -> TokenStream {
    code!(@operand.span() => __p::given(#operand))
}

/// Whether the expression borrows a value that it has just made, which is gone when the statement ends.
fn is_temporary(operand: &Operand) -> bool {
    let Expr::Reference(borrow) = syntax::bare(&operand.expr) else { return false };
    !matches!(
        syntax::bare(&borrow.expr),
        Expr::Path(_) | Expr::Lit(_) | Expr::Field(_) | Expr::Index(_) | Expr::Unary(_)
    )
}

/// An `Option` of the context, given an expression for the struct's. Both are a `&dyn Any`.
fn from_outer(model: &Model<'_>, operand: &Operand, outer: &TokenStream) -> TokenStream {
    let (context, given) = (context(model), given(operand));
    let name = operand.context.as_ref().map_or(code!(_), |name| code!(#name));
    code!(match __p::context_as::<#context>(#outer) { __p::Some(#name) => __p::Some(__p::without_type(#given)), __p::None => __p::None })
}

/// Runs the statement that `call` makes of the context and its `Projection`, if the fields that it reads are there.
fn with_context(model: &Model<'_>, rule: &Rule, call: impl FnOnce(TokenStream) -> TokenStream) -> TokenStream {
    let operand = &rule.operands()[0];
    let projection = if operand.uses_self || is_temporary(operand) {
        code!(__p::None)
    } else {
        let context = from_outer(model, operand, &code!(__outer));
        code!(__p::Some(|__outer| #context))
    };
    let given = given(operand);
    phases::bind(std::iter::once(rule), call(code!((#given, #projection))))
}

/// The statement that runs the rules inside `__value`, whose plan is given.
pub fn check_inside(model: &Model<'_>, rule: &Rule, plan: &TokenStream) -> TokenStream {
    with_context(model, rule, |context| code!(__p::check_in_context(#plan, __value, __check, #context);))
}

/// The statement that gives `__visitor` the way to the context, in code that has decoded the fields with those names.
pub fn visit(model: &Model<'_>, rule: &Rule, siblings: &[proc_macro2::Ident]) -> TokenStream {
    let body = with_context(model, rule, |context| code!(__p::enter_context(__check, #context, __inside);));
    code!(__visitor.context(&|__check, __inside| {
        let __whole = __p::None::<&Self>;
        #(let #siblings = #siblings.as_deref();)*
        #body
    });)
}

/// Runs `inside` while `__tasks` has the field's context.
pub fn lend(model: &Model<'_>, slot: Slot<'_>, rule: &Rule, inside: &TokenStream) -> TokenStream {
    let operand = &rule.operands()[0];
    let siblings = slot.siblings().into_iter().map(|other| {
        let (name, value) = (sibling_value(&other.field.serde.member), walks::reference(model, other, false));
        code!(let #name = #value;)
    });
    let context = from_outer(model, operand, &code!(__outer));
    let context = (!is_temporary(operand)).then(|| {
        code! {
            let __self = self;
            #(#siblings)*
            if let __p::Some(__context) = #context { __tasks.context = __context; }
        }
    });
    code!({
        let __outer = ::core::mem::replace(&mut __tasks.context, &());
        #context
        #inside
        __tasks.context = __outer;
    })
}

/// A block that binds `__context` to a `ContextOf` and then gives `choice`. It is for unreachable code only.
pub fn choose(model: &Model<'_>, field: &Field<'_>, rule: &Rule, choice: &TokenStream) -> TokenStream {
    let operand = &rule.operands()[0];
    let context = context(model);
    let name = operand.context.iter();
    let variant = model.variants.iter().find(|variant| variant.fields.iter().any(|other| std::ptr::eq(other, field)));
    let siblings = variant.iter().flat_map(|variant| &variant.fields).map(|other| &other.serde);
    let siblings = siblings.filter(|other| operand.fields.contains(&other.member)).map(|other| {
        let (name, ty) = (sibling_value(&other.member), other.ty);
        code!(let #name: &#ty = loop {};)
    });
    let whole = operand.reads_whole.then(|| code!(let __self: &Self = loop {};));
    let given = given(operand);
    code!(@rule.span => ({
        #(let #name: &#context = loop {};)*
        #(#siblings)*
        #whole
        let __context = __p::ContextOf::new(#given);
        #choice
    }))
}
