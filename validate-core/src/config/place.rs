//! Gives each issue the source that it is about.

use super::layer::{Kind, Layer, Spot};
use super::merged::{Finding, Merged};
use super::origin::Origin;
use super::references::Expansion;
use super::renamed;
use super::section::{Others, Section};
use super::suppliers::Suppliers;
use crate::decode::locate::{self, Finder};
use crate::document::tree::KEY;
use crate::document::{Kinds, View};
use crate::gate::{LayeredMask, RawReport, Redacted, Supply};
use crate::graph::{Graph, Id};
use crate::report::message as m;
use crate::report::source::Source;
use crate::report::{Hop, Issue, Path, Report, Segment, condition};
use crate::validate::info::Notation;
use std::collections::{HashMap, HashSet};
use std::string::{String, ToString};
use std::sync::Arc;
use std::vec::Vec;

/// Issues, each with the value that it is about, and whether it is about that value's key.
#[derive(Default)]
pub(super) struct Placed {
    pub raw: RawReport,
    spots: Vec<Option<(Spot, bool)>>,
}

impl Placed {
    /// Adds an issue that has its source already.
    pub fn push(&mut self, issue: Issue) {
        self.raw.push(issue);
        self.spots.push(None);
    }

    /// Adds an issue that came to light in merging.
    pub fn push_finding(&mut self, merged: &Merged, Finding { issue, spot, .. }: &Finding) {
        let layer = &merged.layers[spot.layer];
        // The keys above text are in a variable's name, and not in what it supplies.
        let supply = if layer.is_text(spot.token) { Supply::Written } else { layer.supply(spot.token) };
        self.spots.push(Some((*spot, locate::points_at_key(issue))));
        self.raw.push(merged.graph.shown_finding(issue.clone(), supply));
    }

    /// Adds more issues, up to `limit` in all.
    pub fn append(&mut self, other: Self, limit: usize) {
        self.raw.append(other.raw, limit);
        self.spots.extend(other.spots);
        self.spots.truncate(limit);
    }
}

impl Merged {
    /// Finds the issues of the merged tree in the layers.
    pub fn trace(&self, mut raw: RawReport, suppliers: &Suppliers) -> Placed {
        let mut finder = Finder::new(&self.tree);
        let spots = raw.issues_mut().iter_mut().map(|issue| self.trace_one(issue, suppliers, &mut finder)).collect();
        Placed { raw, spots }
    }

    /// Whether a variable can add to this table in an item of a list. A list comes whole from one layer, unless indexes are
    /// merged.
    fn takes_variables(&self, table: Spot, suppliers: &Suppliers) -> bool {
        let is_variables = |layer: &Layer| matches!(layer.kind, Kind::Variables(_));
        let layer = &self.layers[table.layer];
        is_variables(layer) && layer.is_caseless(table.token)
            || suppliers.reach_items && self.layers[table.layer + 1..].iter().any(is_variables)
    }

