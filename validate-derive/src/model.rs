//! The checked model of a type: its fields, their rules, and serde's view of both.

use crate::annotations::Annotations;
use crate::collect::CollectVec;
use crate::rule::{self, Kind, Rule};
use crate::syntax::{self, Item, Value};
use crate::{Errors, conflicts, requests, table, types};
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use serde_derive_internals::{Ctxt, Derive, ast, attr};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{DeriveInput, LitStr, Member, Token, WherePredicate};

pub struct Model<'a> {
    pub input: &'a DeriveInput,
    pub serde: attr::Container,
    /// A struct has one, without a name.
    pub variants: Vec<Variant<'a>>,
    /// The rules on the type itself.
    pub own: Annotations,
    pub context: Option<syn::Type>,
    pub bound: Option<Punctuated<WherePredicate, Token![,]>>,
    pub krate: Option<syn::Path>,
    pub schemars: Option<()>,
    pub patch: Option<Span>,
    pub debug: Option<()>,
    nests_all: bool,
    pub utoipa: Option<()>,
}

pub struct Variant<'a> {
    /// `None` for a struct.
    pub source: Option<(&'a syn::Variant, attr::Variant)>,
    pub style: ast::Style,
    pub fields: Vec<Field<'a>>,
}

pub struct Field<'a> {
    pub serde: ast::Field<'a>,
    pub annotations: Annotations,
    /// Whether a lifetime or a reference is written in its type. A look at tokens is slow, so it is taken once.
    pub has_lifetime: bool,
    /// The same for an `extern fn`.
    pub has_extern_fn: bool,
}

/// A field with its place in the type.
#[derive(Clone, Copy)]
pub struct Slot<'a> {
    /// Among the fields of all variants.
    pub index: usize,
    pub variant: &'a Variant<'a>,
    pub field: &'a Field<'a>,
}

impl Slot<'_> {
    /// Whether a rule of the field needs the whole value, or one that it waits for does.
    pub fn reads_whole(self) -> bool {
        self.with_awaited().iter().any(|slot| slot.field.annotations.has(&Rule::reads_whole))
    }

    /// The fields that those rules read one by one.
    pub fn siblings(self) -> Vec<Self> {
        if !self.field.annotations.has(&Rule::reads_others) {
            return Vec::new();
        }
        let readers = self.with_awaited();
        self.beside(&|member| {
            readers.iter().any(|slot| slot.field.annotations.has(&|rule| rule.fields_read().contains(&member)))
        })
    }

    /// The fields that one of its arguments is computed from.
    pub fn awaited(self) -> Vec<Self> {
        if !self.field.annotations.has(&Rule::reads_others) {
            return Vec::new();
        }
        self.beside(&|member| self.field.annotations.has(&|rule| rule.awaited().any(|other| other == member)))
    }

    /// This field, those that it waits for, and those that they wait for in turn.
    pub fn with_awaited(self) -> Vec<Self> {
        let mut all = vec![self];
        let mut next = 0;
        while let Some(slot) = all.get(next) {
            for other in slot.awaited() {
                if all.iter().all(|known| known.index != other.index) {
                    all.push(other);
                }
            }
            next += 1;
        }
        all
    }

    /// Some of the fields of its variant.
    fn beside(self, is_wanted: &dyn Fn(&Member) -> bool) -> Vec<Self> {
        let fields = &self.variant.fields;
        let first = self.index - fields.iter().take_while(|other| !std::ptr::eq(*other, self.field)).count();
        let mut slots = Vec::new();
        for (at, field) in fields.iter().enumerate() {
            if is_wanted(&field.serde.member) {
                slots.push(Self { index: first + at, field, ..self });
            }
        }
        slots
    }
}

