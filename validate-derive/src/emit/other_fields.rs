//! The code that gets an argument out of another field, and that waits for the fields which one is computed from.

use super::walks;
use crate::collect::CollectVec;
use crate::model::{Model, Slot};
use crate::operand::{Operand, sibling_name, sibling_passed};
use crate::types;
use proc_macro2::TokenStream;

/// How many wrappers are taken off a field whose type is out of sight.
const LAYERS: usize = 3;

/// An `Option` of the value inside an argument that is only a field.
pub fn unwrapped(model: &Model<'_>, slot: Option<Slot<'_>>, operand: &Operand) -> Option<TokenStream> {
    let path = operand.is_unwrapped.then(|| operand.field_path())??;
    let (first, below) = path.split_first()?;
    let mut value = quote::ToTokens::into_token_stream(sibling_name(first));
    for member in below {
        value = code!(#value.and_then(|__it| __p::present::of(__it).__inner(__it)).map(|__it| &__it.#member));
    }
    let field = slot?.variant.fields.iter().find(|field| field.serde.member == **first)?;
    // One more than are written, as the innermost name may be an alias.
    let layers = if below.is_empty() { types::depth(field.serde.ty, &model.input.generics) } else { LAYERS };
    for _ in 0..layers {
        value = code!(#value.and_then(|__it| __p::argument::of(__it).__inner(__it)));
    }
    Some(value)
}

/// The statements that find out which of the fields that this one waits for pass their own rules.
pub fn awaited(model: &Model<'_>, slot: Slot<'_>) -> TokenStream {
    let mut code = TokenStream::new();
    for other in slot.awaited() {
        let member = &other.field.serde.member;
        let (passed, value) = (sibling_passed(member), sibling_name(member));
        let mut arguments = other.reads_whole().then(|| code!(__whole)).into_iter().collect_vec();
        for sibling in other.siblings() {
            let name = sibling_name(&sibling.field.serde.member);
            arguments.push(code!(#name));
        }
        let mut rules = walks::rules_name(other)
            .map(|rules| code!(Self::#rules(__value, __check, #(#arguments),*);))
            .unwrap_or_default();
        rules.extend(walks::left_to_caller(model, other));
        let is_mutual = other.with_awaited().iter().any(|awaited| awaited.index == slot.index);
        code.extend(match rules.is_empty() {
            true => code!(let #passed = true;),
            false => code! {
                let #passed = #(#arguments.is_some() &&)*
                    #value.is_some_and(|__value| __p::has_passed(__check, #is_mutual, &|__check| { #rules }));
            },
        });
    }
    code
}
