//! A type that uses every serde attribute. Every number in it has `min = 1` but `module`.

use serde::{Deserialize, Deserializer};
use std::collections::{BTreeMap, HashMap};
use validate_core::Validate;

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(rename_all = "camelCase")]
pub struct Everything {
    #[validate(trim, min = 2)]
    pub full_name: String,
    #[serde(rename = "n", alias = "number")]
    #[validate(min = 1)]
    pub count: u8,
    #[serde(default = "one")]
    #[validate(min = 1)]
    pub defaulted: u8,
    #[serde(skip)]
    pub skipped: u8,
    #[serde(skip_deserializing)]
    pub not_read: u8,
    #[serde(deserialize_with = "doubled")]
    #[validate(min = 2)]
    pub with: u16,
    #[serde(with = "halved")]
    pub module: u8,
    pub foreign: std::net::Ipv4Addr,
    pub from: Converted,
    pub try_from: Checked,
    pub clear: Clear,
    pub settings: Settings,
    pub pair: (Leaf, bool),
    #[validate(max = 2)]
    pub numbered: BTreeMap<u8, Leaf>,
    pub page: Page<External>,
    pub internal: Vec<Internal>,
    pub adjacent: Vec<Adjacent>,
    pub untagged: Vec<Untagged>,
    pub open: Open,
    #[serde(flatten)]
    pub middle: Middle,
    pub child: Option<Box<Everything>>,
}

fn one() -> u8 {
    1
}

fn doubled<'de, D: Deserializer<'de>>(input: D) -> Result<u16, D::Error> {
    u8::deserialize(input).map(|number| u16::from(number) * 2)
}

mod halved {
    pub fn deserialize<'de, D: serde::Deserializer<'de>>(input: D) -> Result<u8, D::Error> {
        serde::Deserialize::deserialize(input).map(|number: u8| number / 2)
    }
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(deny_unknown_fields)]
pub struct Leaf {
    #[validate(min = 1)]
    v: u8,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(from = "u8")]
pub struct Converted(#[validate(min = 1)] u8);

impl From<u8> for Converted {
    fn from(number: u8) -> Self {
        Self(number)
    }
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(try_from = "u8")]
pub struct Checked(u8);

impl TryFrom<u8> for Checked {
    type Error = &'static str;

    fn try_from(number: u8) -> Result<Self, Self::Error> {
        number.checked_sub(1).map(Self).ok_or("zero")
    }
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(transparent)]
pub struct Clear {
    #[validate(each(min = 2))]
    words: Vec<String>,
}

#[derive(Debug, Default, PartialEq, Deserialize, Validate)]
#[serde(default)]
pub struct Settings {
    verbose: bool,
    #[validate(min = 1)]
    level: Option<u8>,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
pub struct Page<T> {
    #[validate(max = 3)]
    items: Vec<T>,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(rename_all = "lowercase", rename_all_fields = "UPPERCASE")]
pub enum External {
    Unit,
    New(Leaf),
    Tuple(bool, #[validate(min = 1)] u8),
    Named { leaf: Leaf },
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(tag = "type")]
pub enum Internal {
    New(Leaf),
    Named {
        leaf: Leaf,
    },
    #[serde(other)]
    Other,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(tag = "t", content = "c")]
pub enum Adjacent {
    Unit,
    New(Leaf),
    Named { leaf: Leaf },
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(untagged)]
pub enum Untagged {
    Word(#[validate(min = 2)] String),
    Left { left: Leaf },
    Right { right: Vec<Untagged> },
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
pub struct Open {
    #[serde(flatten)]
    maybe: Option<Settings>,
    #[serde(flatten)]
    rest: HashMap<String, Leaf>,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
pub struct Middle {
    #[serde(flatten)]
    inner: Inner,
    #[serde(flatten)]
    choice: Choice,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
pub struct Inner {
    #[validate(min = 1)]
    flat: u8,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
pub enum Choice {
    A(Leaf),
    B(bool),
}
