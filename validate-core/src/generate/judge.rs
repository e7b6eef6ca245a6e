//! The decoder, as the search and the shrinking ask it about a document.

use crate::report::Issue;
use serde_json::Value;
use std::rc::Rc;
use std::vec::Vec;

/// Gives the issues of a document.
pub(super) type Judge = Rc<dyn Fn(&Value) -> Vec<Issue>>;

/// A document that the decoder has seen, with its one issue if it is to have one.
#[derive(Clone, Debug)]
pub(super) struct Found {
    pub json: Value,
    pub issue: Option<Issue>,
}
