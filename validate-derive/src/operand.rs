//! The user's expressions: what they are, and what they need to be evaluated.

use crate::collect::CollectVec;
use crate::condition::Condition;
use crate::syntax::{bare, literal};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Expr, Lit, LitFloat, LitInt, Member, UnOp};

#[derive(Clone)]
pub struct Operand {
    pub expr: Expr,
    /// The value, if it is a number written out.
    pub number: Option<Literal>,
    /// The user's own `ctx` token, whose hygiene a binding for it must have.
    pub context: Option<Ident>,
    pub uses_self: bool,
    /// The fields that it reads one by one.
    pub fields: Vec<Member>,
    /// Whether it has any other use of `self`.
    pub reads_whole: bool,
    /// Whether it is only a field, which may be an `Option` or a wrapper. It is then evaluated as the value inside.
    pub is_unwrapped: bool,
    /// The name on the wire of the field that it is.
    pub wire: Option<String>,
    /// The fields that it is computed from, which must pass their own rules first.
    pub awaited: Vec<Member>,
    /// Whether it is a bound beside `date` or `date_time`.
    pub bounds_date: bool,
    /// What it says, if it is a plain condition.
    pub condition: Option<Condition>,
}

#[derive(Clone, Copy)]
pub enum Literal {
    /// Whether it is negative, and its size.
    Int(bool, u128),
    Float(f64),
}

impl Literal {
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Int(negative, size) => size as f64 * if negative { -1.0 } else { 1.0 },
            Self::Float(value) => value,
        }
    }

    pub fn to_i64(self) -> Option<i64> {
        let Self::Int(negative, size) = self else { return None };
        i64::try_from(size).ok().map(|size| if negative { -size } else { size })
    }

    pub fn compare(self, other: Self) -> std::cmp::Ordering {
        match (self, other) {
            (Self::Int(false, a), Self::Int(false, b)) | (Self::Int(true, b), Self::Int(true, a)) => a.cmp(&b),
            _ => (self.to_f64() + 0.0).total_cmp(&(other.to_f64() + 0.0)),
        }
    }
}

impl Operand {
    pub fn new(expr: &Expr) -> Self {
        let mut operand = Self {
            expr: expr.clone(),
            number: number(expr),
            context: None,
            uses_self: false,
            fields: Vec::new(),
            reads_whole: false,
            is_unwrapped: false,
            wire: None,
            awaited: Vec::new(),
            bounds_date: false,
            condition: None,
        };
        if literal(expr).is_none() {
            rewrite(expr.to_token_stream(), &mut |ident, is_free| {
                operand.uses_self |= is_free && ident == "self";
                if is_free && ident == "ctx" {
                    operand.context.get_or_insert_with(|| ident.clone());
                }
                None
            });
        }
        operand.reads_whole = operand.uses_self;
        operand
    }

    /// Finds out whether it reads nothing of `self` but some of these fields.
    pub fn find_fields(&mut self, members: &[Member], is_variant: bool) {
        if self.uses_self {
            let mut found = Vec::new();
            let mut is_all = true;
            let rest = with_fields(self.expr.to_token_stream(), members, &mut found);
            rewrite(rest, &mut |ident, is_free| {
                is_all &= !is_free || ident != "self";
                None
            });
            // The whole of a struct has its fields too, and that of an enum has not.
            self.fields = if is_all || is_variant { found } else { Vec::new() };
            self.reads_whole = !is_all;
        }
    }

    pub fn span(&self) -> Span {
        // The span of any other expression is worked out from its tokens.
        if let Expr::Lit(literal) = &self.expr { literal.lit.span() } else { self.expr.span() }
    }

    /// Whether the value is the same for every input.
    pub fn is_fixed(&self) -> bool {
        self.context.is_none() && !self.uses_self
    }

    /// The field that the expression is, if it is no more than `self.field` or a borrow of it.
    pub fn sibling(&self) -> Option<&Member> {
        let mut expr = &self.expr;
        loop {
            expr = match bare(expr) {
                Expr::Reference(reference) => &reference.expr,
                Expr::MethodCall(call) if call.method == "as_str" || call.method == "clone" => &call.receiver,
                Expr::Field(field) => {
                    return matches!(bare(&field.base), Expr::Path(base) if base.path.is_ident("self"))
                        .then_some(&field.member);
                }
                _ => return None,
            };
        }
    }

