//! Input as data: a file for each format, the tree that they fill, and the one `Deserializer`.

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
mod view;

pub(crate) use cursor::{Cursor, Reading};
pub(crate) use kinds::Kinds;
pub(crate) use payload::{Document, Payload};
pub(crate) use text::{Capacity, MAX_DEPTH};
pub(crate) use view::{Scalar, View};
