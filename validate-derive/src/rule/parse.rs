//! Turns items into checked rules.

use super::{Call, Kind, Rule, inside, retain};
use crate::Errors;
use crate::collect::CollectVec;
use crate::operand::{Literal, Operand};
use crate::syntax::{self, Item, Value};
use crate::table::{self, Syntax};
use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Expr, LitStr, Member};

/// Reads a list of rules with its `message`, `code` and `always`.
pub fn group(items: &[Item], span: Span, errors: &mut Errors) -> Rule {
    let mut message = None;
    let mut code = None;
    let mut always = None;
    let mut inner = Vec::new();
    let errors_before = errors.0.len();
    let mut is_theirs = false;
    for item in items {
        match item.key.as_str() {
            "message" => item.set(&mut message, item.string(errors), errors),
            "__theirs" => is_theirs = true,
            "code" => item.set(&mut code, item.string(errors), errors),
            "always" => item.set(&mut always, item.flag(errors).map(|()| item.span), errors),
            _ => inner.extend(rule(item, errors)),
        }
    }
    let mut all = Rule { name: "all".into(), span, kind: Kind::All(None, None), inner };
    // If a rule was dropped for a mistake, its settings would only repeat that mistake.
    if errors.0.len() == errors_before {
        if let Some(span) = always
            && !all.has(&Rule::is_custom)
        {
            errors.note(span, "`always` belongs in the same attribute as a `custom` or `custom_async` rule");
        }
        let reports =
            all.has(&|rule| rule.inner.is_empty() && !rule.is_sanitizer() && !matches!(rule.kind, Kind::All(..)));
        match message.as_ref().or(code.as_ref()) {
            Some(text) if !reports => errors
                .note(text.span(), "there is no rule for this to apply to; write it in the same attribute as its rule"),
            _ => {
                if let Some(message) = &message {
                    check_message(message, &all, is_theirs, errors);
                }
            }
        }
    }
    if always.is_some() {
        all.set_always();
    }
    Rule { kind: Kind::All(message, code), ..all }
}

/// The names in braces in a message.
pub fn placeholders(message: &LitStr) -> Vec<String> {
    let text = message.value().replace("{{", "");
    let mut names = Vec::new();
    for rest in text.split('{').skip(1) {
        if let Some((name, _)) = rest.split_once('}') {
            names.push(name.to_owned());
        }
    }
    names
}

fn check_message(message: &LitStr, rules: &Rule, is_theirs: bool, errors: &mut Errors) {
    // The parameters of the user's own issues are not known until they are made.
    // Beside the `validator` crate, braces are text.
    if rules.has(&Rule::is_custom) || rules.has(&Rule::is_reuse) || cfg!(feature = "validator") && is_theirs {
        return;
    }
    let mut known = Vec::new();
    for rule in rules.flattened() {
        known.extend(rule.parameter());
        if let Kind::Count(_, names) = &rule.kind {
            known.extend(names);
        }
    }
    for name in placeholders(message).iter().filter(|name| !known.contains(&name.as_str())) {
        let offer = if known.is_empty() {
            "they have none".to_owned()
        } else {
            format!("they have `{{{}}}`", known.join("}`, `{"))
        };
        errors.note(
            message.span(),
            format!("`{{{name}}}` is no parameter of the rules beside it: {offer}; for a brace itself, write `{{{{`"),
        );
    }
}

