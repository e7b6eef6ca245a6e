//! Gives each issue the source that it is about.

use super::layer::{self, Kind, Spot};
use super::merged::{Finding, Merged};
use super::origin::Origin;
use crate::decode::locate::{self, Finder};
use crate::document::tree::KEY;
use crate::document::{Kinds, View};
use crate::gate::{LayeredMask, RawReport, Redacted, Supply};
use crate::graph::Graph;
use crate::report::message as m;
use crate::report::source::Source;
use crate::report::{Hop, Issue, Path, Report, Segment};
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
    /// Finds the issues of the merged tree in the layers. `lead` begins the name of a variable, if any are read.
    pub fn trace(&self, mut raw: RawReport, lead: Option<&str>) -> Placed {
        let mut finder = Finder::new(&self.tree);
        let spots = raw.issues_mut().iter_mut().map(|issue| self.trace_one(issue, lead, &mut finder)).collect();
        Placed { raw, spots }
    }

    fn trace_one(&self, issue: &mut Issue, lead: Option<&str>, finder: &mut Finder<'_>) -> Option<(Spot, bool)> {
        let hops = issue.path.hops();
        let mut path = Path::root();
        let mut token = 0;
        for hop in hops {
            let Some((next, sent)) = self.step(token, hop, finder) else { break };
            token = next;
            path.push(sent.unwrap_or_else(|| hop.clone()));
        }
        let rest = &hops[path.hops().len()..];
        let mark = self.marks[token as usize];
        let is_exact = rest.is_empty();
        let is_left_out = self.tree.is_object(token) && !is_exact && !issue.path.has_secret_key();
        let name = issue.path.segments().nth(path.hops().len());
        let mut fields = self.absent_from(token).map(|absent| absent.property);
        let field = fields.find(|property| Some(Segment::Key(&property.name)) == name);
        path.extend(rest);
        let kind = mark.spot.map(|spot| &self.layers[spot.layer].kind);
        let is_variable = matches!(kind, Some(Kind::Variables(_)));
        // A list comes whole from one layer, so no other can add to an item.
        let is_in_list = issue.path.segments().any(|step| matches!(step, Segment::Index(_)));
        if issue.is(&m::MISSING)
            && !issue.path.is_root()
            && (!is_in_list || is_variable && is_left_out)
            && mark.supply != Supply::OwnFile
            && let Some(lead) = lead
        {
            let is_table = field.is_some_and(|field| self.graph.kinds(field.node) == Kinds::OBJECT);
            if let Some(name) = supplier(lead, &issue.path, is_table) {
                issue.set_param("variable", name);
            }
        }
        issue.path = path;
        let is_merged_root = token == 0 && self.tree.is_object(0);
        let is_missing = is_left_out && issue.is(&m::MISSING);
        if is_left_out && field.is_some() && !is_missing {
            issue.set_param("default", true);
            issue.set_source(Source::masked("default", || None));
            return None;
        }
        // What is missing is to be added to a file's table, or to an item wherever that came from.
        let has_room = matches!(kind, Some(Kind::File)) || is_in_list && !is_variable;
        if is_merged_root || is_missing && !has_room {
            return None;
        }
        mark.spot.map(|spot| (spot, is_exact && locate::points_at_key(issue)))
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
            let Some((spot, _)) = spot else { continue };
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

/// The variable that would supply a missing value.
pub(super) fn supplier(lead: &str, path: &Path, is_table: bool) -> Option<String> {
    let key = |step| match step {
        Segment::Key(key) if key.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-')) => Some(key.into()),
        Segment::Index(index) => Some(index.to_string()),
        _ => None,
    };
    let keys: Vec<String> = path.segments().map(key).collect::<Option<_>>()?;
    Some(layer::variable(lead, keys.iter().map(|key| &**key).chain(is_table.then_some("*"))))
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
