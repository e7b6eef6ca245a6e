//! The content types and encodings of a request, and the issues for a body that cannot be read.

use crate::document::formats::query::{CHARSET, Query};
use crate::document::text;
use crate::report::Issue;
use crate::report::message as m;
use encoding_rs::{Encoding, UTF_8};

pub(super) const JSON: &str = "application/json";
pub(super) const FORM: &str = "application/x-www-form-urlencoded";

/// How many bytes of text a form keeps after its body has been found too large.
pub(super) const KEPT_OVER_LIMIT: usize = 256 << 10;

/// The charset that a form's content type names.
pub(super) fn charset(content_type: Option<mime::Mime>) -> Result<Option<&'static Encoding>, Issue> {
    let label = content_type.as_ref().and_then(|content_type| content_type.get_param(mime::CHARSET));
    let known = |label: mime::Name<'_>| Encoding::for_label_no_replacement(label.as_str().as_bytes());
    label.map(|label| known(label).ok_or_else(|| wrong_type(FORM))).transpose()
}

/// A form's encoding: the `charset` of its content type, or else the one that its `_charset_` input names.
pub(super) fn encoding(charset: Option<&'static Encoding>, body: &[u8]) -> &'static Encoding {
    // Few forms have it, and this looks through a body much faster than splitting does.
    let may_name_one = simdutf8::basic::from_utf8(body).map_or(true, |text| text.contains(CHARSET));
    let body = if may_name_one { body } else { &[] };
    let mut labels =
        body.split(|byte| *byte == b'&').filter_map(|pair| pair.strip_prefix(CHARSET.as_bytes())?.strip_prefix(b"="));
    charset.or_else(|| Encoding::for_label_no_replacement(labels.next()?)).map_or(UTF_8, Encoding::output_encoding)
}

/// At most that many pairs, from the start.
pub(super) fn pairs(bytes: &[u8], most: usize, encoding: &'static Encoding) -> Query {
    Query::parse(bytes, most, encoding.name(), &|bytes| {
        Some(encoding.decode_without_bom_handling_and_without_replacement(bytes)?.into_owned())
    })
}

pub(super) fn wrong_type(expected: &'static str) -> Issue {
    Issue::with(&m::CONTENT_TYPE, expected)
}

/// The issue for a body that the framework would not hand over, by the status that it gives.
pub(super) fn unread(status: u16, expected: &'static str) -> Issue {
    match status {
        413 => Issue::of(&m::BODY_TOO_LARGE),
        415 => wrong_type(expected),
        _ => text::syntax("HTTP", "the body could not be read to its end"),
    }
}
