//! What the text of a variable stands for, where that is not a string.
//!
//! Only merging knows the type of each value, as a tag may be in another layer. So it notes the text that is to be
//! read otherwise, the layers are rewritten, and it starts again.

use super::{Entry, Given, Merger};
use crate::config::layer::{Kind, Layer, Spot};
use crate::config::merged::Weight;
use crate::config::{section, sources};
use crate::decode::{embedded, lists};
use crate::document::embedded::is_meant_as_json;
use crate::document::json::{self, numeral::is_numeral};
use crate::document::text;
use crate::document::tree::{Builder, Dialect};
use crate::document::{Kinds, View};
use crate::gate::RawReport;
use crate::graph::Id;
use crate::graph::walk::{Options, Walker};
use crate::report::Issue;
use crate::report::message as m;
use serde_json::Value;
use std::collections::HashMap;
use std::string::{String, ToString};
use std::vec::Vec;

pub(super) enum Rewrite {
    Json {
        text: String,
        is_from_file: bool,
    },
    /// Items between commas.
    Split,
}

pub(super) fn rewrite(layers: &mut [Layer], rewrites: &HashMap<Spot, Rewrite>, max_depth: usize) {
    for (spot, rewrite) in rewrites {
        if let Rewrite::Json { text, is_from_file: true } = rewrite {
            let layer = &mut layers[spot.layer];
            layer.embedded_files.insert(layer.tree.span(spot.token), text.len());
        }
    }
    for (at, layer) in layers.iter_mut().enumerate().filter(|(_, layer)| layer.is_flat()) {
        layer.tree.substitute(max_depth, &|tree, token, levels, builder| {
            match rewrites.get(&Spot { layer: at, token }) {
                Some(Rewrite::Json { text, .. }) => tree.embed(token, text, levels, builder),
                Some(Rewrite::Split) => lists::list(tree, token, levels, builder),
                None => return false,
            }
            true
        });
        layer.secret_names.take();
    }
}

impl<'a> Merger<'a> {
    /// Notes the last of the values that is no table, if it is text to be read otherwise. `content` is that of the file
    /// that the very last one names.
    pub(super) fn reread(&mut self, id: Id, values: &[Given], content: Option<&str>) {
        let Some(at) = values.iter().rposition(|given| !matches!(self.view(given.spot), View::Object)) else { return };
        let given = values[at];
        let later = &values[at + 1..];
        if !self.is_text(given.spot) || !matches!(self.view(given.spot), View::Text(_)) {
            return;
        }
        let is_merged = |later: &Given| {
            let kinds = self.graph.kinds(id);
            kinds.has(Kinds::OBJECT) || kinds.has(Kinds::ARRAY) && self.is_numbered(later.spot)
        };
        if !later.iter().all(is_merged) {
            return;
        }
        let read = (given.is_file && !later.is_empty()).then(|| self.content(given.spot).unwrap_or_default());
        let text = read.as_deref().or(content).unwrap_or(self.text(given.spot));
        let rewrite = match self.json_for(id, text) {
            Some(text) => Rewrite::Json { text, is_from_file: given.is_file },
            None if !later.is_empty() && !given.is_file && self.is_list(id) => Rewrite::Split,
            None => return,
        };
        self.rewrites.insert(given.spot, rewrite);
    }

    /// Whether text for this node is split at its commas.
    pub(super) fn is_list(&self, id: Id) -> bool {
        let kinds = self.graph.kinds(id);
        kinds.has(Kinds::ARRAY) && !kinds.has(Kinds::STRING)
    }

    /// Whether empty text for this node can be a list: it is one, or an untagged enum that has one.
    pub(super) fn may_be_empty_list(&self, id: Id) -> bool {
        self.is_list(id) || self.graph.kinds(id).has(Kinds::ARRAY) && !self.graph.is_leaf(self.graph.core(id))
    }