    /// The way to the field that the expression is, if it is no more than `self.a.b` or a borrow of it.
    pub fn field_path(&self) -> Option<Vec<&Member>> {
        let mut expr = if let Expr::Reference(borrow) = bare(&self.expr) { &*borrow.expr } else { &self.expr };
        let mut path = Vec::new();
        while let Expr::Field(field) = bare(expr) {
            path.insert(0, &field.member);
            expr = &field.base;
        }
        let is_self = matches!(bare(expr), Expr::Path(base) if base.path.is_ident("self"));
        (is_self && path.first().is_some_and(|first| self.fields.contains(first))).then_some(path)
    }

    /// Whether the compiler can be asked for the value.
    pub fn is_constant(&self) -> bool {
        is_made_of(&self.expr, &|expr| match expr {
            Expr::Lit(literal) => matches!(literal.lit, Lit::Int(_) | Lit::Float(_) | Lit::Char(_)),
            Expr::Path(path) => path.path.segments.last().is_some_and(|last| is_upper_case(&last.ident)),
            // The operators of a `Duration` are not `const`, so one counts only where it stands alone.
            Expr::Call(call) if std::ptr::eq(expr, bare(&self.expr)) => {
                let name = call.func.to_token_stream().to_string().replace(' ', "");
                ["secs", "millis", "micros", "nanos"]
                    .iter()
                    .any(|unit| name.ends_with(&format!("Duration::from_{unit}")))
                    && call.args.iter().all(|argument| Self::new(argument).is_constant())
            }
            _ => false,
        })
    }

    /// The expression with its integers made wide enough that no bound overflows an `i32`.
    pub fn widened(&self) -> TokenStream {
        match self.number {
            Some(number) if self.has_no_suffix() => float(number, self.span()),
            Some(Literal::Int(false, size)) if is_plain(&self.expr) => integer(size, self.span()),
            _ if is_made_of(&self.expr, &is_plain) => suffixed(self.expr.to_token_stream()),
            _ => self.to_token_stream(),
        }
    }

