//! Reports with the lines of the input that they are about.

#[cfg(feature = "miette")]
mod diagnostic;
#[cfg(feature = "render")]
mod snippets;
