//! An input's rules as the attributes of HTML's constraint validation. They never stop a value that the rules accept.

use super::input::{Input, Place};
use super::pattern;
use crate::document::Kinds;
use crate::document::de_error::TypeHint;
use crate::graph::{Graph, Id, Typed};
use crate::report::{Number, Param};
use crate::rules::bounds::Op;
use crate::rules::constant_flag;
use crate::validate::info::{Field, RuleInfo};
use std::string::{String, ToString};
use std::vec::Vec;

pub(super) type Attributes = Vec<(&'static str, String)>;

/// Up to here, a browser's numbers are exact.
const MAX_EXACT: f64 = (1_u64 << 53) as f64;

/// `value` is the text that the input will hold.
pub(super) fn of(place: &Place, value: &str) -> Attributes {
    let mut all = place.inputs.iter().map(|input| of_input(place.graph, input, value));
    let first = all.next().unwrap_or_default();
    match all.all(|other| other == first) {
        true => first,
        false if place.is_secret() => std::vec![("type", "password".into())],
        false => Vec::new(),
    }
}

fn of_input(graph: &'static Graph, input: &Input, value: &str) -> Attributes {
    let Some(id) = input.id.filter(|id| graph.takes_scalar(*id)) else { return Vec::new() };
    if let Some(item) = graph.item_of(id) {
        // No one of a list's inputs must be filled in.
        let item = Input { is_optional: true, ..input.member(graph, item) };
        let mut attributes = of_input(graph, &item, value);
        attributes.retain(|(name, _)| *name != "required");
        return attributes;
    }
    let rules = Rules { graph, input, id, known: graph[id].typed.as_deref().filter(|typed| typed.is_known) };
    let kind = rules.kind(value);
    let mut attributes: Attributes = kind.iter().map(|kind| ("type", String::from(*kind))).collect();
    attributes.extend(rules.is_required(kind).then(|| ("required", String::new())));
    match kind {
        Some("number") => rules.add_range(value, &mut attributes),
        Some("datetime-local") => attributes.push(("step", "any".into())),
        Some("file") => {
            let types = rules.arguments("content_type").next().map(|types| types.to_string().replace(", ", ","));
            attributes.extend(types.map(|types| ("accept", types)));
        }
        Some("date") => {}
        _ if rules.is_plain_text() => rules.add_text_rules(&mut attributes),
        _ => {}
    }
    attributes
}

/// The rules of one scalar.
struct Rules<'a> {
    graph: &'static Graph,
    input: &'a Input,
    id: Id,
    /// Set for a type that we know. Any other may be measured otherwise than it is written.
    known: Option<&'static Typed>,
}

