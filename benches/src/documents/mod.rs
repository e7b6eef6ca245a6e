//! Made-up documents as structs with rules, which each format can write.
//!
//! The three large ones have the shapes of the files that JSON parsers are usually measured on: `twitter.json`,
//! `citm_catalog.json` and `canada.json`.

pub mod catalog;
pub mod outline;
pub mod small;
pub mod timeline;

use serde::Serialize;
use serde_json::ser::{PrettyFormatter, Serializer};

/// JSON with that many spaces for each level.
pub fn indented(value: &impl Serialize, spaces: usize) -> String {
    let (mut bytes, indent) = (Vec::new(), vec![b' '; spaces]);
    value.serialize(&mut Serializer::with_formatter(&mut bytes, PrettyFormatter::with_indent(&indent))).unwrap();
    String::from_utf8(bytes).unwrap()
}
