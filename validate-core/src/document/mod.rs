//! Input as data: a file for each format, the tree that they fill, and the one `Deserializer`.
//!
//! serde reads an input once, front to back, and a report on every fault has to look at each value by itself. So every
//! format can become a [`Tree`](tree::Tree): a flat list of tokens that point into the input's text. One `Deserializer`
//! reads all of them, so that a user's `Deserialize` is generated once. The price is a copy, which valid JSON,
//! queries and forms are spared: the `Deserializer` reads those without a tree. A valid `Value` has [`value_reader`].
//!
//! ```text
//! {"a": [1, true]}   ->   object, key 1..4, array, number 7..8, true
//! ```

pub(crate) mod coerce;
pub(crate) mod convert;
mod cursor;
pub(crate) mod dates;
pub(crate) mod de_error;
pub(crate) mod edit;
pub(crate) mod embedded;
mod explain;
pub(crate) mod formats;
pub(crate) mod hints;
pub(crate) mod json;
mod kinds;
pub(crate) mod names;
mod packed;
mod payload;
pub(crate) mod reader;
#[cfg(feature = "query")]
mod rows;
pub(crate) mod subtree;
pub(crate) mod text;
mod token;
pub(crate) mod tree;
pub(crate) mod value;
pub(crate) mod value_reader;
mod view;

pub(crate) use cursor::{Cursor, Reading};
pub(crate) use kinds::Kinds;
pub(crate) use payload::{Document, Payload};
pub(crate) use text::{Capacity, MAX_DEPTH};
pub(crate) use view::{Scalar, View};