impl Rules<'_> {
    /// Those of the type, and those of the field if they see the value as it was sent.
    fn all(&self) -> impl Iterator<Item = (Id, &'static RuleInfo)> {
        let of_type = self.known.into_iter().flat_map(|typed| typed.rules).map(|rule| (self.id, rule));
        of_type.chain(self.input.rules.iter().copied().filter(|_| self.known.is_some() && !self.input.is_rewritten))
    }

    fn has(&self, flag: &str) -> bool {
        self.all().any(|(_, rule)| matches!(rule, RuleInfo::Flag(name) if *name == flag))
    }

    fn arguments(&self, name: &str) -> impl Iterator<Item = Param> {
        self.all().filter_map(move |(owner, rule)| match rule {
            RuleInfo::Named(other, argument) if *other == name => self.graph.shown_argument(owner, name, argument),
            _ => None,
        })
    }

    /// The least and the greatest number or length. An exclusive bound on a fraction is loosened to an inclusive one.
    fn range(&self, is_whole: bool) -> (f64, f64) {
        let mut min = f64::NEG_INFINITY;
        let mut max = f64::INFINITY;
        for (owner, (op, bound)) in self.all().filter_map(|(owner, rule)| Some((owner, rule.bound()?))) {
            let Some(bound) = self.graph.shown_argument(owner, op.name(), bound).and_then(exact) else { continue };
            match op {
                Op::Gt if is_whole => min = min.max(bound.floor() + 1.0),
                Op::Lt if is_whole => max = max.min(bound.ceil() - 1.0),
                Op::Min | Op::Gt => min = min.max(bound),
                Op::Max | Op::Lt => max = max.min(bound),
                Op::Len => (min, max) = (min.max(bound), max.min(bound)),
            }
        }
        if is_whole { (min.ceil(), max.floor()) } else { (min, max) }
    }

    fn want(&self) -> Option<TypeHint> {
        self.known.and_then(|_| self.graph.probed(self.id)?.want)
    }

    fn is_plain_text(&self) -> bool {
        let is_plain = |typed: &Typed| matches!(typed.rules, [] | [RuleInfo::Flag("secret")]);
        self.want() == Some(TypeHint::TEXT) && self.known.is_some_and(is_plain) && self.takes_empty_text()
    }

    fn takes_empty_text(&self) -> bool {
        let typed = self.graph[self.id].typed.as_deref();
        typed.is_none_or(|typed| self.graph.decodes(typed, &"".into()))
    }

    /// The input's `type`. An enum has none, as it is chosen and not typed.
    fn kind(&self, value: &str) -> Option<&'static str> {
        let kinds = self.graph.kinds(self.id).without(Kinds::NULL);
        let is_decimal = self.all().any(|(_, rule)| matches!(rule, RuleInfo::Types(_)));
        let kind = if self.has("file") {
            "file"
        } else if kinds == Kinds::BOOLEAN {
            "checkbox"
        } else if self.input.is_secret {
            "password"
        } else if !self.graph.is_leaf(self.id) {
            return None;
        } else if self.known.is_some() && kinds.without(Kinds::NUMBER) == Kinds::NONE || is_decimal {
            "number"
        } else {
            self.kind_of_text()
        };
        Some(if spoils(kind, value) { "text" } else { kind })
    }

    fn kind_of_text(&self) -> &'static str {
        // The rule `uri` takes more than a browser does, but the type `Url` does not.
        if self.has("url") || self.has("uri") && !self.is_plain_text() {
            return "url";
        }
        let kinds = [("email", "email"), ("phone", "tel"), ("date", "date"), ("local_date_time", "datetime-local")];
        kinds.into_iter().find(|(rule, _)| self.has(rule)).map_or("text", |(_, kind)| kind)
    }

    /// Whether the form is refused if this input is left blank.
    fn is_required(&self, kind: Option<&str>) -> bool {
        let input = self.input;
        let is_demanded = input.rules.iter().any(|(_, rule)| matches!(rule, RuleInfo::Present(true)));
        match kind {
            _ if input.is_dispensable => false,
            // Nothing at all is sent for these.
            Some("checkbox" | "file") if input.has_fallback => false,
            Some("file") if input.has(Field::DEFAULTED) => false,
            Some("checkbox") => !input.is_optional && self.arguments("eq").any(|value| value == Param::Bool(true)),
            _ if input.is_optional => is_demanded && !input.is_rewritten,
            _ if self.takes_empty_text() => self.is_plain_text() && self.refuses_empty_text(),
            _ => !input.has(Field::DEFAULTED) && !input.has(Field::CUSTOM_READER),
        }
    }

    fn refuses_empty_text(&self) -> bool {
        let is_empty = |text: &Param| text.as_str() == Some("");
        let mut parts =
            ["contains", "starts_with", "ends_with", "eq"].into_iter().flat_map(|name| self.arguments(name));
        self.range(true).0 > 0.0
            || self.input.rules.iter().any(|(_, rule)| match rule {
                RuleInfo::Flag(name) => {
                    !self.input.is_rewritten && !matches!(constant_flag(name.as_bytes(), ""), Some((true, _)))
                }
                _ => false,
            })
            || parts.any(|part| !is_empty(&part))
            || self.arguments("one_of").any(|list| matches!(list, Param::List(all) if !all.iter().any(is_empty)))
            || self.arguments("pattern").any(|source| source.as_str().is_some_and(pattern::needs_text))
    }

    fn add_range(&self, value: &str, attributes: &mut Attributes) {
        let width = if let Some(TypeHint::Integer(width)) = self.want() { Some(width) } else { None };
        let (mut min, mut max) = self.range(width.is_some());
        let multiple = self.arguments("multiple_of").filter_map(exact).find(|step| *step > 0.0);
        let mut step = multiple;
        if let Some((least, greatest)) = width.map(|width| width.range()) {
            let whole = multiple.filter(|step| step.fract() == 0.0).unwrap_or(1.0);
            min = (min.max(exact(least.into()).unwrap_or(min)) / whole).ceil() * whole;
            max = max.min(exact(greatest.into()).unwrap_or(max));
            step = Some(whole);
        }
        // A browser counts its steps from `min`, or else from the value that the input has at first.
        let base = if min.is_finite() { min } else { value.parse().unwrap_or(0.0) };
        let step = step.filter(|step| Number::from(base).is_multiple_of((*step).into()));
        for (name, bound) in [("min", min), ("max", max)] {
            // Adding zero turns -0 into 0.
            attributes.extend(bound.is_finite().then(|| (name, (bound + 0.0).to_string())));
        }
        attributes.push(("step", step.map_or("any".into(), |step| step.to_string())));
    }

    fn add_text_rules(&self, attributes: &mut Attributes) {
        let is_trimmed = self.input.has(Field::TRIMMED);
        let is_recased = self.input.has(Field::RECASED);
        let may_be_spaces = is_trimmed && (self.input.is_optional || self.input.is_dispensable);
        let (min, max) = self.range(true);
        // A change of case can make text longer, as from `ß` to `SS`.
        if min > 1.0 && !is_recased && !may_be_spaces {
            attributes.push(("minlength", min.to_string()));
        }
        // A browser counts UTF-16 code units, of which a character has one or two.
        let units = if self.has("ascii") { max } else { max * 2.0 };
        if (0.0..=f64::from(i32::MAX)).contains(&units) && !is_trimmed {
            attributes.push(("maxlength", units.to_string()));
        }
        let mut sources = self.arguments("pattern").filter(|_| !is_recased);
        let pattern = sources.find_map(|source| pattern::for_browser(source.as_str()?, is_trimmed, may_be_spaces));
        attributes.extend(pattern.map(|pattern| ("pattern", pattern)));
    }
}

/// Whether an input of that type would drop or stop a value that we may accept, if the page came with it.
fn spoils(kind: &str, value: &str) -> bool {
    const WRITTEN: &str = "0000-00-00T00:00:00.000";
    let fits = |(byte, model): (u8, u8)| byte == model || model == b'0' && byte.is_ascii_digit();
    let is_written = |lengths: &[usize]| lengths.contains(&value.len()) && value.bytes().zip(WRITTEN.bytes()).all(fits);
    match kind {
        "date" => !is_written(&[0, 10]),
        "datetime-local" => !is_written(&[0, 16, 19, 21, 22, 23]),
        "number" => {
            let is_plain = !value.starts_with(['+', ' ']) && value.ends_with(|c: char| c.is_ascii_digit());
            !is_plain && value.trim().parse::<f64>().is_ok()
        }
        // A browser turns a domain in another script into Punycode only while it is typed.
        "email" => !value.is_ascii() && crate::rules::email(value.trim()).is_ok(),
        _ => false,
    }
}

/// The number as a browser reads it, unless that would round it.
fn exact(number: Param) -> Option<f64> {
    number.as_number()?.to_string().parse().ok().filter(|number: &f64| number.abs() < MAX_EXACT)
}
