//! Changes to a stored value, as in JSON Merge Patch (RFC 7396), under the rules of its type.
//!
//! A patch must tell a field that is left out from one that is `null`, which a struct of `Option`s cannot. Merging it into
//! the serialized value would lose the fields that serde skips. So a patch stays a tree, and each of its values is decoded
//! into its field of a copy of the stored value. The price is that a value is read twice: to check the patch, and to apply it.
//!
//! ```text
//! stored   User { name: "ada", age: Some(36), address: Address { city: "Oslo", zip: 150 } }
//! patch    {"age": null, "address": {"zip": 151}}
//! result   User { name: "ada", age: None,     address: Address { city: "Oslo", zip: 151 } }
//! ```

mod changes;
mod fields;
pub mod merge;
pub mod part;
mod patchable;
pub mod specialize;

pub use changes::{Sent, check, read};
pub use patchable::{Changes, Patch, Patchable, Patching};
