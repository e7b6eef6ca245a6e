//! Draws a document from its schemas.

use super::gather::{Gathered, Rules, Schemas};
use super::given::{Given, JsonStep};
use super::limits::{Limits, Size, is_among};
use super::numbers;
use super::random::Random;
use crate::document::Kinds;
use serde_json::Value;
use std::boxed::Box;
use std::string::{String, ToString};
use std::vec::Vec;

/// From this depth, or this many values, on, only what is required is drawn.
const USUAL_DEPTH: usize = 5;
const USUAL_VALUES: usize = 200;

/// Here drawing stops, as a type that requires itself has no end.
const MOST_DEPTH: usize = 48;
const MOST_VALUES: usize = 20_000;

/// About the most optional properties of one object.
const USUAL_PROPERTIES: usize = 12;

/// The greatest upper bound that the number of items or entries leans towards.
const REACH: usize = 100;

/// A value, with what it takes to draw it again.
#[derive(Clone)]
pub(super) struct Sample<'s> {
    pub schemas: Schemas<'s>,
    /// What reports have told of it.
    pub learned: Limits,
    /// That, and what the schemas said in this draw.
    pub limits: Limits,
    /// The fields that it is compared with, with the values that they had when it was drawn.
    pub others: Vec<(String, Value)>,
    /// The limits of its key, if it is an entry of a map.
    pub key_limits: Option<Box<Limits>>,
    pub content: Content<'s>,
    /// Whether it is within its limits, as far as that can be told without the decoder.
    pub fits: bool,
    /// How often it has been refused.
    pub refusals: usize,
}