    /// The JSON that text stands for at this node, unless it is to stay text.
    fn json_for(&self, id: Id, text: &str) -> Option<String> {
        let graph = self.graph;
        let kinds = self.graph.kinds(id);
        // Nothing tells such a type that the text has no type of its own, so each reading has to be tried.
        let core = &graph[graph.core(id)];
        let asks_for_anything = kinds.has(Kinds::STRING)
            && kinds.has(Kinds::ARRAY)
            && graph.is_leaf(graph.core(id))
            && core.typed.as_ref().is_some_and(|typed| !typed.is_known);
        let is_json = is_meant_as_json(text);
        if !(is_json || asks_for_anything || text == "null") {
            return None;
        }
        let mut builder = Builder::new(1);
        builder.text(text, 0, 0..0);
        let tree = builder.finish(Dialect::Env);
        let walker = Walker::new(graph, &tree, Options::DEFAULT);
        let wants_json = |id: Id| is_json && embedded::wants_json(&walker, id, &walker.cursor(0), text);
        if text.trim_start().starts_with('{') && !kinds.has(Kinds::OBJECT) {
            let is_lone_item = section::item(graph, id, 0).is_some_and(wants_json);
            return (is_lone_item && json::parse(text.into(), usize::MAX).is_ok()).then(|| std::format!("[{text}]"));
        }
        if wants_json(id) {
            return Some(text.into());
        }
        if walker.fits(id, &walker.root()) || is_json {
            return None;
        }
        let fits = |json: &String| {
            json::parse(json.into(), 1).is_ok_and(|tree| {
                let walker = Walker::new(graph, &tree, Options::DEFAULT);
                walker.fits(id, &walker.root())
            })
        };
        let string = |item: &str| Value::from(item).to_string();
        let typed = |item: &str| match item {
            _ if is_numeral(item) || matches!(item, "true" | "false" | "null") => item.into(),
            _ => string(item),
        };
        let list = |write: &dyn Fn(&str) -> String| {
            std::format!("[{}]", text.split(',').map(str::trim).map(write).collect::<Vec<_>>().join(","))
        };
        let lists = asks_for_anything.then(|| [list(&string), list(&typed)]).filter(|_| !text.is_empty());
        [typed(text)].into_iter().chain(lists.into_iter().flatten()).find(fits)
    }

    /// Whether this is an empty variable that its field has no use for.
    pub(super) fn is_unset(&self, node: Option<Id>, value: Spot, is_file: bool) -> bool {
        // A `deserialize_with` function may make 0 of an empty string.
        let is_read_as_number = |id: Id| {
            let is_number =
                |inner: &Id| self.graph.kinds(*inner).without(Kinds::NUMBER | Kinds::BOOLEAN) == Kinds::NONE;
            self.graph[self.graph.core(id)].inner.first().is_some_and(is_number)
                && self.graph[id].field().is_some_and(|field| field.has(crate::validate::info::Field::CUSTOM_READER))
        };
        let is_refused = |id: Id| !self.is_list(id) && (!self.fits(id, value) || is_read_as_number(id));
        self.is_empty_variable(value) && (is_file || node.is_some_and(is_refused))
    }

    pub(super) fn is_empty_variable(&self, value: Spot) -> bool {
        matches!((&self.layers[value.layer].kind, self.view(value)), (Kind::Variables(_), View::Text("")))
            && self.is_text(value)
    }

    /// Warns where `APP_CERT_FILE` gives a field that is a path, as the file's text is then taken for the path.
    pub(super) fn note_path_from_file(&mut self, entry: &Entry<'_, '_>, spot: Spot) {
        let layer = &self.layers[spot.layer];
        let typed = entry.slot.and_then(|slot| self.graph[self.graph.core(slot.node?)].typed.as_ref());
        if typed.is_some_and(|typed| typed.leaf == crate::validate::shape::LeafKind::Path)
            && matches!(layer.kind, Kind::Variables(_))
            && !layer.has_secret_name(self.graph, spot.token)
        {
            let name = layer.carrier(spot.token);
            let plain = name.get(..name.len() - "_FILE".len()).unwrap_or(name);
            self.note(Weight::Warning, spot, None, Issue::with(&m::PATH_FROM_FILE, plain.to_string()));
        }
    }

    /// Reads the file that a value names. The files of one layer share its limit on size.
    pub(super) fn content(&mut self, spot: Spot) -> Result<String, RawReport> {
        let path = self.text(spot);
        let capacity = self.settings.capacity;
        // Opening a pipe that happens to lie in the folder would wait for ever.
        let is_special = || std::fs::metadata(path).is_ok_and(|metadata| !metadata.is_file());
        if matches!(self.layers[spot.layer].kind, Kind::Secrets) && is_special() {
            return Err(Issue::with(&m::IO, "it is not a regular file").into());
        }
        text::check_size(self.read[spot.layer], capacity)?;
        let content = self.files.entry(path.into()).or_insert_with(|| sources::value_in(path, capacity)).clone()?;
        self.read[spot.layer] += content.len();
        text::check_size(self.read[spot.layer], capacity).map(|()| content)
    }
}
