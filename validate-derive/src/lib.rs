//! The `#[derive(Validate)]` macro. Depend on `validate-core`, which re-exports it and has the manual.

// It parses (`syntax`, `compat`), checks (`rule`, `model`), then emits (`emit`). Emitting cannot
// fail: a mistake is recorded and its rule left out, so one build shows every mistake once.

/// `quote!` with the macro's own hygiene. `code!(@span => …)` makes errors point at `span`.
macro_rules! code {
    (@$span:expr => $($tokens:tt)*) => {
        quote::quote_spanned!($span.resolved_at(proc_macro2::Span::mixed_site())=> $($tokens)*)
    };
    ($($tokens:tt)*) => {
        quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*)
    };
}

mod annotations;
mod collect;
mod compat;
mod condition;
mod config;
mod conflicts;
mod emit;
mod input;
mod model;
mod operand;
mod other_fields;
mod pattern;
mod requests;
mod rule;
mod secrets;
mod syntax;
mod table;
mod types;

use proc_macro2::{Span, TokenStream};

/// Turns the `#[validate(…)]` attributes on a struct or an enum into checks that report every broken rule.
///
/// ```
/// use validate_core::Validate;
///
/// #[derive(Validate)]
/// struct Signup {
///     #[validate(min = 3, max = 20)]
///     name: String,
///     #[validate(email)]
///     email: Option<String>,
/// }
///
/// let report = Signup { name: "al".into(), email: None }.validate().unwrap_err();
/// assert_eq!(report.to_string(), "name: must be at least 3 characters long");
/// ```
///
/// A rule on an `Option` checks the value inside it. A field whose type derives `Validate` is checked without an attribute.
/// To check input, also derive serde's `Deserialize` and call `validate_core::from_json`.
///
/// | to check | write, for example |
/// |---|---|
/// | a number, or a length | `min = 1`, `max = 9`, `gt = 0`, `lt = 9`, `len = 5` |
/// | a string | `not_blank`, `pattern = "^[a-z]+$"`, `starts_with = "x"`, `email`, `url`, `uuid`, `date` |
/// | a value | `one_of = ["a", "b"]`, `eq = true`, `ne = "root"`, `required` |
/// | a list or a map | `each(min = 1)`, `keys(ascii)`, `unique` |
/// | one field against another | `same_as = password`, `gt = self.start`, `when(self.ships, required)` |
/// | with your own function | `custom = f`, `custom_async = f` |
///
/// | to | write, for example |
/// |---|---|
/// | clean a value first | `trim`, `lowercase`, `empty_as_none` |
/// | change what the rules beside it report | `message = "is too long"`, `code = "mine"` |
/// | keep a value out of errors | `secret` |
///
/// For every rule, run `cargo doc --open -p validate-core` and open the page of this macro there.
///
/// <!-- validate-core shows the whole reference in place of this summary. The HTML comment that hides it ends here. -->
#[proc_macro_derive(Validate, attributes(validate, serde))]
pub fn derive_validate(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut input = syn::parse_macro_input!(input as syn::DeriveInput);
    serde_derive_internals::replace_receiver(&mut input);
    let mut errors = Errors::default();
    let code = model::Model::new(&input, &mut errors).map(|model| emit::implementation(&model));
    let mut output = TokenStream::new();
    for error in errors.0 {
        output.extend(error.into_compile_error());
    }
    output.extend(code);
    output.into()
}

/// What `validate_core::valid!` expands to.
#[doc(hidden)]
#[proc_macro]
pub fn valid(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    emit::valid(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Every mistake found so far.
#[derive(Default)]
struct Errors(Vec<syn::Error>);

impl Errors {
    /// Records a mistake. Gives `None`, for callers that give up on the item.
    fn add<T>(&mut self, span: Span, message: impl std::fmt::Display) -> Option<T> {
        self.note(span, message);
        None
    }

    fn note(&mut self, span: Span, message: impl std::fmt::Display) {
        self.0.push(syn::Error::new(span, message));
    }

    fn keep<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.0.push(error)).ok()
    }
}
