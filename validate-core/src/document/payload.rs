//! An input that is ready to be decoded.

#[cfg(feature = "query")]
use super::formats::{flat::Flat, query::Query};
use super::text::{self, Capacity};
use super::tree::Tree;
use super::{json, value};
use crate::gate::RawReport;
use serde_json::Value;
use std::borrow::Cow;
use std::string::String;

pub(crate) struct Document<'s> {
    pub payload: Payload<'s>,
    /// The file's name, for snippets.
    pub name: Option<String>,
}

/// JSON, a `Value` and flat text are made a tree only if something is wrong with them, or they must be looked at before serde sees it.
pub(crate) enum Payload<'s> {
    Json(Cow<'s, str>),
    Value(&'s Value),
    Tree(Tree<'s>),
    #[cfg(feature = "query")]
    Flat(Flat<'s>),
}

impl<'s> From<Payload<'s>> for Document<'s> {
    fn from(payload: Payload<'s>) -> Self {
        Self { payload, name: None }
    }
}

impl<'s> From<Tree<'s>> for Document<'s> {
    fn from(tree: Tree<'s>) -> Self {
        Payload::Tree(tree).into()
    }
}

#[cfg(feature = "query")]
impl<'s> From<Flat<'s>> for Document<'s> {
    fn from(flat: Flat<'s>) -> Self {
        Payload::Flat(flat).into()
    }
}

#[cfg(feature = "query")]
impl From<Query> for Document<'_> {
    fn from(query: Query) -> Self {
        Flat::Pairs(query).into()
    }
}

impl<'s> Document<'s> {
    #[inline(never)]
    pub fn json(bytes: Cow<'s, [u8]>, capacity: Capacity) -> Result<Self, RawReport> {
        Ok(Payload::Json(text::decode(bytes, capacity)?).into())
    }
}

impl<'s> Payload<'s> {
    pub fn into_tree(self, max_depth: usize) -> Result<Tree<'s>, RawReport> {
        match self {
            Self::Json(text) => json::parse(text, max_depth),
            Self::Value(value) => Ok(value::to_tree(value, max_depth)?),
            Self::Tree(tree) => Ok(tree),
            #[cfg(feature = "query")]
            Self::Flat(flat) => flat.into_query().split(max_depth),
        }
    }
}
