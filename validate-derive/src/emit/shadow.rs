//! Has the compiler warn of a type's own method that the trait's would hide.

use crate::model::Model;
use crate::types;
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use std::sync::{Mutex, PoisonError};

/// To name a generic method without calling it fails the build, and the question costs time. So the compiler is
/// asked only for names that the type's file gives to plain functions alone.
fn suspects(model: &Model<'_>) -> Vec<&'static str> {
    let file = proc_macro::is_available().then(|| model.input.ident.span().unwrap().local_file()).flatten();
    let source = file.and_then(|file| std::fs::read_to_string(file).ok()).unwrap_or_default();
    // A macro is built without optimization, so to search a long file again for each of its types would show.
    static LAST: Mutex<(String, Vec<&str>)> = Mutex::new((String::new(), Vec::new()));
    let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
    if last.0 != source {
        let names = plain_names(&source);
        *last = (source, names);
    }
    last.1.clone()
}

fn plain_names(source: &str) -> Vec<&'static str> {
    let is_suspect = |name: &&str| {
        let head = format!("fn {name}");
        let rests = source.match_indices(&head).map(|(at, _)| &source[at + head.len()..]);
        let mut rests = rests.filter(|rest| rest.starts_with(['(', '<'])).peekable();
        let is_plain =
            |rest: &str| rest.starts_with('(') && rest.split(['{', ';']).next().is_some_and(|it| !it.contains("impl "));
        rests.peek().is_some() && rests.all(is_plain)
    };
    ["is_valid", "sanitize", "validate"].into_iter().filter(is_suspect).collect()
}

pub fn warning(model: &Model<'_>, krate: &TokenStream) -> Option<TokenStream> {
    let (name, generics) = (&model.input.ident, &model.input.generics);
    let is_nameable = generics.params.len() == generics.lifetimes().count();
    let methods: Vec<_> =
        is_nameable.then(|| suspects(model))?.into_iter().map(|it| Ident::new(it, name.span())).collect();
    methods.first()?;
    let arguments = types::with_lifetime(generics.split_for_impl().1.to_token_stream(), generics, "static");
    let warn = Ident::new("own_method", name.span());
    // In a module of its own no other trait is in scope. A function has no size, and the stand-ins have one.
    Some(code! {
        const _: () = {
            #[allow(warnings)]
            mod __own {
                pub(super) struct Subject;
                pub(super) trait Names { type It; }
                trait StandIn { #(const #methods: ::core::primitive::u8 = 0;)* }
                impl<T> StandIn for T {}
                pub(super) const IS_THERE: ::core::primitive::bool =
                    #(::core::mem::size_of_val(&<<Subject as Names>::It>::#methods) == 0)||*;
            }
            impl __own::Names for __own::Subject { type It = #name #arguments; }
            let _ = || #krate::__private::Inherent::<{ __own::IS_THERE }>.__hides().#warn();
        };
    })
}
