//! Reads each kind of source as a layer.

use super::files::is_absent;
use super::layer::{Kind, Layer};
use super::values::Values;
use super::{dotenv, files, references};
use crate::document::formats::pairs::Pairs;
use crate::document::formats::{env, file};
use crate::document::text::{self, Capacity};
use crate::document::tree::{Dialect, Tree};
use crate::gate::RawReport;
use crate::graph::Graph;
use crate::report::message as m;
use crate::report::{self, Issue, Segment};
use crate::sort;
use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::string::{String, ToString};
use std::vec::Vec;
use std::{fs, io};

/// The variables that count as not set.
#[derive(Clone)]
pub(super) struct Ignored {
    /// Names, in which `*` stands for any text.
    pub names: Vec<String>,
    pub empty: bool,
}

impl Ignored {
    fn has_name(&self, name: &str) -> bool {
        self.names.iter().any(|pattern| {
            let pattern = pattern.to_ascii_uppercase();
            let name = name.to_ascii_uppercase();
            let mut parts = pattern.split('*');
            let first = parts.next().unwrap_or_default();
            let last = parts.next_back();
            let rest = name
                .strip_prefix(first)
                .and_then(|rest| parts.try_fold(rest, |rest, part| Some(rest.split_once(part)?.1)));
            rest.is_some_and(|rest| last.map_or(rest.is_empty(), |last| rest.ends_with(last)))
        })
    }

    /// The tree of the other variables.
    fn read<V: AsRef<OsStr>>(
        &self,
        prefix: &str,
        variables: impl Iterator<Item = (V, V)>,
        capacity: Capacity,
    ) -> Result<Tree<'static>, RawReport> {
        let is_ignored = |name: &OsStr, value: &OsStr| {
            self.empty && value.is_empty() || !self.names.is_empty() && self.has_name(&name.to_string_lossy())
        };
        let variables = variables.filter(|(name, value)| !is_ignored(name.as_ref(), value.as_ref()));
        env::read(prefix, variables, capacity)?.payload.into_tree(capacity.depth)
    }
}

#[derive(Clone)]
pub(super) enum Source {
    File {
        path: PathBuf,
        is_optional: bool,
        /// In place of its extension.
        format: Option<String>,
    },
    FilesIn(PathBuf),
    Text {
        name: String,
        text: Vec<u8>,
    },
    /// Without variables of its own, it is the process's environment.
    Env {
        prefix: String,
        variables: Option<Vec<(OsString, OsString)>>,
    },
    Dotenv {
        path: PathBuf,
        prefix: String,
    },
    Secrets(PathBuf),
    Values(String, Values),
    Defaults(Values),
    Set {
        path: String,
        text: String,
    },
    Variable {
        name: String,
        path: String,
    },
    #[cfg(feature = "clap")]
    Flag(super::flags::Typed),
}

impl Source {
    pub fn name(&self) -> Option<String> {
        match self {
            Self::File { path, .. } | Self::Dotenv { path, .. } | Self::Secrets(path) | Self::FilesIn(path) => {
                Some(path.display().to_string())
            }
            Self::Text { name, .. } | Self::Values(name, _) => Some(name.clone()),
            Self::Defaults(_) => Some("default".into()),
            Self::Set { path, .. } => Some(std::format!("--set {path}")),
            #[cfg(feature = "clap")]
            Self::Flag(flag) => Some(flag.name.clone()),
            Self::Env { .. } | Self::Variable { .. } => None,
        }
    }

    /// Its name for a report that says it cannot be read.
    pub fn name_if_unread(&self, graph: &Graph) -> Option<String> {
        match self {
            Self::Set { path, .. } => Some(std::format!("--set {}", graph.shown_set_path(path))),
            Self::Variable { name, .. } => Some(name.clone()),
            _ => self.name(),
        }
    }

    /// What the names of its variables begin with.
    pub fn lead(&self) -> Option<String> {
        if let Self::Env { prefix, .. } | Self::Dotenv { prefix, .. } = self { Some(env::lead(prefix)) } else { None }
    }

