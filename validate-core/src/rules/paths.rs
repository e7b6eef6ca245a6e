//! `file` and `dir`: paths that must lead to something.
//!
//! A library may derive these rules without our feature `std`. So the generated code asks the file system itself, and
//! [`PathKind::check`] only judges the answer.

use super::Detail;
use crate::report::Issue;
use crate::report::message::{self as m, Message};
use alloc::string::{String, ToString};
use core::fmt::Display;

/// What a path must lead to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathKind {
    /// `file`.
    File,
    /// `dir`.
    Dir,
}

impl PathKind {
    pub(crate) fn message(self) -> &'static Message {
        match self {
            Self::File => &m::EXISTING_FILE,
            Self::Dir => &m::EXISTING_DIR,
        }
    }

    /// What a path leads to, by its metadata. A device or a pipe is neither.
    pub fn of(is_file: bool, is_dir: bool) -> Option<Self> {
        is_file.then_some(Self::File).or(is_dir.then_some(Self::Dir))
    }

    /// Runs the rule on what was found at a path.
    pub fn check(
        self,
        detail: Detail,
        path: &dyn Display,
        found: Result<Option<Self>, impl Display>,
    ) -> Result<(), Issue> {
        let passes = matches!(found, Ok(Some(kind)) if kind == self);
        detail.require(passes, || self.refusal(&path.to_string(), found.map_err(|error| error.to_string())))
    }

    /// The reason quotes the path, so it is shown only where the value may be.
    #[cfg_attr(unoptimized, inline)]
    fn refusal(self, path: &str, found: Result<Option<Self>, String>) -> Issue {
        let reason = match found {
            Ok(Some(Self::File)) => alloc::format!("\"{path}\" is a file"),
            Ok(Some(Self::Dir)) => alloc::format!("\"{path}\" is a folder"),
            Ok(None) => alloc::format!("\"{path}\" is a device, a pipe or a socket"),
            Err(error) => alloc::format!("\"{path}\": {}", likely_cause(path).unwrap_or(&error)),
        };
        let row = if self == Self::File { &m::EXISTING_FILE_REASON } else { &m::EXISTING_DIR_REASON };
        Issue::of(self.message()).withholding(row, Issue::with(row, reason).take_params())
    }
}

/// Why a path leads nowhere, if it is written as for a shell or for another system.
#[cfg_attr(unoptimized, inline)]
fn likely_cause(path: &str) -> Option<&'static str> {
    Some(if path.is_empty() {
        "the path is empty"
    } else if path.starts_with('~') {
        "only a shell expands ~; write the whole path"
    } else if path.contains('$') || path.matches('%').count() > 1 {
        "it is not there, and no variable in it has been filled in"
    } else if path.trim() != path {
        "it is not there, and has white space at one end"
    } else if path.ends_with(['"', '\'']) {
        "it is not there, and the quotes are part of the path"
    } else if cfg!(not(windows)) && path.contains('\\') {
        "it is not there, and a backslash parts no folders on this system"
    } else {
        return None;
    })
}

/// A value that can be taken for a path. `P` is the standard library's `Path`.
#[diagnostic::on_unimplemented(
    message = "this rule is for paths, and `{Self}` is not a path",
    label = "needs a path or a string",
    note = "for the items of a collection, write `each(…)` around the rule"
)]
pub trait AsPath<P: ?Sized> {
    /// The path.
    fn as_path(&self) -> &P;
}

#[diagnostic::do_not_recommend]
impl<T: AsRef<P> + ?Sized, P: ?Sized> AsPath<P> for T {
    fn as_path(&self) -> &P {
        self.as_ref()
    }
}

#[cfg(feature = "std")]
#[cfg_attr(unoptimized, inline)]
fn look_up(kind: PathKind, path: &std::path::Path) -> Result<(), Issue> {
    let found = path.metadata().map(|found| PathKind::of(found.is_file(), found.is_dir()));
    kind.check(Detail::FULL, &path.display(), found)
}

/// Checks that a path leads to an existing regular file. Links are followed, and the file is not opened.
///
/// Needs the feature `std`, which is on by default.
///
/// Use it for config, and not for requests: the result would tell a client which files are on your disk.
///
/// ```
/// use validate_core::rules;
///
/// assert!(rules::file(&std::env::current_exe().unwrap()).is_ok());
/// assert!(rules::file("no/such/file.pem").is_err());
/// ```
///
/// # Errors
/// An issue with the code `file`.
#[cfg(feature = "std")]
pub fn file(path: &(impl AsRef<std::path::Path> + ?Sized)) -> Result<(), Issue> {
    look_up(PathKind::File, path.as_ref())
}

/// Checks that a path leads to an existing folder. Links are followed.
///
/// Needs the feature `std`, which is on by default.
///
/// Use it for config, and not for requests: the result would tell a client which folders are on your disk.
///
/// ```
/// use validate_core::rules;
///
/// assert!(rules::dir(".").is_ok());
/// assert!(rules::dir("no/such/folder").is_err());
/// ```
///
/// # Errors
/// An issue with the code `dir`.
#[cfg(feature = "std")]
pub fn dir(path: &(impl AsRef<std::path::Path> + ?Sized)) -> Result<(), Issue> {
    look_up(PathKind::Dir, path.as_ref())
}
