//! Reads `#[validate(…)]` into a tree of keys and values, without knowing what they mean.

use crate::Errors;
use crate::collect::CollectVec;
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Attribute, Expr, Ident, Lit, LitStr, Meta, Token};

/// `key`, `key = value` or `key(…)`.
#[derive(Clone)]
pub struct Item {
    pub key: String,
    pub span: Span,
    pub value: Value,
}

#[derive(Clone)]
pub enum Value {
    None,
    Expr(Box<Expr>),
    /// The value of `context`, `rules`, `input` or `parses`, which is not an expression.
    Type(Box<syn::Type>),
    List(Vec<Item>),
    /// The contents of `when(…)` or `field(…)`.
    Guarded(Box<Expr>, Vec<Item>),
}

/// The items of each `#[validate]` attribute.
pub fn attributes(attributes: &[Attribute], errors: &mut Errors) -> Vec<Vec<Item>> {
    let ours = attributes.iter().filter(|attribute| attribute.path().is_ident("validate"));
    let items = |attribute: &Attribute| match &attribute.meta {
        Meta::List(list) => list_of(list.tokens.clone(), errors),
        // The `validator` crate once marked nested fields so.
        Meta::Path(path) => vec![Item { key: "nested".into(), span: path.span(), value: Value::None }],
        Meta::NameValue(pair) => {
            errors.note(pair.eq_token.span, "write the rules in parentheses: `#[validate(min = 1)]`");
            Vec::new()
        }
    };
    ours.map(items).collect_vec()
}

fn list_of(tokens: TokenStream, errors: &mut Errors) -> Vec<Item> {
    let parse = |input: ParseStream<'_>| Ok(items(input, errors));
    let parsed = parse.parse2(tokens);
    errors.keep(parsed).unwrap_or_default()
}

/// After a mistake, goes on at the next comma.
fn items(input: ParseStream<'_>, errors: &mut Errors) -> Vec<Item> {
    let mut items = Vec::new();
    while !input.is_empty() {
        let item = item(input, errors).and_then(|item| match input.is_empty() || input.peek(Token![,]) {
            true => Ok(item),
            false => Err(input.error("expected `,` between rules")),
        });
        items.extend(errors.keep(item));
        while input.parse::<TokenTree>().is_ok_and(|token| !matches!(token, TokenTree::Punct(p) if p.as_char() == ','))
        {
        }
    }
    items
}

fn item(input: ParseStream<'_>, errors: &mut Errors) -> syn::Result<Item> {
    let name =
        Ident::parse_any(input).map_err(|error| syn::Error::new(error.span(), "expected a rule, such as `min = 1`"))?;
    let key = name.unraw().to_string();
    let value = if input.parse::<Option<Token![=]>>()?.is_some() {
        match key.as_str() {
            "context" if input.peek(LitStr) => Value::Type(input.parse::<LitStr>()?.parse()?),
            // On a field it is an expression, which may look like a type too.
            "context" if is_type(input) => Value::Type(input.parse()?),
            "rules" | "input" | "parses" => Value::Type(input.parse().map_err(|_| misspelled(&name))?),
            _ => Value::Expr(input.parse()?),
        }
    } else if input.peek(syn::token::Paren) {
        let contents;
        syn::parenthesized!(contents in input);
        let contents: TokenStream = contents.parse()?;
        match key.as_str() {
            "when" => (|input: ParseStream<'_>| guarded(input, errors)).parse2(contents).map_err(|_| {
                syn::Error::new(name.span(), "`when` takes a condition and then rules: `when(self.ships, required)`")
            })?,
            "field" => {
                (|input: ParseStream<'_>| guarded(input, errors)).parse2(contents).map_err(|_| misspelled(&name))?
            }
            "context" => Value::Type(syn::parse2(contents)?),
            // As garde writes them.
            "custom" | "pattern" if !is_keyed(&contents) => Value::Expr(syn::parse2(contents)?),
            _ => Value::List(list_of(contents, errors)),
        }
    } else {
        Value::None
    };
    Ok(Item { key, span: name.span(), value })
}