    /// The sources that it stands for: its file under its full name, or the files of its folder.
    pub fn resolved(&self, warnings: &mut Vec<Issue>) -> Result<Cow<'_, [Self]>, Issue> {
        let file = |path, is_optional| Self::File { path, is_optional, format: None };
        Ok(match self {
            Self::File { path, is_optional, format: None } => std::vec![file(files::find(path)?, *is_optional)].into(),
            Self::FilesIn(folder) => {
                files::in_folder(folder, warnings)?.into_iter().map(|path| file(path, false)).collect()
            }
            _ => core::slice::from_ref(self).into(),
        })
    }

    /// `None` if it is optional, and not there.
    pub fn read(
        &self,
        capacity: Capacity,
        ignored: &Ignored,
        warnings: &mut Vec<Issue>,
    ) -> Result<Option<Layer>, RawReport> {
        let parse = |parser: Result<file::Parse, String>, bytes| {
            parser.map_err(|reason| Issue::with(&m::IO, reason))?(bytes, capacity)?.payload.into_tree(capacity.depth)
        };
        let (tree, kind) = match self {
            Self::File { path, format: Some(format), .. } => {
                (parse(file::parser_of(format), contents(path, capacity)?)?, Kind::File)
            }
            Self::File { path, is_optional, .. } => match (is_absent(path), is_optional) {
                (true, true) => {
                    warnings.extend(files::in_other_format(path));
                    return Ok(None);
                }
                (true, false) if files::in_other_format(path).is_some() => {
                    return Err(files::in_other_format(path).into_iter().collect());
                }
                _ => (parse(file::parser(path), contents(path, capacity)?)?, Kind::File),
            },
            // It has been resolved to its files.
            Self::FilesIn(_) => return Ok(None),
            Self::Text { name, text } => (parse(file::parser(name.as_ref()), text.clone())?, Kind::File),
            Self::Env { prefix, variables: Some(variables) } => {
                let variables = variables.iter().map(|(name, value)| (name, value));
                (ignored.read(prefix, variables, capacity)?, Kind::Variables(None))
            }
            Self::Env { prefix, .. } => (ignored.read(prefix, std::env::vars_os(), capacity)?, Kind::Variables(None)),
            Self::Dotenv { path, .. } if is_absent(path) => return Ok(None),
            Self::Dotenv { path, prefix } => {
                let lead = env::lead(prefix);
                let is_ours = |name: &str| env::is_ours(name.as_ref(), &lead) && !ignored.has_name(name);
                let (variables, file) = dotenv::parse(contents(path, capacity)?, &is_ours, capacity, warnings)?;
                (ignored.read(prefix, variables.into_iter(), capacity)?, Kind::Variables(Some(file)))
            }
            Self::Secrets(path) => (secrets(path, capacity)?, Kind::Secrets),
            Self::Values(_, values) => (values.within(capacity)?, Kind::Values),
            Self::Defaults(values) => (values.within(capacity)?, Kind::Defaults),
            Self::Set { path, text } => (set(&keys(path)?, text, "", capacity)?, Kind::Set),
            Self::Variable { name, path } => {
                let path = keys(path)?;
                let text = references::variable(name)?.filter(|text| !(ignored.empty && text.is_empty()));
                let Some(text) = text else { return Ok(None) };
                (set(&path, &text, name, capacity)?, Kind::Variable)
            }
            #[cfg(feature = "clap")]
            Self::Flag(flag) => (flag.tree(capacity)?, Kind::Flag { is_file: flag.is_file }),
        };
        let compact = match self {
            Self::Values(_, values) | Self::Defaults(values) => values.compact(&tree, capacity),
            _ => None,
        };
        let folder = match self {
            // A pipe, such as `<(command)` gives, is in no folder that its writer could mean.
            Self::File { path, .. } if !path.starts_with("/dev/fd") && path != Path::new("/dev/stdin") => {
                path.parent().map(PathBuf::from)
            }
            _ => None,
        };
        let (embedded_files, expansions, secret_names) = Default::default();
        Ok(Some(Layer { tree, kind, name: self.name(), embedded_files, expansions, folder, compact, secret_names }))
    }
}

