//! What a type or a schema expects, and the walk of a document against it.

pub(crate) mod assertion;
#[cfg(feature = "query")]
mod brackets;
mod describe;
pub(crate) mod erased;
pub(crate) mod expected;
pub(crate) mod input;
pub(crate) mod memo;
#[cfg(feature = "yaml")]
pub(crate) mod misread;
mod node;
pub(crate) mod patch;
pub(crate) mod prepare;
mod probe;

pub(crate) mod target;
pub(crate) mod walk;

pub(crate) use crate::validate::shape::Id;
pub(crate) use node::{Case, Choice, Clause, Graph, Keyword, Node, Object, Property, Rest, Secrecy, Tagged, Typed};
