//! Lets a `Deserialize` keep its input as a tree, to be read later exactly as it would have been read now.
//!
//! Through serde's calls, a copy would lose what only our reader knows: all digits of a number, and the format that
//! decides how freely it is read. So the reader packs the value into bytes, which is all that it can hand a visitor.

use super::cursor::Cursor;
use super::formats::any_serde;
use super::json::{self, numeral};
use super::reader::{Reader, wrapper};
use super::text::{self, Capacity, MAX_DEPTH};
use super::tree::{Builder, Dialect, Flags, Tag, Tree};
use super::view::Scalar;
use crate::gate::RawReport;
use core::any::type_name;
use core::error::Error as _;
use core::fmt;
use serde_core::de::{Deserializer, Error, IgnoredAny, MapAccess, Visitor};
use std::string::{String, ToString};
use std::vec::Vec;

/// The first byte of packed JSON text. That of a packed tree is the position of its dialect.
const JSON_TEXT: u8 = u8::MAX;

const DIALECTS: &[Dialect] = &[
    Dialect::Json,
    Dialect::Value,
    Dialect::Serde(false),
    Dialect::Serde(true),
    Dialect::Env,
    #[cfg(feature = "toml")]
    Dialect::Toml,
    #[cfg(feature = "yaml")]
    Dialect::Yaml,
    #[cfg(feature = "query")]
    Dialect::Query,
    #[cfg(feature = "config")]
    Dialect::Layers,
];

/// The next value of any `Deserializer`.
pub(crate) fn read<'de, D: Deserializer<'de>>(input: D, max_bytes: usize) -> Result<Tree<'static>, D::Error> {
    if type_name::<D>() == type_name::<&mut Reader<'_, '_>>() {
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

pub(super) fn pack_json(text: &str) -> Vec<u8> {
    [&[JSON_TEXT], text.as_bytes()].concat()
}

pub(super) fn pack(cursor: &Cursor<'_>) -> Vec<u8> {
    if cursor.is_unedited_json() {
        return pack_json(cursor.tree().raw(cursor.index));
    }
    let dialect = DIALECTS.iter().position(|dialect| *dialect == cursor.tree().dialect);
    let mut bytes = std::vec![dialect.unwrap_or_default() as u8];
    pack_value(cursor, &mut bytes);
    bytes
}

/// Each token is a letter for its kind, its flags, its content, and the text that it was written as.
fn pack_value(cursor: &Cursor<'_>, bytes: &mut Vec<u8>) {
    let tree = cursor.tree();
    let token = cursor.tree().token(cursor.index);
    let (kind, content) = match (token.tag, tree.scalar(cursor.index)) {
        (Tag::Array, _) => (b'[', Vec::new()),
        (Tag::Object, _) => (b'{', Vec::new()),
        (_, Scalar::Null) => (b'n', Vec::new()),
        (_, Scalar::Bool(value)) => (if value { b't' } else { b'f' }, Vec::new()),
        (_, Scalar::Number(number)) if number.as_i128().is_none() && number.as_u128().is_none() => {
            (b'.', number.to_f64().to_le_bytes().into())
        }
        (_, Scalar::Number(number)) => (b'i', number.to_string().into()),
        (_, Scalar::Numeral(digits)) => (b'd', digits.as_bytes().into()),
        (_, Scalar::Text(text)) => (b's', text.as_bytes().into()),
        (_, Scalar::Bytes(content)) => (b'b', content.into()),
        (_, Scalar::BrokenText | Scalar::Probe) => (b'?', Vec::new()),
    };
    let is_container = cursor.view().is_container();
    bytes.push(kind);
    bytes.extend_from_slice(&token.flags.to_le_bytes());
    for part in [&content[..], if is_container { b"" } else { tree.raw(cursor.index).as_bytes() }] {
        bytes.extend_from_slice(&(part.len() as u32).to_le_bytes());
        bytes.extend_from_slice(part);
    }
    for member in cursor.members() {
        for index in member..=member + u32::from(token.tag == Tag::Object) {
            pack_value(&cursor.to(index), bytes);
        }
    }
    if is_container {
        bytes.push(b']');
    }
}

fn unpack(dialect: u8, mut bytes: &[u8]) -> Option<Tree<'static>> {
    fn part<'b>(bytes: &mut &'b [u8]) -> Option<&'b [u8]> {
        let length = u32::from_le_bytes(bytes.split_off(..4)?.try_into().ok()?);
        bytes.split_off(..length as usize)
    }
    let mut builder = Builder::new(usize::MAX);
    let mut source = String::new();
    while let Some(&kind) = bytes.split_off_first() {
        if kind == b']' {
            builder.close(0);
            continue;
        }
        let flags = Flags::from_le_bytes(bytes.split_off(..size_of::<Flags>())?.try_into().ok()?);
        let content = part(&mut bytes)?;
        let start = source.len();
        source.push_str(core::str::from_utf8(part(&mut bytes)?).ok()?);
        let span = start..source.len();
        let text = || core::str::from_utf8(content).ok();
        let scalar = match kind {
            b'[' | b'{' => {
                builder.enter(if kind == b'[' { Tag::Array } else { Tag::Object }, flags, span);
                continue;
            }
            b'n' => Scalar::Null,
            b't' | b'f' => Scalar::Bool(kind == b't'),
            b'.' => Scalar::Number(f64::from_le_bytes(content.try_into().ok()?).into()),
            b'i' => Scalar::Number(numeral::integer(text()?)?),
            b'd' => Scalar::Numeral(text()?.into()),
            b's' => Scalar::Text(text()?.into()),
            b'b' => Scalar::Bytes(content.into()),
            _ => Scalar::BrokenText,
        };
        builder.scalar(scalar, flags, span);
    }
    // The JSON that was edited is no longer its own text, and so reads as a `Value` does.
    let dialect =
        Some(*DIALECTS.get(usize::from(dialect))?).filter(|it| *it != Dialect::Json).unwrap_or(Dialect::Value);
    Some(builder.finish(dialect).with_source(source.into()))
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