    fn trace_one(&self, issue: &mut Issue, suppliers: &Suppliers, finder: &mut Finder<'_>) -> Option<(Spot, bool)> {
        let (tokens, path) = self.follow(&issue.path, finder);
        let found = tokens.len() - 1;
        let token = tokens[found];
        let mark = self.marks[token as usize];
        let is_exact = found == issue.path.hops().len();
        let is_left_out = self.tree.is_object(token) && !is_exact && !issue.path.has_secret_key();
        let name = issue.path.segments().nth(found);
        let mut fields = self.absent_from(token).map(|absent| absent.property);
        let field = fields.find(|property| Some(Segment::Key(&property.name)) == name);
        let kind = mark.spot.map(|spot| &self.layers[spot.layer].kind);
        let is_variable = matches!(kind, Some(Kind::Variables(_)));
        let is_missing = is_left_out && issue.is(&m::MISSING);
        let has_own_default = is_left_out && field.is_some() && !is_missing;
        let is_default = has_own_default || is_exact && matches!(kind, Some(Kind::Defaults));

        let notation = match field {
            _ if is_exact => mark.notation,
            Some(field) if has_own_default => self.notation_below(field.node, issue.path.segments().skip(found + 1)),
            _ => None,
        };
        if let Some(notation) = notation {
            let text = if let View::Text(text) = self.tree.view(token) { Some(text) } else { None };
            notation.reword(issue, text);
        }
        // The table that has the value, or lacks it.
        let table = tokens[if is_exact { found.saturating_sub(1) } else { found }];
        let cause = if is_default { self.written_cause(issue, table) } else { None };

        let is_index = |step| matches!(step, Segment::Index(_));
        let is_in_list = issue.path.segments().any(is_index);
        let is_item_given = is_left_out && !issue.path.segments().skip(found).any(is_index);
        let must_be_set = is_default && cause.is_none() && !issue.is_warning() && !issue.path.has_secret_key();
        if (issue.is(&m::MISSING) || must_be_set)
            && !issue.path.is_root()
            && (!is_in_list || is_item_given && mark.spot.is_some_and(|spot| self.takes_variables(spot, suppliers)))
            && mark.supply != Supply::OwnFile
        {
            let is_table = match field {
                Some(field) => {
                    found + 1 == issue.path.hops().len()
                        && self.graph.kinds(field.node) == Kinds::OBJECT
                        && self.graph.is_table(field.node)
                }
                None => is_exact && self.tree.is_object(token) && mark.notation.is_none(),
            };
            if let Some(name) = suppliers.variable(&issue.path, is_table) {
                issue.set_param("variable", name);
            }
        }
        issue.path = path;
        if has_own_default || cause.is_some() {
            issue.set_param("default", true);
            if cause.is_none() {
                issue.set_source(Source::masked("default", || None));
            }
            return cause.map(|spot| (spot, false));
        }
        let is_merged_root = token == 0 && self.tree.is_object(0);
        // What is missing is to be added to a file's table, or to an item wherever that came from.
        let has_room = matches!(kind, Some(Kind::File)) || is_in_list && !is_variable;
        if is_merged_root || is_missing && !has_room {
            return None;
        }
        mark.spot.map(|spot| (spot, is_exact && locate::points_at_key(issue)))
    }

    /// The tokens on a path from the root, as far as there are any, and the whole path as its layer spells it.
    fn follow(&self, path: &Path, finder: &mut Finder<'_>) -> (Vec<u32>, Path) {
        let mut tokens = std::vec![0];
        let mut hops = Vec::new();
        for hop in path.hops() {
            let Some((next, sent)) = self.step(tokens[tokens.len() - 1], hop, finder) else { break };
            tokens.push(next);
            hops.push(sent.unwrap_or_else(|| hop.clone()));
        }
        let layer_of = |token: u32| self.marks[token as usize].spot.map(|spot| spot.layer);
        let layer = layer_of(tokens[tokens.len() - 1]);
        let mut sent = Path::root();
        for (hop, token) in hops.iter().zip(&tokens[1..]) {
            let key = self.marks[*token as usize - 1]
                .spot
                .filter(|key| self.tree.has(token - 1, KEY) && Some(key.layer) == layer);
            match key.and_then(|key| self.old_names.get(&key)) {
                Some(old_name) => sent = renamed::old_path(old_name, sent),
                None => sent.push(hop.clone()),
            }
        }
        sent.extend(&path.hops()[hops.len()..]);
        (tokens, sent)
    }

