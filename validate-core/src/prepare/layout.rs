//! What `direct` needs to know of a type, worked out once for the life of the program.
//!
//! Each part is made when an input first names it, so that no `Deserialize` is probed for a field that is never sent.

use super::forms::implied_entries;
use super::meaning::{Form, Meaning, SentText, Syntax, meaning};
use super::place::{Around, TextPlace};
use crate::document::Kinds;
use crate::document::dates::DateKind;
use crate::document::edit::Implied;
use crate::document::names::NameTable;
use crate::graph::memo::Memo;
use crate::graph::{Clause, Graph, Id, Object, Property, Rest};
use crate::validate::info::Field;
use std::boxed::Box;
use std::string::String;
use std::sync::OnceLock;
use std::vec::Vec;

pub(super) struct Layout {
    pub graph: &'static Graph,
    pub root: Slot,
    /// By node, so that a recursive struct has one. `None` for a struct that needs the tree.
    structs: Vec<OnceLock<Option<Box<Struct>>>>,
}

/// Where one value goes.
pub(super) struct Slot {
    pub place: TextPlace,
    pub kind: SlotKind,
    /// Whether there is an `Option` between the slot and its core.
    pub is_option: bool,
    /// What the empty text means in a query, a form and a submission. To find that out, the type has to be asked.
    empty: [OnceLock<Meaning>; 3],
}

pub(super) enum SlotKind {
    /// One text.
    Scalar,
    /// The slots of a tuple's items, and that of a list's.
    List(Vec<LazySlot>, Option<Box<LazySlot>>),
    /// The slot of its values.
    Map(Box<LazySlot>),
    /// See [`Layout::fields`].
    Struct,
    /// An enum with content, a patch, or a container without a description.
    NeedsTree,
}

pub(super) struct LazySlot {
    id: Id,
    around: Around,
    date: Option<DateKind>,
    slot: OnceLock<Slot>,
}

/// A struct's own fields, and those of the structs that are flattened into it.
#[derive(Default)]
pub(super) struct Struct {
    names: NameTable,
    /// For each name, its position in `fields`.
    positions: Vec<usize>,
    pub fields: Vec<(&'static Property, LazySlot)>,
    /// The values of a flattened map, which takes all other names.
    pub others: Option<LazySlot>,
    /// Whether serde would copy the value of an unknown name, only to drop it.
    pub drops_unknown: bool,
    implied: OnceLock<Vec<(usize, Implied)>>,
}

impl Layout {
    #[inline]
    pub fn of(graph: &'static Graph) -> &'static Self {
        static LAYOUTS: Memo<usize, Layout> = Memo::new();
        let address = core::ptr::from_ref(graph).addr();
        LAYOUTS.get(address, address, || Self {
            graph,
            root: Slot::new(graph, graph.root, Around::default(), None),
            structs: graph.nodes.iter().map(|_| OnceLock::new()).collect(),
        })
    }

    /// The fields of a slot whose kind is `Struct`.
    #[inline]
    pub fn fields(&self, slot: &Slot) -> Option<&Struct> {
        let id = slot.place.core;
        self.structs[id].get_or_init(|| Struct::new(self.graph, id).map(Box::new)).as_deref()
    }
}

impl LazySlot {
    fn new(id: Id, around: Around, date: Option<DateKind>) -> Self {
        Self { id, around, date, slot: OnceLock::new() }
    }