impl<'a> Model<'a> {
    pub fn new(input: &'a DeriveInput, errors: &mut Errors) -> Option<Self> {
        // Mistakes in serde's attributes are for serde to report.
        let serde_errors = Ctxt::new();
        let private = syn::Ident::new("__private", Span::call_site());
        let container = ast::Container::from_ast(&serde_errors, input, Derive::Deserialize, &private);
        drop(serde_errors.check());
        let container = container.or_else(|| {
            errors.add(input.ident.span(), "a union cannot be validated, as its active field is not known")
        })?;

        let mut model = Self {
            input,
            serde: container.attrs,
            variants: Vec::new(),
            own: Annotations::default(),
            context: None,
            bound: None,
            krate: None,
            schemars: None,
            utoipa: None,
            patch: None,
            debug: None,
            nests_all: false,
        };
        model.own = Annotations::read(&input.attrs, errors, |item, errors| model.take(item, errors));
        match container.data {
            ast::Data::Struct(style, fields) => {
                model.variants.push(Variant { source: None, style, fields: read_fields(fields, errors) });
            }
            ast::Data::Enum(variants) => {
                for variant in variants {
                    model.variants.push(read_variant(variant, errors));
                }
            }
        }
        if model.serde.is_packed() {
            errors.note(
                input.ident.span(),
                "rules cannot borrow the fields of a packed struct; implement `Validate` by hand",
            );
            model.variants[0].fields.clear();
        }
        requests::check(&mut model, errors);
        crate::input::check(&mut model, errors);
        crate::config::check(&mut model, errors);
        model.place_own_rules(errors);
        requests::check_fields(&mut model, errors);
        for Field { serde, annotations, .. } in model.variants.iter_mut().flat_map(|variant| &mut variant.fields) {
            let span_if = |is_so: bool| is_so.then(|| serde.ty.span());
            annotations.nested = annotations.nested.or(span_if(model.nests_all && annotations.skip.is_none()));
            annotations.secret = annotations.secret.or(span_if(types::is_secret(serde.ty, &input.generics)));
        }
        let may_have_rules = |field: &Field<'_>| {
            !field.annotations.rules.is_empty()
                || field.annotations.skip.is_none() && !types::is_plain(field.serde.ty, &input.generics)
        };
        if let Some(remote) = model.serde.remote()
            && (!model.own.rules.is_empty() || model.fields().any(may_have_rules))
        {
            errors.note(
                remote.span(),
                "a `remote` mirror is never built, so its rules would never run; put `custom = …` on the field that uses it, and derive no `Validate` here",
            );
        }
        let has_context = model.context.is_some();
        for variant in &mut model.variants {
            variant.check(has_context, errors);
        }
        crate::other_fields::resolve(&mut model);
        crate::secrets::spread(&mut model);
        crate::secrets::check_contexts(&model, errors);
        Some(model)
    }

    fn take(&mut self, item: &Item, errors: &mut Errors) -> bool {
        match (item.key.as_str(), &item.value) {
            ("context", Value::Type(ty)) if ty.to_token_stream().to_string().contains("'v_a") => {
                errors.note(
                    ty.span(),
                    "a context borrows nothing here, as it is `'static`; let it own its data, or share it in an `Arc`",
                );
            }
            ("context", Value::Type(ty)) => item.set(&mut self.context, Some((**ty).clone()), errors),
            ("context", _) => item.misspelled(errors).unwrap_or_default(),
            ("bound", _) => {
                let bound =
                    item.string(errors).and_then(|text| errors.keep(text.parse_with(Punctuated::parse_terminated)));
                item.set(&mut self.bound, bound, errors);
            }
            ("crate", _) => {
                let parse = |expr: &syn::Expr| {
                    syntax::string(expr).map_or_else(|| syn::parse2(expr.to_token_stream()), LitStr::parse)
                };
                let path = item.expr(errors).map(parse).and_then(|path| errors.keep(path));
                item.set(&mut self.krate, path, errors);
            }
            ("nest_all_fields", value) => {
                let is_off = |lit: &syn::Lit| matches!(lit, syn::Lit::Bool(on) if !on.value);
                self.nests_all = !matches!(value, Value::Expr(expr) if syntax::literal(expr).is_some_and(is_off));
            }
            ("patch", _) => {
                let span = item.available(errors).and_then(|()| item.flag(errors)).map(|()| item.span);
                item.set(&mut self.patch, span, errors)
            }
            ("debug", _) => item.set(&mut self.debug, item.flag(errors), errors),
            ("schemars", _) => {
                item.set(&mut self.schemars, item.available(errors).and_then(|()| item.flag(errors)), errors)
            }
            ("utoipa", _) => {
                item.set(&mut self.utoipa, item.available(errors).and_then(|()| item.flag(errors)), errors)
            }
            _ => return false,
        }
        true
    }

    /// Whether the type is written as a primitive, or an `Option` or a `Vec` of one, in a struct without a context.
    pub fn takes_fast_path(&self, ty: &syn::Type) -> bool {
        self.context.is_none() && types::is_shallow(ty, &self.input.generics)
    }

    pub fn is_enum(&self) -> bool {
        matches!(self.input.data, syn::Data::Enum(_))
    }

    /// The fields of all variants, as declared.
    pub fn fields(&self) -> std::vec::IntoIter<&Field<'a>> {
        let mut fields = Vec::new();
        for variant in &self.variants {
            for field in &variant.fields {
                fields.push(field);
            }
        }
        fields.into_iter()
    }

    /// Each field with its variant and its index among all.
    pub fn slots(&self) -> Vec<Slot<'_>> {
        let mut slots = Vec::new();
        for variant in &self.variants {
            for field in &variant.fields {
                slots.push(Slot { index: slots.len(), variant, field });
            }
        }
        slots
    }

    /// Whether serde lets the type borrow from its input, and the type is sure to exist for any lifetime of that.
    pub fn borrows(&self) -> bool {
        let generics = &self.input.generics;
        let mut lifetimes = self.fields().flat_map(|field| field.serde.attrs.borrowed_lifetimes());
        let ties_a_parameter = |field: &Field<'_>| {
            let timeless = types::with_lifetime(field.serde.ty.to_token_stream(), generics, "static");
            types::has_lifetime(timeless.clone()) && types::is_generic(&timeless, generics)
        };
        lifetimes.next().is_some_and(|first| first.ident != "static")
            && lifetimes.all(|lifetime| lifetime.ident != "static")
            && generics.lifetimes().all(|param| param.bounds.iter().all(|bound| bound.ident != "static"))
            && !generics.type_params().any(|param| types::has_lifetime(param.to_token_stream()))
            && !types::has_lifetime(generics.where_clause.to_token_stream())
            && !self.bound.iter().any(|bound| types::has_lifetime(bound.to_token_stream()))
            && !self.fields().any(ties_a_parameter)
    }

    /// The place of the one field that a newtype or a transparent struct stands for.
    pub fn inner_field(&self) -> Option<usize> {
        if self.is_enum() {
            return None;
        }
        let variant = self.variants.first()?;
        match variant.style {
            ast::Style::Newtype if !variant.fields.is_empty() => Some(0),
            _ => variant.fields.iter().position(|field| field.serde.attrs.transparent()),
        }
    }

    /// Hands a newtype's field rules to its field, and refuses them on any other type.
    fn place_own_rules(&mut self, errors: &mut Errors) {
        let misplaced = |name: &str| {
            format!(
                "`{name}` is for a field; move it to one. A type with several takes `custom`, `custom_async` and `sanitize`"
            )
        };
        if let Some(advice) = &self.own.deprecated {
            errors.note(advice.span(), misplaced("deprecated"));
        }
        let Some(inner) = self.inner_field() else {
            rule::retain(&mut self.own.rules, &mut |rule| {
                let fits = matches!(
                    rule.kind,
                    Kind::Custom { .. }
                        | Kind::Sanitize(_)
                        | Kind::All(..)
                        | Kind::When(_)
                        | Kind::OnChange
                        | Kind::Any
                        | Kind::Not
                ) || rule.is_group()
                    || rule.is_warn();
                fits || errors.add(rule.span, misplaced(&rule.name)).unwrap_or(false)
            });
            for (name, span) in [("nested", self.own.nested), ("skip", self.own.skip)] {
                span.inspect(|span| errors.note(*span, misplaced(name)));
            }
            if let Some(text) = self.own.message.as_ref().or(self.own.code.as_ref()) {
                errors.note(text.span(), "without a rule, this is for a field; move it to one, or beside its rule");
            }
            return;
        };
        let field = &mut self.variants[0].fields[inner].annotations;
        let mut handed = self.own.rules.clone();
        keep_customs(&mut handed, false);
        keep_customs(&mut self.own.rules, true);
        field.rules.splice(0..0, handed);
        field.nested = field.nested.or(self.own.nested);
        field.skip = field.skip.or(self.own.skip);
        field.label = field.label.take().or(self.own.label.clone());
        field.message = field.message.take().or(self.own.message.take());
        field.code = field.code.take().or(self.own.code.take());
    }
}

