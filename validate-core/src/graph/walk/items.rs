//! Runs the rules that hold items against one another, where some items of a collection are refused.
//!
//! The items that decode are read as one shorter collection, and the field's rules run on that. `Step::Decoded` gives each
//! issue its item's position as it was sent, and tells `count` how many items may yet turn out to match.

use super::{Pass, Walker};
use crate::document::Cursor;
use crate::graph::Id;
use crate::validate::sink::Step;
use std::vec::Vec;

impl Walker<'_> {
    /// For each item of a list, whether it has been checked along with the others. Empty if none has.
    pub(super) fn items_together(&self, item_node: Id, list: &Cursor<'_>, pass: Pass<'_>) -> Vec<bool> {
        if !pass.compares_items() {
            return Vec::new();
        }
        let mut members = Vec::new();
        for item in list.items() {
            // A lone value that passes for a list has no token of its own.
            members
                .push((item.index != list.index && self.decodes_alone(item_node, &item, pass)).then_some(item.index));
        }
        self.check_together(list, &members, pass)
    }

    /// The same for the entries of a map. `is_last` tells whether no later entry has the same key.
    pub(super) fn entries_together(
        &self,
        [key_node, value_node]: [Id; 2],
        map: &Cursor<'_>,
        entries: &[(Cursor<'_>, Cursor<'_>)],
        is_last: &dyn Fn(&Cursor<'_>) -> bool,
        pass: Pass<'_>,
    ) -> Vec<bool> {
        if !pass.compares_items() {
            return Vec::new();
        }
        let mut members = Vec::new();
        for (key, value) in entries {
            let decodes =
                is_last(key) && self.decodes_alone(key_node, key, pass) && self.decodes_alone(value_node, value, pass);
            members.push(decodes.then_some(key.index));
        }
        self.check_together(map, &members, pass)
    }

    /// Whether serde can be expected to take this item, key or value.
    pub(super) fn decodes_alone(&self, id: Id, cursor: &Cursor<'_>, pass: Pass<'_>) -> bool {
        let is_known_bad = pass.known.is_some_and(|refusal| cursor.contains(refusal));
        !is_known_bad
            && !self.holds_denied(cursor)
            && self.try_fit(id, cursor, pass) == Ok(true)
            && self.can_afford(id, cursor)
    }

    /// `members` has the token of each member that decodes.
    fn check_together(&self, whole: &Cursor<'_>, members: &[Option<u32>], pass: Pass<'_>) -> Vec<bool> {
        let Some(typed) = pass.itemwise else { return Vec::new() };
        let mut tokens = Vec::new();
        let mut positions = Vec::new();
        let mut is_checked = Vec::new();
        for (position, member) in members.iter().enumerate() {
            if let Some(token) = member {
                tokens.push(*token);
                positions.push(position);
            }
            is_checked.push(member.is_some());
        }
        let refused = u32::try_from(members.len() - tokens.len()).unwrap_or(u32::MAX);
        let own = pass.at.step(typed.step_out_of_context(pass.at));
        let at = own.step(Step::Decoded(&positions, refused));
        let has_run = typed.run(self, &whole.only(tokens, false), Some(&at), pass.parent).is_ok();
        if has_run { is_checked } else { Vec::new() }
    }
}

impl Pass<'_> {
    /// Whether the collection belongs to a field with such a rule. A patch has only some of a map's entries.
    fn compares_items(&self) -> bool {
        let field = self.itemwise.and_then(|typed| typed.field);
        !self.is_merged && field.is_some_and(|field| field.notes().compares_items)
    }
}
