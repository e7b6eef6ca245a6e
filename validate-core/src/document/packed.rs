//! A value as bytes, which is how our reader hands it to a visitor without loss. `subtree` asks for that.

use super::cursor::Cursor;
use super::json::numeral;
use super::tree::{Builder, Dialect, Flags, Tag, Tree};
use super::view::Scalar;
use std::string::{String, ToString};
use std::vec::Vec;

/// The first byte of packed JSON text. That of a packed tree is the position of its dialect.
pub(super) const JSON_TEXT: u8 = u8::MAX;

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

#[cfg_attr(unoptimized, inline)]
pub(super) fn pack_json(text: &str) -> Vec<u8> {
    [&[JSON_TEXT], text.as_bytes()].concat()
}

#[cfg_attr(unoptimized, inline)]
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
#[cfg_attr(unoptimized, inline)]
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

#[cfg_attr(unoptimized, inline)]
pub(super) fn unpack(dialect: u8, mut bytes: &[u8]) -> Option<Tree<'static>> {
    #[cfg_attr(unoptimized, inline)]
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
