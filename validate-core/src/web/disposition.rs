//! The `Content-Disposition` header of a multipart body's part, as RFC 7578 has it and as clients write it.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use std::string::String;
use std::vec::Vec;

pub(super) struct Disposition {
    pub name: Parameter,
    pub file_name: Option<Parameter>,
}

/// A parameter's value. Unless it names its own encoding, a later part may do so.
pub(super) struct Parameter {
    bytes: Vec<u8>,
    encoding: Option<&'static Encoding>,
}

impl Parameter {
    /// What is no text in its encoding is taken for Latin-1, which HTTP's headers once had.
    pub fn text(&self, of_form: &'static Encoding) -> String {
        let decode =
            |encoding: &'static Encoding| encoding.decode_without_bom_handling_and_without_replacement(&self.bytes);
        let text = decode(self.encoding.unwrap_or(of_form)).or_else(|| decode(UTF_8));
        let text = text.unwrap_or_else(|| WINDOWS_1252.decode_without_bom_handling(&self.bytes).0);
        // This is how a browser writes a quote.
        if self.encoding.is_some() { text.into() } else { text.replace("%22", "\"") }
    }
}

impl Disposition {
    /// `None` if it has no name, or is malformed.
    pub fn parse(header: &[u8]) -> Option<Self> {
        // A browser escapes nothing with a backslash, so a file's name may end in one.
        let all = parameters(header, escaped).or_else(|| parameters(header, literal))?;
        let find =
            |name: &str| all.iter().find(|(other, _)| other.eq_ignore_ascii_case(name.as_bytes())).map(|it| &it.1);
        let parameter = |name: &str| {
            let starred = find(&std::format!("{name}*"));
            let plain = || find(name).or(starred).map(|bytes| Parameter { bytes: bytes.clone(), encoding: None });
            starred.and_then(|value| extended(value)).or_else(plain)
        };
        Some(Self { name: parameter("name")?, file_name: parameter("filename") })
    }
}

/// Reads a value after its opening quote, and gives what follows its closing one.
type Unquote = fn(&[u8]) -> Option<(Vec<u8>, &[u8])>;

fn parameters(mut rest: &[u8], unquote: Unquote) -> Option<Vec<(&[u8], Vec<u8>)>> {
    let mut all = Vec::new();
    while !rest.is_empty() {
        let (name, after) =
            rest.split_at(rest.iter().position(|byte| matches!(byte, b'=' | b';')).unwrap_or(rest.len()));
        rest = after;
        if let Some(written) = after.strip_prefix(b"=").map(<[u8]>::trim_ascii_start) {
            let value;
            (value, rest) = match written.strip_prefix(b"\"") {
                Some(quoted) => unquote(quoted).filter(|(_, rest)| ends_parameter(rest))?,
                None => {
                    let (token, rest) = written.split_at(written.iter().take_while(|byte| **byte != b';').count());
                    (token.trim_ascii_end().into(), rest)
                }
            };
            all.push((name.trim_ascii(), value));
        }
        rest = rest.trim_ascii_start().get(1..).unwrap_or_default();
    }
    Some(all)
}

fn ends_parameter(rest: &[u8]) -> bool {
    matches!(rest.trim_ascii_start(), [] | [b';', ..])
}

/// A backslash escapes only a quote or another backslash, so that a Windows path keeps its own.
fn escaped(mut rest: &[u8]) -> Option<(Vec<u8>, &[u8])> {
    let mut value = Vec::new();
    loop {
        rest = match rest {
            [b'"', rest @ ..] => return Some((value, rest)),
            [b'\\', byte @ (b'"' | b'\\'), rest @ ..] | [byte, rest @ ..] => {
                value.push(*byte);
                rest
            }
            [] => return None,
        };
    }
}

fn literal(text: &[u8]) -> Option<(Vec<u8>, &[u8])> {
    let end = (0..text.len()).find(|at| text[*at] == b'"' && ends_parameter(&text[at + 1..]))?;
    Some((text[..end].into(), &text[end + 1..]))
}

/// `UTF-8'en'%E2%82%AC.txt` (RFC 8187).
fn extended(value: &[u8]) -> Option<Parameter> {
    let [charset, _language, text] = value.splitn(3, |byte| *byte == b'\'').collect::<Vec<_>>()[..] else {
        return None;
    };
    let encoding = Some(Encoding::for_label_no_replacement(charset)?);
    Some(Parameter { bytes: percent_encoding::percent_decode(text).collect(), encoding })
}
