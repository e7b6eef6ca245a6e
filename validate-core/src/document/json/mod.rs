//! JSON text: its grammar, its strings and numbers, and its tree.

pub(crate) mod escapes;
mod index;
pub(crate) mod numeral;
pub(crate) mod scanner;

pub(crate) use index::parse;
