//! Reads the condition of a `when` that is plain enough to be said in a message and in a schema.
//!
//! The user's own expression still decides. Each `!` is moved in to the tests, so that the result reads as a sentence:
//!
//! ```text
//! !(self.ships && self.note.is_none())      Any(ships is false, note is given)
//! ```

use crate::collect::CollectVec;
use crate::operand::{Operand, is_upper_case};
use crate::syntax::{bare, literal};
use crate::types;
use quote::ToTokens;
use syn::parse::ParseStream;
use syn::{BinOp, Expr, Lit, Member, Pat, Token, Type, UnOp, parse_quote};

/// A field that has a name on the wire.
#[derive(Clone)]
pub struct Named {
    pub member: Member,
    pub wire: String,
    pub ty: Type,
}

#[derive(Clone)]
pub enum Condition {
    All(Vec<Condition>),
    Any(Vec<Condition>),
    /// With whether the test must hold, or must fail.
    Field(Box<Named>, Test, bool),
}

#[derive(Clone)]
pub enum Test {
    Present,
    Empty,
    Among(Vec<Value>),
}

/// What a field is compared with.
#[derive(Clone)]
pub struct Value {
    /// A literal, or the path of a unit variant.
    pub inner: Expr,
    /// How many `Some` are around it.
    pub somes: usize,
    pub usage: Usage,
}

/// How the user's code holds the value against the field. It tells the compiler the arguments of a generic enum.
#[derive(Clone, Copy)]
pub enum Usage {
    Pattern,
    RightOfField,
    LeftOfField,
}

impl Condition {
    /// `None` if the condition is not plain.
    pub fn parse(expr: &Expr, fields: &[Named]) -> Option<Self> {
        Reader { fields }.condition(expr, true)
    }

    /// The fields of which it tells a value.
    pub fn compared(&self) -> Vec<&Member> {
        match self {
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::compared).collect_vec(),
            Self::Field(field, Test::Among(_), _) => vec![&field.member],
            Self::Field(_, Test::Present | Test::Empty, _) => Vec::new(),
        }
    }

    fn joined(is_all: bool, parts: Vec<Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match (part, is_all) {
                (Self::All(inner), true) | (Self::Any(inner), false) => flat.extend(inner),
                (other, _) => flat.push(other),
            }
        }
        match flat.len() {
            1 => flat.remove(0),
            _ if is_all => Self::All(flat),
            _ => Self::Any(flat),
        }
    }
}

struct Reader<'a> {
    fields: &'a [Named],
}

/// One side of `==`, or one alternative of a pattern.
enum Alternative {
    /// `None`, or the pattern `Some(_)`.
    Present(bool),
    Value(Box<Value>),
}

