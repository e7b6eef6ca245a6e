//! Changes one value of a valid document, so that it breaks one of its limits.

use super::draw::{Content, Drawer, Sample, key_text};
use super::formats;
use super::given::JsonStep;
use super::limits::{Limits, Size};
use crate::document::{Kinds, value};
use serde_json::{Value, json};
use std::string::{String, ToString};
use std::vec::Vec;

/// The most items or entries that are made to break an upper bound.
const MOST_ITEMS: usize = 10_000;

/// What to do to a value. Whether that is a fault, and only one, is for the decoder to say.
#[derive(Clone)]
pub(super) enum Fault {
    WrongType,
    /// Another value from the schema alone, which may break a rule that the schema lacks.
    Unchecked,
    /// A value in place of a null that a condition asks for.
    Given,
    Below,
    Above,
    NoMultiple,
    NotAllowed,
    Excluded,
    TooShort,
    TooLong,
    WrongFormat,
    /// The pattern at that index does not match.
    Mismatch(usize),
    /// The excluded pattern at that index matches.
    Match(usize),
    RepeatedItem,
    /// The first item, which is drawn to match a `contains`, is left out.
    TooFewMatches,
    /// The list gets more items like its first.
    TooManyMatches,
    /// The member at that index is left out.
    Missing(usize),
    /// The key of the member at that index has the fault.
    Key(usize, std::boxed::Box<Fault>),
    UnknownKey,
    /// The object has one of the keys that were avoided, such as a second one of a group.
    Crowded,
}

/// Adds the faults of the sample and of the values in it. One item stands for its list, so that a long one does not
/// crowd out the other fields.
pub(super) fn collect(
    sample: &Sample<'_>,
    place: &[JsonStep],
    drawer: &mut Drawer<'_>,
    all: &mut Vec<(Vec<JsonStep>, Fault)>,
) {
    let limits = &sample.limits;
    let mut faults = std::vec![Fault::WrongType, Fault::Unchecked];
    let mut below =
        |step: JsonStep, child, drawer: &mut Drawer<'_>| collect(child, &[place, &[step]].concat(), drawer, all);
    match &sample.content {
        Content::Whole(whole) => {
            faults.extend(of_scalar(limits, value::kind(whole)));
            faults.extend((whole.is_null() && sample.schemas.wanted.len() > 1).then_some(Fault::Given));
        }
        Content::Items(items) => {
            faults.extend(of_size(limits.items));
            faults.extend(limits.is_unique.then_some(Fault::RepeatedItem));
            faults.extend((limits.matches.least > 0).then_some(Fault::TooFewMatches));
            faults.extend(limits.matches.most.map(|_| Fault::TooManyMatches));
            let index = drawer.random.below(items.len());
            if let Some(item) = items.get(index) {
                below(JsonStep::Index(index), item, drawer);
            }
        }
        Content::Members(members) => {
            faults.extend(of_size(limits.properties));
            faults.push(Fault::UnknownKey);
            faults.extend(limits.avoided.iter().take(4).map(|_| Fault::Crowded));
            let entry = members.iter().position(|(_, member)| member.key_limits.is_some());
            for (index, (key, member)) in members.iter().enumerate() {
                match &member.key_limits {
                    Some(_) if Some(index) != entry => continue,
                    Some(key_limits) => {
                        let of_key = of_scalar(key_limits, key_limits.kinds).into_iter().chain([Fault::WrongType]);
                        faults.extend(of_key.map(|fault| Fault::Key(index, fault.into())));
                    }
                    None => faults.push(Fault::Missing(index)),
                }
                below(JsonStep::Key(key.clone()), member, drawer);
            }
        }
    }
    all.extend(faults.into_iter().map(|fault| (place.to_vec(), fault)));
}

fn of_size(size: Size) -> impl Iterator<Item = Fault> {
    (size.least > 0).then_some(Fault::TooShort).into_iter().chain(size.most.map(|_| Fault::TooLong))
}

