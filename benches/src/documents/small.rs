//! Documents of a few hundred bytes: a request's body, and a service's config.

use crate::random::Random;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use validate_core::Validate;

#[derive(Default, Deserialize, PartialEq, Serialize, Validate)]
pub struct Ticket {
    #[validate(min = 1, max = 200)]
    pub title: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub body: Option<String>,
    #[validate(email)]
    pub reporter: String,
    pub priority: Priority,
    #[validate(max = 10)]
    pub labels: Vec<String>,
    pub milestone: Option<u32>,
    pub is_draft: bool,
}

#[derive(Default, Deserialize, PartialEq, Serialize, Validate)]
#[serde(rename_all = "lowercase")]
pub enum Priority {
    Low,
    #[default]
    Normal,
    Urgent,
}

#[derive(Default, Deserialize, PartialEq, Serialize, Validate)]
pub struct Service {
    #[validate(min = 1, max = 64)]
    pub name: String,
    pub description: String,
    #[validate(min = 1, max = 100)]
    pub replicas: u8,
    #[validate(min = 0.0, max = 1.0)]
    pub sample_rate: f64,
    pub command: Vec<String>,
    pub environment: BTreeMap<String, String>,
    pub listeners: Vec<Listener>,
    pub dependencies: BTreeMap<String, Dependency>,
}

#[derive(Default, Deserialize, PartialEq, Serialize, Validate)]
pub struct Listener {
    #[validate(min = 1)]
    pub host: String,
    #[validate(min = 1)]
    pub port: u16,
    pub tls: bool,
}

#[derive(Default, Deserialize, PartialEq, Serialize, Validate)]
pub struct Dependency {
    #[validate(min = 1)]
    pub version: String,
    pub optional: bool,
    pub features: Vec<String>,
}

pub fn tickets() -> Vec<Ticket> {
    Random(4).list(100, 100, |random| Ticket {
        title: random.words(2, 8),
        body: random.one_in(2, |random| random.list(1, 3, |random| random.words(3, 12)).join("\n")),
        reporter: format!("{}@{}.org", random.word(), random.word()),
        priority: match random.below(3) {
            0 => Priority::Low,
            1 => Priority::Normal,
            _ => Priority::Urgent,
        },
        labels: random.list(0, 3, Random::word),
        milestone: random.one_in(2, |random| random.digits(3) as u32),
        is_draft: random.below(4) == 0,
    })
}

pub fn services() -> Vec<Service> {
    let listener = |random: &mut Random| Listener {
        host: format!("{}.internal", random.word()),
        port: 1 + random.digits(4) as u16,
        tls: random.below(2) == 0,
    };
    let dependency = |random: &mut Random| Dependency {
        version: format!("{}.{}.{}", random.below(3), random.below(30), random.below(10)),
        optional: random.below(3) == 0,
        features: random.list(0, 2, Random::word),
    };
    Random(5).list(40, 40, |random| Service {
        name: random.word(),
        description: random.words(3, 12),
        replicas: 1 + random.below(12) as u8,
        sample_rate: random.below(100) as f64 / 100.0,
        command: random.list(1, 4, Random::word),
        environment: random.list(0, 5, |random| (random.word().to_uppercase(), random.url())).into_iter().collect(),
        listeners: random.list(1, 3, listener),
        dependencies: random.list(0, 6, |random| (random.word(), dependency(random))).into_iter().collect(),
    })
}
