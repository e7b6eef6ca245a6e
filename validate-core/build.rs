//! Cargo accepts the `links` key only in a package that has a build script. Cargo.toml says what the key is for.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
}