/// Keeps only the plain `custom` rules, or only the others.
fn keep_customs(rules: &mut Vec<Rule>, customs: bool) {
    rules.retain_mut(|rule| match rule.kind {
        Kind::All(..) | Kind::When(_) | Kind::OnChange | Kind::Warn => {
            keep_customs(&mut rule.inner, customs);
            !rule.inner.is_empty()
        }
        _ => rule.is_custom() == customs,
    });
}

fn read_fields<'a>(fields: Vec<ast::Field<'a>>, errors: &mut Errors) -> Vec<Field<'a>> {
    let mut read = Vec::new();
    for serde in fields {
        let annotations = Annotations::read(&serde.original.attrs, errors, |_, _| false);
        let written = if types::is_primitive(serde.ty) { TokenStream::new() } else { serde.ty.to_token_stream() };
        let (has_lifetime, has_extern_fn) = (types::has_lifetime(written.clone()), types::has_extern_fn(written));
        read.push(Field { serde, annotations, has_lifetime, has_extern_fn });
    }
    read
}

fn read_variant<'a>(variant: ast::Variant<'a>, errors: &mut Errors) -> Variant<'a> {
    for attribute in variant.original.attrs.iter().filter(|attribute| attribute.path().is_ident("validate")) {
        errors.note(attribute.path().span(), "rules go on a variant's fields: `Variant(#[validate(min = 1)] String)`");
    }
    Variant {
        source: Some((variant.original, variant.attrs)),
        style: variant.style,
        fields: read_fields(variant.fields, errors),
    }
}

