//! JSON text: its grammar, its strings and numbers, and its tree.

pub(crate) mod escapes;
mod index;
pub(crate) mod numeral;
pub(crate) mod scanner;
#[cfg(feature = "query")]
mod write;

pub(crate) use index::parse;
#[cfg(feature = "query")]
pub(crate) use write::write;
