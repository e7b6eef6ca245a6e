//! The checks as a careful person would write them. A fault is only a field's name and an index.

use crate::ours;
use regex::Regex;
use serde::Deserialize;
use std::sync::LazyLock;

type Faults = Vec<(&'static str, usize)>;

#[derive(Deserialize)]
pub struct Signup(ours::Signup);
#[derive(Deserialize)]
pub struct Order(ours::Order);
#[derive(Deserialize)]
pub struct Note(ours::Note);
#[derive(Deserialize)]
pub struct Link(ours::Link);
#[derive(Deserialize)]
pub struct Tree(ours::Tree);

crate::checked!(Faults, |value: &Self| collected(|faults| value.find(faults)), Faults::len);

#[inline]
fn collected(find: impl FnOnce(&mut Faults)) -> Result<(), Faults> {
    let mut faults = Vec::new();
    find(&mut faults);
    if faults.is_empty() { Ok(()) } else { Err(faults) }
}

#[inline(always)]
fn require(faults: &mut Faults, passed: bool, field: &'static str, index: usize) {
    if !passed {
        faults.push((field, index));
    }
}

#[inline(always)]
fn has_length(text: &str, min: usize, max: usize) -> bool {
    text.len() <= max && text.len().div_ceil(4) >= min || (min..=max).contains(&text.chars().count())
}

pub fn is_email(text: &str) -> bool {
    let Some(at) = text.bytes().position(|byte| byte == b'@') else { return false };
    let (local, domain) = (&text.as_bytes()[..at], &text.as_bytes()[at + 1..]);
    let is_atom = |atom: &[u8]| {
        !atom.is_empty()
            && atom.iter().all(|byte| byte.is_ascii_alphanumeric() || b"!#$%&'*+/=?^_`{|}~-".contains(byte))
    };
    let is_label = |label: &[u8]| {
        (1..=63).contains(&label.len())
            && !label.starts_with(b"-")
            && !label.ends_with(b"-")
            && label.iter().all(|byte| byte.is_ascii_alphanumeric() || *byte == b'-')
    };
    text.len() <= 254
        && at <= 64
        && local.split(|byte| *byte == b'.').all(is_atom)
        && domain.contains(&b'.')
        && domain.split(|byte| *byte == b'.').all(is_label)
}

impl Signup {
    fn find(&self, faults: &mut Faults) {
        let ours::Signup { user_name, email, password, age, tags, address } = &self.0;
        require(faults, has_length(user_name, 3, 20), "user_name", 0);
        require(
            faults,
            !user_name.is_empty() && user_name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_')),
            "user_name",
            0,
        );
        require(faults, is_email(email), "email", 0);
        require(faults, has_length(password, 8, 64), "password", 0);
        require(faults, (18..=120).contains(age), "age", 0);
        require(faults, tags.len() <= 5, "tags", 0);
        require(faults, has_length(&address.city, 1, 80), "city", 0);
        require(faults, address.zip.len() == 5 && address.zip.bytes().all(|byte| byte.is_ascii_digit()), "zip", 0);
    }
}

impl Order {
    fn find(&self, faults: &mut Faults) {
        for (index, item) in self.0.items.iter().enumerate() {
            let is_sku = matches!(
                item.sku.as_bytes(),
                [b'A'..=b'Z', b'A'..=b'Z', b'A'..=b'Z', b'-', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9']
            );
            require(faults, is_sku, "sku", index);
            require(faults, has_length(&item.name, 1, 80), "name", index);
            require(faults, (1..=1000).contains(&item.quantity), "quantity", index);
            require(faults, (0.01..=100_000.0).contains(&item.price), "price", index);
        }
    }
}

impl Note {
    fn find(&self, faults: &mut Faults) {
        require(faults, has_length(&self.0.title, 10, 40), "title", 0);
        require(faults, has_length(&self.0.body, 400, 1000), "body", 0);
    }
}

impl Link {
    fn find(&self, faults: &mut Faults) {
        static TARGET: LazyLock<Regex> = LazyLock::new(|| Regex::new(crate::LINK).unwrap());
        require(faults, TARGET.is_match(&self.0.target), "target", 0);
    }
}

impl Tree {
    fn find(&self, faults: &mut Faults) {
        fn visit(tree: &ours::Tree, index: usize, faults: &mut Faults) {
            require(faults, (1..=1000).contains(&tree.weight), "weight", index);
            tree.children.iter().enumerate().for_each(|(index, child)| visit(child, index, faults));
        }
        visit(&self.0, 0, faults);
    }
}