impl Variant<'_> {
    fn check(&mut self, has_context: bool, errors: &mut Errors) {
        let members: Vec<Member> = self.fields.iter().map(|field| field.serde.member.clone()).collect_vec();
        for Field { serde, annotations, .. } in &mut self.fields {
            rule::retain(&mut annotations.rules, &mut |rule| {
                // In a closure, `ctx` may be a parameter.
                let mut plain = rule.operands().iter().filter(|operand| {
                    !has_context
                        && operand.context.is_some()
                        && !operand.expr.to_token_stream().to_string().contains('|')
                });
                if let Some(context) = plain.find_map(|operand| operand.context.as_ref()) {
                    return errors
                        .add(context.span(), "this type has no context; add `#[validate(context = MyContext)]` to it")
                        .unwrap_or(false);
                }
                for operand in rule.operands_mut().iter_mut() {
                    operand.find_fields(&members, self.source.is_some());
                }
                let Kind::SameAs(other) = &rule.kind else { return true };
                if *other != serde.member && members.contains(other) {
                    return true;
                }
                let name = other.to_token_stream().to_string();
                let others: Vec<_> = members
                    .iter()
                    .filter(|member| **member != serde.member)
                    .map(|member| member.to_token_stream().to_string())
                    .collect_vec();
                let hint = match table::nearest(&name, others.iter().map(String::as_str)) {
                    Some(near) => format!("did you mean `{near}`?"),
                    None => "`same_as` takes another field's name in Rust".to_owned(),
                };
                errors.add(other.span(), format!("there is no other field `{name}`; {hint}")).unwrap_or(false)
            });
            // The `validator` crate lets `skip` win over its own rules.
            if cfg!(feature = "validator") && annotations.skip.is_some() && annotations.is_theirs {
                (annotations.rules, annotations.nested) = (Vec::new(), None);
            }
            crate::rule::find_dated_text(&mut annotations.rules, false);
            conflicts::check(&annotations.rules, errors);
            if let Some(skip) = annotations.skip
                && (!annotations.rules.is_empty() || annotations.nested.is_some())
            {
                errors.note(
                    skip,
                    "`skip` leaves the field unchecked, so its other rules would never run; remove one or the other",
                );
            }
        }
    }
}