#[derive(Clone)]
pub(super) enum Content<'s> {
    /// A scalar, or a value that was taken whole.
    Whole(Value),
    Items(Vec<Sample<'s>>),
    Members(Vec<(String, Sample<'s>)>),
}

impl<'s> Sample<'s> {
    pub fn new(schemas: Schemas<'s>) -> Self {
        let (learned, limits) = Default::default();
        Self {
            schemas,
            learned,
            limits,
            others: Vec::new(),
            key_limits: None,
            content: Content::Whole(Value::Null),
            fits: false,
            refusals: 0,
        }
    }

    pub fn to_json(&self) -> Value {
        match &self.content {
            Content::Whole(value) => value.clone(),
            Content::Items(items) => items.iter().map(Self::to_json).collect(),
            Content::Members(members) => members.iter().map(|(key, member)| (key.clone(), member.to_json())).collect(),
        }
    }

    pub fn child(&mut self, step: &JsonStep) -> Option<&mut Self> {
        match (&mut self.content, step) {
            (Content::Items(items), JsonStep::Index(index)) => items.get_mut(*index),
            (Content::Members(members), JsonStep::Key(key)) => {
                members.iter_mut().find(|(other, _)| other == key).map(|(_, member)| member)
            }
            _ => None,
        }
    }

    pub fn at(&mut self, place: &[JsonStep]) -> Option<&mut Self> {
        place.iter().try_fold(self, Self::child)
    }
}

pub(super) struct Drawer<'s> {
    pub rules: &'s Rules,
    pub given: &'s [Given],
    pub random: Random,
    /// Why a strategy of the user's gave no value.
    pub error: Option<String>,
    /// The way to the value that is being drawn.
    place: Vec<JsonStep>,
    drawn: usize,
}

impl<'s> Drawer<'s> {
    pub fn new(rules: &'s Rules, given: &'s [Given], seed: u64) -> Self {
        Self { rules, given, random: Random(seed), error: None, place: Vec::new(), drawn: 0 }
    }

    pub fn document(&mut self) -> Sample<'s> {
        let mut root = Sample::new(Schemas { wanted: std::vec![&self.rules.root], unwanted: Vec::new() });
        self.redraw(&mut root, &[]);
        root
    }

    /// Gives the sample at that place another value. The more often it was refused, the less is in it.
    pub fn redraw(&mut self, sample: &mut Sample<'s>, place: &[JsonStep]) {
        self.place = place.to_vec();
        self.drawn = if place.is_empty() { 0 } else { USUAL_VALUES / 2 };
        if sample.refusals > 3 && self.random.one_in(2) {
            self.drawn = USUAL_VALUES;
        }
        self.fill(sample);
    }

    fn is_last(&self) -> bool {
        self.place.len() >= USUAL_DEPTH || self.drawn >= USUAL_VALUES
    }

    fn draw_below(&mut self, step: JsonStep, mut sample: Sample<'s>) -> Sample<'s> {
        self.place.push(step);
        self.fill(&mut sample);
        self.place.pop();
        sample
    }

    fn fill(&mut self, sample: &mut Sample<'s>) {
        self.drawn = if self.place.len() > MOST_DEPTH { MOST_VALUES } else { self.drawn + 1 };
        if self.drawn >= MOST_VALUES {
            (sample.content, sample.fits) = (Content::Whole(Value::Null), false);
            return;
        }
        let is_last = self.is_last();
        let mut gathered = self.rules.gather(&sample.schemas, &sample.learned, is_last, &mut self.random);
        for _ in 0..8 {
            if gathered.limits.are_impossible() {
                gathered = self.rules.gather(&sample.schemas, &sample.learned, is_last, &mut self.random);
            }
        }
        gathered.limits.add_compared(&sample.others);
        let limits = &gathered.limits;
        let content = if let Some(given) = self.given.iter().find(|given| given.is_for(&self.place)) {
            let value = given.draw(self.random.next()).map_err(|error| self.error = Some(error));
            Ok(Content::Whole(value.unwrap_or_default()))
        } else {
            match self.kind(limits) {
                Kinds::ARRAY if limits.allowed.is_none() => self.items(&gathered, sample.refusals == 0),
                Kinds::OBJECT if limits.allowed.is_none() => self.members(&gathered),
                kind if limits.has_unstated && sample.refusals == 0 && self.random.one_in(4) => {
                    Ok(Content::Whole(self.extreme(limits, kind)))
                }
                kind => self.scalar(limits, kind).map(Content::Whole).map_err(Content::Whole),
            }
        };
        sample.fits = content.is_ok();
        sample.content = content.unwrap_or_else(|nearest| nearest);
        sample.limits = gathered.limits;
    }

    /// One of the allowed types, and one that a keyword is about if any will do.
    pub fn kind(&mut self, limits: &Limits) -> Kinds {
        const SCALARS: Kinds = Kinds::STRING.or(Kinds::NUMBER).or(Kinds::BOOLEAN);
        let not_null = limits.kinds.without(Kinds::NULL);
        let likely = match (not_null.or(Kinds::NULL) == Kinds::ALL, limits.hinted) {
            (true, Kinds::NONE) => SCALARS,
            (true, hinted) => hinted,
            (false, _) if limits.kinds.has(Kinds::NULL) && self.random.one_in(5) => Kinds::NULL,
            (false, _) if self.is_last() && limits.kinds.has(SCALARS) => not_null.and(SCALARS),
            (false, _) => not_null,
        };
        let all = [Kinds::STRING, Kinds::INTEGER, Kinds::DECIMAL, Kinds::BOOLEAN, Kinds::ARRAY, Kinds::OBJECT];
        let kinds: Vec<_> = all.into_iter().filter(|kind| likely.has(*kind)).collect();
        self.random.pick(&kinds).copied().unwrap_or(Kinds::NULL)
    }

    /// A scalar within the limits, or one of their allowed values. The error is the nearest that was found.
    pub fn scalar(&mut self, limits: &Limits, kind: Kinds) -> Result<Value, Value> {
        if let Some(allowed) = &limits.allowed {
            let fits = |value: &&Value| {
                limits.has_kind_of(value)
                    && !is_among(value, &limits.excluded)
                    && value.as_str().is_none_or(|text| self.rules.templates.fits(limits, text))
            };
            let start = self.random.below(allowed.len());
            let found = allowed[start..].iter().chain(&allowed[..start]).find(fits);
            return found.cloned().ok_or_else(|| allowed.get(start).cloned().unwrap_or_default());
        }
        let mut value = Value::Null;
        for _ in 0..20 {
            value = match kind {
                Kinds::STRING => self.rules.templates.text(limits, &mut self.random)?.into(),
                Kinds::INTEGER => match numbers::integer(limits, &mut self.random) {
                    Err(_) if limits.kinds.has(Kinds::DECIMAL) => numbers::decimal(limits, &mut self.random)?,
                    integer => integer?,
                },
                Kinds::DECIMAL => numbers::decimal(limits, &mut self.random)?,
                Kinds::BOOLEAN => self.random.one_in(2).into(),
                _ => Value::Null,
            };
            if limits.has_kind_of(&value) && !is_among(&value, &limits.excluded) {
                return Ok(value);
            }
        }
        Err(value)
    }

    /// A value far out, so that a report tells of a bound that the schema does not have.
    pub fn extreme(&mut self, limits: &Limits, kind: Kinds) -> Value {
        let mut far = limits.clone();
        if self.random.one_in(3) {
            far.length.at_most(limits.length.least);
            far.add("maximum", &(-1_000_000).into());
        } else {
            far.length.at_least(if self.random.one_in(4) { 5000 } else { 300 });
            far.add("minimum", &1_000_000.into());
        }
        let value = self.scalar(&far, kind).or_else(|_| self.scalar(limits, kind));
        value.unwrap_or_else(|nearest| nearest)
    }

    fn count(&mut self, size: Size) -> usize {
        if self.is_last() { size.least } else { size.draw(&mut self.random, 3, REACH) }
    }

    fn items(&mut self, gathered: &Gathered<'s>, is_first: bool) -> Result<Content<'s>, Content<'s>> {
        let contained = gathered.contained();
        let mut size = gathered.limits.items;
        size.at_least(contained.len());
        if size.least > MOST_VALUES {
            return Err(Content::Items(Vec::new()));
        }
        let is_far =
            is_first && gathered.limits.has_unstated && size.most.is_none() && !self.is_last() && self.random.one_in(8);
        let count = if is_far { REACH + 1 } else { self.count(size) };

        let mut items = Vec::new();
        let mut values = Vec::new();
        let mut misses = 0;
        while items.len() < count && self.drawn < MOST_VALUES {
            let mut schemas = gathered.item(items.len());
            schemas.wanted.extend(contained.get(items.len()));
            if items.len() >= contained.len() {
                schemas.unwanted.extend(gathered.uncontained(items.len()));
            }
            let item = self.draw_below(JsonStep::Index(items.len()), Sample::new(schemas));
            let value = gathered.limits.is_unique.then(|| item.to_json());
            if item.fits && value.as_ref().is_none_or(|value| !is_among(value, &values)) {
                values.extend(value);
                items.push(item);
                misses = 0;
            } else if items.len() >= size.least && (misses >= 3 || !item.fits) {
                break;
            } else if misses >= 50 || misses >= 2 && !item.fits {
                items.push(item);
                return Err(Content::Items(items));
            } else {
                misses += 1;
            }
        }
        if size.contains(items.len()) { Ok(Content::Items(items)) } else { Err(Content::Items(items)) }
    }

    fn members(&mut self, gathered: &Gathered<'s>) -> Result<Content<'s>, Content<'s>> {
        let limits = &gathered.limits;
        let declared = gathered.declared();
        let mut required: Vec<&str> = limits.required.iter().map(String::as_str).collect();
        for key in self.given.iter().filter_map(|given| given.key_in(&self.place)) {
            if !required.contains(&key) && (declared.contains(&key) || gathered.is_map()) {
                required.push(key);
            }
        }
        let mut optional = declared.clone();
        optional.retain(|key| !required.contains(key) && !limits.avoided.iter().any(|other| other == key));
        self.random.shuffle(&mut optional);
        let is_last = self.is_last();
        let chosen = if is_last { 0 } else { optional.iter().filter(|_| !self.random.one_in(3)).count() };
        let chosen = if chosen > USUAL_PROPERTIES { self.random.between(0, USUAL_PROPERTIES) } else { chosen };

        let mut members: Vec<_> = required.iter().map(|key| self.member(gathered, key)).collect();
        let has_room = |count: usize| limits.properties.most.is_none_or(|most| count < most);
        for (index, key) in optional.iter().enumerate() {
            if members.len() < limits.properties.least || index < chosen && has_room(members.len()) {
                members.extend(Some(self.member(gathered, key)).filter(|(_, member)| member.fits));
            }
        }

        let patterns = gathered.key_patterns();
        let is_open = gathered.is_map() || !patterns.is_empty() || declared.is_empty() && required.is_empty();
        let mut size = limits.properties;
        size.at_least(members.len());
        let count = if is_open { self.count(size) } else { size.least };
        for _ in 0..count.saturating_mul(4).saturating_add(20) {
            if members.len() >= count || self.drawn >= MOST_VALUES {
                break;
            }
            let Some((key, key_limits)) = self.key(gathered, &patterns) else { continue };
            if !declared.contains(&key.as_str()) && members.iter().all(|(other, _)| *other != key) {
                let (key, mut member) = self.member(gathered, &key);
                member.key_limits = Some(Box::new(key_limits));
                if member.fits || members.len() < limits.properties.least && gathered.is_map() {
                    members.push((key, member));
                } else if members.len() >= limits.properties.least {
                    break;
                }
            }
        }
        let fits = limits.properties.contains(members.len()) && members.iter().all(|(_, member)| member.fits);
        if fits { Ok(Content::Members(members)) } else { Err(Content::Members(members)) }
    }

    fn member(&mut self, gathered: &Gathered<'s>, key: &str) -> (String, Sample<'s>) {
        let mut member = Sample::new(gathered.property(key, &self.rules.templates));
        if gathered.limits.not_null.iter().any(|other| other == key) {
            member.learned.kinds = Kinds::ALL.without(Kinds::NULL);
        }
        (key.into(), self.draw_below(JsonStep::Key(key.into()), member))
    }

    /// A key that is not declared, with its limits.
    fn key(&mut self, gathered: &Gathered<'s>, patterns: &[&str]) -> Option<(String, Limits)> {
        self.drawn += 1;
        let mut limits = self.rules.gather(&gathered.key(), &Limits::default(), true, &mut self.random).limits;
        if let Some(pattern) = patterns.get(self.random.below(patterns.len() + usize::from(gathered.is_map()))) {
            limits.add("pattern", &(*pattern).into());
        }
        // The keys of a Rust map may be numbers.
        if limits.kinds.has(Kinds::STRING) {
            limits.kinds = Kinds::STRING;
        }
        let kind = self.kind(&limits);
        Some((key_text(self.scalar(&limits, kind).ok()?), limits))
    }
}

pub(super) fn key_text(key: Value) -> String {
    if let Value::String(text) = key { text } else { key.to_string() }
}
