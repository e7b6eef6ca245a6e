//! Finds the file that a name without an extension stands for, and the files of a folder.

use crate::document::formats::file;
use crate::report::Issue;
use crate::report::message as m;
use crate::sort;
use std::path::{Path, PathBuf};
use std::string::ToString;
use std::vec::Vec;
use std::{fs, io};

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
    extensions.iter().map(with).filter(|path| fs::symlink_metadata(path).is_ok()).collect()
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
    passed_over(&found)
}

fn passed_over(path: &Path) -> Option<Issue> {
    let reason = file::parser(path).err()?;
    Some(Issue::with(&m::IO, std::format!("{} is passed over, as {reason}", path.file_name()?.display())))
}

/// The files of a folder that we can read, by name. Those that look like config in another format are warned of.
pub(super) fn in_folder(folder: &Path, warnings: &mut Vec<Issue>) -> Result<Vec<PathBuf>, Issue> {
    if is_absent(folder) {
        if folder.as_os_str().as_encoded_bytes().contains(&b'*') {
            warnings.push(Issue::with(&m::IO, "files_in takes a folder, and no pattern with *"));
        }
        return Ok(Vec::new());
    }
    let names = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
    let mut names: Vec<_> = names.map_err(|error| Issue::with(&m::IO, error.to_string()).caused_by(error.into()))?;
    sort::by(&mut names, Ord::cmp);
    let mut paths = Vec::new();
    // Editors and Kubernetes keep their own files under names that begin with a dot.
    for name in names.iter().filter(|name| !name.as_encoded_bytes().starts_with(b".")) {
        let path = folder.join(name);
        if path.is_dir() || !has_format(&path) && !has_extension(&path, &OTHERS) {
            continue;
        }
        if let Some(issue) = passed_over(&path) {
            warnings.push(issue);
        } else if path.exists() && !path.is_file() {
            // Opening a pipe that happens to lie there would wait for ever.
            return Err(Issue::with(&m::IO, std::format!("{} is not a regular file", name.display())));
        } else {
            paths.push(path);
        }
    }
    Ok(paths)
}

/// A link that leads nowhere is there, and broken.
pub(super) fn is_absent(path: &Path) -> bool {
    fs::symlink_metadata(path).is_err_and(|error| error.kind() == io::ErrorKind::NotFound)
}

fn has_format(path: &Path) -> bool {
    has_extension(path, &OURS)
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|extension| extensions.iter().any(|known| extension.eq_ignore_ascii_case(known)))
}
