//! Learns the limits of a value from an issue about it, and draws it again.

use super::broken::Broken;
use super::draw::{Content, Drawer, Sample};
use super::formats::{self, AFTER_SCHEME};
use super::given::JsonStep;
use super::limits::{Limits, add_new, names};
use super::patterns::RUST_DIALECT;
use super::random::Random;
use super::text::Templates;
use crate::document::{Kinds, value};
use crate::report::Issue;
use crate::report::message as m;
use crate::rules::clock::Tense;
use crate::rules::formats::table::Format;
use crate::schema::keywords::SimpleRule;
use crate::validate::info::{FieldGroup, Relation};
use serde_json::Value;
use std::ops::RangeInclusive;
use std::vec::Vec;

/// How often a value is drawn again, before the one around it is.
const PATIENCE: usize = 4;

/// The same on average, for a rule of the user's. Only luck passes one, unless it depends on another field.
const PATIENCE_WITH_CUSTOM: usize = 40;

/// Draws again each value that has an issue.
pub(super) fn repair<'s>(drawer: &mut Drawer<'s>, root: &mut Sample<'s>, issues: &[Issue]) {
    let mut places: Vec<_> =
        issues.iter().map(|issue| blame(root, issue, &drawer.rules.templates, &mut drawer.random)).collect();
    places.sort_by_key(Vec::len);
    let mut done: Vec<Vec<JsonStep>> = Vec::new();
    for place in places {
        if done.iter().any(|outer| place.starts_with(outer)) {
            continue;
        }
        if let Some(sample) = root.at(&place) {
            sample.refusals += 1;
            // What was learned in one branch may not hold in another.
            if sample.refusals % (4 * PATIENCE) == 0 && place.is_empty() {
                sample.learned = Limits::default();
            }
            drawer.redraw(sample, &place);
        }
        done.push(place);
    }
    super::compared::relate(drawer, root);
}

/// Learns from the issue, and gives the place of the value to draw again.
fn blame(root: &mut Sample<'_>, issue: &Issue, templates: &Templates, random: &mut Random) -> Vec<JsonStep> {
    let mut place = JsonStep::all_of(issue.path());
    let broken = Broken::of(issue);
    if let Broken::Time(tense) = broken {
        // serde writes a `SystemTime` as an object.
        let seconds = [&place[..], &[JsonStep::Key("secs_since_epoch".into())]].concat();
        if let Some(sample) = root.at(&seconds) {
            let (least, most) = Years::of(tense).seconds.into_inner();
            sample.learned.add("minimum", &least.into());
            sample.learned.add("maximum", &most.into());
            return seconds;
        }
    }
    let is_parser = broken == Broken::Relation(Relation::Parses);
    let is_absent = root.at(&place).is_none();
    if is_absent || issue.is_about_key() || broken == Broken::Unwanted {
        let last = place.pop();
        if let (Some(JsonStep::Key(key)), Some(parent)) = (last, root.at(&place)) {
            let keys = if is_absent { &mut parent.learned.required } else { &mut parent.learned.avoided };
            add_new(keys, [key.as_str()]);
            if is_absent {
                add_new(&mut parent.learned.not_null, [key.as_str()]);
            }
        }
        // A secret key is starred in the path, and a value that was taken whole has no parts.
        while root.at(&place).is_none() {
            place.pop();
        }
    } else {
        let argument = argument(root, &place, broken, issue);
        if let Some(sample) = root.at(&place) {
            learn(sample, broken, issue, argument, random);
            if is_parser {
                sample.learned.format = next_format(sample, templates, random).map(Into::into);
            }
        }
    }

    let mut patience = PATIENCE;
    if is_parser {
        patience = formats::tried().count();
    } else if broken == Broken::Custom && !random.one_in(PATIENCE_WITH_CUSTOM) {
        patience = usize::MAX;
    }
    while !place.is_empty() && root.at(&place).is_some_and(|sample| sample.refusals >= patience) {
        place.pop();
        patience = PATIENCE;
    }
    place
}

