//! Which keys a table has by its type, and which of the layers' entries belong to the variant that holds.

use super::layer::{Kind, Layer, Spot, run_start};
use crate::document::Kinds;
use crate::document::de_error::TypeHint;
pub(super) use crate::document::formats::env::letters;
use crate::graph::{Case, Clause, Graph, Id, Property, Rest, Tagged};
use crate::prepare::variant_spelled;
use crate::validate::info::{Field, Notation, Tagging};
use std::string::String;
use std::vec::Vec;

/// How many enums and flattened fields are followed for one table. A type may contain itself in place.
const FUEL: usize = 256;

/// A key that a type reads.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    /// `None` if the type has no description of the value.
    pub node: Option<Id>,
    pub property: Option<&'static Property>,
    /// Whether it belongs to a flattened `Option`, or to a variant that no tag has chosen.
    pub is_tentative: bool,
    /// The advice of the deprecated flattened field that it belongs to.
    pub deprecated: Option<&'static str>,
    /// The enum whose tag it is.
    pub tag_of: Option<&'static Tagged>,
}

impl Slot {
    fn bare(name: &'static str) -> Self {
        Self { name, aliases: &[], node: None, property: None, is_tentative: false, deprecated: None, tag_of: None }
    }

    fn of_case(case: &Case) -> Self {
        let wire = &case.variant.wire;
        Self { aliases: wire.aliases, node: Some(case.content), ..Self::bare(wire.name) }
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        core::iter::once(self.name).chain(self.aliases.iter().copied())
    }

    /// Each `renamed_from` of its field.
    pub fn old_names(&self) -> &'static [&'static str] {
        self.property.and_then(|property| property.field).map_or(&[], |field| field.notes().renamed_from)
    }

    /// The old name that a key is, unless it is a present one.
    pub fn old_name(&self, key: &str, is_caseless: bool) -> Option<&'static str> {
        let is_key = |name: &str| is_same_key(name, key, is_caseless);
        self.old_names().iter().copied().find(|name| is_key(name)).filter(|_| !self.names().any(is_key))
    }
}

pub(super) fn is_same_key(name: &str, key: &str, is_caseless: bool) -> bool {
    name == key || is_caseless && letters(name).eq(letters(key))
}

/// The variant that the text of a variable names in another case. `#[serde(other)]` takes any text as it is.
pub(super) fn respelled_tag(tagged: &Tagged, text: &str) -> Option<&'static str> {
    variant_spelled(&tagged.accepted_names(), text).filter(|_| tagged.cases.iter().all(|case| !case.variant.other))
}

#[derive(Default)]
pub(super) struct Section {
    pub slots: Vec<Slot>,
    pub others: Others,
    /// Whether the type refuses the keys that it does not know.
    pub is_closed: bool,
    /// The notation of the values of its map, where a flattened field or a variant states it.
    pub notation: Option<Notation>,
}

/// What a type does with the keys that have no slot.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Others {
    #[default]
    Unknown,
    /// They are a map's, with these nodes for the key and the value.
    Entries(Id, Id),
    /// There is no telling.
    Opaque,
}

impl Section {
    /// All the keys that its slots are set under.
    pub fn names(&self) -> Vec<&str> {
        self.slots.iter().flat_map(Slot::names).collect()
    }

    /// Every key that a table of this node may have, in any variant.
    pub fn widest(graph: &'static Graph, id: Id) -> Self {
        let mut finder =
            Finder { graph, layers: &[], text: &|_| None, keys: None, section: Self::default(), fuel: FUEL };
        finder.add(id, false);
        finder.section
    }

    /// What the type reads in the table with these keys, which are in the order of their layers. Those of a variant that has
    /// been replaced are taken out. `text` gives the text of a value.
    pub fn of(
        graph: &'static Graph,
        id: Option<Id>,
        layers: &[Layer],
        keys: &mut Vec<Spot>,
        text: &dyn Fn(Spot) -> Option<String>,
    ) -> Self {
        let Some(id) = id else { return Self { others: Others::Opaque, ..Self::default() } };
        let mut finder = Finder { graph, layers, text, keys: Some(keys), section: Self::default(), fuel: FUEL };
        finder.add(id, false);
        finder.section
    }

    pub fn find(&self, key: &str, is_caseless: bool) -> Option<usize> {
        let among = |is_same: &dyn Fn(&str) -> bool| self.slots.iter().position(|slot| slot.names().any(is_same));
        among(&|name| name == key)
            .or_else(|| among(&|name| is_caseless && letters(name).eq(letters(key))))
            .or_else(|| self.slots.iter().position(|slot| slot.old_name(key, is_caseless).is_some()))
    }

    /// Whether a value under this key has any use. The content of a unit variant has none.
    fn reads(&self, graph: &Graph, layers: &[Layer], key: Spot) -> bool {
        match self.slot_of(layers, key) {
            Some(at) => self.slots[at].node.is_none_or(|id| graph.kinds(id) != Kinds::NULL),
            None => self.others != Others::Unknown,
        }
    }