impl Reader<'_> {
    fn condition(&self, expr: &Expr, holds: bool) -> Option<Condition> {
        match bare(expr) {
            Expr::Unary(unary) if matches!(unary.op, UnOp::Not(_)) => self.condition(&unary.expr, !holds),
            Expr::Binary(binary) => match binary.op {
                BinOp::And(_) | BinOp::Or(_) => {
                    let parts = vec![self.condition(&binary.left, holds)?, self.condition(&binary.right, holds)?];
                    Some(Condition::joined(matches!(binary.op, BinOp::And(_)) == holds, parts))
                }
                BinOp::Eq(_) => self.equality(&binary.left, &binary.right, holds),
                BinOp::Ne(_) => self.equality(&binary.left, &binary.right, !holds),
                _ => None,
            },
            Expr::MethodCall(call) if call.args.is_empty() => {
                let (test, holds) = match &*call.method.to_string() {
                    "is_some" => (Test::Present, holds),
                    "is_none" => (Test::Present, !holds),
                    "is_empty" => (Test::Empty, holds),
                    _ => return None,
                };
                Some(Condition::Field(self.field(&call.receiver)?.clone().into(), test, holds))
            }
            Expr::Macro(call) if call.mac.path.segments.last()?.ident == "matches" => {
                let (subject, pattern) = call.mac.parse_body_with(arguments_of_matches).ok()?;
                let subject = if let Expr::Reference(borrow) = bare(&subject) { &borrow.expr } else { &subject };
                self.among(subject, alternatives(&pattern, 0)?, holds)
            }
            flag => {
                let value = Value { inner: parse_quote!(#holds), somes: 0, usage: Usage::RightOfField };
                Some(Condition::Field(self.field(flag)?.clone().into(), Test::Among(vec![value]), true))
            }
        }
    }

    fn equality(&self, left: &Expr, right: &Expr, holds: bool) -> Option<Condition> {
        let read = |subject, value, usage| self.among(subject, vec![alternative(value, 0, usage)?], holds);
        read(left, right, Usage::RightOfField).or_else(|| read(right, left, Usage::LeftOfField))
    }

    fn among(&self, subject: &Expr, alternatives: Vec<Alternative>, holds: bool) -> Option<Condition> {
        // Text is often compared through one of these.
        let (field, is_text) = match bare(subject) {
            Expr::MethodCall(call) if call.method == "as_str" || call.method == "as_deref" => (&*call.receiver, true),
            other => (other, false),
        };
        let field = self.field(field)?;
        let test = |test, holds| Condition::Field(field.clone().into(), test, holds);
        let mut parts = Vec::new();
        let mut values = Vec::new();
        for alternative in alternatives {
            match alternative {
                Alternative::Present(is_present) => parts.push(test(Test::Present, is_present == holds)),
                Alternative::Value(value) => values.push(*value),
            }
        }
        // A variant is named by making a value of the field's type.
        let has_variant = values.iter().any(|value| matches!(value.inner, Expr::Path(_)));
        if has_variant && (is_text || types::has_lifetime(field.ty.to_token_stream())) {
            return None;
        }
        if !values.is_empty() {
            parts.insert(0, test(Test::Among(values), holds));
        }
        Some(Condition::joined(!holds, parts))
    }

    fn field(&self, expr: &Expr) -> Option<&Named> {
        let Expr::Field(field) = bare(expr) else { return None };
        let is_self = matches!(bare(&field.base), Expr::Path(base) if base.path.is_ident("self"));
        self.fields.iter().find(|named| is_self && named.member == field.member)
    }
}

/// Fails if the pattern has a guard.
fn arguments_of_matches(input: ParseStream<'_>) -> syn::Result<(Expr, Pat)> {
    let subject = input.parse()?;
    input.parse::<Token![,]>()?;
    let pattern = Pat::parse_multi_with_leading_vert(input)?;
    input.parse::<Option<Token![,]>>()?;
    Ok((subject, pattern))
}

fn alternative(expr: &Expr, somes: usize, usage: Usage) -> Option<Alternative> {
    let is_plain = match bare(expr) {
        Expr::Call(call) if call.args.len() == 1 => {
            let is_some = matches!(bare(&call.func), Expr::Path(name) if name.path.is_ident("Some"));
            return alternative(&call.args[0], somes + 1, usage).filter(|_| is_some);
        }
        Expr::Path(name) if name.path.is_ident("None") => return (somes == 0).then_some(Alternative::Present(false)),
        Expr::Path(name) => {
            let last = &name.path.segments.last()?.ident;
            // Capitals alone are a constant, unless they follow the name of an enum: `Currency::EUR`.
            last.to_string().starts_with(char::is_uppercase) && (name.path.segments.len() > 1 || !is_upper_case(last))
        }
        other => {
            matches!(literal(other), Some(Lit::Str(_) | Lit::Bool(_) | Lit::Char(_)))
                || Operand::new(other).number.is_some()
        }
    };
    is_plain.then(|| Alternative::Value(Value { inner: bare(expr).clone(), somes, usage }.into()))
}

fn alternatives(pattern: &Pat, somes: usize) -> Option<Vec<Alternative>> {
    match pattern {
        Pat::Paren(inner) => alternatives(&inner.pat, somes),
        Pat::Or(or) => {
            let mut all = Vec::new();
            for case in &or.cases {
                all.append(&mut alternatives(case, somes)?);
            }
            Some(all)
        }
        Pat::TupleStruct(some) if some.path.is_ident("Some") && some.elems.len() == 1 => {
            alternatives(&some.elems[0], somes + 1)
        }
        Pat::Wild(_) if somes == 1 => Some(vec![Alternative::Present(true)]),
        Pat::Ident(_) | Pat::Path(_) | Pat::Lit(_) => {
            Some(vec![alternative(&syn::parse2(pattern.to_token_stream()).ok()?, somes, Usage::Pattern)?])
        }
        _ => None,
    }
}