fn rule(item: &Item, errors: &mut Errors) -> Option<Rule> {
    let key = item.key.as_str();
    let Some(syntax) = table::syntax(key) else { return errors.add(item.span, table::unknown_key(key)) };
    item.available(errors)?;
    let mut operand = || item.expr(errors).map(Operand::new);
    let kind = match (syntax, key) {
        (Syntax::Group | Syntax::Unit, _) | (_, "when") => return nested(item, errors),
        (_, "field") => return inside::field(item, errors),
        (_, "count") => return inside::count(item, errors),
        (_, "rules") => return inside::reuse(item, errors),
        (_, "unique") if inside::is_unique_by(item) => return inside::unique_by(item, errors),
        (Syntax::Bound, _) => Kind::Bound(operand()?, None),
        (Syntax::Substring, _) => Kind::Substring(operand()?),
        (Syntax::Operand, _) => Kind::Operand(operand()?),
        (Syntax::Operands, _) => list(key, operand()?, errors)?,
        (_, "uuid") if !matches!(item.value, Value::None) => uuid_version(item, errors)?,
        (Syntax::Format, _) => item.flag(errors).map(|()| Kind::Format)?,
        (Syntax::Sanitizer, _) => item.flag(errors).map(|()| Kind::Sanitizer)?,
        (_, "required" | "absent") => item.flag(errors).map(|()| Kind::Presence)?,
        (_, "finite") => item.flag(errors).map(|()| Kind::Finite)?,
        (_, "past" | "future") => time(item, errors)?,
        (_, "file" | "dir") => item.flag(errors).map(|()| Kind::Exists)?,
        (_, "parses") => parses(item, errors)?,
        (_, "unique") => item.flag(errors).map(|()| Kind::Unique)?,
        (_, "empty_as_none") => item.flag(errors).map(|()| Kind::EmptyAsNone)?,
        (_, "url") if matches!(item.value, Value::None) => Kind::Url(None),
        (_, "url") => Kind::Url(Some(operand()?)),
        (_, "multiple_of") => Kind::MultipleOf(operand()?),
        (_, "content_type") => content_types(operand()?, errors)?,
        (_, "exactly_one" | "at_least_one" | "at_most_one") => {
            Kind::Group(members(item).or_else(|| item.misspelled(errors))?)
        }
        (_, "pattern") => pattern(operand()?, errors)?,
        (_, "same_as") => Kind::SameAs(member(&operand()?.expr).or_else(|| item.misspelled(errors))?),
        (_, "custom") => Kind::Custom { rule: operand()?, always: false, call: Call::Sync },
        (_, "custom_async") => Kind::Custom { rule: operand()?, always: false, call: Call::Async },
        (_, "custom_batch") => Kind::Custom { rule: operand()?, always: false, call: Call::Batch },
        (_, "transition") => Kind::Custom { rule: operand()?, always: false, call: Call::Transition },
        // An expression is the context that a field gives.
        (_, "context") if matches!(item.value, Value::Expr(_)) => {
            return errors
                .add(item.span, "`context = …` is about a whole field; write it at the top of the field's attribute");
        }
        (_, "sanitize") => Kind::Sanitize(operand()?),
        (_, "context" | "bound" | "crate" | "schemars" | "utoipa" | "patch" | "debug") => {
            return errors.add(
                item.span,
                format!("`{key}` belongs on the type, at the top of an attribute above `struct` or `enum`"),
            );
        }
        _ => {
            return errors.add(
                item.span,
                format!("`{key}` is about a whole field; write it at the top of the field's attribute"),
            );
        }
    };
    let rule = Rule { name: item.key.clone(), span: item.span, kind, inner: Vec::new() };
    match complaint(&rule) {
        Some(complaint) => errors.add(rule.operands().first().map_or(rule.span, Operand::span), complaint),
        None => Some(rule),
    }
}

/// What is wrong with a rule's argument, as far as can be seen without types.
fn complaint(rule: &Rule) -> Option<&'static str> {
    let is_length = |number| matches!(number, Literal::Int(false, _));
    Some(match &rule.kind {
        Kind::Bound(bound, unit) if (unit.is_some() || rule.name == "len") && !bound.number.is_none_or(is_length) => {
            "a length is a whole number, and never negative"
        }
        Kind::MultipleOf(step) if step.number.is_some_and(|step| step.to_f64() <= 0.0) => {
            "`multiple_of` needs a step above zero"
        }
        Kind::Url(Some(schemes)) if matches!(syntax::bare(&schemes.expr), Expr::Array(array) if array.elems.is_empty()) => {
            "no URL has none of the schemes; name one, or write `url` alone"
        }
        Kind::Sanitize(function) if !function.is_fixed() => {
            "a sanitizer sees neither `self` nor `ctx`; one on the type gets the whole value"
        }
        Kind::Custom { rule, call: Call::Async | Call::Batch, .. } if rule.uses_self => {
            "an async rule on a field does not see `self`; put the rule on the type"
        }
        _ => return None,
    })
}

