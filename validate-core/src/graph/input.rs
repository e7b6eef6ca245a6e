//! One value of the document that is being walked, as the code of a user's type decodes it.

use super::erased::identity;
use super::walk::Walker;
use crate::collect::CollectVec;
use crate::document::de_error::{DeError, DeErrorKind};
use crate::document::reader::{BorrowSource, Reader};
use crate::document::tree::ABSENT;
use crate::document::{Cursor, View};
use crate::validate::shape::{InputValue, Reflect};
use serde_core::de::DeserializeSeed;
use std::boxed::Box;
use std::vec::Vec;

/// A value in the document that is being walked.
#[derive(Clone)]
pub(crate) struct Input<'a> {
    pub(super) walker: &'a Walker<'a>,
    pub(super) cursor: Cursor<'a>,
    /// Whether it is read from its JSON text, which is quicker but does not tell why it is refused.
    pub(super) streams: bool,
}

impl<'a> Input<'a> {
    pub fn new(walker: &'a Walker<'a>, cursor: Cursor<'a>) -> Self {
        Self { walker, cursor, streams: false }
    }

    fn to(&self, index: u32) -> Self {
        Self { walker: self.walker, cursor: self.cursor.to(index), streams: false }
    }

    #[inline(never)]
    fn into_reader(self) -> Reader<'a, 'a> {
        self.reader()
    }

    #[inline(always)]
    pub(super) fn reader(&self) -> Reader<'a, 'a> {
        let tree = self.cursor.tree();
        if self.streams {
            return Reader::of_json(tree.raw(self.cursor.index), false, usize::MAX);
        }
        Reader::of_tree(self.cursor.clone(), BorrowSource::Tree(tree))
    }
}

/// Out of line, so that the code for each type is only a call.
#[inline(never)]
fn finish(reader: &mut Reader<'_, '_>) -> Option<DeError> {
    reader.finish()
}

impl<'a> InputValue<'a> for Input<'a> {
    type Error = DeError;

    fn unavailable() -> DeError {
        DeError::new(DeErrorKind::Unavailable)
    }

    fn read<S: DeserializeSeed<'a>>(self, seed: S) -> Result<Box<S::Value>, DeError> {
        let mut reader = self.into_reader();
        let value = match seed.deserialize(&mut reader) {
            Ok(value) => Box::new(value),
            Err(refusal) => return Err(reader.fail(refusal)),
        };
        match finish(&mut reader) {
            None => Ok(value),
            Some(refusal) => Err(refusal),
        }
    }

    fn is_absent(&self) -> bool {
        self.cursor.index == ABSENT
    }

    fn is_null(&self) -> bool {
        self.cursor.tree().is_null(self.cursor.index)
    }

    fn items(self) -> Result<Vec<Self>, DeError> {
        // A lone value that passes for a list is made one before it gets here.
        let items = matches!(self.cursor.view(), View::Array).then(|| self.cursor.members());
        Ok(items.ok_or_else(Self::unavailable)?.map(|item| self.to(item)).collect_vec())
    }

    fn entries(self) -> Result<Vec<(Self, Self)>, DeError> {
        let keys = matches!(self.cursor.view(), View::Object).then(|| self.cursor.members());
        Ok(keys.ok_or_else(Self::unavailable)?.map(|key| (self.to(key), self.to(key + 1))).collect_vec())
    }

    fn fields<T: Reflect<C>, C: 'static>(self) -> Result<(usize, Vec<Self>), DeError> {
        self.fields_of(identity::<T, C>()).ok_or_else(Self::unavailable)
    }
}

impl Input<'_> {
    #[cfg_attr(unoptimized, inline)]
    fn fields_of(self, identity: (usize, &str)) -> Option<(usize, Vec<Self>)> {
        let walker = self.walker;
        let (variant, cursors) = walker.fields(walker.graph.known(identity)?, &self.cursor)?;
        Some((variant, cursors.into_iter().map(|cursor| Self { walker, cursor, streams: false }).collect_vec()))
    }
}
