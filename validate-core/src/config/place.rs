//! Gives each issue the source that it is about.

use super::layer::{self, Kind, Spot};
use super::merged::{Finding, Merged};
use super::origin::Origin;
use crate::decode::locate::{self, Finder};
use crate::document::tree::{ANCHORED, KEY};
use crate::document::{Kinds, View};
use crate::gate::{self, Mask, Redacted, SECRET_KEY};
use crate::graph::Graph;
use crate::graph::walk::{Options, Walker};
use crate::report::message as m;
use crate::report::source::Source;
use crate::report::{Hop, Issue, Path, Report, Segment};

use std::collections::{HashMap, HashSet};
use std::string::{String, ToString};
use std::sync::Arc;
use std::vec::Vec;

/// An issue, and the value or the key that it is about.
pub(super) type Placed = (Issue, Option<(Spot, bool)>);

impl Finding {
    pub fn placed(self) -> Placed {
        let of_key = locate::points_at_key(&self.issue);
        (self.issue, Some((self.spot, of_key)))
    }
}

impl Merged {
    /// Finds the issues of the merged tree in the layers. `lead` begins the name of a variable, if any are read.
    pub fn trace(&self, issues: impl Iterator<Item = Issue>, lead: Option<&str>) -> Vec<Placed> {
        let mut finder = Finder::new(&self.tree);
        issues.map(|issue| self.trace_one(issue, lead, &mut finder)).collect()
    }

    fn trace_one(&self, mut issue: Issue, lead: Option<&str>, finder: &mut Finder<'_>) -> Placed {
        let hops = issue.path.hops();
        let mut path = Path::root();
        let mut token = 0;
        for hop in hops {
            let Some((next, sent)) = self.step(token, hop, finder) else { break };
            let key = self.tree.is_object(token).then(|| self.marks[next as usize - 1]);
            let is_hidden = key.is_some_and(|key| key.is_secret && !key.is_field);
            token = next;
            path.push(if is_hidden { Hop::Key(SECRET_KEY.into()) } else { sent.unwrap_or_else(|| hop.clone()) });
        }
        let rest = &hops[path.hops().len()..];
        let mark = self.marks[token as usize];
        let is_exact = rest.is_empty();
        let is_left_out = self.tree.is_object(token) && !is_exact && !issue.path.has_secret_key();
        let name = issue.path.segments().nth(path.hops().len());
        let mut fields = self.absent_from(token).map(|absent| absent.property);
        let field = fields.find(|property| Some(Segment::Key(&property.name)) == name);
        for hop in rest {
            // Below a value from a file, only the names of fields are known to be no part of it.
            let is_hidden = mark.is_secret && matches!(hop, Hop::Key(key) if !self.graph.has_field_named(key));
            path.push(if is_hidden { Hop::Key(SECRET_KEY.into()) } else { hop.clone() });
        }
        let kind = mark.spot.map(|spot| &self.layers[spot.layer].kind);
        let is_variable = matches!(kind, Some(Kind::Variables(_)));
        // A list comes whole from one layer, so no other can add to an item.
        let is_in_list = issue.path.segments().any(|step| matches!(step, Segment::Index(_)));
        if issue.is(&m::MISSING)
            && (!is_in_list || is_variable && is_left_out)
            && !mark.is_secret
            && let Some(lead) = lead
        {
            let is_table = field.is_some_and(|field| self.graph.kinds(field.node) == Kinds::OBJECT);
            if let Some(name) = supplier(lead, &issue.path, is_table) {
                issue.set_param("variable", name);
            }
        }
        issue.path = path;
        let is_secret = || self.tree.extent(token).any(|token| self.marks[token as usize].is_secret);
        // A YAML alias may repeat a secret from a place that has been overridden.
        let is_secret = || is_secret() || self.tree.has(token, ANCHORED) && self.graph.may_hold_secret();
        if !is_left_out && is_secret() {
            issue = gate::redact(issue);
        }
        let is_merged_root = token == 0 && self.tree.is_object(0);
        let spot = match mark.spot.filter(|_| !is_merged_root) {
            _ if is_left_out && field.is_some() && !issue.is(&m::MISSING) => {
                issue.set_param("default", true);
                issue.set_source(Source::masked("default", || None));
                None
            }
            // What is missing is to be added to a file's table, or to an item wherever that came from.
            spot if is_left_out && issue.is(&m::MISSING) => {
                spot.filter(|_| matches!(kind, Some(Kind::File)) || is_in_list && !is_variable)
            }
            spot => spot,
        };
        let of_key = is_exact && locate::points_at_key(&issue);
        (issue, spot.map(|spot| (spot, of_key)))
    }

