//! Lets a `Deserialize` keep its input as a tree, to be read later exactly as it would have been read now.
//!
//! Through serde's calls, a copy would lose what only our reader knows: all digits of a number, and the format that
//! decides how freely it is read. So the reader packs the value into bytes, which is all that it can hand a visitor.

use super::formats::any_serde;
use super::json;
use super::packed::{JSON_TEXT, unpack};
use super::reader::{Reader, wrapper};
use super::text::{self, Capacity, MAX_DEPTH};
use super::tree::{Dialect, Tree};
use super::value_reader::ValueReader;
use crate::gate::RawReport;
use core::any::type_name;
use core::error::Error as _;
use core::fmt;
use serde_core::de::{Deserializer, Error, IgnoredAny, MapAccess, Visitor};
use std::string::String;

/// The next value of any `Deserializer`.
pub(crate) fn read<'de, D: Deserializer<'de>>(input: D, max_bytes: usize) -> Result<Tree<'static>, D::Error> {
    if [type_name::<&mut Reader<'_, '_>>(), type_name::<ValueReader<'_>>()].contains(&type_name::<D>()) {
        return input.deserialize_tuple_struct(wrapper::SUBTREE, 0, Unpacker);
    }
    // Only serde_json is asked for raw JSON, as some formats would look for the wrapper's name in their text. It gives
    // that if the program has its feature `raw_value`.
    if type_name::<D::Error>() == type_name::<serde_json::Error>() {
        return input.deserialize_newtype_struct(wrapper::RAW_JSON, RawJson(max_bytes));
    }
    copy(input, max_bytes)
}

fn copy<'de, D: Deserializer<'de>>(input: D, max_bytes: usize) -> Result<Tree<'static>, D::Error> {
    let copy = any_serde::read(input, Capacity { bytes: max_bytes, ..Capacity::DEFAULT });
    let mut tree = copy.and_then(|copy| copy.payload.into_tree(MAX_DEPTH)).map_err(as_error::<D::Error>)?;
    // No format for people names a variant by its number.
    if tree.dialect == Dialect::Serde(true) {
        tree.dialect = Dialect::Value;
    }
    Ok(tree)
}

fn as_error<E: Error>(raw: RawReport) -> E {
    let is_undescribed = raw.iter().any(any_serde::is_undescribed);
    let cause = raw.iter().find_map(|issue| issue.source());
    match cause {
        Some(cause) if is_undescribed => E::custom(format_args!("{}: {cause}", raw.clone().close())),
        Some(cause) => E::custom(cause),
        None => E::custom(raw.clone().close()),
    }
}

/// Takes the text of a value from serde_json, if it has no more than that many bytes.
struct RawJson(usize);

impl<'de> Visitor<'de> for RawJson {
    type Value = Tree<'static>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut wrapper: A) -> Result<Tree<'static>, A::Error> {
        wrapper.next_key::<IgnoredAny>()?;
        let json: String = wrapper.next_value()?;
        let fits = text::check_size(json.len(), Capacity { bytes: self.0, ..Capacity::DEFAULT });
        fits.and_then(|()| json::parse(json.into(), MAX_DEPTH)).map_err(as_error)
    }

    /// serde_json lacks `raw_value`, or serde has copied the value already, for `flatten` or an enum.
    fn visit_newtype_struct<D: Deserializer<'de>>(self, input: D) -> Result<Tree<'static>, D::Error> {
        copy(input, self.0)
    }
}

struct Unpacker;

impl Visitor<'_> for Unpacker {
    type Value = Tree<'static>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Tree<'static>, E> {
        let unpacked = match bytes.split_first() {
            Some((&JSON_TEXT, text)) => {
                let text = String::from_utf8(text.into()).map_err(E::custom)?;
                return json::parse(text.into(), MAX_DEPTH).map_err(as_error);
            }
            Some((dialect, tokens)) => unpack(*dialect, tokens),
            None => None,
        };
        unpacked.ok_or_else(|| E::custom("the value could not be kept"))
    }
}
