//! A rule as the macro knows it, and what can be asked of one.
//!
//! One build should show every mistake once. So `parse` records a mistake and leaves that rule out, and what comes after it
//! sees only rules that are well formed. The macro knows no types, so whether a rule suits its field is left to the compiler.
//!
//! ```text
//! #[validate(each(min = 1), email, message = "…")]
//!
//! All(message) ─┬─ Each ── All ── Bound(1)
//!               └─ Format
//! ```

mod inside;
mod parse;

pub use inside::{FieldName, Sanitizers, is_unique_by, member_text};
pub use parse::{group, placeholders};

use crate::operand::Operand;
use crate::pattern::Analysis;
use proc_macro2::Span;
use syn::{LitStr, Member};

#[derive(Clone)]
pub struct Rule {
    /// The key in the table.
    pub name: String,
    pub span: Span,
    pub kind: Kind,
    /// The rules of a group.
    pub inner: Vec<Rule>,
}

#[derive(Clone)]
pub enum Kind {
    Format,
    Finite,
    /// `file` or `dir`.
    Exists,
    /// A bound, perhaps in another unit.
    Bound(Operand, Option<syn::Ident>),
    Substring(Operand),
    Operand(Operand),
    /// The items of an array written out.
    Operands(Vec<Operand>),
    /// Any other expression that gives a list.
    List(Operand),
    MultipleOf(Operand),
    Presence,
    Unique,
    Url(Option<Operand>),
    UuidVersion(u8),
    /// The type, and what a message calls it.
    Parses(Box<syn::Type>, String),
    /// `past` or `future`.
    Time {
        or_today: bool,
        /// Whether `date` or `date_time` holds beside it, so that the value is text.
        is_text: bool,
    },
    /// With the room that it needs as a byte check.
    Pattern(LitStr, Analysis),
    Regex(Operand),
    SameAs(Member),
    ContentType(Operand),
    /// A rule that counts which of these fields have a value.
    Group(Vec<Member>),
    Custom {
        rule: Operand,
        always: bool,
        call: Call,
    },
    Sanitizer,
    EmptyAsNone,
    Sanitize(Operand),
    Each,
    Keys,
    Field(FieldName),
    UniqueBy(FieldName),
    /// The bounds on the number of items that match, and which is `min` and which `max`.
    Count(Vec<Operand>, Vec<&'static str>),
    /// `rules = Slug`.
    Reuse(Box<syn::Type>, Sanitizers),
    Any,
    Not,
    /// Rules that never refuse a value.
    Warn,
    When(Operand),
    /// Rules that are left out where the value is the same as the stored one.
    OnChange,
    /// `on_change(nested)`: the same for the rules inside the value.
    NestedOnChange,
    /// `context = EXPR` on a field.
    Context(Operand),
    /// An attribute or `all(…)`, with its `message` and `code`.
    All(Option<LitStr>, Option<LitStr>),
}

/// How a function of the user's is called.
#[derive(Clone, Copy, PartialEq)]
pub enum Call {
    /// `custom`.
    Sync,
    /// `custom_async`.
    Async,
    /// `custom_batch`.
    Batch,
    /// `transition`.
    Transition,
}

macro_rules! operands {
    ($kind:expr, $lone:ident, $none:expr) => {
        match $kind {
            Kind::Operands(operands) | Kind::Count(operands, _) => operands,
            Kind::Bound(one, _)
            | Kind::Substring(one)
            | Kind::Operand(one)
            | Kind::List(one)
            | Kind::MultipleOf(one)
            | Kind::Url(Some(one))
            | Kind::Regex(one)
            | Kind::ContentType(one)
            | Kind::Custom { rule: one, .. }
            | Kind::Sanitize(one)
            | Kind::Context(one)
            | Kind::When(one) => std::slice::$lone(one),
            _ => $none,
        }
    };
}

impl Rule {
    /// Whether this rule or one inside it is such a one.
    pub fn has(&self, test: &dyn Fn(&Rule) -> bool) -> bool {
        test(self) || self.inner.iter().any(|rule| rule.has(test))
    }

    /// As `has`, but leaves out the rules for items, keys and fields of the value.
    pub fn has_here(&self, test: &dyn Fn(&Rule) -> bool) -> bool {
        let is_for_parts = self.is_for_items() || matches!(self.kind, Kind::Field(_));
        test(self) || !is_for_parts && self.inner.iter().any(|rule| rule.has_here(test))
    }

    /// Whether it can judge some items of a collection without the others.
    pub fn is_for_items(&self) -> bool {
        matches!(self.kind, Kind::Each | Kind::Keys) || self.compares_items()
    }

    /// Whether it holds the items of a collection against one another.
    pub fn compares_items(&self) -> bool {
        matches!(self.kind, Kind::UniqueBy(_) | Kind::Count(..))
    }

    pub fn is_reuse(&self) -> bool {
        matches!(self.kind, Kind::Reuse(..))
    }

    /// Whether it is a sanitizer, or may bring some along.
    pub fn sanitizes(&self) -> bool {
        self.is_sanitizer() || matches!(self.kind, Kind::Reuse(_, Sanitizers::Run))
    }

    pub fn is_sanitizer(&self) -> bool {
        matches!(self.kind, Kind::Sanitizer | Kind::EmptyAsNone | Kind::Sanitize(_))
    }

