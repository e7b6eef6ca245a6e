//! What only generated code calls. None of it is public API.

#[macro_use]
pub(crate) mod specialize;

mod calls;
pub(crate) mod constant;
pub(crate) mod custom;
mod custom_async;
pub(crate) mod derived;
pub(crate) mod exports;
pub(crate) mod groups;
mod newtype;
mod stars;
mod text_reader;
