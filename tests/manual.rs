//! Compiles and runs every Rust example of the manual.

macro_rules! pages {
    ($folder:literal: $($name:ident)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../docs/", $folder, stringify!($name), ".md"))]
        mod $name {}
    )*};
}

pages!("": architecture limits migrating performance recipes tutorial);

mod reference {
    pages!("reference/": attributes codes config config_tools config_values decoding forms languages openapi requests schemas testing web);
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
