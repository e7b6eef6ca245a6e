//! Sorts the items of `#[validate]` attributes into rules and settings.

use crate::operand::Operand;
use crate::rule::{self, Kind, Rule};
use crate::syntax::{self, Item, Value};
use crate::{Errors, compat, requests, table};
use proc_macro2::Span;
use syn::{Attribute, LitStr};

/// What the `#[validate]` attributes of one field or type say.
#[derive(Default)]
pub struct Annotations {
    pub rules: Vec<Rule>,
    /// Whether all keys are spelled as the `validator` crate has them.
    pub is_theirs: bool,
    pub nested: Option<Span>,
    pub skip: Option<Span>,
    pub secret: Option<Span>,
    pub read_only: Option<Span>,
    pub replace: Option<Span>,
    pub examples: Vec<syn::Expr>,
    pub label: Option<LitStr>,
    /// What the value looks like on the wire.
    pub input: Option<syn::Type>,
    /// The `message` and the `code` of an attribute without a rule.
    pub message: Option<LitStr>,
    pub code: Option<LitStr>,
    /// What to use instead, which may be nothing.
    pub deprecated: Option<LitStr>,
    pub renamed_from: Vec<LitStr>,
    pub byte_size: Option<Span>,
    pub relative_to_source: Option<Span>,
    /// All keys as they were written, for rustdoc.
    pub written: Vec<Item>,
}

impl Annotations {
    pub fn has(&self, test: &dyn Fn(&Rule) -> bool) -> bool {
        self.rules.iter().any(|rule| rule.has(test))
    }

    /// As `has`, but leaves out the rules for parts of the value.
    pub fn has_here(&self, test: &dyn Fn(&Rule) -> bool) -> bool {
        self.rules.iter().any(|rule| rule.has_here(test))
    }

    /// `other` is offered each item first, and says whether it took it.
    pub fn read(
        attributes: &[Attribute],
        errors: &mut Errors,
        mut other: impl FnMut(&Item, &mut Errors) -> bool,
    ) -> Self {
        let mut this = Self { is_theirs: true, ..Self::default() };
        for items in syntax::attributes(attributes, errors) {
            this.is_theirs &= items.iter().all(compat::is_theirs);
            this.written.extend(items.iter().cloned());
            let mut items = compat::rewrite(items, errors);
            items.retain_mut(|item| !other(item, errors) && !this.take(item, errors));
            if items.iter().all(|item| matches!(&*item.key, "message" | "code") || table::is_sanitizer(&item.key)) {
                items.retain(|item| !this.take_wording(item, errors));
            }
            if let Some(first) = items.first() {
                this.rules.push(rule::group(&items, first.span, errors));
            }
        }
        this
    }

    fn take_wording(&mut self, item: &Item, errors: &mut Errors) -> bool {
        match &*item.key {
            "code" => item.set(&mut self.code, item.string(errors), errors),
            "message" => {
                let message = item.string(errors);
                if let Some(message) = &message
                    && let Some(name) = rule::placeholders(message).first()
                {
                    let fix = "write it beside the rule that has that parameter; for a brace itself, write `{{`";
                    errors.note(message.span(), format!("a message for every fault has no `{{{name}}}`; {fix}"));
                }
                item.set(&mut self.message, message, errors);
            }
            _ => return false,
        }
        true
    }

    /// Adds a rule that reports nothing itself, and only says how those inside the value run.
    fn add_marker(&mut self, item: &Item, kind: Kind) {
        self.rules.push(Rule { name: item.key.clone(), span: item.span, kind, inner: Vec::new() });
    }

    fn take(&mut self, item: &mut Item, errors: &mut Errors) -> bool {
        let slot = match (item.key.as_str(), &mut item.value) {
            ("nested", _) => &mut self.nested,
            ("skip", _) => &mut self.skip,
            ("secret", _) => &mut self.secret,
            ("read_only", _) => &mut self.read_only,
            ("replace", _) => &mut self.replace,
            ("byte_size", _) => &mut self.byte_size,
            ("relative_to_source", _) => &mut self.relative_to_source,
            ("renamed_from", _) => {
                self.renamed_from.extend(item.string(errors));
                return true;
            }
            ("example", _) => {
                self.examples.extend(item.expr(errors).cloned());
                return true;
            }
            ("input", Value::Type(ty)) => {
                let ty = Some((**ty).clone());
                item.set(&mut self.input, ty, errors);
                return true;
            }
            ("input", _) => return item.misspelled(errors).unwrap_or(true),
            ("label", _) => {
                item.set(&mut self.label, item.string(errors), errors);
                return true;
            }
            ("deprecated", value) => {
                let advice =
                    if let Value::None = value { Some(LitStr::new("", item.span)) } else { item.string(errors) };
                item.set(&mut self.deprecated, advice, errors);
                return true;
            }
            ("context", value) => {
                let Some(context) = requests::field_context(value) else { return false };
                let mut given = self.rules.iter().any(|rule| matches!(rule.kind, Kind::Context(_))).then_some(());
                if given.is_none() {
                    self.add_marker(item, Kind::Context(Operand::new(&context)));
                }
                item.set(&mut given, None, errors);
                return true;
            }
            ("on_change", Value::List(inner)) => {
                let Some(at) = inner.iter().position(|item| item.key == "nested") else { return false };
                let nested = inner.remove(at);
                let is_all = inner.is_empty();
                if nested.flag(errors).is_some() {
                    self.add_marker(&nested, Kind::NestedOnChange);
                }
                return is_all;
            }
            // `each(nested)` asks for the same as `nested`, and so on.
            ("each", Value::List(inner)) if !inner.is_empty() => {
                let reaches_items = |key: &str| matches!(key, "nested" | "byte_size" | "relative_to_source" | "each");
                inner.retain_mut(|item| !(reaches_items(&item.key) && self.take(item, errors)));
                return inner.is_empty();
            }
            _ => return false,
        };
        item.set(slot, item.flag(errors).map(|()| item.span), errors);
        true
    }
}