fn of_scalar(limits: &Limits, kind: Kinds) -> Vec<Fault> {
    let mut faults = Vec::new();
    faults.extend(limits.allowed.as_ref().map(|_| Fault::NotAllowed));
    faults.extend(limits.excluded.first().map(|_| Fault::Excluded));
    if kind.has(Kinds::NUMBER) {
        faults.extend(limits.lower.map(|_| Fault::Below));
        faults.extend(limits.upper.map(|_| Fault::Above));
        faults.extend(limits.multiples.first().map(|_| Fault::NoMultiple));
    }
    if kind.has(Kinds::STRING) {
        faults.extend(of_size(limits.length));
        faults.extend(limits.format.as_ref().map(|_| Fault::WrongFormat));
        faults.extend((0..limits.patterns.len()).map(Fault::Mismatch));
        faults.extend((0..limits.excluded_patterns.len()).map(Fault::Match));
    }
    faults
}

/// Gives the sample the fault, unless no such value is found.
pub(super) fn apply<'s>(
    drawer: &mut Drawer<'s>,
    sample: &mut Sample<'s>,
    place: &[JsonStep],
    fault: &Fault,
) -> Option<()> {
    let limits = &sample.limits;
    match (fault, &mut sample.content) {
        (Fault::WrongType, _) => sample.content = Content::Whole(wrong_type(drawer, limits)?),
        (Fault::Unchecked, _) => {
            (sample.learned, sample.refusals) = (Limits::default(), 0);
            drawer.redraw(sample, place);
        }
        (Fault::Given, _) => {
            // The first schema is the field's own, and the others come from branches of its object.
            sample.schemas.wanted.truncate(1);
            sample.learned.kinds = Kinds::ALL.without(Kinds::NULL);
            drawer.redraw(sample, place);
        }
        (_, Content::Whole(whole)) => *whole = scalar(drawer, limits, whole, fault)?,
        (Fault::TooShort, Content::Items(items)) => items.truncate(limits.items.least - 1),
        (Fault::TooShort, Content::Members(members)) => members.truncate(limits.properties.least - 1),
        (Fault::TooLong, _) => {
            let most =
                if matches!(sample.content, Content::Items(_)) { limits.items.most } else { limits.properties.most };
            return lengthen(drawer, sample, place, most.filter(|most| *most < MOST_ITEMS)? + 1);
        }
        (Fault::RepeatedItem, Content::Items(items)) => {
            let first = items.first()?.clone();
            items.truncate(items.len().max(2) - 1);
            items.push(first);
        }
        (Fault::TooFewMatches, Content::Items(items)) if !items.is_empty() => drop(items.remove(0)),
        (Fault::TooManyMatches, Content::Items(items)) => {
            let mut next = items.first()?.clone();
            let most = limits.matches.most.filter(|most| *most < MOST_ITEMS)?;
            for _ in limits.matches.least.max(1)..=most {
                drawer.redraw(&mut next, &[place, &[JsonStep::Index(items.len())]].concat());
                items.push(next.clone());
            }
        }
        (Fault::Missing(index), Content::Members(members)) => drop(members.remove(*index)),
        (Fault::Key(index, fault), Content::Members(members)) => {
            let (key, member) = &mut members[*index];
            let limits = member.key_limits.as_ref()?;
            let old = if limits.kinds == Kinds::STRING { key.as_str().into() } else { key.parse().ok()? };
            *key = key_text(scalar(drawer, limits, &old, fault)?);
        }
        (Fault::UnknownKey, Content::Members(members)) => {
            let mut member = Sample::new(Default::default());
            member.content = Content::Whole(true.into());
            members.push(("unexpected".into(), member));
        }
        (Fault::Crowded, Content::Members(members)) => {
            let key =
                drawer.random.pick(&limits.avoided).filter(|key| members.iter().all(|(other, _)| other != *key))?;
            let mut other = Sample::new(sample.schemas.clone());
            other.learned.required.push(key.clone());
            other.learned.not_null.push(key.clone());
            drawer.redraw(&mut other, place);
            members.push((key.clone(), other.child(&JsonStep::Key(key.clone()))?.clone()));
        }
        // A list or an object has no such fault, or not that of the other.
        (_, Content::Items(_) | Content::Members(_)) => return None,
    }
    Some(())
}

fn wrong_type(drawer: &mut Drawer<'_>, limits: &Limits) -> Option<Value> {
    // serde takes a list for a struct, so that would be a fault only under `strict()`.
    let list = (!limits.kinds.has(Kinds::OBJECT)).then(|| json!([]));
    let mut others = std::vec![Value::Null, json!(true), json!(7), json!(0.5), json!("text"), json!({})];
    others.extend(list);
    others.retain(|other| !limits.has_kind_of(other));
    drawer.random.pick(&others).cloned()
}

