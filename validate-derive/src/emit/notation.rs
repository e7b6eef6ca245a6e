//! `byte_size` and `relative_to_source`: what `Layers` is told, and a check of the field's type.

use crate::annotations::Annotations;
use crate::model::Slot;
use proc_macro2::TokenStream;
use quote::format_ident;

/// The value of `Notes::notation`, unless that is `None`.
pub fn note(annotations: &Annotations) -> Option<TokenStream> {
    let size = annotations.byte_size.map(|_| code!(ByteSize));
    let variant = size.or(annotations.relative_to_source.map(|_| code!(RelativePath)))?;
    Some(code!(__p::Some(__p::Notation::#variant)))
}

/// A function that is never called, and compiles only if the field's type suits the setting.
pub fn type_check(slot: Slot<'_>) -> Option<TokenStream> {
    let annotations = &slot.field.annotations;
    // A `with` function may make anything of a path.
    let is_path = slot.field.serde.attrs.deserialize_with().is_none();
    let (span, import, notation, check) = match (annotations.byte_size, annotations.relative_to_source) {
        (Some(span), _) => (span, None, code!(__p::Size), code!(@span => __p::holds_integers)),
        (_, Some(span)) if is_path => {
            let import = code!(
                extern crate std as __std;
            );
            (span, Some(import), code!(__p::Relative<__std::path::Path>), code!(@span => __p::holds_paths))
        }
        _ => return None,
    };
    let name = format_ident!("__notation_{}", slot.index);
    let ty = slot.field.serde.ty;
    Some(code! {@span =>
        fn #name(__it: &#ty) {
            #import
            if let __p::Some(__it) = __p::subject::<__p::NeedsNotation<#notation>, _>(__it).__subject(__it) {
                #check(__it);
            }
        }
    })
}
