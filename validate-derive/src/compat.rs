//! Rewrites the `validator` crate's spellings, and options inside a rule, to the plain form.

use crate::Errors;
use crate::collect::CollectVec;
use crate::syntax::{self, Item, Value};
use crate::table::{self, Syntax};
use syn::Lit;

/// Each spelling with its options, and the rule that each option stands for.
const SPELLINGS: &[(&str, &[(&str, &str)])] = &[
    ("length", &[("min", "min"), ("max", "max"), ("equal", "len")]),
    ("range", &[("min", "min"), ("max", "max"), ("exclusive_min", "gt"), ("exclusive_max", "lt")]),
    ("regex", &[("path", "pattern")]),
    ("contains", &[("pattern", "contains")]),
    ("does_not_contain", &[("pattern", "does_not_contain")]),
    ("must_match", &[("other", "same_as")]),
    ("custom", &[("function", "custom"), ("use_context", "")]),
    ("schema", &[("function", "custom"), ("use_context", ""), ("skip_on_field_errors", "always")]),
    ("ip", &[("v4", "ipv4"), ("v6", "ipv6")]),
    ("url", &[("schemes", "url")]),
];

/// The rules of our own that may have an option, and that option.
const OPTIONS: &[(&str, &[(&str, &str)])] =
    &[("uuid", &[("version", "uuid")]), ("past", &[("or_today", "past")]), ("future", &[("or_today", "future")])];

/// Whether the `validator` crate knows the key.
pub fn is_theirs(item: &Item) -> bool {
    const FLAGS: [&str; 6] = ["email", "credit_card", "non_control_character", "required", "nested", "skip"];
    FLAGS.contains(&&*item.key) || SPELLINGS.iter().any(|(name, _)| *name == item.key)
}

pub fn rewrite(items: Vec<Item>, errors: &mut Errors) -> Vec<Item> {
    let mut rewritten = Vec::new();
    for item in items {
        if let Some(item) = one(item, errors) {
            rewritten.push(item);
        }
    }
    rewritten
}

fn one(mut item: Item, errors: &mut Errors) -> Option<Item> {
    if let (Value::Expr(expr), "skip" | "nested" | "mutable") = (&item.value, &*item.key)
        && let Some(Lit::Bool(on)) = syntax::literal(expr)
    {
        item.value = on.value.then_some(Value::None)?;
    }
    if item.key == "mutable" {
        return errors.add(item.span, "a context is never mutable here; put what changes in a `Cell` or a `Mutex`");
    }
    if item.key == "non_control_character" {
        item.key = "no_control".into();
    }
    let is_unique_by = crate::rule::is_unique_by(&item);
    if let (Value::List(options), true) = (&mut item.value, is_unique_by || item.key == "count") {
        // As for other rules, a wording may stand among the options.
        let (mut all, own): (Vec<_>, _) =
            std::mem::take(options).into_iter().partition(|option| matches!(&*option.key, "message" | "code"));
        *options = rewrite(own, errors);
        let span = item.span;
        all.insert(0, item);
        return Some(Item { key: "all".into(), span, value: Value::List(all) });
    }
    let syntax = table::syntax(&item.key);
    let options = SPELLINGS.iter().chain(OPTIONS).find(|(name, _)| *name == item.key).map(|(_, options)| *options);
    let is_flag = matches!(syntax, Some(Syntax::Format))
        || ["finite", "past", "future", "required", "absent", "unique", "url"].contains(&&*item.key);
    match std::mem::replace(&mut item.value, Value::None) {
        Value::List(inner) if options.is_some() || is_flag => {
            return expand(item, inner, options.unwrap_or_default(), is_flag, errors);
        }
        Value::List(inner) => item.value = Value::List(rewrite(inner, errors)),
        Value::Guarded(condition, inner) => item.value = Value::Guarded(condition, rewrite(inner, errors)),
        value => item.value = value,
    }
    match (options, syntax) {
        (Some([(_, rule)]), None) => Some(with_path(Item { key: (*rule).into(), ..item }, errors)),
        (Some([(option, _), ..]), None) => errors.add(item.span, format!("write `{}({option} = …)`", item.key)),
        _ if item.key == "custom" => Some(with_path(item, errors)),
        _ if item.key == "url" && !matches!(item.value, Value::None) => item.misspelled(errors),
        _ => Some(item),
    }
}

/// Turns `length(min = 1, message = "…")` into `all(min = 1, message = "…")`.
fn expand(item: Item, inner: Vec<Item>, options: &[(&str, &str)], is_flag: bool, errors: &mut Errors) -> Option<Item> {
    let mut rules = Vec::new();
    let mut settings = Vec::new();
    let mut seen = Vec::new();
    let errors_before = errors.0.len();
    for option in inner {
        let switched = match &option.value {
            Value::Expr(expr) => {
                syntax::literal(expr).and_then(|lit| if let Lit::Bool(on) = lit { Some(on.value) } else { None })
            }
            _ => None,
        };
        if seen.contains(&option.key) {
            errors.note(option.span, format!("`{}` is given twice; remove one", option.key));
            continue;
        }
        seen.push(option.key.clone());
        match options.iter().find(|(name, _)| *name == option.key).map(|(_, rule)| *rule) {
            // A rule gets the context if it has a parameter for it.
            Some("") => {}
            Some("always") if switched != Some(false) => {}
            Some("always") => settings.push(Item { key: "always".into(), value: Value::None, ..option }),
            Some("ipv4" | "ipv6") if switched == Some(false) => {}
            Some(rule @ ("ipv4" | "ipv6")) => rules.push(Item { key: rule.into(), value: Value::None, ..option }),
            Some(rule @ ("contains" | "does_not_contain" | "url")) => rules.push(Item { key: rule.into(), ..option }),
            // The rule reads its option itself.
            Some(rule) if OPTIONS.iter().any(|(name, _)| *name == rule) => {
                rules.push(Item { value: Value::List(vec![option]), ..item.clone() });
            }
            Some(rule) => rules.push(with_path(Item { key: rule.into(), ..option }, errors)),
            None if ["message", "code"].contains(&&*option.key) => settings.push(option),
            None => {
                let mut known = options.iter().map(|(name, _)| *name).collect_vec();
                known.extend_from_slice(&["message", "code"]);
                let known = known.join("`, `");
                errors.note(option.span, format!("`{}` has no option `{}`; it takes `{known}`", item.key, option.key));
            }
        }
    }
    if is_flag && rules.len() != 1 {
        rules = vec![item.clone()];
    }
    if let ([], [(option, _), ..]) = (&rules[..], options) {
        if errors.0.len() == errors_before {
            errors.note(item.span, format!("`{0}` needs an option: `{0}({option} = …)`", item.key));
        }
        return None;
    }
    rules.extend(settings);
    rules.push(Item { key: "__theirs".into(), value: Value::None, span: item.span });
    Some(Item { key: "all".into(), value: Value::List(rules), ..item })
}

/// `validator` lets a path or an expression stand in a string.
fn with_path(mut item: Item, errors: &mut Errors) -> Item {
    if let Value::Expr(expr) = &mut item.value
        && let Some(text) = syntax::string(expr)
    {
        match text.parse() {
            Ok(parsed) => *expr = parsed,
            Err(_) if item.key == "pattern" => {
                errors.note(text.span(), "`regex` names a `Regex`; for a literal, write `pattern = \"…\"`")
            }
            Err(_) => {}
        }
    }
    item
}