    /// The notation of the value at those steps inside a default.
    fn notation_below<'p>(&self, mut id: Id, steps: impl Iterator<Item = Segment<'p>>) -> Option<Notation> {
        let graph = self.graph;
        let mut inherited = None;
        for step in steps {
            let section = Section::widest(graph, id);
            let slot = if let Segment::Key(key) = step { section.find(key, false) } else { None };
            inherited = graph.notation(id).or(section.notation).or(inherited).filter(|_| slot.is_none());
            id = match (step, slot, section.others) {
                (Segment::Index(index), ..) => graph.item_at(id, index)?,
                (_, Some(at), _) => section.slots[at].node?,
                (_, _, Others::Entries(_, value)) => value,
                _ => return None,
            };
        }
        graph.notation(id).or(inherited).filter(|_| graph.is_leaf(graph.core(id)))
    }

    /// The value that someone has written beside a default, and that makes the default break a rule.
    fn written_cause(&self, issue: &Issue, table: u32) -> Option<Spot> {
        let keys =
            self.tree.members(table).filter(|key| self.tree.is_object(table) && self.marks[*key as usize].is_field);
        let spot = |key: u32| {
            self.marks[key as usize + 1].spot.filter(|spot| !matches!(self.layers[spot.layer].kind, Kind::Defaults))
        };
        let written: Vec<_> = keys.filter_map(|key| Some((self.tree.text(key), spot(key)?))).collect();
        // The message of a computed argument names no field, so only a lone one is sure to be meant.
        if let ([(_, spot)], true) = (&written[..], issue.row.id.ends_with("-computed")) {
            return Some(*spot);
        }
        // The argument of these is a value, which may happen to be the name of a field.
        let has_literal =
            [&m::EQ, &m::NE, &m::PATTERN, &m::CONTAINS, &m::DOES_NOT_CONTAIN, &m::STARTS_WITH, &m::ENDS_WITH];
        let argument = issue.row.params.first().filter(|_| !has_literal.iter().any(|row| issue.is(row)));
        let other = argument.and_then(|name| issue.params().get(name)?.as_str());
        let when = issue.params().get(condition::WHEN);
        let is_named = |name: &str| other == Some(name) || when.is_some_and(|when| condition::tests_field(when, name));
        written.iter().find(|(name, _)| is_named(name)).map(|(_, spot)| *spot)
    }

    /// The next token on a path, and the step as its layer spells it if that is otherwise.
    fn step(&self, token: u32, hop: &Hop, finder: &mut Finder<'_>) -> Option<(u32, Option<Hop>)> {
        match (hop, self.tree.view(token)) {
            (Hop::Index(index), View::Object) => finder.step(token, &Hop::Key(index.to_string().into())),
            (_, View::Object) => {
                let (next, _) = finder.step(token, hop)?;
                let key = self.marks[next as usize - 1];
                let written = key.spot.map(|spot| self.layers[spot.layer].tree.text(spot.token));
                Some((next, written.filter(|name| key.aliases.contains(name)).map(|name| Hop::Key(name.into()))))
            }
            _ => finder.step(token, hop),
        }
    }

    /// The report of these issues, each with its source.
    pub fn report(&self, Placed { mut raw, spots }: Placed, masks: &LayeredMask<'_>) -> Report {
        let mut sources = HashMap::<_, Arc<Source>>::new();
        for (issue, (origin, spot)) in
            raw.issues_mut().iter_mut().zip(Origin::of_all(self, &spots).into_iter().zip(spots))
        {
            let Some((spot, of_key)) = spot else { continue };
            let layer = &self.layers[spot.layer];
            if let Some(name) = origin.source.or_else(|| layer.name.clone()) {
                let source = sources
                    .entry((spot.layer, name))
                    .or_insert_with_key(|(_, name)| Source::masked(name, || self.masked(spot.layer, masks)));
                issue.set_source(Arc::clone(source));
            }
            if let Some(location) = origin.location {
                issue.set_location(location);
            }
            if let Some(name) = origin.variable
                && !layer.has_secret_name(self.graph, spot.token)
            {
                issue.set_param("variable", name);
            }
            if let Some(Expansion::Whole(name)) = layer.expansion(spot.token)
                && !of_key
                && issue.params().get("variable").is_none()
            {
                issue.set_param("variable", name);
            }
        }
        masks.close(raw)
    }

    /// A layer's text, with all starred that is not known to be harmless, whether or not it has been overridden.
    fn masked(&self, at: usize, masks: &LayeredMask<'_>) -> Option<Redacted> {
        let layer = &self.layers[at];
        let mask = masks.layers[at].as_ref()?;
        let Kind::Variables(Some(dotenv)) = &layer.kind else { return Some(mask.text()) };
        let is_value = |token: &u32| {
            let is_scalar = !layer.tree.has(*token, KEY) && !layer.tree.view(*token).is_container();
            is_scalar || !layer.is_text(*token)
        };
        let values = layer.tree.extent(0).filter(is_value);
        let secret_names = values.clone().filter(|token| layer.has_secret_name(self.graph, *token));
        let secret_names: HashSet<_> = secret_names.map(|token| layer.tree.raw(token)).collect();
        let ours = values.filter(|token| !secret_names.contains(layer.tree.raw(*token)));
        let entries = ours.filter_map(|it| Some((it, dotenv.places.get(layer.tree.raw(it))?.clone())));
        Some(mask.dotenv(&dotenv.text, entries.collect()))
    }
}

/// The issues of a source that could not be read, each under its name.
pub(super) fn unread(raw: RawReport, name: Option<String>, graph: &Graph) -> Vec<Issue> {
    let mut report = raw.close_unparsed(graph);
    if let Some(name) = name {
        report.name_source(name);
        if let Some(source) = report.source.take() {
            for issue in &mut report.issues {
                issue.set_source(Arc::clone(&source));
            }
        }
    }
    report.issues
}
