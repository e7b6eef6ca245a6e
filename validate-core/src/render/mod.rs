//! Reports with the lines of the input that they are about.
//!
//! Whoever edits a file wants to see the line that is wrong. annotate-snippets and miette draw it, and these files only hand
//! them each issue's position and the text that the gate has starred. The price is that a report keeps a copy of that text.
//!
//! ```text
//! error: port: must be at least 1024
//!  --> app.toml:2:8
//!   |
//! 2 | port = 80
//!   |        ^^
//! ```

#[cfg(feature = "miette")]
mod diagnostic;
#[cfg(feature = "render")]
mod snippets;