    /// As `widened`, but an integer is no wider than a register if it need not be.
    pub fn narrowed(&self) -> TokenStream {
        match self.number.and_then(Literal::to_i64) {
            Some(number) if is_made_of(&self.expr, &is_plain) => code!(#number),
            _ => self.widened(),
        }
    }

    fn has_no_suffix(&self) -> bool {
        is_made_of(&self.expr, &|expr| matches!(literal(expr), Some(Lit::Float(float)) if float.suffix().is_empty()))
    }
}

fn is_plain(expr: &Expr) -> bool {
    matches!(literal(expr), Some(Lit::Int(int)) if int.suffix().is_empty())
}

/// The name of an `Option` of another field's value.
pub fn sibling_name(member: &Member) -> Ident {
    prefixed("__sibling_", member)
}

/// The name of that value itself.
pub fn sibling_value(member: &Member) -> Ident {
    prefixed("__value_", member)
}

/// The name of a `bool` that says whether that value has passed its own rules.
pub fn sibling_passed(member: &Member) -> Ident {
    prefixed("__passed_", member)
}

fn prefixed(prefix: &str, member: &Member) -> Ident {
    let name = member.to_token_stream().to_string();
    Ident::new(&format!("{prefix}{}", name.trim_start_matches("r#")), Span::mixed_site())
}

/// Replaces each `self.field` that is one of `members` with its binding, and notes it.
fn with_fields(tokens: TokenStream, members: &[Member], found: &mut Vec<Member>) -> TokenStream {
    let tokens = tokens.into_iter().collect_vec();
    let mut out = TokenStream::new();
    let mut rest = &tokens[..];
    while let [first, after @ ..] = rest {
        let field = match rest {
            [_, _, _, TokenTree::Group(call), ..] if call.delimiter() == Delimiter::Parenthesis => None,
            [_, _, _, TokenTree::Punct(colon), ..] if colon.as_char() == ':' => None,
            [TokenTree::Ident(base), TokenTree::Punct(dot), name, ..] if base == "self" && dot.as_char() == '.' => {
                syn::parse2(name.clone().into()).ok().filter(|member| members.contains(member))
            }
            _ => None,
        };
        rest = if field.is_some() { &rest[3..] } else { after };
        out.extend(match (field, first) {
            (Some(member), _) => {
                let name = sibling_value(&member);
                found.push(member);
                code!(@first.span() => (*#name))
            }
            (_, TokenTree::Group(group)) => regrouped(group, with_fields(group.stream(), members, found)),
            (_, other) => other.clone().into(),
        });
    }
    out
}

/// The group with other contents.
pub fn regrouped(group: &Group, contents: TokenStream) -> TokenStream {
    let mut regrouped = Group::new(group.delimiter(), contents);
    regrouped.set_span(group.span());
    regrouped.into_token_stream()
}

/// The expression as it is evaluated: `self.field` becomes that field's value, and any other `self` the whole.
impl ToTokens for Operand {
    fn to_tokens(&self, out: &mut TokenStream) {
        if self.is_unwrapped {
            let borrow = matches!(bare(&self.expr), Expr::Reference(_)).then(|| code!(&));
            return out.extend(code!(@self.span() => (#borrow *__argument)));
        }
        let mut tokens = self.expr.to_token_stream();
        if !self.fields.is_empty() {
            tokens = with_fields(tokens, &self.fields, &mut Vec::new());
        }
        if self.reads_whole {
            tokens = rewrite(tokens, &mut |ident, is_free| {
                (is_free && ident == "self").then(|| code!(@ident.span() => __self))
            });
        }
        out.extend(tokens);
    }
}

fn float(number: Literal, span: Span) -> TokenStream {
    let value = number.to_f64();
    let size = LitFloat::new(&format!("{:?}f64", value.abs().min(f64::MAX)), span.resolved_at(Span::mixed_site()));
    if value < 0.0 { code!(@span => -#size) } else { size.into_token_stream() }
}

fn integer(size: u128, span: Span) -> TokenStream {
    let mut literal = match i128::try_from(size) {
        Ok(size) => proc_macro2::Literal::i128_suffixed(size),
        Err(_) => proc_macro2::Literal::u128_suffixed(size),
    };
    literal.set_span(span.resolved_at(Span::mixed_site()));
    literal.into_token_stream()
}

fn suffixed(tokens: TokenStream) -> TokenStream {
    let mut all = TokenStream::new();
    for token in tokens {
        all.extend(match token {
            TokenTree::Literal(int) => {
                let span = int.span().resolved_at(Span::mixed_site());
                LitInt::new(&format!("{int}i128"), span).into_token_stream()
            }
            TokenTree::Group(group) => Group::new(group.delimiter(), suffixed(group.stream())).into_token_stream(),
            other => other.into(),
        });
    }
    all
}

fn number(expr: &Expr) -> Option<Literal> {
    match bare(expr) {
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => Some(match number(&unary.expr)? {
            Literal::Int(negative, size) => Literal::Int(!negative && size != 0, size),
            Literal::Float(value) => Literal::Float(-value),
        }),
        other => match literal(other)? {
            Lit::Int(int) => int.base10_parse().ok().map(|size| Literal::Int(false, size)).or_else(|| {
                // A macro may hand over a negative number as one token.
                int.base10_parse::<i128>().ok().map(|value| Literal::Int(true, value.unsigned_abs()))
            }),
            Lit::Float(float) => float.base10_parse().ok().filter(|value: &f64| value.is_finite()).map(Literal::Float),
            _ => None,
        },
    }
}

/// Whether the expression is arithmetic on nothing but such leaves.
fn is_made_of(expr: &Expr, is_leaf: &dyn Fn(&Expr) -> bool) -> bool {
    match bare(expr) {
        Expr::Unary(unary) => matches!(unary.op, UnOp::Neg(_)) && is_made_of(&unary.expr, is_leaf),
        Expr::Binary(binary) => is_made_of(&binary.left, is_leaf) && is_made_of(&binary.right, is_leaf),
        leaf => is_leaf(leaf),
    }
}

pub fn is_upper_case(name: &Ident) -> bool {
    !name.to_string().contains(char::is_lowercase)
}

/// Replaces identifiers. `replace` is told whether one stands alone, not in a path or after a dot.
pub fn rewrite(tokens: TokenStream, replace: &mut dyn FnMut(&Ident, bool) -> Option<TokenStream>) -> TokenStream {
    let tokens = tokens.into_iter().collect_vec();
    let is = |at: usize, punct: char| matches!(tokens.get(at), Some(TokenTree::Punct(p)) if p.as_char() == punct);
    let mut rewritten = TokenStream::new();
    for (at, token) in tokens.iter().enumerate() {
        rewritten.extend(match token {
            TokenTree::Ident(ident) => {
                let is_member = is(at.wrapping_sub(1), '.') && !is(at.wrapping_sub(2), '.');
                let is_free = !(is_member || is(at + 1, ':') && is(at + 2, ':'));
                replace(ident, is_free).unwrap_or_else(|| token.clone().into())
            }
            TokenTree::Group(group) => regrouped(group, rewrite(group.stream(), replace)),
            other => other.clone().into(),
        });
    }
    rewritten
}
