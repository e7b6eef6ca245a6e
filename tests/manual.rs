//! Compiles and runs every Rust example of the manual.

macro_rules! pages {
    ($($name:ident)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../docs/", stringify!($name), ".md"))]
        mod $name {}
    )*};
}

pages!(architecture attributes codes config config_tools config_values decoding forms languages limits migrating openapi performance recipes requests schemas testing tutorial web);

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
