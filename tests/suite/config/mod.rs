//! Layered config.

mod accounting;
mod causes;
mod dotenv;
pub mod embedded;
mod file_schema;
mod files_of_values;
mod flags;
mod folders;
mod lists;
mod merging;
mod references;
mod relative_paths;
mod renamed;
mod reports;
mod sections;
mod serialized;
mod sources;
mod splitting;
mod templates;
mod units;
pub mod variables;
mod variants;
mod warning;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::ffi::OsStr;
use std::path::PathBuf;
use validate_core::{Flags, Layers, Validate};

#[derive(Debug, PartialEq, Deserialize, Validate)]
pub struct App {
    server: Server,
    database: Option<Database>,
    #[serde(default)]
    hosts: Vec<String>,
}

#[derive(Debug, PartialEq, Deserialize, Serialize, Validate)]
struct Server {
    #[serde(alias = "address", default = "localhost")]
    host: String,
    #[validate(min = 1)]
    port: u16,
    #[validate(deprecated = "use `port`")]
    listen: Option<u16>,
}

fn localhost() -> String {
    "localhost".into()
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
struct Database {
    #[validate(secret, min = 12)]
    password: String,
    pool: Option<u32>,
}

const BASE: &str = "[server]\nhost = 'a'\nport = 80\n";

pub fn base() -> Layers<'static> {
    Layers::new().text("app.toml", BASE)
}

fn value<T: DeserializeOwned + Validate>(layers: Layers<'_>) -> T {
    layers.load::<T>().unwrap_or_else(|report| panic!("{report}")).into_inner()
}

pub fn faults<T: DeserializeOwned + Validate>(layers: Layers<'_>) -> String {
    crate::text(layers.load::<T>())
}

fn warnings<T: DeserializeOwned + Validate>(layers: Layers<'_>) -> String {
    layers.load::<T>().unwrap_or_else(|report| panic!("{report}")).warnings().to_string()
}

/// The flags that these arguments give.
pub fn typed<T: Validate>(arguments: &[&str]) -> Flags<T> {
    use clap::{Args, FromArgMatches};
    let command = Flags::<T>::augment_args(clap::Command::new("app").no_binary_name(true));
    Flags::from_arg_matches(&command.try_get_matches_from(arguments).unwrap()).unwrap()
}

/// Runs the calling test again in a process that has these variables, and tells whether this is that process.
pub fn is_run_with<V: AsRef<OsStr>>(variables: impl IntoIterator<Item = (V, V)>) -> bool {
    const MARK: &str = "VALIDATE_TEST_CHILD";
    if std::env::var_os(MARK).is_some() {
        return true;
    }
    let mut child = std::process::Command::new(std::env::current_exe().unwrap());
    child.args(["--exact", std::thread::current().name().unwrap()]).envs(variables).env(MARK, "1");
    let output = String::from_utf8(child.output().unwrap().stdout).unwrap();
    assert!(output.contains("ok. 1 passed"), "{output}");
    false
}

/// A folder that is removed at the end of its test.
pub struct Folder(PathBuf);

impl Folder {
    pub fn new(test: &str) -> Self {
        let path = std::env::temp_dir().join(format!("validate-config-{}-{test}", std::process::id()));
        std::fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    pub fn path(&self, name: &str) -> String {
        self.0.join(name).display().to_string()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        std::fs::create_dir_all(self.0.join(name).parent().unwrap()).unwrap();
        std::fs::write(self.0.join(name), contents).unwrap();
        self.path(name)
    }

    /// The text without this folder's path, and without the system's own words for an error.
    pub fn tidy(&self, text: impl ToString) -> String {
        let text = text.to_string().replace(&self.path(""), "");
        regex::Regex::new(r"read: .*\(os error \d+\)").unwrap().replace_all(&text, "read: …").into()
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        drop(std::fs::remove_dir_all(&self.0));
    }
}