fn list(key: &str, list: Operand, errors: &mut Errors) -> Option<Kind> {
    match syntax::bare(&list.expr) {
        Expr::Array(array) if array.elems.is_empty() => {
            errors.add(array.span(), format!("`{key}` needs at least one value"))
        }
        Expr::Array(array) => Some(Kind::Operands(array.elems.iter().map(Operand::new).collect_vec())),
        Expr::Lit(literal) => errors.add(literal.span(), format!("`{key}` takes a list: `{}`", table::example(key))),
        _ => Some(Kind::List(list)),
    }
}

fn pattern(pattern: Operand, errors: &mut Errors) -> Option<Kind> {
    let Some(text) = syntax::string(&pattern.expr) else { return Some(Kind::Regex(pattern)) };
    #[cfg(feature = "regex")]
    let verdict = crate::pattern::check(&text.value());
    #[cfg(not(feature = "regex"))]
    let verdict = Ok::<_, String>(crate::pattern::Analysis::default());
    verdict.map_or_else(|complaint| errors.add(text.span(), complaint), |it| Some(Kind::Pattern(text.clone(), it)))
}

fn parses(item: &Item, errors: &mut Errors) -> Option<Kind> {
    let Value::Type(ty) = &item.value else { return item.misspelled(errors) };
    let name = crate::types::last_name(ty).unwrap_or_else(|| quote::ToTokens::to_token_stream(ty).to_string());
    Some(Kind::Parses(ty.clone(), name))
}

fn time(item: &Item, errors: &mut Errors) -> Option<Kind> {
    let or_today = match &item.value {
        Value::None => false,
        Value::List(options) if matches!(options[..], [Item { value: Value::None, .. }]) => true,
        _ => return errors.add(item.span, format!("write `{0}` alone, or `{0}(or_today)`", item.key)),
    };
    Some(Kind::Time { or_today, is_text: false })
}

fn uuid_version(item: &Item, errors: &mut Errors) -> Option<Kind> {
    let mistake = "write `uuid` alone, or with a version from 1 to 8: `uuid(version = 4)`";
    let Value::List(options) = &item.value else { return errors.add(item.span, mistake) };
    let [Item { value: Value::Expr(version), .. }] = &options[..] else { return errors.add(item.span, mistake) };
    match Operand::new(version).number.and_then(Literal::to_i64) {
        Some(version @ 1..=8) => Some(Kind::UuidVersion(version as u8)),
        _ => errors.add(version.span(), mistake),
    }
}

fn content_types(types: Operand, errors: &mut Errors) -> Option<Kind> {
    let is_malformed = |item: &&Operand| {
        syntax::string(&item.expr).map(LitStr::value).is_some_and(|text| {
            let is_name = |name: &str| name == "*" || !name.is_empty() && !name.contains([' ', ';', ',', '/', '*']);
            !text.split_once('/').is_some_and(|(kind, subtype)| is_name(kind) && is_name(subtype))
        })
    };
    if let Kind::Operands(items) = list("content_type", types.clone(), errors)?
        && let Some(item) = items.iter().find(is_malformed)
    {
        return errors.add(item.span(), "a content type is written as `image/png` or `image/*`, without parameters");
    }
    Some(Kind::ContentType(types))
}

/// The two or more fields that a group names.
fn members(item: &Item) -> Option<Vec<Member>> {
    let Value::List(names) = &item.value else { return None };
    let member = |name: &Item| {
        let name = matches!(name.value, Value::None).then_some(name)?;
        let ident = syn::parse_str(&name.key).or_else(|_| syn::parse_str(&format!("r#{}", name.key)));
        ident.ok().map(|mut ident: syn::Ident| {
            ident.set_span(name.span);
            Member::Named(ident)
        })
    };
    let mut members = Vec::new();
    for name in names {
        members.push(member(name)?);
    }
    (members.len() > 1).then_some(members)
}

