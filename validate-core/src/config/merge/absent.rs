//! The fields of a table that no layer gives.

use super::{Given, Merger};
use crate::config::defaults::Inherited;
use crate::config::merged::{Absent, Weight};
use crate::config::section::{Others, Section, Slot, letters};
use crate::document::Kinds;
use crate::document::de_error::TypeHint;
use crate::document::tree::{KEY, VERBATIM};
use crate::gate::Sensitive;
use crate::graph::{Clause, Graph, Id};
use crate::report::message as m;
use crate::report::{Issue, Param, Segment};
use crate::validate::info::Field;
use serde_json::Value;
use std::vec::Vec;

/// Whether the node is a struct with named fields, with the derive or without.
fn is_struct(graph: &Graph, id: Id) -> bool {
    let core = graph.core(id);
    if graph.is_leaf(core) {
        graph.probed(core).is_some_and(|probed| matches!(probed.want, Some(TypeHint::Struct(_))))
    } else {
        matches!(graph[core].clauses[..], [Clause::Object(_)])
    }
}

impl Merger<'_> {
    /// Notes a field that the table at `table` lacks. A required section is added empty, so that its own fields take
    /// their defaults, or are asked for by name.
    pub(super) fn leave_out(&mut self, table: u32, slot: &Slot) {
        let Some(property) = slot.property else { return };
        let graph = self.graph;
        let id = property.node;
        // An empty section could choose a variant, and a type may require itself.
        let is_safe = |above: &Slot| !above.is_tentative && above.node != slot.node;
        if !(property.required && graph.kinds(id) == Kinds::OBJECT && graph.is_table(id) && is_struct(graph, id))
            || slot.is_tentative
            || !self.trail.iter().flatten().all(is_safe)
        {
            return self.absent.push(Absent { table, property });
        }
        self.string(None, slot.name, KEY | VERBATIM);
        self.mark_key(Some(slot), false);
        self.path.push(Segment::Key(slot.name));
        self.trail.push(Some(*slot));
        self.inherited = None;
        self.table(slot.node, &[]);
        self.trail.pop();
        self.path.pop();
    }

    /// serde uses the default of a table only if none of it is given. Warns of the values that this has changed.
    pub(super) fn note_lost_defaults(
        &mut self,
        id: Id,
        tables: &[Given],
        section: &Section,
        absent: &[&Slot],
        given: &[&str],
    ) {
        let graph = self.graph;
        let Some(last) = tables.last() else { return };
        // A file that has a map means all of it, but a variable is about one entry.
        let is_map = matches!(section.others, Others::Entries(..)) && tables.iter().all(|it| self.is_text(it.spot));
        let is_enum = matches!(graph[graph.core(id)].clauses[..], [Clause::Tagged(_)]);
        if !is_map && (absent.is_empty() || !is_enum && !is_struct(graph, id)) {
            return;
        }
        let step = |inherited: Inherited, slot: &Option<Slot>| match slot {
            Some(Slot { property: Some(property), .. }) => inherited.field(graph, property),
            Some(slot) => inherited.part(slot.name),
            None => Inherited::Nothing,
        };
        let inherited = self.trail.iter().fold(Inherited::Nothing, step);
        if let [Clause::Tagged(tagged)] = &graph[graph.core(id)].clauses[..] {
            // Another variant owes nothing to the default.
            let key =
                tables.iter().flat_map(|it| self.members(it.spot)).filter(|key| Some(self.text(*key)) == tagged.tag());
            let tag = key.last().and_then(|key| self.tag(key)).map(|tag| Sensitive::new(Value::from(tag)));
            if tag.is_none() || tagged.tag().and_then(|name| inherited.part(name).known()) != tag {
                return;
            }
        }
        let is_lost = |slot: &&&Slot| {
            let Some(property) = slot.property else {
                // A struct without the derive does not tell what its own defaults are.
                return match inherited.part(slot.name) {
                    Inherited::Known(was, is_own_function) => !is_enum && is_own_function && !was.is_null(),
                    Inherited::Unknown => !is_enum,
                    Inherited::Nothing => false,
                };
            };
            if property.required && !graph.is_optional(property.node) && !graph.is_table(property.node) {
                // That is a fault.
                return false;
            }
            let own = match property.has(Field::DEFAULTED) {
                true => graph.stable_default(property.node),
                false => (!property.required || graph.is_optional(property.node)).then(|| Sensitive::new(Value::Null)),
            };
            match (inherited.part(slot.name), own) {
                (Inherited::Nothing, _) => false,
                (Inherited::Known(was, _), Some(own)) => was != own,
                (Inherited::Known(_, is_own_function), None) => is_own_function,
                (Inherited::Unknown, _) => true,
            }
        };
        let mut lost: Vec<Param> = absent.iter().filter(is_lost).map(|slot| slot.name.into()).collect();
        let is_given =
            |key: &str| section.find(key, false).is_some() || given.iter().any(|it| letters(it).eq(letters(key)));
        if is_map && inherited.known().is_some_and(|whole| whole.has_key_other_than(&is_given)) {
            // A default's keys may be secret.
            lost.push("*".into());
        }
        if !lost.is_empty() {
            self.note(Weight::Warning, last.spot, None, Issue::with(&m::LOST_DEFAULT, Param::List(lost)));
        }
    }
}
