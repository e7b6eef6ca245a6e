//! The extractors for axum and actix-web.
//!
//! The two frameworks differ only in how a request's parts are had, and how a response is made. So `axum.rs` and
//! `actix.rs` do just that, and all else is shared. The framework itself reads each body, so that its limits hold; the
//! price is that a form has to be watched on its way there, to keep what came before a limit.
//!
//! ```text
//! Query<Search> -> the request's query string -> Reception::decode -> a Search, or a Rejection with status 422
//! ```

#[cfg(feature = "actix")]
pub mod actix;
#[cfg(feature = "axum")]
pub mod axum;
mod body;
mod config;
mod content;
#[cfg(feature = "multipart")]
mod disposition;
mod headers;
mod lock;
#[cfg(feature = "multipart")]
mod multipart;
#[cfg(feature = "multipart")]
mod parts;
mod rejection;
mod request;
mod route;
mod submission;
mod wrappers;

#[cfg(any(feature = "schemars", feature = "utoipa"))]
pub(crate) use rejection::Rejection;
