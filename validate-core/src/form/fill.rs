//! Copies what may be shown of a document into the entries of a form.

use super::Source;
use super::entries::Entries;
use super::input::Place;
use crate::document::View;
use crate::document::tree::{BARE, Dialect, KEY, Tree};
use crate::gate::Mask;
use crate::report::message as m;
use crate::report::{Issue, Path, Report};
use std::string::{String, ToString};
use std::vec::Vec;

/// How many rows a form keeps past a list's `max`, so that the person can choose which of them to delete.
const SPARE_ROWS: usize = 100;

/// A key or a row's number, unless that is hidden, and the token of its value.
type Member = (Option<String>, u32);

pub(super) struct Filler<'a> {
    pub entries: &'a mut Entries,
    pub tree: &'a Tree<'a>,
    pub mask: &'a Mask<'a>,
    pub source: Source,
    /// An issue for each list that has lost rows.
    pub cuts: Report,
}

impl Filler<'_> {
    /// Fills an entry with the value at `token`.
    pub fn fill(&mut self, entry: usize, place: &Place, token: u32) {
        let tree = self.tree;
        self.entries.all[entry].is_open =
            place.is_secret() && self.mask.is_known_to_be_open(token) && self.has_value(token);
        match tree.view(token) {
            View::Object => {
                self.entries.all[entry].is_group = tree.dialect == Dialect::Query;
                let members = tree.members(token).map(|key| (self.mask.input_text(key), key + 1));
                let mut members: Vec<_> = members.collect();
                if place.is_list() {
                    self.number_rows(place, &mut members);
                }
                self.members(entry, place, members, place.is_list());
            }
            // An array in a `serde_json::Value` has rows too, though no type says so.
            View::Array if place.is_list() || place.is_opaque() && place.below("0").1.is_known() => {
                let number = |at, item| tree.sent_number(token, item).unwrap_or(at).to_string();
                let members = tree.members(token).enumerate().map(|(at, item)| (Some(number(at, item)), item));
                self.members(entry, place, members.collect(), true);
            }
            View::Array => tree.members(token).for_each(|item| self.fill(entry, place, item)),
            View::Null => {}
            _ => self.scalar(entry, place, token),
        }
    }

    fn scalar(&mut self, entry: usize, place: &Place, token: u32) {
        let is_secret = place.is_secret() && !self.entries.all[entry].is_open;
        let mut text = if place.is_file() || is_secret { None } else { self.mask.input_text(token) };
        if self.tree.dialect == Dialect::Query && self.tree.has(token, BARE) && place.is_checkbox() {
            text = text.map(|_| "on".into());
        }
        let is_withheld = text.is_none() && self.has_value(token);
        // A lone value passes for a list of itself.
        let row = place.is_list().then(|| self.entries.find_or_add(entry, "0".into()));
        for entry in row.into_iter().chain([entry]) {
            self.entries.all[entry].values.extend(text.clone());
            self.entries.all[entry].is_withheld |= is_withheld;
        }
    }

    fn members(&mut self, entry: usize, place: &Place, mut members: Vec<Member>, is_list: bool) {
        self.drop_excess_rows(entry, place, &mut members);
        for (key, token) in members {
            let Some(key) = key else {
                if self.has_value(token) {
                    self.entries.all[entry].is_withheld = true;
                    self.entries.all[entry].has_hidden_keys = true;
                }
                continue;
            };
            let (key, below) = place.below(&key);
            let member = self.entries.find_or_add(entry, key.clone());
            let (values_before, cuts_before) = (self.entries.all[member].values.len(), self.cuts.len());
            self.fill(member, &below, token);
            for cut in &mut self.cuts.issues[cuts_before..] {
                let step = match key.parse::<usize>() {
                    Ok(number) if is_list => Path::root().join(number),
                    _ => Path::root().join(&key),
                };
                *cut = cut.clone().under(step);
            }
            let is_item_of_input = is_list && !self.tree.view(token).is_container();
            if is_item_of_input {
                let added = self.entries.all[member].values[values_before..].to_vec();
                self.entries.all[entry].values.extend(added);
            }
            if self.entries.all[member].is_withheld && (is_item_of_input || place.is_secret() || place.is_opaque()) {
                self.entries.all[entry].is_withheld = true;
            }
        }
    }

    /// Gives the next numbers to the rows that were sent under a word, as in `rows[new1][name]`. The list is refused for
    /// those, and comes back with all its rows, under names that it takes.
    fn number_rows(&self, place: &Place, members: &mut [Member]) {
        let numbers = members.iter().filter_map(|(key, _)| key.as_ref()?.parse::<usize>().ok());
        let mut free = numbers.max().map_or(0, |last| last.saturating_add(1))..usize::MAX;
        let row = place.below(&free.start.to_string()).1;
        for (key, token) in members {
            let Some(key) = key.as_mut().filter(|key| key.parse::<usize>().is_err()) else { continue };
            // Another variant may be a map or a struct, and `rows[name]` is a field of a row, not a row.
            let is_read = !place.is_opaque() && place.below(key).1.is_known();
            let is_row = row.is_input() || row.is_known() && self.tree.is_object(*token);
            if !is_read
                && is_row
                && let Some(number) = free.next()
            {
                *key = number.to_string();
            }
        }
    }

    /// Keeps a sender from making a page of any size. A stored value keeps all its rows, or saving it would delete some.
    fn drop_excess_rows(&mut self, entry: usize, place: &Place, members: &mut Vec<Member>) {
        if members.len() <= SPARE_ROWS || self.source == Source::Stored {
            return;
        }
        let Some(kept) = place.max_rows().map(|max| max.saturating_add(SPARE_ROWS)) else { return };
        // The fields beside a flattened map are no rows of it.
        let fields = if place.is_list() { Vec::new() } else { place.keys() };
        let mut rows = 0;
        members.retain(|(key, _)| {
            let is_field = key.as_ref().is_some_and(|key| fields.contains(&place.below(key).0));
            rows += usize::from(!is_field);
            is_field || rows <= kept
        });
        if rows > kept && !core::mem::replace(&mut self.entries.all[entry].is_cut_short, true) {
            self.cuts.push(Issue::with(&m::TOO_MANY_ROWS, kept));
        }
    }

    /// Whether anything at or below the token is more than a blank input.
    fn has_value(&self, token: u32) -> bool {
        let tree = self.tree;
        tree.extent(token).filter(|index| !tree.has(*index, KEY)).any(|index| match tree.view(index) {
            View::Null | View::Text("") | View::Array | View::Object => false,
            // In a form that was sent, it stands for a box of which nothing came.
            View::Bool(_) => tree.dialect != Dialect::Query,
            _ => true,
        })
    }
}
