//! What the spelling of a type says. It guides which questions the compiler is asked, and the
//! answers decide which rules run.

use crate::collect::CollectVec;
use crate::operand::{is_upper_case, regrouped, rewrite};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use serde_derive_internals::ungroup;
use syn::{GenericArgument, GenericParam, Generics, PathArguments, Type};

/// Whether the type is spelled as one that is known to be no wrapper, which saves the compiler
/// from finding out. If the name stands for a wrapper after all, its rules fail the build.
pub fn is_primitive(ty: &Type) -> bool {
    is_primitive_name(&name(ty))
}

/// A macro is built without optimization, where a `match` is much quicker than a search of a list.
fn is_primitive_name(name: &str) -> bool {
    matches!(
        name.as_bytes(),
        b"String"
            | b"bool"
            | b"char"
            | b"f32"
            | b"f64"
            | b"isize"
            | b"usize"
            | [b'i' | b'u', b'8']
            | [b'i' | b'u', b'1', b'6']
            | [b'i' | b'u', b'3', b'2']
            | [b'i' | b'u', b'6', b'4']
            | [b'i' | b'u', b'1', b'2', b'8']
    )
}

/// The type's name if it is written as one word, and otherwise nothing.
pub fn name(ty: &Type) -> String {
    match ungroup(ty) {
        Type::Path(path) if path.qself.is_none() => path.path.get_ident().map(ToString::to_string).unwrap_or_default(),
        _ => String::new(),
    }
}

/// As `is_primitive`, but not `String`, under which name other crates' types are often imported.
pub fn is_built_in(ty: &Type) -> bool {
    let name = name(ty);
    is_primitive_name(&name) && name != "String"
}

/// Whether the type is spelled with nothing but primitives and the standard containers.
pub fn is_plain(ty: &Type, generics: &Generics) -> bool {
    let inner = if is_container(ty) { arguments(ty, generics) } else { Vec::new() };
    if inner.is_empty() { is_primitive(ty) } else { inner.iter().all(|ty| is_plain(ty, generics)) }
}

/// Whether the type has the name of a standard container.
pub fn is_container(ty: &Type) -> bool {
    const CONTAINERS: &[&str] = &["Option", "Vec", "Box", "HashMap", "BTreeMap", "HashSet", "BTreeSet"];
    last_name(ty).is_some_and(|last| CONTAINERS.iter().any(|name| last == *name))
}

/// Whether the type is spelled as a primitive, or as an `Option` or a `Vec` of one.
pub fn is_shallow(ty: &Type, generics: &Generics) -> bool {
    if is_option_or_vec(ty) {
        matches!(arguments(ty, generics)[..], [inner] if is_primitive(inner))
    } else {
        is_primitive(ty)
    }
}

/// Whether the type is spelled `Option<T>` or `Vec<T>`.
pub fn is_option_or_vec(ty: &Type) -> bool {
    let Type::Path(path) = ungroup(ty) else { return false };
    path.path.segments.len() == 1
        && path.path.segments.first().is_some_and(|only| {
            matches!(&only.arguments, PathArguments::AngleBracketed(list) if list.args.len() == 1)
                && matches!(&*only.ident.to_string(), "Option" | "Vec")
        })
}

/// Whether one of the `secrecy` crate's types is spelled in it. Decoding knows those by trait too.
pub fn is_secret(ty: &Type, generics: &Generics) -> bool {
    match last_name(ty).as_deref() {
        Some("Option") => arguments(ty, generics).iter().any(|ty| is_secret(ty, generics)),
        name => matches!(name, Some("SecretString" | "SecretBox" | "SecretSlice")),
    }
}

/// The name of a type without its module and its arguments.
pub fn last_name(ty: &Type) -> Option<String> {
    if let Type::Path(path) = ungroup(ty) { Some(path.path.segments.last()?.ident.to_string()) } else { None }
}

/// Whether the value that a field's rules are about is spelled as a primitive or a standard container.
pub fn is_standard(ty: &Type, generics: &Generics) -> bool {
    is_plain(ty, generics) || last_name(without_options(ty, generics)).is_some_and(|name| name == "Vec")
}

/// The type inside any `Option`s that are written around it.
fn without_options<'a>(ty: &'a Type, generics: &Generics) -> &'a Type {
    match arguments(ty, generics)[..] {
        [inner] if is_option_or_vec(ty) && last_name(ty).is_some_and(|name| name == "Option") => {
            without_options(inner, generics)
        }
        _ => ty,
    }
}

/// The items' type, if this is written as a `Vec` of a primitive, perhaps in an `Option`.
pub fn primitive_item<'a>(ty: &'a Type, generics: &Generics) -> Option<&'a Type> {
    let list = without_options(ty, generics);
    arguments(list, generics).pop().filter(|item| is_option_or_vec(list) && is_primitive(item))
}

/// The bounds that suit every number and every length.
pub const ANY_RANGE: (f64, f64) = (0.0, 127.0);

/// Bounds that are sure to suit a type that is written so. Others are left to the compiler.
pub fn sure_range(ty: &Type, generics: &Generics) -> (f64, f64) {
    let ty = without_options(ty, generics);
    match &*name(ty) {
        _ if is_option_or_vec(ty) => (0.0, u16::MAX.into()),
        "u8" => (0.0, u8::MAX.into()),
        "f32" | "f64" => (f64::NEG_INFINITY, f64::INFINITY),
        "i32" | "i64" | "i128" => (i32::MIN.into(), i32::MAX.into()),
        "u32" | "u64" | "u128" => (0.0, u32::MAX.into()),
        "String" | "u16" | "usize" => (0.0, u16::MAX.into()),
        _ => ANY_RANGE,
    }
}

