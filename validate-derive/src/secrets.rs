//! A field that must equal a secret is that secret.

use crate::collect::CollectVec;
use crate::model::{Field, Model};
use crate::rule::{self, Kind};
use crate::{Errors, types};

/// The rules, other than `same_as`, by which a field repeats one that is marked, or one of its items.
const BY_MARK: &[&str] = &["eq", "one_of"];

/// The same for a field that holds a secret by its type. `one_of` is for a map's keys, and the secret is in its values.
const BY_TYPE: &[&str] = &["eq"];

/// Marks each field that repeats one which is marked.
pub fn spread(model: &mut Model<'_>) {
    for variant in &mut model.variants {
        let pairs = equal_fields(&variant.fields, BY_MARK);
        for _ in &pairs {
            for [a, b] in pairs.iter().copied() {
                let secret = variant.fields[a].annotations.secret.or(variant.fields[b].annotations.secret);
                variant.fields[a].annotations.secret = secret;
                variant.fields[b].annotations.secret = secret;
            }
        }
    }
}

/// Refuses a field's `context` that reads a secret. The rules inside cannot tell, and their messages would show it.
pub fn check_contexts(model: &Model<'_>, errors: &mut Errors) {
    for variant in &model.variants {
        let secrets = variant.fields.iter().filter(|field| field.annotations.secret.is_some()).collect_vec();
        // What is inside a secret is starred anyway.
        let others = variant.fields.iter().filter(|field| field.annotations.secret.is_none());
        for rule in others.flat_map(|field| &field.annotations.rules) {
            let is_read =
                |secret: &&Field<'_>| rule.reads_whole() || rule.fields_read().contains(&&secret.serde.member);
            if matches!(rule.kind, Kind::Context(_)) && secrets.iter().any(is_read) {
                let complaint = "this context may hold a secret, which the messages of the rules inside would show; \
                    write those rules here, as in `field(again, eq = self.password)`, or read only the other fields";
                errors.note(rule.span, complaint);
            }
        }
    }
}

/// The pairs of equal fields, by their index in the type, of which one may be secret by its own type.
pub fn undecided_pairs(model: &Model<'_>) -> Vec<[usize; 2]> {
    let mut pairs = Vec::new();
    let mut first = 0;
    for variant in &model.variants {
        let is_plain = |at: usize| types::is_plain(variant.fields[at].serde.ty, &model.input.generics);
        for [a, b] in equal_fields(&variant.fields, BY_TYPE) {
            if !(is_plain(a) && is_plain(b)) {
                pairs.push([first + a, first + b]);
            }
        }
        first += variant.fields.len();
    }
    pairs
}

/// The position `at`, and that of each field which is tied to it, be it through others.
pub fn equal_to(fields: &[Field<'_>], at: usize) -> Vec<usize> {
    let pairs = equal_fields(fields, BY_MARK);
    let mut equal = vec![at];
    while let Some([a, b]) = pairs.iter().find(|[a, b]| equal.contains(a) != equal.contains(b)) {
        equal.push(if equal.contains(a) { *b } else { *a });
    }
    equal
}

/// The positions of each two fields that `same_as` or one of those rules ties together.
fn equal_fields(fields: &[Field<'_>], rules: &[&str]) -> Vec<[usize; 2]> {
    let mut pairs = Vec::new();
    for (at, field) in fields.iter().enumerate() {
        for rule in rule::flattened(&field.annotations.rules) {
            if !matches!(rule.kind, Kind::SameAs(_)) && !rules.contains(&&*rule.name) {
                continue;
            }
            for member in rule.fields_read() {
                if let Some(other) = fields.iter().position(|other| other.serde.member == *member) {
                    pairs.push([at, other]);
                }
            }
        }
    }
    pairs
}