/// Nothing tells what a parser takes, so each format that the other limits allow is tried in turn.
fn next_format(sample: &Sample<'_>, templates: &Templates, random: &mut Random) -> Option<&'static str> {
    let done = formats::tried().position(|name| sample.learned.format.as_deref() == Some(name)).map_or(0, |at| at + 1);
    formats::tried().skip(done).find(|name| {
        let limits = Limits { format: Some((*name).into()), ..sample.limits.clone() };
        templates.text(&limits, random).is_ok()
    })
}

/// Years that keep their tense for as long as a stored sample may be used.
struct Years {
    /// How a date in them begins.
    pattern: &'static str,
    /// The same in seconds since 1970.
    seconds: RangeInclusive<u64>,
}

impl Years {
    fn of(tense: Tense) -> Self {
        match tense {
            Tense::Past | Tense::PastOrToday => Self { pattern: "^(19[7-9]|20[01])[0-9]", seconds: 0..=1_577_836_799 },
            Tense::Future | Tense::FutureOrToday => {
                Self { pattern: "^20[89][0-9]", seconds: 3_471_292_800..=4_102_444_799 }
            }
        }
    }
}

/// The rule's argument, which is its message's first parameter. Where that names a field, it is the field's value.
fn argument(root: &mut Sample<'_>, place: &[JsonStep], broken: Broken, issue: &Issue) -> Option<Value> {
    let stated = value::from_param(issue.params().get(issue.row.params.first()?)?);
    let may_name_field = matches!(
        broken,
        Broken::SameAs | Broken::Bound(_) | Broken::BoundInUnits(_) | Broken::Relation(Relation::MultipleOf)
    );
    let (Some(field), true) = (stated.as_str(), may_name_field) else { return Some(stated) };
    Some(super::compared::beside(root, place, field.into()).map_or(stated, |(_, value)| value))
}

fn learn(sample: &mut Sample<'_>, broken: Broken, issue: &Issue, argument: Option<Value>, random: &mut Random) {
    let kind = match &sample.content {
        Content::Whole(whole) => value::kind(whole),
        Content::Items(_) => Kinds::ARRAY,
        Content::Members(_) => Kinds::OBJECT,
    };
    let repeated = (broken == Broken::UniqueBy).then(|| sample.to_json());
    let learned = &mut sample.learned;
    match (broken, argument) {
        (Broken::Bound(op), Some(bound)) => learned.add_rule(SimpleRule::Bound(op), &bound, kind),
        (Broken::BoundInUnits(op), bound) => {
            // Then all units are the same.
            learned.add_rule(SimpleRule::Format(Format::Ascii), &true.into(), kind);
            if let Some(bound) = bound {
                learned.add_rule(SimpleRule::Bound(op), &bound, kind);
            }
        }
        (Broken::Relation(relation), Some(other)) if issue.row.names_field() => {
            learned.compare(relation.name(), &other);
        }
        (Broken::Relation(relation), Some(argument)) => learn_relation(learned, relation, &argument, kind),
        (Broken::Format(_), Some(schemes)) if issue.is(&m::URL_SCHEME) => {
            let schemes: Vec<_> = names(&schemes).map(regex_syntax::escape).collect();
            learned.add("pattern", &std::format!("^({}){AFTER_SCHEME}$", schemes.join("|")).into());
        }
        (Broken::Format(format), _) => learned.add_rule(SimpleRule::Format(format), &true.into(), kind),
        (Broken::SchemaFormat, Some(name)) => learned.format = name.as_str().map(Into::into),
        (Broken::Time(tense), _) => add_new(&mut learned.patterns, [Years::of(tense).pattern]),
        (Broken::Unique, _) => learned.is_unique = true,
        (Broken::UniqueBy, _) => learned.excluded.extend(repeated),
        (Broken::SameAs, Some(other)) => learned.allowed = Some(std::vec![other]),
        (Broken::Group(group), Some(fields)) => learn_group(learned, group, &fields, random),
        (Broken::Missing, _) => learned.kinds = learned.kinds.without(Kinds::NULL),
        (Broken::WrongType, Some(expected)) if issue.is(&m::INVALID_TYPE) => {
            learned.kinds = Kinds::ALL;
            learned.add("type", &expected);
        }
        (Broken::WrongType, _) => learned.kinds = learned.kinds.without(kind),
        // The argument is input or a secret, so only luck passes the rule.
        (Broken::Bound(_) | Broken::Relation(_) | Broken::SchemaFormat | Broken::SameAs | Broken::Group(_), None) => {}
        // `blame` has told the object around an unwanted value.
        (Broken::Unwanted | Broken::Custom | Broken::Unknown, _) => {}
    }
}

fn learn_relation(learned: &mut Limits, relation: Relation, argument: &Value, kind: Kinds) {
    match relation {
        Relation::Pattern => match learned.patterns.iter_mut().find(|known| argument == *known) {
            // Text was made for it and does not match, so it may be a `Regex` of the user's.
            Some(known) => known.insert_str(0, RUST_DIALECT),
            None => learned.add("pattern", argument),
        },
        Relation::MultipleOf
        | Relation::Eq
        | Relation::Ne
        | Relation::OneOf
        | Relation::NoneOf
        | Relation::Contains
        | Relation::DoesNotContain
        | Relation::StartsWith
        | Relation::EndsWith
        | Relation::UuidVersion => learned.add_rule(SimpleRule::Relation(relation), argument, kind),
        // `blame` tries the next format.
        Relation::Parses => {}
        // JSON holds no file.
        Relation::ContentType => {}
    }
}

/// Picks the one field of the group that gets a value, if any does.
fn learn_group(learned: &mut Limits, group: FieldGroup, fields: &Value, random: &mut Random) {
    let (needs_one, allows_more) = match group {
        FieldGroup::ExactlyOne => (true, false),
        FieldGroup::AtLeastOne => (true, true),
        FieldGroup::AtMostOne => (false, false),
    };
    let fields: Vec<_> = names(fields).collect();
    learned.required.retain(|key| !fields.contains(&key.as_str()));
    let picked = random.pick(&fields).copied();
    let chosen = if needs_one || random.one_in(2) { picked } else { None };
    add_new(&mut learned.required, chosen);
    add_new(&mut learned.not_null, chosen);
    if !allows_more {
        add_new(&mut learned.avoided, fields);
    }
}
