//! The doc comment of the `Validate` impl, which lists the rules as they are written.
//!
//! The macro knows no types, and any type that is not spelled as a standard one may be a secret. So a literal that a value
//! is compared with is shown only where the field is sure to be none.

use crate::collect::CollectVec;
use crate::model::{Field, Model};
use crate::rule::Rule;
use crate::syntax::{self, Item, Value};
use crate::types;
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Expr;

/// The keys that say nothing of which values pass.
const UNLISTED: &[&str] = &[
    "message", "code", "label", "example", "always", "nested", "input", "debug", "patch", "replace", "context",
    "bound", "crate", "schemars", "utoipa",
];

/// The keys whose argument is a size, a form or a name, and never a value.
const HARMLESS: &[&str] = &[
    "min",
    "max",
    "gt",
    "lt",
    "len",
    "equal",
    "multiple_of",
    "pattern",
    "contains",
    "starts_with",
    "ends_with",
    "schemes",
    "version",
    "content_type",
    "field",
    "rename",
    "renamed_from",
    "deprecated",
];

/// What may be shown of the arguments on one field, or on the type.
#[derive(Clone, Copy)]
struct Secrecy {
    is_secret: bool,
    may_be_secret: bool,
    /// Whether some field of the type may be a secret.
    is_beside_secret: bool,
    is_negated: bool,
}

/// A Markdown list, unless the type has no rules.
pub fn list(model: &Model<'_>) -> Option<String> {
    if model.own.written.is_empty() && model.fields().all(|field| field.annotations.written.is_empty()) {
        return None;
    }
    let is_secret = |field: &Field<'_>| field.annotations.secret.or(model.own.secret).is_some();
    let may_be_secret = |field: &Field<'_>| {
        is_secret(field)
            || !types::is_plain(field.serde.ty, &model.input.generics)
            || field.annotations.has(&Rule::is_reuse)
    };
    let is_beside_secret = model.fields().any(may_be_secret);
    let whole = Secrecy {
        is_secret: model.own.secret.is_some() || model.inner_field().is_some() && model.fields().any(is_secret),
        may_be_secret: is_beside_secret,
        is_beside_secret,
        is_negated: false,
    };
    let mut lines = String::new();
    for variant in &model.variants {
        let prefix = variant.source.as_ref().map_or(String::new(), |(source, _)| format!("{}::", source.ident));
        for field in &variant.fields {
            let name = format!("`{prefix}{}`", field.serde.member.to_token_stream());
            let secrecy = Secrecy { is_secret: is_secret(field), may_be_secret: may_be_secret(field), ..whole };
            lines += &line(&name, &field.annotations.written, secrecy);
        }
    }
    lines += &line("the whole value", &model.own.written, whole);
    (!lines.is_empty()).then(|| format!("Its rules:\n\n{lines}"))
}

fn line(subject: &str, items: &[Item], secrecy: Secrecy) -> String {
    let rules = listed(items, secrecy).iter().map(|rule| code_span(rule)).collect_vec();
    if rules.is_empty() { String::new() } else { format!("- {subject}: {}\n", rules.join(", ")) }
}

/// A code span that nothing in it can end.
fn code_span(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest + 1);
    format!("{fence}{}{fence}", text.replace(['\n', '\r'], " "))
}

fn listed(items: &[Item], secrecy: Secrecy) -> Vec<String> {
    items.iter().filter(|item| !UNLISTED.contains(&&*item.key)).map(|item| written(item, secrecy)).collect_vec()
}

fn written(item: &Item, mut secrecy: Secrecy) -> String {
    let key = &item.key;
    secrecy.is_negated |= key == "not";
    match &item.value {
        Value::None => key.clone(),
        Value::Expr(expr) => format!("{key} = {}", argument(key, expr, secrecy)),
        Value::Type(ty) => format!("{key} = {}", source(ty.to_token_stream())),
        Value::List(items) => format!("{key}({})", listed(items, secrecy).join(", ")),
        Value::Guarded(guard, items) => {
            format!("{key}({}, {})", argument(key, guard, secrecy), listed(items, secrecy).join(", "))
        }
    }
}

