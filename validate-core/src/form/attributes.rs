//! An input's rules as the attributes of HTML's constraint validation. They never stop a value that the rules accept.

use super::constraints::{Constraints, exact};
use super::input::{Input, Place};
use super::pattern;
use crate::document::Kinds;
use crate::document::de_error::TypeHint;
use crate::graph::{Graph, Id, Typed};
use crate::report::Number;
use crate::rules::formats::table::Format;
use crate::validate::info::{Field, RuleInfo};
use crate::validate::shape::LeafKind;
use std::string::{String, ToString};
use std::vec::Vec;

pub(super) type Attributes = Vec<(&'static str, String)>;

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
    let rules = Rules::new(graph, input, id);
    let kind = rules.kind(value);
    let mut attributes: Attributes = kind.iter().map(|kind| ("type", String::from(*kind))).collect();
    attributes.extend(rules.is_required(kind).then(|| ("required", String::new())));
    match kind {
        Some("number") => rules.add_range(value, &mut attributes),
        Some("datetime-local") => attributes.push(("step", "any".into())),
        Some("file") => attributes.extend(rules.constraints.accept.map(|types| ("accept", types))),
        Some("date") => {
            let mut days = rules.constraints.days;
            // An attribute stands once. Either of two will do, as the rules accept nothing that it stops.
            days.sort_by_key(|(name, _)| *name == "max");
            days.dedup_by_key(|(name, _)| *name);
            attributes.append(&mut days);
        }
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
    /// From the rules of the type, and from those of the field if they see the value as it was sent.
    constraints: Constraints,
}

impl<'a> Rules<'a> {
    fn new(graph: &'static Graph, input: &'a Input, id: Id) -> Self {
        let known = graph[id].typed.as_deref().filter(|typed| typed.is_known);
        let mut constraints = Constraints::default();
        if let Some(typed) = known {
            typed.rules.iter().for_each(|rule| constraints.add(graph, id, rule));
            if !input.is_rewritten {
                input.rules.iter().for_each(|(owner, rule)| constraints.add(graph, *owner, rule));
            }
        }
        Self { graph, input, id, known, constraints }
    }

    fn leaf(&self) -> LeafKind {
        self.known.map_or(LeafKind::Plain, |typed| typed.leaf)
    }

    fn want(&self) -> Option<TypeHint> {
        self.known.and_then(|_| self.graph.probed(self.id)?.want)
    }

    fn is_plain_text(&self) -> bool {
        self.want() == Some(TypeHint::TEXT) && self.known.is_some_and(Typed::is_free_form) && self.takes_empty_text()
    }

    fn takes_empty_text(&self) -> bool {
        let typed = self.graph[self.id].typed.as_deref();
        typed.is_none_or(|typed| self.graph.decodes(typed, &"".into()))
    }

    /// The input's `type`. An enum has none, as it is chosen and not typed.
    fn kind(&self, value: &str) -> Option<&'static str> {
        let kinds = self.graph.kinds(self.id).without(Kinds::NULL);
        let is_decimal = matches!(self.leaf(), LeafKind::Number | LeafKind::Decimal);
        let kind = if self.leaf() == LeafKind::File {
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
        let formats = &self.constraints.formats;
        // The rule `uri` takes more than a browser does, but the type `Url` does not.
        if formats.contains(&Format::Url) || formats.contains(&Format::Uri) && !self.is_plain_text() {
            return "url";
        }
        if self.leaf() == LeafKind::LocalDateTime {
            return "datetime-local";
        }
        formats.iter().find_map(|format| format.input_type()).unwrap_or("text")
    }

    /// Whether the form is refused if this input is left blank.
    fn is_required(&self, kind: Option<&str>) -> bool {
        let input = self.input;
        let is_demanded = input.rules.iter().any(|(_, rule)| matches!(rule, RuleInfo::Present(true)));
        if input.is_dispensable {
            return false;
        }
        match kind {
            // Nothing at all is sent for these.
            Some("checkbox" | "file") if input.has_fallback => return false,
            Some("file") if input.has(Field::DEFAULTED) => return false,
            Some("checkbox") => return !input.is_optional && self.constraints.must_be_true,
            _ => {}
        }
        if input.is_optional {
            return is_demanded && !input.is_rewritten;
        }
        // Blank text is a value of such a type, so only its rules can refuse it.
        if self.takes_empty_text() {
            return self.is_plain_text() && (self.constraints.needs_text || self.constraints.range(true).0 > 0.0);
        }
        !input.has(Field::DEFAULTED) && !input.has(Field::CUSTOM_READER)
    }

    fn add_range(&self, value: &str, attributes: &mut Attributes) {
        let width = if let Some(TypeHint::Integer(width)) = self.want() { Some(width) } else { None };
        let (mut min, mut max) = self.constraints.range(width.is_some());
        let multiple = self.constraints.step;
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
        let (min, max) = self.constraints.range(true);
        // A change of case can make text longer, as from `ß` to `SS`.
        if min > 1.0 && !is_recased && !may_be_spaces {
            attributes.push(("minlength", min.to_string()));
        }
        // A browser counts UTF-16 code units, of which a character has one or two.
        let units = if self.constraints.formats.contains(&Format::Ascii) { max } else { max * 2.0 };
        if (0.0..=f64::from(i32::MAX)).contains(&units) && !is_trimmed {
            attributes.push(("maxlength", units.to_string()));
        }
        if !is_recased {
            let for_browser = |source: &String| pattern::for_browser(source, is_trimmed, may_be_spaces);
            attributes.extend(self.constraints.patterns.iter().find_map(for_browser).map(|it| ("pattern", it)));
        }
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
