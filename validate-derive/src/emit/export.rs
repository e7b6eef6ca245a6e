//! Writes a field's rules as JSON text, from which validate-core makes a JSON Schema.
//!
//! Text costs the compiler nothing. Only arguments that are not literals become code.

use super::checks;
use crate::operand::Operand;
use crate::rule::{Kind, Rule};
use crate::syntax;
use proc_macro2::TokenStream;
use syn::Lit;

/// Stands for a rule that JSON Schema cannot express.
const OPAQUE: &str = r#"{"opaque":true}"#;

/// The text, and the expressions that its `{"$": n}` stand for.
pub fn rules(rules: &[Rule]) -> (String, Vec<TokenStream>) {
    let mut arguments = Vec::new();
    let text = if rules.is_empty() { String::new() } else { list(rules, &mut arguments) };
    (text, arguments)
}

fn list(rules: &[Rule], arguments: &mut Vec<TokenStream>) -> String {
    let entries: Vec<_> = rules.iter().filter(|rule| !rule.is_sanitizer()).map(|rule| entry(rule, arguments)).collect();
    format!("[{}]", entries.join(","))
}

fn entry(rule: &Rule, arguments: &mut Vec<TokenStream>) -> String {
    let (name, value) = match &rule.kind {
        _ if !rule.operands().iter().all(Operand::is_fixed) => return OPAQUE.into(),
        Kind::All(None, None) => ("all", list(&rule.inner, arguments)),
        Kind::All(..) => ("worded", list(&rule.inner, arguments)),
        Kind::Each | Kind::Keys | Kind::Any | Kind::Not => (&*rule.name, list(&rule.inner, arguments)),
        Kind::Flag | Kind::Presence | Kind::Unique | Kind::Url(_) => (&*rule.name, "true".into()),
        Kind::Pattern(text) => ("pattern", string(&text.value())),
        Kind::Bound(_, None)
        | Kind::MultipleOf(_)
        | Kind::Part(_)
        | Kind::Operand(_)
        | Kind::Operands(_)
        | Kind::List(_) => {
            let literals: Option<Vec<_>> = rule.operands().iter().map(literal).collect();
            let value = match (literals, &rule.kind) {
                (Some(literals), Kind::Operands(_)) => format!("[{}]", literals.join(",")),
                (Some(literals), _) => literals.concat(),
                (None, _) => {
                    arguments.extend(checks::argument(rule));
                    format!(r#"{{"$":{}}}"#, arguments.len() - 1)
                }
            };
            (&*rule.name, value)
        }
        _ => return OPAQUE.into(),
    };
    format!(r#"{{"{name}":{value}}}"#)
}

fn literal(operand: &Operand) -> Option<String> {
    match (operand.number, syntax::literal(&operand.expr)) {
        (Some(number), _) => checks::json_number(number),
        (_, Some(Lit::Str(text))) => Some(string(&text.value())),
        (_, Some(Lit::Bool(value))) => Some(value.value.to_string()),
        _ => None,
    }
}

fn string(text: &str) -> String {
    let escape =
        |c: char| if c < ' ' || c == '"' || c == '\\' { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
