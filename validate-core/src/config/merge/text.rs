//! Has the text of a variable read as a list or a table, where it [means](meaning) one.
//!
//! Only merging knows the type of each value, as a tag may be in another layer. So it notes the text that is to be
//! read otherwise, the layers are rewritten, and it starts again.

use super::{Entry, Given, Merger};
use crate::config::layer::{Kind, Layer, Spot};
use crate::config::merged::Weight;
use crate::config::sources;
use crate::document::embedded::items_between_commas;
use crate::document::text;
use crate::document::tree::VERBATIM;
use crate::document::{Kinds, View};
use crate::gate::RawReport;
use crate::graph::Id;
use crate::graph::walk::Options;
use crate::prepare::meaning::{Meaning, SentText, Syntax, meaning};
use crate::prepare::{TextPlace, units};
use crate::report::Issue;
use crate::report::message as m;
use crate::validate::info::Notation;
use serde_json::Value;
use std::collections::HashMap;
use std::string::{String, ToString};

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
    let has_text = |layer: &Layer| layer.is_flat() || !layer.expansions.is_empty();
    for (at, layer) in layers.iter_mut().enumerate().filter(|(_, layer)| has_text(layer)) {
        layer.tree.substitute(max_depth, &|tree, token, levels, builder| {
            match rewrites.get(&Spot { layer: at, token }) {
                Some(Rewrite::Json { text, .. }) => _ = tree.embed_as(token, text, VERBATIM, levels, builder),
                Some(Rewrite::Split) => tree.split(token, levels, builder),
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
        let rewrite = match self.text_meaning(id, text, Some(Options::DEFAULT)) {
            Meaning::AsJson(text) => Rewrite::Json { text, is_from_file: given.is_file },
            // As one item, it is refused for its comma.
            Meaning::Items if self.is_list_of_sizes(id) && units::has_comma_in_size(text) => {
                Rewrite::Json { text: Value::from_iter([text]).to_string(), is_from_file: given.is_file }
            }
            Meaning::Items if !later.is_empty() && !given.is_file => Rewrite::Split,
            // Lines are not split, as one item may be a certificate. Nor are they added up to one duration.
            Meaning::Items if items_between_commas(text).any(|item| item.contains('\n')) => {
                return self.note(Weight::Warning, given.spot, None, Issue::of(&m::LINES_IN_ITEM));
            }
            Meaning::Items if !self.are_items_read_here(id, text) => return,
            Meaning::Items if !given.is_file => Rewrite::Split,
            // The layer's own text is the path of the file.
            Meaning::Items => {
                Rewrite::Json { text: Value::from_iter(items_between_commas(text)).to_string(), is_from_file: true }
            }
            _ => return,
        };
        self.rewrites.insert(given.spot, rewrite);
    }

    /// What a variable's text means at a node. With `json`, that may be JSON.
    fn text_meaning(&self, id: Id, text: &str, json: Option<Options<'_>>) -> Meaning {
        self.meaning_at(id, self.notation(Some(id)), SentText { text, flags: 0 }, json)
    }

    pub(super) fn meaning_at(
        &self,
        id: Id,
        notation: Option<Notation>,
        sent: SentText<'_>,
        json: Option<Options<'_>>,
    ) -> Meaning {
        let syntax = Syntax {
            json,
            lists: true,
            #[cfg(feature = "query")]
            form: None,
            is_layer: true,
        };
        meaning(self.graph, &TextPlace { notation, ..self.place(id) }, sent, &syntax)
    }

    fn is_list_of_sizes(&self, list: Id) -> bool {
        let own = self.graph.item_at(list, 0).and_then(|item| self.graph.notation(item));
        own.or(self.item_notation(Some(list))) == Some(Notation::ByteSize)
    }

    /// Whether some item of a list between commas means what only the merge can read. Decoding splits any other list.
    fn are_items_read_here(&self, list: Id, text: &str) -> bool {
        let inherited = self.item_notation(Some(list));
        items_between_commas(text).enumerate().any(|(index, text)| {
            let Some(id) = self.graph.item_at(list, index) else { return false };
            let meaning = || self.meaning_at(id, None, SentText { text, flags: 0 }, None);
            self.graph.notation(id).or(inherited).is_some()
                || matches!(
                    meaning(),
                    Meaning::Duration(_) | Meaning::Size(_) | Meaning::RelativePath | Meaning::Variant(_)
                )
        })
    }

    /// No variant of an untagged enum is chosen before the layers are merged, so the kinds of them all count.
    fn place(&self, id: Id) -> TextPlace {
        TextPlace { kinds: self.graph.kinds(id), ..TextPlace::of(self.graph, id) }
    }

    /// Whether text for this node is split at its commas.
    pub(super) fn is_list(&self, id: Id) -> bool {
        self.place(id).is_list()
    }

    /// Whether empty text for this node can be a list: it is one, or an untagged enum that has one.
    pub(super) fn may_be_empty_list(&self, id: Id) -> bool {
        self.is_list(id) || self.graph.kinds(id).has(Kinds::ARRAY) && !self.graph.is_leaf(self.graph.core(id))
    }

    /// Whether this is an empty variable that its field has no use for.
    pub(super) fn is_unset(&self, node: Option<Id>, value: Spot, is_file: bool) -> bool {
        let is_unset = |id: Id| matches!(self.text_meaning(id, "", None), Meaning::Unset);
        self.is_empty_variable(value) && (is_file || node.is_some_and(is_unset))
    }

    pub(super) fn is_empty_variable(&self, value: Spot) -> bool {
        matches!(self.view(value), View::Text(""))
            && self.layers[value.layer].is_variable(value.token)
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
