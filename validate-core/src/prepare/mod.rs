//! Gives text the type that its place has, before serde sees it.
//!
//! A query, a form, a path, a header or a variable has only text. `5` may be a number or a name, `a,b` a list or a
//! sentence, and an empty value may stand for `None`, `false`, `[]` or nothing at all. serde cannot decide that: inside
//! `flatten` and tagged enums it does not say what it wants, and it never asks about a box that was not ticked. So the
//! graph decides, and [`meaning`](meaning::meaning) is the one function that says what a text means at a place.
//!
//! Its answers are used in two ways:
//!
//! - `direct` sorts the pairs of a query, a form or a path into the type's fields, and serde reads them from there. It
//!   knows structs, lists and maps, and gives up on anything else and on every fault.
//! - Any other input is a tree, which `expand`, `forms` and `coerce` edit in turn. That takes ten times as long, but it
//!   reads every type, and leaves a tree in which the walk can find each fault.
//!
//! The price is that the two must agree, which `tests/suite/properties/flat.rs` checks.
//!
//! ```text
//! struct Search { page: u8, ids: Vec<u8>, max: Option<u8>, new: bool }, under split_lists() and html_forms()
//!
//! page=2&ids=1,2&max=   ->   {"page": 2, "ids": [1, 2], "new": false}
//! ```

mod coerce;
#[cfg(feature = "query")]
pub(crate) mod direct;
pub(crate) mod expand;
#[cfg(feature = "query")]
pub(crate) mod forms;
#[cfg(feature = "config")]
mod layers;
#[cfg(feature = "query")]
mod layout;
pub(crate) mod meaning;
mod place;
#[cfg(feature = "config")]
pub(crate) mod units;

pub(crate) use coerce::coerce;
#[cfg(feature = "config")]
pub(crate) use {layers::variant_spelled, place::TextPlace};

use crate::document::tree::Tree;
use crate::graph::Graph;
use crate::graph::walk::Options;

/// An edit of a tree that an option asks for. As a pointer, it is in no program that does not ask.
pub(crate) type Edit = fn(&Graph, &mut Tree<'_>, Options<'_>);
