//! Well-known formats of text. `table.rs` has a row for each, and the other files have their checks.
//!
//! Many parts must know a format: messages, schemas, forms, the generator and `valid!`. They all read its one row, so none
//! can be forgotten. The price is a macro, in `row.rs`. A check is a `const fn` on bytes where it can be, so that the
//! compiler can run it on a constant.
//!
//! ```text
//! the row `ipv4`   ->   rules::ipv4, Format::Ipv4, {"format": "ipv4"}, and a test of its samples
//! ```

mod calendar;
mod characters;
mod encodings;
#[cfg(feature = "proptest")]
pub(crate) mod fragments;
mod identifiers;
#[cfg(feature = "url")]
mod links;
mod mail;
mod network;
#[cfg(any(feature = "country", feature = "currency", feature = "language", feature = "time_zone", feature = "iban"))]
mod registries;
pub(crate) mod row;
pub(crate) mod table;
#[cfg(feature = "phone")]
mod telephone;
#[cfg(all(test, feature = "full"))]
mod tests;
pub(crate) mod uuid_version;

// It takes the place of the table's function of that name.
#[cfg(feature = "url")]
pub use links::url;
pub use table::functions::*;
pub use uuid_version::uuid_version;

/// Any mailbox of RFC 5321, which is what `"format": "email"` means in JSON Schema.
#[cfg(feature = "json")]
pub(crate) fn mailbox(text: &str) -> Result<(), crate::report::Issue> {
    super::require(mail::is_mailbox(text), &crate::report::message::EMAIL)
}

/// A URI or a relative reference (RFC 3986).
#[cfg(feature = "json")]
pub(crate) fn is_uri_reference(text: &str) -> bool {
    network::is_uri(text.as_bytes()) || network::is_relative_reference(text)
}
