//! The graph of what a type's `Serialize` writes. Only export reads it.
//!
//! It is the graph of the input, in which each derived type is defined again as if it read what it writes. What we cannot
//! see into, such as a foreign type or a `with` module, is taken to write what it reads.

use super::erased::{self, ErasedFn};
use super::memo::Memo;
use super::{Clause, Graph, Id, Node};
use crate::collect::CollectVec;
use crate::document::Kinds;
use crate::report::WireName;
use crate::validate::info::{Field, Presence, Serialization, Style, Tagging, TypeInfo, Variant, Writer};
use crate::validate::plan::Plan;
use std::boxed::Box;
use std::vec::Vec;

impl Graph {
    /// Each derived type has the same `Id` here as in [`Graph::of`].
    pub fn of_output<T: ?Sized, C: 'static, P: Plan<T, C>>() -> &'static Self {
        Self::output_of_erased_fn(erased::value::<T, C, P>)
    }

    #[cfg_attr(unoptimized, inline)]
    fn output_of_erased_fn(erased_fn: ErasedFn) -> &'static Self {
        static GRAPHS: Memo<usize, Graph> = Memo::new();
        GRAPHS.get(erased_fn as usize, erased_fn as usize, || {
            let mut graph = Self::build(erased_fn);
            // Whether a `Deserialize` is hand-written shows only while the nodes still describe the input.
            let derived = graph.types.iter().map(|(_, id)| *id).filter(|id| !graph.is_leaf(*id)).collect_vec();
            for id in derived {
                graph.define_as_written(id);
            }
            graph.is_output = true;
            graph.decide_secrets();
            graph
        })
    }

    #[cfg_attr(unoptimized, inline)]
    fn define_as_written(&mut self, id: Id) {
        let Some(info) = self[id].derived() else { return };
        let has_source = info.wraps_input || self[id].converts();
        match info.serialization.writer {
            Writer::AsRead if has_source => return,
            Writer::Unknown => return self.stand_for(id, None),
            Writer::AsRead | Writer::Derived => {}
        }
        let Some(typed) = self.nodes[id].typed.take() else { return };

        // The graph lives as long as the program does, and so may these.
        let fields: &[Field] = info.fields.iter().map(field_as_written).collect_vec().leak();
        let variants = (0..).zip(info.variants).map(|(index, variant)| variant_as_written(variant, index, fields));
        let mut variants = variants.collect_vec();
        let mut tagging = info.tagging;
        if let (Some(tag), [only]) = (info.serialization.tag, &mut variants[..]) {
            (tagging, only.wire) = (Tagging::Internal(tag), name_as_written(&only.wire, info.serialization));
        }
        let written = Box::leak(Box::new(TypeInfo { tagging, fields, variants: variants.leak(), ..*info }));

        let fields: Vec<_> = fields.iter().zip(typed.field_nodes.iter().copied()).collect_vec();
        for (field, node) in &fields {
            self.write_field_by(field.notes().serialization.writer, *node);
        }
        let Node { secrecy, is_in_secret, .. } = self[id];
        self.define(id, written, *typed, None, &fields);
        (self.nodes[id].secrecy, self.nodes[id].is_in_secret) = (secrecy, is_in_secret);
    }

    #[cfg_attr(unoptimized, inline)]
    fn write_field_by(&mut self, writer: Writer, id: Id) {
        let Some(field) = self[id].field() else { return };
        let (value, flags) = match writer {
            Writer::AsRead => return,
            Writer::Derived => {
                let reader = self[id].clauses.iter().find_map(Clause::alias);
                (reader.and_then(|reader| self[reader].inner.first().copied()), field.flags & !Field::CUSTOM_READER)
            }
            Writer::Unknown => (None, field.flags | Field::CUSTOM_READER),
        };
        self.stand_for(id, value);
        if let Some(typed) = &mut self.nodes[id].typed {
            typed.field = Some(Box::leak(Box::new(Field { flags, ..*field })));
        }
    }

    /// Gives a node the form of another, or else any form at all.
    #[cfg_attr(unoptimized, inline)]
    fn stand_for(&mut self, id: Id, other: Option<Id>) {
        let clause = match other {
            Some(other) => Clause::Same(other),
            None => Clause::Converted(self.add(Node::any())),
        };
        (self.nodes[id].kinds, self.nodes[id].clauses) = (Kinds::ALL, std::vec![clause]);
    }
}

#[cfg_attr(unoptimized, inline)]
fn name_as_written(read: &WireName, serialization: &Serialization) -> WireName {
    WireName { name: serialization.name.unwrap_or(read.name), aliases: &[], position: read.position }
}

/// The field with `SKIPPED` if it is never written, `DEFAULTED` if it is not always written, and `CUSTOM_READER` if a
/// function writes it.
#[cfg_attr(unoptimized, inline)]
fn field_as_written(field: &Field) -> Field {
    let serialization = field.notes().serialization;
    let presence = match serialization.presence {
        Presence::AsRead => field.flags & Field::SKIPPED,
        Presence::Always => 0,
        Presence::UnlessNone | Presence::Sometimes => Field::DEFAULTED,
        Presence::Never => Field::SKIPPED,
    };
    let writer = match serialization.writer {
        Writer::AsRead => field.flags & Field::CUSTOM_READER,
        Writer::Derived => 0,
        Writer::Unknown => Field::CUSTOM_READER,
    };
    let others = field.flags & !(Field::SKIPPED | Field::DEFAULTED | Field::CUSTOM_READER);
    Field { wire: name_as_written(&field.wire, serialization), flags: others | presence | writer, ..*field }
}

/// `fields` are those of all variants, as they are written.
#[cfg_attr(unoptimized, inline)]
fn variant_as_written(variant: &Variant, index: u32, fields: &[Field]) -> Variant {
    let serialization = variant.serialization;
    let mut written = fields.iter().filter(|field| field.variant == index && !field.has(Field::SKIPPED));
    let style = match variant.style {
        _ if serialization.writer == Writer::Unknown => Style::Opaque,
        Style::Unit | Style::Newtype => written.next().map_or(Style::Unit, |_| Style::Newtype),
        // An item that is left out moves those after it.
        Style::Tuple if written.any(|field| field.has(Field::DEFAULTED)) => Style::Opaque,
        style => style,
    };
    let skipped = match serialization.presence {
        Presence::AsRead => variant.skipped,
        presence => presence == Presence::Never,
    };
    Variant { wire: name_as_written(&variant.wire, serialization), style, skipped, other: false, ..*variant }
}
