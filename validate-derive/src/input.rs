//! Checks `input = Type`, and says what follows from it for a type.

use crate::model::{Field, Model};
use crate::rule::Rule;
use crate::{Errors, types};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Generics, Type};

/// Drops each `input` that stands where it cannot work.
pub fn check(model: &mut Model<'_>, errors: &mut Errors) {
    let serde = &model.serde;
    let complaint = if serde.type_from().or(serde.type_try_from()).is_some() {
        Some("serde's `from` or `try_from` says what the input is already; remove `input`")
    } else if model.patch.is_some() {
        Some("a patch sets fields one by one, which would bypass this type's `Deserialize`; remove `patch` or `input`")
    } else {
        None
    };
    refuse(&mut model.own.input, complaint, errors);
    for Field { serde, annotations, .. } in model.variants.iter_mut().flat_map(|variant| &mut variant.fields) {
        let is_read = serde.attrs.deserialize_with().is_some() && !serde.attrs.skip_deserializing();
        let complaint = "`input` is for a field that serde reads through `with` or `deserialize_with`, or for a type with a hand-written `Deserialize`";
        refuse(&mut annotations.input, (!is_read).then_some(complaint), errors);
    }
}

fn refuse(input: &mut Option<Type>, complaint: Option<&str>, errors: &mut Errors) {
    let Some(ty) = input else { return };
    let borrows = types::has_lifetime(ty.to_token_stream());
    if let Some(complaint) =
        complaint.or(borrows.then_some("`input` takes a type that owns its data, such as `String`"))
    {
        *input = errors.add(ty.span(), complaint);
    }
}

/// Whether the type is generic, and holds the very values of its parameters that its `input` has. Their rules can then run
/// on the input, and their secrets can be told apart there.
pub fn is_wrapper(model: &Model<'_>) -> bool {
    let Some(input) = &model.own.input else { return false };
    let generics = &model.input.generics;
    let is_passed_on = |field: &Field<'_>| {
        let annotations = &field.annotations;
        let is_marked = annotations.skip.or(annotations.secret).or(annotations.read_only).is_some();
        let ty = field.serde.ty;
        let is_plain = is_of_parameters(ty, generics) || types::last_name(ty).is_some_and(|name| name == "PhantomData");
        is_plain && !is_marked && !annotations.has(&Rule::sanitizes)
    };
    types::is_generic(input, generics)
        && is_of_parameters(input, generics)
        && model.fields().all(is_passed_on)
        && !model.own.has(&Rule::sanitizes)
}

fn is_parameter(ty: &Type, generics: &Generics) -> bool {
    generics.type_params().any(|parameter| parameter.ident == types::name(ty))
}

/// Whether the type is spelled with nothing but type parameters, primitives and the standard containers.
fn is_of_parameters(ty: &Type, generics: &Generics) -> bool {
    let arguments = types::arguments(ty, generics);
    if arguments.is_empty() {
        return is_parameter(ty, generics) || types::is_primitive(ty);
    }
    types::is_container(ty) && arguments.iter().all(|ty| is_of_parameters(ty, generics))
}

/// Whether the names of the type's variants and fields are sure to be in no input, and so stay out of paths.
pub fn hides_names(model: &Model<'_>) -> bool {
    is_wrapper(model) || model.own.input.as_ref().is_some_and(|ty| types::is_shallow(ty, &model.input.generics))
}

/// For a wrapper without rules whose `input` is `T` or `Option<T>`: whether it is the `Option`.
pub fn reads_as_argument(model: &Model<'_>) -> Option<bool> {
    let input = model.own.input.as_ref().filter(|_| is_wrapper(model))?;
    let has_rules = !model.own.rules.is_empty() || model.fields().any(|field| !field.annotations.rules.is_empty());
    if has_rules || model.own.secret.is_some() {
        return None;
    }
    let generics = &model.input.generics;
    let is_option = types::last_name(input).is_some_and(|name| name == "Option");
    let inner = if is_option { types::arguments(input, generics).pop()? } else { input };
    is_parameter(inner, generics).then_some(is_option)
}
