//! The checks on one value that need no Rust type.

use crate::document::{Cursor, Kinds, View};
use crate::report::{Issue, Number};
use crate::rules::bounds::{Length, Op, Size};

pub(crate) enum Assertion {
    /// A bound on the value or length of values of these kinds.
    Bound(Kinds, Op, Number),
}

impl Assertion {
    #[inline]
    pub fn check(&self, cursor: &Cursor<'_>) -> Result<(), Issue> {
        match (self, cursor.view()) {
            (Self::Bound(Kinds::NUMBER, op, bound), View::Number(number)) => Size::Value(number).check(*op, *bound),
            (Self::Bound(Kinds::STRING, op, bound), View::Text(text)) => Size::Chars(text).check(*op, *bound),
            (Self::Bound(kinds, op, bound), view @ (View::Array | View::Object)) if kinds.has(view.kind()) => {
                Size::Counted(Length::items(cursor.count())).check(*op, *bound)
            }
            _ => Ok(()),
        }
    }
}