/// The types written inside a type: its generic arguments, elements or referent.
pub fn arguments<'a>(ty: &'a Type, generics: &Generics) -> Vec<&'a Type> {
    let mut arguments = match ungroup(ty) {
        Type::Paren(inner) => return arguments(&inner.elem, generics),
        Type::Reference(reference) => vec![&*reference.elem],
        Type::Array(array) => vec![&*array.elem],
        Type::Slice(slice) => vec![&*slice.elem],
        Type::Tuple(tuple) => return tuple.elems.iter().take(12).collect_vec(),
        Type::Path(path) => match path.path.segments.last().map(|last| (&last.ident, &last.arguments)) {
            Some((name, PathArguments::AngleBracketed(list))) if name != "PhantomData" => list
                .args
                .iter()
                .filter_map(|argument| if let GenericArgument::Type(ty) = argument { Some(ty) } else { None })
                .collect_vec(),
            _ => Vec::new(),
        },
        _ => Vec::new(),
    };
    arguments.retain(|ty| !is_constant(ty, generics));
    arguments.truncate(12);
    arguments
}

/// A constant given as an argument parses as a type. To take a type for one would skip its rules,
/// while the other mistake only fails the build, and braces around the constant mend that.
fn is_constant(ty: &Type, generics: &Generics) -> bool {
    const COMMON: &str = "N M CAP CAPACITY LEN LENGTH SIZE MAX MIN LIMIT COUNT BITS BYTES DIM ROWS COLS WIDTH HEIGHT";
    let Type::Path(path) = ungroup(ty) else { return false };
    let Some(name) = path.path.segments.last().filter(|last| last.arguments.is_none()).map(|last| &last.ident) else {
        return false;
    };
    let looks_constant =
        is_upper_case(name) && (name.to_string().contains('_') || COMMON.split(' ').any(|common| name == common));
    generics.const_params().any(|param| param.ident == *name)
        || looks_constant && generics.type_params().all(|param| param.ident != *name)
}

/// Whether the argument is a name in capitals, which only the compiler can tell from a constant.
pub fn may_be_constant(ty: &Type, generics: &Generics) -> bool {
    let Type::Path(path) = ungroup(ty) else { return false };
    let name = path.path.segments.last().filter(|last| last.arguments.is_none()).map(|last| &last.ident);
    name.is_some_and(|name| is_upper_case(name) && generics.type_params().all(|param| param.ident != *name))
}

/// How many types are written one inside the other.
pub fn depth(ty: &Type, generics: &Generics) -> usize {
    1 + arguments(ty, generics).into_iter().map(|ty| depth(ty, generics)).max().unwrap_or(0)
}

/// Whether the tokens name a type or const parameter, or a lifetime other than `'static`.
pub fn is_generic(tokens: &impl ToTokens, generics: &Generics) -> bool {
    let mut names = Vec::new();
    for param in &generics.params {
        names.push(match param {
            GenericParam::Lifetime(param) => &param.lifetime.ident,
            GenericParam::Type(param) => &param.ident,
            GenericParam::Const(param) => &param.ident,
        });
    }
    let mut found = false;
    if !names.is_empty() {
        rewrite(tokens.to_token_stream(), &mut |ident, _| {
            found |= names.contains(&ident) || ident == "Self";
            None
        });
    }
    found
}

/// Whether a lifetime or a reference is written. Method resolution ignores lifetimes, so it would take such a
/// type for `DeserializeOwned` even if it borrows.
pub fn has_lifetime(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Punct(punct) => matches!(punct.as_char(), '\'' | '&'),
        TokenTree::Group(group) => has_lifetime(group.stream()),
        _ => false,
    })
}

/// Whether an `extern fn` is written anywhere in a type.
pub fn has_extern_fn(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == "extern",
        TokenTree::Group(group) => has_extern_fn(group.stream()),
        _ => false,
    })
}

/// The tokens with that lifetime in place of each of the type's own.
pub fn with_lifetime(tokens: TokenStream, generics: &Generics, name: &str) -> TokenStream {
    let mut follows_tick = false;
    let mut rewritten = TokenStream::new();
    for token in tokens {
        let is_tick = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        rewritten.extend(match (std::mem::replace(&mut follows_tick, is_tick), token) {
            (true, TokenTree::Ident(ident)) if generics.lifetimes().any(|param| param.lifetime.ident == ident) => {
                Ident::new(name, Span::mixed_site()).into_token_stream()
            }
            (_, TokenTree::Group(group)) => regrouped(&group, with_lifetime(group.stream(), generics, name)),
            (_, other) => other.into(),
        });
    }
    rewritten
}

/// The type parameters and associated types in a type, which get a `Validate` bound.
pub fn parameters<'a>(ty: &'a Type, generics: &Generics, found: &mut Vec<&'a Type>) {
    let is_parameter = |path: &syn::TypePath| match (&path.qself, path.path.segments.first()) {
        (Some(qself), _) => is_generic(&qself.ty, generics),
        (None, first) => first.is_some_and(|first| generics.type_params().any(|param| param.ident == first.ident)),
    };
    match ungroup(ty) {
        Type::Path(path) if is_parameter(path) => found.push(ty),
        _ => {
            for ty in arguments(ty, generics) {
                parameters(ty, generics, found);
            }
        }
    }
}
