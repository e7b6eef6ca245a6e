//! Layered config.

mod accounting;
mod dotenv;
mod embedded;
mod files_of_values;
mod lists;
mod merging;
mod reports;
mod sections;
mod serialized;
mod sources;
mod splitting;
mod templates;
mod variables;
mod variants;
mod warning;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use validate_core::{Layers, Validate};

#[derive(Debug, PartialEq, Deserialize, Validate)]
struct App {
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

fn base() -> Layers<'static> {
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
