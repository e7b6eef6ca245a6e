//! What a type or a schema expects, and the walk of a document against it.
//!
//! serde stops at the first fault, and does not say what else a type would have read. So the derive describes each type, and
//! that is made a graph on first use: a node for each type and field, whose clauses lead to the nodes inside it. Code that
//! reads a graph is compiled once for all types. The price is a call through a function pointer to reach the user's code
//! (`erased`), and that a type without the derive is a leaf, of which we know only what it asks for (`probe`).
//!
//! ```text
//! struct Item { tags: Option<Vec<String>> }
//!
//! Item: Object -> field `tags`: Same -> Optional -> Array -> String, a leaf
//! ```

pub(crate) mod assertion;
#[cfg(feature = "query")]
mod brackets;
mod clause;
mod describe;
pub(crate) mod erased;
pub(crate) mod expected;
#[cfg(feature = "json")]
mod inner_field;
pub(crate) mod input;
pub(crate) mod memo;
#[cfg(feature = "yaml")]
pub(crate) mod misread;
mod node;
#[cfg(feature = "config")]
mod notation;
#[cfg(feature = "json")]
mod order;
#[cfg(feature = "json")]
mod output;
pub(crate) mod patch;
mod probe;
mod read_only;
pub(crate) mod signs;

pub(crate) mod target;
pub(crate) mod walk;

pub(crate) use crate::validate::shape::Id;
pub(crate) use clause::{Case, Choice, Clause, DynClause, Object, Property, Rest, Tagged};
pub(crate) use node::{Graph, Node, Secrecy, Typed};
