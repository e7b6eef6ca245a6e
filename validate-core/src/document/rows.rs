//! Lists in a form whose rows are numbered with gaps, as they are after one was deleted.
//!
//! A query's tree has no text of its own. So a row's number is kept there, as `[2]`, where its span finds it through
//! every later edit of the tree.

use super::tree::{Dialect, SPARSE, Tree, VERBATIM};
use super::view::View;
use crate::sort;
use std::vec::Vec;

impl Tree<'_> {
    /// Lets each object whose keys are all numbers pass for a list.
    pub fn allow_gaps(&mut self) {
        for index in 0..self.len() as u32 {
            if self.is_object(index)
                && !self.has(index, VERBATIM)
                && self.flat_list(index).is_none()
                && let Some(rows) = self.numbered(index)
            {
                self.set_token(index, SPARSE, self.span(index));
                for (number, row) in rows {
                    self.keep_number(row, number);
                }
            }
        }
    }

    /// An object's values with their numbers, in the order of those. `None` unless each key is another number.
    pub fn numbered(&self, object: u32) -> Option<Vec<(usize, u32)>> {
        let row = |key| Some((self.text(key).parse().ok()?, key + 1));
        let mut rows = self.members(object).map(row).collect::<Option<Vec<_>>>()?;
        sort::by(&mut rows, Ord::cmp);
        rows.is_sorted_by(|a, b| a.0 < b.0).then_some(rows)
    }

    pub fn keep_number(&mut self, row: u32, number: usize) {
        let start = self.source.len();
        self.source.to_mut().push_str(&std::format!("[{number}]"));
        self.set_token(row, self.token(row).flags, start..self.source.len());
    }

    /// The number that the sender gave a list's item, if it may be another than its position.
    pub fn sent_number(&self, list: u32, item: u32) -> Option<usize> {
        // What is made out of one value has the span of that value.
        let is_row = matches!(self.view(list), View::Array) && self.span(list) != self.span(item);
        (self.dialect == Dialect::Query && is_row).then(|| self.raw(item).trim_matches(['[', ']']).parse().ok())?
    }
}