/// A file's bytes. The issue leaves it to its source to name the file.
fn contents(path: &Path, capacity: Capacity) -> Result<Vec<u8>, RawReport> {
    if path.is_dir() {
        return Err(Issue::with(&m::IO, "it is a folder, not a file").into());
    }
    file::bytes(path, capacity, &unreadable)
}

fn unreadable(error: io::Error) -> RawReport {
    file::unreadable(error.to_string(), error)
}

/// The value that a file holds: its text without one final line end.
pub(super) fn value_in(path: &str, capacity: Capacity) -> Result<String, RawReport> {
    let text = text::decode(contents(path.as_ref(), capacity)?.into(), capacity)?;
    Ok(text.strip_suffix("\r\n").or_else(|| text.strip_suffix('\n')).unwrap_or(&text).into())
}

/// The path that is given to `set` or `variable`.
fn keys(path: &str) -> Result<report::Path, Issue> {
    let path = report::Path::parse(path).filter(|path| !path.is_root());
    path.ok_or_else(|| text::syntax("as a path", "expected keys such as server.port or hosts[0]"))
}

/// The tree of one value at a path. Each of its tokens has `carrier` for its text.
pub(super) fn set(
    path: &report::Path,
    text: &str,
    carrier: &str,
    capacity: Capacity,
) -> Result<Tree<'static>, RawReport> {
    let key = |segment| match segment {
        Segment::Key(key) => (String::from(key), 0..carrier.len()),
        Segment::Index(index) => (index.to_string(), 0..carrier.len()),
    };
    let keys: Vec<_> = path.segments().map(key).collect();
    text::check_size(keys.iter().map(|(key, _)| key.len()).sum::<usize>() + text.len(), capacity)?;
    let mut pairs = Pairs::new(capacity.depth, 0..0);
    pairs.insert(keys, text.into())?;
    Ok(pairs.build().finish(Dialect::Env).with_source(String::from(carrier).into()))
}

/// Lists a folder of secrets. A file is read only once it is known to be wanted.
fn secrets(root: &Path, capacity: Capacity) -> Result<Tree<'static>, RawReport> {
    let mut pairs = Pairs::new(capacity.depth, 0..0);
    let mut paths = String::new();
    let mut waiting = std::vec![(root.to_path_buf(), Vec::<String>::new(), Vec::new())];
    let mut size = 0;
    while let Some((folder, keys, mut above)) = waiting.pop() {
        let failed = |error: io::Error| match folder.strip_prefix(root) {
            Ok(inner) if folder != root => file::unreadable(std::format!("{}: {error}", inner.display()), error),
            _ => unreadable(error),
        };
        let real = fs::canonicalize(&folder).map_err(failed)?;
        if above.contains(&real) {
            return Err(failed(io::Error::other("it links to a folder that it is in")));
        }
        above.push(real);
        let entries = fs::read_dir(&folder).and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
        let mut names: Vec<OsString> = entries.map_err(failed)?;
        sort::by(&mut names, Ord::cmp);
        for name in names.iter().filter(|name| !name.as_encoded_bytes().starts_with(b".")) {
            let path = folder.join(name);
            let (Some(name), Some(text)) = (name.to_str(), path.to_str()) else {
                return Err(Issue::with(&m::IO, std::format!("the name {} is not UTF-8", path.display())).into());
            };
            size += text.len();
            text::check_size(size, capacity)?;
            let parts = name.split(env::SEPARATOR).flat_map(|part| part.split('.')).map(str::to_lowercase);
            let keys: Vec<_> = keys.iter().cloned().chain(parts).collect();
            if path.is_dir() {
                waiting.push((path, keys, above.clone()));
                continue;
            }
            let span = paths.len()..paths.len() + text.len();
            paths.push_str(text);
            pairs.insert(keys.into_iter().map(|key| (key, span.clone())), text.into())?;
        }
    }
    Ok(pairs.build().finish(Dialect::Env).with_source(paths.into()))
}
