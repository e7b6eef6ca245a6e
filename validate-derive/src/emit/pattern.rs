//! The call for a literal pattern, with the cheapest matcher that can take it.

use crate::pattern::{Analysis, Dfa};
use proc_macro2::{Span, TokenStream};
use syn::{LitByteStr, LitStr};

/// A statement that runs the rule.
pub fn call(text: &LitStr, analysis: &Analysis, span: Span) -> TokenStream {
    let runs = analysis.runs;
    if let Some(dfa) = &analysis.dfa {
        let table = table(dfa);
        let pattern = match runs {
            0 => code!(&__p::Prebuilt::<0>::Table(#table)),
            _ => code!(&const { __p::Prebuilt::<#runs>::new(#text, #table) }),
        };
        return code!(@span => __p::prebuilt_pattern(__check, __it, #text, #pattern););
    }
    // `lean` links no Unicode tables, which flags and properties need. `new` takes any pattern, so a false alarm is safe.
    let source = text.value();
    let has_flags = source.split("(?").skip(1).any(|rest| !rest.starts_with([':', '<', 'P']));
    let new = if has_flags || source.contains(r"\p") || source.contains(r"\P") { code!(new) } else { code!(lean) };
    let pattern = code!(&const { __p::Literal::<#runs>::#new(#text) });
    let compiled = code!({
        static __COMPILED: __p::Compiled = __p::Compiled::NOT_YET;
        &__COMPILED
    });
    code!(@span => __p::pattern(__check, __it, #pattern, #compiled);)
}

fn table(dfa: &Dfa) -> TokenStream {
    let Dfa { states, is_reversed, .. } = dfa;
    let ascii = LitByteStr::new(&dfa.ascii, Span::mixed_site());
    let next = LitByteStr::new(&dfa.next, Span::mixed_site());
    let mut beyond = TokenStream::new();
    for (start, class) in &dfa.beyond {
        beyond.extend(code!((#start, #class),));
    }
    code!(&__p::Dfa { ascii: #ascii, beyond: &[#beyond], states: #states, next: #next, is_reversed: #is_reversed })
}
