//! Finds the file that a name without an extension stands for.

use crate::document::formats::file;
use crate::report::Issue;
use crate::report::message as m;
use std::path::{Path, PathBuf};
use std::vec::Vec;

/// Those of our formats, whether or not their features are on.
const OURS: [&str; 4] = ["json", "toml", "yaml", "yml"];
/// Those that other loaders would find.
const OTHERS: [&str; 3] = ["ini", "json5", "ron"];

fn existing(path: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let with = |extension: &&str| {
        let mut name = path.as_os_str().to_os_string();
        name.push(std::format!(".{extension}"));
        PathBuf::from(name)
    };
    extensions.iter().map(with).filter(|path| std::fs::symlink_metadata(path).is_ok()).collect()
}

/// The one file of that name in a format of ours, or else the path as it is.
pub(super) fn find(path: &Path) -> Result<PathBuf, Issue> {
    if has_format(path) {
        return Ok(path.into());
    }
    match &existing(path, &OURS)[..] {
        [] => Ok(path.into()),
        [found] => Ok(found.clone()),
        several => {
            let names: Vec<_> = several.iter().filter_map(|path| Some(path.file_name()?.to_string_lossy())).collect();
            Err(Issue::with(
                &m::IO,
                std::format!("it may mean {}; remove one, or add the extension", names.join(" or ")),
            ))
        }
    }
}

/// The issue for a file of that name in a format that we do not read.
pub(super) fn in_other_format(path: &Path) -> Option<Issue> {
    let found = (!has_format(path)).then(|| existing(path, &OTHERS).pop())??;
    let reason = file::parser(&found).err()?;
    Some(Issue::with(&m::IO, std::format!("{} is passed over, as {reason}", found.file_name()?.display())))
}

fn has_format(path: &Path) -> bool {
    path.extension().is_some_and(|extension| OURS.iter().any(|ours| extension.eq_ignore_ascii_case(ours)))
}