/// Whether all up to the next item can be read as a type.
fn is_type(input: ParseStream<'_>) -> bool {
    let (end, start) = (input.fork(), input.fork());
    if end.parse::<syn::Type>().is_err() || !(end.is_empty() || end.peek(Token![,])) {
        return false;
    }
    // A fork does not tell of tokens that are left over inside parentheses, as in `&(a + b)`. A parse of its own does.
    let tokens =
        std::iter::from_fn(|| if start.cursor() < end.cursor() { start.parse::<TokenTree>().ok() } else { None });
    syn::parse2::<syn::Type>(tokens.collect()).is_ok()
}

fn misspelled(key: &Ident) -> syn::Error {
    let name = key.unraw().to_string();
    syn::Error::new(key.span(), format!("`{name}` is written like this: `{}`", crate::table::example(&name)))
}

fn is_keyed(contents: &TokenStream) -> bool {
    let mut tokens = contents.clone().into_iter();
    match (tokens.next(), tokens.next()) {
        (Some(TokenTree::Ident(_)), Some(TokenTree::Punct(punct))) => matches!(punct.as_char(), '=' | ','),
        (first, _) => first.is_none(),
    }
}

fn guarded(input: ParseStream<'_>, errors: &mut Errors) -> syn::Result<Value> {
    let condition = input.parse()?;
    input.parse::<Token![,]>()?;
    Ok(Value::Guarded(condition, items(input, errors)))
}

/// The expression without parentheses, and without the groups that `macro_rules!` puts around it.
pub fn bare(mut expr: &Expr) -> &Expr {
    loop {
        expr = match expr {
            Expr::Group(group) => &group.expr,
            Expr::Paren(paren) => &paren.expr,
            _ => return expr,
        };
    }
}

pub fn literal(expr: &Expr) -> Option<&Lit> {
    match bare(expr) {
        Expr::Lit(literal) => Some(&literal.lit),
        _ => None,
    }
}

pub fn string(expr: &Expr) -> Option<&LitStr> {
    match literal(expr)? {
        Lit::Str(text) => Some(text),
        _ => None,
    }
}

impl Item {
    /// Says how the key is written.
    pub fn misspelled<T>(&self, errors: &mut Errors) -> Option<T> {
        errors.add(self.span, format!("`{}` is written like this: `{}`", self.key, crate::table::example(&self.key)))
    }

    /// Whether the feature that the key needs is on.
    pub fn available(&self, errors: &mut Errors) -> Option<()> {
        let Some(feature) = crate::table::missing_feature(&self.key) else { return Some(()) };
        let fix = format!("add `features = [\"{feature}\"]` to validate-core in Cargo.toml");
        errors.add(self.span, format!("`{}` needs the `{feature}` feature: {fix}", self.key))
    }

    pub fn flag(&self, errors: &mut Errors) -> Option<()> {
        match &self.value {
            Value::None => Some(()),
            Value::List(items) if items.is_empty() => Some(()),
            _ => errors.add(self.span, format!("`{0}` takes no value; write `{0}` alone", self.key)),
        }
    }

    pub fn expr(&self, errors: &mut Errors) -> Option<&Expr> {
        match &self.value {
            Value::Expr(expr) => Some(expr),
            _ => self.misspelled(errors),
        }
    }

    pub fn string(&self, errors: &mut Errors) -> Option<LitStr> {
        let expr = self.expr(errors)?;
        string(expr).cloned().or_else(|| errors.add(expr.span(), format!("`{}` takes a string literal", self.key)))
    }

    /// Fills a slot that may be set only once.
    pub fn set<T>(&self, slot: &mut Option<T>, value: Option<T>, errors: &mut Errors) {
        match slot {
            Some(_) => errors.note(self.span, format!("`{}` is given twice; remove one", self.key)),
            None => *slot = value,
        }
    }
}
