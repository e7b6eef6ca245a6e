//! Writes a value as JSON text, and stops before a deep one can overflow the stack.

use serde_core::Serialize;
use serde_json::ser::{Formatter, Serializer};
use std::io::{self, Write};
use std::string::String;
use std::vec::Vec;

/// The text, which is cut short after the first bracket beyond `max_depth`. It then fails to parse as `too_deep`.
///
/// `None` if the value's `Serialize` fails. Its error may quote the value.
pub(crate) fn write(value: &(impl Serialize + ?Sized), max_depth: usize) -> Option<String> {
    let mut text = Vec::new();
    let result = value.serialize(&mut Serializer::with_formatter(&mut text, Limited { levels_left: max_depth }));
    if result.is_err_and(|error| !error.is_io()) { None } else { String::from_utf8(text).ok() }
}

struct Limited {
    levels_left: usize,
}

impl Limited {
    fn open(&mut self, writer: &mut (impl Write + ?Sized), bracket: &[u8]) -> io::Result<()> {
        writer.write_all(bracket)?;
        self.levels_left = self.levels_left.checked_sub(1).ok_or(io::ErrorKind::InvalidData)?;
        Ok(())
    }

    fn close(&mut self, writer: &mut (impl Write + ?Sized), bracket: &[u8]) -> io::Result<()> {
        self.levels_left += 1;
        writer.write_all(bracket)
    }
}

impl Formatter for Limited {
    fn begin_array<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.open(writer, b"[")
    }

    fn end_array<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.close(writer, b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.open(writer, b"{")
    }

    fn end_object<W: Write + ?Sized>(&mut self, writer: &mut W) -> io::Result<()> {
        self.close(writer, b"}")
    }
}
