//! Compiles and runs every Rust example of the manual.

macro_rules! pages {
    ($folder:literal: $($name:ident)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../docs/", $folder, stringify!($name), ".md"))]
        mod $name {}
    )*};
}

pages!("": architecture faq limits migrating performance recipes tutorial upgrading);

mod guides {
    pages!("guides/": config database dto forms library openapi requests tests);
}

mod reference {
    pages!("reference/": attributes codes config config_tools config_values decoding forms languages);
    pages!("reference/": openapi requests schemas testing values web);
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
