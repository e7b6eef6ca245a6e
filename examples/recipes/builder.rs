//! A library's builder, made with `bon`, that ends in a `Valid<Config>`.

use std::time::Duration;
use validate_core::{Report, Valid, Validate};

#[derive(Debug, bon::Builder, Validate)]
#[builder(finish_fn(name = unchecked, vis = ""))]
pub struct Config {
    #[builder(into)]
    #[validate(trim, hostname)]
    host: String,
    #[builder(default = 4)]
    #[validate(min = 1, max = 64)]
    connections: u8,
    #[validate(max = Duration::from_secs(60))]
    timeout: Option<Duration>,
}

impl<S: config_builder::IsComplete> ConfigBuilder<S> {
    /// bon makes sure that each required setting is there, and the rules that each is right.
    pub fn build(self) -> Result<Valid<Config>, Report> {
        Valid::new(self.unchecked())
    }
}

/// A function that takes a `Valid` has nothing left to check.
pub fn connect(config: &Valid<Config>) -> String {
    format!("{} connections to {}", config.connections, config.host)
}

fn main() -> Result<(), Report> {
    println!("{}", connect(&Config::builder().host("db.example.com").build()?));
    Ok(())
}

#[test]
fn the_builder_gives_every_fault_or_a_valid_config() {
    let report = Config::builder().host("a b").connections(0).build().unwrap_err();
    assert_eq!(report.to_string(), "host: must be a valid host name\nconnections: must be at least 1");
    assert_eq!(connect(&Config::builder().host(" db ").build().unwrap()), "4 connections to db");
}
