//! JSON text: its grammar, its strings and numbers, and its tree.
//!
//! serde_json stops at the first fault and cannot say where a value stood, so we have a scanner of our own. The reader of
//! valid input and the builder of a tree both use it, and so cannot disagree on what JSON is. The price is that it must give
//! serde_json's values to the bit, which `tests/oracle` checks.
//!
//! ```text
//! {"a": [1, true]}   ->   object, key at 1..4, array, number at 7..8, true at 10..14
//! ```

pub(crate) mod escapes;
mod index;
pub(crate) mod numeral;
pub(crate) mod scanner;
#[cfg(feature = "query")]
mod write;

pub(crate) use index::parse;
#[cfg(feature = "query")]
pub(crate) use write::write;
