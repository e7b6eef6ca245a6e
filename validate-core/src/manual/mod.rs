//! The manual: a tutorial, guides by task, and the reference.
//!
//! These modules hold only documentation, so a program cannot import them. [The crate's page](crate) says where to start.

#[macro_use]
mod links;

/// A module for each page in a folder.
macro_rules! pages {
    ($folder:literal: $($name:ident)*) => {
        $(page!(concat!($folder, stringify!($name)), pub mod $name {});)*
    };
}

pages!("": tutorial faq recipes migrating upgrading limits performance);

/// Each guide shows how to do one job. Together they take about half an hour to read.
pub mod guides {
    pages!("guides/": dto requests database forms config library openapi tests);
}

/// The details of each feature. The reference of attributes is the page of [the derive](macro@crate::Validate).
pub mod reference {
    pages!("reference/": values codes decoding web requests forms config config_values config_tools);
    pages!("reference/": schemas openapi testing languages);
}

/// The derive, with the reference of attributes as its page.
#[cfg(feature = "derive")]
pub(crate) mod derive {
    page!(
        "reference/attributes",
        // Rustdoc appends the macro's own comment, which is a summary for editors to show. This turns it into an HTML comment.
        #[doc = "\n<!--"]
        #[allow(rustdoc::invalid_html_tags, reason = "the macro's comment closes it")]
        pub use validate_derive::Validate;
    );
}