/// Adds items or entries like the first, until there are `count`.
fn lengthen<'s>(drawer: &mut Drawer<'s>, sample: &mut Sample<'s>, place: &[JsonStep], count: usize) -> Option<()> {
    let is_unique = sample.limits.is_unique;
    let mut seen = std::collections::HashSet::new();
    match &mut sample.content {
        Content::Items(items) => {
            seen.extend(items.iter().map(|item| item.to_json().to_string()));
            let mut next = items.last()?.clone();
            for _ in 0..count * 4 + 20 {
                if items.len() < count && is_unique {
                    drawer.redraw(&mut next, &[place, &[JsonStep::Index(items.len())]].concat());
                }
                if items.len() < count && (!is_unique || seen.insert(next.to_json().to_string())) {
                    items.push(next.clone());
                }
            }
        }
        Content::Members(members) => {
            seen.extend(members.iter().map(|(key, _)| key.clone()));
            let (_, entry) = members.iter().find(|(_, member)| member.key_limits.is_some())?.clone();
            let limits = entry.key_limits.as_ref()?;
            for _ in 0..count * 4 + 20 {
                let kind = drawer.kind(limits);
                let key = drawer.scalar(limits, kind).ok().map(key_text);
                if let Some(key) = key.filter(|key| members.len() < count && seen.insert(key.clone())) {
                    members.push((key, entry.clone()));
                }
            }
        }
        Content::Whole(_) => return None,
    }
    Some(())
}

/// A value like `old` that has the fault, and is within the other limits.
fn scalar(drawer: &mut Drawer<'_>, limits: &Limits, old: &Value, fault: &Fault) -> Option<Value> {
    let mut broken = limits.clone();
    match fault {
        Fault::WrongType => return Some("text".into()),
        Fault::Excluded => return drawer.random.pick(&limits.excluded).cloned(),
        Fault::Below => (broken.lower, broken.upper) = (None, limits.lower.map(|bound| bound.opposite())),
        Fault::Above => (broken.lower, broken.upper) = (limits.upper.map(|bound| bound.opposite()), None),
        Fault::NoMultiple => broken.multiples.clear(),
        Fault::NotAllowed => broken.excluded.extend(broken.allowed.take()?),
        Fault::TooShort => broken.length = Size::exactly(limits.length.least - 1),
        Fault::TooLong => broken.length = Size::exactly(limits.length.most?.checked_add(1)?),
        Fault::WrongFormat => broken.format = None,
        Fault::Mismatch(index) => {
            broken.excluded_patterns.push(broken.patterns.remove(*index));
            // A format that a pattern stands for is broken with it.
            broken.format.take_if(|name| formats::of_rule(name).is_some());
        }
        Fault::Match(index) => broken.patterns.push(broken.excluded_patterns.remove(*index)),
        Fault::Unchecked
        | Fault::Given
        | Fault::RepeatedItem
        | Fault::TooFewMatches
        | Fault::TooManyMatches
        | Fault::Missing(_)
        | Fault::Key(..)
        | Fault::UnknownKey
        | Fault::Crowded => return None,
    }
    if matches!(fault, Fault::Mismatch(_) | Fault::WrongFormat)
        && let Some(text) = old.as_str().and_then(|text| misspelled(drawer, &broken, text))
    {
        return Some(text.into());
    }
    drawer.scalar(&broken, value::kind(old)).ok()
}

/// The text with one other character, or with only spaces, if that is within the limits.
fn misspelled(drawer: &mut Drawer<'_>, limits: &Limits, text: &str) -> Option<String> {
    let characters: Vec<_> = text.chars().collect();
    let mut candidates = std::vec![" ".repeat(characters.len())];
    for other in ['!', ' ', 'é', 'A', 'a', '0', '\u{7}', '\t', '\n'] {
        let mut changed = characters.clone();
        match changed.get_mut(drawer.random.below(characters.len())) {
            Some(character) => *character = other,
            None => changed.push(other),
        }
        candidates.push(changed.into_iter().collect());
    }
    drawer.random.shuffle(&mut candidates);
    candidates.into_iter().find(|candidate| drawer.rules.templates.fits(limits, candidate))
}
