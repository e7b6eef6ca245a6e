//! Tells of each part of a multipart body whether it is text, JSON or a file, by its headers and by the type.

use super::disposition::Disposition;
use crate::document::de_error::TypeHint;
use crate::document::edit::Edits;
use crate::document::formats::query::{CHARSET, Query, Sent};
use crate::document::tree::{EMBEDDED, Tree};
use crate::document::{Cursor, Kinds, Scalar, View};
use crate::graph::walk::{Options, Walker};
use crate::graph::{Graph, Id};
use crate::prepare::expand;
use crate::validate::upload::{SentFile, Upload};
use encoding_rs::{Encoding, UTF_8};
use mime::Mime;
use std::vec::Vec;

pub(super) struct Part {
    pub disposition: Disposition,
    pub content_type: Option<Mime>,
    pub content: Vec<u8>,
    /// How many bytes of a file were passed over, after its content.
    pub unread: usize,
}

/// The parts as the pairs of any other form.
pub(super) fn query(graph: &Graph, parts: Vec<Part>) -> Query {
    let label = parts.iter().find(|part| part.disposition.name.text(UTF_8) == CHARSET);
    let encoding = label.and_then(|part| Encoding::for_label_no_replacement(&part.content));
    let encoding = encoding.map_or(UTF_8, Encoding::output_encoding);
    let pair = |part: Part| {
        // This is how a browser writes the line breaks in a name.
        let name = part.disposition.name.text(encoding).replace("%0D", "\r").replace("%0A", "\n");
        let sent = part.read(graph, graph.node_named(&name), encoding)?;
        Some((name, sent))
    };
    Query(parts.into_iter().filter_map(pair).collect())
}

impl Part {
    /// `None` for a file input in which nothing is chosen.
    fn read(mut self, graph: &Graph, node: Option<Id>, of_form: &'static Encoding) -> Option<Sent> {
        let file_name = self.disposition.file_name.as_ref().map(|name| name.text(of_form));
        let is_upload = node.is_some_and(|id| graph.takes_files(id));
        let is_json =
            self.content_type.as_ref().is_some_and(|it| it.subtype() == mime::JSON || it.suffix() == Some(mime::JSON))
                && !is_upload
                && self.unread == 0
                && node.map_or(file_name.is_none(), |id| {
                    graph.kinds(id).has(Kinds::OBJECT | Kinds::ARRAY)
                        && !wants_bytes(graph, graph.core(graph.item_of(id).unwrap_or(id)))
                });
        if is_upload || file_name.is_some() && !is_json {
            let file_name = file_name.unwrap_or_default();
            if file_name.is_empty() && self.content.is_empty() && self.unread == 0 {
                return None;
            }
            let essence = self.content_type.as_ref().map_or("application/octet-stream", Mime::essence_str);
            self.content.splice(..0, Upload::head(&file_name, essence, self.unread));
            return Some(Sent::File(self.content));
        }
        let encoding = match self.content_type.as_ref().and_then(|kind| kind.get_param(mime::CHARSET)) {
            Some(label) => Encoding::for_label_no_replacement(label.as_str().as_bytes()),
            None => Some(if is_json { UTF_8 } else { of_form }),
        };
        Some(match encoding.and_then(|it| it.decode_without_bom_handling_and_without_replacement(&self.content)) {
            Some(text) if is_json => Sent::Json(text.trim_start_matches('\u{feff}').into()),
            Some(text) => Sent::Text(text.into()),
            None => Sent::Undecodable(encoding.unwrap_or(UTF_8).name()),
        })
    }
}

fn wants_bytes(graph: &Graph, id: Id) -> bool {
    let is_foreign = graph[id].typed.as_ref().is_some_and(|typed| !typed.is_known);
    is_foreign && graph.probed(id).is_some_and(|probed| probed.want == Some(TypeHint::BYTES))
}

/// Reads the parts of a JSON type, and leaves a file that is sent for a type other than `Upload` only its content.
pub(super) fn unpack(graph: &Graph, tree: &mut Tree<'_>, options: Options<'_>) {
    tree.allow_gaps();
    expand::json(graph, tree, options, &|tree, index| tree.has(index, EMBEDDED));
    unwrap_files(graph, tree, options);
}

/// The same, for a decoder that reads JSON in any text.
pub(super) fn unpack_all(graph: &Graph, tree: &mut Tree<'_>, options: Options<'_>) {
    unpack(graph, tree, options);
    expand::json_everywhere(graph, tree, options);
}

fn unwrap_files(graph: &Graph, tree: &mut Tree<'_>, options: Options<'_>) {
    if !(0..tree.len() as u32).any(|index| matches!(tree.view(index), View::Bytes(_))) {
        return;
    }
    let mut edits = Edits::default();
    let visit = |id: Id, cursor: &Cursor<'_>, ()| {
        if let View::Bytes(value) = cursor.view()
            && wants_bytes(graph, id)
        {
            let content = SentFile::of(value).map(|file| Scalar::Bytes(file.content.into()));
            edits.replaced.extend(content.map(|content| (cursor.index, content)));
        }
    };
    Walker::new(graph, tree, options).survey(false, (), visit, |_, ()| {});
    edits.apply(tree);
}
