//! Stands for a pool of database connections. It states the rules of its own settings, and reads no file or variable.

use serde::Deserialize;
use std::path::PathBuf;
use std::time::Duration;
use validate_core::{Valid, Validate};

/// The database, and the connections to it.
#[derive(Deserialize, Validate)]
#[validate(debug)]
pub struct Config {
    /// The account to sign in as.
    #[validate(min = 1)]
    pub user: String,
    /// Its password.
    #[validate(secret, min = 12)]
    pub password: String,
    /// The certificate of the authority that has signed the server's. Without it, the system's are trusted.
    #[validate(relative_to_source, file)]
    pub ca_file: Option<PathBuf>,
    /// Where results go that do not fit in memory. Without it, such a query fails.
    #[validate(relative_to_source, dir)]
    pub spill_dir: Option<PathBuf>,
    /// How many connections are kept open.
    #[serde(default = "default_pool_size")]
    #[validate(min = 1, max = 100, renamed_from = "connections")]
    #[validate(warn(max = 50, message = "above {max}, the database may refuse connections"))]
    pub pool_size: u32,
    /// How long [`connect`] waits for the server.
    #[serde(default = "default_timeout")]
    #[validate(min = Duration::from_millis(100), max = Duration::from_secs(600))]
    pub timeout: Duration,
    /// How much memory each connection may use for results.
    #[serde(default = "default_buffer")]
    #[validate(byte_size, min = 4096, max = 1 << 30)]
    pub buffer: u64,
}

fn default_pool_size() -> u32 {
    8
}

fn default_timeout() -> Duration {
    Duration::from_secs(90)
}

fn default_buffer() -> u64 {
    4 << 20
}

/// Says what a real pool would do. As it takes a [`Valid`], no caller can skip the rules.
pub fn connect(config: &Valid<Config>) -> String {
    let Config { user, pool_size, timeout, buffer, .. } = &**config;
    format!("{pool_size} connections as {user:?}, each with {buffer} bytes and a timeout of {timeout:?}")
}
