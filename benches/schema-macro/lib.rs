//! The order's schema, compiled at build time. The macro cannot share a crate with another version.

#[jsonschema::validator(path = "../order.schema.json")]
pub struct Compiled;