fn member(expr: &Expr) -> Option<Member> {
    syntax::string(expr)
        .map_or_else(|| syn::parse2(quote::ToTokens::to_token_stream(syntax::bare(expr))), LitStr::parse)
        .ok()
}

fn nested(item: &Item, errors: &mut Errors) -> Option<Rule> {
    let key = item.key.as_str();
    let (kind, items) = match (&item.value, key) {
        (Value::Guarded(condition, items), _) if !items.is_empty() => {
            (Some(Kind::When(Operand::new(condition))), items)
        }
        (Value::List(items), _) if items.is_empty() => return item.misspelled(errors),
        (Value::List(items), "each") => (Some(Kind::Each), items),
        (Value::List(items), "keys") => (Some(Kind::Keys), items),
        (Value::List(items), "any") => (Some(Kind::Any), items),
        (Value::List(items), "not") => (Some(Kind::Not), items),
        (Value::List(items), "on_change") => (Some(Kind::OnChange), items),
        (Value::List(items), "warn") => (Some(Kind::Warn), items),
        (Value::List(items), _) => (None, items),
        _ => return item.misspelled(errors),
    };
    let mut all = group(items, item.span, errors);
    let misplaced = |rule: &Rule| match key {
        "each" | "all" => None,
        "keys" if rule.is_sanitizer() => {
            Some("keys are not sanitized, since two could become one; use `sanitize = f` on the map".into())
        }
        "when" | "on_change" | "any" | "not" | "warn" if rule.is_sanitizer() => {
            Some(format!("a sanitizer always runs; move it out of `{key}(…)`"))
        }
        "any" | "not" | "warn" | "keys" if rule.is_transition() => {
            Some(format!("`transition` cannot be inside `{key}(…)`; move it out, and make the choice in its function"))
        }
        "any" | "not" | "warn" if rule.compares() => {
            Some(format!("`on_change(…)` cannot be inside `{key}(…)`; write it around that"))
        }
        "any" | "not" | "on_change" if rule.is_group() => {
            Some(format!("a group of fields cannot be inside `{key}(…)`"))
        }
        "any" | "not" if rule.is_async() => {
            Some(format!("an async rule cannot be inside `{key}(…)`; make the choice in the function"))
        }
        "any" | "not" | "warn" if rule.is_warn() => {
            Some(format!("`warn(…)` cannot be inside `{key}(…)`; write it once, around the rules that only warn"))
        }
        "warn" if rule.is_async() => Some("an async rule cannot be inside `warn(…)`, which never waits".into()),
        "keys" | "when" | "on_change" | "any" | "not" | "warn" => None,
        _ if matches!(rule.kind, Kind::Bound(_, None) | Kind::All(..)) => None,
        _ => Some(format!("`{key}(…)` holds only `min`, `max`, `gt`, `lt` and `len`")),
    };
    retain(&mut all.inner, &mut |rule| {
        inside::place_reuse(rule, key);
        if let (Kind::Bound(_, unit @ None), Some(Syntax::Unit)) = (&mut rule.kind, table::syntax(key)) {
            *unit = Some(syn::Ident::new(key, item.span));
            return complaint(rule).map(|complaint| errors.note(rule.span, complaint)).is_none();
        }
        misplaced(rule).map(|complaint| errors.note(rule.span, complaint)).is_none()
    });
    let around = |kind, inner| Rule { name: item.key.clone(), span: item.span, kind, inner };
    Some(match kind {
        None => all,
        // The wording is for the one issue that these give, so it goes outside.
        Some(kind @ (Kind::Any | Kind::Not)) => {
            Rule { inner: vec![around(kind, std::mem::take(&mut all.inner))], ..all }
        }
        Some(kind) => around(kind, vec![all]),
    })
}