fn argument(key: &str, expr: &Expr, secrecy: Secrecy) -> String {
    let tokens = expr.to_token_stream();
    let reads_fields = has_token(&tokens, &|token| matches!(token, TokenTree::Ident(name) if name == "self"));
    let may_tell_value = (secrecy.is_negated || !HARMLESS.contains(&key))
        && has_token(&tokens, &|token| matches!(token, TokenTree::Literal(_)));
    let may_be_secret = secrecy.may_be_secret || reads_fields && secrecy.is_beside_secret;
    // A closure is code, and no use to a reader.
    let is_closure = matches!(syntax::bare(expr), Expr::Closure(_));
    if secrecy.is_secret || may_tell_value && may_be_secret || is_closure { "…".into() } else { source(tokens) }
}

fn has_token(tokens: &TokenStream, is_wanted: &dyn Fn(&TokenTree) -> bool) -> bool {
    tokens.clone().into_iter().any(|token| match &token {
        TokenTree::Group(group) => has_token(&group.stream(), is_wanted),
        other => is_wanted(other),
    })
}

/// The tokens as a person would write them. Their own `Display` has a space after each.
fn source(tokens: TokenStream) -> String {
    let mut text = String::new();
    let mut operator = String::new();
    let mut follows_value = false;
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let is_value = !matches!(token, TokenTree::Punct(_));
        match token {
            TokenTree::Punct(punct) => {
                operator.push(punct.as_char());
                if punct.spacing() == Spacing::Joint && matches!(tokens.peek(), Some(TokenTree::Punct(_))) {
                    continue;
                }
                match &*std::mem::take(&mut operator) {
                    "," => text += ", ",
                    tight if !follows_value || matches!(tight, "::" | "." | ".." | "..=" | "!" | "?") => text += tight,
                    binary => text += &format!(" {binary} "),
                }
            }
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::None => ("", ""),
                };
                text += &format!("{open}{}{close}", source(group.stream()));
            }
            word => text += &format!("{}{word}", if follows_value { " " } else { "" }),
        }
        follows_value = is_value;
    }
    text.trim_end().into()
}

#[cfg(test)]
mod tests {
    use crate::Errors;
    use crate::model::Model;

    fn list(input: &syn::DeriveInput) -> Option<String> {
        super::list(&Model::new(input, &mut Errors::default())?)
    }

    #[test]
    fn rules_are_listed_without_what_may_be_a_secret() {
        let input = syn::parse_quote! {
            #[validate(debug, custom = |it| it.password != "hush")]
            struct Login {
                #[validate(min = -1, max = 1 << 4, ne = limits::of(2, "a`b"), message = "words")]
                tries: i8,
                #[validate(secret, min = 12, starts_with = "hush", example = "hush")]
                password: String,
                #[validate(same_as = password, ne = "hush")]
                again: String,
                #[validate(max = 9, none_of = ["hush"], not(contains = "hush"), ne = BANNED)]
                token: Token,
                #[validate(when(self.password == "hush", required), when(!self.token.is_empty(), required))]
                note: Option<String>,
                other: u8,
            }
        };
        let expected = r#"Its rules:

- `tries`: `min = -1`, `max = 1 << 4`, ``ne = limits::of(2, "a`b")``
- `password`: `secret`, `min = …`, `starts_with = …`
- `again`: `same_as = …`, `ne = …`
- `token`: `max = 9`, `none_of = …`, `not(contains = …)`, `ne = BANNED`
- `note`: `when(…, required)`, `when(!self.token.is_empty(), required)`
- the whole value: `custom = …`
"#;
        assert_eq!(list(&input).unwrap(), expected);
        assert_eq!(
            list(&syn::parse_quote!(
                #[validate(debug)]
                struct Plain(u8);
            )),
            None
        );
    }
}
