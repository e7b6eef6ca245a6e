//! What a type or a schema expects, and the walk of a document against it.

pub(crate) mod assertion;
#[cfg(feature = "query")]
mod brackets;
mod clause;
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
mod read_only;

pub(crate) mod target;
pub(crate) mod walk;

pub(crate) use crate::validate::shape::Id;
pub(crate) use clause::{Case, Choice, Clause, DynClause, Object, Property, Rest, Tagged};
pub(crate) use node::{Graph, Node, Secrecy, Typed};