    fn slot_of(&self, layers: &[Layer], key: Spot) -> Option<usize> {
        let layer = &layers[key.layer];
        let text = layer.tree.text(key.token);
        let is_caseless = layer.is_caseless(key.token);
        match self.find(text, is_caseless) {
            None if is_caseless => self.find(text.strip_suffix("_file")?, true),
            found => found,
        }
    }
}

/// A layer has named another variant than the layers before it.
#[derive(Clone, Copy)]
struct Switch<V> {
    old: V,
    /// The last layer to name the old variant.
    old_layer: usize,
    /// The first layer to name the new one after that.
    first: usize,
}

struct Finder<'a> {
    graph: &'static Graph,
    layers: &'a [Layer],
    text: &'a dyn Fn(Spot) -> Option<String>,
    /// `None` if all variants are wanted.
    keys: Option<&'a mut Vec<Spot>>,
    section: Section,
    fuel: usize,
}

impl Finder<'_> {
    /// `is_shared` if the node is flattened, so that the table has other keys than its own.
    fn add(&mut self, id: Id, is_shared: bool) {
        let first = self.section.slots.len();
        self.add_keys(id, is_shared);
        let is_choice = matches!(self.graph[self.graph.core(id)].clauses[..], [Clause::Choice(_)]);
        let is_tentative = is_choice || is_shared && self.graph.is_optional(id);
        let flattened = if is_shared { self.graph[id].field() } else { None };
        let deprecated = flattened.and_then(|field| field.notes().deprecated);
        for slot in &mut self.section.slots[first..] {
            slot.deprecated = slot.deprecated.or(deprecated);
            slot.is_tentative |= is_tentative;
        }
    }

    fn add_keys(&mut self, outermost: Id, is_shared: bool) {
        let graph = self.graph;
        let id = self.graph.core(outermost);
        self.fuel = self.fuel.saturating_sub(1);
        let clause = if self.fuel == 0 || graph.is_leaf(id) { None } else { graph[id].clauses.last() };
        match clause {
            Some(Clause::Object(object)) => {
                self.section.is_closed |= object.rest == Rest::Refused && !is_shared;
                let read = || object.properties.iter().filter(|property| !property.has(Field::SKIPPED));
                self.section.slots.extend(read().filter(|property| !property.has(Field::FLATTENED)).map(|property| {
                    let aliases = property.field.map_or(&[][..], |field| field.wire.aliases);
                    Slot { aliases, node: Some(property.node), property: Some(property), ..Slot::bare(&property.name) }
                }));
                // An enum comes last, as it has to know which keys are not its own.
                let is_enum = |id| matches!(graph[graph.core(id)].clauses[..], [Clause::Tagged(_) | Clause::Choice(_)]);
                for enums in [false, true] {
                    let flattened = read().filter(|property| property.has(Field::FLATTENED));
                    for inner in flattened.filter(|inner| is_enum(inner.node) == enums) {
                        self.add(inner.node, true);
                    }
                }
            }
            Some(Clause::Map { key, value, .. }) => {
                self.section.others = Others::Entries(*key, *value);
                self.section.notation = graph.notation(outermost);
            }
            Some(Clause::Tagged(tagged)) => match tagged.tag() {
                Some(tag) => self.tagged(id, tagged, tag, is_shared),
                None => self.external(tagged.cases.iter().map(Slot::of_case).collect(), is_shared),
            },
            Some(Clause::Choice(choice)) => self.untagged(id, &choice.branches, is_shared),
            _ => match graph.is_leaf(id).then(|| graph.probed(id)?.want).flatten() {
                Some(TypeHint::Struct(names)) => self.section.slots.extend(names.iter().copied().map(Slot::bare)),
                Some(TypeHint::Enum(names)) => {
                    self.external(names.iter().copied().map(Slot::bare).collect(), is_shared)
                }
                _ if graph.kinds(id) == Kinds::NULL => {}
                _ => self.section.others = Others::Opaque,
            },
        }
    }

    /// Takes out the keys of the enum with these slots that `is_replaced` picks.
    fn replace(&mut self, is_replaced: impl Fn(Spot) -> bool, own: &Section, is_shared: bool) {
        let layers = self.layers;
        let outer = &self.section;
        let is_own =
            |key: Spot| outer.slot_of(layers, key).is_none() && (!is_shared || own.slot_of(layers, key).is_some());
        if let Some(keys) = &mut self.keys {
            keys.retain(|key| !(is_replaced(*key) && is_own(*key)));
        }
    }

    /// The variant that the last layer names, and how it took the place of another.
    fn last_named<V: PartialEq>(&self, variant: impl Fn(Spot) -> Option<V>) -> Option<(V, Option<Switch<V>>)> {
        let mut named = self.keys.as_ref()?.iter().rev().filter_map(|key| Some((variant(*key)?, key.layer)));
        let (last, mut first) = named.next()?;
        for (other, layer) in named {
            if other != last && layer != first {
                let first = run_start(self.layers, first).max(layer + 1);
                return Some((last, Some(Switch { old: other, old_layer: layer, first })));
            }
            first = layer;
        }
        Some((last, None))
    }

    fn external(&mut self, slots: Vec<Slot>, is_shared: bool) {
        let variants = Section { slots, ..Section::default() };
        if let Some((_, Some(switch))) = self.last_named(|key| variants.slot_of(self.layers, key)) {
            self.replace(|key| key.layer < switch.first, &variants, is_shared);
        }
        self.section.slots.extend(variants.slots);
        // A key that names no variant is a fault, which decoding reports.
        self.section.others = if is_shared { self.section.others } else { Others::Opaque };
    }

    fn tagged(&mut self, id: Id, tagged: &'static Tagged, tag: &'static str, is_shared: bool) {
        let own = Section { slots: std::vec![Slot::bare(tag)], ..Section::default() };
        let found = self.last_named(|key| {
            own.slot_of(self.layers, key)?;
            let name = (self.text)(key).filter(|name| !name.is_empty())?;
            let is_text = self.layers[key.layer].is_text(key.value().token);
            let name = respelled_tag(tagged, &name).filter(|_| is_text).unwrap_or(&name);
            let named = tagged.cases.iter().position(|case| case.names().any(|known| known == name));
            Some(named.or_else(|| tagged.cases.iter().position(|case| case.variant.other)))
        });
        if let Some((new, Some(Switch { old, old_layer, first }))) = found {
            let (graph, layers) = (self.graph, self.layers);
            let [old, new] = [old, new].map(|case| Some(Section::widest(graph, tagged.cases[case?].content)));
            let reads =
                |variant: &Option<Section>, key| variant.as_ref().is_some_and(|it| it.reads(graph, layers, key));
            let is_default = |layer: usize| matches!(layers[layer].kind, Kind::Defaults);
            // A layer between the two tags names no variant. Its key goes with the old one only if that reads it, and
            // a default takes no key from the variant that was asked for.
            let is_replaced = |key: Spot| {
                let is_for_new = is_default(old_layer) && !is_default(key.layer) && reads(&new, key);
                key.layer <= old_layer || key.layer < first && reads(&old, key) && !is_for_new
            };
            self.replace(is_replaced, &Section::widest(graph, id), is_shared);
        }
        let first_slot = self.section.slots.len();
        if matches!(tagged.tagging, Tagging::Internal(_)) {
            self.section.slots.extend(own.slots);
        }
        match found {
            Some((Some(case), _)) => self.add(tagged.cases[case].content, is_shared),
            _ => {
                let first = self.section.slots.len();
                for case in &tagged.cases {
                    self.add(case.content, true);
                }
                for slot in self.section.slots[first..].iter_mut() {
                    slot.is_tentative = true;
                }
            }
        }
        for slot in self.section.slots[first_slot..].iter_mut().filter(|slot| slot.name == tag) {
            slot.tag_of = Some(tagged);
        }
    }

    /// Without a tag, a layer means the variants that know most of its keys. It replaces the layers before it if they
    /// meant none of those.
    fn untagged(&mut self, id: Id, branches: &[Id], is_shared: bool) {
        let graph = self.graph;
        let layers = self.layers;
        let tables = branches.iter().copied().filter(|id| graph.kinds(*id).has(Kinds::OBJECT));
        let Some(keys) = self.keys.as_deref() else { return tables.for_each(|id| self.add(id, true)) };
        let shapes: Vec<_> = tables.map(|id| (id, Section::widest(graph, id))).collect();
        let mut meant: Vec<_> = (0..shapes.len()).collect();
        let mut first = 0;
        for keys in keys.chunk_by(|a, b| a.layer == b.layer) {
            let known = |section: &Section| keys.iter().filter(|key| section.slot_of(layers, **key).is_some()).count();
            let most = shapes.iter().map(|(_, section)| known(section)).max().unwrap_or(0);
            let fits = |at: &usize| known(&shapes[*at].1) == most || shapes[*at].1.others != Others::Unknown;
            meant.retain(fits);
            if meant.is_empty() {
                meant = (0..shapes.len()).filter(fits).collect();
                first = keys[0].layer;
            }
        }
        let is_whole = |(_, section): &&(Id, Section)| {
            let given: Vec<_> =
                keys.iter().filter(|key| key.layer >= first).filter_map(|key| section.slot_of(layers, *key)).collect();
            let is_needed = |property: &Property| property.required && !graph.is_optional(property.node);
            section
                .slots
                .iter()
                .enumerate()
                .all(|(at, slot)| given.contains(&at) || !slot.property.is_some_and(is_needed))
        };
        let mut meant = meant.iter().map(|at| &shapes[*at]);
        match meant.clone().find(is_whole).or_else(|| meant.next()) {
            Some((branch, _)) => {
                self.replace(|key| key.layer < first, &Section::widest(graph, id), is_shared);
                self.add(*branch, is_shared);
            }
            None => self.section.others = Others::Opaque,
        }
    }
}
