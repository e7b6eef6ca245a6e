//! A file that was sent in a form, and the rules for it.

use super::Validate;
use super::info::RuleInfo;
use super::leaves::{Known, Leaf};
use super::plan::{NoRules, by_plan};
use super::shape::LeafKind;
use crate::report::message as m;
use crate::report::{Issue, Param};
use crate::rules::Length;
use bytes::Bytes;
use core::fmt;
use serde_core::de::{Deserialize, Deserializer, Error, Visitor};
use std::string::String;
#[cfg(any(feature = "axum", feature = "actix"))]
use std::vec::Vec;

/// A file from a `multipart/form-data` request, held in memory.
///
/// Needs the feature `multipart`.
///
/// Use it as a field of the type that the extractor `Multipart` or `Submission` decodes. Limit its size with
/// `bytes(max = …)`, and its type with `content_type = […]`. The file name and the content type come from the client,
/// so do not trust them.
///
/// ```
/// use validate_core::{Upload, Validate};
///
/// #[derive(serde::Deserialize, Validate)]
/// struct Profile {
///     #[validate(bytes(max = 4), content_type = ["image/*"])]
///     avatar: Upload,
/// }
///
/// let profile = Profile { avatar: Upload::new("a.txt", "text/plain", "text") };
/// let report = profile.validate().unwrap_err();
/// assert_eq!(report.to_string(), "avatar: must be a file of one of these types: image/*");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Upload {
    file_name: String,
    content_type: String,
    bytes: Bytes,
    /// How many more bytes were sent, and not kept. Only a form that is over its limit has such a file.
    unread: usize,
}

/// In a document, a file is one value of bytes: the number of its unread bytes, its name, its type and its content.
/// Between them stands this byte, which no text has.
const MARK: u8 = 0xff;

impl Upload {
    /// Creates an upload without a request, for use in tests.
    pub fn new(file_name: impl Into<String>, content_type: impl Into<String>, bytes: impl Into<Bytes>) -> Self {
        Self { file_name: file_name.into(), content_type: content_type.into(), bytes: bytes.into(), unread: 0 }
    }

    /// The file name that the client sent.
    ///
    /// Never use it as a path. It is untrusted text, which may be empty or contain `../` or markup.
    pub fn file_name(&self) -> &str {
        &self.file_name
    }

    /// The media type that the client sent, in lower case and without parameters.
    ///
    /// Nothing checks that the content really is of this type.
    pub fn content_type(&self) -> &str {
        &self.content_type
    }

    /// The content of the file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Takes the content of the file, without copying it.
    pub fn into_bytes(self) -> Bytes {
        self.bytes
    }

    /// Runs a bound on the size. A file whose content is missing passes none.
    pub(crate) fn bounded(&self, bound: impl FnOnce(&Length) -> Result<(), Issue>) -> Result<(), Issue> {
        bound(&Length::items(self.bytes.len().saturating_add(self.unread))).map_err(|mut issue| {
            let in_bytes = issue.row.id.replace("items", "bytes");
            issue.row = m::ALL.iter().find(|row| row.id == in_bytes).unwrap_or(&issue.row);
            issue
        })?;
        if self.unread > 0 { Err(Issue::of(&m::BODY_TOO_LARGE)) } else { Ok(()) }
    }

    /// What comes before a file's content in a document.
    #[cfg(any(feature = "axum", feature = "actix"))]
    pub(crate) fn head(file_name: &str, content_type: &str, unread: usize) -> Vec<u8> {
        [std::format!("{unread}").as_bytes(), file_name.as_bytes(), content_type.as_bytes(), &[]].join(&MARK)
    }
}

/// A file's value in a document, taken apart.
pub(crate) struct SentFile<'a> {
    pub unread: usize,
    pub name: &'a str,
    pub content_type: &'a str,
    pub content: &'a [u8],
}

impl<'a> SentFile<'a> {
    pub fn of(value: &'a [u8]) -> Option<Self> {
        let mut parts = value.splitn(4, |byte| *byte == MARK);
        let mut text = || core::str::from_utf8(parts.next()?).ok();
        let (unread, name, content_type) = (text()?.parse().ok()?, text()?, text()?);
        Some(Self { unread, name, content_type, content: parts.next()? })
    }
}

/// The rule `content_type`. `image/*` stands for every type of image.
pub fn content_type(file: &Upload, allowed: &[impl AsRef<str>]) -> Result<(), Issue> {
    let is_allowed = |allowed: &str| match allowed.strip_suffix("/*") {
        Some("*") => true,
        Some(kind) => file.content_type.split_once('/').is_some_and(|(sent, _)| sent.eq_ignore_ascii_case(kind)),
        None => allowed.eq_ignore_ascii_case(&file.content_type),
    };
    if allowed.iter().any(|allowed| is_allowed(allowed.as_ref())) {
        return Ok(());
    }
    Err(Issue::with(&m::FILE_TYPE, allowed.iter().map(|allowed| String::from(allowed.as_ref())).collect::<Param>()))
}

impl fmt::Debug for Upload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Upload");
        fields.field("file_name", &self.file_name).field("content_type", &self.content_type);
        fields.field("length", &self.bytes.len()).finish()
    }
}

struct FileVisitor;

impl Visitor<'_> for FileVisitor {
    type Value = Upload;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a file")
    }

    fn visit_bytes<E: Error>(self, value: &[u8]) -> Result<Upload, E> {
        let file = SentFile::of(value).ok_or_else(|| E::custom("must be a file"))?;
        Ok(Upload { unread: file.unread, ..Upload::new(file.name, file.content_type, file.content.to_vec()) })
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Upload, E> {
        self.visit_bytes(text.as_bytes())
    }
}

impl<'de> Deserialize<'de> for Upload {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_str(FileVisitor)
    }
}

impl NoRules for Upload {}

impl Validate for Upload {
    by_plan!(Leaf, ());
}

impl Known for Upload {
    const KIND: LeafKind = LeafKind::File;
    const RULES: &[RuleInfo] = &[];

    fn key(&self) -> Option<String> {
        None
    }
}
