//! Learns the limits of a value from an issue about it, and draws it again.

use super::draw::{Content, Drawer, Sample};
use super::formats::{self, AFTER_SCHEME};
use super::given::JsonStep;
use super::limits::{Limits, add_new, names};
use super::patterns::RUST_DIALECT;
use super::random::Random;
use super::text::Templates;
use crate::document::{Kinds, value};
use crate::report::Issue;
use crate::report::condition::WHEN;
use crate::report::message as m;
use crate::rules::formats::table::Format;
use crate::schema::keywords::SimpleRule;
use crate::validate::info::Relation;
use serde_json::Value;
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
    let rule = issue.row.code();
    if let "past" | "future" = rule {
        // serde writes a `SystemTime` as an object. These are the seconds of the years that `learn` takes for text.
        let seconds = [&place[..], &[JsonStep::Key("secs_since_epoch".into())]].concat();
        if let Some(sample) = root.at(&seconds) {
            let (least, most) =
                if rule == "past" { (0, 1_577_836_799_u64) } else { (3_471_292_800_u64, 4_102_444_799) };
            sample.learned.add("minimum", &least.into());
            sample.learned.add("maximum", &most.into());
            return seconds;
        }
    }
    let is_absent = root.at(&place).is_none();
    if is_absent || issue.is_about_key() || ["absent", "unknown_field", "duplicate_field", "read_only"].contains(&rule)
    {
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
        let arguments = arguments(root, &place, issue);
        if let Some(sample) = root.at(&place) {
            learn(sample, issue, &arguments, random);
            if rule == "parses" {
                sample.learned.format = next_format(sample, templates, random).map(Into::into);
            }
        }
    }

    let mut patience = match rule {
        "custom" if !random.one_in(PATIENCE_WITH_CUSTOM) => usize::MAX,
        "parses" => formats::tried().count(),
        _ => PATIENCE,
    };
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

/// The parameters of the issue. One that names another field is replaced by that field's value.
fn arguments<'i>(root: &mut Sample<'_>, place: &[JsonStep], issue: &'i Issue) -> Vec<(&'i str, Value)> {
    let mut argument = |name: &str, param| {
        let stated = value::from_param(param);
        let may_name_field = ["same_as", "min", "max", "gt", "lt", "len", "multiple_of"].contains(&name);
        let (Some(field), true) = (stated.as_str(), may_name_field) else { return stated };
        super::compared::beside(root, place, field.into()).map_or(stated, |(_, value)| value)
    };
    issue.params().iter().map(|(name, param)| (name, argument(name, param))).collect()
}

fn learn(sample: &mut Sample<'_>, issue: &Issue, arguments: &[(&str, Value)], random: &mut Random) {
    let kind = match &sample.content {
        Content::Whole(whole) => value::kind(whole),
        Content::Items(_) => Kinds::ARRAY,
        Content::Members(_) => Kinds::OBJECT,
    };
    if issue.is(&m::UNIQUE_BY) {
        let repeated = sample.to_json();
        return sample.learned.excluded.push(repeated);
    }
    let learned = &mut sample.learned;
    match issue.row.code() {
        // Such years keep their tense for as long as a stored sample may be used.
        "past" => add_new(&mut learned.patterns, ["^(19[7-9]|20[01])[0-9]"]),
        "future" => add_new(&mut learned.patterns, ["^20[89][0-9]"]),
        "missing" => learned.kinds = learned.kinds.without(Kinds::NULL),
        "invalid_type" if issue.params().get("expected").is_none() => learned.kinds = learned.kinds.without(kind),
        code => {
            if let Some(rule @ (SimpleRule::Format(_) | SimpleRule::Unique)) = SimpleRule::named(code)
                && issue.params().iter().all(|(name, _)| name == "value" || name == WHEN)
            {
                learned.add_rule(rule, &true.into(), kind);
            }
        }
    }
    if issue.row.id.ends_with("-bytes") || issue.row.id.ends_with("-utf16") {
        // Then all units are the same.
        learned.add_rule(SimpleRule::Format(Format::Ascii), &true.into(), kind);
    }
    for (name, argument) in arguments {
        match *name {
            _ if issue.row.names_field() => learned.compare(name, argument),
            "expected" => {
                learned.kinds = Kinds::ALL;
                learned.add("type", argument);
            }
            "same_as" => learned.allowed = Some(std::vec![argument.clone()]),
            "format" => learned.format = argument.as_str().map(Into::into),
            // Text was made for it and does not match, so it may be a `Regex` of the user's.
            "pattern" if learned.patterns.iter().any(|known| argument == known) => {
                let known = learned.patterns.iter_mut().filter(|known| argument == *known);
                for known in known {
                    known.insert_str(0, RUST_DIALECT);
                }
            }
            "pattern" => learned.add("pattern", argument),
            "version" if issue.is(&m::UUID_VERSION) => {
                learned.add_rule(SimpleRule::Relation(Relation::UuidVersion), argument, kind);
            }
            "schemes" => {
                let schemes: Vec<_> = names(argument).map(regex_syntax::escape).collect();
                learned.add("pattern", &std::format!("^({}){AFTER_SCHEME}$", schemes.join("|")).into());
            }
            "exactly_one" | "at_least_one" | "at_most_one" => {
                let group: Vec<_> = names(argument).collect();
                learned.required.retain(|key| !group.contains(&key.as_str()));
                let picked = random.pick(&group).copied();
                let chosen = if *name != "at_most_one" || random.one_in(2) { picked } else { None };
                add_new(&mut learned.required, chosen);
                add_new(&mut learned.not_null, chosen);
                if *name != "at_least_one" {
                    add_new(&mut learned.avoided, group);
                }
            }
            _ => {
                // These count the matching items, or name the keys of an enum.
                let is_about_other =
                    [&m::MIN_CONTAINS, &m::MAX_CONTAINS, &m::ONE_KEY_OF].iter().any(|row| issue.is(row));
                if !is_about_other
                    && issue.row.params.contains(name)
                    && let Some(rule) = SimpleRule::named(name)
                {
                    learned.add_rule(rule, argument, kind);
                }
            }
        }
    }
}