    pub fn is_custom(&self) -> bool {
        matches!(self.kind, Kind::Custom { .. })
    }

    pub fn is_group(&self) -> bool {
        matches!(self.kind, Kind::Group(_))
    }

    pub fn is_warn(&self) -> bool {
        matches!(self.kind, Kind::Warn)
    }

    /// Whether it is `warn(…)`, or has nothing else in it.
    pub fn only_warns(&self) -> bool {
        self.is_warn() || !self.inner.is_empty() && self.inner.iter().all(Self::only_warns)
    }

    pub fn is_async(&self) -> bool {
        matches!(self.kind, Kind::Custom { call: Call::Async | Call::Batch, .. })
    }

    pub fn is_batch(&self) -> bool {
        matches!(self.kind, Kind::Custom { call: Call::Batch, .. })
    }

    pub fn is_transition(&self) -> bool {
        matches!(self.kind, Kind::Custom { call: Call::Transition, .. })
    }

    /// Whether it compares the value with the stored one.
    pub fn compares(&self) -> bool {
        matches!(self.kind, Kind::OnChange | Kind::NestedOnChange) || self.is_transition()
    }

    /// Whether it says how the rules inside the value are to run.
    pub fn steers_inside(&self) -> bool {
        matches!(self.kind, Kind::NestedOnChange | Kind::Context(_))
    }

    pub fn operands(&self) -> &[Operand] {
        operands!(&self.kind, from_ref, &[])
    }

    pub fn operands_mut(&mut self) -> &mut [Operand] {
        operands!(&mut self.kind, from_mut, &mut [])
    }

    /// Whether the rule itself reads other fields.
    pub fn reads_others(&self) -> bool {
        matches!(self.kind, Kind::SameAs(_)) || self.operands().iter().any(|operand| operand.uses_self)
    }

    /// Whether it needs all of the struct for that.
    pub fn reads_whole(&self) -> bool {
        self.operands().iter().any(|operand| operand.reads_whole)
    }

    /// The fields that it reads one by one.
    pub fn fields_read(&self) -> Vec<&Member> {
        match &self.kind {
            Kind::SameAs(other) => vec![other],
            _ => {
                let mut members = Vec::new();
                for operand in self.operands() {
                    for member in &operand.fields {
                        members.push(member);
                    }
                }
                members
            }
        }
    }

    /// The fields that must pass their own rules before this one runs.
    pub fn awaited(&self) -> impl Iterator<Item = &Member> {
        self.operands().iter().flat_map(|operand| &operand.awaited)
    }

    /// The name under which a message can show the rule's argument.
    pub fn parameter(&self) -> Option<&str> {
        match self.kind {
            Kind::Url(Some(_)) => Some("schemes"),
            Kind::UuidVersion(_) => Some("version"),
            Kind::Custom { .. } | Kind::Sanitize(_) | Kind::When(_) | Kind::Count(..) | Kind::Context(_) => None,
            Kind::Pattern(..) | Kind::Parses(..) | Kind::SameAs(_) | Kind::Group(_) => Some(&self.name),
            _ => (!self.operands().is_empty()).then_some(&self.name),
        }
    }

    /// Whether it refuses all text but that of a date.
    pub fn demands_date(&self) -> bool {
        match self.kind {
            Kind::Format => self.name == "date" || self.name == "date_time",
            Kind::All(..) => self.inner.iter().any(Self::demands_date),
            Kind::Any => self.inner.iter().all(Self::demands_date),
            _ => false,
        }
    }

    /// This rule and all inside it.
    pub fn flattened(&self) -> Vec<&Rule> {
        flattened(std::slice::from_ref(self))
    }

    fn set_always(&mut self) {
        if let Kind::Custom { always, .. } = &mut self.kind {
            *always = true;
        }
        self.inner.iter_mut().for_each(Self::set_always);
    }
}

/// Keeps the rules, at any depth, that `keep` accepts.
pub fn retain(rules: &mut Vec<Rule>, keep: &mut dyn FnMut(&mut Rule) -> bool) {
    rules.retain_mut(|rule| keep(rule));
    for rule in rules.iter_mut() {
        retain(&mut rule.inner, keep);
    }
}

/// Tells each `past`, `future` and bound whether its value must be the text of a date. `is_dated` if rules around these
/// say so.
pub fn find_dated_text(rules: &mut [Rule], is_dated: bool) {
    let is_dated = is_dated || rules.iter().any(Rule::demands_date);
    for rule in rules {
        match &mut rule.kind {
            Kind::Time { is_text, .. } => *is_text = is_dated,
            Kind::Bound(bound, None) => bound.bounds_date = is_dated,
            Kind::Each | Kind::Keys | Kind::Field(_) | Kind::Count(..) => find_dated_text(&mut rule.inner, false),
            // One alternative says nothing of another.
            Kind::Any => rule.inner.chunks_mut(1).for_each(|one| find_dated_text(one, is_dated)),
            _ => find_dated_text(&mut rule.inner, is_dated),
        }
    }
}

/// Each of the rules, followed by all that are inside it.
pub fn flattened(rules: &[Rule]) -> Vec<&Rule> {
    let mut all = Vec::new();
    for rule in rules {
        all.push(rule);
        all.append(&mut flattened(&rule.inner));
    }
    all
}