    #[inline]
    pub fn get(&self, graph: &Graph) -> &Slot {
        self.slot.get_or_init(|| Slot::new(graph, self.id, self.around, self.date))
    }
}

impl Slot {
    /// `date` is that of a rule on the list or the map around it.
    fn new(graph: &Graph, id: Id, around: Around, date: Option<DateKind>) -> Self {
        let mut place = TextPlace { around, date, ..TextPlace::of(graph, id) };
        let (mut inside, mut inner_date) = (around, date);
        let mut is_option = false;
        let mut has_two_dates = false;
        for (id, node) in graph.chain(id) {
            has_two_dates |= node.moment.is_some() && place.date.is_some() && node.moment != place.date;
            place.date = place.date.or(node.moment);
            // A field's `date` rule holds for its value and its items, but not for fields inside those.
            inner_date = node.moment.or(inner_date).filter(|_| node.derived().is_none());
            is_option |= matches!(node.clauses.last(), Some(Clause::Optional(_)));
            inside = inside.inside(graph, id);
            if id == place.core {
                break;
            }
        }
        let lazy = |id: &Id| LazySlot::new(*id, inside, inner_date);
        let kind = if has_two_dates {
            SlotKind::NeedsTree
        } else if graph.is_leaf(place.core) {
            let takes_text = place.kinds.has(Kinds::STRING | Kinds::NUMBER | Kinds::BOOLEAN);
            if takes_text { SlotKind::Scalar } else { SlotKind::NeedsTree }
        } else {
            match graph[place.core].clauses.last() {
                Some(Clause::Tagged(tagged)) if tagged.tag().is_none() && place.kinds.has(Kinds::STRING) => {
                    SlotKind::Scalar
                }
                Some(Clause::Array { prefix, rest, .. }) => {
                    SlotKind::List(prefix.iter().map(lazy).collect(), rest.as_ref().map(lazy).map(Box::new))
                }
                Some(Clause::Map { key, value, .. }) if has_plain_keys(graph, *key) => {
                    SlotKind::Map(Box::new(lazy(value)))
                }
                Some(Clause::Object(_)) if graph[place.core].derived().is_some() => SlotKind::Struct,
                _ => SlotKind::NeedsTree,
            }
        };
        Self { place, kind, is_option, empty: Default::default() }
    }

    /// What the empty text means here, if lists are not split.
    pub fn empty(&self, graph: &Graph, form: Option<Form>) -> &Meaning {
        let at = form.map_or(0, |form| 1 + form as usize);
        let syntax = Syntax { form, ..Syntax::PLAIN };
        self.empty[at].get_or_init(|| meaning(graph, &self.place, SentText { text: "", flags: 0 }, &syntax))
    }
}

/// Whether the keys need no conversion beforehand, as those that are not strings do where serde buffers.
fn has_plain_keys(graph: &Graph, key: Id) -> bool {
    !graph.buffers || graph.kinds(key).has(Kinds::STRING)
}

impl Struct {
    fn new(graph: &'static Graph, id: Id) -> Option<Self> {
        let Some(Clause::Object(object)) = graph[id].clauses.last() else { return None };
        let drops_unknown = object.has_flattened() && object.rest == Rest::Ignored;
        let mut this = Self { drops_unknown, ..Self::default() };
        this.add(graph, object, true)?;
        // With both `page` and `page[size]` declared, only a search tells where a name leads.
        let is_ambiguous = |name: &str| name.match_indices(['[', '.']).any(|(at, _)| this.field(&name[..at]).is_some());
        let has_ambiguous_name = this.names.iter().any(is_ambiguous);
        (!has_ambiguous_name).then_some(this)
    }

    /// `None` for a name that is there twice, and for any flattened field but a plain struct or one map.
    fn add(&mut self, graph: &'static Graph, object: &'static Object, is_outermost: bool) -> Option<()> {
        for property in object.properties.iter().filter(|property| !property.has(Field::SKIPPED)) {
            if !property.has(Field::FLATTENED) {
                for name in property.names() {
                    if self.names.add(name) < self.positions.len() {
                        return None;
                    }
                    self.positions.push(self.fields.len());
                }
                self.fields.push((property, LazySlot::new(property.node, Around::default(), None)));
                continue;
            }
            // serde shows a flattened field all the names that those before it have left.
            let slot = Slot::new(graph, property.node, Around::default(), None);
            if !is_outermost || slot.is_option || self.others.is_some() {
                return None;
            }
            match (slot.kind, graph[slot.place.core].clauses.last()) {
                (SlotKind::Map(values), _) => self.others = Some(*values),
                (SlotKind::Struct, Some(Clause::Object(inner))) => self.add(graph, inner, false)?,
                _ => return None,
            }
        }
        Some(())
    }

    /// The position of the field that takes a name.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn field(&self, name: &str) -> Option<usize> {
        Some(self.positions[self.names.get(name)?])
    }

    /// The fields for which a form means something by not sending them.
    pub fn implied(&self, graph: &Graph) -> &[(usize, Implied)] {
        self.implied.get_or_init(|| {
            let implied = |(at, (property, _)): (usize, &(&Property, LazySlot))| {
                let (_, implied): (String, _) = implied_entries(graph, property)?.pop()?;
                Some((at, implied))
            };
            self.fields.iter().enumerate().filter_map(implied).collect()
        })
    }
}
