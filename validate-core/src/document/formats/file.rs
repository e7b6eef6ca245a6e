//! Files, whose format is told by their extension.

use crate::collect::CollectVec;
use crate::document::payload::Document;
use crate::document::text::{self, Capacity};
use crate::gate::RawReport;
use crate::report::Issue;
use crate::report::message as m;
use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::string::{String, ToString};
use std::vec::Vec;

pub(crate) type Parse = fn(Vec<u8>, Capacity) -> Result<Document<'static>, RawReport>;

const FORMATS: &[(&str, Parse)] = &[
    ("json", |bytes, capacity| Document::json(bytes.into(), capacity)),
    #[cfg(feature = "toml")]
    ("toml", |bytes, capacity| super::toml::read(bytes, capacity)),
    #[cfg(feature = "yaml")]
    ("yaml", |bytes, capacity| super::yaml::read(bytes, capacity)),
    #[cfg(feature = "yaml")]
    ("yml", |bytes, capacity| super::yaml::read(bytes, capacity)),
];

#[cfg_attr(unoptimized, inline)]
pub(crate) fn read(path: &Path, capacity: Capacity) -> Result<Document<'static>, RawReport> {
    let name = path.display().to_string();
    let failed = |error: io::Error| unreadable(std::format!("{name}: {error}"), error);
    let parse = parser(path).map_err(|reason| Issue::with(&m::IO, std::format!("{name}: {reason}")).into());
    let document = parse.and_then(|parse| parse(bytes(path, capacity, &failed)?, capacity));
    match document {
        Ok(document) => Ok(Document { name: Some(name), ..document }),
        Err(mut raw) => {
            raw.name_source(name);
            Err(raw)
        }
    }
}

/// The parser for a file of that name, or the reason why there is none.
#[cfg_attr(unoptimized, inline)]
pub(crate) fn parser(path: &Path) -> Result<Parse, String> {
    let extension = path.extension().and_then(OsStr::to_str).unwrap_or_default();
    find_parser(extension, "the file's name must end in .", ", .")
}

/// The same for the format of that name.
#[cfg(feature = "config")]
#[cfg_attr(unoptimized, inline)]
pub(crate) fn parser_of(format: &str) -> Result<Parse, String> {
    find_parser(format.trim_start_matches('.'), "the format must be one of ", ", ")
}

#[cfg_attr(unoptimized, inline)]
fn find_parser(format: &str, complaint: &str, separator: &str) -> Result<Parse, String> {
    let format = format.to_lowercase();
    FORMATS.iter().find(|(known, _)| *known == format).map(|(_, parse)| *parse).ok_or_else(|| match format.as_str() {
        "toml" => "a .toml file needs the `toml` feature of validate-core".into(),
        "yaml" | "yml" => "a YAML file needs the `yaml` feature of validate-core".into(),
        _ => String::from(complaint) + &FORMATS.iter().map(|(known, _)| *known).collect_vec().join(separator),
    })
}

#[cfg_attr(unoptimized, inline)]
pub(crate) fn bytes(
    path: &Path,
    capacity: Capacity,
    failed: &dyn Fn(io::Error) -> RawReport,
) -> Result<Vec<u8>, RawReport> {
    let file = File::open(path).map_err(failed)?;
    text::check_size(usize::try_from(file.metadata().map_err(failed)?.len()).unwrap_or(usize::MAX), capacity)?;
    // A pipe or a device tells no size. One byte too many is enough to refuse it.
    let mut bytes = Vec::new();
    file.take(capacity.bytes as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
    Ok(bytes)
}

#[cfg_attr(unoptimized, inline)]
pub(crate) fn unreadable(reason: String, error: io::Error) -> RawReport {
    Issue::with(&m::IO, reason).caused_by(error.into()).into()
}
