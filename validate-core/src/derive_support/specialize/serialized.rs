//! Makes a parameter of a user's value, by its `Serialize`.

use crate::document::MAX_DEPTH;
use crate::report::Param;
use serde_core::Serialize;
use serde_json::Value;
use serde_json::ser::{Formatter, Serializer};
use std::io;
use std::string::{String, ToString};
use std::vec::Vec;

/// `None` if the value has no JSON, or is nested too deeply, as a cycle of `Rc`s is.
pub(super) fn serialized(value: &(impl Serialize + ?Sized)) -> Option<Param> {
    let mut text = Vec::new();
    value.serialize(&mut Serializer::with_formatter(&mut text, LevelsLeft(MAX_DEPTH))).ok()?;
    let mut json = serde_json::to_value(value).ok()?;
    shorten_singles(&mut json, &String::from_utf8_lossy(&text));
    Some(Param::from(&json))
}

/// Writes compact JSON, and fails before the stack can overflow.
struct LevelsLeft(usize);

impl LevelsLeft {
    fn open(&mut self) -> io::Result<()> {
        self.0 = self.0.checked_sub(1).ok_or(io::ErrorKind::InvalidData)?;
        Ok(())
    }
}

impl Formatter for LevelsLeft {
    fn begin_array<W: io::Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.open()?;
        writer.write_all(b"[")
    }

    fn end_array<W: io::Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.0 += 1;
        writer.write_all(b"]")
    }

    fn begin_object<W: io::Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.open()?;
        writer.write_all(b"{")
    }

    fn end_object<W: io::Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.0 += 1;
        writer.write_all(b"}")
    }
}

/// A `Value` widens an `f32` of 0.1 to 0.10000000149011612. JSON text does not, and so tells which floats were `f32`.
fn shorten_singles(json: &mut Value, text: &str) {
    let mut waiting = std::vec![json];
    while let Some(value) = waiting.pop() {
        match value {
            Value::Array(items) => waiting.extend(items),
            Value::Object(entries) => waiting.extend(entries.values_mut()),
            _ if value.is_f64() && !text.contains(&value.to_string()) => {
                let short = value.as_f64().and_then(|wide| (wide as f32).to_string().parse::<f64>().ok());
                if let Some(short) = short {
                    *value = short.into();
                }
            }
            _ => {}
        }
    }
}