    /// The next token on a path, and the step as its layer spells it if that is otherwise.
    fn step(&self, token: u32, hop: &Hop, finder: &mut Finder<'_>) -> Option<(u32, Option<Hop>)> {
        match (hop, self.tree.view(token)) {
            (Hop::Index(index), View::Object) => finder.step(token, &Hop::Key(index.to_string().into())),
            // An unknown key that looks like a mistyped secret has been starred.
            (Hop::Key(name), View::Object) if &**name == SECRET_KEY => {
                let is_odd =
                    |key: &u32| self.marks[*key as usize].is_unknown && self.tree.text(*key).contains([':', '=', ' ']);
                self.tree.members(token).find(is_odd).map(|key| (key + 1, None))
            }
            (_, View::Object) => {
                let next = finder.step(token, hop).map(|(next, _)| next).or_else(|| self.starred_entry(token, hop))?;
                let key = self.marks[next as usize - 1];
                let written = key.spot.map(|spot| self.layers[spot.layer].tree.text(spot.token));
                Some((next, written.filter(|name| key.aliases.contains(name)).map(|name| Hop::Key(name.into()))))
            }
            _ => finder.step(token, hop),
        }
    }

    /// The value of the key whose password has been starred in a path, unless several keys then look the same.
    fn starred_entry(&self, table: u32, hop: &Hop) -> Option<u32> {
        let Hop::Key(shown) = hop else { return None };
        if !gate::has_password(shown) {
            return None;
        }
        let mut keys = self.tree.members(table).filter(|key| gate::starred(self.tree.text(*key)) == **shown);
        let key = keys.next()?;
        keys.next().is_none().then_some(key + 1)
    }

    /// The report of these issues, each with its source. It ends at `limit`.
    pub fn report(&self, mut placed: Vec<Placed>, limit: usize) -> Report {
        let mut report = Report { truncated: placed.len() > limit, ..Report::new() };
        placed.truncate(limit);
        let (issues, spots): (Vec<_>, Vec<_>) = placed.into_iter().unzip();
        report.issues = issues;
        for issue in &mut report.issues {
            issue.path = gate::shown_path(&issue.path);
        }
        for (at, layer) in self.layers.iter().enumerate() {
            if matches!(layer.kind, Kind::File)
                && self.graph.holds_secret(self.graph.root)
                && spots.iter().flatten().any(|(spot, _)| spot.layer == at)
            {
                let walker = Walker::new(self.graph, &layer.tree, Options::DEFAULT);
                Mask::new(&walker, &report).star_keys(&mut report);
            }
        }
        let mut sources = HashMap::<_, Arc<Source>>::new();
        for (at, (origin, spot)) in Origin::of_all(self, &spots).into_iter().zip(&spots).enumerate() {
            let Some((spot, _)) = spot else { continue };
            let name = origin.source.or_else(|| self.layers[spot.layer].name.clone());
            let source = name.map(|name| {
                let source = sources
                    .entry((spot.layer, name))
                    .or_insert_with_key(|(_, name)| Source::masked(name, || self.masked(spot.layer, &report)));
                Arc::clone(source)
            });
            let issue = &mut report.issues[at];
            if let Some(source) = source {
                issue.set_source(source);
            }
            if let Some(location) = origin.location {
                issue.set_location(location);
            }
            let is_shown = !self.spells_secret(*spot);
            if let Some(name) = origin.variable.filter(|_| is_shown) {
                issue.set_param("variable", name);
            }
        }
        report
    }

    /// A layer's text, with all starred that is not known to be harmless, whether or not it has been overridden.
    fn masked(&self, at: usize, report: &Report) -> Option<Redacted> {
        let layer = &self.layers[at];
        let walker = Walker::new(self.graph, &layer.tree, Options::DEFAULT);
        match &layer.kind {
            Kind::File => Some(Mask::new(&walker, report).text()),
            Kind::Variables(Some(dotenv)) => {
                let is_value = |token: &u32| {
                    let is_scalar = !layer.tree.has(*token, KEY) && !layer.tree.view(*token).is_container();
                    is_scalar || !layer.is_text(*token)
                };
                let values = layer.tree.extent(0).filter(is_value);
                let spelled = values.clone().filter(|token| self.spells_secret(Spot { layer: at, token: *token }));
                let spelled: HashSet<_> = spelled.map(|token| layer.tree.raw(token)).collect();
                let ours = values.filter(|token| !spelled.contains(layer.tree.raw(*token)));
                let entries = ours.filter_map(|it| Some((it, dotenv.places.get(layer.tree.raw(it))?.clone())));
                Some(Mask::new(&walker, report).dotenv(&dotenv.text, entries.collect()))
            }
            _ => None,
        }
    }
}

/// The variable that would supply a missing value.
fn supplier(lead: &str, path: &Path, is_table: bool) -> Option<String> {
    let key = |step| match step {
        Segment::Key(key) if key.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-')) => Some(key.into()),
        Segment::Index(index) => Some(index.to_string()),
        _ => None,
    };
    let keys: Vec<String> = path.segments().map(key).collect::<Option<_>>()?;
    Some(layer::variable(lead, keys.iter().map(|key| &**key).chain(is_table.then_some("*"))))
}

/// The issues of a source that could not be read, each under its name.
pub(super) fn unread(mut report: Report, name: Option<String>, graph: &Graph) -> Vec<Issue> {
    gate::close_report(&mut report, graph);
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
