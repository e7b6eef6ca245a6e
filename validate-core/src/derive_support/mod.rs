//! What only generated code calls. None of it is public API.
//!
//! Whatever the macro writes is compiled again for each of the user's types. So it writes one call for each rule, and the
//! work is here, where it is compiled once. The price is a long list of hidden exports (`exports.rs`), which ties this
//! crate to one exact version of the macro.
//!
//! ```text
//! #[validate(min = 1, max = 20, email)]   // becomes, in outline:
//!
//! __private::between(check, value, 1, 20);
//! check.rule(__private::rules::email(value));
//! ```

#[macro_use]
pub(crate) mod specialize;

mod across_items;
mod calls;
mod changes;
pub(crate) mod constant;
pub(crate) mod custom;
mod custom_async;
pub(crate) mod derived;
pub(crate) mod exports;
mod field_context;
pub(crate) mod groups;
mod inner_field;
mod newtype;
pub(crate) mod reuse;
mod stars;
mod text_reader;
